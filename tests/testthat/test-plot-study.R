plotted_study <- function() {
  small_study(
    list(fit = function(x) fake_fit(2, 2), n = function(x) nrow(x$A)),
    reps = 2, design = expand.grid(ks = 1:2, kr = 2, n = c(10, 20, 30))
  )
}

test_that("the column that leaves the fewest panels runs along the axis", {
  cells <- summary(plotted_study())
  points <- study_points(cells, NULL)
  expect_identical(points$x, rep(c(10, 20, 30), each = 2, times = 2))
  expect_identical(points$y, c(0, 1, 0, 1, 0, 1, 10, 10, 20, 20, 30, 30))
  expect_identical(
    unique(points$panel),
    c("accuracy ks = 1", "accuracy ks = 2", "mean ks = 1", "mean ks = 2")
  )
  expect_identical(unique(study_points(cells, "ks")$title)[3], "n = 30")
  expect_identical(study_points(cells[1:2, ], NULL)$along[1], "estimator")
})

test_that("plot() returns the summary and restores par()", {
  withr::local_pdf(NULL)
  graphics::par(mfrow = c(1, 2), cex = 0.9, mar = c(3, 3, 1, 1))
  settings <- c("mfrow", "cex", "mar", "oma", "mgp", "las", "tcl")
  before <- graphics::par(settings)
  study <- plotted_study()
  expect_identical(expect_invisible(plot(study)), summary(study))
  expect_identical(plot(study, along = "estimator"), summary(study))
  expect_identical(graphics::par(settings), before)
})

test_that("many estimators get distinct colours and room for their names", {
  withr::local_pdf(NULL)
  expect_length(unique(series_style(20)$colour[1:20]), 20)
  turned <- function(labels) {
    turned_to_fit(axis_ticks(seq_along(labels), labels), 6)$upright
  }
  expect_false(turned(c("a", "b")))
  expect_true(turned(paste("threshold", 1:20)))
})

test_that("both back ends draw a study, and tidy() gives its numbers", {
  study <- plotted_study()
  expect_identical(tidy(study), summary(study))
  expect_drawn(drawn_by_both(study, main = "Mine"), c("Mine", "fit", "n", "30"))
  expect_drawn(drawn_by_both(study[study$cell == 1, ]), c("fit", "estimator"))
  figure <- study_figure(summary(study), NULL)
  points <- marks_of(figure, "point")[[1]]
  expect_equal(points$y, c(0, 0, 0, 1, 1, 1, 10, 20, 30, 10, 20, 30))
  expect_equal(points$panel, rep(1:4, each = 3))
})

test_that("plot() says why it cannot draw", {
  plot_small <- function(...) {
    withr::with_pdf(NULL, plot(...), width = 2, height = 2)
  }
  expect_said(
    plot_small(plotted_study()),
    plot_small(plotted_study(), along = "rho"),
    plot_small(small_study(list(none = function(x) NA)))
  )
})
