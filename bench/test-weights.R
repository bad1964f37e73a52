# How often gof_test() rejects one group where two differ in their weights: by
# default, and by each of its two statistics alone.
source("bench/common.R")
draws <- 60

heavier <- function(n, density, gap) {
  B <- matrix(density, 2, 2)
  simulate_scbm(n, B = B, log_weight = gap * diag(2), family = "ordinal")$A
}

factions <- function(n, friends, enemies) {
  side <- rep_len(c(-1, 1), n)
  sign <- outer(side, side)
  sign * (stats::runif(n^2) < ifelse(sign > 0, friends, enemies)) * !diag(n)
}

denser <- function(n, within, between) {
  simulate_scbm(n, B = planted(2, within, between), family = "ordinal")$A
}

cells <- alist(
  "Heavier within groups, n 300, degree 15" = heavier(300, 0.05, 1),
  "Heavier within groups, n 100, degree 30" = heavier(100, 0.3, 0.7),
  "Twice as many enemies as friends, n 100" = factions(100, 0.05, 0.1),
  "Denser within groups, weights alike, n 200" = denser(200, 0.135, 0.065)
)

save_result(by_row(names(cells), name = "test-weights", function(cell) {
  p <- replicate(draws, {
    fit <- quietly(fit_scbm(eval(cells[[cell]]), 1, 1, family = "ordinal"))
    test <- gof_test(fit, n_boot = 99)
    c(test$p.value, test$looks)
  })
  power <- unname(rowMeans(p <= 0.05))
  data.frame(cell, draws, both = power[1], cells = power[2], weights = power[3])
}), "test-weights")
