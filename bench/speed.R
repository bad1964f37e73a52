# digof against the plain-R baseline, on two threads and on one.
source("bench/common.R")
source("bench/baseline.R")

compare <- function(work, target, ours, baseline, rounds) {
  seeded <- function(run) {
    function() {
      set.seed(1)
      run()
    }
  }
  answers <- quietly(list(seeded(ours)(), seeded(baseline)()))
  # Both must have done the same job. Their k-means may differ on a few nodes.
  stopifnot(
    length(answers[[1]]) == length(answers[[2]]),
    abs(answers[[1]][1] - answers[[2]][1]) < 1e-4
  )
  seconds <- race(
    baseline = seeded(baseline), two = seeded(ours),
    one = function() with_threads(1, seeded(ours)()), rounds = rounds
  )
  data.frame(
    work,
    baseline_s = seconds[["baseline"]], digof_s = seconds[["two"]],
    times_faster = seconds[["baseline"]] / seconds[["two"]], target,
    one_thread_s = seconds[["one"]],
    thread_gain = seconds[["one"]] / seconds[["two"]]
  )
}

on_truth <- function(work, target, n, degree, rounds) {
  set.seed(1)
  A <- with_degree(n, 3, 4, degree)$A
  compare(
    work, target, function() digof(A)$path$statistic,
    function() baseline_digof(A), rounds
  )
}

flights <- quietly(trim_network(
  read_network(shared("data", "paper", "inf-openflights.edges"))
))
set.seed(1)
large <- with_degree(1e5, 3, 4, 110)$A

save_result(rbind(
  on_truth("digof(), n = 1,000, rho 0.1", 20, 1000, 37.5, 21),
  on_truth("digof(), n = 1,000, rho 0.4", 20, 1000, 150, 21),
  compare(
    "gof_path(), OpenFlights", 20, function() gof_path(flights)$statistic,
    function() baseline_path(flights), 7
  ),
  on_truth("digof(), n = 20,000, 2.2M edges", 12, 2e4, 110, 3),
  compare(
    "gof_stat(), n = 100,000, 11M edges", 8, function() gof_stat(large, 3, 4),
    function() baseline_scorer(large)(3, 4), 3
  )
), "speed")
