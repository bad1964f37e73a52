# select_scbm() beside greed's degree-corrected latent block model, on labelled
# real networks read as 0/1. A tenth of the edges is hidden, and each fit ranks
# them against as many empty cells. Each has one core.
source("bench/common.R")

read_labelled <- function(name) {
  file <- shared("data", "labelled", paste0(name, "_edges.csv"))
  A <- quietly(read_network(file, bipartite = startsWith(name, "bip_")))
  A@x[] <- 1
  labels <- sub("_edges", "_labels", file)
  known <- if (file.exists(labels)) {
    labels <- utils::read.csv(labels, colClasses = "character")
    labels$label[match(rownames(A), labels$node)]
  }
  list(A = A, known = known, bipartite = startsWith(name, "bip_"))
}

hide_edges <- function(A, bipartite) {
  cells <- as.matrix(A)
  if (!bipartite) diag(cells) <- NA
  hidden <- sample(which(cells == 1), length(A@x) %/% 10)
  empty <- sample(which(cells == 0), length(hidden))
  A[hidden] <- 0
  list(
    A = drop0(A), pairs = arrayInd(c(hidden, empty), dim(A)),
    is_edge = rep(c(TRUE, FALSE), each = length(hidden))
  )
}

area_under_roc <- function(score, is_edge) {
  (mean(rank(score)[is_edge]) - (sum(is_edge) + 1) / 2) / sum(!is_edge)
}

# Under greed's model, a cell's mean is its two degrees times its block's rate.
greed_means <- function(A, sender, receiver, pairs) {
  totals <- t(rowsum(t(rowsum(as.matrix(A), sender)), receiver))
  rate <- totals / pmax(outer(rowSums(totals), colSums(totals)), 1)
  rowSums(A)[pairs[, 1]] * colSums(A)[pairs[, 2]] *
    rate[cbind(sender[pairs[, 1]], receiver[pairs[, 2]])]
}

by_greed <- function(A) {
  utils::capture.output(fit <- quietly(greed::greed(A, model = greed::DcLbm())))
  lapply(list(sender = fit@clrow, receiver = fit@clcol), function(labels) {
    match(labels, unique(labels))
  })
}

networks <- c(
  "polblogs", "email_eu_core", "drosophila_left", "ukfaculty", "lazega_advice",
  "bip_senate109", "bip_memmott1999"
)

save_result(by_row(networks, name = "peer-greed", function(name) {
  loadNamespace("greed")
  select_scbm(simulate_scbm(20, 1, 1, 0.5))
  network <- read_labelled(name)
  split <- hide_edges(network$A, network$bipartite)
  ours <- timed(quietly(select_scbm(split$A, bipartite = network$bipartite)))
  theirs <- timed(by_greed(split$A))
  fit <- ours$value
  peer <- theirs$value
  named <- data.frame(
    from = rownames(split$A)[split$pairs[, 1]],
    to = colnames(split$A)[split$pairs[, 2]]
  )
  agreement <- function(sender) {
    if (is.null(network$known)) NA else adjusted_rand(sender, network$known)
  }
  data.frame(
    network = name,
    digof_pair = pair_text(fit$ks, fit$kr),
    greed_pair = pair_text(max(peer$sender), max(peer$receiver)),
    digof_auc = area_under_roc(
      predict(fit, named, type = "posterior"), split$is_edge
    ),
    plug_in_auc = area_under_roc(predict(fit, named), split$is_edge),
    greed_auc = area_under_roc(
      greed_means(split$A, peer$sender, peer$receiver, split$pairs),
      split$is_edge
    ),
    digof_ari = agreement(fit$sender), greed_ari = agreement(peer$sender),
    digof_s = ours$seconds, greed_s = theirs$seconds,
    times_faster = theirs$seconds / ours$seconds
  )
}), "peer-greed")
