# UCINET's DL: matrices, edge lists and node lists, one relation or several.

#' List the cells of a DL file
#' @inheritParams delimited_cells
#' @noRd
dl_cells <- function(bytes, options) {
  text <- `Encoding<-`(as_text(bytes), "bytes")
  at <- regexpr(
    "(?i)\\bdata[ \t]*+(:|(?=\n))", text, perl = TRUE, useBytes = TRUE
  )
  if (at < 0) {
    abort(c(
      "It is a DL file with no line \"data:\".",
      "Put the data below the header, not in a file of their own."
    ))
  }
  header <- dl_header(substr(text, 1, at - 1))
  rows <- dl_rows(text, at + attr(at, "match.length"))
  is_matrix <- header$format %in% c("fullmatrix", "upperhalf", "lowerhalf")
  read <- if (is_matrix) dl_matrices else dl_lists
  cells <- read(rows, header, options)
  labels <- cells$labels
  for (k in 1:3) {
    n <- c(header$size, header$matrices)[k]
    if (length(labels[[k]]) > n) {
      abort(c(
        paste(
          "It has {length(labels[[k]])} {names(labels)[k]} labels, but",
          "declares {n}."
        ),
        "Correct its header, and quote labels that hold blanks."
      ))
    }
    # Nodes that a list never names have a number.
    labels[k] <- list(if (length(labels[[k]]) > 0) labels[[k]][seq_len(n)])
  }
  layers <- distinct_names(labels$matrix, header$matrices)
  cells$layer <- factor(cells$layer, seq_along(layers), layers)
  bipartite <- options$bipartite %||% if (header$bipartite) TRUE
  sides <- name_sides(labels[1:2], header$size, bipartite)
  c(cells[c("i", "j", "x", "line", "layer")], replace(sides, "grid", is_matrix))
}

#' Split the data of a DL file, whose fields are parted by blanks or commas
#' @param text String of bytes, the whole file.
#' @param from Integer, the position at which the data start.
#' @return A list: all `fields`; and each row's `line`, `width` and the position
#'   of its `first` field.
#' @noRd
dl_rows <- function(text, from) {
  data <- substr(text, from, nchar(text, "bytes"))
  data <- gsub(
    "\"[^\"\n]*+\"(*SKIP)(*FAIL)|,", " ", data, perl = TRUE, useBytes = TRUE
  )
  above <- strrep("\n", line_at(text, from - 1) - 1)
  rows <- split_rows(c(charToRaw(above), charToRaw(data)), comments = "")
  list(
    fields = flat_fields(rows), line = rows$line, width = rows$width,
    first = cumsum(as.double(rows$width)) - rows$width + 1
  )
}

#' Read a DL file's values, in which 1e38 marks a missing one
#' @inheritParams parse_weights
#' @noRd
dl_values <- function(fields, line) {
  x <- parse_weights(fields, line, ".")
  replace(x, x >= 1e37 & is.finite(x), NA)
}

#' The cells of full or half matrices, whose rows may wrap over lines
#' @param rows List from `dl_rows()`.
#' @param header List from `dl_header()`.
#' @inheritParams delimited_cells
#' @return A list: `i`, `j`, `x`, `line` and `layer` (a number) for each cell,
#'   and the `labels`, as in the header.
#' @noRd
dl_matrices <- function(rows, header, options) {
  kept <- !rows$fields %in% c("!", "|")
  fields <- rows$fields[kept]
  line <- rep(rows$line, rows$width)[kept]
  size <- header$size
  embedded <- header$embedded
  span <- dl_row_spans(header)
  body <- sum(span$length) + embedded[["row"]] * size[1] + embedded[["matrix"]]
  heading <- embedded[["column"]] * size[2]
  check_limit(header$matrices * body, "edges", "Its header declares")
  # The columns' labels stand above each matrix, or only above the first.
  headed <- length(fields) != header$matrices * body + heading
  headings <- heading * (headed | seq_len(header$matrices) == 1)
  check_declared(
    length(fields), header$matrices * body + sum(headings), "field",
    max(line, 1L)
  )
  starts <- cumsum(headings + body) - body + embedded[["matrix"]]
  ends <- cumsum(span$length + embedded[["row"]])
  labels <- header$labels
  found <- list(
    row = starts[1] + ends - span$length,
    column = embedded[["matrix"]] + seq_len(heading), matrix = starts - headings
  )
  labels[embedded] <- lapply(found[embedded], function(at) fields[at])
  within <- sequence(span$length, ends - span$length + 1)
  at <- rep(starts, each = length(within)) + within
  i <- rep(seq_len(size[1]), span$length)
  j <- sequence(span$length, span$first)
  if (!header$diagonal && header$format == "fullmatrix") {
    j <- j + (j >= i)
  }
  cells <- list(
    i = rep(i, header$matrices), j = rep(j, header$matrices),
    x = dl_values(fields[at], line[at]), line = line[at],
    layer = rep(seq_along(starts), each = length(within)),
    mutual = header$format != "fullmatrix", bipartite = FALSE, labels = labels
  )
  add_reverse_edges(drop_cells(cells, which(cells$x == 0)))
}

