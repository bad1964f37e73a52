# Shared by the benchmarks. Each runs from the top of the checkout, prints its
# table and writes it to bench/results/.
suppressPackageStartupMessages({
  library(digof)
  library(Matrix)
})
options(width = 160, cli.progress_show_after = Inf)

shared <- function(...) {
  path <- file.path(Sys.getenv("DIGOF_SHARED", "../shared"), ...)
  if (!all(file.exists(path))) {
    message("Skipped: set DIGOF_SHARED to the folder that holds ", file.path(...))
    quit(status = 0)
  }
  path
}

quietly <- function(code) suppressWarnings(suppressMessages(code))

save_result <- function(table, name) {
  rounded <- vapply(table, function(x) is.double(x) && any(x %% 1 != 0, na.rm = TRUE), NA)
  table[rounded] <- lapply(table[rounded], signif, 4)
  print(table, row.names = FALSE)
  path <- file.path("bench", "results", paste0(name, ".csv"))
  utils::write.csv(table, path, row.names = FALSE)
}

timed <- function(code) {
  start <- bench::hires_time()
  value <- code
  list(value = value, seconds = as.numeric(bench::hires_time() - start))
}

# Median seconds of each function. They take turns, so that a change in the
# machine's speed falls on all alike.
race <- function(..., rounds = 5) {
  entrants <- list(...)
  times <- replicate(rounds, vapply(entrants, function(run) {
    timed(quietly(run()))$seconds
  }, 0))
  apply(rbind(times), 1, stats::median)
}

with_threads <- function(threads, code) {
  before <- options(digof.threads = threads)
  on.exit(options(before))
  code
}

# One row for each item, made on two forked workers with a seed each.
by_row <- function(items, make_row, seed = 2026) {
  rows <- parallel::mclapply(seq_along(items), function(i) {
    set.seed(seed + i)
    make_row(items[[i]])
  }, mc.cores = 2, mc.preschedule = FALSE)
  stopifnot(vapply(rows, is.data.frame, NA))
  do.call(rbind, rows)
}

rows_of <- function(table) split(table, seq_len(nrow(table)))

# The rise of the process's resident memory, in MB, while `code` runs. Linux only.
measured <- function(code) {
  megabytes <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.numeric(gsub("[^0-9]", "", line)) / 1024
  }
  gc()
  cat("5", file = "/proc/self/clear_refs")
  before <- megabytes("VmRSS")
  c(timed(code), peak_mb = megabytes("VmHWM") - before)
}

adjusted_rand <- function(a, b) {
  pairs <- function(counts) sum(choose(counts, 2))
  expected <- pairs(table(a)) * pairs(table(b)) / choose(length(a), 2)
  (pairs(table(a, b)) - expected) /
    ((pairs(table(a)) + pairs(table(b))) / 2 - expected)
}
