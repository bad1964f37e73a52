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
    length(names) < 3, length(layout$fields) < 2, names_edge_columns(options),
    heads_ends(names, list(vapply(layout$fields[-1], `[`, "", 1))),
    !is.null(comment_names(layout, options)),
    any(plain_names(names) %in% c("weight", layer_names)) && length(names) < 6,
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
  holds_matrix(sample, options, length(rows$line) - header)
}

#' List the cells of a matrix file
#' @inheritParams edge_file_cells
#' @noRd
matrix_file_cells <- function(bytes, layout, options) {
  header <- has_matrix_header(layout, options)
  sample <- layout$fields[seq_along(layout$fields) > header]
  if (length(sample) == 0) {
    abort_header_only()
  }
  check_widths(layout$line[1], max(layout$width), 2, max(layout$width) < 2)
  names <- if (header) header_names(layout)
  rows <- matrix_rows(bytes, layout, sample_frame(sample, names), header)
  note_comments(rows, layout, options)
  valued <- seq_len(rows$columns) %in% rows$roles$cells
  weights <- unlist(lapply(sample, `[`, which(valued)))
  note_points(weights, layout$separator, options$decimal)
  columns <- matrix_columns(rows, valued, options$decimal)
  values <- stats::setNames(columns[valued], names[which(valued)])
  labels <- if (length(rows$roles$labels) > 0) columns[[rows$roles$labels]]
  cells <- column_cells(values, labels, options$bipartite)
  if (cells$bipartite && is.null(c(options$bipartite, labels))) {
    note(
      "Read {length(rows$line)} rows of {length(values)} cells as a two-mode",
      "network; {.code bipartite = TRUE} confirms that. If it should be",
      "square, check its rows, and set {.arg header}."
    )
  }
  cells$line <- rows$line[cells$i]
  cells
}

#' Split a matrix into rows of one width
#' @inheritParams edge_file_cells
#' @param sample Data frame, the first rows.
#' @param header Flag: is there a row of names?
#' @return The list of `split_rows()`, with the number of `columns` and their
#'   `roles`, from `matrix_roles()`.
#' @noRd
matrix_rows <- function(bytes, layout, sample, header) {
  split <- function(keep_empty) {
    split_rows(
      bytes, layout$separator, layout$comments, layout$skip + header,
      keep_empty = keep_empty
    )
  }
  rows <- split(keep_empty = FALSE)
  roles <- matrix_roles(sample, length(rows$line))
  labelled <- length(roles$labels) > 0
  width <- max(which(nzchar(names(sample))), 2)
  # A separator at the end of every row of a square adds no column.
  if (!header && max(rows$filled) < width) {
    square <- length(rows$line) + labelled == width - 1
    empty_rows <- length(split(keep_empty = TRUE)$line) + labelled == width
    width <- width - (square && !empty_rows)
  }
  if (!labelled && length(rows$line) != width) {
    # Where blanks are zeros, a row of blanks is a node that sends nothing.
    rows <- split(keep_empty = TRUE)
  }
  faulty <- rows$width < min(width, max(roles$cells, 2)) | rows$filled > width
  check_widths(rows$line, rows$width, width, faulty)
  c(rows, list(columns = width, roles = roles))
}

#' Parse a matrix's columns, with zero for a blank and `NA` for "NA"
#' @param rows List from `split_rows()`.
#' @param valued Logical vector: does each column hold cells, and not names?
#' @param decimal `NULL` or a string, the decimal mark.
#' @noRd
matrix_columns <- function(rows, valued, decimal) {
  # Parsed as doubles, a blank and a "NA" would look alike.
  columns <- read_columns(rows, seq_along(valued), verbatim = seq_along(valued))
  text <- valued & vapply(columns, is.character, NA)
  if (any(text)) {
    fields <- unlist(columns[text])
    # People cross out the diagonal.
    diagonal <- rep(cumsum(valued)[text], each = length(rows$line)) ==
      seq_along(rows$line)
    fields[fields == "" | diagonal & fields %in% c("x", "X")] <- "0"
    numbers <- parse_weights(fields, rows$line, decimal)
    columns[text] <- asplit(matrix(numbers, ncol = sum(text)), 2)
  }
  columns[valued & !text] <- lapply(columns[valued & !text], function(x) {
    replace(x, is.na(x), 0L)
  })
  columns
}
