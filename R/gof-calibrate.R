# From a fit to a p-value: which statistics, and by what null law.

#' The p-value of a fit
#' @param fit An `scbm_fit`.
#' @param method,statistic Strings.
#' @param n_boot Integer.
#' @return A list of the fields that `gof_test()` adds, and `p.value`.
#' @noRd
calibrate <- function(fit, method, n_boot, statistic) {
  null <- null_facts(fit)
  statistics <- tested_statistics(fit, null, method, statistic)
  reason <- formula_obstacle(fit, null) %||%
    if (statistics[1] != "paper") "the statistic is regularised"
  if (method == "auto") {
    method <- if (is.null(reason)) "tracy-widom" else "bootstrap"
    reason <- reason %||% "the network is large and dense enough"
  } else {
    if (method == "tracy-widom" && !is.null(reason)) {
      warn(c(
        "The Tracy-Widom p-value may be wrong here: {reason}.",
        "Use {.code method = \"auto\"}."
      ))
    }
    reason <- "it was asked for"
  }

  observed <- vapply(statistics, fit_statistic, 0, fit = fit)
  z <- (fit_statistic(fit, "paper") - null$centre) / null$scale
  points <- c(0.05, 0.5, 0.95)
  if (method == "bootstrap") {
    draws <- bootstrap_statistics(fit, null, n_boot, statistics)
    found <- bootstrap_verdict(matrix(c(observed, draws), length(statistics)))
    null_edge <- stats::quantile(found$draws, points, names = FALSE)
  } else {
    found <- list(lead = 1, p = tracy_widom_tail(z))
    null_edge <- null$centre + null$scale * tracy_widom_quantile(points)
  }
  list(
    statistic = c(T = observed[[found$lead]]),
    statistic_name = statistics[found$lead],
    misfit = misfit_of(observed[[found$lead]], null_edge), p.value = found$p,
    looks = if (length(statistics) > 1) stats::setNames(found$each, statistics),
    z = z, calibration = method, reason = reason, draws = found$draws,
    null_edge = null_edge,
    tied_share = mean(vapply(null$ties, `[[`, 0, "share"))
  )
}

#' The one or two statistics that a test looks at
#' @inheritParams calibrate
#' @param null List from `null_facts()`.
#' @noRd
tested_statistics <- function(fit, null, method, statistic) {
  levels <- spec_of(fit)$levels
  if (statistic == "weights" && !levels) {
    abort(paste(
      "{.code statistic = \"weights\"} needs {.code family = \"ordinal\"},",
      "not {.val {fit$family}}."
    ))
  }
  if (statistic != "auto" || method == "tracy-widom") {
    return(sub("auto", "paper", statistic))
  }
  c(
    if (needs_regularising(fit, null)) "regularised" else "paper",
    if (levels && !is_full(fit$network)) "weights"
  )
}

#' Rank a network among its draws
#'
#' Each is as extreme as its least p-value, and among equals, as its misfit
#' there. That treats all alike, so a second statistic leaves the size as it is.
#' @param values Numeric matrix, with a row for each statistic. The network's
#'   column is first, and then come the draws'.
#' @return A list: `p`; the p-value of `each` row; the row in the `lead`, and
#'   its `draws`.
#' @noRd
bootstrap_verdict <- function(values) {
  n <- ncol(values)
  # One that ties, to within the solver's error, is as extreme.
  as_large <- t(apply(values, 1, function(x) {
    n - findInterval(x - 1e-7, sort(x), left.open = TRUE)
  }))
  least <- apply(as_large, 2, min)
  misfit <- (values + 2) / pmax(apply(values + 2, 1, stats::median), 1e-7)
  misfit[as_large > rep(least, each = nrow(values))] <- -Inf
  most <- apply(misfit, 2, max)
  as_extreme <- least < least[1] | least == least[1] & most >= most[1] - 1e-7
  lead <- which.max(misfit[, 1])
  list(
    p = (if (nrow(values) == 1) least[1] else sum(as_extreme)) / n,
    each = as_large[, 1] / n, lead = lead, draws = values[lead, -1]
  )
}

#' The top singular value over its median under the model; `NA` if that is 0
#' @param statistic Number.
#' @param null_edge Numeric vector: three quantiles, the median second.
#' @noRd
misfit_of <- function(statistic, null_edge) {
  if (abs(statistic - null_edge[2]) < 1e-7) {
    return(1)
  }
  noise <- null_edge[2] + 2
  if (noise < 1e-7) NA_real_ else unname(statistic + 2) / noise
}

#' A statistic for a fit's labels
#' @inheritParams open_fit
#' @noRd
fit_statistic <- function(fit, statistic) {
  if (statistic == spec_of(fit)$statistic) {
    return(fit$statistic)
  }
  engine <- open_fit(fit, statistic, new_progress("Finding T"))
  on.exit(close_engine(engine), add = TRUE)
  model_statistic(engine, fitted_model(fit)[c("sender", "receiver")])
}
