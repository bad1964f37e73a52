# What the evidence makes of each layer; see R/fit-search.R.
#
# Layers that repeat one another are discounted (R/model-overlap.R). Layers that
# show none of the groups are taken as flat, or each would pay for every block,
# and many would outweigh the groups of the rest.

# For given numbers of groups, both are judged among at most so many.
most_judging_groups <- 32L

# Fewer flat layers than this cost too little to hide a group.
fewest_flat <- 3

#' Scout the laws, with the discount and the flat layers that the data call for
#'
#' These terms depend on the groups, so the scouts have a fixed seed, or the
#' evidence would be on another scale for each. Given numbers of groups take the
#' terms of a free search, since too few leave correlations that more explain.
#' @inheritParams ranked_searches
#' @inheritParams search_models
#' @return `specs`, on those terms.
#' @noRd
scout_layers <- function(state, specs, roles) {
  state$seed <- 1
  on.exit(state$seed <- NULL)
  goal <- state$goal
  if (!goal$exact) {
    return(scout_terms(state, specs, roles))
  }
  engine <- state$engines[[1]]
  cache <- engine$cache
  if (is.null(cache$specs)) {
    scout_laws(state, specs)
    if (top_eigenvalue(lead_correlations(state, roles)) <= least_redundancy &&
      (sum(goal$most) == 2 || is.null(flat_layers(state)))) {
      return(specs)
    }
    most <- pmin(first_layer(engine$network)@Dim, most_judging_groups)
    state$goal <- list(most = most, exact = FALSE, effort = 0)
    # The printed fit says it; a test or a path has no use for the evidence.
    cache$specs <- suppressMessages(
      scout_terms(state, specs, roles),
      classes = "digof_message"
    )
    state$goal <- goal
  }
  scout_anew(state, cache$specs)
}

#' Scout the laws, with nothing kept from before, and return their specs
#' @inheritParams scout_layers
#' @param ... Fields of the specs to change.
#' @noRd
scout_anew <- function(state, specs, ...) {
  specs <- lapply(specs, respec, ...)
  state$searches <- NULL
  scout_laws(state, specs)
  specs
}

#' The same as `scout_layers()`, for any numbers of groups
#' @inheritParams scout_layers
#' @noRd
scout_terms <- function(state, specs, roles) {
  scout_anew(state, specs)
  cor <- lead_correlations(state, roles)
  if (top_eigenvalue(cor) > least_redundancy) {
    power <- layer_powers(cor)
    inform(paste(
      "The {nrow(cor)} layers",
      "{dependence_words(cor[lower.tri(cor)], specs[[1]]$levels)}, so",
      "the evidence counts them as {signif(sum(power), 2)}."
    ))
    specs <- scout_anew(state, specs, power = power)
  }
  scout_flat(state, specs)
}

#' The correlations between layers that the best search's groups leave
#' @inheritParams scout_layers
#' @noRd
lead_correlations <- function(state, roles) {
  lead <- ranked_searches(state)[[1]]
  engine <- engine_for(state, lead$spec)
  layer_correlations(
    matched_models(engine, hard_labels(lead$best), lead$spec),
    engine$layers, law_of(lead$spec), !identical(roles, "separate")
  )
}

#' Take layers as flat, for as long as that gains; and return the specs
#' @inheritParams scout_layers
#' @noRd
scout_flat <- function(state, specs) {
  repeat {
    flat <- flat_layers(state)
    if (is.null(flat) || identical(flat, specs[[1]]$flat)) {
      return(specs)
    }
    before <- state$searches
    lead <- ranked_searches(state)[[1]]
    state$searches <- NULL
    spec <- respec(lead$spec, flat = flat)
    found <- run_search(state, spec, groups_of(lead), list(lead), TRUE)
    if (found$evidence < lead$evidence + scout_nats) {
      state$searches <- before
      return(specs)
    }
    specs <- lapply(specs, respec, flat = flat)
  }
}

#' Which layers do the best search's blocks not pay for? `NULL` if few
#'
#' If they pay for none, groups may yet be in the layer that stands out most.
#' @inheritParams ranked_searches
#' @noRd
flat_layers <- function(state) {
  lead <- ranked_searches(state)[[1]]
  engine <- engine_for(state, lead$spec)
  if (length(engine$layers) <= fewest_flat) {
    return(NULL)
  }
  labels <- hard_labels(lead$best)
  whole <- lapply(labels, pmin, 1L)
  flat <- unlist(Map(function(layer, power) {
    tables <- label_tables(
      list(layer), labels, lead$spec, engine$network$bipartite
    )
    k <- lapply(dim(tables$count)[1:2], seq_len)
    gain <- merged_log_lik(tables, k) -
      merged_log_lik(tables, lapply(k, pmin, 1L))
    blocks <- prod(lengths(k))
    power * gain <= (blocks - 1) * log1p(length(layer$A@x) / blocks) / 2
  }, engine$layers, lead$spec$power), use.names = FALSE)
  if (all(flat)) {
    engine$spec <- respec(engine$spec, statistic = "regularised")
    flat[which.max(vapply(seq_along(flat), function(layer) {
      engine$spec$only_layer <- layer
      solve_models(engine, list(whole))$statistic
    }, 0))] <- FALSE
  }
  if (sum(flat) >= fewest_flat) flat
}
