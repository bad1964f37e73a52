#' Where a tested model fails
#'
#' The statistic is the residual's largest singular value, so its singular
#' vectors say which nodes drive a rejection. Vectors that spread over one group
#' point to a group that should be split; vectors that sit on a few nodes point
#' to hubs, and to `degree_correction = TRUE`.
#'
#' @param object A result of [gof_test()].
#' @param ... Must be empty.
#' @param n_values Whole number of singular values to compute.
#' @return A list of class `summary.gof_test`:
#'   * `test`, the test;
#'   * `singular_values`, the residual's largest;
#'   * `blocks`, a data frame with the `share` of the leading singular pair that
#'     lies in each block of a `sender` and a `receiver` group, largest first,
#'     beside the block's share of all observed cells, `cell_share`;
#'   * `senders` and `receivers`, data frames of every `node` with its `group`,
#'     `degree`, `loading` on the leading vector, and `share` of it, largest
#'     first. A degree is of the test's `layer`, if it has one, and counts an
#'     ordinal edge once.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(400, ks = 2, kr = 3, rho = 0.4)
#' misfit <- summary(gof_test(sim, 2, 2))
#' misfit
#' head(misfit$receivers)
#' @export
summary.gof_test <- function(object, ..., n_values = 6) {
  check_dots_empty(...)
  fit <- object$fit
  model <- fitted_model(fit)
  A <- first_layer(fit)
  n_values <- min(check_count(n_values, max = limits$k_max), A@Dim)
  statistic <- object$statistic_name %||% "paper"
  engine <- open_fit(fit, statistic, new_progress("Decomposing"))
  on.exit(close_engine(engine), add = TRUE)
  engine$spec$only_layer <- sum(match(object[["layer"]], names(engine$layers)))
  engine$spec$keeps_loops <- is.null(object$statistic_name)
  triplets <- residual_svd(engine, model[c("sender", "receiver")], n_values)
  layers <- engine$layers[object[["layer"]] %||% TRUE]
  degrees <- node_degrees(
    if (engine$spec$levels) lapply(layers, with_unit_values) else layers
  )
  blocks <- layer_models(model)[[1]][c("sender", "receiver", "B")]
  cells <- Reduce(`+`, lapply(layers, function(layer) {
    block_cells(blocks, bipartite = TRUE, layer$unobserved)
  }))

  u <- triplets$u[, 1]
  v <- triplets$v[, 1]
  structure(list(
    test = object,
    singular_values = triplets$d,
    blocks = largest_first(
      sender = rep(shown_groups(fit, 1), fit$kr),
      receiver = rep(shown_groups(fit, 2), each = fit$ks),
      share = c(outer(
        group_sums(u^2, model$sender, fit$ks),
        group_sums(v^2, model$receiver, fit$kr)
      )),
      cell_share = c(cells) / sum(cells)
    ),
    senders = largest_first(
      node = rownames(A), group = shown_groups(fit, 1, model$sender),
      degree = degrees[[1]], loading = u, share = u^2
    ),
    receivers = largest_first(
      node = colnames(A), group = shown_groups(fit, 2, model$receiver),
      degree = degrees[[2]], loading = v, share = v^2
    )
  ), class = "summary.gof_test")
}

#' A data frame in decreasing order of its column `share`
#' @param ... Named vectors of one length.
#' @noRd
largest_first <- function(...) {
  columns <- list(...)
  place <- order(-columns$share)
  list2DF(lapply(columns, function(column) unname(column)[place]))
}
