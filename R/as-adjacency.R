#' Turn a network into a sparse adjacency matrix
#'
#' Every function of the package passes its network through this one, and takes
#' its options. Rows send and columns receive.
#'
#' @details
#' Weights are kept and those of repeated edges are summed; an edge whose signed
#' weights cancel keeps the sum of its negative ones. Zeros are no edge, and the
#' self-loops of a one-mode network are dropped. Layers are merged;
#' [as_layers()] keeps them apart. One message says what was dropped, merged or
#' guessed.
#'
#' The ends of an edge list are found by name (`from` and `to`, `source` and
#' `target`, `sender` and `receiver` and the like; any case), else by position,
#' passing over times and row numbers. Its ids are names, never positions, and
#' are sorted: numbers by value, and `"v2"` before `"v10"`. Matrices and graphs
#' keep their order of nodes. Columns that name the rows' nodes in another order
#' are aligned with them.
#'
#' A survey has a row for each respondent: an id, and several columns that name
#' others (`friend1`, `friend2`, ...). Blanks and codes such as 0 or 99 that are
#' no one's id name nobody.
#'
#' One rule guesses the weights of tables, graphs and files. It takes the column
#' or edge attribute named `weight`, `value`, `count`, `flow` or the like, in
#' any case. Else it takes the first that holds numbers and is no time, id or
#' drawing option, or else `TRUE` and `FALSE` under a name such as `tie`; but
#' one with zeros or gaps only if it directly follows a table's ends. An ordered
#' factor of words counts from 1, if `weights` names it.
#'
#' @param x A base matrix, two-way table, matrix of the Matrix package, igraph
#'   or statnet `network` object, edge list from sna or network, simulation, or
#'   a data frame that holds an edge list, a survey or an adjacency matrix.
#' @param ... Must be empty: options are named in full.
#' @param bipartite `TRUE` if senders and receivers are different sets of nodes
#'   (a two-mode network), `FALSE` if they are one set. With `NULL`, a network
#'   is two-mode if it says so itself, if its matrix is not square, or if its
#'   rows and columns share no name.
#' @param nodes `NULL`, or every node's id in the order wanted, so that isolated
#'   nodes survive: a vector, a data frame whose column `id` or `name` (else its
#'   first) holds them, or the path of such a table. For a two-mode network, a
#'   list of two such.
#' @param columns `NULL`, or the names or positions of an edge list's sender,
#'   receiver and, if wanted, weight columns; no weights are then guessed. For a
#'   survey, a list of the id column and the columns that name others, as in
#'   `list("id", 2:4)`.
#' @param missing What a missing cell or weight means: an `"error"`, that the
#'   edge is `"absent"`, or that the pair is `"unobserved"`, which analyses then
#'   leave out. The last two also drop rows that lack an id. A result with
#'   unobserved cells needs the option no more.
#' @param weights `NULL` to guess, the name or position of the column or edge
#'   attribute that holds the weights, or `FALSE` to ignore weights, so that
#'   each listed edge counts 1.
#' @param nonrespondents `NULL`, or the ids of the nodes who did not answer.
#'   Their rows are unobserved, and take no memory.
#' @param unlisted Is a pair that an edge list or a graph does not list
#'   `"absent"` or `"unobserved"`? With the second, a weight of zero lists a
#'   pair that was seen to have no edge.
#' @param format Is a data frame or base matrix an `"edgelist"` or an adjacency
#'   `"matrix"`? `"auto"` decides from its content.
#' @return A [dgCMatrix][Matrix::dgCMatrix-class] with node names as dimnames
#'   (`"1"`, `"2"`, ... if `x` has none), and with those of these attributes
#'   that apply. Subsetting, `t()`, `as.matrix()` and arithmetic, such as
#'   `A > 0`, can drop them, so give the options again then.
#'   * `bipartite`: `TRUE` for a two-mode network.
#'   * `vertices`: for a two-mode graph, the vertex id of each row and then of
#'     each column.
#'   * `missing`: `"unobserved"` if `NA` entries stand for unobserved cells.
#'   * `unobserved_rows`: the numbers of rows that are unobserved as a whole,
#'     and hold no entries. Arithmetic, as in `1 - A` or `A > 0`, can drop this
#'     mark; then name the `nonrespondents` again.
#' @references Qing, H. (2025). Joint estimation of asymmetric community numbers
#'   in directed networks. \doi{10.48550/arXiv.2508.14816}
#' @seealso [read_network()] for files, [as_layers()] and [trim_network()].
#' @examples
#' edges <- data.frame(
#'   from = c("Ann", "Bo", "Bo", "Cy"),
#'   to = c("Bo", "Cy", "Cy", "Ann")
#' )
#' as_adjacency(edges)
#' as_adjacency(edges, nodes = c("Ann", "Bo", "Cy", "Di"))
#'
#' survey <- data.frame(id = 1:3, friend1 = c(2, 3, 1), friend2 = c(4, NA, 2))
#' as_adjacency(survey, nonrespondents = 4)
#' @export
as_adjacency <- function(x, ..., bipartite = NULL, nodes = NULL,
                         missing = c("error", "absent", "unobserved"),
                         columns = NULL, weights = NULL, nonrespondents = NULL,
                         unlisted = c("absent", "unobserved"),
                         format = c("auto", "edgelist", "matrix")) {
  check_dots_empty(...)
  options <- input_options(
    bipartite = bipartite, nodes = nodes, missing = missing, columns = columns,
    weights = weights, nonrespondents = nonrespondents, unlisted = unlisted,
    format = format
  )
  with_one_message(inspected_adjacency(x, options, "x")$A)
}

