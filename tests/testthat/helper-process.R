in_fresh_r <- function(code, ..., run = callr::r) {
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  testthat::skip_if_not_installed("callr")
  installed <- dir.exists(file.path(find.package("digof"), "Meta"))
  testthat::skip_if_not(installed, "the package is not installed")
  run(code, ...)
}

# A script's background jobs inherit that, and a current R leaves it so.
ignores_interrupts <- function(pid) {
  status <- file.path("/proc", pid, "status")
  if (!file.exists(status)) {
    return(FALSE)
  }
  mask <- grep("^SigIgn", readLines(status), value = TRUE)
  lowest <- strtoi(substring(mask, nchar(mask)), 16)
  bitwAnd(lowest, 2^(tools::SIGINT - 1)) > 0
}
