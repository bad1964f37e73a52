#' Simulate a stochastic co-block model
#'
#' Node `i` has a sender group and a receiver group, and the edge from `i` to
#' `j` has mean `B[sender[i], receiver[j]]`. The default is the paper's design:
#' independent edges, labels drawn uniformly, and `B = rho * (beta + alpha * [k
#' == l])`. [scbm_models] defines the other models. Time and memory grow with
#' the edges.
#'
#' @param n Whole number of nodes, or two for a bipartite network: senders and
#'   receivers. Not needed when labels are given.
#' @param ks,kr Whole numbers of sender and receiver groups. Not needed when
#'   `B`, labels or proportions imply them.
#' @param rho Positive number that scales the paper's `B`.
#' @param ... Must be empty.
#' @param B Numeric matrix of block means, in place of `rho`, `alpha` and
#'   `beta`. A three-way array draws a layer for each of its matrices.
#' @param sender,receiver Vectors of given labels: numbers from 1, or the names
#'   in `dimnames(B)`.
#' @param alpha,beta Numbers: the paper's extra on the diagonal, and its base.
#' @param sender_prop,receiver_prop Numeric vectors, in proportion to which
#'   labels are drawn. Where they and `B` name the same groups, they are matched
#'   by name; so are `log_weight`, and the two sides of `B` for the same roles.
#' @param sender_weight,receiver_weight Numeric vectors of node weights, which
#'   multiply the means of a node's edges, or matrices with a column for each
#'   layer. Probabilities are capped at 1.
#' @param degree_correction Flag. If `TRUE`, weights that are not given are
#'   drawn from a Pareto law with shape 2.5 and mean 1.
#' @param family String: `"bernoulli"` for 0/1 edges, `"poisson"` for counts, or
#'   `"ordinal"` for 0/1 edges with log-normal weights.
#' @param bipartite Flag: are senders and receivers different nodes, so that the
#'   diagonal is drawn too? `NULL` means yes if `n` gives two sizes.
#' @param roles String: `"separate"` draws a node's two labels independently,
#'   and `"same"` gives it one. For linked roles, give the labels.
#' @param reciprocity Number from 0 to 1: the share of pairs whose two cells are
#'   drawn together, so that they agree as far as their means allow. Every cell
#'   keeps its mean.
#' @param log_weight For `"ordinal"`, numbers shaped like `B`: the mean log
#'   weight in each block. `NULL` means 0. The standard deviation is 1.
#' @param nonresponse Number from 0 to 1: the share of nodes whose rows are
#'   unobserved, in every layer.
#' @return A list of class `scbm_simulation`, which every function takes as a
#'   network: `A`, a sparse matrix or a named list of layers; the labels
#'   `sender` and `receiver`; `B`; `sender_weight` and `receiver_weight`, or
#'   `NULL`; `family`; `bipartite`.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' simulate_scbm(500, ks = 2, kr = 3, rho = 0.1)
#'
#' B <- rbind(c(0.5, 2, 0.1), c(1, 0.1, 0.4))
#' simulate_scbm(c(80, 200), B = B, sender_prop = c(3, 1), family = "poisson")
#'
#' simulate_scbm(90, 3, 3, roles = "same", reciprocity = 0.5, nonresponse = 0.1)
#' @export
simulate_scbm <- function(n, ks, kr, rho = 0.1, ..., B = NULL, sender = NULL,
                          receiver = NULL, alpha = 0.7, beta = 0.2,
                          sender_prop = NULL, receiver_prop = NULL,
                          sender_weight = NULL, receiver_weight = NULL,
                          degree_correction = FALSE,
                          family = c("bernoulli", "poisson", "ordinal"),
                          bipartite = NULL, roles = c("separate", "same"),
                          reciprocity = 0, log_weight = NULL,
                          nonresponse = 0) {
  check_dots_empty(...)
  family <- check_family(family)
  shape <- simulation_shape(n, sender, receiver, bipartite)
  most <- law_of(new_spec(family))$most
  same <- check_choice(roles, c("separate", "same")) == "same"
  if (is.null(B)) {
    ks <- simulated_groups(ks, sender, sender_prop, "ks")
    if (same && missing(kr)) kr <- ks
    kr <- simulated_groups(kr, receiver, receiver_prop, "kr")
    B <- paper_blocks(ks, kr, rho, alpha, beta, most)
  } else {
    if (!all(missing(rho), missing(alpha), missing(beta))) {
      abort(c(
        "{.arg B} takes the place of {.arg rho}, {.arg alpha} and {.arg beta}.",
        "Leave them out, and scale {.arg B} itself."
      ))
    }
    B <- check_block_matrix(B, most)
    if (!missing(ks)) check_agrees(ks, nrow(B), "ks")
    if (!missing(kr)) check_agrees(kr, ncol(B), "kr")
  }

  n <- shape$n
  model <- list(
    sender = simulated_labels(sender, sender_prop, n[1], B, 1),
    receiver = NULL, B = B
  )
  model$receiver <- if (same) {
    same_labels(model, shape$bipartite, c(receiver, receiver_prop))
  } else {
    simulated_labels(receiver, receiver_prop, n[2], B, 2)
  }
  model$B <- with_label_names(B, list(sender, receiver))
  model[c("sender_weight", "receiver_weight")] <- simulated_weights(
    sender_weight, receiver_weight, n, check_flag(degree_correction),
    prod(dim(B)[-(1:2)])
  )
  layers <- simulated_layers(
    model, family, shape$bipartite, reciprocity, log_weight, nonresponse
  )
  new_simulation(layers, model, family, shape$bipartite)
}

