#' Estimate the numbers of groups by the paper's rules
#'
#' Both estimators walk the candidates of [gof_path()] and stop at the first
#' that passes. `digof()` takes the first with \eqn{T < n^{-\epsilon}}.
#' `rdigof()` takes (1, 1) if its \eqn{T < n^{-0.2}}, and otherwise the first
#' candidate at which \eqn{|T|} falls by a factor of more than `tau`.
#'
#' When no candidate passes, the last one is returned as in the paper, with
#' `accepted = FALSE` and a warning. It is not an estimate. This is usual on
#' real networks, whose degrees are more uneven than the model allows;
#' [select_scbm()] is made for them, and also finds weaker groups.
#'
#' With only a few edges to a node, noise alone lifts the paper's statistic over
#' the threshold, and the rules can accept groups that are not there. They then
#' warn; `statistic = "regularised"` has no such rise. Layers that lack some
#' groups dilute the misfit of one that has them; the rules warn of that too.
#' `rdigof()` asks only that \eqn{T} fell, so with large counts it can stop
#' where \eqn{T} is still far above 0.
#'
#' The paper proves both rules consistent under the assumptions listed in
#' [gof_test()]; for `rdigof()`, with a fixed number of groups and `tau` above a
#' constant that it does not give. The options that go beyond the paper have no
#' such proof. In a bipartite network, or where some nodes have no observed
#' cell, \eqn{n = \sqrt{n_1 n_2}} for the observed senders and receivers.
#'
#' @param A A network or layers, as for [gof_stat()], or a path from
#'   [gof_path()]. A path brings its own options, and is not extended.
#' @inheritParams gof_path
#' @param epsilon Positive number. The paper recommends less than 0.5.
#' @param tau Positive number. `summary()` of a path lists what each would give.
#' @param ... The options of [gof_path()], such as `degree_correction`,
#'   `family`, `refine` and `statistic`, and those of [as_adjacency()]; see
#'   [scbm_models].
#' @param level `NULL` for the paper's threshold, or a number between 1e-6 and
#'   1: stop at the first candidate that [gof_test()] does not reject at this
#'   level. Labels are then always refined, and a bootstrap takes
#'   `max(99, 2 / level - 1)` draws. Unless `statistic` is given, the test
#'   chooses its own, while the path shows the paper's.
#' @return A selection: an [scbm_fit] with its `path`, which ends at the choice,
#'   and `accepted`.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(400, ks = 2, kr = 3, rho = 0.3)
#' fit <- digof(sim)
#' fit
#' plot(fit)
#' table(fit$receiver, sim$receiver)
#'
#' rdigof(sim)
#' @export
digof <- function(A, k_max = NULL, epsilon = 0.2, ..., level = NULL) {
  if (!is.null(level)) {
    if (!missing(epsilon)) {
      abort("Give {.arg epsilon} or {.arg level}, not both.")
    }
    return(digof_by_test(A, k_max, ..., level = level))
  }
  epsilon <- check_epsilon(epsilon)
  select_on_path(A, k_max, ..., make_rule = function(n) {
    threshold <- n^-epsilon
    list(
      about = list(method = "digof", threshold = threshold, epsilon = epsilon),
      choose = function(path) match(TRUE, path$statistic < threshold)
    )
  })
}

#' Check `epsilon`, and catch `digof(A, ks, kr)`
#' @param epsilon Any object.
#' @noRd
check_epsilon <- function(epsilon) {
  epsilon <- check_number(epsilon, above = 0)
  if (epsilon > 1) {
    warn(c(
      "With {.arg epsilon} = {epsilon}, the threshold is lost in T's noise.",
      "Use less than 0.5. To fit given numbers of groups, use {.fn fit_scbm}."
    ))
  }
  epsilon
}

#' DiGoF with a test in place of the threshold
#' @inheritParams digof
#' @noRd
digof_by_test <- function(A, k_max, ..., level) {
  level <- check_number(level, above = 1e-6, below = 1)
  if (!missing(A) && inherits(A, "gof_path")) {
    abort("{.arg level} needs a network, not a path.")
  }
  # Enough draws that a bootstrap p-value can fall well under the level.
  n_boot <- max(99, ceiling(2 / level) - 1)
  statistic <- check_statistic(list(...)[["statistic"]] %||% "auto")
  # Groups that a candidate lacks make its layers look dependent, so only the
  # last one may say so.
  dependent <- NULL
  test <- function(fit) {
    dependent <<- NULL
    withCallingHandlers(
      calibrate(fit, "auto", n_boot, statistic)$p.value,
      digof_dependent_layers_warning = function(condition) {
        dependent <<- condition
        invokeRestart("muffleWarning")
      }
    )
  }
  fit <- select_on_path(A, k_max, ..., make_rule = function(n) {
    list(
      about = list(method = "digof", level = level), test = test,
      choose = function(path) match(TRUE, path$p_value > level)
    )
  })
  if (!is.null(dependent)) warning(dependent)
  fit
}
