# Block rates under which a model's means add up to each block's edges.

#' Set a model's `B`
#' @param model A model of one layer, whose `B` has the right size.
#' @param spec List.
#' @param layer List from `scored_layers()`.
#' @param bipartite Flag.
#' @noRd
with_matched_rates <- function(model, spec, layer, bipartite) {
  k <- dim(model$B)
  if (spec$levels) {
    model <- with_level_shares(model, layer$A)
    layer$A@x[] <- 1
  }
  totals <- block_totals(layer$A, model$sender, model$receiver, k)
  cells <- block_cells(model, bipartite, layer$unobserved)
  model$B[] <- ifelse(totals > 0, totals / cells, 0)
  law <- law_of(spec)
  if (!law$linear) {
    bins <- binned_cells(model, layer$unobserved, bipartite)
    model$B[] <- solve_rates(c(model$B), c(totals), bins, law)
  }
  model
}

#' Nodes of one group and about one weight
#' @param weight Numeric vector.
#' @param labels Integer vector.
#' @return A list: each node's `bin`, and each bin's `size`, `group`, `weight`.
#' @noRd
weight_bins <- function(weight, labels) {
  key <- labels + 1000 * round(log(weight + 1e-300) / 0.1)
  first <- !duplicated(key)
  bin <- match(key, key[first])
  size <- tabulate(bin)
  list(
    bin = bin, size = size, group = labels[first],
    weight = c(rowsum(weight, bin)) / size
  )
}

#' The observed cells, by pairs of bins
#' @inheritParams block_cells
#' @return A list of vectors: the `count` of cells, their `weight` and `block`.
#' @noRd
binned_cells <- function(model, unobserved, bipartite) {
  rows <- weight_bins(
    replace(model$sender_weight, unobserved$rows, 0), model$sender
  )
  columns <- weight_bins(model$receiver_weight, model$receiver)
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
#' @noRd
solve_rates <- function(rate, totals, bins, law) {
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
    open <- open & abs(miss) > 1e-5
    slope <- if (round == 1) 1 else pmin(pmax((before - miss) / step, 0.2), 3)
    step <- ifelse(open, miss / slope, 0)
    rate <- rate * exp(step)
    if (!any(open)) break
  }
  rate
}

#' Scale weights to mean 1 in each group
#' @param weight Numeric vector.
#' @param labels Integer vector.
#' @noRd
unit_weights <- function(weight, labels) {
  k <- max(labels)
  mean <- (group_sums(weight, labels, k) / tabulate(labels, k))[labels]
  ifelse(mean > 0, weight / mean, 1)
}

#' The model of each layer for a result of the search
#' @param soft List from C; see `search_model()`.
#' @param spec List.
#' @param layers List from `scored_layers()`.
#' @param bipartite Flag.
#' @param shrinkage Number: how far each weight moves from the node's own toward
#'   its posterior mean.
#' @noRd
soft_models <- function(soft, spec, layers, bipartite, shrinkage = 0) {
  lapply(seq_along(layers), function(l) {
    weight <- function(side) {
      if (spec$weighted) {
        own <- side$own_weight[, l]
        unit_weights(own + shrinkage * (side$weight[, l] - own), side$label)
      }
    }
    model <- c(hard_labels(soft), list(
      B = matrix(0, max(soft$sender$label), max(soft$receiver$label)),
      sender_weight = weight(soft$sender),
      receiver_weight = weight(soft$receiver)
    ))
    with_matched_rates(model, spec, layers[[l]], bipartite)
  })
}

#' The likeliest groups of a result of the search
#' @inheritParams soft_models
#' @noRd
hard_labels <- function(soft) {
  list(sender = soft$sender$label, receiver = soft$receiver$label)
}

#' The log likelihood of one layer
#' @inheritParams with_matched_rates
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
