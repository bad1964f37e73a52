#' Turn a network into a sparse adjacency matrix
#'
#' Every function of the package passes its network through this one, and takes
#' its options. Rows send and columns receive.
#'
#' @details
#' Weights are kept and those of repeated edges are summed; an edge whose signed
#' weights cancel keeps the sum of its negative ones. Zeros are no edge, and the
#' self-loops of a one-mode network are dropped. One message says what was
#' dropped, merged or guessed.
#'
#' The columns of an edge list are found by name (`from` and `to`, `source` and
#' `target`, `sender` and `receiver`, `weight`; any case), else by position. Its
#' ids are names, never positions, and are sorted: numbers by value, and `"v2"`
#' before `"v10"`. Matrices and graphs keep their order of nodes. Columns that
#' name the rows' nodes in another order are aligned with them.
#'
#' @param x A base matrix, two-way table, matrix of the Matrix package, igraph
#'   or statnet `network` object, simulation, or a data frame that holds an edge
#'   list or an adjacency matrix.
#' @param ... Must be empty: options are named in full.
#' @param bipartite `TRUE` if senders and receivers are different sets of nodes
#'   (a two-mode network), `FALSE` if they are one set. With `NULL`, a network
#'   is two-mode if it says so itself, if its matrix is not square, or if its
#'   rows and columns share no name.
#' @param nodes `NULL`, or every node's id in the order wanted, so that isolated
#'   nodes survive: a vector, or a data frame whose column `id` or `name` (else
#'   its first) holds them. For a two-mode network, a list of two such.
#' @param columns `NULL`, or the names or positions of an edge list's sender,
#'   receiver and, if wanted, weight columns.
#' @param missing What a missing cell, weight or id means: an `"error"`, or
#'   that the edge is `"absent"`.
#' @return A [dgCMatrix][Matrix::dgCMatrix-class] with node names as dimnames
#'   (`"1"`, `"2"`, ... if `x` has none). A two-mode one has the attribute
#'   `bipartite = TRUE`. Subsetting and `t()` can drop it, so give
#'   `bipartite = TRUE` again if the result is square. That of a two-mode graph
#'   also has `vertices`, the vertex id of each row and then of each column.
#' @references Qing, H. (2025). Joint estimation of asymmetric community numbers
#'   in directed networks. \doi{10.48550/arXiv.2508.14816}
#' @seealso [read_network()] for files, and [trim_network()].
#' @examples
#' edges <- data.frame(
#'   from = c("Ann", "Bo", "Bo", "Cy"),
#'   to = c("Bo", "Cy", "Cy", "Ann")
#' )
#' as_adjacency(edges)
#' as_adjacency(edges, nodes = c("Ann", "Bo", "Cy", "Di"))
#' @export
as_adjacency <- function(x, ..., bipartite = NULL, nodes = NULL,
                         missing = c("error", "absent"), columns = NULL) {
  options <- input_options(
    ...,
    bipartite = bipartite, nodes = nodes, missing = missing, columns = columns
  )
  with_one_message(inspected_adjacency(x, options, "x")$A)
}

#' Check the options that every way in shares
#' @inheritParams as_adjacency
#' @return A list of them.
#' @noRd
input_options <- function(..., bipartite = NULL, nodes = NULL,
                          missing = "error", columns = NULL) {
  check_dots_empty(...)
  if (is.null(bipartite) && is_node_pair(nodes)) {
    bipartite <- TRUE
  }
  list(
    bipartite = if (!is.null(bipartite)) check_flag(bipartite),
    nodes = nodes,
    columns = check_columns(columns),
    missing = check_choice(missing, c("error", "absent"))
  )
}

