#' Print a test, or where it fails
#'
#' A test prints as any `htest`, followed by how its p-value was found. Its
#' summary shows the blocks and nodes that carry most of the residual.
#'
#' @param x A result of [gof_test()], or its [summary][summary.gof_test].
#' @param ... Must be empty.
#' @param digits Whole number of significant digits.
#' @param n Whole number of blocks, senders and receivers to list.
#' @return `x`, invisibly.
#' @inherit gof_test references
#' @examples
#' set.seed(1)
#' test <- gof_test(simulate_scbm(300, ks = 2, kr = 3, rho = 0.5), 2, 2)
#' test
#' print(summary(test), n = 3)
#' @export
print.gof_test <- function(x, ..., digits = 3) {
  digits <- print_digits(digits, ...)
  check_test(x)
  print_htest(x, digits)
  say(
    misfit_line(x, digits),
    paste("Statistic:", statistic_words[[x$statistic_name %||% "paper"]]),
    looks_line(x, digits),
    if (x$calibration != "bootstrap") {
      paste("z =", number_label(x$z, digits), "on the Tracy-Widom scale")
    },
    paste0("Calibration: ", calibration_label(x), ", because ", x$reason, "."),
    floor_line(x),
    reciprocity_line(x),
    if (!is_rejected(x) && x$null_edge[3] > 1) {
      paste(
        "A few very unlikely edges decide T even under the model, so the test",
        "has little power here: this p-value is no sign of a good fit. Use",
        "`statistic = \"regularised\"`."
      )
    },
    if (is_rejected(x)) {
      "Rejected at the 5% level; `summary()` and `plot()` show where it fails."
    }
  )
  invisible(x)
}

#' @rdname print.gof_test
#' @export
print.summary.gof_test <- function(x, ..., n = 5, digits = 3) {
  digits <- print_digits(digits, ...)
  n <- check_count(n)
  verdict <- test_line(x$test, digits)
  edge <- x$test$null_edge + 2
  values <- function(x) paste(format(x, digits = digits + 1), collapse = " ")
  say(
    verdict,
    paste("The residual's top singular values:", values(x$singular_values)),
    paste0(
      "Under the model the largest is below ", values(edge[3]),
      " in 95% of networks."
    ),
    floor_line(x$test) %||% if (!is_rejected(x$test)) {
      "The model is not rejected at the 5% level, so what follows may be noise."
    }
  )
  for (part in c("blocks", "senders", "receivers")) {
    top <- utils::head(x[[part]], n)
    if (part != "blocks") {
      top$node <- shortened(top$node, 30)
    }
    say("", paste("The", part, "that carry most of the leading vectors:"))
    print_rows(top, digits)
  }
  invisible(x)
}

statistic_words <- c(
  paper = "the paper's.",
  regularised = "regularised, which scales each cell by its nodes' degrees.",
  weights = "of the weights alone, given which cells have an edge.",
  spread = "of the spread of weights, middling ones against the extremes.",
  sum = "of the sum of the layers' residuals, regularised."
)

#' A word on a test's further looks, or `NULL` if it had none
#' @inheritParams test_line
#' @noRd
looks_line <- function(test, digits) {
  looks <- test$looks
  if (!is.null(looks)) {
    paste0(
      if (!is.null(test[["layer"]])) {
        paste0("It is of layer ", quoted(test$layer), " alone. ")
      },
      "The p-value allows for ", nrow(looks), " looks, which `$looks` lists; ",
      "the main one alone gives ",
      format.pval(looks$p.value[1], digits = digits), "."
    )
  }
}

#' Print what any `htest` shows
#' @param test An `htest`.
#' @param digits Count of significant digits.
#' @noRd
print_htest <- function(test, digits) {
  usual <- structure(test, class = "htest")
  usual$data.name <- shortened(test$data.name, 70)
  # An htest gives its p-value three digits fewer than it is asked for.
  print(usual, digits = digits + 3)
}

#' A word on a bootstrap p-value that could be no smaller, or `NULL`
#' @param test An `htest` with `draws`.
#' @noRd
floor_line <- function(test) {
  if (length(test$draws) > 0 && test$p.value < 1.5 / (length(test$draws) + 1)) {
    "No draw was as extreme, so the p-value is the least that they can give."
  }
}

#' The effect size of a test
#' @inheritParams test_line
#' @noRd
misfit_line <- function(test, digits) {
  if (is.na(misfit_of(test$statistic, test$null_edge))) {
    return("Misfit: not measured, since most draws leave no residual at all.")
  }
  paste0(
    "Misfit: ", misfit_label(test, digits), ". The strongest pattern left is ",
    "that many times what noise gives; a true model has 1."
  )
}

#' The misfit, with its trailing zeros
#' @inheritParams test_line
#' @noRd
misfit_label <- function(test, digits) {
  misfit <- misfit_of(test$statistic, test$null_edge)
  formatC(misfit, digits - 1, format = "f")
}

#' A test in one line
#' @param test A `gof_test`.
#' @param digits Count of significant digits.
#' @param in_full Flag: name the statistic and the calibration?
#' @noRd
test_line <- function(test, digits, in_full = TRUE) {
  check_test(test)
  p <- format.pval(test$p.value, digits = digits)
  paste0(
    "Test of ", pair_label(test$fit),
    sprintf(" in layer %s", shortened(as.character(test[["layer"]]), 20)), ": ",
    statistic_label(test$statistic, if (in_full) test$statistic_name, digits),
    ", misfit = ", misfit_label(test, digits), ", p-value ",
    if (startsWith(p, "<")) sub("< ?", "< ", p) else paste("=", p),
    if (in_full) paste0(" (", calibration_label(test), ")")
  )
}

#' Name a test's calibration
#' @param test A `gof_test`.
#' @noRd
calibration_label <- function(test) {
  if (test$calibration == "bootstrap") "bootstrap" else "Tracy-Widom"
}

#' Does a test reject at the 5% level?
#' @param test A `gof_test`.
#' @noRd
is_rejected <- function(test) {
  test$p.value <= 0.05
}

#' A word on returned ties, or `NULL` if chance explains them
#' @param test A `gof_test`.
#' @noRd
reciprocity_line <- function(test) {
  null <- null_facts(test$fit)
  if (!ties_matter(null)) {
    return(NULL)
  }
  share <- vapply(null$ties, `[[`, 0, "drawn")
  paste0(
    "Ties are returned more often than the model allows, as if ",
    round(100 * max(share)), "% of pairs were tied together",
    sprintf(" in layer %s", names(layers_of(test$fit))[which.max(share)]), "; ",
    if (test$calibration == "bootstrap") {
      "the bootstrap allows for this."
    } else {
      "the formula does not allow for this."
    }
  )
}

#' Cut strings to a width on screen
#' @param x Character vector.
#' @param width Count of columns.
#' @noRd
shortened <- function(x, width) {
  long <- which(nchar(x, "width", allowNA = TRUE) > width)
  replace(x, long, paste0(strtrim(x[long], width - 3), "..."))
}
