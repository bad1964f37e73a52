embed <- function(A, d) {
  with_engine(A, function(engine) .Call(C_embedding, engine$handle, d))
}

cluster <- function(x, k, n_start = 10L) {
  .Call(C_kmeans, as.matrix(x), as.integer(k), n_start, new_control(new_seed()))
}

within_squares <- function(x, labels) {
  sum((x - apply(as.matrix(x), 2, ave, labels))^2)
}

expect_triplets <- function(A, d) {
  A <- unname(as.matrix(A))
  wanted <- c(svd(A, 0, 0)$d, numeric(d))[seq_len(d)]
  found <- embed(A, d)
  testthat::expect_equal(found$d, wanted, tolerance = 1e-6)
  testthat::expect_lt(max(abs(A %*% found$v - found$u %*% diag(wanted))), 1e-4)
  unit <- diag(as.numeric(wanted > 1e-8))
  testthat::expect_lt(max(abs(crossprod(found$u) - unit)), 1e-4)
  testthat::expect_lt(max(abs(crossprod(found$v) - unit)), 1e-4)
}

test_that("the truncated SVD agrees with svd()", {
  set.seed(1)
  A <- simulate_scbm(c(70, 45), 3, 2, 0.4)$A
  for_each_backend(expect_triplets(A, 9L))
})

test_that("every copy of a repeated singular value is found", {
  set.seed(2)
  part <- simulate_scbm(15, 1, 1, 0.4)$A
  expect_triplets(Matrix::bdiag(part, part, part, part), 9L)
  expect_triplets(diag(12)[c(2:12, 1), ], 5L)
  expect_triplets(1 - diag(8), 8L)
})

test_that("past the rank, values and vectors are zero", {
  set.seed(3)
  expect_triplets(rbind(c(0, rep(1, 9)), matrix(0, 9, 10)), 3L)
  expect_triplets(kronecker(rbind(c(1, 1), c(0, 1)), matrix(1, 4, 7)), 5L)
  expect_triplets(rbind(c(1, 0, 1, 1), c(0, 1, 1, 0)), 4L)
})

test_that("a large network keeps its small values, its vectors and its rank", {
  # This many edges are summed in single precision.
  pattern <- rbind(c(1, 1, 0), c(0, 1, 1), c(0, 0, 1))
  rows <- c(100, 20, 1)
  columns <- c(9000, 7000, 3000)
  A <- Matrix::Matrix(pattern, sparse = TRUE)[rep(1:3, rows), rep(1:3, columns)]
  wanted <- svd(pattern * sqrt(outer(rows, columns)))
  withr::local_options(digof.layout = "sliced")
  for (seed in 1:3) {
    found <- withr::with_seed(seed, embed(A, 5L))
    expect_true(found$converged)
    expect_near(found$d[1:3] / wanted$d, 1, 1e-6)
    expect_identical(found$d[4:5], c(0, 0))
    expect_near(
      abs(unique(found$v)[, 1:3]) * sqrt(columns), abs(wanted$v), 1e-5
    )
  }
})

test_that("vectors of small values take nothing from those of large ones", {
  set.seed(10)
  for (case in 1:20) {
    pattern <- diag(4)
    pattern[upper.tri(pattern)] <- stats::rbinom(6, 1, 0.5)
    rows <- c(200, sample(c(1, 2, 20), 3, replace = TRUE))
    columns <- c(3000, sample(c(3, 7, 100), 3))
    A <- Matrix::Matrix(pattern, sparse = TRUE, doDiag = FALSE)
    found <- embed(A[rep(1:4, rows), rep(1:4, columns)], 4L)
    wanted <- svd(pattern * sqrt(outer(rows, columns)))
    expect_near(abs(unique(found$u)) * sqrt(rows), abs(wanted$u), 1e-5)
    expect_near(abs(unique(found$v)) * sqrt(columns), abs(wanted$v), 1e-5)
  }
})

test_that("a run longer than its basis restarts and converges", {
  # A path's singular values are 2 cos(pi j / (2n + 1)): almost tied at the top.
  set.seed(4)
  n <- 900
  A <- Matrix::bandSparse(n, n + 1, 0:1)
  found <- embed(A, 2L)
  expect_gt(found$steps, 800)
  expect_equal(found$d, 2 * cos(pi * 1:2 / (2 * n + 2)), tolerance = 1e-6)
})

test_that("growing the SVD leaves the first vectors as they were", {
  set.seed(5)
  with_engine(simulate_scbm(80, 3, 3, 0.4), function(engine) {
    first <- .Call(C_embedding, engine$handle, 2L)
    expect_identical(.Call(C_embedding, engine$handle, 5L)$u[, 1:2], first$u)
  })
})

