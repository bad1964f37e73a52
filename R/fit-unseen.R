# Nodes of whose row or column nothing was observed. They add nothing to the
# likelihood, so what is said of them comes from the nodes that were seen.

# Fewer seen nodes than this say little of their group's weights, so nodes like
# all others make up the number.
fewest_seen <- 5

#' Place unseen nodes by their group in the other role
#'
#' Separate roles put them all in the largest group. Yet `"auto"` may keep roles
#' separate only because it could not weigh related ones.
#' @param search List from `search_model()`.
#' @param seen List from `seen_nodes()`.
#' @noRd
with_unseen_placed <- function(search, seen) {
  if (search$spec$roles != "separate" || all(unlist(seen))) {
    return(search)
  }
  placed <- function(soft) {
    placed_on_side(placed_on_side(soft, seen, 1), seen, 2)
  }
  search$best <- placed(search$best)
  search$runs <- lapply(search$runs, placed)
  search
}

#' The same for one side of a soft fit
#' @param soft A soft fit; see R/fit-posterior.R.
#' @param side Integer, 1 for senders.
#' @inheritParams with_unseen_placed
#' @noRd
placed_on_side <- function(soft, seen, side) {
  sides <- c("sender", "receiver")[c(side, 3 - side)]
  member <- soft[[sides[1]]]$membership
  other <- soft[[sides[2]]]$membership
  both <- seen[[1]] & seen[[2]]
  unseen <- !seen[[side]] & seen[[3 - side]]
  # One node in proportion to the groups stands in where a group has no other.
  pairs <- crossprod(other * both, member) +
    rep(colMeans(member), each = ncol(other))
  member[unseen, ] <- other[unseen, , drop = FALSE] %*% proportions(pairs, 1)
  label <- soft[[sides[1]]]$label
  label[unseen] <- max.col(member[unseen, , drop = FALSE], "first")
  size <- tabulate(label, ncol(member))
  if (any(size == 0)) {
    return(soft)
  }
  by_size <- order(-size)
  soft[[sides[1]]]$label <- match(label, by_size)
  soft[[sides[1]]]$membership <- member[, by_size, drop = FALSE]
  soft$rate <- if (side == 1) {
    soft$rate[by_size, , , drop = FALSE]
  } else {
    soft$rate[, by_size, , drop = FALSE]
  }
  soft
}

#' A layer's `total`, and the `shares` of its nodes' cells that were observed
#' @inheritParams observed_shares
#' @param law List from `law_of()`.
#' @noRd
what_was_seen <- function(layer, law, bipartite) {
  list(
    total = if (law$valued) sum(layer$A@x) else length(layer$A@x),
    shares = observed_shares(layer, bipartite)
  )
}

#' Each node's weight, were it in each group, times its chance of being there
#'
#' A soft fit's weights are against all nodes, so that of a node with next to no
#' observed cell ignores its group. The law of that group's weights then takes
#' the place of the law of all, as Gamma laws would have it.
#' @param side One side of a soft fit.
#' @param l Integer, the layer.
#' @param shares Numeric vector, from `observed_shares()`.
#' @param total Number, the sum of the layer's values.
#' @noRd
weighted_memberships <- function(side, l, shares, total) {
  weight <- side$weight[, l]
  weighted <- side$membership * (weight %||% 1)
  blind <- (1 - shares) * exp(-shares * total / sum(shares))
  some <- blind > 1e-6
  if (is.null(weight) || !any(some)) {
    return(weighted)
  }
  spread <- side[["spread"]][, l] %||% rep(1e6, length(weight))
  cube <- weight^3 * (1 + spread) * (1 + 2 * spread)
  gamma_law <- function(members) {
    members <- members * (1 - blind)
    lacking <- pmax(fewest_seen - colSums(members), 0)
    members <- members + outer(proportions(1 - blind), lacking) + 1e-12
    mean <- colSums(members * weight) / colSums(members)
    ratio <- colSums(members * cube) / colSums(members) / mean^3
    shape <- 4 / pmax(sqrt(1 + 8 * ratio) - 3, 1e-6)
    list(shape = shape, rate = shape / mean)
  }
  all <- gamma_law(matrix(1, length(weight)))
  groups <- gamma_law(side$membership)
  shape <- pmax(1 / spread[some] - all$shape, 0)
  rate <- pmax(1 / (spread * weight)[some] - all$rate, 0)
  given <- outer(shape, groups$shape, `+`) / outer(rate, groups$rate, `+`)
  weighted[some, ] <- weighted[some, ] * (given / weight[some])^blind[some]
  weighted
}

#' Stand-ins for a side's unseen nodes: a few for each group, like its seen ones
#' @param fit A checked `scbm_fit`.
#' @param model A model of one layer.
#' @param unseen Logical vector, from `unseen_nodes()`.
#' @inheritParams placed_on_side
#' @return A list: each stand-in's `label`, `weight` and `share` of its group;
#'   the `unseen` nodes, and their `chances` of each group.
#' @noRd
stand_ins <- function(fit, model, unseen, side) {
  name <- c("sender", "receiver")[side]
  labels <- model[[name]]
  k <- dim(model$B)[side]
  chances <- mean_memberships(fit, name)[unseen, , drop = FALSE]
  if (is.null(chances)) {
    chances <- diag(k)[labels[unseen], , drop = FALSE]
    seen <- seen_nodes(fit$network)[[side]]
    guessed <- walks_path(fit) & !seen[unseen]
    chances[guessed, ] <-
      rep(tabulate(labels[seen], k) / sum(seen), each = sum(guessed))
  }
  weight <- model[[paste0(name, "_weight")]][!unseen]
  labels <- labels[!unseen]
  # Cells fill up, so the mean at the mean weight would be too high.
  stratum <- if (is.null(weight)) {
    0
  } else {
    stats::ave(weight, labels, FUN = function(x) {
      ceiling(8 * rank(x, ties.method = "first") / length(x))
    })
  }
  sums <- rowsum(cbind(1, labels, weight), labels + k * stratum)
  label <- as.integer(sums[, 2] / sums[, 1])
  list(
    label = label, weight = if (!is.null(weight)) sums[, 3] / sums[, 1],
    share = sums[, 1] / tabulate(labels, k)[label],
    unseen = unseen, chances = chances
  )
}

#' Average the means of unseen nodes' cells over their stand-ins
#' @param means Function of some cells' senders and receivers, in which the
#'   stand-ins are numbered after the nodes.
#' @param like List from `stand_ins()`.
#' @inheritParams placed_on_side
#' @return A function like `means`.
#' @noRd
over_stand_ins <- function(means, like, side) {
  force(means)
  row <- cumsum(like$unseen)
  count <- length(like$label)
  groups <- sort(unique(like$label))
  function(i, j) {
    ends <- list(i, j)[c(side, 3 - side)]
    value <- means(i, j)
    at <- which(like$unseen[ends[[1]]])
    if (length(at) == 0) {
      return(value)
    }
    others <- unique(ends[[2]][at])
    each <- do.call(means, list(
      rep(length(row) + seq_len(count), length(others)),
      rep(others, each = count)
    )[c(side, 3 - side)])
    by_group <- t(rowsum(matrix(each * like$share, count), like$label))
    by_group <- by_group[match(ends[[2]][at], others), , drop = FALSE]
    chances <- like$chances[row[ends[[1]][at]], groups, drop = FALSE] *
      !is.na(by_group)
    known <- rowSums(chances)
    mean <- rowSums(chances * by_group, na.rm = TRUE) / known
    replace(value, at, replace(mean, known < 0.5, NA))
  }
}
