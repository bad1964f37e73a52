# Groups that only all layers together show; see R/fit-search.R.
#
# Each layer has its own block means, so from poor groups each follows its own
# noise. Where layers are alike, their sum has far less. It only proposes
# groups, which the evidence of the layers then judges.

# More groups than this on a side are not all faint.
most_summed_groups <- 8L

#' Scout any other groups that the layers' sum has, and keep them as a start
#' @inheritParams ranked_searches
#' @noRd
scout_summed <- function(state, roles) {
  lead <- ranked_searches(state)[[1]]
  if (count_blocks(lead) >= few_blocks || sum(state$goal$most) == 2) {
    return(invisible())
  }
  found <- search_sum(engine_for(state, lead$spec), lead, roles, state$goal)
  if (count_groups(found) >= count_groups(lead) && !ends_alike(found, lead)) {
    state$summed <- groups_of(found)
    run_search(state, lead$spec, state$summed, list(lead), spectral = FALSE)
  }
}

#' One climb on the sum as counts, or the better one with the same roles
#' @param lead List from `search_model()`, on the layers.
#' @inheritParams search_models
#' @noRd
search_sum <- function(engine, lead, roles, goal) {
  spec <- new_spec("poisson", lead$spec$weighted)
  spec$power <- mean(lead$spec$power) * count_precision(engine)
  engine <- summed_engine(engine, spec)
  on.exit(close_engine(engine))
  most <- if (goal$exact) goal$most else pmin(goal$most, most_summed_groups)
  found <- search_model(engine, spec, most, goal$exact, groups_of(lead))
  if (identical(roles, "separate") || !may_be_same(found, roles, goal) ||
    min(dim(found$best$rate)[1:2]) > 1 && linking_gain(found) < 0) {
    return(found)
  }
  same <- search_model(
    engine, respec(spec, roles = "same"), most, goal$exact, groups_of(found),
    rival = found$evidence
  )
  if (same$evidence > found$evidence) same else found
}

#' How many times less the layers' cells vary than counts of their mean
#' @param engine List from `open_engine()`.
#' @noRd
count_precision <- function(engine) {
  if (law_of(engine$spec)$valued) {
    return(1)
  }
  moments <- vapply(engine$layers, function(layer) {
    c(sum(layer$A@x), crossprod(layer$A@x)) / prod(layer$A@Dim)
  }, numeric(2))
  1 / max(sum(moments[2, ] - moments[1, ]^2) / sum(moments[1, ]), 0.1)
}
