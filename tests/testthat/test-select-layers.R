test_that("layers whose sum has no groups are told apart by every rule", {
  set.seed(1)
  B <- planted_blocks(2, 0.4, 0.1)
  sim <- simulate_scbm(150, B = array(c(B, 0.5 - B), c(2, 2, 2)))
  for (fit in list(select_scbm(sim, effort = 0), digof(sim), rdigof(sim, 3))) {
    expect_identical(pair_of(fit), c(2L, 2L))
    expect_identical(adjusted_rand(fit$sender, sim$sender), 1)
    expect_identical(dim(fit$B), c(2L, 2L, 2L))
  }
  summed <- select_scbm(sim$A[[1]] + sim$A[[2]], family = "poisson", effort = 0)
  expect_identical(pair_of(summed), c(1L, 1L))
})

test_that("rows that were not observed make no group of their own", {
  set.seed(2)
  sim <- simulate_scbm(200, 2, 3, 0.5, nonresponse = 0.25)
  answered <- -unobserved_rows(sim$A)
  for (fit in quietly(list(select_scbm(sim, effort = 0), digof(sim)))) {
    expect_identical(pair_of(fit), 2:3)
    expect_gt(adjusted_rand(fit$sender[answered], sim$sender[answered]), 0.95)
    expect_near(sort(fit$B), sort(sim$B), 0.03)
  }
})

test_that("more effort means runs, and never less evidence", {
  set.seed(3)
  sim <- simulate_scbm(80, 3, 4, 0.5)
  fits <- lapply(c(0, 1), function(effort) {
    set.seed(4)
    select_scbm(sim, effort = effort)
  })
  expect_length(fits[[1]]$runs, 0)
  expect_gt(length(fits[[2]]$runs), 1)
  expect_gte(fits[[2]]$evidence, fits[[1]]$evidence)
  expect_near(fits[[2]]$evidence, max(fits[[2]]$runs), 3)
  for (effort in list(-1, NA, Inf, "high", 1:2)) {
    expect_error(select_scbm(sim, effort = effort), class = "digof_error")
  }
})

test_that("every function takes the choice of statistic", {
  set.seed(5)
  sim <- simulate_scbm(150, 2, 2, 0.6)
  wanted <- vapply(c("paper", "regularised"), function(name) {
    do.call(gof_stat, c(sim[c("A", "sender", "receiver")], statistic = name))
  }, 0)
  expect_gt(abs(diff(wanted)), 1e-3)
  for (name in names(wanted)) {
    test <- gof_test(sim, 2, 2, statistic = name, n_boot = 3, effort = 0)
    fit <- digof(sim, statistic = name)
    expect_identical(test$statistic_name, name)
    expect_near(c(
      gof_stat(sim, 2, 2, statistic = name), fit$statistic, test$statistic,
      gof_path(sim, 2, statistic = name)$statistic[4],
      rdigof(sim, 2, tau = 4, statistic = name)$statistic,
      svd(residuals(fit))$d[1] - 2, summary(test)$singular_values[1] - 2
    ), wanted[[name]], 1e-5)
  }
  expect_near(gof_stat(sim, 2, 2), wanted[["paper"]], 1e-5)
  expect_near(gof_stat(sim, 2, 2, statistic = "auto"), wanted[["paper"]], 1e-5)
  expect_error(gof_path(sim, statistic = "new"), class = "digof_error")
})

test_that("with hubs, the test sees missing groups and says by how much", {
  set.seed(6)
  B <- planted_blocks(2, 0.15, 0.02)
  sim <- simulate_scbm(250, B = B, degree_correction = TRUE)
  tests <- lapply(1:2, function(k) {
    gof_test(sim, k, k, degree_correction = TRUE, n_boot = 19, effort = 0)
  })
  for (test in tests) {
    expect_identical(test$statistic_name, "regularised")
    expect_equal(test$misfit * median(test$draws + 2), test$statistic[[1]] + 2)
  }
  expect_identical(tests[[1]]$p.value, 0.05)
  expect_gt(tests[[1]]$misfit, 1.4)
  expect_near(tests[[2]]$misfit, 1, 0.06)
})

