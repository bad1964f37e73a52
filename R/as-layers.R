#' Several networks on one set of nodes
#'
#' `as_layers()` converts an object and `read_layers()` reads files. Nodes are
#' matched by name, and a node that a layer lacks has no edge there. Each layer
#' follows the rules of [as_adjacency()].
#'
#' @details
#' Layers are found in:
#' * a list of networks, or several files, sheets or members of an archive;
#' * a three-way array, whose last margin counts the layers, unless the names of
#'   the margins say otherwise, or only the last two are alike, as in sna;
#' * a column or an edge attribute. Without `layer`, it is the one named
#'   `layer`, `relation`, `type`, `wave` or the like, else the first with
#'   repeated words;
#' * a multiplex list with no header (layer, from, to, weight). A file
#'   `X_layers.txt` beside `X_multiplex.edges` names its layers;
#' * the questions and waves of a survey;
#' * the relations of Pajek and SIF files, and the matrices of UCINET DL files.
#'
#' Layers keep the order of their list, file or factor; other values are sorted.
#'
#' @param x A list of networks, a three-way array, a simulation with layers, or
#'   anything that [as_adjacency()] takes.
#' @param file Character vector of paths of local files. Its names, else the
#'   files' own, name the layers.
#' @param ... Options of [as_adjacency()], or of [read_network()]. Here
#'   `nonrespondents` may also be a list with the ids for each layer, and
#'   `sheet` and `member` may name several.
#' @param layer `NULL` to guess, the name or position of the column or edge
#'   attribute that tells the layers apart (for an array, of the margin), or
#'   `FALSE` if no column does.
#' @return A named list of matrices such as [as_adjacency()] returns, all with
#'   the same dimnames.
#' @inherit as_adjacency references
#' @examples
#' ties <- data.frame(
#'   from = c("Ann", "Bo", "Cy", "Ann"), to = c("Bo", "Cy", "Ann", "Cy"),
#'   kind = c("advice", "advice", "friend", "friend")
#' )
#' as_layers(ties, layer = "kind")
#'
#' file <- tempfile(fileext = ".csv")
#' write.csv(ties, file, row.names = FALSE)
#' names(read_layers(file, layer = "kind"))
#' unlink(file)
#' @export
as_layers <- function(x, ..., layer = NULL) {
  options <- input_options(..., layer = layer)
  with_one_message(lapply(inspected_layers(x, options, "x"), `[[`, "A"))
}

#' Is this a list or an array of networks, or a simulation of one?
#' @param x Any object.
#' @noRd
is_layers <- function(x) {
  if (is_simulation(x)) {
    x <- x[["A"]]
  }
  is.array(x) && length(dim(x)) == 3 ||
    is.list(x) && is.null(dim(x)) &&
      (!is.object(x) || inherits(x, c("network.list", "list")))
}

#' Convert any input to layers, leaving clean and alike matrices uncopied
#' @inheritParams inspected_adjacency
#' @return A named list with a result of `inspected_adjacency()` for each layer.
#' @noRd
inspected_layers <- function(x, options, arg) {
  if (missing(x) || is_layers(x) && length(x) == 0) {
    abort_argument(x, arg, "one network or more")
  }
  options <- simulation_options(x, options)
  options$wants_layers <- TRUE
  if (is_simulation(x)) {
    x <- x[["A"]]
  }
  if (!is_layers(x)) {
    x <- list(x)
  } else if (is.array(x)) {
    x <- array_layers(x, options)
    options[c("layer", "format")] <- list(NULL, "matrix")
  } else {
    # The list is the layers, so its tables are not searched for more.
    options$wants_layers <- length(x) == 1
  }
  x <- stats::setNames(unclass(x), layer_labels(x))
  clean <- for_each_layer(x, clean_adjacency, options)
  if (all(lengths(clean) > 0) && have_same_nodes(x, clean)) {
    return(note_empty_layers(clean))
  }
  sources <- for_each_layer(x, function(network) {
    options <- simulation_options(network, options)
    object_cells(
      if (is_simulation(network)) network$A else network, options, arg
    )
  })
  lapply(
    assemble_layers(sources, options), c,
    list(end_names = sources[[1]]$end_names)
  )
}

