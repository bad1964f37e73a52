# Installs whatever is missing among the arguments. Each is an R package, a
# field of DESCRIPTION that lists packages, or one of the system tools below.

private_library <- Sys.getenv("DIGOF_LIBRARY", file.path("build", "library"))

# Named as in Debian, with a program or file that shows each to be there.
system_tools <- c(
  clang = "clang", "clang-format" = "clang-format", "clang-tidy" = "clang-tidy",
  git = "git", pandoc = "pandoc", qpdf = "qpdf", valgrind = "valgrind",
  "gcc-aarch64-linux-gnu" = "aarch64-linux-gnu-gcc",
  "libc6-dev-arm64-cross" = "/usr/aarch64-linux-gnu/include/stdio.h",
  "qemu-user" = "qemu-aarch64"
)

has_tool <- function(tool) {
  nzchar(Sys.which(tool)) || (startsWith(tool, "/") && file.exists(tool))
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
# No other R can use them, not even one from CRAN's own apt repository.
is_debians_r <- function() {
  if (!has_tool("dpkg-query") || normalizePath(R.home()) != "/usr/lib/R") {
    return(FALSE)
  }
  version <- suppressWarnings(system2(
    "dpkg-query", c("--show", "r-base-core"),
    stdout = TRUE, stderr = FALSE
  ))
  length(version) == 1 && !grepl("cran|-[0-9]+[.][0-9]{4}[.]", version)
}

install_from_apt <- function(names) {
  is_root <- Sys.info()[["effective_user"]] == "root"
  if (length(names) == 0 || !is_root || !has_tool("apt-get")) {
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
  if (is_debians_r()) sprintf("r-cran-%s", tolower(packages))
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
  install_from_apt(debian_name(needed))
  utils::install.packages(packages, private_library, Ncpus = 2)
}

# Packages that another R built would fail to load, so they are built again.
open_library <- function(folder) {
  stamp <- file.path(folder, ".built-by")
  this_r <- paste(R.home(), getRversion()[, 1:2])
  if (file.exists(stamp) && !identical(readLines(stamp), this_r)) {
    message("Emptying ", folder, ", which was filled by another R.")
    unlink(folder, recursive = TRUE)
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!file.exists(stamp)) writeLines(this_r, stamp)
}

open_library(private_library)
.libPaths(c(private_library, .libPaths()))
wanted <- unlist(lapply(commandArgs(trailingOnly = TRUE), expand_field))
absent_tools <- function() {
  names(Filter(Negate(has_tool), system_tools[names(system_tools) %in% wanted]))
}
absent_packages <- function() {
  Filter(Negate(has_package), setdiff(wanted, names(system_tools)))
}

install_from_apt(c(absent_tools(), debian_name(absent_packages())))
if (length(absent_packages()) > 0) install_from_cran(absent_packages())
absent <- c(absent_tools(), absent_packages())
if (length(absent) > 0) {
  stop(
    "Could not install: ", toString(absent), ". Install these with your ",
    "system's package manager, then run make again.",
    call. = FALSE
  )
}
