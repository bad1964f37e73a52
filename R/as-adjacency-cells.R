# Every object and file is first reduced to "cells", a list of
#   i, j       integer positions in `senders` and `receivers`, repeats allowed
#   x          double weights, NA where missing, or NULL for all 1
#   senders, receivers   distinct node names
#   bipartite  a flag
#   mutual     optional logical, one or one a cell: is the edge undirected?
#   line       optional, each cell's line in its file
#   layer      optional factor, each cell's layer
#   grid       optional flag: is the source a matrix, which lists every pair?
#   columned   optional flag: did it have columns or attributes to choose from?
#   marked     optional flag: does it say that its missing cells are unobserved?
#   unobserved optional list, for each layer: the senders who did not answer
#   vertices   optional, for a two-mode graph: the vertex id of each sender and
#              then of each receiver
#   end_names  optional, what a table calls its senders and its receivers
# assemble() is the only place where cells become a matrix.

#' Build the adjacency matrix from cells
#' @param cells List, as above.
#' @param options List from `input_options()`.
#' @noRd
assemble <- function(cells, options) {
  check_limit(length(cells$i), "edges")
  check_choices_used(cells, options)
  missing <- meaning_of_missing(options, isTRUE(cells$marked))
  cells <- place_nodes(merge_layers(cells), options$nodes)
  size <- c(length(cells$senders), length(cells$receivers))
  check_limit(size, "nodes")
  note_summing_nodes(cells)
  if (isFALSE(options$weights)) {
    cells <- with_unit_weights(cells)
  }
  cells <- drop_loops(cells)
  rows <- silent_rows(cells, options$nonrespondents, missing)
  unlisted <- if (options$unlisted == "unobserved") unlisted_cells(cells, rows)
  cells <- add_reverse_edges(drop_unusable(cells, missing))
  rows <- sort(union(rows, unlisted$rows))
  cells <- with_unobserved(cells, rows, unlisted)
  A <- label_matrix(sum_repeats(cells, size, options$exact_weights), cells)
  unobserved <- missing == "unobserved" || length(c(rows, unlisted$i)) > 0
  check_observed(mark_unobserved(A, unobserved, rows))
}

#' Stop if the user named a column of a network that has none
#' @inheritParams assemble
#' @noRd
check_choices_used <- function(cells, options) {
  if (isTRUE(cells$columned)) {
    return(invisible())
  }
  for (arg in c("weights", "layer")) {
    # Any format's one value for an edge may be called by its plain name.
    if (are_columns(options[[arg]]) && !options[[arg]] %in% c("weight", arg)) {
      abort(c(
        "{.arg {arg}} names a column or attribute, but the network has none.",
        "Leave it out, or use {.code {arg} = FALSE}."
      ))
    }
  }
}

#' Make one network of all layers
#' @param cells List.
#' @noRd
merge_layers <- function(cells) {
  if (nlevels(cells$layer) > 1) {
    note(
      "Merged {nlevels(cells$layer)} layers ({quoted(levels(cells$layer))})",
      "into one. {.fn as_layers} and {.fn read_layers} keep them apart."
    )
  }
  cells$layer <- NULL
  cells
}

#' Count each listed edge 1; a matrix's zeros and missing cells stay
#' @param cells List.
#' @noRd
with_unit_weights <- function(cells) {
  edge <- if (isTRUE(cells$grid)) cells$x != 0 else !is.na(cells$x)
  if (any(edge, na.rm = TRUE)) {
    cells$x[which(edge)] <- 1
  }
  cells
}

#' Give a matrix its node names and its two-mode mark
#' @param A A dgCMatrix.
#' @param sides List with `senders`, `receivers`, `bipartite` and perhaps
#'   `vertices`.
#' @noRd
label_matrix <- function(A, sides) {
  A@Dimnames <- list(sides$senders, sides$receivers)
  A@factors <- list()
  attr(A, "vertices") <- sides$vertices
  mark_bipartite(A, sides$bipartite)
}

#' Remove some cells
#' @param cells List.
#' @param positions Integer vector.
#' @noRd
drop_cells <- function(cells, positions) {
  if (length(positions) > 0) keep_cells(cells, -positions) else cells
}

#' Select some cells
#' @inheritParams drop_cells
#' @noRd
keep_cells <- function(cells, positions) {
  varied <- if (length(cells$mutual) > 1) "mutual"
  for (part in c("i", "j", "x", "line", "layer", varied)) {
    cells[[part]] <- cells[[part]][positions]
  }
  cells
}

