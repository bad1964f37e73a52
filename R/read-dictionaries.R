# Edges that end in a Python dictionary of attributes, as NetworkX writes them:
# two nodes a line, or in its multi-line lists a node and then a target a line.

dictionary_start <- "[ \t,;|]\\{(?=['\"}])"

#' Does a text's first edge end in a dictionary?
#' @param lines Character vector, its first lines.
#' @noRd
has_dictionaries <- function(lines) {
  lines <- lines[!is_comment(lines) & grepl("\\S", lines, perl = TRUE)]
  ends <- grepl(dictionary_start, lines, perl = TRUE) &
    grepl("\\}\\s*+$|\\{'\\w++': ", lines, perl = TRUE)
  # A node of a multi-line list is followed by its number of targets.
  isTRUE(ends[!grepl("^\\S++\\s++\\d++$", lines, perl = TRUE)][1])
}

#' List the cells of such a file
#' @inheritParams delimited_cells
#' @noRd
dictionary_cells <- function(bytes, options) {
  text <- as_text(bytes)
  pattern <- paste0(dictionary_start, "([^\n]*+)")
  found <- captures(text, pattern)
  line <- line_at(text, found$at)
  open <- !grepl("\\}\\s*+$", found[[1]], perl = TRUE)
  if (any(open)) {
    abort_line(line[open][1], "the dictionary has no closing brace.")
  }
  text <- gsub(pattern, "", text, perl = TRUE, useBytes = TRUE)
  # A node may be a tuple.
  tuple <- "(?m)(?<=^|[ \t])(\\([^()\"\n]*+\\))(?=[ \t]|$)"
  text <- gsub(tuple, "\"\\1\"", text, perl = TRUE, useBytes = TRUE)
  edges <- dictionary_ends(list_rows(charToRaw(text), options), line)
  if (!is.null(options$columns)) {
    edges[1:2] <- edges[locate_columns(edges[1:2], options$columns)]
    options$weights <- options$weights %||% FALSE
  }
  pairs <- dictionary_pairs(found[[1]])
  attributes <- attribute_table(
    match(line[pairs$owner], edges$line), pairs$key, pairs$value,
    length(edges$line)
  )
  edge_cells(
    c(edges, attribute_cells(attributes, options, edges$line)), options
  )
}

#' The ends of the edges, once the dictionaries are cut off
#' @param rows List from `split_rows()`.
#' @param line Integer vector, the lines that had one.
#' @return A list, as `edge_cells()` takes.
#' @noRd
dictionary_ends <- function(rows, line) {
  fields <- flat_fields(rows)
  first <- cumsum(as.double(rows$width)) - rows$width + 1
  edge <- rows$line %in% line
  if (!any(edge) || edge[1] || any(rows$width[edge] > 1)) {
    check_widths(rows$line, rows$width, 2)
    return(list(from = fields[first], to = fields[first + 1], line = rows$line))
  }
  check_widths(rows$line[!edge], rows$width[!edge], 2)
  nodes <- fields[first[!edge]]
  list(
    from = nodes[cumsum(!edge)[edge]], to = fields[first[edge]],
    line = rows$line[edge], nodes = nodes
  )
}

#' The keys and values at the top level of some dictionaries
#' @param bodies Character vector, each without its opening brace.
#' @return A list: `key`, `value` (`NA` for None), and the position of its
#'   `owner`.
#' @noRd
dictionary_pairs <- function(bodies) {
  string <- "'(?:[^'\\\\\n]++|\\\\.)*+'|\"(?:[^\"\\\\\n]++|\\\\.)*+\""
  nested <- sprintf("([[({](?:%s|[^][(){}'\"\n]++|(?3))*+[])}])", string)
  pattern <- sprintf(
    "(%1$s|\\w++)(*SKIP): *+((?:%1$s|%2$s|[^][(){}'\",\n]++)++)", string, nested
  )
  text <- paste(bodies, collapse = "\n")
  found <- captures(text, pattern)
  unquote <- function(x) sub("^['\"](.*)['\"]$", "\\1", x, perl = TRUE)
  # NumPy 2 shows a number as np.float64(2.5).
  value <- sub(
    "^(?:np\\.\\w++|Decimal)\\((.*)\\)$", "\\1", found[[2]], perl = TRUE
  )
  list(
    key = unquote(found[[1]]), owner = line_at(text, found$at),
    value = replace(unquote(trim_blanks(value)), value == "None", NA)
  )
}
