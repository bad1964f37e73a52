#' Trim a network to its connected core
#'
#' Nodes with no in-edge or no out-edge are removed, again and again until none
#' is left, and then the largest weakly connected component is kept (of equals,
#' the one with the earliest node). These steps give the sizes that the paper
#' reports for its real networks; see `vignette("paper-networks")`. A two-mode
#' network keeps its largest connected component.
#'
#' @param A A network: anything that [as_adjacency()] takes.
#' @param ... Options of [as_adjacency()].
#' @return A [dgCMatrix][Matrix::dgCMatrix-class] of the remaining nodes, with
#'   their names, order and weights.
#' @inherit as_adjacency references
#' @examples
#' # A cycle of three with a tail
#' edges <- data.frame(from = c(1, 2, 3, 3, 4), to = c(2, 3, 1, 4, 5))
#' trim_network(edges)
#' @export
trim_network <- function(A, ...) {
  options <- input_options(...)
  with_one_message({
    A <- inspected_adjacency(A, options, "A")$A
    bipartite <- is_bipartite(A)
    kept <- .Call(C_trim, A, Matrix::t(A), bipartite)
    if (!any(kept)) {
      abort(c(
        "Trimming leaves no node: {.arg A} has no edge that lies on a cycle.",
        "Analyse it untrimmed; if it is two-mode, use {.code bipartite = TRUE}."
      ))
    }
    rows <- utils::head(kept, nrow(A))
    core <- A[rows, utils::tail(kept, ncol(A)), drop = FALSE]
    if (!all(kept)) {
      note(
        "Trimmed {count_of(sum(!kept), 'node')} and",
        "{count_of(length(A@i) - length(core@i), 'edge')}, leaving",
        "{count_of(sum(kept), 'node')} and {count_of(length(core@i), 'edge')}."
      )
    }
    attr(core, "vertices") <- vertex_ids(A)[kept]
    mark_bipartite(core, bipartite)
  })
}
