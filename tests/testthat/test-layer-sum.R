test_that("the sum of layers holds their observed cells, added up", {
  set.seed(1)
  for (size in list(c(30, 30), c(12, 40))) {
    for (family in c("bernoulli", "poisson")) {
      most <- if (family == "poisson") 3 else 1
      layers <- replicate(4, simplify = FALSE, {
        A <- matrix(stats::rbinom(prod(size), most, 0.2), size[1])
        A[sample(length(A), 20)] <- NA
        A[sample(size[1], 1), ] <- NA
        if (size[1] == size[2]) diag(A) <- 0
        A
      })
      expected <- apply(simplify2array(layers), 1:2, sum, na.rm = TRUE)
      layers <- quietly(as_layers(layers, missing = "unobserved"))
      found <- with_engine(layers, family = family, function(engine) {
        summed <- summed_engine(engine, new_spec("poisson"))
        on.exit(close_engine(summed))
        summed$network$A
      })
      expect_true(methods::validObject(found))
      expect_equal(as.matrix(found), expected, ignore_attr = TRUE)
    }
  }
})

test_that("groups are found that only many sparse layers together show", {
  skip_if_brief()
  set.seed(2)
  designs <- list(
    same = planted_blocks(2, 0.0022, 0.0003),
    same = planted_blocks(2, 0.0001, 0.0014),
    separate = planted_blocks(2, 0.0022, 0.0003)
  )
  for (d in seq_along(designs)) {
    roles <- names(designs)[d]
    B <- array(designs[[d]], c(2, 2, 20))
    sim <- simulate_scbm(400, B = B, roles = roles)
    fit <- quietly(select_scbm(sim))
    expect_equal(pair_of(fit), c(2, 2))
    expect_equal(fit$roles == "same", roles == "same")
    expect_gt(adjusted_rand(fit$sender, sim$sender), 0.6)
    given <- quietly(fit_scbm(sim, 2, 2))
    expect_gt(adjusted_rand(given$sender, sim$sender), 0.6)
  }
})

test_that("the sum's groups count for nothing where the layers lack them", {
  skip_if_brief()
  set.seed(3)
  # Edges that recur in every layer are overdispersed counts in the sum.
  cells <- function() matrix(stats::runif(100^2) < 0.1, 100) & !diag(100)
  common <- cells()
  waves <- replicate(6, common | cells() & cells(), simplify = FALSE)
  expect_equal(pair_of(quietly(select_scbm(waves))), c(1, 1))
})

test_that("the test sees groups that only the sum shows, and says so", {
  set.seed(4)
  B <- array(planted_blocks(2, 0.008, 0.001), c(2, 2, 12))
  sim <- simulate_scbm(160, B = B)
  test <- gof_test(sim, 1, 1, n_boot = 39, effort = 0)
  expect_lte(test$p.value, 0.05)
  expect_identical(test$statistic_name, "sum")
  expect_output(print(test), "of the sum of the layers' residuals")
  misfit <- summary(test)
  expect_output(print(misfit), "summed T = ")
  expect_near(misfit$singular_values[1], test$statistic + 2, 1e-6)
  loading <- misfit$senders$loading[order(as.integer(misfit$senders$node))]
  expect_gt(adjusted_rand(loading > 0, sim$sender), 0.5)
  alone <- gof_test(test$fit, statistic = "sum", n_boot = 1)
  expect_equal(alone$statistic, test$statistic, tolerance = 1e-6)
  expect_error(gof_test(sim$A[[1]], 1, 1, statistic = "sum"), "two or more")
})

test_that("edges that layers share do not pass for groups in their sum", {
  set.seed(5)
  cells <- function(p) matrix(stats::runif(100^2) < p, 100) & !diag(100)
  for (share in c(0.0003, 0.05)) {
    common <- cells(share)
    layers <- replicate(10, common | cells(0.02), simplify = FALSE)
    fit <- quietly(fit_scbm(layers, 1, 1, effort = 0))
    test <- quietly(gof_test(fit, statistic = "sum", n_boot = 9))
    expect_lt(test$statistic, 0)
  }
  # Within its noise, such a sum is not ranked among the draws.
  expect_identical(test$p.value, 1)
})
