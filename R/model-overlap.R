# Layers often share edges beyond what groups explain, as when friends also give
# advice; or weights, as years of trade do; or exclude one another, as liking
# and disliking do. The model takes them as independent, so it would count one
# fact several times, and chance would pass for groups.

# Layers whose top eigenvalue is under this get no discount.
least_redundancy <- 1.05

#' The correlations between the layers' residuals; 0 where they are slight
#'
#' A few edges clear most independent layers. Any doubt gets many more, or all,
#' since a sample goes by the order of the nodes.
#' @param models List of each layer's model.
#' @param layers List from `scored_layers()`.
#' @param law List from `law_of()`.
#' @param reversed Flag: does an edge's reverse in another layer count too?
#' @noRd
layer_correlations <- function(models, layers, law, reversed) {
  most <- pmax(c(4000, 2e5 / length(layers)) %/% length(layers), 200)
  cor <- sampled_correlations(models, layers, law, reversed, most[1], 0.5)
  if (all(cor[lower.tri(cor)] == 0)) {
    return(cor)
  }
  sampled_correlations(models, layers, law, reversed, most[2], 1)
}

#' The same, from some edges
#' @inheritParams layer_correlations
#' @inheritParams some_edges
#' @inheritParams edge_correlations
#' @noRd
sampled_correlations <- function(models, layers, law, reversed, most, bar) {
  cells <- if (law$valued) layers else lapply(layers, with_unit_values)
  edges <- some_edges(cells, most)
  cor <- edge_correlations(edges, reversed, bar, function(at) {
    Map(cell_products, models, cells, MoreArgs = list(at, law))
  })
  if (!is.null(layers[[1]]$cut)) {
    centred <- Map(with_centred_levels, layers, models)
    edges <- some_edges(centred, most)
    of_levels <- edge_correlations(edges, reversed, bar, function(at) {
      lapply(centred, level_products, at)
    })
    # Weights that go against each other repeat one another just as much.
    cor <- ifelse(abs(of_levels) > abs(cor), abs(of_levels), cor)
  }
  cor
}

#' A layer with each edge's level less the mean level of its block
#' @inheritParams with_unit_values
#' @param model Its model.
#' @noRd
with_centred_levels <- function(layer, model) {
  at <- layer$cut$at
  layer$A@x <- layer$A@x - stats::ave(layer$A@x, cell_blocks(model, at$i, at$j))
  layer
}

#' Correlations from each layer's residual, summed over each layer's edges
#' @param edges List from `some_edges()`.
#' @param bar Number: how plain a correlation must be, as a share of the usual.
#' @param products Function of such a list, that gives for each layer a matrix
#'   of two columns: those sums, and what chance would make of them.
#' @inheritParams layer_correlations
#' @noRd
edge_correlations <- function(edges, reversed, bar, products) {
  sums <- function(edges) {
    found <- simplify2array(products(edges))
    all <- found[, 1, ]
    list(all = all, plain = all * (abs(all) > 4 * bar * found[, 2, ]))
  }
  forth <- sums(edges)
  shared <- forth$plain
  spread <- outer(sqrt(diag(shared)), sqrt(diag(shared)))
  if (reversed) {
    back <- sums(replace(edges, c("i", "j"), edges[c("j", "i")]))$plain
    shared <- ifelse(abs(back) > abs(shared), back, shared)
  }
  scaled <- function(x) {
    ifelse(spread > 0, pmax(pmin((x + t(x)) / 2 / spread, 1), -1), 0)
  }
  cor <- scaled(shared)
  # Structure that the groups just miss leaves a little correlation too.
  slight <- abs(cor) < 0.1 * bar
  cor[slight] <- pooled_correlation(
    scaled(forth$all)[slight & lower.tri(cor)], nrow(cor)
  )
  diag(cor) <- 1
  cor
}

#' The mean of slight correlations, if among many layers they add up; else 0
#' @param cor Numeric vector, one for each of some pairs.
#' @param layers Integer, their number.
#' @noRd
pooled_correlation <- function(cor, layers) {
  plain <- length(cor) > 3 && sum(cor) > 4 * stats::sd(cor) * sqrt(length(cor))
  if (plain && 2 * sum(cor) / layers > 0.3) mean(cor) else 0
}

#' The power of each layer's likelihood under which no fact counts twice
#'
#' Each is in inverse proportion to the layer's summed correlations, and no
#' blend of the layers then varies more than one layer does. So a layer that
#' repeats none keeps a power of 1, and copies share one.
#' @param cor Matrix of their correlations.
#' @noRd
layer_powers <- function(cor) {
  power <- 1 / rowSums(abs(cor))
  tied <- power < 1
  if (any(tied)) {
    top <- top_eigenvalue(cor[tied, tied], power[tied])
    power[tied] <- pmin(pmax(power[tied] / top, 1e-3), 1)
  }
  unname(power)
}

#' The largest variance of a blend of layers
#' @param cor Matrix of their correlations, read only below its diagonal.
#' @param variance Numeric vector, each layer's.
#' @noRd
top_eigenvalue <- function(cor, variance = rep(1, nrow(cor))) {
  diag(cor) <- 1
  covariance <- cor * tcrossprod(sqrt(variance))
  eigen(covariance, symmetric = TRUE, only.values = TRUE)$values[1]
}

#' Say what some correlations between layers mean
#' @param cor Numeric vector.
#' @param levels Flag: do their weights count too?
#' @noRd
dependence_words <- function(cor, levels) {
  words <- c(
    if (levels) "share many edges or weights" else "share many edges",
    "exclude one another"
  )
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

#' One layer's residual, summed over the edges of each, and its standard error
#' @param model,layer That layer's model, and its list from `scored_layers()`.
#' @param at List from `some_edges()`, perhaps with the ends turned round.
#' @inheritParams layer_correlations
#' @noRd
cell_products <- function(model, layer, at, law) {
  mean <- law$mean(cell_rates(model, at$i, at$j))
  value <- at$value * !is_unobserved(at$i, at$j, layer$unobserved)
  term <- value * (cell_values(layer$A, at$i, at$j) - mean)
  # Where no edge is shared, the terms alone would understate chance.
  by_chance <- value^2 * pmax(law$variance(mean), 0)
  sums <- rowsum(cbind(term, term^2, by_chance), at$layer)
  cbind(sums[, 1], sqrt(ifelse(sums[, 1] > 0, sums[, 2], sums[, 3])))
}

#' The same for a layer of centred levels
#' @inheritParams cell_products
#' @noRd
level_products <- function(layer, at) {
  term <- at$value * cell_values(layer$A, at$i, at$j)
  sums <- rowsum(cbind(term, term^2), at$layer)
  cbind(sums[, 1], sqrt(sums[, 2]))
}
