#' Print and summarise a fit
#'
#' `print()` gives the numbers of groups, their sizes and the grounds for them;
#' if no candidate was accepted, it says what to try instead. `summary()` adds
#' the block means and, for an accepted selection, a [gof_test()] of the chosen
#' model.
#'
#' The test is run only where it is cheap: the Tracy-Widom formula applies, or
#' the network is small enough for a bootstrap of about a second. It takes its
#' seed from the fit, so it is the same each time, and your random stream is
#' left as it was. The same data chose the model, and the p-value does not allow
#' for that. The spectral labels of [digof()] and [rdigof()] would fail the test
#' too often, so it is of the same pair fitted again, and the summary says so.
#'
#' @param object An [scbm_fit].
#' @param x An [scbm_fit], its summary, or a result of [simulate_scbm()].
#' @param ... Must be empty.
#' @param digits Whole number of significant digits.
#' @return `summary()` returns a list of class `summary.scbm_fit`: the `fit`;
#'   `sender_sizes` and `receiver_sizes`; `B`; `means`, the same with `NA` for a
#'   block that was not observed; `weights`, the mean
#'   weight of each block's edges in an ordinal fit, else `NULL`;
#'   `roles`, the table of a one-mode network's nodes by their two groups;
#'   `evidence`, or `NULL`; `test`, or `NULL`; and the `caveats` that `print()`
#'   gives.
#'   `print()` returns `x`, invisibly.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' fit <- digof(simulate_scbm(300, ks = 2, kr = 3, rho = 0.5))
#' fit
#' summary(fit)
#' @export
summary.scbm_fit <- function(object, ...) {
  check_dots_empty(...)
  fit <- checked_fit(object)
  structure(list(
    fit = object,
    sender_sizes = tabulate(fit$sender, fit$ks),
    receiver_sizes = tabulate(fit$receiver, fit$kr),
    B = fit$B, means = where_seen(fit$B, fit), weights = mean_weights(fit),
    roles = if (!fit$bipartite) role_table(fit),
    evidence = fit[["evidence"]],
    test = if (isTRUE(fit$accepted)) cheap_test(object),
    caveats = fit_caveats(fit)
  ), class = "summary.scbm_fit")
}

#' @rdname summary.scbm_fit
#' @export
print.summary.scbm_fit <- function(x, ..., digits = 3) {
  digits <- print_digits(digits, ...)
  fit <- checked_fit(x$fit)
  say(fit_lines(fit, digits, width = 190), "")
  print_blocks(fit, digits)
  if (fit$roles == "linked" && !is.null(x$roles)) {
    say("")
    print_corner(x$roles, 15, "Nodes by their two groups", "`$roles` has all")
  }
  if (!is.null(x$test)) {
    say("", test_line(x$test, digits), refitted_line(fit, x$test$fit))
    say("The same data chose the model; the p-value does not allow for that.")
  } else if (isTRUE(fit$accepted)) {
    say("", "Testing this model needs a longer bootstrap: run `gof_test(fit)`.")
  } else if (is.null(fit$accepted)) {
    say("", "To test this model, run `gof_test(fit)`.")
  }
  invisible(x)
}

#' Say how the groups that were tested differ from those shown, if they do
#' @param fit A checked `scbm_fit`.
#' @param tested An `scbm_fit`.
#' @noRd
refitted_line <- function(fit, tested) {
  moved <- vapply(c("sender", "receiver"), function(side) {
    moved_nodes(fit[[side]], tested[[side]])
  }, 0)
  if (any(moved > 0)) {
    paste0(
      "The test is not of the groups above, but of a refit with refined ",
      "labels, which moved ", count_of(moved[1], "sender"), " and ",
      count_of(moved[2], "receiver"), "; `$test$fit` holds it."
    )
  } else if (!identical(fit$settings, tested$settings)) {
    "The test is of a refit with refined labels, which kept the groups above."
  }
}

#' How many nodes have each sender group and each receiver group
#' @param fit A checked `scbm_fit` of one mode.
#' @noRd
role_table <- function(fit) {
  counts <- cross_counts(fit$sender, fit$receiver, dim(fit$B))
  as.table(`dimnames<-`(counts, block_dimnames(fit)[1:2]))
}

