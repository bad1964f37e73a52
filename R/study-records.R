# One replicate yields one record: its cell, its number, the true numbers of
# groups, and an outcome for each estimator. An outcome is `scores`, a matrix
# with a column for each part of the result (`NULL` after an error), and
# `notes`, the text of what was signalled. Checkpoints store records as they
# are.

#' Draw one network and run every estimator on it
#' @param task List of `cell`, `replicate` and `stream`.
#' @param cells List of lists of arguments of `simulate_scbm()`.
#' @param estimators Named list of functions.
#' @noRd
run_replicate <- function(task, cells, estimators) {
  use_stream(task$stream)
  drawn <- observe(do.call(simulate_scbm, cells[[task$cell]]))
  network <- drawn$value
  stream <- parallel::nextRNGSubStream(task$stream)
  outcomes <- lapply(estimators, function(estimator) {
    use_stream(stream)
    seen <- if (is.null(network)) {
      drawn
    } else {
      observe(score_result(estimator(network)), drawn$notes)
    }
    list(scores = seen$value, notes = seen$notes)
  })
  list(
    cell = task$cell, replicate = task$replicate,
    truth = if (is.null(network)) rep(NA_integer_, 2) else dim(network$B)[1:2],
    outcomes = outcomes
  )
}

#' Evaluate code, and keep what it signals off the console
#' @param code Any expression.
#' @param notes Character vector of three: the error, warnings and messages so
#'   far.
#' @noRd
observe <- function(code, notes = rep(NA_character_, 3)) {
  note <- function(slot, condition) {
    lines <- c(notes[slot], sub("\n$", "", conditionMessage(condition)))
    notes[slot] <<- paste(lines[!is.na(lines)], collapse = "\n")
    NULL
  }
  value <- tryCatch(
    withCallingHandlers(code,
      warning = function(condition) {
        note(2, condition)
        tryInvokeRestart("muffleWarning")
      },
      message = function(condition) {
        note(3, condition)
        tryInvokeRestart("muffleMessage")
      }
    ),
    error = function(condition) note(1, condition)
  )
  list(value = value, notes = notes)
}

#' Turn what an estimator returned into a matrix, one column a part
#' @param result Any object.
#' @noRd
score_result <- function(result) {
  has_parts <- !inherits(result, c("scbm_fit", "htest")) && is_named(result)
  vapply(if (has_parts) result else list(result), score_part, numeric(5))
}

#' Reduce one result to ks, kr, accepted, statistic and value
#' @param part Any object.
#' @noRd
score_part <- function(part) {
  field <- function(name) as.double(part[[name]])[1]
  if (inherits(part, "scbm_fit")) {
    c(field("ks"), field("kr"), field("accepted"), field("statistic"), NA)
  } else if (inherits(part, "htest")) {
    c(NA, NA, NA, field("statistic"), field("p.value"))
  } else if ((is.numeric(part) || is.logical(part)) && length(part) == 1) {
    c(NA, NA, NA, NA, as.double(part))
  } else {
    abort(c(
      "An estimator returned {describe(part)}.",
      "Return a fit, a test, one number, or several with distinct names."
    ))
  }
}

#' Lay records out as the study's data frame
#' @param records List, from `run_replicate()`, in the order of the rows.
#' @param design Data frame.
#' @noRd
study_table <- function(records, design) {
  rows <- do.call(rbind, lapply(
    names(records[[1]]$outcomes), estimator_rows,
    records = records
  ))
  rows <- rows[order(rows$record), ]
  origin <- records[rows$record]
  cell <- vapply(origin, `[[`, 0L, "cell")
  truth <- vapply(origin, `[[`, integer(2), "truth")
  list2DF(c(
    list(cell = cell),
    lapply(design, `[`, cell),
    list(
      replicate = vapply(origin, `[[`, 0L, "replicate"),
      estimator = rows$estimator,
      ks_true = truth[1, ], kr_true = truth[2, ],
      ks_hat = rows$ks_hat, kr_hat = rows$kr_hat,
      correct = rows$ks_hat == truth[1, ] & rows$kr_hat == truth[2, ]
    ),
    rows[c("accepted", "statistic", "value", "error", "warnings", "messages")]
  ))
}

#' Collect one estimator's rows from all records
#' @param name String, the estimator's name.
#' @param records List, from `run_replicate()`.
#' @noRd
estimator_rows <- function(name, records) {
  outcomes <- lapply(records, function(record) record$outcomes[[name]])
  scores <- lapply(outcomes, `[[`, "scores")
  # A failure counts against every part that the estimator returns elsewhere.
  parts <- unique(unlist(lapply(scores, colnames)))
  blank <- matrix(NA_real_, 5, max(1, length(parts)), FALSE, list(NULL, parts))
  scores[lengths(scores) == 0] <- list(blank)
  record <- rep(seq_along(records), lengths(scores) / 5)
  scores <- do.call(cbind, scores)
  part <- if (is.null(parts)) character(ncol(scores)) else colnames(scores)
  scores <- unname(scores)
  notes <- vapply(outcomes, `[[`, character(3), "notes")
  data.frame(
    record = record,
    estimator = ifelse(part == "", name, paste0(name, ":", part)),
    ks_hat = as.integer(scores[1, ]), kr_hat = as.integer(scores[2, ]),
    accepted = as.logical(scores[3, ]),
    statistic = scores[4, ], value = scores[5, ],
    error = notes[1, record], warnings = notes[2, record],
    messages = notes[3, record]
  )
}
