# Knits the vignettes that read public files, which the package does not ship.
# Each NAME.Rmd.orig becomes a NAME.Rmd that holds its own output.
if (!dir.exists(Sys.getenv("DIGOF_SHARED"))) {
  stop("Set DIGOF_SHARED to the folder of public networks.", call. = FALSE)
}
setwd("vignettes")
for (file in list.files(pattern = "[.]Rmd[.]orig$")) {
  knitr::knit(file, tools::file_path_sans_ext(file), quiet = TRUE)
}
