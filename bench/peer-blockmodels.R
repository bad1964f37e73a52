# select_scbm() beside blockmodels' latent block model and gdim's estimate of
# the rank, on the same draws. Each has one core.
source("bench/common.R")

by_blockmodels <- function(A) {
  model <- blockmodels::BM_bernoulli(
    "LBM", as.matrix(A),
    verbosity = 0, plotting = "", ncores = 1
  )
  model$estimate()
  best <- model$memberships[[which.max(model$ICL)]]
  list(ks = ncol(best$Z1), kr = ncol(best$Z2))
}

cells <- data.frame(
  n = c(200, 200, 200, 200, 400, 400), ks = c(2, 3, 3, 5, 2, 3),
  kr = c(3, 4, 4, 4, 3, 4), rho = c(0.1, 0.1, 0.2, 0.2, 0.1, 0.1),
  draws = c(10, 10, 10, 10, 5, 5)
)
runs <- cells[rep(seq_len(nrow(cells)), cells$draws), ]

runs <- by_row(rows_of(runs), name = "peer-blockmodels", function(cell) {
  # Loads each package's code, which is no part of a call's time.
  small <- simulate_scbm(20, 1, 1, 0.5)$A
  quietly(list(select_scbm(small), gdim::eigcv(small, 3)))
  loadNamespace("blockmodels")
  sim <- simulate_scbm(cell$n, cell$ks, cell$kr, cell$rho)
  ours <- timed(select_scbm(sim))
  theirs <- timed(by_blockmodels(sim$A))
  rank <- timed(quietly(gdim::eigcv(sim$A, k_max = 8)$estimated_dimension))
  data.frame(
    cell,
    digof_right = is_right(ours$value, sim),
    blockmodels_right = is_right(theirs$value, sim),
    gdim_rank_right = rank$value == min(cell$ks, cell$kr),
    digof_s = ours$seconds, blockmodels_s = theirs$seconds,
    gdim_s = rank$seconds
  )
})

table <- stats::aggregate(. ~ draws + rho + kr + ks + n, runs, mean)
table <- table[union(names(cells), names(table))]
table$times_faster <- table$blockmodels_s / table$digof_s
save_result(table, "peer-blockmodels")
