# gof_test() by bootstrap on polblogs with its defaults, against the release:
# from the network, and from a fit that is ready.
source("bench/common.R")
source("bench/networks.R")
source("bench/release.R")
in_release <- open_release()

A <- public_network("polblogs")$A
invisible(in_release(NULL, A = A))

compare <- function(work, call, setup = NULL) {
  seeded <- function(call) call("{", quote(set.seed(1)), call)
  here <- function(call) eval(seeded(call), globalenv())
  quietly(here(setup))
  in_release(call("{", seeded(setup), NULL))
  # Both must make as many draws.
  call <- bquote(stopifnot(length(.(call)$draws) == 199))
  seconds <- race(
    release = function() in_release(seeded(call)),
    two = function() here(call), one = function() with_threads(1, here(call))
  )
  data.frame(
    work,
    release_s = seconds[["release"]], digof_s = seconds[["two"]],
    times_faster = seconds[["release"]] / seconds[["two"]],
    one_thread_s = seconds[["one"]]
  )
}

save_result(rbind(
  compare(
    "(2,2), corrected", quote(gof_test(A, 2, 2, degree_correction = TRUE))
  ),
  compare(
    "(2,2), corrected, a ready fit", quote(gof_test(fit)),
    quote(fit <- fit_scbm(A, 2, 2, degree_correction = TRUE))
  ),
  compare("(2,2), plain", quote(gof_test(A, 2, 2))),
  compare(
    "(2,2), plain, a ready fit", quote(gof_test(fit)),
    quote(fit <- fit_scbm(A, 2, 2))
  )
), "test-speed")
