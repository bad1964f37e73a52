nodes <- 120
cells <- function(chance) (stats::runif(nodes^2) < chance) & !diag(nodes)
grouped <- function(k, inside, outside) {
  labels <- rep_len(seq_len(k), nodes)
  cells(planted_blocks(k, inside, outside)[labels, labels])
}

test_that("each layer's power leaves no blend more than one layer's noise", {
  cor <- diag(6)
  cor[2:4, 2:4] <- 1
  cor[5, 6] <- cor[6, 5] <- -0.5
  expect_equal(layer_powers(cor), c(1, 1 / 3, 1 / 3, 1 / 3, 2 / 3, 2 / 3))
  exclusive <- 1.2 * diag(6) - 0.2
  expect_equal(layer_powers(exclusive), rep(1 / 1.2, 6))
  set.seed(1)
  for (draw in 1:10) {
    cor <- stats::cor(matrix(stats::rnorm(40), 8))
    root <- diag(sqrt(layer_powers(cor)))
    expect_lte(svd(root %*% cor %*% root)$d[1], 1 + 1e-9)
  }
})

test_that("copies of a layer have its evidence, beside one that counts whole", {
  set.seed(2)
  A <- grouped(2, 0.5, 0.05)
  other <- cells(0.2)
  labels <- rep(list(rep_len(1:2, nodes)), 2)
  names(labels) <- c("sender", "receiver")
  evidence <- function(layers, power) {
    spec <- respec(new_spec("bernoulli"), power = power)
    with_engine(layers, function(engine) {
      refine_model(engine, labels, spec)$evidence
    })
  }
  # Beta-binomial blocks, with a prior whose smaller parameter is 1.
  blocks <- function(A, power) {
    edges <- rowsum(t(rowsum(A + 0, labels$sender)), labels$sender)
    size <- 60^2 - diag(60, 2)
    prior <- sum(size) / sum(edges) - 1
    sum(lbeta(1 + power * edges, prior + power * (size - edges))) -
      4 * lbeta(1, prior)
  }
  expect_near(
    evidence(list(A, other, other), c(1, 0.25, 0.5)) - evidence(A, 1),
    blocks(other, 0.25) + blocks(other, 0.5), 0.01
  )
  expect_error(evidence(list(A, other, other), c(1, 1)), "model")
})

test_that("waves that repeat one another do not hide another layer's groups", {
  skip_if_brief()
  set.seed(3)
  common <- cells(0.15)
  wave <- function() ifelse(cells(0.9), common, cells(0.15))
  layers <- c(list(grouped(3, 0.25, 0.05)), replicate(5, wave(), FALSE))
  chosen <- quietly(select_scbm(layers, effort = 0))
  expect_identical(pair_of(chosen), c(3L, 3L))
  expect_identical(chosen$spec$power[1], 1)
  fits <- lapply(2:4, function(k) quietly(fit_scbm(layers, k, k, effort = 0)))
  expect_gt(adjusted_rand(fits[[2]]$sender, rep_len(1:3, nodes)), 0.9)
  expect_identical(which.max(vapply(fits, `[[`, 0, "evidence")), 2L)
  expect_identical(fits[[1]]$spec$power, fits[[3]]$spec$power)
  expect_output(print(fits[[2]]), "layers repeat one another")
  expect_s3_class(quietly(gof_test(fits[[2]], n_boot = 2)), "htest")
})

test_that("many layers without groups do not hide those of one", {
  set.seed(4)
  A <- grouped(6, 0.5, 0.03)
  noise <- replicate(20, cells(0.1), FALSE)
  fit <- select_scbm(c(list(a = A), stats::setNames(noise, 1:20)), effort = 0)
  expect_identical(pair_of(fit), c(6L, 6L))
  expect_output(print(fit), "show in 1 of 21 layers \\(\"a\"\\)")

  one_block <- vapply(noise, function(A) {
    empty <- nodes * (nodes - 1) - sum(A)
    lbeta(1 + sum(A), empty / sum(A) + empty) - lbeta(1, empty / sum(A))
  }, 0)
  alone <- fit_scbm(A, 6, 6, roles = fit$roles)$evidence
  expect_near(fit$evidence, alone + sum(one_block) - log(21), 0.1)
  posterior <- predict(fit, cbind(1:6, 7), type = "posterior")[, 2]
  expect_near(posterior, sum(noise[[1]]) / (nodes * (nodes - 1)), 0.005)

  expect_identical(pair_of(select_scbm(noise, effort = 0)), c(1L, 1L))
})

