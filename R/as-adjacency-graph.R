# Cells of graphs: a list of nodes, and edges between positions in it. igraph
# and statnet objects and Pajek, GML and GraphML files all have this shape.

#' List the cells of a graph
#' @param edges List: `i` and `j`, and optionally `x`, `mutual` and `line`, as
#'   in cells.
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
      cells$line <- NULL
      cells$bipartite <- TRUE
    }
    return(cells)
  }
  backward <- second[edges$i]
  arcs <- !rep_len(edges$mutual, length(backward))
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

#' The vertices of an igraph or network object
#' @param x Such an object.
#' @return A list with `n`, `names` and `second`, as `graph_cells()` takes them.
#' @noRd
graph_vertices <- function(x) {
  if (inherits(x, "igraph")) {
    need_package("igraph", "Reading an igraph object")
    return(list(
      n = igraph::vcount(x), names = igraph::vertex_attr(x, "name"),
      second = as_modes(igraph::vertex_attr(x, "type"))
    ))
  }
  need_package("network", "Reading a network object")
  n <- network::network.size(x)
  names <- network::network.vertex.names(x)
  list(
    n = n, names = if (!identical(id_text(names), id_text(seq_len(n)))) names,
    second = if (network::is.bipartite(x)) {
      seq_len(n) > network::get.network.attribute(x, "bipartite")
    }
  )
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

#' List the cells of an igraph object
#' @param x An igraph object.
#' @param bipartite `NULL` or a flag.
#' @noRd
igraph_cells <- function(x, bipartite) {
  vertices <- graph_vertices(x)
  check_limit(igraph::ecount(x), "edges")
  ends <- igraph::as_edgelist(x, names = FALSE)
  edges <- list(
    i = as.integer(ends[, 1]), j = as.integer(ends[, 2]),
    x = as_weights(igraph::edge_attr(x, "weight")),
    mutual = !igraph::is_directed(x)
  )
  graph_cells(edges, vertices$n, vertices$names, vertices$second, bipartite)
}

#' List the cells of a statnet network object
#' @param x A network object.
#' @param bipartite `NULL` or a flag.
#' @noRd
statnet_cells <- function(x, bipartite) {
  vertices <- graph_vertices(x)
  if (network::is.hyper(x)) {
    abort_hypergraph()
  }
  # By default the package leaves out the edges that are marked as missing.
  ends <- network::as.matrix.network.edgelist(x, na.rm = FALSE)
  attribute <- function(name) {
    network::get.edge.attribute(
      x, name,
      na.omit = FALSE, null.na = TRUE, deleted.edges.omit = TRUE
    )
  }
  weights <- rep(1, nrow(ends))
  name <- intersect(weight_names, network::list.edge.attributes(x))
  if (length(name) > 0) {
    weights <- as_weights(attribute(name[1]))
  }
  weights[attribute("na") %in% TRUE] <- NA
  edges <- list(
    i = as.integer(ends[, 1]), j = as.integer(ends[, 2]), x = weights,
    mutual = !network::is.directed(x)
  )
  graph_cells(edges, vertices$n, vertices$names, vertices$second, bipartite)
}

#' Stop because edges join more than two nodes
#' @noRd
abort_hypergraph <- function() {
  abort(c(
    "The network is a hypergraph.",
    "Give it as a two-mode network of nodes and hyperedges."
  ))
}
