# Whether a matrix's rows and columns are one set of nodes or two.

#' Name the sides of a matrix and decide whether they are one set of nodes
#' @param x A base matrix or a Matrix.
#' @param bipartite `NULL` or a flag.
#' @return A list with `senders`, `receivers`, `bipartite`, `grid` and
#'   `end_names`, as in cells.
#' @noRd
matrix_sides <- function(x, bipartite) {
  if (is.null(bipartite) && isTRUE(attr(x, "bipartite"))) {
    bipartite <- TRUE
  }
  names <- if (isS4(x)) x@Dimnames else dimnames(x)
  sides <- name_sides(names, if (isS4(x)) x@Dim else dim(x), bipartite)
  sides$vertices <- if (isS4(x) && sides$bipartite) vertex_ids(x)
  sides$end_names <- names(names)
  if (length(sides$end_names) == 2 && are_turned_ends(sides$end_names)) {
    note(
      "Took the rows as senders, though the margins are named",
      "{quoted(sides$end_names)}. {.fn t} turns the matrix round."
    )
  }
  sides
}

#' The work of `matrix_sides()`, for any source of names
#' @param names `NULL`, or a list of the row and the column names.
#' @param size Integer vector, the numbers of rows and columns.
#' @param bipartite `NULL` or a flag.
#' @noRd
name_sides <- function(names, size, bipartite) {
  rows <- names[[1]]
  columns <- names[[2]]
  if (size[1] == size[2] && !isTRUE(bipartite)) {
    shared <- shared_names(rows, columns)
    if (!isFALSE(shared)) {
      shared <- distinct_names(shared, size[1])
      return(list(
        senders = shared, receivers = shared, bipartite = FALSE, grid = TRUE
      ))
    }
  }
  named <- length(rows) > 0 && length(columns) > 0
  rows <- distinct_names(rows, size[1])
  columns <- distinct_names(columns, size[2])
  if (named && !isTRUE(bipartite)) {
    columns <- restore_names(columns, rows)
    bipartite <- are_two_sets(rows, columns, bipartite)
  } else if (isFALSE(bipartite)) {
    abort(c(
      "A one-mode matrix must be square, not {size[1]} by {size[2]}.",
      "Name its rows and columns, or leave out {.code bipartite = FALSE}."
    ))
  }
  list(
    senders = rows, receivers = columns, bipartite = !isFALSE(bipartite),
    grid = TRUE
  )
}

#' The one set of names that a square matrix gives both sides, else `FALSE`
#' @param rows,columns Character vectors or `NULL`.
#' @noRd
shared_names <- function(rows, columns) {
  if (length(columns) == 0 || identical(rows, columns)) {
    return(rows)
  }
  if (length(rows) == 0) {
    return(if (!are_default_names(columns)) columns)
  }
  unrelated <- are_default_names(columns) &&
    !any(columns %in% c(rows, make.names(rows)))
  if (unrelated) rows else FALSE
}

#' Are these the names that R gives to nameless columns?
#' @param names Character vector.
#' @noRd
are_default_names <- function(names) {
  numbered <- function(stem) {
    identical(names[1], paste0(stem, 1)) &&
      identical(names, paste0(stem, seq_along(names)))
  }
  numbered("V") || numbered("X")
}

#' Spell the columns' names as the rows do, after `read.csv()` or a typist
#' @param columns,rows Character vectors.
#' @noRd
restore_names <- function(columns, rows) {
  if (all(columns %in% rows)) {
    return(columns)
  }
  original <- rows[match(columns, make.names(rows, unique = TRUE))]
  if (!anyNA(original)) {
    return(original)
  }
  key <- function(names) tolower(gsub("[ ._-]+", "", names))
  original <- rows[match(key(columns), key(rows))]
  if (anyNA(original) || anyDuplicated(original) > 0 ||
    anyDuplicated(key(rows)) > 0) {
    return(columns)
  }
  note(
    "Matched columns to rows whatever their case and spacing. Use",
    "{.code bipartite = TRUE} if they are two sets of nodes."
  )
  original
}

#' Are named rows and columns two sets of nodes? Leaves a note if in doubt.
#' @param rows,columns Character vectors.
#' @param bipartite `NULL`, or `FALSE` if the user said that they are not.
#' @noRd
are_two_sets <- function(rows, columns, bipartite) {
  common <- sum(rows %in% columns)
  square <- length(rows) == length(columns)
  if (isFALSE(bipartite) || square && common == length(rows)) {
    return(FALSE)
  }
  if (square && common > 0) {
    note(
      "Rows and columns share only {count_of(common, 'name')}; matched them by",
      "name. Use {.code bipartite = TRUE} if they are two sets of nodes."
    )
    return(FALSE)
  }
  if (square) {
    note(
      "Read the matrix as two-mode, as its rows and columns share no name.",
      "If they are the same nodes, give them the same names."
    )
  } else if (common > 0) {
    note(
      "Read the matrix as two-mode, as it is not square, though its rows and",
      "columns share {count_of(common, 'name')}.",
      "Use {.code bipartite = FALSE} to match them by name."
    )
  }
  TRUE
}
