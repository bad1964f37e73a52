# What the search's soft fits say together. `fit$soft` holds the best, and then
# where each run ended, if there were several. Each has the `label`,
# `membership` and `weight` of both sides, and perhaps the weights' `spread`
# (see src/weights.h); the posterior `rate` of each block and channel; each
# layer's chance that an edge is `returned`; its `evidence` and its `law`.
# `fit$rivals` holds the best of other models, each with its `odds` against the
# chosen one.

#' The best fits of the other models that deserve a say in predictions
#'
#' No model holds for a real network, and those that lose by hundreds of nats
#' still see what the winner misses. So a loss is measured against what the
#' winner gains over one group, and a model that found no groups gets no say.
#' Bunched holes are unlike the cells that were seen, and a loser may be far off
#' there; then only close rivals count.
#' @param searches List from `search_models()`.
#' @param layers List from `scored_layers()`.
#' @noRd
rival_fits <- function(searches, layers) {
  lead <- searches[[1]]
  visited <- do.call(rbind, lapply(searches, `[[`, "visited"))
  alone <- visited[, "ks"] + visited[, "kr"] == 2
  one_group <- max(visited[alone, "evidence"], -Inf)
  if (!is.finite(one_group)) {
    return(list())
  }
  bunched <- any(vapply(layers, has_bunched_holes, NA))
  temperature <- 10 + 0.3 * max(lead$evidence - one_group, 0) * !bunched
  # Separate roles know little of a node that was hardly seen in one of them.
  blind <- if (lead$spec$roles != "separate" &&
    min(unlist(lapply(layers, observed_shares, FALSE))) < 0.1) {
    "separate"
  }
  rivals <- lapply(unname(searches[-1]), function(other) {
    odds <- exp(min(other$evidence - lead$evidence, 0) / temperature) / 2
    # Levels of weight are cut one way with node effects and another without.
    alike <- other$spec$effects == lead$spec$effects
    if (alike && !other$spec$roles %in% blind && odds > 0.025) {
      c(other$best, odds = odds)
    }
  })
  Filter(length, rivals)
}

#' Do the nodes that were seen differ much in how many of their cells were?
#' @param layer List from `scored_layers()`.
#' @noRd
has_bunched_holes <- function(layer) {
  shares <- observed_shares(layer, bipartite = TRUE)
  any(unlist(Map(function(share, cells) {
    share <- share[share * cells > 1.5]
    by_chance <- mean(share) * (1 - mean(share)) / cells
    isTRUE(stats::var(share) > 0.05^2 + 2 * by_chance)
  }, shares, rev(layer$A@Dim))))
}

#' The share of each soft fit in an average
#'
#' Runs that end a few nats apart have found neighbouring peaks of one broad
#' posterior, not all of it, so their evidence is tempered by its own spread.
#' @param soft List of soft fits.
#' @noRd
soft_shares <- function(soft) {
  behind <- soft[[1]]$evidence - vapply(soft, `[[`, 0, "evidence")
  proportions(exp(-behind / max(1, 2 * mean(behind))))
}

#' The probability of each group for each node, over all of a fit's runs
#'
#' A group of another run stands for the best one's groups of its nodes.
#' @param fit A checked `scbm_fit`.
#' @param side String, `"sender"` or `"receiver"`.
#' @return A matrix, or `NULL` if the fit has no memberships.
#' @noRd
mean_memberships <- function(fit, side) {
  best <- fit[[paste0(side, "_membership")]]
  soft <- fit[["soft"]]
  if (length(soft) < 2) {
    return(best)
  }
  best[] <- Reduce(`+`, Map(function(other, share) {
    other <- other[[side]]
    k <- c(ncol(other$membership), ncol(best))
    shared <- cross_counts(other$label, soft[[1]][[side]]$label, k)
    other$membership %*% (share * proportions(shared, 1))
  }, soft, soft_shares(soft)))
  best
}

