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

#' The free parameters of one layer, of blocks and nodes that were observed
#' @inheritParams layer_log_lik
#' @noRd
count_parameters <- function(model, spec, layer, bipartite) {
  labels <- model[c("sender", "receiver")]
  blocks <- prod(lengths(lapply(labels, unique))) -
    sum(unseen_blocks(model, bipartite, layer$unobserved))
  n <- lengths(labels)
  hidden <- layer$unobserved$rows
  out <- left_out_cells(layer$unobserved, if (bipartite) 0 else n[1])
  seen <- list(
    replace(tabulate(out$i, n[1]) < n[2], hidden, FALSE),
    tabulate(out$j, n[2]) < n[1] - length(hidden)
  )
  # Weights average 1 in each group.
  weights <- sum(duplicated(labels[[1]][seen[[1]]])) +
    sum(duplicated(labels[[2]][seen[[2]]]))
  blocks * (dim(model$level_shares)[3] %||% 1) + spec$weighted * weights
}
