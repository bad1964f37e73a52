# select_scbm() with its defaults, on the 120 cells of the paper's table.
source("bench/common.R")
draws <- 100

cells <- utils::read.csv(shared("paper", "accuracy.csv"))
table <- by_row(rows_of(cells), name = "select-accuracy", function(cell) {
  right <- replicate(draws, {
    sim <- simulate_scbm(cell$n, cell$ks, cell$kr, cell$rho)
    is_right(select_scbm(sim), sim)
  })
  data.frame(cell, draws, select_scbm = mean(right))
})

# One-sided, against the paper's better figure from its 100 draws.
table$below_paper <- mapply(function(ours, theirs) {
  right <- round(c(ours * draws, theirs * 100))
  counts <- rbind(right, c(draws, 100) - right)
  stats::fisher.test(counts, alternative = "less")$p.value < 0.025
}, table$select_scbm, pmax(table$digof, table$rdigof))
save_result(table, "select-accuracy")
