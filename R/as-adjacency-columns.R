# Which columns of an edge list hold its ends, in a data frame or in a file.

end_names <- rbind(
  c("from", "to"), c("source", "target"), c("sender", "receiver"),
  c("sender", "recipient"), c("src", "dst"), c("src", "dest"), c("src", "tgt"),
  c("source", "destination"), c("origin", "destination"), c("origin", "dest"),
  c("ego", "alter"), c("citing", "cited"), c("tail", "head")
)
# These may also head scores or traits, beside ends that have other names.
loose_end_names <- rbind(
  c("orig", "dest"), c("pre", "post"), c("send", "receive"), c("snd", "rec"),
  c("exporter", "importer"), c("nominator", "nominee")
)
# What heads a column of row names or row numbers.
corner_names <- c("", "X", "...1", "Unnamed: 0", "id", "Id", "ID")

#' Reduce column names to lower-case letters and digits
#' @param names Character vector.
#' @noRd
plain_names <- function(names) {
  tolower(gsub("[^A-Za-z0-9]", "", names, useBytes = TRUE))
}

#' Positions of the sender and receiver columns by their names, or `NULL`
#' @param names Character vector or `NULL`.
#' @param loose Flag: do loose and numbered names count?
#' @noRd
named_ends <- function(names, loose = TRUE) {
  # As which() lists cells. In a wider table they may be places, or nodes.
  listed <- if (length(names) <= 3 && "row" %in% names) c("row", "col")
  pairs <- rbind(end_names, if (loose) rbind(loose_end_names, listed))
  plain <- plain_names(names)
  affixes <- if (loose) "^id|(node)?(id|name|col)?$" else "(node)?(id|name)?$"
  bare <- gsub(affixes, "", plain, perl = TRUE)
  for (names in list(plain, bare)) {
    found <- matrix(match(pairs, names), ncol = 2)
    complete <- which(!is.na(rowSums(found)))
    if (length(complete) > 0) {
      return(found[complete[1], ])
    }
  }
  # With a third such column, they would be the nodes of a matrix.
  numbered <- grep("^(node|vertex)?(id)?[0-9]+$", plain)
  numbered <- numbered[!is_numeral(plain[numbered])]
  paired <- length(numbered) == 2 && all(endsWith(plain[numbered], c("1", "2")))
  if (loose && paired) {
    numbered
  }
}

#' Do two columns' names put the receiver first, though they are no known pair?
#' @param names Character vector of two names, or `NULL`.
#' @param also `NULL`, or two more names: a sender's and a receiver's.
#' @noRd
are_turned_ends <- function(names, also = NULL) {
  # An origin may be a trait, and heads and tails come in either order.
  sides <- rbind(end_names, c("row", "col"), c("row", "column"))
  sides[sides %in% c("origin", "head", "tail")] <- NA
  sides <- rbind(sides, plain_names(also))
  plain <- plain_names(names)
  says <- function(order) {
    any(plain[order[1]] == sides[, 1], plain[order[2]] == sides[, 2],
      na.rm = TRUE
    )
  }
  says(2:1) && !says(1:2)
}

#' Find the columns or attributes that the user named
#' @param x Data frame or named list.
#' @param columns Vector of names or positions.
#' @param noun String, what `x` consists of.
#' @noRd
locate_columns <- function(x, columns, noun = "column") {
  known <- if (is.character(columns)) as.character(names(x)) else seq_along(x)
  chosen <- match(columns, known)
  if (anyNA(chosen)) {
    abort(c(
      "There is no {noun} {quoted(as.character(columns[is.na(chosen)]))}.",
      if (length(x) > 0) "The {noun}s are {quoted(as.character(known), 10)}."
    ))
  }
  chosen
}

#' Choose the columns of an edge list
#' @param x Data frame, perhaps only its first rows.
#' @param options List from `input_options()`.
#' @return A list of positions: `ends` (two), and `weight`, `type` and `layer`
#'   (one or none).
#' @noRd
edge_columns <- function(x, options) {
  layer <- named_layer(x, options)
  if (!is.null(options$columns)) {
    given <- locate_columns(x, options$columns)
    weight <- c(given[-(1:2)], chosen_weight(x, options))
    layer <- setdiff(layer, given)
    free <- setdiff(seq_along(x), c(given, weight))
    layer <- guessed_layer(x, layer, free, options)
    if (length(weight) == 0) {
      note_unchosen_weight(x, setdiff(free, layer), max(given), options)
    }
    return(list(ends = given[1:2], weight = weight, layer = layer))
  }
  weight <- chosen_weight(x, options)
  leading <- if (lacks_layer(layer, options)) loosely_named_layers(x[1])
  two_modes <- isTRUE(options$bipartite)
  ends <- named_ends(names(x), loose = FALSE) %||%
    loosely_named_ends(x, two_modes) %||%
    positional_ends(x, c(layer, weight, leading), two_modes)
  # In a knowledge graph it is the head that points to the tail.
  if (ends[1] > ends[2] && plain_names(names(x)[ends[1]]) %in% "tail") {
    note_ends(x, ends)
  }
  type <- Filter(function(k) {
    any(plain_names(unique(x[[k]])) %in% c("directed", "undirected"))
  }, which(plain_names(names(x)) == "type"))
  layer <- setdiff(layer, ends)
  free <- setdiff(seq_along(x), c(ends, type, layer, weight))
  free <- free[names(x)[free] != ""]
  layer <- guessed_layer(x, layer, free, options)
  if (is.null(options$weights)) {
    free <- setdiff(free, layer)
    after <- free[free > min(ends) & plain_names(names(x))[free] != "type"]
    weight <- guessed_weight(x, free, after, after[1])
  } else if (isFALSE(options$weights)) {
    note_lost_zeros(x, free)
  }
  list(ends = ends, weight = weight, type = utils::head(type, 1), layer = layer)
}

