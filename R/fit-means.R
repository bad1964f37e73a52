# A model's means have low rank: they are `sender %*% t(receiver)` for two
# factors with a row for each node.

#' The factors of the plug-in means
#' @param model A model; see `cell_means()`.
#' @noRd
fitted_factors <- function(model) {
  groups <- diag(ncol(model$B))
  list(
    sender = model$B[model$sender, , drop = FALSE] *
      (model$sender_weight %||% 1),
    receiver = groups[model$receiver, , drop = FALSE] *
      (model$receiver_weight %||% 1)
  )
}

#' The factors of the posterior means
#' @param fit An `scbm_fit`.
#' @noRd
posterior_factors <- function(fit) {
  if (is.null(fit$soft_edges)) {
    abort(c(
      "{.code type = \"posterior\"} needs soft memberships.",
      "Use a fit from {.fn fit_scbm} or {.fn select_scbm}."
    ))
  }
  density <- sum(fit$soft_edges) / nobs(fit)
  B <- (fit$soft_edges + 1) / (soft_cells(fit$network, fit) + 1 / density)
  member <- list(fit$sender_membership, fit$receiver_membership)
  if (fit$degree_correction) {
    member <- Map(function(member, law) {
      member * law$weight[law$class, , drop = FALSE]
    }, member, weight_laws(fit$network, fit))
  }
  list(sender = unname(member[[1]] %*% B), receiver = unname(member[[2]]))
}

#' The cells of each block, each counted by its two nodes' weights
#' @param model A model; see `cell_means()`.
#' @param bipartite Flag; if `FALSE` the diagonal is left out.
#' @noRd
block_cells <- function(model, bipartite) {
  ks <- nrow(model$B)
  cells <- outer(
    group_sums(model$sender_weight, model$sender, ks),
    group_sums(model$receiver_weight, model$receiver, ncol(model$B))
  )
  if (bipartite) {
    return(cells)
  }
  own <- if (!is.null(model$sender_weight)) {
    model$sender_weight * model$receiver_weight
  }
  cells - group_sums(
    own, model$sender + ks * (model$receiver - 1L), length(cells)
  )
}
