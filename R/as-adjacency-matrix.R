# Cells of base matrices, tables and every class of the Matrix package.

#' List the cells of a base matrix, which may hold an edge list
#' @param x Numeric, logical or character matrix, or a two-way table.
#' @param options List from `input_options()`.
#' @noRd
base_matrix_cells <- function(x, options) {
  if (is.character(x) || !is.table(x) && holds_edge_list(x, options)) {
    return(frame_cells(as.data.frame(unclass(x)), options, is.numeric(x)))
  }
  if (is.object(x)) {
    x <- structure(
      as.vector(unclass(x)), dim = dim(x), dimnames = dimnames(x)
    )
  }
  matrix_cells(x, options$bipartite)
}

#' Is a numeric matrix an edge list? Leaves a note if it could be either.
#' @inheritParams base_matrix_cells
#' @noRd
holds_edge_list <- function(x, options) {
  if (!is.null(rownames(x)) && !is.null(colnames(x)) &&
    setequal(rownames(x), colnames(x))) {
    return(FALSE)
  }
  if (!is.null(named_ends(colnames(x)))) {
    return(TRUE)
  }
  if (!could_be_either(x)) {
    return(FALSE)
  }
  edges <- nrow(x) != ncol(x) && !isTRUE(options$bipartite)
  note_layout(edges, dim(x))
  edges
}

#' Could a numeric matrix be an edge list as well as an adjacency matrix?
#' @param x Numeric or logical matrix.
#' @noRd
could_be_either <- function(x) {
  ncol(x) %in% 2:3 && is.null(rownames(x)) &&
    could_be_ids(x[, 1], x[, 2]) &&
    !(nrow(x) == ncol(x) && all(diag(x) %in% 0))
}

#' List the cells of an adjacency matrix without making it dense
#' @param x Numeric or logical base matrix, or any Matrix.
#' @param bipartite `NULL` or a flag.
#' @noRd
matrix_cells <- function(x, bipartite) {
  if (isS4(x)) {
    tryCatch(methods::validObject(x), error = function(error) {
      abort_corrupt(sub("^.*object: (1: )?", "", conditionMessage(error)))
    })
  }
  check_limit(dim(x), "nodes")
  if (!isS4(x)) {
    # Asking for a general matrix first stops Matrix from making a nearly
    # symmetric one symmetric.
    stored <- methods::as(unname(x), "generalMatrix")
  } else if (methods::is(x, "dsparseMatrix")) {
    stored <- x
  } else {
    # Compressing joins repeated logical cells by "or", as their classes say.
    stored <- methods::as(x, "CsparseMatrix")
  }
  stored <- methods::as(methods::as(stored, "TsparseMatrix"), "generalMatrix")
  weights <- if (methods::.hasSlot(stored, "x")) as.double(stored@x)
  c(
    list(i = stored@i + 1L, j = stored@j + 1L, x = weights),
    matrix_sides(x, bipartite)
  )
}

#' Name the sides of a matrix and decide whether they are one set of nodes
#' @param x A base matrix or a Matrix.
#' @param bipartite `NULL` or a flag.
#' @return A list with `senders`, `receivers` and `bipartite`.
#' @noRd
matrix_sides <- function(x, bipartite) {
  if (is.null(bipartite) && isTRUE(attr(x, "bipartite"))) {
    bipartite <- TRUE
  }
  if (isS4(x)) {
    name_sides(x@Dimnames, x@Dim, bipartite)
  } else {
    name_sides(dimnames(x), dim(x), bipartite)
  }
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
      return(list(senders = shared, receivers = shared, bipartite = FALSE))
    }
  }
  named <- length(rows) > 0 && length(columns) > 0
  rows <- distinct_names(rows, size[1])
  columns <- distinct_names(columns, size[2])
  if (!isTRUE(bipartite) && named) {
    columns <- restore_names(columns, rows)
    bipartite <- are_two_sets(rows, columns, bipartite)
  } else if (isFALSE(bipartite)) {
    abort(c(
      "A one-mode matrix must be square, not {size[1]} by {size[2]}.",
      "Name its rows and columns, or leave out {.code bipartite = FALSE}."
    ))
  }
  list(senders = rows, receivers = columns, bipartite = !isFALSE(bipartite))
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
  if (are_default_names(columns) && !any(columns %in% rows) &&
    !setequal(columns, make.names(rows))) {
    return(rows)
  }
  FALSE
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

#' Undo what `read.csv()` does to column names, given the rows' names
#' @param columns,rows Character vectors.
#' @noRd
restore_names <- function(columns, rows) {
  original <- rows[match(columns, make.names(rows, unique = TRUE))]
  if (anyNA(original) || all(columns %in% rows)) columns else original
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
