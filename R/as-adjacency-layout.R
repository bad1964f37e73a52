# Whether a table is an edge list or an adjacency matrix. Data frames and
# delimited files follow the same rules; a file shows them only its first rows.

#' Could two columns of numbers be node ids rather than cells?
#' @param from,to Numeric or logical vectors.
#' @noRd
could_be_ids <- function(from, to) {
  ids <- c(from, to)
  ids <- ids[!is.na(ids)]
  length(ids) > length(from) && all(ids %% 1 %in% 0) && max(ids) > 1 &&
    sum(from == 0 & to == 0, na.rm = TRUE) <= max(1, length(from) / 10)
}

#' Does the first column of a matrix hold the names of its rows?
#' @param x Data frame.
#' @param n_rows Integer, the rows of the whole table.
#' @noRd
has_label_column <- function(x, n_rows = nrow(x)) {
  first <- x[[1]]
  if (!is_cell_column(first) || names(x)[1] == "") {
    return(TRUE)
  }
  cornered <- names(x)[1] %in% corner_names && anyDuplicated(first) == 0
  if (n_rows != length(x) - 1) {
    return(cornered && n_rows != length(x))
  }
  row_numbers <- n_rows > 4 && isTRUE(all(diff(first) == 1))
  cornered || row_numbers || names_columns(first, names(x)[-1])
}

#' Are these labels all different, and all names of columns, in any case?
#' @param labels Any vector.
#' @param names Character vector.
#' @noRd
names_columns <- function(labels, names) {
  key <- function(x) tolower(make.names(substr(id_text(x), 1, 1000)))
  is.atomic(labels) && length(labels) %in% 2:max(2, length(names)) &&
    anyDuplicated(labels) == 0 && all(key(labels) %in% key(names))
}

#' Tell a matrix's column of row names from its cells and from remarks
#' @inheritParams has_label_column
#' @return A list of positions: `labels` (one or none) and `cells`.
#' @noRd
matrix_roles <- function(x, n_rows = nrow(x)) {
  worded <- which(!vapply(x, is_cell_column, NA))
  labels <- Find(function(k) names_columns(x[[k]], names(x)[-k]), worded)
  # Only the rows' names can show that a column of words is no node's.
  remarks <- if (!is.null(labels) && n_rows <= length(x) - length(worded)) {
    setdiff(worded, labels)
  }
  if (is.null(labels) && ends_in_remarks(x)) {
    remarks <- length(x)
  }
  if (length(remarks) > 0) {
    note("Ignored the matrix's column of text {quoted(names(x)[remarks])}.")
  }
  labels <- labels %||%
    if (has_label_column(x, n_rows)) 1L else numbering_column(x, n_rows)
  list(labels = labels, cells = setdiff(seq_along(x), c(labels, remarks)))
}

#' Is a table a two-mode matrix between its rows' names and a column of words?
#' @param x Data frame.
#' @noRd
ends_in_remarks <- function(x) {
  worded <- which(!vapply(x, is_cell_column, NA, USE.NAMES = FALSE))
  length(x) > 4 && identical(worded, c(1L, length(x))) &&
    anyDuplicated(x[[1]]) == 0 &&
    all(vapply(x[-worded], function(column) 0 %in% column, NA))
}

#' Can a column hold cells of a matrix?
#' @param column Any vector.
#' @noRd
is_cell_column <- function(column) {
  is.null(dim(column)) && (is.numeric(column) || is.logical(column))
}

#' Does a table hold an adjacency matrix? Leaves a note if it could be either.
#' @inheritParams has_label_column
#' @param options List from `input_options()`.
#' @noRd
holds_matrix <- function(x, options, n_rows = nrow(x)) {
  if (length(x) < 3 || n_rows == 0 ||
    heads_ends(names(x), list(x[[1]], attr(x, "row.names")))) {
    return(FALSE)
  }
  worded <- !vapply(x, is_cell_column, NA)
  if (any(worded[-1])) {
    # Such a matrix has remarks, or a word that its reader will point at.
    others <- names(x)[!worded | sum(worded) < length(x) / 2]
    return(
      any(vapply(x[worded], names_columns, NA, others), ends_in_remarks(x))
    )
  }
  labelled <- has_label_column(x, n_rows)
  verdict <- if (labelled) {
    labelled_layout(x)
  } else {
    bare_layout(x, n_rows, options)
  }
  if (!verdict[["sure"]]) {
    note_layout(!verdict[["matrix"]], c(n_rows, length(x)))
  }
  verdict[["matrix"]]
}

