#' Plot what a fit gets wrong
#'
#' Each statistic has a line with a scale of its own. The grey bar is its range
#' in draws from the fit, and the point is the network's value: an orange
#' triangle if it lies outside. Each layer has a panel.
#'
#' @param x,object A result of [check_scbm()].
#' @param ... Graphical arguments, as in [plot.scbm_fit()]. `col` is the colours
#'   of a value inside its range and of one outside.
#' @return `plot()` returns `x`, invisibly. `autoplot()` returns a ggplot.
#' @inherit gof_stat references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(150, ks = 2, kr = 3, rho = 0.4)
#' plot(check_scbm(fit_scbm(sim, 1, 1), nsim = 99))
#' @export
plot.scbm_check <- function(x, ...) {
  draw_figure(check_figure(x), ...)
  invisible(x)
}

#' Prepare the figure of a check
#' @param check An `scbm_check`.
#' @noRd
check_figure <- function(check) {
  rows <- check_rows(check, 3)
  names <- intersect(feature_words()[, 1], rows$name)
  rows$y <- match(rows$name, names)
  panels <- max(rows$panel)
  list(
    scene = check_scene, rows = rows, titles = unique(rows$layer),
    layout = c(ceiling(panels / 4), ceiling(panels / ceiling(panels / 4))),
    y = axis_ticks(seq_along(names), names),
    xlim = c(-0.22, 1.22), ylim = c(length(names) + 0.6, 0.4),
    main = paste("Check of", pair_label(check)),
    sub = paste0("Points: the network. Bars: ", check_range_label(check)),
    col = series_style(2)$colour[1:2]
  )
}

#' The marks of a check
#' @param figure List from `check_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
check_scene <- function(figure, inches) {
  rows <- figure$rows
  ends <- rows[c("observed", "low", "high")]
  least <- do.call(pmin, c(ends, na.rm = TRUE))
  span <- do.call(pmax, c(ends, na.rm = TRUE)) - least
  at <- lapply(ends, function(x) {
    ifelse(span > 0, (x - least) / span, 0 * x + 0.5)
  })
  colour <- rep_len(figure$col, 2)[1 + rows$missed]
  middle <- (at$low + at$high) / 2
  row <- function(shape, ...) mark(shape, panel = rows$panel, ...)
  size <- if (figure$layout[2] > 2 || figure$layout[1] > 1) 0.7 else 0.85
  figure$marks <- list(
    row("hline", y = rows$y, colour = "grey88"),
    row("rect",
      xmin = at$low - 0.004, xmax = at$high + 0.004,
      ymin = rows$y - 0.1, ymax = rows$y + 0.1, fill = "grey70"
    ),
    row("point",
      x = at$observed, y = rows$y, colour = colour, size = 1.4,
      symbol = 16 + rows$missed
    ),
    row("text",
      x = ifelse(is.na(rows$observed), 0.5, at$observed), y = rows$y - 0.27,
      label = ifelse(is.na(rows$observed), "undefined", rows$value),
      colour = colour, size = size
    ),
    # Leaning inward keeps a long label within a narrow panel.
    row("text",
      x = middle + 0.3 * (middle - 0.5), y = rows$y + 0.27, label = rows$range,
      hjust = middle, colour = "grey30", size = size
    )
  )
  figure
}
