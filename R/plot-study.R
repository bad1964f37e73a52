#' Plot a simulation study
#'
#' Draws each estimator's accuracy, or its mean, with bars of two Monte Carlo
#' standard errors on either side. One column of the design runs along the
#' horizontal axis, and the others that vary make the panels. Accuracies and
#' means get separate panels. To draw a part of a study, subset its rows.
#'
#' @param x,object A study from [scbm_study()], or some of its rows.
#' @param ... Graphical arguments, as in [plot.scbm_fit()]. `col` has a colour
#'   for each estimator.
#' @param along A string: the column of the design for the horizontal axis, or
#'   `"estimator"`. By default it is the column that leaves the fewest panels,
#'   or `"estimator"` when there is one cell or more than eight estimators.
#' @return `plot()` returns the [summary()][summary.scbm_study] that was drawn,
#'   invisibly. `autoplot()` returns a ggplot.
#' @inherit scbm_study references
#' @examples
#' density <- function(network) sum(network$A) / prod(dim(network$A))
#' design <- expand.grid(rho = c(0.1, 0.2, 0.4), n = 50, ks = 1:2, kr = 2)
#' plot(scbm_study(design, list(density = density), reps = 10, seed = 1))
#' @export
plot.scbm_study <- function(x, ..., along = NULL) {
  cells <- summary(x)
  draw_figure(study_figure(cells, along), ...)
  invisible(cells)
}

#' Prepare the figure of a study
#' @inheritParams study_points
#' @noRd
study_figure <- function(cells, along) {
  points <- study_points(cells, along)
  points$panel <- match(points$panel, unique(points$panel))
  first <- points[!duplicated(points$panel), ]
  series <- if (points$along[1] != "estimator") unique(points$series)
  points$series <- match(points$series, series, nomatch = 1)
  named <- is.factor(points$x)
  ticks <- sort(unique(points$x))
  at <- if (named) seq_along(ticks) else ticks
  points$x <- at[match(points$x, ticks)]
  span <- if (length(at) > 1) diff(range(at)) else 1
  # A small sideways shift keeps equal results from hiding each other.
  points$x <- points$x + (points$series - (max(points$series) + 1) / 2) *
    span * min(1 / 60, 0.1 / max(points$series))
  list(
    scene = study_scene, points = points, series = series, joined = !named,
    titles = if (any(nzchar(first$title))) first$title,
    layout = panel_grid(nrow(first)), x = axis_ticks(at, ticks),
    xlim = range(at) + c(-1, 1) * if (named) 0.5 else 0.08 * span,
    xlab = points$along[1], ylab = first$measure,
    col = series_style(length(series))$colour,
    advice = "Open a larger one, or plot some of the study's rows."
  )
}

#' Place each row of a summary: its panel, series and coordinates
#' @param cells Data frame, the summary of a study.
#' @param along Any object, the user's argument.
#' @noRd
study_points <- function(cells, along) {
  settings <- lapply(cells[design_columns(cells)], label_values)
  if (is.null(along)) {
    panels <- lengths(lapply(lapply(settings, panel_titles, settings), unique))
    crowded <- length(unique(cells$estimator)) > 8
    single <- max(distinct_cells(cells)) == 1
    along <- if (crowded || single) "estimator" else names(which.min(panels))
  }
  along <- check_choice(along, c(names(settings), "estimator"))
  x <- c(settings, cells["estimator"])[[along]]
  title <- panel_titles(x, settings)
  measure <- ifelse(is.na(cells$accuracy), "mean", "accuracy")
  points <- data.frame(
    along, title, measure,
    panel = paste(measure, title), series = cells$estimator,
    x = if (is.numeric(x)) x else factor(x, unique(x)),
    y = ifelse(is.na(cells$accuracy), cells$mean, cells$accuracy),
    margin = ifelse(is.finite(cells$mc_error), 2 * cells$mc_error, 0)
  )
  if (!any(is.finite(points$y))) {
    abort(c(
      "The study has no finite result to plot.",
      "See its {.field error} and {.field value} columns."
    ))
  }
  points <- points[is.finite(points$y), ]
  points[order(points$measure), ]
}

#' Title each row's panel by the settings that the axis does not tell
#' @param x Vector, each row's place along the axis.
#' @param settings Named list of vectors, the design's columns.
#' @noRd
panel_titles <- function(x, settings) {
  free <- Filter(function(values) {
    nrow(unique(data.frame(x, values))) > length(unique(x))
  }, settings)
  titles <- Map(paste, names(free), "=", free)
  if (length(titles) > 0) do.call(paste, c(titles, sep = ", ")) else ""
}

#' The marks of a study
#' @param figure List from `study_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
study_scene <- function(figure, inches) {
  points <- figure$points
  points <- points[order(points$panel, points$series, points$x), ]
  share <- points$measure == "accuracy"
  low <- pmax(points$y - points$margin, ifelse(share, 0, -Inf))
  high <- pmin(points$y + points$margin, ifelse(share, 1, Inf))
  figure$ranges <- lapply(share[!duplicated(points$panel)], function(accuracy) {
    ends <- if (accuracy) 0:1 else range(low[!share], high[!share])
    if (ends[1] == ends[2]) {
      ends <- ends + c(-1, 1) * max(abs(ends[1]) / 10, 0.1)
    }
    grDevices::extendrange(figure$ylim %||% ends)
  })
  count <- max(points$series)
  colours <- rep_len(figure$col, count)
  symbols <- rep_len(figure$par$pch %||% series_style(count)$symbol, count)
  each <- function(shape, rows = TRUE, ...) {
    own <- points[rows, ]
    mark(shape, panel = own$panel, x = own$x, colour = colours[own$series], ...)
  }
  line <- paste(points$panel, points$series)
  joined <- figure$joined & line %in% line[duplicated(line)]
  figure$marks <- list(
    each("segment", xend = points$x, y = low, yend = high),
    each("line", joined, y = points$y[joined], group = line[joined]),
    each("point", y = points$y, symbol = symbols[points$series])
  )
  figure$swatches <- swatches(figure[["series"]], colours, symbols)
  if (!figure$joined) {
    figure$x <- turned_to_fit(figure$x, inches[1] / figure$layout[2] - 1)
  }
  figure
}
