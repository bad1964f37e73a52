# Adjacency matrices in delimited files.

#' Does a delimited file hold an adjacency matrix rather than an edge list?
#' @inheritParams edge_file_cells
#' @noRd
is_matrix_file <- function(bytes, layout, options) {
  if (options$format %in% c("matrix", "edgelist")) {
    return(options$format == "matrix")
  }
  names <- header_names(layout)
  signs_of_edges <- c(
    length(names) < 3, length(layout$fields) < 2, !is.null(options$columns),
    !is.null(named_ends(names)), !is.null(comment_names(layout)),
    length(unlist(read_preamble(layout$preamble))) > 0
  )
  if (any(signs_of_edges)) {
    return(FALSE)
  }
  header <- has_matrix_header(layout, options)
  sample <- layout$fields[seq_along(layout$fields) > header]
  sample <- sample_frame(sample, if (header) names)
  # A blank is a zero here, and no id.
  sample[] <- lapply(sample, function(x) {
    if (is.numeric(x)) replace(x, is.na(x), 0) else x
  })
  # Counting stops where a table is too long to be square.
  rows <- split_rows(
    bytes, layout$separator, layout$comments, layout$skip,
    max_rows = max(length(names) + 2, 1000)
  )
  holds_matrix(sample, length(rows$line) - header)
}

#' Does a matrix start with a row of names?
#' @inheritParams edge_file_cells
#' @noRd
has_matrix_header <- function(layout, options) {
  if (!is.null(options$header)) {
    return(options$header)
  }
  names <- header_names(layout)
  labels <- vapply(layout$fields[-1], `[`, "", 1)
  # Numbers are names if they are all different and too many to be chance.
  numbered <- length(names) > 2 && anyDuplicated(names[-1]) == 0 &&
    all(nzchar(names[-1])) && (
    names[1] == "" && anyDuplicated(labels) == 0 ||
      length(labels) >= min(length(names) - 1, 199) && all(labels %in% names[-1]) && anyDuplicated(labels) == 0 && !is_value(names[1]) ||
      length(labels) == min(length(names), 199) && counts_up(names))
  numbered || has_words_above_numbers(layout, seq_along(names)[-1])
}

#' Are these the numbers 0, 1, 2, ... or 1, 2, 3, ...?
#' @param names Character vector.
#' @noRd
counts_up <- function(names) {
  all(names == seq_along(names)) || all(names == seq_along(names) - 1)
}

#' List the cells of a matrix file
#' @inheritParams edge_file_cells
#' @noRd
matrix_file_cells <- function(bytes, layout, options) {
  header <- has_matrix_header(layout, options)
  if (length(layout$fields) <= header) {
    abort_empty()
  }
  names <- if (header) header_names(layout)
  sample <- sample_frame(layout$fields[seq_along(layout$fields) > header], names)
  split <- function(keep_empty) {
    skip <- if (header) layout$line[1] else layout$skip
    split_rows(
      bytes, layout$separator, layout$comments, skip, keep_empty = keep_empty
    )
  }
  rows <- split(keep_empty = FALSE)
  labelled <- has_label_column(sample, length(rows$line))
  width <- if (header) max(which(nzchar(names)), 1) else length(sample)
  if (!labelled && length(rows$line) != width) {
    # Where blanks are zeros, a row of blanks is a node that sends nothing.
    rows <- split(keep_empty = TRUE)
  }
  note_comments(rows, layout)
  faulty <- rows$width < width | rows$filled > width
  check_widths(rows$line, rows$width, width, faulty)
  if (width <= labelled) {
    abort_empty()
  }
  columns <- matrix_columns(rows, width, labelled, options$decimal)
  values <- columns[seq_len(width) > labelled]
  names(values) <- names[seq_len(width)][seq_len(width) > labelled]
  cells <- column_cells(values, if (labelled) columns[[1]], options$bipartite)
  if (cells$bipartite && is.null(options$bipartite) && !(header && labelled)) {
    note(
      "Read {length(rows$line)} rows of {length(values)} cells as a two-mode",
      "network. If it should be square, the file is incomplete."
    )
  }
  cells$line <- rows$line[cells$i]
  cells
}

#' Parse a matrix's columns, with zero for a blank and `NA` for "NA"
#' @param rows List from `split_rows()`.
#' @param width Integer, the number of columns.
#' @param labelled Flag: does the first hold names?
#' @param decimal `NULL` or a string, the decimal mark.
#' @noRd
matrix_columns <- function(rows, width, labelled, decimal) {
  # Once parsed as numbers, a blank and a "NA" look alike. Integers have no "NA".
  all <- seq_len(width)
  columns <- read_columns(rows, all, verbatim = all)
  valued <- all > labelled
  text <- valued & vapply(columns, is.character, NA)
  if (any(text)) {
    fields <- unlist(columns[text])
    numbers <- parse_weights(replace(fields, fields == "", "0"), rows$line, decimal)
    numbers <- matrix(numbers, ncol = sum(text))
    columns[text] <- lapply(seq_len(sum(text)), function(k) numbers[, k])
  }
  columns[valued & !text] <- lapply(columns[valued & !text], function(x) {
    replace(x, is.na(x), 0L)
  })
  columns
}
