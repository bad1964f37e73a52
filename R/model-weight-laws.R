# Smooth laws of degrees. They tell hubs from groups when the paper's rules
# fail, and shrink weights for the bootstrap and for fits saved in format 1.
# Each is fitted to classes of nodes, and returns its `log_lik`, its number of
# `parameters`, each class's posterior mean `weight`, and the `prob` of each
# point of a grid.

#' Explain degrees as Poisson, around the group's mean times a random weight
#'
#' The weights follow whichever law explains them best, at a charge of
#' `log(n) / 2` for each parameter.
#' @param degree Numeric vector.
#' @param membership Numeric matrix, a row for each node.
#' @return A list: the `evidence`, relative to a model that knew each degree in
#'   advance; the posterior mean `weight` of each distinct degree (rows) in each
#'   group, and its `ranked` weight; and each node's row, its `class`.
#' @noRd
weight_law <- function(degree, membership) {
  distinct <- unique(unname(degree))
  mass <- rowsum(membership, degree, reorder = FALSE)
  size <- colSums(mass)
  # Every degree keeps a class in each group that is likely for some node.
  kept <- which(mass > 1e-5)
  classes <- list(
    degree = distinct[row(mass)[kept]], group = col(mass)[kept],
    mass = mass[kept]
  )
  classes$mean <- pmax(colSums(mass * distinct) / size, 1e-8)[classes$group]

  grid <- weight_grid(classes)
  laws <- list(
    gamma_law(classes, grid), lognormal_law(grid), power_law(grid),
    free_law(grid)
  )
  evidence <- vapply(laws, function(law) {
    law$log_lik - law$parameters * log(length(degree)) / 2
  }, 0)
  known <- stats::dpois(classes$degree, classes$degree, log = TRUE)
  best <- laws[[which.max(evidence)]]
  weight <- ranked <- array(1, dim(mass))
  weight[kept] <- best$weight
  ranked[kept] <- ranked_weights(classes, grid, best$prob)
  list(
    evidence = max(evidence) - sum(classes$mass * known),
    weight = weight, ranked = ranked, class = match(degree, distinct)
  )
}

#' Weights that are spread in each group as its nodes' posteriors are together
#'
#' A class gets the mean of its own range of quantiles.
#' @inheritParams gamma_law
#' @inheritParams grid_log_lik
#' @noRd
ranked_weights <- function(classes, grid, prob) {
  posterior <- grid$lik * rep(prob + 1e-200, each = nrow(grid$lik))
  posterior <- classes$mass * posterior / rowSums(posterior)
  weight <- numeric(length(classes$mass))
  for (own in split(seq_along(weight), classes$group)) {
    own <- own[order(classes$degree[own])]
    nodes <- colSums(posterior[own, , drop = FALSE])
    totals <- stats::approx(
      cumsum(c(0, nodes)), cumsum(c(0, nodes * exp(grid$at))),
      cumsum(c(0, classes$mass[own])),
      rule = 2, ties = "ordered"
    )$y
    weight[own] <- diff(totals) / classes$mass[own]
  }
  weight
}

#' Gamma weights, under which degrees are negative binomial
#' @param classes List of vectors `degree`, `mean` and `mass`.
#' @param grid List from `weight_grid()`.
#' @noRd
gamma_law <- function(classes, grid) {
  best <- stats::optimize(function(log_shape) {
    sum(classes$mass * stats::dnbinom(
      classes$degree,
      size = exp(log_shape), mu = classes$mean, log = TRUE
    ))
  }, c(-7, 16), maximum = TRUE, tol = 0.01)
  shape <- exp(best$maximum)
  list(
    log_lik = best$objective, parameters = 1,
    weight = (shape + classes$degree) / (shape + classes$mean),
    prob = grid_prob(grid, function(t) stats::pgamma(exp(t), shape, shape))
  )
}

