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

test_that("a block that fills up says little of its rate", {
  halves <- rep(1:2, each = 10)
  step <- outer(1:20, 1:20, "-") %% 10
  within <- outer(halves, halves, "==")
  # Degrees are even, so all weights are 1, and the rate follows from the share.
  A <- ifelse(within, step > 0, step > 1 & halves == 1) * 1
  fit <- with_engine(A, degree_correction = TRUE, function(engine) {
    labels <- list(sender = halves, receiver = halves)
    likeliest_fit(engine, labels, candidate_specs("bernoulli", TRUE)[1])
  })
  fit$statistic <- 0
  exact <- rbind(
    stats::binom.test(90, 90)$conf.int, stats::binom.test(80, 100)$conf.int
  )
  expect_warning(ends <- confint(fit, c(1, 3)), "half full.*has 3")
  # A node of m cells that are 4 in 5 full is biased by 4 / (2 m) in hazard. A
  # sender has a full block besides, which adds nothing.
  wanted <- -log(1 - exact)
  wanted[2, 1] <- wanted[2, 1] / (1 + 2 * 0.2 / log(5))
  expect_equal(unname(ends), wanted, tolerance = 0.01)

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

test_that("intervals allow for the bias that weights give a dense block", {
  set.seed(42)
  n <- 60
  weight <- seq(0.4, 1.6, length.out = n)
  chance <- stats::pexp(0.6 * outer(weight, weight)) * !diag(n)
  spec <- candidate_specs("bernoulli", TRUE)[[1]]
  labels <- list(sender = rep(1L, n), receiver = rep(1L, n))
  draws <- replicate(150, {
    A <- methods::as(1 * (stats::runif(n^2) < chance), "CsparseMatrix")
    layer <- observed_layer(A)
    model <- matched_model(layer, labels, spec, FALSE)
    c(model$B / 0.6 - 1, rate_bias(model, layer, law_cloglog))
  })
  error <- stats::sd(draws[1, ]) / sqrt(150)
  expect_gt(mean(draws[1, ]), 6 * error)
  expect_near(mean(draws[2, ]), mean(draws[1, ]), 3 * error)

  fit <- fit_scbm(stats::runif(n^2) < chance, 1, 1, degree_correction = TRUE)
  reach <- abs(log(confint(fit) / c(fit$B)))
  expect_gt(reach[1], 1.2 * reach[2])
})
