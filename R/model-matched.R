# The model of given groups whose means add up to each block's edges and, with
# weights, to each node's.

#' Fit one layer
#' @param layer List from `scored_layers()`.
#' @param labels List of `sender` and `receiver`.
#' @param spec List.
#' @param bipartite Flag.
#' @param shrunk Flag: aim at `likely_degrees()`?
#' @noRd
matched_model <- function(layer, labels, spec, bipartite, shrunk = FALSE) {
  k <- vapply(labels, max, 0L, USE.NAMES = FALSE)
  model <- c(labels, list(B = matrix(0, k[1], k[2])))
  if (spec$levels) {
    model <- with_level_shares(model, layer$A)
    layer$A@x[] <- 1
  }
  law <- law_of(spec)
  # Weights can take a 0/1 cell's rate past its cap.
  law$linear <- law$linear & (law$valued | !spec$weighted)
  totals <- block_totals(layer$A, labels$sender, labels$receiver, k)
  rates <- function(model, ...) {
    with_matched_rates(model, law, totals, bipartite, layer$unobserved, ...)
  }
  if (!spec$weighted) {
    return(rates(model))
  }
  weights <- c("sender_weight", "receiver_weight")
  degrees <- lapply(node_degrees(list(layer)), unname)
  degrees[[1]][layer$unobserved$rows] <- NA
  if (shrunk) {
    degrees <- Map(likely_degrees, degrees, labels)
  }
  model[weights] <- Map(unit_weights, degrees, labels)
  exact <- law$linear && length(layer$unobserved$i) == 0
  out <- left_out_cells(layer$unobserved, length(labels$sender) * !bipartite)
  for (round in seq_len(if (exact) 0 else 8)) {
    model <- rates(model, step = 0.3)
    before <- unlist(model[weights], use.names = FALSE)
    for (s in 1:2) {
      model[[weights[s]]] <- solve_weights(model, law, s, degrees, out)
    }
    after <- unlist(model[weights], use.names = FALSE)
    if (all(abs(after - before) <= 0.02 * before)) break
  }
  model[weights] <- Map(function(weight, degree, labels) {
    unit_weights(weight + 0 * degree, labels)
  }, model[weights], degrees, labels)
  rates(model)
}

#' Scale weights to mean 1 in each group; an unknown one is 1
#' @param weight Numeric vector.
#' @param labels Integer vector.
#' @noRd
unit_weights <- function(weight, labels) {
  known <- !is.na(weight)
  k <- max(labels)
  mean <- group_sums(weight[known], labels[known], k) /
    tabulate(labels[known], k)
  weight <- weight / mean[labels]
  replace(weight, is.na(weight), 1)
}

#' Expected degrees under which networks like this one are drawn
#'
#' Degrees spread more than their means, and posterior means less, and the null
#' law depends on that spread. So each group's nodes share out its posterior law
#' of weights, in the order of their degrees.
#' @param degree Numeric vector, `NA` where unknown.
#' @param labels Integer vector.
#' @noRd
likely_degrees <- function(degree, labels) {
  known <- !is.na(degree)
  own <- degree[known]
  labels <- match(labels[known], unique(labels[known]))
  law <- weight_law(own, diag(max(labels))[labels, , drop = FALSE])
  mean <- stats::ave(own, labels)
  likely <- law$ranked[cbind(law$class, labels)]
  replace(degree, known, mean * unit_weights(likely, labels))
}

#' The weights of one side that give its nodes their degrees
#'
#' The expected degree is tabulated for each group on a grid of weights, which
#' reaches a little past the present ones, and read backwards.
#' @param model A model of one layer.
#' @param law List from `law_of()`.
#' @param s Integer: 1 for the senders, 2 for the receivers.
#' @param degrees List of both sides' degrees, `NA` where unknown.
#' @param out List from `left_out_cells()`.
#' @noRd
solve_weights <- function(model, law, s, degrees, out) {
  labels <- model[c("sender", "receiver")]
  weights <- model[c("sender_weight", "receiver_weight")]
  B <- if (s == 1) model$B else t(model$B)
  other <- weight_bins(
    weights[[3 - s]] * !is.na(degrees[[3 - s]]), labels[[3 - s]], 0.2
  )
  lost <- law$mean(cell_rates(model, out$i, out$j))
  wanted <- degrees[[s]] + group_sums(lost, out[[s]], length(labels[[s]]))
  weight <- weights[[s]]
  open <- which(degrees[[s]] > 0)
  for (nodes in split(open, labels[[s]][open])) {
    ends <- log(range(weight[nodes])) + c(-0.6, 0.8)
    grid <- seq.int(ends[1], ends[2], by = 0.2)
    rate <- B[labels[[s]][nodes[1]], other$group] * other$weight
    degree <- log(law$mean(tcrossprod(exp(grid), rate)) %*% other$size)
    weight[nodes] <- exp(stats::approx(
      degree + 1e-4 * (grid - mean(grid)), grid, log(wanted[nodes]),
      rule = 2, ties = "ordered"
    )$y)
  }
  weight
}

#' Fit each layer of an engine's network
#' @param engine List with a `network` and its `layers`, such as an engine.
#' @inheritParams matched_model
#' @noRd
matched_models <- function(engine, labels, spec) {
  lapply(engine$layers, matched_model, labels, spec, engine$network$bipartite)
}
