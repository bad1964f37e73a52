# The bound, summed cell by cell, for the memberships that a fit returned.
oracle_evidence <- function(fit) {
  A <- as.matrix(fit$network$A)
  cells <- if (fit$bipartite) A * 0 + 1 else 1 - diag(nrow(A))
  member <- list(fit$sender_membership, fit$receiver_membership)
  by_block <- function(x) t(member[[1]]) %*% x %*% member[[2]]
  edges <- by_block(A)
  rate <- sum(cells) / sum(A)
  blocks <- if (fit$family == "poisson") {
    sum(log(rate) + lgamma(1 + edges) -
      (1 + edges) * log(rate + by_block(cells))) -
      sum(lfactorial(A))
  } else {
    sum(lbeta(1 + edges, rate - 1 + by_block(cells - A)) - lbeta(1, rate - 1))
  }
  blocks + sum(vapply(member, function(q) {
    lgamma(ncol(q)) + sum(lgamma(1 + colSums(q))) - lgamma(nrow(q) + ncol(q)) -
      sum(q * log(q))
  }, 0))
}

test_that("the evidence is the variational bound, under every kernel", {
  set.seed(1)
  designs <- list(
    simulate_scbm(211, 2, 3, 0.15), simulate_scbm(c(45, 97), 3, 2, 0.5),
    simulate_scbm(70, 2, 2, 0.4, family = "poisson"),
    simulate_scbm(301, B = planted_blocks(11, 0.5, 0.03)),
    simulate_scbm(9, 1, 1, 0.5)
  )
  for (sim in designs) {
    for (kernel in kernels()) {
      withr::local_options(digof.kernel = kernel)
      fit <- fit_scbm(sim, nrow(sim$B), ncol(sim$B), roles = "separate")
      expect_identical(pair_of(fit), dim(sim$B))
      expect_near(fit$evidence, oracle_evidence(fit), 1e-4)
      expect_near(rowSums(fit$sender_membership), 1, 1e-12)
      expect_identical(unname(fit$receiver), max.col(fit$receiver_membership))
    }
  }
})

test_that("with even degrees, correction costs only its extra parameters", {
  set.seed(2)
  for (family in c("bernoulli", "poisson")) {
    sim <- simulate_scbm(300, B = planted_blocks(3, 0.6, 0.1), family = family)
    fit <- fit_scbm(sim, 3, 3, degree_correction = "auto", family = family)
    expect_false(fit$degree_correction)
    expect_near(-diff(fit$evidence_by_model), log(300), 4)
  }
})

test_that("the cost of gamma degrees is the negative binomial's", {
  set.seed(3)
  degree <- rnbinom(3000, size = 2, mu = 9)
  law <- weight_law(degree, matrix(1, 3000))
  best <- optimize(function(size) {
    sum(dnbinom(degree, size, mu = mean(degree), log = TRUE))
  }, c(1, 4), maximum = TRUE)
  expect_near(
    law$evidence,
    best$objective - log(3000) / 2 - sum(dpois(degree, degree, log = TRUE)),
    0.05
  )
  expect_near(
    law$weight[law$class],
    (best$maximum + degree) / (best$maximum + mean(degree)),
    0.02
  )
})

test_that("splits and merges reach groups that a spectral start misses", {
  set.seed(5)
  B <- 0.05 + 0.3 * outer(0:2, 1:7, function(bit, code) code %/% 2^bit %% 2)
  sim <- simulate_scbm(
    500,
    B = B, sender_prop = c(12, 3, 2), receiver_prop = c(10, 5, 1, 1, 1, 1, 1)
  )
  truth <- with_engine(sim, function(engine) {
    refine_model(engine, sim, engine$spec)
  })
  fit <- fit_scbm(sim, 3, 7)
  expect_gte(fit$evidence, truth$evidence - 0.1)
  expect_gt(adjusted_rand(fit$receiver, sim$receiver), 0.95)
})

test_that("groups that the network cannot fill are not reported", {
  set.seed(6)
  sim <- simulate_scbm(c(8, 30), B = diag(2))
  expect_said(fit <- fit_scbm(sim, 4, 4))
  expect_identical(pair_of(fit), c(2L, 2L))
  expect_identical(dim(fit$sender_membership), c(8L, 2L))
  expect_said(fit_scbm(sim, 2, 2, degree_correction = "yes"))
})
