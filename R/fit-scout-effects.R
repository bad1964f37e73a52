# Node effects on weights that are tied, as ratings are, or whose blocks lie far
# apart; see R/network-levels.R.
#
# Where a tied weight's score lies in its interval depends on its block. A cut
# that ignores blocks blurs them, most at nodes with strong effects, which then
# pass for groups of their own. A cut that allows for blocks draws them into its
# levels, so a search of those would confirm any. They are judged here instead,
# by the intervals alone.
#
# Blocks that lie far apart bend the scale on which effects add up, with the
# same result.

most_cut_groups <- 12L
cut_rounds <- 6

# Blocks lie far apart if they explain this share of the scores' variance.
far_apart <- 0.3

#' Find the groups that the cut of weights should allow for
#'
#' Seed and options are fixed, so that all fits of one network have the same
#' levels to explain.
#' @param network List from `checked_network()`.
#' @param progress List from `new_progress()`.
#' @return `network`, with `cut_groups` if it needs any.
#' @noRd
with_cut_groups <- function(network, progress) {
  if (!is.null(network$cut_groups)) {
    return(network)
  }
  tied <- has_tied_weights(network)
  if (!tied && !has_far_blocks(network)) {
    return(network)
  }
  cut <- network
  for (effects in c(FALSE, TRUE)) {
    found <- scout_cut(cut, progress, effects)
    cut$cut_groups <- interacting_groups(cut, hard_labels(found$best))
  }
  # Such a cut charges what a whole group adds to each of its nodes, and strata
  # could then win. So weights that are not tied take it only if it gains.
  gains <- tied || found$evidence > scout_cut(network, progress, TRUE)$evidence
  if (gains) cut else network
}

#' Do the weights of some layer take only a few values, for the most part?
#' @inheritParams with_cut_groups
#' @noRd
has_tied_weights <- function(network) {
  any(vapply(layers_of(network), function(A) {
    counts <- rle(sort(A@x))$lengths
    length(counts) > 1 && sum(proportions(counts)^2) > 0.05
  }, NA))
}

#' Do rough blocks explain much of what node effects leave in some layer?
#' @inheritParams with_cut_groups
#' @noRd
has_far_blocks <- function(network) {
  layers <- scored_layers(network, new_spec("ordinal", TRUE))
  any(vapply(level_starts(layers, seed = 1), function(groups) {
    any(vapply(layers, function(layer) {
      score <- layer$cut$score
      block <- cut_blocks(layer$cut, groups)
      sums <- rowsum(cbind(1, score - mean(score)), block)
      explained <- sum(sums[, 2]^2 / sums[, 1]) / stats::var(score)
      # Each block, and each node's label, explains about one edge by chance.
      chance <- nrow(sums) + 2 * sum(lengths(groups))
      isTRUE(explained - chance > far_apart * length(score))
    }, NA))
  }, NA))
}

#' One climb with node weights
#' @inheritParams with_cut_groups
#' @param effects Flag: take out node effects?
#' @noRd
scout_cut <- function(network, progress, effects) {
  spec <- respec(candidate_specs("ordinal", TRUE)[[1]], effects = effects)
  settings <- settings_for(new_settings(TRUE, TRUE), spec)
  settings$seed <- 1
  engine <- open_engine(network, settings, progress)
  on.exit(close_engine(engine))
  starts <- c(
    Filter(length, list(network$cut_groups)),
    level_starts(engine$layers, settings$seed)
  )
  most <- pmin(first_layer(network)@Dim, most_cut_groups)
  search_model(engine, spec, most, FALSE, starts)
}

#' Merge groups and move nodes, until the blocks' effects pay for their labels
#' @inheritParams with_cut_groups
#' @param groups List of `sender` and `receiver` labels.
#' @return The same, or `NULL` if no blocks are left.
#' @noRd
interacting_groups <- function(network, groups) {
  layers <- lapply(layers_of(network), observed_layer)
  for (round in seq_len(cut_rounds)) {
    fits <- lapply(layers, function(layer) {
      c(node_effects(layer, layer$A@x, groups), edge_ends(layer$A))
    })
    before <- groups
    groups <- pooled_groups(fits, groups)
    if (identical(groups, before)) {
      groups[] <- lapply(1:2, likeliest_groups, fits, groups, network$bipartite)
    }
    if (min(vapply(groups, max, 0)) == 1) {
      return(NULL)
    }
    if (identical(groups, before)) break
  }
  groups
}

