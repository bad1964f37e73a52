# The variational bound summed cell by cell, and the marginal likelihoods that
# the looser bounds stand for.

# One channel's blocks, under each of the five priors.
block_bounds <- function(values, cells, member, counts) {
  by_block <- function(x) t(member[[1]]) %*% x %*% member[[2]]
  edges <- by_block(values)
  all <- by_block(cells)
  if (!counts && sum(values) > sum(cells) / 2) {
    return(block_bounds(cells - values, cells, member, counts))
  }
  vapply(0:4, function(spread) {
    a <- 0.6^spread
    b <- 0.5^spread * (sum(cells) / sum(values) - !counts)
    if (!counts) {
      return(sum(lbeta(a + edges, b + all - edges) - lbeta(a, b)))
    }
    sum(lgamma(a + edges) - (a + edges) * log(b + all)) +
      length(all) * (a * log(b) - lgamma(a)) - sum(lfactorial(values))
  }, 0)
}

cells_bound <- function(design, member) {
  by_spread <- Reduce(`+`, lapply(design$A, function(A) {
    cells <- data_cells(A, design$bipartite)
    if (design$family != "ordinal") {
      counts <- design$family == "poisson"
      return(block_bounds(zero_filled(A), cells, member, counts))
    }
    level <- zero_filled(dense_levels(A))
    Reduce(`+`, lapply(1:3, function(l) {
      block_bounds(level >= l, cells & level >= l - 1, member, FALSE)
    }))
  }))
  max(by_spread - c(0, 5, 5, 5, 5))
}

entropy <- function(q) -sum(q * log(q + 1e-300))

dirichlet_bound <- function(counts, prior = 1) {
  all <- prior * length(counts)
  sum(lgamma(prior + counts) - lgamma(prior)) + lgamma(all) -
    lgamma(all + sum(counts))
}

memberships <- function(fit) fit[c("sender_membership", "receiver_membership")]

test_that("the evidence is the bound with layers, holes and levels", {
  set.seed(1)
  designs <- list(
    dense_design(3), dense_design(1, "rows", dims = c(48, 70)),
    dense_design(1, "holes", dims = 60), dense_design(1, family = "ordinal"),
    dense_design(2, c("rows", "holes"), "poisson"),
    dense_design(2, c("rows", "holes"), "ordinal", dims = c(42, 31))
  )
  for (design in designs) {
    for (kernel in kernels()) {
      withr::local_options(digof.kernel = kernel)
      fit <- on_design(fit_scbm, design, 2, 3, roles = "separate", effort = 0)
      labels <- vapply(memberships(fit), function(q) {
        dirichlet_bound(colSums(q)) + entropy(q)
      }, 0)
      wanted <- cells_bound(design, memberships(fit)) + sum(labels)
      expect_near(fit$evidence, wanted, 1e-4)
    }
  }
})

test_that("the evidence of related roles is their bound", {
  set.seed(2)
  sender <- rep(1:3, 30)
  B <- planted_blocks(3, 0.5, 0.12)
  for (kernel in kernels()) {
    withr::local_options(digof.kernel = kernel)
    A <- as.matrix(simulate_scbm(B = B, sender = sender, receiver = sender)$A)
    design <- list(A = list(A), family = "bernoulli", bipartite = FALSE)
    fit <- on_design(fit_scbm, design, 3, 3, roles = "same", effort = 0)
    q <- fit$sender_membership
    expect_identical(fit$receiver, fit$sender)
    labels <- dirichlet_bound(colSums(q)) + entropy(q)
    expect_near(fit$evidence, cells_bound(design, list(q, q)) + labels, 0.05)

    # Labels this sure leave the two roles of a node independent.
    design$A[[1]] <- as.matrix(simulate_scbm(
      B = planted_blocks(3, 0.8, 0.1),
      sender = sender, receiver = replace(sender, 1:9, sender[2:10])
    )$A)
    fit <- on_design(fit_scbm, design, 3, 3, roles = "linked", effort = 0)
    pairs <- crossprod(fit$sender_membership, fit$receiver_membership)
    priors <- c(0.01, 0.03, 0.1, 0.3, 1)
    labels <- max(vapply(priors, dirichlet_bound, 0, counts = pairs)) - log(5)
    expect_near(
      fit$evidence, cells_bound(design, memberships(fit)) + labels, 0.01
    )
  }
})

