#' Choose the numbers of groups by evidence
#'
#' Searches for the pair `(ks, kr)` under which the network is most probable.
#' This finds groups too weak for [digof()] to see, and gives an answer on real
#' networks, where no model fits exactly.
#'
#' By default the evidence also chooses whether to correct for degree, and how a
#' node's two roles are related. [scbm_models] defines the models, the evidence,
#' which is a lower bound, and the search.
#'
#' The search is local. The printed fit says how many of its runs agreed; if few
#' did, raise `effort`. A model that falls far behind is dropped early, so its
#' evidence may be understated.
#'
#' Large real networks often support dozens of groups; [coarsen()] merges them
#' into fewer. [confint()][confint.scbm_fit] gives the numbers of groups that
#' the data leave open.
#'
#' @inheritParams fit_scbm
#' @param k_max Whole number, at most 256: the most groups on either side.
#'   `NULL` means 256. Reaching it gives a warning.
#' @return A selection: an [scbm_fit] whose `path` is a data frame of the pairs
#'   visited, best first, with columns `ks`, `kr`, `degree_correction`,
#'   `evidence`, and the `roles` that gave it. Pairs far from the best were only
#'   passed through, so their evidence may be well under what [fit_scbm()] would
#'   reach.
#' @references Keribin, C., Brault, V., Celeux, G. and Govaert, G. (2015).
#'   Estimation and selection for the latent block model on categorical data.
#'   *Statistics and Computing* 25, 1201-1216.
#'
#'   Rohe, K., Qin, T. and Yu, B. (2016). Co-clustering directed graphs to
#'   discover asymmetries and directional communities. *PNAS* 113, 12679-12684.
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(300, ks = 3, kr = 4, rho = 0.2)
#' fit <- select_scbm(sim)
#' fit
#' head(fit$path)
#'
#' hubs <- simulate_scbm(400, 2, 2, rho = 0.1, degree_correction = TRUE)
#' select_scbm(hubs, effort = 0)
#' @export
select_scbm <- function(A, k_max = NULL, ..., degree_correction = "auto",
                        family = c("bernoulli", "poisson", "ordinal"),
                        bipartite = NULL, tol = 1e-6, n_start = 10,
                        roles = c("auto", "separate", "linked", "same"),
                        effort = 1) {
  network <- checked_network(A, family, bipartite, ...)
  dims <- first_layer(network)@Dim
  most <- check_k_max(k_max %||% limits$k_max, dims)
  found <- fit_by_evidence(
    network, most, FALSE, degree_correction, tol, n_start, roles, effort
  )
  fit <- found$fit
  reached <- any(c(fit$ks, fit$kr) == most & most < dims)
  if (reached) {
    warn(c(
      "The search reached {.arg k_max} = {max(most)} at ({fit$ks}, {fit$kr}).",
      "The network may support more groups; raise {.arg k_max} to see."
    ), class = "digof_k_max_warning")
  }
  fit <- new_selection(
    fit, visited_pairs(found$searches),
    accepted = TRUE, list(method = "select_scbm", reached_k_max = reached)
  )
  fit$complement <- simpler_complement(fit)
  check_dispersion(fit)
  check_design(fit)
  fit
}

#' The pairs that the searches visited, best first
#'
#' Each pair has a row for the plain model and one for the corrected, under the
#' roles that suit it best.
#' @param searches List from `search_models()`.
#' @noRd
visited_pairs <- function(searches) {
  rows <- lapply(unname(searches), function(search) {
    best <- dim(search$best$rate)
    seen <- search$visited
    other <- seen[, "ks"] != best[1] | seen[, "kr"] != best[2]
    seen <- seen[other, , drop = FALSE]
    # A fit that passed the choice by less than the tolerance did not beat it.
    evidence <- pmin(unname(seen[, "evidence"]), searches[[1]]$evidence - 1e-3)
    list(
      ks = as.integer(c(best[1], seen[, "ks"])),
      kr = as.integer(c(best[2], seen[, "kr"])),
      degree_correction = rep(search$spec$weighted, nrow(seen) + 1),
      evidence = c(search$evidence, evidence),
      roles = rep(search$spec$roles, nrow(seen) + 1)
    )
  })
  path <- do.call(Map, c(list(c), rows))
  place <- order(path$evidence != searches[[1]]$evidence, -path$evidence)
  pair <- paste(path$ks, path$kr, path$degree_correction)[place]
  list2DF(lapply(path, `[`, place[!duplicated(pair)]))
}
