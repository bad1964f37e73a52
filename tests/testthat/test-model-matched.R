binary_laws <- c("cloglog", "cubic", "capped")

test_that("matched means add up to degrees and block totals", {
  set.seed(1)
  for (dims in list(60, c(48, 90))) {
    for (hidden in list(character(), "rows", c("rows", "holes"))) {
      design <- dense_design(hidden = hidden, dims = dims, hubs = TRUE)
      for (law in binary_laws) {
        found <- dense_match(design, law)
        expect_lt(found$degree_miss, 0.05)
        expect_lt(found$block_miss, if (law == "capped") 1e-4 else 1e-5)
        weight <- found$model$sender_weight
        expect_equal(ave(weight, design$sender), rep(1, length(weight)))
        expect_identical(weight[found$hidden], rep(1, length(found$hidden)))
      }
    }
  }
})

test_that("counts around holes, and levels, are matched too", {
  set.seed(2)
  for (law in c("poisson", "cubic")) {
    family <- if (law == "poisson") law else "ordinal"
    design <- dense_design(1, c("rows", "holes"), family, hubs = TRUE)
    if (family == "ordinal") design$A <- lapply(design$A, dense_levels)
    found <- dense_match(design, law)
    expect_lt(found$degree_miss, 0.05)
    expect_lt(found$block_miss, 1e-5)
  }
})

test_that("shrunk degrees keep the block totals", {
  set.seed(3)
  design <- dense_design(hidden = "rows", hubs = TRUE, density = 0.3)
  found <- dense_match(design, "cloglog", shrunk = TRUE)
  expect_lt(found$block_miss, 1e-5)
  expect_lt(
    var(rowSums(found$mean)), var(rowSums(dense_match(design, "cloglog")$mean))
  )
})

test_that("full and empty rows and blocks leave a finite model", {
  set.seed(4)
  design <- dense_design(hubs = TRUE)
  rows <- blocks <- design
  rows$A[[1]][1, ] <- 1
  rows$A[[1]][2, ] <- 0
  blocks$A[[1]][design$sender == 1, design$receiver == 1] <- 1
  blocks$A[[1]][, design$receiver == 2] <- 0
  complete <- replace(design, "A", list(list(matrix(1, 36, 36))))
  for (law in binary_laws) {
    for (case in list(rows, blocks, complete)) {
      found <- dense_match(case, law)
      expect_lt(found$degree_miss, 0.05)
      expect_lt(found$block_miss, 1e-3)
      expect_true(all(is.finite(unlist(found$model))))
    }
    # No such bound holds for a full block: a node with edges only there needs
    # a weight near 0, and the block's rate makes up for it.
    expect_lt(max(unlist(dense_match(rows, law)$model)), 1000)
    expect_identical(dense_match(rows, law)$model$sender_weight[2], 0)
    expect_identical(dense_match(blocks, law)$model$B[, 2], c(0, 0))
  }
})

test_that("draws from a fit with hubs keep its edges within 1%", {
  set.seed(5)
  design <- dense_design(dims = 120, hubs = TRUE)
  fit <- on_design(fit_scbm, design, 2, 3, degree_correction = TRUE, effort = 0)
  edges <- vapply(simulate(fit, 40), function(x) sum(layers_of(x)[[1]]), 0)
  expect_near(mean(edges) / sum(design$A[[1]]), 1, 0.01)
})

test_that("matching checks its arguments, and can be interrupted", {
  n <- 3e5
  sums <- list(
    sender = rep(1L, n), receiver = rep(1L, n), B = matrix(2 * n),
    sender_weight = rep(2, n), receiver_weight = rep(2, n)
  )
  run <- function(sums, i = 1L, j = 1L, law = "cubic", tick = NULL) {
    .Call(C_match, sums, list(i = i, j = j), law, new_control(0, tick))
  }
  expect_equal(c(run(sums)$B), 2 / n, tolerance = 1e-4)
  expect_error(run(sums, tick = function() stop("enough")), "enough")
  expect_error(run(sums, i = 0L), class = "digof_error")
  expect_error(run(sums, j = 1:2), class = "digof_error")
  expect_error(run(sums, law = "other"), class = "digof_error")
  expect_error(run(sums[-3]), class = "digof_error")
  expect_error(run(sums[1:3]), class = "digof_error")
})
