# Which column of a table, or attribute of a graph's edges, holds the weights.
# The rule is the same for all, in memory or in a file.

weight_names <- c(
  "weight", "weights", "edgeweight", "value", "val", "count", "counts", "freq",
  "frequency", "flow", "n", "w", "x"
)
time_names <- paste0(
  "^(time($|[^s]|s.)|date)|(time|timestamp|[^i]date|epoch|createdat)$|",
  "^(ts|year|month|week|day)$"
)
# Numbers under these names identify, order or draw an edge.
attribute_names <- paste0(
  "^(|id|edgeid|key|networkxkey|index|name|type|label|layer|wave|t|start|end|",
  "onset|terminus|colou?r|curved|lty|arrow(size|width|mode))$|",
  time_names
)
# Numbers under these names are no times, however large.
amount_names <- "amount|total|volume|usd|dollars?$|euros?$|exports?$|imports?$"
# TRUE and FALSE under other names, such as "mutual", describe an edge.
tie_names <- paste0(
  "^(is|has|are)?(tie[sd]?|edges?|arcs?|link(s|ed)?|connect(ed|ion)|adjacent|",
  "presen(t|ce)|exists?|friends?|friendship)$"
)

#' The column that the user named as weights, or `NULL`
#' @param x Data frame or named list.
#' @param options List from `input_options()`.
#' @param noun String, what `x` consists of.
#' @noRd
chosen_weight <- function(x, options, noun = "column") {
  if (are_columns(options$weights)) locate_columns(x, options$weights, noun)
}

#' Guess the weights, and say what was taken or passed over
#' @inheritParams chosen_weight
#' @param free Integer vector, the columns that hold nothing else.
#' @param after Integer vector, those that may be weights whatever their names.
#' @param third Integer or `NA`, the one that directly follows a table's ends.
#' @return A position, or `NULL`.
#' @noRd
guessed_weight <- function(x, free, after = free, third = NA,
                           noun = "column") {
  nameless <- are_default_names(names(x))
  numeric <- numeric_columns(x, after, third)
  flags <- Filter(function(k) could_flag_ties(x[[k]], names(x)[k]), free)
  ties <- which(nameless | grepl(tie_names, plain_names(names(x))))
  numeric <- union(numeric, intersect(flags, intersect(ties, after)))
  # A guess must not remove edges that were listed.
  harmless <- function(k) k %in% third || !anyNA(x[[k]]) && all(x[[k]] != 0)
  k <- named_weight(x, free) %||% Find(harmless, utils::head(numeric, 1))
  if (is.null(k)) {
    unsaid <- intersect(third, which(nameless | names(x) == "t"))
    timed <- Filter(function(k) {
      are_unix_times(x[[k]]) && !grepl(time_names, plain_names(names(x)[k]))
    }, after)
    written <- Filter(function(k) spells_values(x[[k]], names(x)[k]), after)
    spans <- Filter(function(k) are_durations(x[[k]]), after)
    early <- Filter(function(k) holds_amounts(x, k), setdiff(free, after))
    passed <- c(numeric, flags, unsaid, timed, written, spans, early)
    note_no_weights(x, passed, noun, setdiff(early, flags))
  } else if (is.ordered(x[[k]]) && !all(is_numeral(levels(x[[k]])))) {
    abort(c(
      "The weights in {noun} {column_label(x, k)} are ordered words.",
      "Name it in {.arg weights} to number them from 1, or convert them."
    ))
  } else if (names(x)[k] != "weight" && !(nameless && k %in% third)) {
    note(
      "Took {noun} {column_label(x, k)} as weights; {.arg weights} overrides."
    )
  }
  k
}

#' The columns of numbers that are no colour, nor years in a list with no header
#' @inheritParams guessed_weight
#' @noRd
numeric_columns <- function(x, after, third) {
  rgb <- match(c("r", "g", "b"), names(x))
  unnamed <- if (are_default_names(names(x))) setdiff(after, third)
  Filter(function(k) {
    could_be_weights(x[[k]], names(x)[k]) &&
      !(k %in% unnamed && all(x[[k]] %in% 1900:2100))
  }, setdiff(after, if (!anyNA(rgb)) rgb))
}

#' Does a named column hold numbers that are no ids?
#' @inheritParams chosen_weight
#' @param k Integer.
#' @noRd
holds_amounts <- function(x, k) {
  !are_default_names(names(x)) && could_be_weights(x[[k]], names(x)[k]) &&
    !endsWith(plain_names(names(x)[k]), "id") &&
    (anyDuplicated(x[[k]]) > 0 || any(x[[k]] %% 1 != 0, na.rm = TRUE))
}

