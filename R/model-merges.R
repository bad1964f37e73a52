# The order in which a model's groups merge, the cheapest first.
#
# A likelihood is written as a sum of `count * log(count / exposure)` over
# blocks and channels. Both add up when groups merge, so no merge needs the
# network again.

#' The counts and exposures of every block and channel
#' @param parts List from `fit_parts()`.
#' @param bipartite Flag.
#' @return A list of two arrays, ks x kr x channels.
#' @noRd
merge_tables <- function(parts, bipartite) {
  k <- dim(parts$models[[1]]$B)
  tables <- Map(function(model, layer) {
    model <- model[c("sender", "receiver", "B")]
    cells <- block_cells(model, bipartite, layer$unobserved)
    levels <- if (parts$spec$levels) level_totals(model, layer$A, k)
    edges <- if (parts$spec$levels) {
      rowSums(levels, dims = 2)
    } else {
      block_totals(layer$A, model$sender, model$receiver, k)
    }
    binomial <- !parts$spec$weighted && !parts$law$valued
    list(
      count = c(edges, if (binomial) cells - edges, levels),
      exposure = c(
        if (parts$spec$weighted) degree_exposure(edges, cells) else cells,
        if (binomial) cells, rep_len(edges, length(levels))
      )
    )
  }, parts$models, parts$layers)
  lapply(c(count = 1, exposure = 2), function(i) {
    values <- unlist(lapply(tables, `[[`, i), use.names = FALSE)
    array(values, c(k, length(values) / prod(k)))
  })
}

#' The edges that each block would have if groups differed only in degree
#' @param edges,cells Numeric matrices: each block's, of those observed.
#' @noRd
degree_exposure <- function(edges, cells) {
  for (round in 1:20) {
    cells <- cells * (rowSums(edges) / pmax(rowSums(cells), 1e-300))
    cells <- t(t(cells) * (colSums(edges) / pmax(colSums(cells), 1e-300)))
  }
  cells
}

#' What blocks add to the log likelihood
#' @param count,exposure Numeric arrays of one shape.
#' @noRd
block_fit <- function(count, exposure) {
  count * log((count + 1e-100) / (exposure + 1e-100))
}

#' What it costs to pool some pairs of one side's groups
#' @param tables List from `merge_tables()`.
#' @param side Integer: 1 for senders, 2 for receivers.
#' @param a,b Integer vectors of one length, the pairs.
#' @param across Integer vector: the other side's groups that count.
#' @noRd
pooling_losses <- function(tables, side, a, b, across) {
  rows <- lapply(tables, function(x) {
    if (side == 1) {
      matrix(x[, across, ], nrow(x))
    } else {
      matrix(aperm(x[across, , , drop = FALSE], c(2, 1, 3)), ncol(x))
    }
  })
  own <- rowSums(block_fit(rows$count, rows$exposure))
  loss <- own[a] + own[b]
  # So many columns at a time as stay in the cache.
  width <- max(1, 32768 %/% max(length(a), 1))
  for (first in seq.int(1, ncol(rows$count), width)) {
    j <- seq.int(first, min(first + width - 1, ncol(rows$count)))
    pooled <- function(x) x[a, j, drop = FALSE] + x[b, j, drop = FALSE]
    fit <- block_fit(pooled(rows$count), pooled(rows$exposure))
    loss <- loss - if (length(j) == 1) c(fit) else rowSums(fit)
  }
  loss
}

#' What pooling pairs on both sides at once adds to each side's own loss
#'
#' The four blocks within a pair become one, where each side alone leaves two.
#' @inheritParams pooling_losses
#' @noRd
corner_losses <- function(tables, a, b) {
  k <- nrow(tables$count)
  cells <- list(c(a, a), c(a, b), c(b, a), c(b, b))
  corners <- lapply(tables, function(x) {
    dim(x) <- c(k * k, dim(x)[3])
    lapply(cells, function(at) {
      x[matrix(at, ncol = 2) %*% c(1, k) - k, , drop = FALSE]
    })
  })
  fits <- function(...) {
    Reduce(`+`, lapply(list(...), function(pooled) {
      sums <- lapply(corners, function(x) Reduce(`+`, x[pooled]))
      rowSums(block_fit(sums$count, sums$exposure))
    }))
  }
  fits(1:2, 3:4, c(1, 3), c(2, 4)) - fits(1, 2, 3, 4, 1:4)
}