#' The ends that loose names give, unless the first two columns are better ones
#' @param x Data frame.
#' @param apart Flag: could those be ends, though they hold no id in common?
#' @noRd
loosely_named_ends <- function(x, apart) {
  ends <- named_ends(names(x))
  if (is.null(ends) || identical(ends, 1:2)) {
    return(ends)
  }
  if (min(ends) > 2) {
    words <- vapply(x[c(1:2, ends)], holds_words, NA)
    beside_scores <- !any(words[3:4]) && (all(words[1:2]) || apart)
    if (beside_scores || shared_share(x[[1]], x[[2]]) > 0.1) {
      return(NULL)
    }
  }
  note_ends(x, ends)
  ends
}

#' Say which columns were taken as the ends
#' @param x Data frame.
#' @param ends Integer vector.
#' @noRd
note_ends <- function(x, ends) {
  note(
    "Took column {column_label(x, ends[1])} as senders and",
    "{column_label(x, ends[2])} as receivers; {.arg columns} overrides."
  )
}

#' The first two columns that can hold ids
#' @param x Data frame.
#' @param taken Integer vector, columns that hold something else.
#' @param two_modes Flag: are the ends known to be two kinds of node?
#' @noRd
positional_ends <- function(x, taken, two_modes) {
  if (length(x) < 2) {
    abort(c(
      "An edge list needs 2 columns, not {length(x)}.",
      "Give the sender and the receiver a column each."
    ))
  }
  counting <- is.numeric(x[[1]]) && isTRUE(all(diff(x[[1]]) == 1))
  numbering <- names(x)[1] %in% c("", if (counting) corner_names)
  # In a list with columns x, y and z, "x" is no weight.
  short <- nchar(names(x)) == 1
  beside_short <- c(FALSE, short[-length(x)]) | c(short[-1], FALSE)
  lettered <- short & (beside_short | seq_along(x) <= 2)
  weights <- which(plain_names(names(x)) %in% weight_names & !lettered)
  ends <- setdiff(seq_along(x), c(if (numbering) 1, weights, taken))
  chosen <- if (length(ends) < 2) 1:2 else ends
  if (length(ends) > 2) {
    chosen <- ends[likely_ends(utils::head(x[ends], 5000), two_modes)]
  }
  turned <- are_turned_ends(names(x)[chosen])
  if (turned) {
    chosen <- rev(chosen)
  }
  plain <- are_default_names(names(x)) && identical(chosen, ends[1:2])
  if (turned || length(ends) > 2 && !plain) {
    note_ends(x, chosen)
  }
  chosen
}

#' Choose the ends among three or more columns
#' @inheritParams positional_ends
#' @noRd
likely_ends <- function(x, two_modes) {
  pair <- Filter(function(k) length(k) == 2, column_series(names(x)))
  # An edge's own id, or its time, may stand before "person1" and "person2".
  if (length(pair) > 0 && pair[[1]][1] == 2 &&
    shared_share(x[[2]], x[[3]]) > shared_share(x[[1]], x[[2]])) {
    return(pair[[1]])
  }
  crossed <- crossed_share(x) > 0.5 & shared_share(x[[2]], x[[3]]) < 0.5
  kept <- past_leading_times(x)
  if (crossed || are_times_nodes(x, kept[1:2], two_modes)) {
    return(1:2)
  }
  triple <- all(length(kept) > 2, !two_modes) &&
    is_relation(x[[kept[2]]], x[[kept[1]]], x[[kept[3]]])
  kept[c(1, 2 + triple)]
}

#' The columns that are left when no time stands among the first two
#' @inheritParams likely_ends
#' @noRd
past_leading_times <- function(x) {
  kept <- seq_along(x)
  k <- 1
  while (k <= 2 && length(kept) > 2) {
    if (is_time_column(x, kept[k], kept[3 - k])) {
      kept <- kept[-k]
    } else {
      k <- k + 1
    }
  }
  kept
}

