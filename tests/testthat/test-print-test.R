test_that("a test says how it was calibrated, and what to do on rejection", {
  expect_said(
    test_with(),
    test_with(
      p.value = 0.01, draws = numeric(99), calibration = "bootstrap",
      reason = "the network is small", data.name = strrep("long", 30),
      method = "Goodness-of-fit test of a co-block model (bootstrap, 99 draws)"
    )
  )
})

test_that("returned ties are mentioned only where they are notable", {
  expect_null(reciprocity_line(test_with(tied_share = 0.5)))
  A <- planted_network()
  A[1:50, 1:50] <- A[1:50, 1:50] * t(A[1:50, 1:50])
  test <- test_with(A = A)
  expect_said(say(reciprocity_line(test)))
  test$calibration <- "bootstrap"
  expect_said(say(reciprocity_line(test)))
})

test_that("of several layers, the one that returns most ties is named", {
  set.seed(2)
  layers <- replicate(3, simulate_scbm(60, 1, 1, 0.3)$A, simplify = FALSE)
  layers[[2]] <- sign(layers[[2]] + Matrix::t(layers[[2]]))
  test <- gof_test(stats::setNames(layers, c("a", "b", "c")), 1, 1, n_boot = 1)
  expect_match(reciprocity_line(test), "100% of pairs .* in layer b;")
})

test_that("a summary counts the edges and observed cells of the test's layer", {
  set.seed(3)
  layers <- replicate(2, simplify = FALSE, {
    (stats::runif(40^2) < 0.4) * sample(9, 40^2, TRUE) * !diag(40)
  })
  layers[[2]][1:10, 11:40] <- NA
  test <- gof_test(
    layers,
    sender = rep(1:2, c(10, 30)), receiver = rep(1:2, c(10, 30)),
    family = "ordinal", missing = "unobserved", n_boot = 1
  )
  test$layer <- "2"
  misfit <- summary(test)
  expect_equal(
    misfit$senders$degree[order(as.integer(misfit$senders$node))],
    rowSums(layers[[2]] > 0, na.rm = TRUE)
  )
  expect_equal(sort(misfit$blocks$cell_share), c(0, 1, 3, 9) / 13)
})

test_that("a test's summary lists the largest parts", {
  misfit <- summary(test_with())
  expect_lte(max(nchar(capture.output(misfit))), 80)
  misfit$singular_values <- c(2.01, 1.9)
  misfit$blocks <- data.frame(
    sender = 1:2, receiver = 1L, share = c(0.8, 0.2), cell_share = 0.5
  )
  misfit$senders <- misfit$receivers <- data.frame(
    node = c(strrep("name", 20), "b"), group = 1L, degree = 9,
    loading = c(0.8, -0.6), share = c(0.64, 0.36)
  )
  expect_said(print(misfit, n = 1))
  misfit$test$p.value <- 0
  expect_output(print(misfit), "p-value < 2e-16", fixed = TRUE)
})

test_that("an edited test is refused", {
  withr::local_pdf(NULL)
  for (method in c(print, plot, tidy, glance)) {
    expect_error(method(test_with(z = "a")), "test", class = "digof_error")
  }
  expect_said(print(test_with(null_edge = 1)))
})

test_that("a test without power says so", {
  weak <- test_with(calibration = "bootstrap", null_edge = c(1, 2, 4))
  expect_said(weak)
  expect_no_match(capture_output(print(test_with())), "little power")
})

test_that("a summary does not take too few draws for a pass", {
  test <- planted(gof_test, 1, 1, method = "bootstrap", n_boot = 3)
  lines <- capture.output(summary(test))
  expect_match(lines, "No draw was as extreme", all = FALSE)
  expect_false(any(grepl("not rejected", lines)))
})
