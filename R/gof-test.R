#' Test a pair of group numbers
#'
#' Tests the null hypothesis that the network is a co-block model with `ks`
#' sender and `kr` receiver groups, against structure that such a model leaves
#' out. The statistic is [gof_stat()] with the refined labels of [fit_scbm()];
#' with the paper's spectral labels the test would reject far too often. Nearly
#' every fit of a real network is rejected, so read `misfit` too, which says by
#' how much.
#'
#' `"tracy-widom"` centres and scales the statistic, allowing for sparsity
#' and for the empty diagonal, and refers it to the Tracy-Widom law.
#' `"bootstrap"` draws networks from the fitted model, and refines the labels of
#' each from those it was drawn with; its p-value is never less than
#' `1 / (n_boot + 1)`.
#'
#' `method = "auto"` takes the formula where simulation found it calibrated. It
#' takes the bootstrap for the regularised statistic, for layers, unobserved
#' cells and ordinal weights, and for networks that are small, sparse, symmetric
#' or degree-corrected, that have very sparse or nearly full blocks, whose ties
#' are often returned, or whose senders or receivers all have much the same
#' number of edges, as in a fixed-choice survey.
#'
#' The bootstrap draws symmetric networks, returns ties and hides cells as the
#' data do, and a fixed-choice node keeps its number. So do the nodes of a
#' sparse edge list, which has lost those without an edge. A node that hands out
#' ranks keeps them. 0/1 layers also share edges as the data's do, each with the
#' layers most like it. Draws cannot copy an overlap that is more tangled, nor
#' what layers with such held degrees share, nor shared counts or weights, nor
#' layers that exclude one another. Those alone can reject a model, so the test
#' warns of them. Leave out a layer that is only the union or the intersection
#' of others, since it makes the test conservative. All nodes share edges alike
#' in the draws, so waves in which some senders repeat their answers far more
#' than others are rejected, with no warning.
#'
#' One statistic of all cells can miss groups that lie in one layer of several,
#' faintly in each of many, or in ordinal weights alone. So `statistic = "auto"`
#' takes further looks: at the layers' `"sum"`, at each layer by itself, at its
#' `"weights"`, and at their `"spread"` if they have three levels. The p-value
#' allows for all of them, and leaves the main look half of the level. The
#' result shows the main statistic, unless another did more to reject.
#'
#' The bootstrap runs under the current [future::plan()], and one seed gives one
#' result under any plan and any number of threads.
#'
#' @section What is proved:
#' The paper treats one-mode 0/1 networks with independent edges and no degree
#' correction. It assumes block probabilities bounded away from 0 and 1, groups
#' of comparable size, and groups that are few and distinct enough for `n`. It
#' proves that under the null, with consistent labels, the statistic is below
#' any positive number with probability tending to 1, and that it grows without
#' bound when groups are missing.
#'
#' The null distribution is not proved, and nor is anything about the
#' regularised statistic or the other models of [scbm_models]. The calibration
#' of both methods here rests on simulation alone, and holds only where the
#' groups can be recovered; see `vignette("beyond-the-paper")`. If the same data
#' chose the pair, the p-value does not allow for that.
#'
#' @inheritParams fit_scbm
#' @param A A network or layers, as for [fit_scbm()], or an [scbm_fit]. The
#'   labels of [digof()] and [rdigof()] are refined first.
#' @param ... Options of [fit_scbm()], such as `degree_correction`, `family`,
#'   `roles` and `effort`, and those of [as_adjacency()].
#' @param sender,receiver Vectors with a label for each node, to test groups
#'   that were fixed without looking at the edges. They are not refined, so
#'   `n_start`, `roles`, `effort` and `degree_correction = "auto"` do not apply.
#'   Text and factors name the groups; numbers are renumbered from 1, in their
#'   order.
#' @param method String: `"auto"`, `"tracy-widom"` or `"bootstrap"`.
#' @param n_boot Whole number of bootstrap draws.
#' @param statistic String: `"paper"`, `"regularised"`, for layers `"sum"`, or
#'   for the ordinal family `"weights"` or `"spread"`; see [scbm_models].
#'   `"auto"` takes the second under degree correction, for sparse networks, and
#'   when a block is nearly empty or full, unless `method` is `"tracy-widom"`.
#' @return An `htest` of class `gof_test`, with the usual `statistic` (`T`),
#'   `parameter`, `p.value`, `method` and `data.name`, and also:
#'   * `misfit`, the effect size: the residual's largest singular value over its
#'     median under the model, so about 1 for a true model, or `NA` if most
#'     draws leave no residual;
#'   * `statistic_name`, and its `layer` if it is of one alone, else `NULL`;
#'   * `looks`, a data frame of each look's `statistic`, `layer`, `T` and own
#'     `p.value`, or `NULL` if there was one;
#'   * `z`, the paper's statistic on the Tracy-Widom scale, which means little
#'     where the formula does not apply;
#'   * `calibration`, `"tracy-widom"` or `"bootstrap"`, and the `reason` for it;
#'   * `draws`, the bootstrap's statistics, or `NULL`;
#'   * `null_edge`, the 5%, 50% and 95% points of `T` under the null;
#'   * `tied_share`, the share of pairs that must be tied together to explain
#'     the returned edges, as a mean over any layers;
#'   * `fit`, the model tested.
#'
#'   [summary()][summary.gof_test] and [plot()][plot.gof_test] show where a
#'   rejected model fails.
#' @references Qing, H. (2025). Joint estimation of asymmetric community numbers
#'   in directed networks. \doi{10.48550/arXiv.2508.14816}
#'
#'   Lei, J. (2016). A goodness-of-fit test for stochastic block models. *The
#'   Annals of Statistics* 44, 401-424.
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(400, ks = 2, kr = 3, rho = 0.4)
#' gof_test(sim, 2, 3)
#'
#' short <- gof_test(sim, 2, 2)
#' summary(short)
#' plot(short)
#' @export
gof_test <- function(A, ks, kr, ..., sender = NULL, receiver = NULL,
                     method = c("auto", "tracy-widom", "bootstrap"),
                     n_boot = 199,
                     statistic = c(
                       "auto", "paper", "regularised", "weights", "spread",
                       "sum"
                     )) {
  data_name <- deparse(substitute(A), nlines = 1)[1]
  method <- check_choice(method, c("auto", "tracy-widom", "bootstrap"))
  n_boot <- check_count(n_boot)
  statistic <- check_choice(
    statistic, c("auto", "paper", "regularised", "weights", "spread", "sum")
  )
  if (method == "tracy-widom" && !statistic %in% c("auto", "paper")) {
    abort(c(
      "The Tracy-Widom formula is for the paper's statistic alone.",
      "Leave {.arg method} out, and the others take the bootstrap."
    ))
  }
  given <- !is.null(sender) || !is.null(receiver)
  fit <- if (!missing(A) && inherits(A, "scbm_fit")) {
    if (any(given, !missing(ks), !missing(kr), ...length() > 0)) {
      abort(c(
        "A fit brings its own groups and options.",
        "Give it only {.arg method}, {.arg n_boot} and {.arg statistic}."
      ))
    }
    refined_fit(A)
  } else if (given) {
    fit_given_groups(A, ks, kr, ..., sender = sender, receiver = receiver)
  } else {
    fit_scbm(A, ks, kr, ...)
  }
  new_test(fit, calibrate(fit, method, n_boot, statistic), data_name)
}

