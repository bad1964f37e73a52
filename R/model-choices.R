# In a fixed-choice survey everyone names the same number of others, or at most
# so many. Their degrees then vary far less than any block model's, and draws
# that let them vary would make a true model look wrong. The choosers may be the
# columns, and a design may fix both sides. An edge list does the like to a
# sparse network, since it has no place for the nodes without an edge.

# Counts are held one by one, and fixed totals matter only where they are small.
largest_held_total <- 50

#' A layer's degrees on each side where they are too even for chance
#' @param layer List from `scored_layers()`.
#' @param model A model of that layer.
#' @param spec List.
#' @param network List from `checked_network()`.
#' @return A list of two numeric vectors or `NULL`s.
#' @noRd
fixed_choices <- function(layer, model, spec, network) {
  if (spec$levels) {
    layer <- with_unit_values(layer)
  }
  n <- layer$A@Dim
  counts <- law_of(spec)$valued
  large <- counts && sum(layer$A@x) > largest_held_total * max(n)
  if (large || network$symmetric) {
    return(list(NULL, NULL))
  }
  doubt <- if (counts) 1 else cell_doubt(layer, model, network$bipartite)
  degrees <- lapply(node_degrees(list(layer)), unname)
  seen <- lapply(unseen_nodes(layer, network$bipartite), `!`)
  # A list of layers keeps a node that has an edge in any of them.
  listed <- function(degree, labels, cells) {
    length(layers_of(network)) == 1 &&
      lacks_zeros(degree, labels, if (counts) Inf else cells, doubt)
  }
  nodes <- seq_len(n[1])
  both <- !network$bipartite && listed(
    degrees[[1]] + degrees[[2]], cell_blocks(model, nodes, nodes), sum(n)
  )
  Map(function(degree, labels, seen, cells) {
    held <- both || is_too_even(degree[seen], doubt) ||
      listed(degree[seen], labels[seen], cells)
    if (held) degree
  }, degrees, model[c("sender", "receiver")], seen, rev(n))
}

#' A layer's weights by node, if one side hands them out by a rule
#'
#' Ranks, or shares of a budget, give the nodes of one degree much the same
#' total, which independent levels would not.
#' @inheritParams fixed_choices
#' @param weights Numeric vector, one for each edge.
#' @return `NULL`, or a list: the `side`, its nodes' `degree`, and their
#'   `values` by node and then by size.
#' @noRd
fixed_weights <- function(layer, model, network, weights) {
  if (is.null(layer$cut) || network$symmetric) {
    return(NULL)
  }
  at <- layer$cut$at
  level <- layer$cut$before %||% layer$cut$level
  noise <- sum((level - stats::ave(level, cell_blocks(model, at$i, at$j)))^2)
  for (side in 1:2) {
    degree <- tabulate(at[[side]], layer$A@Dim[side])
    total <- group_sums(level, at[[side]], length(degree))[degree > 0]
    free <- length(total) - length(unique(degree[degree > 0]))
    spread <- sum((total - stats::ave(total, degree[degree > 0]))^2)
    if (free > 0 && spread < even_share(free) * noise * free / length(total)) {
      values <- weights[order(at[[side]], weights)]
      return(list(side = side, degree = degree, values = values))
    }
  }
}

#' The share of its expected size under which a variance is too small for chance
#' @param n Count of free values.
#' @noRd
even_share <- function(n) {
  min(0.6, 1 - 3 * sqrt(2 / n))
}

#' The variance of a 0/1 layer's degrees over their mean, by chance
#'
#' Cells that are nearly sure add little to it.
#' @inheritParams fixed_choices
#' @param bipartite Flag.
#' @noRd
cell_doubt <- function(layer, model, bipartite) {
  model <- model[c("sender", "receiver", "B")]
  edges <- block_totals(layer$A, model$sender, model$receiver, dim(model$B))
  cells <- block_cells(model, bipartite, layer$unobserved)
  1 - sum(edges^2 / pmax(cells, 1)) / sum(edges)
}

#' Has every node an edge, though chance would leave several without?
#' @inheritParams is_too_even
#' @param labels Integer vector.
#' @param cells Number: the most edges that a node can have.
#' @noRd
lacks_zeros <- function(degree, labels, cells, doubt) {
  if (any(degree == 0)) {
    return(FALSE)
  }
  mean <- stats::ave(degree, labels)
  none <- if (is.finite(cells)) (1 - mean / cells)^cells else exp(-mean)
  # Degrees that vary more than by chance should still count against a model.
  sum(none) > 3 && sum((degree - mean)^2) < 1.2 * doubt * sum(degree)
}

#' Do degrees vary far less than independent cells would make them?
#' @param degree Numeric vector.
#' @param doubt Number: the variance over the mean, by chance.
#' @noRd
is_too_even <- function(degree, doubt) {
  # Those who named nobody have often not answered.
  named <- degree[degree > 0]
  # Without its zeros, a count of small mean varies little by itself.
  by_chance <- (mean(named) - 1) * doubt
  even <- even_share(length(named))
  lone <- mean(degree > 0) > 0.8 && all(named == 1) && even > 0
  lone || isTRUE(stats::var(named) < even * by_chance)
}