test_that("the bootstrap centres on a true model, whatever the data", {
  set.seed(7)
  for (family in families) {
    for (corrected in c(FALSE, TRUE)) {
      design <- dense_design(2, c("rows", "holes"), family, 72, corrected)
      test <- on_design(
        gof_test, design, 2, 3,
        degree_correction = corrected, n_boot = 9, effort = 0
      )
      expect_near(test$misfit, 1, 0.1)
    }
  }
})

test_that("choices spelled out as in the first release still mean the first", {
  set.seed(8)
  A <- simulate_scbm(30, 2, 2, 0.8, family = c("bernoulli", "poisson"))$A
  fit <- fit_scbm(
    A, 2, 2,
    family = c("bernoulli", "poisson"), missing = c("error", "absent")
  )
  expect_identical(predict(fit, type = c("fitted", "posterior")), fitted(fit))
  file <- withr::local_tempfile(lines = c("a,b", "b,c", "c,a"))
  expect_identical(
    read_network(file, format = c(
      "auto", "edgelist", "matrix", "mtx", "pajek", "gml", "graphml"
    )),
    read_network(file)
  )
})

test_that("layers that repeat one another make up no groups, and hide none", {
  set.seed(9)
  sender <- rep(1:2, 60)
  for (k in 1:2) {
    B <- if (k == 1) matrix(0.04, 2, 2) else planted_blocks(2, 0.16, 0.02)
    draw <- function(...) {
      simulate_scbm(B = B, sender = sender, receiver = sender, ...)$A
    }
    A <- draw() + draw()
    tied <- draw(reciprocity = 0.7) + draw(reciprocity = 0.7)
    common <- draw()
    overlapping <- list(
      list(A, A), list(A, Matrix::t(A)), list(tied, tied, tied),
      list(common + draw(), common + draw())
    )
    for (layers in overlapping) {
      fit <- quietly(select_scbm(layers, effort = 0))
      expect_identical(pair_of(fit), c(k, k))
    }
  }
  A <- A > 0
  expect_message(select_scbm(list(A, A), effort = 0), "counts them as 1\\.")
  expect_silent(select_scbm(list(A, draw()), effort = 0))
})

test_that("overlapping layers get the same discount on every seed", {
  set.seed(13)
  draw <- function() {
    labels <- rep(1:5, 24)
    B <- planted_blocks(5, 0.16, 0.03)
    simulate_scbm(B = B, sender = labels, receiver = labels)$A
  }
  common <- draw()
  layers <- replicate(3, (common + draw() > 0) * 1)
  power <- vapply(1:4, function(seed) {
    set.seed(seed)
    quietly(select_scbm(layers, effort = 0))$spec$power
  }, numeric(3))
  expect_lt(max(power), 0.7)
  expect_identical(power, power[, rep(1, 4)])
})

test_that("layers whose weights go together make up no groups", {
  set.seed(14)
  noise <- function() matrix(stats::rnorm(60^2), 60) * !diag(60)
  common <- 2 * noise()
  for (sign in c(1, -1)) {
    waves <- list(common + noise(), sign * common + noise())
    expect_message(
      fit <- select_scbm(waves, family = "ordinal", effort = 0),
      "share many edges or weights"
    )
    expect_identical(pair_of(fit), c(1L, 1L))
    levels <- sapply(waves, function(x) thirds(x[x != 0]))
    expect_near(1 / fit$spec$power, 1 + abs(stats::cor(levels)[2]), 0.05)
    expect_warning(
      gof_test(fit, n_boot = 1),
      class = "digof_dependent_layers_warning"
    )
  }
  apart <- quietly(select_scbm(list(noise(), noise()), family = "ordinal"))
  expect_identical(apart$spec$power, 1)
})

test_that("slight correlations of many layers add up to a discount", {
  set.seed(15)
  common <- stats::rnorm(80^2)
  layers <- function(share) {
    replicate(20, simplify = FALSE, {
      latent <- sqrt(share) * common + sqrt(1 - share) * stats::rnorm(80^2)
      (latent < stats::qnorm(0.03)) * !diag(80)
    })
  }
  discount <- function(A) {
    1 / mean(quietly(select_scbm(A, effort = 0))$spec$power)
  }
  related <- layers(0.25)
  cor <- stats::cor(sapply(related, function(A) A[!diag(80)]))
  expect_lt(stats::median(cor), 0.1)
  expect_near(discount(related), eigen(cor)$values[1], 0.2)
  expect_identical(discount(layers(0)), 1)
})

