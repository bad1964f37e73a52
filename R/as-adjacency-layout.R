# What a table holds, and in which columns. Data frames and delimited files
# follow the same rules; a file shows them only its first rows.

end_names <- rbind(
  c("from", "to"), c("source", "target"), c("sender", "receiver"),
  c("sender", "recipient"), c("src", "dst"), c("src", "dest"), c("src", "tgt"),
  c("source", "destination"), c("origin", "destination"), c("origin", "dest"),
  c("ego", "alter"), c("citing", "cited"), c("tail", "head")
)
weight_names <- c(
  "weight", "weights", "edgeweight", "value", "count", "counts", "freq",
  "frequency", "n", "w", "x"
)
# Numbers under these names are no weights, wherever they stand.
attribute_names <- paste0(
  "^(|id|edgeid|key|index|type|label|layer|wave|year|month|day)$", "|time|date"
)

#' Reduce column names to lower-case letters and digits
#' @param names Character vector.
#' @noRd
plain_names <- function(names) {
  tolower(gsub("[^A-Za-z0-9]", "", names, useBytes = TRUE))
}

#' Positions of the sender and receiver columns by their names, or `NULL`
#' @param names Character vector or `NULL`.
#' @noRd
named_ends <- function(names) {
  plain <- plain_names(names)
  for (names in list(plain, sub("(node)?(id|name)?$", "", plain))) {
    found <- matrix(match(end_names, names), ncol = 2)
    complete <- which(!is.na(rowSums(found)))
    if (length(complete) > 0) {
      return(found[complete[1], ])
    }
  }
  NULL
}

#' Choose the columns of an edge list
#' @param x Data frame.
#' @return A list of positions: `ends` (two), `weight` and `type` (one or none).
#' @noRd
edge_columns <- function(x) {
  names <- plain_names(names(x))
  type <- utils::head(which(names == "type"), 1)
  weight <- stats::na.omit(match(weight_names, names))
  ends <- named_ends(names)
  if (is.null(ends)) {
    ends <- positional_ends(x, weight)
  }
  weight <- utils::head(setdiff(weight, ends), 1)
  others <- setdiff(seq_along(x), c(ends, type, which(names == "")))
  if (length(weight) == 0 && length(others) > 0) {
    weight <- positional_weight(x, others[others > min(ends)])
  }
  list(ends = ends, weight = weight, type = type)
}

#' The first two columns that are neither row numbers nor weights
#' @param x Data frame.
#' @param weight Integer vector, the columns named like weights.
#' @noRd
positional_ends <- function(x, weight) {
  if (length(x) < 2) {
    abort(c(
      "An edge list needs 2 columns, not {length(x)}.",
      "Give the sender and the receiver a column each."
    ))
  }
  numbering <- names(x)[1] %in% c("", "X", "...1") &&
    (names(x)[1] == "" || isTRUE(all(x[[1]] == seq_len(nrow(x)))))
  # In a list with columns x, y and z, "x" is no weight.
  weight <- weight[nchar(names(x)[weight]) > 1]
  ends <- setdiff(seq_along(x), c(if (numbering) 1, weight))
  if (length(ends) > 2 && !are_default_names(names(x))) {
    note(
      "Took column {quoted(names(x)[ends[1]])} as senders and",
      "{quoted(names(x)[ends[2]])} as receivers."
    )
  }
  if (length(ends) < 2) 1:2 else ends[1:2]
}

#' The first of the remaining columns, if it can be the weights
#' @param x Data frame.
#' @param others Integer vector, the remaining columns.
#' @noRd
positional_weight <- function(x, others) {
  if (length(others) == 0) {
    return(NULL)
  }
  name <- names(x)[others[1]]
  nameless <- are_default_names(names(x))
  if (is.numeric(x[[others[1]]]) &&
    !grepl(attribute_names, plain_names(name))) {
    if (!nameless) {
      note("Took column {quoted(name)} as weights.")
    }
    return(others[1])
  }
  if (nameless) {
    note("Ignored column {others[1]}, which does not hold numbers.")
  }
  NULL
}

