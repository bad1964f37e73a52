#' Plot a fit, a path or a simulation
#'
#' @description
#' * `"path"` is the paper's figure: \eqn{|T|} above and the ratio below, with
#'   the rule's thresholds dashed and its choice circled. A path has no rule of
#'   its own, so the default choice of [digof()] is circled above and that of
#'   [rdigof()] below. Open points mark a negative \eqn{T}, and triangles values
#'   off the scale. The scale is logarithmic if a peak would flatten the rest.
#' * `"matrix"` is the adjacency matrix, ordered by groups and, under degree
#'   correction, by weight within them. Past 90,000 cells, neighbours are
#'   pooled; with `labels = TRUE`, past 900 nodes a side.
#' * `"blocks"` is `B` as a heat map, with its values if they fit.
#' * `"evidence"` shows how far each pair that [select_scbm()] visited is behind
#'   the chosen one, which is framed. Of a large grid it shows up to 13 by 13
#'   pairs around the choice; widen it with `xlim` and `ylim`. Each model with a
#'   pair in view has a panel.
#' * `"flow"` joins each node's sender group to its receiver group. In a
#'   two-mode network, it shows the edges between groups. With `known`, it joins
#'   the groups of each side to those classes.
#'
#' The matrix and the blocks have a panel for each layer, on one scale of
#' colours. Unobserved cells are grey, and negative values red. A simulation is
#' drawn by its true groups.
#'
#' @param x,object An [scbm_fit], a path from [gof_path()], or a simulation from
#'   [simulate_scbm()].
#' @param type String: `"path"`, `"matrix"`, `"blocks"`, `"evidence"` or
#'   `"flow"`. `NULL` means `"matrix"` if `labels` or `known` is given; else
#'   `"path"` for [digof()] and [rdigof()], `"evidence"` for [select_scbm()],
#'   and otherwise `"matrix"`.
#' @param labels Name the nodes of the matrix? `NULL` names those of a side if
#'   they fit. `TRUE` allows smaller type, and if that is not enough, names as
#'   many as fit; a larger device holds more. `FALSE` names none. Or give other
#'   names, in any form that `known` takes.
#' @param known `NULL`, or the nodes' known classes, at most 60. They are a
#'   strip beside the matrix, which is then ordered by class within groups, or a
#'   column of the flow. Give one of:
#'   * a vector or factor named by node, or a data frame of two columns, node
#'     and class. Nodes that it lacks have no class;
#'   * an unnamed one in the order of the nodes. In a two-mode network these are
#'     the senders, the receivers, or both in turn;
#'   * a list of `sender`, `receiver` or both, each one of the above.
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
#' plot(fit, type = "flow", known = c("old", "young")[sim$sender])
#' plot(simulate_scbm(30, ks = 2, kr = 2, rho = 0.8), labels = TRUE)
#' plot(select_scbm(sim))
#'
#' if (requireNamespace("ggplot2", quietly = TRUE)) {
#'   ggplot2::autoplot(fit, type = "blocks")
#' }
#' @export
plot.scbm_fit <- function(x, type = NULL, ..., labels = NULL, known = NULL) {
  draw_figure(fit_figure(x, type, labels, known), ...)
  invisible(x)
}