#' Say if `weights = FALSE` makes edges of pairs with a zero or missing weight
#' @inheritParams guessed_weight
#' @noRd
note_lost_zeros <- function(x, free, noun = "column") {
  k <- named_weight(x, free)
  if (!is.null(k) && is.numeric(x[[k]]) && !isTRUE(all(x[[k]] != 0))) {
    note(
      "Counted each listed pair as an edge, also where {noun}",
      "{column_label(x, k)} is zero or missing."
    )
  }
}

#' Say if `columns` left out what looks like the weights
#' @inheritParams guessed_weight
#' @inheritParams chosen_weight
#' @param last Integer, the last column that was chosen.
#' @noRd
note_unchosen_weight <- function(x, free, last, options) {
  if (isFALSE(options$weights)) {
    return(note_lost_zeros(x, free))
  }
  free <- free[free > last | !names(x)[free] %in% corner_names]
  alone <- length(free) == 1 && free > last &&
    could_be_weights(x[[free]], names(x)[free])
  k <- named_weight(x, free) %||% if (alone) free
  if (!is.null(k) && !isTRUE(all(x[[k]] == 1))) {
    note(
      "Ignored column {column_label(x, k)}, so each row counts as one edge.",
      "Name it in {.arg weights} to use it."
    )
  }
}

#' The column that is named as weights are, or `NULL`
#' @inheritParams guessed_weight
#' @noRd
named_weight <- function(x, free) {
  plain <- plain_names(names(x))[free]
  named <- c(
    match(weight_names, plain),
    which(grepl("(weight|flow)$", plain) & vapply(x[free], is.numeric, NA))
  )
  # Words under "value" are something else; under "weight" they are a mistake.
  Find(function(k) {
    grepl("^weights?$", plain_names(names(x)[k])) || !holds_words(x[[k]])
  }, free[named[!is.na(named)]])
}

#' Could a column be weights, though its name does not say so?
#' @param values Any vector.
#' @param name String.
#' @noRd
could_be_weights <- function(values, name) {
  is.numeric(values) && is.null(dim(values)) &&
    (!are_unix_times(values) || grepl(amount_names, plain_names(name))) &&
    !names_attribute(name)
}

#' Is this the name of something that identifies, orders or draws an edge?
#' @param name String.
#' @noRd
names_attribute <- function(name) {
  # "start_time_ms" has the word, but "sentiment" and "n_times" do not.
  word <- "[^A-Za-z](?i:time(?!s$)|date)|[a-z](Time(?!s$)|Date)"
  grepl(attribute_names, plain_names(name)) ||
    grepl(word, name, perl = TRUE, useBytes = TRUE)
}

#' Could a column say that only some of the listed pairs are ties?
#' @inheritParams could_be_weights
#' @noRd
could_flag_ties <- function(values, name) {
  plain <- mode(values) %in% c("logical", "numeric") & !is.object(values)
  plain && all(utils::head(values, 100) %in% c(0, 1, NA)) &&
    setequal(setdiff(values, NA), 0:1) && could_be_weights(values + 0, name)
}

#' Is a column text that stands for values, such as "1,5", "12%" or "yes"?
#' @inheritParams could_be_weights
#' @noRd
spells_values <- function(values, name) {
  if (!is.character(values) && !is.factor(values)) {
    return(FALSE)
  }
  text <- setdiff(tolower(id_text(utils::head(values, 1000))), NA)
  written <- grepl("^(\\W{0,3}[0-9][0-9., ]*\\W?|yes|no|true|false)$", text)
  length(text) > 1 && all(written | text %in% missing_words) &&
    !names_attribute(name)
}

#' Say why a column that might have been the weights was not taken
#' @inheritParams guessed_weight
#' @param passed Integer vector, such columns.
#' @param early Integer vector, those that stand before the ends.
#' @noRd
note_no_weights <- function(x, passed, noun, early) {
  if (length(passed) == 0) {
    return(invisible())
  }
  k <- passed[1]
  reason <- if (are_durations(x[[k]])) {
    "holds durations. Name it in {.arg weights} to use it."
  } else if (!is.numeric(x[[k]]) && !is.logical(x[[k]])) {
    "does not hold numbers."
  } else if (are_unix_times(x[[k]])) {
    "holds Unix times. Name it in {.arg weights} if it does not."
  } else if (k %in% early) {
    "stands before the ends. Name it in {.arg weights} to use it."
  } else if (names(x)[k] %in% "t") {
    "is named like a time. Name it in {.arg weights} to use it."
  } else {
    "has zeros or gaps. Name it in {.arg weights} to use it."
  }
  note("Ignored {noun} {column_label(x, k)}, which", reason)
}

