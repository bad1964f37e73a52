# The one table of file formats, and the way from a path to cells through it.

#' Every format, in the order in which they are tried
#' @return A named list. An entry has some of:
#'   * `extensions`: how its files' names end. They pick the network in an
#'     archive, and the format where the content does not tell.
#'   * `needs`: a suggested package.
#'   * `magic` and `as_table`, for a binary format: a test of the bytes, and a
#'     function of bytes and options that returns a table's columns.
#'   * `signature`: a pattern that the text starts with, after any comments.
#'   * `recognise`: a test of the text's start and the options, for a format
#'     that has no signature or needs more.
#'   * `read`: a function of UTF-8 bytes and options that returns cells.
#' @noRd
readers <- function() {
  xml <- "(<[?!][^>]*+>\\s*+|<!--(?s:.*?)-->\\s*+)*<(\\w+:)?"
  list(
    excel = list(
      extensions = c("xlsx", "xlsm", "xls"), needs = "readxl",
      magic = is_workbook, as_table = excel_table
    ),
    stata = list(
      extensions = "dta", needs = "haven",
      magic = is_stata, as_table = stata_table
    ),
    spss = list(
      extensions = c("sav", "zsav"), needs = "haven",
      magic = is_spss, as_table = spss_table
    ),
    mtx = list(
      extensions = "mtx", read = matrix_market_cells,
      recognise = function(start, options) has_line(start, "%%?MatrixMarket")
    ),
    pajek = list(
      extensions = c("net", "paj"), read = pajek_cells,
      recognise = function(start, options) has_line(start, "\\*vertices\\b")
    ),
    gexf = list(
      extensions = "gexf", needs = "xml2", read = gexf_cells,
      signature = paste0(xml, "gexf")
    ),
    graphml = list(
      extensions = "graphml", needs = "xml2", read = graphml_cells,
      signature = "<(\\?xml|!|(\\w+:)?graphml|html)"
    ),
    gml = list(
      extensions = "gml", read = gml_cells,
      signature = "(\\w++\\s++(\"[^\"]*+\"|[\\d.]++)\\s++){0,9}graph\\s*\\["
    ),
    dl = list(
      extensions = "dl", read = dl_cells,
      signature = "dl[\\s,]++(n[rcm]?[\\s=]++\\d|format\\b|(\\w+ )?labels)"
    ),
    json = list(
      extensions = c("json", "cyjs"), needs = "jsonlite", read = json_cells,
      signature = "\\[?\\s*+\\{\\s*+\"|\\[\\s*+\\["
    ),
    netzschleuder = list(
      recognise = is_netzschleuder, read = netzschleuder_cells
    ),
    sif = list(extensions = "sif", recognise = is_sif, read = sif_cells),
    adjlist = list(
      extensions = "adjlist", recognise = is_adjacency_list,
      read = adjacency_list_cells
    ),
    edgelist = list(read = delimited_cells),
    matrix = list(read = delimited_cells)
  )
}

#' List the cells of a file
#' @param file String, a path.
#' @param options List from `file_options()`.
#' @noRd
file_cells <- function(file, options) {
  text <- file_text(file, options)
  options <- text$options
  format <- options$format
  if (format == "auto") {
    format <- recognise_format(text$bytes, options)
  }
  cells <- needed_reader(format)$read(text$bytes, options)
  # No object holds a file's vertex ids, so only an unusual order is kept.
  cells$vertices <- if (is.unsorted(cells$vertices)) cells$vertices
  cells
}

#' An entry of `readers()`, once the package that it needs is there
#' @param format String, its name.
#' @noRd
needed_reader <- function(format) {
  reader <- readers()[[format]]
  for (package in reader$needs) {
    need_package(package, sprintf("The format \"%s\"", format))
  }
  reader
}

#' A file's content as UTF-8 text; a binary table becomes delimited text
#' @inheritParams file_cells
#' @return A list: the `bytes`, and the `options` to read them with. These gain
#'   `source`, the list of `file_source()`.
#' @noRd
file_text <- function(file, options) {
  source <- file_source(file, options$member)
  bytes <- source$bytes
  options$source <- source[c("name", "sibling")]
  binary <- Filter(function(reader) !is.null(reader$magic), readers())
  format <- Find(function(name) binary[[name]]$magic(bytes), names(binary))
  if (options$format %in% setdiff(names(binary), format)) {
    abort(c("It is no {options$format} file.", "Leave out {.arg format}."))
  }
  if (!is.null(options$sheet) && !identical(format, "excel")) {
    abort("{.arg sheet} needs an Excel workbook.")
  }
  if (is.null(format)) {
    refuse_binary(bytes)
    return(list(bytes = as_utf8(bytes, options$encoding), options = options))
  }
  check_limit(length(bytes), "markup_bytes", "It holds", "Save it as CSV.")
  columns <- needed_reader(format)$as_table(bytes, options)
  options[c("separator", "comments")] <- list("\t", FALSE)
  if (!is.null(names(columns))) {
    options$header <- TRUE
  }
  if (options$format == format) {
    options$format <- "auto"
  }
  list(bytes = as_utf8(table_bytes(columns), "UTF-8"), options = options)
}

