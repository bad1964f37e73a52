# The dense work that runs at every Lanczos step, by the package's own code and
# by R's LAPACK and BLAS.
source("bench/common.R")

folder <- tempfile()
dir.create(folder)
invisible(file.copy(c("bench/dense-rivals.c", Sys.glob("src/*")), folder))
sources <- c(
  "dense-rivals.c", "tridiagonal.c", "arena.c", "context.c",
  basename(Sys.glob("src/kernel_*.c"))
)
local({
  before <- setwd(folder)
  on.exit(setwd(before))
  system2(file.path(R.home("bin"), "R"), c("CMD SHLIB", sources), FALSE)
})
dyn.load(file.path(folder, paste0("dense-rivals", .Platform$dynlib.ext)))

compare <- function(work, routine, entry, n, passes) {
  # The recurrence of a residual under its true model looks like this.
  a <- stats::rnorm(n, 2, 0.02)
  b <- stats::rnorm(n, 1, 0.01)
  by <- function(library) {
    function() abs(.C(entry, library, n, a, b, passes, out = 0)$out)
  }
  stopifnot(all.equal(by(FALSE)(), by(TRUE)()))
  us <- 1e6 * race(own = by(FALSE), library = by(TRUE)) / passes
  data.frame(work, n, routine, own_us = us[[1]], library_us = us[[2]])
}

set.seed(1)
save_result(rbind(
  compare("Test of convergence", "dstevx", "test_convergence", 10L, 10000L),
  compare("Test of convergence", "dstevx", "test_convergence", 50L, 2000L),
  compare("Dot product", "ddot", "dot_product", 1000L, 100000L)
), "dense")
