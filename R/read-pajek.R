# Pajek. igraph 1.3.5 reads a file with both arcs and edges as undirected, so
# the sections are parsed here.

#' List the cells of a Pajek file
#' @inheritParams delimited_cells
#' @noRd
pajek_cells <- function(bytes, options) {
  sections <- pajek_sections(bytes)
  vertices <- sections[[1]]
  size <- pajek_size(vertices)
  sections[-1] <- lapply(sections[-1], with_relations)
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
    edges$layer <- section$relation[match(edges$line, section$line)]
    edges
  })
  edges <- join_parts(parts, c("i", "j", "x", "mutual", "line", "layer"))
  edges$layer <- pajek_layers(edges$layer, sections[-1])
  second <- if (length(size) > 1) seq_len(size[1]) > size[2]
  names <- pajek_names(vertices, size[1])
  edges$grid <- all(vapply(sections[-1], `[[`, "", "keyword") == "matrix")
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
  network <- pajek_network(keywords, starts, rows$line)
  lengths <- diff(c(starts, length(offset) + 1)) - 1
  lapply(network, function(k) {
    body <- starts[k] + seq_len(lengths[k])
    list(
      keyword = keywords[k], heading_line = rows$line[starts[k]],
      heading = fields[offset[starts[k]] + seq_len(rows$width[starts[k]])],
      fields = fields, line = rows$line[body], width = rows$width[body],
      offset = offset[body]
    )
  })
}

#' Find the sections of a project's first network, and say what is left out
#' @param keywords Character vector, those of all sections.
#' @param starts Integer vector, the row at which each starts.
#' @param line Integer vector, each row's line.
#' @return The sections' positions.
#' @noRd
pajek_network <- function(keywords, starts, line) {
  # These hold a value for each node, below a *Vertices of their own.
  others <- c("partition", "vector", "permutation", "cluster", "hierarchy")
  previous <- c("", keywords)[seq_along(keywords)]
  opens <- keywords == "vertices" & !previous %in% others
  first <- which(opens)[1]
  later <- seq_along(starts) > first &
    keywords %in% c("network", "vertices", others)
  last <- c(which(later) - 1, length(starts))[1]
  if (is.na(first) || last == first) {
    abort_line(max(line, 1L), c(
      "found no *Vertices that is followed by *Arcs, *Edges or *Matrix.",
      "Add the edges; nodes, a partition or a vector alone are no network."
    ))
  }
  if (starts[1] > 1) {
    note("Skipped {count_of(starts[1] - 1, 'line')} above the first section.")
  }
  if (sum(opens) > 1) {
    note(
      "Read the first of {sum(opens)} networks, and nothing from line",
      "{line[starts[last + 1]]} on."
    )
  }
  first:last
}

#' Give each row of a section its relation, and take off a prefix such as "2:"
#' @inheritParams pajek_field
#' @return The section with each row's `relation`, and its own `number` and
#'   `title`. Where there is none, a relation is `NA`.
#' @noRd
with_relations <- function(section) {
  heading <- paste(section$heading[-1], collapse = " ")
  own <- captures(heading, "^: ?(\\d{1,9})\\b ?(.*)")
  section$number <- as.integer(own[[1]][1])
  section$title <- id_text(decode_entities(own[[2]][1]))
  first <- pajek_field(section, 1)
  prefixed <- grepl("^[0-9]{1,9}:$", first)
  section$relation <- rep(section$number, length(first))
  section$relation[prefixed] <- as.integer(sub(":", "", first[prefixed]))
  section$offset <- section$offset + prefixed
  section$width <- section$width - prefixed
  section
}

#' Make a factor of the edges' relations, or `NULL` if the file has none
#' @param relation Integer vector, one an edge.
#' @param sections List of results of `with_relations()`.
#' @noRd
pajek_layers <- function(relation, sections) {
  declared <- join_parts(sections, c("number", "title"))
  if (all(is.na(c(relation, declared$number)))) {
    return(NULL)
  }
  relation[is.na(relation)] <- 0L
  numbers <- sort(unique(c(relation, declared$number)))
  titled <- !is.na(declared$title)
  titles <- declared$title[titled][match(numbers, declared$number[titled])]
  titles <- first_known(list(titles, as.character(numbers)))
  factor(relation, numbers, make.unique(titles))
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
  labels <- id_text(decode_entities(pajek_field(section, 2)))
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
  option <- section$width > 3 & grepl("^[A-Za-z_]+[12]?$", weights) &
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
  degree <- pmax(section$width - 1, 0)
  line <- rep(section$line, degree)
  neighbours <- section$fields[sequence(degree, section$offset + 2)]
  negative <- startsWith(neighbours, "-")
  if (any(negative)) {
    note("Gave weight -1 to {count_of(sum(negative), 'edge')} to a signed id.")
  }
  position <- function(ids, line) parse_positions(sub("^-", "", ids), n, line)
  list(
    i = rep(position(pajek_field(section, 1), section$line), degree),
    j = position(neighbours, line), x = 1 - 2 * negative, line = line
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
