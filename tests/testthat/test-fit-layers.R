# What a fit's methods give with layers, unobserved cells, levels and weights.

set.seed(1)
designs <- list(
  hubs = dense_design(hubs = TRUE),
  rows = dense_design(2, "rows", hubs = TRUE, dims = c(30, 41)),
  holes = dense_design(2, c("rows", "holes"), hubs = TRUE),
  counts = dense_design(2, c("rows", "holes"), "poisson", hubs = TRUE),
  levels = dense_design(2, c("rows", "holes"), "ordinal")
)
cases <- unlist(recursive = FALSE, lapply(designs, function(design) {
  lapply(c(plain = FALSE, corrected = TRUE), function(corrected) {
    design$fit <- on_design(
      fit_scbm, design, 2, 3,
      degree_correction = corrected, effort = 0
    )
    design
  })
}))

# The chance of an edge, or the mean count, from the fit's public fields.
dense_presence <- function(fit, l) {
  B <- layer_matrices(fit[["presence"]] %||% fit$B)[[l]]
  weight <- function(x) if (is.null(x)) 1 else as.matrix(x)[, l]
  x <- t(t(B[fit$sender, fit$receiver] * weight(fit$sender_weight)) *
    weight(fit$receiver_weight))
  switch(fit$spec$law,
    cloglog = 1 - exp(-x),
    cubic = 1 - exp(-x - 1.7 * x^3),
    x
  )
}

test_that("logLik() is the sum over the observed cells", {
  for (name in setdiff(names(cases), "levels.corrected")) {
    case <- cases[[name]]
    fit <- case$fit
    wanted <- vapply(seq_along(case$A), function(l) {
      A <- case$A[[l]]
      seen <- data_cells(A, case$bipartite)
      mean <- dense_presence(fit, l)[seen]
      if (case$family == "poisson") {
        return(sum(dpois(A[seen], mean, log = TRUE)))
      }
      level <- zero_filled(if (case$family == "ordinal") dense_levels(A) else A)
      total <- function(x) over_block(x, fit$sender, fit$receiver)
      shares <- vapply(1:3, function(at) {
        sum(log(total(level == at) / total(level > 0))[level == at])
      }, 0)
      sum(dbinom(A[seen] != 0, 1, mean, log = TRUE), shares)
    }, 0)
    expect_equal(c(logLik(fit)), sum(wanted), tolerance = 1e-9, label = name)
    seen <- lapply(case$A, data_cells, case$bipartite)
    expect_equal(nobs(fit), sum(unlist(seen)))
  }
})

test_that("fitted means add up to each block's edges, and none is certain", {
  for (name in setdiff(names(cases), "levels.corrected")) {
    case <- cases[[name]]
    total <- function(x) over_block(x, case$fit$sender, case$fit$receiver)
    Map(function(A, mean) {
      seen <- data_cells(A, case$bipartite)
      A <- zero_filled(if (case$family == "ordinal") dense_levels(A) else A)
      expect_equal(total(mean * seen), total(A), tolerance = 2e-3, label = name)
      expect_true(case$family != "bernoulli" || all(mean < 1))
    }, case$A, layer_matrices(fitted(case$fit)))
    means <- lapply(c("fitted", "posterior"), function(type) {
      predict(case$fit, type = type)[!is.na(unlist(case$A))]
    })
    expect_equal(sum(means[[2]]), sum(means[[1]]), tolerance = 0.03)
  }
})

test_that("simulate() keeps the edges and the unobserved cells", {
  for (name in names(cases)) {
    case <- cases[[name]]
    size <- function(x) {
      sum(if (case$family == "poisson") x else x != 0, na.rm = TRUE)
    }
    draws <- simulate(case$fit, 25, seed = 2)
    sizes <- vapply(draws, function(draw) size(layers_of(draw)[[1]]@x), 0)
    expect_near(mean(sizes), size(case$A[[1]]), 4 * sd(sizes) / 5)
    again <- quietly(fit_scbm(draws[[1]], 1, 1))
    expect_identical(again$family, case$family)
    expect_identical(
      is.na(residuals(again, type = "pearson")),
      is.na(residuals(case$fit, type = "pearson"))
    )
  }
})

test_that("pairs get the predictions of the whole matrix", {
  pairs <- cbind(c(1:30, 4), c(30:1, 4))
  for (case in cases) {
    for (type in c("fitted", "posterior", "response")) {
      whole <- layer_matrices(predict(case$fit, type = type))
      expect_near(
        predict(case$fit, pairs, type = type),
        vapply(whole, `[`, numeric(31), pairs), 1e-12
      )
    }
  }
})

test_that("unobserved cells are imputed, not read as empty", {
  set.seed(3)
  B <- planted_blocks(2, 0.6, 0.1)
  sim <- simulate_scbm(80, B = B, roles = "same")
  A <- as.matrix(sim$A)
  A[sample(6400, 1600)] <- A[1:20, ] <- NA
  diag(A) <- 0
  truth <- B[sim$sender, sim$receiver][is.na(A)]
  fit <- quietly(select_scbm(A, missing = "unobserved", effort = 0))
  expect_identical(pair_of(fit), c(2L, 2L))
  # A silent node's group as a sender is known from its group as a receiver.
  for (type in c("fitted", "posterior")) {
    expect_lt(mean(abs(predict(fit, type = type)[is.na(A)] - truth)), 0.03)
  }
})

test_that("predictions use the reverse cell where ties are returned", {
  set.seed(4)
  A <- as.matrix(simulate_scbm(90, B = matrix(0.2), reciprocity = 0.6)$A)
  hidden <- sample(which(!diag(90)), 900)
  A[hidden] <- NA
  fit <- quietly(fit_scbm(A, 1, 1, missing = "unobserved"))
  back <- t(A)[hidden]
  means <- predict(fit, type = "posterior")[hidden]
  expect_near(means[which(back == 1)], 0.6 + 0.4 * 0.2, 0.05)
  expect_near(means[which(back == 0)], 0.4 * 0.2, 0.02)
  expect_near(means[is.na(back)], 0.2, 0.02)
  blind <- predict(fit, type = "posterior", reverse = FALSE)[hidden]
  expect_near(blind, mean(A, na.rm = TRUE), 0.01)
})

test_that("unobserved rows of a large network are never spelled out", {
  set.seed(5)
  n <- 50000
  sim <- simulate_scbm(n, B = matrix(3 / n), nonresponse = 0.5)
  # As cells they would number over a billion.
  fit <- quietly(fit_scbm(sim, 1, 1, degree_correction = TRUE, tol = 0.01))
  expect_equal(nobs(fit), n / 2 * (n - 1))
  expect_lt(object.size(fit), 1000 * n)
  expect_near(fit$B * n, 3, 0.1)
  expect_true(is.finite(logLik(fit)))
  expect_near(length(simulate(fit)[[1]]$A@x) / length(sim$A@x), 1, 0.02)
  silent <- unobserved_rows(sim$A)[1:2000]
  means <- predict(fit, cbind(silent, rev(silent)), type = "posterior")
  expect_near(mean(means) * n, 3, 0.1)
})
