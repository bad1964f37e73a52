#' A progress bar that costs nothing until it is due
#'
#' Most calls end in milliseconds, less than cli needs to set a bar up.
#' @param name String, what is being done.
#' @param total Number of steps, or `NA` for a spinner.
#' @param env Environment of the call whose end closes the bar.
#' @return A list of functions: `tick()` redraws, and `set(done)` advances.
#' @noRd
new_progress <- function(name, total = NA, env = parent.frame()) {
  force(env)
  due <- unclass(Sys.time()) + getOption("cli.progress_show_after", 2)
  id <- NULL
  position <- 0
  tick <- function() {
    if (is.null(id)) {
      if (unclass(Sys.time()) < due) {
        return(invisible())
      }
      id <<- cli::cli_progress_bar(
        name,
        total = total, current = FALSE, auto_terminate = FALSE, .envir = env,
        format = if (is.na(total)) "{cli::pb_spin} {cli::pb_name}"
      )
      cli::cli_progress_update(id = id, set = position, force = TRUE)
    }
    cli::cli_progress_update(id = id, set = position)
  }
  list(tick = tick, set = function(done) {
    position <<- done
    tick()
  })
}
