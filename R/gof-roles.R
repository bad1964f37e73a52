#' Test whether nodes send and receive in the same groups
#'
#' Tests the null hypothesis that every node has one group for both roles, as in
#' the ordinary directed block model, against the alternative that some nodes
#' send as one group and receive as another.
#'
#' The model with the same roles is fitted with `k` groups. A node's edges out
#' then give a likelihood for each group, and so do its edges in. The statistic
#' is the log likelihood ratio of "a tenth of the nodes have two different
#' groups" to "none has". Its p-value comes from networks drawn from the fit,
#' with the hubs and the returned ties of the data, and refitted. Counts that
#' plainly vary more than Poisson counts are scaled down, in the likelihood and
#' in the draws, until they do not. If they vary several times as much, the test
#' is conservative, and `family = "ordinal"` suits them better.
#'
#' `k` matters: with a group for every pair of roles, any co-block model is an
#' ordinary one. So by default it is the larger number of groups that
#' [select_scbm()] finds with linked roles. With too few, the test can reject
#' for the missing groups alone, if they send and receive differently. Groups
#' that merge in one role and part in the other are the same groups to this
#' test. A group of one node is left out, and that node's log Bayes factor is
#' `-Inf`. Faint groups whose roles are unrelated may have no fit with the same
#' roles; the test then warns that it is blind. The calibration rests on
#' simulation.
#'
#' @inheritParams gof_test
#' @param A A one-mode network in any form that [as_adjacency()] or
#'   [as_layers()] takes, or an [scbm_fit], which then gives `k` and the model.
#' @param ... Options of [select_scbm()] other than `roles`, such as
#'   `degree_correction` and `family`, and those of [as_adjacency()].
#' @param k `NULL`, or the whole number of groups.
#' @return An `htest` of class `role_test`, with the usual fields and also:
#'   * `nodes`, a data frame of every `node`, its likeliest group as a `sender`
#'     and as a `receiver`, and the `log_bayes_factor` for their being
#'     different, largest first;
#'   * `draws`, the bootstrap's statistics;
#'   * `fit`, the model with the same roles.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sender <- rep(1:3, 50)
#' receiver <- replace(sender, 1:15, sender[2:16])
#' sim <- simulate_scbm(rho = 0.4, sender = sender, receiver = receiver)
#' test <- role_test(sim, n_boot = 39)
#' test
#' tidy(test)
#' @export
role_test <- function(A, ..., k = NULL, n_boot = 199) {
  data_name <- deparse(substitute(A), nlines = 1)[1]
  n_boot <- check_count(n_boot)
  fit <- same_roles_fit(A, ..., k = k)
  engine <- open_fit(fit)
  on.exit(close_engine(engine), add = TRUE)
  labels <- fitted_model(fit)[c("sender", "receiver")]
  recipe <- null_recipe(fit, null_facts(fit))
  warn_if_layers_depend(fit, shared_drawn = FALSE)
  # Counts that vary more than Poisson counts say only as much as smaller ones.
  share <- poisson_share(fit)
  spec <- recipe$refit_spec
  spec$power <- pmax(spec$power * share, 1e-3)
  recipe$models <- lapply(recipe$models, function(model) {
    replace(model, "B", list(model$B * share))
  })
  nodes <- role_differences(engine, labels, spec)
  observed <- role_statistic(nodes)
  draws <- if (fit$ks > 1) {
    run_bootstrap(recipe, n_boot, score_draws, draw_role_statistic)
  }
  warn_if_blind(fit, nodes, draws)
  nodes <- list2DF(c(list(node = names(fit$sender)), nodes))
  nodes <- nodes[order(-nodes$log_bayes_factor), ]
  rownames(nodes) <- NULL
  unchanged <- nrow(nodes) * log1p(-changed_share)
  structure(list(
    statistic = c("log LR" = observed + unchanged),
    parameter = c(k = fit$ks),
    p.value = (1 + sum(draws >= observed * (1 - 1e-9))) / (1 + length(draws)),
    method = paste0(
      "Test of the same groups in both roles (bootstrap, ", length(draws),
      " draws)"
    ),
    alternative = "some nodes send as one group and receive as another",
    data.name = data_name,
    nodes = nodes, draws = draws + unchanged, fit = fit
  ), class = c("role_test", "htest"))
}

