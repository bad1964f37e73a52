# Whether a column of numbers in a matrix holds its rows' ids, or cells.

#' The column whose numbers name the rows, or `NULL`; a doubt leaves a note
#' @inheritParams has_label_column
#' @noRd
numbering_column <- function(x, n_rows) {
  if (length(x) < 3 || is_hollow_square(x, n_rows)) {
    return(NULL)
  }
  k <- Find(function(k) could_number_rows(x, k), id_headings(names(x))) %||%
    if (numbers_binary_rows(x) || numbers_weighted_rows(x)) 1L
  if (!is.null(k)) {
    note(
      "Took the numbers in column {column_label(x, k)} as the rows' names. If",
      "they are cells, put a column of names before them."
    )
  } else if (nrow(x) > 4 && could_number_rows(x, 1) && stands_apart(x)) {
    note(
      "Took the numbers in column {column_label(x, 1)} as cells. If they name",
      "the rows, head them {.field id}."
    )
  }
  k
}

#' Is a table square, with an empty diagonal as far as its first rows show?
#' @inheritParams has_label_column
#' @noRd
is_hollow_square <- function(x, n_rows) {
  empty <- function(k) x[[k]][k] %in% c(0, NA)
  n_rows == length(x) && is.na(Position(Negate(empty), seq_len(nrow(x))))
}

#' Which headings are those of ids or senders, or the one word among numbers?
#' @param names Character vector.
#' @noRd
id_headings <- function(names) {
  first <- plain_names(names[1]) %in% c("id", "node", "from", "sender") ||
    !is_numeral(names[1]) && all(is_numeral(names[-1]))
  c(if (first) 1L, grep("(^|[._ ])id$", names, useBytes = TRUE))
}

#' Does a column hold distinct whole numbers, in a table with no row names?
#' @param x Data frame.
#' @param k Integer, its position.
#' @noRd
could_number_rows <- function(x, k) {
  !is.character(attr(x, "row.names")) && is.numeric(x[[k]]) &&
    all(x[[k]] %% 1 %in% 0) && anyDuplicated(x[[k]]) == 0
}

#' Does the first column number rows of 0 and 1?
#' @inheritParams could_number_rows
#' @noRd
numbers_binary_rows <- function(x) {
  nrow(x) > 4 && could_number_rows(x, 1) &&
    all_other_columns(x, function(column) all(column %in% c(0, 1, NA)))
}

#' Does it number rows of fractions, or run without a gap beside ties?
#' @inheritParams could_number_rows
#' @noRd
numbers_weighted_rows <- function(x) {
  if (nrow(x) < 5 || !could_number_rows(x, 1)) {
    return(FALSE)
  }
  fractional <- function(column) {
    is.numeric(column) && any(column %% 1 != 0, na.rm = TRUE)
  }
  gapless <- nrow(x) >= 8 && diff(range(x[[1]])) == nrow(x) - 1
  all_other_columns(x, fractional) ||
    gapless && all_other_columns(x, function(column) anyDuplicated(column) > 0)
}

#' Is the first column sorted, or above all the others?
#' @inheritParams could_number_rows
#' @noRd
stands_apart <- function(x) {
  below <- function(column) {
    is.numeric(column) && all(column < min(x[[1]]), na.rm = TRUE)
  }
  !is.unsorted(x[[1]]) || all_other_columns(x, below)
}

#' Does every column but the first pass a test? Stops at the first that fails.
#' @inheritParams could_number_rows
#' @param passes Function of a column.
#' @noRd
all_other_columns <- function(x, passes) {
  is.na(Position(Negate(passes), as.list(x)[-1]))
}
