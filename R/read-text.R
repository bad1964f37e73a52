# From bytes to UTF-8, and from fields to numbers.

byte_order_marks <- list(
  "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff),
  "UTF-8" = c(0xef, 0xbb, 0xbf)
)

#' Decode a file to UTF-8 with no byte-order mark and no control character
#' @param bytes Raw vector.
#' @param encoding `NULL` or a string, the user's word on the encoding.
#' @noRd
as_utf8 <- function(bytes, encoding) {
  encoding <- c(encoding, marked_encoding(bytes), "UTF-8")[1]
  bytes <- recode(bytes, encoding)
  while (has_bytes(bytes, byte_order_marks[["UTF-8"]])) {
    bytes <- bytes[-(1:3)]
  }
  # DOS programs end a file with Ctrl-Z.
  if (has_bytes(bytes, 0x1a, offset = length(bytes) - 1)) {
    length(bytes) <- length(bytes) - 1
  }
  faults <- .Call(C_check_text, bytes)
  if (faults[1] > 0) {
    abort_line(faults[1], c(
      "found a control character, so this is not a text file, or is damaged.",
      "Save the network as CSV, or as Pajek, GML or GraphML."
    ))
  }
  if (faults[2] > 0) {
    bytes <- recode(bytes, "CP1252")
    note(
      "Line {faults[2]} is not UTF-8, so the file was read as Windows-1252.",
      "Set {.arg encoding} if names look wrong."
    )
  }
  bytes
}

#' The encoding that a file marks, declares or shows by its zero bytes
#' @param bytes Raw vector.
#' @return A string, or `NULL`.
#' @noRd
marked_encoding <- function(bytes) {
  marked <- vapply(byte_order_marks, has_bytes, NA, bytes = bytes)
  if (any(marked)) {
    return(names(which(marked))[1])
  }
  start <- utils::head(bytes, 200)
  zeros <- tabulate(2 - which(start == 0) %% 2, 2)
  if (max(zeros) > length(start) / 8 && min(zeros) < max(zeros) / 4) {
    return(c("UTF-16BE", "UTF-16LE")[which.max(zeros)])
  }
  declared <- grepRaw("^<[?]xml[^>]*encoding=.[-A-Za-z0-9_]+", start, value = TRUE)
  declared <- sub(".*encoding=.", "", rawToChar(declared[declared != 0]), useBytes = TRUE)
  # Text that could be read this far is not the UTF-16 that it may claim.
  if (grepl("^(?!utf).", declared, ignore.case = TRUE, perl = TRUE)) declared
}

#' Convert bytes to UTF-8
#' @param bytes Raw vector.
#' @param encoding String, their encoding.
#' @noRd
recode <- function(bytes, encoding) {
  if (encoding == "UTF-8") {
    return(bytes)
  }
  # With toRaw, some versions of R return bytes that they cannot convert as is.
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(e) NA)
  if (is.na(text)) {
    abort(c(
      "It is not valid {encoding} text.",
      "Set {.arg encoding} to a name in {.fn iconvlist}, or save it as UTF-8."
    ))
  }
  charToRaw(text)
}

#' Make one string of UTF-8 bytes, with "\\n" to end lines
#' @param bytes Raw vector.
#' @noRd
as_text <- function(bytes) {
  check_limit(length(bytes), "markup_bytes", "It holds", "Use an edge list.")
  gsub("\r\r\n|\r\n?", "\n", rawToChar(bytes), useBytes = TRUE, perl = TRUE)
}

#' The lines at the start of a file, the last perhaps cut short
#' @param bytes Raw vector of UTF-8.
#' @noRd
first_lines <- function(bytes) {
  text <- as_text(bytes[seq_len(min(length(bytes), 2^16))])
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  iconv(utils::head(lines, 2000), "UTF-8", "UTF-8", sub = "")
}

#' Is each line a comment?
#' @param lines Character vector.
#' @noRd
is_comment <- function(lines) {
  grepl("^\\s*[#%]", lines, perl = TRUE)
}

