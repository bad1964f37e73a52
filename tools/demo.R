# The main job. Arguments: the PNG to write and, optionally, a network's file.
library(digof)
args <- commandArgs(trailingOnly = TRUE)
options(warn = 1)
set.seed(1)

network <- if (length(args) > 1) {
  read_network(args[2])
} else {
  cat("A simulated network with 2 sender groups and 3 receiver groups.\n")
  simulate_scbm(n = 600, ks = 2, kr = 3, rho = 0.3)
}

cat("\n> digof(network)\n")
fit <- digof(network)
print(fit)
cat("\n> select_scbm(network)\n")
print(select_scbm(network))

grDevices::png(args[1], width = 1200, height = 1000, res = 150)
plot(fit)
invisible(grDevices::dev.off())
cat("\nWrote", args[1], "\n")