#' Merge group `b` into group `a` on one side
#' @param state List: the `tables`, and each side's `groups` and their `pairs`.
#' @param side,a,b Integers.
#' @noRd
with_merge <- function(state, side, a, b) {
  other <- 3 - side
  seen <- function(across) {
    pairs <- state$pairs[[other]]
    pooling_losses(state$tables, other, pairs$a, pairs$b, across)
  }
  before <- seen(c(a, b))
  state$tables <- lapply(state$tables, function(x) {
    if (side == 1) {
      x[a, , ] <- x[a, , ] + x[b, , ]
    } else {
      x[, a, ] <- x[, a, ] + x[, b, ]
    }
    x
  })
  state$pairs[[other]]$loss <- state$pairs[[other]]$loss - before + seen(a)
  state$groups[[side]] <- setdiff(state$groups[[side]], b)
  pairs <- state$pairs[[side]]
  pairs <- lapply(pairs, `[`, which(pairs$a != b & pairs$b != b))
  new <- which(pairs$a == a | pairs$b == a)
  pairs$loss[new] <- pooling_losses(
    state$tables, side, pairs$a[new], pairs$b[new], state$groups[[other]]
  )
  pairs$corner[new] <- NA
  state$pairs[[side]] <- pairs
  state
}

#' Merge until each side has one group
#' @param tables List from `merge_tables()`.
#' @param groups List of two integer vectors, the occupied groups.
#' @param same Flag: are the two sides one partition, which merges as one?
#' @return For each side a data frame of its merges in order: group `b` joins
#'   group `a`, at a `loss`, which brings that of both sides to `total`.
#' @noRd
greedy_merges <- function(tables, groups, same) {
  pairs <- lapply(1:2, function(side) {
    own <- groups[[side]]
    at <- which(upper.tri(diag(length(own))), arr.ind = TRUE)
    a <- own[at[, 1]]
    b <- own[at[, 2]]
    loss <- pooling_losses(tables, side, a, b, groups[[3 - side]])
    list(a = a, b = b, loss = loss, corner = NA * loss)
  })
  state <- list(tables = tables, groups = groups, pairs = pairs)
  steps <- sum(lengths(groups) - 1) / (1 + same)
  merges <- matrix(0, steps, 4)
  colnames(merges) <- c("side", "a", "b", "loss")
  for (step in seq_len(steps)) {
    losses <- lapply(state$pairs, `[[`, "loss")
    side <- if (same) 1 else which.min(vapply(losses, min, 0, Inf))
    pairs <- state$pairs[[side]]
    if (same) {
      new <- which(is.na(pairs$corner))
      corners <- corner_losses(state$tables, pairs$a[new], pairs$b[new])
      state$pairs[[1]]$corner[new] <- corners
      pairs$loss <- losses[[1]] + losses[[2]] + state$pairs[[1]]$corner
    }
    best <- lapply(pairs, `[`, which.min(pairs$loss))
    merges[step, ] <- c(side, best$a, best$b, max(best$loss, 0))
    for (merged in union(side, 2[same])) {
      state <- with_merge(state, merged, best$a, best$b)
    }
  }
  merges <- data.frame(merges, total = cumsum(merges[, "loss"]))
  lapply(1:2, function(side) merges[same | merges$side == side, -1])
}

#' The group that each is part of when a side is cut to at most `k`
#' @param merges Data frame from `greedy_merges()`.
#' @param size Integer: the side's groups, empty ones too.
#' @param k Number.
#' @noRd
cut_merges <- function(merges, size, k) {
  into <- seq_len(size)
  for (step in seq_len(max(nrow(merges) + 1 - k, 0))) {
    into[into == merges$b[step]] <- merges$a[step]
  }
  into
}

#' Groups in an order in which every merge joins neighbours
#' @inheritParams cut_merges
#' @param place Numeric vector: the branch with the lower mean comes first.
#' @noRd
leaf_order <- function(merges, place) {
  leaves <- as.list(seq_along(place))
  for (step in seq_len(nrow(merges))) {
    ends <- c(merges$a[step], merges$b[step])
    first <- order(vapply(leaves[ends], function(x) mean(place[x]), 0))
    leaves[ends] <- list(unlist(leaves[ends[first]]), integer())
  }
  unlist(leaves)
}
