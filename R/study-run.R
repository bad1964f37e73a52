#' Run a simulation study
#'
#' Draws `reps` networks from each row of `design` with [simulate_scbm()] and
#' gives each network to every estimator. The work runs under the current
#' [future::plan()], from one process to a cluster, and reports its progress
#' through [progressr::with_progress()]. In parallel workers the package uses
#' one thread.
#'
#' # Estimators
#' An estimator takes a simulation and returns one of:
#' * a fit, such as that of [digof()]; it is correct when both of its numbers
#'   of groups are those of the simulation's `B`;
#' * an `htest`, of which the p-value and the statistic are kept;
#' * one number, or `TRUE` or `FALSE`;
#' * a named vector or named list of these. Each element gets its own row, named
#'   `"estimator:element"`, so that one costly path can serve many thresholds.
#'
#' Errors, warnings and messages are recorded in the result, not shown. One
#' warning at the end counts the failures.
#'
#' # Workers
#' An estimator finds on a worker what it finds in your session: the attached
#' packages, your S3 methods, and the variables, functions and options that its
#' code names. A name that is put together at run time is not seen, and a
#' variable that an estimator changes is changed only in that process. What is
#' sent must fit the option `future.globals.maxSize`.
#'
#' # Random numbers
#' A replicate's random stream depends only on `seed`, the values in its row of
#' `design`, and its number. Every estimator starts from the same point of that
#' stream. So the plan, the other cells, the other estimators and `reps` change
#' no result, and any replicate can be run again alone.
#'
#' # Checkpoints
#' With `checkpoint`, finished replicates are saved every two seconds, and the
#' same call later runs only what is missing; `reps` may change between calls.
#' Every worker must be able to write to the folder. A checkpoint with another
#' design or seed, or other names or code of estimators, is refused. A change in
#' a variable or function that an estimator merely refers to is not detected.
#'
#' @param design A data frame with one row for each cell. Its columns are
#'   arguments of [simulate_scbm()]. Use list columns for vectors and matrices;
#'   a `NULL` in one leaves the argument out.
#' @param estimators A named list of functions of one simulation.
#' @param reps A whole number: the replicates of each cell.
#' @param ... Must be empty.
#' @param seed A whole number, or `NULL` to take the checkpoint's seed or else
#'   draw one, which [set.seed()] then fixes.
#' @param checkpoint The path of a folder, or `NULL` to save nothing.
#' @param first_replicate A whole number: where the replicates' numbers start.
#'   With `reps = 1` it picks one replicate to run again.
#' @return A data frame of class `scbm_study`, with the attributes `seed` and
#'   `version` (of this package), and one row for each cell, replicate and
#'   estimator. Columns that do not apply to a row are `NA`.
#'   * `cell`, the columns of `design`, `replicate` and `estimator`;
#'   * `ks_true`, `kr_true`: the simulation's numbers of groups;
#'   * `ks_hat`, `kr_hat`, `correct`, `accepted`: from a fit;
#'   * `statistic`: from a fit or a test;
#'   * `value`: the number returned, or a test's p-value;
#'   * `error`, `warnings`, `messages`: their text.
#' @references Qing, H. (2025). Joint estimation of asymmetric community numbers
#'   in directed networks. \doi{10.48550/arXiv.2508.14816}
#' @seealso [summary.scbm_study()], [plot.scbm_study()]
#' @examples
#' design <- expand.grid(n = c(100, 200), ks = 2, kr = 2, rho = c(0.1, 0.3))
#' study <- scbm_study(design, list(digof = digof), reps = 5, seed = 1)
#' summary(study)
#' plot(study)
#' @export
scbm_study <- function(design, estimators, reps, ..., seed = NULL,
                       checkpoint = NULL, first_replicate = 1) {
  check_dots_empty(...)
  cells <- design_cells(design)
  check_estimators(estimators)
  reps <- check_count(reps)
  replicates <- check_count(first_replicate) - 1L + seq_len(reps)
  seed_given <- !is.null(seed)
  seed <- if (seed_given) {
    check_count(seed, min = -.Machine$integer.max)
  } else {
    sample.int(.Machine$integer.max, 1)
  }
  keys <- cell_keys(cells)
  saved <- list()
  if (!is.null(checkpoint)) {
    opened <- open_checkpoint(
      checkpoint, keys, design_naming(cells), estimators, seed, seed_given
    )
    checkpoint <- opened$folder
    seed <- opened$seed
    saved <- opened$records
  }

  tasks <- study_tasks(keys, replicates, seed)
  wanted <- replicate_ids(tasks)
  done <- wanted %in% replicate_ids(saved)
  if (any(done)) {
    inform("Resuming: the checkpoint has {sum(done)} of {length(done)} draws.")
  }
  records <- c(saved, run_tasks(tasks[!done], cells, estimators, checkpoint))
  study <- study_table(records[match(wanted, replicate_ids(records))], design)
  warn_of_failures(study)
  structure(study,
    seed = seed, version = digof_version(),
    class = c("scbm_study", "data.frame")
  )
}

