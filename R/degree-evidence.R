# The corrected search takes the degrees as given and the edges as Poisson. To
# compare its evidence with the plain model's, the degrees must be paid for, and
# a 0/1 network must get back the probability that Poisson spends on counts of
# two or more. Nodes of one group and degree are alike, so all sums run over
# such classes.

#' What to add to the corrected search's evidence
#' @param network List from `checked_network()`.
#' @param soft List with the memberships and `soft_edges` of a corrected fit.
#' @noRd
degree_evidence <- function(network, soft) {
  laws <- weight_laws(network, soft)
  paid <- laws[[1]]$evidence + laws[[2]]$evidence
  if (network$family == "poisson") {
    return(paid)
  }
  cells <- soft_cells(network, soft)
  bins <- lapply(laws, weight_bins)
  on_bins <- function(blocks) blocks[bins[[1]]$group, bins[[2]]$group]
  mean <- outer(bins[[1]]$weight, bins[[2]]$weight) *
    on_bins(soft$soft_edges / cells)
  share <- outer(bins[[1]]$share, bins[[2]]$share)
  paid + sum(share * on_bins(cells) * bernoulli_gain(mean))
}

#' The expected number of cells in each block
#' @inheritParams degree_evidence
#' @noRd
soft_cells <- function(network, soft) {
  sender <- soft$sender_membership
  receiver <- soft$receiver_membership
  diagonal <- if (network$bipartite) 0 else crossprod(sender, receiver)
  pmax(outer(colSums(sender), colSums(receiver)) - diagonal, 1e-12)
}

#' A 0/1 cell's expected log likelihood as Bernoulli, less that as Poisson
#' @param mean Numeric vector; at 1 and above the edge is certain.
#' @noRd
bernoulli_gain <- function(mean) {
  absent <- pmax(1 - mean, 1e-300)
  mean + absent * log(absent) - log(pmax(mean, 1))
}

#' Pool the classes of a group whose weights differ by under a tenth
#' @param law List from `weight_law()`.
#' @noRd
weight_bins <- function(law) {
  key <- law$group + 1000 * round(10 * log(law$weight))
  sums <- rowsum(law$mass * cbind(1, law$weight), key, reorder = FALSE)
  group <- law$group[!duplicated(key)]
  list(
    group = group, weight = sums[, 2] / sums[, 1],
    share = sums[, 1] / law$size[group]
  )
}

#' `weight_law()` for both sides
#' @inheritParams degree_evidence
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
#' @return The classes (`degree`, `group`, `mass`), each with its posterior mean
#'   `weight`; the groups' `size`; and the `evidence`, relative to a model that
#'   knew each node's degree in advance.
#' @noRd
weight_law <- function(degree, membership) {
  distinct <- unique(unname(degree))
  mass <- rowsum(membership, degree, reorder = FALSE)
  size <- colSums(mass)
  # Every degree keeps a class in each group that is likely for some node.
  kept <- which(mass > 1e-5)
  classes <- list(
    degree = distinct[row(mass)[kept]], group = col(mass)[kept],
    mass = mass[kept], size = size
  )
  classes$mean <- pmax(colSums(mass * distinct) / size, 1e-8)[classes$group]

  grid <- weight_grid(classes)
  laws <- list(
    gamma_law(classes), lognormal_law(grid), pareto_law(grid), free_law(grid)
  )
  evidence <- vapply(laws, function(law) {
    law$log_lik - law$parameters * log(length(degree)) / 2
  }, 0)
  known <- stats::dpois(classes$degree, classes$degree, log = TRUE)
  classes$evidence <- max(evidence) - sum(classes$mass * known)
  classes$weight <- laws[[which.max(evidence)]]$weight
  classes
}
