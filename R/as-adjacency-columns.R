# Which columns of an edge list hold what, in a data frame or in a file.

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
# What heads a column of row names or row numbers.
corner_names <- c("", "X", "...1", "Unnamed: 0", "id", "Id", "ID")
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

#' Check the choice of an edge list's columns
#' @param columns Any object.
#' @noRd
check_columns <- function(columns) {
  usable <- (is.character(columns) || is.numeric(columns)) &&
    length(columns) %in% 2:3 && anyDuplicated(columns) == 0
  if (!is.null(columns) && !usable) {
    abort_argument(columns, "columns", "2 or 3 different names or positions")
  }
  columns
}

#' Find the columns that the user chose, or `NULL` if there was no choice
#' @param x Data frame.
#' @param columns Names or positions, from `check_columns()`.
#' @inherit edge_columns return
#' @noRd
given_columns <- function(x, columns) {
  if (is.null(columns)) {
    return(NULL)
  }
  known <- if (is.character(columns)) names(x) else seq_along(x)
  chosen <- match(columns, known)
  if (anyNA(chosen)) {
    abort(c(
      "There is no column {quoted(as.character(columns[is.na(chosen)]))}.",
      "The columns are {quoted(as.character(known), 10)}."
    ))
  }
  list(ends = chosen[1:2], weight = chosen[-(1:2)])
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
  counting <- is.numeric(x[[1]]) && isTRUE(all(diff(x[[1]]) == 1))
  numbering <- names(x)[1] %in% c("", if (counting) corner_names)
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
      note("Took column {quoted(name)} as weights; {.arg columns} overrides.")
    }
    return(others[1])
  }
  if (nameless) {
    note("Ignored column {others[1]}, which does not hold numbers.")
  }
  NULL
}
