# Rows of fields, for every line-based format. C code (src/r_rows.h) removes
# what fread() would have to guess at, and keeps each row's line number.

field_mark <- "\x1f"

#' Split text into rows
#' @param bytes Raw vector of UTF-8.
#' @param separator String; `" "` means any run of blanks.
#' @param comments String of the characters that start a comment.
#' @param skip,max_rows Integers: rows to pass over, and most to return.
#' @param keep_empty Flag: keep rows that hold nothing but separators?
#' @param strict Flag: is a bad quotation an error?
#' @return The list that src/r_rows.h describes.
#' @noRd
split_rows <- function(bytes, separator = " ", comments = "#%", skip = 0,
                       max_rows = limits$edges + 1, keep_empty = FALSE,
                       strict = TRUE) {
  rows <- .Call(
    C_split_rows, bytes, separator, comments, skip, max_rows, keep_empty
  )
  if (strict && rows$bad_quote > 0) {
    abort_line(rows$bad_quote, c(
      "a field opens with a quotation mark that nothing closes.",
      "Close it, and double any quotation mark inside it."
    ))
  }
  check_limit(length(rows$line), "edges", "It lists at least")
  rows
}

#' All fields of all rows, in one character vector
#' @param rows List from `split_rows()`.
#' @noRd
flat_fields <- function(rows) {
  text <- rows$text
  text[text == charToRaw("\n")] <- charToRaw(field_mark)
  fields <- strsplit(as_text(text), field_mark, fixed = TRUE, useBytes = TRUE)
  `Encoding<-`(fields[[1]], "UTF-8")
}

#' The fields of a few rows, as a list of character vectors
#' @param rows List from `split_rows()`.
#' @noRd
row_fields <- function(rows) {
  unname(split(flat_fields(rows), rep(seq_along(rows$width), rows$width)))
}

#' Parse columns of many rows
#' @param rows List from `split_rows()`, with at least one row.
#' @param wanted Integer vector, the columns' positions.
#' @param verbatim Integer vector, those whose fields must stay as typed. They
#'   are read as integers only where that changes nothing.
#' @return A list of vectors: numbers where every field is one, else text.
#' @noRd
read_columns <- function(rows, wanted, verbatim) {
  width <- max(rows$width, wanted, 2)
  check_limit(width, "columns", "It has", "Use an edge list.")
  copy <- tempfile()
  on.exit(unlink(copy))
  # A header as wide as the widest row leaves fread() no shape to detect.
  header <- paste0(paste0("V", seq_len(width), collapse = field_mark), "\n")
  writeBin(charToRaw(header), copy)
  write_all(rows$text, file(copy, "ab"))
  parse <- function(select, text, doubles = NULL) {
    classes <- Filter(length, list(character = text, numeric = doubles))
    as.list(data.table::fread(
      file = copy, sep = field_mark, quote = "", dec = ".", header = TRUE,
      skip = 0, fill = TRUE, select = select, na.strings = NULL,
      colClasses = if (length(classes) > 0) classes,
      integer64 = "double", logical01 = FALSE, encoding = "UTF-8",
      data.table = FALSE, showProgress = FALSE, verbose = FALSE,
      nThread = min(2, data.table::getDTthreads())
    ))
  }
  other <- wanted[!rows$integer[wanted] %in% TRUE]
  # Left to guess, fread() may turn to 64-bit integers far down a column. It
  # warns if a column of doubles holds words, which are then judged as text.
  worded <- FALSE
  columns <- or_damaged(withCallingHandlers(
    parse(wanted, intersect(other, verbatim), setdiff(other, verbatim)),
    warning = function(warning) {
      worded <<- TRUE
      invokeRestart("muffleWarning")
    }
  ))
  if (worded) {
    columns <- or_damaged(parse(wanted, other))
  }
  # fread() also guesses dates and flags; parse_weights() is to judge those.
  guessed <- !vapply(columns, function(x) is.numeric(x) || is.character(x), NA)
  if (any(guessed)) {
    columns[guessed] <- or_damaged(parse(wanted[guessed], wanted[guessed]))
  }
  if (length(columns[[1]]) != length(rows$line)) {
    abort_damaged()
  }
  unname(columns)
}

#' Stop at the first row with a wrong number of fields
#' @param line,found Integer vectors: each row's line and number of fields.
#' @param expected Integer.
#' @param faulty Logical vector, which rows are wrong.
#' @noRd
check_widths <- function(line, found, expected, faulty = found != expected) {
  first <- which(faulty)[1]
  if (is.na(first)) {
    return(invisible())
  }
  short <- found[first] < expected
  abort_line(line[first], c(
    "expected {count_of(expected, 'field')}, but found {found[first]}.",
    if (short && first == length(line) && first > 1) {
      "Complete or remove this last line; the file may be cut short."
    } else if (sum(faulty) > 1) {
      paste(
        "{big_number(sum(faulty))} lines differ so. Set {.arg separator} or",
        "{.arg format}; lines of a node and all its targets are \"adjlist\"."
      )
    } else if (short) {
      "Complete or remove the line."
    } else {
      "Remove the extra field, or check that no name holds the separator."
    }
  ))
}

#' Stop if a file does not hold as many entries as it declares
#' @param found,declared Numbers.
#' @param noun String, what is counted.
#' @param line Integer, the last line read.
#' @noRd
check_declared <- function(found, declared, noun, line) {
  if (found != declared) {
    abort_line(line, c(
      paste(
        "the data end after {count_of(found, noun)}, but the file declares",
        "{big_number(declared)}."
      ),
      if (found < declared) {
        "Correct its header, or check that it was saved in full."
      } else {
        "Correct its header, or remove what does not belong."
      }
    ))
  }
}

#' Stop because there is nothing to read
#' @noRd
abort_empty <- function() {
  abort(c("It holds no data.", "Check that it was saved in full."))
}

#' Stop because there is nothing below the header
#' @noRd
abort_header_only <- function() {
  abort(c(
    "It holds only a header, and no data.",
    "If that line is an edge, use {.code header = FALSE}."
  ))
}
