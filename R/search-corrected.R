#' Search the degree-corrected model, with evidence on the plain model's scale
#'
#' A hub that links to most of a group has no room for more edges there. To the
#' Poisson likelihood of the search that looks like a pattern of its own, so the
#' fit without small groups of hubs gets a hearing under the 0/1 likelihood.
#' @inheritParams search_model
#' @noRd
search_corrected <- function(engine, ks, kr, exact) {
  found <- search_model(engine, ks, kr, exact)
  cost <- degree_evidence(engine, found)
  found$evidence <- found$evidence + cost
  found$visited <- found$visited + cost
  if (exact || engine$network$family == "poisson") {
    return(found)
  }

  A <- engine$network$A
  labels <- list(
    sender = without_hub_groups(found$sender, Matrix::rowSums(A)),
    receiver = without_hub_groups(found$receiver, Matrix::colSums(A))
  )
  if (identical(labels, found[c("sender", "receiver")])) {
    return(found)
  }
  coarser <- refine_model(engine, labels)
  coarser$evidence <- coarser$evidence + degree_evidence(engine, coarser)
  if (coarser$evidence <= found$evidence) {
    return(found)
  }
  coarser$visited <- found$visited
  coarser$visited[max(coarser$sender), max(coarser$receiver)] <-
    coarser$evidence
  coarser
}

#' Move small groups of high degree into the largest, for refinement to sort out
#' @param labels Integer vector, numbered by decreasing size.
#' @param degree Numeric vector.
#' @noRd
without_hub_groups <- function(labels, degree) {
  size <- tabulate(labels)
  mean_degree <- group_sums(degree, labels, length(size)) / size
  hubs <- size < size[1] / 5 & mean_degree > 1.5 * mean(degree)
  replace(cumsum(!hubs), hubs, 1L)[labels]
}