#' Do headings name two ends, and not two nodes that also have a row?
#' @param names Character vector or `NULL`.
#' @param labels List of vectors that may name the rows.
#' @noRd
heads_ends <- function(names, labels) {
  has_rows <- function(labels) {
    !is.numeric(labels) && length(labels) > 2 && names_columns(labels, names)
  }
  !is.null(named_ends(names)) && !any(vapply(labels, has_rows, NA))
}

#' Does a narrow table of numbers hold the cells of a two-mode network?
#' @inheritParams holds_matrix
#' @noRd
is_incidence <- function(x, options) {
  # The columns of an edge list are not all alike in name, nor in having zeros.
  series <- length(x) %in% lengths(column_series(names(x)))
  zeros <- vapply(x, function(column) 0 %in% column, NA)
  named <- plain_names(names(x)) %in% weight_names
  series || isTRUE(options$bipartite) && all(zeros & !named) ||
    length(x) > 3 && !any(named) && numbers_binary_rows(x)
}

#' Judge a table of one column of labels and then numbers
#' @param x Data frame.
#' @return A named logical vector: is it a `matrix`, and is that `sure`?
#' @noRd
labelled_layout <- function(x) {
  cornered <- names(x)[1] == "" && !is.numeric(x[[1]])
  if (cornered || names_columns(x[[1]], names(x)[-1]) ||
    !could_be_ids(x[[2]], x[[2]])) {
    return(c(matrix = TRUE, sure = length(x) > 3 || !anyDuplicated(x[[1]])))
  }
  if (anyDuplicated(x[[1]]) > 0) {
    return(c(matrix = FALSE, sure = length(x) <= 4))
  }
  c(matrix = length(x) > 4, sure = length(x) > 5)
}

#' Judge a table of nothing but numbers
#' @inheritParams holds_matrix
#' @inherit labelled_layout return
#' @noRd
bare_layout <- function(x, n_rows, options) {
  named_rows <- is.character(attr(x, "row.names"))
  if (named_rows && names_columns(row.names(x), names(x))) {
    return(c(matrix = TRUE, sure = TRUE))
  }
  worded <- named_rows && !all(is_numeral(row.names(x)))
  if (!could_be_ids(x[[1]], x[[2]])) {
    crossed <- if (worded) 0 else crossed_share(x)
    return(c(matrix = crossed <= 0.5, sure = crossed == 0))
  }
  if (is_incidence(x, options)) {
    return(c(matrix = TRUE, sure = FALSE))
  }
  if (n_rows != length(x)) {
    return(c(matrix = worded, sure = xor(worded, length(x) <= 4)))
  }
  hollow <- all(diag(as.matrix(x)) %in% c(0, NA))
  c(matrix = hollow || length(x) > 4, sure = hollow)
}

#' Could a table list pairs by ids with fractions, such as doses or times?
#' @param x Data frame.
#' @return The share of the pairs of those ids that it lists; 0 if it could not.
#' @noRd
crossed_share <- function(x) {
  if (length(x) != 3 || nrow(x) < 12 || !all(vapply(x, is.numeric, NA))) {
    return(0)
  }
  ids <- lapply(x[1:2], unique)
  pair <- match(x[[1]], ids[[1]]) + nrow(x) * (match(x[[2]], ids[[2]]) - 1)
  listed <- any(unlist(ids) %% 1 != 0, na.rm = TRUE) && !anyDuplicated(pair) &&
    min(lengths(ids)) %in% 2:(nrow(x) / 3)
  if (listed) nrow(x) / prod(lengths(ids)) else 0
}

#' Say how a table that could be either was read
#' @param edges Flag: as an edge list?
#' @param size Integer vector, its rows and columns.
#' @noRd
note_layout <- function(edges, size) {
  kinds <- c(edgelist = "edge list", matrix = "adjacency matrix")
  note(
    "Read the {size[1]} by {size[2]} table as an",
    paste0(kinds[2 - edges], "."),
    "If it is an", paste0(kinds[1 + edges], ","),
    sprintf("use {.code format = \"%s\"}.", names(kinds)[1 + edges])
  )
}
