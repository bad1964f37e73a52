# The parametric bootstrap.

#' The statistics of networks drawn from a fit
#' @param fit An `scbm_fit`.
#' @param null List from `null_facts()`.
#' @param n_boot Integer.
#' @param looks Data frame from `test_looks()`.
#' @return A numeric vector: the looks of each draw in turn.
#' @noRd
bootstrap_statistics <- function(fit, null, n_boot, looks) {
  recipe <- null_recipe(fit, null)
  recipe$looks <- look_specs(recipe$spec, looks)
  # A singular value is good to about the square of this: plenty for draws.
  recipe$settings$tol <- max(recipe$settings$tol, 1e-4)
  recipe$refit <- !is_from_given(fit) && fit$ks + fit$kr > 2
  if (has_values(recipe$spec) || null$fixed_choice) {
    warn_if_layers_depend(fit, shared_drawn = FALSE)
    return(run_bootstrap(recipe, n_boot, score_draws, draw_statistic))
  }
  recipe <- with_leads(recipe, fit$network)
  warn_if_layers_depend(fit, shared_drawn = !recipe$short)
  run_bootstrap(recipe, n_boot, binary_statistics)
}

#' A recipe whose 0/1 layers share edges as a network's do, each after its lead
#' @inheritParams run_bootstrap
#' @param network List from `checked_network()`.
#' @noRd
with_leads <- function(recipe, network) {
  layers <- scored_layers(network, recipe$spec)
  leads <- layer_leads(layer_ties(recipe$models, layers, recipe$specs))
  by_layer <- c("models", "specs", "unobserved", "blanks", "tied")
  recipe[by_layer] <- lapply(recipe[by_layer], `[`, leads$turn)
  recipe$looks <- lapply(recipe$looks, only_layer_among, leads$turn)
  recipe$refit_spec <- spec_among(recipe$refit_spec, leads$turn)
  c(recipe, leads)
}

#' A look at the same layer, among some layers in another order; `NA` if absent
#' @param spec List.
#' @param layers Integer vector, their numbers until now.
#' @noRd
only_layer_among <- function(spec, layers) {
  spec$only_layer <- match(spec$only_layer %||% 0L, c(0L, layers)) - 1L
  spec
}

#' The correlation of each two layers' residuals; 0 where it is slight
#' @param fit An `scbm_fit`.
#' @noRd
correlated_layers <- function(fit) {
  if (length(layers_of(fit)) == 1) {
    return(numeric())
  }
  parts <- fit_parts(fit)
  cor <- layer_correlations(parts$models, parts$layers, parts$law, FALSE)
  cor[lower.tri(cor)]
}

#' Warn if a fit's layers depend on one another in a way that draws do not
#' @param fit An `scbm_fit`.
#' @param shared_drawn Flag: do the draws share edges as the layers do?
#' @noRd
warn_if_layers_depend <- function(fit, shared_drawn) {
  cor <- correlated_layers(fit)
  undrawn <- cor[cor < 0 | !shared_drawn]
  if (any(undrawn != 0)) {
    warn(c(
      paste(
        "The layers {dependence_words(undrawn, spec_of(fit)$levels)}, which",
        "the bootstrap cannot copy in full, so the p-value may be far too",
        "small."
      ),
      if (any(undrawn < 0)) {
        paste(
          "If a pair has one of up to three kinds of tie, number them in one",
          "network, and use {.code family = \"ordinal\"}."
        )
      } else {
        "Test each layer by itself."
      }
    ), class = "digof_dependent_layers_warning")
  }
}

#' All that a worker needs to draw networks like a fit's
#'
#' A symmetric network has the same groups on both sides, so the side with fewer
#' serves for both. Hubs fill up by the curve that the regularised statistic
#' takes, since the evidence is a looser bound for some curves than for others.
#' @inheritParams bootstrap_statistics
#' @noRd
null_recipe <- function(fit, null) {
  network <- fit$network
  labels <- fitted_model(fit)[c("sender", "receiver")]
  if (network$symmetric) {
    labels[] <- labels[if (fit$ks <= fit$kr) 1 else 2]
  }
  labels <- lapply(labels, function(x) match(x, sort(unique(x))))
  engine <- open_fit(fit)
  on.exit(close_engine(engine), add = TRUE)
  specs <- lapply(filling_laws(engine, labels), function(law) {
    respec(engine$spec, law = law)
  })
  refit_spec <- candidate_specs(network$family, fit$degree_correction)[[1]]
  effects <- engine$spec$effects
  own <- spec_of(fit)
  list(
    models = Map(
      matched_model, engine$layers, list(labels), specs, network$bipartite,
      shrunk = TRUE
    ),
    specs = specs, spec = engine$spec, looks = list(engine$spec),
    settings = fit$settings,
    edges = count_edges(network), one_mode = !network$bipartite,
    refit_spec = respec(
      refit_spec,
      roles = own$roles, power = own$power, flat = own$flat
    ),
    unobserved = lapply(engine$layers, `[[`, "unobserved"),
    blanks = lapply(engine$layers, unobserved_slots),
    held = null$held, ranked = null$ranked,
    tied = vapply(null$ties, `[[`, 0, "drawn"),
    # Taking node effects out changes the noise, so draws go through it too.
    cuts = if (effects) lapply(engine$layers, `[[`, "cut"),
    network = list(
      family = network$family, bipartite = network$bipartite,
      levelled = !effects, cut_groups = network$cut_groups
    )
  )
}

