# The corrected search takes the degrees as given and the edges as Poisson. To
# compare its evidence with the plain model's, the degrees must be paid for.
# Nodes of one group and degree are alike, so sums run over such classes.

#' What to add to the corrected search's evidence
#' @param engine List from `open_engine()`.
#' @param soft List with the labels, memberships and `soft_edges` of a fit.
#' @noRd
degree_evidence <- function(engine, soft) {
  laws <- weight_laws(engine$network, soft)
  paid <- laws[[1]]$evidence + laws[[2]]$evidence
  if (engine$network$family == "poisson") {
    return(paid)
  }
  model <- with_blocks(engine, soft[c("sender", "receiver")])
  model$sender_weight <- own_weights(laws[[1]], model$sender)
  model$receiver_weight <- own_weights(laws[[2]], model$receiver)
  paid + bernoulli_gain(engine$network, model) +
    softening(engine$network, model, soft)
}

#' Each node's weight in its own group, scaled so that groups have mean 1
#' @param law List from `weight_law()`.
#' @param labels Integer vector.
#' @noRd
own_weights <- function(law, labels) {
  weight <- law$weight[cbind(law$class, labels)]
  k <- ncol(law$weight)
  weight * (tabulate(labels, k) / group_sums(weight, labels, k))[labels]
}

#' The expected number of cells in each block
#' @param network List from `checked_network()`.
#' @inheritParams degree_evidence
#' @noRd
soft_cells <- function(network, soft) {
  sender <- soft$sender_membership
  receiver <- soft$receiver_membership
  diagonal <- if (network$bipartite) 0 else crossprod(sender, receiver)
  pmax(outer(colSums(sender), colSums(receiver)) - diagonal, 1e-12)
}

#' `weight_law()` for both sides
#' @inheritParams soft_cells
#' @noRd
weight_laws <- function(network, soft) {
  list(
    weight_law(Matrix::rowSums(network$A), soft$sender_membership),
    weight_law(Matrix::colSums(network$A), soft$receiver_membership)
  )
}

#' Explain degrees as Poisson, around the group's mean times a random weight
#'
#' The weights follow whichever law explains them best, at a charge of
#' `log(n) / 2` for each parameter.
#' @param degree Numeric vector.
#' @param membership Numeric matrix, a row for each node.
#' @return A list: the `evidence`, relative to a model that knew each degree in
#'   advance; the posterior mean `weight` of each distinct degree (rows) in each
#'   group; and each node's row, its `class`.
#' @noRd
weight_law <- function(degree, membership) {
  distinct <- unique(unname(degree))
  mass <- rowsum(membership, degree, reorder = FALSE)
  size <- colSums(mass)
  # Every degree keeps a class in each group that is likely for some node.
  kept <- which(mass > 1e-5)
  classes <- list(
    degree = distinct[row(mass)[kept]], group = col(mass)[kept],
    mass = mass[kept]
  )
  classes$mean <- pmax(colSums(mass * distinct) / size, 1e-8)[classes$group]

  grid <- weight_grid(classes)
  laws <- list(
    gamma_law(classes), lognormal_law(grid), power_law(grid), free_law(grid)
  )
  evidence <- vapply(laws, function(law) {
    law$log_lik - law$parameters * log(length(degree)) / 2
  }, 0)
  known <- stats::dpois(classes$degree, classes$degree, log = TRUE)
  weight <- array(1, dim(mass))
  weight[kept] <- laws[[which.max(evidence)]]$weight
  list(
    evidence = max(evidence) - sum(classes$mass * known),
    weight = weight, class = match(degree, distinct)
  )
}
