small_design <- data.frame(n = c(20, 30), ks = 2, kr = 3, rho = 0.5)

count_edges <- function(network) sum(network$A)

draw_uniform <- function(network) stats::runif(1)

fake_fit <- function(ks, kr, ...) {
  structure(list(ks = ks, kr = kr, statistic = 0.5, ...), class = "scbm_fit")
}

small_study <- function(estimators = list(edges = count_edges), reps = 3, ...,
                        design = small_design, seed = 1) {
  scbm_study(design, estimators, reps, ..., seed = seed)
}

# Socket workers load the installed package, not one that pkgload holds.
local_socket_plan <- function(env = parent.frame()) {
  testthat::skip_on_cran()
  # With covr loaded, future 1.31 calls busy workers and mixes up replies.
  testthat::skip_on_covr()
  home <- getNamespaceInfo("digof", "path")
  testthat::skip_if_not(dir.exists(file.path(home, "Meta")), "not installed")
  cluster <- parallel::makeCluster(2, master = "localhost")
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  pids <- unlist(parallel::clusterCall(cluster, Sys.getpid))
  # future 1.31 files its work under this name, by default the same for every
  # cluster, so what was running when a worker died would break the next plan.
  attr(cluster, "name") <- toString(pids)
  old <- future::plan(future::cluster, workers = cluster)
  withr::defer(envir = env, {
    # A worker that a test ended cannot be told to stop.
    for (i in 1:2) try(parallel::stopCluster(cluster[i]), silent = TRUE)
    future::plan(old)
  })
  pids
}
