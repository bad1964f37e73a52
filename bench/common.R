# Shared by the benchmarks. Each runs from the top of the checkout, prints its
# table and writes it to inst/measured/, from where the docs and a vignette
# take it.
suppressPackageStartupMessages({
  library(digof)
  library(Matrix)
})
options(width = 160, cli.progress_show_after = Inf)

shared <- function(...) {
  path <- file.path(Sys.getenv("DIGOF_SHARED", "../shared"), ...)
  if (!all(file.exists(path))) {
    message("Skipped: set DIGOF_SHARED to the folder with ", file.path(...)[1])
    quit(status = 0)
  }
  path
}

quietly <- function(code) suppressWarnings(suppressMessages(code))

result_file <- function(name) {
  file.path("inst", "measured", paste0(name, ".csv"))
}

save_result <- function(table, name, show = TRUE) {
  has_fraction <- function(x) is.double(x) && any(x %% 1 != 0, na.rm = TRUE)
  rounded <- vapply(table, has_fraction, NA)
  table[rounded] <- lapply(table[rounded], signif, 4)
  if (show) print(table, row.names = FALSE)
  utils::write.csv(table, result_file(name), row.names = FALSE)
}

timed <- function(code) {
  start <- bench::hires_time()
  value <- code
  list(value = value, seconds = as.numeric(bench::hires_time() - start))
}

# Median seconds of each function. They take turns, so that a change in the
# machine's speed falls on all alike. One that works in another process reports
# its `own_seconds`.
race <- function(..., rounds = 5) {
  entrants <- list(...)
  times <- replicate(rounds, vapply(entrants, function(run) {
    turn <- timed(quietly(run()))
    c(attr(turn$value, "own_seconds"), turn$seconds)[1]
  }, 0))
  apply(rbind(times), 1, stats::median)
}

with_threads <- function(threads, code) {
  before <- options(digof.threads = threads)
  on.exit(options(before))
  code
}

# Rows for each item, made on MC_CORES forked workers with a seed each. They are
# kept under build/ until all are done, so a stopped run goes on where it was.
by_row <- function(items, make_rows, name) {
  folder <- file.path("build", "bench", name)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  rows <- parallel::mclapply(seq_along(items), function(i) {
    file <- file.path(folder, paste0(i, ".rds"))
    if (!file.exists(file)) {
      set.seed(2026 + i)
      saveRDS(with_threads(1, make_rows(items[[i]])), paste0(file, ".part"))
      file.rename(paste0(file, ".part"), file)
    }
    readRDS(file)
  }, mc.preschedule = FALSE)
  failed <- !vapply(rows, is.data.frame, NA)
  if (any(failed)) stop(rows[failed][[1]])
  unlink(folder, recursive = TRUE)
  do.call(rbind, rows)
}

rows_of <- function(table) split(table, seq_len(nrow(table)))

# The rise of resident memory, in MB, while `code` runs. Linux only.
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

# Memory that an earlier call freed would hide this one's, so each gets a new
# process. `setup` runs first, unmeasured; `report` says what to keep of
# `value`.
measured_alone <- function(setup, code, report = quote(list()),
                           libpath = .libPaths()) {
  callr::r(function(setup, code, report) {
    source("bench/common.R", local = TRUE)
    set.seed(1)
    eval(setup)
    run <- measured(quietly(eval(code)))
    data.frame(c(run[c("seconds", "peak_mb")], eval(report, run)))
  }, list(setup, code, report), libpath = libpath)
}

is_right <- function(fit, sim) all(c(fit$ks, fit$kr) == dim(sim$B)[1:2])

pair_text <- function(ks, kr) sprintf("(%d,%d)", ks, kr)

# The paper's design, at the rho that gives this mean degree.
with_degree <- function(n, ks, kr, degree, ...) {
  density <- 0.2 + 0.7 * min(ks, kr) / (ks * kr)
  simulate_scbm(n, ks, kr, rho = degree / n / density, ...)
}

planted <- function(k, inside, outside) outside + (inside - outside) * diag(k)

adjusted_rand <- function(a, b) {
  pairs <- function(counts) sum(choose(counts, 2))
  expected <- pairs(table(a)) * pairs(table(b)) / choose(length(a), 2)
  (pairs(table(a, b)) - expected) /
    ((pairs(table(a)) + pairs(table(b))) / 2 - expected)
}

with_hubs <- function(n, B, law, ...) {
  n <- rep_len(n, 2)
  weight <- lapply(n, function(size) proportions(law(size)) * size)
  simulate_scbm(
    n,
    B = B, sender_weight = weight[[1]], receiver_weight = weight[[2]],
    bipartite = n[1] != n[2], ...
  )
}
pareto <- function(shape) function(n) stats::runif(n)^(-1 / shape)
lognormal <- function(sd) function(n) stats::rlnorm(n, sdlog = sd)

# A test that rejects at the 5% level just when one with 19 bootstrap draws
# does: when no draw is as extreme. So the draws stop at the first that is,
# unless several looks are ranked together.
rejection <- function(run_test) {
  for (n_boot in c(2, 5, 12)) {
    test <- quietly(run_test(n_boot))
    if (length(test$draws) == 0) {
      return(test)
    }
    if (!is.null(test$looks)) {
      return(quietly(run_test(19)))
    }
    if (test$p.value > 1.5 / (n_boot + 1)) {
      return(replace(test, "p.value", 1))
    }
  }
  replace(test, "p.value", 0.05)
}
