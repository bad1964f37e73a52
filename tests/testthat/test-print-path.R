test_that("a path and its summary print briefly", {
  path <- falling_path()
  expect_said(
    print(path, n = 3),
    summary(path),
    summary(path_with(0.1)),
    summary(path_with(4, k_max = 1)),
    summary(path_with(c(8, 4, 1.9999, 0)))
  )
  expect_length(capture.output(print(path, n = Inf)), 13)
  expect_error(print(path, rows = 3), "rows", class = "digof_error")
})

test_that("the summary is the table of record highs", {
  highs <- summary(falling_path())
  expect_s3_class(highs, "data.frame")
  expect_identical(highs[, ], data.frame(
    m = c(2L, 5L, 7L), ks = c(1L, 2L, 2L), kr = c(2L, 2L, 3L),
    ratio = c(2, 4, 200), tau_from = c(0, 2, 4), tau_to = c(2, 4, 200)
  ))
  expect_identical(highs[2, "m"], 5L)
  expect_identical(attr(highs, "digof")$m, 7L)
})

test_that("each range of tau is exactly what rdigof() does", {
  paths <- list(
    planted(gof_path, 4), falling_path(), path_with(c(0.1, 4, 0.001)),
    path_with(c(-3, 4, 1)), path_with(c(4, 2, 0, 0, 3, 0)),
    path_with(c(4, 2, 1, 0.5))
  )
  for (path in paths) {
    highs <- summary(path)
    ends <- c(highs$tau_to, path$ratio)
    taus <- c(1e-9, 1e300, ends, ends * (1 - 1e-15))
    for (tau in unique(taus[is.finite(taus) & taus > 0])) {
      fit <- quietly(rdigof(path, tau = tau))
      row <- highs$tau_from <= tau & tau < highs$tau_to
      expect_identical(
        c(highs$ks[row], highs$kr[row]), c(fit$ks, fit$kr)[fit$accepted]
      )
    }
    fit <- quietly(digof(path))
    choice <- attr(highs, "digof")
    expect_identical(c(choice$ks, choice$kr), c(fit$ks, fit$kr)[fit$accepted])
  }
})

test_that("a damaged path prints as a table, but has no summary", {
  twice <- rbind(falling_path(), falling_path())
  expect_length(capture.output(twice), 19)
  expect_said(summary(twice))
})