#' Do times that repeat make better ends than the columns after them?
#'
#' Days and years are often one mode, as in "person, date, hours", and long ids
#' look like Unix times.
#' @inheritParams positional_ends
#' @param ends Integer vector: the two columns that are left without the times.
#' @noRd
are_times_nodes <- function(x, ends, two_modes) {
  times <- x[setdiff(1:2, ends)]
  repeats <- function(...) mean(duplicated(paste(...))) >= 0.2
  apart <- two_modes || shared_share(x[[ends[1]]], x[[ends[2]]]) == 0
  if (length(times) == 0 || !apart || !all(vapply(times, repeats, NA))) {
    return(FALSE)
  }
  later <- x[[ends[2]]]
  named <- endsWith(plain_names(names(x)[ends[2]]), "id")
  dated <- mapply(holds_times, times, names(times))
  any(
    vapply(times, are_unix_times, NA) & !dated,
    mode(later) %in% c("numeric", "logical") & !is.factor(later) & !named,
    holds_times(later, names(x)[ends[2]]),
    !anyDuplicated(paste(x[[1]], x[[2]])) && repeats(x[[ends[1]]], later)
  )
}

#' Does a column hold times, by its name, its class or its dates?
#' @param values Any vector.
#' @param name String.
#' @noRd
holds_times <- function(values, name) {
  grepl(time_names, plain_names(name)) ||
    inherits(values, c("Date", "POSIXt")) ||
    is.character(values) && all(grepl("^[0-9]{4}(-[0-9]{2}){2}", values))
}

#' Does a column that stands where an end would hold times instead?
#' @param x Data frame.
#' @param k,other Integers: the column, and the one that would be its other end.
#' @noRd
is_time_column <- function(x, k, other) {
  values <- x[[k]]
  leading <- k == 1 && names(x)[k] %in% c("t", "wave", "period")
  if (leading || holds_times(values, names(x)[k])) {
    return(TRUE)
  }
  fractional <- is.numeric(values) && any(values %% 1 != 0, na.rm = TRUE)
  if (!fractional && !are_unix_times(values)) {
    return(k == 1 && are_clock_ticks(x))
  }
  # Telephone numbers look like times, but turn up at both ends; the true ends
  # share more values than times do.
  later <- intersect(max(k, other) + 0:1, seq_len(length(x) - 1))
  rivals <- vapply(later, function(k) shared_share(x[[k]], x[[k + 1]]), 0)
  shared_share(values, x[[other]]) <= max(rivals, 0)
}

#' Does a first column count time in even steps, before two columns of ids?
#' @param x Data frame of three columns or more.
#' @noRd
are_clock_ticks <- function(x) {
  steps <- if (is.numeric(x[[1]])) setdiff(diff(as.vector(x[[1]])), 0)
  length(steps) > 0 && isTRUE(all(
    length(unique(x[[1]])) > 2, steps >= 5, steps %% min(steps) == 0,
    shared_share(x[[2]], x[[3]]) > 0.2 + 2 * shared_share(x[[1]], x[[2]])
  ))
}

#' Do words between two columns of nodes name relations, as in "a likes b"?
#' @param middle,from,to Vectors.
#' @noRd
is_relation <- function(middle, from, to) {
  words <- unique(middle)
  holds_words(middle) && holds_words(from) == holds_words(to) &&
    !any(words %in% c(as.character(from), as.character(to))) &&
    shared_share(from, to) > 0.2 * is.numeric(to) &&
    length(words) <= length(unique(to))
}

#' Does a column hold text that is mostly not numbers?
#' @param x Any vector.
#' @noRd
holds_words <- function(x) {
  if (!is.character(x) && !is.factor(x)) {
    return(FALSE)
  }
  text <- id_text(utils::head(if (anyNA(x)) x[!is.na(x)] else x, 1000))
  isTRUE(mean(is_numeral(text[!tolower(text) %in% c(NA, missing_words)])) < 0.5)
}

#' The share of two columns' distinct values that both hold
#' @param a,b Vectors.
#' @noRd
shared_share <- function(a, b) {
  a <- unique(a[!is.na(a)])
  b <- unique(b[!is.na(b)])
  both <- sum(a %in% b)
  both / max(length(a) + length(b) - both, 1)
}

#' Group the names that differ only in a number, as "friend1" and "friend2" do
#' @param names Character vector.
#' @return A list of positions, named by what each group's names share.
#' @noRd
column_series <- function(names) {
  stems <- plain_names(sub("(?<!\\d)\\d++(?=\\D*+$)", "", names, perl = TRUE))
  numbered <- which(grepl("[0-9]", names) & nzchar(stems) &
    !grepl("^[VX][0-9]+$", names))
  series <- split(numbered, factor(stems[numbered], unique(stems[numbered])))
  series[lengths(series) > 1]
}

#' Call a column by its name, or by its position if it has none of its own
#' @param x Data frame or named list.
#' @param k Integer.
#' @noRd
column_label <- function(x, k) {
  if (are_default_names(names(x))) k else quoted(names(x)[k])
}
