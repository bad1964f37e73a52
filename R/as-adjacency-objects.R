# Graphs and edge lists of the packages igraph, network and sna.

#' List the cells of an igraph or network object
#' @param x Such an object.
#' @param options List from `input_options()`.
#' @noRd
graph_object_cells <- function(x, options) {
  vertices <- graph_vertices(x)
  edges <- if (inherits(x, "igraph")) igraph_edges(x) else statnet_edges(x)
  cells <- c(
    list(
      i = as.integer(edges$ends[, 1]), j = as.integer(edges$ends[, 2]),
      mutual = !edges$directed
    ),
    attribute_cells(edges$attributes, options)
  )
  if (any(edges$missing)) {
    cells$x <- replace(cells$x %||% rep(1, length(cells$i)), edges$missing, NA)
  }
  graph_cells(
    cells, vertices$n, vertices$names, vertices$second, options$bipartite
  )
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

#' The attributes of a graph's vertices that hold a string for each
#' @inheritParams graph_vertices
#' @return A data frame.
#' @noRd
vertex_words <- function(x) {
  attributes <- if (inherits(x, "igraph")) {
    igraph::vertex_attr(x)
  } else {
    names <- stats::setNames(nm = network::list.vertex.attributes(x))
    lapply(names, network::get.vertex.attribute, x = x)
  }
  n <- graph_vertices(x)$n
  list2DF(Filter(function(x) is.character(x) && length(x) == n, attributes))
}

#' The edges of an igraph object
#' @param x Such an object.
#' @return A list: the matrix of `ends`, the flag `directed`, the `attributes`,
#'   and perhaps which edges are `missing`.
#' @noRd
igraph_edges <- function(x) {
  check_limit(igraph::ecount(x), "edges")
  list(
    ends = igraph::as_edgelist(x, names = FALSE),
    directed = igraph::is_directed(x), attributes = igraph::edge_attr(x)
  )
}

#' The edges of a statnet network object
#' @inherit igraph_edges params return
#' @noRd
statnet_edges <- function(x) {
  if (network::is.hyper(x)) {
    abort_hypergraph()
  }
  attribute <- function(name) {
    values <- network::get.edge.attribute(
      x, name,
      unlist = FALSE, na.omit = FALSE, null.na = TRUE, deleted.edges.omit = TRUE
    )
    if (all(lengths(values) == 1)) unlist(values) else values
  }
  names <- setdiff(network::list.edge.attributes(x), "na")
  list(
    # By default the package leaves out the edges that are marked as missing.
    ends = network::as.matrix.network.edgelist(x, na.rm = FALSE),
    directed = network::is.directed(x), missing = attribute("na") %in% TRUE,
    attributes = lapply(stats::setNames(nm = names), attribute)
  )
}

#' Is this an edge list of sna or network, which carries its graph's size?
#' @param x Any object.
#' @noRd
is_sized_edge_list <- function(x) {
  (is.matrix(x) || is.data.frame(x)) && ncol(x) >= 2 &&
    is_number(attr(x, "n", exact = TRUE))
}

#' List the cells of such an edge list, whose ids are positions
#' @inheritParams graph_object_cells
#' @noRd
sized_edge_cells <- function(x, options) {
  about <- attributes(x)
  n <- about[["n"]]
  check_limit(n, "nodes")
  x <- plain_table(if (is.matrix(x)) unclass(x) else x)
  edges <- frame_edges(x, edge_columns(x, options))
  names <- if (length(about$vnames) == n) about$vnames
  positions <- lapply(edges[c("from", "to")], function(ids) {
    match(ids, if (is.numeric(ids)) seq_len(n) else names)
  })
  if (anyNA(unlist(positions))) {
    abort(c(
      paste(
        "The edge list has ids beyond the {big_number(n)} nodes that it",
        "declares."
      ),
      "Correct them, or remove its attribute {.field n}."
    ))
  }
  cells <- list(
    i = positions$from, j = positions$to, x = edges[["x"]], layer = edges$layer,
    mutual = isFALSE(about$directed), columned = TRUE
  )
  first <- about$bipartite
  second <- if (is_number(first) && first > 0) seq_len(n) > first
  # sna lists each edge of a two-mode network in both directions.
  if (all(
    !is.null(second), !isFALSE(options$bipartite), is.null(about$directed),
    lists_both_ways(cells, n)
  )) {
    cells <- drop_cells(cells, which(second[cells$i]))
  }
  graph_cells(cells, n, names, second, options$bipartite)
}

#' Is every edge also listed in reverse?
#' @param cells List.
#' @param n Number of nodes.
#' @noRd
lists_both_ways <- function(cells, n = length(cells$senders)) {
  n <- as.double(n)
  all((cells$j * n + cells$i) %in% (cells$i * n + cells$j))
}
