# An engine is a checked network prepared in C, with the settings of one call
# and what that call has computed so far. The rules reach C only through it.

#' Check the options that all analyses share
#' @param degree_correction,refine Flags.
#' @param solver String, `"lanczos"` or `"power"`.
#' @param tol Number, the solvers' relative residual.
#' @param n_start Count of k-means starts.
#' @param max_steps Count of solver steps, or `NULL` for the solver's default.
#' @param statistic String, the scaling of the residual.
#' @return A list of them, with a fresh `seed`.
#' @noRd
new_settings <- function(degree_correction = FALSE, refine = FALSE,
                         solver = "lanczos", tol = 1e-6, n_start = 10,
                         max_steps = NULL, statistic = "paper") {
  solver <- check_choice(solver, c("lanczos", "power"))
  max_steps <- max_steps %||% default_max_steps(solver)
  list(
    degree_correction = check_flag(degree_correction),
    refine = check_flag(refine),
    solver = solver,
    tol = check_number(tol, above = 0, below = 1),
    n_start = check_count(n_start, max = 1e4),
    max_steps = check_count(max_steps, max = 1e7),
    statistic = check_statistic(statistic),
    seed = new_seed()
  )
}

#' The most steps that a solver takes unless told otherwise
#' @param solver String.
#' @noRd
default_max_steps <- function(solver) {
  if (solver == "power") 1e6 else 5000
}

#' Prepare a network; pair with `close_engine()`
#' @param network List from `checked_network()`.
#' @param settings List from `new_settings()`.
#' @param progress List from `new_progress()`, or `NULL` for no bar.
#' @noRd
open_engine <- function(network, settings, progress = NULL) {
  control <- new_control(settings$seed, progress$tick)
  spec <- new_spec(network$family, settings$degree_correction)
  spec$effects <- spec$effects && !isFALSE(settings$effects)
  layers <- scored_layers(network, spec)
  spec$statistic <- settings$statistic %||% "paper"
  if (spec$statistic == "auto") {
    spec$statistic <- settings$statistic <- statistic_for(layers, spec)
  }
  control$even_degrees <- spec$weighted
  control$embedding <- list(tol = min(settings$tol, 1e-6), max_steps = 5000L)
  dims <- layers[[1]]$A@Dim
  slots <- list(
    layers = lapply(layers, layer_slots, has_values(spec)),
    rows = dims[1], columns = dims[2], one_mode = !network$bipartite
  )
  list(
    handle = .Call(C_open, slots, control),
    network = network,
    layers = layers,
    spec = spec,
    settings = settings,
    threads = control$threads,
    progress = progress,
    cache = new.env(parent = emptyenv())
  )
}

#' What C reads of a layer
#' @param layer List from `scored_layers()`.
#' @param valued Flag: does it read the edges' values?
#' @noRd
layer_slots <- function(layer, valued) {
  A <- layer$A
  c(list(p = A@p, i = A@i, x = if (valued) A@x), unobserved_slots(layer))
}

#' What C reads of a layer's unobserved cells
#' @inheritParams layer_slots
#' @noRd
unobserved_slots <- function(layer) {
  A <- layer$A
  cells <- layer$unobserved
  slots <- list(holes = NULL, observed = NULL)
  if (length(cells$i) > 0) {
    starts <- c(0L, cumsum(tabulate(cells$j, A@Dim[2])))
    slots$holes <- list(p = starts, i = cells$i - 1L)
  }
  if (length(cells$rows) > 0) {
    slots$observed <- replace(rep(1, A@Dim[1]), cells$rows, 0)
  }
  slots
}

#' The statistic that `"auto"` takes for a network, before any fit
#'
#' Where hubs leave most nodes few edges, or all have few, single edges decide
#' the paper's. The bound is that of `formula_obstacle()`. So do the exceptions
#' in a block of nearly one level.
#' @param layers List from `scored_layers()`.
#' @param spec List.
#' @noRd
statistic_for <- function(layers, spec) {
  sparse <- vapply(layers, function(layer) {
    few <- vapply(node_degrees(list(layer)), stats::median, 0)
    (2 * sqrt(prod(layer$A@Dim)))^(2 / 3) / sqrt(prod(few)) > 3
  }, NA)
  if (any(spec$weighted, spec$levels, sparse)) "regularised" else "paper"
}

#' The settings that give an engine a spec's node weights and effects
#' @param settings List from `new_settings()`.
#' @param spec List.
#' @noRd
settings_for <- function(settings, spec) {
  settings$degree_correction <- spec$weighted
  settings$effects <- if (spec$levels) spec$effects
  settings
}

