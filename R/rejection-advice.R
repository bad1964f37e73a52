# What to tell a user when no candidate passes.

#' How many times more the degrees vary within groups than the model allows
#'
#' A side whose degrees fall into a few levels counts as 1: there the spread
#' comes from groups that are still missing, not from hubs.
#' @param fit An `scbm_fit`.
#' @noRd
hub_dispersion <- function(fit) {
  degrees <- node_degrees(scored_layers(fit$network, spec_of(fit)))
  side <- function(degree, labels) {
    expected <- stats::ave(degree, labels)
    # A node's 0/1 cells vary the less, the more of them are full.
    full <- (fit$family == "bernoulli") * expected * length(degree) / nobs(fit)
    variance <- expected * (1 - full)
    dispersion <- sum(((degree - expected)^2 / variance)[variance > 0]) /
      max(sum(variance > 0), 1)
    if (dispersion > 1 && has_degree_levels(degree)) 1 else dispersion
  }
  max(side(degrees[[1]], fit$sender), side(degrees[[2]], fit$receiver))
}

#' Do up to four exact levels explain the degrees as well as any smooth law?
#' @param degree Numeric vector.
#' @noRd
has_degree_levels <- function(degree) {
  smooth <- weight_law(degree, matrix(1, length(degree)))$evidence
  any(vapply(2:4, level_evidence, 0, degree = degree) >= smooth)
}

#' The evidence of a Poisson mixture, on the scale of `weight_law()`
#' @param k Integer, the number of levels.
#' @param degree Numeric vector.
#' @noRd
level_evidence <- function(k, degree) {
  value <- unique(degree)
  count <- tabulate(match(degree, value))
  level <- seq(min(value), max(value), length.out = 2 * k + 1)[2 * seq_len(k)]
  share <- rep(1 / k, k)
  for (step in 1:50) {
    joint <- outer(value, level, stats::dpois) *
      rep(share, each = length(value)) + 1e-300
    mass <- count * joint / rowSums(joint)
    share <- colSums(mass) / length(degree)
    level <- colSums(mass * value) / colSums(mass)
  }
  known <- stats::dpois(value, value, log = TRUE)
  sum(count * (log(rowSums(joint)) - known)) -
    (2 * k - 1) * log(length(degree)) / 2
}

#' What, besides uneven degrees and missing groups, keeps the statistic high
#' @param fit An `scbm_fit`.
#' @noRd
other_cause <- function(fit) {
  null <- null_facts(fit)
  if (null$shift > 3 && count_edges(fit) / nobs(fit) < 0.1) {
    "the network too sparse"
  } else if (ties_matter(null)) {
    "ties are returned more often than the model allows"
  } else {
    "nodes may vary too smoothly to form a few groups"
  }
}

#' A sentence on nodes that chance would not leave without an edge, or `NULL`
#'
#' They lie at the origin of the embedding, and so join other groups.
#' @param fit An `scbm_fit`.
#' @noRd
isolates_line <- function(fit) {
  degrees <- node_degrees(scored_layers(fit$network, spec_of(fit)))
  seen <- seen_nodes(fit$network)
  if (!fit$bipartite) {
    degrees <- list(degrees[[1]] + degrees[[2]])
    seen <- list(seen[[1]] & seen[[2]])
  }
  degrees <- Map(`[`, degrees, seen)
  isolates <- sum(unlist(degrees) == 0)
  by_chance <- sum(vapply(degrees, function(x) length(x) * exp(-mean(x)), 0))
  if (!fit$degree_correction && isTRUE(isolates > 1 + 3 * by_chance)) {
    paste(
      big_number(isolates), "nodes have no edge, which can raise T;",
      "`trim_network()` removes them."
    )
  }
}

#' Why no candidate may have passed, and what to try
#' @param fit A selection that was not accepted.
#' @return A character vector of plain sentences.
#' @noRd
rejection_advice <- function(fit) {
  call <- function(name, ...) {
    family <- sprintf("family = \"%s\"", setdiff(fit$family, families[1]))
    paste0("`", name, "(", toString(c("A", ..., family)), ")`")
  }
  if (nrow(fit$path) < prod(attr(fit$path, "origin")$most)) {
    return("The path was cut short; give the network, or a whole `gof_path()`.")
  }
  dispersion <- hub_dispersion(fit)
  cor <- correlated_layers(fit)
  # Shared edges spread the degrees, which are summed over layers, by this much.
  dispersion <- dispersion / max(1 + 2 * sum(cor) / length(layers_of(fit)), 1)
  uneven <- !fit$degree_correction && dispersion > 1.5
  c(
    isolates_line(fit),
    if (any(cor != 0)) {
      words <- dependence_words(cor, spec_of(fit)$levels)
      paste0("The layers ", words, ", which raises T.")
    },
    if (fit$degree_correction) {
      "Degrees are already corrected for, so they are not the cause."
    } else if (uneven) {
      paste(
        "Uneven degrees are the likely cause: within groups they vary",
        signif(dispersion, 2), "times as much as the model allows."
      )
    } else {
      paste0(
        "Uneven degrees are not the likely cause; `k_max` may be too small, ",
        "or ", other_cause(fit), "."
      )
    },
    paste0(
      "Try ", call("select_scbm"),
      if (uneven) {
        paste(", or", call(fit$method, "degree_correction = TRUE"))
      }, "."
    ),
    "`summary(fit$path)` lists the pairs that `rdigof()` gives for other `tau`."
  )
}

#' Warn that the fit is only the last candidate
#' @param fit A selection that was not accepted.
#' @noRd
warn_none_accepted <- function(fit) {
  warn(c(
    paste(
      "No candidate was accepted; ({fit$ks}, {fit$kr}) is the last one tried,",
      "not an estimate."
    ),
    rejection_advice(fit)
  ), class = "digof_none_accepted")
}
