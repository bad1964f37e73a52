# GraphML.

#' List the cells of a GraphML file
#' @inheritParams delimited_cells
#' @noRd
graphml_cells <- function(bytes, options) {
  text <- as_text(bytes)
  document <- parse_xml(text)
  graph <- only_graph(document, "graphml")
  if (length(find_elements(document, "//graph/hyperedge")) > 0) {
    abort_hypergraph()
  }
  nodes <- find_elements(document, "//graph/node")
  edges <- find_elements(document, "//graph/edge")
  keys <- find_elements(document, "/graphml/key")
  attributes <- graphml_data(nodes, "node", keys)
  if (!any(tolower(names(attributes)) %in% c("name", "label"))) {
    attributes$label <- drawn_labels(nodes, text)
  }
  markup_cells(
    list(
      id = xml2::xml_attr(nodes, "id"), attributes = attributes,
      line = tag_lines(text, "node", nodes)
    ),
    list(
      source = xml2::xml_attr(edges, "source"),
      target = xml2::xml_attr(edges, "target"),
      attributes = graphml_data(edges, "edge", keys),
      mutual = graphml_undirected(edges, graph),
      line = tag_lines(text, "edge", edges)
    ),
    options
  )
}

#' Is each edge undirected, by its own word or that of the graph it stands in?
#' @param edges,graph XML node sets: the edges, and the outermost graph.
#' @noRd
graphml_undirected <- function(edges, graph) {
  default <- xml2::xml_attr(graph, "edgedefault")
  if (length(edges) > 0 && length(find_elements(graph, ".//graph")) > 0) {
    nearest <- "string(ancestor::*[@edgedefault][1]/@edgedefault)"
    default <- xml2::xml_find_chr(edges, nearest, ns = character())
  }
  directed <- tolower(xml2::xml_attr(edges, "directed"))
  directed %in% c("false", "0") | is.na(directed) & default %in% "undirected"
}

#' The attributes of nodes or edges
#'
#' Several keys may share a name: NetworkX makes one for each type of value.
#' @param elements,keys XML node sets: nodes or edges, and the file's keys.
#' @param kind String, `"node"` or `"edge"`.
#' @inherit attribute_table return
#' @noRd
graphml_data <- function(elements, kind, keys) {
  own <- xml2::xml_attr(keys, "for") %in% c(kind, "all", NA)
  ids <- xml2::xml_attr(keys, "id")
  titles <- first_known(list(xml2::xml_attr(keys, "attr.name"), ids))
  data <- named_children(elements, "data")
  used <- xml2::xml_attr(data$children, "key")
  # Writers also use keys that they declared for the other kind, or not at all.
  key <- first_known(list(
    titles[own][match(used, ids[own])], titles[match(used, ids)], used
  ))
  key[used %in% ids[!is.na(xml2::xml_attr(keys, "yfiles.type"))]] <- NA
  values <- trim_blanks(xml2::xml_text(data$children))
  table <- attribute_table(
    data$owner, key, replace(values, values == "", NA), length(elements)
  )
  with_defaults(table, keys[own], titles[own], length(elements))
}

#' The labels that yEd draws on nodes, or `NULL`
#' @param nodes XML node set.
#' @param text String, the whole file.
#' @noRd
drawn_labels <- function(nodes, text) {
  if (length(nodes) > 0 &&
    grepl("NodeLabel", text, fixed = TRUE, useBytes = TRUE)) {
    xml2::xml_find_chr(nodes, ns = character(), paste0(
      "normalize-space(./*[local-name()='data']//*[local-name()='NodeLabel']",
      "[normalize-space(text())]/text())"
    ))
  }
}