#' Remove the diagonal of a one-mode network
#' @param cells List.
#' @noRd
drop_loops <- function(cells) {
  diagonal <- if (!cells$bipartite) which(cells$i == cells$j)
  blank <- sum(is.na(cells$x[diagonal]))
  loops <- length(diagonal) - blank - sum(cells$x[diagonal] == 0, na.rm = TRUE)
  if (loops > 0) {
    note("Dropped {count_of(loops, 'self-loop')}.")
  }
  if (blank > 0) {
    note("Ignored {count_of(blank, 'missing cell')} on the diagonal.")
  }
  drop_cells(cells, diagonal)
}

#' Remove zeros, and keep, remove or refuse cells that are not finite
#' @param cells List.
#' @param missing String, one of `missing_meanings`.
#' @noRd
drop_unusable <- function(cells, missing) {
  infinite <- which(is.infinite(cells$x))
  if (length(infinite) > 0) {
    abort_cells(cells, infinite, "infinite value", "Give finite weights.")
  }
  blank <- which(is.na(cells$x))
  if (length(blank) > 0 && missing == "unobserved") {
    cells$x[blank] <- NA
    blank <- NULL
  } else if (length(blank) > 0) {
    if (missing == "error") {
      abort_cells(cells, blank, "missing cell", missing_advice)
    }
    note("Treated {count_of(length(blank), 'missing cell')} as absent.")
  }
  zero <- which(cells$x == 0)
  if (length(zero) > 0) {
    note("Dropped {count_of(length(zero), 'edge')} of weight zero.")
  }
  drop_cells(cells, c(blank, zero))
}

missing_advice <- paste(
  "Use `missing = \"absent\"` to treat them as no edge, or",
  "`missing = \"unobserved\"` to leave them out of the analysis."
)

#' Count faulty cells and point at the first
#' @param cells List.
#' @param faulty Integer vector of positions.
#' @param noun,advice Strings: what they are, and what to do.
#' @noRd
abort_cells <- function(cells, faulty, noun, advice) {
  abort(c(
    paste0(
      "The network has {count_of(length(faulty), noun)}; the first is from ",
      "{quoted(cells$senders[cells$i[faulty[1]]])} to ",
      "{quoted(cells$receivers[cells$j[faulty[1]]])}",
      if (!is.null(cells$line)) ", on line {cells$line[faulty[1]]}", "."
    ),
    "{advice}"
  ))
}

#' List each undirected edge of a one-mode network in both directions
#' @param cells List.
#' @noRd
add_reverse_edges <- function(cells) {
  if (cells$bipartite || !any(cells$mutual)) {
    return(cells)
  }
  both <- which(cells$mutual & cells$i != cells$j)
  from <- cells$i[both]
  cells$i <- c(cells$i, cells$j[both])
  cells$j <- c(cells$j, from)
  for (part in c("x", "line", "layer")) {
    cells[[part]] <- c(cells[[part]], cells[[part]][both])
  }
  cells$mutual <- FALSE
  cells
}

#' Sum the weights of repeated cells into a dgCMatrix
#' @param cells List, with no zero among its weights.
#' @param size Integer vector, the numbers of rows and columns.
#' @param exact Flag: drop an edge whose weights cancel?
#' @noRd
sum_repeats <- function(cells, size, exact) {
  sum_of <- function(x) {
    Matrix::sparseMatrix(cells$i, cells$j, x = x, dims = size, check = FALSE)
  }
  A <- sum_of(if (is.null(cells$x)) rep(1, length(cells$i)) else cells$x)
  repeats <- length(cells$i) - length(A@x)
  if (repeats == 0) {
    return(A)
  }
  note("Merged {count_of(repeats, 'repeated edge')}, summing weights.")
  if (any(is.infinite(A@x))) {
    abort(c("The summed weights overflow.", "Scale the weights down."))
  }
  cancelled <- which(A@x == 0)
  if (length(cancelled) > 0 && exact) {
    note("Dropped {count_of(length(cancelled), 'edge')} whose weights cancel.")
    A <- Matrix::drop0(A)
  } else if (length(cancelled) > 0) {
    # A negative value keeps the edge, and cannot pass for a count.
    A@x[cancelled] <- sum_of(pmin(cells$x, 0))@x[cancelled]
    note(
      "Kept {count_of(length(cancelled), 'edge')} whose weights cancel, with",
      "the sum of the negative ones."
    )
  }
  A
}

#' Join the like-named vectors of several lists
#' @param parts List of lists.
#' @param names Character vector.
#' @noRd
join_parts <- function(parts, names) {
  lapply(stats::setNames(nm = names), function(name) {
    unlist(lapply(parts, `[[`, name), use.names = FALSE)
  })
}