#' Convert any network, leaving a clean dgCMatrix uncopied
#' @param x Any object, possibly a missing argument.
#' @param options List from `input_options()`.
#' @param arg String, the argument's name.
#' @return A list: the matrix `A`, and what `inspect()` `found` in it.
#' @noRd
inspected_adjacency <- function(x, options, arg) {
  if (missing(x)) {
    abort_argument(x, arg, "a network")
  }
  if (!is.null(options$columns)) {
    if (!is.data.frame(x) && !is.matrix(x)) {
      abort("{.arg columns} needs an edge list, not {describe(x)}.")
    }
    x <- as.data.frame(x)
  }
  if (is_simulation(x)) {
    if (is.null(options$bipartite)) {
      options$bipartite <- isTRUE(x[["bipartite"]])
    }
    x <- x[["A"]]
  }
  # inherits() would consult S4's class tables, which costs more than the pass.
  if (isS4(x) && class(x)[1] == "dgCMatrix") {
    found <- inspect(x)
    sides <- matrix_sides(x, options$bipartite)
    if (is_clean(found, sides, options)) {
      return(list(A = label_matrix(x, sides), found = found))
    }
  }
  A <- assemble(object_cells(x, options, arg), options)
  list(A = A, found = inspect(A))
}

#' Is this a result of `simulate_scbm()`?
#' @param x Any object.
#' @noRd
is_simulation <- function(x) {
  is.list(x) && inherits(x, "scbm_simulation")
}

#' Does a dgCMatrix need no more than its names?
#' @param found Integer vector from `inspect()`.
#' @param sides List from `matrix_sides()`.
#' @param options List from `input_options()`.
#' @noRd
is_clean <- function(found, sides, options) {
  found[["unusable"]] == 0 && is.null(options$nodes) &&
    (sides$bipartite ||
      found[["loops"]] == 0 && identical(sides$senders, sides$receivers))
}

#' List the cells of any supported object
#' @inheritParams inspected_adjacency
#' @noRd
object_cells <- function(x, options, arg) {
  if (inherits(x, "igraph")) {
    igraph_cells(x, options$bipartite)
  } else if (inherits(x, "network")) {
    statnet_cells(x, options$bipartite)
  } else if (is.data.frame(x)) {
    frame_cells(x, options, edges = !is.null(options$columns))
  } else if (inherits(x, "Matrix")) {
    matrix_cells(x, options$bipartite)
  } else if (is.matrix(x) && (is.numeric(x) || is.logical(x) ||
    is.character(x))) {
    base_matrix_cells(x, options)
  } else {
    abort(c(
      "{.arg {arg}} must be a network, not {describe(x)}.",
      paste(
        "Give a matrix, an edge list in a data frame, or an igraph or network",
        "object. {.fn read_network} reads a file."
      )
    ))
  }
}

#' Check a dgCMatrix's slots and count what is in them
#' @param A A dgCMatrix, possibly corrupt.
#' @return The named integer vector that src/r_inspect.h describes.
#' @noRd
inspect <- function(A) {
  found <- .Call(C_inspect, A)
  if (is.character(found)) {
    abort_corrupt(sprintf("slot `%s` does not fit the others", found))
  }
  check_limit(A@Dim, "nodes")
  check_limit(length(A@i), "edges")
  found
}

#' Stop because a Matrix object breaks its class's rules
#' @param reason String.
#' @noRd
abort_corrupt <- function(reason) {
  abort(c(
    "The Matrix object is corrupt: {reason}.",
    "Build it again with {.fn Matrix::sparseMatrix}; do not edit its slots."
  ))
}

#' Mark a matrix as two-mode, which a square one cannot show by its shape
#' @param A A dgCMatrix.
#' @param bipartite Flag; `FALSE` removes the mark.
#' @noRd
mark_bipartite <- function(A, bipartite = TRUE) {
  attr(A, "bipartite") <- if (bipartite) TRUE
  A
}

#' Is this matrix two-mode?
#' @param A A dgCMatrix.
#' @noRd
is_bipartite <- function(A) {
  isTRUE(attr(A, "bipartite")) || A@Dim[1] != A@Dim[2]
}

#' The vertex ids of a two-mode graph's rows and then columns, or `NULL`
#' @param A A Matrix.
#' @noRd
vertex_ids <- function(A) {
  ids <- attr(A, "vertices")
  if (is.integer(ids) && length(ids) == sum(A@Dim)) ids
}
