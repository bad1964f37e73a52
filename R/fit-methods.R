#' Use a fitted co-block model
#'
#' The usual methods for an [scbm_fit].
#'
#' The rate of cell `(i, j)` is `B[sender[i], receiver[j]]`, times the two
#' nodes' weights under degree correction. In a one-mode network the diagonal is
#' 0. The cell's mean is its rate, except in a degree-corrected 0/1 network,
#' where it must stay a probability. There [digof()] and [rdigof()] cap the rate
#' at 1. Other fits take `B` and the weights from their field `rates`, and bend
#' the rate by one of the two curves in [scbm_models].
#'
#' With `family = "ordinal"`, the mean is the chance of an edge times the mean
#' level of its block's edges, from 1 to 3.
#'
#' These plug-in means are 0 in a block without edges and, under degree
#' correction, for a node without any. They are `NA`, as `coef()` is, in a block
#' whose cells are all unobserved. A node of whose row or column nothing was
#' observed gets the mean of its group's other nodes there, averaged over the
#' groups that it may be in.
#'
#' To predict edges that were not seen, use `type = "posterior"`: it
#' averages over the soft memberships, the doubt about node weights and the
#' search's runs, and shrinks block means and node weights toward the typical,
#' so no edge is impossible. The other models that were searched have a say too,
#' the less the further they fell behind, and only if close where holes are
#' bunched; fix `degree_correction` and `roles` to leave them out. All this
#' comes from the search, so it ignores any edit to the fit.
#'
#' @param object An [scbm_fit].
#' @param newdata Data frame or matrix of pairs. Its columns are those named as
#'   the ends were in the table that was fitted, else `from` and `to` or the
#'   like, else the first two that hold no times or layers; every layer is
#'   predicted. Text and factors are node names. Numbers are names too where
#'   all nodes are named by numbers, and positions otherwise (for a graph,
#'   vertex ids, or failing that rows and columns). A two-mode pair may give
#'   either end first. `NULL` means every cell, as a dense matrix of at most 400
#'   million cells.
#' @param type String. For `predict()`:
#'   * `"fitted"`, the plug-in mean;
#'   * `"response"`, the same on the scale of the data, which differs only for
#'     `family = "ordinal"`, where levels are turned back into weights, so use
#'     it to impute those;
#'   * `"posterior"`, which needs a fit from [fit_scbm()] or [select_scbm()].
#'
#'   For `residuals()`, `"scaled"` or `"pearson"`.
#' @param reverse Flag. Where ties or their values are returned, should the
#'   posterior mean of `(i, j)` use what was observed in `(j, i)`?
#' @param k Number, the penalty for each parameter.
#' @param nsim Whole number of networks to draw.
#' @param seed `NULL`, or a whole number for [set.seed()]. The random stream is
#'   then left as it was found.
#' @param ... Further fits for `AIC()` and `BIC()`; otherwise it must be empty.
#' @return
#' * `coef()`: the block means `B`, with its groups and layers as `dimnames`.
#' * `fitted()` and `predict()`: a mean for each pair, or a matrix of them all.
#'   Layers add a last dimension.
#' * `residuals()`: a dense matrix. `"scaled"` is the residual of [gof_stat()];
#'   for one layer, its largest singular value is `statistic + 2`. `"pearson"`
#'   is each cell less its mean, over its standard deviation, and `NA` where the
#'   cell was not observed.
#' * `logLik()`: the log likelihood given the labels, which `df` does not count.
#'   It takes all cells as independent, returned ties too. So it counts each
#'   pair of a symmetric network or a tournament twice, and warns of that.
#' * `AIC()` and `BIC()`: as for any model. They warn where likelihoods cannot
#'   be compared: across networks or families; for a degree-corrected 0/1 fit of
#'   [digof()] or [rdigof()], whose likelihood is Poisson; and for a
#'   degree-corrected ordinal fit, whose levels are its own.
#' * `nobs()`: the number of cells.
#' * `simulate()`: a list of `nsim` simulations, like those of
#'   [simulate_scbm()]. They return ties where the fit does (its `returned`),
#'   but are directed even if the network was symmetric. Layers are drawn
#'   independently. Unobserved cells stay so; whole rows are marked by the
#'   attribute `unobserved_rows`, as in [as_adjacency()], and not by `NA`.
#' @seealso [confint.scbm_fit()], [update.scbm_fit()], [coarsen()].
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
                             type = c("fitted", "posterior", "response"),
                             reverse = TRUE) {
  check_dots_empty(...)
  parts <- fit_parts(object)
  type <- check_choice(type, c("fitted", "posterior", "response"))
  check_flag(reverse)
  if (is.null(newdata)) {
    check_dense(object, "Give the pairs that you need as `newdata`.")
  }
  at <- if (!is.null(newdata)) node_pairs(newdata, object$network)
  by_layer(object, at, function(l) {
    if (type == "posterior" && reverse && has_returned_values(object)) {
      return(leaning_means(object, parts, l, at))
    }
    if (type == "posterior") {
      return(posterior_means(object, parts, l, at, reverse))
    }
    means <- plug_in_means(object, parts, l, type == "response")
    at_cells(means, at, first_layer(object)@Dim)
  })
}

