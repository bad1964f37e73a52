# What a user tells a plot about nodes: their names, and their known classes.

#' The names to write beside each side's nodes
#' @param labels Any object, the user's argument.
#' @param view List from `groups_view()`.
#' @return A list of two character vectors, or `NULL` for no names.
#' @noRd
node_labels <- function(labels, view) {
  if (is.null(labels)) {
    return(view$nodes)
  }
  if (is.logical(labels)) {
    return(if (check_flag(labels)) view$nodes)
  }
  Map(function(given, own) {
    text <- as.character(given %||% own)
    ifelse(is.na(text), own, text)
  }, node_values(labels, view, "labels"), view$nodes)
}

#' The known class of each side's nodes
#' @param known Any object, the user's argument.
#' @param view List from `groups_view()`.
#' @return `NULL`; or a list of two factors with the same levels, of which one
#'   may be `NULL`.
#' @noRd
known_classes <- function(known, view) {
  if (is.null(known)) {
    return(NULL)
  }
  sides <- node_values(known, view, "known")
  levels <- unique(unlist(lapply(sides, function(x) levels(factor(x)))))
  if (length(levels) == 0 || length(levels) > 60) {
    abort(c(
      "{.arg known} must hold from 1 to 60 classes, not {length(levels)}.",
      "Merge rare classes, or use {.fn cut} on a measurement."
    ))
  }
  lapply(sides, function(x) if (!is.null(x)) factor(as.character(x), levels))
}

#' Match a user's values to the nodes of each side
#' @param x Any object: a vector, a table of ids and values, or a list of
#'   `sender` and `receiver` that holds either.
#' @param view List from `groups_view()`.
#' @param arg String, the argument's name.
#' @return A list of two vectors in the nodes' order; `NULL` for a side that `x`
#'   says nothing of.
#' @noRd
node_values <- function(x, view, arg) {
  nodes <- view$nodes
  sides <- c("sender", "receiver")
  if (is.list(x) && !is.data.frame(x)) {
    if (is.null(names(x)) || !all(names(x) %in% sides)) {
      abort("A list in {.arg {arg}} must name its parts {.val {sides}}.")
    }
    return(lapply(1:2, function(i) {
      own <- x[[sides[i]]]
      if (!is.null(own)) for_nodes(node_vector(own, arg), nodes[[i]], arg)
    }))
  }
  x <- node_vector(x, arg)
  if (view$bipartite) {
    for_modes(x, view, arg)
  } else {
    rep(list(for_nodes(x, nodes[[1]], arg)), 2)
  }
}

#' Give values to the side or sides of a two-mode network that they describe
#' @param x Vector.
#' @inheritParams node_values
#' @noRd
for_modes <- function(x, view, arg) {
  nodes <- view$nodes
  n <- lengths(nodes)
  if (is.null(names(x)) && length(x) == sum(n)) {
    place <- rank(view$vertices %||% seq_along(x))
    return(unname(split(x[place], rep(1:2, n))))
  }
  fits <- if (is.null(names(x))) {
    n == length(x)
  } else {
    vapply(nodes, function(own) any(own %in% names(x)), NA)
  }
  unclear <- if (is.null(names(x))) {
    sum(fits) != 1
  } else {
    any(names(x) %in% intersect(nodes[[1]], nodes[[2]]))
  }
  if (unclear) {
    abort(c(
      "Cannot tell if {.arg {arg}} is of {n[1]} senders or {n[2]} receivers.",
      "Use {.code {arg} = list(sender = , receiver = )}, with either or both."
    ))
  }
  lapply(1:2, function(i) {
    if (fits[i] || !any(fits)) for_nodes(x, nodes[[i]], arg)
  })
}

#' Check for a vector, or make a named one from a table of ids and values
#' @inheritParams node_values
#' @noRd
node_vector <- function(x, arg) {
  if (is.data.frame(x) && length(x) == 2) {
    id <- c(id_columns(x), 1)[1]
    x <- stats::setNames(x[[3 - id]], id_text(x[[id]]))
  }
  if (!is.atomic(x) || length(dim(x)) > 1 || length(x) == 0) {
    abort_argument(
      x, arg, "a vector, or a data frame of two columns: node and value"
    )
  }
  x
}

#' One value for each node, `NA` for a node that is not named
#' @param x Vector.
#' @param nodes Character vector of node names.
#' @param arg String, the argument's name.
#' @noRd
for_nodes <- function(x, nodes, arg) {
  if (is.null(names(x))) {
    if (length(x) != length(nodes)) {
      abort(c(
        "{.arg {arg}} has {length(x)} value{?s}, for {length(nodes)} nodes.",
        "Give one for each node in order, or name them by node."
      ))
    }
    return(x)
  }
  used <- names(x)[names(x) %in% nodes]
  if (length(used) == 0) {
    abort(c(
      "{.arg {arg}} names no node: it has {quoted(names(x))}.",
      "The nodes are {quoted(nodes)}; {.fn unname} takes the values in order."
    ))
  }
  if (anyDuplicated(used)) {
    abort("{.arg {arg}} names {quoted(unique(used[duplicated(used)]))} twice.")
  }
  unname(x[match(nodes, names(x))])
}
