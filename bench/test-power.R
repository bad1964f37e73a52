# gof_test() in the cells of the paper's rejection table: n = 1000, rho = 0.1.
source("bench/common.R")
draws <- 100

cells <- utils::read.csv(shared("paper", "rejection.csv"))
cells <- cells[cells$ks + cells$kr < cells$true_ks + cells$true_kr, 1:4]

save_result(by_row(rows_of(cells), name = "test-power", function(cell) {
  rejected <- replicate(draws, {
    sim <- simulate_scbm(1000, cell$true_ks, cell$true_kr, 0.1)
    quietly(gof_test(sim, cell$ks, cell$kr, n_boot = 19))$p.value <= 0.05
  })
  data.frame(cell, draws, power = mean(rejected))
}), "test-power")