#' Do some matrices have the same nodes in the same order?
#' @param given List of `dgCMatrix`.
#' @param clean List of what `clean_adjacency()` made of each.
#' @noRd
have_same_nodes <- function(given, clean) {
  # To compare the names that positions supply, R would have to write them out.
  named <- any(vapply(given, function(A) sum(lengths(A@Dimnames)), 0) > 0)
  shapes <- lapply(clean, function(layer) {
    list(layer$A@Dim, is_bipartite(layer$A), if (named) layer$A@Dimnames)
  })
  all(vapply(shapes, identical, NA, shapes[[1]]))
}

#' Name the elements of a list distinctly, by their positions where unnamed
#' @param x List.
#' @noRd
layer_labels <- function(x) {
  suppress_notes(distinct_names(names(x), length(x)))
}

#' Cut a three-way array into a list of matrices
#' @param x Array.
#' @param options List from `input_options()`.
#' @noRd
array_layers <- function(x, options) {
  x <- without_nameless_margins(plain_values(x), options$missing)
  size <- dim(x)
  names <- dimnames(x) %||% list(NULL, NULL, NULL)
  margin <- if (are_columns(options$layer)) {
    locate_columns(names, options$layer, "margin")
  } else {
    layer_margin(size, names, isTRUE(options$bipartite))
  }
  layers <- lapply(seq_len(size[margin]), function(k) {
    at <- replace(list(TRUE, TRUE, TRUE), margin, k)
    cells <- do.call(`[`, c(list(unclass(x)), at))
    array(cells, size[-margin], names[-margin])
  })
  stats::setNames(layers, names[[margin]])
}

#' Guess which margin of an array counts its layers
#' @param size,names The array's `dim` and `dimnames`, a list of three.
#' @param bipartite Flag: is it known to be two-mode?
#' @noRd
layer_margin <- function(size, names, bipartite) {
  # Margins with the same names hold the same nodes; one with none might.
  # read.csv() turns a name "1" into "X1", and "a b" into "a.b".
  ids <- lapply(names, function(x) gsub("^X|[ ._-]", "", x, useBytes = TRUE))
  likeness <- function(a, b) {
    unnamed <- 2 * size[1] <= size[2] && any(lengths(ids[c(a, b)]) == 0)
    (size[a] == size[b]) * max(2 * setequal(ids[[a]], ids[[b]]), unnamed)
  }
  ends <- named_ends(names(names))
  margin <- c(
    if (!is.null(ends)) setdiff(1:3, ends),
    if (length(ids[[1]]) > 0 && likeness(1, 2) > max(likeness(2, 3), 1)) 3,
    which(plain_names(names(names)) %in% layer_names),
    if (likeness(2, 3) > likeness(1, 2) && !bipartite) 1,
    3
  )[1]
  if (margin < 3) {
    note(
      "Took the array's {c('first', 'second')[margin]} margin as layers;",
      "{.arg layer} overrides."
    )
  }
  margin
}

#' Apply a function to each layer, naming the layer in notes and errors
#'
#' Of notes that differ only in their figures, one stands for all.
#' @param layers Named list.
#' @param f Function of a layer.
#' @param ... Its other arguments.
#' @noRd
for_each_layer <- function(layers, f, ...) {
  if (length(layers) == 1) {
    return(lapply(layers, f, ...))
  }
  said <- where <- character()
  results <- Map(function(layer, name) {
    withCallingHandlers(
      f(layer, ...),
      digof_note = function(condition) {
        said <<- c(said, condition$message)
        where <<- c(where, name)
        invokeRestart("digof_noted")
      },
      digof_error = function(error) {
        error$message <- paste0("Layer ", quoted(name), ": ", error$message)
        stop(error)
      }
    )
  }, layers, names(layers))
  kind <- gsub("\"[^\"]*\"|[0-9,.]|s\\b", "", said)
  for (k in which(!duplicated(kind))) {
    others <- length(unique(where[kind == kind[k]])) - 1
    note(paste0(
      "Layer {quoted(where[k])}", if (others > 0) " (likewise {others} more)",
      ": {said[k]}"
    ))
  }
  results
}
