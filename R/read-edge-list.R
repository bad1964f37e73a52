# Edge lists in delimited files.

#' List the cells of an edge list file
#' @param layout List from `sample_layout()`.
#' @inheritParams delimited_cells
#' @noRd
edge_file_cells <- function(bytes, layout, options) {
  declared <- read_preamble(layout$preamble)
  header <- c(options$header, has_edge_header(layout, options))[1]
  names <- if (isTRUE(header)) header_names(layout) else comment_names(layout)
  skip <- if (isTRUE(header)) c(layout$line[-1] - 1, limits$edges)[1]
  rows <- split_rows(
    bytes, layout$separator, layout$comments, c(skip, layout$skip)[1]
  )
  if (length(rows$line) == 0) {
    abort_empty()
  }
  note_comments(rows, layout)
  sample <- layout$fields[seq_along(layout$fields) > isTRUE(header)]
  chosen <- file_columns(sample_frame(sample, names), layout, options$columns)
  check_edge_widths(rows, sample, names, chosen)
  edges <- read_edges(rows, chosen, options$decimal)
  edges <- drop_header_rows(edges, names[chosen$ends], is.na(header))
  edges <- settle_numeric_ids(edges)
  declared_cells(edges, declared, options)
}

#' Does an edge list start with a header? `NA` if only all its rows can tell.
#' @inheritParams edge_file_cells
#' @noRd
has_edge_header <- function(layout, options) {
  names <- header_names(layout)
  signs <- c(
    is.character(options$columns), !is.null(named_ends(names)),
    has_words_above_numbers(layout, seq_along(names)),
    names[1] == "" && length(names) > 2 && !all(is_value(names))
  )
  if (any(signs)) {
    TRUE
  } else if (any(is_value(names[1:2]))) {
    FALSE
  } else {
    NA
  }
}

#' Column names from a comment such as "# source target", or `NULL`
#' @inheritParams edge_file_cells
#' @noRd
comment_names <- function(layout) {
  last <- sub("^[#%\\s]+", "", utils::tail(layout$preamble, 1), perl = TRUE)
  names <- unlist(strsplit(last, "\\s*[\\s,;|]\\s*", perl = TRUE))
  if (length(names) == commonest(layout$width) && !is.null(named_ends(names))) {
    names
  }
}

#' Announce comments that might have been data
#' @param rows List from `split_rows()`.
#' @inheritParams edge_file_cells
#' @noRd
note_comments <- function(rows, layout) {
  row_like <- sprintf(
    "^\\s*[#%%][^\\s#%%][^%1$s]*([%1$s]+[^%1$s]+){%2$d}$",
    sub(" ", "\\\\s", layout$separator), min(commonest(layout$width) - 1, 50)
  )
  above <- sum(grepl(row_like, layout$preamble, perl = TRUE))
  n <- rows$comments[1] + above * is.null(comment_names(layout))
  if (n > 0) {
    note(
      "Skipped {count_of(n, 'line')} starting with # or % among the data. Use",
      "{.code comments = FALSE} if ids start that way."
    )
  }
}

#' Choose an edge list's columns, or check the user's choice
#' @param sample Data frame, the first rows.
#' @param columns `NULL`, or the user's names or positions.
#' @inheritParams edge_file_cells
#' @inherit edge_columns return
#' @noRd
file_columns <- function(sample, layout, columns) {
  if (length(sample) < 2) {
    check_widths(layout$line, layout$width, 2)
  }
  if (is.null(columns)) {
    empty <- vapply(sample, function(x) all(is.na(x)), NA)
    used <- which(!empty | seq_along(empty) <= sum(empty) + 2 - sum(!empty))
    used <- if (length(used) < 2) seq_along(sample) else used
    sample <- stats::setNames(sample[used], if (are_default_names(names(sample))) {
      paste0("V", seq_along(used))
    } else {
      names(sample)[used]
    })
    return(lapply(edge_columns(sample), function(k) unname(used[k])))
  }
  known <- if (is.character(columns)) names(sample) else seq_along(sample)
  chosen <- match(columns, known)
  if (anyNA(chosen)) {
    abort(c(
      "It has no column {quoted(as.character(columns[is.na(chosen)]))}.",
      "Its columns are {quoted(as.character(known), 10)}."
    ))
  }
  list(ends = chosen[1:2], weight = chosen[-(1:2)])
}

#' Stop at a row of an edge list that is too short or too long
#' @param rows List from `split_rows()`.
#' @param sample List of character vectors, the first rows.
#' @param names Character vector of column names, or `NULL`.
#' @param chosen List from `file_columns()`.
#' @noRd
check_edge_widths <- function(rows, sample, names, chosen) {
  # NetworkX ends each row with a dictionary, which may hold spaces.
  if (all(startsWith(vapply(sample, `[`, "", 3), "{") %in% TRUE)) {
    return(check_widths(rows$line, rows$width, 3, rows$width < 3))
  }
  expected <- commonest(rev(lengths(sample)))
  if (!is.null(names)) {
    expected <- length(names)
  }
  if (all(range(rows$width) == expected)) {
    return(invisible())
  }
  # Spreadsheets add and omit empty fields at the end of a row.
  needed <- if (is.null(names)) max(which(nzchar(sample[[1]]))) else 0
  needed <- min(max(needed, unlist(chosen)), expected)
  faulty <- rows$filled > expected | rows$width < needed
  check_widths(rows$line, rows$width, expected, faulty)
}

#' Parse the chosen columns
#' @inheritParams check_edge_widths
#' @param decimal `NULL` or a string, the decimal mark.
#' @return A list, as `edge_cells()` takes.
#' @noRd
read_edges <- function(rows, chosen, decimal) {
  wanted <- c(chosen$ends, chosen$weight, chosen$type)
  # With a decimal comma, fread() would take "1.000" for 1.
  verbatim <- c(chosen$ends, if (identical(decimal, ",")) chosen$weight)
  columns <- read_columns(rows, wanted, verbatim)
  list(
    from = columns[[1]], to = columns[[2]], line = rows$line,
    x = if (length(chosen$weight) > 0) {
      parse_weights(columns[[3]], rows$line, decimal)
    },
    mutual = if (length(chosen$type) > 0) is_undirected(columns[[length(wanted)]])
  )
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
  stem <- function(ids) gsub("\\d+", "", ids, perl = TRUE)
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

#' Among numeric ids, take "NA" as missing and point out a stray word
#' @param edges List from `read_edges()`.
#' @noRd
settle_numeric_ids <- function(edges) {
  if (!is.character(edges$from) && !is.character(edges$to)) {
    return(edges)
  }
  ids <- id_text(unique(c(unique(edges$from), unique(edges$to))))
  words <- ids[!is_numeral(ids) & !is.na(ids)]
  blank <- tolower(words) %in% missing_words
  if (length(words) >= length(ids) / 2 || sum(!blank) > 2) {
    return(edges)
  }
  if (!all(blank)) {
    note(
      "All ids are numbers but {quoted(words[!blank])}, first on line",
      "{edges$line[edges$from %in% words | edges$to %in% words][1]}; check",
      "that this is an edge."
    )
  }
  edges$from[edges$from %in% words[blank]] <- NA
  edges$to[edges$to %in% words[blank]] <- NA
  edges
}
