# The public networks and the paper's tables are not part of the package.
# DIGOF_SHARED names their folder; tests that need them skip without it.
shared_file <- function(...) {
  path <- file.path(Sys.getenv("DIGOF_SHARED", NA), ...)
  testthat::skip_if_not(all(file.exists(path)), "the shared data are absent")
  path
}

quietly <- function(code) {
  suppressWarnings(suppressMessages(code), classes = "digof_warning")
}
