# GML: nested lists of keys and values.

#' List the cells of a GML file
#' @inheritParams delimited_cells
#' @noRd
gml_cells <- function(bytes, options) {
  pairs <- gml_pairs(as_text(bytes))
  opens <- pairs$value == "["
  graphs <- which(opens & pairs$depth == 0 & pairs$key == "graph")
  if (length(graphs) != 1) {
    abort_line(
      c(pairs$line[graphs[-1]], 1L)[1],
      "expected one graph, but the file has {length(graphs)}."
    )
  }
  inside <- pairs$depth == 1 & latest(pairs$depth == 0) == graphs
  owner <- latest(pairs$depth <= 1)
  attribute <- function(owners, keys) {
    first_known(lapply(keys, function(key) {
      found <- which(pairs$depth == 2 & pairs$key == key & !opens)
      gml_string(pairs$value[found][match(owners, owner[found])])
    }))
  }
  nodes <- which(inside & opens & pairs$key == "node")
  edges <- which(inside & opens & pairs$key == "edge")
  directed <- gml_string(pairs$value[inside & pairs$key == "directed"])
  markup_cells(
    list(
      id = attribute(nodes, "id"), label = attribute(nodes, c("name", "label")),
      mode = attribute(nodes, c("bipartite", "type")), line = pairs$line[nodes]
    ),
    list(
      source = attribute(edges, "source"), target = attribute(edges, "target"),
      weight = attribute(edges, c("weight", "value")), line = pairs$line[edges],
      mutual = !any(tolower(directed) %in% c("1", "true"))
    ),
    options
  )
}

#' For each position, the last at or before it where a condition holds
#' @param condition Logical vector.
#' @noRd
latest <- function(condition) {
  cummax(seq_along(condition) * condition)
}

#' Split GML into keys and values
#' @param text String from `as_text()`.
#' @return A list of vectors: `key`, `value` ("[" for a list), `depth`, `line`.
#' @noRd
gml_pairs <- function(text) {
  # Positions in bytes keep substring() from counting characters each time.
  Encoding(text) <- "bytes"
  pattern <- "\"[^\"]*+\"?|#[^\n]*+|[][]|[^][ \t\n\"]++"
  at <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]]
  tokens <- substring(text, at, at + attr(at, "match.length") - 1)
  Encoding(tokens) <- "UTF-8"
  kept <- at > 0 & !startsWith(tokens, "#")
  tokens <- tokens[kept]
  line <- line_at(text, at[kept])
  closes <- tokens == "]"
  depth <- cumsum((tokens == "[") - closes)
  is_key <- !closes & cumsum(!closes) %% 2 == 1
  keys <- which(is_key)
  value <- tokens[keys + 1]
  faulty <- c(
    which(depth < 0),
    keys[!grepl("^[A-Za-z_][^\"]*$", tokens[keys]) | value %in% "]"]
  )
  if (length(faulty) > 0) {
    abort_line(line[min(faulty)], c(
      "expected a key and its value, but found {quoted(tokens[min(faulty)])}.",
      "Check the brackets and quotation marks up to here."
    ))
  }
  if (anyNA(value) || any(utils::tail(depth, 1) > 0)) {
    abort_line(max(line), c(
      "the file ends inside a list.", "It may be truncated."
    ))
  }
  list(
    key = tolower(tokens[keys]), value = value, depth = depth[keys],
    line = line[keys]
  )
}

#' Unquote GML values and decode their character entities
#' @param values Character vector.
#' @noRd
gml_string <- function(values) {
  values <- gsub("\"", "", values, fixed = TRUE)
  coded <- grep("&", values, fixed = TRUE)
  text <- values[coded]
  at <- gregexpr("&(#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6}|[a-z]+);", text)
  regmatches(text, at) <- lapply(regmatches(text, at), function(entities) {
    name <- gsub("[&;]", "", entities)
    code <- c(quot = 34, amp = 38, apos = 39, lt = 60, gt = 62)[name]
    decimal <- grepl("^#[0-9]", name)
    hex <- startsWith(name, "#x")
    code[decimal] <- strtoi(substring(name[decimal], 2), 10)
    code[hex] <- strtoi(substring(name[hex], 3), 16)
    code[code %in% 0 | code > 0x10FFFF] <- NA
    first_known(list(intToUtf8(code, multiple = TRUE), entities))
  })
  replace(values, coded, text)
}
