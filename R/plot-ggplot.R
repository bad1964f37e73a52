# The same figures, drawn by ggplot2. The methods are registered when it loads.

# nolint start: object_name_linter. It does not know a suggested generic.
#' @rdname plot.scbm_fit
#' @exportS3Method ggplot2::autoplot
autoplot.scbm_fit <- function(object, type = NULL, ...) {
  gg_figure(fit_figure(object, type), ...)
}

#' @rdname plot.scbm_fit
#' @exportS3Method ggplot2::autoplot
autoplot.gof_path <- function(object, ...) {
  gg_figure(path_figure(object), ...)
}

#' @rdname plot.gof_test
#' @exportS3Method ggplot2::autoplot
autoplot.gof_test <- function(object, ..., n_values = 6) {
  if (any(c("xlim", "ylim") %in% ...names())) {
    abort(c(
      "A ggplot cannot set {.arg xlim} or {.arg ylim} for one panel.",
      "Use {.fn plot}."
    ))
  }
  gg_figure(misfit_figure(object, n_values), ...)
}

#' @rdname plot.scbm_check
#' @exportS3Method ggplot2::autoplot
autoplot.scbm_check <- function(object, ...) {
  gg_figure(check_figure(object), ...)
}
# nolint end

#' Turn a figure into a ggplot
#' @param figure List, a prepared figure.
#' @param ... The user's graphical arguments.
#' @noRd
gg_figure <- function(figure, ...) {
  figure <- customised(figure, list(...), base = FALSE)
  layers <- switch(figure$kind %||% "scene",
    scene = gg_scene(figure),
    path = gg_path(figure),
    heat = gg_heat(figure),
    flow = gg_flow(figure),
    misfit = gg_misfit(figure)
  )
  ggplot2::ggplot() +
    ggplot2::theme_bw() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank()) +
    ggplot2::labs(title = figure$main, subtitle = figure[["sub"]]) +
    layers
}

#' Map aesthetics to columns by name
#' @param ... Named strings.
#' @noRd
gg_columns <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}

#' An axis with thinned labels; ggplot2 learns its size only when it draws
#' @param scale Function that makes a position scale.
#' @param ticks Data frame with `at` and `label`.
#' @param limits Numeric vector, the axis's ends.
#' @param ... Further arguments of `scale`.
#' @param first Integer vector: rows that are always labelled.
#' @noRd
gg_ticks <- function(scale, ticks, limits, ..., first = integer()) {
  kept <- spaced_labels(ticks$at, abs(diff(limits)) / 25, first)
  scale(breaks = ticks$at[kept], labels = ticks$label[kept], ...)
}

#' The layers of a path
#' @param figure List from `rule_figure()`.
#' @noRd
gg_path <- function(figure) {
  points <- rbind(path_panel(figure, 1)$points, path_panel(figure, 2)$points)
  lines <- stats::na.omit(data.frame(panel = 1:2, y = figure$thresholds))
  joined <- points[points$panel %in% points$panel[duplicated(points$panel)], ]
  at <- gg_columns(x = "m", y = "y")
  strips <- function(labels) {
    list(lapply(labels$panel, function(i) {
      as.expression(panel_label(figure$ylab, i) %||% "")[[1]]
    }))
  }
  list(
    ggplot2::geom_hline(gg_columns(yintercept = "y"), lines,
      colour = accent_colour(), linetype = 2
    ),
    ggplot2::geom_line(at, joined, colour = figure$col),
    ggplot2::geom_point(at, points,
      shape = points$symbol, colour = figure$col, fill = "white"
    ),
    ggplot2::geom_point(at, points[points$chosen, ],
      shape = 1, size = 5, stroke = 1, colour = accent_colour()
    ),
    ggplot2::facet_grid(panel ~ ., scales = "free_y", labeller = strips),
    gg_ticks(ggplot2::scale_x_continuous, figure$ticks, figure$xlim,
      guide = ggplot2::guide_axis(angle = 90), first = figure$chosen
    ),
    if (figure$log == "y") ggplot2::scale_y_log10(labels = number_label),
    ggplot2::coord_cartesian(figure$xlim, figure$ylim),
    ggplot2::labs(x = figure$xlab, y = NULL)
  )
}

