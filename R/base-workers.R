# The one place that hands work to the user's future plan.

#' `lapply()` under the current plan
#'
#' `fun` sets its own seed if it draws; the caller's random stream is left as it
#' was. In another process the package uses one thread.
#' @param items Vector or list.
#' @param fun Function of an item and `...`, from this package.
#' @param ... Further arguments of `fun`.
#' @param user_code List of the user's functions that `fun` will call.
#' @param futures Number: into how many parts to cut the items.
#' @param advice String, a cli template: what to do if a worker is lost.
#' @noRd
map_on_plan <- function(items, fun, ..., user_code = list(),
                        futures = min(future::nbrOfWorkers(), 100),
                        advice = "Set {.fn future::plan} again.") {
  restore_rng <- rng_restorer()
  on.exit(restore_rng())
  parts <- split(items, ceiling(seq_along(items) * futures / length(items)))
  job <- list(fun = fun, arguments = list(...), caller = process_id())
  values <- withCallingHandlers(
    {
      needs <- session_needs(user_code)
      job <- c(job, needs[c("options", "namespaces")])
      future::value(lapply(unname(parts), start_part, job, needs))
    },
    error = function(error) abort_future(error, advice)
  )
  as.list(unlist(values, recursive = FALSE))
}

#' Start the future of some items
#' @param items Vector or list.
#' @param job List, made by `map_on_plan()`.
#' @param needs List, from `session_needs()`.
#' @noRd
start_part <- function(items, job, needs) {
  # These names share the worker's global environment with the user's.
  own <- list(.digof_run = run_part, .digof_items = items, .digof_job = job)
  future::future(
    quote(.digof_run(.digof_items, .digof_job)),
    substitute = FALSE, envir = globalenv(), seed = NULL,
    globals = c(own, needs$globals), packages = needs$packages
  )
}

#' Run some items, in whichever process the plan chose
#' @inheritParams start_part
#' @noRd
run_part <- function(items, job) {
  restore_rng <- rng_restorer()
  on.exit(restore_rng())
  if (process_id() != job$caller) {
    lapply(job$namespaces, requireNamespace, quietly = TRUE)
    job$options$digof.threads <- 1
    before <- options(job$options)
    on.exit(options(before), add = TRUE)
  }
  do.call(lapply, c(list(items, job$fun), job$arguments), quote = TRUE)
}

#' Tell this process from any other, on any machine
#' @noRd
process_id <- function() {
  paste(Sys.info()[["nodename"]], Sys.getpid())
}

#' Explain an error of the future framework, and let any other pass
#' @param error Condition.
#' @inheritParams map_on_plan
#' @noRd
abort_future <- function(error, advice) {
  cause <- conditionMessage(error)
  # This error has no class of its own, and in old versions not even future's.
  if (grepl("exceeds the maximum allowed size", cause, fixed = TRUE)) {
    abort(c(
      "The data to send to each worker are larger than future allows.",
      "Raise {.code options(future.globals.maxSize = )}, which counts bytes.",
      "The cause: {cause}"
    ), class = "digof_limit_error")
  }
  if (inherits(error, "FutureError")) {
    abort(
      c("Stopped because a worker failed.", advice, "The cause: {cause}"),
      class = "digof_lost_worker"
    )
  }
}
