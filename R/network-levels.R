# Weights by their order. A layer's edges are cut into three levels of about
# equal size. Where the spec has effects, each node's tendency to heavy edges is
# taken out first, on the scale of normal scores.

#' Cut the weights of one layer
#' @param A A dgCMatrix with no unobserved cell.
#' @param effects Flag: take out node effects?
#' @return A list: each edge's `level` and `score`; the `sender` and `receiver`
#'   effects; the sorted `weights`; and the `evidence` that the effects add.
#' @noRd
weight_levels <- function(A, effects) {
  cut <- list(
    level = thirds(A@x), score = normal_scores(A@x), weights = sort(A@x),
    sender = numeric(nrow(A)), receiver = numeric(ncol(A)), evidence = 0
  )
  if (effects && max(cut$level) > 1) {
    cut <- without_effects(cut, A)
  }
  cut
}

#' Take node effects out of the scores, and cut what is left
#' @param cut List as `weight_levels()` returns it.
#' @inheritParams weight_levels
#' @noRd
without_effects <- function(cut, A) {
  at <- edge_ends(A)
  found <- node_effects(cut$score, at, A@Dim)
  shift <- found$sender[at$i] + found$receiver[at$j]
  rest <- thirds(cut$score - shift)
  # The search explains the new levels, so what they cost without groups gives
  # way to what the old ones cost given the effects.
  cut$evidence <- levels_evidence(cut$level, shift, found) -
    sum(log(proportions(tabulate(rest))[rest]))
  cut[c("level", "score")] <- list(rest, cut$score - shift)
  cut[c("sender", "receiver")] <- found[c("sender", "receiver")]
  cut
}

#' The evidence of levels that are cut from normal scores with node effects
#'
#' Ties blur the scores, so the effects may be stretched to suit the levels.
#' Their prior stretches with them, or chance would pass for effects.
#' @param level Numeric vector.
#' @param shift Numeric vector: the sum of the effects on each edge.
#' @param found List from `node_effects()`.
#' @noRd
levels_evidence <- function(level, shift, found) {
  shares <- proportions(tabulate(level))
  bounds <- stats::qnorm(c(0, cumsum(shares[-length(shares)]), 1))
  information <- sum(diff(stats::dnorm(bounds))^2 / shares)
  size <- sqrt(mean(shift^2) + 1e-12)
  evidence <- function(cor, at = seq_along(level)) {
    below <- function(level) {
      stats::pnorm(bounds[level], cor / size * shift[at], sqrt(1 - cor^2))
    }
    length(level) * mean(log(below(level[at] + 1) - below(level[at]) + 1e-9)) -
      sum(log1p((cor / size)^2 * information * found$sharpness)) / 2
  }
  some <- seq.int(1, length(level), by = length(level) %/% 20000 + 1)
  evidence(stats::optimize(
    evidence, c(0, min(4 * size, 0.9999)), some,
    maximum = TRUE, tol = 1e-3 * size
  )$maximum) - found$cost
}

#' Up to three levels, as equal as ties allow
#' @param x Numeric vector.
#' @noRd
thirds <- function(x) {
  runs <- rle(sort(x))
  upto <- cumsum(runs$lengths)
  last <- length(upto)
  if (last <= 3) {
    return(as.double(match(x, runs$values)))
  }
  low <- which.min(abs(upto[seq_len(last - 2)] - length(x) / 3))
  half <- (upto[low] + length(x)) / 2
  high <- low + which.min(abs(upto[seq.int(low + 1, last - 1)] - half))
  1 + (x > runs$values[low]) + (x > runs$values[high])
}

#' Normal quantiles of ranks
#'
#' Ties are spread out, or taking effects away would leave each node a pattern
#' of levels of its own. They are scrambled by place, the same way each time.
#' @param x Numeric vector.
#' @noRd
normal_scores <- function(x) {
  scramble <- (43758.5453 * sin(seq_along(x))) %% 1
  stats::qnorm((order(order(x, scramble)) - 0.5) / length(x))
}

