# Reads and writes the stored tables.

read_result <- function(name) {
  utils::read.csv(system.file(
    "reproduce", "results", paste0(name, ".csv"),
    package = "digof", mustWork = TRUE
  ))
}

write_result <- function(table, name, folder) {
  # Further digits are the solver's tolerance, and would differ by machine.
  rounded <- lapply(table, function(x) if (is.double(x)) signif(x, 6) else x)
  file <- file.path(folder, paste0(name, ".csv"))
  utils::write.csv(rounded, file, row.names = FALSE, quote = FALSE)
}

# Notes in runs.csv how a study was run. A study that is skipped keeps its row.
record_run <- function(name, seed, started, folder) {
  file <- file.path(folder, "runs.csv")
  runs <- if (file.exists(file)) utils::read.csv(file, colClasses = "character")
  run <- data.frame(
    study = name, seed = seed, digof = format(utils::packageVersion("digof")),
    r = format(getRversion()), workers = future::nbrOfWorkers(),
    seconds = round(as.numeric(Sys.time() - started, units = "secs"))
  )
  write_result(rbind(runs[runs$study != name, ], run), "runs", folder)
}