#' @rdname plot.scbm_fit
#' @export
plot.scbm_simulation <- function(x, type = NULL, ..., labels = NULL,
                                 known = NULL) {
  draw_figure(simulation_figure(x, type, labels, known), ...)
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
#' @param type,labels,known Any objects, the user's arguments.
#' @noRd
fit_figure <- function(fit, type = NULL, labels = NULL, known = NULL) {
  fit <- checked_fit(fit)
  own <- c(
    if (walks_path(fit)) "path", if (fit$method == "select_scbm") "evidence"
  )
  type <- figure_type(type, own, labels, known)
  figure <- switch(type,
    path = selection_figure(fit),
    evidence = evidence_figure(fit),
    groups_figure(groups_view(fit), type, labels, known)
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

#' Prepare one of a simulation's figures
#' @param simulation An `scbm_simulation`.
#' @inheritParams fit_figure
#' @noRd
simulation_figure <- function(simulation, type = NULL, labels = NULL,
                              known = NULL) {
  view <- groups_view(simulation)
  type <- figure_type(type, NULL, labels, known)
  figure <- groups_figure(view, type, labels, known)
  figure$main <- paste(
    "Simulated with", groups_label(nrow(view$B), ncol(view$B))
  )
  figure
}

#' Check the type of a figure, and that it uses what it was given
#' @param own Character vector: types that only some objects have, this one too.
#' @inheritParams fit_figure
#' @noRd
figure_type <- function(type, own, labels, known) {
  able <- c(own, "matrix", "blocks", "flow")
  given <- c("labels", "known")[
    c(!is.null(labels) && !isFALSE(labels), !is.null(known))
  ]
  type <- check_choice(
    type %||% if (length(given) > 0) "matrix" else able[1],
    c("path", "matrix", "blocks", "evidence", "flow"), "type"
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
  takes <- list(matrix = c("labels", "known"), flow = "known")[[type]]
  if (!all(given %in% takes)) {
    abort(c(
      "{.code type = \"{type}\"} does not use {.arg {setdiff(given, takes)}}.",
      "The matrix takes {.arg labels} and {.arg known}; the flow, {.arg known}."
    ))
  }
  type
}

#' Prepare a figure that a fit and a simulation both have
#' @param view List from `groups_view()`.
#' @param type String.
#' @inheritParams fit_figure
#' @noRd
groups_figure <- function(view, type, labels, known) {
  classes <- known_classes(known, view)
  switch(type,
    matrix = matrix_figure(view, labels, classes),
    blocks = blocks_figure(view),
    flow = flow_figure(view, classes)
  )
}

#' All that plots read of a network and its groups
#' @param x An `scbm_fit` or an `scbm_simulation`, which may have been edited.
#' @return A list: `layers`; `B`; the flags `bipartite` and `counts`; and, as
#'   lists of the two sides, `nodes` (names), `members` (each node's group),
#'   `weights` and `groups` (names), of which the last two may hold `NULL`.
#' @noRd
groups_view <- function(x) {
  layers <- layers_of(x)
  B <- x[["B"]]
  check_layered(layers, B)
  A <- layers[[1]]
  sides <- c("sender", "receiver")
  each_side <- function(f) lapply(1:2, f)
  list(
    layers = layers, B = B, bipartite = check_flag(x$bipartite, "bipartite"),
    counts = identical(x$family, "poisson"),
    nodes = each_side(function(i) {
      A@Dimnames[[i]] %||% as.character(seq_len(A@Dim[i]))
    }),
    members = each_side(function(i) {
      check_labels(x[[sides[i]]], A@Dim[i], sides[i], dim(B)[i])
    }),
    weights = each_side(function(i) {
      arg <- paste0(sides[i], "_weight")
      if (!is.null(x[[arg]])) check_weights(x[[arg]], A@Dim[i], arg)
    }),
    groups = each_side(function(i) dimnames(B)[[i]])
  )
}

#' Check that layers are sound and of one shape, and that each has block means
#' @param layers List from `layers_of()`.
#' @param B Any object.
#' @noRd
check_layered <- function(layers, B) {
  sound <- function(A) {
    inherits(A, "dgCMatrix") && isTRUE(methods::validObject(A, TRUE))
  }
  intact <- c(
    vapply(layers, sound, NA), length(unique(lapply(layers, dim))) == 1,
    is.numeric(B), length(dim(B)) %in% 2:3,
    prod(dim(B)[-(1:2)]) == length(layers)
  )
  if (!all(intact)) {
    abort_native("network or block matrix")
  }
}
