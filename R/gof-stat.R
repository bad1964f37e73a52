#' The goodness-of-fit statistic
#'
#' Fits a co-block model with `ks` sender and `kr` receiver groups, and returns
#' \eqn{T = \sigma_1(R) - 2}, where \eqn{R} is the standardised residual. `T` is
#' near 0 when the model fits, and grows with the network when groups are
#' missing. In a very sparse network it stays above 0 even under the true model;
#' [gof_test()] allows for that.
#'
#' The groups come from k-means on the leading `min(ks, kr)` singular vectors of
#' `A`. `B[k, l]` is the density of a block, \eqn{P} is `B[sender, receiver]`,
#' and \eqn{R = (A - P) / \sqrt{(n - 1) P (1 - P)}} with a zero diagonal. Blocks
#' of density 0 or 1 have residual 0. \eqn{R} is never stored.
#'
#' Layers are scaled alike, and the side with more groups also takes further
#' vectors that stand out of the noise. If any cell is unobserved, nodes then
#' move to the groups that best fit the cells that were.
#'
#' The options below go beyond the paper; [scbm_models] defines them. For
#' counts, and under degree correction, the paper's statistic takes the variance
#' to be \eqn{P}; that overstates a dense 0/1 network's, whose `T` then falls
#' below 0. Counts whose mean passes about `n / 4` leave the diagonal out of `B`
#' and the weights, since its zeros would pass for misfit; in the regularised
#' statistic all counts do. So do ordinal weights that vary little. In a
#' bipartite network no cell is left out, and
#' \eqn{\sqrt{n - 1}} becomes \eqn{(\sqrt{n_1} + \sqrt{n_2}) / 2}.
#'
#' @param A A network in any form that [as_adjacency()] takes, or layers: a list
#'   of networks, a three-way array, or a result of [as_layers()]. Rows send and
#'   columns receive.
#' @param ks,kr Whole numbers: the sender and receiver groups.
#' @param ... Options of [as_adjacency()] and [as_layers()], such as `nodes`,
#'   `weights`, `layer`, and `missing = "unobserved"` to leave `NA` cells out.
#' @param sender,receiver Vectors with a label for each node, to score a
#'   clustering of your own. `ks` and `kr` are then not needed. Named labels are
#'   matched to the nodes by name.
#' @param B Numeric matrix of block means, indexed by `sender` and `receiver`,
#'   as numbers or by its dimnames; with layers, an array of them, matched by
#'   name if it has theirs. With it the result is the paper's ideal statistic.
#'   Node weights are always estimated, with mean 1 in each group.
#' @param degree_correction Flag. If `TRUE`, each node has a weight on each side
#'   in proportion to its degree, so that hubs need no groups of their own.
#' @param family String: `"bernoulli"` for edges that are present or absent,
#'   `"poisson"` for counts, or `"ordinal"` for any weights, used by their
#'   order; see [scbm_models]. The default is a simulation's own, and otherwise
#'   `"bernoulli"`.
#' @param bipartite Flag: are rows and columns different nodes? `NULL` decides
#'   from `A`.
#' @param refine Flag. If `TRUE`, the labels are those of [fit_scbm()], refined
#'   by likelihood, not the paper's spectral ones.
#' @param solver String: how \eqn{\sigma_1} is found. Power iteration needs far
#'   more steps than `"lanczos"` when the model fits.
#' @param tol Number. A solver stops when its residual is this share of
#'   \eqn{\sigma_1^2}.
#' @param n_start Whole number of k-means starts. They alternate between
#'   k-means++ and uniform seeds. In one dimension the optimum is found exactly.
#' @param max_steps Whole number of solver steps after which it gives up, with a
#'   warning. `NULL` means 5,000 for Lanczos and a million for power iteration.
#' @param statistic String: the `"paper"`'s scaling of the residual, or the
#'   `"regularised"` one, which single edges cannot decide. `"auto"` takes the
#'   second for degree correction, ordinal weights and sparse networks; see
#'   [scbm_models].
#' @return One number.
#' @references Qing, H. (2025). Joint estimation of asymmetric community numbers
#'   in directed networks. \doi{10.48550/arXiv.2508.14816}
#' @seealso [gof_test()] for a p-value, [gof_path()] for many pairs.
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(400, ks = 2, kr = 3, rho = 0.3)
#' gof_stat(sim, 2, 2)
#' gof_stat(sim, 2, 3)
#' gof_stat(sim, sender = sim$sender, receiver = sim$receiver, B = sim$B)
#' @export
gof_stat <- function(A, ks, kr, ..., sender = NULL, receiver = NULL, B = NULL,
                     degree_correction = FALSE,
                     family = c("bernoulli", "poisson", "ordinal"),
                     bipartite = NULL,
                     refine = FALSE, solver = c("lanczos", "power"),
                     tol = 1e-6, n_start = 10, max_steps = NULL,
                     statistic = c("paper", "regularised", "auto")) {
  network <- checked_network(A, family, bipartite, ...)
  settings <- new_settings(
    degree_correction, refine, solver, tol, n_start, max_steps, statistic
  )
  given <- !is.null(sender) || !is.null(receiver) || !is.null(B)
  if (given) {
    model <- given_model(
      network, ks, kr, sender, receiver, B, degree_correction
    )
    if (refine && !is.null(B)) {
      abort(
        "{.code refine = TRUE} changes the labels, so it takes no {.arg B}."
      )
    }
  } else {
    ks <- check_group_count(ks, first_layer(network)@Dim[1], "ks")
    kr <- check_group_count(kr, first_layer(network)@Dim[2], "kr")
  }

  engine <- open_engine(network, settings, new_progress("Finding T"))
  on.exit(close_engine(engine), add = TRUE)
  if (!given) {
    model <- candidate_models(engine, ks, kr)[[1]]
  } else if (refine) {
    spec <- candidate_specs(network$family, degree_correction)[[1]]
    model <- hard_labels(refine_model(engine, model, spec))
  }
  if (!is.null(B)) {
    warn_if_ruled_out(engine, model)
  }
  model_statistic(engine, model)
}

