# The parametric bootstrap.

#' The statistics of networks drawn from a fit
#' @param fit An `scbm_fit`.
#' @param null List from `null_facts()`.
#' @param n_boot Integer.
#' @param statistic String.
#' @noRd
bootstrap_statistics <- function(fit, null, n_boot, statistic) {
  recipe <- null_recipe(fit, null)
  recipe$settings$statistic <- statistic
  # A singular value is good to about the square of this: plenty for draws.
  recipe$settings$tol <- max(recipe$settings$tol, 1e-4)
  recipe$refit <- !identical(fit$method, "given") && fit$ks + fit$kr > 2
  run_bootstrap(recipe, n_boot, draw_statistic)
}

#' All that a worker needs to draw networks like a fit's
#'
#' A symmetric network has the same groups on both sides, so the side with fewer
#' serves for both. Degrees spread more than the weights behind them, and
#' posterior means less, so the two are averaged; with degrees alone the test
#' seldom rejects. How hubs fill up is chosen anew by likelihood, because the
#' evidence is a looser bound for one curve than for the other.
#' @inheritParams bootstrap_statistics
#' @noRd
null_recipe <- function(fit, null) {
  network <- fit$network
  labels <- fitted_model(fit)[c("sender", "receiver")]
  soft <- fit[["soft"]][[1]] %||% fit[["held"]]
  if (network$symmetric) {
    labels[] <- labels[if (fit$ks <= fit$kr) 1 else 2]
  }
  curved <- !law_of(spec_of(fit))$linear && !is.null(fit[["soft"]])
  if (is.null(soft) || curved || !identical(labels, hard_labels(soft))) {
    engine <- open_fit(fit)
    on.exit(close_engine(engine))
    labels <- lapply(labels, function(x) match(x, sort(unique(x))))
    fit <- fit_with_labels(engine, labels, spec_of(fit)$roles)
    soft <- fit$held
  }
  if (network$symmetric) {
    soft$receiver <- soft$sender
  }
  layers <- scored_layers(network, fit$spec)
  list(
    models = soft_models(soft, fit$spec, layers, network$bipartite, 0.5),
    spec = fit$spec, settings = fit$settings,
    unobserved = lapply(layers, `[[`, "unobserved"),
    tied = lapply(null$ties, `[[`, "drawn"),
    network = c(network[c("family", "bipartite")], levelled = TRUE)
  )
}

#' Score networks drawn by a recipe, under the current plan
#' @param recipe List from `null_recipe()`.
#' @param n_boot Integer.
#' @param score Function of an engine and the recipe, that returns a number.
#' @noRd
run_bootstrap <- function(recipe, n_boot, score) {
  seeds <- sample.int(.Machine$integer.max, n_boot)
  progress <- new_progress("Drawing networks", n_boot)

  # Futures report only when they end, so the draws go out in growing rounds.
  draws <- numeric()
  size <- 20 * min(future::nbrOfWorkers(), 100)
  while (length(draws) < n_boot) {
    round <- seq.int(length(draws) + 1, min(length(draws) + size, n_boot))
    started <- Sys.time()
    draws[round] <- unlist(map_on_plan(seeds[round], score_draw, recipe, score))
    progress$set(length(draws))
    if (difftime(Sys.time(), started, units = "secs") < 1) {
      size <- 4 * size
    }
  }
  draws
}

#' Draw one network and score it
#' @param seed Integer.
#' @inheritParams run_bootstrap
#' @noRd
score_draw <- function(seed, recipe, score) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  network <- recipe$network
  layers <- Map(function(model, tied, unobserved) {
    A <- draw_network(model, recipe$spec, network$bipartite, tied)
    hide_cells(A, unobserved)
  }, recipe$models, recipe$tied, recipe$unobserved)
  network$A <- Filter(function(A) count_edges(list(A = A)) > 0, layers)
  if (length(network$A) == 0) {
    return(-2)
  }
  recipe$settings$seed <- new_seed()
  engine <- open_engine(network, recipe$settings)
  on.exit(close_engine(engine), add = TRUE)
  score(engine, recipe)
}

#' The statistic of a drawn network, with its labels refined from the true ones
#' @param engine List from `open_engine()`.
#' @inheritParams run_bootstrap
#' @noRd
draw_statistic <- function(engine, recipe) {
  labels <- recipe$models[[1]][c("sender", "receiver")]
  if (recipe$refit) {
    soft <- refine_model(engine, labels, recipe$spec, quick = TRUE)
    labels <- hard_labels(soft)
  }
  model_statistic(engine, labels)
}
