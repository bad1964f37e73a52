# Checks of the arguments that describe groups: their number, their labels, and
# the block matrix.

#' Check a number of groups against the nodes of its side
#' @param k Any object, possibly a missing argument.
#' @param n Integer, the nodes on that side.
#' @param arg String, the argument's name.
#' @noRd
check_group_count <- function(k, n, arg) {
  k <- check_count(k, arg = arg)
  check_limit(k, "k_max", paste0("`", arg, "` asks for"), "Ask for fewer.")
  if (k > n) {
    abort("{.arg {arg}} is {k}, but there are only {n} nodes to put in groups.")
  }
  k
}

#' Check `k_max`
#' @param k_max Any object.
#' @param dims Integer vector, the nodes on each side.
#' @return The most groups on each side, which is never more than its nodes.
#' @noRd
check_k_max <- function(k_max, dims) {
  pmin.int(check_group_count(k_max, Inf, "k_max"), dims)
}

#' Turn labels of any type into integers from 1
#' @param labels Any object.
#' @param n Integer, how many there must be.
#' @param arg String, the argument's name.
#' @param k `NULL` to number the labels that occur; or an integer, the size of
#'   the dimension of `B` that they index.
#' @param groups `NULL`, or the names along that dimension.
#' @noRd
check_labels <- function(labels, n, arg, k = NULL, groups = NULL) {
  if (!is.atomic(labels) || length(labels) != n) {
    abort_argument(labels, arg, paste("a vector of", n, "labels, one a node"))
  }
  if (anyNA(labels)) {
    abort("{.arg {arg}} has {sum(is.na(labels))} missing label{?s}.")
  }
  if (is.null(k)) {
    groups <- sort(unique(labels), method = "radix")
    check_limit(
      length(groups), "k_max", paste0("`", arg, "` has"), "Merge some."
    )
    return(match(labels, groups))
  }
  # Numbers that name the groups in another order mean the names.
  shuffled <- is.numeric(labels) && setequal(groups, seq_len(k))
  numbers <- if (any(is.factor(labels), is.character(labels), shuffled)) {
    named_group_numbers(labels, arg, k, groups)
  } else {
    labels
  }
  if (!is.numeric(numbers) || !all(numbers %in% seq_len(k))) {
    abort(c(
      "{.arg {arg}} must number its groups from 1 to {k}.",
      "Found {.val {unname(numbers[!numbers %in% seq_len(k) |
        !is.numeric(numbers)][1])}}."
    ))
  }
  as.integer(numbers)
}

#' The names of the groups that `check_labels()` numbers, if labels are words
#' @param labels Atomic vector.
#' @noRd
label_names <- function(labels) {
  if (!is.numeric(labels)) as.character(sort(unique(labels), method = "radix"))
}

#' Does `check_labels()` give some numbered groups other numbers?
#' @inheritParams label_names
#' @noRd
is_renumbered <- function(labels) {
  is.numeric(labels) && !all(labels %in% seq_along(unique(labels)))
}

#' The places in `B` of groups that were given by name
#' @param labels Factor or character vector.
#' @inheritParams check_labels
#' @noRd
named_group_numbers <- function(labels, arg, k, groups) {
  numbers <- match(as.character(labels), groups %||% seq_len(k))
  if (!anyNA(numbers)) {
    return(numbers)
  }
  if (is.null(groups) && nlevels(labels) == k) {
    return(as.integer(labels))
  }
  abort(c(
    paste(
      "{.arg {arg}} has the group",
      "{.val {as.character(labels[is.na(numbers)][1])}}, which {.arg B} does",
      "not name."
    ),
    "Number the groups from 1 to {k}, or name them in {.code dimnames(B)}."
  ))
}

#' Put named values in the order of the nodes
#' @param x Vector.
#' @param nodes Character vector of node names.
#' @param arg String, the argument's name.
#' @noRd
in_node_order <- function(x, nodes, arg) {
  # A single column or row has its names on the other margin.
  x <- if (is.matrix(x)) drop(plain_values(x)) else plain_values(x)
  if (is.null(names(x)) || identical(names(x), nodes)) {
    return(x)
  }
  position <- match(nodes, names(x))
  if (!anyNA(position) && !anyDuplicated(names(x))) {
    return(x[position])
  }
  advice <- "Mend them, or use {.fn unname} to take the labels in order."
  if (!identical(nodes, as.character(seq_along(nodes)))) {
    abort(c("The names of {.arg {arg}} do not name each node once.", advice))
  }
  # Numbers may be only the positions of nodes that have no names.
  if (any(position != seq_along(nodes), na.rm = TRUE)) {
    warn(c(
      paste(
        "Took {.arg {arg}} in order and not by its names, since they name only",
        "{sum(!is.na(position))} of the {length(nodes)} nodes."
      ),
      advice
    ))
  }
  x
}

