#' Read a network from a file
#'
#' Recognises the format, compression, encoding, separator and header from the
#' file's content. One message says what was dropped, merged or guessed, and a
#' malformed file gets an error with its line. The rules of [as_adjacency()]
#' apply to what is read. [read_layers()] keeps a file's layers apart.
#'
#' @section Formats:
#' * `"edgelist"`: parted by blanks, tabs, commas, semicolons or bars, perhaps
#'   with a Python dictionary of attributes, or a survey's nominations. KONECT
#'   and SNAP headers and Gephi's column `Type` keep their meaning. Ids stay
#'   text as typed, so `007` and `7` are two nodes.
#' * `"matrix"`: in the same forms, with or without names. A blank cell is zero.
#' * `"adjlist"`: a node and then all its targets on each line.
#' * `"sif"`: a node, a relation and its targets on each line.
#' * `"mtx"`: Matrix Market.
#' * `"pajek"`: a network, or the first one of a project.
#' * `"dl"`: UCINET's full and half matrices, edge lists and node lists.
#' * `"gml"`, and with the xml2 package `"graphml"` and `"gexf"`.
#' * `"json"`: nodes and `links` or `edges`, with the jsonlite package.
#' * `"netzschleuder"`: that collection's zip of CSV files.
#' * `"excel"` with the readxl package, and `"stata"` and `"spss"` with haven:
#'   any table that a text file could hold.
#'
#' Any of them may be compressed with gzip, bzip2 or xz, or lie in a zip or tar
#' archive. R's own formats can carry code and are never opened: use
#' [readRDS()] on a file that you trust, and then [as_adjacency()].
#'
#' @section Limits:
#' Past a limit, a `digof_limit_error` comes before the allocation, also for a
#' size that a file only declares.
#'
#' | Size | Limit |
#' |---|---|
#' | Nodes, on either side | 50 million |
#' | Edges | 1 billion |
#' | Layers | 10,000 |
#' | An edge list, matrix or Matrix Market file, once decompressed | 8 GB |
#' | Any other file, or one that is not UTF-8 | 2 GB |
#' | Columns of a table | 100,000 |
#' | Cells of a sheet, or pairs with `unlisted = "unobserved"` | 400 million |
#' | Levels of nesting in JSON | 100 |
#'
#' @inheritParams as_adjacency
#' @param file Path of a local file.
#' @param format One of the formats below; `"auto"` recognises it.
#' @param header Does a table start with a row of names? `NULL` decides from the
#'   content.
#' @param separator `NULL`, or the character between fields: `" "` (any run of
#'   blanks), `"\t"`, `","`, `";"` or `"|"`.
#' @param decimal `NULL`, or the decimal mark of weights: `"."` or `","`. The
#'   other is then taken to mark thousands.
#' @param comments Are lines that start with `#` or `%` comments? Use `FALSE` if
#'   ids can start so, as hashtags do.
#' @param encoding `NULL`, or the file's encoding as [iconv()] names it. Without
#'   a byte-order mark or a declaration it is UTF-8, or else Windows-1252.
#' @param member `NULL`, or the name of the file to read in an archive.
#' @param sheet The name or position of an Excel sheet. `NULL` takes one that is
#'   named like "edges", else the first.
#' @inherit as_adjacency return
#' @references Kunegis, J. (2013). KONECT: the Koblenz network collection.
#'   *Proceedings of the 22nd International Conference on World Wide Web*,
#'   1343-1350.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("from,to,weight", "Ann,Bo,2", "Bo,Cy,1", "Cy,Ann,5"), file)
#' read_network(file)
#' read_network(file, weights = FALSE)
#' unlink(file)
#' @export
read_network <- function(file, ..., format = "auto", bipartite = NULL,
                         nodes = NULL,
                         missing = c("error", "absent", "unobserved"),
                         header = NULL, columns = NULL, separator = NULL,
                         decimal = NULL, comments = TRUE, encoding = NULL,
                         member = NULL, sheet = NULL, weights = NULL,
                         nonrespondents = NULL,
                         unlisted = c("absent", "unobserved")) {
  check_dots_empty(...)
  options <- file_options(
    format = format, bipartite = bipartite, nodes = nodes, missing = missing,
    header = header, columns = columns, separator = separator,
    decimal = decimal, comments = comments, encoding = encoding,
    member = member, sheet = sheet, weights = weights,
    nonrespondents = nonrespondents, unlisted = unlisted
  )
  check_string(file, "file")
  with_one_message(naming_file(
    file, assemble(file_cells(file, options), options)
  ))
}

