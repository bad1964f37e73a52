#' How sure a fit is
#'
#' `confint(fit, c("ks", "kr"))` gives the numbers of groups that the data leave
#' open. `confint(fit)` and `vcov(fit)` are for the block means, `B`.
#'
#' The numbers of groups are weighed by the evidence of the pairs that
#' [select_scbm()] visited, more evenly where labels are unsure or its runs
#' disagreed. A further group counts at no less than an empty one would, so the
#' interval leans upward, and it has no upper end if the search reached `k_max`.
#' Until two runs agree, it also spans an eighth of the number of groups either
#' way. Other fits have no such interval. It counts the groups that the data can
#' show: groups too faint for a network of this size leave no trace, and the
#' upper end does not allow for them.
#'
#' For `B`, the groups are taken as
#' known, so the intervals are too narrow where labels are unsure. Those of a
#' plain fit are exact: Clopper and Pearson's for 0/1 cells, and Garwood's for
#' counts. They leave out the diagonal, which the `B` of [digof()] and
#' [rdigof()] counts, so in a small block they can lie above it. Other fits get
#' the same with the number of edges that gives their variance. So do counts
#' that plainly vary more than Poisson counts: their variance is each block's
#' sum of squared errors. Where ties are returned more often than the groups
#' explain, as in a symmetric network, or far less, as in a tournament, the two
#' cells of a pair count as correlated. Layers count as independent. Under
#' degree correction, the doubt that unobserved cells leave about each group's
#' mean weight is added.
#'
#' @param object An [scbm_fit].
#' @param parm Character vector of `"ks"`, `"kr"`, `"B"` for all blocks, and
#'   names of blocks such as `"B[1,2]"`; or numbers, which index `B`.
#' @param level Number between 0 and 1.
#' @param ... Must be empty.
#' @return `confint()` returns a matrix with a row for each parameter, and its
#'   lower and upper end. `vcov()` returns a matrix with a row and a column for
#'   each block. Blocks are in the order of `c(coef(object))`, and one with no
#'   observed cell has `NA`. `tidy(object, conf.int = TRUE)` sets the intervals
#'   beside the estimates.
#' @inherit select_scbm references
#' @examples
#' set.seed(1)
#' fit <- select_scbm(simulate_scbm(200, ks = 2, kr = 2, rho = 0.3))
#' confint(fit, c("ks", "kr"))
#' confint(fit, level = 0.9)
#' sqrt(diag(vcov(fit)))
#' @importFrom stats confint vcov
#' @export
confint.scbm_fit <- function(object, parm = "B", level = 0.95, ...) {
  check_dots_empty(...)
  fit <- checked_fit(object)
  level <- check_number(level, above = 0, below = 1)
  rows <- parameter_rows(parm, block_names(fit))
  counted <- rows %in% c("ks", "kr")
  if (any(counted) && fit$method != "select_scbm") {
    abort(c(
      "Only a fit from {.fn select_scbm} has intervals for ks and kr.",
      "This one weighed no other pairs by their evidence."
    ))
  }
  warn_if_no_estimate(fit)
  tails <- (1 + c(-1, 1) * level) / 2
  ends <- rbind(
    if (any(counted)) group_intervals(fit, level),
    if (!all(counted)) block_intervals(fit, tails)
  )
  percent <- format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3)
  colnames(ends) <- paste(percent, "%")
  ends[rows, , drop = FALSE]
}

#' @rdname confint.scbm_fit
#' @export
vcov.scbm_fit <- function(object, ...) {
  check_dots_empty(...)
  fit <- checked_fit(object)
  check_limit(
    length(fit$B)^2, "dense_cells", "A dense result would have",
    "Use `confint()`, or `coarsen()` the fit."
  )
  warn_if_no_estimate(fit)
  errors <- block_errors(fit, unbiased_parts(fit))
  names <- block_names(fit)
  covariance <- as.matrix(errors$covariance)
  diag(covariance)[errors$cells == 0] <- NA
  `dimnames<-`(covariance, list(names, names))
}

