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
  law <- law_of(spec)
  if (!law$linear) {
    model <- by_magnitude(model)
  }
  own <- cell_blocks(model, at$i, at$j)
  levels + law$log_lik(cell_rates(model, at$i, at$j), A@x, list(
    B = model$B, of_edge = own, edges = tabulate(own, length(model$B)),
    cells = function(power) {
      block_cells(model, bipartite, layer$unobserved, power)
    }
  ))
}

#' The same model, with its groups split by the magnitude of their weights
#'
#' A block that is not full then has no rate so far above its empty cells' that
#' rounding could lose them.
#' @inheritParams layer_log_lik
#' @noRd
by_magnitude <- function(model) {
  parents <- list()
  for (side in c("sender", "receiver")) {
    weight <- model[[paste0(side, "_weight")]]
    key <- model[[side]] + 1e3 * floor(log10(weight + 1e-300))
    parents[[side]] <- model[[side]][!duplicated(key)]
    model[[side]] <- match(key, unique(key))
  }
  model$B <- model$B[parents$sender, parents$receiver, drop = FALSE]
  model
}

#' The free parameters of one layer, of blocks and nodes that were observed
#' @inheritParams layer_log_lik
#' @noRd
count_parameters <- function(model, spec, layer, bipartite) {
  labels <- model[c("sender", "receiver")]
  cells <- block_cells(c(labels, model["B"]), bipartite, layer$unobserved)
  blocks <- sum(cells > 0)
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