#' Convert any network, leaving a clean dgCMatrix uncopied
#' @param x Any object, possibly a missing argument.
#' @param options List from `input_options()`.
#' @param arg String, the argument's name.
#' @return A list: the matrix `A`, what `inspect()` `found` in it, and any
#'   `end_names`.
#' @noRd
inspected_adjacency <- function(x, options, arg) {
  if (missing(x)) {
    abort_argument(x, arg, "a network")
  }
  options <- simulation_options(x, options)
  if (is_simulation(x)) {
    x <- x[["A"]]
  }
  clean <- clean_adjacency(x, options)
  if (!is.null(clean)) {
    return(clean)
  }
  cells <- object_cells(x, options, arg)
  c(inspected(assemble(cells, options)), list(end_names = cells$end_names))
}

#' Let a simulation say whether it is two-mode, unless the user did
#' @inheritParams inspected_adjacency
#' @noRd
simulation_options <- function(x, options) {
  if (is_simulation(x) && is.null(options$bipartite)) {
    options$bipartite <- isTRUE(x[["bipartite"]])
  }
  options
}

#' Pair a matrix with what `inspect()` finds in it
#' @param A A dgCMatrix.
#' @noRd
inspected <- function(A) {
  list(A = A, found = inspect(A))
}

#' Name a dgCMatrix that needs nothing else; `NULL` for any other input
#' @inherit inspected_adjacency params return
#' @noRd
clean_adjacency <- function(x, options) {
  # inherits() would consult S4's class tables, which costs more than the pass.
  if (!isS4(x) || class(x)[1] != "dgCMatrix") {
    return(NULL)
  }
  found <- inspect(x)
  if (found[["unusable"]] > 0 || changes_matrix(options)) {
    return(NULL)
  }
  sides <- matrix_sides(x, options$bipartite)
  aligned <- found[["loops"]] == 0 && identical(sides$senders, sides$receivers)
  missing <- meaning_of_missing(options, is_partly_observed(x))
  rows <- unobserved_rows(x)
  whole <- found[["unobserved"]] + length(rows) == 0
  if (all(sides$bipartite | aligned, whole | missing == "unobserved")) {
    A <- mark_unobserved(label_matrix(x, sides), missing == "unobserved", rows)
    list(
      A = check_observed(A, found[["unobserved"]]), found = found,
      end_names = sides$end_names
    )
  }
}

#' List the cells of any supported object
#' @inheritParams inspected_adjacency
#' @noRd
object_cells <- function(x, options, arg) {
  x <- without_nameless_margins(plain_values(x), options$missing)
  tabular <- is.data.frame(x) | is.matrix(x) & names_edge_columns(options)
  if (!tabular && !is.null(options$columns)) {
    abort("{.arg columns} needs an edge list, not {describe(x)}.")
  }
  if (inherits(x, c("igraph", "network"))) {
    graph_object_cells(x, options)
  } else if (is_sized_edge_list(x)) {
    sized_edge_cells(x, options)
  } else if (tabular) {
    frame_cells(x, options)
  } else if (inherits(x, "Matrix")) {
    matrix_cells(x, options$bipartite)
  } else if (is.matrix(x) && mode(x) %in% matrix_modes) {
    base_matrix_cells(x, options)
  } else {
    abort_no_network(x, arg)
  }
}

matrix_modes <- c("numeric", "logical", "character")

#' Stop because an object is no single network
#' @inheritParams inspected_adjacency
#' @noRd
abort_no_network <- function(x, arg) {
  abort(c(
    "{.arg {arg}} must be a network, not {describe(x)}.",
    if (is_layers(x)) {
      "{.fn as_layers} takes a list or an array of several networks."
    } else {
      paste(
        "Give a matrix, an edge list in a data frame, or an igraph or network",
        "object. {.fn read_network} reads a file."
      )
    }
  ))
}

#' Is this a result of `simulate_scbm()`?
#' @param x Any object.
#' @noRd
is_simulation <- function(x) {
  is.list(x) && inherits(x, "scbm_simulation")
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

#' Is this a two-mode graph whose vertices had no names but their ids?
#' @param A A dgCMatrix.
#' @noRd
is_named_by_vertex <- function(A) {
  identical(unlist(A@Dimnames, use.names = FALSE), as.character(vertex_ids(A)))
}
