test_that("a path shows both rules at their defaults", {
  figure <- path_figure(path_with(c(8, 0.5, -0.3)))
  expect_equal(figure$points$value, c(8, 0.5, 0.3, 16, 5 / 3))
  expect_identical(figure$points$chosen, c(FALSE, FALSE, TRUE, TRUE, FALSE))
  expect_identical(which(figure$points$negative), 3L)
  expect_equal(figure$thresholds, c(120^-0.2, 10))
  expect_identical(figure$main, "DiGoF: (2, 1); RDiGoF: (1, 2)")
})

test_that("a selection shows its own rule, and circles only what it accepted", {
  path <- falling_path()
  figure <- fit_figure(rdigof(path, tau = 3))
  expect_identical(figure$points$m[figure$points$chosen], c(5L, 5L))
  expect_identical(figure$thresholds[2], 3)
  figure <- fit_figure(digof(path, epsilon = 0.4))
  expect_equal(figure$thresholds, c(120^-0.4, NA))
  refused <- fit_figure(quietly(rdigof(path, tau = 500)))
  expect_false(any(refused$points$chosen))
  expect_identical(refused$main, "RDiGoF accepted no candidate")
  expect_identical(fit_figure(level_selection())$sub, "Rule: p-value > 0.05")
})

test_that("the scale is logarithmic only under a peak, and loses no point", {
  expect_identical(path_figure(path_with(c(2, 1.5, 1)))$log, "")
  figure <- path_figure(path_with(c(8, 4, 0, 0)))
  expect_identical(figure$log, "y")
  expect_equal(path_panel(figure, 1)$points$y, c(8, 4, rep(120^-0.2 / 2, 2)))
  ratios <- path_panel(figure, 2)$points
  expect_identical(ratios$y, c(2, 20))
  expect_identical(ratios$symbol, c(16, 24))
})

test_that("a single candidate gets no panel for ratios", {
  figure <- staged(path_figure(path_with(4)), c(7, 7))
  expect_identical(figure$panels, 1)
  expect_false(grepl("tau", figure$sub))
})

test_that("labels are thinned, and the choice always has one", {
  expect_identical(spaced_labels(1:10, 3, 5L), c(1L, 5L, 8L))
  path <- planted(gof_path, 20, n_start = 1, tol = 0.1)
  path$statistic <- replace(rep(4, 400), 203, 0.01)
  labels <- grep("^[(][0-9]", drawn_text(plot(path)), value = TRUE)
  expect_true(pair_label(path)[203] %in% labels)
  expect_true(length(labels) %in% 15:45)
})
