# Ids of a file's edge list that are not what they spell: stand-ins for a
# missing id, and whole numbers that a program wrote in two ways.

#' Settle the ids of an edge list's two ends
#' @param edges List from `read_edges()`.
#' @noRd
settle_ids <- function(edges) {
  if (!is.character(edges$from) && !is.character(edges$to)) {
    return(edges)
  }
  ends <- edges[c("from", "to")]
  distinct <- lapply(ends, unique)
  ids <- setdiff(unlist(distinct, use.names = FALSE), c(NA, ""))
  words <- ids[!is_numeral(ids)]
  blank <- words[tolower(words) %in% missing_words]
  stray <- setdiff(words, blank)
  first_line <- function(ids) {
    edges$line[ends$from %in% ids | ends$to %in% ids][1]
  }
  if (length(stray) < (length(ids) - length(blank)) / 2 && length(stray) <= 2) {
    if (length(stray) > 0) {
      note(
        "All ids are numbers but {quoted(stray)}, first on line",
        "{first_line(stray)}; check that this is an edge."
      )
    }
    ends <- respell_numbers(ends, distinct)
  } else if (length(blank) > 0) {
    blank <- missing_among_words(blank, ids, distinct$from, first_line(blank))
  }
  edges[c("from", "to")] <- lapply(
    ends, function(x) replace(x, x %in% blank, NA)
  )
  edges
}

#' Decide whether "NA" and the like are names or gaps, and say which
#' @param blank Character vector, such words.
#' @param ids,senders Vectors: all distinct ids, and those that send.
#' @param line Integer, where the first of the words stands.
#' @return Those that are gaps.
#' @noRd
missing_among_words <- function(blank, ids, senders, line) {
  # Among two-letter codes, NA is Namibia.
  if (all(grepl("^[A-Z]{2}$", ids)) && length(ids) > 2) {
    return(NULL)
  }
  gaps <- setdiff(
    intersect(blank, c("NA", "NaN", "nan", "#N/A", "NULL")), senders
  )
  if (length(gaps) > 0) {
    note("Took {quoted(gaps)}, which never sends, as a missing id.")
  }
  if (length(gaps) < length(blank)) {
    note(
      "Kept {quoted(setdiff(blank, gaps))} as a node (see line {line}). Leave",
      "the field empty where an id is missing."
    )
  }
  gaps
}

#' Undo R's "1e+05", and the "7.0" of a pandas column that has gaps
#' @param ends List of two vectors of ids, nearly all numbers.
#' @param distinct List of their distinct values.
#' @noRd
respell_numbers <- function(ends, distinct) {
  pointed <- vapply(distinct, function(ids) {
    all(grepl("^\\d++\\.0$", ids[is_numeral(ids)], perl = TRUE))
  }, NA)
  Map(function(ids, distinct, unpoint) {
    scientific <- "^\\d(\\.\\d*[1-9])?e\\+(0[5-9]|1[0-4])$"
    pattern <- if (unpoint) "\\.0$" else scientific
    odd <- grepl(pattern, distinct, perl = TRUE) & is_numeral(distinct)
    if (!any(odd)) {
      return(ids)
    }
    plain <- replace(distinct, odd, number_text(as.numeric(distinct[odd])))
    plain[match(ids, distinct)]
  }, ends, distinct, pointed & !all(pointed))
}