#' An engine with a spec's node weights and effects; close only this one
#' @param engine List from `open_engine()`.
#' @param spec List.
#' @noRd
reweighted_engine <- function(engine, spec) {
  engine$settings <- settings_for(engine$settings, spec)
  if (spec$effects != engine$spec$effects) {
    close_engine(engine)
    return(open_engine(engine$network, engine$settings, engine$progress))
  }
  engine$spec <- respec(
    new_spec(engine$network$family, spec$weighted, engine$spec$statistic),
    effects = spec$effects
  )
  engine
}

#' A further engine, for the sum of one's layers as counts
#' @inheritParams reweighted_engine
#' @noRd
summed_engine <- function(engine, spec) {
  slots <- .Call(C_sum, engine$handle)
  network <- list(
    A = new_sparse(engine$layers[[1]]$A@Dim, slots$p, slots$i, slots$x),
    family = "poisson", bipartite = engine$network$bipartite
  )
  open_engine(network, settings_for(engine$settings, spec), engine$progress)
}

#' Free an engine's memory now, without waiting for the garbage collector
#' @param engine List from `open_engine()`.
#' @noRd
close_engine <- function(engine) {
  .Call(C_close, engine$handle)
}

#' The paper's spectral labels for some candidates
#'
#' Candidates that share a side, a dimension and a number of groups share one
#' k-means result.
#' @param engine List from `open_engine()`.
#' @param ks,kr Integer vectors of one length.
#' @param reach Integer: the most vectors, as a multiple of the paper's number.
#' @return For each candidate, a list of `sender` and `receiver`.
#' @noRd
spectral_models <- function(engine, ks, kr, reach = length(engine$layers)) {
  d <- pmin.int(ks, kr)
  requests <- rbind(
    side = rep(1:2, each = length(ks)), d, k = c(ks, kr),
    most_d = pmin.int(c(ks, kr), d * reach)
  )
  keys <- paste(requests[1, ], requests[2, ], requests[3, ], requests[4, ])
  cache <- engine$cache
  fresh <- match(keys, keys) == seq_along(keys) & !keys %in% names(cache)
  if (any(fresh)) {
    labels <- .Call(
      C_spectral_labels, engine$handle, requests[, fresh],
      engine$settings$n_start
    )
    if (!attr(labels, "converged") && is.null(cache$warned)) {
      cache$warned <- TRUE
      warn_unconverged_vectors()
    }
    list2env(stats::setNames(labels, keys[fresh]), cache)
  }
  lapply(seq_along(ks), function(m) {
    list(sender = cache[[keys[m]]], receiver = cache[[keys[m + length(ks)]]])
  })
}

#' Warn that a truncated SVD ran out of steps
#' @noRd
warn_unconverged_vectors <- function() {
  warn(c(
    "The leading singular vectors did not converge.",
    "Their singular values are almost tied, so they say little about groups."
  ), class = "digof_convergence_warning")
}

#' The statistic of each model
#' @param engine List from `open_engine()`.
#' @param models List of lists with `sender` and `receiver`, and perhaps `B`.
#' @return A list of vectors: `statistic`, `steps` and `converged`.
#' @noRd
solve_models <- function(engine, models) {
  settings <- engine$settings
  settings$power <- identical(settings$solver, "power")
  settings$spec <- engine$spec
  found <- .Call(C_sigma, engine$handle, models, settings)
  list(
    statistic = found[1, ] - 2, steps = found[2, ], converged = found[3, ] == 1
  )
}

#' The regularised statistic of each layer alone
#' @inheritParams model_statistic
#' @noRd
layer_statistics <- function(engine, model) {
  engine$spec <- respec(engine$spec, statistic = "regularised")
  vapply(seq_along(engine$layers), function(layer) {
    engine$spec$only_layer <- layer
    solve_models(engine, list(model))$statistic
  }, 0)
}

#' The statistic of one model, with a warning if the solver failed
#' @param engine List from `open_engine()`.
#' @param model List with `sender` and `receiver`, and perhaps `B`.
#' @noRd
model_statistic <- function(engine, model) {
  solved <- solve_models(engine, list(model))
  check_converged(solved$converged, engine$settings)
  solved$statistic
}

