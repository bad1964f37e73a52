# Weights by their order. A layer's edges are cut into three levels of about
# equal size. Where the spec has effects, each node's tendency to heavy edges is
# taken out first; see R/network-effects.R.

#' Cut the weights of one layer
#' @param A A dgCMatrix with no unobserved cell.
#' @param effects Flag: take out node effects?
#' @return A list: each edge's `level` and normal `score`; the sorted `weights`;
#'   and the `sender` and `receiver` effects. With effects, also the `scale` of
#'   scores, and the levels `before` they were taken out.
#' @noRd
weight_levels <- function(A, effects) {
  place <- order(order(A@x, scrambled(seq_along(A@x))))
  cut <- list(
    level = thirds(A@x), score = stats::qnorm((place - 0.5) / length(place)),
    weights = sort(A@x), sender = numeric(nrow(A)), receiver = numeric(ncol(A))
  )
  if (effects && max(cut$level) > 1) {
    found <- node_effects(A@x, edge_ends(A), A@Dim)
    cut[c("sender", "receiver")] <- lapply(found$sides, `[[`, "effect")
    cut[c("before", "scale")] <- list(cut$level, found$scale)
    cut$score <- spread_noise(found)
    cut$level <- thirds(cut$score)
  }
  cut
}

#' What a layer's node effects add to the evidence
#'
#' The search explains the new levels, so what they cost without groups gives
#' way to what the old ones cost given the effects.
#' @param layer List from `scored_layers()`.
#' @noRd
effects_evidence <- function(layer) {
  if (is.null(layer$cut$before)) {
    return(0)
  }
  levels <- tabulate(layer$cut$level)
  levels_evidence(layer$cut$before, edge_ends(layer$A), layer$A@Dim) -
    sum(levels * log(proportions(levels)))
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

#' Turn scores back into weights
#' @param cut List from `weight_levels()`.
#' @param score Numeric vector, with node effects.
#' @noRd
score_weights <- function(cut, score) {
  if (!is.null(cut$scale)) {
    score <- read_scale(cut$scale$score, cut$scale$quantile, score)
  }
  cut$weights[pmax(ceiling(stats::pnorm(score) * length(cut$weights)), 1)]
}

#' The mean weight at each level
#' @inheritParams score_weights
#' @return For each level, a function of the sum of a cell's node effects.
#' @noRd
level_weights <- function(cut) {
  ends <- range(cut$sender) + range(cut$receiver)
  shifts <- seq(ends[1], ends[2], length.out = if (diff(ends) > 0) 64 else 1)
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
