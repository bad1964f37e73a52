# A checkpoint is a folder: `study.rds` says which study it belongs to, and each
# `part-*.rds` holds some records. No file is ever changed, so workers need no
# locks, and a replicate that was saved twice does no harm.

# Raise this when records or random streams change, and keep reading the old.
checkpoint_format <- 1L

#' Start a checkpoint, or check and read the one that is there
#' @param checkpoint Any object, the user's argument.
#' @param keys Character vector, from `cell_keys()`.
#' @param naming String, from `design_naming()`.
#' @param estimators Named list of functions.
#' @param seed Integer.
#' @param seed_given Flag: did the user choose `seed`?
#' @return List of `folder` (an absolute path), `seed` and `records`.
#' @noRd
open_checkpoint <- function(checkpoint, keys, naming, estimators, seed,
                            seed_given) {
  if (!is.character(checkpoint) || !isTRUE(nzchar(checkpoint, keepNA = TRUE))) {
    abort_argument(checkpoint, "checkpoint", "the path of a folder, or NULL")
  }
  dir.create(checkpoint, showWarnings = FALSE, recursive = TRUE)
  folder <- normalizePath(checkpoint, mustWork = FALSE)
  file <- file.path(folder, "study.rds")
  current <- list(
    format = checkpoint_format, version = digof_version(),
    design = keys, naming = naming,
    estimators = vapply(estimators, estimator_code, ""), seed = seed
  )
  if (!file.exists(file)) {
    if (length(list.files(folder)) > 0) {
      abort(c(
        "{.arg checkpoint} is a folder with other files and no study.",
        "Give a new or empty folder."
      ))
    }
    save_atomically(current, file)
  }
  stored <- read_or_null(file)
  check_format(stored)
  check_same_study(stored, current, seed_given)
  list(folder = folder, seed = stored$seed, records = read_records(folder))
}

#' A digest of the names within a design's values, which its keys leave out
#'
#' They match proportions and labels to `B`, so they can change the model.
#' @param cells List of lists of arguments.
#' @noRd
design_naming <- function(cells) {
  md5(unlist(lapply(cells, function(cell) {
    vapply(sort(as.character(names(cell)), method = "radix"), function(arg) {
      x <- cell[[arg]]
      axes <- c(list(names(x), levels(x)), dimnames(x))
      paste(vapply(axes, paste, "", collapse = "\t"), collapse = "\n")
    }, "")
  })))
}

#' An estimator's code, without layout or comments
#' @param estimator Function.
#' @noRd
estimator_code <- function(estimator) {
  # An exported function goes by its name, so that its package can be updated.
  home <- environment(estimator)
  exports <- if (isNamespace(home)) getNamespaceExports(home)
  for (name in sort(as.character(exports), method = "radix")) {
    if (identical(get0(name, home), estimator)) {
      return(name)
    }
  }
  gsub("\\s", "", paste(deparse(estimator, control = NULL), collapse = ""))
}

#' Refuse a checkpoint that this version cannot read
#' @param stored Any object, the content of `study.rds`.
#' @noRd
check_format <- function(stored) {
  if (!is.list(stored) || !is_number(stored$format)) {
    abort(c(
      "{.arg checkpoint} has a damaged {.file study.rds}.",
      "Restore that file, or start again in a new folder."
    ))
  }
  if (stored$format > checkpoint_format) {
    abort(c(
      "{.arg checkpoint} has format {stored$format}, from a later digof.",
      "Update the package, or start again in a new folder."
    ))
  }
}

#' Refuse the checkpoint of another study
#' @param stored,current Lists, as in `study.rds`.
#' @param seed_given Flag: must the seeds agree?
#' @noRd
check_same_study <- function(stored, current, seed_given) {
  # A checkpoint need not hold the naming, and is then checked without it.
  fields <- c(
    design = "design", design = if (!is.null(stored[["naming"]])) "naming",
    estimators = "estimators", seed = if (seed_given) "seed"
  )
  for (i in seq_along(fields)) {
    if (!identical(stored[[fields[i]]], current[[fields[i]]])) {
      abort(c(
        paste(
          "{.arg checkpoint} belongs to a study that differs in",
          "{.arg {names(fields)[i]}}."
        ),
        "Repeat the original call to resume it, or give a new folder."
      ), class = "digof_other_study")
    }
  }
  if (!identical(stored$version, current$version)) {
    warn(c(
      "{.arg checkpoint} was started by another digof, {stored$version}.",
      "Its results are kept; give a new folder to compute them all again."
    ))
  }
}

#' Read every record in a checkpoint
#' @param folder String.
#' @noRd
read_records <- function(folder) {
  files <- list.files(folder, "^part-.*[.]rds$", full.names = TRUE)
  parts <- lapply(files, read_or_null)
  whole <- vapply(parts, is.list, NA)
  damaged <- basename(files[!whole])
  if (length(damaged) > 0) {
    warn(c(
      "{.arg checkpoint} has damaged files: {.file {damaged}}.",
      "Their replicates are run again; you can delete these files."
    ))
  }
  unlist(parts[whole], recursive = FALSE)
}

#' Read an RDS file, or return `NULL` if it is damaged
#' @param file String.
#' @noRd
read_or_null <- function(file) {
  observe(readRDS(file))$value
}

#' Add records to a checkpoint
#' @param records List, from `run_replicate()`.
#' @param folder String.
#' @noRd
save_records <- function(records, folder) {
  # The first replicate keeps apart workers with one process id on two machines.
  prefix <- sprintf("part-%d-%d-", records[[1]]$cell, records[[1]]$replicate)
  save_atomically(records, tempfile(prefix, folder, ".rds"))
}

#' Write a file so that it is either whole or absent
#' @param object Any object.
#' @param file String.
#' @noRd
save_atomically <- function(object, file) {
  draft <- tempfile(".draft-", dirname(file))
  on.exit(unlink(draft))
  written <- observe({
    saveRDS(object, draft)
    file.rename(draft, file)
  })
  if (!isTRUE(written$value)) {
    abort(c(
      "Cannot write to {.arg checkpoint}, {.file {dirname(file)}}.",
      "It must be a folder, with free space, that every worker can write to."
    ))
  }
}
