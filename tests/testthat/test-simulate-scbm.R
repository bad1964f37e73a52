test_that("the default is the paper's design", {
  set.seed(1)
  sim <- simulate_scbm(600, 2, 3, rho = 0.5)
  expect_equal(sim$B, rbind(c(0.45, 0.1, 0.1), c(0.1, 0.45, 0.1)))
  expect_s4_class(sim$A, "dgCMatrix")
  expect_true(methods::validObject(sim$A))
  expect_identical(sum(Matrix::diag(sim$A)), 0)
  expect_gt(chisq.test(table(sim$receiver))$p.value, 0.001)
  expect_gt(chisq.test(table(sim$sender, sim$receiver))$p.value, 0.001)
})

test_that("every cell has its mean, with weights, caps and counts", {
  set.seed(2)
  B <- rbind(c(0.1, 0.9, 0), c(1, 0.3, 0.02))
  sender <- c(1, 2, 2, 1, 2, 1)
  receiver <- c(1, 2, 2, 3, 1, 2)
  weight <- list(c(1, 0.2, 2, 1, 0, 0.7), c(0.5, 1, 0.3, 4, 1, 2))
  # 2,000 copies of each sender give each cell 2,000 draws.
  copy <- rep(1:6, 2000)
  for (family in c("bernoulli", "poisson")) {
    A <- as.matrix(simulate_scbm(
      B = B, sender = sender[copy], receiver = receiver, family = family,
      sender_weight = weight[[1]][copy], receiver_weight = weight[[2]]
    )$A)
    mean <- outer(weight[[1]], weight[[2]]) * B[sender, receiver]
    if (family == "bernoulli") mean <- pmin(mean, 1)
    variance <- if (family == "poisson") mean else mean * (1 - mean)
    gap <- abs(rowsum(A, copy) / 2000 - mean)
    expect_true(all(gap <= 4 * sqrt(variance / 2000)))
    expect_near(rowsum((A - mean[copy, ])^2, copy) / 2000 / (variance + 0.05),
      variance / (variance + 0.05), 0.2
    )
  }
})

test_that("only a one-mode network leaves out the diagonal", {
  full <- function(...) as.matrix(simulate_scbm(B = matrix(1), ...)$A)
  expect_equal(full(4), 1 - diag(4))
  expect_equal(full(4, bipartite = TRUE), matrix(1, 4, 4))
  expect_equal(full(c(2, 5)), matrix(1, 2, 5))
  expect_true(is_bipartite(simulate_scbm(c(4, 4), 1, 1)$A))
})

test_that("sizes follow from labels and proportions", {
  set.seed(3)
  sim <- simulate_scbm(sender = rep(1:2, 500), receiver_prop = c(8, 1, 1))
  expect_identical(dim(sim$B), 2:3)
  expect_identical(sim$sender, rep(1:2, 500))
  expect_near(tabulate(sim$receiver) / 1000, c(0.8, 0.1, 0.1), 0.05)
  hubs <- simulate_scbm(2000, 1, 1, 0.001, degree_correction = TRUE)
  law <- function(x) 1 - (0.6 / x)^2.5
  expect_gt(ks.test(hubs$receiver_weight, law)$p.value, 0.001)
  one_side <- simulate_scbm(3, 1, 1, sender_weight = 1:3)
  expect_identical(one_side$receiver_weight, c(1, 1, 1))
})

test_that("a network whose cells overflow an integer costs only its edges", {
  set.seed(4)
  A <- simulate_scbm(1e5, B = matrix(1e-5))$A
  expect_near(length(A@i), 1e5, 4 * sqrt(1e5))
})

