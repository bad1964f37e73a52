expect_mostly_found <- function(draw, draws = 5) {
  right <- replicate(draws, {
    sim <- eval(draw)
    fit <- select_scbm(sim, family = sim$family)
    fit$ks == nrow(sim$B) && fit$kr == ncol(sim$B)
  })
  testthat::expect_gte(sum(right), draws - 1, label = deparse1(draw))
}

test_that("cells where the paper's rules fail are found", {
  skip_if_brief()
  set.seed(1)
  # The paper's better rule scores 0.10, 0.12 and 0.19 on these.
  expect_mostly_found(quote(simulate_scbm(200, 2, 3, 0.1)), 10)
  expect_mostly_found(quote(simulate_scbm(400, 3, 4, 0.1)), 10)
  expect_mostly_found(quote(simulate_scbm(200, 5, 4, 0.4)), 10)
})

test_that("designs unlike the paper's are found", {
  skip_if_brief()
  set.seed(2)
  for (draw in alist(
    simulate_scbm(300, B = planted_blocks(3, 0.02, 0.25)),
    simulate_scbm(
      500,
      B = planted_blocks(3, 0.3, 0.04), sender_prop = c(80, 17, 3)
    ),
    simulate_scbm(300, B = rbind(c(0.02, 0.12, 0.3, 0.6))),
    simulate_scbm(
      300,
      B = rbind(c(0.5, 0.15), c(0.1, 0.02)), sender_prop = 1:2
    ),
    simulate_scbm(c(60, 400), 3, 2, 0.5),
    simulate_scbm(100, 2, 3, 3, family = "poisson"),
    simulate_scbm(200, 2, 2, 1, family = "poisson", degree_correction = TRUE),
    simulate_scbm(400, 3, 3, 0.25, degree_correction = TRUE)
  )) {
    expect_mostly_found(draw)
  }
})

test_that("noise has one group, with hubs or without", {
  skip_if_brief()
  set.seed(3)
  for (draw in alist(
    simulate_scbm(200, B = matrix(0.6)), simulate_scbm(600, B = matrix(0.006)),
    simulate_scbm(300, B = matrix(0.05), degree_correction = TRUE),
    simulate_scbm(300, B = matrix(0.1), sender_weight = runif(300, 0.3, 1.7)),
    simulate_scbm(300, B = matrix(0.05), receiver_weight = rlnorm(300, 0, 0.7))
  )) {
    expect_mostly_found(draw)
  }
})

test_that("hubs that link to nearly everyone get no group of their own", {
  set.seed(4)
  weight <- c(30, 20, 0.6 * runif(498)^-0.4)
  sim <- simulate_scbm(
    500, 2, 2, 0.1,
    sender_weight = weight, receiver_weight = weight
  )
  fit <- select_scbm(sim)
  expect_identical(pair_of(fit), c(2L, 2L))
  expect_identical(fit$path$evidence[1], fit$evidence)
})

test_that("in a dense network, the busiest nodes get no group of their own", {
  skip_if_brief()
  labels <- rep_len(1:3, 200)
  found <- vapply(1:6, function(seed) {
    set.seed(seed)
    weight <- stats::rlnorm(200, 0, 0.7)
    rate <- outer(weight, weight) * (1 + 2 * diag(3))[labels, labels]
    A <- (stats::runif(200^2) < 1 - exp(-rate)) & !diag(200)
    identical(pair_of(quietly(select_scbm(A))), c(3L, 3L))
  }, NA)
  expect_gte(sum(found), 4)
})

test_that("tunings settle where nearly every cell has an edge", {
  spec <- respec(new_spec("bernoulli", TRUE), law = "cloglog")
  for (seed in 1:4) {
    set.seed(seed)
    weight <- stats::rlnorm(80, 0, 0.6)
    A <- (stats::runif(80^2) < 1 - exp(-4 * outer(weight, weight))) & !diag(80)
    evidence <- with_engine(A, function(engine) {
      vapply(c(0, 1), function(effort) {
        search_model(engine, spec, c(3L, 3L), FALSE, effort = effort)$evidence
      }, 0)
    })
    expect_near(evidence[1], evidence[2], 1)
  }
})

test_that("the path lists what was visited, the choice first", {
  set.seed(5)
  sim <- simulate_scbm(200, 2, 3, 0.4)
  fit <- select_scbm(sim)
  path <- fit$path
  expect_identical(
    as.list(path[1, ]),
    list(
      ks = 2L, kr = 3L, degree_correction = FALSE, evidence = fit$evidence,
      roles = "separate"
    )
  )
  expect_false(is.unsorted(rev(path$evidence)) || anyDuplicated(path[1:3]) > 0)
  expect_setequal(path$degree_correction, c(TRUE, FALSE))
  expect_equal(
    path$evidence[path$ks == 1 & path$kr == 1 & !path$degree_correction],
    fit_scbm(sim, 1, 1)$evidence
  )
  expect_near(fit$evidence, fit_scbm(sim, 2, 3)$evidence, 0.1)
  only <- select_scbm(sim, degree_correction = TRUE)
  expect_true(only$degree_correction && all(only$path$degree_correction))
  expect_identical(only$evidence_by_model[["plain"]], NA_real_)
})

test_that("reaching k_max is announced", {
  set.seed(6)
  sim <- simulate_scbm(200, 4, 4, 0.6)
  expect_said(fit <- select_scbm(sim, k_max = 3))
  expect_true(fit$reached_k_max)
  expect_identical(pair_of(fit), c(3L, 3L))
  expect_false(select_scbm(sim, k_max = 5)$reached_k_max)
})

test_that("counts that give each node a group get a warning", {
  set.seed(20)
  A <- matrix(stats::rpois(144, 300 * stats::rexp(144)^2), 12)
  expect_said(fit <- select_scbm(A, family = "poisson", bipartite = TRUE))
})

test_that("mild hubs pass for no groups, and even degrees need no weights", {
  set.seed(5)
  weight <- runif(400, 0.3, 1.7)
  mild <- select_scbm(simulate_scbm(
    400,
    B = matrix(0.15), sender_weight = weight, receiver_weight = rev(weight)
  ))
  expect_identical(pair_of(mild), c(1L, 1L))
  expect_true(mild$degree_correction)
  even <- select_scbm(simulate_scbm(400, 2, 3, 0.2))
  expect_identical(pair_of(even), c(2L, 3L))
  expect_false(even$degree_correction)
})
