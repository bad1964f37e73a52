# Node names: how ids become text, and in what order nodes stand.

#' Write ids as trimmed UTF-8 text, with `NA` for a blank
#' @param ids Atomic vector or factor.
#' @noRd
id_text <- function(ids) {
  ids <- plain_values(ids)
  if (is.numeric(ids) && !inherits(ids, "integer64")) {
    return(number_text(as.vector(ids)))
  }
  text <- enc2utf8(as.character(ids))
  invalid <- !validUTF8(text)
  text[invalid] <- iconv(text[invalid], "UTF-8", "UTF-8", sub = "byte")
  text <- trim_blanks(text)
  replace(text, !nzchar(text), NA)
}

#' Remove blanks at both ends, in linear time, which `trimws()` does not keep to
#' @param text Character vector.
#' @noRd
trim_blanks <- function(text) {
  text <- sub("^[\\h\\v]++", "", text, perl = TRUE)
  sub("[\\h\\v]++(*SKIP)$", "", text, perl = TRUE)
}

#' Write numeric ids in full, so that 1e5 and 100000L are one node
#' @param ids Numeric vector.
#' @noRd
number_text <- function(ids) {
  if (is.integer(ids)) {
    return(as.character(ids))
  }
  if (any(abs(ids) > 2^53, na.rm = TRUE)) {
    note(
      "Some ids are too large for R's numbers to hold exactly, so distinct",
      "nodes may have merged. Read ids as text."
    )
  }
  # Adding 0 turns -0 into 0.
  text <- sprintf(c("%.15g", "%.0f")[1 + ids %% 1 %in% 0], ids + 0)
  known <- which(!is.na(ids))
  rounded <- known[as.numeric(text[known]) != ids[known]]
  text[rounded] <- sprintf("%.17g", ids[rounded])
  replace(text, is.na(ids), NA)
}

#' Is each string a plain decimal number?
#' @param text Character vector.
#' @noRd
is_numeral <- function(text) {
  grepl("^[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d+)?$", text, perl = TRUE)
}

#' Sort names the same way in every locale: numbers by value, "v2" before "v10"
#' @param names Character vector.
#' @noRd
sort_names <- function(names) {
  stem <- character(length(names))
  text <- !is_numeral(names)
  stem[text] <- sub("\\d++(*SKIP)$", "", names[text], perl = TRUE)
  number <- as.numeric(substring(names, nchar(stem) + 1))
  names[order(stem, number, names, method = "radix", na.last = FALSE)]
}

#' Turn columns of ids into positions in their sorted names
#' @param columns List of atomic vectors or factors that share one set of nodes.
#' @return A list: `names`, and `positions`, one integer vector a column.
#' @noRd
index_ids <- function(columns) {
  top <- small_integer_bound(columns)
  if (!is.na(top)) {
    # Counting is several times faster than hashing. Slot 1 is for id 0.
    slots <- lapply(columns, `+`, 1L)
    used <- Reduce(`|`, lapply(slots, function(s) tabulate(s, top + 1L) > 0))
    rank <- cumsum(used)
    return(list(
      names = as.character(which(used) - 1L),
      positions = lapply(slots, function(s) rank[s])
    ))
  }
  distinct <- lapply(columns, unique)
  text <- lapply(distinct, id_text)
  names <- sort_names(setdiff(unlist(text), NA))
  note_lookalikes(names)
  locate <- function(ids, distinct, text) {
    match(text, names)[match(ids, distinct)]
  }
  list(names = names, positions = Map(locate, columns, distinct, text))
}

#' Point out ids that may be one node typed in two ways
#' @param names Character vector of distinct ids.
#' @noRd
note_lookalikes <- function(names) {
  key <- names
  wide <- which(nchar(names, "bytes") > nchar(names))
  # Accented Latin letters, then the full-width forms of ASCII.
  accented <- c(0xe0:0xe5, 0xe7:0xef, 0xf1:0xf6, 0xf9:0xfd, 0xff01:0xff5e)
  plain <- paste0("aaaaaaceeeeiiiinooooouuuuy", intToUtf8(0x21:0x7e))
  plain <- c(utf8ToInt(plain), rep(32L, 2))
  key[wide] <- vapply(tolower(names[wide]), function(name) {
    codes <- utf8ToInt(name)
    found <- match(codes, c(accented, 0xa0, 0x202f))
    codes[!is.na(found)] <- plain[found[!is.na(found)]]
    intToUtf8(codes[codes < 0x300 | codes > 0x36f])
  }, "")
  padding <- " \\K ++|\\.0*+$|^0+(?=\\d)"
  key <- gsub(padding, "", tolower(key), perl = TRUE, useBytes = TRUE)
  exponent <- grepl("e", key, fixed = TRUE) & is_numeral(key)
  key[exponent] <- sprintf("%.15g", as.numeric(key[exponent]))
  again <- anyDuplicated(key)
  if (again > 0) {
    note(
      "Kept ids that look alike as separate nodes, such as",
      "{quoted(names[key == key[again]])}."
    )
  }
}

#' The largest id, if all are integers small enough to tabulate; else `NA`
#' @param columns List of atomic vectors or factors.
#' @noRd
small_integer_bound <- function(columns) {
  bound <- function(ids) {
    plain <- is.integer(ids) && !is.object(ids) && !anyNA(ids)
    if (plain && min(ids, 0L) == 0) max(ids, 0L) else NA
  }
  top <- max(vapply(columns, bound, 0L))
  if (isTRUE(top <= min(4 * length(columns[[1]]), 1e9))) top else NA
}

#' Make the names of a matrix's side or a graph's nodes usable
#' @param names Atomic vector, or `NULL` to number the nodes.
#' @param n Integer, the number of nodes.
#' @noRd
distinct_names <- function(names, n) {
  if (length(names) == 0) {
    return(as.character(seq_len(n)))
  }
  names <- if (is.character(names)) as.vector(names) else id_text(names)
  if (anyNA(names) || !all(nzchar(names)) || anyDuplicated(names) > 0) {
    blank <- is.na(names) | !nzchar(names)
    given <- names
    names[blank] <- which(blank)
    names[order(blank)] <- make.unique(names[order(blank)])
    note_renamed(names[blank | names != given])
  }
  names
}

#' Say which nodes got a new name
#' @param names Character vector, the new names.
#' @noRd
note_renamed <- function(names) {
  note(
    "Renamed {count_of(length(names), 'node')} with a blank or repeated name:",
    "{quoted(names)}."
  )
}

#' Find ids among names, or numbers among numbers
#' @param ids Atomic vector or factor.
#' @param keys Character or numeric vector.
#' @noRd
match_ids <- function(ids, keys) {
  ids <- plain_values(ids)
  if (is.numeric(keys)) {
    return(match(ids, keys))
  }
  distinct <- unique(ids)
  # A matrix's names are kept as given, blanks and all.
  found <- match(as.character(distinct), keys)
  found[is.na(found)] <- match(id_text(distinct[is.na(found)]), keys)
  if (is.numeric(ids) && !inherits(ids, "integer64") && anyNA(found)) {
    # A number has lost the zeros of "007".
    values <- as.numeric(replace(keys, !is_numeral(keys), NA))
    found[is.na(found)] <- match(distinct[is.na(found)], values, NA, NA)
  }
  found[match(ids, distinct)]
}
