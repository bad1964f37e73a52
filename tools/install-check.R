# Installs the package outside the checkout, from the tarball (the argument) and
# from the last commit, and runs the main job with no suggested package visible.
tarball <- normalizePath(commandArgs(trailingOnly = TRUE))
checkout <- getwd()
installed <- utils::installed.packages()
installed <- installed[!duplicated(rownames(installed)), ]
base <- rownames(installed)[installed[, "Priority"] %in% "base"]

description <- read.dcf(
  "DESCRIPTION", c("Package", "Depends", "Imports", "LinkingTo", "Suggests")
)
others <- installed[rownames(installed) != "digof", colnames(description)]
dependencies <- function(...) {
  found <- tools::package_dependencies("digof", rbind(description, others), ...)
  setdiff(found[[1]], base)
}
required <- dependencies(recursive = TRUE)
suggested <- setdiff(dependencies(which = "Suggests"), required)

# A library that holds only what the package cannot do without.
bare_library <- function() {
  folder <- tempfile("library")
  dir.create(folder)
  stopifnot(file.symlink(find.package(required), folder))
  folder
}

run_main_job <- function(folder) {
  script <- tempfile(fileext = ".R")
  writeLines(deparse(bquote({
    visible <- find.package(.(suggested), quiet = TRUE)
    if (length(visible) > 0) stop("Still visible: ", toString(visible))
    stopifnot(dirname(find.package("digof")) == .(normalizePath(folder)))
    source(.(file.path(checkout, "tools", "demo.R")))
  })), script)
  paths <- paste0(c("R_LIBS", "R_LIBS_USER", "R_LIBS_SITE"), "=", folder)
  status <- system2("Rscript", c("--vanilla", script, "demo.png"), env = paths)
  if (status != 0) stop("The main job failed.", call. = FALSE)
}

setwd(tempdir())
cat("== From the tarball\n")
folder <- bare_library()
utils::install.packages(tarball, folder, repos = NULL, type = "source")
run_main_job(folder)

cat("== From git\n")
folder <- bare_library()
options(repos = character())
remotes::install_git(
  paste0("file://", checkout),
  git = "external", lib = folder, dependencies = FALSE, upgrade = "never",
  force = TRUE
)
run_main_job(folder)
