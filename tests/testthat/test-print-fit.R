test_that("simulations print briefly", {
  sim <- simulate_scbm(3, B = matrix(1, 2, 1), sender = c(1, 1, 2))
  expect_said(sim)
  sim$sender <- 1:2
  expect_error(print(sim), "sender", class = "digof_error")
})

test_that("the paper's rules say why they stopped", {
  path <- falling_path()
  expect_said(
    digof(path),
    rdigof(path),
    rdigof(path_with(0.1))
  )
  expect_said(level_selection())
})

test_that("a fit that was not accepted does not read like an estimate", {
  fit <- quietly(rdigof(falling_path()[1:7, ], tau = 500))
  expect_said(
    fit,
    quietly(digof(path_with(4, k_max = 1)))
  )
  result <- summary(fit)
  expect_null(result$test)
  expect_output(print(result), "Block means of the last candidate")
})

test_that("evidence fits show their rivals", {
  fit <- evidence_selection()
  expect_said(fit)
  fit$reached_k_max <- TRUE
  fit$path <- fit$path[1, ]
  fit$evidence_by_model[2] <- NA
  expect_said(fit)
  counts <- planted_counts()
  counts[c("statistic", "evidence", "runs")] <-
    list(0.01, -7000, c(-7000, -7040))
  expect_said(summary(counts))
})

test_that("sixty groups stay brief and within 80 columns", {
  withr::local_options(width = 200)
  fit <- sixty_groups()
  lines <- capture.output(expect_invisible(print(fit)))
  expect_length(lines, 5)
  expect_match(lines[3], "2 2 and 40 more$")
  longer <- capture.output(summary(fit))
  expect_lt(length(longer), 25)
  expect_lte(max(nchar(c(lines, longer))), 80)
})

test_that("a summary holds sizes, means and the test of the choice", {
  fit <- evidence_selection()
  result <- summary(fit)
  expect_identical(result$sender_sizes, c(70L, 50L))
  expect_identical(result$receiver_sizes, c(55L, 40L, 25L))
  expect_identical(result[c("B", "evidence")], unclass(fit)[c("B", "evidence")])
  same <- c("statistic", "statistic_name", "calibration")
  expect_identical(result$test[same], gof_test(fit)[same])
  result$test[c("p.value", "misfit")] <- list(0.3, 1.02)
  expect_said(result)
})

test_that("a summary's bootstrap repeats, and leaves the random stream alone", {
  fit <- planted(digof, A = planted_network(c(35, 25), c(28, 20, 12)))
  withr::local_seed(5)
  before <- .Random.seed
  first <- summary(fit)
  expect_identical(.Random.seed, before)
  expect_length(first$test$draws, 199)
  withr::local_seed(6, .rng_kind = "L'Ecuyer-CMRG")
  expect_identical(summary(fit)$test$draws, first$test$draws)
  fit$settings$seed <- NULL
  expect_error(summary(fit), "invalid fit", class = "digof_error")
})

test_that("a long bootstrap is left to the user", {
  A <- planted_network(c(200, 150), c(150, 120, 80))
  result <- summary(planted(select_scbm, 4, degree_correction = TRUE, A = A))
  expect_null(result$test)
  expect_said(writeLines(utils::tail(capture.output(result), 1)))
})

test_that("every method refuses an edited fit and a misspelled argument", {
  withr::local_pdf(NULL)
  fit <- rdigof(falling_path())
  edits <- list(
    list(ks = 5), list(kr = "3"), list(sender = 1:3), list(B = NULL),
    list(statistic = NULL), list(method = "mine"), list(family = "poisson"),
    list(bipartite = TRUE), list(degree_correction = TRUE), list(tau = NULL),
    list(accepted = NA), list(path = NULL), list(network = NULL),
    list(format_version = 99), list(method = "select_scbm")
  )
  methods <- c(print, summary, plot, tidy, glance, augment, as.data.frame)
  for (method in methods) {
    for (edit in edits) {
      expect_error(method(utils::modifyList(fit, edit)), class = "digof_error")
    }
  }
  for (method in list(print, summary, plot)) {
    expect_error(method(fit, digist = 2), "digist", class = "digof_error")
  }
  expect_said(
    print(structure(1, class = "scbm_fit")),
    print(utils::modifyList(fit, list(tau = NULL)))
  )
})

test_that("a saved fit prints as before", {
  file <- withr::local_tempfile()
  fit <- planted(select_scbm)
  saveRDS(fit, file)
  expect_identical(capture.output(readRDS(file)), capture.output(fit))
})

test_that("overdispersion and a discount are caveats in every view", {
  expect_caveat <- function(fit, words) {
    printed <- paste(trimws(capture.output(fit)), collapse = " ")
    expect_match(printed, words)
    expect_match(summary(fit)$caveats, words, all = FALSE)
    expect_match(glance(fit)$caveat, words)
  }
  A <- planted_network(draw = function(mean) {
    stats::rnbinom(length(mean), 0.5, mu = 5 * mean)
  })
  expect_caveat(planted(fit_scbm, 2, 3, family = "poisson", A = A), "overdisp")
  expect_false(grepl("overdisp", glance(planted_counts())$caveat))
  # Two copies hold what one does.
  twice <- rep(list(planted_network()), 2)
  expect_caveat(
    planted(select_scbm, effort = 0, A = twice), "50% of the data, since layers"
  )
  mutual <- planted(fit_scbm, 2, 2,
    family = "poisson", roles = "same", effort = 0, A = A + t(A)
  )
  expect_caveat(mutual, "since the two cells of a pair")
})

test_that("blocks are shown by their means, however large their rates", {
  A <- planted_network(c(20, 16), c(14, 12, 10))
  A[1, -1] <- 1
  A[2, ] <- NA
  diag(A) <- NA
  fit <- planted(fit_scbm, 2, 3,
    degree_correction = TRUE, missing = "unobserved", effort = 0,
    A = list(a = A, b = A * upper.tri(A))
  )
  groups <- list(fit$sender[row(A)], fit$receiver[col(A)])
  density <- c(tapply(A, groups, mean, na.rm = TRUE))
  expect_equal(c(summary(fit)$means[, , "a"]), density)
  expect_equal(c(fit_figure(fit, "blocks")$values$a), density)
  expect_equal(c(coef(fit)[, , "a"]), density)
  expect_gt(max(fit$rates$B), 1)
})

test_that("a statistic that is not the paper's is named", {
  fit <- planted(digof, statistic = "regularised")
  expect_output(print(fit), "regularised\\s+T\\s+=")
  A <- planted_network(c(20, 16), c(14, 12, 10))
  hubs <- planted(select_scbm, degree_correction = TRUE, effort = 0, A = A)
  expect_output(print(summary(hubs)), "; T = .*Test of .*: regularised T = ")
})
