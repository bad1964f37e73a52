#' Fitted co-block models
#'
#' [fit_scbm()], [select_scbm()], [digof()] and [rdigof()] all return a list of
#' class `scbm_fit`. It is plain R data and holds its network, so [saveRDS()]
#' keeps it whole. [scbm_models] defines the models.
#'
#' @return Every fit has these fields:
#' \describe{
#'   \item{`ks`, `kr`}{The numbers of sender and receiver groups.}
#'   \item{`sender`, `receiver`}{Integer labels, named by node. Groups are
#'     numbered by decreasing size.}
#'   \item{`B`}{The `ks` by `kr` matrix of block means, with a last dimension
#'     for layers: edges over observed cells, which for counts are weighed by
#'     their nodes. Only [digof()] and [rdigof()] count the diagonal among the
#'     cells, as the paper does; their candidates can have groups that no node
#'     occupies, with mean 0. Under `"ordinal"`, an edge counts by its level.}
#'   \item{`statistic`}{[gof_stat()] for these labels, unless the fit found
#'     its node effects on ordinal weights within blocks; see [scbm_models].}
#'   \item{`sender_weight`, `receiver_weight`}{Under degree correction, each
#'     node's weight, which follows its degree, with mean 1 in its group and a
#'     column for each layer; otherwise `NULL`.}
#'   \item{`method`}{`"fit_scbm"`, `"select_scbm"`, `"digof"` or `"rdigof"`;
#'     `"coarsen"` from [coarsen()]; `"given"` inside a [gof_test()] of given
#'     labels, where `dimnames(B)` has the names of groups that had any.}
#'   \item{`degree_correction`, `family`, `bipartite`, `roles`}{The model. A fit
#'     saved by version 0.1.0 has no `roles`; they were separate.}
#' }
#' A fit whose rates pass through a curve, to keep hubs' cells probabilities,
#' adds:
#' \describe{
#'   \item{`rates`}{A list of the `B`, `sender_weight` and `receiver_weight` on
#'     the curve's scale, from which its predictions and draws come. They can be
#'     huge where a few hubs fill their cells. If you edit the fit's own `B` or
#'     weights, those are used instead, with probabilities cut off at 1.}
#' }
#' The family `"ordinal"` adds:
#' \describe{
#'   \item{`presence`}{Like `B`, with every edge counted once.}
#'   \item{`level_shares`}{A list with an array for each layer, `ks` by `kr` by
#'     levels: the share of a block's edges at each level, lightest first.}
#' }
#' [fit_scbm()] and [select_scbm()] add:
#' \describe{
#'   \item{`sender_membership`, `receiver_membership`}{For each node, the
#'     probability of each group.}
#'   \item{`evidence`}{A lower bound on the log evidence, in nats.}
#'   \item{`evidence_by_model`, `evidence_by_roles`}{The best evidence of the
#'     `plain` and the `corrected` model, and of `separate`, `linked` and the
#'     `same` roles; `NA` for one that was not fitted.}
#'   \item{`returned`}{For each layer, the probability that an edge is returned
#'     over and above what the groups explain; 0 where that is not modelled.}
#'   \item{`runs`}{The evidence at which each run of the search ended; empty
#'     with `effort = 0`, or if only one block was allowed. The fit can pass
#'     them all, since runs are crossed.}
#' }
#' A selection, of class `scbm_selection`, adds:
#' \describe{
#'   \item{`path`}{The pairs that were tried.}
#'   \item{`accepted`}{`FALSE` when no candidate passed, and the fit is only the
#'     last one.}
#'   \item{`threshold`, `epsilon`, `tau`, `level`}{Those that its rule used.}
#'   \item{`reached_k_max`}{From [select_scbm()]: did `k_max` stop the search?}
#' }
#' Other fields are internal.
#' @seealso [predict.scbm_fit()], [plot.scbm_fit()], [tidy.scbm_fit()].
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' fit <- fit_scbm(simulate_scbm(200, 2, 2, rho = 0.3), 2, 2)
#' fit$B
#' head(fit$sender)
#' @name scbm_fit
NULL

