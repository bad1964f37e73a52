# Drawing networks from the model of one layer.

#' Draw a network
#' @param model A model of one layer.
#' @param spec List.
#' @param bipartite Flag.
#' @param tied Number: the share of pairs whose two cells are tied together.
#' @param progress List from `new_progress()`, or `NULL`.
#' @return A dgCMatrix of ones, counts or levels; of log-normal weights if the
#'   spec has levels and the model no shares of them.
#' @noRd
draw_network <- function(model, spec, bipartite, tied = 0, progress = NULL) {
  control <- new_control(new_seed(), progress$tick)
  slots <- .Call(C_sample, model, !bipartite, spec, control)
  dims <- c(length(model$sender), length(model$receiver))
  A <- new_sparse(dims, slots$p, slots$i, rep(1, length(slots$i)))
  if (has_values(spec)) {
    at <- edge_ends(A)
    A@x <- if (!spec$levels) {
      law_of(spec)$values(cell_rates(model, at$i, at$j))
    } else if (is.null(model[["level_shares"]])) {
      stats::rlnorm(length(at$i))
    } else {
      stats::runif(length(at$i))
    }
  }
  if (tied > 0) {
    A <- tie_pairs(A, model, spec, tied, control)
  }
  # A tied pair shares a quantile, so that each block keeps its own levels.
  if (spec$levels && !is.null(model[["level_shares"]])) {
    A@x <- draw_levels(model, edge_ends(A), A@x)
  }
  mark_bipartite(A, bipartite && dims[1] == dims[2])
}

#' Draw layers like a fit's, with its names and unobserved cells
#' @param parts List from `fit_parts()`.
#' @param bipartite Flag.
#' @param tied Numeric vector: each layer's share of tied pairs.
#' @noRd
draw_layers <- function(parts, bipartite, tied = 0) {
  progress <- new_progress("Drawing edges")
  Map(function(layer, model, tied) {
    A <- draw_network(model, parts$spec, bipartite, tied, progress)
    if (parts$spec$levels) {
      A <- draw_weights(A, layer$cut, model)
    }
    A@Dimnames <- layer$A@Dimnames
    hide_cells(A, layer$unobserved)
  }, parts$layers, parts$models, tied)
}

#' Stop before a draw that would be too large
#' @param model A model of one layer.
#' @noRd
check_draw_size <- function(model) {
  unweighted <- model[c("sender", "receiver", "B")]
  edges <- pmin(
    model$B * block_cells(model, TRUE), block_cells(unweighted, TRUE)
  )
  check_limit(
    sum(edges), "edges",
    "The simulation would have about", "Lower `n`, `rho` or `B`."
  )
}

#' Draw the level of each edge
#' @param model A model of one layer, with `level_shares`.
#' @param at List from `edge_ends()`.
#' @param left Numeric vector: each edge's quantile within its block.
#' @noRd
draw_levels <- function(model, at, left = stats::runif(length(at$i))) {
  shares <- matrix(model$level_shares, length(model$B))
  block <- cell_blocks(model, at$i, at$j)
  level <- rep(1, length(block))
  for (l in seq_len(ncol(shares) - 1)) {
    left <- left - shares[block, l]
    level <- level + (left > 0)
  }
  level
}

#' Wrap drawn layers with their model
#' @param layers List of dgCMatrix.
#' @param model List with labels, `B` and weights.
#' @param family String.
#' @param bipartite Flag.
#' @noRd
new_simulation <- function(layers, model, family, bipartite) {
  A <- if (length(layers) == 1) layers[[1]] else layers
  structure(
    c(list(A = A), model, list(family = family, bipartite = bipartite)),
    class = "scbm_simulation"
  )
}
