# Whether the first rows of a delimited file hold titles, names or data.

#' Split a header that has blanks where the rows have another separator
#' @param fields List of character vectors, the first rows.
#' @param usual Integer, their commonest number of fields.
#' @noRd
mend_header <- function(fields, usual) {
  words <- strsplit(paste(fields[[1]], collapse = " "), "[ \t]+")[[1]]
  if (length(fields[[1]]) < usual && length(words) == usual &&
    !is.null(named_ends(words))) {
    fields[[1]] <- words
  }
  fields
}

#' Count the rows above the header or the data
#' @param fields List of character vectors, the first rows.
#' @param rows List from `split_rows()`, the same rows.
#' @noRd
count_titles <- function(fields, rows) {
  top <- utils::head(fields, 20)
  numeric <- vapply(top, function(row) all(is_numeral(row[nzchar(row)])), NA)
  usual <- commonest(rows$width)
  header <- Position(function(row) {
    asked <- grepl(nomination_names, names(column_series(row)))
    !is.null(named_ends(row)) || length(row) >= usual && any(asked)
  }, top)
  if (!is.na(header) && !any(numeric[seq_len(header)]) &&
    sum(rows$filled[seq_len(header - 1)] == usual) <= 3) {
    return(header - 1)
  }
  above <- count_matrix_titles(fields, usual)
  if (above > 0) {
    return(above)
  }
  # A header of a matrix may lack the corner, and a row of one may be a name
  # and blanks.
  fits <- rows$width %in% c(usual, if (usual > 2) usual - 1) &
    (rows$filled > 1 | usual == 1)
  fits[1] <- fits[1] || is_full_row(fields)
  Position(isTRUE, utils::head(fits, 20) | numeric, nomatch = 1) - 1
}

#' Is a first row longer than most because others leave out their last fields?
#' @inheritParams mend_header
#' @noRd
is_full_row <- function(fields) {
  first <- fields[[1]]
  width <- lengths(fields[-1])
  weighted <- length(first) == 3 && is_numeral(first[3]) &&
    (3 %in% width || any(first[1:2] %in% unlist(fields[-1])))
  weighted || all(length(first) >= width) && length(column_series(first)) > 0
}

#' Count the rows of headings above the one that names a matrix's columns
#' @inheritParams mend_header
#' @noRd
count_matrix_titles <- function(fields, usual) {
  labels <- vapply(fields, `[`, "", 1)
  last <- Find(function(k) {
    below <- labels[-seq_len(k)]
    length(below) == min(usual - 1, sample_rows - k) &&
      names_columns(below, fields[[k]][-1])
  }, which(lengths(utils::head(fields, 5)) == usual))
  # Failing that, the last row of nothing but words above rows of numbers.
  top <- utils::head(fields, 10)
  worded <- vapply(
    top, function(row) holds_words(row[-1]) && !any(is_numeral(row)), NA
  )
  words <- match(FALSE, worded, 1) - 1
  numeric <- is_value(vapply(top, `[`, "", 2))
  if (is.null(last) && words > 1 && all(numeric[-seq_len(words)])) {
    last <- words
  }
  if (usual > 3 && !is.null(last)) last - 1 else 0
}

#' Count the rows between a square matrix's header and its first node
#' @param fields List of character vectors, the first rows from the header on.
#' @noRd
count_subheadings <- function(fields) {
  names <- header_names(list(fields = fields, width = lengths(fields)))[-1]
  labels <- vapply(fields[-1], `[`, "", 1)
  under <- match(TRUE, labels %in% names, 1) - 1
  nodes <- labels[seq_along(labels) > under]
  square <- length(nodes) == length(names) || length(fields) > sample_rows - 5
  # A row of cells would have some, and repeat them or leave gaps.
  heads <- vapply(fields[1 + seq_len(min(under, 3))], function(row) {
    !any(is_numeral(row[-1])) || all(nzchar(row[-1]), !duplicated(row[-1]))
  }, NA)
  whole <- all(length(names) > 2, under <= 3, square, heads, holds_words(names))
  if (whole && names_columns(nodes, names)) under else 0
}

#' The first row as column names, with the corner that `write.table()` omits
#' @param layout List from `sample_layout()`.
#' @noRd
header_names <- function(layout) {
  names <- layout$fields[[1]]
  short <- length(names) + 1 == commonest(layout$width) &&
    all(layout$width[-1] > length(names))
  if (short) c("", names) else names
}

#' Does the first row have words above columns of numbers?
#' @param layout List from `sample_layout()`.
#' @param columns Integer vector, the columns to look at.
#' @noRd
has_words_above_numbers <- function(layout, columns) {
  if (length(layout$fields) < 2) {
    return(FALSE)
  }
  names <- header_names(layout)
  below <- sample_frame(layout$fields[-1])
  columns <- columns[columns <= min(length(names), length(below))]
  numeric <- vapply(below[columns], function(x) {
    is.numeric(x) && !all(is.na(x))
  }, NA)
  any(numeric & !is_value(names[columns]))
}

