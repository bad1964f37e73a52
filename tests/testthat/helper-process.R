in_fresh_r <- function(code, ..., run = callr::r) {
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  testthat::skip_if_not_installed("callr")
  installed <- dir.exists(file.path(find.package("digof"), "Meta"))
  testthat::skip_if_not(installed, "the package is not installed")
  run(code, ...)
}
