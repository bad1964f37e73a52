set.seed(1)
sim <- simulate_scbm(300, 2, 3, 0.5)
small <- simulate_scbm(60, 2, 2, 0.7)

rejection_rate <- function(draws, draw) {
  mean(replicate(draws, {
    sim <- draw()
    test <- quietly(gof_test(sim$A, nrow(sim$B), ncol(sim$B), n_boot = 19))
    test$p.value <= 0.05
  }))
}

test_that("the square formula is the shifted Tracy-Widom law", {
  test <- gof_test(sim, 2, 3)
  fit <- test$fit
  expect_s3_class(test, "htest")
  expect_identical(test$calibration, "tracy-widom")
  expect_equal(test$parameter, c(ks = 2, kr = 3))
  expect_near(
    test$statistic, oracle_statistic(sim$A, fit$sender, fit$receiver), 1e-6
  )
  p <- fit$B[fit$sender, fit$receiver]
  a <- (1 - 6 * p * (1 - p)) / (p * (1 - p)) / 300
  second <- mean(a^2) + 3 * mean(rowMeans(a)^2) + 3 * mean(colMeans(a)^2) -
    25 / 4 * mean(a)^2
  diagonal <- (1 / 2 - mean(diag(p) / (1 - diag(p)))) / 300
  centre <- diagonal + mean(a) * 300 / 299 + second * (1 + diagonal / 2)
  expect_equal(
    test$z, 598^(2 / 3) * (fit$statistic - centre) / (1 + 2.5 * mean(a))
  )
  skip_if_not_installed("RMTstat")
  expect_near(test$p.value, RMTstat::ptw(test$z, lower.tail = FALSE), 1e-4)
})

test_that("the rectangular formula holds for counts", {
  skip_if_brief()
  set.seed(2)
  wide <- simulate_scbm(c(110, 300), 2, 2, 2, family = "poisson")
  test <- gof_test(wide, 2, 2, family = "poisson")
  means <- test$fit$B[test$fit$sender, test$fit$receiver]
  sigma <- svd((as.matrix(wide$A) - means) / sqrt(means), 0, 0)$d[1]
  u <- sqrt(109.5)
  v <- sqrt(299.5)
  a <- mean(1 / means) / sqrt(110 * 300)
  rise <- further_terms(fit_parts(test$fit)$models[[1]], law_poisson)[["rise"]]
  centre <- (u + v) * (1 + mean(1 / means) / (2 * u * v) + rise)
  widening <- 1 + a * (3 + 410 / sqrt(110 * 300)) / 2
  scale <- (1 / u + 1 / v)^(1 / 3) / 2 * widening
  expect_near(test$z, (sigma - centre) / scale, 1e-5)
})

test_that("the rise is the second-order term of the cavity equations' edge", {
  model <- list(
    sender = rep(1:2, c(30, 70)), receiver = rep(1:2, 200),
    B = matrix(c(900, 100, 300, 50), 2)
  )
  a <- 1 / model$B[model$sender, model$receiver] / 200
  lengths <- mean(colMeans(a)^2) / 2 + 2 * mean(rowMeans(a)^2)
  edge <- sqrt(optimize(function(t) {
    q <- 1 + mean(a) * t^3 + mean(a^2) * t^4 + 3 * lengths * t^5
    (q + t / 2) * (q + 2 * t) / t
  }, c(0.5, 1.5), tol = 1e-9)$objective / 4.5)
  rise <- further_terms(model, law_poisson)[["rise"]]
  expect_near((edge - 1 - mean(a) / 2) / rise, 1, 0.01)
})

test_that("a true model is rejected about as often as the level says", {
  skip_if_brief()
  set.seed(3)
  formula <- rejection_rate(400, function() simulate_scbm(120, 2, 2, 0.5))
  expect_gt(formula, 0.02)
  expect_lt(formula, 0.08)
  sparse <- function() simulate_scbm(80, 1, 1, 0.06)
  expect_lt(rejection_rate(60, sparse), 0.15)
})

