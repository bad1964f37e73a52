# The parametric bootstrap of the statistic.

#' The statistics of networks drawn from a fit
#' @param fit An `scbm_fit`.
#' @param null List from `null_facts()`.
#' @param n_boot Integer.
#' @noRd
bootstrap_statistics <- function(fit, null, n_boot) {
  recipe <- list(
    model = null_model(fit),
    network = fit$network[c("family", "bipartite")],
    settings = fit$settings,
    tied = null$reciprocity$share *
      (null$reciprocity$matters || fit$network$symmetric),
    refit = !identical(fit$method, "given")
  )
  seeds <- sample.int(.Machine$integer.max, n_boot)
  progress <- new_progress("Drawing networks", n_boot)

  # Futures report only when they end, so the draws go out in growing rounds.
  draws <- numeric()
  size <- 20 * min(future::nbrOfWorkers(), 100)
  while (length(draws) < n_boot) {
    round <- seq.int(length(draws) + 1, min(length(draws) + size, n_boot))
    started <- Sys.time()
    draws[round] <- unlist(map_on_plan(seeds[round], draw_statistic, recipe))
    progress$set(length(draws))
    if (difftime(Sys.time(), started, units = "secs") < 1) {
      size <- 4 * size
    }
  }
  draws
}

#' The model that the bootstrap draws from
#'
#' A symmetric network has the same groups on both sides, so the side with fewer
#' serves for both.
#' @param fit An `scbm_fit`.
#' @noRd
null_model <- function(fit) {
  if (fit$network$symmetric) {
    labels <- if (fit$ks <= fit$kr) fit$sender else fit$receiver
    engine <- open_engine(fit$network, fit$settings)
    on.exit(close_engine(engine))
    fit <- new_fit(engine, list(sender = labels, receiver = labels), NA)
  }
  model <- c(fitted_model(fit), fit["family"])
  if (fit$degree_correction) with_likely_weights(model, fit$network) else model
}

#' Give a corrected model weights from which networks like this one are drawn
#'
#' Degrees spread more than the weights behind them, and posterior means less,
#' so the two are averaged. With degrees alone the test seldom rejects.
#' @param model A model with weights and a `family`.
#' @param network List from `checked_network()`.
#' @noRd
with_likely_weights <- function(model, network) {
  degrees <- list(Matrix::rowSums(network$A), Matrix::colSums(network$A))
  weights <- c("sender_weight", "receiver_weight")
  model[weights] <- Map(function(weight, labels, degree) {
    membership <- diag(max(labels))[labels, , drop = FALSE]
    (weight + own_weights(weight_law(degree, membership), labels)) / 2
  }, model[weights], model[c("sender", "receiver")], degrees)
  if (model$family == "poisson") {
    return(model)
  }
  rows <- weight_bins(model$sender_weight, model$sender)
  columns <- weight_bins(model$receiver_weight, model$receiver)
  lift_hubs(model, rows, columns, cap = 1)$model
}

#' Draw one network and find its statistic
#' @param seed Integer.
#' @param recipe List made by `bootstrap_statistics()`.
#' @noRd
draw_statistic <- function(seed, recipe) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  network <- recipe$network
  network$A <- draw_network(recipe$model, network$family, network$bipartite)
  if (recipe$tied > 0) {
    network$A <- tie_pairs(network$A, recipe$model, recipe$tied)
  }
  if (length(network$A@i) == 0) {
    return(-2)
  }
  recipe$settings$seed <- new_seed()
  engine <- open_engine(network, recipe$settings)
  on.exit(close_engine(engine), add = TRUE)
  model <- recipe$model[c("sender", "receiver")]
  if (recipe$refit) {
    model <- refine_model(engine, model)
  }
  model_statistic(engine, model)
}
