# Cells of data frames: edge lists, and adjacency matrices held as columns.

#' List the cells of a data frame
#' @param x Data frame, tibble, data.table, or a matrix with such columns.
#' @param options List from `input_options()`.
#' @param edges Flag: is it known to be no adjacency matrix?
#' @noRd
frame_cells <- function(x, options, edges = names_edge_columns(options)) {
  x <- plain_table(x)
  survey <- survey_columns(x, options)
  if (!is.null(survey)) {
    return(survey_cells(x, survey, options))
  }
  if (options$format == "matrix" || !edges && holds_matrix(x, options)) {
    return(matrix_frame_cells(x, options$bipartite))
  }
  if (could_be_multiplex(x, options)) {
    options <- multiplex_options(x, options)
  }
  edge_cells(frame_edges(x, edge_columns(x, options)), options)
}

#' Take an edge list's columns out of a data frame
#' @param x Data frame.
#' @param chosen List from `edge_columns()`.
#' @return A list, as `edge_cells()` takes.
#' @noRd
frame_edges <- function(x, chosen) {
  for (k in c(chosen$ends, chosen$weight)) {
    if (!is.atomic(x[[k]]) || length(x[[k]]) != nrow(x)) {
      abort("Column {quoted(names(x)[k])} must hold one plain value a row.")
    }
  }
  list(
    from = x[[chosen$ends[1]]], to = x[[chosen$ends[2]]],
    x = if (length(chosen$weight) > 0) as_weights(x[[chosen$weight]]),
    mutual = if (length(chosen$type) > 0) is_undirected(x[[chosen$type]]),
    layer = if (length(chosen$layer) > 0) as_layer(x[[chosen$layer]]),
    end_names = if (!are_default_names(names(x))) names(x)[chosen$ends]
  )
}

#' List the cells of a data frame that holds an adjacency matrix
#' @param x Data frame.
#' @param bipartite `NULL` or a flag.
#' @noRd
matrix_frame_cells <- function(x, bipartite) {
  roles <- matrix_roles(x)
  labels <- if (length(roles$labels) > 0) {
    x[[roles$labels]]
  } else if (.row_names_info(x) > 0) {
    row.names(x)
  }
  columns <- as.list(x)[roles$cells]
  worded <- !vapply(columns, is_cell_column, NA)
  if (any(worded) || length(columns) == 0) {
    abort(c(
      "Column {quoted(names(columns)[worded])} of the matrix is not numeric.",
      "Put the rows' names first, and numbers in all other columns."
    ))
  }
  column_cells(columns, labels, bipartite)
}

#' Which rows does Gephi's column `Type` call undirected?
#' @param type Any vector.
#' @noRd
is_undirected <- function(type) {
  kinds <- unique(type)
  type %in% kinds[plain_names(kinds) == "undirected"]
}

#' List the cells of an edge list
#' @param edges List: the ids `from` and `to`; optionally `x`, `mutual`, `line`,
#'   `layer` and `end_names` as in cells, and the ids of senders who are `nodes`
#'   anyway.
#' @param options List from `input_options()`.
#' @noRd
edge_cells <- function(edges, options) {
  check_limit(length(edges$from), "edges")
  bipartite <- isTRUE(options$bipartite)
  ends <- list(edges$from, edges$to)
  # One who did not answer, and whom nobody named, is in no edge.
  silent <- all_nonrespondents(options)
  extra <- Filter(length, list(edges$nodes, if (is.null(options$nodes)) silent))
  sets <- if (bipartite) list(ends[1], ends[2]) else list(ends)
  sets[[1]] <- c(sets[[1]], extra)
  sets <- lapply(sets, index_ids)
  last <- sets[[length(sets)]]
  cells <- list(
    i = sets[[1]]$positions[[1]], j = last$positions[[2 - bipartite]],
    x = edges[["x"]], mutual = edges$mutual, line = edges$line,
    layer = edges$layer, senders = sets[[1]]$names, receivers = last$names,
    bipartite = bipartite, columned = TRUE, end_names = edges$end_names
  )
  if (length(silent) > 0 && is.null(options$nodes)) {
    seen <- cells$senders[unique(c(cells$i, if (!bipartite) cells$j))]
    note_added(setdiff(silent, c(seen, edges$nodes)))
  }
  cells <- drop_nameless(cells, options$missing)
  if (is.null(options$bipartite) && !any(cells$mutual)) {
    note_separate_ends(cells)
  }
  cells
}

#' Say which nonrespondents are new nodes, in case they are misspelled
#' @param names Character vector.
#' @noRd
note_added <- function(names) {
  if (length(names) > 0) {
    note(
      "Added {count_of(length(names), 'nonrespondent')} whom no edge names:",
      "{quoted(names)}."
    )
  }
}

#' Remove or refuse edges that lack an end
#' @param cells List.
#' @param missing String, one of `missing_meanings`.
#' @noRd
drop_nameless <- function(cells, missing) {
  if (!anyNA(cells$i) && !anyNA(cells$j)) {
    return(cells)
  }
  blank <- which(is.na(cells$i) | is.na(cells$j))
  if (missing == "error") {
    abort(c(
      paste(
        "The edge list has {count_of(length(blank), 'row')} with a missing id;",
        "the first is",
        if (is.null(cells$line)) "row" else "on line",
        "{c(cells$line[blank[1]], blank[1])[1]}."
      ),
      "Use {.code missing = \"absent\"} to treat them as no edge."
    ))
  }
  note("Dropped {count_of(length(blank), 'row')} with a missing id.")
  drop_cells(cells, blank)
}

#' Point out an edge list that looks two-mode
#' @param cells List.
#' @noRd
note_separate_ends <- function(cells) {
  sends <- tabulate(cells$i, length(cells$senders)) > 0
  receives <- tabulate(cells$j, length(cells$senders)) > 0
  if (min(sum(sends), sum(receives)) > 1 && !any(sends & receives)) {
    note(
      "No node both sends and receives. If senders and receivers are two kinds",
      "of node, use {.code bipartite = TRUE}."
    )
  } else if (crosses_two_sets(cells, sends, receives)) {
    note(
      "Took senders and receivers as one set of nodes, though they share only",
      "{count_of(sum(sends & receives), 'id')}. If they are two kinds of node,",
      "use {.code bipartite = TRUE}."
    )
  }
}

#' Does a list cross two sets of ids, as a long table does, where few coincide?
#' @inheritParams note_separate_ends
#' @param sends,receives Logical vectors, by node.
#' @noRd
crosses_two_sets <- function(cells, sends, receives) {
  pairs <- as.double(sum(sends)) * sum(receives)
  min(sum(sends), sum(receives)) > 1 && length(cells$i) >= 0.9 * pairs &&
    sum(sends & receives) <= sum(sends | receives) / 2 &&
    any(cells$i == cells$j)
}

#' List the cells of an adjacency matrix given as columns
#' @param columns List of numeric or logical vectors, named or not.
#' @param labels Vector of row names, or `NULL`.
#' @param bipartite `NULL` or a flag.
#' @noRd
column_cells <- function(columns, labels, bipartite) {
  rows <- lapply(columns, function(x) which(is.na(x) | x != 0))
  values <- Map(function(x, rows) as.double(x[rows]), columns, rows)
  names <- list(id_text(labels), id_text(names(columns)))
  size <- c(length(columns[[1]]), length(columns))
  note_margins(names)
  c(
    list(
      i = unlist(rows, use.names = FALSE),
      j = rep(seq_along(columns), lengths(rows)),
      x = unlist(values, use.names = FALSE)
    ),
    name_sides(names, size, bipartite)
  )
}