#' Warn where the test of roles cannot reject, though there are groups
#' @param fit The `scbm_fit` with the same roles.
#' @param nodes List from `role_differences()`.
#' @param draws Numeric vector, or `NULL`.
#' @noRd
warn_if_blind <- function(fit, nodes, draws) {
  observed <- role_statistic(nodes)
  k <- max(fit$asked$most)
  if (k > 1 && all(c(nodes$sender, nodes$receiver) == nodes$sender[1])) {
    warn(c(
      "With the same roles the {k} groups fell into one, so the test is blind.",
      paste(
        "Faint groups do that if their roles differ widely; see the margin",
        "between roles that {.fn select_scbm} prints."
      )
    ))
  } else if (length(draws) > 2 && observed > 1 &&
    all(abs(draws - observed) < 1e-6)) {
    warn(c(
      "Every draw gave the network's own statistic, so the test cannot reject.",
      "Its degrees may fix its edges; read {.code $nodes} instead."
    ))
  }
}

# The share of nodes whose roles differ under the alternative.
changed_share <- 0.1

#' The fit that the null hypothesis is about
#' @inheritParams role_test
#' @noRd
same_roles_fit <- function(A, ..., k) {
  if ("roles" %in% ...names()) {
    abort("{.fn role_test} chooses {.arg roles} itself; leave it out.")
  }
  if (!missing(A) && inherits(A, "scbm_fit")) {
    check_dots_empty(...)
    fit <- checked_fit(A)
  } else if (is.null(k)) {
    fit <- select_scbm(A, ..., roles = "linked")
  } else {
    k <- check_count(k)
    return(fit_same_roles(A, k, ...))
  }
  k <- check_group_count(k %||% max(fit$ks, fit$kr), length(fit$sender), "k")
  fit_by_evidence(
    fit$network, c(k, k), TRUE, fit$degree_correction, fit$settings$tol,
    fit$settings$n_start, "same",
    effects = spec_of(fit)$effects
  )$fit
}

#' `fit_scbm()` with the same roles, and the defaults of `select_scbm()`
#' @inheritParams role_test
#' @inheritParams select_scbm
#' @noRd
fit_same_roles <- function(A, k, ..., degree_correction = "auto") {
  fit_scbm(A, k, k, ..., degree_correction = degree_correction, roles = "same")
}

#' The share of its counts' variance that a Poisson fit explains; else 1
#' @param fit An `scbm_fit`.
#' @noRd
poisson_share <- function(fit) {
  if (!law_of(spec_of(fit))$valued) {
    return(1)
  }
  parts <- fit_parts(fit)
  variances <- Map(count_variances, parts$models, parts$layers, fit$bipartite)
  sum(node_degrees(parts$layers)[[1]]) / sum(unlist(variances))
}

#' What each node's two roles say apart
#' @param engine List from `open_engine()`.
#' @param labels List of `sender` and `receiver`, from which to refine.
#' @param spec List, with the same roles.
#' @return A list of vectors: `sender`, `receiver` and `log_bayes_factor`.
#' @noRd
role_differences <- function(engine, labels, spec) {
  soft <- refine_model(engine, labels, spec, quick = TRUE)
  # Refining may have numbered the groups anew.
  name <- max.col(table(soft$sender$label, labels$sender), "first")
  # A group of one is fitted to a node that the search chose for being odd, and
  # draws do not repeat that choice.
  lone <- tabulate(labels$sender) == 1 & max(tabulate(labels$sender)) > 1
  share <- colMeans(soft$sender$membership)
  k <- length(share)
  share <- proportions(replace(share, which(lone[name]), 0))
  sends <- soft$sender$likelihood %*% diag(share, k)
  receives <- soft$receiver$likelihood %*% diag(share, k)
  differ <- rowSums((sends %*% (1 - diag(k))) * receives) / (1 - sum(share^2))
  agree <- rowSums(sends * soft$receiver$likelihood)
  alone <- lone[labels$sender]
  likeliest <- function(x) {
    ifelse(alone, labels$sender, name[max.col(x, "first")])
  }
  factor <- if (sum(share > 0) > 1) log(differ / agree) else 0 * agree
  list(
    sender = likeliest(sends), receiver = likeliest(receives),
    log_bayes_factor = replace(factor, alone, -Inf)
  )
}

#' The log likelihood ratio, less the part that is the same for all networks
#'
#' With clear groups the rest is tiny, and adding that part would round it away.
#' @param nodes List from `role_differences()`.
#' @noRd
role_statistic <- function(nodes) {
  sum(log1p(exp(nodes$log_bayes_factor + stats::qlogis(changed_share))))
}

#' The same for a drawn network
#' @inheritParams draw_statistic
#' @noRd
draw_role_statistic <- function(engine, recipe) {
  labels <- recipe$models[[1]][c("sender", "receiver")]
  spec <- spec_among(recipe$refit_spec, recipe$drawn)
  role_statistic(role_differences(engine, labels, spec))
}
