# Draws in which nodes keep the degrees that R/model-choices.R found fixed.

# Holding one side disturbs the other, but less each time.
turns_for_both <- 4

# Blind choices are cheap, and fill all nodes but those with few open cells.
blind_rounds <- 3

#' Drop and add edges of a draw until its nodes have their given numbers
#' @param A A dgCMatrix, drawn from `model`.
#' @param model A model of one layer.
#' @param degrees List from `fixed_choices()`.
#' @param unobserved List from `unobserved_cells()`.
#' @param counts Flag: may a cell hold several edges?
#' @noRd
with_degrees <- function(A, model, degrees, unobserved, counts = FALSE) {
  sides <- which(lengths(degrees) > 0)
  if (length(sides) == 0) {
    return(A)
  }
  design <- list(
    model = model, degrees = degrees, unobserved = unobserved, counts = counts,
    dims = A@Dim, one_mode = !is_bipartite(A)
  )
  at <- c(edge_ends(A), list(x = A@x))
  if (counts) {
    at <- lapply(replace(at, "x", list(0 * at$x + 1)), rep, at$x)
  }
  for (side in rep(sides, if (length(sides) == 2) turns_for_both else 1)) {
    at <- with_side_held(at, design, side)
    if (all(lacking_edges(at, design, 3 - side) == 0)) break
  }
  drawn <- Matrix::sparseMatrix(at$i, at$j, x = at$x, dims = A@Dim)
  A@p <- drawn@p
  A@i <- drawn@i
  A@x <- drawn@x
  A
}

#' The edges that each node of a side lacks; none if the side is not held
#' @param at List of the edges' `i`, `j` and value `x`.
#' @param design List from `with_degrees()`.
#' @param side Integer: 1 for senders, 2 for receivers.
#' @noRd
lacking_edges <- function(at, design, side) {
  design$degrees[[side]] - tabulate(at[[side]], design$dims[side])
}

#' Give one side its numbers
#'
#' Returned ties are dropped last, so the draw keeps its reciprocity. If the
#' other side is held too, edges go from its nodes with too many, and to those
#' with too few.
#' @inheritParams lacking_edges
#' @noRd
with_side_held <- function(at, design, side) {
  cell <- function(i, j) i + as.double(design$dims[1]) * j
  returned <- design$one_mode & cell(at$j, at$i) %in% cell(at$i, at$j)
  room <- lacking_edges(at, design, 3 - side)
  spare <- if (length(room) > 0) room[at[[3 - side]]] < 0 else 0
  at <- lapply(at, `[`, order(stats::runif(length(at$i)) + spare - returned))
  for (round in 0:blind_rounds) {
    open <- (design$counts | !duplicated(cell(at$i, at$j))) &
      !(design$one_mode & at$i == at$j) &
      !is_unobserved(at$i, at$j, design$unobserved)
    at <- lapply(at, `[`, open)
    own <- at[[side]]
    before <- c(0, cumsum(tabulate(own, design$dims[side])))[own]
    kept <- order(order(own)) - before <= design$degrees[[side]][own]
    at <- lapply(at, `[`, kept)
    lacking <- lacking_edges(at, design, side)
    if (all(lacking == 0)) break
    choose <- if (round < blind_rounds) blind_choices else open_choices
    more <- choose(at, design, side, lacking)
    more <- stats::setNames(if (side == 1) more else rev(more), c("i", "j"))
    more$x <- if (is.null(design$model[["level_shares"]])) {
      rep(1, length(more$i))
    } else {
      draw_levels(design$model, more)
    }
    at <- Map(c, at, more)
  }
  at
}

#' How readily a node of one side takes each of the other
#' @inheritParams lacking_edges
#' @return A function of a node.
#' @noRd
choice_rates <- function(at, design, side) {
  model <- design$model
  labels <- model[c("sender", "receiver")]
  room <- lacking_edges(at, design, 3 - side)
  weight <- if (length(room) > 0) {
    pmax(room, 0) + 0.1 / length(room)
  } else {
    model[[c("receiver_weight", "sender_weight")[side]]] %||% 1
  }
  B <- if (side == 1) model$B else t(model$B)
  function(node) B[labels[[side]][node], labels[[3 - side]]] * weight + 1e-300
}

#' Draw twice the edges that nodes lack, whether their cells are open or not
#' @inheritParams lacking_edges
#' @param lacking Numeric vector from `lacking_edges()`.
#' @return A list of two integer vectors: those nodes, and their choices.
#' @noRd
blind_choices <- function(at, design, side, lacking) {
  rates <- choice_rates(at, design, side)
  nodes <- chosen <- rep(seq_along(lacking), 2 * lacking)
  labels <- design$model[[c("sender", "receiver")[side]]]
  for (own in split(seq_along(nodes), labels[nodes])) {
    rate <- rates(nodes[own[1]])
    chosen[own] <- sample.int(length(rate), length(own), TRUE, rate)
  }
  list(nodes, chosen)
}

#' Draw just the edges that nodes lack, each from its own open cells
#' @inheritParams blind_choices
#' @inherit blind_choices return
#' @noRd
open_choices <- function(at, design, side, lacking) {
  rates <- choice_rates(at, design, side)
  nodes <- which(lacking > 0)
  closed <- design$unobserved[c("i", "j")]
  if (!design$counts) {
    closed <- Map(c, closed, at[c("i", "j")])
  }
  closed <- split(closed[[3 - side]], factor(closed[[side]], nodes))
  chosen <- Map(function(node, closed) {
    open <- setdiff(seq_len(design$dims[3 - side]), c(
      closed, if (design$one_mode) node, if (side == 2) design$unobserved$rows
    ))
    open[sample.int(
      length(open), lacking[node], design$counts, rates(node)[open]
    )]
  }, nodes, closed)
  list(rep(nodes, lengths(chosen)), unlist(chosen))
}

#' Give each node of a draw its own weights, in the order of those drawn
#' @param A A dgCMatrix.
#' @param fixed List from `fixed_weights()`, or `NULL`.
#' @noRd
with_fixed_weights <- function(A, fixed) {
  if (is.null(fixed)) {
    return(A)
  }
  node <- edge_ends(A)[[fixed$side]]
  edges <- order(node, A@x, stats::runif(length(node)))
  node <- node[edges]
  # Where both sides are held, a few nodes may miss their degree.
  drawn <- tabulate(node, length(fixed$degree))
  share <- (seq_along(node) - c(0, cumsum(drawn))[node] - 0.5) / drawn[node]
  degree <- fixed$degree[node]
  place <- c(0, cumsum(fixed$degree))[node] + ceiling(share * degree)
  A@x[edges[degree > 0]] <- fixed$values[place[degree > 0]]
  A
}