#' @rdname as_layers
#' @export
read_layers <- function(file, ..., layer = NULL) {
  if (missing(file) || !is.character(file) || !are_columns(unique(file))) {
    abort_argument(file, "file", "one path or more")
  }
  given <- list(...)
  parts <- layer_sources(file, given[["member"]], given[["sheet"]])
  given[c("member", "sheet")] <- NULL
  with_one_message({
    options <- do.call(
      file_options, c(given, list(layer = layer)), quote = TRUE
    )
    options$wants_layers <- length(parts) == 1
    sources <- for_each_layer(parts, function(part) {
      options[c("member", "sheet")] <- part[c("member", "sheet")]
      naming_file(part$file, file_cells(part$file, options))
    })
    lapply(assemble_layers(sources, options), `[[`, "A")
  })
}

#' Pair files with the members and sheets to read, and name each
#' @param file Character vector of paths.
#' @param member,sheet Any objects: `NULL`, one value, or one for each layer.
#' @return A named list of lists, each with `file`, `member` and `sheet`.
#' @noRd
layer_sources <- function(file, member, sheet) {
  given <- list(file = file, member = member, sheet = sheet)
  n <- max(lengths(given))
  if (!all(lengths(given) %in% c(0, 1, n))) {
    abort("{.arg file}, {.arg member} and {.arg sheet} differ in length.")
  }
  parts <- lapply(seq_len(n), function(k) {
    part <- lapply(given, function(x) unname(x[min(k, length(x))]))
    file_options(member = part$member, sheet = part$sheet)
    part
  })
  varied <- given[[which.max(lengths(given))]]
  stems <- sub("\\.[A-Za-z]+$", "", plain_file_name(as.character(varied)))
  named <- which(nzchar(names(varied), keepNA = TRUE))
  names(parts) <- replace(stems, named, names(varied)[named])
  stats::setNames(parts, layer_labels(parts))
}

#' Check the options of `read_network()` and `read_layers()`
#' @inheritParams read_network
#' @param ... Those of `input_options()`.
#' @return A list of them all.
#' @noRd
file_options <- function(..., format = "auto", header = NULL, separator = NULL,
                         decimal = NULL, comments = TRUE, encoding = NULL,
                         member = NULL, sheet = NULL) {
  options <- input_options(...)
  if (!is_default(format, "auto")) {
    options$format <- check_choice(format, c("auto", names(readers())))
  }
  if (!is.null(sheet) && !(are_columns(sheet) && length(sheet) == 1)) {
    abort_argument(sheet, "sheet", "one name or position")
  }
  c(options, list(
    header = if (!is.null(header)) check_flag(header),
    separator = if (!is.null(separator)) check_choice(separator, separators),
    decimal = if (!is.null(decimal)) check_choice(decimal, c(".", ",")),
    comments = check_flag(comments),
    encoding = if (!is.null(encoding)) check_string(encoding, "encoding"),
    member = if (!is.null(member)) check_string(member, "member"),
    sheet = sheet
  ))
}

#' Run code, and start its errors with a file's name
#' @param file String, a path.
#' @param code Expression, whose value is returned.
#' @noRd
naming_file <- function(file, code) {
  tryCatch(code, digof_error = function(error) {
    name <- encodeString(file, quote = "\"")
    error$message <- paste0("Can't read ", name, ". ", error$message)
    stop(error)
  })
}