test_that("nor do they where nodes have weights", {
  skip_if_brief()
  set.seed(5)
  weight <- tcrossprod(stats::rlnorm(nodes, sdlog = 0.5))
  labels <- rep_len(1:6, nodes)
  layers <- c(
    list(cells(weight * planted_blocks(6, 0.5, 0.03)[labels, labels])),
    replicate(15, cells(0.1 * weight), FALSE)
  )
  fit <- quietly(select_scbm(layers, effort = 0))
  expect_identical(pair_of(fit), c(6L, 6L))
  expect_identical(fit$spec$flat, 1:16 > 1)
})

test_that("draws that lack a layer give the others their own terms", {
  set.seed(6)
  lone <- replace(matrix(FALSE, nodes, nodes), 2, TRUE)
  layers <- list(lone, grouped(2, 0.4, 0.05), cells(0.1))
  for (family in c("bernoulli", "poisson")) {
    fit <- quietly(select_scbm(layers, family = family, effort = 0))
    draws <- function(blocked) {
      fit$spec$flat <- 1:3 != blocked
      quietly(gof_test(fit, n_boot = 19))$draws
    }
    # With the wrong layer flat, a draw's labels dissolve.
    expect_lt(max(draws(2)), min(draws(3)))
  }
})

test_that("faint layers with groups of their own are not taken as flat", {
  set.seed(7)
  halves <- rep(1:2, each = nodes / 2)
  faint <- function() cells(planted_blocks(2, 0.15, 0.1)[halves, halves])
  for (draw in 1:3) {
    layers <- c(list(grouped(2, 0.4, 0.1)), replicate(6, faint(), FALSE))
    fit <- fit_scbm(layers, 4, 4)
    expect_gt(adjusted_rand(fit$sender, paste(halves, 1:2)), 0.9)
  }
  expect_null(fit_scbm(layers, 1, 1)$spec$flat)
})

test_that("more groups than a free search may take bring no discount", {
  set.seed(8)
  labels <- rep(1:40, 6)
  chance <- planted_blocks(40, 0.92, 0.02)[labels, labels] * !diag(240)
  layers <- replicate(3, stats::runif(240^2) < chance, FALSE)
  expect_identical(fit_scbm(layers, 2, 2, effort = 0)$spec$power, 1)
})

test_that("the discount of small layers is the same in any order of nodes", {
  set.seed(21)
  first <- cells(0.3)
  kept <- cells(0.2)
  layers <- list(first, first & kept | cells(0.3) & !kept)
  power <- replicate(3, {
    order <- sample(nodes)
    fit <- quietly(select_scbm(lapply(layers, `[`, order, order), effort = 0))
    fit$spec$power[1]
  })
  expect_lt(power[1], 0.9)
  expect_near(power, power[1], 1e-8)
})

test_that("the paper's rules warn where flat layers dilute another's misfit", {
  set.seed(22)
  layers <- c(list(grouped(3, 0.45, 0.1)), replicate(14, cells(0.2), FALSE))
  expect_warning(
    fit <- digof(layers), "Layer \"1\" alone",
    class = "digof_diluted_warning"
  )
  expect_lt(fit$ks + fit$kr, 6)
  expect_identical(pair_of(expect_silent(digof(layers[1:2]))), c(3L, 3L))
})

test_that("groups that a candidate lacks do not pass for dependent layers", {
  set.seed(23)
  B <- array(planted_blocks(2, 3, 0.5), c(2, 2, 2))
  sim <- simulate_scbm(40, B = B, family = "poisson")
  expect_silent(digof(sim, 3, level = 0.02))
  copies <- list(sim$A[[1]], sim$A[[1]])
  said <- capture_warnings(suppressMessages(
    digof(copies, 2, family = "poisson", level = 0.02)
  ))
  expect_length(grep("cannot copy", said), 1)
})