#' Make a fit
#' @param engine List from `open_engine()`.
#' @param models List of each layer's model.
#' @param statistic Number.
#' @param spec List.
#' @param k Integer vector: the groups on each side, no fewer than are occupied.
#' @noRd
new_fit <- function(engine, models, statistic, spec = engine$spec,
                    k = dim(models[[1]]$B)) {
  nodes <- first_layer(engine$network)@Dimnames
  named <- function(x, side) if (!is.null(x)) `names<-`(x, nodes[[side]])
  joined <- function(f) join_layers(lapply(models, f), names(engine$layers))
  padded <- function(x) {
    whole <- array(0, c(k, dim(x)[-(1:2)]))
    replace(whole, arrayInd(seq_along(x), dim(x)), x)
  }
  fit <- list(
    ks = k[1], kr = k[2],
    sender = named(models[[1]]$sender, 1),
    receiver = named(models[[1]]$receiver, 2),
    B = joined(function(m) padded(m$B * block_levels(m))),
    statistic = statistic,
    sender_weight = joined(function(m) named(m$sender_weight, 1)),
    receiver_weight = joined(function(m) named(m$receiver_weight, 2)),
    method = "fit_scbm", degree_correction = spec$weighted, roles = spec$roles,
    family = engine$network$family, bipartite = engine$network$bipartite,
    network = engine$network, settings = engine$settings, spec = spec,
    format_version = stored_format
  )
  if (spec$levels) {
    fit$presence <- joined(function(m) padded(m$B))
    fit$level_shares <- lapply(models, function(m) padded(m$level_shares))
  }
  class(fit) <- "scbm_fit"
  fit
}

# Of fits and paths; docs/architecture.md says how the earlier ones differ.
stored_format <- 3L

#' Move the parameters of a curve to `rates`, and put means in their place
#'
#' This also brings a fit of format 2 up to date.
#' @param fit An `scbm_fit`.
#' @noRd
with_rates_apart <- function(fit) {
  if (!is.null(fit[["rates"]]) || law_of(spec_of(fit))$linear) {
    return(fit)
  }
  layers <- layers_of(fit)
  means <- Map(mean_model, layer_models(fit), layers, fit$bipartite)
  filled <- function(field, f) replace(fit[[field]], TRUE, sapply(means, f))
  sides <- c("sender_weight", "receiver_weight")
  fit$rates <- c(list(B = fit[["presence"]] %||% fit$B), fit[sides])
  fit[sides] <- lapply(sides, function(side) filled(side, \(m) m[[side]]))
  fit$B <- filled("B", function(m) m$B * block_levels(m))
  if (!is.null(fit[["presence"]])) {
    fit$presence <- filled("presence", function(m) m$B)
  }
  fit$rated <- rated_fields(fit)
  fit$format_version <- stored_format
  fit
}

#' The numbers that a fit's `rates` stand for, by which an edit shows
#' @param fit An `scbm_fit`.
#' @noRd
rated_fields <- function(fit) {
  lapply(fit[c("B", "sender_weight", "receiver_weight")], as.vector)
}

#' Make a fit into a selection
#' @param fit An `scbm_fit`.
#' @param path Data frame of the pairs tried.
#' @param accepted Flag.
#' @param about List of further fields, `method` among them.
#' @noRd
new_selection <- function(fit, path, accepted, about) {
  fit[c("path", "accepted", names(about))] <- c(list(path, accepted), about)
  class(fit) <- c("scbm_selection", "scbm_fit")
  fit
}

#' Check what a fit or a path carries, which may have been saved or edited
#' @param stored List with `format_version`, `network` and `settings`.
#' @noRd
check_stored <- function(stored) {
  if (is_number(stored$format_version) &&
    stored$format_version > stored_format) {
    abort("This result was saved by a later version of digof; please update.")
  }
  if (!is.list(stored$network) || !is.list(stored$settings)) {
    abort_native("stored network")
  }
  layers <- layers_of(stored$network)
  sound <- function(A) {
    inherits(A, "dgCMatrix") && isTRUE(methods::validObject(A, TRUE)) &&
      identical(A@Dim, layers[[1]]@Dim)
  }
  if (length(layers) == 0 || !all(vapply(layers, sound, NA))) {
    abort_native("stored network")
  }
  check_flag(stored$network$bipartite, "bipartite")
}

