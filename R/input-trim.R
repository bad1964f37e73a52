#' Trim a network to its connected core
#'
#' Nodes with no in-edge or no out-edge are removed, again and again until none
#' is left, and then the largest weakly connected component is kept (of equals,
#' the one with the earliest node). These steps give the sizes that the paper
#' reports for its real networks; see `vignette("paper-networks")`. A two-mode
#' network keeps its largest connected component.
#'
#' Layers are trimmed together: an edge in any of them counts. An unobserved
#' cell is no edge, but a node of whose row or column nothing was observed is
#' not removed for lacking edges there. In a two-mode network it has no others,
#' so it lies in no component, and is removed.
#'
#' @param A A network: anything that [as_adjacency()] or [as_layers()] takes.
#' @param ... Options of those functions.
#' @return A [dgCMatrix][Matrix::dgCMatrix-class] of the remaining nodes, with
#'   their names, order and weights; for layers, a list of such.
#' @inherit as_adjacency references
#' @examples
#' # A cycle of three with a tail
#' edges <- data.frame(from = c(1, 2, 3, 3, 4), to = c(2, 3, 1, 4, 5))
#' trim_network(edges)
#' @export
trim_network <- function(A, ...) {
  options <- input_options(...)
  with_one_message({
    if (!missing(A) && (is_layers(A) || are_columns(options$layer))) {
      trim_layers(lapply(inspected_layers(A, options, "A"), `[[`, "A"))
    } else {
      trim_layers(list(inspected_adjacency(A, options, "A")$A))[[1]]
    }
  })
}

#' Trim matrices on one set of nodes
#' @param layers List of dgCMatrix.
#' @noRd
trim_layers <- function(layers) {
  A <- Reduce(`+`, lapply(layers, observed_edges))
  unknown <- Reduce(`&`, lapply(layers, wholly_unobserved))
  kept <- .Call(C_trim, A, Matrix::t(A), is_bipartite(layers[[1]]), unknown)
  if (!any(kept)) {
    abort(c(
      "Trimming leaves no node: {.arg A} has no edge that lies on a cycle.",
      "Analyse it untrimmed; if it is two-mode, use {.code bipartite = TRUE}."
    ))
  }
  cores <- lapply(layers, keep_nodes, kept)
  if (!all(kept)) {
    note(
      "Trimmed {count_of(sum(!kept), 'node')} and",
      "{count_of(seen_edges(layers) - seen_edges(cores), 'edge')}, leaving",
      "{count_of(sum(kept), 'node')} and {count_of(seen_edges(cores), 'edge')}."
    )
  }
  cores
}

#' The number of observed edges in all layers
#' @inheritParams trim_layers
#' @noRd
seen_edges <- function(layers) {
  sum(vapply(layers, function(A) sum(!is.na(A@x)), 0))
}

#' A matrix with an entry for each edge that was seen, and no other
#' @param A A dgCMatrix.
#' @noRd
observed_edges <- function(A) {
  if (anyNA(A@x)) {
    A@x <- as.double(!is.na(A@x))
    return(Matrix::drop0(A))
  }
  A@x <- abs(A@x)
  A
}

#' Which columns, and then which rows, have no observed cell?
#' @param A A dgCMatrix.
#' @noRd
wholly_unobserved <- function(A) {
  if (!is_partly_observed(A) || is_bipartite(A)) {
    return(logical(sum(A@Dim)))
  }
  n <- nrow(A)
  silent <- seq_len(n) %in% unobserved_rows(A)
  blank <- is.na(A@x)
  in_column <- tabulate(rep(seq_len(n), diff(A@p))[blank], n)
  c(
    in_column + sum(silent) - silent == n - 1,
    silent | tabulate(A@i[blank] + 1L, n) == n - 1
  )
}

#' Keep some nodes of a matrix, and its marks
#' @param A A dgCMatrix.
#' @param kept Logical vector, one a node; for two modes, rows and then columns.
#' @noRd
keep_nodes <- function(A, kept) {
  rows <- utils::head(kept, nrow(A))
  core <- A[rows, utils::tail(kept, ncol(A)), drop = FALSE]
  attr(core, "vertices") <- vertex_ids(A)[kept]
  silent <- which(which(rows) %in% unobserved_rows(A))
  mark_unobserved(
    mark_bipartite(core, is_bipartite(A)), is_partly_observed(A), silent
  )
}
