# In a fixed-choice survey everyone names the same number of others, or at most
# so many. Their degrees then vary far less than any block model's, and draws
# that let them vary would make a true model look wrong. The choosers may be the
# columns, and a design may fix both sides. An edge list does the like to a
# sparse network, since it has no place for the nodes without an edge.

# Holding one side disturbs the other, but less each time.
turns_for_both <- 4

# Counts are held one by one, and fixed totals matter only to small ones.
largest_held_mean <- 10

#' A layer's degrees on each side where they are too even for chance
#' @param layer List from `scored_layers()`.
#' @param model A model of that layer.
#' @param spec List.
#' @param network List from `checked_network()`.
#' @return A list of two numeric vectors or `NULL`s.
#' @noRd
fixed_choices <- function(layer, model, spec, network) {
  A <- layer$A
  if (spec$levels) {
    A@x[] <- 1
  }
  if (network$symmetric || sum(A@x) > largest_held_mean * length(A@x)) {
    return(list(NULL, NULL))
  }
  model <- model[c("sender", "receiver", "B")]
  edges <- block_totals(A, model$sender, model$receiver, dim(model$B))
  cells <- block_cells(model, network$bipartite, layer$unobserved)
  # Cells that are nearly sure add little to a degree's variance.
  full <- sum(edges^2 / pmax(cells, 1)) / sum(edges)
  doubt <- if (law_of(spec)$valued) 1 else 1 - full
  degrees <- lapply(node_degrees(list(list(A = A))), unname)
  seen <- lapply(unseen_nodes(layer, network$bipartite), `!`)
  nodes <- seq_len(nrow(A))
  listed <- !network$bipartite &&
    lacks_zeros(degrees[[1]] + degrees[[2]], cell_blocks(model, nodes, nodes))
  Map(function(degree, labels, seen) {
    held <- listed || is_too_even(degree[seen], doubt) ||
      lacks_zeros(degree[seen], labels[seen])
    if (held) degree
  }, degrees, model[1:2], seen)
}

#' Has every node an edge, though chance would leave many without?
#' @param degree Numeric vector.
#' @param labels Integer vector.
#' @noRd
lacks_zeros <- function(degree, labels) {
  if (any(degree == 0)) {
    return(FALSE)
  }
  expected <- stats::ave(degree, labels)
  # Hubs that a model misses should still count against it.
  sum(exp(-expected)) > 3 && sum((degree - expected)^2) < 1.2 * sum(degree)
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
