#' Warn when counts vary more than Poisson counts do
#' @param fit An `scbm_fit`.
#' @noRd
check_dispersion <- function(fit) {
  caveat <- dispersion_caveat(fit)
  if (!is.null(caveat)) {
    warn(caveat, class = "digof_overdispersion_warning")
  }
}

#' Two sentences on overdispersed counts, or `NULL`
#'
#' Groups that a fit lacks add to the variance too, but only through the leading
#' singular values of the residual, so that much is taken off.
#' @param fit An `scbm_fit`.
#' @noRd
dispersion_caveat <- function(fit) {
  if (!law_of(spec_of(fit))$valued || has_held_labels(fit)) {
    return(NULL)
  }
  missed_groups <- if (fit$method == "select_scbm") 0 else 4
  parts <- fit_parts(fit)
  # The sum of (x - mean)^2 / mean - x / mean, which is 0 for Poisson counts.
  excess <- sum(mapply(function(model, layer) {
    at <- edge_ends(layer$A)
    x <- layer$A@x
    sum(x * (x - 1) / cell_rates(model, at$i, at$j) - 2 * x) +
      sum(model$B * block_cells(model, fit$bipartite, layer$unobserved))
  }, parts$models, parts$layers))
  cells <- nobs(fit)
  top <- (fit$statistic + 2) * sum(sqrt(first_layer(fit)@Dim)) / 2
  excess <- excess - missed_groups * length(parts$models) * top^2
  ratio <- 1 + excess / cells
  sizes <- c(tabulate(fit$sender), tabulate(fit$receiver))
  # Groups of one node soak the variance up.
  alone <- sum(sizes == 1) > max(length(sizes) / 2, 10)
  spread <- ratio > 1.05 && excess > 5 * sqrt(2 * cells)
  if (alone || spread) {
    c(
      if (spread) {
        paste(
          "The counts are overdispersed: they vary at least", signif(ratio, 2),
          "times as much as Poisson counts do."
        )
      } else {
        paste(
          "The counts look overdispersed:", sum(sizes == 1), "of the",
          length(sizes), "groups have a single node."
        )
      },
      "That makes up groups. Use `family = \"ordinal\"`."
    )
  }
}

#' The variance of each block's total count
#'
#' It is that of Poisson counts, unless the layer's plainly vary more. It is
#' then the block's squared errors, where those are larger.
#' @param model A model of one layer.
#' @param layer List from `scored_layers()`.
#' @param bipartite Flag.
#' @return A numeric vector, in the order of `B`.
#' @noRd
count_variances <- function(model, layer, bipartite) {
  at <- edge_ends(layer$A)
  x <- layer$A@x
  own <- cell_blocks(model, at$i, at$j)
  totals <- group_sums(x, own, length(model$B))
  squares <- c(model$B^2 * block_cells(model, bipartite, layer$unobserved, 2))
  errors <- squares +
    group_sums(x * (x - 2 * cell_rates(model, at$i, at$j)), own, length(totals))
  # In a sparse layer, a few counts of 2 are many standard errors.
  plainly <- sum(errors - totals) > 3 * sqrt(2 * sum(squares)) + 6
  if (plainly) pmax(errors, totals) else totals
}
