#' Check what a fit gets wrong
#'
#' Sets features of the network beside their range in networks drawn from the
#' fit. [gof_test()] asks whether the groups leave a pattern out; this says
#' which familiar features the model fails to give. It asks what the groups
#' explain, so draws return no ties beyond chance, even where the fit does.
#'
#' A directed network has five statistics:
#' * `reciprocity`: the share of ties that are returned.
#' * `transitivity`: the share of two-step paths that a third tie closes, with
#'   directions ignored.
#' * `in_degree_sd`, `out_degree_sd`: the standard deviation of the number of
#'   ties that a node receives, and sends.
#' * `degree_correlation`: the correlation of a node's in- and out-degree.
#'
#' A symmetric network has `transitivity`, `degree_sd` and `assortativity`, the
#' correlation of the degrees at a tie's two ends. A two-mode network has
#' `four_cycle_closure`, the share of three-step paths that a fourth tie closes,
#' the two spreads and `assortativity`. Counts or weights add `density`, the
#' share of cells with a tie, and `weight_sd`, the spread of the ties' values.
#'
#' A tie is a cell that is not 0; only `weight_sd` reads its value. Each layer
#' is checked by itself, and the draws of a symmetric one are symmetric.
#'
#' Unobserved cells hold no tie, in the network and in every draw. Reciprocity
#' counts the ties whose return could be seen. A node whose whole row or column
#' is unobserved has no degree on that side. A layer is symmetric if the pairs
#' that were seen both ways are, and then only those count.
#'
#' A degree-corrected fit takes the noise in each node's degree for a trait of
#' the node, and its draws add noise again. Even under a true model they have
#' more uneven degrees, and so more closure, a weaker degree correlation and
#' more uneven counts. The ranges and p-values of these statistics are widened
#' to allow for that. Where hubs fill up, `assortativity` also checks the fit's
#' curve from rate to probability; see [scbm_models].
#'
#' The fit has seen the network, so the p-values are conservative: a feature
#' outside its range is a fault, but one inside may have been fitted.
#'
#' One draw is held at a time, and [set.seed()] fixes the result.
#'
#' @param fit An [scbm_fit].
#' @param nsim Whole number of networks to draw. It takes 39 for a 95% range;
#'   with fewer, the range is that of all draws.
#' @param ... Must be empty.
#' @return A list of class `scbm_check`:
#' * `table`, which [tidy()][print.scbm_check] returns: a row for each
#'   `statistic` (and `layer`, if there are layers), with its `observed` value,
#'   the ends `low` and `high` of the central 95% of the draws, and the
#'   two-sided Monte Carlo `p.value`. What a network leaves undefined, such as
#'   the correlation of equal degrees, is `NA`; such draws are not counted.
#' * `draws`: a matrix with a row for each draw, and a column for each row of
#'   `table`.
#' * `ks`, `kr`, `degree_correction`: those of the fit.
#' @seealso [print.scbm_check()] and [plot.scbm_check()].
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' A <- simulate_scbm(150, ks = 2, kr = 2, rho = 0.3)$A
#' check_scbm(fit_scbm(A, 2, 2), nsim = 99)
#'
#' # The first 50 nodes return every tie among them.
#' A[1:50, 1:50] <- sign(A[1:50, 1:50] + Matrix::t(A[1:50, 1:50]))
#' check <- check_scbm(fit_scbm(A, 2, 2), nsim = 99)
#' check
#' plot(check)
#' @export
check_scbm <- function(fit, nsim = 199, ...) {
  check_dots_empty(...)
  if (missing(fit) || !inherits(fit, "scbm_fit")) {
    abort_argument(fit, "fit", "a fit, such as one from `select_scbm()`")
  }
  checked_fit(fit)
  nsim <- check_count(nsim)
  if (isFALSE(fit$accepted)) {
    warn("No candidate was accepted; this checks the last one that was tried.")
  }
  parts <- fit_parts(fit)
  draw <- function() draw_layers(parts, fit$bipartite)
  check <- compare_with_draws(
    layers_of(fit), draw, nsim, fit$bipartite, fit$degree_correction,
    parts$law$valued
  )
  structure(
    c(check, fit[c("ks", "kr", "degree_correction")]),
    class = "scbm_check"
  )
}

#' Set the features of each layer beside those of draws
#' @param layers List from `layers_of()`.
#' @param draw Function that returns another such list.
#' @param nsim Integer.
#' @param bipartite,corrected Flags.
#' @return A list of `table` and `draws`.
#' @param counts Flag: are the values Poisson counts?
#' @noRd
compare_with_draws <- function(layers, draw, nsim, bipartite, corrected,
                               counts = FALSE) {
  kinds <- lapply(layers, layer_kind, bipartite)
  observed <- Map(layer_features, layers, kinds)
  values <- unlist(unname(observed))
  progress <- new_progress("Drawing networks", nsim)
  draws <- matrix(NA_real_, nsim, length(values))
  colnames(draws) <- names(values)
  for (i in seq_len(nsim)) {
    draws[i, ] <- unlist(Map(layer_features, draw(), kinds))
    progress$set(i)
  }
  bias <- if (corrected) Map(noise_bias, layers, kinds, observed, counts) else 1
  ranges <- mapply(draws_range, values, asplit(draws, 2), unlist(bias))
  # Widening must not take a share or a correlation out of its bounds.
  bounded <- !endsWith(names(values), "_sd")
  ranges[, bounded] <- pmin(pmax(ranges[, bounded], -1), 1)
  table <- data.frame(
    statistic = names(values), observed = values, t(ranges),
    row.names = NULL
  )
  if (!is.null(names(layers))) {
    table <- cbind(layer = rep(names(layers), lengths(observed)), table)
  }
  list(table = table, draws = draws)
}

#' The central 95% of draws, and a two-sided p-value
#'
#' The ends are order statistics, so that from 39 draws on a value is outside
#' them exactly if its p-value is at most 0.05.
#' @param observed Number, or `NA`.
#' @param draws Numeric vector, perhaps with `NA`.
#' @param bias Number: the draws may be off by any factor from 1 to this.
#' @noRd
draws_range <- function(observed, draws, bias = 1) {
  draws <- sort(as.vector(draws))
  n <- length(draws)
  if (n == 0) {
    return(c(low = NA_real_, high = NA_real_, p.value = NA_real_))
  }
  lowest <- pmin(draws, draws / bias)
  highest <- pmax(draws, draws / bias)
  beyond <- min(sum(lowest <= observed), sum(highest >= observed))
  rank <- max((n + 1) %/% 40, 1)
  c(
    low = lowest[rank], high = highest[n + 1 - rank],
    p.value = min(2 * (beyond + 1) / (n + 1), 1)
  )
}
