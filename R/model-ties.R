# Real networks return ties, which a co-block model does not. Here a share of
# all pairs is "tied": the two directions of such a pair are drawn from one
# random number, so they agree as far as their means allow, and every cell keeps
# its mean.

#' The share of tied pairs that explains the returned edges
#' @param model A model of one layer.
#' @param layer List from `scored_layers()`.
#' @param law List from `law_of()`.
#' @param network List from `checked_network()`.
#' @return A list: `share`, from 0 to 1; whether it `matters`; and the share to
#'   be `drawn`, which is 0 if chance explains it; so is the `slope` of a cell
#'   on its thinned reverse. If far fewer are returned than by chance, `opposed`
#'   is minus the correlation of a pair's two cells.
#' @noRd
excess_reciprocity <- function(model, layer, law, network) {
  if (network$bipartite || network$symmetric) {
    share <- as.numeric(network$symmetric)
    return(list(
      share = share, matters = FALSE, drawn = share, slope = share, opposed = 0
    ))
  }
  A <- layer$A
  # Every so-many-th edge is plenty to estimate one share.
  edges <- seq.int(1L, length(A@i), by = length(A@i) %/% 20000L + 1L)
  i <- A@i[edges] + 1L
  j <- findInterval(edges - 1L, A@p)
  forth <- law$mean(cell_rates(model, i, j))
  means <- forth * level_means(model, i, j)
  back <- law$mean(cell_rates(model, j, i))
  # Each is the reverse cell's value, summed over edges: as found, as chance
  # would have it, and as it would be if all pairs were tied.
  weight <- A@x[edges] * !is_unobserved(j, i, layer$unobserved)
  found <- sum(weight * cell_values(A, j, i))
  chance <- sum(weight * back * level_means(model, j, i))
  copied <- weight * pmin(back / forth, 1)
  most <- if (law$valued) sum(copied) + chance else sum(copied * weight)
  share <- if (most > chance) (found - chance) / (most - chance) else 0
  share <- min(max(share, 0), 1)
  noise <- sqrt(2 * sum(weight^2 * law$variance(back)) + 1)
  if (!is.null(model[["level_shares"]])) {
    noise <- sqrt(2 * sum((weight * (cell_values(A, j, i) -
      cell_means(model, law, j, i)))^2) + 1)
  }
  matters <- share > 0.1 && (found - chance) / noise > 3
  spread <- sum(copied * (A@x[edges] - means))
  opposed <- min((chance - found) / sum(weight * (A@x[edges] - means)), 1)
  clear <- isTRUE(opposed > least_opposed) && chance - found > 3 * noise
  list(
    share = share, matters = matters, drawn = share * matters,
    slope = if (matters) (found - chance) / max(spread, found - chance) else 0,
    opposed = if (clear) opposed else 0
  )
}

# A weaker correlation made up no groups in simulations.
least_opposed <- 0.2

#' Might some 0/1 layer's ties rule their reverse out? A quick look, with no fit
#' @param layers List from `scored_layers()`.
#' @noRd
may_oppose <- function(layers) {
  any(vapply(layers, function(layer) {
    A <- layer$A
    at <- some_edges(list(layer), 2000)
    chance <- Matrix::rowSums(A)[at$j] * diff(A@p)[at$i] / length(A@i)
    mean(pmin(chance, 1) - cell_values(A, at$j, at$i)) > least_opposed / 4
  }, NA))
}

#' Tie a share of the pairs of a drawn network; see src/ties.h
#' @param A A dgCMatrix drawn from `model`.
#' @inheritParams draw_network
#' @param control List from `new_control()`.
#' @noRd
tie_pairs <- function(A, model, spec, tied, control = new_control(new_seed())) {
  slots <- .Call(C_tie, A, model, spec, as.double(tied), control)
  A@p <- slots$p
  A@i <- slots$i
  A@x <- slots$x
  A
}
