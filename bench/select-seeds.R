# How far select_scbm() ends from its own best over many seeds, and the same for
# the last release.
source("bench/common.R")
source("bench/networks.R")
source("bench/release.R")
invisible(release_paths())

over_seeds <- quote(with_threads(1, vapply(seeds, function(seed) {
  set.seed(seed)
  fit <- select_scbm(A)
  c(fit$evidence, fit$ks, fit$kr)
}, numeric(3))))

save_result(by_row(rev(twelve), name = "select-seeds", function(name) {
  A <- public_network(name)$A
  seeds <- seq_len(if (nrow(A) < 300) 20 else 10)
  behind <- function(runs) max(runs[1, ]) - runs[1, ]
  ours <- quietly(eval(over_seeds))
  before <- open_release()(over_seeds, A = A, seeds = seeds)[[1]]
  data.frame(
    network = name, nodes = nrow(A), seeds = length(seeds),
    ks = paste(unique(range(ours[2, ])), collapse = " to "),
    within_3 = mean(behind(ours) < 3), shortfall = stats::median(behind(ours)),
    release_within_3 = mean(behind(before) < 3),
    release_shortfall = stats::median(behind(before))
  )
}), "select-seeds")
