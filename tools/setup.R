# Installs whatever is missing among the arguments. Each is an R package, a
# field of DESCRIPTION that lists packages, or one of the system tools below.

private_library <- file.path("build", "library")

# Named as in Debian.
system_tools <- c(
  "clang", "clang-format", "clang-tidy", "git", "libomp-dev", "pandoc", "qpdf",
  "valgrind"
)

has_tool <- function(tool) {
  if (tool != "libomp-dev") {
    return(nzchar(Sys.which(tool)))
  }
  nzchar(Sys.which("clang")) && system2(
    "clang", "-fopenmp -fsyntax-only -x c -",
    input = "#include <omp.h>", stderr = FALSE
  ) == 0
}

has_package <- function(package) {
  length(find.package(package, quiet = TRUE)) > 0
}

expand_field <- function(name) {
  if (!name %in% c("Imports", "Suggests")) {
    return(name)
  }
  entries <- strsplit(read.dcf("DESCRIPTION", name), ",")[[1]]
  trimws(sub("[(].*", "", entries))
}

# Debian's R packages come built, and suit its R where CRAN's may be too new.
install_from_apt <- function(names) {
  is_root <- Sys.info()[["effective_user"]] == "root"
  if (!is_root || !nzchar(Sys.which("apt-get"))) {
    return(invisible())
  }
  Sys.setenv(DEBIAN_FRONTEND = "noninteractive")
  apt <- c("-qq", "-y", "-o", "DPkg::Lock::Timeout=300")
  system2("apt-get", c(apt, "update"))
  offered <- intersect(names, system2("apt-cache", "pkgnames", stdout = TRUE))
  if (length(offered) > 0) {
    system2("apt-get", c(apt, "--no-install-recommends", "install", offered))
  }
}

debian_name <- function(packages) {
  sprintf("r-cran-%s", tolower(packages))
}

install_from_cran <- function(packages) {
  if ("@CRAN@" %in% getOption("repos")) {
    utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  }
  # Their dependencies too are better taken from Debian than compiled.
  needed <- unlist(tools::package_dependencies(
    packages, utils::available.packages(),
    recursive = TRUE
  ))
  needed <- Filter(Negate(has_package), unique(needed))
  if (length(needed) > 0) install_from_apt(debian_name(needed))
  utils::install.packages(packages, private_library, Ncpus = 2)
}

dir.create(private_library, showWarnings = FALSE, recursive = TRUE)
.libPaths(c(private_library, .libPaths()))
wanted <- unlist(lapply(commandArgs(trailingOnly = TRUE), expand_field))
absent_tools <- function() {
  Filter(Negate(has_tool), intersect(wanted, system_tools))
}
absent_packages <- function() {
  Filter(Negate(has_package), setdiff(wanted, system_tools))
}

from_apt <- c(absent_tools(), debian_name(absent_packages()))
if (length(from_apt) > 0) install_from_apt(from_apt)
if (length(absent_packages()) > 0) install_from_cran(absent_packages())
absent <- c(absent_tools(), absent_packages())
if (length(absent) > 0) {
  stop(
    "Could not install: ", toString(absent), ". Install these with your ",
    "system's package manager, then run make again.",
    call. = FALSE
  )
}