#' Check that a fit's parts still belong together
#' @param fit An `scbm_fit`.
#' @return Its model: labels, `B` and weights.
#' @noRd
fitted_model <- function(fit) {
  check_stored(fit)
  dims <- first_layer(fit$network)@Dim
  count <- length(layers_of(fit$network))
  B <- check_block_matrix(fit$B, Inf, count)
  weights <- function(x, n, arg) {
    if (!is.null(x)) check_weights(x, n, arg, count)
  }
  model <- list(
    sender = check_labels(fit$sender, dims[1], "sender", nrow(B)),
    receiver = check_labels(fit$receiver, dims[2], "receiver", ncol(B)),
    B = B,
    sender_weight = weights(fit$sender_weight, dims[1], "sender_weight"),
    receiver_weight = weights(fit$receiver_weight, dims[2], "receiver_weight")
  )
  if (!is.null(fit[["level_shares"]])) {
    fits <- function(x) is.numeric(x) && identical(dim(x)[1:2], dim(B)[1:2])
    shares <- fit$level_shares
    if (length(shares) != count || !all(vapply(shares, fits, NA))) {
      abort_native("fit")
    }
    model$presence <- check_block_matrix(fit$presence, Inf, count)
    model$level_shares <- shares
  }
  model
}

#' What the methods of a fit work with
#' @param fit An `scbm_fit`.
#' @return A list: its `spec` and `law`, and for each layer its model (`models`)
#'   and its data (`layers`).
#' @noRd
fit_parts <- function(fit) {
  model <- fitted_model(fit)
  spec <- spec_of(fit)
  if (identical(fit[["rated"]], rated_fields(fit))) {
    fields <- names(fit$rated)
    fit[c(fields, "presence")] <- as.list(fit$rates)[c(fields, "B")]
    model <- fitted_model(fit)
  } else if (!is.null(fit[["rates"]])) {
    spec$law <- new_spec(fit$family, TRUE)$law
  }
  models <- layer_models(model)
  list(
    spec = spec, law = law_of(spec), models = models,
    layers = scored_layers(fit$network, spec)
  )
}

#' An engine for a fit's network that scores by this statistic
#' @param fit An `scbm_fit`.
#' @param statistic String.
#' @param progress List from `new_progress()`, or `NULL`.
#' @noRd
open_fit <- function(fit, statistic = spec_of(fit)$statistic, progress = NULL) {
  settings <- fit$settings
  settings$statistic <- statistic
  open_engine(fit$network, settings, progress)
}

#' Was a fit chosen by one of the paper's rules?
#' @param fit An `scbm_fit`.
#' @noRd
walks_path <- function(fit) {
  fit$method %in% c("digof", "rdigof")
}

#' Were a fit's labels given or merged, rather than searched for?
#' @param fit An `scbm_fit`.
#' @noRd
has_held_labels <- function(fit) {
  isTRUE(fit$method %in% c("given", "coarsen"))
}

#' Were a fit's labels given, or merged from labels that were?
#' @inheritParams has_held_labels
#' @noRd
is_from_given <- function(fit) {
  identical(fit$method, "given") || isTRUE(fit[["from_given"]])
}

#' Warn that what is handed over is only the last candidate
#' @param fit An `scbm_fit`.
#' @noRd
warn_if_no_estimate <- function(fit) {
  if (isFALSE(fit$accepted)) {
    warn(paste(
      "No candidate was accepted; this is for ({fit$ks}, {fit$kr}), the last",
      "one tried, which is not an estimate."
    ), class = "digof_none_accepted")
  }
}

#' Some groups as tables show them: numbers, or a factor of the user's names
#' @param fit An `scbm_fit`.
#' @param side Integer: 1 for senders, 2 for receivers.
#' @param groups Integer vector.
#' @noRd
shown_groups <- function(fit, side, groups = seq_len(dim(fit$B)[side])) {
  names <- dimnames(fit$B)[[side]]
  if (is.null(names)) groups else factor(names[groups], names)
}

#' The names along each dimension of `B`
#' @param fit An `scbm_fit`.
#' @noRd
block_dimnames <- function(fit) {
  names <- list(
    sender = as.character(shown_groups(fit, 1)),
    receiver = as.character(shown_groups(fit, 2))
  )
  names$layer <- names(layers_of(fit))
  names
}

#' The groups of each side that have nodes
#' @param fit An `scbm_fit`.
#' @noRd
occupied_groups <- function(fit) {
  list(which(tabulate(fit$sender) > 0), which(tabulate(fit$receiver) > 0))
}
