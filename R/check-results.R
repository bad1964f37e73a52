# A result may have been saved or edited since it was made. What shows one
# checks it here first, so that a damaged one gives an error and not nonsense.

#' Check every field of a fit that is shown
#' @param fit An `scbm_fit`.
#' @return The fit, with its labels as unnamed integers.
#' @noRd
checked_fit <- function(fit) {
  if (!is.list(fit)) {
    abort_native("fit")
  }
  model <- fitted_model(fit)
  makers <- c("fit_scbm", "select_scbm", "digof", "rdigof", "given", "coarsen")
  intact <- c(
    identical(as.double(dim(model$B)[1:2]), c(fit$ks, fit$kr, numeric())),
    is_number(fit$statistic),
    is_number(fit[["evidence"]] %||% 0),
    is.numeric(fit$evidence_by_model %||% 0),
    isTRUE(fit$method %in% makers),
    identical(fit$family, fit$network$family),
    identical(fit$bipartite, fit$network$bipartite),
    identical(fit$degree_correction, !is.null(model$sender_weight))
  )
  if (!all(intact)) {
    abort_native("fit")
  }
  if (!fit$method %in% c("fit_scbm", "given", "coarsen")) {
    check_selection(fit)
  }
  fit$roles <- check_choice(spec_of(fit)$roles, role_kinds, "roles")
  fit[c("sender", "receiver", "B")] <- model[c("sender", "receiver", "B")]
  with_rates_apart(fit)
}

#' Check what a selection adds to a fit
#' @param fit An `scbm_selection`.
#' @noRd
check_selection <- function(fit) {
  check_flag(fit$accepted, "accepted")
  if (fit$method == "select_scbm") {
    intact <- has_numbers(fit$path, c("ks", "kr", "evidence")) &&
      is.logical(fit$path$degree_correction) && is_number(fit[["evidence"]])
  } else {
    check_path(fit$path)
    rule <- c(
      fit[["level"]] %||% fit$threshold, if (fit$method == "rdigof") fit$tau
    )
    intact <- !is.na(chosen_row(fit)) && is.numeric(rule) &&
      length(rule) == 1 + (fit$method == "rdigof")
  }
  if (!intact) {
    abort_native("selection")
  }
}

#' Check that a path still holds its candidates, in order
#' @param path Any object.
#' @noRd
check_path <- function(path) {
  if (!has_numbers(path, c("m", "ks", "kr", "statistic")) ||
    any(path$m != seq_len(nrow(path)))) {
    abort_native("path")
  }
  invisible(reused_path(path, NULL))
}

#' Check every field of a test that is shown
#' @param test A `gof_test`.
#' @noRd
check_test <- function(test) {
  checked_fit(test$fit)
  numbers <- test[c("statistic", "p.value", "z", "tied_share")]
  intact <- c(
    vapply(numbers, is_number, NA),
    is.numeric(test$null_edge) && sum(is.finite(test$null_edge)) == 3,
    isTRUE(test$calibration %in% c("tracy-widom", "bootstrap"))
  )
  if (!all(intact)) {
    abort_native("test")
  }
}

#' Is this a data frame with rows, whose named columns are all numbers?
#' @param x Any object.
#' @param columns Character vector.
#' @noRd
has_numbers <- function(x, columns) {
  complete <- function(name) is.numeric(x[[name]]) && !anyNA(x[[name]])
  is.data.frame(x) && nrow(x) > 0 && all(vapply(columns, complete, NA))
}

#' The row of its path on which a fit by the paper's rules stands
#' @param fit A selection from `digof()` or `rdigof()`.
#' @noRd
chosen_row <- function(fit) {
  match(TRUE, fit$path$ks == fit$ks & fit$path$kr == fit$kr)
}
