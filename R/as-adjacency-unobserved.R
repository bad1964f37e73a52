# Unobserved cells. A matrix holds single ones as NA entries, never on a
# one-mode diagonal, and whole rows as the attribute "unobserved_rows". With
# either, its attribute "missing" is "unobserved".

#' Does a matrix say that its missing cells are unobserved?
#' @param A A base matrix or a Matrix.
#' @noRd
is_partly_observed <- function(A) {
  identical(attr(A, "missing"), "unobserved")
}

#' The rows that a matrix marks as unobserved, which hold no entries
#' @param A A Matrix.
#' @return An integer vector, perhaps empty.
#' @noRd
unobserved_rows <- function(A) {
  rows <- attr(A, "unobserved_rows")
  if (length(rows) == 0) {
    return(integer())
  }
  if (!is.numeric(rows) || !all(rows %in% seq_len(nrow(A))) ||
    !methods::is(A, "dgCMatrix") ||
    any(tabulate(A@i + 1L, nrow(A))[rows] > 0)) {
    abort(c(
      "The attribute {.field unobserved_rows} no longer fits its matrix.",
      "Remove it, and name those rows in {.arg nonrespondents}."
    ))
  }
  sort(unique(as.integer(rows)))
}

#' Set or remove the marks of unobserved cells
#' @param A A dgCMatrix.
#' @param unobserved Flag.
#' @param rows Integer vector, the rows that are unobserved as a whole.
#' @noRd
mark_unobserved <- function(A, unobserved, rows) {
  attr(A, "missing") <- if (unobserved) "unobserved"
  attr(A, "unobserved_rows") <- if (length(rows) > 0) rows
  A
}

#' Stop if no cell of a matrix was observed
#' @param A A dgCMatrix.
#' @param n_missing Number, its NA entries.
#' @return `A`.
#' @noRd
check_observed <- function(A, n_missing = sum(is.na(A@x))) {
  if (is_partly_observed(A) && prod(A@Dim) > 1) {
    rows <- as.double(nrow(A) - length(attr(A, "unobserved_rows")))
    if (n_missing >= rows * (ncol(A) - !is_bipartite(A))) {
      abort(c(
        "No cell of the network is observed.",
        "Check the missing cells and {.arg nonrespondents}."
      ))
    }
  }
  A
}

#' Check the ids of those who did not answer, and return their names
#' @param ids Any object.
#' @noRd
nonrespondent_names <- function(ids) {
  if (length(ids) == 0) {
    return(character())
  }
  if (!is.atomic(ids) || is.logical(ids) || anyNA(ids)) {
    abort_argument(ids, "nonrespondents", "a vector of node ids")
  }
  unique(id_text(ids))
}

#' The names of those who did not answer in any layer
#' @param options List from `input_options()`.
#' @noRd
all_nonrespondents <- function(options) {
  ids <- options$nonrespondents
  each <- lapply(if (is.list(ids)) ids else list(ids), nonrespondent_names)
  unique(unlist(each, use.names = FALSE))
}

#' The rows of those who did not answer, by the source's word or the user's
#' @param cells List.
#' @param nonrespondents Any object, the user's ids.
#' @param missing String, one of `missing_meanings`.
#' @noRd
silent_rows <- function(cells, nonrespondents, missing) {
  # Of merged layers, a row is unobserved only if it is so in all.
  own <- Reduce(intersect, cells$unobserved)
  if (length(own) > 0 && missing == "error") {
    abort(c(
      "The network has {count_of(length(own), 'unobserved row')}.",
      "{missing_advice}"
    ))
  }
  if (length(own) > 0 && missing == "absent") {
    note("Treated {count_of(length(own), 'unobserved row')} as having no edge.")
    own <- NULL
  }
  names <- union(own, nonrespondent_names(nonrespondents))
  if (length(names) == 0) {
    return(integer())
  }
  rows <- match_ids(names, cells$senders)
  if (anyNA(rows)) {
    abort(c(
      paste(
        "{.arg nonrespondents} names unknown nodes:",
        "{quoted(names[is.na(rows)])}."
      ),
      "Spell them as in the network, or list every node in {.arg nodes}."
    ))
  }
  rows
}

#' Find the pairs that a network does not list
#' @param cells List, with its zeros and without loops.
#' @param silent Integer vector, rows that are known to be unobserved.
#' @return A list: the `rows` in which nothing is listed, and the positions `i`
#'   and `j` of the unlisted pairs of all other rows.
#' @noRd
unlisted_cells <- function(cells, silent) {
  if (isTRUE(cells$grid)) {
    abort(c(
      paste(
        "{.arg unlisted} needs an edge list or a graph; a matrix lists every",
        "pair."
      ),
      paste(
        "Put NA in its unobserved cells, and use",
        "{.code missing = \"unobserved\"}."
      )
    ))
  }
  cells <- add_reverse_edges(cells)
  n <- length(cells$senders)
  heard <- setdiff(which(tabulate(cells$i, n) > 0), silent)
  size <- c(length(heard), length(cells$receivers))
  check_limit(
    prod(size), "dense_cells", "With its unlisted pairs the network has",
    "Name those who did not answer in `nonrespondents` instead."
  )
  unlisted <- matrix(TRUE, size[1], size[2])
  listed <- cbind(match(cells$i, heard), cells$j)
  unlisted[listed[!is.na(listed[, 1]), , drop = FALSE]] <- FALSE
  if (!cells$bipartite) {
    unlisted[cbind(seq_along(heard), heard)] <- FALSE
  }
  at <- which(unlisted, arr.ind = TRUE)
  list(rows = setdiff(seq_len(n), heard), i = heard[at[, 1]], j = at[, 2])
}

#' Empty the unobserved rows, and add unlisted pairs as missing cells
#' @param cells List, without zeros.
#' @param rows Integer vector, the unobserved rows.
#' @param unlisted `NULL`, or a list from `unlisted_cells()`.
#' @noRd
with_unobserved <- function(cells, rows, unlisted) {
  if (length(c(rows, unlisted$i)) == 0) {
    return(cells)
  }
  cells$x <- cells$x %||% rep(1, length(cells$i))
  inside <- which(cells$i %in% rows)
  sent <- inside[!is.na(cells$x[inside])]
  if (length(sent) > 0) {
    abort_cells(
      cells, sent, "nonrespondent edge",
      "Remove those edges, or their senders from `nonrespondents`."
    )
  }
  cells <- drop_cells(cells, inside)
  cells$i <- c(cells$i, unlisted$i)
  cells$j <- c(cells$j, unlisted$j)
  cells$x <- c(cells$x, rep(NA, length(unlisted$i)))
  cells
}
