# The options that every way in shares.

missing_meanings <- c("error", "absent", "unobserved")

#' Check the options of `as_adjacency()` and `as_layers()`
#' @inheritParams as_adjacency
#' @inheritParams as_layers
#' @return A list of them, with three flags that callers may set:
#'   * `default_missing`: the user left `missing` to the network itself.
#'   * `wants_layers`: look for layers in more places.
#'   * `exact_weights`: weights that cancel are a zero like any other. Nothing
#'     else in the conversion of an object changes a finite weight.
#' @noRd
input_options <- function(..., bipartite = NULL, nodes = NULL,
                          missing = missing_meanings, columns = NULL,
                          weights = NULL, layer = NULL, nonrespondents = NULL,
                          unlisted = "absent", format = "auto") {
  check_dots_empty(...)
  if (is.null(bipartite) && is_node_pair(nodes)) {
    bipartite <- TRUE
  }
  unlisted <- check_choice(unlisted, c("absent", "unobserved"))
  default_missing <- is_default(missing, "error")
  if (default_missing) {
    partial <- length(nonrespondents) > 0 || unlisted == "unobserved"
    missing <- if (partial) "unobserved" else "error"
  }
  if (!is.null(weights) && !is.list(columns) && length(columns) == 3) {
    abort("Give the weights in {.arg columns} or in {.arg weights}, not both.")
  }
  list(
    bipartite = if (!is.null(bipartite)) check_flag(bipartite),
    nodes = nodes,
    columns = check_columns(columns),
    missing = check_choice(missing, missing_meanings),
    weights = check_column(weights, "weights"),
    layer = check_column(layer, "layer"),
    nonrespondents = nonrespondents,
    unlisted = unlisted,
    format = check_choice(format, c("auto", "edgelist", "matrix")),
    default_missing = default_missing, wants_layers = FALSE,
    exact_weights = FALSE
  )
}

#' Is this a vector of choices from a function's signature, with none made?
#' @param x Any object.
#' @param first String, the default choice.
#' @noRd
is_default <- function(x, first) {
  is.character(x) && length(x) > 1 && identical(x[1], first)
}

#' Check for one string
#' @param x Any object, possibly a missing argument.
#' @param arg String, the argument's name.
#' @noRd
check_string <- function(x, arg) {
  if (missing(x) || !is.character(x) || length(x) != 1 || is.na(x)) {
    abort_argument(x, arg, "one string")
  }
  x
}

#' Are these names or positions, each given once?
#' @param x Any object.
#' @noRd
are_columns <- function(x) {
  (is.character(x) || is.numeric(x)) && length(x) > 0 && !anyNA(x) &&
    anyDuplicated(x) == 0
}

#' Check the choice of an edge list's or a survey's columns
#' @param columns Any object.
#' @noRd
check_columns <- function(columns) {
  if (is.list(columns)) {
    if (length(columns) < 2 || length(columns[[1]]) != 1 ||
      !all(vapply(columns, are_columns, NA))) {
      abort_argument(
        columns, "columns", "a list of one id column and those that name others"
      )
    }
  } else if (!is.null(columns)) {
    if (!are_columns(columns) || !length(columns) %in% 2:3) {
      abort_argument(columns, "columns", "2 or 3 different names or positions")
    }
  }
  columns
}

#' Check the choice of one column or edge attribute
#' @inheritParams check_string
#' @noRd
check_column <- function(x, arg) {
  if (!is.null(x) && !isFALSE(x) && !(are_columns(x) && length(x) == 1)) {
    abort_argument(x, arg, "one name or position, FALSE or NULL")
  }
  x
}

#' Do the options make a table an edge list, whatever it looks like?
#' @param options List from `input_options()`.
#' @noRd
names_edge_columns <- function(options) {
  options$format == "edgelist" || !is.null(options$columns) ||
    are_columns(options$weights) || are_columns(options$layer)
}

#' The names by which the options call for columns
#' @inheritParams names_edge_columns
#' @noRd
wanted_names <- function(options) {
  wanted <- c(as.list(options$columns), options[c("weights", "layer")])
  unlist(Filter(is.character, wanted), use.names = FALSE)
}

#' Do the options ask more of a matrix than its names?
#' @inheritParams names_edge_columns
#' @noRd
changes_matrix <- function(options) {
  asked <- options[c("nodes", "columns", "weights", "nonrespondents")]
  any(lengths(asked) > 0) || options$unlisted != "absent" ||
    are_columns(options$layer)
}

#' What a missing cell means
#' @inheritParams names_edge_columns
#' @param marked Flag: does the network itself say that it is unobserved?
#' @noRd
meaning_of_missing <- function(options, marked) {
  if (options$default_missing && marked) "unobserved" else options$missing
}
