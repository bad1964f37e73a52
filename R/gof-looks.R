# One statistic of all cells can miss what lies in one layer of several, only in
# their sum, or in the weights alone. So a test may take further looks at the
# same draws.

#' The statistics that a test looks at
#' @inheritParams calibrate
#' @param null List from `null_facts()`.
#' @return A data frame, with the main look first: its `statistic`, and its
#'   `layer` by number, or 0 for all.
#' @noRd
test_looks <- function(fit, null, method, statistic) {
  check_look(statistic, fit)
  if (statistic != "auto" || method == "tracy-widom") {
    return(data.frame(statistic = sub("auto", "paper", statistic), layer = 0L))
  }
  layers <- length(layers_of(fit))
  contrasts <- if (spec_of(fit)$levels) {
    full <- is_full(fit$network)
    lapply(layers_of(fit), weight_looks, spec_of(fit)$effects, full)
  }
  # Layers often share their weights, which draws do not copy. So those are
  # looked at only layer by layer.
  looks <- list(c("regularised", if (layers > 1) "sum" else contrasts[[1]]))
  for (layer in seq_len(layers * (layers > 1))) {
    looks[[layer + 1]] <- c("regularised", contrasts[[layer]])
  }
  if (!needs_regularising(fit, null)) {
    looks[[1]][1] <- "paper"
  }
  data.frame(
    statistic = unlist(looks),
    layer = rep(seq_along(looks) - 1L, lengths(looks))
  )
}

#' Check that a fit has what a statistic looks at
#' @inheritParams calibrate
#' @noRd
check_look <- function(statistic, fit) {
  if (statistic %in% c("weights", "spread") && !spec_of(fit)$levels) {
    abort(paste(
      "{.code statistic = \"{statistic}\"} needs",
      "{.code family = \"ordinal\"}, not {.val {fit$family}}."
    ))
  }
  if (statistic == "sum" && length(layers_of(fit)) == 1) {
    abort("{.code statistic = \"sum\"} needs two or more layers.")
  }
}

#' The looks at a layer's weights that can add something
#'
#' Two levels have one contrast, so their spread would repeat their mean. With
#' no empty cell, the main look is already that of the weights.
#' @param A A dgCMatrix, one layer of an ordinal fit.
#' @param effects Flag: has the fit node effects?
#' @param full Flag: has no layer an empty cell?
#' @noRd
weight_looks <- function(A, effects, full) {
  values <- length(unique(observed_layer(A)$A@x))
  # Node effects spread any two values over three levels.
  levels <- if (values > 1 && effects) 3 else values
  c(if (levels > 1 && !full) "weights", if (levels > 2) "spread")
}

#' A spec for each look
#' @param spec List.
#' @param looks Data frame from `test_looks()`.
#' @noRd
look_specs <- function(spec, looks) {
  unname(Map(function(statistic, layer) {
    respec(spec, statistic = statistic, only_layer = layer)
  }, looks$statistic, looks$layer))
}

#' The statistic below which each look takes all networks as alike
#'
#' Draws copy how much layers share only pair by pair, and within its noise the
#' sum depends on more than that. So it must then stand out of the noise.
#' @inheritParams bootstrap_statistics
#' @noRd
look_floors <- function(fit, looks) {
  summed <- looks$statistic == "sum"
  ifelse(summed & any(correlated_layers(fit) != 0), 0, -Inf)
}

#' Rank a network among its draws
#'
#' The further looks are ranked together first, so that however many they are,
#' the main one keeps half of the test's level. Every step treats the network
#' and its draws alike, which leaves the size as it is.
#' @param values Numeric matrix, with a row for each look. The network's column
#'   is first, and then come the draws'.
#' @param floors Numeric vector from `look_floors()`.
#' @return A list: `p`; the p-value of `each` look; the look to report (`lead`),
#'   which is the main one unless another does more to reject; and its `draws`.
#' @noRd
bootstrap_verdict <- function(values, floors = -Inf) {
  each <- apply(pmax(values, floors), 1, look_ranks, simplify = FALSE)
  further <- if (length(each) > 1) list(joint_ranks(each[-1]))
  p <- joint_ranks(c(each[1], further))$rank[1] / ncol(values)
  own <- vapply(each, function(look) c(look$rank[1], look$z[1]), numeric(2))
  # Rounding error must not choose between looks that agree.
  lead <- order(own[1, ], -signif(own[2, ], 6))[1]
  if (p > 0.05 || own[1, lead] == own[1, 1]) {
    lead <- 1L
  }
  list(
    p = p, each = own[1, ] / ncol(values), lead = lead, draws = values[lead, -1]
  )
}

#' How extreme each network is under one look
#' @param x Numeric vector of statistics.
#' @return A list: each one's `rank` from the top, and its standard score `z`.
#' @noRd
look_ranks <- function(x) {
  sorted <- sort(x)
  # Those that tie, to within the solver's error, are as extreme.
  below <- findInterval(x - 1e-7, sorted, left.open = TRUE)
  points <- stats::quantile(x, c(0.5, 0.9), names = FALSE)
  list(
    rank = length(x) - below,
    z = (sorted[below + 1] - points[1]) / max(diff(points), 1e-3)
  )
}

#' The same under several: by its best rank, and among equals by its score there
#' @param looks List of such lists.
#' @noRd
joint_ranks <- function(looks) {
  best <- do.call(pmin, lapply(looks, `[[`, "rank"))
  z <- do.call(pmax, lapply(looks, function(look) {
    replace(look$z, look$rank > best, -Inf)
  }))
  place <- best - rank(z, ties.method = "min") / (length(z) + 1)
  list(rank = rank(place, ties.method = "max"), z = z)
}