test_that("rough vectors find every group, and spend few steps on noise", {
  set.seed(9)
  A <- simulate_scbm(c(600, 4500), B = planted_blocks(6, 0.55, 0.4))$A
  wanted <- svd(as.matrix(A), 6, 0)
  control <- new_control(new_seed())
  control$even_degrees <- FALSE
  control$embedding <- list(tol = 0.005, max_steps = 60L)
  handle <- .Call(C_open, list(
    layers = list(list(p = A@p, i = A@i)),
    rows = nrow(A), columns = ncol(A), one_mode = FALSE
  ), control)
  withr::defer(.Call(C_close, handle))
  before <- .Call(C_embedding, handle, 14L)
  found <- .Call(C_embedding, handle, 20L)
  expect_gt(min(svd(crossprod(wanted$u, found$u[, 1:6]))$d), 0.999)
  expect_equal(found$d[1:6], wanted$d[1:6], tolerance = 0.005)
  expect_identical(found$steps - before$steps, 6L * 4L)
})

test_that("k-means on a line is the best of all ways to cut it", {
  set.seed(6)
  for (case in 1:30) {
    x <- round(rnorm(13), 1) * 10^(case %% 5 - 2)
    k <- sample(2:4, 1)
    best <- min(combn(12, k - 1, function(cuts) {
      within_squares(sort(x), findInterval(0:12, cuts))
    }))
    expect_equal(within_squares(x, cluster(x, k)), best)
  }
})

test_that("k-means matches stats::kmeans() under every kernel", {
  set.seed(7)
  for (n in c(31, 33, 100)) {
    x <- matrix(rnorm(3 * n), n) + 3 * diag(4)[random_labels(n, 4), -1]
    best <- kmeans(x, 4, nstart = 100)$tot.withinss
    for_each_backend(expect_equal(within_squares(x, cluster(x, 4, 30L)), best))
  }
})

test_that("groups are never empty, and are numbered by size", {
  set.seed(8)
  points <- matrix(rnorm(40), 20)
  for (k in c(1, 7, 19, 20)) {
    sizes <- tabulate(cluster(points, k))
    expect_length(sizes, k)
    expect_true(all(sizes > 0) && !is.unsorted(rev(sizes)))
  }
  copies <- rep(1:3, c(2, 5, 3))
  expect_identical(cluster(points[copies, ], 6), rep(c(3L, 1L, 2L), c(2, 5, 3)))
  expect_identical(cluster(copies + 0, 6), rep(c(3L, 1L, 2L), c(2, 5, 3)))
  expect_identical(cluster(matrix(0, 5, 2), 3), rep(1L, 5))
})

test_that("nodes that no vector reaches stay together", {
  set.seed(11)
  class <- rep(1:8, each = 25)
  for (case in 1:20) {
    A <- as.matrix(simulate_scbm(
      200,
      B = diag(0.15, 8), sender = class, receiver = class
    )$A)
    degrees <- outer(rowSums(A) + sum(A) / 200, colSums(A) + sum(A) / 200)
    unreached <- rowSums(svd(A / sqrt(degrees), 3, 0)$u^2) < 1e-20
    labels <- with_engine(
      A, function(engine) spectral_models(engine, 3L, 3L)[[1]],
      degree_correction = TRUE
    )
    expect_length(unique(labels$sender[unreached]), 1)
  }
})

scale_of <- function(A) {
  cells <- A[!is.na(A) & !diag(nrow(A))]
  sqrt(mean((cells - mean(cells))^2) + 1 / nrow(A))
}

test_that("one huge count in a layer spoils no vector, or says that it does", {
  set.seed(12)
  B <- array(planted_blocks(2, 3, 1), c(2, 2, 2))
  layers <- lapply(simulate_scbm(120, B = B, family = "poisson")$A, as.matrix)
  vectors <- function(count) {
    layers <- lapply(layers, replace, 121, count)
    found <- with_engine(
      layers, function(engine) .Call(C_embedding, engine$handle, 3L),
      family = "poisson"
    )
    hollow <- (1 - diag(120)) * Reduce(`+`, lapply(layers, function(A) {
      tcrossprod(A) / scale_of(A)^2
    }))
    c(found, list(wanted = eigen(hollow)$vectors[, 1:3]))
  }
  for (count in c(1e3, 1e5, 1e7)) {
    found <- vectors(count)
    expect_true(found$converged)
    expect_near(abs(colSums(found$u * found$wanted)), 1, 1e-4)
  }
  expect_false(vectors(1e10)$converged)
})

