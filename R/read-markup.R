# What GML, GraphML, GEXF and JSON share: nodes declared by id, edges between
# those ids, and attributes of both. igraph's readers are not used: they take
# one direction for a whole graph, and some malformed files end the R session.

#' List the cells of a graph whose nodes are declared by id
#' @param nodes List: the character vector `id`, and `attributes` and `line`.
#' @param edges List: the character vectors `source` and `target`, the logical
#'   `mutual`, and `attributes` and `line`. Attributes are as
#'   `attribute_table()` gives them.
#' @inheritParams delimited_cells
#' @noRd
markup_cells <- function(nodes, edges, options) {
  if (anyNA(nodes$id)) {
    abort_line(nodes$line[is.na(nodes$id)][1], "a node has no id.")
  }
  check_distinct_ids(nodes$id, nodes$line)
  locate <- function(end) {
    positions <- match(edges[[end]], nodes$id)
    first <- which(is.na(positions))[1]
    if (!is.na(first)) {
      abort_line(edges$line[first], c(
        "an edge's {end}, {quoted(edges[[end]][first])}, is no node's id.",
        "Declare the node, or correct the edge."
      ))
    }
    positions
  }
  cells <- c(
    list(
      i = locate("source"), j = locate("target"), mutual = edges$mutual,
      line = if (!anyNA(edges$line)) edges$line
    ),
    attribute_cells(edges$attributes, options, edges$line)
  )
  node_attribute <- function(names) {
    found <- match(names, tolower(names(nodes$attributes)), 0)
    first_known(c(list(rep(NA, length(nodes$id))), nodes$attributes[found]))
  }
  names <- first_known(
    list(id_text(node_attribute(c("name", "label"))), nodes$id)
  )
  if (anyDuplicated(names) > 0) {
    note("Named the nodes by their ids, because labels repeat.")
    names <- nodes$id
  }
  second <- as_modes(node_attribute(c("bipartite", "type")))
  graph_cells(cells, length(names), names, second, options$bipartite)
}

#' Make a column of each attribute of some nodes or edges
#' @param owner Integer vector: whose each value is; `NA` to leave it out.
#' @param key,value Character vectors. Of an owner's values for one key, the
#'   first counts.
#' @param n Integer, the number of owners.
#' @return A named list of character vectors, `NA` where an owner has no value.
#' @noRd
attribute_table <- function(owner, key, value, n) {
  kept <- which(!is.na(owner) & !is.na(key) & !is.na(value))
  keys <- unique(key[kept])
  check_limit(
    length(keys) * as.double(n), "dense_cells", "Its attributes would fill",
    "Save it with fewer attributes."
  )
  lapply(split(rev(kept), factor(key[rev(kept)], keys)), function(at) {
    replace(rep(NA_character_, n), owner[at], value[at])
  })
}

#' Stop if a node is declared twice
#' @param ids Vector.
#' @param line Integer vector, each one's line.
#' @noRd
check_distinct_ids <- function(ids, line) {
  again <- anyDuplicated(ids)
  if (again > 0) {
    abort_line(line[again], c(
      "node {quoted(as.character(ids[again]))} is declared a second time.",
      "Give each node its own id."
    ))
  }
}

#' Fill the gaps in a vector from others, in order
#' @param candidates List of character vectors of one length.
#' @noRd
first_known <- function(candidates) {
  fill <- function(known, x) replace(known, is.na(known), x[is.na(known)])
  Reduce(fill, candidates)
}

# ISO 8859-1 from 160 on, as GML and Pajek name its characters.
latin_entities <- strsplit(paste(
  "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy",
  "reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo",
  "frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig",
  "Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve",
  "Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN",
  "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute",
  "ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde",
  "ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml"
), " ")[[1]]

#' Decode character entities, such as "&amp;" and "&#233;"
#' @param values Character vector.
#' @noRd
decode_entities <- function(values) {
  coded <- grep("&", values, fixed = TRUE)
  # The added "&" keeps strsplit() from dropping one that ends the value.
  pieces <- strsplit(sprintf("%s&", values[coded]), "&", fixed = TRUE)
  values[coded] <- vapply(pieces, function(parts) {
    paste(c(parts[1], decode_starts(parts[-1])), collapse = "")
  }, "")
  values
}

#' Decode the entity that each string starts with, or give back its "&"
#' @param text Character vector, what followed each "&".
#' @noRd
decode_starts <- function(text) {
  name <- sub(
    "^(#\\d{1,7}|#x[[:xdigit:]]{1,6}|\\w{2,6});.*|.*", "\\1", text, perl = TRUE
  )
  code <- c(
    quot = 34, amp = 38, apos = 39, lt = 60, gt = 62,
    stats::setNames(160:255, latin_entities)
  )[name]
  decimal <- grepl("^#[0-9]", name)
  hex <- startsWith(name, "#x")
  code[decimal] <- strtoi(substring(name[decimal], 2), 10)
  code[hex] <- strtoi(substring(name[hex], 3), 16)
  code[code %in% 0 | code > 0x10FFFF] <- NA
  letter <- intToUtf8(code, multiple = TRUE)
  rest <- substr(text, nchar(name) + 2, nchar(text))
  ifelse(is.na(letter), paste0("&", text), paste0(letter, rest))
}
