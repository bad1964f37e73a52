# gof_test() in the cells of the paper's rejection table, and in a network of
# mean degree 5.
source("bench/common.R")
draws <- 5

cells <- utils::read.csv(shared("paper", "rejection.csv"))
cells <- cells[cells$ks + cells$kr < cells$true_ks + cells$true_kr, 1:4]
cells <- rbind(
  data.frame(cells, n = 1000, rho = 0.1, draws),
  data.frame(
    true_ks = 2, true_kr = 3, ks = 1, kr = 2, n = 5000,
    rho = 5 / 5000 / (0.2 + 0.7 / 3), draws = 60
  )
)

save_result(by_row(rows_of(cells), name = "test-power", function(cell) {
  rejected <- replicate(cell$draws, {
    sim <- simulate_scbm(cell$n, cell$true_ks, cell$true_kr, cell$rho)
    test <- quietly(gof_test(sim, cell$ks, cell$kr, n_boot = 19, effort = 0))
    test$p.value <= 0.05
  })
  data.frame(cell, power = mean(rejected))
}), "test-power")
