# What a fitted model implies for the statistic, and where the formula for it
# can be trusted. bench/test-size.R is the evidence for the bounds here.

#' The facts that calibration needs
#' @param fit An `scbm_fit`.
#' @return A list: `T = centre + scale * z` for Tracy-Widom `z`; the sparsity
#'   `shift` in units of `z`; and `reciprocity`.
#' @noRd
null_facts <- function(fit) {
  dims <- fit$network$A@Dim
  kappa <- mean_fourth_cumulant(fit)
  if (fit$bipartite) {
    root <- sqrt(dims - 0.5)
    unit <- 2 / sum(sqrt(dims))
    edge <- unit * sum(root)
    scale <- unit * sum(1 / root)^(1 / 3) / 2
    shift <- edge * kappa / (2 * prod(root))
  } else {
    edge <- 2 - diagonal_shrinkage(fit)
    scale <- (2 * (dims[1] - 1))^(-2 / 3)
    shift <- kappa / (dims[1] - 1)
  }
  list(
    centre = edge + shift - 2, scale = scale, shift = shift / scale,
    reciprocity = excess_reciprocity(fit)
  )
}

#' The variance of a cell in each block, node weights aside
#' @param fit An `scbm_fit`.
#' @noRd
block_variances <- function(fit) {
  law_of(spec_of(fit))$variance(fit$B)
}

#' How far the diagonal lowers the edge of a 0/1 network
#'
#' `B` counts the diagonal's cells as empty, which overstates `1 - B` and so the
#' variance. Only dense blocks feel it.
#' @param fit An `scbm_fit` that is not bipartite.
#' @noRd
diagonal_shrinkage <- function(fit) {
  if (is.infinite(law_of(spec_of(fit))$most)) {
    return(0)
  }
  own <- fit$B[cbind(fit$sender, fit$receiver)]
  mean(own / (1 - own)) / length(own)
}

#' The mean over cells of the standardised residual's fourth cumulant
#' @param fit An `scbm_fit`.
#' @noRd
mean_fourth_cumulant <- function(fit) {
  variance <- block_variances(fit)
  cumulant <- ifelse(variance > 0, law_of(spec_of(fit))$cumulant(fit$B), 0)
  inverse <- function(weight) {
    if (!is.null(weight)) ifelse(weight > 0, 1 / weight, 0)
  }
  cells <- outer(
    group_sums(inverse(fit$sender_weight), fit$sender, fit$ks),
    group_sums(inverse(fit$receiver_weight), fit$receiver, fit$kr)
  )
  sum(cells * cumulant) / prod(fit$network$A@Dim)
}

#' Why the Tracy-Widom formula should not be used, or `NULL`
#' @param fit An `scbm_fit`.
#' @param null List from `null_facts()`.
#' @noRd
formula_obstacle <- function(fit, null) {
  # In such a block a single cell can stand out from the whole spectrum, however
  # little the block adds to the shift.
  extreme <- min(block_variances(fit)) * threshold_nodes(fit$network) < 6
  obstacles <- c(
    "the network is symmetric" = fit$network$symmetric,
    "the model is degree-corrected" = fit$degree_correction,
    "the network is small" = min(fit$network$A@Dim) < 100,
    "the network is sparse" = null$shift > 3 && mean(fit$B) < 0.5,
    "some blocks are nearly empty or full" = extreme || null$shift > 3,
    "many ties are returned" = null$reciprocity$matters
  )
  if (any(obstacles)) names(which(obstacles))[1]
}