test_that("layers of large counts are lowered, whatever their holes", {
  set.seed(13)
  B <- array(planted_blocks(2, 420, 400), c(2, 2, 2))
  layers <- lapply(simulate_scbm(80, B = B, family = "poisson")$A, function(A) {
    replace(as.matrix(A), stats::runif(80^2) < 0.2 & !diag(80), NA)
  })
  lowered <- lapply(layers, function(A) {
    cells <- A[!is.na(A) & !diag(80)]
    edge <- 2 * sqrt(80 * mean((cells - mean(cells))^2))
    filled <- replace(A, is.na(A), mean(cells))
    (filled - mean(cells) + edge / 40) * (1 - diag(80)) / scale_of(A)
  })
  # Holes are not taken off the diagonal; their squares are small.
  evened <- Reduce(`+`, Map(function(x, A) {
    tcrossprod(x) - diag(rowSums(x^2 * !is.na(A)))
  }, lowered, layers))
  network <- quietly(checked_network(layers, "poisson", missing = "unobserved"))
  engine <- open_engine(network, new_settings())
  withr::defer(close_engine(engine))
  found <- .Call(C_embedding, engine$handle, 2L)$u
  expect_near(abs(colSums(found * eigen(evened)$vectors[, 1:2])), 1, 1e-6)
})

test_that("those who miss one layer of two make no group of their own", {
  set.seed(13)
  sim <- simulate_scbm(300, B = array(planted_blocks(3, 0.4, 0.25), c(3, 3, 2)))
  layers <- lapply(sim$A, as.matrix)
  layers[[2]][sample(300, 90), ] <- NA
  for (corrected in c(FALSE, TRUE)) {
    fit <- quietly(digof(
      layers,
      missing = "unobserved", degree_correction = corrected, statistic = "auto"
    ))
    expect_identical(pair_of(fit), c(3L, 3L))
    expect_gt(adjusted_rand(fit$sender, sim$sender), 0.8)
  }
})

test_that("nor do those of whom one layer saw little, as rows or as columns", {
  B <- matrix(c(0.6, 0.1, 0.1, 0.6, 0.5, 0.5), 2)
  for (seed in 1:3) {
    set.seed(seed)
    sim <- simulate_scbm(
      300,
      B = array(c(B, 0.7 * B[, c(2, 3, 1)]), c(2, 3, 2)),
      sender_prop = c(0.6, 0.4), receiver_prop = c(0.5, 0.3, 0.2)
    )
    layers <- lapply(sim$A, as.matrix)
    layers[[1]][-1, sample(300, 15)] <- NA
    pair <- function(x) pair_of(quietly(digof(x, missing = "unobserved")))
    expect_identical(pair(layers), 2:3)
    expect_identical(pair(lapply(layers, t)), 3:2)
  }
})

test_that("layers tell more groups apart than the other side has", {
  set.seed(14)
  # Each layer cuts the four receiver groups in two, and each in its own way.
  B <- array(0.2 + 0.2 * c(1, 1, 0, 0, 1, 0, 1, 0), c(1, 4, 2))
  sim <- simulate_scbm(300, B = B)
  fit <- digof(sim)
  expect_identical(pair_of(fit), c(1L, 4L))
  expect_gt(adjusted_rand(fit$receiver, sim$receiver), 0.97)
  expect_identical(pair_of(digof(lapply(sim$A, Matrix::t))), c(4L, 1L))
})

test_that("so do many layers that each show one group", {
  set.seed(16)
  sim <- simulate_scbm(240, B = array(0.1 + 0.3 * diag(5), c(1, 5, 5)))
  expect_identical(pair_of(digof(sim)), c(1L, 5L))
})

test_that("layers that are alike add no vector of noise", {
  set.seed(15)
  B <- 0.02 + 0.07 * diag(1, 2, 3)
  network <- checked_network(simulate_scbm(300, B = array(B, c(2, 3, 3))))
  engine <- open_engine(network, new_settings())
  withr::defer(close_engine(engine))
  spectral_models(engine, 2L, 3L)
  fresh <- open_engine(network, engine$settings)
  withr::defer(close_engine(fresh))
  steps <- function(engine) .Call(C_embedding, engine$handle, 2L)$steps
  expect_identical(steps(engine), steps(fresh))
})

test_that("a layer of large counts does not drown one of small counts", {
  set.seed(17)
  B <- array(c(planted_blocks(2, 0.6, 0.1), rep(5, 4)), c(2, 2, 2))
  sim <- simulate_scbm(240, B = B, family = "poisson")
  expect_identical(pair_of(digof(sim, 3)), c(2L, 2L))
})

test_that("filled cells make up no groups for the paper's rules", {
  for (seed in 1:3) {
    set.seed(seed)
    B <- array(c(0.8, 0.2, 0.6, 0.2, 0.8, 0.6), c(3, 2, 2))
    layers <- lapply(simulate_scbm(240, B = B)$A, function(A) {
      A <- as.matrix(A)
      absent <- sample(240, 72)
      A[absent, ] <- A[, absent] <- NA
      A
    })
    fit <- quietly(digof(layers, 4, missing = "unobserved"))
    expect_identical(pair_of(fit), 3:2)
    A <- as.matrix(simulate_scbm(240, 2, 3, 4, family = "poisson")$A)
    A[upper.tri(A)] <- NA
    fit <- quietly(digof(A, 4, family = "poisson", missing = "unobserved"))
    expect_identical(pair_of(fit), 2:3)
  }
})
