# What a fitted model implies for the statistic, and where the formula for it
# can be trusted. bench/test-size.R is the evidence for the bounds here.

#' The facts that calibration needs
#' @param fit An `scbm_fit`.
#' @return A list: `T = centre + scale * z` for Tracy-Widom `z`; the sparsity
#'   `shift` in units of `z`, and how much `further` the next terms move the 95%
#'   point; the least `variance` of a cell in any block; each layer's returned
#'   `ties`, `held` degrees and `ranked` weights; and whether any is a
#'   `fixed_choice`.
#' @noRd
null_facts <- function(fit) {
  parts <- fit_parts(fit)
  dims <- first_layer(fit)@Dim
  # The paper's statistic takes the variance of its own law.
  law <- law_of(new_spec(fit$family, fit$degree_correction))
  kappa <- mean(vapply(parts$models, mean_fourth_cumulant, 0, law))
  if (fit$bipartite) {
    root <- sqrt(dims - 0.5)
    unit <- 2 / sum(sqrt(dims))
    edge <- unit * sum(root)
    scale <- unit * sum(1 / root)^(1 / 3) / 2
    shift <- edge * kappa / (2 * prod(root))
  } else {
    edge <- 2 + mean(vapply(parts$models, diagonal_shift, 0, law))
    scale <- (2 * (dims[1] - 1))^(-2 / 3)
    shift <- kappa / (dims[1] - 1)
  }
  further <- rowMeans(vapply(parts$models, further_terms, numeric(2), law))
  held <- Map(
    fixed_choices, parts$layers, parts$models,
    MoreArgs = list(spec = parts$spec, network = fit$network)
  )
  ranked <- Map(function(layer, model, A) {
    weights <- if (parts$spec$effects) observed_part(A)@x else layer$A@x
    fixed_weights(layer, model, fit$network, weights)
  }, parts$layers, parts$models, layers_of(fit))
  for (l in which(lengths(ranked) > 0)) {
    held[[l]][[ranked[[l]]$side]] <- ranked[[l]]$degree
  }
  list(
    centre = edge * (1 + further[["rise"]]) + shift - 2,
    scale = scale * further[["widening"]], shift = shift / scale,
    further = edge * further[["rise"]] / scale + further[["widening"]] - 1,
    variance = min(unlist(lapply(parts$models, block_variances, law))),
    held = held, ranked = ranked, fixed_choice = !is.null(unlist(held)),
    ties = Map(
      excess_reciprocity, parts$models, parts$layers,
      MoreArgs = list(law = parts$law, network = fit$network)
    )
  )
}

#' The variance of a cell in each block, node weights aside
#' @param model A model of one layer.
#' @param law List from `law_of()`.
#' @noRd
block_variances <- function(model, law) {
  law$variance(model$B) * block_levels(model)^2 +
    model$B * (block_levels(model, 2) - block_levels(model)^2)
}

#' How far the empty diagonal moves the edge
#'
#' The paper counts its cells as empty, which understates `B`, and so raises the
#' edge by `1 / n`; a square of side `n` takes half of that back. In a 0/1
#' network it overstates `1 - B` too, which only dense blocks feel. Large counts
#' leave those cells out.
#' @inheritParams block_variances
#' @noRd
diagonal_shift <- function(model, law) {
  own <- model$B[cbind(model$sender, model$receiver)]
  odds <- if (is.finite(law$most)) ifelse(own < 1, own / (1 - own), 0) else 0
  (1 / 2 - mean(odds) - (law$valued && has_heavy_loops(model))) / length(own)
}

#' Does the statistic of these counts leave the diagonal out? See src/blocks.c
#' @param model A model of one layer, whose node weights are ignored.
#' @noRd
has_heavy_loops <- function(model) {
  model <- model[c("sender", "receiver", "B")]
  cells <- pmax(block_cells(model, TRUE), 1)
  loops <- cross_counts(model$sender, model$receiver, dim(model$B))
  any((loops / cells)^2 * model$B * (cells - loops) > length(model$sender) / 4)
}

