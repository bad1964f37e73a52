# The user's node list, and the rows and columns on which cells end up.

#' Is `nodes` a list of senders and of receivers?
#' @param nodes Any object.
#' @noRd
is_node_pair <- function(nodes) {
  is.list(nodes) && !is.data.frame(nodes) && length(nodes) == 2
}

#' The columns of a node table that are named as ids are, likeliest first
#' @param table Data frame.
#' @noRd
id_columns <- function(table) {
  usual <- c("id", "name", "node", "nodeid", "vertex", "vertexnames")
  named <- match(usual, plain_names(names(table)))
  named[!is.na(named)]
}

#' The column of a node table that holds its ids
#' @inheritParams id_columns
#' @param known Character vector, names of nodes. Of several columns that are
#'   named as ids are, the one that holds most of these is taken.
#' @noRd
id_column <- function(table, known) {
  named <- id_columns(table)
  held <- vapply(named, function(k) sum(known %in% id_text(table[[k]])), 0)
  c(named[which.max(held)], 1L)[1]
}

#' Check one node list and return its names
#' @param nodes Any object; it should be a vector, a data frame or a path.
#' @inheritParams id_column
#' @noRd
listed_names <- function(nodes, known) {
  if (is.character(nodes) && length(nodes) == 1 && !nodes %in% known) {
    nodes <- read_node_ids(nodes, known)
  } else if (is.data.frame(nodes) && length(nodes) > 0) {
    nodes <- nodes[[id_column(nodes, known)]]
  }
  if (!is.atomic(nodes) || length(nodes) == 0) {
    abort_argument(nodes, "nodes", "a vector or a data frame of node ids")
  }
  check_limit(length(nodes), "nodes")
  names <- id_text(nodes)
  faulty <- is.na(names) | duplicated(names)
  if (any(faulty)) {
    abort(c(
      "{.arg nodes} has blank or repeated ids: {quoted(names[faulty])}.",
      "List each node once."
    ))
  }
  names
}

#' Check the user's node list and return the names of both sides
#' @param nodes Any object.
#' @param known List of two character vectors, the network's own sides.
#' @param bipartite Flag.
#' @noRd
listed_sides <- function(nodes, known, bipartite) {
  if (!bipartite) {
    return(rep(list(listed_names(nodes, known[[1]])), 2))
  }
  if (!is_node_pair(nodes)) {
    abort_argument(
      nodes, "nodes", "a list of senders and receivers for a two-mode network"
    )
  }
  unname(Map(listed_names, nodes, known))
}

#' The nodes of one-mode cells, whose sides may still differ
#' @param cells List.
#' @noRd
one_mode_names <- function(cells) {
  if (identical(cells$senders, cells$receivers)) {
    return(cells$senders)
  }
  names <- union(cells$senders, cells$receivers)
  if (length(names) > length(cells$senders)) sort_names(names) else names
}

#' Put cells on their final rows and columns
#' @param cells List.
#' @param nodes The user's node list, or `NULL`.
#' @noRd
place_nodes <- function(cells, nodes) {
  sides <- list(cells$senders, cells$receivers)
  if (!cells$bipartite) {
    sides <- rep(list(one_mode_names(cells)), 2)
  }
  if (!is.null(nodes)) {
    sides <- listed_sides(nodes, sides, cells$bipartite)
  }
  place_on(cells, sides)
}

#' Move cells onto given senders and receivers
#' @param cells List.
#' @param sides List of two character vectors.
#' @noRd
place_on <- function(cells, sides) {
  if (identical(list(cells$senders, cells$receivers), sides)) {
    return(cells)
  }
  cells$i <- locate_names(cells$senders, sides[[1]])[cells$i]
  cells$j <- locate_names(cells$receivers, sides[[2]])[cells$j]
  cells[c("senders", "receivers")] <- sides
  cells$vertices <- NULL
  cells
}

#' Find names in a node list that must hold them all
#' @param names,listed Character vectors.
#' @noRd
locate_names <- function(names, listed) {
  positions <- match(names, listed)
  unknown <- names[is.na(positions)]
  if (length(unknown) > 0) {
    abort(c(
      paste(
        "{.arg nodes} lacks {count_of(length(unknown), 'node')} of the",
        "network: {quoted(unknown)}."
      ),
      "List every node, spelled as in the network."
    ))
  }
  positions
}
