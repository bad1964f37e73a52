# From the cells of one source or several to matrices on one set of nodes.

#' Build the layers' matrices
#' @param sources Named list of cells, each of one layer or more.
#' @param options List from `input_options()`.
#' @inherit inspected_layers return
#' @noRd
assemble_layers <- function(sources, options) {
  for_each_layer(sources, check_choices_used, options)
  nodes <- common_nodes(sources, options$nodes)
  sources <- for_each_layer(sources, function(cells) {
    split_layers(place_on(cells, nodes), options)
  })
  layers <- do.call(c, unname(Map(function(layers, source) {
    own <- names(layers)
    names(layers) <- if (is.null(own)) {
      source
    } else if (length(sources) > 1 && !identical(own, source)) {
      paste(source, own)
    } else {
      own
    }
    layers
  }, sources, names(sources))))
  names(layers) <- layer_labels(layers)
  note_layer_overlap(layers, length(sources))
  silent <- layer_nonrespondents(options$nonrespondents, names(layers))
  options["nodes"] <- list(NULL)
  note_empty_layers(for_each_layer(Map(list, layers, silent), function(layer) {
    options["nonrespondents"] <- layer[2]
    inspected(assemble(layer[[1]], options))
  }))
}

#' The senders and receivers that all layers will have
#' @inheritParams assemble_layers
#' @param nodes The user's node list, or `NULL`.
#' @return A list of two character vectors.
#' @noRd
common_nodes <- function(sources, nodes) {
  bipartite <- vapply(sources, `[[`, NA, "bipartite")
  if (any(bipartite) && !all(bipartite)) {
    abort(c(
      paste(
        "Layer {quoted(names(sources)[bipartite][1])} is two-mode, but",
        "{quoted(names(sources)[!bipartite][1])} is not."
      ),
      "Say which they all are with {.arg bipartite}."
    ))
  }
  sides <- lapply(c("senders", "receivers"), function(side) {
    names <- lapply(sources, function(cells) {
      if (bipartite[1]) cells[[side]] else one_mode_names(cells)
    })
    if (is.null(nodes) && (bipartite[1] || side == "senders")) {
      check_matchable(names, vapply(sources, function(x) isTRUE(x$grid), NA))
    }
    all <- unique(unlist(names, use.names = FALSE))
    Find(function(own) length(own) == length(all), names) %||% sort_names(all)
  })
  if (is.null(nodes)) sides else listed_sides(nodes, sides, bipartite[1])
}

#' Stop unless the layers' nodes can be matched, and say if some are lacking
#' @param names Named list of character vectors, each layer's nodes.
#' @param grid Logical vector: is each layer a matrix?
#' @noRd
check_matchable <- function(names, grid) {
  size <- lengths(names)
  numbers <- lapply(size, distinct_names, names = NULL)
  numbered <- grid & mapply(identical, names, numbers)
  if (length(unique(size[numbered])) > 1) {
    abort(c(
      "The layers are matrices of sizes {toString(unique(size[numbered]))}.",
      "Name their rows and columns, so that nodes can be matched."
    ))
  }
  all <- unlist(names, use.names = FALSE)
  owner <- rep(seq_along(names), size)
  shared <- tabulate(owner[all %in% all[duplicated(all)]], length(names))
  alone <- which(shared == 0 & size > 0)
  if (sum(size > 0) > 1 && length(alone) > 0) {
    abort(c(
      paste(
        "Layer {quoted(names(names)[alone[1]])} has no node in common with the",
        "rest."
      ),
      paste(
        "Its nodes are named {quoted(names[[alone[1]]])}. Name them alike in",
        "all layers, or list them all in {.arg nodes}."
      )
    ))
  }
  lacking <- length(unique(all)) - size
  if (any(lacking > 0)) {
    note(
      "Matched nodes by name. A node has no edge in a layer that lacks it;",
      "{quoted(names(which.max(lacking)))} lacks {big_number(max(lacking))}."
    )
    note_lookalikes(unique(all))
  }
}

#' Part cells by their layer
#' @param cells List.
#' @inheritParams assemble_layers
#' @return A list of cells, named if the source names its layers.
#' @noRd
split_layers <- function(cells, options) {
  layer <- cells$layer
  if (nlevels(layer) == 0 || isFALSE(options$layer)) {
    cells$layer <- NULL
    return(list(cells))
  }
  blank <- which(is.na(layer))
  if (length(blank) > 0 && options$missing == "error") {
    abort_cells(
      cells, blank, "layerless edge",
      "Give each a layer, or use `missing = \"absent\"` to drop them."
    )
  } else if (length(blank) > 0) {
    note("Dropped {count_of(length(blank), 'edge')} with no layer.")
  }
  check_limit(nlevels(layer), "layers", advice = "Check `layer`.")
  check_limit(
    nlevels(layer) * as.double(length(cells$receivers)), "edges",
    "A column for each node and layer takes the room of", "Check `layer`."
  )
  cells$layer <- NULL
  Map(function(positions, k) {
    part <- keep_cells(cells, positions)
    part$unobserved <- cells$unobserved[min(k, length(cells$unobserved))]
    part
  }, split(seq_along(layer), layer), seq_len(nlevels(layer)))
}

#' Point out a single layer, or layers of one source that share no node
#' @param layers Named list of cells.
#' @param n_sources Integer, how many sources they came from.
#' @noRd
note_layer_overlap <- function(layers, n_sources) {
  if (length(layers) == 1) {
    note("Found one layer only. {.arg layer} names what tells layers apart.")
  } else if (n_sources == 1) {
    used <- lapply(layers, function(cells) {
      unique(c(cells$i, if (cells$bipartite) -cells$j else cells$j))
    })
    if (anyDuplicated(unlist(used, use.names = FALSE)) == 0) {
      note("The layers have no node in common: none has edges in two.")
    }
  }
}

#' Each layer's nonrespondents
#' @param ids Any object: ids for all layers, or a list of them for each.
#' @param layers Character vector, the layers' names.
#' @noRd
layer_nonrespondents <- function(ids, layers) {
  if (!is.list(ids)) {
    return(rep(list(ids), length(layers)))
  }
  if (!is.null(names(ids)) && anyDuplicated(names(ids)) == 0) {
    locate_columns(stats::setNames(nm = layers), names(ids), "layer")
    return(ids[layers])
  }
  if (length(ids) != length(layers) || !is.null(names(ids))) {
    abort_argument(
      ids, "nonrespondents", "ids, or a list of them for each layer"
    )
  }
  ids
}

#' Point out layers with no edge
#' @param layers List such as `inspected_layers()` returns.
#' @return `layers`.
#' @noRd
note_empty_layers <- function(layers) {
  empty <- vapply(layers, function(layer) {
    length(layer$A@x) == layer$found[["unobserved"]]
  }, NA)
  if (any(empty)) {
    note("Found no edge in layer {quoted(names(layers)[empty])}.")
  }
  layers
}
