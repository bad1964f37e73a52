# The last release, built beside today's code so that one run times both.

release_commit <- "dbdc44a"

# Library paths under which `digof` is the release. It is built on first use.
release_paths <- function() {
  folder <- file.path(getwd(), "build", paste0("release-", release_commit))
  library <- file.path(folder, "library")
  if (!dir.exists(file.path(library, "digof"))) {
    dir.create(library, showWarnings = FALSE, recursive = TRUE)
    archive <- file.path(folder, "digof.tar.gz")
    run <- function(...) stopifnot(system2(..., stdout = FALSE) == 0)
    run("git", c(
      "archive --prefix=digof/ -o", shQuote(archive), release_commit
    ))
    run(file.path(R.home("bin"), "R"), c(
      "CMD INSTALL -l", shQuote(c(library, archive))
    ), stderr = FALSE, env = "MAKEFLAGS=-j2")
  }
  c(library, .libPaths())
}

# A function that evaluates a call in an R process that has the release
# attached, after assigning `...` there. The result carries its own time.
open_release <- function() {
  options <- callr::r_session_options(libpath = release_paths())
  session <- callr::r_session$new(options, wait_timeout = 60000)
  session$run(function() invisible(source("bench/common.R")))
  function(call, ...) {
    session$run(function(call, variables) {
      list2env(variables, globalenv())
      run <- timed(quietly(eval(call, globalenv())))
      structure(list(run$value), own_seconds = run$seconds)
    }, list(call, list(...)))
  }
}