#' Does an edge list start with a header? `NA` if only all its rows can tell.
#' @inheritParams edge_file_cells
#' @noRd
has_edge_header <- function(layout, options) {
  names <- header_names(layout)
  if (!is.null(named_ends(names))) {
    return(TRUE)
  }
  if (length(wanted_names(options)) > 0) {
    return(is.null(comment_names(layout, options)))
  }
  ends <- utils::head(which(nzchar(names)), 2)
  below <- Filter(function(row) !identical(row, names), layout$fields[-1])
  ids <- unlist(lapply(below, `[`, ends))
  worded <- has_words_above_numbers(layout, seq_along(names))
  # pandas numbers the columns that have no name.
  numbered <- identical(names[ends], c("0", "1"))
  cornered <- names[1] == "" && length(ends) == 2 && length(below) > 0 &&
    all(nzchar(vapply(below, `[`, "", 1)))
  if (any(is_numeral(names[ends]) | names[ends] %in% ids)) {
    numbered & (worded | cornered)
  } else if (any(worded, cornered, are_turned_ends(names[ends]))) {
    TRUE
  } else {
    NA
  }
}

#' Column names from a comment such as "# source target", or `NULL`
#' @inheritParams edge_file_cells
#' @noRd
comment_names <- function(layout, options) {
  last <- sub("^[#%\\s]+", "", utils::tail(layout$preamble, 1), perl = TRUE)
  names <- unlist(strsplit(last, "[[:space:],;|]+"))
  wanted <- wanted_names(options)
  known <- !is.null(named_ends(names)) ||
    length(wanted) > 0 && all(wanted %in% names) ||
    any(plain_names(names) %in% c("weight", layer_names)) && length(names) > 2
  if (length(names) == commonest(layout$width) && known) names
}

#' Remove repeats of the header, and a first row that turns out to be one
#' @param edges List from `read_edges()`.
#' @param names Character vector, the header of the two ends, or `NULL`.
#' @param unsure Flag: might the first row be a header?
#' @noRd
drop_header_rows <- function(edges, names, unsure) {
  headers <- NULL
  if (!is.null(names) && is.character(edges$from)) {
    headers <- which(edges$from == names[1] & edges$to == names[2])
  }
  if (length(headers) > 0) {
    note("Skipped {count_of(length(headers), 'repeat')} of the header.")
  } else if (unsure && first_row_is_header(edges)) {
    headers <- 1
  }
  if (length(headers) == 0) edges else lapply(edges, `[`, -headers)
}

#' Judge a first row of words above more words
#' @param edges List from `read_edges()`.
#' @noRd
first_row_is_header <- function(edges) {
  first <- c(edges$from[1], edges$to[1])
  others <- unique(c(edges$from[-1], edges$to[-1]))
  stem <- function(ids) gsub("[0-9]+", "", ids)
  if (any(first %in% others) || any(stem(first) %in% stem(others))) {
    return(FALSE)
  }
  # In a long list, a pair that stands alone at the very top is seldom chance.
  header <- length(edges$from) >= 10
  note(
    "Took line {edges$line[1]} ({quoted(first)}), whose names never recur, as",
    if (header) "a header." else "an edge.",
    "Use {.code header = {!header}} if it is not."
  )
  header
}

#' Does a matrix start with a row of names?
#' @inheritParams edge_file_cells
#' @noRd
has_matrix_header <- function(layout, options) {
  if (!is.null(options$header)) {
    return(options$header)
  }
  names <- header_names(layout)
  has_words_above_numbers(layout, seq_along(names)[-1]) ||
    are_numbered_columns(names, layout$fields[-1])
}

#' Is a first row of numbers the columns' names?
#' @param names Character vector, that row.
#' @param below List of character vectors, the sampled rows below it.
#' @noRd
are_numbered_columns <- function(names, below) {
  distinct <- function(x) all(nzchar(x)) && anyDuplicated(x) == 0
  if (length(below) < 2 || length(names) < 3 || !distinct(names[-1])) {
    return(FALSE)
  }
  labels <- vapply(below, `[`, "", 1)
  k <- seq_along(names)
  diagonal <- mapply(`[`, below, seq_along(below))
  any(
    # A corner above row names
    distinct(labels) & (names[1] == "" | !is_value(names[1])),
    length(names) > 3 &
      identical(labels, utils::head(names[-1], sample_rows - 1)),
    # No row names, and a square below 0, 1, 2, ... or 1, 2, 3, ...
    (all(names == k) | all(names == k - 1)) &
      length(below) == min(length(names), sample_rows - 1) &
      (length(names) > 4 | all(diagonal %in% c("0", "")))
  )
}
