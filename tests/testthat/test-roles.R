three <- planted_blocks(3, 0.35, 0.06)

test_that("the evidence chooses the roles that made the network", {
  set.seed(1)
  sender <- rep(1:3, 60)
  receivers <- list(
    same = sender, linked = replace(sender, 1:30, sender[2:31]),
    separate = rep(1:3, each = 60)
  )
  for (kind in names(receivers)) {
    receiver <- receivers[[kind]]
    sim <- simulate_scbm(B = three, sender = sender, receiver = receiver)
    fit <- select_scbm(sim, effort = 0)
    expect_identical(pair_of(fit), c(3L, 3L))
    expect_identical(fit$roles, kind)
    expect_identical(max(fit$evidence_by_roles, na.rm = TRUE), fit$evidence)
  }
})

test_that("roles that cannot be are refused", {
  set.seed(2)
  two_modes <- simulate_scbm(c(12, 15), 2, 2, 0.8)
  expect_identical(quietly(fit_scbm(two_modes, 2, 2))$roles, "separate")
  refused <- function(code, why) expect_error(code, why, class = "digof_error")
  refused(select_scbm(two_modes, roles = "linked"), "two-mode")
  refused(role_test(two_modes), "two-mode")
  refused(fit_scbm(simulate_scbm(20, 2, 2), 2, 3, roles = "same"), "equal")
  refused(role_test(simulate_scbm(20, 2, 2), roles = "same"), "itself")
})

test_that("returned ties make up no groups, and hide none", {
  set.seed(3)
  for (family in families) {
    for (share in c(0.3, 0.7, 1)) {
      draw <- function(B) {
        simulate_scbm(
          100,
          B = B, roles = "same", reciprocity = share, family = family
        )
      }
      noise <- quietly(select_scbm(draw(matrix(0.1)), effort = 0))
      expect_identical(pair_of(noise), c(1L, 1L), label = paste(family, share))
      groups <- quietly(select_scbm(draw(1.5 * three), effort = 0))
      expect_identical(pair_of(groups), c(3L, 3L), label = paste(family, share))
    }
  }
})

test_that("role_test() finds the nodes whose roles differ, and no others", {
  set.seed(4)
  sender <- rep(1:3, 40)
  receiver <- replace(sender, 1:18, sender[2:19])
  B <- 1.3 * three
  test <- role_test(
    simulate_scbm(B = B, sender = sender, receiver = receiver),
    n_boot = 19, effort = 0
  )
  expect_s3_class(test, "htest")
  expect_identical(test$parameter, c(k = 3L))
  expect_identical(test$p.value, 0.05)
  expect_gte(sum(test$nodes$node[1:18] %in% 1:18), 17)

  same <- replicate(8, {
    sim <- simulate_scbm(90, B = three, roles = "same", reciprocity = 0.4)
    role_test(fit_scbm(sim, 3, 3, effort = 0), n_boot = 9)$p.value
  })
  expect_gt(mean(same), 0.3)
  expect_identical(role_test(simulate_scbm(40, 1, 1), effort = 0)$p.value, 1)
})

test_that("role_test() sees roles that have nothing to do with each other", {
  skip_if_brief()
  set.seed(9)
  for (hubs in c(FALSE, TRUE, FALSE, TRUE)) {
    sim <- simulate_scbm(200, 2, 2, rho = 0.5, degree_correction = hubs)
    test <- role_test(sim, n_boot = 4, effort = 0)
    expect_identical(test$parameter, c(k = 2L))
    expect_gt(test$statistic, 100)
    expect_gt(tidy(test)$n_differing, 40)
  }
})

test_that("a tournament of coin flips has no groups", {
  set.seed(31)
  won <- matrix(stats::runif(80^2) < 0.5, 80)
  A <- (won & upper.tri(won)) | t(!won & upper.tri(won))
  expect_identical(pair_of(select_scbm(A, effort = 0)), c(1L, 1L))
  same <- select_scbm(A, roles = "same", effort = 0)
  expect_identical(pair_of(same), c(1L, 1L))
  expect_near(same$spec$power, 0.5, 0.02)
})

test_that("the same roles make no strata of symmetric counts", {
  set.seed(32)
  weight <- stats::rlnorm(120, sdlog = 0.5)
  A <- matrix(stats::rpois(120^2, 0.15 * outer(weight, weight)), 120)
  A <- A * upper.tri(A)
  fit <- suppressMessages(
    select_scbm(A + t(A), family = "poisson", roles = "same", effort = 0)
  )
  expect_identical(pair_of(fit), c(1L, 1L))
})

test_that("overdispersed counts reject the same roles only if wrong", {
  set.seed(33)
  labels <- rep(1:2, c(50, 30))
  p_value <- function(receiver) {
    mean <- planted_rates[labels, receiver]
    A <- matrix(stats::rnbinom(80^2, size = 1, mu = mean), 80) * !diag(80)
    suppressWarnings(
      role_test(A, k = 2, family = "poisson", effort = 0, n_boot = 9)$p.value
    )
  }
  planted_rates <- 1.5 + 4 * diag(2)
  expect_gt(mean(replicate(8, p_value(labels))), 0.3)
  expect_identical(p_value(replace(labels, 1:4, 2)), 0.1)
})

