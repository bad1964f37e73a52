# From levels back to weights; R/network-levels.R goes the other way.

#' Turn scores back into weights
#' @param cut List from `weight_levels()`.
#' @param score Numeric vector, with node effects.
#' @noRd
score_weights <- function(cut, score) {
  share <- if (is.null(cut$scale)) {
    stats::pnorm(score)
  } else {
    stats::approx(cut$scale$at, cut$scale$share, score, rule = 2)$y
  }
  edges <- length(cut$weights)
  cut$weights[pmin(pmax(ceiling(share * edges), 1), edges)]
}

#' The mean weight of an edge in some cells
#'
#' A node with no observed edge has no known effect, and its mean weight is not
#' that of a mean effect. It takes the effects of its block's edges instead.
#' @inheritParams score_weights
#' @param model A model of one layer.
#' @return A function of the cells' senders and receivers.
#' @noRd
edge_weights <- function(cut, model) {
  sides <- c("sender", "receiver")
  known <- Map(function(x, at) seq_along(x) %in% at, model[sides], cut$at)
  by_kind <- vector("list", 4)
  function(i, j) {
    kind <- 1 + known$sender[i] + 2 * known$receiver[j]
    weights <- numeric(length(i))
    for (k in unique(kind)) {
      own <- c(k %% 2 == 0, k > 2)
      by_kind[[k]] <<- by_kind[[k]] %||% shifted_weights(cut, model, own)
      weights[kind == k] <- by_kind[[k]](i[kind == k], j[kind == k])
    }
    weights
  }
}

#' The same, from a table of each block's mean at even steps of the effects
#' @inheritParams edge_weights
#' @param own Two flags: do the sender, and the receiver, have their own effect?
#' @noRd
shifted_weights <- function(cut, model, own) {
  score <- cut$score + (!own[1]) * cut$sender[cut$at$i] +
    (!own[2]) * cut$receiver[cut$at$j]
  sender <- if (own[1]) cut$sender else 0 * model$sender
  receiver <- if (own[2]) cut$receiver else 0 * model$receiver
  ends <- range(sender) + range(receiver)
  steps <- if (diff(ends) > 0) 63 else 1
  step <- max(diff(ends), 1e-9) / steps
  block <- cell_blocks(model, cut$at$i, cut$at$j)
  size <- length(model$B)
  edges <- tabulate(block, size)[block]
  means <- vapply(ends[1] + step * 0:steps, function(shift) {
    group_sums(score_weights(cut, score + shift) / edges, block, size)
  }, numeric(size))
  function(i, j) {
    place <- (sender[i] + receiver[j] - ends[1]) / step
    below <- pmin(floor(place), steps - 1)
    at <- cell_blocks(model, i, j) + size * below
    (below + 1 - place) * means[at] + (place - below) * means[at + size]
  }
}

#' Replace levels by weights like the network's own
#'
#' An edge takes the score of one at its level in its block, or in any block if
#' there is none.
#' @param A A dgCMatrix of levels.
#' @param cut List from `weight_levels()`.
#' @param model A model of one layer.
#' @noRd
draw_weights <- function(A, cut, model) {
  at <- edge_ends(A)
  pool_of <- function(at, level) level + 3 * cell_blocks(model, at$i, at$j)
  pools <- c(cut$level, pool_of(cut$at, cut$level))
  sizes <- tabulate(pools, 3 * (length(model$B) + 1))
  pool <- pool_of(at, A@x)
  pool <- ifelse(sizes[pool] > 0, pool, A@x)
  place <- cumsum(sizes)[pool] - floor(stats::runif(length(pool)) * sizes[pool])
  score <- rep(cut$score, 2)[order(pools)[place]]
  A@x <- score_weights(cut, score + cut$sender[at$i] + cut$receiver[at$j])
  A
}
