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
    layer <- with_unit_values(layer)
  }
  totals <- block_totals(layer$A, labels$sender, labels$receiver, k)
  law <- law_of(spec)
  # Weights can take a 0/1 cell's rate past its cap.
  linear <- law$linear && (law$valued || !spec$weighted)
  if (spec$weighted) {
    degrees <- lapply(node_degrees(list(layer)), unname)
    degrees <- Map(replace, degrees, unseen_nodes(layer, bipartite), NA)
    if (shrunk) {
      degrees <- Map(likely_degrees, degrees, labels)
    }
    names(degrees) <- c("sender_weight", "receiver_weight")
    out <- left_out_cells(layer$unobserved, length(labels$sender) * !bipartite)
    found <- if (linear && length(out$i) == 0) {
      Map(unit_weights, degrees, labels)
    } else {
      matched_parameters(labels, degrees, totals, out, spec)
    }
    model[names(found)] <- found
  }
  if (linear) {
    cells <- block_cells(model, bipartite, layer$unobserved)
    model$B[] <- ifelse(totals > 0, totals / cells, 0)
  }
  model
}

#' The weights and `B` that give some degrees and totals; see src/matching.h
#' @inheritParams matched_model
#' @param degrees List of both sides' degrees, `NA` where unknown, named as a
#'   model's weights are.
#' @param totals Numeric matrix, the edges of each block.
#' @param out List from `left_out_cells()`.
#' @noRd
matched_parameters <- function(labels, degrees, totals, out, spec) {
  known <- lapply(degrees, function(x) replace(x, is.na(x), 0))
  found <- .Call(
    C_match, c(labels, known, list(B = totals)), lapply(out, as.integer),
    spec$law, new_control(0)
  )
  rescaled_model(c(labels, found), lapply(degrees, is.na))
}

#' A 0/1 model's groups, with shares of edges and weights in step with degrees
#' @param model A model of one layer, with weights.
#' @param A Its dgCMatrix.
#' @param bipartite Flag.
#' @noRd
mean_model <- function(model, A, bipartite) {
  layer <- presence_layer(A)
  plain <- model[c("sender", "receiver", "B")]
  model$B[] <- block_totals(layer$A, model$sender, model$receiver, dim(model$B))
  model$B <- model$B / pmax(block_cells(plain, bipartite, layer$unobserved), 1)
  seen <- expected_shares(model, layer, bipartite)
  degrees <- Map(`/`, node_degrees(list(layer)), seen)
  model[c("sender_weight", "receiver_weight")] <-
    Map(unit_weights, degrees, plain[1:2])
  model
}

#' The share of each node's edges that its observed cells should hold
#'
#' Holes in a dense block hide more of them than holes in a sparse one.
#' @inheritParams mean_model
#' @param layer List from `observed_layer()`.
#' @noRd
expected_shares <- function(model, layer, bipartite) {
  holes <- layer$unobserved
  if (length(holes$i) == 0) {
    return(observed_shares(layer, bipartite))
  }
  hidden <- model$B[cell_blocks(model, holes$i, holes$j)]
  k <- dim(model$B)
  answered <- model$sender[!seq_along(model$sender) %in% holes$rows]
  all <- list(
    (model$B %*% tabulate(model$receiver, k[2]))[model$sender],
    (tabulate(answered, k[1]) %*% model$B)[model$receiver]
  )
  Map(function(all, ends, seen) {
    pmax(1 - group_sums(hidden, ends, length(all)) / all, 0) * (seen > 0)
  }, all, holes[c("i", "j")], observed_shares(layer, bipartite))
}

#' Scale a model's weights to mean 1 in each group, and `B` to keep its rates
#' @param model A model of one layer, with weights.
#' @param unseen List from `unseen_nodes()`; those nodes get a weight of 1.
#' @noRd
rescaled_model <- function(model, unseen) {
  labels <- model[c("sender", "receiver")]
  sides <- c("sender_weight", "receiver_weight")
  weights <- Map(replace, model[sides], unseen, NA)
  units <- Map(known_means, weights, labels)
  model[sides] <- Map(unit_weights, weights, labels, units)
  model$B <- ifelse(model$B > 0, model$B * outer(units[[1]], units[[2]]), 0)
  model
}

#' Each group's mean of the weights that are known
#' @param weight Numeric vector.
#' @param labels Integer vector.
#' @noRd
known_means <- function(weight, labels) {
  known <- !is.na(weight)
  k <- max(labels)
  group_sums(weight[known], labels[known], k) / tabulate(labels[known], k)
}

#' Scale weights to mean 1 in each group; an unknown one is 1
#' @inheritParams known_means
#' @param mean Numeric vector: each group's mean.
#' @noRd
unit_weights <- function(weight, labels, mean = known_means(weight, labels)) {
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

#' Fit each layer of an engine's network
#' @param engine List with a `network` and its `layers`, such as an engine.
#' @inheritParams matched_model
#' @noRd
matched_models <- function(engine, labels, spec) {
  lapply(engine$layers, matched_model, labels, spec, engine$network$bipartite)
}

#' The likeliest groups of a result of the search
#' @param soft A soft fit; see R/fit-posterior.R.
#' @noRd
hard_labels <- function(soft) {
  list(sender = soft$sender$label, receiver = soft$receiver$label)
}
