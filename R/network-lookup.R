# From the nodes that a user names, in pairs, a table or a graph, back to the
# rows and columns of a network that was read earlier.

mode_advice <-
  "Add a column {.field mode} that says \"sender\" or \"receiver\"."

#' List a network's nodes in the order in which they came
#' @param network List from `checked_network()`.
#' @return A data frame: each node's `name`, its `row` and `column` (`NA` on a
#'   side that it is not on), its `mode`, and its `vertex` if a graph gave one.
#' @noRd
node_index <- function(network) {
  A <- first_layer(network)
  rows <- seq_len(nrow(A))
  columns <- seq_len(ncol(A))
  if (!network$bipartite) {
    return(list2DF(list(name = rownames(A), row = rows, column = rows)))
  }
  nodes <- list2DF(list(
    name = c(rownames(A), colnames(A)),
    row = c(rows, NA * columns), column = c(NA * rows, columns),
    mode = rep(c("sender", "receiver"), dim(A))
  ))
  nodes$vertex <- vertex_ids(A)
  if (is.null(nodes$vertex)) nodes else nodes[order(nodes$vertex), ]
}

#' The positions of the pairs that a user listed
#' @param pairs Any object.
#' @inheritParams node_index
#' @return A list of integer vectors: the rows `i` and the columns `j`.
#' @noRd
node_pairs <- function(pairs, network) {
  if (!is.data.frame(pairs) && !is.matrix(pairs) || ncol(pairs) < 2) {
    abort_argument(pairs, "newdata", "a data frame or matrix of pairs")
  }
  ends <- as.list(plain_table(pairs)[pair_columns(pairs, network)])
  nodes <- node_index(network)
  sides <- list(nodes[order(nodes$row, na.last = NA), ])
  sides[[2]] <- nodes[order(nodes$column, na.last = NA), ]
  numbered <- vapply(sides, function(side) all(is_numeral(side$name)), NA)
  if (!is.null(nodes$vertex)) {
    numbered[] <- all(numbered)
  }
  keys <- function(ids, k) {
    if (!is.numeric(ids) || inherits(ids, "integer64") || numbered[k]) {
      sides[[k]]$name
    } else {
      sides[[k]]$vertex %||% seq_len(nrow(sides[[k]]))
    }
  }
  find <- function(ids, k) match_ids(ids, keys(ids, k))
  at <- Map(find, ends, 1:2)
  # An undirected graph lists either end first.
  if (!share_ids(keys(ends[[1]], 1), keys(ends[[1]], 2), ends[[1]])) {
    turned <- Map(find, rev(ends), 1:2)
    swap <- !is.na(turned[[1]] + turned[[2]])
    at <- Map(function(at, turned) ifelse(swap, turned, at), at, turned)
  }
  at <- or_places(at, ends, first_layer(network), numbered[1])
  check_known_pairs(ends, at, network$bipartite)
  warn_if_names_passed_over(ends, at, sides)
  list(i = at[[1]], j = at[[2]])
}

#' Pairs as found, unless they number each mode of a graph from 1
#'
#' Version 0.1.0 did. Where modes are mixed, such numbers are likelier to be
#' wrong vertex ids.
#' @inheritParams check_known_pairs
#' @param A A dgCMatrix.
#' @param numbered Flag: are its nodes named by numbers?
#' @noRd
or_places <- function(at, ends, A, numbered) {
  within <- function(ids, n) is.numeric(ids) && all(ids %in% seq_len(n))
  placed <- anyNA(at, TRUE) && identical(vertex_ids(A), seq_len(sum(A@Dim))) &&
    all(!numbered | is_named_by_vertex(A), mapply(within, ends, A@Dim))
  if (!placed) {
    return(at)
  }
  inform(paste(
    "The numbers in {.arg newdata} are not the vertex ids of pairs, so took",
    "them as rows and columns."
  ), "digof_input_message")
  lapply(ends, as.integer)
}

#' Could one of some ids find a node on either side?
#' @param senders,receivers Vectors of the nodes' keys.
#' @param ids Atomic vector or factor.
#' @noRd
share_ids <- function(senders, receivers, ids) {
  if (is.numeric(ids) && is.character(senders) && all(is_numeral(senders))) {
    senders <- as.numeric(senders)
  }
  !all(is.na(match_ids(senders, receivers)))
}

#' Which two columns hold the pairs; a guess among more is announced
#' @param pairs Data frame or matrix.
#' @inheritParams node_index
#' @noRd
pair_columns <- function(pairs, network) {
  own <- match(network$ends, colnames(pairs))
  named <- if (length(own) > 0 && !anyNA(own)) own
  named <- named %||% named_ends(colnames(pairs), loose = FALSE)
  pairs <- plain_table(pairs)
  named <- named %||% with_one_message(loosely_named_ends(pairs, all(mapply(
    could_be_nodes, pairs[1:2], first_layer(network)@Dimnames
  ))))
  if (length(named) > 0) {
    return(named)
  }
  ends <- if (length(pairs) == 2) 1:2 else likely_pair_columns(pairs, network)
  turned <- are_turned_ends(names(pairs)[ends], network$ends)
  if (turned) {
    ends <- rev(ends)
  }
  if (turned || length(pairs) > 2) {
    inform(paste(
      "Took columns {column_label(pairs, ends[1])} and",
      "{column_label(pairs, ends[2])} of {.arg newdata} as the pairs; names",
      "{.code from} and {.code to} override."
    ), "digof_input_message")
  }
  ends
}

