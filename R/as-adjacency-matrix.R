# Cells of base matrices, tables and every class of the Matrix package.

#' List the cells of a base matrix, which may hold an edge list
#' @param x Numeric, logical or character matrix, or a two-way table.
#' @param options List from `input_options()`.
#' @noRd
base_matrix_cells <- function(x, options) {
  if (inherits(x, "ftable")) {
    x <- unflattened(x, options$missing)
  }
  if (is.character(x) && holds_numerals(x)) {
    storage.mode(x) <- "double"
  }
  open <- options$format == "auto" && !is.table(x)
  if (is.character(x) ||
    open && (holds_survey(x, options) || holds_edge_list(x, options))) {
    return(frame_cells(as.data.frame(unclass(x)), options, edges = TRUE))
  }
  note_margins(dimnames(x))
  if (is.object(x)) {
    x <- structure(
      as.vector(unclass(x)), dim = dim(x), dimnames = dimnames(x)
    )
  }
  matrix_cells(x, options$bipartite)
}

#' A flat table as a two-way one
#' @param x An `ftable`.
#' @inheritParams without_nameless_margins
#' @noRd
unflattened <- function(x, missing) {
  table <- without_nameless_margins(as.table(x), missing)
  if (length(dim(table)) > 2) {
    note(
      "Took the flat table as it prints, with joined names. For layers, give",
      "{.fn as.table} of it to {.fn as_layers}."
    )
  }
  rows <- seq_along(attr(x, "row.vars"))
  as.table(as.matrix(stats::ftable(table, row.vars = rows)))
}

#' Remove or refuse what a table counts under `NA`, as `useNA` has it do
#' @param x Any object.
#' @param missing String, one of `missing_meanings`.
#' @noRd
without_nameless_margins <- function(x, missing) {
  if (isS4(x) || !is.table(x) || !anyNA(dimnames(x), recursive = TRUE)) {
    return(x)
  }
  named <- lapply(dimnames(x), function(ids) !is.na(ids %||% TRUE))
  kept <- do.call(`[`, c(list(x), unname(named), drop = FALSE))
  lost <- sum(x != 0, na.rm = TRUE) - sum(kept != 0, na.rm = TRUE)
  if (lost > 0 && missing == "error") {
    abort(c(
      "The table has {count_of(lost, 'filled cell')} with a missing id.",
      "Use {.code missing = \"absent\"} to treat them as no edge."
    ))
  } else if (lost > 0) {
    note("Dropped {count_of(lost, 'filled cell')} with a missing id.")
  }
  kept
}

#' Is a character matrix wider than an edge list, and all numbers?
#' @param x Character matrix.
#' @noRd
holds_numerals <- function(x) {
  (ncol(x) > 3 || nrow(x) == 3 && ncol(x) == 3) &&
    is.null(named_ends(colnames(x))) &&
    all(is_numeral(trim_blanks(x)) | is.na(x))
}

#' Is a numeric matrix a survey, by its columns' names and then its content?
#' @inheritParams base_matrix_cells
#' @noRd
holds_survey <- function(x, options) {
  asked <- grepl(nomination_names, names(column_series(colnames(x) %||% "")))
  # Missing cells would stop it as a matrix anyway.
  (any(asked) || length(asked) > 0 && anyNA(x) && ncol(x) < nrow(x)) &&
    !is.null(suppress_notes(survey_columns(as.data.frame(x), options)))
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
  ncol(x) %in% 2:3 && (is.null(rownames(x)) || anyDuplicated(rownames(x))) &&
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
  sides <- matrix_sides(x, bipartite)
  c(sides, list(
    i = stored@i + 1L, j = stored@j + 1L, x = weights,
    marked = is_partly_observed(x),
    unobserved = if (isS4(x)) list(sides$senders[unobserved_rows(x)])
  ))
}