test_that("the formula is centred in dense networks too", {
  skip_if_brief()
  set.seed(9)
  z <- replicate(200, gof_test(simulate_scbm(100, B = matrix(0.85)), 1, 1)$z)
  # The law's mean is -1.21. Without the diagonal's term, this is about -3.
  expect_near(mean(z), -1.21, 0.4)
})

test_that("the formula has the law's spread in a sparse network", {
  skip_if_brief()
  set.seed(12)
  z <- replicate(1000, {
    A <- simulate_scbm(120, B = matrix(0.1))$A
    gof_stat(A, sender = rep(1, 120), receiver = rep(1, 120), tol = 1e-4)
  })
  null <- null_facts(fit_scbm(simulate_scbm(120, B = matrix(0.1)), 1, 1))
  # The law's is 1.27. Without the widening, this is about 1.4.
  expect_near(sd(z) / null$scale, 1.27, 0.09)
})

test_that("a side with a sparse group rules the formula out", {
  set.seed(13)
  test <- gof_test(simulate_scbm(200, 1, 2, 0.22), 1, 2, n_boot = 1)
  expect_identical(test$statistic_name, "paper")
  expect_match(test$reason, "too sparse for their size")
})

test_that("one group too few is rejected, and p is never 0", {
  for (pair in list(c(1, 3), c(2, 2))) {
    expect_lt(gof_test(sim, pair[1], pair[2])$p.value, 1e-10)
  }
  expect_gt(gof_test(sim, 1, 1)$p.value, 0)
  test <- gof_test(sim, 2, 2, method = "bootstrap", n_boot = 9)
  expect_identical(test$p.value, 0.1)
  expect_length(test$draws, 9)
})

test_that("auto says which method it took, and why", {
  set.seed(4)
  why <- function(A, ks = 1, ...) {
    test <- quietly(gof_test(A, ks, ks, ..., n_boot = 1))
    paste0(test$calibration, ": ", test$reason)
  }
  noise <- simulate_scbm(200, 1, 1, 0.3)$A
  ones <- list(sender = rep(1L, 200), receiver = rep(1L, 200), B = matrix(0.27))
  expect_said(writeLines(c(
    why(noise), why(noise, method = "bootstrap"), why(small),
    why(simulate_scbm(500, 1, 1, 0.01)), why(noise, degree_correction = TRUE),
    why(Matrix::forceSymmetric(noise)),
    why(simulate_scbm(200, B = diag(2) / 2), 2),
    why(simulate_scbm(200, B = matrix(0.99))),
    why(tie_pairs(noise, ones, new_spec("bernoulli"), 0.6))
  )))
  expect_said(test <- gof_test(small, 2, 2, method = "tracy-widom"))
})

test_that("a fit, or given labels, can be tested", {
  fit <- fit_scbm(sim, 2, 3)
  expect_identical(gof_test(fit)$fit, fit)
  expect_near(gof_test(digof(sim))$statistic, fit$statistic, 1e-6)
  mixed <- rev(sim$receiver)
  given <- gof_test(sim, sender = sim$sender, receiver = mixed)
  expect_near(given$statistic, oracle_statistic(sim$A, sim$sender, mixed), 1e-6)
  expect_lt(given$p.value, 1e-10)
  expect_identical(gof_test(given$fit)$statistic, given$statistic)
})

test_that("one seed gives one bootstrap under any plan", {
  run <- function() {
    set.seed(5)
    list(gof_test(small, 2, 2, n_boot = 45)$draws, stats::runif(1))
  }
  alone <- run()
  expect_identical(anyDuplicated(alone[[1]]), 0L)
  skip_on_cran()
  before <- future::plan(future::multisession, workers = 2)
  on.exit(future::plan(before))
  expect_identical(run(), alone)
})

