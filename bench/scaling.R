# Growth from 2,000 to 20,000 nodes, truth (2,3), mean degree 100.
source("bench/common.R")

calls <- alist(
  simulate_scbm = with_degree(nrow(A), 2, 3, 100),
  as_adjacency = as_adjacency(edges),
  gof_stat = gof_stat(A, 2, 3),
  gof_path = gof_path(A, k_max = 3),
  digof = digof(A),
  fit_scbm = fit_scbm(A, 2, 3),
  select_scbm = select_scbm(A),
  gof_test = gof_test(A, 2, 3, method = "tracy-widom")
)

# The Lanczos steps of every statistic in a call are summed by a trace.
at_size <- function(n, call) {
  measured_alone(bquote({
    quietly(select_scbm(with_degree(100, 1, 1, 10), effort = 0))
    A <- with_degree(.(n), 2, 3, 100)$A
    edges <- data.frame(from = A@i + 1L, to = rep(seq_len(.(n)), diff(A@p)))
    options(steps = 0)
    quietly(trace(
      "solve_models",
      where = asNamespace("digof"), print = FALSE,
      exit = quote(options(steps = getOption("steps") + sum(found[2, ])))
    ))
  }), call, quote(list(steps = getOption("steps"))))
}

save_result(do.call(rbind, lapply(names(calls), function(name) {
  small <- at_size(2e3, calls[[name]])
  large <- at_size(2e4, calls[[name]])
  growth <- large / small
  data.frame(
    call = name, small_s = small$seconds, large_s = large$seconds,
    time_growth = growth$seconds, small_steps = small$steps,
    large_steps = large$steps,
    growth_per_step = growth$seconds / growth$steps,
    large_mb = large$peak_mb, memory_growth = growth$peak_mb
  )
})), "scaling")
