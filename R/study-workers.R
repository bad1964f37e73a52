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
  progress <- progressr::progressor(steps = length(tasks))
  # Dealt like cards, every share has cheap and costly cells alike.
  shares <- split(tasks, seq_along(tasks) %% count_shares())
  records <- map_on_plan(
    unname(shares), run_share,
    cells = cells, estimators = estimators, checkpoint = checkpoint,
    progress = progress,
    user_code = estimators, futures = length(shares),
    advice = if (is.null(checkpoint)) {
      "Set {.fn future::plan} again; use {.arg checkpoint} to keep results."
    } else {
      "Set {.fn future::plan} again, and repeat the call to resume."
    }
  )
  unlist(records, recursive = FALSE)
}

#' How many futures to make: several a worker, so that none waits long idle
#' @param workers Number; a job scheduler may report `Inf`.
#' @noRd
count_shares <- function(workers = future::nbrOfWorkers()) {
  if (workers == 1) 1 else if (is.finite(workers)) 4 * workers else 100
}

#' Run one worker's share of the tasks, saving and reporting as it goes
#' @inheritParams run_tasks
#' @param progress Function, a progressr progressor.
#' @param save_every Number of seconds.
#' @noRd
run_share <- function(tasks, cells, estimators, checkpoint, progress,
                      save_every = 2) {
  # Recorded text must not depend on the console, or on when a bar would show.
  old <- options(
    cli.num_colors = 1, cli.unicode = FALSE, cli.hyperlink = FALSE,
    cli.progress_show_after = Inf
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