#' Check a design, and split it into one list of arguments a cell
#' @param design Any object.
#' @noRd
design_cells <- function(design) {
  if (missing(design) || !is.data.frame(design) || any(dim(design) == 0)) {
    abort_argument(design, "design", "a data frame with rows and columns")
  }
  unknown <- names(design)[
    !names(design) %in% design_arguments() | duplicated(names(design))
  ]
  if (length(unknown) > 0) {
    abort(c(
      "{.arg design} has unknown or repeated columns: {.field {unknown}}.",
      "Each column must name one argument of {.fn simulate_scbm}."
    ))
  }
  wide <- names(design)[lengths(lapply(design, dim)) > 1]
  if (length(wide) > 0) {
    abort(c(
      "{.arg design} has a matrix or table as a column: {.field {wide}}.",
      "Use a list column, such as {.code I(list(first, second))}."
    ))
  }
  columns <- lapply(design, function(x) if (is.factor(x)) as.vector(x) else x)
  lapply(seq_len(nrow(design)), function(row) {
    Filter(Negate(is.null), lapply(columns, `[[`, row))
  })
}

#' The names that a design's columns may have
#' @noRd
design_arguments <- function() {
  setdiff(names(formals(simulate_scbm)), "...")
}

#' Check for a list of functions with distinct names
#' @param estimators Any object.
#' @noRd
check_estimators <- function(estimators) {
  if (missing(estimators) || !is.list(estimators) || !is_named(estimators)) {
    abort_argument(
      estimators, "estimators",
      "a list of functions with distinct names, such as `list(digof = digof)`"
    )
  }
  for (name in names(estimators)) {
    if (!is.function(estimators[[name]])) {
      arg <- paste0("estimators$", name)
      abort_argument(estimators[[name]], arg, "a function")
    }
    if (grepl(":", name, fixed = TRUE)) {
      abort(c(
        "{.arg estimators} has a name with a colon: {.val {name}}.",
        "Rename it; a colon marks the parts of one estimator's result."
      ))
    }
  }
}

#' Are there elements, each with a name of its own?
#' @param x Any vector or list.
#' @noRd
is_named <- function(x) {
  length(x) > 0 && length(setdiff(names(x), c("", NA))) == length(x)
}

#' Warn once for all the rows that hold an error
#' @param study Data frame, from `study_table()`.
#' @noRd
warn_of_failures <- function(study) {
  failed <- study[!is.na(study$error), ]
  if (nrow(failed) > 0) {
    warn(c(
      "{nrow(failed)} of {nrow(study)} results failed.",
      "The column {.field error} says why.",
      paste(
        "The first is {.val {failed$estimator[1]}} in cell {failed$cell[1]},",
        "replicate {failed$replicate[1]}: {sub('\\n.*', '', failed$error[1])}"
      )
    ), class = "digof_study_failures")
  }
}

#' The package's version, as a string
#' @noRd
digof_version <- function() {
  unname(getNamespaceVersion("digof"))
}
