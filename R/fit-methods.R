#' Use a fitted co-block model
#'
#' The usual methods for an [scbm_fit].
#'
#' The mean of cell `(i, j)` is `B[sender[i], receiver[j]]`, times the two
#' nodes' weights under degree correction. For a 0/1 network it is a
#' probability, and is capped at 1. In a one-mode network the diagonal is 0.
#'
#' These plug-in means are 0 in a block without edges and for a node without
#' any. To predict edges that were not seen, use `type = "posterior"`: it
#' averages over the soft memberships and shrinks block means and node weights
#' toward the typical, so no edge is impossible.
#'
#' @param object An [scbm_fit].
#' @param newdata Data frame or matrix of pairs. Its columns are found as in an
#'   edge list: `from` and `to` or the like, or else the first two. Text and
#'   factors are node names. Numbers are names too where nodes are named by
#'   numbers, and positions otherwise (for a graph, vertex ids). A two-mode pair
#'   may give either end first. `NULL` means every cell, as a dense matrix of at
#'   most 400 million cells.
#' @param type String: `"fitted"` or `"posterior"`. The second needs a fit from
#'   [fit_scbm()] or [select_scbm()].
#' @param nsim Whole number of networks to draw.
#' @param seed `NULL`, or a whole number for [set.seed()]. The random stream is
#'   then left as it was found.
#' @param ... Must be empty.
#' @return
#' * `coef()`: the matrix `B`.
#' * `fitted()` and `predict()`: a mean for each pair, or a matrix of them all.
#' * `residuals()`: the dense standardised residual, whose largest singular
#'   value is `statistic + 2`.
#' * `logLik()`: the log likelihood given the labels, which `df` does not count.
#'   It is Poisson for counts and under degree correction, so compare a
#'   corrected 0/1 fit with a plain one by `evidence`, not by this.
#' * `nobs()`: the number of cells.
#' * `simulate()`: a list of `nsim` simulations, like those of
#'   [simulate_scbm()]. They are directed even if the network was symmetric.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' fit <- fit_scbm(simulate_scbm(100, 2, 2, rho = 0.4), 2, 2)
#' coef(fit)
#' predict(fit, data.frame(from = c(1, 1), to = c(2, 3)))
#' svd(residuals(fit))$d[1] - 2
#' logLik(fit)
#' simulate(fit)[[1]]
#' @importFrom stats coef fitted logLik nobs predict residuals simulate
#' @export
predict.scbm_fit <- function(object, newdata = NULL, ...,
                             type = c("fitted", "posterior")) {
  check_dots_empty(...)
  model <- fitted_model(object)
  factors <- switch(check_choice(type, c("fitted", "posterior")),
    fitted = fitted_factors(model),
    posterior = posterior_factors(object)
  )
  nodes <- object$network$A@Dimnames
  if (is.null(newdata)) {
    check_dense(object, "Give the pairs that you need as `newdata`.")
    mean <- tcrossprod(factors$sender, factors$receiver)
    dimnames(mean) <- nodes
    loops <- cbind(seq_len(nrow(mean)), seq_len(nrow(mean)))
  } else {
    pairs <- node_pairs(newdata, object$network)
    mean <- numeric(length(pairs$i))
    for (l in seq_len(ncol(factors$sender))) {
      mean <- mean + factors$sender[pairs$i, l] * factors$receiver[pairs$j, l]
    }
    loops <- pairs$i == pairs$j
  }
  if (!object$bipartite) {
    mean[loops] <- 0
  }
  law_of(spec_of(object))$mean(mean)
}

#' @rdname predict.scbm_fit
#' @export
fitted.scbm_fit <- function(object, newdata = NULL, ...) {
  predict(object, newdata, ...)
}

#' @rdname predict.scbm_fit
#' @export
coef.scbm_fit <- function(object, ...) {
  check_dots_empty(...)
  object$B
}

#' @rdname predict.scbm_fit
#' @export
residuals.scbm_fit <- function(object, ...) {
  check_dots_empty(...)
  model <- fitted_model(object)
  check_dense(object, "`summary(gof_test(fit))` shows where the fit is poor.")
  engine <- open_engine(object$network, object$settings)
  on.exit(close_engine(engine))
  `dimnames<-`(dense_residual(engine, model), object$network$A@Dimnames)
}

#' @rdname predict.scbm_fit
#' @export
nobs.scbm_fit <- function(object, ...) {
  dims <- object$network$A@Dim
  prod(dims) - if (object$bipartite) 0 else dims[1]
}

#' @rdname predict.scbm_fit
#' @export
logLik.scbm_fit <- function(object, ...) {
  check_dots_empty(...)
  model <- fitted_model(object)
  A <- object$network$A
  at <- edge_ends(A)
  value <- law_of(spec_of(object))$log_lik(
    cell_means(model, at$i, at$j), A@x,
    list(
      B = model$B, edges = model$B * block_cells(model, bipartite = TRUE),
      cells = function(power) block_cells(model, object$bipartite)
    )
  )
  groups <- c(length(unique(model$sender)), length(unique(model$receiver)))
  weights <- if (object$degree_correction) sum(A@Dim - groups) else 0
  structure(
    value,
    df = prod(groups) + weights, nobs = nobs(object), class = "logLik"
  )
}

#' @rdname predict.scbm_fit
#' @export
simulate.scbm_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_dots_empty(...)
  model <- fitted_model(object)
  nsim <- check_count(nsim)
  if (!is.null(seed)) {
    seed <- check_count(seed, min = -.Machine$integer.max)
    restore_rng <- rng_restorer()
    on.exit(restore_rng())
    set.seed(seed)
  }
  replicate(nsim, simplify = FALSE, {
    drawn <- new_simulation(model, object$family, object$bipartite)
    drawn$A@Dimnames <- object$network$A@Dimnames
    drawn
  })
}

#' Stop if a dense matrix of the network's shape would be too large
#' @param fit An `scbm_fit`.
#' @param advice String.
#' @noRd
check_dense <- function(fit, advice) {
  check_limit(
    prod(fit$network$A@Dim), "dense_cells", "A dense result would have", advice
  )
}