missing_words <- c("", "na", "nan", "n/a", "#n/a", "null", "none", "?", ".", "-")

#' Read fields as numbers, with `NaN` for those that are none
#' @param text Character vector.
#' @param decimal String, the decimal mark.
#' @return A double vector, with `NA` for a blank or a word such as "NA".
#' @noRd
text_numbers <- function(text, decimal = ".") {
  text <- tolower(gsub("\u2212", "-", trimws(text, whitespace = "\\h")))
  blank <- is.na(text) | text %in% missing_words
  mark <- sprintf("[%s'\u2019\\h]", setdiff(c(".", ","), decimal))
  grouped <- sprintf("^[-+]?[1-9]\\d{0,2}(%s\\d{3})+([%s]\\d*)?$", mark, decimal)
  grouped <- grepl(grouped, text, perl = TRUE)
  text[grouped] <- gsub(mark, "", text[grouped], perl = TRUE)
  if (decimal == ",") {
    text <- chartr(",.", ".,", text)
  }
  words <- c(true = 1, false = 0, inf = Inf, "-inf" = -Inf, word = NaN)
  numbers <- unname(words[match(text, names(words), nomatch = 5)])
  numeral <- is_numeral(text)
  numbers[numeral] <- as.numeric(text[numeral])
  replace(numbers, blank, NA)
}

#' Find the decimal mark that fits all fields
#' @param text Character vector.
#' @return `"."`, `","`, or `NA` if both fit and give different numbers.
#' @noRd
decimal_mark <- function(text) {
  text <- grep(",", text, fixed = TRUE, value = TRUE)
  as_point <- sum(is.nan(text_numbers(text, ".")))
  as_comma <- sum(is.nan(text_numbers(text, ",")))
  if (length(text) > 0 && as_point + as_comma == 0) {
    return(NA)
  }
  if (as_comma < as_point) "," else "."
}

#' Read fields as weights, or stop at the first that is no number
#' @param fields Vector; numbers are taken as they are.
#' @param line Integer vector, each field's line; recycled.
#' @param decimal `NULL` or a string, the decimal mark.
#' @noRd
parse_weights <- function(fields, line, decimal = NULL) {
  if (is.numeric(fields)) {
    return(as.double(fields))
  }
  text <- as.character(unique(fields))
  index <- match(as.character(fields), text)
  stop_at <- function(faulty, message) {
    first <- which(faulty[index])[1]
    found <- list(field = text[index[first]])
    env <- list2env(found, parent = environment())
    abort_line(line[(first - 1) %% length(line) + 1], message, env)
  }
  if (is.null(decimal)) {
    decimal <- decimal_mark(text)
  }
  if (is.na(decimal)) {
    stop_at(grepl(",", text), c(
      "the comma in {quoted(field)} could mark decimals or thousands.",
      "Set {.arg decimal} to \",\" or \".\"."
    ))
  }
  numbers <- text_numbers(text, decimal)
  if (any(is.nan(numbers))) {
    stop_at(is.nan(numbers), c(
      "expected a number, but found {quoted(field)}.", "Correct or remove it."
    ))
  }
  numbers[index]
}

#' Read fields as positions from 1 to `n`, or stop at the first that is not
#' @param fields Integer or character vector.
#' @param n Number, the largest allowed.
#' @param line Integer vector, each field's line.
#' @noRd
parse_positions <- function(fields, n, line) {
  positions <- fields
  if (is.character(fields)) {
    positions <- as.numeric(replace(fields, !is_numeral(fields), NA))
    positions[positions != floor(positions)] <- NA
  }
  faulty <- which(is.na(positions) | positions < 1 | positions > n)
  if (length(faulty) > 0) {
    abort_line(line[faulty[1]], c(
      paste(
        "expected a node number from 1 to {big_number(n)}, but found",
        "{quoted(as.character(fields[faulty[1]]))}."
      ),
      "Correct it, or the number of nodes that the file declares."
    ))
  }
  as.integer(positions)
}