#' A product of two factors, at some cells or at all
#' @param left,right Numeric matrices with a row for each node.
#' @param at `NULL`, or a list of integer vectors `i` and `j`.
#' @noRd
factor_product <- function(left, right, at) {
  if (is.null(at)) {
    return(tcrossprod(left, right))
  }
  product <- 0
  for (h in seq_len(ncol(left))) {
    product <- product + left[at$i, h] * right[at$j, h]
  }
  product
}

#' The posterior means of some cells of one layer
#' @param fit An `scbm_fit`.
#' @param parts List from `fit_parts()`.
#' @param l Integer, the layer.
#' @inheritParams factor_product
#' @param reverse Flag: use the reverse cell where it was observed?
#' @noRd
posterior_means <- function(fit, parts, l, at, reverse) {
  law <- parts$law
  if (!is.null(fit$soft_edges)) {
    factors <- first_format_factors(fit)
    return(law$mean(factor_product(factors$sender, factors$receiver, at)))
  }
  if (is.null(fit[["soft"]])) {
    abort(c(
      "{.code type = \"posterior\"} needs the result of a search by evidence.",
      paste0(
        "Use a fit from {.fn fit_scbm} or {.fn select_scbm}",
        if (identical(fit$method, "coarsen")) ", before it is coarsened", "."
      )
    ))
  }
  levels <- vapply(fit$level_shares, function(x) dim(x)[3], 0)
  channels <- if (length(levels) == 0) {
    l
  } else {
    sum(levels[seq_len(l - 1)]) + seq_len(levels[l])
  }
  turned <- if (!is.null(at)) list(i = at$j, j = at$i)
  all <- c(fit$soft, fit[["rivals"]])
  shares <- c(soft_shares(fit$soft), vapply(fit[["rivals"]], `[[`, 0, "odds"))
  returns <- any(vapply(all, function(x) x$returned[l] > 0, NA))
  back <- if (returns && reverse) reverse_cells(layers_of(fit)[[l]], turned)
  seen <- what_was_seen(parts$layers[[l]], law, fit$bipartite)
  total <- 0
  for (m in seq_along(all)) {
    soft <- all[[m]]
    own <- if (is.null(soft[["law"]])) law else law_of(soft)
    mean <- soft_means(soft, own, l, channels, seen, at)
    if (soft$returned[l] > 0) {
      opposite <- if (is.null(at)) t(mean)
      opposite <- opposite %||% soft_means(soft, own, l, channels, seen, turned)
      mean <- with_returns(mean, opposite, soft$returned[l], back)
    }
    total <- total + shares[m] / sum(shares) * mean
  }
  total
}

#' The means that one soft fit gives, apart from returned ties
#' @param soft A soft fit.
#' @param law List from `law_of()`.
#' @param channels Integer vector: the layer's presence, then its levels.
#' @param seen List from `what_was_seen()`.
#' @inheritParams posterior_means
#' @noRd
soft_means <- function(soft, law, l, channels, seen, at) {
  rate <- function(channel) matrix(soft$rate[, , channel], nrow(soft$rate))
  weighted <- Map(
    weighted_memberships, soft[c("sender", "receiver")], l, seen$shares,
    seen$total
  )
  mean <- mean_over_weights(soft, law, l, at, factor_product(
    weighted$sender %*% rate(channels[1]), weighted$receiver, at
  ))
  if (length(channels) == 1) {
    return(mean)
  }
  # Each level is reached by a share of the edges that reached the one before.
  level <- Reduce(
    function(channel, above) 1 + rate(channel) * above, channels[-1], 1,
    right = TRUE
  )
  mean * factor_product(
    soft$sender$membership %*% level, soft$receiver$membership, at
  )
}

