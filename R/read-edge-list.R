# Edge lists in delimited files.

#' List the cells of an edge list file
#' @param layout List from `sample_layout()`.
#' @inheritParams delimited_cells
#' @noRd
edge_file_cells <- function(bytes, layout, options) {
  declared <- read_preamble(layout$preamble)
  header <- c(options$header, has_edge_header(layout, options))[1]
  names <- if (isTRUE(header)) header_names(layout) else comment_names(layout)
  skip <- layout$skip + isTRUE(header)
  rows <- split_rows(bytes, layout$separator, layout$comments, skip)
  if (length(rows$line) == 0) {
    abort_empty()
  }
  note_comments(rows, layout)
  sample <- layout$fields[seq_along(layout$fields) > isTRUE(header)]
  chosen <- file_columns(sample_frame(sample, names), layout, options$columns)
  check_edge_widths(rows, sample, names, chosen)
  weights <- unlist(lapply(sample, `[`, chosen$weight))
  note_points(weights, layout$separator, options$decimal)
  edges <- read_edges(rows, chosen, options$decimal)
  edges <- drop_header_rows(edges, names[chosen$ends], is.na(header))
  if (length(chosen$weight) > 0) {
    edges$x <- parse_weights(edges$x, edges$line, options$decimal)
  }
  edges <- settle_numeric_ids(edges)
  declared_cells(edges, declared, options)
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
  n <- rows$comments + above * is.null(comment_names(layout))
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
  given_columns(sample, columns) %||% filled_edge_columns(sample)
}

#' Choose among the columns, passing over a spreadsheet's empty margins
#' @inheritParams file_columns
#' @inherit edge_columns return
#' @noRd
filled_edge_columns <- function(sample) {
  nameless <- are_default_names(names(sample))
  empty <- vapply(sample, function(x) all(is.na(x)), NA, USE.NAMES = FALSE)
  used <- which(!(empty & (nameless | names(sample) == "")))
  if (length(used) < 2) {
    used <- 1:2
  }
  names <- if (nameless) paste0("V", seq_along(used)) else names(sample)[used]
  chosen <- edge_columns(stats::setNames(sample[used], names))
  lapply(chosen, function(k) used[k])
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
#' @return A list, as `edge_cells()` takes, but with weights perhaps as text.
#' @noRd
read_edges <- function(rows, chosen, decimal) {
  wanted <- c(chosen$ends, chosen$weight, chosen$type)
  # With a decimal comma, fread() would take "1.000" for 1.
  verbatim <- c(chosen$ends, if (identical(decimal, ",")) chosen$weight)
  columns <- read_columns(rows, wanted, verbatim)
  list(
    from = columns[[1]], to = columns[[2]], line = rows$line,
    x = if (length(chosen$weight) > 0) columns[[3]],
    mutual = if (length(chosen$type) > 0) is_undirected(rev(columns)[[1]])
  )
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
