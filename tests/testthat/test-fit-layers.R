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
  fit[names(fit$rates)] <- fit$rates
  B <- layer_matrices(fit$rates$B %||% fit[["presence"]] %||% fit$B)[[l]]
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
    expect_equal(sum(means[[2]]), sum(means[[1]]), tolerance = 0.015)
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

test_that("so do those of counts, whose draws return them too", {
  set.seed(14)
  # Six pairs in ten are equal both ways.
  A <- matrix(stats::rpois(8100, 2), 90)
  tied <- upper.tri(A) & stats::runif(8100) < 0.6
  A[tied] <- t(A)[tied]
  diag(A) <- 0
  hidden <- sample(which(!diag(90)), 900)
  A[hidden] <- NA
  fit <- quietly(fit_scbm(A, 1, 1, family = "poisson", missing = "unobserved"))
  back <- t(A)[hidden]
  means <- predict(fit, type = "posterior")[hidden]
  expect_near(means, 2 + 0.6 * replace(back - 2, is.na(back), 0), 0.25)
  expect_equal(
    predict(fit, arrayInd(hidden, dim(A)), type = "posterior"), means
  )
  expect_near(predict(fit, type = "posterior", reverse = FALSE)[hidden], 2, 0.1)
  drawn <- as.matrix(simulate(fit)[[1]]$A)
  pairs <- upper.tri(A)
  # Over networks and draws, this has a standard deviation of 0.037.
  expect_near(stats::cor(drawn[pairs], t(drawn)[pairs], "complete"), 0.6, 0.11)
})

test_that("returned weights are drawn with each direction's own levels", {
  set.seed(15)
  group <- rep(1:2, each = 50)
  sim <- simulate_scbm(100, B = matrix(0.3), reciprocity = 0.9)
  upward <- outer(group, group, "<")
  A <- as.matrix(sim$A) * stats::rlnorm(1e4, 3 * upward)
  fit <- quietly(fit_scbm(A, 2, 2, family = "ordinal", effort = 0))
  drawn <- as.matrix(simulate(fit)[[1]]$A)
  expect_gt(sum(drawn > 0 & t(drawn) > 0) / sum(drawn > 0), 0.6)
  for (cells in list(upward, t(upward))) {
    typical <- function(x) stats::median(log(x[cells & x > 0]))
    expect_near(typical(drawn), typical(A), 0.4)
  }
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

test_that("a block with no observed cell has no estimate", {
  set.seed(21)
  labels <- rep(1:2, c(40, 30))
  B <- array(planted_blocks(2, 0.6, 0.1), c(2, 2, 2))
  sim <- simulate_scbm(B = B, sender = labels, receiver = labels)
  layers <- lapply(sim$A, as.matrix)
  layers[[2]][1:40, 41:70] <- NA
  for (corrected in c(FALSE, TRUE)) {
    fit <- fit_scbm(
      layers, 2, 2,
      missing = "unobserved", degree_correction = corrected, effort = 0
    )
    expect_identical(which(is.na(coef(fit))), 7L)
    expect_identical(which(is.na(summary(fit)$means)), 7L)
    expect_identical(which(is.na(tidy(fit)$estimate)), 6L)
    expect_identical(c(is.na(fitted(fit)[, , 2])), c(is.na(layers[[2]])))
    expect_false(anyNA(predict(fit, type = "posterior")))
  }
})

test_that("predicted weights have the mean of the network's own", {
  set.seed(22)
  A <- simulate_scbm(150, 2, 2, 0.5, family = "ordinal")$A
  fit <- fit_scbm(A, 2, 2, family = "ordinal", effort = 0)
  expect_equal(sum(predict(fit, type = "response")), sum(A))
  A <- A * stats::rlnorm(150, 0, 0.7)
  fit <- fit_scbm(
    A, 2, 2,
    family = "ordinal", degree_correction = TRUE, effort = 0
  )
  predicted <- predict(fit, type = "response")
  expect_near(sum(predicted) / sum(A), 1, 0.05)
  expect_gt(stats::cor(rowSums(predicted), Matrix::rowSums(A)), 0.9)
})

test_that("draws return ties where the fit does", {
  set.seed(23)
  returned <- function(A) sum(A * Matrix::t(A)) / sum(A)
  for (share in c(0, 0.8)) {
    sim <- simulate_scbm(200, 2, 2, 0.2, roles = "same", reciprocity = share)
    drawn <- simulate(fit_scbm(sim, 2, 2, effort = 0))[[1]]$A
    expect_near(returned(drawn), returned(sim$A), 0.03)
    expect_near(sum(drawn) / sum(sim$A), 1, 0.07)
  }
})

test_that("hubs that fill up in a straight line keep their rates", {
  set.seed(24)
  B <- rbind(c(0.35, 0.05, 0.35), c(0.05, 0.35, 0.35))
  top <- replicate(5, {
    sim <- simulate_scbm(
      c(150, 200),
      B = B, sender_weight = stats::runif(150, 0.3, 1.7),
      receiver_weight = stats::runif(200, 0.3, 1.7)
    )
    fit <- fit_scbm(sim, 2, 3, degree_correction = TRUE, effort = 0)
    mean(sort(fit$B)[3:6])
  })
  # The gradual curve would need rates near 0.48.
  expect_near(stats::median(top), 0.35, 0.04)
})

test_that("a node that a layer never saw has a typical weight there", {
  set.seed(25)
  B <- array(planted_blocks(2, 0.3, 0.05), c(2, 2, 2))
  sim <- simulate_scbm(90, B = B, degree_correction = TRUE)
  layers <- lapply(sim$A, as.matrix)
  layers[[2]][1:10, ] <- layers[[2]][, 1:10] <- NA
  for (fit in list(select_scbm, digof)) {
    fit <- quietly(
      fit(layers, 3, missing = "unobserved", degree_correction = TRUE)
    )
    weight <- cbind(fit$sender_weight[, 2], fit$receiver_weight[, 2])
    expect_near(weight[1:10, ], 1, 1e-12)
    expect_near(tapply(weight[, 2], fit$receiver, mean), 1, 1e-9)
    seen <- !is.na(layers[[2]])
    expect_near(sum(fitted(fit)[, , 2][seen]) / sum(layers[[2]][seen]), 1, 0.05)
  }
})

test_that("what was not observed has no interval and no parameter", {
  set.seed(31)
  sim <- simulate_scbm(
    B = array(planted_blocks(2, 0.6, 0.1), c(2, 2, 2)),
    sender = rep(1:2, each = 25), receiver = rep(1:2, each = 25)
  )
  layers <- lapply(sim$A, as.matrix)
  layers[[2]][1:25, 1:25] <- NA
  layers[[1]][1:10, ] <- NA
  fits <- lapply(list(layers, lapply(layers, t)), function(A) {
    quietly(fit_scbm(
      A, 2, 2,
      degree_correction = TRUE, missing = "unobserved", effort = 0
    ))
  })
  for (fit in fits) {
    unseen <- c(is.na(coef(fit)))
    expect_identical(sum(unseen), 1L)
    expect_identical(unname(is.na(quietly(confint(fit))[, 2])), unseen)
    expect_identical(unname(is.na(diag(quietly(vcov(fit))))), unseen)
    # Seven blocks; 190 weights, less one for each group, side and layer.
    expect_identical(attr(logLik(fit), "df"), 7 + 190 - 8)
  }
  ends <- quietly(confint(fit, level = 0.999))
  expect_identical(colnames(ends)[2], "99.95 %")
})
