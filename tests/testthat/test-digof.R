set.seed(1)
sim <- simulate_scbm(300, 2, 3, 0.4)

with_statistics <- function(statistic) {
  path <- gof_path(sim, 2)
  path$statistic <- statistic
  path
}

test_that("candidates come in the paper's order", {
  pairs <- candidate_pairs(c(8, 8))
  places <- c(1, 2, 8, 12, 24, 37, 64)
  expect_equal(pairs$ks[places], c(1, 1, 2, 2, 3, 2, 8))
  expect_equal(pairs$kr[places], c(1, 2, 3, 4, 5, 8, 8))
  expect_equal(vapply(c(3, 200, 1000, 1e6), default_k_max, 0), c(1, 6, 12, 20))
})

test_that("a path holds each candidate's statistic and ratio", {
  set.seed(2)
  path <- gof_path(sim, 3)
  expect_named(path, c("m", "ks", "kr", "statistic", "ratio"))
  expect_identical(path$statistic, mapply(function(ks, kr) {
    set.seed(2)
    gof_stat(sim, ks, kr)
  }, path$ks, path$kr))
  expect_equal(path$ratio, c(NA, abs(path$statistic[-9] / path$statistic[-1])))
  expect_identical(statistic_ratios(c(2, -1, 0, 0, 1)), c(NA, 2, Inf, NA, 0))
  expect_identical(nrow(gof_path(diag(3)[c(2, 3, 1), ])), 9L)
})

test_that("both rules find the truth, and stop there", {
  for (fit in list(digof(sim), rdigof(sim), digof(sim, refine = TRUE))) {
    expect_identical(pair_of(fit), 2:3)
    expect_true(fit$accepted)
    expect_identical(nrow(fit$path), 8L)
    expect_named(fit$sender, as.character(1:300))
    expect_gt(adjusted_rand(fit$receiver, sim$receiver), 0.97)
    expect_false(is.unsorted(rev(tabulate(fit$receiver))))
    expect_near(
      fit$statistic, oracle_statistic(sim$A, fit$sender, fit$receiver), 1e-6
    )
    block <- as.matrix(sim$A)[fit$sender == 2, fit$receiver == 3]
    expect_equal(fit$B[2, 3], mean(block))
  }
})

test_that("the rules are the paper's inequalities", {
  threshold <- 300^-0.2
  path <- with_statistics(c(5, threshold, 0.1, -1))
  expect_identical(pair_of(digof(path)), 2:1)
  expect_identical(pair_of(digof(path, epsilon = 0.1)), 1:2)
  expect_identical(pair_of(digof(path, epsilon = 0.5)), c(2L, 2L))
  path <- with_statistics(c(40, 4, -0.25, 0))
  expect_identical(pair_of(rdigof(path, tau = 9.9)), 1:2)
  expect_identical(pair_of(rdigof(path, tau = 10)), 2:1)
  expect_identical(pair_of(rdigof(path, tau = 1e9)), c(2L, 2L))
  expect_identical(pair_of(rdigof(with_statistics(c(0.3, 0, 1, 1)))), c(1L, 1L))
})

test_that("a path gives what the network gives, whole or cut to k_max", {
  seeded <- function(code) withr::with_seed(3, quietly(code))
  path <- seeded(gof_path(sim, 4))
  fields <- c("ks", "kr", "sender", "receiver", "B", "statistic", "accepted")
  expect_identical(digof(path)[fields], seeded(digof(sim, 4))[fields])
  expect_identical(rdigof(path, 3)$path, seeded(gof_path(sim, 3)))
  expect_identical(pair_of(digof(head(path, 9))), 2:3)
  expect_identical(class(path[-1, ]), "data.frame")
  expect_identical(class(path[c("ks", "kr")]), "data.frame")
  expect_identical(path[2, "kr"], 2L)
})

test_that("counts, hubs and two modes are found by the same rules", {
  set.seed(4)
  counts <- simulate_scbm(150, 2, 3, rho = 3, family = "poisson")
  expect_identical(pair_of(digof(counts, family = "poisson")), 2:3)
  wide <- simulate_scbm(c(120, 750), 3, 2, 0.6)
  expect_identical(pair_of(rdigof(wide)), 3:2)
  expect_equal(digof(wide)$threshold, 300^-0.2)
  hubs <- simulate_scbm(
    400, 2, 2, 0.6,
    degree_correction = TRUE, family = "poisson"
  )
  fit <- digof(hubs, degree_correction = TRUE, family = "poisson")
  expect_identical(pair_of(fit), c(2L, 2L))
  expect_false(quietly(digof(hubs, 3, family = "poisson"))$accepted)
})