test_that("layers that exclude one another make up no groups", {
  set.seed(10)
  for (density in c(0.5, 0.9)) {
    A <- matrix(stats::runif(200^2) < density, 200) & !diag(200)
    liked <- stats::runif(200^2) < 0.5
    layers <- list(A & liked, A & !liked)
    expect_message(fit <- select_scbm(layers, effort = 0), "exclude one")
    expect_identical(pair_of(fit), c(1L, 1L))
    # Each layer has density p, so the two have correlation -p / (1 - p).
    expect_near(fit$spec$power, 1 - density / 2, 0.03)
  }
})

test_that("a group with heavy edges does not turn hubs into groups", {
  skip_if_brief()
  set.seed(11)
  for (draw in 1:3) {
    sim <- simulate_scbm(
      200,
      B = rbind(c(0.3, 0.13, 0.3), c(0.13, 0.3, 0.3)), family = "ordinal",
      log_weight = matrix(1:0, 2, 3),
      sender_weight = stats::runif(200, 0.3, 1.7),
      receiver_weight = stats::runif(200, 0.3, 1.7)
    )
    fit <- select_scbm(sim, effort = 0)
    expect_identical(pair_of(fit), 2:3)
    expect_true(fit$degree_correction)
  }
  # What follows from the fit keeps its levels, which show the heavy group.
  for (same in list(fit, coarsen(fit, 2, 3), gof_test(fit, n_boot = 2)$fit)) {
    expect_equal(same$level_shares, fit$level_shares)
    expect_near(svd(residuals(same))$d[1] - 2, same$statistic, 1e-5)
  }
  expect_gt(abs(diff(rowMeans(fit$level_shares[[1]][, , 3]))), 0.2)
})

test_that("node effects on weights gain evidence only where there are any", {
  set.seed(12)
  A <- simulate_scbm(300, B = matrix(0.2))$A
  at <- edge_ends(A)
  gain <- function(sd) {
    A@x <- stats::rnorm(at$i) + stats::rnorm(300, 0, sd)[at$i]
    effects_evidence(list(A = A, cut = weight_levels(list(A = A), TRUE)))
  }
  expect_true(all(replicate(5, gain(0)) < 0))
  expect_gt(gain(0.3), 100)
})

test_that("the two models are compared under the same roles", {
  set.seed(13)
  for (n in c(80, 200)) {
    sim <- simulate_scbm(n, B = planted_blocks(2, 0.6, 0.1), roles = "same")
    fit <- select_scbm(sim)
    apart <- select_scbm(sim, roles = "separate")
    expect_gt(fit$evidence - apart$evidence, 40)
    expect_near(diff(fit$evidence_by_model), diff(apart$evidence_by_model), 2)
  }
})

test_that("layers that copy one another are blamed for a rejection", {
  set.seed(21)
  sim <- simulate_scbm(200, B = array(c(0.3, 0.08, 0.08, 0.3), c(2, 2, 5)))
  layers <- lapply(sim$A, as.matrix)
  copies <- lapply(layers[-1], function(A) {
    ifelse(stats::runif(200^2) < 0.95, layers[[1]], A) + 0 * A
  })
  advice <- rejection_advice(quietly(digof(copies, 3)))
  expect_match(advice[1], "share many edges")
  expect_match(advice[2], "degrees are not the likely cause")
})

test_that("weights in one sparse layer are found beside dense noise", {
  skip_if_brief()
  same <- outer(1:120, 1:120, "+") %% 2 == 0
  layer <- function(density, mean) {
    (runif(120^2) < density) * exp(mean + rnorm(120^2)) * !diag(120)
  }
  set.seed(40)
  for (draw in 1:4) {
    A <- c(replicate(3, layer(0.5, 0), FALSE), list(layer(0.06, 3 * same)))
    fit <- select_scbm(
      A,
      family = "ordinal", degree_correction = FALSE, effort = 0
    )
    expect_identical(pair_of(fit), c(2L, 2L))
  }
})