#' Name the groups of `B` by the levels of factors, where it names none
#' @param B Numeric array.
#' @param labels List of two sides' checked labels, or `NULL`s.
#' @noRd
with_label_names <- function(B, labels) {
  names <- dimnames(B) %||% vector("list", length(dim(B)))
  for (side in 1:2) {
    numbered <- all(labels[[side]] %in% seq_len(dim(B)[side]))
    if (is.null(names[[side]]) && !numbered) {
      names[[side]] <- levels(labels[[side]])
      dimnames(B) <- names
    }
  }
  B
}

#' The senders' labels, if they can serve the receivers
#' @param model List with `sender` and `B`.
#' @param bipartite Flag.
#' @param given `NULL`, or what the user said of the receivers.
#' @noRd
same_labels <- function(model, bipartite, given) {
  if (bipartite || !is.null(given) || nrow(model$B) != ncol(model$B)) {
    abort(c(
      "{.code roles = \"same\"} gives receivers the senders' groups.",
      paste(
        "It needs one mode, equal {.arg ks} and {.arg kr}, and no",
        "{.arg receiver} or {.arg receiver_prop}."
      )
    ))
  }
  names <- dimnames(model$B)
  named_order(names[[2]], names[[1]], nrow(model$B))[model$sender]
}

#' The nodes on each side, and whether the sides are different nodes
#' @inheritParams simulate_scbm
#' @noRd
simulation_shape <- function(n, sender, receiver, bipartite) {
  labelled <- setdiff(c(length(sender), length(receiver)), 0)
  if (missing(n) && length(labelled) > 0) {
    n <- labelled
  }
  two_sizes <- !missing(n) && length(n) == 2
  n <- if (two_sizes) {
    c(check_count(n[1], arg = "n[1]"), check_count(n[2], arg = "n[2]"))
  } else {
    rep(check_count(n, min = 3), 2)
  }
  check_limit(n, "nodes", "`n` asks for", "Simulate fewer.")
  bipartite <- check_flag(bipartite %||% two_sizes, "bipartite")
  if (!bipartite && n[1] != n[2]) {
    abort(
      "With {n[1]} senders and {n[2]} receivers, {.arg bipartite} must be TRUE."
    )
  }
  list(n = n, bipartite = bipartite)
}

#' The number of groups on one side, given or implied
#' @param k Any object, possibly a missing argument.
#' @param labels,prop Any objects, or `NULL`.
#' @param arg String, the name of `k`.
#' @noRd
simulated_groups <- function(k, labels, prop, arg) {
  if (missing(k) && !is.null(prop)) {
    k <- length(prop)
  } else if (missing(k) && (is.numeric(labels) || is.factor(labels))) {
    k <- max(1, unclass(labels), nlevels(labels), na.rm = TRUE)
  }
  check_group_count(k, Inf, arg)
}

#' The paper's block matrix
#' @inheritParams simulate_scbm
#' @param most Number, the largest mean allowed.
#' @noRd
paper_blocks <- function(ks, kr, rho, alpha, beta, most) {
  B <- check_number(rho, above = 0) *
    (check_number(beta) + check_number(alpha) * diag(1, ks, kr))
  bad <- B < 0 | B > most
  if (any(bad)) {
    abort(paste(
      "{.arg rho}, {.arg alpha} and {.arg beta} give a block the mean",
      "{B[bad][1]}, which is not from 0 to {most}."
    ))
  }
  B
}

#' One side's labels, given or drawn
#' @param labels,prop Any objects, or `NULL`.
#' @param n Integer, the nodes.
#' @param B Numeric matrix.
#' @param side Integer: 1 for senders, 2 for receivers.
#' @noRd
simulated_labels <- function(labels, prop, n, B, side) {
  k <- dim(B)[side]
  arg <- c("sender", "receiver")[side]
  prop_arg <- paste0(arg, "_prop")
  if (is.null(labels)) {
    if (!is.null(prop)) {
      place <- named_order(names(prop), dimnames(B)[[side]], k)
      prop <- check_weights(prop, k, prop_arg)[place]
    }
    return(sample.int(k, n, replace = TRUE, prob = prop))
  }
  if (!is.null(prop)) {
    abort("Give {.arg {arg}} or {.arg {prop_arg}}, not both.")
  }
  check_labels(labels, n, arg, k, dimnames(B)[[side]])
}

#' The order that sets some names as `B` has them; 1 to `k` unless they match
#' @param names,groups Character vectors, or `NULL`s.
#' @param k Integer, the number of groups.
#' @noRd
named_order <- function(names, groups, k) {
  place <- match(groups, names)
  if (length(names) == k && setequal(place, seq_len(k))) place else seq_len(k)
}

#' Both sides' weights, or two `NULL`s for the plain model
#' @param sender,receiver Any objects, or `NULL`.
#' @param n Integer vector, the nodes on each side.
#' @param pareto Flag: draw those that are not given?
#' @param layers Integer; weights may have a column for each.
#' @noRd
simulated_weights <- function(sender, receiver, n, pareto, layers) {
  if (!pareto && is.null(sender) && is.null(receiver)) {
    return(list(NULL, NULL))
  }
  side <- function(given, n, arg) {
    if (!is.null(given)) {
      return(check_weights(given, n, arg, layers))
    }
    if (pareto) 0.6 * stats::runif(n)^(-1 / 2.5) else rep(1, n)
  }
  list(
    side(sender, n[1], "sender_weight"), side(receiver, n[2], "receiver_weight")
  )
}