#' The values of some cells in each layer, with names and an empty diagonal
#' @param fit An `scbm_fit`.
#' @param at `NULL` for all cells, or a list of integer vectors `i` and `j`.
#' @param values Function of a layer's number.
#' @noRd
by_layer <- function(fit, at, values) {
  layers <- layers_of(fit)
  join_layers(lapply(seq_along(layers), function(l) {
    value <- values(l)
    if (is.null(at)) {
      dimnames(value) <- layers[[l]]@Dimnames
      loops <- cbind(seq_len(nrow(value)), seq_len(nrow(value)))
    } else {
      names(value) <- NULL
      loops <- at$i == at$j
    }
    if (!fit$bipartite) {
      value[loops] <- 0
    }
    value
  }), names(layers))
}

#' The means that one layer's model gives
#' @inheritParams leaning_means
#' @param response Flag: put levels back on the scale of the weights?
#' @return A function of some cells' senders and receivers.
#' @noRd
plug_in_means <- function(fit, parts, l, response) {
  layer <- parts$layers[[l]]
  model <- parts$models[[l]]
  model$B[unseen_blocks(model, fit$bipartite, layer$unobserved)] <- NA
  unseen <- unseen_nodes(layer, fit$bipartite)
  sides <- which(vapply(unseen, any, NA))
  likes <- list()
  for (side in sides) {
    likes[[side]] <- like <- stand_ins(fit, model, unseen[[side]], side)
    name <- c("sender", "receiver")[side]
    weight <- paste0(name, "_weight")
    model[[name]] <- c(model[[name]], like$label)
    model[weight] <- list(c(model[[weight]], like$weight))
  }
  means <- if (response && !is.null(layer$cut)) {
    weights <- edge_weights(layer$cut, model)
    function(i, j) parts$law$mean(cell_rates(model, i, j)) * weights(i, j)
  } else {
    function(i, j) cell_means(model, parts$law, i, j)
  }
  Reduce(
    function(means, side) over_stand_ins(means, likes[[side]], side),
    sides, means
  )
}

#' Apply a function of cells to some or all, in parts that keep its memory small
#' @param values Function of some cells' senders and receivers.
#' @inheritParams by_layer
#' @param dims Integer vector, the network's.
#' @noRd
at_cells <- function(values, at, dims) {
  count <- if (is.null(at)) prod(dims) else length(at$i)
  found <- numeric(count)
  size <- 2^15
  for (first in (seq_len(ceiling(count / size)) - 1) * size) {
    part <- seq.int(first + 1, min(first + size, count))
    found[part] <- if (is.null(at)) {
      cells <- arrayInd(part, dims)
      values(cells[, 1], cells[, 2])
    } else {
      values(at$i[part], at$j[part])
    }
  }
  dim(found) <- if (is.null(at)) dims
  found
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
  B <- with_rates_apart(object)$B
  `dimnames<-`(where_seen(B, object), block_dimnames(object))
}

#' A value for each block, or `NA` where all its cells are unobserved
#' @param values Numeric array, shaped like `B`.
#' @param fit An `scbm_fit`.
#' @noRd
where_seen <- function(values, fit) {
  unseen <- Map(function(model, A) {
    unseen_blocks(model, fit$bipartite, unobserved_cells(A))
  }, layer_models(fit), layers_of(fit))
  replace(values, unlist(unseen), NA)
}

#' @rdname predict.scbm_fit
#' @export
residuals.scbm_fit <- function(object, ..., type = c("scaled", "pearson")) {
  check_dots_empty(...)
  parts <- fit_parts(object)
  type <- check_choice(type, c("scaled", "pearson"))
  check_dense(object, "`summary(gof_test(fit))` shows where the fit is poor.")
  if (type == "pearson") {
    return(by_layer(object, NULL, function(l) {
      pearson_residuals(parts$models[[l]], parts$law, parts$layers[[l]])
    }))
  }
  engine <- open_fit(object)
  on.exit(close_engine(engine))
  engine$spec$keeps_loops <- is.null(object[["spec"]])
  dense <- dense_residual(engine, parts$models[[1]][c("sender", "receiver")])
  by_layer(object, NULL, function(l) dense[[l]])
}

