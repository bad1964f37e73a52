# Which kinds of roles get a climb, and from where; see R/fit-search.R.

#' Scout related roles under the best law, and under any that may then pass it
#' @inheritParams ranked_searches
#' @noRd
scout_roles <- function(state, roles) {
  if (identical(roles, "separate")) {
    return(invisible())
  }
  separate <- ranked_searches(state)
  lead <- separate[[1]]
  power <- likelihood_power(engine_for(state, lead$spec), lead)
  if (length(roles) > 1 && power < 1) {
    return(invisible())
  }
  scout <- function(spec, kind, from, spectral = FALSE) {
    spec <- respec(spec, roles = kind, power = power * lead$spec$power)
    run_search(
      state, spec, groups_of(from), ranked_searches(state, roles), spectral
    )
  }
  scout_kinds(scout, lead, roles, state$goal)
  # Related roles can only add groups, which leaves weights still less to do.
  if (!isTRUE(state$even)) {
    scout_contenders(scout, separate, state, roles)
  }
}

#' Scout related roles under the laws that lost with separate ones
#' @param scout Function, as for `scout_kinds()`.
#' @param separate List of the searches with separate roles, the best first.
#' @inheritParams ranked_searches
#' @noRd
scout_contenders <- function(scout, separate, state, roles) {
  for (other in separate[-1]) {
    best <- ranked_searches(state, roles)[[1]]
    if (!may_pass(other, separate[[1]], best)) {
      next
    }
    if (other$spec$weighted && best$spec$roles != "separate") {
      scout(other$spec, best$spec$roles, best)
    } else if (!other$spec$centred) {
      scout_kinds(scout, other, roles, state$goal)
    }
  }
}

#' Give the kinds of roles that were scouted a look under a new leader's law
#'
#' Otherwise a gain of the law would pass for one of the roles.
#' @param lead List from `search_model()`.
#' @param scouts List of earlier searches.
#' @inheritParams ranked_searches
#' @noRd
scout_roles_again <- function(state, lead, scouts) {
  for (kind in unique(vapply(scouts, function(x) x$spec$roles, ""))) {
    spec <- respec(lead$spec, roles = kind)
    if (is.null(state$searches[[search_key(spec)]])) {
      run_search(state, spec, groups_of(lead), list(lead), spectral = FALSE)
    }
  }
}

#' Might a law that lost with separate roles win with related ones?
#' @param other,lead Searches with separate roles: that law's, and the best.
#' @param best The best search so far.
#' @noRd
may_pass <- function(other, lead, best) {
  comparable <- identical(best$spec$power, lead$spec$power)
  if (!other$spec$weighted && comparable &&
    other$evidence + linking_gain(other, best) > best$evidence) {
    return(TRUE)
  }
  reach <- contender_nats
  if (other$spec$weighted == lead$spec$weighted) {
    reach <- reach / 4
  } else if (comparable) {
    # Groups of like degree, which only the plain model needs, gain the most.
    # Under another power, the evidence would rise with no gain at all.
    reach <- reach + min(
      0.6 * max(best$evidence - lead$evidence, 0),
      length(lead$best$sender$label)
    )
  }
  # With no groups found, the same roles may show some under one law alone.
  open <- best$spec$roles != "separate" || length(lead$best$rate) <= 2
  open && other$evidence + reach > lead$evidence
}

#' About what linking the roles would save on a search's labels, as they are
#'
#' Groups that differ in degree cost the plain model twice with separate roles.
#' Where weights stand in for a few such groups, their labels are too unsure to
#' show that, and linking may save the whole of one side's.
#' @param search,best Lists from `search_model()`: that one, and the best.
#' @noRd
linking_gain <- function(search, best = search) {
  labels <- hard_labels(search$best)
  blocks <- count_blocks(search)
  fewer <- best$spec$weighted && count_blocks(best) < blocks
  if (fewer && blocks < few_blocks) {
    return(length(labels$sender) * log1p(max(unlist(labels))))
  }
  pairs <- cross_counts(labels[[1]], labels[[2]], dim(search$best$rate))
  log_chance <- function(counts, prior) {
    all <- prior * length(counts)
    sum(lgamma(prior + counts) - lgamma(prior)) + lgamma(all) -
      lgamma(all + sum(counts))
  }
  log_chance(pairs, 0.1) - log_chance(rowSums(pairs), 1) -
    log_chance(colSums(pairs), 1)
}

#' Scout linked and the same roles under one law
#' @param scout Function of a spec, a kind of roles and a search to start from.
#' @param separate The search of that law with separate roles.
#' @inheritParams search_models
#' @noRd
scout_kinds <- function(scout, separate, roles, goal) {
  from <- separate
  if ("linked" %in% roles) {
    from <- scout(separate$spec, "linked", separate)
    clear <- min(dim(separate$best$rate)[1:2]) > 1
    if (length(roles) > 1 && clear && from$evidence < separate$evidence) {
      return(invisible())
    }
  }
  if (may_be_same(from, roles, goal)) {
    scout_same(scout, separate, from, roles)
  }
}

#' Scout the same roles, and linked ones again from where those end
#'
#' Groups too faint for either side alone show only when both share them. Many
#' shared groups are not faint, and only pay for a table that links them.
#' @param from The search to start from.
#' @inheritParams scout_kinds
#' @noRd
scout_same <- function(scout, separate, from, roles) {
  same <- scout(separate$spec, "same", from, spectral = TRUE)
  gain <- max(from$evidence - separate$evidence, 0)
  promising <- same$evidence > separate$evidence - gain &&
    count_blocks(same) < 2 * few_blocks
  if ("linked" %in% roles && promising && !ends_alike(same, from)) {
    scout(separate$spec, "linked", same)
  }
}

#' Did two searches end with nearly the same groups?
#' @param a,b Lists from `search_model()`.
#' @noRd
ends_alike <- function(a, b) {
  identical(dim(a$best$rate), dim(b$best$rate)) &&
    share_moved(a$best, b$best) < 0.02
}

#' Are the same roles possible, and either asked for or plausible?
#' @param search List from `search_model()`, with other roles.
#' @inheritParams search_models
#' @noRd
may_be_same <- function(search, roles, goal) {
  k <- dim(search$best$rate)[1:2]
  alike <- length(roles) == 1 || max(k) <= 2 * min(k) + 2
  alike && (!goal$exact || goal$most[1] == goal$most[2])
}

#' How much of the likelihood related roles may count
#'
#' A returned tie would speak twice for one node's group. C models such pairs
#' for 0/1 cells; edges with values are discounted instead. So are ties that
#' rule their reverse out, as in a tournament.
#' @param engine List from `open_engine()`.
#' @param search List from `search_model()`.
#' @noRd
likelihood_power <- function(engine, search) {
  valued <- has_values(search$spec)
  if (!valued && !may_oppose(engine$layers)) {
    return(1)
  }
  models <- matched_models(engine, hard_labels(search$best), search$spec)
  ties <- Map(
    excess_reciprocity, models, engine$layers,
    MoreArgs = list(law = law_of(search$spec), network = engine$network)
  )
  1 / (1 + mean(vapply(ties, function(x) valued * x$drawn + x$opposed, 0)))
}
