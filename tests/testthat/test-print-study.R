scripted_study <- function() {
  turn <- 0
  quietly(small_study(reps = 4, design = small_design[1, ], list(
    fit = function(x) {
      turn <<- turn + 1
      if (turn == 4) stop("broken")
      fake_fit(2, c(3, 3, 1)[turn])
    },
    number = function(x) {
      if (turn == 1) warning("careful")
      c(1, 2, 6, NA)[turn]
    }
  )))
}

test_that("summary() gives accuracy or mean, with Monte Carlo error", {
  expect_equal(summary(scripted_study()), data.frame(
    cell = 1L, n = 20, ks = 2, kr = 3, rho = 0.5,
    estimator = c("fit", "number"), reps = 4L, failed = 1:0, missing = 0:1,
    warned = 0:1, accuracy = c(0.5, NA), mean = c(NA, 3),
    mc_error = c(0.25, sqrt(7 / 3))
  ))
})

test_that("summary() works on some of the rows, but needs the columns", {
  study <- small_study(list(n = function(x) nrow(x$A)))
  expect_identical(summary(subset(study, n == 30))$mean, 30)
  expect_said(summary(study[1:3]))
})

test_that("print() shows the size and the first rows", {
  study <- scripted_study()
  expect_said(
    study,
    subset(study, replicate == 1),
    study[1:2, c("n", "estimator")]
  )
})

test_that("list columns get short, distinct labels", {
  column <- list(NULL, c(10, 20), diag(2), diag(2) / 2, diag(2), 1 / 3, 0.3331)
  expect_identical(
    label_values(column),
    c("default", "10/20", "#3", "#4", "#3", "0.333", "0.333 #1")
  )
})

test_that("joined studies keep their designs apart, and pool like ones", {
  of_size <- function(n, seed) {
    design <- data.frame(n = n, ks = 2, kr = 2)
    scbm_study(design, list(nodes = function(x) nrow(x$A)), 2, seed = seed)
  }
  joined <- rbind(of_size(30, 1), of_size(20, 1), of_size(30, 2))
  expect_equal(
    summary(joined)[c("n", "reps", "mean")],
    data.frame(n = c(30, 20), reps = c(4L, 2L), mean = c(30, 20))
  )
  expect_output(print(joined), "2 cells")
  expect_identical(study_figure(summary(joined), NULL)$xlab, "n")
})