#' Is each of some values a node's name, or a number that could be its place?
#' @param values Any vector.
#' @param names Character vector of node names.
#' @noRd
could_be_nodes <- function(values, names) {
  is.atomic(values) && !anyNA(match_ids(values, names)) ||
    is.numeric(values) && all(values %in% seq_along(names))
}

#' The first two columns that hold no layers or times
#' @inheritParams leads_with_layers
#' @noRd
likely_pair_columns <- function(pairs, network) {
  plain <- plain_names(names(pairs))
  doubt <- 2 * (plain %in% layer_names) +
    (plain %in% loose_layer_names | mapply(holds_times, pairs, names(pairs)))
  doubt[1] <- doubt[1] + (all(doubt == 0) && leads_with_layers(pairs, network))
  sort(order(doubt)[1:2])
}

#' Does a table's first column name layers, and not senders?
#' @param pairs Data frame of three columns or more.
#' @inheritParams node_index
#' @noRd
leads_with_layers <- function(pairs, network) {
  layers <- layers_of(network)
  first <- unique(pairs[[1]])
  layered <- length(layers) > 1 &&
    all(id_text(first) %in% c(names(layers), seq_along(layers)))
  senders <- is.numeric(first) ||
    !anyNA(match_ids(first, rownames(layers[[1]])))
  if (layered && senders && are_default_names(names(pairs))) {
    abort(c(
      "The first column of {.arg newdata} could hold layers or senders.",
      "Give only the two ends, or name them {.code from} and {.code to}."
    ))
  }
  layered && !senders
}

#' Warn if a number was taken as a position, though it names another node
#' @inheritParams check_known_pairs
#' @param sides List of two data frames: the nodes of each side, in order.
#' @noRd
warn_if_names_passed_over <- function(ends, at, sides) {
  other <- unlist(Map(function(ids, at, side) {
    if (is.numeric(ids) && !all(is_numeral(side$name))) {
      id_text(ids[which(match_ids(ids, side$name) != at)])
    }
  }, ends, at, sides))
  if (length(other) > 0) {
    warn(c(
      paste(
        "Took the numbers in {.arg newdata} as positions, though a node is",
        "named {quoted(other[[1]])}."
      ),
      "Give the ids as text to find nodes by name."
    ))
  }
}

#' Stop if an end of a pair was not found
#' @param ends List of two vectors of ids.
#' @param at List of two integer vectors, their positions.
#' @param bipartite Flag.
#' @noRd
check_known_pairs <- function(ends, at, bipartite) {
  for (k in 1:2) {
    unknown <- ends[[k]][is.na(at[[k]])]
    if (length(unknown) > 0) {
      abort(c(
        paste(
          "{.arg newdata} has {length(unknown)} unknown node{?s}, such as",
          "{.val {as.character(unknown[1])}}."
        ),
        if (bipartite) {
          paste(
            "Each pair must join a sender to a receiver, as",
            "{.code as.data.frame(fit)} lists them; a graph's are numbered by",
            "their vertex ids."
          )
        }
      ))
    }
  }
}

#' Where each row of a table, or vertex of a graph, stands in a network
#' @param data Any object.
#' @param nodes Data frame from `node_index()`.
#' @return A list of integer vectors: `row` and `column`.
#' @noRd
node_places <- function(data, nodes) {
  if (inherits(data, c("igraph", "network"))) {
    return(vertex_places(data, nodes))
  }
  if (!is.data.frame(data)) {
    abort_argument(data, "data", "a data frame of nodes, or a graph")
  }
  nodes[table_nodes(data, nodes), ]
}

#' The node that each row of a table describes
#' @param table Data frame.
#' @inheritParams node_places
#' @noRd
table_nodes <- function(table, nodes) {
  key <- id_column(table, nodes$name)
  ids <- table_ids(table, key, nodes$name)
  if (is.null(ids)) {
    return(in_order(nrow(table), "row", nodes))
  }
  modes <- as.character(table[["mode"]])
  if (!is.null(nodes$mode) && any(modes %in% nodes$mode)) {
    return(match(paste(modes, id_text(ids)), paste(nodes$mode, nodes$name)))
  }
  rows <- match_ids(ids, nodes$name)
  shared <- nodes$name[rows] %in% nodes$name[duplicated(nodes$name)]
  if (all(is.na(rows)) && length(rows) > 0 || any(shared)) {
    abort(c(
      paste(
        "Column {.field {names(table)[key]}} of {.arg data} does not tell the",
        "nodes apart."
      ),
      if (any(shared)) {
        mode_advice
      } else {
        "They are named {quoted(nodes$name)}."
      }
    ))
  }
  rows
}

