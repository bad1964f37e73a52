test_that("a plain fit's intervals are the exact ones", {
  fit <- planted(fit_scbm, 2, 3, effort = 0)
  A <- planted_network()
  diag(A) <- NA
  cells <- stats::na.omit(c(A[fit$sender == 2, fit$receiver == 1]))
  exact <- stats::binom.test(sum(cells), length(cells), conf.level = 0.9)
  expect_equal(c(confint(fit, "B[2,1]", 0.9)), c(exact$conf.int))
  expect_identical(
    dimnames(confint(fit, 2)), list("B[2,1]", c("2.5 %", "97.5 %"))
  )
  expect_equal(vcov(fit)[2, ], replace(0 * vcov(fit)[1, ], 2, {
    mean(cells) * (1 - mean(cells)) / length(cells)
  }))
  counts <- planted_counts()
  block <- tidy(counts)[1, ]
  exact <- stats::poisson.test(block$edges, block$n_senders * block$n_receivers)
  expect_equal(c(confint(counts, 1)), c(exact$conf.int))

  halves <- rep(1:2, each = 5)
  A <- 1 * outer(halves, halves, "<")
  ends <- confint(fit_given_groups(A, sender = halves, receiver = halves))
  expect_equal(ends[2:3, ], rbind(c(0, 1 - 0.025^0.04), c(0.025^0.04, 1)),
    ignore_attr = TRUE
  )
})

test_that("the paper's rules get intervals without the diagonal", {
  set.seed(43)
  halves <- rep(1:2, each = 25)
  sim <- simulate_scbm(
    B = planted_blocks(2, 0.9, 0.1), sender = halves, receiver = halves
  )
  exact <- stats::binom.test(sum(sim$A[1:25, 1:25]), 25 * 24)
  expect_equal(c(confint(digof(sim), 1)), c(exact$conf.int))
})

test_that("blocks that fill up get intervals for their means", {
  halves <- rep(1:2, each = 10)
  step <- outer(1:20, 1:20, "-") %% 10
  within <- outer(halves, halves, "==")
  # Degrees are even, so all weights are 1, and the intervals the exact ones.
  A <- ifelse(within, step > 0, step > 1 & halves == 1) * 1
  fit <- fit_given_groups(
    A,
    sender = halves, receiver = halves, degree_correction = TRUE
  )
  exact <- rbind(
    stats::binom.test(90, 90)$conf.int, stats::binom.test(80, 100)$conf.int
  )
  expect_equal(unname(confint(fit, c(1, 3))), exact)

  levels <- quietly(fit_scbm(A, 2, 2, family = "ordinal", effort = 0))
  expect_identical(max(confint(levels)), 1)
})

test_that("the numbers of groups have no upper end at k_max", {
  set.seed(44)
  sim <- simulate_scbm(150, B = matrix(c(0.1, 0.4, 0.7), 1))
  fit <- quietly(select_scbm(sim, k_max = 2, degree_correction = FALSE))
  expect_identical(confint(fit, c("ks", "kr"))[, 2], c(ks = 1, kr = Inf))
  expect_output(print(fit), "kr 2 or more")
})

test_that("the two cells of a symmetric pair count once", {
  A <- planted_network()
  A[lower.tri(A)] <- t(A)[lower.tri(A)]
  groups <- rep(1:2, c(70, 50))
  fit <- quietly(fit_given_groups(A, sender = groups, receiver = groups))
  pairs <- c(choose(70, 2), 3500, 3500, choose(50, 2))
  expected <- diag(c(fit$B * (1 - fit$B)) / pairs)
  expected[2:3, 2:3] <- expected[2, 2]
  expect_equal(unname(vcov(fit)), expected)
})

test_that("only a selection by evidence has intervals for its numbers", {
  fit <- evidence_selection()
  ends <- confint(fit, c("kr", "ks", "B"))
  expect_equal(ends[2:1, ], group_intervals(fit, 0.95), ignore_attr = TRUE)
  expect_identical(nrow(ends), 8L)
  expect_error(confint(planted(digof), "ks"), "select", class = "digof_error")
  for (parm in list("k", 7, 0, NA, NULL)) {
    expect_error(confint(fit, parm), "parm", class = "digof_error")
  }
  expect_error(confint(fit, level = 95), "level", class = "digof_error")
})

