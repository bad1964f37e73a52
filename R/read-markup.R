# What GML and GraphML share: nodes declared by id, with optional labels, and
# edges between those ids. igraph's readers are not used: they take one
# direction for a whole graph, and some malformed files end the R session.

#' List the cells of a graph whose nodes are declared by id
#' @param nodes List of character vectors: `id`, `label` and `mode`; and `line`.
#' @param edges List: the character vectors `source`, `target` and `weight`,
#'   the logical `mutual`, and `line`. An absent value is `NA`.
#' @param options List of `read_network()`'s checked options.
#' @noRd
markup_cells <- function(nodes, edges, options) {
  if (anyNA(nodes$id)) {
    abort_line(nodes$line[is.na(nodes$id)][1], "a node has no id.")
  }
  check_distinct_ids(nodes$id, nodes$line)
  locate <- function(end) {
    positions <- match(edges[[end]], nodes$id)
    first <- which(is.na(positions))[1]
    if (!is.na(first)) {
      abort_line(edges$line[first], c(
        "an edge's {end}, {quoted(edges[[end]][first])}, is no node's id.",
        "Declare the node, or correct the edge."
      ))
    }
    positions
  }
  weights <- replace(edges$weight, is.na(edges$weight), "1")
  cells <- list(
    i = locate("source"), j = locate("target"), mutual = edges$mutual,
    x = parse_weights(weights, edges$line, options$decimal), line = edges$line
  )
  labels <- id_text(nodes$label)
  names <- ifelse(is.na(labels), nodes$id, labels)
  if (anyDuplicated(names) > 0) {
    note("Named the nodes by their ids, because labels repeat.")
    names <- nodes$id
  }
  graph_cells(
    cells, length(names), names, as_modes(nodes$mode), options$bipartite
  )
}

#' Stop if a node is declared twice
#' @param ids Vector.
#' @param line Integer vector, each one's line.
#' @noRd
check_distinct_ids <- function(ids, line) {
  again <- anyDuplicated(ids)
  if (again > 0) {
    abort_line(line[again], c(
      "node {quoted(as.character(ids[again]))} is declared a second time.",
      "Give each node its own id."
    ))
  }
}

#' The line of each of some bytes of a text
#' @param text String from `as_text()`.
#' @param at Integer vector of byte positions.
#' @noRd
line_at <- function(text, at) {
  findInterval(at, which(charToRaw(text) == charToRaw("\n"))) + 1L
}

#' Fill the gaps in a vector from others, in order
#' @param candidates List of character vectors of one length.
#' @noRd
first_known <- function(candidates) {
  fill <- function(known, x) replace(known, is.na(known), x[is.na(known)])
  Reduce(fill, candidates)
}
