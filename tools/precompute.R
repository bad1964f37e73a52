# Rewrites the output that is stored: that of the README's example, and of the
# vignettes that read public files, which the package does not ship.
if (!dir.exists(Sys.getenv("DIGOF_SHARED"))) {
  stop("Set DIGOF_SHARED to the folder of public networks.", call. = FALSE)
}
options(cli.progress_show_after = Inf)

source("tools/demo-files.R")

# The README's first R block is its own source, once its output is taken out.
lines <- readLines("README.md", encoding = "UTF-8")
start <- match("```r", lines)
end <- start + match("```", lines[-seq_len(start)])
code <- grep("^#>", lines[(start + 1):(end - 1)], value = TRUE, invert = TRUE)
figures <- tempfile()
knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", error = FALSE, fig.show = "hide",
  fig.width = 7, fig.height = 6, dpi = 150, fig.path = paste0(figures, "/")
)
knitted <- knitr::knit(text = c("```{r}", code, "```"), quiet = TRUE)
knitted <- strsplit(trimws(knitted), "\n")[[1]]
knitted <- trimws(knitted[!startsWith(knitted, "```")], "right")
writeLines(
  c(lines[seq_len(start)], knitted, lines[end:length(lines)]), "README.md",
  useBytes = TRUE
)
figure <- list.files(figures, full.names = TRUE)
stopifnot(file.copy(figure, "man/figures/example.png", overwrite = TRUE))
knitr::opts_chunk$restore()

# Each NAME.Rmd.orig becomes a NAME.Rmd that holds its own output.
setwd("vignettes")
for (file in list.files(pattern = "[.]Rmd[.]orig$")) {
  knitr::knit(file, tools::file_path_sans_ext(file), quiet = TRUE)
}