#' Each cell less its mean, over its standard deviation; `NA` if unobserved
#' @inheritParams cell_means
#' @param layer List from `scored_layers()`.
#' @noRd
pearson_residuals <- function(model, law, layer) {
  level <- function(power) {
    block_levels(model, power)[model$sender, model$receiver]
  }
  means <- function(i, j) cell_means(model, law, i, j)
  mean <- at_cells(means, NULL, dim(layer$A))
  variance <- if (law$valued) mean else mean * (level(2) / level(1) - mean)
  residual <- (as.matrix(layer$A) - mean) / sqrt(variance)
  residual[!is.finite(residual)] <- 0
  residual[layer$unobserved$rows, ] <- NA
  replace(residual, cbind(layer$unobserved$i, layer$unobserved$j), NA)
}

#' @rdname predict.scbm_fit
#' @export
nobs.scbm_fit <- function(object, ...) {
  count_cells(object$network)[["observed"]]
}

#' @rdname predict.scbm_fit
#' @export
logLik.scbm_fit <- function(object, ...) {
  check_dots_empty(...)
  likelihood <- fit_log_lik(object)
  warn_if_no_estimate(object)
  kinds <- if (!object$bipartite) lapply(layers_of(object), paired_kind)
  if (length(unlist(kinds)) > 0) {
    warn(c(
      paste(
        if (length(unique(kinds)) == 1) "The network" else "A layer",
        "is {unlist(kinds)[1]}, so this likelihood counts each pair twice."
      ),
      "Criteria and likelihood ratios then favour too many groups."
    ), class = "digof_incomparable_warning")
  }
  likelihood
}

#' Words for a layer in which each cell fixes its reverse, or `NULL`
#' @param A A square dgCMatrix.
#' @noRd
paired_kind <- function(A) {
  layer <- observed_layer(A)
  if (looks_symmetric(layer$A, layer$unobserved)) {
    return("symmetric")
  }
  if (2 * length(layer$A@i) != nrow(A) * (nrow(A) - 1)) {
    return(NULL)
  }
  at <- edge_ends(layer$A)
  if (all(cell_values(layer$A, at$j, at$i) == 0)) "a tournament"
}

#' The same with no warning, for the package's own choices
#' @param fit An `scbm_fit`.
#' @noRd
fit_log_lik <- function(fit) {
  parts <- fit_parts(fit)
  each <- mapply(function(model, layer) {
    c(
      layer_log_lik(model, parts$spec, layer, fit$bipartite),
      count_parameters(model, parts$spec, layer, fit$bipartite)
    )
  }, parts$models, parts$layers)
  structure(
    sum(each[1, ]),
    df = sum(each[2, ]), nobs = nobs(fit), class = "logLik"
  )
}

#' @rdname predict.scbm_fit
#' @export
simulate.scbm_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_dots_empty(...)
  parts <- fit_parts(object)
  nsim <- check_count(nsim)
  if (!is.null(seed)) {
    seed <- check_count(seed, min = -.Machine$integer.max)
    restore_rng <- rng_restorer()
    on.exit(restore_rng())
    set.seed(seed)
  }
  returns <- (object[["returned"]] %||% 0) > 0 | has_returned_values(object)
  returns <- returns & !object$network$symmetric
  tied <- unlist(Map(function(model, layer, returns) {
    if (!returns) {
      return(0)
    }
    ties <- excess_reciprocity(model, layer, parts$law, object$network)
    if (has_values(parts$spec)) ties$drawn else ties$share
  }, parts$models, parts$layers, returns))
  truth <- fitted_model(with_rates_apart(object))
  truth$B <- truth[["presence"]] %||% truth$B
  replicate(nsim, simplify = FALSE, {
    layers <- draw_layers(parts, object$bipartite, tied)
    new_simulation(layers, truth, object$family, object$bipartite)
  })
}

#' Does a fit of counts or levels allow for returned ties, after its search?
#' @param fit An `scbm_fit`; those of the paper's rules and format 1 do not.
#' @noRd
has_returned_values <- function(fit) {
  has_values(spec_of(fit)) && !is.null(fit[["returned"]])
}

#' Stop if a dense matrix of the network's shape would be too large
#' @param fit An `scbm_fit`.
#' @param advice String.
#' @noRd
check_dense <- function(fit, advice) {
  check_limit(
    prod(first_layer(fit)@Dim, length(layers_of(fit))), "dense_cells",
    "A dense result would have", advice
  )
}
