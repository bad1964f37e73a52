# The likelihood of a model.

#' The log likelihood of one layer
#' @param model A model of one layer.
#' @inheritParams matched_model
#' @noRd
layer_log_lik <- function(model, spec, layer, bipartite) {
  A <- layer$A
  at <- edge_ends(A)
  levels <- 0
  if (spec$levels) {
    block <- cbind(model$sender[at$i], model$receiver[at$j], A@x)
    levels <- sum(log(model$level_shares[block]))
    A@x[] <- 1
  }
  levels + law_of(spec)$log_lik(cell_rates(model, at$i, at$j), A@x, list(
    B = model$B,
    edges = block_totals(A, model$sender, model$receiver, dim(model$B)),
    cells = function(power) {
      block_cells(model, bipartite, layer$unobserved, power)
    }
  ))
}
