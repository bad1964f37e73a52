# How far the search and the data settle the numbers of groups.

# Runs that end this close in evidence agree; src/search.c says so too.
agreed_nats <- 3

#' How many of a fit's runs reached its evidence
#' @param fit An `scbm_fit` with `runs`.
#' @noRd
agreeing_runs <- function(fit) {
  sum(fit$evidence - fit[["runs"]] < agreed_nats)
}

#' The share of nodes that two soft fits group differently, on the worse side
#' @param a,b Soft fits; see R/fit-posterior.R.
#' @noRd
share_moved <- function(a, b) {
  a <- hard_labels(a)
  max(mapply(moved_nodes, a, hard_labels(b)) / lengths(a))
}

#' The same, at worst, between a fit and the runs that reached its evidence
#' @inheritParams agreeing_runs
#' @noRd
agreeing_runs_moved <- function(fit) {
  soft <- fit[["soft"]]
  agreeing <- Filter(function(x) fit$evidence - x$evidence < agreed_nats, soft)
  max(0, vapply(agreeing, share_moved, 0, soft[[1]]))
}

#' The numbers of groups that the data leave open
#'
#' Pairs are weighed by their evidence. A group too faint to be found costs what
#' an empty one does, so the pairs just past the choice count at that price. The
#' bound is looser the less sure the labels are, and the search is uncertain by
#' as much as its runs fall short, so both flatten the weights. Until two
#' runs agree, another seed may well move many groups by an eighth.
#' @param fit A selection from `select_scbm()`.
#' @param level Number between 0 and 1.
#' @return A matrix with rows `ks` and `kr`, and the lower and upper ends.
#' @noRd
group_intervals <- function(fit, level) {
  dims <- first_layer(fit)@Dim
  more <- expand.grid(ks = 0:3, kr = 0:3)[-1, ]
  empty <- function(n, k, more) {
    c(0, cumsum(log((n + k + 0:2) / (k + 0:2))))[more + 1]
  }
  behind <- c(
    fit$evidence - fit$path$evidence,
    empty(dims[1], fit$ks, more$ks) + empty(dims[2], fit$kr, more$kr)
  )
  pairs <- list(
    ks = c(fit$path$ks, pmin(fit$ks + more$ks, dims[1])),
    kr = c(fit$path$kr, pmin(fit$kr + more$kr, dims[2]))
  )
  members <- fit[c("sender_membership", "receiver_membership")]
  doubt <- mean(vapply(members, function(q) {
    -sum(q * log(q + 1e-300)) / nrow(q)
  }, 0))
  shortfall <- stats::median(fit$evidence - (fit[["runs"]] %||% NA), TRUE)
  temperature <- 1 + 6 * doubt + max(shortfall / agreed_nats, 0, na.rm = TRUE)
  weight <- exp(-behind / temperature)
  chosen <- c(fit$ks, fit$kr)
  drift <- chosen %/% 8L * (agreeing_runs(fit) < 2)
  ends <- t(mapply(function(k, chosen, drift, nodes) {
    mass <- sort(tapply(weight, k, max), decreasing = TRUE)
    before <- cumsum(mass) - mass
    open <- as.integer(names(mass))[before < level * sum(mass)]
    as.integer(range(open, chosen - drift, min(chosen + drift, nodes)))
  }, pairs, chosen, drift, dims))
  if (isTRUE(fit$reached_k_max)) {
    most <- fit[["asked"]]$most %||% max(chosen)
    ends[chosen == most & most < dims, 2] <- Inf
  }
  ends
}
