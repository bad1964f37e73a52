# In a fixed-choice survey everyone names the same number of others, or at most
# so many. Their degrees then vary far less than any block model's, and draws
# that let them vary would make a true model look wrong. The choosers may be the
# columns, and a design may fix both sides. An edge list does the like to a
# sparse network, since it has no place for the nodes without an edge.

# Holding one side disturbs the other, but less each time.
turns_for_both <- 4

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
    layer$A@x[] <- 1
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
  even <- min(0.6, 1 - 3 * sqrt(2 / length(named)))
  lone <- mean(degree > 0) > 0.8 && all(named == 1) && even > 0
  lone || isTRUE(stats::var(named) < even * by_chance)
}

#' Drop and add edges of a draw until its nodes have their given numbers
#' @param A A dgCMatrix, drawn from `model`.
#' @param model A model of one layer.
#' @param degrees List from `fixed_choices()`.
#' @param unobserved List from `unobserved_cells()`.
#' @param counts Flag: may a cell hold several edges?
#' @noRd
with_degrees <- function(A, model, degrees, unobserved, counts = FALSE) {
  sides <- which(lengths(degrees) > 0)
  for (side in rep(sides, if (length(sides) == 2) turns_for_both else 1)) {
    A <- with_side_held(A, model, side, degrees, unobserved, counts)
  }
  A
}

#' The same for one side
#'
#' Returned ties are dropped last, so the draw keeps its reciprocity. If the
#' other side is held too, edges go from its nodes with too many, and to those
#' with too few.
#' @inheritParams with_degrees
#' @param side Integer: 1 for senders, 2 for receivers.
#' @noRd
with_side_held <- function(A, model, side, degrees, unobserved, counts) {
  degree <- degrees[[side]]
  room <- function(at) {
    other <- degrees[[3 - side]]
    if (!is.null(other)) other - tabulate(at[[3 - side]], length(other))
  }
  one_mode <- !is_bipartite(A)
  at <- c(edge_ends(A), list(x = A@x))
  if (counts) {
    at <- lapply(replace(at, "x", list(0 * at$x + 1)), rep, at$x)
  }
  returned <- if (one_mode) cell_values(A, at$j, at$i) != 0 else FALSE
  spare <- if (all(lengths(degrees) > 0)) room(at)[at[[3 - side]]] < 0 else 0
  at <- lapply(at, `[`, order(stats::runif(length(at$i)) + spare - returned))
  n <- length(degree)
  # A few nodes may never fill up, if the model leaves them too few cells.
  for (round in 0:20) {
    open <- (counts | !duplicated(at$i + as.double(nrow(A)) * at$j)) &
      !(one_mode & at$i == at$j) & !is_unobserved(at$i, at$j, unobserved)
    at <- lapply(at, `[`, open)
    own <- at[[side]]
    place <- order(order(own)) - c(0, cumsum(tabulate(own, n)))[own]
    at <- lapply(at, `[`, place <= degree[own])
    lacking <- degree - tabulate(at[[side]], n)
    if (round == 20 || all(lacking == 0)) break
    at <- Map(c, at, further_choices(
      model, side, rep(seq_len(n), 2 * lacking), room(at)
    ))
  }
  drawn <- Matrix::sparseMatrix(at$i, at$j, x = at$x, dims = A@Dim)
  A@p <- drawn@p
  A@i <- drawn@i
  A@x <- drawn@x
  A
}

#' Draw the other end of an edge for each of some nodes
#' @inheritParams with_side_held
#' @param nodes Integer vector.
#' @param room `NULL`, or the edges that each node of the other side lacks.
#' @return A list of the edges' `i`, `j` and value `x`.
#' @noRd
further_choices <- function(model, side, nodes, room) {
  labels <- model[c("sender", "receiver")]
  weight <- model[[c("receiver_weight", "sender_weight")[side]]] %||% 1
  if (!is.null(room)) {
    weight <- pmax(room, 0) + 0.1 / length(room)
  }
  B <- if (side == 1) model$B else t(model$B)
  at <- list(i = nodes, j = nodes)
  for (own in split(seq_along(nodes), labels[[side]][nodes])) {
    rate <- B[labels[[side]][nodes[own[1]]], labels[[3 - side]]] * weight
    at[[3 - side]][own] <-
      sample.int(length(rate), length(own), TRUE, rate + 1e-300)
  }
  levels <- !is.null(model[["level_shares"]])
  at$x <- if (levels) draw_levels(model, at) else rep(1, length(nodes))
  at
}
