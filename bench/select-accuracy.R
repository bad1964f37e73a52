# select_scbm() with its defaults, on the 120 cells of the paper's table.
source("bench/common.R")

# The most evidence for the true pair, from the true groups or from its own.
truth_evidence <- function(sim) {
  inside <- asNamespace("digof")
  network <- inside$checked_network(sim)
  engine <- inside$open_engine(network, inside$new_settings())
  on.exit(inside$close_engine(engine))
  starts <- list(sim[c("sender", "receiver")])
  found <- inside$search_model(engine, engine$spec, dim(sim$B), TRUE, starts)
  if (all(dim(found$best$rate)[1:2] == dim(sim$B))) found$evidence else -Inf
}

cells <- utils::read.csv(shared("paper", "accuracy.csv"))
table <- by_row(rows_of(cells), name = "select-accuracy", function(cell) {
  draws <- if (min(cell$digof, cell$rdigof) < 0.95) 40 else 5
  runs <- replicate(draws, {
    sim <- simulate_scbm(cell$n, cell$ks, cell$kr, cell$rho)
    fit <- select_scbm(sim)
    ends <- confint(fit, c("ks", "kr"))
    c(
      select_scbm = is_right(fit, sim),
      covered = all(ends[, 1] <= dim(sim$B) & dim(sim$B) <= ends[, 2]),
      single = all(ends[, 1] == ends[, 2]),
      # A miss that the search is to blame for, not the evidence.
      truth_ahead = !is_right(fit, sim) && truth_evidence(sim) > fit$evidence
    )
  })
  data.frame(cell, draws, t(rowMeans(runs)))
})

# One-sided, against the paper's better figure from its 100 draws.
table$below_paper <- mapply(function(ours, theirs, draws) {
  right <- round(c(ours * draws, theirs * 100))
  counts <- rbind(right, c(draws, 100) - right)
  stats::fisher.test(counts, alternative = "less")$p.value < 0.025
}, table$select_scbm, pmax(table$digof, table$rdigof), table$draws)
save_result(table, "select-accuracy")
