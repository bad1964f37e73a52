#' @rdname digof
#' @export
rdigof <- function(A, k_max = NULL, tau = 10, ...) {
  tau <- check_number(tau, above = 0)
  select_on_path(A, k_max, ..., make_rule = function(n) {
    threshold <- one_group_threshold(n)
    list(
      about = list(method = "rdigof", threshold = threshold, tau = tau),
      choose = function(path) {
        if (path$statistic[1] < threshold) {
          return(1L)
        }
        match(TRUE, statistic_ratios(path$statistic) > tau)
      }
    )
  })
}

#' The threshold under which RDiGoF takes (1, 1), which has no ratio
#' @param n Number of nodes.
#' @noRd
one_group_threshold <- function(n) {
  n^-0.2
}
