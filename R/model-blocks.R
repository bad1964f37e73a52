# A model of one layer is a list of the labels `sender` and `receiver`, the
# block rates `B`, and perhaps `sender_weight` and `receiver_weight`. With
# levels it also has `level_shares`, ks x kr x levels, and `B` is the rate of
# presence. Fits and simulations hold all layers together: there `B` and the
# weights gain a last dimension.

#' Split the model of a fit or a simulation by layer
#' @param model List with labels and `B`.
#' @noRd
layer_models <- function(model) {
  rate <- model[["presence"]] %||% model$B
  layered <- length(dim(rate)) == 3
  lapply(seq_len(if (layered) dim(rate)[3] else 1), function(l) {
    weight <- function(x) if (is.matrix(x)) x[, l] else x
    list(
      sender = model$sender, receiver = model$receiver,
      B = if (layered) matrix(rate[, , l], nrow(rate)) else rate,
      sender_weight = weight(model$sender_weight),
      receiver_weight = weight(model$receiver_weight),
      level_shares = model[["level_shares"]][[l]]
    )
  })
}

#' Give the values of several layers a last dimension; one stays as it is
#' @param values List of like vectors or matrices, or of `NULL`s.
#' @param names `NULL`, or the layers' names.
#' @noRd
join_layers <- function(values, names) {
  first <- values[[1]]
  if (length(values) == 1 || is.null(first)) {
    return(first)
  }
  own <- if (is.matrix(first)) dimnames(first) else list(names(first))
  array(
    unlist(values, use.names = FALSE),
    c(dim(first) %||% length(first), length(values)),
    c(own %||% list(NULL, NULL), list(names))
  )
}

#' The blocks of some cells, as positions in `B`
#' @param model A model of one layer.
#' @param i,j Integer vectors of one length: senders and receivers.
#' @noRd
cell_blocks <- function(model, i, j) {
  model$sender[i] + nrow(model$B) * (model$receiver[j] - 1L)
}

#' The rates of some cells
#' @inheritParams cell_blocks
#' @noRd
cell_rates <- function(model, i, j) {
  rate <- model$B[cell_blocks(model, i, j)]
  if (is.null(model$sender_weight)) {
    return(rate)
  }
  rate * model$sender_weight[i] * model$receiver_weight[j]
}

#' The mean level of an edge in each block; 1 for a model without levels
#' @inheritParams cell_rates
#' @param power Number to which levels are raised.
#' @noRd
block_levels <- function(model, power = 1) {
  shares <- model[["level_shares"]] %||% array(1, c(dim(model$B), 1))
  means <- matrix(shares, length(model$B)) %*% seq_len(dim(shares)[3])^power
  array(means, dim(model$B))
}

#' The same for some cells
#' @inheritParams cell_rates
#' @inheritParams block_levels
#' @noRd
level_means <- function(model, i, j, power = 1) {
  block_levels(model, power)[cbind(model$sender[i], model$receiver[j])]
}

#' The means of some cells
#' @inheritParams cell_rates
#' @param law List from `law_of()`.
#' @noRd
cell_means <- function(model, law, i, j) {
  law$mean(cell_rates(model, i, j)) * level_means(model, i, j)
}

#' Sums of a value over each group, empty ones too
#' @param x Numeric vector, or `NULL` to count nodes.
#' @param labels Integer vector.
#' @param k Integer, the number of groups.
#' @noRd
group_sums <- function(x, labels, k) {
  if (is.null(x)) {
    return(as.double(tabulate(labels, k)))
  }
  c(rowsum(c(x, numeric(k)), c(labels, seq_len(k))))
}

#' Count the nodes with each pair of labels
#' @param rows,columns Integer vectors of one length.
#' @param k Numeric vector: how many labels each can take.
#' @noRd
cross_counts <- function(rows, columns, k) {
  matrix(tabulate(rows + k[1] * (columns - 1), k[1] * k[2]), k[1])
}

#' How many nodes one grouping places apart from most of their group in another
#' @param a,b Integer vectors of labels; their order does not matter.
#' @noRd
moved_nodes <- function(a, b) {
  shared <- cross_counts(a, b, c(max(a), max(b)))
  length(a) - min(sum(apply(shared, 1, max)), sum(apply(shared, 2, max)))
}

#' Sum a matrix over groups of rows and of columns
#' @param A A dgCMatrix.
#' @param rows,columns Integer vectors of labels.
#' @param k Numeric vector: the groups on each side.
#' @noRd
block_totals <- function(A, rows, columns, k) {
  labels <- list(sender = as.integer(rows), receiver = as.integer(columns))
  .Call(C_totals, A, labels, as.integer(k), new_control(0))
}

#' The cells between observed nodes that a model leaves out
#' @param unobserved List from `unobserved_cells()`.
#' @param n Integer: the nodes, or 0 if the diagonal counts.
#' @noRd
left_out_cells <- function(unobserved, n) {
  loops <- setdiff(seq_len(n), unobserved$rows)
  list(i = c(loops, unobserved$i), j = c(loops, unobserved$j))
}

#' The observed cells of each block, each counted by its two nodes' weights
#' @param model A model of one layer.
#' @param bipartite Flag; if `FALSE` the diagonal is left out.
#' @param unobserved `NULL`, or a list from `unobserved_cells()`.
#' @param power Number to which the weights are raised.
#' @noRd
block_cells <- function(model, bipartite, unobserved = NULL, power = 1) {
  k <- dim(model$B)
  rows <- (model$sender_weight %||% rep(1, length(model$sender)))^power
  columns <- (model$receiver_weight %||% rep(1, length(model$receiver)))^power
  rows[unobserved$rows] <- 0
  out <- left_out_cells(unobserved, if (bipartite) 0 else length(rows))
  block <- cell_blocks(model, out$i, out$j)
  all <- outer(
    group_sums(rows, model$sender, k[1]),
    group_sums(columns, model$receiver, k[2])
  )
  cells <- all - group_sums(rows[out$i] * columns[out$j], block, prod(k))
  # Where every cell is left out, rounding leaves a trace of either sign.
  replace(cells, cells < 1e-12 * all, 0)
}

#' Which blocks have cells, but none that was observed?
#' @inheritParams block_cells
#' @noRd
unseen_blocks <- function(model, bipartite, unobserved) {
  if (sum(lengths(unobserved)) == 0) {
    return(array(FALSE, dim(model$B)))
  }
  model <- model[c("sender", "receiver", "B")]
  block_cells(model, bipartite, unobserved) == 0 &
    block_cells(model, bipartite) > 0
}

#' The edges of each block at each level
#' @param model List with labels.
#' @param A A dgCMatrix of levels.
#' @param k Integer vector: the groups on each side.
#' @noRd
level_totals <- function(model, A, k) {
  level <- A@x
  vapply(seq_len(max(level)), function(l) {
    A@x <- as.double(level == l)
    block_totals(A, model$sender, model$receiver, k)
  }, matrix(0, k[1], k[2])) |> array(c(k, max(level)))
}

#' Give a model the shares of levels in each block
#' @param model A model of one layer.
#' @param A A dgCMatrix of levels.
#' @noRd
with_level_shares <- function(model, A) {
  totals <- level_totals(model, A, dim(model$B))
  model$level_shares <- totals / c(pmax(rowSums(totals, dims = 2), 1))
  model
}
