test_that("a study has a row for each cell, replicate and estimator", {
  study <- small_study(list(
    nodes = function(x) nrow(x$A),
    right = function(x) fake_fit(2, 3, accepted = TRUE),
    swapped = function(x) fake_fit(3, 2),
    test = function(x) stats::binom.test(3, 3),
    flag = function(x) TRUE
  ), reps = 2)
  expect_s3_class(study, c("scbm_study", "data.frame"), exact = TRUE)
  expect_identical(study$cell, rep(1:2, each = 10))
  expect_identical(study$replicate, rep(1:2, each = 5, times = 2))
  expect_identical(study$value[study$estimator == "nodes"], c(20, 20, 30, 30))
  expect_identical(attr(study, "seed"), 1L)
  first <- study[1:5, ]
  expect_identical(c(first$ks_true, first$kr_true), rep(2:3, each = 5))
  expect_identical(first$ks_hat, c(NA, 2L, 3L, NA, NA))
  expect_identical(first$correct, c(NA, TRUE, FALSE, NA, NA))
  expect_identical(first$accepted, c(NA, TRUE, NA, NA, NA))
  expect_identical(first$statistic, c(NA, 0.5, 0.5, 3, NA))
  expect_equal(first$value, c(20, NA, NA, 0.25, 1))
})

test_that("named results become several rows, and a failure counts in each", {
  study <- quietly(small_study(list(
    size = function(x) c(rows = nrow(x$A), two = 2),
    tau = function(x) {
      if (nrow(x$A) == 20) stop("too small")
      list(`4` = fake_fit(2, 3), `10` = fake_fit(1, 1))
    }
  ), reps = 1))
  expect_identical(
    study$estimator, rep(c("size:rows", "size:two", "tau:4", "tau:10"), 2)
  )
  expect_identical(study$value, c(20, 2, NA, NA, 30, 2, NA, NA))
  expect_identical(study$error, rep(c(NA, "too small", NA), c(2, 2, 4)))
  expect_identical(summary(study)$accuracy, c(NA, NA, 0, 0, NA, NA, 1, 0))
})

test_that("designs may have list columns and factors", {
  design <- expand.grid(
    n = list(20, c(10, 25)), B = list(matrix(0.5, 1, 2), matrix(0.4, 3, 1))
  )
  study <- small_study(list(n = function(x) ncol(x$A)), 1, design = design)
  expect_identical(study$value, c(20, 25, 20, 25))
  expect_identical(study$ks_true, c(1L, 1L, 3L, 3L))
  expect_identical(study$B[[3]], matrix(0.4, 3, 1))
  design <- expand.grid(rho = list(NULL, 0.2), n = "text")
  expect_identical(
    design_cells(design), list(list(n = "text"), list(rho = 0.2, n = "text"))
  )
})

test_that("a result depends only on the seed, its cell and its replicate", {
  both <- list(edges = count_edges, u = draw_uniform)
  full <- small_study(c(both, again = count_edges), reps = 4)
  values <- split(full$value, full$estimator)
  expect_identical(values$again, values$edges)
  expect_length(unique(values$u), 8)
  expect_identical(small_study(both["u"], 4)$value, values$u)
  expect_identical(small_study(reps = 2)$value, values$edges[c(1, 2, 5, 6)])
  cell <- data.frame(rho = 0.7 - 0.2, kr = 3L, ks = 2L, n = 30L)
  alone <- small_study(rev(both), 1, design = cell, first_replicate = 3)
  expect_identical(alone$value, c(values$u[7], values$edges[7]))
  expect_identical(alone$replicate, c(3L, 3L))
  expect_false(any(small_study(both["u"], 4, seed = 2)$value %in% values$u))
})

test_that("streams are uniform and unrelated across replicates and cells", {
  u <- matrix(small_study(list(u = draw_uniform), 300)$value, ncol = 2)
  expect_gt(stats::ks.test(u, "punif")$p.value, 0.01)
  expect_lt(abs(stats::cor(u[, 1], u[, 2])), 0.15)
  expect_lt(abs(stats::cor(u[-1], u[-600])), 0.15)
})

test_that("set.seed() fixes a study, and the user's generator is kept", {
  withr::local_seed(5, .rng_kind = "Knuth-TAOCP-2002")
  before <- .Random.seed
  seeded <- small_study()
  expect_identical(.Random.seed, before)
  first <- small_study(seed = NULL)
  expect_false(identical(small_study(seed = NULL)$value, first$value))
  set.seed(5)
  expect_identical(small_study(seed = NULL), first)
  expect_identical(small_study(seed = attr(first, "seed")), first)
  rm(".Random.seed", envir = globalenv())
  expect_identical(small_study(), seeded)
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind()[1], "Knuth-TAOCP-2002")
  RNGkind("default")
  expect_identical(small_study(), seeded)
})

test_that("warnings and messages are recorded, not shown", {
  noisy <- function(x) {
    warning("one")
    message("hello")
    warning("two")
    7
  }
  expect_silent(study <- small_study(list(a = noisy, b = count_edges), 1))
  expect_identical(study$warnings, rep(c("one\ntwo", NA), 2))
  expect_identical(study$messages, rep(c("hello", NA), 2))
  expect_identical(study$value[1], 7)
})

test_that("failures are recorded and counted", {
  expect_said(study <- small_study(list(bad = function(x) 1:2)))
  expect_identical(summary(study)$failed, c(3L, 3L))
  design <- data.frame(n = 20, ks = 2, kr = 2, rho = c(0.5, -1))
  expect_warning(
    study <- small_study(design = design),
    class = "digof_study_failures"
  )
  expect_identical(grepl("rho", study$error), rep(c(FALSE, TRUE), each = 3))
  expect_identical(study$ks_true, rep(c(2L, NA), each = 3))
})

test_that("bad arguments are named", {
  one <- list(edges = count_edges)
  expect_said(
    scbm_study(list(n = 20), one, 2),
    scbm_study(data.frame(n = 20, Ks = 2), one, 2),
    scbm_study(data.frame(n = I(diag(2))), one, 2),
    scbm_study(small_design[c(1, 2, 1), ], one, 2),
    scbm_study(small_design, count_edges, 2),
    scbm_study(small_design, c(one, one), 2),
    scbm_study(small_design, list(a = 1), 2),
    scbm_study(small_design, list(`a:b` = count_edges), 2),
    scbm_study(small_design, one),
    scbm_study(small_design, one, 2, seed = 0.5),
    scbm_study(small_design, one, 2, sed = 1)
  )
})

test_that("a study of layers is scored by its numbers of groups", {
  B <- array(c(0.9, 0.1, 0.1, 0.9), c(2, 2, 3))
  design <- data.frame(n = 40, B = I(list(B)))
  study <- scbm_study(design, list(digof = digof), 1, seed = 1)
  expect_identical(c(study$ks_true, study$kr_true), c(2L, 2L))
  expect_identical(tidy(study)$accuracy, 1)
  expect_output(print(study), "digof")
})
