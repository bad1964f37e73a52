# Runs the tests on the installed package: all, or `only PATTERN`, or
# `except PATTERN`. With DIGOF_COUNTS set, appends the counts to that file.
args <- commandArgs(trailingOnly = TRUE)
Sys.setenv(NOT_CRAN = "true")
cat("Testing", find.package("digof"), "\n")
# Unlike test_dir()'s value, this also sees what happens outside test_that().
recorder <- testthat::SilentReporter$new()
reporters <- list(testthat::CheckReporter$new(), recorder)
testthat::test_dir(
  "tests/testthat",
  filter = if (length(args) > 0) args[2], invert = identical(args[1], "except"),
  package = "digof", load_package = "installed",
  reporter = testthat::MultiReporter$new(reporters), stop_on_failure = FALSE
)

expectations <- recorder$expectations()
count <- function(...) {
  sum(vapply(expectations, inherits, NA, paste0("expectation_", c(...))))
}
# A stray warning is a failure; so is a snapshot that was never recorded.
passed <- count("success")
failed <- count("failure", "error", "warning")
if (nzchar(Sys.getenv("DIGOF_COUNTS"))) {
  cat(passed, failed, "\n", file = Sys.getenv("DIGOF_COUNTS"), append = TRUE)
}
cat(passed, "passed,", failed, "failed,", count("skip"), "skipped\n")
quit(status = failed > 0 || passed == 0)