test_that("returned ties are measured, and drawn with the right means", {
  set.seed(6)
  model <- sim[c("sender", "receiver", "B")]
  for (share in c(0, 0.5, 1)) {
    A <- tie_pairs(sim$A, model, new_spec("bernoulli"), share)
    fit <- fit_scbm(A, 2, 3)
    expect_near(null_facts(fit)$ties[[1]]$share, share, 0.05)
    expect_near(sort(fit$B), sort(sim$B), 0.015)
  }
  i <- sample(300, 500, TRUE)
  j <- sample(300, 500, TRUE)
  expect_identical(cell_values(A, i, j), as.matrix(A)[cbind(i, j)])
})

test_that("a symmetric network is held against symmetric draws", {
  set.seed(7)
  symmetric <- function() {
    sim <- simulate_scbm(60, 1, 1, 0.3)
    list(A = Matrix::forceSymmetric(sim$A), B = sim$B)
  }
  direct <- replicate(150, {
    oracle_statistic(symmetric()$A, rep(1, 60), rep(1, 60))
  })
  draws <- quietly(gof_test(symmetric()$A, 1, 1))$draws
  expect_gt(stats::ks.test(direct, draws)$p.value, 0.001)
})

test_that("digof(level = ) stops at the first candidate that is not rejected", {
  set.seed(8)
  fit <- digof(sim, level = 0.001)
  expect_identical(pair_of(fit), 2:3)
  expect_identical(fit$path$p_value > 0.001, rep(c(FALSE, TRUE), c(7, 1)))
  expect_near(fit$path$p_value[8], gof_test(fit)$p.value, 1e-4)
  expect_near(fit$statistic, fit_scbm(sim, 2, 3)$statistic, 1e-6)
})

test_that("a rejection points to the group that should be split", {
  test <- gof_test(sim, sender = sim$sender, receiver = pmin(sim$receiver, 2))
  misfit <- summary(test, n_values = 3)
  dense <- svd(oracle_residual(sim$A, test$fit$sender, test$fit$receiver))
  expect_near(misfit$singular_values, dense$d[1:3], 1e-6)
  expect_near(misfit$receivers$share, sort(dense$v[, 1]^2, TRUE), 1e-6)
  expect_true(all(sim$receiver[as.integer(misfit$receivers$node[1:50])] > 1))
  merged <- test$fit$receiver[[match(3, sim$receiver)]]
  expect_gt(sum(misfit$blocks$share[misfit$blocks$receiver == merged]), 0.9)
})

test_that("bad calls of gof_test() are named", {
  fit <- fit_scbm(small, 2, 2)
  expect_said(
    gof_test(sim),
    gof_test(fit, 2, 2),
    gof_test(fit, degree_correction = TRUE),
    gof_test(sim, 2, 3, method = "exact"),
    gof_test(sim, 2, 3, n_boot = 0),
    gof_test(sim, 2, 3, nboot = 10),
    gof_test(sim, sender = sim$sender),
    digof(sim, level = 1)
  )
})

test_that("one small, nearly empty block rules the formula out", {
  set.seed(10)
  labels <- rep(1:2, c(365, 35))
  B <- matrix(c(0.3, 0.5, 0.5, 0.004), 2)
  sim <- simulate_scbm(B = B, sender = labels, receiver = labels)
  fit <- fit_scbm(sim, 2, 2)
  expect_lt(null_facts(fit)$shift, 3)
  expect_match(gof_test(fit, n_boot = 1)$reason, "nearly empty")
})

test_that("a corrected bootstrap draws degrees like the network's own", {
  set.seed(11)
  drawn_degrees <- function(sim) {
    fit <- fit_scbm(sim, 1, 1, degree_correction = TRUE)
    recipe <- null_recipe(fit, null_facts(fit))
    Matrix::rowSums(draw_network(recipe$models[[1]], recipe$specs[[1]], FALSE))
  }
  # Weights taken from degrees would double the variance here.
  even <- simulate_scbm(1000, B = matrix(0.01))
  expect_near(var(drawn_degrees(even)) / var(Matrix::rowSums(even$A)), 1, 0.2)
  # And here saturation would take edges from the hubs a second time.
  dense <- simulate_scbm(300, B = matrix(0.6), degree_correction = TRUE)
  expect_near(sum(drawn_degrees(dense)) / sum(dense$A), 1, 0.012)
})
