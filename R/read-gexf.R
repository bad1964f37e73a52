# GEXF, Gephi's format.

#' List the cells of a GEXF file
#' @inheritParams delimited_cells
#' @noRd
gexf_cells <- function(bytes, options) {
  text <- as_text(bytes)
  graph <- only_graph(parse_xml(text), "gexf")
  nodes <- find_elements(graph, ".//nodes/node")
  edges <- find_elements(graph, ".//edges/edge")
  default <- xml2::xml_attr(graph, "defaultedgetype", default = "undirected")
  type <- tolower(xml2::xml_attr(edges, "type", default = default))
  attributes <- gexf_data(edges, "edge", graph, c("weight", "kind", "label"))
  # The format leaves out a weight of 1.
  if (!is.null(attributes[["weight"]])) {
    attributes$weight[is.na(attributes$weight)] <- "1"
  }
  if (xml2::xml_attr(graph, "mode") %in% "dynamic") {
    note("Read all edges of the dynamic graph, whatever their times.")
  }
  markup_cells(
    list(
      id = xml2::xml_attr(nodes, "id"), line = tag_lines(text, "node", nodes),
      attributes = gexf_data(nodes, "node", graph, "label")
    ),
    list(
      source = xml2::xml_attr(edges, "source"),
      target = xml2::xml_attr(edges, "target"),
      attributes = attributes, mutual = type != "directed",
      line = tag_lines(text, "edge", edges)
    ),
    options
  )
}

#' The attributes of nodes or edges: those in their tags, then declared ones
#' @param elements,graph XML node sets: nodes or edges, and their graph.
#' @param kind String, `"node"` or `"edge"`.
#' @param tagged Character vector, the attributes that a tag may have.
#' @inherit attribute_table return
#' @noRd
gexf_data <- function(elements, kind, graph, tagged) {
  n <- length(elements)
  keys <- find_elements(
    graph, sprintf("./attributes[@class='%s']/attribute", kind)
  )
  ids <- xml2::xml_attr(keys, "id")
  titles <- first_known(list(xml2::xml_attr(keys, "title"), ids))
  titles[ids %in% "weight"] <- "weight"
  lists <- named_children(elements, "attvalues")
  data <- named_children(lists$children, "attvalue")
  used <- first_known(lapply(c("for", "id"), xml2::xml_attr, x = data$children))
  owner <- lists$owner[data$owner]
  key <- first_known(list(titles[match(used, ids)], used))
  if (kind == "edge" && anyDuplicated(owner[key %in% "weight"]) > 0) {
    note("Took the first of an edge's weights, where they change over time.")
  }
  table <- attribute_table(
    c(rep(seq_len(n), length(tagged)), owner), c(rep(tagged, each = n), key),
    c(
      unlist(lapply(tagged, xml2::xml_attr, x = elements)),
      xml2::xml_attr(data$children, "value")
    ),
    n
  )
  with_defaults(table, keys, titles, n)
}
