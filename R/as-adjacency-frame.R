# Cells of data frames: edge lists, and adjacency matrices held as columns.

#' List the cells of a data frame
#' @param x Data frame, tibble or data.table.
#' @param options List from `input_options()`.
#' @param edges Flag: is it known to be an edge list?
#' @noRd
frame_cells <- function(x, options, edges = FALSE) {
  x <- as.data.frame(x)
  if (!edges && holds_matrix(x)) {
    return(matrix_frame_cells(x, options$bipartite))
  }
  chosen <- given_columns(x, options$columns) %||% edge_columns(x)
  for (k in c(chosen$ends, chosen$weight)) {
    if (!is.atomic(x[[k]]) || length(x[[k]]) != nrow(x)) {
      abort("Column {quoted(names(x)[k])} must hold one plain value a row.")
    }
  }
  edge_cells(list(
    from = x[[chosen$ends[1]]], to = x[[chosen$ends[2]]],
    x = if (length(chosen$weight) > 0) as_weights(x[[chosen$weight]]),
    mutual = if (length(chosen$type) > 0) is_undirected(x[[chosen$type]])
  ), options)
}

#' List the cells of a data frame that holds an adjacency matrix
#' @param x Data frame.
#' @param bipartite `NULL` or a flag.
#' @noRd
matrix_frame_cells <- function(x, bipartite) {
  labelled <- has_label_column(x)
  labels <- if (labelled) x[[1]] else if (.row_names_info(x) > 0) row.names(x)
  columns <- as.list(x)[seq_along(x) > labelled]
  worded <- !vapply(columns, is_cell_column, NA)
  if (any(worded)) {
    abort(c(
      "Column {quoted(names(columns)[worded])} of the matrix is not numeric.",
      "Put the rows' names first, and remove other text columns."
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

#' Check an object's weights
#' @param weights Any vector, or `NULL`.
#' @noRd
as_weights <- function(weights) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (is.numeric(weights) || is.logical(weights)) {
    return(as.double(weights))
  }
  text <- id_text(weights)
  faulty <- !is.na(text) & !is_numeral(text)
  if (any(faulty)) {
    abort(c(
      "Weights must be numbers, not {quoted(unique(text[faulty]))}.",
      "Convert them, or leave them out."
    ))
  }
  as.double(text)
}

#' List the cells of an edge list
#' @param edges List: the ids `from` and `to`, and optionally `x`, `mutual` and
#'   `line` as in cells.
#' @param options List from `input_options()`.
#' @noRd
edge_cells <- function(edges, options) {
  check_limit(length(edges$from), "edges")
  bipartite <- isTRUE(options$bipartite)
  ends <- list(edges$from, edges$to)
  sets <- if (bipartite) list(ends[1], ends[2]) else list(ends)
  sets <- lapply(sets, index_ids)
  last <- sets[[length(sets)]]
  cells <- list(
    i = sets[[1]]$positions[[1]], j = last$positions[[2 - bipartite]],
    x = edges[["x"]], mutual = edges$mutual, line = edges$line,
    senders = sets[[1]]$names, receivers = last$names, bipartite = bipartite
  )
  cells <- drop_nameless(cells, options$missing)
  if (is.null(options$bipartite) && !any(cells$mutual)) {
    note_separate_ends(cells)
  }
  cells
}

#' Remove or refuse edges that lack an end
#' @param cells List.
#' @param missing String, `"error"` or `"absent"`.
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
      "{absent_advice}"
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
  }
}

#' List the cells of an adjacency matrix given as columns
#' @param columns List of numeric or logical vectors, named or not.
#' @param labels Vector of row names, or `NULL`.
#' @param bipartite `NULL` or a flag.
#' @noRd
column_cells <- function(columns, labels, bipartite) {
  rows <- lapply(columns, function(x) which(is.na(x) | x != 0))
  names <- list(id_text(labels), id_text(names(columns)))
  size <- c(length(columns[[1]]), length(columns))
  note_margins(names)
  c(
    list(
      i = unlist(rows, use.names = FALSE),
      j = rep(seq_along(columns), lengths(rows)),
      x = as.double(unlist(Map(`[`, columns, rows), use.names = FALSE))
    ),
    name_sides(names, size, bipartite)
  )
}
