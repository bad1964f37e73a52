# Where the threshold of the paper's rules misleads: the statistic is too far
# from 0 under a true model, or too near under a false one.

threshold_advice <-
  "Use {.code statistic = \"regularised\"}, or {.fn select_scbm}."

#' Give any warning that a rule's choice calls for
#' @param fit A selection that was accepted.
#' @param engine List from `open_engine()`, for its network.
#' @noRd
check_threshold <- function(fit, engine) {
  if (fit$spec$statistic == "paper") {
    check_corrected_density(fit)
    check_sparsity(fit)
  }
  if (length(engine$layers) > 1 && fit$statistic < fit$threshold) {
    check_dilution(fit, engine)
  }
}

#' Warn where one layer misfits, though all together pass
#' @inheritParams check_threshold
#' @noRd
check_dilution <- function(fit, engine) {
  each <- layer_statistics(engine, fit[c("sender", "receiver")])
  worst <- which.max(each)
  usual <- one_group_threshold(threshold_nodes(fit$network))
  if (each[worst] > max(fit$threshold, usual)) {
    warn(c(
      paste(
        "Layer {.val {names(engine$layers)[worst]}} alone has T =",
        "{signif(each[worst], 2)}, so the rule may have missed groups that the",
        "other layers lack."
      ),
      "Give {.fn digof} a {.arg level}, or use {.fn select_scbm}."
    ), class = "digof_diluted_warning")
  }
}

#' Warn where the Poisson variance lowers T by more than the paper's threshold
#' @param fit A selection.
#' @noRd
check_corrected_density <- function(fit) {
  if (fit$spec$law != "capped") {
    return(invisible())
  }
  density <- count_edges(fit) / nobs(fit)
  lowered <- 2 - 2 * sqrt(1 - density)
  if (lowered > one_group_threshold(threshold_nodes(fit$network))) {
    warn(c(
      paste(
        "Degree correction lowers T by about {signif(lowered, 1)} in a network",
        "this dense, so the rule may have missed groups."
      ),
      threshold_advice
    ))
  }
}

#' Warn where sparsity alone lifts T over the threshold
#' @inheritParams check_corrected_density
#' @noRd
check_sparsity <- function(fit) {
  if (fit$ks + fit$kr == 2 || fit$degree_correction) {
    return(invisible())
  }
  layers <- layers_of(fit)
  edges <- vapply(layers, function(A) count_edges(list(A = A)), 0)
  density <- edges[edges > 0] * length(layers) / nobs(fit)
  lifted <- noise_statistic(as.double(layers[[1]]@Dim), density)
  if (lifted > fit$threshold) {
    warn(c(
      paste(
        "In a {if (length(layers) > 1) 'layer' else 'network'} this sparse,",
        "noise alone lifts T to about {signif(lifted, 1)}, so the rule may",
        "have made up groups."
      ),
      threshold_advice
    ), class = "digof_sparse_warning")
  }
}

#' About how large T is for sparse noise
#'
#' Either the whole edge of the spectrum shifts, as in `null_facts()`, or one
#' row stands out. With `r` rows to a column, one of `a > 1 + sqrt(r)` times the
#' mean squared length gives a squared singular value of `a + a r / (a - 1)`.
#' @param dims Numeric vector: the senders and receivers.
#' @param density Numeric vector: each layer's share of cells with an edge.
#' @noRd
noise_statistic <- function(dims, density) {
  layers <- length(density)
  by_longest_row <- function(rows, columns) {
    degree <- density * columns
    r <- layers * rows / columns
    a <- max(stats::qpois(1 - 0.5 / rows, degree) / degree, 1 + sqrt(r))
    2 * sqrt(a + a * r / (a - 1)) / (1 + sqrt(r)) - 2
  }
  max(
    mean(1 / density) / sqrt(layers * prod(dims)),
    by_longest_row(dims[1], dims[2]), by_longest_row(dims[2], dims[1])
  )
}
