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
#' serves for both. How hubs fill up is chosen anew by likelihood, because the
#' evidence is a looser bound for one curve than for the other.
#' @inheritParams bootstrap_statistics
#' @noRd
null_recipe <- function(fit, null) {
  network <- fit$network
  labels <- fitted_model(fit)[c("sender", "receiver")]
  if (network$symmetric) {
    labels[] <- labels[if (fit$ks <= fit$kr) 1 else 2]
  }
  labels <- lapply(labels, function(x) match(x, sort(unique(x))))
  data <- list(network = network, layers = scored_layers(network, spec_of(fit)))
  specs <- candidate_specs(network$family, fit$degree_correction)
  drawn <- likeliest_models(data, labels, specs)
  kept <- spec_of(fit)[c("roles", "power")]
  list(
    models = drawn$models, spec = drawn$spec, settings = fit$settings,
    refit_spec = replace(specs[[1]], names(kept), kept),
    unobserved = lapply(data$layers, `[[`, "unobserved"),
    tied = lapply(null$ties, `[[`, "drawn"),
    network = c(network[c("family", "bipartite")], levelled = TRUE)
  )
}

#' The models to draw from, under the law that suits the data best
#' @param data List of a `network` and its `layers`.
#' @param labels List of `sender` and `receiver`.
#' @param specs List from `candidate_specs()`, from the gentlest curve on.
#' @return A list of the `spec` and its `models`.
#' @noRd
likeliest_models <- function(data, labels, specs) {
  if (length(specs) > 1) {
    specs <- c(specs, list(respec(specs[[1]], law = "straight")))
  }
  best <- list(log_lik = -Inf)
  for (spec in specs) {
    models <- matched_models(data, labels, spec, shrunk = TRUE)
    log_lik <- sum(mapply(
      layer_log_lik, models, list(spec), data$layers, data$network$bipartite
    ))
    if (!is.null(best$spec) && !isTRUE(log_lik > best$log_lik)) break
    best <- list(spec = spec, models = models, log_lik = log_lik)
  }
  best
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
    soft <- refine_model(engine, labels, recipe$refit_spec, quick = TRUE)
    labels <- hard_labels(soft)
  }
  model_statistic(engine, labels)
}
