# Runs all of the paper's simulations and real networks, and writes the tables
# that the vignettes show. In the package's sources, `make reproduce` starts it
# and the stored tables are replaced; elsewhere they go to digof-results/.
#
# It uses two local workers unless a plan is set. For a cluster, call
# future::plan() and then source() this file, from a folder that the workers
# share. R_FUTURE_PLAN=sequential in the environment keeps it to one process.
#
# An interrupted run resumes from build/reproduce/. Delete that folder if the
# package has changed since.

library(digof)
scripts <- system.file("reproduce", package = "digof")
for (script in c("studies.R", "tables.R", "networks.R", "results.R")) {
  source(file.path(scripts, script))
}

results <- file.path("inst", "reproduce", "results")
if (!file.exists(file.path("inst", "reproduce", "studies.R"))) {
  results <- "digof-results"
}
dir.create(results, showWarnings = FALSE)
checkpoints <- file.path("build", "reproduce", names(paper_studies))
names(checkpoints) <- names(paper_studies)

if (inherits(future::plan(), "sequential") &&
  !nzchar(Sys.getenv("R_FUTURE_PLAN"))) {
  future::plan(future::multisession, workers = 2)
}

first_draws <- NULL
for (name in names(paper_studies)) {
  message("Running the study \"", name, "\"")
  started <- Sys.time()
  study <- progressr::with_progress(
    run_paper_study(paper_studies[[name]], checkpoint = checkpoints[[name]])
  )
  # A table has no place for a draw that failed or did not converge.
  trouble <- stats::na.omit(c(study$error, study$warnings))
  if (length(trouble) > 0) {
    stop(length(trouble), " results failed or warned. The first: ", trouble[1])
  }
  write_result(paper_tables[[name]](study), name, results)
  record_run(name, paper_seed, started, results)
  first_draws <- rbind(first_draws, data.frame(study = name, first_draw(study)))
}
write_result(first_draws, "first-draws", results)

folder <- file.path(Sys.getenv("DIGOF_SHARED"), "data", "paper")
if (all(file.exists(file.path(folder, paper_networks$file)))) {
  message("Running the real networks")
  started <- Sys.time()
  tables <- lapply(
    split(paper_networks, seq_len(nrow(paper_networks))), network_tables,
    folder = folder, seeds = paper_seed + 0:49
  )
  stacked <- function(part) do.call(rbind, lapply(tables, `[[`, part))
  write_result(stacked("pairs"), "networks", results)
  write_result(stacked("path"), "network-paths", results)
  record_run("networks", paper_seed, started, results)
} else {
  message(
    "Skipping the real networks. Set DIGOF_SHARED to a folder whose ",
    "data/paper/ holds ", toString(paper_networks$file), "."
  )
}

# Otherwise the next run would return these draws, whatever the code had become.
unlink(checkpoints, recursive = TRUE)
message("The tables are in ", results)
