test_that("one seed gives identical results on one thread and on two", {
  everything <- function(threads) {
    withr::local_options(digof.threads = threads)
    set.seed(1)
    sparse <- simulate_scbm(5000, 2, 3, 0.07)
    dense <- simulate_scbm(1500, 3, 3, 0.5)
    small <- simulate_scbm(300, 3, 4, 0.2, degree_correction = TRUE)
    list(
      digof(sparse), fit_scbm(sparse, 2, 3), gof_stat(dense, 3, 3),
      quietly(rdigof(small, 3)), gof_path(small, 5), select_scbm(small),
      .Random.seed
    )
  }
  expect_identical(everything(1), everything(2))
})

test_that("children forked amid threaded work finish, with the same result", {
  found <- in_fresh_r(timeout = 120, function() {
    set.seed(1)
    sim <- digof::simulate_scbm(3000, 2, 2, 0.05)
    score <- function(i) withr::with_seed(1, digof::gof_stat(sim, 2, 2))
    fork <- function(run) unlist(parallel::mclapply(1:2, run, mc.cores = 2))
    c(score(), fork(function(i) c(score(), fork(score))), score())
  })
  expect_identical(found, rep(found[1], 8))
})

test_that("a child may be the first to load the package, after OpenMP ran", {
  skip_if(nzchar(Sys.getenv("TSAN_OPTIONS")), "OpenMP is not instrumented")
  found <- in_fresh_r(timeout = 120, function() {
    data.table::setDTthreads(2)
    data.table::setorderv(data.table::data.table(a = stats::runif(5e5)), "a")
    job <- parallel::mcparallel({
      set.seed(1)
      digof::digof(digof::simulate_scbm(1500, 3, 3, 0.2))$ks
    })
    on.exit(tools::pskill(job$pid, tools::SIGKILL))
    unlist(parallel::mccollect(job, wait = FALSE, timeout = 100), FALSE, FALSE)
  })
  expect_identical(found, 3L)
})

test_that("a helper starts on demand, sleeps, takes no signal and is joined", {
  skip_if_not(dir.exists("/proc/self/task"), "no list of threads")
  skip_if(.Call(C_capabilities)$max_threads < 2, "one processor")
  skip_if(nzchar(Sys.getenv("TSAN_OPTIONS")), "the sanitiser has a thread")
  seen <- in_fresh_r(timeout = 120, function() {
    loadNamespace("digof")
    before <- dir("/proc/self/task")
    helpers <- function() setdiff(dir("/proc/self/task"), before)
    status <- function(field) {
      lines <- readLines(file.path("/proc/self/task", helpers(), "status"))
      sub(".*:\\s*", "", grep(field, lines, value = TRUE))
    }
    work <- function(threads) {
      options(digof.threads = threads)
      digof::gof_stat(digof::simulate_scbm(3000, 2, 2, 0.05), 2, 2)
      length(helpers())
    }
    # The system takes a moment to show a thread as asleep, or as gone.
    soon <- function(holds) {
      for (wait in 1:200) if (!holds()) Sys.sleep(0.05)
      holds()
    }
    counts <- c(work(1), work(2), work(2))
    asleep <- soon(function() startsWith(status("^State"), "S"))
    blocked <- strtoi(substring(status("^SigBlk"), 13), 16)
    unloadNamespace("digof")
    gc()
    joined <- soon(function() length(helpers()) == 0)
    list(
      counts = c(counts, work(2)), asleep = asleep, joined = joined,
      blocks_interrupt = bitwAnd(blocked, 2^(tools::SIGINT - 1)) > 0
    )
  })
  expect_identical(seen, list(
    counts = c(0L, 1L, 1L, 1L), asleep = TRUE, joined = TRUE,
    blocks_interrupt = TRUE
  ))
})

test_that("the limit on threads that clusters set is kept", {
  withr::local_envvar(OMP_THREAD_LIMIT = "1")
  expect_identical(.Call(C_capabilities)$max_threads, 1L)
})

test_that("layers that threads build whole give one result, and are freed", {
  set.seed(1)
  sim <- simulate_scbm(600, B = array(0.02 + 0.1 * diag(2), c(2, 2, 9)))
  found <- function(threads) {
    withr::local_options(digof.threads = threads)
    withr::with_seed(1, gof_path(sim, 2))
  }
  gc()
  before <- .Call(C_capabilities)$live_bytes
  expect_identical(found(2), found(1))
  expect_identical(.Call(C_capabilities)$live_bytes, before)
})
