# Layers often share edges beyond what groups explain, as when friends also give
# advice, or exclude one another, as liking and disliking do. The model takes
# them as independent, so it would count one fact several times, and chance
# would pass for groups.

#' The correlations between the layers' residuals; 0 where they are slight
#' @param models List of each layer's model.
#' @param layers List from `scored_layers()`.
#' @param law List from `law_of()`.
#' @param reversed Flag: does an edge's reverse in another layer count too?
#' @noRd
layer_correlations <- function(models, layers, law, reversed) {
  if (!law$valued) {
    layers <- lapply(layers, function(layer) {
      layer$A@x[] <- 1
      layer
    })
  }
  edges <- some_edges(layers, max(4000 %/% length(layers), 200))
  shared <- residual_products(edges, edges$i, edges$j, models, layers, law)
  spread <- sqrt(diag(shared))
  if (reversed) {
    back <- residual_products(edges, edges$j, edges$i, models, layers, law)
    shared <- ifelse(abs(back) > abs(shared), back, shared)
  }
  cor <- pmax(pmin((shared + t(shared)) / 2 / outer(spread, spread), 1), -1)
  # Structure that the groups just miss leaves a little correlation too.
  cor[outer(spread, spread) == 0 | abs(cor) < 0.1] <- 0
  diag(cor) <- 1
  cor
}

#' Say what some correlations between layers mean
#' @param cor Numeric vector.
#' @noRd
dependence_words <- function(cor) {
  words <- c("share many edges", "exclude one another")
  paste(words[c(any(cor > 0), any(cor < 0))], collapse = " or ")
}

#' Evenly spaced edges of each layer
#' @inheritParams layer_correlations
#' @param most Integer, the edges to take from a layer.
#' @return A list of vectors: each edge's `layer`, `i` and `j`, and the summed
#'   `value` of the edges for which it stands.
#' @noRd
some_edges <- function(layers, most) {
  do.call(Map, c(list(c), lapply(seq_along(layers), function(l) {
    A <- layers[[l]]$A
    step <- length(A@i) %/% most + 1L
    at <- seq.int(1L, length(A@i), by = step)
    list(
      layer = rep(l, length(at)), i = A@i[at] + 1L,
      j = findInterval(at - 1L, A@p), value = step * A@x[at]
    )
  })))
}

#' Each layer's residual (columns), summed over each layer's edges (rows)
#' @param edges List from `some_edges()`.
#' @param i,j Integer vectors: the cell at which to look, for each edge.
#' @inheritParams layer_correlations
#' @return A matrix, with 0 wherever chance explains the sum.
#' @noRd
residual_products <- function(edges, i, j, models, layers, law) {
  mapply(function(model, layer) {
    mean <- law$mean(cell_rates(model, i, j))
    value <- edges$value * !is_unobserved(i, j, layer$unobserved)
    term <- value * (cell_values(layer$A, i, j) - mean)
    # Where no edge is shared, the terms alone would understate chance.
    by_chance <- value^2 * pmax(law$variance(mean), 0)
    sums <- rowsum(cbind(term, term^2, by_chance), edges$layer)
    noise <- sqrt(ifelse(sums[, 1] > 0, sums[, 2], sums[, 3]))
    sums[, 1] * (abs(sums[, 1]) > 4 * noise)
  }, models, layers)
}