#' The `first` column and the `length` of each row of a DL matrix
#' @inheritParams dl_matrices
#' @noRd
dl_row_spans <- function(header) {
  size <- header$size
  absent <- !header$diagonal
  if (size[1] != size[2] && (absent || header$format != "fullmatrix")) {
    abort_line(1L, "a matrix that is halved or has no diagonal must be square.")
  }
  i <- seq_len(size[1])
  switch(header$format,
    fullmatrix = list(first = 1, length = rep(size[2] - absent, size[1])),
    lowerhalf = list(first = 1, length = as.double(i - absent)),
    upperhalf = list(first = i + absent, length = size[2] - i + 1 - absent)
  )
}

#' The cells of edge lists and node lists; "!" ends each matrix
#' @inherit dl_matrices params return
#' @noRd
dl_lists <- function(rows, header, options) {
  mark <- rows$fields[rows$first] %in% c("!", "|")
  layer <- (cumsum(mark) + 1L)[!mark]
  rows[-1] <- lapply(rows[-1], `[`, !mark)
  if (any(layer > header$matrices)) {
    check_declared(max(layer), header$matrices, "relation", max(rows$line))
  }
  read <- if (startsWith(header$format, "node")) dl_node_rows else dl_edge_rows
  cells <- read(rows, header, layer)
  ids <- cells[c("from", "to")]
  labels <- header$labels
  for (sides in if (header$bipartite) list(1, 2) else list(1:2)) {
    # In order of appearance, as the ends of each edge follow one another.
    used <- unique(
      c(do.call(rbind, ids[sides]), if (sides[1] == 1) cells$nodes)
    )
    if (any(header$embedded[sides]) || !all(is_numeral(used))) {
      known <- dl_known_labels(labels[[sides[1]]], used, header$size[sides[1]])
      labels[sides] <- list(known$labels)
      ids[sides] <- lapply(
        ids[sides], function(x) known$position[match(x, used)]
      )
    }
  }
  c(cells[c("x", "line", "layer")], list(
    i = parse_positions(ids$from, header$size[1], cells$line),
    j = parse_positions(ids$to, header$size[2], cells$line), labels = labels
  ))
}

#' Number the labels that a list embeds, after any that its header lists
#' @param listed,used Character vectors: those of the header, and of the data.
#' @param n Number of nodes.
#' @return A list: all `labels`, and the `position` of each used one.
#' @noRd
dl_known_labels <- function(listed, used, n) {
  labels <- union(listed, used)
  # UCINET ignores case, but programs that write its format do not.
  key <- if (length(labels) > n) tolower else identity
  labels <- labels[!duplicated(key(labels))]
  if (length(labels) > n) {
    abort(c(
      paste(
        "It names {count_of(length(labels), 'node')}, but declares",
        "{big_number(n)}."
      ),
      "Correct its header, and quote labels that hold blanks."
    ))
  }
  list(labels = labels, position = match(key(used), key(labels)))
}

#' The edges of rows that hold a pair and a value, or one for each matrix
#' @inheritParams dl_matrices
#' @param layer Integer vector, each row's matrix.
#' @return A list: `from` and `to` as typed, `x`, `line`, `layer`, and the
#'   `nodes` that stand alone.
#' @noRd
dl_edge_rows <- function(rows, header, layer) {
  values <- if (startsWith(header$format, "edgearray")) header$matrices else 1
  check_widths(rows$line, rows$width, 2 + values, rows$width > 2 + values)
  row <- rep(which(rows$width > 1), values)
  k <- rep(seq_len(values), each = length(row) / values)
  first <- rows$first[row]
  given <- rows$width[row] >= 2 + k
  x <- ifelse(given, rows$fields[first + 1 + k], if (values > 1) "0" else "1")
  list(
    from = rows$fields[first], to = rows$fields[first + 1],
    x = dl_values(x, rows$line[row]), line = rows$line[row],
    layer = if (values > 1) k else layer[row],
    nodes = rows$fields[rows$first[rows$width == 1]]
  )
}

#' The edges of rows that hold a node, or its count of targets, and the targets
#' @inherit dl_edge_rows params return
#' @noRd
dl_node_rows <- function(rows, header, layer) {
  nodes <- rows$fields[rows$first]
  if (header$format == "nodelist1b") {
    position <- seq_along(layer) - 1
    nodes <- as.character(as.integer(position %% header$size[1] + 1))
    layer <- as.integer(position %/% header$size[1] + 1)
    check_declared(
      length(nodes), header$size[1] * header$matrices, "row", max(rows$line, 1L)
    )
  }
  row <- rep(seq_along(nodes), rows$width - 1)
  list(
    from = nodes[row],
    to = rows$fields[sequence(rows$width - 1, rows$first + 1)],
    x = rep(1, length(row)), line = rows$line[row], layer = layer[row],
    nodes = nodes
  )
}
