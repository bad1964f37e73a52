# A spec is all that a model assumes, resolved once from the user's options: the
# name of its `law` of a cell, and whether nodes are `weighted`. It holds names
# and flags only, so that a saved fit stays plain data.

# The law of each family, without node weights and with them.
family_laws <- list(
  bernoulli = c("bernoulli", "capped"),
  poisson = c("poisson", "poisson")
)
families <- names(family_laws)

#' The spec of the paper's functions, whose means are ratios of totals
#' @param family String.
#' @param weighted Flag.
#' @noRd
new_spec <- function(family, weighted = FALSE) {
  list(law = family_laws[[family]][1 + weighted], weighted = weighted)
}

#' The spec of an engine, a fit or a path's origin
#'
#' Results of format 1 hold none, and all had the paper's.
#' @param x List with a `spec`, or with a `network` and `settings`.
#' @noRd
spec_of <- function(x) {
  x[["spec"]] %||%
    new_spec(x$network$family, isTRUE(x$settings$degree_correction))
}

#' The functions of a spec's law; `R/law-bernoulli.R` describes them
#' @param spec List.
#' @noRd
law_of <- function(spec) {
  name <- spec$law
  law <- if (is.character(name) && length(name) == 1) {
    get0(paste0("law_", name), topenv(), "list", inherits = FALSE)
  }
  law %||% abort_native("law")
}

#' The specs among which the evidence chooses
#' @param family String.
#' @param degree_correction Any object, as the user gave it.
#' @return A list, named by `"corrected"` and `"plain"`.
#' @noRd
candidate_specs <- function(family, degree_correction) {
  weighted <- c(corrected = TRUE, plain = FALSE)
  if (!identical(degree_correction, "auto")) {
    if (!isTRUE(degree_correction) && !isFALSE(degree_correction)) {
      abort_argument(
        degree_correction, "degree_correction", "TRUE, FALSE or \"auto\""
      )
    }
    weighted <- weighted[weighted == degree_correction]
  }
  lapply(weighted, new_spec, family = family)
}

#' Name the plain and the degree-corrected model
#' @param corrected Logical vector.
#' @noRd
model_label <- function(corrected) {
  ifelse(corrected, "degree-corrected", "plain")
}
