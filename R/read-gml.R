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
  scalar <- which(pairs$depth == 2 & !opens)
  values <- decode_entities(gsub("\"", "", pairs$value[scalar], fixed = TRUE))
  part <- function(kind, fields) {
    at <- which(inside & opens & pairs$key == kind)
    key <- ifelse(pairs$key %in% fields, pairs$key, pairs$typed)[scalar]
    table <- attribute_table(match(owner[scalar], at), key, values, length(at))
    own <- lapply(stats::setNames(nm = fields), function(field) {
      table[[field]] %||% rep(NA_character_, length(at))
    })
    c(
      own,
      list(attributes = table[!names(table) %in% fields], line = pairs$line[at])
    )
  }
  is_true <- function(x) grepl("^\"?(1|true)\"?$", x, ignore.case = TRUE)
  directed <- any(is_true(pairs$value[inside & pairs$key == "directed"]))
  edges <- part("edge", c("source", "target", "directed"))
  edges$mutual <- !ifelse(
    is.na(edges$directed), directed, is_true(edges$directed)
  )
  markup_cells(part("node", "id"), edges, options)
}

#' For each position, the last at or before it where a condition holds
#' @param condition Logical vector.
#' @noRd
latest <- function(condition) {
  cummax(seq_along(condition) * condition)
}

#' Split GML into keys and values
#' @param text String from `as_text()`.
#' @return A list of vectors: `key` in lower case and as `typed`, `value` ("["
#'   for a list), `depth` and `line`.
#' @noRd
gml_pairs <- function(text) {
  found <- captures(text, "(\"[^\"]*+\"?|#[^\n]*+|[][]|[^][ \t\n\"]++)")
  kept <- !startsWith(found[[1]], "#")
  tokens <- found[[1]][kept]
  line <- line_at(text, found$at[kept])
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
      "the file ends inside a list.",
      "Close its brackets, or check that it was saved in full."
    ))
  }
  list(
    key = tolower(tokens[keys]), typed = tokens[keys], value = value,
    depth = depth[keys], line = line[keys]
  )
}
