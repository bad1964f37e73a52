# Layers that repeat one another; see R/fit-search.R and R/model-overlap.R.

#' Scout the laws; and again, discounted, if the layers depend on each other
#'
#' The likelihood is divided by the top eigenvalue of their correlations: 1 for
#' independent layers, and their number for copies of one. Those depend on the
#' groups, so the first scouts have a fixed seed, or the evidence would be on
#' another scale for each. Given numbers of groups need no such guard.
#' @inheritParams ranked_searches
#' @inheritParams search_models
#' @noRd
scout_layers <- function(state, specs, roles) {
  state$seed <- 1
  scout_laws(state, specs)
  state$seed <- NULL
  lead <- ranked_searches(state)[[1]]
  engine <- engine_for(state, lead$spec)
  layers <- engine$layers
  cor <- layer_correlations(
    matched_models(engine, hard_labels(lead$best), lead$spec),
    layers, law_of(lead$spec), !identical(roles, "separate")
  )
  redundancy <- top_eigenvalue(cor)
  if (redundancy > 1.05) {
    inform(paste(
      "The {length(layers)} layers",
      "{dependence_words(cor[lower.tri(cor)], lead$spec$levels)}, so",
      "the evidence counts them as {signif(length(layers) / redundancy, 2)}."
    ))
    state$searches <- NULL
    scout_laws(state, lapply(specs, respec, power = max(1 / redundancy, 1e-3)))
  }
}
