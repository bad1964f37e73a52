# Views of the tables in this folder, which the scripts in the sources' bench/
# write. The manual and a vignette share them.

# Mean accuracy over the paper's table. A cell is hard when either published
# figure is under 0.95.
accuracy_summary <- function(cells) {
  hard <- pmin(cells$digof, cells$rdigof) < 0.95
  means <- function(x) formatC(c(mean(x), mean(x[hard])), 3, format = "f")
  list2DF(list(
    Cells = c(paste("All", nrow(cells)), paste("The", sum(hard), "hard ones")),
    "DiGoF, published" = means(cells$digof),
    "RDiGoF, published" = means(cells$rdigof),
    "`select_scbm()`" = means(cells$select_scbm),
    "Cells below the paper" = c(
      sum(cells$below_paper), sum(cells$below_paper[hard])
    )
  ))
}

# The formula's p-values against the uniform law, a line for each cell.
plot_quantiles <- function(quantiles, draws = 400) {
  before <- graphics::par(mar = c(4, 4.5, 1, 1), pty = "s", las = 1)
  on.exit(graphics::par(before))
  level <- sort(unique(quantiles$level))
  plot(NA,
    xlim = c(0.005, 1), ylim = c(0.001, 1), log = "xy", yaxt = "n", ylab = "",
    xaxt = "n", xlab = "Uniform quantile"
  )
  ticks <- c(0.001, 0.01, 0.05, 0.2, 1)
  for (side in 1:2) graphics::axis(side, ticks, as.character(ticks))
  graphics::title(ylab = "Quantile of the p-values", line = 3.3)
  bound <- function(p) stats::qbeta(p, draws * level, draws * (1 - level) + 1)
  graphics::polygon(
    c(level, rev(level)), c(bound(0.025), rev(bound(0.975))),
    col = "grey85", border = NA
  )
  for (cell in split(quantiles, quantiles$cell)) {
    graphics::lines(cell$level, cell$p, col = "#0072B280")
  }
  graphics::abline(0, 1, lty = 2)
  graphics::legend("bottomright",
    c("One cell", "Uniform", "95% range by chance"),
    col = c("#0072B2", "black", "grey85"), lty = c(1, 2, 1), lwd = c(1, 1, 9),
    bty = "n"
  )
}
