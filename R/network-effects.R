# Node effects on the order of weights. Each edge has a hidden score: its two
# nodes' effects, plus standard normal noise. Its weight is an unknown increasing
# function of that score, so equal weights say only that their scores lie in one
# interval. The function and the effects are estimated in turn.

effect_rounds <- 10

# The most that the effects may spread, in units of the noise.
strongest_effects <- 30

#' Estimate the effects of senders and receivers
#' @param x Numeric vector: the weights of the edges.
#' @param at List from `edge_ends()`.
#' @param dims Integer vector, the nodes on each side.
#' @return A list: each side's effects (`sides`, see `side_effects()`); their
#'   sum on each edge (`shift`); the `scale` from `score_scale()`; and the
#'   `noise` of the edges, from `noise_given()`.
#' @noRd
node_effects <- function(x, at, dims) {
  ranks <- rank_intervals(x)
  sides <- Map(new_side_effects, at, dims, rev(dims))
  summed <- function(field) {
    sides[[1]][[field]][at[[1]]] + sides[[2]][[field]][at[[2]]]
  }
  for (round in 0:effect_rounds) {
    shift <- summed("effect")
    doubt <- summed("variance")
    scale <- score_scale(shift, sqrt(1 + mean(doubt)))
    noise <- noise_given(ranks, scale, shift)
    if (round == effect_rounds) {
      return(list(sides = sides, shift = shift, scale = scale, noise = noise))
    }
    # One step of Newton's method is a weighted regression.
    target <- noise$mean + noise$weight * shift
    for (s in c(1, 2, 1, 2)) {
      other <- sides[[3 - s]]$effect[at[[3 - s]]]
      sides[[s]] <-
        side_effects(sides[[s]], target - noise$weight * other, noise$weight)
    }
    # Strong effects would take many rounds to outgrow the noise by themselves.
    moved <- summed("effect") - shift
    square <- (noise$mean - noise$weight * moved)^2 + 1 - noise$weight +
      noise$weight * summed("variance")
    room <- strongest_effects / stats::sd(shift + moved)
    stretch <- min(1 / sqrt(mean(square)), room, 3)
    sides <- lapply(sides, stretched_effects, stretch)
  }
}

#' Where each edge's weight stands among all, in normal quantiles
#' @inheritParams node_effects
#' @return A list: the `middle` of each edge's ranks; which edges are `tied`;
#'   and for those, the `low` and `high` end.
#' @noRd
rank_intervals <- function(x) {
  value <- match(x, sort(unique(x)))
  count <- tabulate(value)
  upto <- c(0, cumsum(count)) / length(x)
  tied <- which(count[value] > 1)
  list(
    middle = stats::qnorm((upto[value] + upto[value + 1]) / 2), tied = tied,
    low = stats::qnorm(upto[value[tied]]),
    high = stats::qnorm(upto[value[tied] + 1])
  )
}

#' The law of all scores together
#' @param shift Numeric vector: each edge's mean score.
#' @param sd Number: the spread around those.
#' @return A list: a grid of `score`s, and the normal `quantile` of the share of
#'   edges below each.
#' @noRd
score_scale <- function(shift, sd) {
  points <- 256
  score <- seq(min(shift) - 6 * sd, max(shift) + 6 * sd, length.out = points)
  step <- score[2] - score[1]
  mass <- tabulate(round((shift - score[1]) / step) + 1, points) / length(shift)
  steps <- stats::pnorm(seq(1 - points, points - 1) * step / sd)
  below <- stats::embed(steps, points) %*% mass
  list(score = score, quantile = stats::qnorm(pmin(c(below), 1 - 1e-15)))
}

#' Read a table between its points
#' @param from,to Numeric vectors, both increasing.
#' @param x Numeric vector.
#' @noRd
read_scale <- function(from, to, x) {
  stats::approx(cummax(from), to, x, rule = 2, ties = "ordered")$y
}

