# select_scbm() with its defaults, on designs unlike the paper's.
source("bench/common.R")
draws <- 30

# Each receiver group hears its own subset of the sender groups.
coded <- function(ks, kr, high, low) {
  low + (high - low) * outer(seq_len(ks) - 1, seq_len(kr), function(bit, code) {
    code %/% 2^bit %% 2
  })
}
uniform <- function(n) stats::runif(n, 0.3, 1.7)

designs <- alist(
  "unequal sizes, 70:20:7:3" = simulate_scbm(
    800,
    B = planted(4, 0.3, 0.04), sender_prop = c(70, 20, 7, 3),
    receiver_prop = c(3, 7, 20, 70)
  ),
  "one group of 2%" = simulate_scbm(
    1000,
    B = planted(3, 0.25, 0.03), sender_prop = c(49, 49, 2),
    receiver_prop = c(49, 49, 2)
  ),
  "disassortative" = simulate_scbm(500, B = planted(4, 0.02, 0.2)),
  "dense, disassortative" = simulate_scbm(200, B = planted(3, 0.4, 0.9)),
  "core and periphery" = simulate_scbm(
    500,
    B = rbind(c(0.5, 0.15), c(0.1, 0.02)), sender_prop = c(1, 5),
    receiver_prop = c(1, 5)
  ),
  "same groups on both sides" = local({
    labels <- sample(5, 400, replace = TRUE)
    simulate_scbm(B = planted(5, 0.4, 0.05), sender = labels, receiver = labels)
  }),
  "twelve groups" = simulate_scbm(1200, B = planted(12, 0.25, 0.02)),
  "sparse, mean degree 12" = simulate_scbm(5000, B = planted(3, 0.006, 0.0006)),
  "(3,7)" = simulate_scbm(700, B = coded(3, 7, 0.25, 0.05)),
  "(12,4)" = simulate_scbm(900, B = t(coded(4, 12, 0.3, 0.05))),
  "(1,5)" = simulate_scbm(600, B = rbind(c(0.02, 0.08, 0.18, 0.32, 0.5))),
  "(2,8)" = simulate_scbm(800, B = t(expand.grid(
    c(0.04, 0.2, 0.45), c(0.04, 0.2, 0.45)
  )[-5, ])),
  "Pareto hubs" = with_hubs(800, planted(3, 0.1, 0.015), pareto(2.5)),
  "heavy Pareto hubs" = with_hubs(1500, planted(2, 0.03, 0.005), pareto(1.8)),
  "log-normal hubs, (2,3)" =
    with_hubs(800, coded(2, 3, 0.08, 0.01), lognormal(0.7)),
  "the paper's (2,3) with hubs" = simulate_scbm(
    600, 2, 3, 0.2,
    degree_correction = TRUE
  ),
  "mild hubs" = with_hubs(600, planted(3, 0.2, 0.04), uniform),
  "hubs, unequal sizes" = with_hubs(
    1000, planted(3, 0.1, 0.01), pareto(3),
    sender_prop = c(6, 3, 1), receiver_prop = c(6, 3, 1)
  ),
  "counts" = simulate_scbm(200, B = planted(3, 2, 0.7), family = "poisson"),
  "large counts, (2,3)" = simulate_scbm(
    100,
    B = coded(2, 3, 40, 30), family = "poisson"
  ),
  "counts with hubs" = with_hubs(
    300, planted(3, 1, 0.2), lognormal(1),
    family = "poisson"
  ),
  "bipartite 150 x 1200" = simulate_scbm(
    c(150, 1200),
    B = coded(3, 5, 0.35, 0.05)
  ),
  "bipartite counts with hubs" = with_hubs(
    c(500, 120), coded(2, 3, 1.5, 0.2), pareto(2.5),
    family = "poisson"
  ),
  "noise, n = 50" = simulate_scbm(50, B = matrix(0.2)),
  "noise, dense" = simulate_scbm(500, B = matrix(0.6)),
  "noise, mean degree 4" = simulate_scbm(2000, B = matrix(0.002)),
  "noise, counts" = simulate_scbm(200, B = matrix(3), family = "poisson"),
  "noise, Pareto hubs" = with_hubs(600, matrix(0.04), pareto(2.5)),
  "noise, heavy Pareto hubs" = with_hubs(1000, matrix(0.02), pareto(1.8)),
  "noise, light Pareto hubs" = with_hubs(400, matrix(0.1), pareto(4)),
  "noise, log-normal hubs" = with_hubs(500, matrix(0.05), lognormal(0.8)),
  "noise, mild hubs" = with_hubs(400, matrix(0.15), uniform),
  "dense, with hubs that fill up" = local({
    B <- planted(3, 3, 1)
    labels <- rep_len(1:3, 200)
    weight <- stats::rlnorm(200, 0, 0.7)
    chance <- 1 - exp(-outer(weight, weight) * B[labels, labels])
    A <- (stats::runif(200^2) < chance) & !diag(200)
    list(A = A, B = B, family = "bernoulli")
  }),
  "groups that differ only in degree" = simulate_scbm(
    400,
    B = c(0.9, 0.5, 0.15) %o% c(0.9, 0.5, 0.15), roles = "same"
  ),
  "core and periphery, with hubs" = with_hubs(
    400, 0.005 + diag(c(0.25, 0)), lognormal(0.6),
    sender_prop = c(4, 1), roles = "same"
  ),
  "disassortative, five groups of 20 beside two of 300" = local({
    labels <- rep(1:7, c(300, 300, 20, 20, 20, 20, 20))
    B <- planted(7, 0.02, 0.4)
    simulate_scbm(B = B, sender = labels, receiver = sample(labels))
  })
)

save_result(by_row(names(designs), name = "select-designs", function(name) {
  runs <- replicate(draws, {
    sim <- eval(designs[[name]])
    run <- timed(select_scbm(sim$A, family = sim$family))
    found <- c(run$value$ks, run$value$kr)
    c(
      accuracy = all(found == dim(sim$B)), too_many = any(found > dim(sim$B)),
      corrected = run$value$degree_correction, seconds = run$seconds
    )
  })
  data.frame(design = name, draws, t(rowMeans(runs)))
}), "select-designs")
