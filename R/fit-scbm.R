#' Fit a co-block model with given numbers of groups
#'
#' Starts from spectral clusters, refines them by variational Bayes, and tries
#' splits and merges that keep the numbers of groups. If the network cannot fill
#' that many groups, the fit has fewer, and a message says so.
#'
#' @inheritParams gof_stat
#' @param degree_correction `TRUE` gives each node a weight on each side in
#'   proportion to its degree, so that hubs need no groups of their own.
#'   `"auto"` fits both models and keeps the one with more evidence.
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
                     family = c("bernoulli", "poisson"), bipartite = NULL,
                     tol = 1e-6, n_start = 10) {
  network <- checked_network(A, family, bipartite, ...)
  pair <- c(
    check_group_count(ks, network$A@Dim[1], "ks"),
    check_group_count(kr, network$A@Dim[2], "kr")
  )
  fit <- fit_by_evidence(
    network, pair, TRUE, degree_correction, tol, n_start
  )$fit
  if (any(c(fit$ks, fit$kr) < pair)) {
    inform(paste(
      "Only ({fit$ks}, {fit$kr}) of the ({pair[1]}, {pair[2]}) groups kept",
      "any nodes."
    ))
  }
  fit
}

#' Search the plain model, the corrected one or both, and keep the better
#' @param network List from `checked_network()`.
#' @param most Integer vector: the most groups on each side.
#' @param exact Flag: aim at that very pair?
#' @param degree_correction,tol,n_start Any objects, as the user gave them.
#' @return A list of the `fit`, and the `searches` by model.
#' @noRd
fit_by_evidence <- function(network, most, exact, degree_correction, tol,
                            n_start) {
  specs <- candidate_specs(network$family, degree_correction)
  settings <- new_settings(
    specs[[1]]$weighted, TRUE,
    tol = tol, n_start = n_start
  )
  engine <- open_engine(network, settings, new_progress("Searching for groups"))
  on.exit(close_engine(engine), add = TRUE)
  # The plain search is the long one where it loses, so it goes second and can
  # stop early.
  searches <- list()
  if (!is.null(specs$corrected)) {
    searches$corrected <- search_corrected(engine, most[1], most[2], exact)
  }
  if (!is.null(specs$plain)) {
    searches$plain <- search_model(
      engine, most[1], most[2], exact,
      spec = specs$plain, rival = searches$corrected$evidence
    )
  }
  evidence <- c(
    plain = searches$plain$evidence %||% NA_real_,
    corrected = searches$corrected$evidence %||% NA_real_
  )
  winner <- names(which.max(evidence))
  found <- searches[[winner]]

  engine$spec <- specs[[winner]]
  engine$settings$degree_correction <- engine$spec$weighted
  model <- found[c("sender", "receiver")]
  fit <- new_fit(engine, model, model_statistic(engine, model))
  rownames(found$sender_membership) <- names(fit$sender)
  rownames(found$receiver_membership) <- names(fit$receiver)
  soft <- c(
    "sender_membership", "receiver_membership", "evidence", "soft_edges"
  )
  fit[soft] <- found[soft]
  fit$evidence_by_model <- evidence
  list(fit = fit, searches = lapply(searches, `[[`, "visited"))
}
