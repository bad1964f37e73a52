# A network is one dgCMatrix or a named list of them, its layers. A layer's
# unobserved cells are its stored NAs and the rows in "unobserved_rows".

#' The layers of a fit's or a simulation's network
#' @param x An `scbm_fit` or an `scbm_simulation`.
#' @return A list of dgCMatrix, with names only if the network has layers.
#' @noRd
layers_of <- function(x) {
  A <- x[["A"]] %||% x$network$A
  if (is.list(A)) A else list(A)
}

#' A layer's unobserved cells
#' @param A A dgCMatrix.
#' @return A list: whole `rows`, and the `i` and `j` of the cells outside them.
#' @noRd
unobserved_cells <- function(A) {
  rows <- attr(A, "unobserved_rows") %||% integer()
  at <- which(is.na(A@x))
  at <- at[!(A@i[at] + 1L) %in% rows]
  list(rows = rows, i = A@i[at] + 1L, j = findInterval(at - 1L, A@p))
}

#' Which of some cells are unobserved?
#' @param i,j Integer vectors of one length.
#' @param unobserved List from `unobserved_cells()`.
#' @noRd
is_unobserved <- function(i, j, unobserved) {
  hidden <- i %in% unobserved$rows
  if (length(unobserved$i) == 0) {
    return(hidden)
  }
  height <- as.double(max(i, unobserved$i))
  hidden | (i + height * j) %in% (unobserved$i + height * unobserved$j)
}

#' A layer with no edge in its unobserved cells
#' @param A A dgCMatrix.
#' @param unobserved List from `unobserved_cells()`, perhaps of another matrix.
#' @noRd
observed_part <- function(A, unobserved = unobserved_cells(A)) {
  if (sum(lengths(unobserved)) == 0) {
    return(A)
  }
  at <- edge_ends(A)
  A@x[is.na(A@x) | is_unobserved(at$i, at$j, unobserved)] <- 0
  Matrix::drop0(A)
}
