# The same figures, drawn by ggplot2. The methods are registered when it loads.

# nolint start: object_name_linter. It does not know a suggested generic.
#' @rdname plot.scbm_fit
#' @exportS3Method ggplot2::autoplot
autoplot.scbm_fit <- function(object, type = NULL, ..., labels = NULL,
                              known = NULL, max_groups = NULL) {
  gg_figure(fit_figure(object, type, labels, known, max_groups), ...)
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
  ggplot2::ggplot() +
    ggplot2::theme_bw() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank()) +
    ggplot2::labs(title = figure$main, subtitle = figure[["sub"]]) +
    gg_scene(figure)
}

#' Map aesthetics to columns by name
#' @param ... Named strings.
#' @noRd
gg_columns <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}
