#' What each threshold gives on a path
#'
#' [rdigof()] takes the first candidate whose ratio is above `tau`, so it can
#' only ever give a record high of the ratio. `summary()` lists those, each with
#' the values of `tau` that select it. A wide range marks an answer that does
#' not hang on the choice of `tau`.
#'
#' If the statistic of (1, 1) is under \eqn{n^{-0.2}}, that pair is the answer
#' for every `tau`, and the only row.
#'
#' @param object A path from [gof_path()], or the `path` of a result of
#'   [digof()] or [rdigof()].
#' @param x A path, or its summary.
#' @param ... Must be empty.
#' @param n Whole number of candidates to print, or `Inf`.
#' @param digits Whole number of significant digits.
#' @return `summary()` returns a data frame of class `summary.gof_path`, with
#'   columns `m`, `ks`, `kr`, `ratio`, `tau_from` and `tau_to`. A row is
#'   selected when `tau_from <= tau < tau_to`; from the last `tau_to` on, none
#'   is. Its attribute `digof` is the candidate that [digof()] takes by default:
#'   a data frame of one row, or of none. `print()` returns `x`, invisibly.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' path <- gof_path(simulate_scbm(300, ks = 2, kr = 3, rho = 0.4), k_max = 4)
#' path
#' summary(path)
#' @export
summary.gof_path <- function(object, ...) {
  check_dots_empty(...)
  check_path(object)
  rules <- default_rules(object)
  structure(
    record_highs(object),
    digof = as.data.frame(object)[stats::na.omit(rules$digof), ],
    threshold = rules$threshold,
    whole = nrow(object) == prod(attr(object, "origin")$most),
    class = c("summary.gof_path", "data.frame")
  )
}

#' The candidates that RDiGoF can give, with the range of `tau` for each
#' @param path A `gof_path`.
#' @noRd
record_highs <- function(path) {
  ratio <- statistic_ratios(path$statistic)
  nodes <- threshold_nodes(attr(path, "origin")$network)
  # A missing ratio passes no `tau`, and (1, 1), if it passes, passes them all.
  reach <- replace(ratio, is.na(ratio), 0)
  if (path$statistic[1] < one_group_threshold(nodes)) {
    reach[1] <- Inf
  }
  record <- c(0, cummax(reach))[seq_along(reach)]
  m <- which(reach > record)
  data.frame(
    m,
    ks = path$ks[m], kr = path$kr[m], ratio = ratio[m],
    tau_from = record[m], tau_to = reach[m]
  )
}

#' The default thresholds of both rules, and the row that each takes, or `NA`
#' @param path A `gof_path`.
#' @noRd
default_rules <- function(path) {
  nodes <- threshold_nodes(attr(path, "origin")$network)
  threshold <- nodes^-formals(digof)$epsilon
  tau <- formals(rdigof)$tau
  highs <- record_highs(path)
  list(
    threshold = threshold, digof = match(TRUE, path$statistic < threshold),
    tau = tau, rdigof = highs$m[match(TRUE, highs$tau_to > tau)]
  )
}

# What is printed about the other values of `tau` holds only for the whole.
#' @export
`[.summary.gof_path` <- function(x, ...) {
  plain_frame(x)[...]
}

#' @rdname summary.gof_path
#' @export
print.summary.gof_path <- function(x, ..., digits = 3) {
  digits <- print_digits(digits, ...)
  if (nrow(x) == 0) {
    say("RDiGoF accepts no candidate on this path, whatever tau is.")
  } else if (x$m[1] == 1) {
    say("RDiGoF gives (1, 1) for every tau: its T is under the threshold.")
  } else {
    print_records(plain_frame(x), digits)
  }
  choice <- attr(x, "digof")
  rule <- paste("T <", number_label(attr(x, "threshold"), digits))
  say(
    if (NROW(choice) == 0) {
      paste0("DiGoF accepts no candidate: none has ", rule, ".")
    } else {
      paste0("DiGoF gives ", pair_label(choice), ", the first with ", rule, ".")
    },
    if (isFALSE(attr(x, "whole"))) {
      "This path stops early; `gof_path()` gives the later candidates too."
    }
  )
  invisible(x)
}

#' Print record highs, with digits enough that no range looks empty
#' @param highs Data frame from `record_highs()`, with rows.
#' @param digits Count, the fewest significant digits.
#' @noRd
print_records <- function(highs, digits) {
  while (digits < 15 && anyDuplicated(signif(highs$tau_to, digits))) {
    digits <- digits + 1
  }
  last <- highs$tau_to[nrow(highs)]
  numbers <- c("ratio", "tau_from", "tau_to")
  highs[numbers] <- lapply(highs[numbers], number_label, digits)
  say("RDiGoF gives a record high of the ratio, for tau_from <= tau < tau_to:")
  print_rows(highs, digits)
  if (is.finite(last)) {
    say(paste0("For tau >= ", number_label(last, digits), " it accepts none."))
  }
}

#' @rdname summary.gof_path
#' @export
print.gof_path <- function(x, ..., n = 12, digits = 3) {
  digits <- print_digits(digits, ...)
  n <- if (identical(n, Inf)) nrow(x) else check_count(n)
  # rbind() and its like keep the class on what is now only a table.
  if (is.null(tryCatch(check_path(x), digof_error = function(e) NULL))) {
    print(plain_frame(x), digits = digits)
    return(invisible(x))
  }
  origin <- attr(x, "origin")
  say(
    paste("Goodness-of-fit path of", count_of(nrow(x), "candidate")),
    network_line(origin$network, isTRUE(origin$settings$degree_correction))
  )
  print_rows(plain_frame(x), digits, n)
  say("`summary()` shows what each rule gives, and `plot()` draws the path.")
  invisible(x)
}

#' A data frame without the class and attributes that this package gave it
#' @param x Data frame.
#' @noRd
plain_frame <- function(x) {
  list2DF(as.list(unclass(x))[names(x)])
}
