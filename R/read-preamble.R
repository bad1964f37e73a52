# What the opening comments of KONECT and SNAP edge lists declare.

#' Read the opening comments of an edge list
#' @param preamble Character vector.
#' @return A list, with whichever are declared of: the `shape` ("sym", "asym",
#'   "bip" or SNAP's "undirected"), the kind of `weights`, and the numbers of
#'   `edges` and of `nodes` (two: senders and receivers). Other sources add the
#'   `ids` of all nodes.
#' @noRd
read_preamble <- function(preamble) {
  captured <- function(pattern, lines) {
    found <- regmatches(lines, regexec(pattern, lines, perl = TRUE))
    unlist(found)[-1]
  }
  konect <- captured("^\\s*%\\s*(sym|asym|bip)\\b\\s*([a-z]*)", preamble[1])
  if (length(konect) > 0) {
    sizes <- captured("^\\s*%\\s*(\\d+)\\s+(\\d+)\\s+(\\d+)\\s*$", preamble[2])
    declared <- list(shape = konect[1], weights = konect[2])
    if (length(sizes) > 0) {
      declared$edges <- as.numeric(sizes[1])
      declared$nodes <- as.numeric(sizes[2:3])
      check_limit(declared$nodes, "nodes", "Its header declares")
    }
  } else {
    edges <- captured("^#\\s*Nodes:\\s*\\d+\\s+Edges:\\s*(\\d+)", preamble)
    declared <- list(
      shape = if (any(grepl("^#\\s*Undirected graph", preamble))) "undirected",
      edges = if (length(edges) > 0) as.numeric(edges[1])
    )
  }
  check_limit(c(declared$edges, 0), "edges", "Its header declares")
  declared
}

#' List the cells of an edge list as its opening comments would have them
#' @param edges List from `read_edges()`.
#' @param declared List from `read_preamble()`.
#' @inheritParams delimited_cells
#' @noRd
declared_cells <- function(edges, declared, options) {
  shape <- c(declared$shape, "none")[1]
  check_declared_edges(edges, declared)
  if (identical(declared$weights, "dynamic")) {
    edges <- lapply(edges, `[`, order(log_times(edges)))
  }
  edges$nodes <- declared$ids
  if (is.null(options$bipartite) && shape != "none") {
    options$bipartite <- shape == "bip"
  }
  cells <- edge_cells(edges, options)
  if (shape == "sym" || shape == "undirected" && !lists_both_ways(cells)) {
    cells$mutual <- TRUE
  }
  if (!is.null(cells$x) && !is.null(declared$weights)) {
    cells <- konect_weights(cells, declared$weights)
  }
  with_declared_nodes(cells, if (is.null(options$nodes)) declared$nodes)
}

#' Stop if a file lists fewer edges than its opening comments declare
#' @inheritParams declared_cells
#' @noRd
check_declared_edges <- function(edges, declared) {
  n <- length(edges$from)
  # A header may count each direction, or each repeat that a weight stands for.
  mutual <- any(declared$shape %in% c("sym", "undirected"))
  counts <- c(if (mutual) 2 * n, sum(edges[["x"]]))
  if (isTRUE(n < declared$edges) && !declared$edges %in% counts) {
    check_declared(n, declared$edges, "edge", max(edges$line))
  }
}

#' The times of a log's rows, or their order if it has none
#' @inheritParams declared_cells
#' @noRd
log_times <- function(edges) {
  if (is.null(edges$time)) edges$line else parse_weights(edges$time, edges$line)
}

#' Give KONECT's third column the meaning that its header names
#' @param cells List, with weights.
#' @param kind String, the header's second word.
#' @noRd
konect_weights <- function(cells, kind) {
  zero <- which(cells$x == 0)
  if (kind %in% c("weighted", "multiweighted") && length(zero) > 0) {
    # On a rating scale, zero is a rating like any other.
    cells$x[zero] <- 1
    note("Kept {count_of(length(zero), 'edge')} rated zero, with weight 1.")
  }
  if (kind == "dynamic") {
    ends <- list(cells$i, cells$j)
    if (isTRUE(cells$mutual) && !cells$bipartite) {
      ends <- list(pmin(cells$i, cells$j), pmax(cells$i, cells$j))
    }
    pair <- ends[[1]] * as.double(length(cells$receivers)) + ends[[2]]
    past <- which(duplicated(pair, fromLast = TRUE) | cells$x < 0)
    cells <- drop_cells(cells, past)
    note(
      "The file logs additions and removals. Kept the",
      "{count_of(length(cells$i), 'edge')} whose last event adds them."
    )
  }
  cells
}

#' Add the isolated nodes of a file that numbers its nodes from 1
#' @param cells List.
#' @param sizes `NULL`, or the declared numbers of senders and receivers.
#' @noRd
with_declared_nodes <- function(cells, sizes) {
  if (is.null(sizes)) {
    return(cells)
  }
  if (!cells$bipartite) {
    sizes <- rep(max(sizes), 2)
  }
  cells$i <- declared_positions(cells$senders, cells$i, sizes[1], cells$line)
  cells$j <- declared_positions(cells$receivers, cells$j, sizes[2], cells$line)
  cells$senders <- distinct_names(NULL, sizes[1])
  cells$receivers <- distinct_names(NULL, sizes[2])
  cells
}

#' Turn positions in a list of names into the numbers that the names are
#' @param names Character vector.
#' @param positions,line Integer vectors, one value a cell.
#' @param n Number, the largest node number allowed.
#' @noRd
declared_positions <- function(names, positions, n, line) {
  used <- which(!duplicated(positions))
  numbers <- integer(length(names))
  first <- positions[used]
  numbers[first] <- parse_positions(names[first], n, line[used])
  numbers[positions]
}