#' The likelihood of each class at log weights a tenth apart
#'
#' Each point stands for a narrow gamma law, so that no degree is so large as to
#' fall between two of them.
#' @inheritParams gamma_law
#' @noRd
weight_grid <- function(classes) {
  shape <- 400
  span <- range(log(pmax(classes$degree, 0.1) / pmax(classes$mean, 0.1)))
  at <- seq(floor(10 * span[1]) - 5, ceiling(10 * span[2]) + 5) / 10
  rate <- outer(classes$mean, exp(at))
  degree <- classes$degree
  log_lik <- degree * log(rate) - (degree + shape) * log1p(rate / shape)
  top <- log_lik[cbind(seq_along(degree), max.col(log_lik, "first"))]
  constant <- lgamma(degree + shape) - lgamma(shape) - lgamma(degree + 1) -
    degree * log(shape)
  list(
    at = at, lik = exp(log_lik - top), mass = classes$mass,
    offset = sum(classes$mass * (top + constant))
  )
}

#' The log likelihood of a law on the grid
#' @param grid List from `weight_grid()`.
#' @param prob Numeric vector, a probability for each point.
#' @noRd
grid_log_lik <- function(grid, prob) {
  grid$offset + sum(grid$mass * log(grid$lik %*% prob + 1e-300))
}

#' A law on the grid, in the form that all laws return
#' @inheritParams grid_log_lik
#' @param parameters Number.
#' @noRd
grid_law <- function(grid, prob, parameters) {
  prob <- prob + 1e-200
  list(
    log_lik = grid_log_lik(grid, prob), parameters = parameters, prob = prob,
    weight = drop(grid$lik %*% (prob * exp(grid$at)) / grid$lik %*% prob)
  )
}

#' The probability of each point, from a distribution function of log weight
#' @param grid List from `weight_grid()`.
#' @param cdf Function.
#' @noRd
grid_prob <- function(grid, cdf) {
  inner <- cdf(grid$at[-1] - 0.05)
  c(inner, 1) - c(0, inner)
}

#' Log-normal weights
#' @inheritParams grid_prob
#' @noRd
lognormal_law <- function(grid) {
  prob <- function(sd) {
    grid_prob(grid, function(t) stats::pnorm(t, -sd^2 / 2, sd))
  }
  best <- stats::optimize(
    function(sd) grid_log_lik(grid, prob(sd)), c(0.05, 3),
    maximum = TRUE, tol = 0.005
  )
  grid_law(grid, prob(best$maximum), 1)
}

#' Weights with a power-law density between two ends: Pareto, uniform and others
#' @inheritParams grid_prob
#' @noRd
power_law <- function(grid) {
  prob <- function(par) {
    width <- exp(par[2])
    slope <- max(min(par[3], 20), -20) + 1e-9
    grid_prob(grid, function(t) {
      expm1(slope * pmin.int(pmax.int(t - par[1], 0), width)) /
        expm1(slope * width)
    })
  }
  loss <- function(par) -grid_log_lik(grid, prob(par))
  top <- max(grid$at)
  starts <- list(c(-0.5, log(top + 0.5), -2.5), c(-1, 0.4, 1))
  start <- starts[[which.min(vapply(starts, loss, 0))]]
  best <- stats::optim(start, loss, control = list(maxit = 100, reltol = 1e-5))
  grid_law(grid, prob(best$par), 3)
}

#' Weights with any density that is linear between knots half a log apart
#'
#' It is too smooth to mimic two or three exact weights, which are groups of the
#' plain model.
#' @inheritParams grid_prob
#' @noRd
free_law <- function(grid) {
  knots <- seq(grid$at[1], max(grid$at) + 0.45, by = 0.5)
  hats <- pmax(1 - abs(outer(grid$at, knots, "-")) / 0.5, 0)
  hats <- hats / rep(colSums(hats), each = nrow(hats))
  lik <- grid$lik %*% hats + 1e-300
  share <- rep(1 / length(knots), length(knots))
  for (step in 1:50) {
    counts <- share * drop(crossprod(lik, grid$mass / drop(lik %*% share)))
    share <- counts / sum(counts)
  }
  grid_law(grid, hats %*% share, sum(pmin(counts, 1)))
}
