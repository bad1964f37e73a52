# Nodes of whose row or column nothing was observed.

# Counts between hubs, in groups that differ widely in degree.
uneven_counts <- function() {
  groups <- rep(1:4, 25)
  size <- stats::rlnorm(100) * c(0.2, 0.5, 1, 3)[groups]
  mean <- outer(size, size) * (2 * diag(4) + 0.3)[groups, groups]
  matrix(stats::rpois(100^2, mean), 100) * !diag(100)
}

with_hidden <- function(A, hidden, ...) {
  A[hidden & !diag(nrow(A))] <- NA
  quietly(select_scbm(A, ..., missing = "unobserved", effort = 0))
}

test_that("hidden columns are fitted and imputed as hidden rows are", {
  set.seed(1)
  hidden <- row(diag(100)) <= 28 & !diag(100)
  draws <- replicate(7, {
    A <- uneven_counts()
    rows <- with_hidden(A, hidden, family = "poisson")
    columns <- with_hidden(t(A), t(hidden), family = "poisson")
    c(
      rows$evidence - columns$evidence,
      sum(predict(rows, type = "posterior")[hidden]) / sum(A[hidden]),
      sum(predict(columns, type = "posterior")[t(hidden)]) / sum(A[hidden])
    )
  })
  expect_lt(stats::median(abs(draws[1, ])), 3)
  expect_near(log(draws[-1, ]), 0, log(2))
})

test_that("a hidden hub gets no wild weight, and keeps its doubt", {
  set.seed(2)
  size <- c(60, stats::rlnorm(79, 0, 0.7))
  A <- matrix(stats::rpois(80^2, outer(size, size)), 80) * !diag(80)
  fit <- with_hidden(
    A, row(A) <= 5,
    family = "poisson", degree_correction = TRUE
  )
  sender <- fit$soft[[1]]$sender
  expect_lt(sender$weight[1], 2 * size[1] / mean(size))
  expect_gt(min(sender$spread[1:5]), 0.005)
})

test_that("an unseen node gets the mean of the nodes that it may be like", {
  set.seed(3)
  A <- uneven_counts()[1:60, ]
  A[1:6, ] <- NA
  A[, 1:4] <- NA
  fit <- quietly(fit_scbm(
    A, 3, 2,
    family = "poisson", missing = "unobserved", degree_correction = TRUE,
    effort = 0
  ))
  seen <- fit$B[fit$sender, fit$receiver] *
    outer(fit$sender_weight, fit$receiver_weight)
  mixing <- function(labels, chances, unseen) {
    like <- outer(seq_len(ncol(chances)), replace(labels, unseen, 0), "==")
    mix <- diag(length(labels))
    mix[unseen, ] <- (chances %*% proportions(like, 1))[unseen, ]
    mix
  }
  wanted <- mixing(fit$sender, fit$sender_membership, 1:6) %*% seen %*%
    t(mixing(fit$receiver, fit$receiver_membership, 1:4))
  expect_equal(unname(fitted(fit)), wanted)
  pairs <- cbind(c(1, 1, 9, 2), c(2, 50, 3, 50))
  expect_equal(predict(fit, pairs), wanted[pairs])
})

test_that("unseen rows are no fuller than the seen ones of their group", {
  set.seed(4)
  size <- rep(stats::qlnorm(1:40 / 41), 2)
  A <- (stats::runif(80^2) < stats::pexp(0.4 * outer(size, size))) * !diag(80)
  fit <- with_hidden(A, row(A) <= 40, k_max = 1, degree_correction = TRUE)
  means <- fitted(fit)[, 1:40]
  expect_near(sum(means[1:40, ]) / sum(means[41:80, ]), 1, 0.04)
})

test_that("non-respondents among symmetric counts take their other group", {
  set.seed(5)
  groups <- rep(1:3, c(30, 34, 26))
  A <- matrix(stats::rpois(90^2, (0.1 + 3 * diag(3))[groups, groups]), 90)
  A <- A * upper.tri(A)
  A <- A + t(A)
  hidden <- row(A) %in% 26:45
  for (turn in list(identity, t)) {
    fit <- with_hidden(A, turn(matrix(hidden, 90)), family = "poisson")
    expect_identical(fit$roles, "separate")
    expect_identical(unname(fit$sender), c(2L, 1L, 3L)[groups])
    expect_identical(fit$receiver, fit$sender)
    within <- outer(groups, groups, "==") & !diag(90)
    means <- predict(fit, type = "posterior", reverse = FALSE)
    expect_gt(min(means[within]), 2)
  }
})

test_that("the rate of a block allows for the weights that were not seen", {
  set.seed(6)
  size <- stats::rlnorm(60, 0, 0.6)
  A <- matrix(stats::rpois(60 * 50, 5 * size), 60)
  A[1:20, ] <- NA
  fit <- quietly(fit_scbm(
    A, 1, 1,
    family = "poisson", missing = "unobserved", degree_correction = TRUE
  ))
  # The mean of a sample of 40 rows from 60, and the noise of their counts.
  rows <- rowMeans(A[21:60, ])
  wanted <- (1 - 40 / 60) * stats::var(rows) / 40 + mean(rows) / (40 * 50)
  expect_equal(c(vcov(fit)), wanted)
})

test_that("columns that were never seen change no statistic", {
  set.seed(7)
  A <- matrix(stats::rbinom(60^2, 1, 0.06), 60)
  statistic <- function(A, ...) {
    quietly(gof_stat(
      A,
      sender = rep_len(1:2, nrow(A)), receiver = rep_len(1:2, ncol(A)),
      bipartite = TRUE, missing = "unobserved", statistic = "regularised", ...
    ))
  }
  padded <- cbind(A, matrix(NA, 60, 200))
  expect_near(statistic(padded), statistic(A), 1e-3)
  expect_near(statistic(t(padded)), statistic(A), 1e-3)
})