#' Merge two groups at a time, while that gains evidence
#' @param fits List for each layer, from `node_effects()` and `edge_ends()`.
#' @inheritParams interacting_groups
#' @noRd
pooled_groups <- function(fits, groups) {
  into <- lapply(groups, function(labels) seq_len(max(labels)))
  pooled <- function(x, side) {
    x <- t(rowsum(t(rowsum(x, into[[1]])), into[[2]]))
    if (side == 1) x else t(x)
  }
  repeat {
    gains <- lapply(1:2, function(side) {
      size <- tabulate(into[[side]][groups[[side]]])
      gain <- outer(size, size, function(a, b) {
        a * log1p(b / a) + b * log1p(a / b)
      })
      for (fit in fits) {
        gain <- gain + pooling_gains(
          pooled(fit$information * fit$block, side),
          pooled(fit$information, side) + 1e-9
        )
      }
      gain * upper.tri(gain)
    })
    side <- which.max(vapply(gains, max, 0))
    if (max(gains[[side]]) <= 0) {
      return(Map(`[`, into, groups))
    }
    pair <- arrayInd(which.max(gains[[side]]), dim(gains[[side]]))
    into[[side]] <- renumbered(
      replace(into[[side]], into[[side]] == pair[2], pair[1])
    )
  }
}

#' Number labels from 1, with no gaps
#' @param labels Integer vector.
#' @noRd
renumbered <- function(labels) {
  match(labels, sort(unique(labels)))
}

#' The evidence gained by pooling each two rows of normal means, up to a shift
#' @param total,precision Matrices: the means times their precisions, and those.
#' @noRd
pooling_gains <- function(total, precision) {
  mean <- total / precision
  rows <- seq_len(nrow(mean))
  outer(rows, rows, Vectorize(function(a, b) {
    weight <- 1 / (1 / precision[a, ] + 1 / precision[b, ])
    gap <- mean[a, ] - mean[b, ]
    gap <- gap - stats::weighted.mean(gap, weight)
    sum(log1p(weight) - weight * gap^2) / 2
  }))
}

#' Each node's likeliest group on one side
#'
#' Where its weights say little, it goes by where its edges lie and by its group
#' on the other side. The levels would otherwise be at odds with those.
#' @param side Integer, 1 for senders.
#' @inheritParams pooled_groups
#' @param bipartite Flag.
#' @noRd
likeliest_groups <- function(side, fits, groups, bipartite) {
  own <- groups[[side]]
  k <- vapply(groups, max, 0)[c(side, 3 - side)]
  role <- if (bipartite) rep(1L, length(own)) else groups[[3 - side]]
  prior <- log(cross_counts(role, own, rev(k)) + 0.1)
  score <- prior[role, , drop = FALSE]
  for (fit in fits) {
    node <- fit[[c("i", "j")[side]]]
    other <- groups[[3 - side]][fit[[c("j", "i")[side]]]]
    block <- if (side == 1) fit$block else t(fit$block)
    share <- proportions(cross_counts(own[node], other, k) + 0.5, 1)
    now <- block[cbind(own[node], other)]
    for (g in seq_len(k[1])) {
      # The node's own effect would follow it, roughly.
      best <- lapply(c(-0.7, 0, 0.7), function(offset) {
        each <- noise_log_lik(fit, block[g, other] - now + offset)
        group_sums(each + log(share[g, ])[other], node, length(own))
      })
      score[, g] <- score[, g] + do.call(pmax, best)
    }
  }
  renumbered(max.col(score, "first"))
}

#' The log likelihood of each edge's noise, were its score's mean higher
#' @param fit List from `node_effects()`.
#' @param shift Numeric vector, by how much.
#' @noRd
noise_log_lik <- function(fit, shift) {
  high <- pmax(fit$high, fit$low + 1e-3)
  chance <- stats::pnorm(high - shift) - stats::pnorm(fit$low - shift)
  log(chance + 1e-12)
}
