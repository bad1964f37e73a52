test_that("socket workers give the same table, on one thread each", {
  withr::local_options(digof.threads = 2)
  assign("digof_test_offset", 100, globalenv())
  withr::defer(rm("digof_test_offset", envir = globalenv()))
  withr::local_package("tools")
  estimators <- list(
    edges = count_edges, u = draw_uniform, noisy = function(x) {
      warning("careful")
      1
    },
    global = eval(
      quote(function(x) digof_test_offset + nchar(file_ext("a.rds"))),
      globalenv()
    )
  )
  where <- list(at = function(x) {
    c(pid = Sys.getpid(), threads = getOption("digof.threads"))
  })
  here <- small_study(estimators, 5)
  expect_identical(here$value[4], 103)
  expect_equal(unique(small_study(where)$value), c(Sys.getpid(), 2))

  pids <- local_socket_plan()
  expect_identical(small_study(estimators, 5), here)
  expect_setequal(small_study(where)$value, c(pids, 1))
  expect_identical(getOption("digof.threads"), 2)
})

test_that("a study resumes to the same table after a worker dies", {
  folder <- withr::local_tempdir()
  doomed <- 0L
  calls <- 0
  fatal_draw <- NA
  estimators <- list(u = function(x) {
    u <- stats::runif(1)
    if (identical(u, fatal_draw) && Sys.getpid() %in% doomed) {
      tools::pskill(Sys.getpid(), tools::SIGTERM)
      Sys.sleep(10)
    }
    calls <<- calls + 1
    u
  })
  whole <- small_study(estimators, 8)
  # The seventh task is in the last share, so others have finished before it.
  fatal_draw <- whole$value[7]
  local({
    doomed <<- local_socket_plan()
    expect_error(
      small_study(estimators, 8, checkpoint = folder),
      class = "digof_lost_worker"
    )
  })
  calls <- 0
  expect_message(
    resumed <- small_study(estimators, 8, checkpoint = folder), "Resuming"
  )
  expect_identical(resumed, whole)
  expect_true(calls >= 1 && calls < 16)
})

test_that("progress is reported for every replicate", {
  withr::local_options(progressr.enable = TRUE)
  steps <- 0
  progressr::with_progress(
    withCallingHandlers(small_study(), progression = function(event) {
      if (event$type == "update") steps <<- steps + event$amount
    }),
    handlers = progressr::handler_void()
  )
  expect_identical(steps, 6)
})

test_that("a worker saves as it goes", {
  folder <- withr::local_tempdir()
  cells <- design_cells(small_design)
  records <- run_share(
    study_tasks(cell_keys(cells), 1:2, 1L), cells,
    list(files = function(x) length(list.files(folder))), folder,
    progress = function(amount) NULL, caller = "elsewhere", save_every = -1
  )
  expect_equal(study_table(records, small_design)$value, 0:3)
})

test_that("the number of shares is bounded under any plan", {
  expect_identical(vapply(c(1, 2, Inf), count_shares, 0), c(1, 8, 100))
})

test_that("a lost worker's message says what to do", {
  expect_said(
    abort_lost_worker(simpleError("connection lost"), NULL),
    abort_lost_worker(simpleError("connection lost"), "folder")
  )
})
