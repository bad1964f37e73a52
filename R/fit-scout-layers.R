# What the evidence makes of each layer; see R/fit-search.R.
#
# Layers that repeat one another are discounted (R/model-overlap.R). Layers that
# show none of the groups are taken as flat, or each would pay for every block,
# and many would outweigh the groups of the rest.

# For given numbers of groups, both are judged among at most so many. A search
# that ends with three quarters of them may have wanted more.
most_judging_groups <- 32L

# Fewer flat layers than this cost too little to hide a group.
fewest_flat <- 3

#' Scout the laws, with the discount that the data call for
#'
#' That depends on the groups, so these scouts have a fixed seed, or the
#' evidence would be on another scale for each. Given numbers of groups take the
#' terms of a free search, since too few leave correlations that more explain.
#' @inheritParams ranked_searches
#' @inheritParams search_models
#' @return `specs`, on those terms.
#' @noRd
scout_layers <- function(state, specs, roles) {
  state$seed <- 1
  on.exit(state$seed <- NULL)
  cache <- state$engines[[1]]$cache
  most <- state$goal$most
  if (is.null(cache$free)) {
    scout_laws(state, specs)
    if (!state$goal$exact) {
      return(scout_discounted(state, specs, roles))
    }
    if (top_eigenvalue(lead_correlations(state, roles)) <= least_redundancy &&
      (sum(most) == 2 || is.null(flat_layers(state)))) {
      return(specs)
    }
    cache$free <- free_search(state, specs, roles)
  }
  free <- cache$free
  # Further groups may show in just the layers that were taken as flat.
  within <- sum(most) > 2 && all(most <= dim(free$best$rate)[1:2])
  specs <- scout_anew(
    state, specs,
    power = free$power, flat = if (within) free$spec$flat
  )
  # Spectral starts alone would follow the noise that these terms set aside.
  lead <- ranked_searches(state)[[1]]
  run_search(state, lead$spec, groups_of(free), list(), spectral = TRUE)
  specs
}

#' The best scout for any numbers of groups, and the `power` of its layers
#' @inheritParams scout_layers
#' @noRd
free_search <- function(state, specs, roles) {
  goal <- state$goal
  on.exit(state$goal <- goal)
  most <- pmin(first_layer(state$engines[[1]]$network)@Dim, most_judging_groups)
  state$goal <- list(most = most, exact = FALSE, effort = 0)
  roles <- union("separate", roles)
  scout_anew(state, specs)
  groups <- dim(ranked_searches(state)[[1]]$best$rate)[1:2]
  if (max(groups) < 0.75 * most_judging_groups) {
    # The printed fit says it; a test or a path has no use for the evidence.
    specs <- suppressMessages(
      scout_discounted(state, specs, roles),
      classes = "digof_message"
    )
    if (length(state$engines[[1]]$layers) > fewest_flat) {
      scout_roles(state, roles)
      scout_flat(state, specs, roles)
    }
  }
  c(ranked_searches(state)[[1]], specs[[1]]["power"])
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

#' The same under a discount, if the scouts so far leave the layers correlated
#' @inheritParams scout_layers
#' @noRd
scout_discounted <- function(state, specs, roles) {
  cor <- lead_correlations(state, roles)
  if (top_eigenvalue(cor) <= least_redundancy) {
    return(specs)
  }
  power <- layer_powers(cor)
  inform(paste(
    "The {nrow(cor)} layers",
    "{dependence_words(cor[lower.tri(cor)], specs[[1]]$levels)}, so",
    "the evidence counts them as {signif(sum(power), 2)}."
  ))
  scout_anew(state, specs, power = power)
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

#' Take layers as flat if that shows more groups, and return the specs
#'
#' Otherwise it would only favour few groups over those of faint layers.
#' @inheritParams scout_layers
#' @noRd
scout_flat <- function(state, specs, roles) {
  scouts <- ranked_searches(state, roles)
  lead <- scouts[[1]]
  repeat {
    flat <- flat_layers(state, lead)
    if (is.null(flat) || identical(flat, lead$spec$flat)) break
    before <- state$searches
    state$searches <- NULL
    spec <- respec(lead$spec, flat = flat)
    found <- run_search(state, spec, groups_of(lead), list(lead), TRUE)
    if (found$evidence < lead$evidence + scout_nats ||
      count_groups(found) <= count_groups(scouts[[1]])) {
      state$searches <- before
      break
    }
    lead <- found
  }
  if (is.null(lead$spec$flat)) {
    return(specs)
  }
  scout_roles_again(state, lead, scouts)
  lapply(specs, respec, flat = lead$spec$flat)
}

#' Which layers do a search's blocks not pay for? `NULL` if few
#'
#' If they pay for none, groups may yet be in the layer that stands out most.
#' @inheritParams ranked_searches
#' @param lead List from `search_model()`.
#' @noRd
flat_layers <- function(state, lead = ranked_searches(state)[[1]]) {
  engine <- engine_for(state, lead$spec)
  if (length(engine$layers) <= fewest_flat) {
    return(NULL)
  }
  labels <- hard_labels(lead$best)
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
    whole <- lapply(labels, pmin, 1L)
    flat[which.max(layer_statistics(engine, whole))] <- FALSE
  }
  if (sum(flat) >= fewest_flat) flat
}