test_that("with no candidate accepted, the last comes with advice", {
  set.seed(5)
  hubs <- simulate_scbm(
    200, 3, 3, 1,
    degree_correction = TRUE, family = "poisson"
  )
  expect_said(
    fit <- digof(sim, 1),
    fit <- rdigof(hubs, 2, family = "poisson"),
    fit <- digof(hubs, 2, family = "poisson", degree_correction = TRUE),
    fit <- digof(gof_path(sim, 3)[1:2, ]),
    fit <- digof(simulate_scbm(300, 3, 3, 0.4), 2),
    transform = function(x) sub("[0-9.]+ times", "X times", x)
  )
  expect_false(fit$accepted)
  expect_identical(pair_of(fit), c(2L, 2L))
})

test_that("hubs are blamed where there are hubs, and not for missing groups", {
  set.seed(6)
  blamed <- function(...) {
    hub_dispersion(quietly(digof(simulate_scbm(400, ...), 1))) > 1.5
  }
  for (pair in list(c(1, 2), c(2, 3), c(4, 2), c(3, 5))) {
    expect_false(blamed(pair[1], pair[2], 0.4))
    expect_true(blamed(pair[1], pair[2], 0.2, degree_correction = TRUE))
  }
})

test_that("bad calls are named", {
  path <- gof_path(sim, 2)
  expect_said(
    digof(),
    digof(sim, k_max = 0),
    digof(sim, epsilon = -1),
    rdigof(sim, tau = "10"),
    rdigof(sim, level = 0.05),
    digof(sim, epsilon = 0.1, level = 0.05),
    digof(path, level = 0.05),
    digof(path, refine = TRUE),
    digof(path, k_max = 5),
    digof(structure(path, origin = NULL))
  )
})

test_that("a threshold under degree correction warns in a dense network", {
  set.seed(20)
  dense <- simulate_scbm(100, B = matrix(0.5))
  expect_said(fit <- digof(dense, degree_correction = TRUE))
  expect_silent(digof(dense, degree_correction = TRUE, level = 0.05))
  sparse <- simulate_scbm(100, B = matrix(0.2))
  expect_silent(digof(sparse, degree_correction = TRUE))
})

test_that("groups that sparse noise makes up come with a warning", {
  set.seed(22)
  made_up <- 0
  for (draw in 1:8) {
    noise <- simulate_scbm(400, B = matrix(2.5 / 400))
    fit <- quietly(digof(noise, 6))
    if (fit$accepted && fit$ks + fit$kr > 2) {
      made_up <- made_up + 1
      expect_warning(digof(fit$path), class = "digof_sparse_warning")
    }
    fit <- expect_silent(digof(noise, 6, statistic = "regularised"))
    expect_identical(pair_of(fit), c(1L, 1L))
  }
  expect_gt(made_up, 0)
})

test_that("the statistic of sparse noise is foreseen", {
  set.seed(23)
  designs <- list(
    list(n = c(900, 900), degree = 3),
    list(n = c(150, 900), degree = 6),
    list(n = c(300, 300), degree = c(30, 30, 30, 0.5)),
    list(n = c(300, 300), degree = rep(2, 10))
  )
  for (design in designs) {
    density <- design$degree / design$n[2]
    seen <- replicate(9, gof_stat(simulate_scbm(
      unique(design$n),
      B = array(density, c(1, 1, length(density)))
    ), 1, 1))
    expect_equal(
      noise_statistic(design$n, density) / median(unlist(seen)), 1,
      tolerance = 0.35
    )
  }
})

test_that("a slip in a call gets a hint", {
  set.seed(21)
  sim <- simulate_scbm(60, 2, 2, 0.9)
  expect_said(epsilon <- check_epsilon(3))
  expect_said(
    digof(sim, tau = 4),
    digof(sim, kmax = 4),
    digof(sim, colour = 4),
    fit_scbm(sim, c(2, 3))
  )
})
