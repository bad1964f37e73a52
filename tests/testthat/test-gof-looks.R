# The test's further looks: at ordinal weights, and at each layer by itself.

# Enemies have twice the ties of friends, so all blocks have one mean level.
factions <- function(n) {
  side <- rep_len(c(-1, 1), n)
  sign <- outer(side, side)
  sign * (stats::runif(n^2) < ifelse(sign > 0, 0.15, 0.3)) * !diag(n)
}

test_that("the test sees signs that the scores of cells hide", {
  set.seed(1)
  A <- factions(100)
  test <- gof_test(A, 1, 1, family = "ordinal", n_boot = 39)
  expect_identical(test$statistic_name, "weights")
  expect_identical(test$looks$statistic, c("paper", "weights"))
  expect_identical(test$p.value, 1 / 40)
  expect_gt(test$misfit, 2)
  expect_lt(gof_test(test$fit, statistic = "paper", n_boot = 39)$misfit, 1.1)
  expect_output(print(test), "allows for 2 looks")
  senders <- summary(test)$senders
  side <- (-1)^as.integer(senders$node)
  expect_identical(abs(sum(sign(senders$loading) * side)), 100)
})

test_that("blocks of one sign each pass, and their summary keeps the sign", {
  set.seed(2)
  side <- rep_len(1:2, 60)
  test <- gof_test(
    factions(60),
    sender = side, receiver = side, family = "ordinal", n_boot = 19
  )
  expect_identical(test$looks$p.value, c(test$p.value, 1))
  expect_equal(unname(summary(test$fit)$weights), 2 * diag(2) - 1)
  expect_output(print(summary(test$fit)), "Mean weights of the edges")
})

test_that("a test takes only the looks that can add something", {
  set.seed(3)
  A <- matrix(stats::rnorm(900), 30) * !diag(30)
  looks <- function(...) gof_test(A, 1, 1, family = "ordinal", ...)$looks
  expect_identical(looks(n_boot = 1)$statistic, c("paper", "spread"))
  expect_null(looks(n_boot = 1, statistic = "spread"))
  expect_null(gof_test(A > 0, 1, 1, n_boot = 1)$looks)
  layers <- list(one = A > 0, two = sign(A) * (abs(A) > 1), many = A * (A > 0))
  fit <- fit_scbm(layers, 1, 1, family = "ordinal")
  of_layers <- quietly(gof_test(fit, n_boot = 1))$looks
  expect_identical(
    split(of_layers$statistic, of_layers$layer)[names(layers)],
    list(
      one = "regularised", two = c("regularised", "weights"),
      many = c("regularised", "weights", "spread")
    )
  )
  expect_error(gof_test(A > 0, 1, 1, statistic = "weights"), "ordinal")
  expect_error(
    gof_test(A, 1, 1, statistic = "weights", method = "tracy-widom"),
    "paper's statistic alone"
  )
})

test_that("the test sees groups that differ in the spread of their weights", {
  set.seed(4)
  same <- outer(1:80, 1:80, "+") %% 2 == 0
  marks <- ifelse(same, sample(c(1, 5), 6400, TRUE), sample(2:4, 6400, TRUE))
  for (density in c(0.4, 1)) {
    A <- marks * (stats::runif(6400) <= density) * !diag(80)
    test <- gof_test(A, 1, 1, family = "ordinal", n_boot = 19)
    expect_identical(test$p.value, 0.05)
    expect_gt(test$looks$T[test$looks$statistic == "spread"], 1)
  }
})

