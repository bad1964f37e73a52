# From bytes in any encoding to UTF-8 text.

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
  if (length(bytes) == 0) {
    abort_empty()
  }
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
      "{.code ?read_network} lists the formats that are read."
    ))
  }
  if (faults[2] > 0) {
    bytes <- recode_legacy_lines(bytes)
    note(
      "Read lines that are not UTF-8 (first: line {faults[2]}) as",
      "Windows-1252. Set {.arg encoding} if names look wrong."
    )
  }
  bytes
}

#' The encoding that a file marks, declares or shows by its zero bytes
#' @param bytes Raw vector.
#' @return A character vector of one name or none.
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
  # Text that could be read this far is not the UTF-16 that it may claim.
  pattern <- "^<\\?xml[^>]*encoding=.(?!utf|UTF)\\K[-\\w]+"
  text <- rawToChar(start[start > 0 & start < 128])
  regmatches(text, regexpr(pattern, text, perl = TRUE))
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
  text <- tryCatch(
    iconv(list(bytes), encoding, "UTF-8"),
    error = function(error) NA
  )
  if (is.na(text)) {
    abort(c("It is not valid {encoding} text.", "{encoding_advice}"))
  }
  charToRaw(text)
}

#' Decode as Windows-1252 only the lines that are not UTF-8
#'
#' A file joined from two sources then keeps the names of both.
#' @param bytes Raw vector.
#' @noRd
recode_legacy_lines <- function(bytes) {
  lines <- strsplit(as_text(bytes), "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  legacy <- !validUTF8(lines)
  lines[legacy] <- iconv(lines[legacy], "CP1252", "UTF-8")
  if (anyNA(lines)) {
    abort_line(which(is.na(lines))[1], c(
      "the text is neither UTF-8 nor Windows-1252.", "{encoding_advice}"
    ))
  }
  charToRaw(paste(`Encoding<-`(lines, "UTF-8"), collapse = "\n"))
}

encoding_advice <- "Set `encoding` to a name in `iconvlist()`, or use UTF-8."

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

#' What the groups of a pattern capture, at each of its matches in a text
#' @param text String from `as_text()`.
#' @param pattern String, a Perl pattern with groups.
#' @return A list of character vectors, one a group; then `at`, each match's
#'   position in bytes.
#' @noRd
captures <- function(text, pattern) {
  # Positions in bytes keep substring() from counting characters each time.
  Encoding(text) <- "bytes"
  at <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]]
  first <- attr(at, "capture.start")
  last <- first + attr(at, "capture.length") - 1
  groups <- lapply(seq_len(ncol(first)), function(k) {
    `Encoding<-`(substring(text, first[, k], last[, k])[at > 0], "UTF-8")
  })
  c(groups, list(at = at[at > 0]))
}

#' The line of each of some bytes of a text
#' @param text String from `as_text()`.
#' @param at Integer vector of byte positions.
#' @noRd
line_at <- function(text, at) {
  findInterval(at, which(charToRaw(text) == charToRaw("\n"))) + 1L
}
