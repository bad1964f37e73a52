# A network is one dgCMatrix or a named list of them, its layers. A layer's
# unobserved cells are its stored NAs and the rows in "unobserved_rows".

#' The layers of a network
#' @param x A fit, a simulation, or a list from `checked_network()`.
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
  at <- if (anyNA(A@x)) which(is.na(A@x)) else integer()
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

#' The share of each sender's and each receiver's cells that were observed
#' @param layer List from `scored_layers()`.
#' @param bipartite Flag.
#' @return A list of two numeric vectors.
#' @noRd
observed_shares <- function(layer, bipartite) {
  n <- layer$A@Dim
  hidden <- layer$unobserved
  silent <- seq_len(n[1]) %in% hidden$rows
  column <- sum(!silent) - if (bipartite) 0 else !silent
  list(
    (!silent) * (1 - tabulate(hidden$i, n[1]) / (n[2] - !bipartite)),
    (column - tabulate(hidden$j, n[2])) / (n[1] - !bipartite)
  )
}

#' Which senders and which receivers have no observed cell?
#' @inheritParams observed_shares
#' @return A list of two logical vectors.
#' @noRd
unseen_nodes <- function(layer, bipartite) {
  lapply(observed_shares(layer, bipartite), `==`, 0)
}

#' Has every observed cell an edge?
#' @param network List from `checked_network()`.
#' @noRd
is_full <- function(network) {
  count_edges(network) == count_cells(network)[["observed"]]
}

#' Which senders and which receivers have an observed cell in some layer?
#' @param network List from `checked_network()`.
#' @return A list of two logical vectors.
#' @noRd
seen_nodes <- function(network) {
  unseen <- lapply(layers_of(network), function(A) {
    layer <- list(A = A, unobserved = unobserved_cells(A))
    unseen_nodes(layer, network$bipartite)
  })
  lapply(1:2, function(side) !Reduce(`&`, lapply(unseen, `[[`, side)))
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

#' A layer as its observed edges, `A`, and its `unobserved` cells
#' @param A A dgCMatrix.
#' @noRd
observed_layer <- function(A) {
  unobserved <- unobserved_cells(A)
  list(A = observed_part(A, unobserved), unobserved = unobserved)
}

#' Are the pairs that were seen both ways symmetric, and enough to tell?
#' @inheritParams observed_part
#' @noRd
looks_symmetric <- function(A, unobserved) {
  slots <- function(A) list(A@p, A@i, A@x)
  both <- seen_both_ways(A, unobserved)
  # A few pairs could be mutual by chance, unless they hold every edge.
  length(both@i) >= min(max(length(A@i), 1), 20) &&
    identical(slots(both), slots(Matrix::t(both)))
}

#' A square layer with no edge in a pair of which either cell is unobserved
#' @inheritParams observed_part
#' @noRd
seen_both_ways <- function(A, unobserved) {
  if (sum(lengths(unobserved)) == 0) {
    return(A)
  }
  turned <- Matrix::t(observed_part(A, unobserved))
  Matrix::t(observed_part(turned, unobserved))
}

#' A layer with 1 for each edge
#' @param layer List from `scored_layers()`.
#' @noRd
with_unit_values <- function(layer) {
  layer$A@x[] <- 1
  layer
}

#' A layer's observed edges as ones, with its `unobserved` cells
#' @param A A dgCMatrix.
#' @noRd
presence_layer <- function(A) {
  with_unit_values(observed_layer(A))
}

#' A layer whose unobserved cells are these
#' @inheritParams observed_part
#' @noRd
hide_cells <- function(A, unobserved) {
  if (sum(lengths(unobserved)) == 0) {
    return(A)
  }
  seen <- observed_part(A, unobserved)
  at <- edge_ends(seen)
  hidden <- sparse_cells(
    c(at$i, unobserved$i), c(at$j, unobserved$j),
    c(seen@x, rep(NA, length(unobserved$i))), A@Dim
  )
  A@p <- hidden@p
  A@i <- hidden@i
  A@x <- hidden@x
  mark_unobserved(A, TRUE, unobserved$rows)
}

#' The first layer, which has the size and the names of all
#' @inheritParams layers_of
#' @noRd
first_layer <- function(x) {
  layers_of(x)[[1]]
}

#' The edges of all layers
#' @inheritParams layers_of
#' @noRd
count_edges <- function(x) {
  sum(vapply(layers_of(x), function(A) {
    length(A@x) - if (anyNA(A@x)) sum(is.na(A@x)) else 0
  }, 0))
}

#' The cells of all layers that were observed, and those that were not
#' @param network List from `checked_network()`.
#' @noRd
count_cells <- function(network) {
  layers <- layers_of(network)
  dims <- as.double(layers[[1]]@Dim)
  row <- dims[2] - !network$bipartite
  unobserved <- sum(vapply(lapply(layers, unobserved_cells), function(cells) {
    length(cells$rows) * row + length(cells$i)
  }, 0))
  all <- length(layers) * dims[1] * row
  c(observed = all - unobserved, unobserved = unobserved)
}

#' Each node's summed values over all layers
#' @param layers List from `scored_layers()`.
#' @return A list of two numeric vectors, the senders' and the receivers'.
#' @noRd
node_degrees <- function(layers) {
  lapply(list(Matrix::rowSums, Matrix::colSums), function(sums) {
    Reduce(`+`, lapply(layers, function(layer) sums(layer$A)))
  })
}

#' The row and column of each edge
#' @param A A dgCMatrix.
#' @noRd
edge_ends <- function(A) {
  list(i = A@i + 1L, j = rep.int(seq_len(A@Dim[2]), diff(A@p)))
}

#' A dgCMatrix from slots that are known to be sound
#' @param dims,p,i Integer vectors.
#' @param x Numeric vector.
#' @noRd
new_sparse <- function(dims, p, i, x) {
  A <- methods::new("dgCMatrix")
  A@Dim <- dims
  A@p <- p
  A@i <- i
  A@x <- x
  A
}

#' A dgCMatrix from distinct cells
#' @param i,j Integer vectors.
#' @param x Numeric vector.
#' @param dims Integer vector.
#' @noRd
sparse_cells <- function(i, j, x, dims) {
  place <- order(j, i, method = "radix")
  starts <- c(0L, cumsum(tabulate(j, dims[2])))
  new_sparse(dims, starts, i[place] - 1L, as.double(x[place]))
}

#' Look cells up by bisection, which copies nothing of the matrix
#' @param A A dgCMatrix.
#' @param i,j Integer vectors of one length.
#' @noRd
cell_values <- function(A, i, j) {
  before <- A@p[j]
  end <- A@p[j + 1L]
  for (step in as.integer(2^(floor(log2(max(end - before, 1))):0))) {
    probe <- pmin.int(before + step, end)
    passed <- A@i[pmax.int(probe, 1L)] < i
    before[passed] <- probe[passed]
  }
  at <- pmax.int(before, 1L)
  replace(A@x[at], !(before > A@p[j] & A@i[at] == i - 1L), 0)
}