#' Warn if any statistic failed its convergence test
#' @param converged Logical vector.
#' @param settings List from `new_settings()`.
#' @noRd
check_converged <- function(converged, settings) {
  if (!all(converged)) {
    warn(c(
      paste(
        "The {.val {settings$solver}} solver did not converge in",
        "{settings$max_steps} step{?s}, so {sum(!converged)} statistic{?s}",
        "may be too small."
      ),
      "Raise {.arg tol} or, in the paper's functions, {.arg max_steps}."
    ), class = "digof_convergence_warning")
  }
}

#' The paper's model of each layer for some labels
#' @param engine List from `open_engine()`.
#' @param model List with `sender` and `receiver`.
#' @noRd
paper_models <- function(engine, model) {
  blocks <- .Call(C_blocks, engine$handle, model, engine$spec)
  Map(function(blocks, layer) {
    model[names(blocks)] <- blocks
    if (engine$spec$weighted && length(layer$unobserved$i) > 0) {
      unseen <- unseen_nodes(layer, engine$network$bipartite)
      model <- rescaled_model(model, unseen)
    }
    if (engine$spec$levels) {
      model <- with_level_shares(model, layer$A)
      model$B <- model$B / pmax(block_levels(model), 1)
    }
    model
  }, blocks, engine$layers)
}

#' The name of the law by which each layer's cells fill up
#' @inheritParams paper_models
#' @noRd
filling_laws <- function(engine, model) {
  .Call(C_curves, engine$handle, model, engine$spec)
}

#' The residual of each layer as a dense matrix
#' @inheritParams paper_models
#' @noRd
dense_residual <- function(engine, model) {
  dense <- .Call(C_residual, engine$handle, model, engine$spec)
  Map(function(cells, layer) {
    replace(cells, cbind(layer$unobserved$i, layer$unobserved$j), 0)
  }, dense, engine$layers)
}

#' The residual's leading singular triplets, as `d`, `u` and `v`
#' @inheritParams paper_models
#' @param d Integer, how many.
#' @noRd
residual_svd <- function(engine, model, d) {
  triplets <- .Call(C_residual_svd, engine$handle, model, engine$spec, d)
  if (!triplets$converged) {
    warn_unconverged_vectors()
  }
  triplets
}

#' Search the evidence of one model
#' @param engine List from `open_engine()`.
#' @param spec List.
#' @param most Integer vector: the most groups on each side.
#' @param exact Flag: aim at that very pair?
#' @param starts List of lists of labels to start from, as `groups_of()` gives.
#' @param spectral Flag: start from spectral clusters too?
#' @param rival Number, an evidence: a search that cannot reach it ends.
#' @param effort Number; 0 for a single climb.
#' @return A list: the `spec`; the `best` soft fit (see R/fit-posterior.R) and
#'   its `evidence`; the soft fits at which the `runs` ended; a matrix of the
#'   pairs `visited`, with their evidence; and the `margin` that the best may
#'   gain by merely converging further.
#' @noRd
search_model <- function(engine, spec, most, exact, starts = list(),
                         spectral = TRUE, rival = -1e300, effort = 0) {
  cache <- engine$cache
  cache$effects <- cache$effects %||%
    vapply(engine$layers, effects_evidence, 0)
  # Which layers are flat was chosen from the data.
  offset <- sum(cache$effects * spec$power) -
    lchoose(length(engine$layers), sum(spec$flat))
  # Where every cell has an edge, weights for presence would only chase an
  # infinite rate.
  own <- spec
  if (spec$effects && is_full(engine$network)) {
    own <- respec(spec, law = "bernoulli", weighted = FALSE, centred = FALSE)
  }
  found <- .Call(C_search, engine$handle, list(
    ks = most[1], kr = most[2], exact = exact, spec = own, starts = starts,
    spectral = spectral, n_start = engine$settings$n_start,
    rival = rival - offset, effort = effort, seed = engine$settings$seed
  ))
  counted <- function(soft) {
    c(replace(soft, "evidence", soft$evidence + offset), law = own$law)
  }
  visited <- found$visited
  colnames(visited) <- c("ks", "kr", "evidence")
  visited[, "evidence"] <- visited[, "evidence"] + offset
  list(
    spec = spec, best = counted(found$best), runs = lapply(found$runs, counted),
    evidence = found$best$evidence + offset, visited = visited,
    margin = found$margin
  )
}

#' A soft fit from given labels, without splits or merges
#' @inheritParams paper_models
#' @param spec List.
#' @param quick Flag: take weights from degrees, and tune nothing?
#' @noRd
refine_model <- function(engine, model, spec, quick = FALSE) {
  .Call(
    C_refine, engine$handle, model[c("sender", "receiver")],
    list(spec = spec, quick = quick)
  )
}
