#' Fitted co-block models
#'
#' [fit_scbm()], [select_scbm()], [digof()] and [rdigof()] all return a list of
#' class `scbm_fit`. It is plain R data and holds its network, so [saveRDS()]
#' keeps it whole.
#'
#' @return Every fit has these fields:
#' \describe{
#'   \item{`ks`, `kr`}{The numbers of sender and receiver groups.}
#'   \item{`sender`, `receiver`}{Integer labels, named by node. Groups are
#'     numbered by decreasing size.}
#'   \item{`B`}{The `ks` by `kr` matrix of block means: edges over cells, with
#'     diagonal cells counted as in the paper. A candidate of [digof()] or
#'     [rdigof()] can have groups that no node occupies; their means are 0.}
#'   \item{`statistic`}{[gof_stat()] for these labels.}
#'   \item{`sender_weight`, `receiver_weight`}{Under degree correction, each
#'     node's degree over its group's mean; otherwise `NULL`.}
#'   \item{`method`}{`"fit_scbm"`, `"select_scbm"`, `"digof"` or `"rdigof"`;
#'     `"given"` inside a [gof_test()] of given labels.}
#'   \item{`degree_correction`, `family`, `bipartite`}{The model.}
#' }
#' [fit_scbm()] and [select_scbm()] add:
#' \describe{
#'   \item{`sender_membership`, `receiver_membership`}{For each node, the
#'     probability of each group.}
#'   \item{`evidence`}{The log evidence, in nats; see [select_scbm()].}
#'   \item{`evidence_by_model`}{The best evidence of the `plain` and the
#'     `corrected` model, `NA` for one that was not fitted.}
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
#' @param model List with `sender` and `receiver`.
#' @param statistic Number.
#' @param ks,kr Integers, no fewer than the groups occupied.
#' @noRd
new_fit <- function(engine, model, statistic, ks = max(model$sender),
                    kr = max(model$receiver)) {
  model <- with_blocks(engine, model)
  nodes <- engine$network$A@Dimnames
  named <- function(x, side) if (!is.null(x)) `names<-`(x, nodes[[side]])
  B <- matrix(0, ks, kr)
  B[seq_len(nrow(model$B)), seq_len(ncol(model$B))] <- model$B
  fit <- list(
    ks = ks, kr = kr,
    sender = named(model$sender, 1), receiver = named(model$receiver, 2),
    B = B, statistic = statistic,
    sender_weight = named(model$sender_weight, 1),
    receiver_weight = named(model$receiver_weight, 2),
    method = "fit_scbm",
    degree_correction = engine$spec$weighted,
    family = engine$network$family, bipartite = engine$network$bipartite,
    network = engine$network, settings = engine$settings, format_version = 1L
  )
  class(fit) <- "scbm_fit"
  fit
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
  if (is_number(stored$format_version) && stored$format_version > 1) {
    abort("This result was saved by a later version of digof; please update.")
  }
  if (!is.list(stored$network) || !is.list(stored$settings)) {
    abort_native("stored network")
  }
  A <- stored$network$A
  if (!inherits(A, "dgCMatrix") || !isTRUE(methods::validObject(A, TRUE))) {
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
  dims <- fit$network$A@Dim
  B <- check_block_matrix(fit$B, Inf)
  weights <- function(x, n, arg) if (!is.null(x)) check_weights(x, n, arg)
  list(
    sender = check_labels(fit$sender, dims[1], "sender", nrow(B)),
    receiver = check_labels(fit$receiver, dims[2], "receiver", ncol(B)),
    B = B,
    sender_weight = weights(fit$sender_weight, dims[1], "sender_weight"),
    receiver_weight = weights(fit$receiver_weight, dims[2], "receiver_weight")
  )
}
