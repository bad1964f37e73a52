# The same figures, drawn by ggplot2. The methods are registered when it loads.

# nolint start: object_name_linter. It does not know a suggested generic.
#' @rdname plot.scbm_fit
#' @exportS3Method ggplot2::autoplot
autoplot.scbm_fit <- function(object, type = NULL, ..., labels = NULL,
                              known = NULL) {
  gg_figure(fit_figure(object, type, labels, known), ...)
}

#' @rdname plot.scbm_fit
#' @exportS3Method ggplot2::autoplot
autoplot.scbm_simulation <- function(object, type = NULL, ..., labels = NULL,
                                     known = NULL) {
  gg_figure(simulation_figure(object, type, labels, known), ...)
}

#' @rdname plot.scbm_study
#' @exportS3Method ggplot2::autoplot
autoplot.scbm_study <- function(object, ..., along = NULL) {
  gg_figure(study_figure(summary(object), along), ...)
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
  layers <- if (is.null(figure$scene)) gg_misfit(figure) else gg_scene(figure)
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
