# Pajek. igraph 1.3.5 reads a file with both arcs and edges as undirected, so
# the sections are parsed here.

#' List the cells of a Pajek file
#' @inheritParams delimited_cells
#' @noRd
pajek_cells <- function(bytes, options) {
  sections <- pajek_sections(bytes)
  vertices <- sections[[1]]
  size <- pajek_size(vertices)
  parts <- lapply(sections[-1], function(section) {
    edges <- switch(section$keyword,
      arcs = ,
      edges = pajek_pairs(section, size[1], options$decimal),
      arcslist = ,
      edgeslist = pajek_lists(section, size[1]),
      matrix = pajek_matrix(section, size, options$decimal),
      abort_line(section$heading_line, c(
        "found the unknown section {quoted(section$heading[1])}.",
        "Known ones are *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix."
      ))
    )
    edges$mutual <- rep(startsWith(section$keyword, "edges"), length(edges$i))
    edges
  })
  edges <- lapply(
    c(i = "i", j = "j", x = "x", mutual = "mutual", line = "line"),
    function(part) unlist(lapply(parts, `[[`, part), use.names = FALSE)
  )
  second <- if (length(size) > 1) seq_len(size[1]) > size[2]
  names <- pajek_names(vertices, size[1])
  graph_cells(edges, size[1], names, second, options$bipartite)
}

#' Split a Pajek file into the sections of its first network
#' @param bytes Raw vector of UTF-8.
#' @return A list of sections, *Vertices first. Each has a `keyword`, a
#'   `heading` and its `heading_line`; all the file's `fields`; and each of its
#'   rows' `line`, `width` and `offset` in the fields.
#' @noRd
pajek_sections <- function(bytes) {
  rows <- split_rows(bytes)
  fields <- flat_fields(rows)
  offset <- cumsum(as.double(rows$width)) - rows$width
  starts <- which(startsWith(fields[offset + 1], "*"))
  keywords <- tolower(substring(fields[offset[starts] + 1], 2))
  first <- match("vertices", keywords)
  # A project file goes on with partitions, vectors and further networks.
  later <- seq_along(starts) > first &
    grepl("^(network|vertices|partition|vector|permutation|cluster)$", keywords)
  last <- c(which(later) - 1, length(starts))[1]
  if (is.na(first) || last == first) {
    abort_line(max(rows$line, 1L), c(
      "the network ends without *Vertices and then *Arcs, *Edges or *Matrix.",
      "The file may be truncated."
    ))
  }
  above <- starts[first] - 1 - sum(keywords[seq_len(first)] == "network")
  if (above > 0) {
    note("Skipped {count_of(above, 'line')} above *Vertices.")
  }
  if (last < length(starts)) {
    note(
      "Read the first network only, and nothing from line",
      "{rows$line[starts[last + 1]]} on."
    )
  }
  lengths <- diff(c(starts, length(offset) + 1)) - 1
  lapply(first:last, function(k) {
    body <- starts[k] + seq_len(lengths[k])
    list(
      keyword = keywords[k], heading_line = rows$line[starts[k]],
      heading = fields[offset[starts[k]] + seq_len(rows$width[starts[k]])],
      fields = fields, line = rows$line[body], width = rows$width[body],
      offset = offset[body]
    )
  })
}

#' One field of each row of a section, `NA` where a row is too short
#' @param section List from `pajek_sections()`.
#' @param k Integer, the field's position.
#' @noRd
pajek_field <- function(section, k) {
  replace(section$fields[section$offset + k], section$width < k, NA)
}

#' The number of nodes and, if there are two modes, the size of the first
#' @inheritParams pajek_field
#' @noRd
pajek_size <- function(section) {
  fields <- section$heading[-1]
  size <- if (all(grepl("^[0-9]+$", fields))) as.numeric(fields)
  if (!length(size) %in% 1:2 || size[length(size)] > size[1]) {
    abort_line(section$heading_line, paste(
      "*Vertices must give the number of nodes and, for two modes, the size of",
      "the first."
    ))
  }
  check_limit(size, "nodes", "Its header declares")
  size[c(TRUE, size[-1] > 0 & size[-1] < size[1])]
}

#' The nodes' labels, or their numbers where they have none
#' @inheritParams pajek_field
#' @param n Number of nodes.
#' @noRd
pajek_names <- function(section, n) {
  ids <- parse_positions(pajek_field(section, 1), n, section$line)
  check_distinct_ids(ids, section$line)
  labels <- id_text(pajek_field(section, 2))
  replace(distinct_names(NULL, n), ids[!is.na(labels)], labels[!is.na(labels)])
}

#' The edges of *Arcs or *Edges: two nodes and perhaps a weight a row
#' @inheritParams pajek_names
#' @param decimal `NULL` or a string, the decimal mark.
#' @noRd
pajek_pairs <- function(section, n, decimal) {
  check_widths(section$line, section$width, 2, section$width < 2)
  weights <- pajek_field(section, 3)
  # Drawing options, such as "c Blue", and times may stand in place of a weight.
  option <- section$width > 3 & grepl("^[A-Za-z]{1,3}[12]?$", weights) &
    !tolower(weights) %in% c("inf", missing_words)
  weights[is.na(weights) | option | startsWith(weights, "[")] <- "1"
  list(
    i = parse_positions(pajek_field(section, 1), n, section$line),
    j = parse_positions(pajek_field(section, 2), n, section$line),
    x = parse_weights(weights, section$line, decimal), line = section$line
  )
}

#' The edges of *Arcslist or *Edgeslist: a node and its neighbours a row
#' @inheritParams pajek_names
#' @noRd
pajek_lists <- function(section, n) {
  degree <- section$width - 1
  line <- rep(section$line, degree)
  neighbours <- section$fields[sequence(degree, section$offset + 2)]
  list(
    i = rep(parse_positions(pajek_field(section, 1), n, section$line), degree),
    j = parse_positions(neighbours, n, line), x = rep(1, length(line)),
    line = line
  )
}

#' The edges of *Matrix, whose rows may wrap over lines
#' @inheritParams pajek_pairs
#' @param size Numeric vector from `pajek_size()`.
#' @noRd
pajek_matrix <- function(section, size, decimal) {
  before <- sum(size[-1])
  columns <- size[1] - before
  line <- rep(section$line, section$width)
  check_declared(
    length(line), size[length(size)] * columns, "cell",
    max(section$heading_line, line)
  )
  fields <- section$fields[sequence(section$width, section$offset + 1)]
  x <- parse_weights(fields, line, decimal)
  at <- which(is.na(x) | x != 0)
  list(
    i = as.integer((at - 1) %/% columns + 1),
    j = as.integer((at - 1) %% columns + 1 + before), x = x[at], line = line[at]
  )
}
