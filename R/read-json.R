# Node-link JSON, as NetworkX, D3, Cytoscape and graphology write it, parsed by
# jsonlite.

#' List the cells of a JSON file
#' @inheritParams delimited_cells
#' @noRd
json_cells <- function(bytes, options) {
  graph <- json_graph(parse_json(as_text(bytes)))
  edges <- json_table(graph$edges)
  n <- length(graph$edges)
  ends <- if (is.character(options$columns)) {
    locate_columns(edges, options$columns[1:2], "edge attribute")
  } else {
    named_ends(names(edges))
  }
  if (is.null(ends) && n > 0) {
    abort(c(
      "Its edges have no source and target, but {quoted(names(edges), 6)}.",
      "Name their two ends in {.arg columns}."
    ))
  }
  links <- list(
    source = if (n > 0) edges[[ends[1]]], target = if (n > 0) edges[[ends[2]]],
    attributes = edges[!seq_along(edges) %in% ends], line = rep(NA_integer_, n),
    mutual = json_undirected(graph, edges)
  )
  if (length(graph$nodes) > 0) {
    nodes <- json_nodes(graph$nodes, c(links$source, links$target))
    return(markup_cells(nodes, links, options))
  }
  edge_cells(c(
    list(from = links$source, to = links$target, mutual = links$mutual),
    attribute_cells(links$attributes, options, links$line)
  ), options)
}

#' Parse JSON text
#' @param text String from `as_text()`.
#' @noRd
parse_json <- function(text) {
  string <- "\"(?:[^\"\\\\]++|\\\\.)*+\"?"
  edit <- function(pattern, replacement) {
    gsub(
      paste0(string, pattern), replacement, text, perl = TRUE, useBytes = TRUE
    )
  }
  # The parser recurses, and would run out of stack.
  marks <- charToRaw(edit("|[^][{}\"]++", ""))
  depth <- cumsum(2L * (marks == charToRaw("[") | marks == charToRaw("{")) - 1L)
  check_limit(c(depth, 0), "nesting", "It nests", "Save the network alone.")
  # Python writes these, though JSON has no such numbers.
  text <- edit("(*SKIP)(*FAIL)|(NaN|-?Inf)(?:inity)?", "\"\\1\"")
  tryCatch(
    suppressWarnings(
      jsonlite::parse_json(`Encoding<-`(text, "UTF-8"), bigint_as_char = TRUE)
    ),
    error = function(error) {
      reason <- iconv(conditionMessage(error), "UTF-8", "UTF-8", sub = "")
      reason <- trimws(gsub("\\s+", " ", sub("\\(right here.*", "", reason)))
      abort(c("The JSON is malformed.", "The parser says: {reason}"))
    }
  )
}

#' Find the nodes and edges in parsed JSON
#' @param x Any result of `parse_json()`.
#' @return A list: the records of `nodes` and `edges`, and `directed`.
#' @noRd
json_graph <- function(x) {
  field <- function(x, name) if (is.list(x)) x[[name]]
  if (is.null(names(x)) && length(x) > 0 && !is.null(names(x[[1]]))) {
    return(list(edges = x))
  }
  for (graph in list(x, field(x, "elements"), field(x, "graph"))) {
    edges <- field(graph, "links") %||% field(graph, "edges")
    if (is.list(edges)) {
      kind <- field(field(graph, "options"), "type")
      return(list(
        nodes = field(graph, "nodes"), edges = edges,
        directed = graph[["directed"]] %||% !identical(kind, "undirected")
      ))
    }
  }
  abort(c(
    "It is JSON, but has no list \"links\" or \"edges\".",
    "Save the network in node-link form, or as an edge list."
  ))
}

#' Make columns of text from records, with nested attributes lifted out
#' @param records List, each element a named list or a single id.
#' @inherit attribute_table return
#' @noRd
json_table <- function(records) {
  records <- lapply(unname(records), function(record) {
    if (!is.list(record)) {
      return(list(id = record))
    }
    if (is.null(names(record))) {
      # A bare pair, perhaps with a weight.
      names(record) <- c("source", "target", "weight")[seq_along(record)]
    }
    inner <- names(record) %in% c("data", "attributes", "metadata")
    c(record[!inner], unlist(unname(record[inner]), recursive = FALSE))
  })
  values <- do.call(c, records)
  attribute_table(
    rep(seq_along(records), lengths(records)), as.character(names(values)),
    json_text(values), length(records)
  )
}

#' Write JSON values as text, with `NA` for null
#' @param values List.
#' @noRd
json_text <- function(values) {
  text <- rep(NA_character_, length(values))
  kinds <- vapply(values, typeof, "", USE.NAMES = FALSE)
  for (kind in setdiff(kinds, c("NULL", "list"))) {
    text[kinds == kind] <- cell_text(unlist(values[kinds == kind]))
  }
  # D3 puts the node itself in a link, and NetworkX writes a tuple as an array.
  text[kinds == "list"] <- vapply(values[kinds == "list"], function(value) {
    toString(unlist(value[["id"]] %||% value))
  }, "")
  text
}

#' Is each edge undirected?
#' @param graph List from `json_graph()`.
#' @param edges List from `json_table()`.
#' @noRd
json_undirected <- function(graph, edges) {
  flag <- function(name) {
    rep_len(as.logical(edges[[name]] %||% NA), length(graph$edges))
  }
  default <- rep(isFALSE(graph$directed), length(graph$edges))
  first_known(list(flag("undirected"), !flag("directed"), default))
}

#' The nodes, with as ids whatever the edges call them by
#' @param records List from `json_graph()`.
#' @param ends Character vector, the ends of all edges.
#' @return A list, as `markup_cells()` takes.
#' @noRd
json_nodes <- function(records, ends) {
  table <- json_table(records)
  # The JSON graph format keys its nodes by id.
  table[["id"]] <- table[["id"]] %||% table[["key"]] %||% names(records)
  positions <- as.character(seq_along(records) - 1L)
  ids <- Find(function(ids) length(ids) > 0 && all(ends %in% ids), list(
    table[["id"]], table[["name"]], positions
  )) %||% table[["id"]] %||% positions
  if (identical(ids, positions) && !identical(ids, table[["id"]])) {
    note("Took the edges' ends as positions, from 0, in the list of nodes.")
    table[["label"]] <- table[["label"]] %||% table[["id"]]
  }
  list(id = ids, attributes = table, line = rep(NA_integer_, length(ids)))
}
