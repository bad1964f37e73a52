# Fails unless the tests run 95% of the R lines and 95% of the C lines. The
# argument is a copy of the package, since covr compiles in place.
Sys.setenv(NOT_CRAN = "true")
coverage <- covr::package_coverage(commandArgs(trailingOnly = TRUE))
print(coverage)

lines <- covr::tally_coverage(coverage, by = "line")
missed <- lines[lines$value == 0, ]
writeLines(
  sprintf("%s:%d", missed$filename, missed$line), "build/coverage/missed.txt"
)
language <- factor(grepl("^R", lines$filename), c(TRUE, FALSE), c("R", "C"))
percent <- 100 * tapply(lines$value > 0, language, mean)
cat(sprintf("%s: %.1f%% of lines\n", names(percent), percent), sep = "")
cat("The lines that never ran are in build/coverage/missed.txt\n")
quit(status = !isTRUE(all(percent >= 95)))
