# Random streams of a study. Stored results and checkpoints depend on every
# detail here: a change needs a new checkpoint format.

#' Name each cell by its values, so that its row number does not matter
#' @param cells List of lists of arguments.
#' @noRd
cell_keys <- function(cells) {
  keys <- vapply(cells, function(cell) {
    cell <- cell[order(as.character(names(cell)), method = "radix")]
    md5(paste(names(cell), vapply(cell, spell_value, "")))
  }, "")
  repeated <- anyDuplicated(keys)
  if (repeated > 0) {
    abort(c(
      "Row {repeated} of {.arg design} repeats an earlier row.",
      "It would draw the same networks; remove it and raise {.arg reps}."
    ))
  }
  keys
}

#' Write a value as text that is the same on every platform
#' @param x Any object, an argument of `simulate_scbm()`.
#' @noRd
spell_value <- function(x) {
  # Twelve digits make 3L and 3 one value, and so too 0.1 + 0.2 and 0.3.
  values <- as.vector(x)
  text <- if (is.numeric(values)) sprintf("%.12g", values) else values
  paste(c(dim(x), "|", text), collapse = " ")
}

#' The MD5 digest of some text
#' @param lines Character vector.
#' @noRd
md5 <- function(lines) {
  # Before R 4.5, base R digests only files.
  file <- tempfile()
  on.exit(unlink(file))
  writeBin(charToRaw(enc2utf8(paste(lines, collapse = "\n"))), file)
  unname(tools::md5sum(file))
}

#' List every replicate of every cell, each with its own random stream
#' @param keys Character vector, from `cell_keys()`.
#' @param replicates Integer vector of consecutive replicate numbers.
#' @param seed Integer.
#' @noRd
study_tasks <- function(keys, replicates, seed) {
  by_cell <- lapply(seq_along(keys), function(cell) {
    digest <- md5(c(sprintf("%d", seed), keys[cell]))
    state <- strtoi(substring(digest, 5 * 0:5 + 1, 5 * 1:6), 16L) + 1L
    # 10407 is R's code for L'Ecuyer-CMRG with the default samplers.
    stream <- c(10407L, state)
    tasks <- vector("list", max(replicates))
    for (replicate in seq_along(tasks)) {
      stream <- parallel::nextRNGStream(stream)
      tasks[[replicate]] <- list(
        cell = cell, replicate = replicate, stream = stream
      )
    }
    tasks[replicates]
  })
  unlist(by_cell, recursive = FALSE)
}

#' Identify tasks, or their records, by cell and replicate
#' @param tasks List of lists with `cell` and `replicate`.
#' @noRd
replicate_ids <- function(tasks) {
  paste(
    vapply(tasks, `[[`, 0L, "cell"), vapply(tasks, `[[`, 0L, "replicate")
  )
}
