# Lines that give a node and then all its targets: adjacency lists and SIF.

#' Split a text whose rows differ in length
#' @param bytes Raw vector of UTF-8.
#' @param options List from `file_options()`.
#' @param ... Further arguments of `split_rows()`.
#' @noRd
list_rows <- function(bytes, options, ...) {
  comments <- comment_marks(options)
  separator <- options$separator %||% find_separator(bytes, comments)
  split_rows(bytes, separator, comments, skip = isTRUE(options$header), ...)
}

#' Do a text's first rows differ in length, as no table's with a header would?
#' @param fields List of character vectors, those rows.
#' @inheritParams list_rows
#' @noRd
is_ragged_list <- function(fields, options) {
  if (any(
    length(unique(lengths(fields))) < 2, all(lengths(fields) < 3),
    names_edge_columns(options), !is.null(options$header)
  )) {
    return(FALSE)
  }
  first <- fields[[1]]
  rest <- unlist(fields[-1])
  unlike <- holds_words(first) != holds_words(rest)
  header <- !any(first %in% rest) & (length(column_series(first)) > 0 | unlike)
  named <- unlist(lapply(utils::head(fields, 20), named_ends))
  all(nzchar(c(first, rest)), !header, length(named) == 0)
}

#' Is a text an adjacency list?
#' @param start Environment from `text_start()`.
#' @inheritParams list_rows
#' @noRd
is_adjacency_list <- function(start, options) {
  if (has_dictionaries(start$lines)) {
    return(FALSE)
  }
  # NetworkX opens one with the command and the time.
  if (has_extension(options$source$name, "adjlist") ||
    grepl("^# GMT ", start$lines[2])) {
    return(TRUE)
  }
  found <- is_ragged_list(start$fields, options) &&
    length(unlist(read_preamble(start$lines[is_comment(start$lines)]))) == 0 &&
    list_targets(start$fields)
  if (found) {
    note(
      "Read each line as a node and all its targets. If it is not, set",
      "{.arg format}."
    )
  }
  found
}

#' Do rows of differing lengths each give a new node, and then other nodes?
#' @param fields List of character vectors.
#' @noRd
list_targets <- function(fields) {
  heads <- sub(":$", "", vapply(fields, `[`, "", 1))
  targets <- unlist(lapply(fields, `[`, -1))
  twice <- vapply(fields, function(row) anyDuplicated(row[-1]) > 0, NA)
  words <- !is_numeral(c(heads, targets))
  if (anyDuplicated(heads) > 0 || any(twice) || length(unique(words)) > 1) {
    return(FALSE)
  }
  # A title, or a last line that was cut, says nothing about the rest.
  width <- lengths(fields)[-length(fields)]
  width <- if (heads[1] %in% targets) width else width[-1]
  even <- mean(width == commonest(width))
  known <- mean(targets %in% heads) >= 0.9
  # Numbers in rows of two and three may be edges, some with a weight.
  unweighted <- words[1] | !all(width %in% 2:3) & even < 1
  isTRUE(length(unique(width)) > 2 & even < 0.9 | known & unweighted)
}

#' Take the node that starts each row, and the targets that follow
#' @param rows List from `split_rows()`.
#' @param skipped Integer, the fields between a node and its first target.
#' @return A list, as `edge_cells()` takes, with each edge's `row` and the
#'   `second` field of that row.
#' @noRd
listed_edges <- function(rows, skipped = 0) {
  if (length(rows$line) == 0) {
    abort_empty()
  }
  fields <- flat_fields(rows)
  first <- cumsum(as.double(rows$width)) - rows$width + 1
  degree <- pmax(rows$filled - 1 - skipped, 0)
  row <- rep(seq_along(first), degree)
  to <- fields[sequence(degree, first + 1 + skipped)]
  row <- row[nzchar(to)]
  list(
    from = fields[first][row], to = to[nzchar(to)], line = rows$line[row],
    nodes = fields[first], second = fields[first + 1][row]
  )
}

#' List the cells of an adjacency list
#' @inheritParams list_rows
#' @noRd
adjacency_list_cells <- function(bytes, options) {
  if (has_dictionaries(first_lines(bytes))) {
    return(dictionary_cells(bytes, options))
  }
  edges <- listed_edges(list_rows(bytes, options))
  if (all(endsWith(edges$nodes, ":"))) {
    edges[c("from", "nodes")] <- lapply(edges[c("from", "nodes")], function(x) {
      sub(":$", "", x)
    })
  }
  replace(edge_cells(edges, options), "columned", FALSE)
}

#' Is a text in Cytoscape's simple interaction format?
#' @inheritParams is_adjacency_list
#' @noRd
is_sif <- function(start, options) {
  if (has_extension(options$source$name, "sif")) {
    # A table with a header and more columns is often given this ending too.
    header <- named_ends(unlist(utils::head(start$fields, 1)))
    column <- function(k) vapply(start$fields, `[`, "", k)
    # So is an edge list, whose second column holds nodes.
    listed <- shared_share(column(1), column(2)) > 0.2
    return(is.null(header) & !names_edge_columns(options) & !listed)
  }
  fields <- start$fields
  if (!is_ragged_list(fields, options) || any(lengths(fields) == 2) ||
    has_dictionaries(start$lines)) {
    return(FALSE)
  }
  full <- fields[lengths(fields) > 2]
  relations <- vapply(full, `[`, "", 2)
  found <- anyDuplicated(relations) > 0 && is_relation(
    relations, vapply(fields, `[`, "", 1), unlist(lapply(full, `[`, -(1:2)))
  )
  if (found) {
    note(
      "Read each line as a node, a relation and its targets (SIF). If it is",
      "not, set {.arg format}."
    )
  }
  found
}

#' List the cells of a SIF file, with a layer for each relation
#' @inheritParams list_rows
#' @noRd
sif_cells <- function(bytes, options) {
  # With a tab anywhere, blanks belong to the names.
  tabbed <- length(grepRaw("\t", bytes, fixed = TRUE)) > 0
  options$separator <- options$separator %||% if (tabbed) "\t"
  rows <- list_rows(bytes, options)
  short <- which(rows$filled == 2)
  if (length(short) > 0) {
    abort_line(rows$line[short[1]], c(
      "found a node and a relation, but no target.",
      "If the file is a plain edge list, use {.code format = \"edgelist\"}."
    ))
  }
  edges <- listed_edges(rows, skipped = 1)
  edges$layer <- as_layer(edges$second)
  cells <- replace(edge_cells(edges, options), "columned", FALSE)
  # The format ignores an interaction that is listed again.
  again <- which(duplicated(paste(cells$i, cells$j, cells$layer)))
  if (length(again) > 0) {
    note("Ignored {count_of(length(again), 'repeat')} of an interaction.")
  }
  drop_cells(cells, again)
}
