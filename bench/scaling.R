# Growth from 10,000 to 100,000 nodes, truth (2,3), mean degree 100.
source("bench/common.R")
source("bench/release.R")

calls <- alist(
  simulate_scbm = with_degree(nrow(A), 2, 3, 100),
  as_adjacency = as_adjacency(edges),
  gof_stat = gof_stat(A, 2, 3),
  gof_path = gof_path(A, k_max = 3),
  digof = digof(A),
  rdigof = rdigof(A),
  fit_scbm = fit_scbm(A, 2, 3),
  select_scbm = select_scbm(A),
  gof_test = gof_test(A, 2, 3, method = "tracy-widom")
)

# The Lanczos steps of every statistic in a call are summed by a trace.
at_size <- function(n, call, ...) {
  measured_alone(bquote({
    quietly(select_scbm(with_degree(100, 1, 1, 10)))
    A <- with_degree(.(n), 2, 3, 100)$A
    edges <- as.data.frame(summary(A))[1:2]
    options(steps = 0)
    quietly(trace(
      "solve_models",
      where = asNamespace("digof"), print = FALSE,
      exit = quote(options(steps = getOption("steps") + sum(found[2, ])))
    ))
  }), call, quote(list(steps = getOption("steps"))), ...)
}

save_result(do.call(rbind, lapply(names(calls), function(name) {
  small <- at_size(1e4, calls[[name]])
  large <- at_size(1e5, calls[[name]])
  release <- at_size(1e5, calls[[name]], libpath = release_paths())
  growth <- large / small
  data.frame(
    call = name, small_s = small$seconds, large_s = large$seconds,
    time_growth = growth$seconds, small_steps = small$steps,
    large_steps = large$steps,
    growth_per_step = growth$seconds / growth$steps,
    large_mb = large$peak_mb, memory_growth = growth$peak_mb,
    release_s = release$seconds, release_mb = release$peak_mb
  )
})), "scaling")
