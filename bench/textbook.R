# digof() against the method as the paper writes it: a full SVD of the network,
# and of each candidate's dense residual.
source("bench/common.R")
source("bench/baseline.R")
source("tests/testthat/helper-oracle.R")

textbook_digof <- function(A) {
  vectors <- svd(as.matrix(A))
  labels <- function(side, d, k) {
    stats::kmeans(vectors[[side]][, seq_len(d)], k, 50, nstart = 10)$cluster
  }
  walk_candidates(function(ks, kr) {
    d <- min(ks, kr)
    oracle_statistic(A, labels("u", d, ks), labels("v", d, kr))
  }, 12, nrow(A)^-0.2)
}

set.seed(1)
A <- simulate_scbm(1000, 3, 4, 0.1)$A
dense <- timed(quietly(textbook_digof(A)))
stopifnot(length(dense$value) == nrow(digof(A)$path))
ours <- race(function() digof(A), rounds = 21)
save_result(data.frame(
  work = "digof(), n = 1,000, rho 0.1", textbook_s = dense$seconds,
  digof_s = ours, times_faster = dense$seconds / ours
), "textbook")