#' The name of each entry of `B`
#' @param fit A checked `scbm_fit`.
#' @noRd
block_names <- function(fit) {
  places <- expand.grid(block_dimnames(fit), stringsAsFactors = FALSE)
  paste0("B[", do.call(paste, c(unname(places), sep = ",")), "]")
}

#' Check `parm`, and name the rows that it asks for
#' @param parm Any object.
#' @param blocks Character vector from `block_names()`.
#' @noRd
parameter_rows <- function(parm, blocks) {
  rows <- if (is.character(parm)) {
    unlist(lapply(parm, function(x) if (x %in% "B") blocks else x))
  } else if (is.numeric(parm)) {
    blocks[match(parm, seq_along(blocks))]
  }
  if (length(rows) == 0 || !all(rows %in% c("ks", "kr", blocks))) {
    abort_argument(parm, "parm", sprintf(
      "\"ks\", \"kr\", \"B\", blocks such as \"%s\", or numbers up to %d",
      blocks[1], length(blocks)
    ))
  }
  rows
}

#' A fit's parts, with means over the cells that can hold an edge
#' @param fit A checked `scbm_fit`.
#' @noRd
unbiased_parts <- function(fit) {
  parts <- fit_parts(fit)
  if (!parts$law$linear) {
    parts[c("models", "law")] <- list(layer_models(fit), law_capped)
  } else if (walks_path(fit)) {
    parts$models <- Map(function(model, layer) {
      counted <- block_cells(model, TRUE, layer$unobserved)
      cells <- block_cells(model, fit$bipartite, layer$unobserved)
      most <- if (parts$law$valued) Inf else 1
      model$B <- pmin(model$B * counted / pmax(cells, 1e-100), most)
      model
    }, parts$models, parts$layers)
  }
  parts
}

#' The sampling error of `B`
#' @param fit A checked `scbm_fit`.
#' @param parts List from `unbiased_parts()`.
#' @return A list: the sparse `covariance`, and each block's observed `cells`.
#' @noRd
block_errors <- function(fit, parts) {
  list(
    covariance = Matrix::bdiag(unname(Map(
      layer_covariance, parts$models, parts$layers,
      MoreArgs = list(law = parts$law, network = fit$network)
    ))),
    cells = unlist(Map(function(model, layer) {
      cells <- function(x) block_cells(x, fit$bipartite, layer$unobserved)
      plain <- cells(model[c("sender", "receiver", "B")])
      weighted <- if (parts$law$valued) cells(model) else plain
      # One node can hold all of a group's weight, and has no cell with itself.
      ifelse(weighted > 0, weighted, plain)
    }, parts$models, parts$layers), use.names = FALSE)
  )
}

#' The covariance of one layer's `B`, from that of its block totals
#'
#' Each sum over cells is estimated by one over edges.
#' @inheritParams excess_reciprocity
#' @noRd
layer_covariance <- function(model, layer, law, network) {
  at <- edge_ends(layer$A)
  x <- layer$A@x
  size <- length(model$B)
  own <- cell_blocks(model, at$i, at$j)
  mean <- cell_means(model, law, at$i, at$j)
  variance <- if (law$valued) {
    count_variances(model, layer, network$bipartite)
  } else {
    pmax(group_sums(x * (x - mean), own, size), 0)
  }
  covariance <- Matrix::Diagonal(x = variance)
  ties <- excess_reciprocity(model, layer, law, network)
  if (ties$drawn + ties$opposed > 0) {
    back <- cell_means(model, law, at$j, at$i)
    shared <- if (ties$opposed > 0) {
      cell_values(layer$A, at$j, at$i) - back
    } else if (law$valued) {
      ties$drawn * pmin(back / mean, 1)
    } else {
      ties$drawn * (pmin(back / mean, 1) * x - back)
    }
    shared[is_unobserved(at$j, at$i, layer$unobserved)] <- 0
    pairs <- Matrix::sparseMatrix(
      own, cell_blocks(model, at$j, at$i),
      x = x * shared, dims = c(size, size)
    )
    covariance <- covariance + (pairs + Matrix::t(pairs)) / 2
    # A tournament's own blocks are half full for sure, up to rounding.
    left <- Matrix::diag(covariance)
    Matrix::diag(covariance) <- left * (left > 1e-9 * variance)
  }
  B <- model$B * block_levels(model)
  scale <- Matrix::Diagonal(x = c(B) / pmax(group_sums(x, own, size), 1e-100))
  covariance <- scale %*% covariance %*% scale
  if (is.null(model$sender_weight) || sum(lengths(layer$unobserved)) == 0) {
    return(covariance)
  }
  shares <- observed_shares(layer, network$bipartite)
  for (side in 1:2) {
    group <- c(slice.index(B, side))
    doubt <- mean_weight_variance(model, layer, law, shares[[side]], side)
    covariance <- covariance + Matrix::tcrossprod(
      Matrix::sparseMatrix(seq_len(size), group, x = c(B) * sqrt(doubt)[group])
    )
  }
  covariance
}