#' Recognise the format of a text
#' @param bytes Raw vector of UTF-8.
#' @inheritParams file_cells
#' @noRd
recognise_format <- function(bytes, options) {
  start <- text_start(bytes, options)
  content <- paste(start$lines[!is_comment(start$lines)], collapse = "\n")
  starts <- function(pattern) {
    pattern <- sprintf("^\\s*+(?:%s)", pattern)
    grepl(pattern, content, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
  }
  dot <- "(/\\*.*\\*/\\s*)?(strict\\s+)?(di)?graph\\b[^\n,;[]*\\{"
  if (starts(paste0(dot, "|nodedef>|LEDA\\.GRAPH")) ||
    endsWith(plain_file_name(options$source$name), ".lgl")) {
    abort(c(
      "It is a DOT, GDF, LEDA or LGL file, which is not supported.",
      "Save the network as an edge list, or as GraphML, GEXF or GML."
    ))
  }
  formats <- readers()
  signed <- names(Filter(function(reader) !is.null(reader$signature), formats))
  found <- Find(function(name) {
    reader <- formats[[name]]
    name %in% signed && starts(reader$signature) ||
      !is.null(reader$recognise) && reader$recognise(start, options)
  }, names(formats))
  # Such a format's own reader says best what is wrong with the file's start.
  found %||% Find(function(name) {
    has_extension(options$source$name, name) && !is_plain_table(start)
  }, signed) %||% "edgelist"
}

#' Is a text just rows of one length, whatever its file is called?
#' @param start Environment from `text_start()`.
#' @noRd
is_plain_table <- function(start) {
  !any(grepl("[[{<=]", start$lines, useBytes = TRUE)) &&
    length(start$fields) > 2 && length(unique(lengths(start$fields))) == 1 &&
    length(start$fields[[1]]) > 1
}

#' What the recognisers see of a text
#' @inheritParams recognise_format
#' @return An environment: the first `lines`, and the filled `fields` of the
#'   first rows, which are split only if a recogniser asks for them.
#' @noRd
text_start <- function(bytes, options) {
  start <- list2env(list(lines = first_lines(bytes)))
  delayedAssign("fields", assign.env = start, {
    rows <- list_rows(bytes, options, max_rows = sample_rows, strict = FALSE)
    Map(utils::head, row_fields(rows), rows$filled)
  })
  start
}

#' Does one of the first lines start with a pattern?
#' @param start Environment from `text_start()`.
#' @param pattern String.
#' @noRd
has_line <- function(start, pattern) {
  pattern <- paste0("^\\s*+", pattern)
  any(grepl(pattern, start$lines, ignore.case = TRUE, perl = TRUE))
}

#' Does a file's name end as those of a format do?
#' @param name Character vector of file names.
#' @param formats Character vector of names in `readers()`.
#' @noRd
has_extension <- function(name, formats = names(readers())) {
  extensions <- unlist(lapply(readers()[formats], `[[`, "extensions"))
  tolower(sub("^[^.]*$|.*\\.", "", plain_file_name(name))) %in% extensions
}

#' Stop at a binary format that is not read, and say what to do instead
#' @param bytes Raw vector.
#' @noRd
refuse_binary <- function(bytes) {
  start <- utils::head(bytes, 16)
  start <- rawToChar(replace(start, start == 0 | start > 127, charToRaw("~")))
  serialised <- "^(RD[ABX][23]\n|[XB]\n~*[\002\003]|A\r?\n[23]\r?\n[0-9]{6})"
  if (grepl(serialised, start)) {
    abort(c(
      "It is in one of R's own formats, which can carry code.",
      paste(
        "If you trust it, open it with {.fn readRDS} or {.fn load}, and pass",
        "the network to {.fn as_adjacency}."
      )
    ))
  }
  if (has_bytes(bytes, c(0x28, 0xb5, 0x2f, 0xfd))) {
    abort(c("It is compressed with zstd.", "Decompress it, or use gzip."))
  }
  if (is_zip(bytes)) {
    abort(c(
      "It is a document, or an archive inside an archive.",
      "Save the network as CSV or as an Excel workbook, or unpack it."
    ))
  }
}
