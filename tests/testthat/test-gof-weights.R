# The test's second look, at ordinal weights alone.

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
  expect_named(test$looks, c("paper", "weights"))
  expect_identical(test$p.value, 1 / 40)
  expect_gt(test$misfit, 2)
  expect_lt(gof_test(test$fit, statistic = "paper", n_boot = 39)$misfit, 1.1)
  expect_output(print(test), "allows for two looks")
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
  expect_identical(test$looks[["weights"]], 1)
  expect_identical(test$p.value, test$looks[[1]])
  expect_equal(unname(summary(test$fit)$weights), 2 * diag(2) - 1)
  expect_output(print(summary(test$fit)), "Mean weights of the edges")
})

test_that("only ordinal weights among empty cells get a second look", {
  set.seed(3)
  A <- matrix(stats::rnorm(900), 30) * !diag(30)
  expect_null(gof_test(A, 1, 1, family = "ordinal", n_boot = 1)$looks)
  expect_null(gof_test(A > 0, 1, 1, n_boot = 1)$looks)
  expect_error(gof_test(A > 0, 1, 1, statistic = "weights"), "ordinal")
  expect_error(
    gof_test(A, 1, 1, statistic = "weights", method = "tracy-widom"),
    "paper's statistic alone"
  )
})

test_that("two looks give each of the networks its own rank", {
  # The least ranks are 1, 1, 2, 2 and 3; misfits part the equals.
  values <- rbind(c(5, 1, 4, 2, 3), c(1, 9, 2, 3.5, 1.5)) / 10
  p <- vapply(1:5, function(first) {
    bootstrap_verdict(values[, c(first, setdiff(1:5, first))])$p
  }, 0)
  expect_identical(p, c(2, 1, 4, 3, 5) / 5)
  verdict <- bootstrap_verdict(values[, c(2, 1, 3:5)])
  expect_identical(verdict$each, c(1, 0.2))
  expect_identical(verdict$lead, 2L)
  expect_identical(verdict$draws, values[2, -2])
  # One statistic counts the draws that tie.
  expect_identical(bootstrap_verdict(rbind(c(1, 1 - 1e-9, 0, 2)))$p, 3 / 4)
})
