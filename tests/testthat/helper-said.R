# Snapshots what each expression says: what it prints, and the text of its
# messages, warnings and error. testthat's own record of conditions differs
# between its versions, so this one is used instead. A visible value is printed
# only if nothing else was said; an expression that says nothing fails.
expect_said <- function(..., transform = identity) {
  env <- parent.frame()
  testthat::local_reproducible_output()
  withr::local_pdf(NULL)
  said <- vapply(as.list(substitute(list(...)))[-1], function(code) {
    label <- deparse1(code, width.cutoff = 500)
    lines <- utils::capture.output(print_said(code, env))
    if (length(lines) == 0) stop("Nothing was said by ", label)
    paste0(c(paste(">", label), transform(lines)), "\n", collapse = "")
  }, "")
  testthat::expect_snapshot_output(writeLines(said))
}

# Conditions of other packages pass through, so that the test fails on them.
print_said <- function(code, env) {
  signalled <- FALSE
  show <- function(kind, restart = NULL) {
    function(condition) {
      signalled <<- TRUE
      writeLines(condition_text(condition, kind))
      if (!is.null(restart)) invokeRestart(restart)
    }
  }
  tryCatch(
    withCallingHandlers(
      {
        result <- withVisible(eval(code, env))
        if (result$visible && !signalled) print(result$value)
      },
      digof_message = show("Message", "muffleMessage"),
      digof_warning = show("Warning", "muffleWarning")
    ),
    digof_error = show("Error")
  )
  invisible()
}

condition_text <- function(condition, kind) {
  if (class(condition)[1] != paste0("digof_", tolower(kind))) {
    kind <- sprintf("%s <%s>", kind, class(condition)[1])
  }
  text <- sub("\n$", "", conditionMessage(condition))
  paste0(kind, ": ", gsub(paste0("\n", cli::symbol$info, " "), "\n* ", text))
}
