# The choice among models by evidence. One climb scouts each, starting from the
# groups of the best so far; the best then gets the whole search.

# A model this far behind after scouting may still win with better groups.
contender_nats <- 40

# One this close to the leader's scout, for each unit of effort, gets that too.
scout_nats <- 5

#' Search some models, and keep the best
#' @param engine List from `open_engine()`.
#' @param specs List from `candidate_specs()`.
#' @param roles Character vector from `candidate_roles()`.
#' @param goal List: the `most` groups on each side, the flag `exact`, and the
#'   `effort`.
#' @return A list of searches (see `search_model()`), the best first.
#' @noRd
search_models <- function(engine, specs, roles, goal) {
  state <- new.env()
  state$goal <- goal
  state$engines <- list(engine)
  on.exit(lapply(state$engines[-1], close_engine))
  if (length(engine$layers) == 1) {
    scout_laws(state, specs)
  } else {
    specs <- scout_layers(state, specs, roles)
    scout_summed(state, roles)
  }
  scout_roles(state, roles)
  scout_centred_roles(state)
  if (!goal$exact && sum(goal$most) > 2) {
    specs <- scout_flat(state, specs, roles)
    scout_parted(state, specs, roles)
  }
  has_effort <- goal$effort > 0 && sum(goal$most) > 2
  if (has_effort) {
    scout_strata(state, specs, roles)
    finish_search(state, roles)
  }
  scout_counterpart(state, specs, roles, renew = TRUE)
  scouts <- ranked_searches(state, roles)
  if (count_blocks(scouts[[1]]) < few_blocks) {
    scout_roles_again(state, scouts[[1]], scouts)
  }
  if (has_effort) finish_search(state, roles)
  ranked_searches(state, roles)
}

#' The searches so far, best first
#' @param state Environment of `search_models()`.
#' @param roles Character vector: the kinds that count.
#' @noRd
ranked_searches <- function(state, roles = role_kinds) {
  searches <- Filter(function(x) x$spec$roles %in% roles, state$searches)
  groups <- vapply(searches, count_groups, 0)
  kind <- match(vapply(searches, function(x) x$spec$roles, ""), role_kinds)
  # Ties go to the earlier kind, as they must with one group. An exact goal
  # wants its groups filled.
  merit <- vapply(searches, `[[`, 0, "evidence") -
    (kind - 1) * ifelse(groups == 2, contender_nats, 0.01)
  searches[order(-groups * state$goal$exact, -merit)]
}

#' The engine that reads the network as a spec does
#' @inheritParams ranked_searches
#' @param spec List.
#' @noRd
engine_for <- function(state, spec) {
  first <- state$engines[[1]]
  if (spec$effects == first$spec$effects) {
    return(first)
  }
  if (length(state$engines) == 1) {
    settings <- settings_for(first$settings, spec)
    state$engines[[2]] <- open_engine(first$network, settings, first$progress)
  }
  state$engines[[2]]
}

#' Search one model, and keep what was found
#' @inheritParams engine_for
#' @param rivals List of searches, the best of which this one must beat.
#' @inheritParams search_model
#' @noRd
run_search <- function(state, spec, starts, rivals, spectral, effort = 0) {
  engine <- engine_for(state, spec)
  engine$settings$seed <- state$seed %||% engine$settings$seed
  if (spectral && spec$levels && sum(state$goal$most) > 2) {
    starts <- c(starts, level_starts(engine$layers, engine$settings$seed))
  }
  found <- search_model(
    engine, spec, state$goal$most, state$goal$exact,
    c(starts, if (spectral) state$summed),
    rival = max(-1e300, vapply(rivals, bar_of, 0)),
    spectral = spectral, effort = effort
  )
  found$spectral <- spectral
  found$best_before <- max(-Inf, vapply(state$searches, bar_of, 0))
  key <- search_key(spec)
  before <- state$searches[[key]]
  if (!is.null(before)) {
    found$visited <- rbind(found$visited, before$visited)
    found$scouted <- before$scouted %||% if (effort > 0) before$evidence
    fuller <- state$goal$exact * (count_groups(before) - count_groups(found))
    if (fuller > 0 || fuller == 0 && before$evidence > found$evidence) {
      found[c("best", "evidence")] <- before[c("best", "evidence")]
    }
  }
  state$searches[[key]] <- found
  found
}

#' The evidence that another model must pass to be plainly better than a search
#'
#' A scout goes on from the search's groups, and so gains by converging too.
#' @param search List from `search_model()`.
#' @noRd
bar_of <- function(search) {
  search$evidence + (search$margin %||% 0)
}

#' A search's groups, as the one start of another
#' @param search List from `search_model()`.
#' @noRd
groups_of <- function(search) {
  start <- hard_labels(search$best)
  for (side in names(start)) {
    membership <- search$best[[side]]$membership
    if (max(start[[side]]) == ncol(membership)) {
      start[[paste0(side, "_membership")]] <- membership
    }
  }
  list(start)
}

#' The groups of both sides in a search's best fit
#' @inheritParams groups_of
#' @noRd
count_groups <- function(search) {
  sum(dim(search$best$rate)[1:2])
}

#' The number of blocks in a search's best fit
#' @inheritParams groups_of
#' @noRd
count_blocks <- function(search) {
  prod(dim(search$best$rate)[1:2])
}

#' The name under which a model's search is kept
#' @param spec List.
#' @noRd
search_key <- function(spec) {
  toString(spec[c("law", "weighted", "centred", "effects", "roles")])
}

#' Give the best model the whole effort, and any contender that then passes it
#' @inheritParams ranked_searches
#' @noRd
finish_search <- function(state, roles) {
  repeat {
    searches <- ranked_searches(state, roles)
    lead <- Find(function(x) {
      deserves_effort(x, searches[[1]], state$goal$effort)
    }, searches)
    if (is.null(lead)) {
      return(invisible())
    }
    best <- run_search(
      state, lead$spec, groups_of(lead), list(),
      spectral = FALSE, effort = state$goal$effort
    )
    reach <- min(contender_nats, 4 * (best$evidence - lead$evidence)) -
      best$margin
    for (other in Filter(function(x) !identical(x$spec, lead$spec), searches)) {
      if (length(other$runs) == 0 && other$evidence > lead$evidence - reach) {
        run_search(state, other$spec, groups_of(best), list(best), FALSE)
      }
    }
  }
}

#' Is a model yet to have the effort, and either the best or close to it?
#'
#' A scout is one run, so it may be far from its model's best, unless it has the
#' leader's groups. Only among few groups is it cheap to find out; among many,
#' that takes more than the usual effort.
#' @param search,best Lists from `search_model()`.
#' @param effort Number.
#' @noRd
deserves_effort <- function(search, best, effort) {
  if (length(search$runs) > 0 || length(best$runs) == 0) {
    return(length(search$runs) == 0)
  }
  reach <- scout_nats * (effort - (count_blocks(best) >= few_blocks))
  reach > 0 && search$evidence > best$scouted - reach &&
    !ends_alike(search, best)
}
