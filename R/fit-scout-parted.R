# Groups that node weights have swallowed; see R/fit-search.R.

# The best cut of a normal sample explains 0.64 of its variance, and that of a
# uniform one 0.75.
clear_cut <- 0.8

#' If weights lead among few groups, scout those again with their clumps parted
#'
#' Weights can take up a whole gap in degree, as that between a core and its
#' periphery. No one split then gains: the groups pay only under centred weights
#' or none, and often only with related roles.
#' @inheritParams search_models
#' @inheritParams ranked_searches
#' @noRd
scout_parted <- function(state, specs, roles) {
  lead <- ranked_searches(state, roles)[[1]]
  if (!lead$spec$weighted || count_blocks(lead) >= few_blocks) {
    return(invisible())
  }
  labels <- hard_labels(lead$best)
  plain <- respec(specs[[length(specs)]], power = lead$spec$power)
  layers <- engine_for(state, respec(plain, effects = FALSE))$layers
  kinds <- vapply(state$searches, function(x) x$spec$roles, "")
  kinds <- if (all(kinds == "separate")) "separate" else roles
  parted <- part_sides(
    labels, node_strengths(layers, plain$levels), any(kinds != "separate")
  )
  tried <- if (!plain$weighted) list(plain)
  if (!identical(parted, labels)) {
    tried <- c(tried, list(respec(lead$spec, centred = TRUE)))
  } else if (!may_link(lead, kinds)) {
    return(invisible())
  }
  for (spec in tried) {
    for (kind in kinds) {
      scout_clumps(state, respec(spec, roles = kind), parted, roles)
    }
  }
}

#' Did weights choose separate roles for labels that plainly go together?
#' @param lead List from `search_model()`.
#' @param kinds Character vector: the roles that may be scouted.
#' @noRd
may_link <- function(lead, kinds) {
  length(kinds) > 1 && lead$spec$roles == "separate" &&
    linking_gain(lead) > scout_nats
}

#' Scout one model from parted groups; centred weights must gain plainly
#' @inheritParams engine_for
#' @inheritParams ranked_searches
#' @param parted List of `sender` and `receiver` labels.
#' @noRd
scout_clumps <- function(state, spec, parted, roles) {
  if (spec$roles == "same") {
    parted[] <- parted[which.max(vapply(parted, max, 0))]
  }
  before <- state$searches
  best <- ranked_searches(state, roles)[[1]]
  found <- run_search(state, spec, list(parted), list(best), FALSE)
  bar <- best$evidence + if (best$spec$centred) 0 else contender_nats / 4
  if (spec$centred && found$evidence < bar) {
    state$searches <- before
  }
}

#' What weights would scale, for each side: log degrees, and any mean levels
#' @param layers List from `scored_layers()`.
#' @param levels Flag: do their edges have levels?
#' @return A list of two lists of numeric vectors.
#' @noRd
node_strengths <- function(layers, levels) {
  totals <- node_degrees(layers)
  edges <- if (levels) node_degrees(lapply(layers, with_unit_values))
  Map(function(total, edges) {
    list(log1p(edges), if (levels) (total + 1) / (edges + 0.5))
  }, totals, edges %||% totals)
}

#' Cut each side's groups; by both roles' degrees, if the cuts are much the same
#'
#' Either alone misplaces a few nodes, and centred weights would hold them.
#' @param labels List of `sender` and `receiver`.
#' @param strengths List from `node_strengths()`.
#' @param related Flag: may the roles be related?
#' @noRd
part_sides <- function(labels, strengths, related) {
  apart <- Map(part_clumps, labels, strengths)
  if (!related || !identical(labels$sender, labels$receiver)) {
    return(apart)
  }
  degrees <- strengths[[1]][[1]] + strengths[[2]][[1]]
  both <- part_clumps(labels$sender, list(degrees))
  moved <- vapply(apart, moved_nodes, 0, both)
  alike <- all(moved < 0.05 * length(both), max(both) >= unlist(apart))
  if (alike) replace(apart, TRUE, list(both)) else apart
}

#' Cut in two each group whose nodes fall into two clumps
#' @param labels Integer vector.
#' @param strengths List of numeric vectors or `NULL`s.
#' @noRd
part_clumps <- function(labels, strengths) {
  for (nodes in split(seq_along(labels), labels)) {
    upper <- Find(any, lapply(strengths, function(x) upper_clump(x[nodes])))
    labels[nodes[upper]] <- max(labels) + 1L
  }
  labels
}

#' Which numbers form the upper of two clear clumps, each of five or more?
#' @param x Numeric vector.
#' @noRd
upper_clump <- function(x) {
  n <- length(x)
  if (n < 10) {
    return(FALSE)
  }
  sorted <- sort(x)
  centred <- sorted - mean(x)
  below <- as.double(5:(n - 5))
  between <- cumsum(centred)[below]^2 * n / below / (n - below)
  clear <- max(between) > (clear_cut + 2 / n) * sum(centred^2) + 1e-9
  clear & x > sorted[below[which.max(between)]]
}