#' Random effects of senders and receivers on the scores of edges
#'
#' They scatter around a trend in log degree, since hubs often have heavy edges.
#' @param score Numeric vector with mean 0.
#' @param at List from `edge_ends()`.
#' @param dims Integer vector, the nodes on each side.
#' @return A list: both effects; their `cost` in nats under their prior; and for
#'   each node, the precision of its edges over the prior's (`sharpness`).
#' @noRd
node_effects <- function(score, at, dims) {
  incidence <- Map(function(node, n) {
    edges <- length(node)
    new_sparse(c(n, edges), 0:edges, node - 1L, rep(1, edges))
  }, at, dims)
  edges <- Map(tabulate, at, dims)
  size <- Map(function(degree, others) {
    size <- log(-log1p(-(degree + 0.5) / (others + 1)))
    size - stats::weighted.mean(size, degree)
  }, edges, rev(dims))
  effect <- lapply(dims, numeric)
  spread <- c(0.25, 0.25)
  noise <- 0.5
  doubt <- cost <- c(0, 0)
  sharpness <- list()
  for (s in rep(1:2, 10)) {
    rest <- score - effect[[3 - s]][at[[3 - s]]]
    variance <- 1 / (edges[[s]] / noise + 1 / spread[s])
    sums <- as.vector(incidence[[s]] %*% rest)
    learned <- 1 - variance / spread[s]
    trend <- size[[s]] * sum(size[[s]] * sums * variance) /
      (sum(size[[s]]^2 * edges[[s]] * variance) + 1e-9)
    own <- (sums - edges[[s]] * trend) / noise * variance
    effect[[s]] <- trend + own
    doubt[s] <- sum(learned)
    cost[s] <- sum(own^2) / spread[s] / 2
    sharpness[[s]] <- edges[[s]] * spread[s] / noise
    spread[s] <- max(sum(own^2) / doubt[s], 1e-6)
    left <- sum((rest - effect[[s]][at[[s]]])^2)
    noise <- min(max(left / max(length(score) - sum(doubt), 1), 1e-3), 1)
  }
  list(
    sender = effect[[1]], receiver = effect[[2]],
    cost = sum(cost) + sum(log(dims)), sharpness = unlist(sharpness)
  )
}

#' Turn scores back into weights
#' @param cut List from `weight_levels()`.
#' @param score Numeric vector, with node effects.
#' @noRd
score_weights <- function(cut, score) {
  cut$weights[pmax(ceiling(stats::pnorm(score) * length(cut$weights)), 1)]
}

#' The mean weight at each level
#' @inheritParams score_weights
#' @return For each level, a function of the sum of a cell's node effects.
#' @noRd
level_weights <- function(cut) {
  ends <- range(cut$sender) + range(cut$receiver)
  shifts <- seq(ends[1], ends[2], length.out = 1 + ceiling(10 * diff(ends)))
  lapply(split(cut$score, cut$level), function(scores) {
    means <- vapply(shifts, function(x) mean(score_weights(cut, scores + x)), 0)
    if (length(shifts) == 1) {
      return(function(shift) means)
    }
    stats::approxfun(shifts, means, rule = 2)
  })
}

#' The layers as a model reads them: observed edges, with levels for weights
#' @param network List from `checked_network()`. Drawn ones may be `levelled`.
#' @param spec List.
#' @return A list for each layer: `A`, its `unobserved` cells, and its `cut`.
#' @noRd
scored_layers <- function(network, spec) {
  lapply(layers_of(network), function(A) {
    unobserved <- unobserved_cells(A)
    layer <- list(A = observed_part(A, unobserved), unobserved = unobserved)
    if (spec$levels && !isTRUE(network$levelled)) {
      layer$cut <- weight_levels(layer$A, spec$effects)
      layer$A@x <- layer$cut$level
    }
    layer
  })
}
