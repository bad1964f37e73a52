# Node weights scale the ties that a node has. In a network that is mostly full,
# nodes differ instead in the ties that they lack, and groups make up for that.
# The complement is the same data, so its evidence says whether they did.

#' The groups of the ties that a 0/1 network lacks, if fewer and much likelier
#' @param fit An `scbm_fit` from `fit_by_evidence()`.
#' @return `NULL`, or a list: `ks`, `kr`, and the `gain` in evidence.
#' @noRd
simpler_complement <- function(fit) {
  network <- fit$network
  asked <- fit$asked
  weighable <- network$family == "bernoulli" &&
    !isFALSE(asked$degree_correction)
  if (!weighable || fit$ks + fit$kr == 2) {
    return(NULL)
  }
  turned <- lapply(layers_of(network), sparser_form, network$bipartite)
  if (count_edges(list(A = turned)) == count_edges(network)) {
    return(NULL)
  }
  network$A <- if (length(turned) == 1) turned[[1]] else turned
  other <- suppressMessages(classes = "digof_message", fit_by_evidence(
    network, asked$most, FALSE, TRUE, fit$settings$tol, fit$settings$n_start,
    asked$roles,
    effort = 0
  ))$fit
  gain <- other$evidence - fit$evidence
  simpler <- other$ks + other$kr < fit$ks + fit$kr
  if (all(simpler, other$spec$power == fit$spec$power, gain > scout_nats)) {
    list(ks = other$ks, kr = other$kr, gain = gain)
  }
}

#' A 0/1 layer, or its complement if that has fewer edges but some
#' @param A A dgCMatrix.
#' @param bipartite Flag.
#' @noRd
sparser_form <- function(A, bipartite) {
  own <- list(A = A, bipartite = bipartite)
  share <- count_edges(own) / count_cells(own)[["observed"]]
  if (share <= 0.5 || share == 1) {
    return(A)
  }
  layer <- observed_layer(A)
  lacking <- matrix(TRUE, nrow(A), ncol(A))
  lacking[do.call(cbind, edge_ends(layer$A))] <- FALSE
  if (!bipartite) {
    diag(lacking) <- FALSE
  }
  A@p <- c(0L, cumsum(as.integer(colSums(lacking))))
  A@i <- as.integer((which(lacking) - 1) %% nrow(A))
  A@x <- rep(1, length(A@i))
  hide_cells(A, layer$unobserved)
}
