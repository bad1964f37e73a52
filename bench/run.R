# Runs every benchmark, or those whose names match the argument, one after
# another, and then rewrites the tables in docs/. Keep the machine idle.
timings <- c(
  "speed", "textbook", "kernels", "dense", "scaling", "large", "read",
  "layers-growth", "peer-blockmodels", "peer-layers", "peer-networks",
  "test-speed"
)
rates <- c(
  "select-accuracy", "select-designs", "select-layers", "select-roles",
  "select-seeds", "test-size", "test-power", "test-looks", "test-choices",
  "test-networks", "real-layers"
)
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1]

for (name in c(grep(pattern, c(timings, rates), value = TRUE), "report")) {
  cat("==", name, "\n")
  if (system2("Rscript", file.path("bench", paste0(name, ".R"))) != 0) {
    stop("bench/", name, ".R failed.", call. = FALSE)
  }
}
