# Fails on names that are undefined or defined twice, on calls that do not match
# their function, and on calls and includes that go up the layers
# of docs/architecture.md.

usage_findings <- function() {
  findings <- character()
  codetools::checkUsageEnv(
    asNamespace("digof"),
    report = function(finding) findings <<- c(findings, trimws(finding)),
    suppressPartialMatchArgs = FALSE,
    # Unused variables are left to lintr, which can be told of exceptions.
    suppressLocalUnused = TRUE
  )
  findings
}

# Each file's row in its folder's table, counted from the top; NA if none.
layer_rows <- function(files, folder) {
  page <- readLines(file.path("docs", "architecture.md"))
  section <- cumsum(startsWith(page, "## "))
  own <- section == section[page == paste0("## Layers in ", folder, "/")]
  rows <- strsplit(page[own & grepl("^[|][^|]+[|] `", page)], "|", fixed = TRUE)
  stems <- tools::file_path_sans_ext(basename(files))
  found <- stats::setNames(rep(NA, length(files)), files)
  for (row in seq_along(rows)) {
    globs <- strsplit(gsub("[` ]", "", rows[[row]][3]), ",")[[1]]
    found[grepl(paste(utils::glob2rx(globs), collapse = "|"), stems)] <- row
  }
  found
}

# Each of these two gives a row for every `name` that a `file` takes from its
# `home`.
r_uses <- function(files) {
  code <- lapply(stats::setNames(nm = files), function(file) {
    is_definition <- function(x) is.call(x) && identical(x[[1]], quote(`<-`))
    Filter(is_definition, as.list(parse(file, keep.source = FALSE)))
  })
  homes <- rep(files, lengths(code))
  names(homes) <- vapply(unlist(code), function(x) as.character(x[[2]]), "")
  twice <- unique(names(homes)[duplicated(names(homes))])
  if (length(twice) > 0) stop("Defined twice: ", toString(twice))
  do.call(rbind, Map(function(definition, file) {
    used <- codetools::findGlobals(as.function(list(definition[[3]])))
    name <- intersect(used, names(homes))
    data.frame(file = rep(file, length(name)), name, home = homes[name])
  }, unlist(code), homes))
}

c_uses <- function(files) {
  do.call(rbind, lapply(files, function(file) {
    lines <- grep("^#include \"", readLines(file), value = TRUE)
    name <- sub(".*\"(.*)\".*", "\\1", lines)
    home <- file.path("src", name)
    data.frame(file = rep(file, length(name)), name, home)
  }))
}

layer_findings <- function(folder, pattern, find_uses) {
  files <- list.files(folder, pattern, full.names = TRUE)
  row <- layer_rows(files, folder)
  uses <- find_uses(files)
  up <- unique(uses[which(row[uses$home] < row[uses$file]), ])
  c(
    sprintf("%s has no layer in docs/architecture.md", files[is.na(row)]),
    sprintf("%s uses %s, from %s in a higher layer", up$file, up$name, up$home)
  )
}

findings <- c(
  usage_findings(),
  layer_findings("R", "[.]R$", r_uses),
  layer_findings("src", "[.][ch]$", c_uses)
)
writeLines(c(findings, paste("Usage and layers:", length(findings), "found")))
quit(status = length(findings) > 0)