#' The layers of a heat map
#' @param figure List from `heat_figure()`.
#' @noRd
gg_heat <- function(figure) {
  panels <- seq_along(figure$values)
  cells <- do.call(rbind, lapply(panels, heat_cells, figure = figure))
  at <- gg_columns(x = "x", y = "y")
  fill <- gg_columns(x = "x", y = "y", fill = "shade")
  y_scale <- if (figure$ylim[1] > figure$ylim[2]) {
    ggplot2::scale_y_reverse
  } else {
    ggplot2::scale_y_continuous
  }
  list(
    if (!is.null(figure$borders)) {
      list(
        ggplot2::geom_raster(fill, cells),
        ggplot2::geom_vline(xintercept = figure$x$end, colour = figure$borders),
        ggplot2::geom_hline(yintercept = figure$y$end, colour = figure$borders)
      )
    } else {
      ggplot2::geom_tile(fill, cells, width = 1, height = 1)
    },
    if (!is.null(figure$text) && max(dim(figure$values[[1]]) * panels) <= 15) {
      ggplot2::geom_text(at, cells,
        label = figure$text(cells$value), colour = cells$ink, size = 2.8
      )
    },
    if (!is.null(figure[["mark"]])) {
      ggplot2::geom_point(at, as.data.frame(figure$mark),
        shape = 1, size = 6, stroke = 1.2, colour = accent_colour()
      )
    },
    if (length(panels) > 1) {
      titles <- stats::setNames(names(figure$values), panels)
      ggplot2::facet_wrap(~panel, labeller = ggplot2::as_labeller(titles))
    },
    ggplot2::scale_fill_gradientn(
      name = NULL, colours = figure$col, limits = c(0, 1),
      breaks = figure$scale$shade(figure$scale$marks),
      labels = figure$scale$labels
    ),
    gg_ticks(
      ggplot2::scale_x_continuous, figure$x, figure$xlim * length(panels)
    ),
    gg_ticks(y_scale, figure$y, figure$ylim),
    ggplot2::coord_cartesian(figure$xlim, figure$ylim, expand = FALSE),
    ggplot2::theme(panel.grid.major = ggplot2::element_blank()),
    ggplot2::labs(x = figure$xlab, y = figure$ylab)
  )
}

#' The layers of a flow
#' @param figure List from `flow_figure()`.
#' @noRd
gg_flow <- function(figure) {
  right <- gg_ticks(ggplot2::dup_axis, figure$right, figure$ylim,
    name = panel_label(figure$ylab, 2)
  )
  list(
    ggplot2::geom_polygon(
      gg_columns(x = "x", y = "y", group = "shape", fill = "fill"),
      flow_shapes(figure)
    ),
    ggplot2::scale_fill_identity(),
    ggplot2::scale_x_continuous(breaks = NULL),
    gg_ticks(ggplot2::scale_y_reverse, figure$left, figure$ylim,
      sec.axis = right
    ),
    ggplot2::coord_cartesian(figure$xlim, figure$ylim, expand = FALSE),
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      panel.border = ggplot2::element_blank()
    ),
    ggplot2::labs(x = figure$xlab, y = panel_label(figure$ylab, 1))
  )
}

#' The layers of a test
#' @param figure List from `misfit_figure()`.
#' @noRd
gg_misfit <- function(figure) {
  values <- figure$singular_values
  sides <- function(part) {
    do.call(rbind, lapply(1:2, function(i) {
      cbind(panel = i + 1, figure$sides[[i]][[part]])
    }))
  }
  points <- sides("points")
  groups <- sides("ticks")
  edge <- data.frame(
    panel = 1, low = figure$edge[1], y = figure$edge[2], high = figure$edge[3]
  )
  titles <- vapply(1:3, function(i) {
    labels <- c(panel_label(figure$ylab, i), panel_label(figure$xlab, i))
    paste(labels, collapse = " | ")
  }, "")
  at <- gg_columns(x = "x", y = "y")
  list(
    ggplot2::geom_rect(gg_columns(ymin = "low", ymax = "high"), edge,
      xmin = -Inf, xmax = Inf, fill = "grey85"
    ),
    ggplot2::geom_hline(gg_columns(yintercept = "y"), edge,
      colour = accent_colour(), linetype = 2
    ),
    ggplot2::geom_point(at,
      data.frame(panel = 1, x = seq_along(values), y = values),
      colour = figure$col[1], size = 2
    ),
    ggplot2::geom_vline(gg_columns(xintercept = "end"), groups,
      colour = "grey70"
    ),
    ggplot2::geom_point(at, points,
      colour = group_colours(figure, points$group), size = 0.7
    ),
    ggplot2::geom_text(gg_columns(x = "at", label = "label"), groups,
      y = Inf, vjust = 1.3, size = 3, check_overlap = TRUE
    ),
    ggplot2::facet_wrap(~panel,
      ncol = 1, scales = "free",
      labeller = ggplot2::as_labeller(stats::setNames(titles, 1:3))
    ),
    ggplot2::labs(x = NULL, y = NULL)
  )
}