#' Are these lengths of time? Class `hms` mostly holds times of day.
#' @param x Any vector.
#' @noRd
are_durations <- function(x) {
  inherits(x, "difftime") && !inherits(x, "hms")
}

#' Are these seconds since 1970, or thousandths or less, from 1980 to 2100?
#' @param x Any vector.
#' @noRd
are_unix_times <- function(x) {
  if (!is.numeric(x) || !isTRUE(x[which.min(is.na(x))] > 3e8)) {
    return(FALSE)
  }
  # 64-bit integers warn of digits that do not matter here.
  span <- range(suppressWarnings(as.double(x)), na.rm = TRUE)
  unit <- 1000^(0:3)
  # Amounts of that size would spread more widely.
  any(span[1] > 3.15e8 * unit & span[2] < 4.11e9 * unit) &&
    span[2] < 4 * span[1]
}

#' Take the weights and layers from the attributes of a graph's edges
#' @param attributes Named list of vectors, one value an edge. Those of a file
#'   are text, with `NA` where an edge has none.
#' @param options List from `input_options()`.
#' @param line `NULL`, or each edge's line in its file.
#' @return A list: `x`, `layer` and `columned`, as in cells.
#' @noRd
attribute_cells <- function(attributes, options, line = NULL) {
  noun <- "edge attribute"
  x <- lapply(attributes, if (is.null(line)) plain_values else as_typed)
  weight <- chosen_weight(x, options, noun)
  layer <- named_layer(x, options, noun)
  free <- setdiff(seq_along(x), c(weight, layer))
  layer <- guessed_layer(x, layer, free, options, noun)
  if (is.null(options$weights)) {
    weight <- guessed_weight(x, setdiff(free, layer), noun = noun)
  } else if (isFALSE(options$weights)) {
    note_lost_zeros(x, free, noun)
  }
  weights <- if (length(weight) > 0) attributes[[weight]]
  if (!is.null(weights) && !is.null(line)) {
    note_unweighted(line[is.na(weights)])
    weights[is.na(weights)] <- "1"
    weights <- parse_weights(weights, line, options$decimal)
  }
  list(
    x = as_weights(weights), columned = TRUE,
    layer = if (length(layer) > 0) as_layer(attributes[[layer]])
  )
}

#' Make numbers of text in which every value is one, or is missing
#' @param text Character vector.
#' @noRd
as_typed <- function(text) {
  distinct <- unique(text)
  numeral <- is_numeral(distinct)
  if (!any(numeral) ||
    !all(numeral | tolower(distinct) %in% c(NA, missing_words))) {
    return(text)
  }
  as.numeric(replace(distinct, !numeral, NA))[match(text, distinct)]
}

#' Say that some edges of a weighted file give no weight
#' @param line Integer vector, their lines, or `NA` where a format has none.
#' @noRd
note_unweighted <- function(line) {
  if (length(line) > 0) {
    note(
      "Gave weight 1 to {count_of(length(line), 'edge')} with no weight",
      if (!is.na(line[1])) "(first: line {line[1]})",
      "among others that have one. {.code weights = FALSE} ignores all."
    )
  }
}

#' Check an object's weights
#' @param weights Any vector, or `NULL`.
#' @noRd
as_weights <- function(weights) {
  if (is.null(weights)) {
    return(NULL)
  }
  weights <- plain_values(weights)
  if (any(is.numeric(weights), is.logical(weights), are_durations(weights))) {
    return(as.double(weights))
  }
  text <- id_text(unlist(weights))
  faulty <- !is.na(text) & !is_numeral(text)
  if (is.ordered(weights) && any(faulty)) {
    note(
      "Numbered the ordered weights from 1 for {quoted(levels(weights)[1])} to",
      "{nlevels(weights)}; each of them is an edge."
    )
    return(as.double(weights))
  }
  if (any(faulty) || length(text) != length(weights)) {
    abort(c(
      "Weights must be numbers, not {quoted(unique(text[faulty]))}.",
      "Convert them, or use {.code weights = FALSE}."
    ))
  }
  as.double(text)
}