#' A table's ids: those named so, unless they name no node and words name most
#' @param table Data frame.
#' @param key Integer, from `id_column()`.
#' @param names Character vector of node names.
#' @noRd
table_ids <- function(table, key, names) {
  if (!key %in% id_columns(table)) {
    return(guessed_ids(table, names))
  }
  ids <- table[[key]]
  if (nrow(table) > length(names) / 2 && all(is.na(match_ids(ids, names)))) {
    ids <- guessed_ids(Filter(holds_words, table), names) %||% ids
  }
  ids
}

#' The ids in a table's other columns, or `NULL`
#' @param table Data frame.
#' @param names Character vector of node names.
#' @param noun,key Strings: what a column is called, and the name that wins.
#' @noRd
guessed_ids <- function(table, names, noun = "column", key = "node") {
  # Numbers in a later column, such as ranks, could pass for ids by chance.
  worded <- vapply(table, function(x) is.character(x) || is.factor(x), NA)
  candidates <- as.list(table)[worded | seq_along(table) == 1]
  names(candidates) <- sprintf("%s \"%s\"", noun, names(candidates))
  if (is.character(attr(table, "row.names"))) {
    candidates[["the row names"]] <- row.names(table)
  }
  for (place in names(Filter(is.atomic, candidates))) {
    if (are_node_ids(candidates[[place]], names)) {
      note(
        "Found the nodes' ids in {place}. Name a {noun} {.field {key}} to",
        "choose another."
      )
      return(candidates[[place]])
    }
  }
  NULL
}

#' Do a column's values mostly name nodes, and each one node only?
#' @param ids Atomic vector or factor.
#' @inheritParams guessed_ids
#' @noRd
are_node_ids <- function(ids, names) {
  rows <- stats::na.omit(match_ids(ids, names))
  # A table with a row for each node names none twice. It can be taken in order
  # too, and numbers such as ages name many nodes by chance.
  each <- length(ids) == length(names)
  least <- if (each && is.numeric(ids)) 0.9 else 0.5
  (!each || anyDuplicated(rows) == 0) &&
    length(unique(rows)) > least * min(length(ids), length(names)) &&
    !any(names[rows] %in% names[duplicated(names)])
}

#' Take rows or vertices that name no node in order, if there is one for each
#' @param n Integer, how many there are.
#' @param kind String, `"row"` or `"vertex"`.
#' @inheritParams node_places
#' @noRd
in_order <- function(n, kind, nodes) {
  advice <- c(
    row = "Name the nodes in a column {.field node}",
    vertex = "Give the vertices the nodes' names"
  )[[kind]]
  if (n != nrow(nodes)) {
    abort(c(
      paste(
        "{.arg data} does not name the fit's {nrow(nodes)} nodes, and its",
        "{kind} count is {n}."
      ),
      paste0(advice, ": {quoted(nodes$name)}."),
      if (kind == "row" && anyDuplicated(nodes$name) > 0) mode_advice
    ))
  }
  note(
    "{.arg data} does not name the fit's nodes, so took them in {kind} order.",
    advice, "if that order may differ."
  )
  seq_len(n)
}

#' Where each vertex of a graph stands in a network
#' @param graph An igraph or network object.
#' @inheritParams node_places
#' @inherit node_places return
#' @noRd
vertex_places <- function(graph, nodes) {
  vertices <- graph_vertices(graph)
  sides <- lapply(c(row = "row", column = "column"), function(side) {
    nodes$name[order(nodes[[side]], na.last = NA)]
  })
  place <- function(names, sends, receives) {
    list(
      row = replace(match(names, sides$row), !sends, NA),
      column = replace(match(names, sides$column), !receives, NA)
    )
  }
  second <- if (!is.null(nodes$mode)) vertices$second
  # Names are made distinct as they were when the graph was read.
  names <- suppress_notes(vertex_names(vertices$names, vertices$n, second))
  readings <- if (is.null(second)) {
    list(place(names, TRUE, TRUE))
  } else {
    # The fit's rows may be either mode. An incidence matrix numbers each mode.
    numbers <- if (is.null(vertices$names)) list(mode_positions(second))
    unlist(recursive = FALSE, lapply(c(list(names), numbers), function(x) {
      list(place(x, !second, second), place(x, second, !second))
    }))
  }
  found <- vapply(readings, function(at) sum(!is.na(unlist(at))), 0)
  # Mere vertex numbers count as names only if they account for every node.
  enough <- if (is.null(vertices$names)) sum(lengths(sides)) else 1
  if (max(found) >= enough) {
    return(readings[[which.max(found)]])
  }
  words <- vertex_words(graph)
  ids <- guessed_ids(words, nodes$name, "vertex attribute", "name")
  if (!is.null(ids)) {
    return(nodes[match_ids(ids, nodes$name), ])
  }
  nodes[in_order(vertices$n, "vertex", nodes), ]
}
