#' Plot a fit or a path
#'
#' @description
#' * `"path"` is the paper's figure: \eqn{|T|} above and the ratio below, with
#'   the rule's thresholds dashed and its choice circled. A path has no rule of
#'   its own, so the default choice of [digof()] is circled above and that of
#'   [rdigof()] below. Open points mark a negative \eqn{T}, and triangles values
#'   off the scale. The scale is logarithmic if a peak would flatten the rest.
#' * `"matrix"` is the adjacency matrix, ordered by groups and, under degree
#'   correction, by weight within them. Past 300 nodes, neighbours are pooled.
#' * `"blocks"` is `B` as a heat map.
#' * `"evidence"` shows how far each pair that [select_scbm()] visited is behind
#'   the chosen one, which is circled. Of a large grid it shows the 21 by 21
#'   pairs around the choice; widen it with `xlim` and `ylim`.
#' * `"flow"` joins each node's sender group to its receiver group. In a
#'   two-mode network, it shows the edges between groups.
#'
#' @param x,object An [scbm_fit], or a path from [gof_path()].
#' @param type String: `"path"`, `"matrix"`, `"blocks"`, `"evidence"` or
#'   `"flow"`. `NULL` means `"path"` for [digof()] and [rdigof()], `"evidence"`
#'   for [select_scbm()], and otherwise `"matrix"`.
#' @param ... Graphical arguments: `main`, `sub`, `xlab`, `ylab`, `xlim`, `ylim`
#'   and `col` (for a heat map, colours from low to high); for a path, also
#'   `log = "y"` or `""`. `plot()` also takes `cex`, `family`, `las`, `lty`,
#'   `lwd`, `mar`, `mgp`, `pch`, `tcl`, and the `cex.`, `col.` and `font.`
#'   parameters of [par()].
#' @return `plot()` returns `x`, invisibly. `autoplot()` returns a ggplot.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(300, ks = 2, kr = 3, rho = 0.4)
#' fit <- rdigof(sim)
#' plot(fit)
#' plot(fit, type = "matrix", main = "Two by three")
#' plot(fit, type = "flow")
#' plot(select_scbm(sim))
#'
#' if (requireNamespace("ggplot2", quietly = TRUE)) {
#'   ggplot2::autoplot(fit, type = "blocks")
#' }
#' @export
plot.scbm_fit <- function(x, type = NULL, ...) {
  draw_figure(fit_figure(x, type), ...)
  invisible(x)
}

#' @rdname plot.scbm_fit
#' @export
plot.gof_path <- function(x, ...) {
  draw_figure(path_figure(x), ...)
  invisible(x)
}

#' Prepare one of a fit's figures
#' @param fit An `scbm_fit`.
#' @param type Any object, the user's argument.
#' @noRd
fit_figure <- function(fit, type = NULL) {
  fit <- checked_fit(fit)
  able <- c(
    if (walks_path(fit)) "path", if (fit$method == "select_scbm") "evidence",
    "matrix", "blocks", "flow"
  )
  type <- check_choice(
    type %||% able[1], c("path", "matrix", "blocks", "evidence", "flow"), "type"
  )
  if (!type %in% able) {
    needs <- c(
      path = "{.fn digof} or {.fn rdigof}", evidence = "{.fn select_scbm}"
    )
    abort(c(
      paste0("{.code type = \"{type}\"} needs a fit from ", needs[type], "."),
      "This one can draw {.val {able}}."
    ))
  }
  figure <- switch(type,
    path = selection_figure(fit),
    matrix = matrix_figure(fit),
    blocks = blocks_figure(fit),
    evidence = evidence_figure(fit),
    flow = flow_figure(fit)
  )
  figure$main <- if (isFALSE(fit$accepted)) {
    paste0(
      method_label(fit), " accepted no candidate",
      if (type != "path") paste("; this is the last,", pair_label(fit))
    )
  } else {
    paste0(method_label(fit), ": ", pair_label(fit))
  }
  figure
}
