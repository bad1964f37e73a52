# On a slow machine a progress bar would otherwise turn up in a snapshot.
withr::local_options(
  cli.progress_show_after = Inf,
  .local_envir = testthat::teardown_env()
)