test_that("bad designs are named", {
  expect_said(
    simulate_scbm(ks = 1, kr = 1),
    simulate_scbm(2, 1, 1),
    simulate_scbm(10),
    simulate_scbm(10, 2, 2, rho = 2),
    simulate_scbm(10, 2, 2, rho = NA),
    simulate_scbm(10, 3, B = diag(2)),
    simulate_scbm(10, B = diag(2), rho = 0.5),
    simulate_scbm(10, B = matrix(-1), family = "poisson"),
    simulate_scbm(c(5, 6), 1, 1, bipartite = FALSE),
    simulate_scbm(3, 2, 2, sender = c(1, 2, 3)),
    simulate_scbm(3, 2, 2, sender = c(1, 2, 2), sender_prop = 1:2),
    simulate_scbm(3, 2, 2, sender_prop = 1:3),
    simulate_scbm(3, 2, 2, sender_weight = c(1, -1, 1)),
    simulate_scbm(1e6, 1, 1),
    simulate_scbm(1e9, 1, 1),
    simulate_scbm(10, 1, 1, familly = "poisson")
  )
})

test_that("layers, returned ties, weights and silence are drawn as asked", {
  set.seed(20)
  B <- array(c(0.3, 0.1, 0.05, 0.2, 0.1, 0.1, 0.4, 0.1), c(2, 2, 2))
  dimnames(B) <- list(NULL, NULL, c("advice", "help"))
  sim <- simulate_scbm(
    300,
    B = B, roles = "same", reciprocity = 0.5, nonresponse = 0.2,
    family = "ordinal", log_weight = 10 * B
  )
  expect_named(sim$A, c("advice", "help"))
  expect_identical(sim$receiver, sim$sender)
  silent <- unobserved_rows(sim$A$advice)
  expect_length(silent, 60)
  expect_identical(unobserved_rows(sim$A$help), silent)
  group <- sim$sender[-silent]
  for (l in 1:2) {
    expect_identical(sum(sim$A[[l]][silent, ]), 0)
    A <- as.matrix(sim$A[[l]])[-silent, -silent]
    total <- function(x) over_block(x, group, group)
    p <- B[group, group, l]
    cells <- total(!diag(240))
    expect_near(total(A > 0) / cells, p, 0.025)
    expect_near(total(log(A + (A == 0))) / total(A > 0), 10 * p, 0.15)
    both <- total(A > 0 & t(A) > 0) / cells
    expect_near(both, (pmin(p, t(p)) + p * t(p)) / 2, 0.025)
  }
})

test_that("a simulation with every tie returned is symmetric", {
  set.seed(21)
  for (family in families) {
    sim <- simulate_scbm(30, 1, 1, 0.5, reciprocity = 1, family = family)
    expect_true(Matrix::isSymmetric(sim$A), label = family)
  }
})

test_that("options of a simulation that cannot hold are refused", {
  refused <- function(why, ...) {
    expect_error(simulate_scbm(...), why, class = "digof_error")
  }
  refused("reciprocity", 20, 2, 2, reciprocity = 2)
  refused("reciprocity", c(20, 9), 2, 2, reciprocity = 0.5)
  refused("nonresponse", 20, 2, 2, nonresponse = NA)
  refused("ordinal", 20, 2, 2, log_weight = diag(2))
  refused("shaped", 20, 2, 2, log_weight = diag(3), family = "ordinal")
  refused("same", 20, 2, 3, roles = "same")
})

test_that("what is given for groups follows the names of B", {
  set.seed(1)
  B <- matrix(1, 2, 2, dimnames = list(c("a", "b"), c("b", "a")))
  only_b <- simulate_scbm(10, B = B, sender_prop = c(b = 1, a = 0))
  expect_identical(only_b$sender, rep(2L, 10))
  heavy <- rbind(b = c(a = 40, b = 0), a = 0)
  sim <- simulate_scbm(
    20,
    B = B, roles = "same", family = "ordinal", log_weight = heavy
  )
  group <- rownames(B)[sim$sender]
  expect_identical(colnames(B)[sim$receiver], group)
  expect_identical(
    unname(as.matrix(sim$A) > exp(20)), outer(group == "b", group == "a", "&")
  )
  implied <- simulate_scbm(20, sender_prop = 1:3, roles = "same")
  expect_identical(dim(implied$B), c(3L, 3L))
})
