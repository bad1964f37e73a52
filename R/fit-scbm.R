#' Fit a co-block model with given numbers of groups
#'
#' Searches for the `ks` sender and `kr` receiver groups with the most evidence.
#' If the network cannot fill that many groups, the fit has fewer, and a message
#' says so. [scbm_models] defines the models, the evidence and the search.
#'
#' @inheritParams gof_stat
#' @param degree_correction `TRUE` gives each node a weight on each side, so
#'   that hubs need no groups of their own. `"auto"` fits both models and keeps
#'   the one with more evidence.
#' @param roles String: are a node's sender and receiver group `"separate"`,
#'   `"linked"` by a table that is learned, or the `"same"`? `"auto"` chooses by
#'   evidence among those that the network and the numbers of groups allow.
#' @param effort Number of at least 0: the budget for further runs of the
#'   search, which stop early once they agree. 0 keeps the first climb.
#' @return An [scbm_fit].
#' @inherit select_scbm references
#' @seealso [select_scbm()] chooses `ks` and `kr`.
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(300, ks = 2, kr = 3, rho = 0.2)
#' fit <- fit_scbm(sim, 2, 3)
#' fit
#' table(fit$receiver, sim$receiver)
#' @export
fit_scbm <- function(A, ks, kr, ..., degree_correction = FALSE,
                     family = c("bernoulli", "poisson", "ordinal"),
                     bipartite = NULL, tol = 1e-6, n_start = 10,
                     roles = c("auto", "separate", "linked", "same"),
                     effort = 1) {
  network <- checked_network(A, family, bipartite, ...)
  dims <- first_layer(network)@Dim
  pair <- c(
    check_group_count(ks, dims[1], "ks"), check_group_count(kr, dims[2], "kr")
  )
  fit <- fit_by_evidence(
    network, pair, TRUE, degree_correction, tol, n_start, roles, effort
  )$fit
  if (any(c(fit$ks, fit$kr) < pair)) {
    inform(paste(
      "Only ({fit$ks}, {fit$kr}) of the ({pair[1]}, {pair[2]}) groups kept",
      "any nodes."
    ))
  }
  check_dispersion(fit)
  check_design(fit)
  fit
}

#' Search the models that the options allow, and keep the best
#' @param network List from `checked_network()`.
#' @param most Integer vector: the most groups on each side.
#' @param exact Flag: aim at that very pair?
#' @param degree_correction,tol,n_start,roles,effort Any objects, as the user
#'   gave them.
#' @param effects Flag: may node weights bring effects on ordinal weights?
#' @return A list of the `fit`, and the `searches` from `search_models()`.
#' @noRd
fit_by_evidence <- function(network, most, exact, degree_correction, tol,
                            n_start, roles = "auto", effort = 1,
                            effects = TRUE) {
  specs <- candidate_specs(network$family, degree_correction)
  if (!effects) {
    specs <- lapply(specs, respec, effects = FALSE)
  }
  kinds <- candidate_roles(roles, network, if (exact) most)
  goal <- list(most = most, exact = exact, effort = check_effort(effort))
  settings <- new_settings(
    specs[[1]]$weighted, TRUE,
    tol = tol, n_start = n_start
  )
  progress <- new_progress("Searching for groups")
  if (specs[[1]]$effects) {
    network <- with_cut_groups(network, progress)
  }
  engine <- open_engine(network, settings, progress)
  on.exit(close_engine(engine), add = TRUE)
  searches <- search_models(engine, specs, kinds, goal)
  if (length(kinds) > 1) {
    searches <- lapply(searches, with_unseen_placed, seen_nodes(network))
  }
  found <- searches[[1]]
  # A search that left groups empty is no rival to one that filled them.
  filled <- Filter(function(x) {
    !exact || count_groups(x) >= count_groups(found)
  }, searches)
  engine <- reweighted_engine(engine, found$spec)

  labels <- hard_labels(found$best)
  fit <- likeliest_fit(engine, labels, close_laws(searches))
  fit$statistic <- model_statistic(engine, labels)
  fit$sender_membership <- found$best$sender$membership
  fit$receiver_membership <- found$best$receiver$membership
  rownames(fit$sender_membership) <- names(fit$sender)
  rownames(fit$receiver_membership) <- names(fit$receiver)
  fit$evidence <- found$evidence
  fit$evidence_by_model <- best_evidence(filled, "weighted", c(FALSE, TRUE))
  names(fit$evidence_by_model) <- c("plain", "corrected")
  fit$evidence_by_roles <- best_evidence(filled, "roles", role_kinds)
  fit$returned <- stats::setNames(found$best$returned, names(engine$layers))
  fit$runs <- vapply(found$runs, `[[`, 0, "evidence")
  fit$soft <- c(list(found$best), if (length(found$runs) > 1) found$runs)
  fit$rivals <- rival_fits(searches, engine$layers)
  fit$asked <- list(
    most = most, degree_correction = degree_correction,
    roles = check_choice(roles, c("auto", role_kinds)), effort = goal$effort
  )
  list(fit = fit, searches = searches)
}

#' The best search's spec, under each law that was near its own when scouted
#'
#' The evidence is a looser bound for some curves than for others, so where it
#' is close, the likelihood of the final groups decides.
#' @param searches List of searches, the best first.
#' @noRd
close_laws <- function(searches) {
  spec <- searches[[1]]$spec
  scouts <- Filter(function(x) {
    spec$weighted && x$spec$weighted && x$spec$roles == "separate"
  }, searches)
  evidence <- vapply(scouts, `[[`, 0, "evidence")
  near <- scouts[evidence > max(evidence, -Inf) - 3 * contender_nats]
  laws <- unique(c(spec$law, vapply(near, function(x) x$spec$law, "")))
  lapply(laws, function(law) respec(spec, law = law))
}

#' Check `effort`
#' @param effort Any object.
#' @noRd
check_effort <- function(effort) {
  if (!is_number(effort) || effort < 0) {
    abort_argument(effort, "effort", "a number of at least 0")
  }
  as.double(effort)
}

#' The best evidence for each value of a field of the spec, `NA` if not searched
#' @param searches List from `search_models()`.
#' @param field String.
#' @param values Vector.
#' @noRd
best_evidence <- function(searches, field, values) {
  evidence <- vapply(searches, `[[`, 0, "evidence", USE.NAMES = FALSE)
  own <- unlist(lapply(searches, function(search) search$spec[[field]]))
  stats::setNames(evidence[match(values, own)], values)
}

#' A fit that keeps given labels, under the likeliest law of its family
#' @param engine List from `open_engine()`.
#' @param labels List of `sender` and `receiver`, with no group empty.
#' @param roles String.
#' @return An `scbm_fit` with no `statistic` yet.
#' @noRd
fit_with_labels <- function(engine, labels, roles = "separate") {
  specs <- candidate_specs(engine$network$family, engine$spec$weighted)
  specs <- lapply(specs, respec, roles = roles, effects = engine$spec$effects)
  likeliest_fit(engine, labels[c("sender", "receiver")], specs)
}

#' The same among some specs, with no statistic yet
#' @inheritParams fit_with_labels
#' @param specs List of specs that differ in their law.
#' @noRd
likeliest_fit <- function(engine, labels, specs) {
  fits <- lapply(specs, function(spec) {
    new_fit(engine, matched_models(engine, labels, spec), NA_real_, spec)
  })
  best <- if (length(fits) > 1) which.max(vapply(fits, fit_log_lik, 0)) else 1
  with_rates_apart(fits[[best]])
}