#' Check a block matrix
#' @param B Any object.
#' @param most Number, the largest entry allowed.
#' @param layers `NULL`, or the integer number of layers that it must have.
#' @noRd
check_block_matrix <- function(B, most, layers = NULL) {
  if (methods::is(B, "Matrix")) {
    B <- as.matrix(B)
  }
  if (!length(dim(B)) %in% 2:3 || !is.numeric(B) || length(B) == 0) {
    abort_argument(B, "B", "a numeric matrix, or an array with one a layer")
  }
  given <- prod(dim(B)[-(1:2)])
  if (given != (layers %||% given)) {
    abort("{.arg B} has {count_of(given, 'layer')}, but the network {layers}.")
  }
  check_limit(dim(B)[1:2], "k_max", "`B` has", "Use fewer.")
  bad <- !is.finite(B) | B < 0 | B > most
  if (any(bad)) {
    abort(paste(
      "{.arg B} must hold",
      if (most == 1) "probabilities," else "finite means of at least 0,",
      "not {B[bad][1]}."
    ))
  }
  storage.mode(B) <- "double"
  B
}

#' Check labels, and perhaps a block matrix, that the user gave for a network
#' @param network List from `checked_network()`.
#' @param sender,receiver,B Any objects; `B` may be `NULL`.
#' @param ks,kr Any objects, possibly missing arguments.
#' @param corrected Flag: is the model degree-corrected?
#' @noRd
given_model <- function(network, ks, kr, sender, receiver, B, corrected) {
  if (is.null(sender) || is.null(receiver)) {
    abort(c(
      "Given groups need both {.arg sender} and {.arg receiver}.",
      "Leave out the labels and {.arg B} to have the groups estimated."
    ))
  }
  if (!is.null(B)) {
    spec <- new_spec(network$family, corrected)
    if (spec$levels) {
      abort(c(
        "With {.code family = \"ordinal\"}, {.arg B} does not fix the model.",
        "Give the labels alone."
      ))
    }
    layers <- layers_of(network)
    B <- in_layer_order(B, names(layers))
    B <- check_block_matrix(B, law_of(spec)$most, length(layers))
  }
  A <- first_layer(network)
  side <- function(labels, s, arg) {
    # Version 0.1.0 numbered each mode of a graph from 1.
    if (is_named_by_vertex(A) &&
      identical(names(labels), as.character(seq_len(A@Dim[s])))) {
      labels <- unname(labels)
    }
    labels <- in_node_order(labels, A@Dimnames[[s]], arg)
    check_labels(labels, A@Dim[s], arg, dim(B)[s], dimnames(B)[[s]])
  }
  model <- list(
    sender = side(sender, 1, "sender"),
    receiver = side(receiver, 2, "receiver"), B = B
  )
  if (!missing(ks)) check_agrees(ks, max(model$sender, nrow(B)), "ks")
  if (!missing(kr)) check_agrees(kr, max(model$receiver, ncol(B)), "kr")
  model
}

#' A given `B`, by name if it names all of a network's layers
#'
#' It may have more, since a layer with no edge is left out.
#' @param B Any object.
#' @param layers Character vector of names, or `NULL`.
#' @noRd
in_layer_order <- function(B, layers) {
  names <- if (is.array(B) && length(dim(B)) == 3) dimnames(B)[[3]]
  place <- match(layers, names)
  if (length(place) > 0 && !anyNA(place) && !anyDuplicated(names)) {
    return(B[, , place, drop = FALSE])
  }
  if (any(place != seq_along(place), na.rm = TRUE)) {
    abort(c(
      "{.arg B} names only some of the layers, and in another order.",
      "The network's are {quoted(layers)}."
    ))
  }
  B
}

#' Stop if a size was given twice, and differently
#' @param given Any object, the argument's value.
#' @param implied Integer, the size that other arguments imply.
#' @param arg String, the argument's name.
#' @noRd
check_agrees <- function(given, implied, arg) {
  if (check_count(given, arg = arg) != implied) {
    abort(c(
      "{.arg {arg}} is {given}, but the other arguments imply {implied}.",
      "Leave {.arg {arg}} out."
    ))
  }
}

#' Check for so many non-negative numbers, not all zero
#' @param x Any object.
#' @param n Integer.
#' @param arg String, the argument's name.
#' @param layers Integer; if over 1, there may be a column for each.
#' @noRd
check_weights <- function(x, n, arg, layers = 1) {
  by_layer <- layers > 1 && identical(dim(x), as.integer(c(n, layers)))
  if (!is.numeric(x) || (length(x) != n && !by_layer)) {
    abort_argument(x, arg, paste("a numeric vector of length", n))
  }
  if (!all(is.finite(x)) || min(x) < 0 || max(x) == 0) {
    abort("{.arg {arg}} must be finite, at least 0, and not all 0.")
  }
  if (by_layer) x + 0 else as.double(x)
}
