# Any step of reading may drop, merge or guess something. Each leaves a note,
# and the function that the user called gives them all as one message.

#' Leave a note for the enclosing `with_one_message()`
#' @param ... Strings that, joined by spaces, make a cli template.
#' @param env Environment in which the template is filled.
#' @noRd
note <- function(..., env = parent.frame()) {
  condition <- new_condition(paste(c(...), collapse = " "), "digof_note", env)
  # The restart keeps the note from the handlers of the user's own code.
  withRestarts(signalCondition(condition), digof_noted = function() NULL)
}

#' Run code, then give its notes as one message
#' @param code Expression, whose value is returned.
#' @noRd
with_one_message <- function(code) {
  notes <- NULL
  keep <- function(condition) {
    notes <<- union(notes, condition$message)
    invokeRestart("digof_noted")
  }
  # A wrong guess is often the cause of an error, so the error lists the notes.
  explain <- function(error) {
    bullets <- sprintf("%s %s", cli::symbol$info, notes)
    error$message <- paste(c(error$message, bullets), collapse = "\n")
    stop(error)
  }
  result <- withCallingHandlers(code, digof_note = keep, digof_error = explain)
  if (length(notes) > 0) {
    inform(sprintf("{notes[%d]}", seq_along(notes)), "digof_input_message")
  }
  result
}

#' Run code and drop its notes
#' @inheritParams with_one_message
#' @noRd
suppress_notes <- function(code) {
  withCallingHandlers(code, digof_note = function(condition) {
    invokeRestart("digof_noted")
  })
}

#' Write a count with its noun, as in "1,200 edges"
#' @param n Number.
#' @param noun String, singular.
#' @noRd
count_of <- function(n, noun) {
  paste0(big_number(n), " ", noun, if (n != 1) "s")
}

#' Quote the first few of some strings, shortened if long
#' @param x Character vector.
#' @param most Integer, how many to show.
#' @noRd
quoted <- function(x, most = 3) {
  shown <- utils::head(x, most)
  long <- which(nchar(shown, allowNA = TRUE) > 60)
  shown[long] <- paste0(substr(shown[long], 1, 57), "...")
  toString(c(encodeString(shown, quote = "\""), if (length(x) > most) "..."))
}

#' Stop at a line of a file; `read_network()` adds the file's name
#' @param line Integer, or `NA` if the format's parser tells none.
#' @param message Character vector, a cli template.
#' @param env Environment in which the template is filled.
#' @noRd
abort_line <- function(line, message, env = parent.frame()) {
  place <- if (is.na(line)) "In its data" else sprintf("On line %d", line)
  message[1] <- paste0(place, ": ", message[1])
  abort(message, env = env)
}

#' Stop unless a suggested package is installed
#' @param package String.
#' @param purpose String that starts the message.
#' @noRd
need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(c(
      "{purpose} needs the {package} package.",
      "Install it with {.code install.packages(\"{package}\")}."
    ))
  }
}
