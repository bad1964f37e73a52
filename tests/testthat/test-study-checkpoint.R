test_that("an interrupted study resumes without its seed or any repeat", {
  folder <- file.path(withr::local_tempdir(), "new", "folder")
  withr::local_seed(3)
  calls <- 0
  estimators <- list(edges = function(x) {
    calls <<- calls + 1
    # Like Ctrl-C, this jumps out past every error handler.
    if (calls == 5) invokeRestart("leave")
    count_edges(x)
  })
  run <- function(reps) {
    small_study(estimators, reps, seed = NULL, checkpoint = folder)
  }
  withRestarts(run(3), leave = function() NULL)
  expect_said(resumed <- run(3))
  expect_identical(calls, 7)
  set.seed(3)
  expect_identical(resumed, small_study(seed = NULL))

  seed <- attr(resumed, "seed")
  expect_identical(quietly(run(2)), small_study(reps = 2, seed = seed))
  expect_identical(quietly(run(4)), small_study(reps = 4, seed = seed))
  expect_identical(calls, 9)
})

test_that("the checkpoint of another study is refused", {
  folder <- withr::local_tempdir()
  small_study(checkpoint = folder)
  expect_said(
    small_study(design = small_design[2:1, ], checkpoint = folder),
    small_study(list(other = count_edges), checkpoint = folder),
    small_study(list(edges = draw_uniform), checkpoint = folder),
    small_study(seed = 2, checkpoint = folder)
  )
  expect_identical(estimator_code(stats::median), "median")
})

test_that("a design whose names give another model is another study", {
  B <- matrix(c(0.9, 0, 0.9, 0), 2, dimnames = list(c("busy", "idle"), NULL))
  run <- function(prop, folder) {
    design <- data.frame(n = 40, B = I(list(B)), sender_prop = I(list(prop)))
    small_study(design = design, checkpoint = folder)
  }
  folder <- withr::local_tempdir()
  busy <- run(c(busy = 9, idle = 1), folder)
  expect_gt(min(busy$value), max(run(c(idle = 9, busy = 1), NULL)$value))
  expect_error(run(c(idle = 9, busy = 1), folder), class = "digof_other_study")
  expect_identical(suppressMessages(run(c(busy = 9, idle = 1), folder)), busy)
})

test_that("damaged, repeated and half-written parts lose nothing", {
  folder <- withr::local_tempdir()
  study <- small_study(checkpoint = folder)
  part <- list.files(folder, "^part", full.names = TRUE)[1]
  file.copy(part, file.path(folder, "part-copy.rds"))
  writeLines("half", file.path(folder, ".draft-1"))
  expect_identical(suppressMessages(small_study(checkpoint = folder)), study)
  unlink(list.files(folder, "^part", full.names = TRUE))
  writeLines("damaged", file.path(folder, "part-1.rds"))
  expect_said(again <- small_study(checkpoint = folder))
  expect_identical(again, study)
})

test_that("unusable folders are refused", {
  withr::local_dir(withr::local_tempdir())
  dir.create("taken")
  writeLines("mine", "taken/notes.txt")
  dir.create("damaged")
  writeLines("damaged", "damaged/study.rds")
  dir.create("later")
  saveRDS(list(format = 99L), "later/study.rds")
  expect_said(
    small_study(checkpoint = TRUE),
    small_study(checkpoint = "taken"),
    small_study(checkpoint = "damaged"),
    small_study(checkpoint = "later"),
    save_atomically(1, "absent/study.rds")
  )
  expect_error(small_study(checkpoint = "taken/notes.txt"), "Cannot write")
})

# The fixture holds replicates 1 and 2 of this call. Never write it again: a new
# format gets a new fixture beside it.
test_that("a checkpoint of format 1 still resumes, on the same streams", {
  folder <- withr::local_tempdir()
  fixture <- test_path("fixtures", "checkpoint-1")
  file.copy(list.files(fixture, full.names = TRUE), folder, copy.mode = FALSE)
  estimators <- list(u = function(x) c(draw = stats::runif(1), n = nrow(x$A)))
  expect_said(
    study <- small_study(estimators, seed = NULL, checkpoint = folder)
  )
  expect_identical(study, small_study(estimators, seed = 2026))
})
