# When weights that are centred in each group get a climb; see R/fit-search.R.

#' Scout weights that are centred in each group, and keep them if they matter
#'
#' They tighten the bound where groups differ in degree. But nodes then move
#' less freely, and their prior depends on the seed, so a small gain is worth it
#' only among few groups: where plain ones would otherwise win, or where it
#' saves a group.
#' @inheritParams ranked_searches
#' @noRd
scout_centred <- function(state) {
  corrected <- Filter(
    function(x) x$spec$weighted && !x$spec$centred, ranked_searches(state)
  )
  if (length(corrected) == 0 || !may_centre(corrected[[1]], state$searches)) {
    return(invisible())
  }
  blocks <- count_blocks(corrected[[1]])
  plain <- blocks < few_blocks && plain_leads(state)
  starts <- law_starts(state, corrected[[1]])
  least <- corrected[[1]]$evidence - 3 * contender_nats
  for (other in Filter(function(x) x$evidence >= least, corrected)) {
    spec <- respec(other$spec, centred = TRUE)
    found <- run_search(state, spec, starts, state$searches, FALSE)
    needed <- blocks < few_blocks && (plain || count_blocks(found) < blocks)
    # Among many groups, a second climb gains much by luck alone.
    bar <- if (needed) contender_nats / 4 else max(contender_nats, blocks / 2)
    if (found$evidence < corrected[[1]]$evidence + bar) {
      state$searches[[search_key(spec)]] <- NULL
      return(invisible())
    }
    starts <- law_starts(state, found)
  }
}

#' Scout centred weights again, if free ones lead with related roles
#'
#' Free weights can hold part of what a node's two labels cost, and so win with
#' separate roles alone.
#' @inheritParams ranked_searches
#' @noRd
scout_centred_roles <- function(state) {
  lead <- ranked_searches(state)[[1]]
  free <- lead$spec$weighted && !lead$spec$centred
  related <- lead$spec$roles != "separate"
  if (free && related && count_blocks(lead) < few_blocks) {
    scout_centred(state)
  }
}

#' Does the plain model lead, or would it if the options allowed it?
#'
#' So the corrected model has one evidence, whether it was chosen or asked for.
#' @inheritParams ranked_searches
#' @noRd
plain_leads <- function(state) {
  searches <- ranked_searches(state)
  weighted <- vapply(searches, function(x) x$spec$weighted, NA)
  engine <- state$engines[[1]]
  if (!all(weighted) || has_hubs(engine)) {
    return(!weighted[1])
  }
  lead <- searches[[1]]
  law <- new_spec(engine$network$family)$law
  engine$settings$seed <- state$seed %||% engine$settings$seed
  plain <- search_model(
    engine, respec(lead$spec, law = law, weighted = FALSE, centred = FALSE),
    state$goal$most, state$goal$exact, groups_of(lead),
    rival = lead$evidence
  )
  plain$evidence > lead$evidence
}

#' Scout the best search's groups and roles with its weights removed, or added
#'
#' The margin between the two models then owes nothing to the roles. Centred
#' weights are the ones that can keep the plain model's groups of like degree.
#' @param from A search to take in place of the best.
#' @param renew Flag: scout again, if the best has gained since the last time?
#' @inheritParams search_models
#' @inheritParams ranked_searches
#' @noRd
scout_counterpart <- function(state, specs, roles, from = NULL,
                              renew = FALSE) {
  lead <- ranked_searches(state, roles)[[1]]
  from <- from %||% lead
  spec <- Find(function(x) x$weighted != from$spec$weighted, specs)
  if (is.null(spec)) {
    return(invisible())
  }
  spec <- respec(
    from$spec,
    law = spec$law, weighted = spec$weighted, centred = spec$weighted,
    effects = FALSE
  )
  before <- state$searches[[search_key(spec)]]
  stale <- renew && length(before$runs) == 0 &&
    isTRUE(lead$evidence > before$best_before + 1)
  if (is.null(before) || stale) {
    run_search(state, spec, groups_of(from), list(lead), spectral = FALSE)
  }
}

#' If many plain groups lead, scout centred weights under each role that is near
#'
#' Such groups may be strata. Related roles find more of them, so weights can
#' gain there though they lost with separate roles.
#' @inheritParams scout_counterpart
#' @noRd
scout_strata <- function(state, specs, roles) {
  searches <- ranked_searches(state, roles)
  lead <- searches[[1]]
  if (lead$spec$weighted || count_blocks(lead) <= few_blocks) {
    return(invisible())
  }
  for (from in Filter(function(x) !x$spec$weighted, searches)) {
    if (from$evidence > lead$evidence - 2 * contender_nats) {
      scout_counterpart(state, specs, roles, from)
    }
  }
}

#' Could centring weights within a search's groups help?
#'
#' Not if its groups are many and their nodes still differ widely, as the plain
#' model's loss shows.
#' @param search List from `search_model()`.
#' @param searches List of all so far.
#' @noRd
may_centre <- function(search, searches) {
  plain <- Find(function(x) !x$spec$weighted, searches)
  blocks <- count_blocks(search)
  loss <- search$evidence - (plain$evidence %||% search$evidence)
  nodes <- length(search$best$sender$label)
  blocks > 1 && (blocks < 2 * few_blocks || loss < nodes)
}