#' What the ranks say of each edge's noise
#' @param ranks List from `rank_intervals()`.
#' @param scale List from `score_scale()`.
#' @inheritParams score_scale
#' @return A list: the noise's `mean`, and its `weight`, which is 1 less its
#'   variance. For the `tied` edges, also the `chance` of their interval, and
#'   the normal mass `beyond` it on its `side` of 0.
#' @noRd
noise_given <- function(ranks, scale, shift) {
  noise_at <- function(quantile, shift) {
    read_scale(scale$quantile, scale$score, quantile) - shift
  }
  noise <- list(
    mean = noise_at(ranks$middle, shift), weight = rep(1, length(shift)),
    tied = ranks$tied
  )
  low <- noise_at(ranks$low, shift[ranks$tied])
  high <- noise_at(ranks$high, shift[ranks$tied])
  # Mirrored into the lower tail, where small chances keep their digits.
  noise$side <- 1 - 2 * (low + high < 0)
  near <- pmax(pmin(-low, high), -30)
  far <- near - pmax(high - low, 1e-4)
  noise$beyond <- stats::pnorm(far)
  noise$chance <- stats::pnorm(near) - noise$beyond
  density <- lapply(list(far, near), stats::dnorm)
  mean <- (density[[1]] - density[[2]]) / noise$chance
  noise$mean[ranks$tied] <- -noise$side * mean
  noise$weight[ranks$tied] <- pmin(pmax(
    mean^2 + (near * density[[2]] - far * density[[1]]) / noise$chance, 0
  ), 1)
  noise
}

#' Each edge's noise, with that of tied weights spread over its interval
#'
#' Otherwise each node would keep a pattern of levels of its own. So it would if
#' the effects left next to nothing, as when each sender has one weight for all
#' its edges. Then nothing of the tied weights is kept.
#' @param found List from `node_effects()`.
#' @noRd
spread_noise <- function(found) {
  noise <- found$noise
  share <- pmax(scrambled(noise$tied), 1e-9)
  place <- pmin(noise$beyond + share * noise$chance, 1 - 1e-15)
  spread <- -noise$side * stats::qnorm(place)
  if (stats::sd(found$shift) > strongest_effects / 3) {
    spread <- stats::qnorm(share)
  }
  replace(noise$mean, noise$tied, spread)
}

#' Numbers from 0 to 1 that look random, and are the same each time
#' @param place Integer vector.
#' @noRd
scrambled <- function(place) {
  (43758.5453 * sin(place)) %% 1
}

#' One side, before any effect is known
#' @param node Integer vector: this side's end of each edge.
#' @param n,others Integers: the nodes of this side and of the other.
#' @noRd
new_side_effects <- function(node, n, others) {
  edges <- length(node)
  degree <- tabulate(node, n)
  size <- log(-log1p(-(degree + 0.5) / (others + 1)))
  list(
    incidence = new_sparse(c(n, edges), 0:edges, node - 1L, rep(1, edges)),
    size = size - stats::weighted.mean(size, degree),
    effect = numeric(n), variance = numeric(n), spread = 0.25
  )
}

#' Regress on one side's nodes
#'
#' Effects scatter around a trend in log degree, since hubs often have heavy
#' edges.
#' @param side List from `new_side_effects()`.
#' @param target,weight Numeric vectors: each edge's weighted response, and its
#'   weight.
#' @return `side`, with each node's `effect` and its `variance`, their prior's
#'   `spread`, and the `cost` in nats of knowing them.
#' @noRd
side_effects <- function(side, target, weight) {
  sums <- as.vector(side$incidence %*% target)
  weight <- as.vector(side$incidence %*% weight)
  variance <- 1 / (weight + 1 / side$spread)
  trend <- side$size * sum(side$size * sums * variance) /
    (sum(side$size^2 * weight * variance) + 1e-9)
  own <- (sums - weight * trend) * variance
  side$cost <- sum(own^2 / side$spread + log1p(weight * side$spread)) / 2 +
    log(length(own))
  side$spread <- max(sum(own^2) / max(sum(weight * variance), 1e-9), 1e-6)
  side[c("effect", "variance")] <- list(trend + own, variance)
  side
}

#' The same effects on a wider scale
#' @inheritParams side_effects
#' @param by Number.
#' @noRd
stretched_effects <- function(side, by) {
  side$effect <- by * side$effect
  side$spread <- by^2 * side$spread
  side
}

#' The log evidence of a few levels under node effects, by Laplace's method
#' @param level Numeric vector.
#' @inheritParams node_effects
#' @noRd
levels_evidence <- function(level, at, dims) {
  found <- node_effects(level, at, dims)
  lone <- sum(tabulate(level) == 1)
  sum(log(found$noise$chance)) - lone * log(length(level)) -
    found$sides[[1]]$cost - found$sides[[2]]$cost
}
