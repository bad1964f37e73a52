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
    array(pmax(values, 0), c(k, length(values) / prod(k)))
  })
}

#' The same for labels alone
#' @param layers List from `scored_layers()`.
#' @inheritParams matched_model
#' @noRd
label_tables <- function(layers, labels, spec, bipartite) {
  model <- c(labels, list(B = array(0, vapply(labels, max, 0L))))
  merge_tables(list(
    models = rep(list(model), length(layers)), layers = layers,
    spec = spec, law = law_of(spec)
  ), bipartite)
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

#' The log likelihood of merged groups, but for a constant
#' @param tables List from `merge_tables()`.
#' @param merged List of two integer vectors: each group's new one, or `NA`.
#' @noRd
merged_log_lik <- function(tables, merged) {
  block <- outer(merged[[1]], merged[[2]], paste)
  cell <- paste(block, slice.index(tables$count, 3))
  sums <- rowsum(cbind(c(tables$count), c(tables$exposure)), cell)
  sums <- sums[sums[, 1] > 0, , drop = FALSE]
  sum(sums[, 1] * log(sums[, 1] / sums[, 2]))
}

#' Merge until each side has one group
#' @param tables List from `merge_tables()`.
#' @param groups List of two integer vectors, the occupied groups.
#' @param same Flag: are the two sides one partition, which merges as one?
#' @return For each side a data frame of its merges in order: group `b` joins
#'   group `a`, at a `loss`, which brings that of both sides to `total`.
#' @noRd
greedy_merges <- function(tables, groups, same) {
  tables <- lapply(tables, function(x) {
    x[groups[[1]], groups[[2]], , drop = FALSE]
  })
  merges <- t(.Call(C_tree, tables$count, tables$exposure, same))
  colnames(merges) <- c("side", "a", "b", "loss")
  merges <- data.frame(merges, total = cumsum(merges[, "loss"]))
  lapply(1:2, function(side) {
    own <- merges[same | merges$side == side, -1]
    own[c("a", "b")] <- list(groups[[side]][own$a], groups[[side]][own$b])
    own
  })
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
