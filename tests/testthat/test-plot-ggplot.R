skip_if_not_installed("ggplot2")

test_that("a path's ggplot has the thresholds, the values and the choice", {
  path <- falling_path()
  layers <- ggplot2::ggplot_build(ggplot2::autoplot(path))$data
  expect_equal(10^layers[[1]]$yintercept, c(120^-0.2, 10))
  expect_equal(10^layers[[3]]$y, c(abs(path$statistic), path$ratio[-1]))
  expect_equal(layers[[4]]$x, c(7, 7))
})

test_that("heat maps, flows and tests draw the prepared data", {
  fit <- evidence_selection()
  layer <- function(i, ...) ggplot2::layer_data(ggplot2::autoplot(...), i)
  expect_identical(layer(2, fit, "blocks")$label, number_label(fit$B, 2))
  expect_equal(layer(2, fit, "matrix")$yend, -70)
  expect_equal(layer(3, fit, "matrix")$x, c(55, 80))
  expect_equal(unlist(layer(3, fit)[c("xmax", "ymax")]), c(xmax = 3, ymax = 2))
  ribbons <- marks_of(fit_figure(fit, "flow"), "polygon")[[1]]
  expect_equal(-layer(1, fit, "flow")$y, ribbons$y)
  expect_identical(layer(1, fit, "flow")$fill, ribbons$fill)
  expect_equal(layer(1, test_with())$ymax, 2.03)
})

test_that("every ggplot draws quietly, with the user's title", {
  objects <- list(
    path_with(4), falling_path(), planted(digof, 1), evidence_selection(),
    test_with()
  )
  for (object in objects) {
    plot <- ggplot2::autoplot(object, main = "Mine")
    expect_true("Mine" %in% drawn_text(expect_silent(print(plot))))
  }
  expect_said(ggplot2::autoplot(falling_path(), las = 2))
})
