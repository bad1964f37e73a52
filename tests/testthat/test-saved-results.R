# The fixture holds one result of each kind, saved by digof 0.1.0. Never write
# it again: a new format gets a new fixture beside it.
saved <- readRDS(test_path("fixtures", "results-1.rds"))
saved_fits <- Filter(function(x) inherits(x, "scbm_fit"), saved)

test_that("saved fits still print and plot", {
  expect_named(
    saved_fits, c("digof", "rdigof", "none", "select_scbm", "fit_scbm")
  )
  for (fit in saved_fits) {
    expect_output(print(fit), paste(length(fit$sender)))
    expect_equal(unname(summary(fit)$sender_sizes), tabulate(fit$sender))
    for (type in c("matrix", "blocks", "flow")[c(TRUE, TRUE, !fit$bipartite)]) {
      text <- drawn_text(plot(fit, type = type))
      expect_match(text, "[Ss]ender", all = FALSE)
    }
  }
  expect_true("(2,2)" %in% gsub(" ", "", drawn_text(plot(saved$digof))))
})

test_that("saved fits still give their residuals, labels and test", {
  set.seed(1)
  for (fit in saved_fits) {
    expect_near(svd(residuals(fit))$d[1] - 2, fit$statistic, 1e-6)
    labels <- stats::na.omit(augment(fit)$.sender)
    expect_equal(as.vector(labels), unname(fit$sender))
    expect_identical(glance(fit)$statistic, fit$statistic)
    test <- gof_test(fit, n_boot = 19, statistic = "paper")
    expect_near(test$statistic, fit$statistic, 1e-6)
  }
  expect_identical(gof_test(saved$none, n_boot = 19)$p.value, 0.05)
  expect_named(saved$digof$sender, paste0("v", 1:40))
})

test_that("a saved path, test, simulation and study are still whole", {
  expect_identical(digof(saved$path)$sender, saved$digof$sender)
  expect_output(print(summary(saved$path)), "tau")
  expect_output(print(saved$test), "bootstrap")
  expect_near(
    summary(saved$test)$singular_values[1] - 2, saved$test$statistic, 1e-6
  )
  expect_near(gof_stat(saved$simulation, 2, 2), saved$digof$statistic, 1e-6)
  expect_equal(
    summary(saved$study)$accuracy,
    as.vector(tapply(saved$study$correct, saved$study$cell, mean))
  )
})
