# A Poisson model spends probability on counts of two or more, which a 0/1
# network never has. Its evidence gets that back before it meets a Bernoulli
# one.

# Weights can push a mean past 1; a missing edge must still be possible there.
most_likely_edge <- 0.99

#' A model's log likelihood as Bernoulli, less that as Poisson
#' @param network List from `checked_network()`.
#' @param model A model whose weights have mean 1 in each group.
#' @noRd
bernoulli_gain <- function(network, model) {
  # Block by block, or one full block would make every hub's gaps ruinous.
  cap <- pmax(pmin(model$B, 1 - 1e-9), most_likely_edge)
  rows <- weight_bins(model$sender_weight, model$sender)
  columns <- weight_bins(model$receiver_weight, model$receiver)
  lifted <- lift_hubs(model, rows, columns, cap[rows$group, columns$group])
  gain <- sum(outer(rows$size, columns$size) * log1p(-lifted$capped)) +
    sum(model$B * block_cells(model, network$bipartite))
  chance <- function(i, j) {
    mean <- cell_means(lifted$model, i, j)
    high <- which(mean > most_likely_edge)
    blocks <- cbind(model$sender[i[high]], model$receiver[j[high]])
    replace(mean, high, pmin.int(mean[high], cap[blocks]))
  }
  if (!network$bipartite) {
    nodes <- seq_along(model$sender)
    gain <- gain - sum(log1p(-chance(nodes, nodes)))
  }
  gain + sum_over_edges(network$A, function(i, j) {
    edge <- chance(i, j)
    log(edge / ((1 - edge) * cell_means(model, i, j)))
  })
}

#' Sum a function over the edges, without holding a value for them all
#' @param A A dgCMatrix.
#' @param term Function of vectors of rows and columns.
#' @noRd
sum_over_edges <- function(A, term) {
  ends <- c(which(diff(A@p[-1] %/% 2^19) > 0), ncol(A))
  sum(mapply(function(first, last) {
    # R would otherwise let the parts pile up to the size of the network.
    if (length(ends) > 8) gc(full = FALSE)
    j <- first:last
    degree <- A@p[j + 1L] - A@p[j]
    sum(term(A@i[A@p[first] + seq_len(sum(degree))] + 1L, rep.int(j, degree)))
  }, c(0L, ends[-length(ends)]) + 1L, ends))
}

#' Pool the nodes of a group whose weights are close
#'
#' Bins are as narrow as 300 of them allow, but never wider than a quarter.
#' @param weight Numeric vector.
#' @param labels Integer vector.
#' @noRd
weight_bins <- function(weight, labels) {
  for (width in 2^(-7:-2)) {
    key <- labels + 1000 * round(log(weight) / width)
    first <- !duplicated(key)
    if (sum(first) <= 300) break
  }
  sums <- unname(rowsum(cbind(1, weight), key, reorder = FALSE))
  list(
    group = labels[first], size = sums[, 1], weight = sums[, 2] / sums[, 1],
    of_node = match(key, key[first])
  )
}

#' Raise the weights of hubs whose probabilities run into the cap
#'
#' Their degrees understate them. This is the EM algorithm: add the edges that
#' the cap withheld, and estimate again.
#' @inheritParams bernoulli_gain
#' @param rows,columns Lists from `weight_bins()`.
#' @param cap Numeric, the largest probability: one, or one a pair of bins.
#' @return A list: the new `model`, and the `capped` probabilities by bin.
#' @noRd
lift_hubs <- function(model, rows, columns, cap) {
  cells <- outer(rows$size, columns$size)
  block_size <- block_cells(model[c("sender", "receiver", "B")], TRUE)
  edges <- model$B * block_size
  reweigh <- function(bins, by_group, withheld) {
    size <- rowsum(bins$size, bins$group)[bins$group]
    total <- by_group[bins$group]
    more <- rowsum(withheld, bins$group)[bins$group]
    ifelse(more > 0, (bins$weight * total + withheld * size / bins$size) /
      (total + more), bins$weight)
  }
  weight <- list(rows$weight, columns$weight)
  before <- 0
  for (step in 1:30) {
    means <- outer(weight[[1]], weight[[2]]) *
      model$B[rows$group, columns$group]
    capped <- pmin.int(means, cap)
    withheld <- cells * (means - capped)
    if (sum(withheld) <= 1.002 * before || step == 30) break
    before <- sum(withheld)
    weight <- list(
      reweigh(rows, rowSums(edges), rowSums(withheld)),
      reweigh(columns, colSums(edges), colSums(withheld))
    )
    more <- t(rowsum(t(rowsum(withheld, rows$group)), columns$group))
    model$B <- (edges + more) / block_size
  }
  model$sender_weight <- model$sender_weight *
    (weight[[1]] / rows$weight)[rows$of_node]
  model$receiver_weight <- model$receiver_weight *
    (weight[[2]] / columns$weight)[columns$of_node]
  list(model = model, capped = capped)
}

#' What turns that gain, for hard labels and plug-in means, into one of evidence
#'
#' It is exact where all weights are 1.
#' @inheritParams bernoulli_gain
#' @param soft List with the memberships and `soft_edges` of the same fit.
#' @noRd
softening <- function(network, model, soft) {
  edges <- soft$soft_edges
  cells <- soft_cells(network, soft)
  rate <- sum(cells) / sum(edges)
  b <- max(rate - 1, 1 / sum(cells))
  as_bernoulli <- log(b) + lbeta(1 + edges, b + pmax(cells - edges, 0))
  as_poisson <- log(rate) + lgamma(1 + edges) - (1 + edges) * log(rate + cells)

  model <- model[c("sender", "receiver", "B")]
  hard_cells <- block_cells(model, network$bipartite)
  absent <- hard_cells - model$B * block_cells(model, TRUE)
  sum(as_bernoulli - as_poisson) - sum(model$B * hard_cells) -
    sum((absent * log1p(-model$B))[absent > 0.5])
}
