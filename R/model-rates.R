# Block rates under which a model's means add up to each block's edges.

#' Set a model's `B`
#' @param model A model of one layer, whose `B` has the right size.
#' @param law List from `law_of()`.
#' @param totals Numeric matrix, the edges of each block.
#' @inheritParams block_cells
#' @param step Number: the width of a bin, in log weight.
#' @noRd
with_matched_rates <- function(model, law, totals, bipartite, unobserved,
                               step = 0.1) {
  if (law$linear || all(model$B == 0)) {
    cells <- block_cells(model, bipartite, unobserved)
    model$B[] <- ifelse(totals > 0, totals / cells, 0)
  }
  if (!law$linear) {
    bins <- binned_cells(model, unobserved, bipartite, step)
    model$B[] <- solve_rates(c(model$B), c(totals), bins, law, step^2 / 1000)
  }
  model
}

#' Nodes of one group and about one weight
#' @param weight Numeric vector.
#' @param labels Integer vector.
#' @inheritParams with_matched_rates
#' @return A list: each node's `bin`, and each bin's `size`, `group`, `weight`.
#' @noRd
weight_bins <- function(weight, labels, step) {
  key <- labels + 1000 * round(log(weight + 1e-300) / step)
  first <- !duplicated(key)
  bin <- match(key, key[first])
  size <- tabulate(bin)
  list(
    bin = bin, size = size, group = labels[first],
    weight = c(rowsum(weight, bin)) / size
  )
}

#' The observed cells, by pairs of bins
#' @inheritParams with_matched_rates
#' @return A list of vectors: the `count` of cells, their `weight` and `block`.
#' @noRd
binned_cells <- function(model, unobserved, bipartite, step) {
  rows <- weight_bins(
    replace(model$sender_weight, unobserved$rows, 0), model$sender, step
  )
  columns <- weight_bins(model$receiver_weight, model$receiver, step)
  out <- left_out_cells(unobserved, if (bipartite) 0 else length(model$sender))
  count <- outer(rows$size, columns$size)
  count <- count - tabulate(
    rows$bin[out$i] + nrow(count) * (columns$bin[out$j] - 1L), length(count)
  )
  weight <- outer(rows$weight, columns$weight)
  block <- outer(rows$group, nrow(model$B) * (columns$group - 1L), "+")
  kept <- which(weight > 0 & count > 0)
  list(count = count[kept], weight = weight[kept], block = block[kept])
}

#' Solve for each block's rate by secants, on a scale where all are near linear
#' @param rate Numeric vector, a start.
#' @param totals Numeric vector, the edges wanted.
#' @param bins List from `binned_cells()`.
#' @param law List from `law_of()`.
#' @param tol Number, the relative miss allowed.
#' @noRd
solve_rates <- function(rate, totals, bins, law, tol) {
  cells <- group_sums(bins$count, bins$block, length(rate))
  # A full block would need an infinite rate.
  scale <- function(edges) log(-log1p(-pmin(edges / cells, 1 - 1e-6)))
  open <- totals > 0
  step <- miss <- numeric(length(rate))
  for (round in 1:50) {
    bins <- lapply(bins, `[`, which(open[bins$block]))
    means <- bins$count * law$mean(bins$weight * rate[bins$block])
    before <- miss
    miss <- scale(totals) - scale(group_sums(means, bins$block, length(rate)))
    open <- open & abs(miss) > tol
    slope <- if (round == 1) 1 else pmin(pmax((before - miss) / step, 0.2), 3)
    step <- ifelse(open, miss / slope, 0)
    rate <- rate * exp(step)
    if (!any(open)) break
  }
  rate
}

#' The likeliest groups of a result of the search
#' @param soft A soft fit; see R/fit-posterior.R.
#' @noRd
hard_labels <- function(soft) {
  list(sender = soft$sender$label, receiver = soft$receiver$label)
}

#' The log likelihood of one layer
#' @param model A model of one layer.
#' @inheritParams matched_model
#' @noRd
layer_log_lik <- function(model, spec, layer, bipartite) {
  A <- layer$A
  at <- edge_ends(A)
  levels <- 0
  if (spec$levels) {
    block <- cbind(model$sender[at$i], model$receiver[at$j], A@x)
    levels <- sum(log(model$level_shares[block]))
    A@x[] <- 1
  }
  levels + law_of(spec)$log_lik(cell_rates(model, at$i, at$j), A@x, list(
    B = model$B,
    edges = block_totals(A, model$sender, model$receiver, dim(model$B)),
    cells = function(power) {
      block_cells(model, bipartite, layer$unobserved, power)
    }
  ))
}