#' A fit whose labels are refined: this one, or a new one for its pair
#' @param fit An `scbm_fit`.
#' @param ... The `roles` and `effort` of a new one.
#' @noRd
refined_fit <- function(fit, ...) {
  model <- fitted_model(fit)
  if (isTRUE(fit$settings$refine) || has_held_labels(fit)) {
    return(fit)
  }
  fit_by_evidence(
    fit$network, dim(model$B)[1:2], TRUE, fit$degree_correction,
    fit$settings$tol, fit$settings$n_start, ...
  )$fit
}

#' A fit with the user's groups
#' @inheritParams gof_stat
#' @noRd
fit_given_groups <- function(A, ks, kr, ..., sender, receiver,
                             degree_correction = FALSE, family = families,
                             bipartite = NULL, tol = 1e-6) {
  network <- checked_network(A, family, bipartite, ...)
  settings <- new_settings(degree_correction, tol = tol)
  model <- given_model(network, ks, kr, sender, receiver, NULL, FALSE)
  engine <- open_engine(network, settings, new_progress("Finding T"))
  on.exit(close_engine(engine), add = TRUE)
  fit <- fit_with_labels(engine, model)
  fit$statistic <- model_statistic(engine, model)
  fit$method <- "given"
  names <- list(label_names(sender), label_names(receiver))
  if (any(lengths(names) > 0)) {
    dimnames(fit$B) <- c(names, dimnames(fit$B)[-(1:2)])
  }
  if (is_renumbered(sender) || is_renumbered(receiver)) {
    inform(c(
      "Numbered the groups from 1, in the order of their labels.",
      "Give the labels as a factor to keep them."
    ), "digof_input_message")
  }
  fit
}

#' Make the test's result
#' @param fit An `scbm_fit`.
#' @param calibrated List from `calibrate()`.
#' @param data_name String.
#' @noRd
new_test <- function(fit, calibrated, data_name) {
  how <- if (is.null(calibrated$draws)) {
    "Tracy-Widom"
  } else {
    paste("bootstrap,", length(calibrated$draws), "draws")
  }
  usual <- list(
    parameter = c(ks = fit$ks, kr = fit$kr),
    method = paste0("Goodness-of-fit test of a co-block model (", how, ")"),
    alternative = "the network has structure that these groups leave out",
    data.name = data_name
  )
  structure(
    c(calibrated[1], usual, calibrated[-1], list(fit = fit)),
    class = c("gof_test", "htest")
  )
}
