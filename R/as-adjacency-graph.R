# Cells of graphs: a list of nodes, and edges between positions in it. igraph
# and statnet objects and most files that declare their nodes have this shape.

#' List the cells of a graph
#' @param edges List: `i` and `j`, and optionally the other parts that cells
#'   have for each edge.
#' @param n Integer, the number of nodes.
#' @param names Vector of node names, or `NULL`.
#' @param second Logical vector, is each node of the second mode? Or `NULL`.
#' @param bipartite `NULL` or a flag.
#' @noRd
graph_cells <- function(edges, n, names, second, bipartite) {
  check_limit(n, "nodes")
  if (isFALSE(bipartite) || !joins_modes(edges, second)) {
    names <- distinct_names(names, n)
    cells <- c(edges, list(senders = names, receivers = names))
    cells$bipartite <- FALSE
    if (isTRUE(bipartite)) {
      cells <- add_reverse_edges(cells)
      cells$bipartite <- TRUE
    }
    return(cells)
  }
  backward <- second[edges$i]
  arcs <- !rep_len(edges$mutual %||% FALSE, length(backward))
  if (any(backward & arcs) && !all(backward[arcs])) {
    note(
      "Reversed {count_of(sum(backward & arcs), 'edge')} from the second mode",
      "to the first. Use {.code bipartite = FALSE} to keep directions."
    )
  } else if (any(backward & arcs)) {
    # Rows send, so the mode that every arc leaves gives the rows.
    second <- !second
    backward <- !backward
  }
  position <- mode_positions(second)
  from <- ifelse(backward, edges$j, edges$i)
  edges$j <- position[ifelse(backward, edges$i, edges$j)]
  edges$i <- position[from]
  names <- vertex_names(names, n, second)
  c(edges, list(
    senders = names[!second], receivers = names[second], bipartite = TRUE,
    vertices = order(second)
  ))
}

#' Each node's position among those of its mode
#' @inheritParams graph_cells
#' @noRd
mode_positions <- function(second) {
  ifelse(second, cumsum(second), cumsum(!second))
}

#' Name a graph's nodes, distinctly within each mode; by default by their ids
#' @inheritParams graph_cells
#' @noRd
vertex_names <- function(names, n, second) {
  if (length(names) == 0 || is.null(second)) {
    return(distinct_names(names, n))
  }
  distinct <- character(n)
  for (mode in split(seq_len(n), second)) {
    distinct[mode] <- distinct_names(names[mode], length(mode))
  }
  distinct
}

#' Does a graph have two modes that every edge joins?
#' @inheritParams graph_cells
#' @noRd
joins_modes <- function(edges, second) {
  if (length(second) == 0 || anyNA(second)) {
    return(FALSE)
  }
  within <- sum(second[edges$i] == second[edges$j])
  if (within > 0) {
    note(
      "Ignored the nodes' two modes, because of {count_of(within, 'edge')}",
      "within a mode."
    )
  }
  within == 0
}

#' Read a node attribute `type` as two modes, or return `NULL`
#' @param type Any vector, or `NULL`.
#' @noRd
as_modes <- function(type) {
  second <- match(plain_names(type), c("0", "1", "false", "true")) %% 2 == 0
  if (!anyNA(second) && length(unique(second)) == 2) second
}

#' Stop because edges join more than two nodes
#' @noRd
abort_hypergraph <- function() {
  abort(c(
    "The network is a hypergraph.",
    "Give it as a two-mode network of nodes and hyperedges."
  ))
}
