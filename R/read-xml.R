# What GraphML and GEXF share: XML, parsed by xml2.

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
        "the XML is malformed, here or above.",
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

#' The children of some elements that have one name
#' @param elements XML node set.
#' @param name String.
#' @return A list: those `children`, and the position of each one's `owner`.
#' @noRd
named_children <- function(elements, name) {
  if (length(elements) == 0) {
    return(list(children = elements, owner = integer()))
  }
  children <- xml2::xml_children(elements)
  owner <- rep(seq_along(elements), xml2::xml_length(elements))
  named <- xml2::xml_name(children) == name
  list(children = children[named], owner = owner[named])
}

#' Fill the gaps in a table of attributes with the defaults of their keys
#' @param table List from `attribute_table()`.
#' @param keys XML node set, the keys' declarations.
#' @param titles Character vector, their names.
#' @param n Integer, the number of nodes or edges.
#' @noRd
with_defaults <- function(table, keys, titles, n) {
  defaults <- named_children(keys, "default")
  values <- trim_blanks(xml2::xml_text(defaults$children))
  for (k in which(!titles[defaults$owner] %in% c(NA, ""))) {
    title <- titles[defaults$owner[k]]
    given <- table[[title]] %||% rep(NA_character_, n)
    table[[title]] <- replace(given, is.na(given), values[k])
  }
  table
}

#' The one graph of a document
#' @param document XML document.
#' @param root String, the name of its root, in lower case.
#' @noRd
only_graph <- function(document, root) {
  graphs <- find_elements(document, sprintf("/%s/graph", root))
  if (length(graphs) != 1) {
    abort(c(
      "It is XML, but holds {length(graphs)} GraphML or GEXF graphs, not one.",
      "Save one network in either format, or as an edge list."
    ))
  }
  graphs
}
