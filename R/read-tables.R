# Delimited files that are read whole, as text: surveys, and lists of nodes or
# layers that come with a network.

#' All columns of some rows, as a data frame of text with default names
#' @param rows List from `split_rows()`.
#' @noRd
text_frame <- function(rows) {
  if (length(rows$line) == 0) {
    abort_empty()
  }
  wanted <- seq_len(max(rows$filled))
  columns <- lapply(read_columns(rows, wanted, wanted), function(column) {
    replace(as.character(column), column %in% "", NA)
  })
  list2DF(stats::setNames(columns, paste0("V", wanted)))
}

#' List the cells of a survey's file; `NULL` if the file is none
#' @inheritParams edge_file_cells
#' @noRd
survey_file_cells <- function(bytes, layout, options) {
  if (!is.list(options$columns) && !could_be_survey(layout, options)) {
    return(NULL)
  }
  rows <- split_rows(bytes, layout$separator, layout$comments, layout$skip)
  table <- text_frame(rows)
  line <- rows$line
  first <- unlist(table[1, ], use.names = FALSE)
  # Nobody is called what a question is called.
  recurs <- stats::na.omit(first) %in% unlist(table[-1, ], use.names = FALSE)
  if (options$header %||% !any(recurs)) {
    names <- header_names(layout)[seq_along(table)]
    table <- stats::setNames(
      table[-1, , drop = FALSE], replace(names, is.na(names), "")
    )
    line <- line[-1]
  }
  if (length(line) == 0) {
    abort_header_only()
  }
  survey <- survey_columns(table, options)
  if (!is.null(survey)) survey_cells(table, survey, options, line)
}

#' Do a file's first rows leave open that it is a survey?
#' @inheritParams edge_file_cells
#' @noRd
could_be_survey <- function(layout, options) {
  if (length(layout$fields) < 3 || max(layout$width) < 3) {
    return(FALSE)
  }
  sample <- sample_frame(layout$fields[-1], header_names(layout))
  questions <- survey_questions(sample, options)
  length(respondent_columns(sample, options, questions)) > 0
}

#' The ids in a file of nodes
#' @param file String, a path.
#' @param known Character vector, the names of the network's nodes.
#' @noRd
read_node_ids <- function(file, known) {
  naming_file(file, {
    text <- file_text(file, file_options())
    rows <- list_rows(text$bytes, replace(text$options, "header", FALSE))
    table <- text_frame(rows)
    # In a list of one column, blanks and commas belong to the names.
    whole <- text_frame(split_rows(text$bytes, "\x1e", strict = FALSE))[[1]]
    candidates <- c(
      table[unique(c(file_id_column(table, known), 1))], list(whole)
    )
    held <- vapply(candidates, function(ids) sum(known %in% ids), 0)
    ids <- candidates[[which.max(held)]]
    if (has_node_header(table, ids, known)) ids[-1] else ids
  })
}

#' The column of a node file that holds the ids
#' @param table Data frame from `text_frame()`.
#' @inheritParams read_node_ids
#' @noRd
file_id_column <- function(table, known) {
  names <- unlist(table[1, ], use.names = FALSE)
  k <- id_column(
    stats::setNames(table, replace(names, is.na(names), "")), known
  )
  held <- vapply(table, function(ids) sum(known %in% ids), 0)
  if (held[k] == max(held)) k else which.max(held)
}

#' Is the first row of a node file a header, rather than an isolated node?
#' @param ids Character vector, its ids and perhaps their heading.
#' @inheritParams file_id_column
#' @noRd
has_node_header <- function(table, ids, known) {
  if (ids[1] %in% known) {
    return(FALSE)
  }
  first <- unlist(table[1, ], use.names = FALSE)
  worded <- vapply(
    table, function(x) holds_words(x[1]) && !holds_words(x[-1]), NA
  )
  usual <- c("id", "name", "node", "nodes", "label", "x", "vertex", "nodeid")
  if (is.na(ids[1]) || any(worded) || any(plain_names(first) %in% usual)) {
    return(TRUE)
  }
  stem <- function(ids) gsub("[0-9]+", "", ids)
  if (stem(ids[1]) %in% stem(ids[-1])) {
    return(FALSE)
  }
  note(
    "Took the first line of {.arg nodes}, {quoted(ids[1])}, as a node with no",
    "edge. If it is a header, change it to \"id\"."
  )
  FALSE
}

#' A table in another file of a network's folder or archive, or `NULL`
#' @param name String, that file's name.
#' @param options List from `file_text()`.
#' @param separator String.
#' @noRd
sibling_table <- function(name, options, separator) {
  bytes <- options$source$sibling(name)
  if (length(bytes) > 0) {
    naming_file(name, text_frame(split_rows(as_utf8(bytes, NULL), separator)))
  }
}

#' Name a multiplex list's layers from the file "X_layers.txt" beside it
#' @param layer Factor.
#' @inheritParams sibling_table
#' @noRd
label_layers <- function(layer, options) {
  name <- plain_file_name(options$source$name)
  legend <- sub("_multiplex\\.edges$", "_layers.txt", name)
  table <- if (legend != name) sibling_table(legend, options, " ")
  if (length(table) > 1) {
    words <- lapply(table[-1], function(x) replace(x, is.na(x), ""))
    labels <- id_text(do.call(paste, words))[match(levels(layer), table[[1]])]
    if (!anyNA(labels) && anyDuplicated(labels) == 0) {
      levels(layer) <- labels
    }
  }
  layer
}

#' Is this the file of edges of a Netzschleuder network?
#' @inheritParams is_adjacency_list
#' @noRd
is_netzschleuder <- function(start, options) {
  grepl("^#\\s*source,\\s*target", start$lines[1]) &&
    length(options$source$sibling("gprops.csv")) > 0
}

#' List its cells; files beside it give the direction and the isolated nodes
#' @inheritParams delimited_cells
#' @noRd
netzschleuder_cells <- function(bytes, options) {
  properties <- options$source$sibling("gprops.csv")
  text <- as_text(
    if (length(properties) > 0) as_utf8(properties, NULL) else raw()
  )
  directed <- captures(text, "(?m)^(?:is_)?directed, *+(\\S++)")[[1]]
  if (length(directed) == 0) {
    note("Took the edges as directed, since no gprops.csv says otherwise.")
  }
  options[c("format", "separator", "header")] <- list("edgelist", ",", FALSE)
  declared <- list(
    shape = if (0 %in% text_numbers(directed)) "sym" else "asym",
    ids = if (!isTRUE(options$bipartite)) {
      sibling_table("nodes.csv", options, ",")[[1]]
    }
  )
  edge_file_cells(bytes, sample_layout(bytes, options), options, declared)
}
