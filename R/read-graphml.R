# GraphML, parsed by xml2.

#' List the cells of a GraphML file
#' @inheritParams delimited_cells
#' @noRd
graphml_cells <- function(bytes, options) {
  need_package("xml2", "Reading GraphML")
  text <- as_text(bytes)
  document <- parse_xml(text)
  graphs <- find_elements(document, "/graphml/graph")
  if (length(graphs) != 1) {
    abort(c(
      "It is XML, but holds {length(graphs)} GraphML graphs instead of one.",
      "Save one network as GraphML, or as an edge list."
    ))
  }
  if (length(find_elements(document, "//graph/hyperedge")) > 0) {
    abort_hypergraph()
  }
  nodes <- find_elements(document, "//graph/node")
  edges <- find_elements(document, "//graph/edge")
  keys <- find_elements(document, "/graphml/key")
  directed <- xml2::xml_attr(edges, "directed")
  undirected <- xml2::xml_attr(graphs, "edgedefault") %in% "undirected"
  markup_cells(
    list(
      id = xml2::xml_attr(nodes, "id"), line = tag_lines(text, "node", nodes),
      label = graphml_data(nodes, "node", keys, c("name", "label")),
      mode = graphml_data(nodes, "node", keys, c("bipartite", "type"))
    ),
    list(
      source = xml2::xml_attr(edges, "source"),
      target = xml2::xml_attr(edges, "target"),
      weight = graphml_data(edges, "edge", keys, c("weight", "value")),
      mutual = directed %in% c("false", "0") | is.na(directed) & undirected,
      line = tag_lines(text, "edge", edges)
    ),
    options
  )
}

#' Parse XML, fetching nothing that it refers to
#' @param text String from `as_text()`.
#' @noRd
parse_xml <- function(text) {
  # The text is UTF-8 by now, whatever its declaration says.
  body <- sub("^\\s*<\\?xml[^>]*>", "", text, useBytes = TRUE, perl = TRUE)
  tryCatch(
    # libxml2 warns of namespaces, which play no part here.
    suppressWarnings(
      xml2::read_xml(charToRaw(body), encoding = "UTF-8", options = "NONET")
    ),
    error = function(error) {
      reason <- iconv(conditionMessage(error), "UTF-8", "UTF-8", sub = "")
      reason <- sub("\\s*\\[\\d+\\]$", "", reason)
      abort_line(faulty_xml_line(text, reason), c(
        "the XML is malformed or truncated, here or above.",
        "The parser says: {reason}."
      ))
    }
  )
}

#' Find where XML goes wrong, which xml2 does not report
#' @param text String from `as_text()`.
#' @param reason String, the parser's message.
#' @return The line of the first broken tag or entity, else the line that
#'   `reason` gives for a mismatched tag, else the last.
#' @noRd
faulty_xml_line <- function(text, reason) {
  broken <- paste0(
    "(?s)(<!--.*?-->|<!\\[CDATA\\[.*?\\]\\]>|<[?!][^>]*>)(*SKIP)(*FAIL)|",
    "&(?!#?\\w+;)|",
    "<(?!/?[\\w:.-]+(\\s+[\\w:.-]+\\s*=\\s*(\"[^\"<]*\"|'[^'<]*'))*+\\s*/?>)"
  )
  at <- regexpr(broken, text, perl = TRUE, useBytes = TRUE)
  named <- regmatches(reason, regexec("mismatch.* line ([0-9]+)", reason))[[1]]
  if (at < 0 && length(named) > 0) {
    return(as.integer(named[2]))
  }
  line_at(text, if (at > 0) at else nchar(text, "bytes") - 1)
}

#' Find elements by a simple path, in any namespace
#' @param x An XML document or node set.
#' @param path String, an XPath of lower-case element names.
#' @noRd
find_elements <- function(x, path) {
  path <- gsub("/([a-z]+)", "/*[local-name()='\\1']", path)
  xml2::xml_find_all(x, path, ns = character())
}

#' The line on which each element of a kind opens
#' @param text String from `as_text()`.
#' @param tag String, the elements' name.
#' @param elements XML node set, those elements.
#' @noRd
tag_lines <- function(text, tag, elements) {
  pattern <- sprintf("(?s)<!--.*?-->(*SKIP)(*FAIL)|<(\\w+:)?%s[\\s/>]", tag)
  at <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]]
  rep_len(line_at(text, at), length(elements))
}

#' An attribute of each node or edge, `NA` where it has none
#' @param elements,keys XML node sets: nodes or edges, and the file's keys.
#' @param kind String, `"node"` or `"edge"`.
#' @param names Character vector, the attribute's usual names, best first.
#' @noRd
graphml_data <- function(elements, kind, keys, names) {
  ids <- xml2::xml_attr(keys, "id")
  titles <- first_known(list(xml2::xml_attr(keys, "attr.name"), ids))
  usable <- xml2::xml_attr(keys, "for") %in% c(kind, "all", NA) &
    grepl("^[^']+$", ids)
  key <- stats::na.omit(match(names, replace(tolower(titles), !usable, NA)))[1]
  if (is.na(key) || length(elements) == 0) {
    return(rep(NA_character_, length(elements)))
  }
  path <- sprintf("./*[local-name()='data'][@key='%s']", ids[key])
  data <- xml2::xml_find_first(elements, path, ns = character())
  values <- xml2::xml_text(data)
  default <- xml2::xml_text(find_elements(keys[[key]], "./default"))
  trimws(replace(values, is.na(values), default[1]))
}
