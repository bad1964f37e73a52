# The header of a UCINET DL file: everything above "data:".

dl_formats <- c(
  fullmatrix = "fm", upperhalf = "uh", lowerhalf = "lh", nodelist1 = "nl1",
  nodelist2 = "nl2", nodelist1b = "nl1b", edgelist1 = "el1", edgelist2 = "el2",
  edgearray1 = "ea1", edgearray2 = "ea2"
)

#' Read the header of a DL file
#' @param text String, the header.
#' @return A list: the `format`; the `size` (rows and columns) and the number of
#'   `matrices`; the flags `bipartite` and `diagonal`; and, each for `row`,
#'   `column` and `matrix`, the `labels` and whether they are `embedded`.
#' @noRd
dl_header <- function(text) {
  side <- "(?:\\b(row|col(?:umn)?|matrix|level)\\s++)?"
  # A list of labels runs to the next line that starts with a keyword.
  keyword <- paste0(
    "(?:(?:row|col(?:umn)?|matrix|level)\\s++)?labels\\s*+(?::|embedded)|",
    "(?:n[rcm]?|format|diagonal)\\s*+=|diagonal\\s++(?:pres|abs)ent"
  )
  listed <- sprintf(
    "(?i)%s\\blabels\\s*+:((?:\"[^\"]*+\"|(?!%s)[^\\s\"]++|\\s++)*+)", side,
    keyword
  )
  lists <- captures(text, listed)
  rest <- tolower(`Encoding<-`(
    gsub(listed, " ", text, perl = TRUE, useBytes = TRUE), "UTF-8"
  ))
  setting <- function(name, value = "\\w++") {
    captures(rest, sprintf("\\b%s\\b[\\s=]*+(%s)", name, value))[[1]][1]
  }
  number <- function(name) as.numeric(setting(name, "\\d++"))
  size <- first_known(list(c(number("nr"), number("nc")), rep(number("n"), 2)))
  if (anyNA(size)) {
    abort_line(1L, "the header must give the number of nodes: n, or nr and nc.")
  }
  check_limit(size, "nodes", "Its header declares")
  matrices <- max(number("nm"), 1, na.rm = TRUE)
  check_limit(matrices, "layers", "Its header declares")
  format <- dl_format(setting("format"))
  embedded <- captures(rest, paste0(side, "\\b(?:labels\\s++)?embedded"))[[1]]
  labels <- lapply(lists[[2]], dl_labels)[dl_sides(lists[[1]])]
  list(
    format = format, size = size, matrices = matrices,
    bipartite = size[1] != size[2] || endsWith(format, "2"),
    diagonal = !setting("diagonal") %in% c("absent", "no"),
    labels = stats::setNames(labels, c("row", "column", "matrix")),
    embedded = !is.na(dl_sides(embedded))
  )
}

#' Which of a header's phrases speaks of rows, of columns and of matrices
#' @param words Character vector, each one's first word; `""` for "labels".
#' @noRd
dl_sides <- function(words) {
  initial <- substr(tolower(words), 1, 1)
  first <- function(initials) which(initial %in% initials)[1]
  c(
    row = first(c("r", "")), column = first(c("c", "")),
    matrix = first(c("m", "l"))
  )
}

#' Split a list of labels
#' @param text String.
#' @noRd
dl_labels <- function(text) {
  found <- captures(text, "\"([^\"]*+)\"|([^\\s,\"]++)")
  paste0(found[[1]], found[[2]])
}

#' The full name of a DL format
#' @param word String or `NA`, as the header has it.
#' @noRd
dl_format <- function(word) {
  word <- sub("^(edgelist|nodelist)$", "\\11", if (is.na(word)) "fm" else word)
  k <- c(match(word, dl_formats), pmatch(word, names(dl_formats)))
  if (all(is.na(k))) {
    abort(c(
      "Its DL format, {quoted(word)}, is not supported.",
      "Export it as a full matrix, an edge list or a node list."
    ))
  }
  names(dl_formats)[k[!is.na(k)][1]]
}
