# From a fit to a p-value, by the formula or the bootstrap.

#' The p-value of a fit
#' @param fit An `scbm_fit`.
#' @param method,statistic Strings.
#' @param n_boot Integer.
#' @return A list of the fields that `gof_test()` adds, and `p.value`.
#' @noRd
calibrate <- function(fit, method, n_boot, statistic) {
  null <- null_facts(fit)
  looks <- test_looks(fit, null, method, statistic)
  reason <- formula_obstacle(fit, null) %||%
    if (looks$statistic[1] != "paper") "the statistic is regularised"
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

  values <- fit_statistics(fit, rbind(list("paper", 0L), looks))
  z <- (values[1] - null$centre) / null$scale
  observed <- values[-1]
  points <- c(0.05, 0.5, 0.95)
  if (method == "bootstrap") {
    draws <- bootstrap_statistics(fit, null, n_boot, looks)
    found <- bootstrap_verdict(
      matrix(c(observed, draws), nrow(looks)), look_floors(fit, looks)
    )
    null_edge <- stats::quantile(found$draws, points, names = FALSE)
  } else {
    found <- list(lead = 1, p = tracy_widom_tail(z))
    null_edge <- null$centre + null$scale * tracy_widom_quantile(points)
  }
  looks$layer <- c(NA_character_, names(layers_of(fit)))[looks$layer + 1]
  lead <- looks[found$lead, ]
  list(
    statistic = c(T = observed[found$lead]), statistic_name = lead$statistic,
    misfit = misfit_of(observed[found$lead], null_edge), p.value = found$p,
    layer = if (!is.na(lead$layer)) lead$layer,
    looks = if (nrow(looks) > 1) {
      cbind(looks, T = observed, p.value = found$each)
    },
    z = z, calibration = method, reason = reason, draws = found$draws,
    null_edge = null_edge,
    tied_share = mean(vapply(null$ties, `[[`, 0, "share"))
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

#' Statistics for a fit's labels
#' @param fit An `scbm_fit`.
#' @param looks Data frame from `test_looks()`.
#' @noRd
fit_statistics <- function(fit, looks) {
  own <- looks$statistic == spec_of(fit)$statistic & looks$layer == 0
  # Format 1 counted the diagonal in the means of large counts; draws do not.
  own <- own & !(fit$family == "poisson" && is.null(fit[["spec"]]))
  values <- rep(fit$statistic, nrow(looks))
  if (!all(own)) {
    engine <- open_fit(fit, progress = new_progress("Finding T"))
    on.exit(close_engine(engine), add = TRUE)
    labels <- fitted_model(fit)[c("sender", "receiver")]
    values[!own] <- vapply(look_specs(engine$spec, looks[!own, ]), function(x) {
      model_statistic(replace(engine, "spec", list(x)), labels)
    }, 0)
  }
  values
}
