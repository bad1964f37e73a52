# Two choices in gof_test(), by the rejections of a true model at the 5% level:
# that each bootstrap draw refits its labels, and that returned ties are drawn.
source("bench/common.R")
draws <- 2000

rejects <- function(...) {
  rejection(function(n_boot) gof_test(..., n_boot = n_boot))$p.value <= 0.05
}

# Given labels are never refitted, so passing the fit's own turns refitting off.
refitting <- function(cell) {
  rejected <- replicate(draws, {
    sim <- with_degree(cell$n, cell$ks, cell$kr, cell$degree)
    fit <- quietly(fit_scbm(sim, cell$ks, cell$kr, effort = 0))
    c(
      refitted = rejects(fit, method = "bootstrap"),
      labels_held = rejects(
        sim$A,
        sender = fit$sender, receiver = fit$receiver, method = "bootstrap"
      )
    )
  })
  data.frame(cell, draws, t(rowMeans(rejected)))
}

# In a share of the pairs, one direction is a copy of the other.
with_ties <- function(n, B, share) {
  labels <- sample(nrow(B), n, replace = TRUE)
  A <- as.matrix(simulate_scbm(B = B, sender = labels, receiver = labels)$A)
  copied <- lower.tri(A) & stats::runif(n^2) < share
  replace(A, copied, t(A)[copied])
}

returning <- function(share) {
  rejected <- replicate(draws, {
    A <- with_ties(200, planted(2, 0.4, 0.15), share)
    fit <- quietly(fit_scbm(A, 2, 2, effort = 0))
    c(formula = rejects(fit, method = "tracy-widom"), auto = rejects(fit))
  })
  data.frame(share, draws, t(rowMeans(rejected)))
}

cells <- data.frame(
  ks = c(1, 2, 2), kr = c(2, 2, 3), n = c(100, 150, 200), degree = c(8, 12, 12)
)
save_result(by_row(rows_of(cells), refitting, "test-refit"), "test-refit")
save_result(
  by_row(c(0.25, 0.5, 0.95), returning, "test-ties"), "test-ties"
)