test_that("the same roles have their bound where many nodes' roles differ", {
  set.seed(8)
  sender <- rep(1:2, 75)
  for (differing in c(24, 36, 48, 60, 75)) {
    receiver <- replace(sender, 1:differing, sender[1 + 1:differing])
    A <- as.matrix(simulate_scbm(
      B = planted_blocks(2, 0.35, 0.05), sender = sender, receiver = receiver
    )$A)
    design <- list(A = list(A), family = "bernoulli", bipartite = FALSE)
    bound <- function(q) {
      cells_bound(design, list(q, q)) + dirichlet_bound(colSums(q)) + entropy(q)
    }
    fit <- on_design(fit_scbm, design, 2, 2, roles = "same", effort = 0)
    expect_near(fit$evidence, bound(fit$sender_membership), 0.5)
    expect_gt(fit$evidence, bound(diag(2)[sender, ]))
  }
})

test_that("each kernel's log-gamma holds from small counts to huge ones", {
  set.seed(3)
  for (size in 10^c(-1.5, 0, 3, 8)) {
    A <- matrix(rpois(90, size), 9) + diag(1, 9, 10)
    design <- list(A = list(A), family = "poisson", bipartite = TRUE)
    wanted <- cells_bound(design, list(matrix(1, 9), matrix(1, 10)))
    for (kernel in kernels()) {
      withr::local_options(digof.kernel = kernel)
      found <- on_design(fit_scbm, design, 1, 1)$evidence
      expect_near(found, wanted, 1e-8 + 1e-13 * sum(A))
    }
  }
})

test_that("memberships are the fixed point that digamma gives", {
  set.seed(4)
  design <- dense_design(2, "holes", density = 0.5)
  for (kernel in kernels()) {
    withr::local_options(digof.kernel = kernel)
    fit <- on_design(fit_scbm, design, 2, 2, roles = "separate", effort = 0)
    q <- fit$sender_membership
    r <- fit$receiver_membership
    logit <- rep(digamma(1 + colSums(q)), each = nrow(q))
    for (A in design$A) {
      present <- zero_filled(A)
      absent <- data_cells(A, FALSE) - present
      a <- 1 + t(q) %*% present %*% r
      b <- sum(absent) / sum(present) + t(q) %*% absent %*% r
      logit <- logit + present %*% r %*% t(digamma(a) - digamma(a + b)) +
        absent %*% r %*% t(digamma(b) - digamma(a + b))
    }
    expect_gt(entropy(q), 0.5)
    expect_near(q, proportions(exp(logit - apply(logit, 1, max)), 1), 0.01)
  }
})

log_mean_exp <- function(x) max(x) + log(mean(exp(x - max(x))))

one_group_evidence <- function(A, spec) {
  ones <- list(sender = rep(1L, nrow(A)), receiver = rep(1L, ncol(A)))
  with_engine(A, function(x) refine_model(x, ones, spec))
}

test_that("the bound with returned ties is just below the exact integral", {
  set.seed(5)
  n <- 40
  for (design in list(c(0.05, 0.5), c(0.2, 0.3), c(0.3, 0.8), c(0.1, 1))) {
    direct <- matrix(runif(n^2) < design[1], n) & !diag(n)
    A <- (direct | t(direct) & runif(n^2) < design[2]) + 0
    pairs <- tabulate(1 + (A + t(A))[upper.tri(A)], 3)
    grid <- expand.grid(p = ppoints(600), back = ppoints(300))
    exact <- with(grid, log_mean_exp(
      dbeta(p, 1, n * (n - 1) / sum(A) - 1, log = TRUE) +
        pairs[1] * 2 * log1p(-p) + pairs[2] * log(p * (1 - p) * (1 - back)) +
        pairs[3] * log(p^2 + 2 * p * (1 - p) * back)
    ))
    soft <- one_group_evidence(A, new_spec("bernoulli"))
    expect_lt(soft$evidence, exact)
    expect_gt(soft$evidence, exact - 0.5)
    expect_near(soft$returned, design[2], 0.15)
  }
})

# The log marginal likelihood of one group with Gamma weights, by importance
# sampling from the normal law that fits the posterior of the logs.
sampled_evidence <- function(A, bend, shapes, draws = 500) {
  side <- rep(1:3, c(dim(A), 1))
  shape <- c(shapes, 1)[side]
  rate <- c(shapes, -1 / log1p(-sum(A) / (length(A) + 1)))[side]
  terms <- cbind(diag(nrow(A))[row(A), ], diag(ncol(A))[col(A), ], 1)
  density <- function(at) {
    x <- exp(terms %*% at)
    hazard <- x + bend * x^3
    colSums(log(-expm1(-hazard[A == 1, , drop = FALSE]))) -
      colSums(hazard[A == 0, , drop = FALSE]) +
      colSums(as.matrix(dgamma(exp(at), shape, rate, log = TRUE) + at))
  }
  slope <- function(at) {
    x <- exp(drop(terms %*% at))
    pull <- (x + 3 * bend * x^3) * (c(A) / -expm1(-x - bend * x^3) - 1)
    drop(pull %*% terms) + shape - rate * exp(at)
  }
  top <- optim(
    -(side == 3), density, slope,
    method = "BFGS", control = list(fnscale = -1, maxit = 500), hessian = TRUE
  )
  root <- chol(-top$hessian)
  z <- matrix(rnorm(draws * length(side)), length(side))
  log_mean_exp(
    density(top$par + backsolve(root, z)) - colSums(dnorm(z, log = TRUE))
  ) - sum(log(diag(root)))
}

