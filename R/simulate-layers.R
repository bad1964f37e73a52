# The edges of a simulation, layer by layer.

#' Draw each layer of a model
#' @param model List with labels, `B` and weights.
#' @param family String.
#' @param bipartite Flag.
#' @param reciprocity,log_weight,nonresponse Any objects, as the user gave them.
#' @return A list of dgCMatrix.
#' @noRd
simulated_layers <- function(model, family, bipartite, reciprocity, log_weight,
                             nonresponse) {
  spec <- new_spec(family, !is.null(model$sender_weight))
  tied <- check_share(reciprocity)
  if (bipartite && tied > 0) {
    abort("A two-mode network has no ties to return; drop {.arg reciprocity}.")
  }
  if (!spec$levels && !is.null(log_weight)) {
    abort("{.arg log_weight} needs {.code family = \"ordinal\"}.")
  }
  n <- length(model$sender)
  silent <- min(round(check_share(nonresponse) * n), n - 1)
  unobserved <- list(rows = if (silent > 0) sort(sample.int(n, silent)))
  models <- layer_models(model)
  lapply(models, check_draw_size)
  centres <- layer_models(list(B = check_log_weight(log_weight, model$B)))
  progress <- new_progress("Drawing edges")
  layers <- Map(function(model, centre) {
    A <- draw_network(model, spec, bipartite, tied, progress)
    if (spec$levels) {
      at <- edge_ends(A)
      block <- cbind(model$sender[at$i], model$receiver[at$j])
      A@x <- A@x * exp(centre$B[block])
    }
    hide_cells(A, unobserved)
  }, models, centres)
  stats::setNames(layers, dimnames(model$B)[3][[1]] %||% seq_along(layers))
}

#' Check for a number from 0 to 1
#' @param x Any object.
#' @param arg String, the argument's name.
#' @noRd
check_share <- function(x, arg = deparse(substitute(x))) {
  if (!is_number(x) || x < 0 || x > 1) {
    abort_argument(x, arg, "a number from 0 to 1")
  }
  x
}

#' Check the mean log weight of each block
#' @param log_weight Any object; `NULL` means 0.
#' @param B Numeric array of the shape wanted.
#' @noRd
check_log_weight <- function(log_weight, B) {
  log_weight <- log_weight %||% (0 * B)
  if (!is.numeric(log_weight) || !identical(dim(log_weight), dim(B)) ||
    !isTRUE(all(abs(log_weight) < 500))) {
    abort_argument(
      log_weight, "log_weight", "numbers between -500 and 500, shaped like `B`"
    )
  }
  places <- lapply(seq_along(dim(B)), function(d) {
    named_order(dimnames(log_weight)[[d]], dimnames(B)[[d]], dim(B)[d])
  })
  do.call(`[`, c(list(log_weight), places, drop = FALSE))
}
