# digof on two threads and on one, against the plain-R baseline and the release.
source("bench/common.R")
source("bench/baseline.R")
source("bench/release.R")
in_release <- open_release()

# `ours` and `baseline` are calls on `A`.
compare <- function(work, A, ours, baseline, rounds) {
  seeded <- function(call) call("{", quote(set.seed(1)), call)
  ours <- seeded(substitute(ours))
  baseline <- seeded(substitute(baseline))
  here <- function(call) eval(call, list(A = A), globalenv())
  in_release(NULL, A = A)
  answers <- list()
  kept <- function(name, answer) answers[[name]] <<- answer
  seconds <- race(
    release = function() kept("release", in_release(ours)),
    baseline = function() kept("baseline", here(baseline)),
    two = function() kept("ours", here(ours)),
    one = function() with_threads(1, here(ours)),
    rounds = rounds
  )
  # All must have done the same job. Their k-means may differ on a few nodes.
  stopifnot(
    length(answers$ours) == length(answers$baseline),
    abs(answers$ours[1] - answers$baseline[1]) < 1e-4,
    abs(answers$ours[1] - answers$release[[1]][1]) < 1e-4
  )
  data.frame(
    work,
    baseline_s = seconds[["baseline"]], release_s = seconds[["release"]],
    digof_s = seconds[["two"]],
    times_faster = seconds[["baseline"]] / seconds[["two"]],
    one_thread_s = seconds[["one"]],
    thread_gain = seconds[["one"]] / seconds[["two"]]
  )
}

drawn <- function(n, degree) {
  set.seed(1)
  with_degree(n, 3, 4, degree)$A
}

on_truth <- function(work, A, rounds) {
  compare(work, A, digof(A)$path$statistic, baseline_digof(A), rounds)
}

flights <- quietly(trim_network(
  read_network(shared("data", "paper", "inf-openflights.edges"))
))

save_result(rbind(
  on_truth("digof(), n = 1,000, rho 0.1", drawn(1000, 37.5), 21),
  on_truth("digof(), n = 1,000, rho 0.4", drawn(1000, 150), 21),
  compare(
    "gof_path(), OpenFlights", flights,
    gof_path(A)$statistic, baseline_path(A), 5
  ),
  on_truth("digof(), n = 20,000, 2.2M edges", drawn(2e4, 110), 3),
  compare(
    "gof_stat(), n = 100,000, 11M edges", drawn(1e5, 110),
    gof_stat(A, 3, 4), baseline_scorer(A)(3, 4), 3
  )
), "speed")
