#' Summarise or print a simulation study
#'
#' `summary()` and `tidy()` reduce the replicates of each cell and estimator to
#' one row.
#' `print()` shows the study's size and first rows; use [as.data.frame()] to see
#' every row and column.
#'
#' @param object,x A study from [scbm_study()], some of its rows, or several
#'   joined by [rbind()].
#' @param ... For `summary()`, must be empty. `print()` passes them to
#'   [print.data.frame()], and `tidy()` ignores them.
#' @return `print()` returns `x`, invisibly. The others return a data frame
#'   with `cell`, the columns of the design, `estimator`, and:
#'   * `reps`: the number of replicates;
#'   * `failed`, `missing`, `warned`: how many of them threw an error, returned
#'     `NA`, or gave a warning;
#'   * `accuracy`: for fits, the share of all replicates with both numbers of
#'     groups right, so that a failure counts as wrong;
#'   * `mean`: for numbers and p-values, the mean of those that are not `NA`;
#'   * `mc_error`: the Monte Carlo standard error of `accuracy` or `mean`.
#' @inherit scbm_study references
#' @examples
#' edges <- function(network) sum(network$A)
#' design <- data.frame(n = c(50, 100), ks = 2, kr = 3)
#' study <- scbm_study(design, list(edges = edges), reps = 10, seed = 1)
#' study
#' summary(study)
#' @export
summary.scbm_study <- function(object, ...) {
  check_dots_empty(...)
  if (!is_whole_study(object)) {
    abort(c(
      "The study has no rows, or has lost some of its columns.",
      "Keep every column and some rows, or use {.fn as.data.frame} first."
    ))
  }
  rows <- as.data.frame(object)
  estimator <- match(rows$estimator, unique(rows$estimator))
  groups <- unname(split(
    seq_len(nrow(rows)), list(estimator, distinct_cells(rows)),
    drop = TRUE
  ))
  first <- vapply(groups, `[`, 0L, 1)
  count <- function(flags) vapply(groups, function(i) sum(flags[i]), 0L)
  failed <- !is.na(rows$error)
  reps <- lengths(groups)

  # Judged over all cells, so that a cell with only failures scores 0.
  fits <- estimator[first] %in% estimator[!is.na(rows$correct)]
  accuracy <- ifelse(fits, count(rows$correct %in% TRUE) / reps, NA_real_)
  values <- lapply(groups, function(i) rows$value[i][!is.na(rows$value[i])])
  list2DF(c(
    rows[first, c("cell", design_columns(rows), "estimator")],
    list(
      reps = reps, failed = count(failed),
      missing = count(!failed & is.na(rows$correct) & is.na(rows$value)),
      warned = count(!is.na(rows$warnings)),
      accuracy = accuracy,
      mean = ifelse(lengths(values) > 0, vapply(values, mean, 0), NA_real_),
      mc_error = ifelse(
        fits, sqrt(accuracy * (1 - accuracy) / reps),
        vapply(values, stats::sd, 0) / sqrt(lengths(values))
      )
    )
  ))
}

#' @rdname summary.scbm_study
#' @export
tidy.scbm_study <- function(x, ...) {
  summary.scbm_study(x)
}

#' @rdname summary.scbm_study
#' @export
print.scbm_study <- function(x, ...) {
  if (!is_whole_study(x)) {
    return(NextMethod())
  }
  parts <- c(list(cell = distinct_cells(x)), x[c("replicate", "estimator")])
  distinct <- lengths(lapply(parts, unique))
  plural <- ifelse(distinct == 1, "", "s")
  writeLines(c(
    paste0(
      "Simulation study: ",
      toString(paste0(distinct, " ", names(distinct), plural)),
      sprintf(" (seed %d)", attr(x, "seed"))
    ),
    sprintf(
      "Rows: %d, of which %d failed and %d warned",
      nrow(x), sum(!is.na(x$error)), sum(!is.na(x$warnings))
    )
  ))
  shown <- utils::head(as.data.frame(x), 10)
  shown[design_columns(x)] <- lapply(shown[design_columns(x)], label_values)
  hidden <- c("ks_true", "kr_true", "error", "warnings", "messages")
  empty <- vapply(shown, function(column) all(is.na(column)), NA)
  print(shown[!empty & !names(shown) %in% hidden], ...)
  writeLines("See summary() and plot(); as.data.frame() shows everything.")
  invisible(x)
}

#' Does a study, perhaps subsetted, still have what its methods read?
#' @param study Data frame.
#' @noRd
is_whole_study <- function(study) {
  needed <- c(
    "cell", "replicate", "estimator", "correct", "value", "error", "warnings"
  )
  nrow(study) > 0 && all(needed %in% names(study))
}

#' Number each row's cell; joined studies give one number to different designs
#' @inheritParams is_whole_study
#' @noRd
distinct_cells <- function(study) {
  codes <- lapply(unclass(study)[design_columns(study)], function(column) {
    values <- label_values(column)
    match(values, values)
  })
  key <- do.call(paste, c(list(study$cell), unname(codes)))
  match(key, unique(key[order(study$cell)]))
}

#' The names of the columns that came from the design
#' @param table Data frame, a study or its summary.
#' @noRd
design_columns <- function(table) {
  intersect(names(table), design_arguments())
}

#' Short labels for a design's column, distinct where its values are
#' @param column Vector or list.
#' @noRd
label_values <- function(column) {
  if (!is.list(column)) {
    return(column)
  }
  values <- unique(column)
  labels <- vapply(seq_along(values), function(i) {
    value <- values[[i]]
    if (is.null(value)) {
      "default"
    } else if (is.null(dim(value)) && length(value) <= 4) {
      paste(format(value, digits = 3, trim = TRUE), collapse = "/")
    } else {
      paste0("#", i)
    }
  }, "")
  position <- function(value) Position(function(x) identical(x, value), values)
  make.unique(labels, " #")[vapply(column, position, 0L)]
}