test_that("tidy() sets each block's interval beside its estimate", {
  set.seed(41)
  B <- array(seq(0.05, 0.6, length.out = 12), c(2, 3, 2))
  fit <- fit_scbm(simulate_scbm(150, B = B), 2, 3, effort = 0)
  table <- tidy(fit, conf.int = TRUE, conf.level = 0.9)
  names <- sprintf("B[%d,%d,%s]", table$sender, table$receiver, table$layer)
  expect_identical(
    cbind(table$conf.low, table$conf.high),
    unname(confint(fit, names, level = 0.9))
  )
  expect_error(tidy(fit, conf.int = "yes"), class = "digof_error")
})

test_that("runs that agree in evidence alone are not passed off as one fit", {
  set.seed(42)
  fit <- select_scbm(simulate_scbm(100, 2, 2, 0.6))
  expect_no_match(runs_line(fit), "differently")
  label <- fit$soft[[2]]$sender$label
  fit$soft[[2]]$sender$label[1:20] <- 3L - label[1:20]
  expect_match(runs_line(fit), "up to 20% of the nodes differently")
})

test_that("overdispersed counts get the variance that they show", {
  set.seed(41)
  A <- matrix(stats::rnbinom(50^2, size = 1, mu = 2), 50) * !diag(50)
  fit <- suppressWarnings(fit_scbm(A, 1, 1, family = "poisson", effort = 0))
  cells <- A[!diag(50)]
  wanted <- sum((cells - mean(cells))^2) / length(cells)^2
  expect_equal(c(vcov(fit)), wanted)
  expect_near(diff(c(confint(fit))) / (2 * 1.96 * sqrt(wanted)), 1, 0.02)
})

test_that("intervals cover the means of dense blocks between hubs", {
  set.seed(42)
  halves <- rep(1:2, 20)
  covered <- replicate(60, {
    weight <- matrix(stats::rlnorm(80, -0.5), 2)
    rate <- planted_blocks(2, 3, 0.3)[halves, halves]
    chance <- stats::pexp(rate * outer(weight[1, ], weight[2, ])) * !diag(40)
    means <- rowsum(t(rowsum(chance, halves)), halves) / (400 - diag(20, 2))
    ends <- confint(level = 0.8, fit_given_groups(
      stats::runif(40^2) < chance,
      sender = halves, receiver = halves, degree_correction = TRUE
    ))
    ends[, 1] < c(t(means)) & c(t(means)) < ends[, 2]
  })
  expect_gt(mean(covered), 0.75)
  expect_lt(mean(covered), 0.97)
})

test_that("an empty block has an interval, though one node has its weight", {
  set.seed(51)
  labels <- rep(1:2, c(40, 20))
  a <- stats::runif(3600) < planted_blocks(2, 0.6, 0.05)[labels, labels]
  b <- replace(0 * a, cbind(c(60, 1, 2, 3), c(1, 60, 5, 7)), 1)
  fit <- quietly(fit_scbm(list(a = a, b = b), 2, 2, degree_correction = TRUE))
  exact <- stats::binom.test(0, 20 * 19)$conf.int
  expect_equal(c(confint(fit, "B[2,2,b]")), c(exact))
})

test_that("opposite blocks of a tournament vary as one", {
  set.seed(52)
  labels <- rep(1:2, c(35, 25))
  A <- stats::runif(3600) < rbind(c(0.5, 0.9), c(0.1, 0.5))[labels, labels]
  A[lower.tri(A)] <- !t(A)[lower.tri(A)]
  fit <- quietly(fit_scbm(A, 2, 2, roles = "same"))
  share <- mean(A[1:35, 36:60])
  variance <- share * (1 - share) / (35 * 25)
  expect_equal(unname(vcov(fit)[2:3, 2:3]), variance * (2 * diag(2) - 1))
  expect_equal(unname(diag(vcov(fit))[c(1, 4)]), c(0, 0))
  expect_warning(logLik(fit), "is a tournament")
})
