# Layers that repeat one another; see R/fit-search.R and R/model-overlap.R.

#' Scout again with a discounted likelihood, if the layers share many edges
#'
#' Given numbers of groups need no such guard, and their evidence stays whole.
#' @inheritParams ranked_searches
#' @inheritParams search_models
#' @noRd
scout_overlap <- function(state, specs, roles) {
  lead <- ranked_searches(state)[[1]]
  engine <- engine_for(state, lead$spec)
  layers <- engine$layers
  if (length(layers) == 1 || state$goal$exact) {
    return(invisible())
  }
  redundancy <- layer_redundancy(
    matched_models(engine, hard_labels(lead$best), lead$spec),
    layers, law_of(lead$spec), !identical(roles, "separate")
  )
  if (redundancy > 1.05) {
    inform(paste(
      "The {length(layers)} layers share many edges, so the evidence counts",
      "them as {signif(length(layers) / redundancy, 2)}."
    ))
    state$searches <- NULL
    scout_laws(state, lapply(specs, respec, power = max(1 / redundancy, 1e-3)))
  }
}
