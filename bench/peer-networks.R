# select_scbm() with its defaults beside graph-tool and greed, on public
# networks with a tenth of their linked pairs hidden. Each has one core.
source("bench/common.R")
source("bench/networks.R")
source("bench/peers.R")

two_mode <- c("bip_senate109", "bip_memmott1999")
runs <- rbind(
  expand.grid(seed = 1:3, network = twelve, stringsAsFactors = FALSE),
  data.frame(seed = 1, network = two_mode)
)

runs <- by_row(rows_of(runs), name = "peer-networks", function(run) {
  split <- held_out(run$network, run$seed)
  auc <- function(score) area_under_roc(score, split$is_edge)
  agreement <- function(labels) {
    if (is.null(split$known)) NA else adjusted_rand(labels, split$known)
  }
  select_scbm(simulate_scbm(20, 1, 1, 0.5))
  ours <- cpu_timed(quietly(select_scbm(split$A)))
  fit <- ours$value
  pairs <- data.frame(
    from = rownames(split$A)[split$pairs[, 1]],
    to = colnames(split$A)[split$pairs[, 2]]
  )
  k <- max(length(unique(stats::na.omit(split$known))), 1)
  coarse <- quietly(coarsen(fit, min(k, fit$ks), min(k, fit$kr)))
  greed <- by_greed(run$network, run$seed)
  nested <- if (has_graph_tool() && run$network %in% twelve) {
    by_graph_tool(run$network, run$seed)
  }
  smoothed <- if (is.null(nested)) NA * 1:9 else apply(nested$scores, 2, auc)
  data.frame(
    network = run$network, ks = fit$ks, kr = fit$kr,
    digof_auc = auc(predict(fit, pairs, type = "posterior")),
    greed_auc = auc(greed$score), smoothing = t(smoothed),
    digof_ari = agreement(coarse$sender), greed_ari = agreement(greed$coarse),
    digof_s = ours$seconds,
    one_climb_s = cpu_timed(quietly(select_scbm(split$A, effort = 0)))$seconds,
    greed_s = greed$seconds, graph_tool_s = c(nested$seconds, NA)[1]
  )
})

# graph-tool gets the smoothing that suits it best over all networks.
smoothings <- startsWith(names(runs), "smoothing")
best <- c(which.max(colMeans(runs[smoothings], na.rm = TRUE)), 1)[1]
runs <- cbind(runs[!smoothings], graph_tool_auc = runs[smoothings][[best]])
network <- factor(runs$network, unique(runs$network))
save_result(
  stats::aggregate(runs[-1], list(network = network), mean), "peer-networks"
)
