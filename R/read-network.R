#' Read a network from a file
#'
#' Recognises the format, compression, encoding, separator and header from the
#' file's content. One message says what was dropped, merged or guessed, and a
#' malformed or truncated file gets an error with its line.
#'
#' @details
#' * **Edge lists**, parted by blanks, tabs, commas, semicolons or bars. KONECT
#'   and SNAP headers and Gephi's column `Type` keep their meaning. Ids stay
#'   text as typed, so `007` and `7` are two nodes.
#' * **Adjacency matrices** in the same forms, with or without names. A blank
#'   cell is zero.
#' * **Matrix Market**, **Pajek**, **GML** and **GraphML** (which needs the xml2
#'   package).
#'
#' Any of them may be compressed with gzip, bzip2 or xz, or lie in a zip or tar
#' archive. The rules of [as_adjacency()] apply to what is read.
#'
#' @inheritParams as_adjacency
#' @param file Path of a local file.
#' @param format The file's format; `"auto"` recognises it.
#' @param header Does an edge list or a matrix start with a row of names? `NULL`
#'   decides from the content.
#' @param separator `NULL`, or the character between fields: `" "` (any run of
#'   blanks), `"\t"`, `","`, `";"` or `"|"`.
#' @param decimal `NULL`, or the decimal mark of weights: `"."` or `","`. The
#'   other is then taken to mark thousands.
#' @param comments Are lines that start with `#` or `%` comments? Use `FALSE` if
#'   ids can start so, as hashtags do.
#' @param encoding `NULL`, or the file's encoding as [iconv()] names it. Without
#'   a byte-order mark or a declaration it is UTF-8, or else Windows-1252.
#' @param member `NULL`, or the name of the file to read in an archive.
#' @inherit as_adjacency return
#' @references Kunegis, J. (2013). KONECT: the Koblenz network collection.
#'   *Proceedings of the 22nd International Conference on World Wide Web*,
#'   1343-1350.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("from,to,weight", "Ann,Bo,2", "Bo,Cy,1", "Cy,Ann,5"), file)
#' read_network(file)
#' unlink(file)
#' @export
read_network <- function(file, ...,
                         format = c(
                           "auto", "edgelist", "matrix", "mtx", "pajek", "gml",
                           "graphml"
                         ),
                         bipartite = NULL, nodes = NULL,
                         missing = c("error", "absent"), header = NULL,
                         columns = NULL, separator = NULL, decimal = NULL,
                         comments = TRUE, encoding = NULL, member = NULL) {
  options <- c(
    input_options(
      ...,
      bipartite = bipartite, nodes = nodes, missing = missing, columns = columns
    ),
    list(
      format = check_choice(format, eval(formals(read_network)$format)),
      header = if (!is.null(header)) check_flag(header),
      separator = if (!is.null(separator)) check_choice(separator, separators),
      decimal = if (!is.null(decimal)) check_choice(decimal, c(".", ",")),
      comments = check_flag(comments),
      encoding = if (!is.null(encoding)) check_string(encoding, "encoding"),
      member = if (!is.null(member)) check_string(member, "member")
    )
  )
  check_string(file, "file")
  with_one_message(tryCatch(
    assemble(file_cells(file, options), options),
    digof_error = function(error) {
      name <- encodeString(file, quote = "\"")
      error$message <- paste0("Can't read ", name, ". ", error$message)
      stop(error)
    }
  ))
}

#' Check for one string
#' @param x Any object, possibly a missing argument.
#' @param arg String, the argument's name.
#' @noRd
check_string <- function(x, arg) {
  if (missing(x) || !is.character(x) || length(x) != 1 || is.na(x)) {
    abort_argument(x, arg, "one string")
  }
  x
}

#' List the cells of a file
#' @param file String, a path.
#' @param options List of `read_network()`'s checked options.
#' @noRd
file_cells <- function(file, options) {
  bytes <- as_utf8(file_bytes(file, options$member), options$encoding)
  format <- options$format
  if (format == "auto") {
    format <- recognise_format(first_lines(bytes))
  }
  # The one place where a new format is added.
  reader <- switch(format,
    mtx = matrix_market_cells,
    pajek = pajek_cells,
    gml = gml_cells,
    graphml = graphml_cells,
    delimited_cells
  )
  cells <- reader(bytes, options)
  # No object holds a file's vertex ids, so only an unusual order is kept.
  cells$vertices <- if (is.unsorted(cells$vertices)) cells$vertices
  cells
}

#' Recognise a format from a file's first lines
#' @param lines Character vector.
#' @noRd
recognise_format <- function(lines) {
  content <- paste(lines[!is_comment(lines)], collapse = "\n")
  starts <- function(pattern, text = content) {
    any(grepl(paste0("^\\s*", pattern), text, ignore.case = TRUE, perl = TRUE))
  }
  gml_pair <- "\\w+\\s+(\"[^\"]*\"|[\\d.]+)\\s+"
  if (starts("%%?MatrixMarket", lines)) {
    "mtx"
  } else if (starts("\\*vertices\\b", lines)) {
    "pajek"
  } else if (starts("<(\\?xml|!|(\\w+:)?graphml|gexf|html)")) {
    "graphml"
  } else if (starts(sprintf("(%s){0,9}graph\\s*\\[", gml_pair))) {
    "gml"
  } else if (starts(other_formats)) {
    abort(c(
      "It looks like JSON, DOT, UCINET DL or GDF, which are not supported.",
      "Save the network as an edge list, or as Pajek, GML or GraphML."
    ))
  } else {
    "delimited"
  }
}

other_formats <- paste0(
  "(\\[?\\s*\\{\\s*\"|\\[\\s*\\[|(strict\\s+)?(di)?graph\\b[^\n,;]*\\s*\\{|",
  "dl[\\s,]+n[rcm]?\\s*=|nodedef>)"
)
