# Weights by their order. A layer's edges are cut into three levels of about
# equal size. Where the spec has effects, each node's tendency to heavy edges is
# taken out first; see src/node_effects.h.

#' Cut the weights of one layer
#' @param layer List: `A`, a dgCMatrix of the observed edges, and perhaps the
#'   `unobserved` cells.
#' @param effects Flag: take out node effects?
#' @param groups `NULL`, or the labels of blocks to allow for in doing so.
#' @return A list: each edge's `level`, normal `score` and ends (`at`); the
#'   sorted `weights`; and the `sender` and `receiver` effects. With effects,
#'   also the `scale` of scores, the levels `before` they were taken out, and
#'   those `groups`.
#' @noRd
weight_levels <- function(layer, effects, groups = NULL) {
  A <- layer$A
  at <- edge_ends(A)
  cut <- list(level = thirds(A@x), weights = sort(A@x), at = at)
  if (!effects || max(cut$level) == 1) {
    place <- rank(A@x, ties.method = "first")
    return(c(cut, list(
      score = stats::qnorm((place - 0.5) / length(place)),
      sender = numeric(nrow(A)), receiver = numeric(ncol(A))
    )))
  }
  found <- node_effects(layer, A@x, groups)
  score <- spread_noise(found)
  if (!is.null(groups)) {
    score <- score +
      found$block[cbind(groups$sender[at$i], groups$receiver[at$j])]
  }
  c(found[c("sender", "receiver")], list(
    level = thirds(score), score = score, weights = cut$weights, at = at,
    before = cut$level, groups = groups,
    scale = law_of_sum(score, found$sender[at$i] + found$receiver[at$j])
  ))
}

#' The law of one edge's score plus another's node effects
#'
#' Effects are shrunk, so an edge's own two parts go together. Under their law,
#' draws and predictions would have too few of the extreme weights.
#' @param x,y Numeric vectors.
#' @return A list: some sums `at` even steps, and the `share` below each.
#' @noRd
law_of_sum <- function(x, y) {
  bins <- 1024
  step <- max(diff(range(x)) + diff(range(y)), 1e-9) / (bins - 2)
  spectrum <- function(z) stats::fft(tabulate((z - min(z)) / step + 1.5, bins))
  mass <- pmax(Re(stats::fft(spectrum(x) * spectrum(y), inverse = TRUE)), 0)
  list(
    at = min(x) + min(y) + step * (0:bins - 0.5),
    share = c(0, cumsum(mass)) / sum(mass)
  )
}

#' Estimate node effects; see src/node_effects.h
#' @inheritParams weight_levels
#' @param value Numeric vector, each edge's weight.
#' @noRd
node_effects <- function(layer, value, groups = NULL) {
  A <- layer$A
  A@x <- as.double(match(value, sort(unique(value))))
  .Call(C_effects, A, whole_degrees(layer), groups, new_control(0))
}

#' The edges that each node would have, were all its cells observed
#'
#' A node's share of edges is shrunk to the layer's, by the weight of two edges.
#' @inheritParams weight_levels
#' @return A list of `sender` and `receiver`.
#' @noRd
whole_degrees <- function(layer) {
  n <- layer$A@Dim
  cells <- layer$unobserved %||% unobserved_cells(layer$A)
  hidden <- list(
    replace(tabulate(cells$i, n[1]), cells$rows, n[2]),
    tabulate(cells$j, n[2]) + length(cells$rows)
  )
  density <- length(layer$A@i) / (prod(n) - sum(as.double(hidden[[1]])))
  degrees <- list(
    sender = tabulate(layer$A@i + 1L, n[1]), receiver = diff(layer$A@p)
  )
  Map(function(degree, hidden, others) {
    degree + hidden * (degree + 2) / (others - hidden + 2 / density)
  }, degrees, hidden, rev(n))
}

#' Each edge's noise, with that of tied weights spread over its interval
#'
#' Otherwise each node would keep a pattern of levels of its own. So it would if
#' the effects left next to nothing, as when each sender has one weight for all
#' its edges. Then nothing of the tied weights is kept.
#' @param found List from `node_effects()`.
#' @noRd
spread_noise <- function(found) {
  tied <- which(found$high > found$low)
  share <- as.double(found$share[tied])
  if (!found$exhaustive) {
    ends <- lapply(found[c("low", "high")], function(x) stats::pnorm(x[tied]))
    share <- ends$low + share * (ends$high - ends$low)
  }
  replace(found$low, tied, pmin(pmax(stats::qnorm(share), -8), 8))
}

#' What a layer's node effects add to the evidence
#'
#' The search explains the new levels, so what they cost in the cut's own
#' blocks gives way to what the old ones cost given those and the effects.
#' @param layer List from `scored_layers()`.
#' @noRd
effects_evidence <- function(layer) {
  cut <- layer$cut
  if (is.null(cut$before)) {
    return(0)
  }
  levels <- rowsum(diag(3)[cut$level, , drop = FALSE], cut_blocks(cut))
  lone <- sum(tabulate(cut$before) == 1)
  node_effects(layer, cut$before, cut$groups)$evidence -
    lone * log(sum(levels)) -
    sum((levels * log(proportions(levels, 1)))[levels > 0])
}

#' A number for the block of each edge
#' @param cut List from `weight_levels()`.
#' @param groups List of `sender` and `receiver` labels; `NULL` for one block.
#' @noRd
cut_blocks <- function(cut, groups = cut$groups) {
  if (is.null(groups)) {
    return(0 * cut$level)
  }
  groups$sender[cut$at$i] + max(groups$sender) * groups$receiver[cut$at$j]
}

#' Up to three levels, as equal as ties allow, whichever way the scale runs
#' @param x Numeric vector.
#' @noRd
thirds <- function(x) {
  runs <- rle(sort(x))
  upto <- cumsum(as.double(runs$lengths))
  last <- length(upto)
  if (last <= 3) {
    return(as.double(match(x, runs$values)))
  }
  n <- length(x)
  beside <- function(at) {
    pmin(pmax(rep(findInterval(at, upto), each = 2) + 0:1, 1), last - 1)
  }
  # One cut of the best pair lies beside a third, and the other halves the rest.
  low <- beside(n / 3)
  high <- beside(2 * n / 3)
  cuts <- rbind(
    cbind(rep(low, each = 2), beside((upto[low] + n) / 2)),
    cbind(beside(upto[high] / 2), rep(high, each = 2))
  )
  size <- cbind(upto[cuts[, 1]], n - upto[cuts[, 2]])
  middle <- n - rowSums(size)
  uneven <- rowSums((3 * cbind(size, middle) - n)^2)
  # One odd edge goes to the top, where saved fits have it.
  lopsided <- pmax(abs(size[, 1] - size[, 2]), 1)
  best <- cuts[order(middle <= 0, uneven, lopsided, -size[, 2], middle)[1], ]
  1 + (x > runs$values[best[1]]) + (x > runs$values[best[2]])
}

#' The layers as a model reads them: observed edges, with levels for weights
#' @param network List from `checked_network()`. Drawn ones may be `levelled`.
#' @param spec List.
#' @return A list for each layer: `A`, its `unobserved` cells, and its `cut`.
#' @noRd
scored_layers <- function(network, spec) {
  lapply(layers_of(network), function(A) {
    layer <- observed_layer(A)
    if (spec$levels && !isTRUE(network$levelled)) {
      layer$cut <- weight_levels(layer, spec$effects, network$cut_groups)
      layer$A@x <- layer$cut$level
    }
    layer
  })
}
