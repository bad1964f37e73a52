# select_scbm() beside blockmodels on two layers, and beside missSBM on missing
# rows, on the same draws. missSBM has one group a node, so its networks do too.
source("bench/common.R")
source("bench/peers.R")
draws <- 3

by_blockmodels <- function(sim) {
  model <- blockmodels::BM_bernoulli_multiplex(
    "LBM", lapply(unname(sim$A), as.matrix),
    verbosity = 0, plotting = "", ncores = 1
  )
  model$estimate()
  best <- model$memberships[[which.max(model$ICL)]]
  list(ks = ncol(best$Z1), kr = ncol(best$Z2), sender = max.col(best$Z1))
}

by_miss_sbm <- function(sim) {
  A <- as.matrix(sim$A)
  A[attr(sim$A, "unobserved_rows"), ] <- NA
  diag(A) <- NA
  best <- missSBM::estimateMissSBM(
    A, 1:6, "node",
    control = missSBM::missSBM_param(trace = FALSE)
  )$bestModel$fittedSBM
  k <- length(unique(best$memberships))
  list(ks = k, kr = k, sender = best$memberships)
}

paper <- 0.2 + 0.7 * diag(1, 2, 3)
peers <- list(
  blockmodels = list(fit = by_blockmodels, draw = function() {
    simulate_scbm(400, B = array(c(0.1 * paper, 0.2 * paper), c(2, 3, 2)))
  }),
  "blockmodels, layers that cancel" = list(
    fit = by_blockmodels, draw = function() {
      simulate_scbm(200, B = array(0.15 * c(paper, 1.1 - paper), c(2, 3, 2)))
    }
  ),
  missSBM = list(fit = by_miss_sbm, draw = function() {
    B <- planted(3, 0.08, 0.015)
    simulate_scbm(400, B = B, roles = "same", nonresponse = 0.25)
  })
)
packages <- sub(",.*", "", names(peers))
peers <- peers[vapply(packages, requireNamespace, NA, quietly = TRUE)]

runs <- by_row(rep(names(peers), draws), name = "peer-layers", function(peer) {
  select_scbm(simulate_scbm(20, 1, 1, 0.5))
  sim <- peers[[peer]]$draw()
  # R loads each function at its first call, and layers have their own.
  select_scbm(simulate_scbm(20, B = array(0.5, c(1, 1, 2))))
  ours <- cpu_timed(select_scbm(sim))
  theirs <- cpu_timed(quietly(peers[[peer]]$fit(sim)))
  data.frame(
    peer, draws,
    digof_right = is_right(ours$value, sim),
    peer_right = is_right(theirs$value, sim),
    digof_ari = adjusted_rand(ours$value$sender, sim$sender),
    peer_ari = adjusted_rand(theirs$value$sender, sim$sender),
    digof_s = ours$seconds, peer_s = theirs$seconds
  )
})
save_result(stats::aggregate(. ~ peer, runs, mean), "peer-layers")
