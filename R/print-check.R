#' Print or tidy a check
#'
#' `print()` sets each statistic beside its range under the model, and says in
#' words what the model gets wrong. `tidy()` gives the numbers.
#'
#' @param x A result of [check_scbm()].
#' @param ... Must be empty, but `tidy()` ignores them.
#' @param digits Whole number of significant digits.
#' @return `print()` returns `x`, invisibly. `tidy()` returns a data frame of
#'   `statistic`, `observed`, `low`, `high` and `p.value`, after a column
#'   `layer` if the network has layers.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(150, ks = 2, kr = 3, rho = 0.4)
#' check <- check_scbm(fit_scbm(sim, 1, 1), nsim = 99)
#' check
#' tidy(check)
#' @export
print.scbm_check <- function(x, ..., digits = 3) {
  digits <- print_digits(digits, ...)
  rows <- check_rows(x, digits)
  nsim <- nrow(x$draws)
  say(
    paste("Check of", groups_label(x$ks, x$kr)),
    paste0("Model: ", check_range_label(x), if (x$degree_correction) {
      ", widened for the noise in fitted degrees"
    })
  )
  for (own in split(rows, rows$panel)) {
    say("", if (!is.null(own$layer)) paste0("Layer ", own$layer[1], ":"))
    columns <- list(
      c("", own$name), c("observed", own$value), c("model", own$range),
      c("p-value", number_label(own$p.value, 2)), c("", own$verdict)
    )
    sides <- c("left", "right", "right", "right", "left")
    columns <- Map(format, columns, justify = sides)
    writeLines(trimws(do.call(paste, c(columns, sep = "  ")), "right"))
    say("", check_findings(own))
  }
  if (nsim < 39) {
    say("", "So few draws often miss a value by chance; use `nsim = 199`.")
  }
  invisible(x)
}

#' @rdname print.scbm_check
#' @export
tidy.scbm_check <- function(x, ...) {
  check_rows(x)
  x$table
}

#' Each statistic's name, and what a value above or below the range means
#' @noRd
feature_words <- function() {
  uneven <- function(name, what) {
    c(name, paste(what, c("more", "less"), "than the model expects"))
  }
  rbind(
    reciprocity = c(
      "Reciprocity", "Ties are returned more often than the model expects",
      "Ties are returned less often than the model expects, as in a hierarchy"
    ),
    transitivity = c(
      "Transitivity",
      "A partner's partners are tied more often than the model expects",
      "Triangles close less often than the model expects"
    ),
    four_cycle_closure = c(
      "Four-cycle closure",
      "Senders share their receivers more than the model expects",
      "Senders share their receivers less than the model expects"
    ),
    in_degree_sd = uneven("In-degree spread", "Popularity varies"),
    out_degree_sd = uneven("Out-degree spread", "Activity varies"),
    degree_sd = uneven("Degree spread", "Degrees vary"),
    degree_correlation = c(
      "In-out correlation",
      "Active nodes are more popular than the model expects",
      "Active nodes are less popular than the model expects"
    ),
    assortativity = c(
      "Assortativity", "Hubs keep to hubs more than the model expects",
      "Hubs are tied to small nodes more than the model expects"
    ),
    density = c(
      "Density", "The weight is spread over more ties than the model expects",
      "The weight is packed into fewer ties than the model expects"
    ),
    weight_sd = c(
      "Weight spread", "Ties differ in strength more than the model expects",
      "Ties differ in strength less than the model expects"
    )
  )
}

#' Check a check, and add to its table the text that shows it
#' @param check An `scbm_check`, which may have been saved or edited.
#' @param digits Count of significant digits.
#' @noRd
check_rows <- function(check, digits = 3) {
  rows <- if (is.list(check)) check$table
  numbers <- c("observed", "low", "high", "p.value")
  words <- feature_words()
  intact <- is.data.frame(rows) && all(c(
    nrow(rows) > 0, is.character(rows$statistic), is.matrix(check$draws),
    rows$statistic %in% rownames(words),
    vapply(numbers, function(name) is.numeric(rows[[name]]), NA),
    vapply(check[c("ks", "kr")], is_number, NA)
  ))
  if (!intact) {
    abort_native("check")
  }
  check_flag(check$degree_correction, "degree_correction")
  label <- function(x) number_label(x, digits)
  side <- 1 + (rows$observed > rows$high) + 2 * (rows$observed < rows$low)
  rows$panel <- match(rows$layer %||% "", unique(rows$layer %||% ""))
  rows$name <- unname(words[rows$statistic, 1])
  rows$value <- label(rows$observed)
  rows$range <- paste(label(rows$low), "to", label(rows$high))
  rows$range[is.na(rows$low)] <- "NA"
  rows$missed <- side %in% 2:3
  rows$verdict <- c("", "above", "below", "undefined")[replace(
    side, is.na(side), 4
  )]
  rows$meaning <- words[cbind(match(rows$statistic, rownames(words)), side)]
  rows
}

#' Say what the model gets wrong in one layer
#' @param rows Data frame, rows of `check_rows()`.
#' @noRd
check_findings <- function(rows) {
  defined <- sum(!is.na(rows$p.value))
  missed <- rows[rows$missed, ]
  if (nrow(missed) == 0) {
    return(if (defined == 0) {
      "There are too few ties to check."
    } else {
      "No statistic is outside the model's range."
    })
  }
  c(
    paste0("The model misses ", nrow(missed), " of ", defined, ":"),
    paste0("* ", missed$meaning, "."),
    if (nrow(missed) > 1 && "reciprocity" %in% missed$statistic) {
      "Draws do not return ties, and that alone can move the other statistics."
    }
  )
}

#' Say what a check's ranges are
#' @param check A checked `scbm_check`.
#' @noRd
check_range_label <- function(check) {
  nsim <- nrow(check$draws)
  paste(
    if (nsim < 39) "the range of" else "the central 95% of",
    count_of(nsim, "draw"), "from the fit"
  )
}
