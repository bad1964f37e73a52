# Spreads a study's tasks over the workers of the user's future plan.

#' Run tasks under the current plan, and return their records in any order
#' @param tasks List, from `study_tasks()`.
#' @param cells List of lists of arguments of `simulate_scbm()`.
#' @param estimators Named list of functions.
#' @param checkpoint String, an absolute path, or `NULL`.
#' @noRd
run_tasks <- function(tasks, cells, estimators, checkpoint) {
  if (length(tasks) == 0) {
    return(list())
  }
  restore_rng <- rng_restorer()
  on.exit(restore_rng())
  needs <- estimator_needs(estimators)
  progress <- progressr::progressor(steps = length(tasks))
  # Dealt like cards, every share has cheap and costly cells alike.
  shares <- split(tasks, seq_along(tasks) %% count_shares())
  records <- tryCatch(
    future.apply::future_lapply(
      unname(shares), run_share,
      cells = cells, estimators = estimators, checkpoint = checkpoint,
      progress = progress, caller = process_id(),
      future.globals = needs$globals, future.packages = needs$packages,
      future.seed = NULL, future.chunk.size = 1
    ),
    FutureError = function(error) abort_lost_worker(error, checkpoint)
  )
  unlist(records, recursive = FALSE)
}

#' How many futures to make: several a worker, so that none waits long idle
#' @param workers Number; a job scheduler may report `Inf`.
#' @noRd
count_shares <- function(workers = future::nbrOfWorkers()) {
  if (workers == 1) 1 else if (is.finite(workers)) 4 * workers else 100
}

#' Find the global variables and attached packages that estimators use
#' @param estimators Named list of functions.
#' @noRd
estimator_needs <- function(estimators) {
  # future does not look inside a list of functions by itself.
  by_user <- function(f) !is.primitive(f) && !isNamespace(environment(f))
  found <- lapply(Filter(by_user, estimators), function(estimator) {
    future::getGlobalsAndPackages(estimator, envir = environment(estimator))
  })
  used <- unlist(lapply(found, function(x) names(x$globals)))
  # Other variables travel with the function that encloses them.
  global <- intersect(as.character(used), names(globalenv()))
  list(
    globals = mget(global, envir = globalenv()),
    packages = unique(unlist(lapply(found, `[[`, "packages")))
  )
}

#' Tell this process from any other, on any machine
#' @noRd
process_id <- function() {
  paste(Sys.info()[["nodename"]], Sys.getpid())
}

#' Run one worker's share of the tasks, saving and reporting as it goes
#' @inheritParams run_tasks
#' @param progress Function, a progressr progressor.
#' @param caller String, the `process_id()` of the process that runs the study.
#' @param save_every Number of seconds.
#' @noRd
run_share <- function(tasks, cells, estimators, checkpoint, progress, caller,
                      save_every = 2) {
  restore_rng <- rng_restorer()
  in_worker <- process_id() != caller
  # Recorded text must not depend on the console, or on when a bar would show.
  old <- options(
    cli.num_colors = 1, cli.unicode = FALSE, cli.hyperlink = FALSE,
    cli.progress_show_after = Inf,
    digof.threads = if (in_worker) 1 else getOption("digof.threads")
  )
  records <- vector("list", length(tasks))
  finished <- 0
  saved <- 0
  save_finished <- function() {
    fresh <- records[seq_len(finished - saved) + saved]
    saved <<- finished
    if (length(fresh) > 0) {
      if (!is.null(checkpoint)) save_records(fresh, checkpoint)
      progress(amount = length(fresh))
    }
  }
  # Saving on exit covers an interrupt as well as the last few records.
  on.exit({
    options(old)
    restore_rng()
    save_finished()
  })
  due <- proc.time()[["elapsed"]] + save_every
  for (task in tasks) {
    records[[finished + 1]] <- run_replicate(task, cells, estimators)
    finished <- finished + 1
    if (proc.time()[["elapsed"]] >= due) {
      save_finished()
      due <- proc.time()[["elapsed"]] + save_every
    }
  }
  records
}

#' Stop because the future framework lost a worker
#' @param error Condition of class `FutureError`.
#' @param checkpoint String or `NULL`.
#' @noRd
abort_lost_worker <- function(error, checkpoint) {
  abort(c(
    "The study stopped because a worker failed.",
    if (is.null(checkpoint)) {
      "Set {.fn future::plan} again; use {.arg checkpoint} to keep results."
    } else {
      "Set {.fn future::plan} again, and repeat the call to resume."
    },
    "The cause: {conditionMessage(error)}"
  ), class = "digof_lost_worker")
}
