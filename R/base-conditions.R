# Every condition that the package signals is made here. `message` is a cli
# template: a first line that names the cause, then optional bullets. Data go
# in as `{values}`, never pasted into the template, so that a brace in a node
# name stays text.

#' Signal a `digof_error`
#' @param message Character vector, a cli template.
#' @param class Character vector of further classes.
#' @param env Environment in which the template is filled.
#' @noRd
abort <- function(message, class = NULL, env = parent.frame()) {
  stop(new_condition(message, c(class, "digof_error", "error"), env))
}

#' Signal a `digof_warning`
#' @inheritParams abort
#' @noRd
warn <- function(message, class = NULL, env = parent.frame()) {
  warning(new_condition(message, c(class, "digof_warning", "warning"), env))
}

#' Signal a `digof_message`
#' @inheritParams abort
#' @noRd
inform <- function(message, class = NULL, env = parent.frame()) {
  note <- new_condition(message, c(class, "digof_message", "message"), env)
  note$message <- paste0(note$message, "\n")
  message(note)
}

#' Fill a template and wrap it as a condition
#' @inheritParams abort
#' @noRd
new_condition <- function(message, class, env) {
  # Unwrapped lines keep a phrase whole for code that matches on it.
  lines <- vapply(message, cli::format_inline, "", .envir = env)
  lines[-1] <- paste(cli::symbol$info, lines[-1])
  structure(
    list(message = paste(lines, collapse = "\n"), call = NULL),
    class = c(class, "condition")
  )
}
