# AIC and BIC, which compare only likelihoods of the same observations.

# nolint start: object_name_linter. The generics are in capitals.
#' @rdname predict.scbm_fit
#' @importFrom stats AIC BIC
#' @export
AIC.scbm_fit <- function(object, ..., k = 2) {
  check_comparable(list(object, ...))
  NextMethod()
}

#' @rdname predict.scbm_fit
#' @export
BIC.scbm_fit <- function(object, ...) {
  check_comparable(list(object, ...))
  NextMethod()
}
# nolint end

#' What a spec's likelihood is the probability of
#' @param spec List.
#' @noRd
likelihood_kind <- function(spec) {
  paste0(
    if (law_of(spec)$valued) "counts" else "0/1 cells",
    if (spec$law == "capped") " scored as Poisson counts",
    if (spec$levels) " with levels",
    if (spec$effects) " net of node effects"
  )
}

#' Warn where criteria would compare unlike likelihoods
#'
#' A lone value is compared by eye, so it warns if it differs in kind from that
#' of the plain fit.
#' @param models List of any objects.
#' @noRd
check_comparable <- function(models) {
  fits <- Filter(function(x) inherits(x, "scbm_fit"), models)
  fits <- lapply(fits, checked_fit)
  cells <- lapply(fits, function(fit) {
    lapply(unname(layers_of(fit)), function(A) {
      list(sort(A@x, na.last = TRUE), sort(diff(A@p)), A@Dim)
    })
  })
  cuts <- lapply(fits, function(fit) fit$network$cut_groups)
  specs <- lapply(fits, spec_of)
  if (length(models) == 1) {
    specs[[2]] <- new_spec(fits[[1]]$family)
  }
  kinds <- unique(vapply(specs, likelihood_kind, ""))
  problem <- if (length(kinds) > 1) {
    paste0(
      if (length(models) == 1) {
        "This value cannot be compared with a plain fit's"
      } else {
        "These values cannot be compared"
      },
      ": one likelihood is of {kinds[1]}, and another of {kinds[2]}."
    )
  } else if (length(unique(cells)) > 1) {
    "These values cannot be compared: the fits are of different networks."
  } else if (specs[[1]]$effects && length(unique(cuts)) > 1) {
    "These values cannot be compared: the fits cut the weights differently."
  }
  if (!is.null(problem)) {
    warn(c(
      problem,
      "Within one network and family, compare the evidence of {.fn fit_scbm}."
    ), class = "digof_incomparable_warning")
  }
}