test_that("the test sees groups in one layer that the others would drown", {
  skip_if_brief()
  set.seed(5)
  layer <- function(p) (matrix(stats::runif(120^2), 120) < p) * !diag(120)
  same <- outer(1:120, 1:120, "+") %% 2 == 0
  hardly_seen <- layer(ifelse(same, 0.8, 0.15))
  hardly_seen[stats::runif(120^2) < 0.9] <- NA
  cases <- list(
    list(noise = layer(0.05), x = layer(ifelse(same, 0.92, 0.75))),
    list(a = layer(0.3), x = hardly_seen, b = layer(0.3)),
    list(x = layer(0.02 + 0.8 * outer(1:120 < 13, 1:120 < 13)), a = layer(0.3))
  )
  for (A in cases) {
    test <- quietly(gof_test(A, 1, 1, missing = "unobserved", n_boot = 99))
    expect_lte(test$p.value, 0.03)
    alone <- quietly(gof_stat(
      A$x, 1, 1,
      missing = "unobserved", statistic = "regularised"
    ))
    expect_near(test$looks$T[test$looks$layer %in% "x"], alone, 1e-6)
    expect_near(summary(test)$singular_values[1], test$statistic + 2, 1e-6)
  }
  test <- quietly(gof_test(cases[[2]], 1, 1, missing = "unobserved"))
  expect_identical(test$layer, "x")
  expect_identical(tidy(test)$layer, "x")
  expect_output(print(test), "It is of layer \"x\" alone")
  expect_output(print(summary(test)), "Test of \\(1, 1\\) in layer x")
})

test_that("a layer that a draw leaves empty keeps its place among the looks", {
  set.seed(6)
  full <- (matrix(stats::runif(1600), 40) < 0.3) * !diag(40)
  fit <- fit_scbm(list(replace(0 * full, 2, 1), full), 1, 1)
  null <- null_facts(fit)
  recipe <- null_recipe(fit, null)
  looks <- test_looks(fit, null, "auto", "auto")
  recipe$looks <- look_specs(recipe$spec, looks)
  recipe$refit <- FALSE
  in_r <- score_draws(1:40, recipe, draw_statistic)
  for (draws in list(in_r, bootstrap_statistics(fit, null, 40, looks))) {
    draws <- matrix(draws, 4)
    expect_gt(sum(draws[3, ] == -2), 4)
    expect_gt(min(draws[-3, ]), -0.5)
  }
})

test_that("any number of looks give each of the networks its own rank", {
  set.seed(7)
  first <- function(values, k) values[, c(k, setdiff(1:20, k)), drop = FALSE]
  for (looks in c(1, 2, 7)) {
    values <- matrix(stats::rnorm(20 * looks), looks)
    p <- vapply(1:20, function(k) bootstrap_verdict(first(values, k))$p, 0)
    expect_identical(sort(p), 1:20 / 20)
    # The main look keeps half of the level.
    expect_true(all(p <= 2 * rank(-values[1, ]) / 20))
  }
  # Draws that tie count against a rejection, under one look or several.
  expect_identical(bootstrap_verdict(rbind(c(1, 1 - 1e-9, 0, 2)))$p, 3 / 4)
  expect_identical(bootstrap_verdict(rbind(c(1e-9, 0, 0), c(1e-9, 0, 0)))$p, 1)
})

test_that("of looks that differ by rounding, the first is reported", {
  look <- c(5, 1:39 / 40)
  for (error in c(-1e-12, 1e-12)) {
    values <- rbind(-look, look, look + error * (look == 5))
    expect_identical(bootstrap_verdict(values)$lead, 2L)
  }
})

test_that("digof(level = ) takes the looks that gof_test() takes", {
  set.seed(6)
  same <- outer(1:200, 1:200, "+") %% 2 == 0
  edges <- (stats::runif(200^2) < 0.08) * !diag(200)
  A <- edges * (1.5 * same + stats::rnorm(200^2))
  first_p <- function(...) {
    fit <- quietly(digof(A, 1, family = "ordinal", level = 0.02, ...))
    fit$path$p_value
  }
  expect_lte(first_p(), 0.02)
  expect_gt(first_p(statistic = "paper"), 0.02)
})

test_that("a layer with under one edge a node is seen, and stays near 0", {
  set.seed(7)
  layer <- function(p) (matrix(stats::runif(200^2), 200) < p) * !diag(200)
  for (degree in c(0.1, 0.3, 0.6)) {
    noise <- layer(degree / 200)
    statistic <- quietly(gof_stat(noise, 1, 1, statistic = "regularised"))
    expect_lt(abs(statistic), 0.2)
  }
  clique <- layer(0.001 + 0.8 * outer(1:200 <= 10, 1:200 <= 10))
  test <- quietly(gof_test(list(a = layer(0.1), x = clique), 1, 1))
  expect_lte(test$p.value, 0.02)
  expect_identical(test$layer, "x")
})
