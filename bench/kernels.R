# Nanoseconds per edge of one product with the residual, on one thread, for each
# layout and kernel. Each figure includes its share of the work done per node.
source("bench/common.R")
options(digof.threads = 1)

folder <- tempfile()
dir.create(folder)
invisible(file.copy("bench/stream.c", folder))
writeLines("CFLAGS = -O3 -march=native -fpic", file.path(folder, "flags"))
system2(
  file.path(R.home("bin"), "R"), c("CMD SHLIB", file.path(folder, "stream.c")),
  env = paste0("R_MAKEVARS_USER=", file.path(folder, "flags")), stdout = FALSE
)
dyn.load(file.path(folder, paste0("stream", .Platform$dynlib.ext)))

measure <- function(n, degree) {
  sim <- with_degree(n, 3, 4, degree)
  A <- sim$A
  edges <- length(A@i)
  # More than a solver takes before it lays the rows out again.
  steps <- 30L
  # The cost of one more pass, which leaves out whatever is done once.
  per_pass <- function(run, passes) {
    seconds <- race(
      few = function() run(passes), many = function() run(3L * passes),
      rounds = if (edges < 1e6) 21 else 3
    )
    (seconds[["many"]] - seconds[["few"]]) / (2 * passes)
  }
  product <- function(kernel, layout) {
    if (layout == "packed" && n > 5000) {
      return(NA)
    }
    before <- options(digof.kernel = kernel, digof.layout = layout)
    on.exit(options(before))
    per_pass(function(steps) {
      gof_stat(
        A,
        sender = sim$sender, receiver = sim$receiver, solver = "power",
        tol = 1e-300, max_steps = steps
      )
    }, steps) / 2
  }
  kernels <- .Call(digof:::C_capabilities)$kernels
  # As many bytes as the sliced layout reads: two an edge.
  bytes <- integer(edges / 2)
  seconds <- c(
    streaming_read = per_pass(function(passes) {
      .C("read_all", bytes, length(bytes), passes, 0L)
    }, 5L * steps),
    plain_loop = per_pass(function(passes) {
      .C("plain_product", A@p, A@i, ncol(A), passes, stats::runif(n), double(n))
    }, steps),
    sliced = product(kernels[1], "sliced"),
    vapply(
      stats::setNames(kernels, paste0("packed_", kernels)), product, 0, "packed"
    )
  )
  data.frame(n, edges, t(1e9 * seconds / edges))
}

set.seed(1)
save_result(rbind(
  measure(1000, 37.5), measure(1000, 150), measure(4000, 1200),
  measure(2e4, 110), measure(1e5, 110)
), "kernels")
