set.seed(1)
ring <- function(n) Matrix::sparseMatrix(1:n, c(2:n, 1), x = 1)
part <- simulate_scbm(8, 1, 1, 0.5)$A
awkward <- list(
  complete = 1 - diag(12),
  "complete two-mode" = matrix(1, 4, 6),
  star = rbind(c(0, rep(1, 11)), matrix(0, 11, 12)),
  cycle = ring(20),
  "identical components" = Matrix::bdiag(part, part, part, part),
  "mostly isolated" = Matrix::bdiag(ring(3), Matrix::Matrix(0, 60, 60)),
  "one edge" = Matrix::sparseMatrix(1, 2, x = 1, dims = c(5, 5)),
  "three nodes" = ring(3),
  "two distinct rows" = kronecker(rbind(c(0, 1), c(1, 0)), matrix(1, 5, 5)),
  "huge counts" = 1e9 * ring(6)
)

test_that("awkward networks give finite answers in every function", {
  models <- expand.grid(corrected = c(FALSE, TRUE), counts = c(FALSE, TRUE))
  for (name in names(awkward)) {
    for (model in split(models, 1:4)) {
      run <- function(f, ...) {
        quietly(f(
          awkward[[name]], ...,
          degree_correction = model$corrected,
          family = if (model$counts) "poisson" else "bernoulli"
        ))
      }
      fits <- list(
        run(digof), run(rdigof, 3), run(fit_scbm, 3, 2), run(select_scbm)
      )
      test <- run(gof_test, 2, 2, n_boot = 3)
      numbers <- c(
        run(gof_stat, 3, 3), run(gof_path, 4)$statistic, test$p.value, test$z,
        summary(test)$singular_values, fits[[4]]$path$evidence,
        predict(fits[[4]], type = "posterior"),
        unlist(lapply(fits, function(fit) {
          log_lik <- quietly(logLik(fit))
          c(fit$statistic, fit$B, log_lik, residuals(fit), fitted(fit))
        }))
      )
      expect_true(all(is.finite(numbers)), label = name)
    }
  }
})

test_that("structured networks give the oracle's statistic", {
  for (A in awkward[-10]) {
    fit <- quietly(rdigof(A, 3, tau = 1e300))
    expect_near(
      fit$statistic, oracle_statistic(A, fit$sender, fit$receiver), 1e-6
    )
  }
})

test_that("asking for more groups than distinct rows uses those there are", {
  path <- quietly(gof_path(awkward[["two distinct rows"]], 5))
  expect_identical(max(unlist(attr(path, "origin")$models)), 2L)
  expect_identical(path$statistic[25], -2)
})

test_that("more cells than an integer holds is no obstacle", {
  # With one group the residual of a cycle is a circulant, whose largest
  # singular value is known: the entries are 1 - p once and -p elsewhere.
  n <- 46400
  p <- 1 / n
  wanted <- (1 + p) / sqrt((n - 1) * p * (1 - p)) - 2
  expect_near(gof_stat(ring(n), 1, 1), wanted, 3e-5)
  set.seed(2)
  sim <- simulate_scbm(n, B = planted_blocks(2, 16 / n, 0.4 / n))
  fit <- select_scbm(sim, k_max = 3, degree_correction = FALSE, tol = 1e-3)
  expect_identical(pair_of(fit), c(2L, 2L))
  expect_true(is.finite(logLik(fit)))
  expect_equal(nobs(fit), n * (n - 1))
})
