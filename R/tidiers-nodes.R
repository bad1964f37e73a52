#' Put a fit's groups on its nodes
#'
#' `as.data.frame()` and `augment()` give a row for each node, in the order of
#' the network's nodes. `augment()` also adds the groups to your own table of
#' nodes, or to the vertices of a graph.
#'
#' In a two-mode network, a column `mode` tells senders from receivers, and the
#' columns of the other mode are `NA`. A graph keeps the order of its vertices,
#' however its modes are mixed; any other form has its senders first.
#'
#' A table's ids are found as for `nodes` in [as_adjacency()]: in a column `id`,
#' `name` or `node`, else in the first. Failing that, they are sought in the
#' other text columns and the row names; a graph's, in its vertices' names and
#' then in their other text. A table or graph that holds no ids must have a row
#' or vertex for each node, and is taken in order, with a message.
#'
#' @param x An [scbm_fit].
#' @param data,newdata `NULL`, a data frame of nodes, or an igraph or statnet
#'   `network` object. The two mean the same.
#' @inheritParams tidy.scbm_fit
#' @return
#' * `as.data.frame()`: `node`, and its groups `sender` and `receiver`.
#' * `augment()`: for each side, the group (`.sender`), the probability of that
#'   group (`.sender_prob`) and the node's weight (`.sender_weight`), where the
#'   fit has them. Given `data`, it returns that with these as columns or vertex
#'   attributes, in place of any earlier fit's, and `NA` for a node that the fit
#'   lacks. The probabilities come from a variational fit, so they run high
#'   where groups are faint.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(200, ks = 2, kr = 3, rho = 0.4)
#' fit <- fit_scbm(sim, 2, 3)
#' head(augment(fit))
#' augment(fit, data.frame(id = c(7, 3), age = c(41, 29)))
#'
#' if (requireNamespace("igraph", quietly = TRUE)) {
#'   g <- igraph::graph_from_adjacency_matrix(sim$A)
#'   g <- augment(fit_scbm(g, 2, 3), g)
#'   table(igraph::V(g)$.sender, sim$sender)
#' }
#' @export
augment.scbm_fit <- function(x, data = NULL, ..., newdata = NULL) {
  fit <- checked_fit(x)
  warn_if_no_estimate(fit)
  senders <- side_columns(fit, "sender")
  receivers <- side_columns(fit, "receiver")
  data <- data %||% newdata
  if (is.null(data)) {
    return(node_table(fit, senders, receivers))
  }
  at <- with_one_message(node_places(data, node_index(fit$network)))
  columns <- node_columns(senders, receivers, at)
  data <- without_other_columns(data, names(columns))
  for (name in names(columns)) {
    # A graph would keep only a factor's codes.
    plain <- as.vector(columns[[name]])
    if (inherits(data, "igraph")) {
      data <- igraph::set_vertex_attr(data, name, value = plain)
    } else if (inherits(data, "network")) {
      data <- network::set.vertex.attribute(data, name, plain)
    } else {
      data[[name]] <- columns[[name]]
    }
  }
  if (data.table::is.data.table(data)) without_stale_keys(data) else data
}

#' A copy of a data.table that claims no order by the columns of another fit
#' @param data A data.table.
#' @noRd
without_stale_keys <- function(data) {
  data <- data.table::copy(data)
  if (any(grepl("^[.](sender|receiver)", data.table::key(data)))) {
    data.table::setattr(data, "sorted", NULL)
  }
  data.table::setattr(data, "index", NULL)
  data
}

# nolint start: object_name_linter. Base R chose these arguments' names.
#' @rdname augment.scbm_fit
#' @export
as.data.frame.scbm_fit <- function(x, row.names = NULL, optional = FALSE, ...,
                                   stringsAsFactors = FALSE) {
  fit <- checked_fit(x)
  warn_if_no_estimate(fit)
  table <- node_table(
    fit, list(sender = shown_groups(fit, 1, fit$sender)),
    list(receiver = shown_groups(fit, 2, fit$receiver))
  )
  `row.names<-`(table, row.names)
}
# nolint end

#' Drop what another fit added, so that it does not pass for this one's
#' @param data Data frame or graph.
#' @param own Character vector: the columns that this fit has.
#' @noRd
without_other_columns <- function(data, own) {
  other <- function(names) {
    added <- grepl("^[.](sender|receiver)_(prob|weight(_.*)?)$", names)
    setdiff(names[added], own)
  }
  if (inherits(data, "igraph")) {
    names <- other(igraph::vertex_attr_names(data))
    return(Reduce(igraph::delete_vertex_attr, names, data))
  }
  if (inherits(data, "network")) {
    for (name in other(network::list.vertex.attributes(data))) {
      data <- network::delete.vertex.attribute(data, name)
    }
    return(data)
  }
  for (name in other(names(data))) {
    data[[name]] <- NULL
  }
  data
}

#' A row for each node
#' @param fit A checked `scbm_fit`.
#' @param senders,receivers Named lists of vectors, the columns of each side.
#' @noRd
node_table <- function(fit, senders, receivers) {
  nodes <- node_index(fit$network)
  list2DF(c(
    list(node = nodes$name),
    if (fit$bipartite) list(mode = nodes$mode),
    node_columns(senders, receivers, nodes)
  ))
}

#' The columns of both sides, for some nodes
#' @inheritParams node_table
#' @param at List of integer vectors: each node's `row` and `column`, or `NA`.
#' @noRd
node_columns <- function(senders, receivers, at) {
  c(lapply(senders, `[`, at$row), lapply(receivers, `[`, at$column))
}

#' What a fit says about each node of one side
#' @param fit A checked `scbm_fit`.
#' @param side String, `"sender"` or `"receiver"`.
#' @noRd
side_columns <- function(fit, side) {
  labels <- fit[[side]]
  margin <- 1 + (side == "receiver")
  membership <- fit[[paste0(side, "_membership")]]
  shape <- c(length(labels), dim(fit$B)[margin])
  if (!is.null(membership) && !identical(dim(membership), shape)) {
    abort_native("fit")
  }
  probability <- mean_memberships(fit, side)[cbind(seq_along(labels), labels)]
  weight <- fit[[paste0(side, "_weight")]]
  weights <- if (is.matrix(weight)) asplit(weight, 2) else list(weight)
  columns <- c(
    list(shown_groups(fit, margin, labels)),
    lapply(c(list(probability), weights), as.vector)
  )
  layers <- if (is.matrix(weight)) paste0("_", colnames(weight))
  names(columns) <- paste0(".", side, c("", "_prob", paste0("_weight", layers)))
  columns[lengths(columns) > 0]
}