#' The means of some cells, averaged over the doubt about their nodes' weights
#'
#' Cells fill up, so the mean at the mean rate would be too high. This takes two
#' rates, a standard deviation to either side.
#' @param rate Numeric array: each cell's mean rate.
#' @inheritParams soft_means
#' @noRd
mean_over_weights <- function(soft, law, l, at, rate) {
  if (is.null(soft$sender[["spread"]]) || law$valued) {
    return(law$mean(rate))
  }
  square <- function(side) 1 + side$spread[, l, drop = FALSE]
  square <- factor_product(square(soft$sender), square(soft$receiver), at)
  step <- rate * sqrt(pmin(square - 1, 1))
  (law$mean(rate - step) + law$mean(rate + step)) / 2
}

#' Some cells of a layer, `NA` where unobserved; or all, transposed
#' @param A A dgCMatrix.
#' @inheritParams factor_product
#' @noRd
reverse_cells <- function(A, at) {
  rows <- attr(A, "unobserved_rows")
  if (!is.null(at)) {
    return(replace(cell_values(A, at$i, at$j), at$i %in% rows, NA))
  }
  cells <- unname(as.matrix(A))
  cells[rows, ] <- NA
  t(cells)
}

#' The chance of an edge when direct edges may be returned
#' @param forth,opposite Numeric arrays: the chances of a direct edge each way.
#' @param chance Number, that a direct edge is returned.
#' @param back `NULL`, or an array of what the reverse cells hold.
#' @noRd
with_returns <- function(forth, opposite, chance, back) {
  mean <- forth + (1 - forth) * chance * opposite
  if (is.null(back)) {
    return(mean)
  }
  alone <- forth * (1 - opposite) * (1 - chance)
  reversed <- opposite + (1 - opposite) * chance * forth
  given <- ifelse(
    back > 0, (mean - alone) / reversed,
    forth * (1 - chance) / (1 - chance * forth)
  )
  ifelse(is.na(given), mean, given)
}

#' Posterior means of counts or levels, which lean toward their reverse cells
#'
#' The evidence has no model of returned values, so this regresses on them.
#' @inheritParams posterior_means
#' @noRd
leaning_means <- function(fit, parts, l, at) {
  layer <- parts$layers[[l]]
  mean <- posterior_means(fit, parts, l, at, FALSE)
  ties <- excess_reciprocity(parts$models[[l]], layer, parts$law, fit$network)
  if (ties$slope == 0) {
    return(mean)
  }
  turned <- if (!is.null(at)) list(i = at$j, j = at$i)
  opposite <- if (is.null(at)) t(mean)
  opposite <- opposite %||% posterior_means(fit, parts, l, turned, FALSE)
  back <- reverse_cells(hide_cells(layer$A, layer$unobserved), turned)
  # A slope of 1 would make an edge impossible.
  pull <- min(ties$slope, 0.99) * pmin(mean / opposite, 1) * (back - opposite)
  most <- dim(parts$models[[l]]$level_shares)[3] %||% Inf
  pmin(mean + replace(pull, is.na(pull), 0), most)
}

#' The factors of the posterior means of a fit saved in format 1
#' @param fit An `scbm_fit` with `soft_edges`.
#' @noRd
first_format_factors <- function(fit) {
  member <- list(fit$sender_membership, fit$receiver_membership)
  diagonal <- if (fit$bipartite) 0 else crossprod(member[[1]], member[[2]])
  cells <- outer(colSums(member[[1]]), colSums(member[[2]])) - diagonal
  density <- sum(fit$soft_edges) / nobs(fit)
  B <- (fit$soft_edges + 1) / (pmax(cells, 1e-12) + 1 / density)
  if (fit$degree_correction) {
    degrees <- node_degrees(list(fit$network))
    member <- Map(function(member, degree) {
      law <- weight_law(degree, member)
      member * law$weight[law$class, , drop = FALSE]
    }, member, degrees)
  }
  list(sender = unname(member[[1]] %*% B), receiver = unname(member[[2]]))
}
