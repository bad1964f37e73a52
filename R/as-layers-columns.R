# Which column of a table, or attribute of a graph's edges, names the layers.

layer_names <- c(
  "layer", "layers", "layerid", "layername", "layerlabel", "relation",
  "relationship"
)
# These count only when layers were asked for.
loose_layer_names <- c(
  "type", "edgetype", "tietype", "kind", "interaction", "wave", "network",
  "year", "period"
)

#' The column that the user named, or that is named as layers are, or `NULL`
#' @inheritParams chosen_weight
#' @param numbered Flag: are numbers under "relation" layers? They may be signs
#'   or strengths.
#' @noRd
named_layer <- function(x, options, noun = "column",
                        numbered = options$wants_layers) {
  if (are_columns(options$layer)) {
    return(locate_columns(x, options$layer, noun))
  }
  named <- stats::na.omit(match(layer_names, plain_names(names(x))))
  valued <- startsWith(plain_names(names(x)), "relation") &
    vapply(x, is.numeric, NA) & !numbered
  named <- setdiff(named, c(which(valued), chosen_weight(x, options, noun)))
  if (length(named) > 0 && !isFALSE(options$layer)) named[1]
}

#' The columns whose names might mean layers, the likeliest first
#' @param x Data frame or named list.
#' @noRd
loosely_named_layers <- function(x) {
  named <- match(loose_layer_names, plain_names(names(x)))
  named[!is.na(named)]
}

#' Are layers wanted, with no column yet known to hold them?
#' @inheritParams guessed_layer
#' @noRd
lacks_layer <- function(layer, options) {
  length(layer) == 0 && options$wants_layers && is.null(options$layer)
}

#' Where layers are wanted and no column is named so, find the likeliest
#' @param layer Integer vector from `named_layer()`, which stands if not empty.
#' @inheritParams guessed_weight
#' @noRd
guessed_layer <- function(x, layer, free, options, noun = "column") {
  if (!lacks_layer(layer, options)) {
    return(layer)
  }
  k <- c(free[loosely_named_layers(x[free])], Filter(function(k) {
    holds_words(x[[k]]) && anyDuplicated(x[[k]]) > 0 &&
      !holds_times(x[[k]], names(x)[k])
  }, free))[1]
  if (is.na(k)) {
    return(NULL)
  }
  note("Took {noun} {column_label(x, k)} as layers; {.arg layer} overrides.")
  k
}

#' Make a factor of each edge's layer, in a factor's own order or else sorted
#' @param values Any vector.
#' @noRd
as_layer <- function(values) {
  if (!is.atomic(values)) {
    abort("The layers must be one plain value an edge, not {describe(values)}.")
  }
  distinct <- unique(values)
  if (is.factor(values)) {
    distinct <- levels(droplevels(distinct))
  }
  names <- id_text(distinct)
  # Among numbers, a file's "NA" is no name.
  if (all(is_numeral(names) | names %in% c(NA, "NA"))) {
    names[names %in% "NA"] <- NA
  }
  levels <- setdiff(names, NA)
  levels <- if (is.factor(values)) levels else sort_names(levels)
  factor(names, levels)[match(values, distinct)]
}

#' Could a table with no header be a multiplex list, by its first rows?
#' @param x Data frame.
#' @inheritParams chosen_weight
#' @noRd
could_be_multiplex <- function(x, options) {
  # Three columns are from, to and weight, unless layers are expected.
  expected <- options$wants_layers || isTRUE(options$multiplex)
  widths <- c(if (expected) 3, 4, 5)
  open <- is.null(options$columns) & is.null(options$layer) &
    (expected | !isTRUE(options$bipartite))
  if (!all(open, are_default_names(names(x)), length(x) %in% widths)) {
    return(FALSE)
  }
  layers <- x[[1 + (length(x) == 5)]]
  !any(vapply(x, are_unix_times, NA)) &&
    !(is.numeric(layers) && any(layers > limits$layers, na.rm = TRUE))
}

#' Set the options for columns layer, from, to and weight, if a table has them
#'
#' With five columns, each end has a layer of its own.
#' @param x Data frame with all its rows, that `could_be_multiplex()`.
#' @inheritParams chosen_weight
#' @noRd
multiplex_options <- function(x, options) {
  share <- function(a, b) shared_share(x[[a]], x[[b]])
  if (length(x) == 5) {
    if (!identical(x[[2]], x[[4]]) || share(1, 3) <= share(1, 2)) {
      return(check_no_coupling(x, options))
    }
    columns <- c(2, 1, 3, 5)
  } else {
    if (!isTRUE(options$multiplex) && !starts_with_layers(x, options)) {
      return(options)
    }
    columns <- seq_along(x)
  }
  note(
    "Read column {columns[1]} as layers, and {columns[2]} and {columns[3]} as",
    "the ends. Set {.arg columns} if it is no multiplex list."
  )
  weighted <- is.null(options$weights)
  options$layer <- columns[1]
  options$columns <- utils::head(columns[-1], 2 + weighted)
  options
}

#' Do a table's second and third columns make better ends than its first two?
#' @inheritParams multiplex_options
#' @noRd
starts_with_layers <- function(x, options) {
  kinds <- unique(x[[1]])
  layers <- length(kinds)
  numbered <- !is.numeric(kinds) || all(kinds %in% 0:(2 * layers))
  if (!numbered || layers > limits$layers) {
    return(FALSE)
  }
  distinct <- lapply(x, unique)
  nodes <- length(union(distinct[[2]], distinct[[3]]))
  shared <- shared_share(distinct[[2]], distinct[[3]])
  loops <- function(a, b) {
    mean(as.vector(x[[a]]) == as.vector(x[[b]]), na.rm = TRUE)
  }
  fourth <- unlist(distinct[-(1:3)])
  possible <- c(
    few = layers <= 2 * nodes / 3 || shared > 0.9,
    ends = holds_words(x[[2]]) == holds_words(x[[3]]),
    shared > 0.1, loops(2, 3) <= 0.2,
    weights = !holds_words(fourth),
    no_years = length(fourth) == 0 || !all(fourth %in% 1900:2100)
  )
  # In a short list, loops tell more than shared values do.
  varied <- length(distinct[[3]]) >= max(layers, length(distinct[[2]]) / 2)
  better <- shared > shared_share(distinct[[1]], distinct[[2]]) |
    varied & loops(2, 3) == 0 & (loops(1, 2) > 0 | options$wants_layers)
  isTRUE(all(possible, better))
}

#' Stop at a list of node, layer, node, layer and weight that joins layers
#' @inheritParams multiplex_options
#' @return `options`.
#' @noRd
check_no_coupling <- function(x, options) {
  within <- as.character(x[[2]]) == as.character(x[[4]])
  coupling <- as.character(x[[1]]) == as.character(x[[3]])
  if (isTRUE(options$multiplex) ||
    isTRUE(all(within | coupling) && any(within) && any(!within))) {
    abort(c(
      "Its rows look like node, layer, node, layer, weight, and join layers.",
      paste(
        "Edges between layers are not modelled. Remove them, or set",
        "{.arg columns} and {.arg layer}."
      )
    ))
  }
  options
}
