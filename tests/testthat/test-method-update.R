test_that("update() gives what the changed call would", {
  A <- planted_network()
  expect_update <- function(fit, expected, ...) {
    force(fit)
    found <- withr::with_seed(2, update(fit, ...))
    expect_identical(found, withr::with_seed(2, expected))
  }
  fit <- fit_scbm(A, 2, 2, roles = "linked", effort = 0, n_start = 3)
  expect_update(fit,
    fit_scbm(A, 2, 3, roles = "linked", effort = 0, n_start = 3),
    kr = 3
  )
  expect_update(fit,
    fit_scbm(t(A), 2, 2, effort = 0, n_start = 3),
    A = t(A), roles = NULL
  )
  expect_update(select_scbm(A, 5, effort = 0),
    select_scbm(A, 5, effort = 0, degree_correction = FALSE),
    degree_correction = FALSE
  )
  expect_update(rdigof(A, 4, refine = TRUE), rdigof(A, 4, 5, refine = TRUE),
    tau = 5
  )
  call <- update(digof(A), level = 0.1, evaluate = FALSE)
  expect_identical(intersect(c("epsilon", "level"), names(call)), "level")

  expect_error(update(fit, 3), "Name each", class = "digof_error")
  expect_error(update(fit, family = "poisson"), "no weights")
  expect_error(update(fit, weights = FALSE), "needs the data")
  expect_error(update(fit, bipartite = TRUE), "needs the data")
  expect_error(update(coarsen(fit, 1)), "merged", class = "digof_error")
})

test_that("a new network is never silently two-mode because the old one was", {
  set.seed(5)
  fit <- fit_scbm(simulate_scbm(c(20, 30), 1, 1, 0.5), 1, 1)
  sim <- simulate_scbm(20, 1, 1, 0.5)
  expect_false(update(fit, A = sim)$bipartite)
  expect_message(update(fit, A = sim$A), "as two-mode")
  expect_false(update(fit, A = sim$A, bipartite = NULL)$bipartite)
})

test_that("criteria warn where they cannot be compared", {
  plain <- planted(fit_scbm, 2, 3, effort = 0)
  corrected <- update(plain, degree_correction = TRUE)
  both <- expect_silent(AIC(plain, corrected))
  expect_identical(rownames(both), c("plain", "corrected"))
  expect_equal(both$AIC[1], 12 - 2 * c(logLik(plain)))
  expect_equal(AIC(plain, k = log(nobs(plain))), BIC(plain))
  capped <- planted(digof, degree_correction = TRUE, statistic = "regularised")
  unlike <- "digof_incomparable_warning"
  expect_warning(AIC(plain, capped), "Poisson", class = unlike)
  expect_warning(BIC(capped), "Poisson", class = unlike)
  other <- update(plain, A = replace(planted_network(), 2:9, 0))
  expect_warning(BIC(plain, other), "different networks", class = unlike)
})

test_that("what hands over a rejected candidate warns", {
  fit <- planted(digof, 1)
  for (method in c(tidy, augment, as.data.frame, AIC, BIC, confint, vcov)) {
    expect_warning(method(fit), class = "digof_none_accepted")
  }
  expect_identical(glance(fit)$caveat, summary(fit)$caveats)
  expect_match(glance(fit)$caveat, "no estimate")
})

test_that("a summary says when it tests other groups than it shows", {
  fit <- planted(digof)
  expect_output(print(summary(fit)), "kept the groups above")
  fit$sender[1:3] <- 2L
  expect_output(print(summary(fit)), "not of the groups above.*3 senders")
})

test_that("groups that were given as words keep their names", {
  sender <- rep(c("old", "new"), c(70, 50))
  receiver <- factor(rep(c("z", "y", "x"), c(55, 40, 25)), c("z", "y", "x"))
  test <- planted(gof_test, sender = sender, receiver = receiver, n_boot = 3)
  fit <- test$fit
  expect_identical(as.character(augment(fit)$.sender), sender)
  expect_equal(as.data.frame(fit)$receiver, receiver)
  expect_gt(coef(fit)["old", "z"], 0.7)
  expect_identical(as.character(tidy(fit)$receiver[1:3]), levels(receiver))
  expect_identical(summary(fit)$roles["old", "y"], 15L)
  expect_identical(levels(summary(test)$blocks$sender), c("new", "old"))
  expect_identical(rownames(confint(fit))[1], "B[new,z]")
  expect_output(print(fit), "new=50 old=70")
  sim <- simulate_scbm(120, 2, 3, rho = 0.3, receiver = receiver)
  for (type in c("matrix", "blocks", "flow", "tree")) {
    expect_drawn(drawn_by_both(fit, type), c("old", "x"))
  }
  expect_drawn(drawn_by_both(test), c("old", "x"))
  expect_drawn(drawn_by_both(sim), "x")

  merged <- augment(coarsen(fit, 2, 1))
  expect_identical(as.character(merged$.sender), sender)
  expect_identical(levels(merged$.receiver), "z+y+x")
  for (type in c("matrix", "blocks")) {
    expect_drawn(drawn_by_both(fit, type, max_groups = 1), "new+old")
  }
})

test_that("the likelihood of a symmetric network says that it counts twice", {
  A <- planted_network()
  fit <- planted(fit_scbm, 1, 1, A = pmax(A, t(A)), effort = 0)
  for (method in c(logLik, AIC, BIC)) {
    expect_warning(method(fit), "twice", class = "digof_incomparable_warning")
  }
  both <- pmax(A, t(A))
  unseen <- replace(both, row(both) <= 10, NA)
  fit <- planted(fit_scbm, 1, 1, A = unseen, missing = "unobserved")
  expect_warning(logLik(fit), "The network is symmetric")
  fit <- planted(fit_scbm, 1, 1, A = list(A, both))
  expect_warning(logLik(fit), "A layer is symmetric")
  expect_silent(logLik(planted(fit_scbm, 1, 1, A = A)))
})

test_that("the block of a lone node with itself is no parameter", {
  A <- planted_network()
  labels <- c(3, rep(1:2, length.out = nrow(A) - 1))
  test <- quietly(gof_test(A, sender = labels, receiver = labels, n_boot = 1))
  expect_equal(attr(logLik(test$fit), "df"), 3 * 3 - 1)
})

test_that("taking one rule away leaves the other as it was", {
  set.seed(21)
  sim <- simulate_scbm(60, 1, 1, 0.3)
  expect_identical(update(digof(sim, epsilon = 0.4), level = NULL)$epsilon, 0.4)
  expect_identical(update(digof(sim, level = 0.01), epsilon = NULL)$level, 0.01)
})
