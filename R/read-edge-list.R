# Edge lists in delimited files.

#' List the cells of an edge list file
#' @param layout List from `sample_layout()`.
#' @param declared List such as `read_preamble()` returns.
#' @inheritParams delimited_cells
#' @noRd
edge_file_cells <- function(bytes, layout, options,
                            declared = read_preamble(layout$preamble)) {
  header <- c(options$header, has_edge_header(layout, options))[1]
  names <- comment_names(layout, options)
  if (isTRUE(header)) {
    names <- header_names(layout)
  }
  skip <- layout$skip + isTRUE(header)
  rows <- split_rows(bytes, layout$separator, layout$comments, skip)
  check_has_edges(rows, layout, header)
  note_comments(rows, layout, options)
  sample <- layout$fields[seq_along(layout$fields) > isTRUE(header)]
  optional <- is.null(names) && has_optional_weights(rows, sample)
  frame <- sample_frame(sample, if (optional) paste0("V", 1:3) else names)
  if (is.null(declared$shape)) {
    options <- multiplex_file_options(rows, frame, options)
  }
  chosen <- file_columns(with_flags(frame, sample), layout, options)
  if (!optional) {
    check_edge_widths(rows, sample, names, chosen)
  }
  weights <- unlist(lapply(sample, `[`, chosen$weight))
  note_points(weights, layout$separator, options$decimal)
  if (identical(declared$weights, "dynamic") && length(frame) > 3) {
    chosen$time <- 4
  }
  edges <- read_edges(rows, chosen, options, optional)
  edges <- drop_header_rows(edges, names[chosen$ends], is.na(header))
  if (length(chosen$weight) > 0) {
    edges$x <- parse_weights(edges$x, edges$line, options$decimal)
  }
  if (length(chosen$layer) > 0) {
    edges$layer <- label_layers(as_layer(edges$layer), options)
  }
  declared_cells(settle_ids(edges), declared, options)
}

#' Stop if a file holds a header, or what may be one, and nothing else
#' @param rows List from `split_rows()`, those below any sure header.
#' @param header `TRUE`, `FALSE`, or `NA` if the first row may be one.
#' @inheritParams edge_file_cells
#' @noRd
check_has_edges <- function(rows, layout, header) {
  words <- !any(is_numeral(layout$fields[[1]]))
  if (length(rows$line) <= (is.na(header) && words)) {
    abort_header_only()
  }
}

#' Do only some rows of a list with no header give a weight?
#' @inheritParams check_edge_widths
#' @noRd
has_optional_weights <- function(rows, sample) {
  if (!identical(range(rows$width), 2:3)) {
    return(FALSE)
  }
  long <- rows$width == 3
  # A last row alone may have been cut, and one long row of many is a slip.
  !all(long[-length(long)]) && (sum(long) > 1 || length(long) <= 20) &&
    all(is_value(vapply(sample, `[`, "", 3)))
}

#' Set the options for a multiplex list, which takes all rows to recognise
#' @inheritParams check_edge_widths
#' @param frame Data frame, the first rows.
#' @inheritParams delimited_cells
#' @noRd
multiplex_file_options <- function(rows, frame, options) {
  name <- plain_file_name(options$source$name)
  options$multiplex <- grepl("multiplex", name, ignore.case = TRUE) &&
    endsWith(name, ".edges")
  if (!could_be_multiplex(frame, options) || min(rows$filled) < length(frame)) {
    return(options)
  }
  frame <- read_columns(rows, seq_along(frame), seq_len(length(frame) - 1))
  multiplex_options(frame, options)
}

#' Announce comments that might have been data
#' @param rows List from `split_rows()`.
#' @inheritParams edge_file_cells
#' @noRd
note_comments <- function(rows, layout, options) {
  row_like <- sprintf(
    "^\\s*+[#%%][^\\s#%%][^%1$s]*+([%1$s]++[^%1$s]++){%2$d}$",
    sub(" ", "\\\\s", layout$separator), min(commonest(layout$width) - 1, 50)
  )
  above <- sum(grepl(row_like, layout$preamble, perl = TRUE))
  n <- rows$comments + above * is.null(comment_names(layout, options))
  if (n > 0) {
    note(
      "Skipped {count_of(n, 'line')} starting with # or % among the data. Use",
      "{.code comments = FALSE} if ids start that way."
    )
  }
}

#' Make the columns that spell `TRUE` and `FALSE` logical, as in a data frame
#' @param frame Data frame from `sample_frame()`.
#' @param sample List of character vectors, its rows.
#' @noRd
with_flags <- function(frame, sample) {
  for (k in which(vapply(frame, function(x) all(x %in% c(0, 1, NA)), NA))) {
    words <- tolower(vapply(sample, `[`, "", k))
    if (any(words %in% c("true", "false"))) frame[[k]] <- frame[[k]] == 1
  }
  frame
}

#' Choose an edge list's columns, passing over a spreadsheet's empty margins
#' @param sample Data frame, the first rows.
#' @inheritParams edge_file_cells
#' @inherit edge_columns return
#' @noRd
file_columns <- function(sample, layout, options) {
  if (length(sample) < 2) {
    check_widths(layout$line, layout$width, 2)
  }
  nameless <- are_default_names(names(sample))
  empty <- vapply(sample, function(x) all(is.na(x)), NA, USE.NAMES = FALSE)
  # Weights that only some rows give may all lie below the first rows.
  empty <- empty & seq_along(empty) <= max(layout$width)
  used <- which(!(empty & (nameless | names(sample) == "")))
  chosen <- options[c("columns", "weights", "layer")]
  if (length(used) < 2 || any(vapply(chosen, are_columns, NA))) {
    used <- seq_along(sample)
  }
  names <- if (nameless) paste0("V", seq_along(used)) else names(sample)[used]
  chosen <- edge_columns(stats::setNames(sample[used], names), options)
  lapply(chosen, function(k) used[k])
}

#' Stop at a row of an edge list that is too short or too long
#' @param rows List from `split_rows()`.
#' @param sample List of character vectors, the first rows.
#' @param names Character vector of column names, or `NULL`.
#' @param chosen List from `file_columns()`.
#' @noRd
check_edge_widths <- function(rows, sample, names, chosen) {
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
#' @inheritParams delimited_cells
#' @param optional Flag: do the rows of two fields have weight 1?
#' @return A list, as `edge_cells()` takes, but with weights and layers as read,
#'   and perhaps each edge's `time`.
#' @noRd
read_edges <- function(rows, chosen, options, optional) {
  wanted <- unique(unlist(chosen, use.names = FALSE))
  # With a decimal comma, fread() would take "1.000" for 1.
  commas <- identical(options$decimal, ",")
  verbatim <- c(
    chosen$ends, chosen$layer, chosen$type, if (commas) chosen$weight
  )
  columns <- read_columns(rows, wanted, unique(verbatim))
  column <- function(k) if (length(k) > 0) columns[[match(k, wanted)]]
  edges <- list(
    from = column(chosen$ends[1]), to = column(chosen$ends[2]),
    line = rows$line,
    x = column(chosen$weight), layer = column(chosen$layer),
    time = column(chosen$time),
    mutual = if (length(chosen$type) > 0) is_undirected(column(chosen$type))
  )
  if (optional && !is.null(edges[["x"]])) {
    note_unweighted(rows$line[rows$width == 2])
    edges$x[rows$width == 2] <- 1
  }
  edges
}
