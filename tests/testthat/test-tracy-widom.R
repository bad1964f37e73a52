test_that("the tail and quantiles agree with RMTstat's tables", {
  skip_if_not_installed("RMTstat")
  q <- seq(-6, 5, by = 0.13)
  expect_lt(max(abs(1 - tracy_widom_tail(q) - RMTstat::ptw(q))), 1e-5)
  p <- c(0.01, 0.1, 0.5, 0.9, 0.95, 0.99)
  expect_lt(max(abs(tracy_widom_quantile(p) - RMTstat::qtw(p))), 1e-3)
})

test_that("the law has the known mean and variance", {
  moment <- function(k) {
    area <- function(q) k * (q + 12)^(k - 1) * tracy_widom_tail(q)
    stats::integrate(area, -12, 14, rel.tol = 1e-10)$value
  }
  expect_equal(moment(1) - 12, -1.2065335746, tolerance = 1e-7)
  expect_equal(moment(2) - moment(1)^2, 1.6077810346, tolerance = 1e-6)
})

test_that("the spline and both expansions follow a finer determinant", {
  q <- c(seq(-7.97, 33, by = 0.83), 40, 80)
  exact <- vapply(q, tracy_widom_log_cdf, 0, rule = gauss_legendre(70))
  expect_lt(max(abs(tracy_widom_tail(q) / -expm1(exact) - 1)), 2e-6)
  expect_equal(
    log(-tracy_widom_tail(-9, log = TRUE)),
    tracy_widom_log_cdf(-9, gauss_legendre(70)),
    tolerance = 1e-4
  )
})

test_that("the far upper tail follows its asymptotic form", {
  q <- c(20, 50, 200, 1e4)
  leading <- -2 / 3 * q^1.5 - log(4 * sqrt(pi) * q^0.75)
  gap <- tracy_widom_tail(q, log = TRUE) - leading
  expect_lt(max(abs(gap + 41 / 48 * q^-1.5)), 2e-4)
})

test_that("the tail is a positive, decreasing probability everywhere", {
  q <- c(-Inf, -1e300, seq(-40, 120, by = 0.003), 1e6, 1e100, Inf)
  tail <- tracy_widom_tail(q)
  expect_true(all(diff(tail) <= 0))
  expect_identical(range(tail), c(.Machine$double.xmin, 1))
  log_tail <- tracy_widom_tail(q, log = TRUE)
  expect_true(all(diff(log_tail[q > -20]) < 0))
  expect_identical(range(log_tail), c(-Inf, 0))
  expect_equal(exp(log_tail), tail)
  expect_identical(is.na(tracy_widom_tail(c(NA, 0))), c(TRUE, FALSE))
  expect_length(tracy_widom_tail(numeric()), 0)
})

test_that("quantiles invert the tail", {
  q <- c(-20, -8, -3.3, 0, 2, 6)
  p <- -expm1(tracy_widom_tail(q, log = TRUE))
  expect_equal(tracy_widom_quantile(p), q, tolerance = 1e-9)
  expect_identical(tracy_widom_quantile(c(0, 1, NA)), c(-Inf, Inf, NA))
})

test_that("the Airy function has its value at 0 and its first zero", {
  at_zero <- 1 / (3^(2 / 3) * gamma(2 / 3))
  expect_equal(airy(c(0, -2.338107410459767)), c(at_zero, 0))
})