#' Warn of cells that a given `B` makes impossible, and gives no residual
#' @param engine List from `open_engine()`.
#' @param model List from `given_model()`, with its `B`.
#' @noRd
warn_if_ruled_out <- function(engine, model) {
  # With node weights, a rate of 1 still has a variance.
  full <- if (engine$spec$weighted) Inf else law_of(engine$spec)$most
  if (engine$spec$statistic != "paper" || !any(model$B %in% c(0, full))) {
    return(invisible())
  }
  blocks <- sum(unlist(Map(function(own, layer) {
    edges <- block_totals(layer$A, own$sender, own$receiver, dim(own$B))
    cells <- block_cells(own, engine$network$bipartite, layer$unobserved)
    own$B == 0 & edges > 0 | own$B == full & edges < cells
  }, layer_models(model), engine$layers)))
  if (blocks > 0) {
    warn(c(
      paste(
        "{.arg B} rules out what {.arg A} holds in",
        "{count_of(blocks, 'block')}, but T leaves out blocks of mean 0 or 1."
      ),
      "The model does not fit, however small T is."
    ))
  }
}

#' The labels that the statistic scores, for some candidates
#' @param engine List from `open_engine()`.
#' @param ks,kr Integer vectors of one length.
#' @noRd
candidate_models <- function(engine, ks, kr) {
  specs <- candidate_specs(engine$network$family, engine$spec$weighted)
  if (!engine$settings$refine) {
    models <- spectral_models(engine, ks, kr)
    hidden <- vapply(engine$layers, function(x) sum(lengths(x$unobserved)), 0)
    if (all(hidden == 0)) {
      return(models)
    }
    # Filled cells show no group. They pull nodes out of theirs, and a further
    # vector may only tell whose cells they are.
    return(Map(function(...) {
      fits <- lapply(unique(list(...)), function(model) {
        refine_model(engine, model, specs[[1]], quick = TRUE)
      })
      hard_labels(fits[[which.max(vapply(fits, `[[`, 0, "evidence"))]])
    }, models, spectral_models(engine, ks, kr, reach = 1L)))
  }
  Map(function(ks, kr) {
    roles <- candidate_roles("auto", engine$network, c(ks, kr))
    goal <- list(most = c(ks, kr), exact = TRUE, effort = 0)
    hard_labels(search_models(engine, specs, roles, goal)[[1]]$best)
  }, ks, kr)
}
