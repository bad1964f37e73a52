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
  # Its usual caller puts the kind of generator back.
  restore_rng <- rng_restorer()
  withr::defer(restore_rng())
  folder <- withr::local_tempdir()
  cells <- design_cells(small_design)
  records <- run_share(
    study_tasks(cell_keys(cells), 1:2, 1L), cells,
    list(files = function(x) length(list.files(folder))), folder,
    progress = function(amount) NULL, save_every = -1
  )
  expect_equal(study_table(records, small_design)$value, 0:3)
})

test_that("the number of shares is bounded under any plan", {
  expect_identical(vapply(c(1, 2, Inf), count_shares, 0), c(1, 8, 100))
})

test_that("a lost worker's message says what to do", {
  lost <- errorCondition("connection lost", class = "FutureError")
  expect_said(abort_future(lost, "Set {.fn future::plan} again."))
  other <- simpleError("not from future")
  expect_null(abort_future(other, "Unused."))
})

# Evaluates code as a script would, and removes what it defines afterwards.
local_script <- function(code, env = parent.frame()) {
  before <- ls(globalenv())
  withr::defer(envir = env, {
    rm(list = setdiff(ls(globalenv()), before), envir = globalenv())
  })
  eval(substitute(code), globalenv())
}

test_that("estimators find on workers what they find in the session", {
  withr::local_package("Matrix")
  withr::local_options(study_test = 7, digits = 3, digof.layout = "sliced")
  attach(list(attached_value = 11), name = "study_test")
  withr::defer(detach("study_test"))
  estimators <- local_script({
    assign("FUN", function(x) 2)
    assign("X", 3)
    k <- 4
    hidden <- 5
    by_name <- function() 6
    toolbox <- list(tools = list(f = function() hidden))
    length.study_test <- function(x) k + 4
    odd <- structure(list(), class = "study_test")
    list(
      density = function(s) mean(s$A) == sum(s$A) / length(s$A),
      fun = function(s) FUN(s),
      x = function(s) X,
      enclosed = local({
        k <- -1
        function(s) k
      }),
      global = function(s) k,
      listed = function(s) toolbox$tools$f(),
      named = function(s) do.call("by_name", list()),
      option = function(s) getOption("study_test"),
      method = function(s) length(odd),
      printed = function(s) nchar(format(pi)),
      layout = function(s) identical(options()$digof.layout, "sliced"),
      attached = function(s) attached_value
    )
  })
  here <- small_study(estimators, 1)
  expect_identical(here$value, rep(c(1, 2, 3, -1, 4:8, 4, 1, 11), 2))
  local_socket_plan()
  expect_identical(small_study(estimators, 1), here)
})

test_that("workers load the methods of the objects that estimators use", {
  skip_if_not_installed("bit64")
  estimators <- local_script({
    large <- bit64::as.integer64(12)
    list(value = function(s) as.double(large))
  })
  local_socket_plan()
  expect_identical(small_study(estimators, 1)$value, c(12, 12))
})

test_that("future's limit on size is named, and binds only what is sent", {
  estimators <- local_script({
    ballast <- numeric(1e6)
    list(size = function(s) length(ballast))
  })
  withr::local_options(future.globals.maxSize = 4e6)
  expect_identical(small_study(estimators, 1)$value, c(1e6, 1e6))
  local_socket_plan()
  expect_said(small_study(estimators, 1), transform = function(said) said[1:2])
})

test_that("work on the plan keeps its order, and the random stream", {
  set.seed(1)
  before <- .Random.seed
  shift <- function(item, by) {
    set.seed(item, "L'Ecuyer-CMRG")
    if (item > 1) item + by
  }
  expected <- list(NULL, 12, 13, 14, 15)
  expect_identical(map_on_plan(1:5, shift, by = 10), expected)
  local_socket_plan()
  expect_identical(map_on_plan(1:5, shift, by = 10), expected)
  expect_identical(map_on_plan(list(), shift), list())
  expect_identical(.Random.seed, before)
})
