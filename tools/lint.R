# Lints all R code with the settings in .lintr.
library(lintr)
options(lintr.linter_file = normalizePath(".lintr"))

# Tests may call testthat and their helpers; lintr looks on the search path.
library(testthat)
helpers <- new.env(parent = asNamespace("digof"))
invisible(source_test_helpers("tests/testthat", helpers))
# Benchmarks call what they source.
for (name in c("common", "baseline", "release", "networks", "peers")) {
  sys.source(file.path("bench", paste0(name, ".R")), helpers)
}
attach(helpers, warn.conflicts = FALSE)

files <- list.files(
  c("R", "tests", "bench", "tools", "inst", "vignettes"), "[.](R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
cores <- if (.Platform$OS.type == "unix") 2 else 1
lints <- parallel::mclapply(files, lint, mc.cores = cores)
for (found in lints[lengths(lints) > 0]) print(found)
cat("lintr:", sum(lengths(lints)), "findings in", length(files), "files\n")
quit(status = !all(vapply(lints, is.list, NA)) || sum(lengths(lints)) > 0)