test_that("the bounds of the corrected laws are below the marginal, and near", {
  set.seed(6)
  for (law in c("cloglog", "cubic")) {
    for (density in c(0.15, 0.4)) {
      bend <- if (law == "cubic") 1.7 else 0
      x <- density * outer(rgamma(18, 4, 4), rgamma(24, 4, 4))
      A <- (runif(length(x)) < -expm1(-x - bend * x^3)) + 0
      spec <- respec(new_spec("bernoulli", TRUE), law = law)
      # Each side's shape is learned, at half a log of its nodes.
      found <- one_group_evidence(A, spec)$evidence + sum(log1p(dim(A))) / 2
      shapes <- expand.grid(c(2, 4, 12), c(2, 4, 12))
      sampled <- max(apply(shapes, 1, sampled_evidence, A = A, bend = bend))
      # The grid of shapes and the sampling are good to half a nat.
      expect_lt(found, sampled + 0.5)
      expect_gt(found, sampled - 6)
    }
  }
})

test_that("with weights, unobserved rows and the same cells as holes agree", {
  set.seed(7)
  for (family in c("bernoulli", "poisson")) {
    design <- dense_design(2, "rows", family, c(48, 40), hubs = TRUE)
    # Turned, the rows are columns, which are held cell by cell.
    turned <- replace(design, "A", list(lapply(design$A, t)))
    fits <- lapply(list(design, turned), function(design) {
      on_design(fit_scbm, design, 1, 1, degree_correction = TRUE)
    })
    expect_near(fits[[1]]$evidence, fits[[2]]$evidence, 0.5)
    expect_near(logLik(fits[[1]]), logLik(fits[[2]]), 0.5)
  }
})

test_that("a hub whose cells are long since full keeps most of its weight", {
  set.seed(8)
  n <- 1000
  weight <- function(hubs) c(hubs, rep(0.7, n - length(hubs)))
  sim <- simulate_scbm(
    n,
    B = 0.005 + 0.025 * diag(2),
    sender_weight = weight(c(40, 30, 20, 20, 15, 15)),
    receiver_weight = rev(weight(180))
  )
  spec <- respec(new_spec("bernoulli", TRUE), law = "cubic", centred = TRUE)
  soft <- with_engine(sim$A, function(x) refine_model(x, sim, spec))
  found <- soft$receiver$weight
  # Each group's weights have a scale of their own.
  usual <- median(found[sim$receiver == sim$receiver[n]])
  # The prior takes about a fifth. Bounds at too low a rate would take half.
  expect_gt(found[n] / usual, 180 / 0.7 / 1.5)
  expect_lt(found[n] / usual, 180 / 0.7)
})

test_that("sums that are taken tile by tile are those of the edges", {
  set.seed(9)
  n <- c(32000, 31000)
  sim <- simulate_scbm(
    n,
    B = 1e-4 + 1.2e-3 * diag(1, 2, 3), bipartite = TRUE,
    sender_weight = runif(n[1], 0.5, 1.5),
    receiver_weight = runif(n[2], 0.5, 1.5)
  )
  by_block <- function(q) as.matrix(t(q[[1]]) %*% sim$A %*% q[[2]])
  for (weighted in c(FALSE, TRUE)) {
    spec <- candidate_specs("bernoulli", weighted)[[1]]
    soft <- with_engine(sim$A, function(x) refine_model(x, sim, spec))
    sides <- soft[c("sender", "receiver")]
    q <- lapply(sides, `[[`, "membership")
    scaled <- lapply(sides, function(x) x$membership * c(x$weight %||% 1))
    cells <- outer(colSums(scaled[[1]]), colSums(scaled[[2]]))
    # With weights, an edge takes half of its cell away.
    cells <- cells - weighted * by_block(scaled) / 2
    wanted <- (1 + by_block(q)) / (prod(n) / sum(sim$A) + cells)
    expect_gt(entropy(q[[2]]), 10)
    expect_near(soft$rate[, , 1] / wanted, matrix(1, 2, 3), 5e-5)
  }
})