#' Could two columns of numbers be node ids rather than cells?
#' @param from,to Numeric or logical vectors.
#' @noRd
could_be_ids <- function(from, to) {
  ids <- c(from, to)
  ids <- ids[!is.na(ids)]
  length(ids) > length(from) && all(ids == floor(ids)) && max(ids) > 1 &&
    sum(from == 0 & to == 0, na.rm = TRUE) <= max(1, length(from) / 10)
}

#' Does the first column of a matrix hold the names of its rows?
#' @param x Data frame.
#' @param n_rows Integer, the rows of the whole table.
#' @noRd
has_label_column <- function(x, n_rows = nrow(x)) {
  first <- x[[1]]
  if (!is_cell_column(first) || names(x)[1] %in% c("", "X", "...1")) {
    return(TRUE)
  }
  n_rows == length(x) - 1 && anyDuplicated(first) == 0 &&
    all(make.names(id_text(first)) %in% make.names(names(x)[-1]))
}

#' Can a column hold cells of a matrix?
#' @param column Any vector.
#' @noRd
is_cell_column <- function(column) {
  is.null(dim(column)) && (is.numeric(column) || is.logical(column))
}

#' Does a table hold an adjacency matrix? Leaves a note if it could be either.
#' @inheritParams has_label_column
#' @noRd
holds_matrix <- function(x, n_rows = nrow(x)) {
  if (length(x) < 3 || n_rows == 0 || !is.null(named_ends(names(x)))) {
    return(FALSE)
  }
  if (!all(vapply(x, is_cell_column, NA)[-1])) {
    return(FALSE)
  }
  labelled <- has_label_column(x, n_rows)
  verdict <- if (labelled) labelled_layout(x) else bare_layout(x, n_rows)
  if (!verdict[["sure"]]) {
    note_layout(!verdict[["matrix"]], c(n_rows, length(x)))
  }
  verdict[["matrix"]]
}

#' Judge a table of one column of labels and then numbers
#' @param x Data frame.
#' @return A named logical vector: is it a `matrix`, and is that `sure`?
#' @noRd
labelled_layout <- function(x) {
  labels <- id_text(x[[1]])
  if (all(make.names(labels) %in% make.names(names(x)[-1])) ||
    !could_be_ids(x[[2]], x[[3]])) {
    wide <- length(x) > 3 || anyDuplicated(labels) == 0
    return(c(matrix = wide, sure = TRUE))
  }
  c(matrix = length(x) > 4 && anyDuplicated(labels) == 0, sure = length(x) > 5)
}

#' Judge a table of nothing but numbers
#' @inheritParams has_label_column
#' @inherit labelled_layout return
#' @noRd
bare_layout <- function(x, n_rows) {
  named_rows <- is.character(attr(x, "row.names")) &&
    !all(is_numeral(row.names(x)))
  if (named_rows || !could_be_ids(x[[1]], x[[2]])) {
    return(c(matrix = TRUE, sure = TRUE))
  }
  if (n_rows != length(x)) {
    return(c(matrix = FALSE, sure = length(x) <= 4))
  }
  hollow <- all(diag(as.matrix(x)) %in% c(0, NA))
  c(matrix = hollow || length(x) > 4, sure = hollow)
}

#' Say how a table that could be either was read
#' @param edges Flag: as an edge list?
#' @param size Integer vector, its rows and columns.
#' @noRd
note_layout <- function(edges, size) {
  note(
    "Read the {size[1]} by {size[2]} table as an",
    if (edges) {
      paste(
        "edge list. If it is an adjacency matrix, pass it as a Matrix, or read",
        "its file with {.code format = \"matrix\"}."
      )
    } else {
      "adjacency matrix. If it is an edge list, name its columns from and to."
    }
  )
}