#' The mean over cells of the standardised residual's fourth cumulant
#' @inheritParams block_variances
#' @noRd
mean_fourth_cumulant <- function(model, law) {
  cumulant <- block_cumulants(model, law)
  inverse <- function(weight) {
    if (!is.null(weight)) ifelse(weight > 0, 1 / weight, 0)
  }
  cells <- outer(
    group_sums(inverse(model$sender_weight), model$sender, nrow(model$B)),
    group_sums(inverse(model$receiver_weight), model$receiver, ncol(model$B))
  )
  sum(cells * cumulant) / length(model$sender) / length(model$receiver)
}

#' The next terms of the edge's expansion in sparsity, node weights aside
#'
#' They come from the cavity equations of a matrix whose rows and columns have
#' random lengths; docs/accuracy.md has the result. To this order a cell's sixth
#' cumulant is the square of its fourth.
#' @inheritParams block_variances
#' @return Two numbers: the share by which the edge `rise`s, and the factor for
#'   the `widening` of its law.
#' @noRd
further_terms <- function(model, law) {
  n <- as.double(c(length(model$sender), length(model$receiver)))
  rows <- tabulate(model$sender, nrow(model$B)) / n[1]
  columns <- tabulate(model$receiver, ncol(model$B)) / n[2]
  a <- block_cumulants(model, law) / sqrt(prod(n))
  by_row <- drop(a %*% columns)
  by_column <- drop(rows %*% a)
  first <- sum(rows * by_row)
  ratio <- sqrt(n[1] / n[2])
  shape <- ratio + 1 / ratio
  lengths <- ratio * sum(columns * by_column^2) + sum(rows * by_row^2) / ratio
  sixth <- sum(outer(rows, columns) * a^2)
  c(
    rise = (sixth + 3 * lengths - first^2 * (7 + 9 * shape) / 4) / 2,
    widening = max(1 + first * (3 + shape) / 2, 1 / 2)
  )
}

#' The standardised residual's fourth cumulant in each block
#' @inheritParams block_variances
#' @noRd
block_cumulants <- function(model, law) {
  ifelse(law$variance(model$B) > 0, law$cumulant(model$B), 0)
}

#' Can a single cell stand out from the whole spectrum of the paper's residual?
#'
#' It can where nodes are small or edges few, and in a block that is nearly
#' empty or full, however little that block adds to the shift.
#' @param fit An `scbm_fit`.
#' @param null List from `null_facts()`.
#' @noRd
needs_regularising <- function(fit, null) {
  fit$degree_correction || null$shift > 3 ||
    null$variance * threshold_nodes(fit$network) < 6
}

#' Why the Tracy-Widom formula should not be used, or `NULL`
#' @inheritParams needs_regularising
#' @noRd
formula_obstacle <- function(fit, null) {
  # Fitted blocks take up some of a small network's noise.
  fewest <- if (fit$ks + fit$kr == 2) 100 else 150
  obstacles <- c(
    "the network has layers" = length(null$ties) > 1,
    "some cells are unobserved" = count_cells(fit$network)[["unobserved"]] > 0,
    "the weights are cut into levels" = spec_of(fit)$levels,
    "the network is symmetric" = fit$network$symmetric,
    "the model is degree-corrected" = fit$degree_correction,
    "the network is small" = min(first_layer(fit)@Dim) < fewest,
    "the network is sparse" = null$shift > 3 && mean(fit$B) < 0.5,
    "some blocks are nearly empty or full" = needs_regularising(fit, null),
    "some blocks are too sparse for their size" = null$further > 0.25,
    "many ties are returned" = ties_matter(null),
    "nodes make a fixed number of choices" = null$fixed_choice
  )
  if (any(obstacles)) names(which(obstacles))[1]
}

#' Does any layer return more ties than chance explains?
#' @inheritParams needs_regularising
#' @noRd
ties_matter <- function(null) {
  any(vapply(null$ties, `[[`, NA, "matters"))
}