#' Score networks drawn by a recipe, under the current plan
#' @param recipe List from `null_recipe()`.
#' @param n_boot Integer.
#' @param run Function of seeds, the recipe and `...`, that scores a draw for
#'   each seed.
#' @param ... Further arguments of `run`.
#' @noRd
run_bootstrap <- function(recipe, n_boot, run, ...) {
  seeds <- sample.int(.Machine$integer.max, n_boot)
  progress <- new_progress("Drawing networks", n_boot)

  # Futures report only when they end, so the draws go out in growing rounds.
  draws <- numeric()
  done <- 0
  workers <- min(future::nbrOfWorkers(), 100)
  size <- 20 * workers
  while (done < n_boot) {
    round <- seq.int(done + 1, min(done + size, n_boot))
    started <- Sys.time()
    part <- ceiling(seq_along(round) * workers / length(round))
    parts <- split(seeds[round], part)
    scores <- map_on_plan(parts, run, recipe, ...)
    draws <- c(draws, unlist(scores, use.names = FALSE))
    done <- max(round)
    progress$set(done)
    if (difftime(Sys.time(), started, units = "secs") < 1) {
      size <- 4 * size
    }
  }
  draws
}

#' The statistics of 0/1 networks, which C draws and scores by itself
#' @param seeds Integer vector.
#' @inheritParams run_bootstrap
#' @noRd
binary_statistics <- function(seeds, recipe) {
  found <- .Call(C_null_draws, recipe, seeds, new_control(0))
  check_converged(found[2, ] == 1, recipe$settings)
  found[1, ] - 2
}

#' Draw networks of any kind, and score each
#' @inheritParams binary_statistics
#' @param score Function of an engine and the recipe, that returns numbers.
#' @noRd
score_draws <- function(seeds, recipe, score) {
  unlist(lapply(seeds, score_draw, recipe, score))
}

#' The same for one network
#' @param seed Integer.
#' @inheritParams score_draws
#' @noRd
score_draw <- function(seed, recipe, score) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  network <- recipe$network
  layers <- lapply(seq_along(recipe$models), function(l) {
    A <- draw_network(
      recipe$models[[l]], recipe$specs[[l]], network$bipartite, recipe$tied[l]
    )
    unobserved <- recipe$unobserved[[l]]
    A <- with_degrees(
      A, recipe$models[[l]], recipe$held[[l]], unobserved,
      counts = law_of(recipe$spec)$valued
    )
    if (!network$levelled) {
      A <- draw_weights(A, recipe$cuts[[l]], recipe$models[[l]])
    }
    hide_cells(with_fixed_weights(A, recipe$ranked[[l]]), unobserved)
  })
  recipe$drawn <- which(vapply(layers, function(A) {
    count_edges(list(A = A)) > 0
  }, NA))
  network$A <- layers[recipe$drawn]
  if (length(network$A) == 0) {
    return(rep(-2, length(recipe$looks)))
  }
  recipe$settings$seed <- new_seed()
  engine <- open_engine(network, recipe$settings)
  on.exit(close_engine(engine), add = TRUE)
  score(engine, recipe)
}

#' The statistics of a drawn network, with labels refined from the true ones
#' @param engine List from `open_engine()`.
#' @inheritParams run_bootstrap
#' @noRd
draw_statistic <- function(engine, recipe) {
  labels <- recipe$models[[1]][c("sender", "receiver")]
  if (recipe$refit) {
    spec <- spec_among(recipe$refit_spec, recipe$drawn)
    labels <- hard_labels(refine_model(engine, labels, spec, quick = TRUE))
  }
  vapply(recipe$looks, function(spec) {
    # A layer with no edge is left out of the draw.
    engine$spec <- only_layer_among(spec, recipe$drawn)
    if (is.na(engine$spec$only_layer)) -2 else model_statistic(engine, labels)
  }, 0)
}