#' Print as many block means as fit in a few lines, for the first layers
#' @param fit A checked `scbm_fit`.
#' @param digits Count of significant digits.
#' @noRd
print_blocks <- function(fit, digits) {
  layers <- names(layers_of(fit))
  tables <- list(means = where_seen(fit$B, fit))
  tables$weights <- mean_weights(fit)
  titles <- c(means = block_entries(fit), weights = "Mean weights of the edges")
  shape <- c(fit$ks, fit$kr, max(length(layers), 1))
  shown <- min(shape[3], 4 / length(tables))
  for (l in seq_len(shown)) {
    for (name in names(tables)) {
      blocks <- array(tables[[name]], shape)[, , l]
      blocks <- matrix(blocks, fit$ks, dimnames = block_dimnames(fit)[1:2])
      print_corner(blocks, digits, paste0(
        titles[[name]], if (isFALSE(fit$accepted)) " of the last candidate",
        sprintf(" in layer %s", layers[l])
      ), sprintf("`$%s` has all", name))
    }
  }
  if (shape[3] > shown) {
    say(paste0("... and ", count_of(shape[3] - shown, "more layer"), "."))
  }
  if (!law_of(spec_of(fit))$linear) {
    say(paste0(
      "The fit's `rates` give these means, by the curve of ",
      "?scbm_models with c = ", .Call(C_bend, spec_of(fit)$law), "."
    ))
  }
}

#' What a fit's `B` holds means of
#' @param fit An `scbm_fit`.
#' @noRd
block_entries <- function(fit) {
  spec <- spec_of(fit)
  if (!spec$levels) {
    rates <- spec$weighted && fit$family == "poisson"
    return(paste0("Block means", if (rates) " at the mean node weights"))
  }
  paste0(
    "Mean levels", if (spec$effects) " after node effects", " (0 for no edge)"
  )
}

#' The mean weight of each block's edges, shaped like `B`; `NULL` unless ordinal
#' @param fit A checked `scbm_fit`.
#' @noRd
mean_weights <- function(fit) {
  if (!spec_of(fit)$levels) {
    return(NULL)
  }
  means <- lapply(layers_of(fit), function(A) {
    at <- edge_ends(A <- observed_part(A))
    block <- cell_blocks(fit, at$i, at$j)
    edges <- tabulate(block, fit$ks * fit$kr)
    replace(group_sums(A@x / edges[block], block, length(edges)), !edges, NA)
  })
  array(unlist(means), dim(fit$B), block_dimnames(fit))
}

#' Print the first rows and columns of a matrix of blocks
#' @param x Numeric matrix with `dimnames`.
#' @param digits Count of significant digits.
#' @param title,rest Strings: what it is, and where the rest is.
#' @noRd
print_corner <- function(x, digits, title, rest) {
  rows <- seq_len(min(nrow(x), 8))
  text <- matrix(number_label(x[rows, ], digits), length(rows))
  names <- lapply(dimnames(x), shortened, 12)
  widths <- pmax(apply(nchar(text), 2, max), nchar(names[[2]]), 2) + 1
  room <- 78 - max(6, nchar(names[[1]]) + 2)
  columns <- which(cumsum(widths) <= room & seq_len(ncol(x)) <= 8)
  text <- text[, columns, drop = FALSE]
  dimnames(text) <- Map(`[`, names, list(rows, columns))
  cut <- if (length(text) < length(x)) paste0(" (the first groups; ", rest, ")")
  say(paste0(title, cut, ":"))
  print(text, quote = FALSE, right = TRUE)
}

#' The test of a selection, or `NULL` if it would keep the user waiting
#' @param fit An `scbm_selection`.
#' @noRd
cheap_test <- function(fit) {
  if (!is_cheap_to_test(fit)) {
    return(NULL)
  }
  if (!is_number(fit$settings$seed)) {
    abort_native("fit")
  }
  restore_rng <- rng_restorer()
  on.exit(restore_rng(), add = TRUE)
  seed <- fit$settings$seed %% .Machine$integer.max
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  # Refining can empty a block, and so rule the formula out after all.
  fit <- refined_fit(fit, roles = "separate", effort = 0)
  if (is_cheap_to_test(fit)) gof_test(fit)
}

#' Does the formula apply, or is the bootstrap short?
#'
#' Size decides and not the clock, so that every machine gives the same summary.
#' @param fit An `scbm_fit`.
#' @noRd
is_cheap_to_test <- function(fit) {
  nodes <- sum(as.double(first_layer(fit)@Dim)) * length(layers_of(fit))
  work <- count_edges(fit) + nodes * (fit$ks + fit$kr)
  # Node effects are estimated again for each draw.
  work <- work * (if (spec_of(fit)$effects) 4 else 1)
  work <= 25000 || is.null(formula_obstacle(fit, null_facts(fit)))
}
