# The means that the regularised statistic takes where hubs fill up.

draw_hubs <- function(law, n = 150, B = matrix(c(0.6, 0.1, 0.2, 0.5), 2)) {
  sim <- simulate_scbm(n, B = B, degree_correction = TRUE)
  spec <- respec(new_spec("bernoulli", TRUE), law = law)
  sim$A <- draw_network(sim[-1], spec, sim$bipartite)
  sim
}

# The curve taken, the statistic, and the means, with the scaling undone.
saturated <- function(sim) {
  labels <- sim[c("sender", "receiver")]
  settings <- new_settings(TRUE, statistic = "regularised")
  engine <- open_engine(quietly(checked_network(sim)), settings)
  on.exit(close_engine(engine))
  A <- as.matrix(sim$A)
  raised <- function(degree) degree + mean(degree)
  residual <- dense_residual(engine, labels)[[1]] *
    sqrt(outer(raised(rowSums(A)), raised(colSums(A))))
  # Nodes of one group and degree have one row of means.
  key <- paste(sim$sender, rowSums(A))
  twins <- which(key == key[anyDuplicated(key)])[1:2]
  unit <- max(abs(diff(residual[twins, -twins])))
  list(
    law = filling_laws(engine, labels), mean = A - residual / unit,
    statistic = model_statistic(engine, labels)
  )
}

# The same by iterative scaling, with a weight for every node.
dense_saturated <- function(sim, curve) {
  A <- as.matrix(sim$A)
  total <- function(x) over_block(x, sim$sender, sim$receiver)
  rate <- array(mean(A), dim(A))
  for (turn in 1:150) {
    rate <- rate * rowSums(A) / rowSums(curve(rate))
    rate <- t(t(rate) * colSums(A) / colSums(curve(rate)))
    rate <- rate * total(A) / total(curve(rate))
  }
  curve(rate)
}

test_that("means lie on the network's curve, and give its degrees and totals", {
  set.seed(1)
  for (law in c("capped", "cloglog")) {
    sim <- draw_hubs(law, c(160, 220))
    found <- saturated(sim)
    expect_identical(found$law == "cloglog", law == "cloglog")
    A <- as.matrix(sim$A)
    expect_near(rowSums(found$mean), rowSums(A), 0.5)
    expect_near(colSums(found$mean), colSums(A), 0.5)
    expect_near(over_block(found$mean - A, sim$sender, sim$receiver), 0, 3)
    expect_lte(max(found$mean), 1 + 1e-9)
    dense <- dense_saturated(sim, law_of(list(law = found$law))$mean)
    expect_lt(sqrt(mean((found$mean - dense)^2)), 0.01)
  }
})

test_that("hubs that are full leave no pattern, whatever their curve", {
  set.seed(2)
  for (law in c("capped", "cubic", "cloglog")) {
    # Products of degrees give about 0.5 under the first two.
    expect_near(saturated(draw_hubs(law, 600))$statistic, 0, 0.05)
  }
})

test_that("groups that differ in degree are not taken for a curve", {
  set.seed(3)
  sim <- simulate_scbm(200, B = matrix(c(0.9, 0.1, 0.1, 0.3), 2))
  found <- gof_stat(sim, 1, 1, degree_correction = TRUE, statistic = "auto")
  expect_gt(found, 1)
})

test_that("networks that are all structure have a finite statistic", {
  nested <- 1 * outer(1:40, 1:40, function(i, j) i + j < 40)
  star <- rbind(1, cbind(1, matrix(0, 39, 39)))
  for (A in list(nested, star, 1 - diag(40), 1 * upper.tri(nested))) {
    test <- quietly(gof_test(A, 1, 1, degree_correction = TRUE, n_boot = 5))
    expect_true(all(is.finite(c(test$statistic, test$draws, test$misfit))))
  }
})