test_that("the test of roles keeps a fit's choice against node effects", {
  skip_if_brief()
  set.seed(34)
  sender <- rep(1:2, 60)
  receiver <- replace(sender, 1:24, 3 - sender[1:24])
  hubs <- function() stats::rlnorm(120, sdlog = 0.5)
  edges <- stats::runif(120^2) < 0.3 * outer(hubs(), hubs())
  negative <- stats::runif(120^2) < (0.2 - 0.19 * diag(2))[sender, receiver]
  A <- edges * (1 - 2 * negative) * !diag(120)
  fit <- select_scbm(A, family = "ordinal", effort = 0)
  expect_true(fit$degree_correction && !fit$spec$effects)
  test <- role_test(fit, n_boot = 19)
  expect_false(test$fit$spec$effects)
  expect_identical(test$p.value, 0.05)
})

test_that("a spare group of one node does not reject the same roles", {
  skip_if_brief()
  set.seed(35)
  labels <- rep(1:2, 40)
  tests <- replicate(5, simplify = FALSE, {
    B <- array(planted_blocks(2, 0.25, 0.08), c(2, 2, 15))
    sim <- simulate_scbm(B = B, sender = labels, receiver = labels)
    quietly(role_test(sim, k = 3, effort = 0, n_boot = 9))
  })
  lone <- vapply(tests, function(x) sum(x$nodes$log_bayes_factor == -Inf), 0)
  expect_gt(sum(lone), 0)
  expect_gt(mean(vapply(tests, `[[`, 0, "p.value")), 0.3)
})

test_that("dense groups are not left looking like returned ties", {
  set.seed(10)
  for (B in list(planted_blocks(2, 0.8, 0.1), planted_blocks(3, 0.05, 0.9))) {
    fit <- select_scbm(simulate_scbm(200, B = B, roles = "same"), effort = 0)
    expect_identical(fit$roles, "same")
    expect_identical(fit$returned, 0)
    # Sure labels are paid for once, not twice.
    gain <- fit$evidence - fit$evidence_by_roles[["separate"]]
    expect_near(gain, 200 * log(nrow(B)), 10)
  }
})

test_that("a nearly complete undirected block keeps the same roles", {
  set.seed(12)
  groups <- rep(1:2, c(90, 30))
  sim <- simulate_scbm(
    B = 0.02 + diag(c(0.97, 0)), sender = groups, receiver = groups,
    reciprocity = 1
  )
  fit <- quietly(select_scbm(sim, effort = 0))
  expect_identical(pair_of(fit), c(2L, 2L))
  expect_identical(fit$roles, "same")
})

test_that("groups of like degree get related roles before weights take over", {
  set.seed(11)
  level <- c(0.9, 0.5, 0.15)
  for (B in list(outer(level, level), rbind(c(0, 0.6), 0))) {
    fit <- select_scbm(simulate_scbm(300, B = B, roles = "same"), effort = 0)
    expect_identical(pair_of(fit), dim(B))
    expect_false(fit$degree_correction)
  }
})

test_that("role_test() warns if its draws can only repeat the network", {
  set.seed(1)
  groups <- rep(1:2, 60)
  A <- rbind(0:1, 0)[groups, sample(groups)] * !diag(120)
  expect_warning(role_test(A, n_boot = 5), "cannot reject")
})

test_that("the margin between roles owes nothing to centred weights", {
  set.seed(8)
  sim <- simulate_scbm(
    120,
    B = matrix(c(1.75, 0.25, 0.5, 0.25, 1.5, 1), 2), family = "poisson",
    degree_correction = TRUE, nonresponse = 0.15
  )
  fit <- select_scbm(sim)
  for (kind in c("separate", "linked")) {
    alone <- update(fit, roles = kind)
    expect_near(fit$evidence_by_roles[[kind]], alone$evidence, 4)
  }
})

test_that("a corrected model has one evidence, whether chosen or asked for", {
  set.seed(6)
  B <- matrix(c(0.35, 0.05, 0.1, 0.05, 0.3, 0.2, 0.02, 0.1, 0.4), 3)
  sims <- list(
    simulate_scbm(120, B = B, roles = "same"),
    # Here free weights win until the roles are related.
    simulate_scbm(
      200,
      B = planted_blocks(3, 1, 0.3) * c(0.6, 1, 1.5), roles = "same",
      family = "poisson"
    )
  )
  for (sim in sims) {
    expect_near(
      select_scbm(sim, degree_correction = TRUE)$evidence,
      select_scbm(sim)$evidence_by_model[[2]], 1
    )
  }
})

test_that("tiers that weights can mimic are found with the same roles", {
  set.seed(2)
  sim <- simulate_scbm(250, B = outer(3:1, 3:1) * 0.055, roles = "same")
  fit <- select_scbm(sim, effort = 0)
  expect_identical(pair_of(fit), c(3L, 3L))
  expect_false(fit$degree_correction)
})

test_that("role_test() says when the same roles hold none of the groups", {
  set.seed(3)
  A <- simulate_scbm(60, 1, 1, 0.2)$A
  expect_warning(role_test(fit_scbm(A, 1, 1), k = 2, n_boot = 3), "is blind")
  expect_silent(role_test(fit_scbm(A, 1, 1), n_boot = 3))
})
