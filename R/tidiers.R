#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Fits, paths and tests as data frames
#'
#' `tidy()` gives a row for each block of a fit or candidate of a path,
#' `glance()` one row in all. [augment.scbm_fit()] gives a row for each node.
#'
#' @param x An [scbm_fit], a path from [gof_path()], or a [gof_test()].
#' @param conf.int Flag: add the intervals of [confint.scbm_fit()], as
#'   `conf.low` and `conf.high`? That function has another order of blocks.
#' @param conf.level Number between 0 and 1.
#' @param row.names `NULL`, or a character vector of row names.
#' @param optional,stringsAsFactors Ignored; [data.frame()] passes them.
#' @param ... Ignored, since other packages pass arguments of their own.
#' @return A plain data frame. For a fit:
#' * `tidy()`: the `sender` and `receiver` group, their sizes `n_senders` and
#'   `n_receivers`, the block's `edges` (summed, if counts), and its
#'   entry of `B`, `estimate`; first its `layer`, if there are several. It warns
#'   if no candidate was accepted.
#' * `glance()`: `ks`, `kr`, `accepted`, `method`, `family`,
#'   `degree_correction`, `bipartite`, `statistic`, `evidence`, `n_senders`,
#'   `n_receivers`, `edges`, `roles`, `layers`, and any `caveat` that `print()`
#'   gives. What does not apply is `NA`.
#'
#' For a path, `tidy()` and `as.data.frame()` give its columns, without the
#' network that it carries. `glance()` gives the count of `candidates`, the
#' `max_ratio`, and the pair that each rule takes by default, or `NA`.
#'
#' For a test, both give `ks`, `kr`, `statistic`, `z`, `p.value`, `calibration`,
#' `tied_share`, `misfit` and `statistic_name`. One that looked at each layer
#' adds the statistic's `layer`, which is `NA` if it is of all together.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(200, ks = 2, kr = 3, rho = 0.4)
#' fit <- fit_scbm(sim, 2, 3)
#' tidy(fit)
#' glance(fit)
#' @export
# nolint start: object_name_linter. broom chose these arguments' names.
tidy.scbm_fit <- function(x, ..., conf.int = FALSE, conf.level = 0.95) {
  # nolint end
  fit <- checked_fit(x)
  warn_if_no_estimate(fit)
  sender <- rep(seq_len(fit$ks), each = fit$kr)
  receiver <- rep(seq_len(fit$kr), fit$ks)
  sizes <- data.frame(
    sender = shown_groups(fit, 1, sender),
    receiver = shown_groups(fit, 2, receiver),
    n_senders = tabulate(fit$sender, fit$ks)[sender],
    n_receivers = tabulate(fit$receiver, fit$kr)[receiver]
  )
  layers <- layers_of(fit)
  edges <- lapply(layers, function(A) {
    A <- observed_part(A)
    if (spec_of(fit)$levels) {
      A@x[] <- 1
    }
    t(block_totals(A, fit$sender, fit$receiver, dim(fit$B)[1:2]))
  })
  by_sender <- function(blocks) {
    c(aperm(array(blocks, c(fit$ks, fit$kr, length(layers))), c(2, 1, 3)))
  }
  table <- data.frame(
    sizes,
    edges = unlist(edges, use.names = FALSE),
    estimate = by_sender(where_seen(fit$B, fit))
  )
  if (check_flag(conf.int)) {
    level <- check_number(conf.level, above = 0, below = 1)
    ends <- block_intervals(fit, (1 + c(-1, 1) * level) / 2)
    table[c("conf.low", "conf.high")] <- lapply(asplit(ends, 2), by_sender)
  }
  if (length(layers) > 1) {
    table <- cbind(layer = rep(names(layers), each = nrow(sizes)), table)
  }
  table
}

#' @rdname tidy.scbm_fit
#' @export
glance.scbm_fit <- function(x, ...) {
  fit <- checked_fit(x)
  A <- first_layer(fit)
  caveats <- fit_caveats(fit)
  data.frame(
    fit[c("ks", "kr")],
    accepted = fit$accepted %||% NA,
    fit[c("method", "family", "degree_correction", "bipartite", "statistic")],
    evidence = fit[["evidence"]] %||% NA_real_,
    n_senders = nrow(A), n_receivers = ncol(A),
    edges = as.integer(count_edges(fit)),
    roles = fit$roles, layers = length(layers_of(fit)),
    caveat = if (length(caveats) > 0) {
      paste(caveats, collapse = " ")
    } else {
      NA_character_
    }
  )
}

# nolint start: object_name_linter. Base R chose these arguments' names.
#' @rdname tidy.scbm_fit
#' @export
as.data.frame.gof_path <- function(x, row.names = NULL, optional = FALSE, ...,
                                   stringsAsFactors = FALSE) {
  `row.names<-`(plain_frame(x), row.names)
}
# nolint end

#' @rdname tidy.scbm_fit
#' @export
tidy.gof_path <- function(x, ...) {
  plain_frame(x)
}

#' @rdname tidy.scbm_fit
#' @export
glance.gof_path <- function(x, ...) {
  check_path(x)
  rules <- default_rules(x)
  data.frame(
    candidates = nrow(x),
    max_ratio = sort(x$ratio, decreasing = TRUE)[1],
    digof_ks = x$ks[rules$digof], digof_kr = x$kr[rules$digof],
    rdigof_ks = x$ks[rules$rdigof], rdigof_kr = x$kr[rules$rdigof]
  )
}

#' @rdname tidy.scbm_fit
#' @export
tidy.gof_test <- function(x, ...) {
  check_test(x)
  fields <- c("statistic", "z", "p.value", "calibration", "tied_share")
  added <- list(
    misfit = misfit_of(x$statistic, x$null_edge),
    statistic_name = x$statistic_name %||% "paper"
  )
  if (!all(is.na(x[["looks"]]$layer))) {
    added$layer <- x[["layer"]] %||% NA_character_
  }
  list2DF(lapply(c(x$fit[c("ks", "kr")], x[fields], added), unname))
}

#' @rdname tidy.scbm_fit
#' @export
glance.gof_test <- function(x, ...) {
  tidy(x, ...)
}
