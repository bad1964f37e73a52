# The public networks and the paper's tables are not part of the package.
# DIGOF_SHARED names their folder; tests that need them skip without it.
shared_file <- function(...) {
  path <- file.path(Sys.getenv("DIGOF_SHARED", NA), ...)
  testthat::skip_if_not(all(file.exists(path)), "the shared data are absent")
  path
}

# For a test whose time goes into many draws through code that others reach too.
# Those tell a sanitiser, another R or CRAN's machines nothing new.
skip_if_brief <- function() {
  testthat::skip_on_cran()
  testthat::skip_if(nzchar(Sys.getenv("DIGOF_BRIEF")), "it takes many draws")
}

quietly <- function(code) {
  suppressWarnings(suppressMessages(code), classes = "digof_warning")
}