#' What unobserved cells add to the variance of each group's mean weight
#'
#' `B` is the mean at that weight. The nodes that were seen are a sample of the
#' group, and those with few cells have noisier weights than the totals show.
#' @inheritParams excess_reciprocity
#' @param shares Numeric vector, from `observed_shares()`.
#' @param side Integer, 1 for senders.
#' @noRd
mean_weight_variance <- function(model, layer, law, shares, side) {
  name <- c("sender", "receiver")[side]
  k <- dim(model$B)[side]
  seen <- shares > 0
  by_group <- function(x) group_sums(x[seen], model[[name]][seen], k)
  count <- pmax(by_group(1 + 0 * shares), 1)
  squares <- by_group((model[[paste0(name, "_weight")]] - 1)^2)
  pooled <- sum(squares) / max(sum(count - 1), 1)
  lacking <- pmax(fewest_seen - count, 0)
  spread <- (squares + lacking * pooled) / (count + lacking - 1)
  ends <- model[[name]][edge_ends(layer$A)[[side]]]
  edges <- pmax(group_sums(if (law$valued) layer$A@x, ends, k), 1)
  uneven <- by_group(shares) * by_group(1 / shares) / count^2
  pmax(1 / count - 1 / tabulate(model[[name]], k), 0) * spread +
    pmax(uneven - 1, 0) / edges
}

#' Intervals for `B`
#' @param fit A checked `scbm_fit`.
#' @param tails Numeric vector: the probabilities of the two ends.
#' @noRd
block_intervals <- function(fit, tails) {
  parts <- unbiased_parts(fit)
  errors <- block_errors(fit, parts)
  by_layer <- function(x) asplit(matrix(x, ncol = length(parts$layers)), 2)
  ends <- do.call(rbind, Map(
    layer_intervals, parts$models,
    by_layer(Matrix::diag(errors$covariance)), by_layer(errors$cells),
    MoreArgs = list(law = parts$law, tails = tails)
  ))
  ends[errors$cells == 0, ] <- NA
  `dimnames<-`(ends, list(block_names(fit), NULL))
}

#' The same for one layer
#' @inheritParams layer_covariance
#' @inheritParams block_intervals
#' @param variance,cells Numeric vectors, from `block_errors()`.
#' @noRd
layer_intervals <- function(model, variance, cells, law, tails) {
  B <- c(model$B * block_levels(model))
  if (!law$valued) {
    most <- dim(model$level_shares)[3] %||% 1
    cells <- ifelse(variance > 0, B * (most - B) / variance, cells)
    return(most * share_intervals(B / most * cells, cells, tails))
  }
  cells <- ifelse(variance > 0, B / variance, cells)
  cbind(
    stats::qgamma(tails[1], B * cells), stats::qgamma(tails[2], B * cells + 1)
  ) / c(cells)
}

#' Clopper and Pearson's intervals
#' @param hits,trials Numeric vectors.
#' @inheritParams block_intervals
#' @noRd
share_intervals <- function(hits, trials, tails) {
  cbind(
    stats::qbeta(tails[1], hits, trials - hits + 1),
    stats::qbeta(tails[2], hits + 1, trials - hits)
  )
}
