# What DiGoF and RDiGoF share: getting a path, and turning a rule's choice on it
# into a fit.

#' Apply a stopping rule to a network or to a finished path
#' @param A A network or a `gof_path`, possibly a missing argument.
#' @param k_max Any object.
#' @param ... The options of `gof_path()`.
#' @param make_rule Function of the number of nodes. It returns a list of
#'   `choose`, for `walk_path()`; `about`, fields for the fit; and perhaps
#'   `test`, for the same.
#' @noRd
select_on_path <- function(A, k_max, ..., make_rule) {
  given <- !missing(A) && inherits(A, "gof_path")
  if (given) {
    path <- reused_path(A, k_max, ...)
    origin <- attr(path, "origin")
    engine <- open_engine(origin$network, origin$settings)
  } else {
    engine <- open_from_options(A, k_max, ..., env = environment())
  }
  on.exit(close_engine(engine), add = TRUE)
  rule <- make_rule(threshold_nodes(engine$network))
  if (!given) {
    engine$settings$refine <- engine$settings$refine || !is.null(rule$test)
    path <- walk_path(engine, rule$choose, rule$test)
  }

  choice <- rule$choose(path)
  m <- if (is.na(choice)) nrow(path) else choice
  model <- attr(path, "origin")$models[[m]]
  fit <- new_fit(
    engine, paper_models(engine, model), path$statistic[m],
    k = c(path$ks[m], path$kr[m])
  )
  check_dispersion(fit)
  fit <- new_selection(fit, path, accepted = !is.na(choice), rule$about)
  if (!fit$accepted) {
    warn_none_accepted(fit)
    return(fit)
  }
  check_design(fit)
  if (is.null(rule$test)) check_threshold(fit, engine)
  fit
}

#' Open a walk from the options of `gof_path()`
#' @inheritParams gof_path
#' @param env Environment of the call that owns the progress bar.
#' @noRd
open_from_options <- function(A, k_max, ..., degree_correction = FALSE,
                              family = families, bipartite = NULL,
                              refine = FALSE, solver = "lanczos", tol = 1e-6,
                              n_start = 10, max_steps = NULL,
                              statistic = "paper", env) {
  network <- checked_network(A, family, bipartite, ...)
  settings <- new_settings(
    degree_correction, refine, solver, tol, n_start, max_steps, statistic
  )
  open_walk(network, settings, k_max, env)
}

#' The `n` of the paper's thresholds, less the nodes with no observed cell
#' @param network List from `checked_network()`.
#' @noRd
threshold_nodes <- function(network) {
  sqrt(prod(vapply(seen_nodes(network), sum, 0)))
}

#' Check a path that stands in for a network, and cut it to `k_max`
#' @param path A `gof_path`.
#' @param k_max Any object.
#' @param ... Must be empty.
#' @noRd
reused_path <- function(path, k_max, ...) {
  if (...length() > 0) {
    abort(c(
      "A path is already computed, so it takes no further options.",
      "Give them to {.fn gof_path}, and check their spelling."
    ))
  }
  origin <- attr(path, "origin")
  intact <- is.list(origin) && is.numeric(path$statistic) &&
    length(origin$models) == nrow(path) && !anyNA(path$statistic)
  if (!intact) {
    abort_native("path")
  }
  check_stored(origin)
  if (is.null(k_max)) {
    return(path)
  }
  most <- check_k_max(k_max, first_layer(origin$network)@Dim)
  if (any(most > origin$most)) {
    abort(c(
      "{.arg k_max} is {k_max}, but the path stops at {max(origin$most)}.",
      "Compute a longer one with {.fn gof_path}."
    ))
  }
  sub_path(path, which(path$ks <= most[1] & path$kr <= most[2]), most)
}
