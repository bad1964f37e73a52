# From fields to weights and node numbers.

missing_words <- c(
  "", "na", "nan", "n/a", "#n/a", "null", "none", "?", ".", "-"
)

#' Read fields as numbers, with `NaN` for those that are none
#' @param text Character vector.
#' @param decimal String, the decimal mark.
#' @return A double vector, with `NA` for a blank or a word such as "NA".
#' @noRd
text_numbers <- function(text, decimal = ".") {
  text <- tolower(gsub("\u2212", "-", trim_blanks(text)))
  blank <- is.na(text) | text %in% missing_words
  mark <- sprintf("[%s'\u2019\\h]", setdiff(c(".", ","), decimal))
  pattern <- "^[-+]?[1-9]\\d{0,2}(%s\\d{3})+([%s]\\d*)?$"
  grouped <- grepl(sprintf(pattern, mark, decimal), text, perl = TRUE)
  text[grouped] <- gsub(mark, "", text[grouped], perl = TRUE)
  if (decimal == ",") {
    text <- chartr(",.", ".,", text)
  }
  words <- c(
    true = 1, false = 0, inf = Inf, "+inf" = Inf, "-inf" = -Inf, word = NaN
  )
  numbers <- unname(words[match(text, names(words), nomatch = length(words))])
  numeral <- is_numeral(text)
  numbers[numeral] <- as.numeric(text[numeral])
  replace(numbers, blank, NA)
}

#' Find the decimal mark that fits all fields
#' @param text Character vector.
#' @return `"."`, `","`, or `NA` if both fit and give different numbers.
#' @noRd
decimal_mark <- function(text) {
  text <- grep("[.,]", text, value = TRUE)
  as_point <- sum(is.nan(text_numbers(text, ".")))
  as_comma <- sum(is.nan(text_numbers(text, ",")))
  if (any(grepl(",", text, fixed = TRUE)) && as_point + as_comma == 0) {
    return(NA)
  }
  if (as_comma < as_point) "," else "."
}

#' Point out weights such as "1.500", whose point may mark thousands
#' @param text Character vector, a sample of the weights.
#' @param separator String, the file's.
#' @param decimal `NULL`, or the user's decimal mark.
#' @noRd
note_points <- function(text, separator, decimal) {
  marked <- grep("[.,]", text, value = TRUE)
  grouped <- length(marked) > 0 &&
    all(grepl("^-?[1-9]\\d?\\d?\\.\\d{3}$", marked))
  # A program that pads 1.5 to 1.500 does not leave other numbers bare.
  padded <- any(endsWith(marked, "0")) && any(grepl("^[1-9]\\d*$", text))
  if (is.null(decimal) && grouped && (separator == ";" || padded)) {
    note(
      "Read the point in {quoted(marked[1])} as a decimal mark. If it marks",
      "thousands, use {.code decimal = \",\"}."
    )
  }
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
