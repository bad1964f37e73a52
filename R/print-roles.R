#' @rdname role_test
#' @param x A result of `role_test()`.
#' @param n Whole number of nodes to list.
#' @param digits Whole number of significant digits.
#' @export
print.role_test <- function(x, ..., n = 5, digits = 3) {
  digits <- print_digits(digits, ...)
  print_htest(x, digits)
  if (x$fit$ks == 1) {
    say("With one group, roles cannot differ.")
    return(invisible(x))
  }
  differ <- x$nodes[x$nodes$log_bayes_factor > -stats::qlogis(changed_share), ]
  say(floor_line(x))
  if (nrow(differ) == 0) {
    say("No node's two roles are more likely to differ than to agree.")
  } else {
    say("The nodes whose two roles differ most:")
    differ$node <- shortened(differ$node, 30)
    print_rows(differ, digits, check_count(n))
  }
  invisible(x)
}

#' @rdname role_test
#' @export
tidy.role_test <- function(x, ...) {
  data.frame(
    k = x$fit$ks, statistic = unname(x$statistic), p.value = x$p.value,
    n_differing = sum(x$nodes$log_bayes_factor > -stats::qlogis(changed_share)),
    method = x$method
  )
}

#' @rdname role_test
#' @export
glance.role_test <- function(x, ...) {
  tidy(x)
}
