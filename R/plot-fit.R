#' Plot a fit, a path or a simulation
#'
#' @description
#' * `"path"` is the paper's figure: \eqn{|T|} above and the ratio below, with
#'   the rule's thresholds dashed and its choice circled. A path has no rule of
#'   its own, so the default choice of [digof()] is circled above and that of
#'   [rdigof()] below. Open points mark a negative \eqn{T}, and triangles values
#'   off the scale. The scale is logarithmic if a peak would flatten the rest.
#' * `"matrix"` is the adjacency matrix. Groups that were not given are in the
#'   order of the trees, so like ones are neighbours; under degree correction,
#'   nodes are in order of weight within them. Past 90,000 cells, neighbours are
#'   pooled; with `labels = TRUE`, past 900 nodes a side.
#' * `"blocks"` is each block's mean cell as a heat map, with the values if they
#'   fit; for a simulation, it is `B`.
#' * `"evidence"` shows how far each pair that [select_scbm()] visited is behind
#'   the chosen one, which is framed. Of a large grid it shows up to 13 by 13
#'   pairs around the choice; widen it with `xlim` and `ylim`. Each model with a
#'   pair in view has a panel. A pair counts with the roles that suit it best,
#'   and a dot marks those that are not the choice's.
#' * `"flow"` joins each node's sender group to its receiver group: it is the
#'   joint table of the two roles, with its larger counts written in. In a
#'   two-mode network, it shows the edges between groups. With `known`, it joins
#'   the groups of each side to those classes.
#' * `"tree"` shows the order in which [coarsen()] merges each side's groups,
#'   against the log likelihood lost so far, on a square-root scale. A good
#'   place to stop is before a merge that loses far more than the last.
#'
#' The matrix and the blocks have a panel for each layer, on one scale of
#' colours. Unobserved cells are grey, and negative values red. A simulation is
#' drawn by its true groups.
#'
#' @param x,object An [scbm_fit], a path from [gof_path()], or a simulation from
#'   [simulate_scbm()].
#' @param type String: `"path"`, `"matrix"`, `"blocks"`, `"evidence"`,
#'   `"flow"` or `"tree"`.
#'   `NULL` means `"matrix"` if `labels`, `known` or `max_groups` is given; else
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
#'     the senders, the receivers, or both as [augment()] lists them: a graph's
#'     in the order of its vertices, and otherwise the senders first;
#'   * a list of `sender`, `receiver` or both, each one of the above.
#' @param max_groups Whole number, or `Inf`. A side with more groups is shown
#'   as [coarsen()] would cut it to this many, and the title says so. The matrix
#'   still orders its nodes by the finer groups. `NULL` means 15, or `Inf` for
#'   groups that you gave or coarsened.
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
plot.scbm_fit <- function(x, type = NULL, ..., labels = NULL, known = NULL,
                          max_groups = NULL) {
  draw_figure(fit_figure(x, type, labels, known, max_groups), ...)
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
#' @param type,labels,known,max_groups Any objects, the user's arguments.
#' @noRd
fit_figure <- function(fit, type = NULL, labels = NULL, known = NULL,
                       max_groups = NULL) {
  fit <- checked_fit(fit)
  able <- c(
    if (walks_path(fit)) "path", if (fit$method == "select_scbm") "evidence",
    group_plots, "tree"
  )
  type <- figure_type(type, able, labels, known, max_groups)
  view <- if (type %in% group_plots) fit_view(fit, type, max_groups)
  figure <- switch(type,
    path = selection_figure(fit),
    evidence = evidence_figure(fit),
    tree = tree_figure(fit),
    groups_figure(view, type, labels, known)
  )
  figure$main <- paste0(
    method_label(fit),
    if (isFALSE(fit$accepted)) {
      paste0(
        " accepted no candidate",
        if (type != "path") paste("; this is the last,", pair_label(fit))
      )
    } else {
      paste0(": ", pair_label(fit))
    },
    if (!is.null(view$cut)) paste(", coarsened to", pair_label(view$cut))
  )
  figure
}

# The plots that a fit and a simulation both have.
group_plots <- c("matrix", "blocks", "flow")

#' A fit's groups as a plot shows them: in order, and few enough to read
#' @param fit A checked `scbm_fit`.
#' @param type String, one of `group_plots`.
#' @inheritParams fit_figure
#' @return A list like that of `groups_view()`. It may add the `roles`, the pair
#'   to which it was `cut`, and each node's group's `ranks` in the trees.
#' @noRd
fit_view <- function(fit, type, max_groups) {
  most <- shown_group_count(max_groups, fit)
  many <- any(lengths(occupied_groups(fit)) > most)
  ordered <- type == "matrix" && (many || fit$method != "given")
  trees <- if (any(many, ordered)) fit_trees(fit)
  shown <- fit
  if (many) {
    merged <- merged_groups(fit, trees, c(most, most))
    shown <- if (!ordered) coarse_fit(fit, merged)
  }
  view <- groups_view(shown %||% fit)
  if (ordered) {
    view$ranks <- Map(match, view$members, lapply(trees, `[[`, "order"))
  }
  if (is.null(shown)) {
    view$members <- Map(`[`, unname(merged), view$members)
    view$groups <- merged_names(fit, merged)
  }
  if (many) {
    view$cut <- list(ks = max(view$members[[1]]), kr = max(view$members[[2]]))
  }
  if (type == "blocks") {
    view[c("B", "entries")] <- list(
      where_seen(shown$B, shown), block_entries(fit)
    )
  }
  view$roles <- fit$roles
  view
}

#' Check `max_groups`, or choose it
#' @inheritParams fit_figure
#' @noRd
shown_group_count <- function(max_groups, fit) {
  max_groups <- max_groups %||% if (has_held_labels(fit)) Inf else 15
  if (identical(max_groups, Inf)) Inf else check_count(max_groups)
}

#' Prepare one of a simulation's figures
#' @param simulation An `scbm_simulation`.
#' @inheritParams fit_figure
#' @noRd
simulation_figure <- function(simulation, type = NULL, labels = NULL,
                              known = NULL) {
  view <- groups_view(simulation)
  type <- figure_type(type, group_plots, labels, known)
  figure <- groups_figure(view, type, labels, known)
  figure$main <- paste(
    "Simulated with", groups_label(nrow(view$B), ncol(view$B))
  )
  figure
}

#' Check the type of a figure, and that it uses what it was given
#' @param able Character vector: the types that this object has, its default
#'   first.
#' @inheritParams fit_figure
#' @noRd
figure_type <- function(type, able, labels, known, max_groups = NULL) {
  given <- c("labels", "known", "max_groups")[c(
    !is.null(labels) && !isFALSE(labels), !is.null(known), !is.null(max_groups)
  )]
  type <- check_choice(
    type %||% if (length(given) > 0) "matrix" else able[1],
    c("path", "matrix", "blocks", "evidence", "flow", "tree"), "type"
  )
  if (!type %in% able) {
    needs <- c(
      path = "{.fn digof} or {.fn rdigof}", evidence = "{.fn select_scbm}",
      tree = "{.fn fit_scbm} or the like"
    )
    abort(c(
      paste0("{.code type = \"{type}\"} needs a fit from ", needs[type], "."),
      "This one can draw {.val {able}}."
    ))
  }
  takes <- list(matrix = c("labels", "known"), flow = "known")[[type]]
  takes <- c(takes, if (type %in% group_plots) "max_groups")
  if (!all(given %in% takes)) {
    abort(c(
      "{.code type = \"{type}\"} does not use {.arg {setdiff(given, takes)}}.",
      paste(
        "The matrix takes {.arg labels} and {.arg known}; the flow,",
        "{.arg known}."
      ),
      if ("max_groups" %in% given) "They and the blocks take {.arg max_groups}."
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
#' @return A list: `layers`; `B`, and what its `entries` are; the flags
#'   `bipartite` and `counts`; a two-mode graph's `vertices`; and, as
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
    counts = identical(x$family, "poisson"), vertices = vertex_ids(A),
    entries = if (is.null(x$sender_weight)) "Block means" else "Block rates",
    nodes = each_side(function(i) {
      A@Dimnames[[i]] %||% as.character(seq_len(A@Dim[i]))
    }),
    members = each_side(function(i) {
      check_labels(x[[sides[i]]], A@Dim[i], sides[i], dim(B)[i])
    }),
    weights = each_side(function(i) {
      arg <- paste0(sides[i], "_weight")
      if (!is.null(x[[arg]])) {
        rowMeans(cbind(check_weights(x[[arg]], A@Dim[i], arg, length(layers))))
      }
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
