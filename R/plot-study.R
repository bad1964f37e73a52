#' Plot a simulation study
#'
#' Draws each estimator's accuracy, or its mean, with bars of two Monte Carlo
#' standard errors on either side. One column of the design runs along the
#' horizontal axis, and the others that vary make the panels. Accuracies and
#' means get separate panels. To draw a part of a study, subset its rows.
#'
#' @param x A study from [scbm_study()], or some of its rows.
#' @param ... Must be empty.
#' @param along A string: the column of the design for the horizontal axis, or
#'   `"estimator"`. By default it is the column that leaves the fewest panels,
#'   or `"estimator"` when there is one cell or more than eight estimators.
#' @return The [summary()][summary.scbm_study] that was drawn, invisibly.
#' @inherit scbm_study references
#' @examples
#' density <- function(network) sum(network$A) / prod(dim(network$A))
#' design <- expand.grid(rho = c(0.1, 0.2, 0.4), n = 50, ks = 1:2, kr = 2)
#' plot(scbm_study(design, list(density = density), reps = 10, seed = 1))
#' @export
plot.scbm_study <- function(x, ..., along = NULL) {
  check_dots_empty(...)
  cells <- summary(x)
  points <- study_points(cells, along)
  panels <- split(points, factor(points$panel, unique(points$panel)))
  series <- if (points$along[1] != "estimator") unique(points$series)

  layout <- grDevices::n2mfrow(length(panels), asp = 1.2)
  old <- start_panels(layout)
  on.exit(graphics::par(old))
  key <- legend_shape(series)
  graphics::par(
    mar = c(axis_depth(points$x, layout[2]), 4, 1.8, 0.8),
    oma = c(1.5, 0, key$rows + 0.5, 0)
  )
  if (any(graphics::par("pin") < 0.3)) {
    abort(c(
      "The device is too small for {length(panels)} panel{?s}.",
      "Open a larger one, or plot some of the study's rows."
    ))
  }
  for (panel in panels) {
    peers <- points[points$measure == panel$measure[1], ]
    draw_study_panel(panel, peers, series)
  }
  graphics::mtext(points$along[1], 1, outer = TRUE, cex = graphics::par("cex"))
  draw_study_legend(series, key$columns)
  invisible(cells)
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
    single <- length(unique(cells$cell)) == 1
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

#' Draw one panel of a study
#' @param panel Data frame, rows of `study_points()`.
#' @param peers Data frame, all the rows that share the panel's axes.
#' @param series Character vector of estimators, or `NULL` for one style.
#' @noRd
draw_study_panel <- function(panel, peers, series) {
  named <- is.factor(peers$x)
  ticks <- sort(unique(peers$x))
  place <- function(x) if (named) match(x, ticks) else x
  xlim <- range(place(ticks)) + c(-0.4, 0.4) * named
  bounds <- if (panel$measure[1] == "accuracy") c(0, 1) else c(-Inf, Inf)
  clamp <- function(y) pmin(pmax(y, bounds[1]), bounds[2])
  ylim <- range(
    clamp(c(peers$y - peers$margin, peers$y + peers$margin)), bounds,
    finite = TRUE
  )
  graphics::plot.new()
  graphics::plot.window(grDevices::extendrange(xlim, f = 0.03), ylim)
  graphics::abline(h = graphics::axTicks(2), col = "grey92")
  upright <- named && graphics::par("mar")[1] > 2
  graphics::axis(1, place(ticks), as.character(ticks), las = 1 + upright)
  graphics::axis(2)
  graphics::box(col = "grey40")
  graphics::title(ylab = panel$measure[1], line = 3)
  room <- graphics::par("pin")[1] / graphics::strwidth(panel$title[1], "inches")
  graphics::title(panel$title[1], font.main = 1, cex.main = min(1, room))

  style <- series_style(length(series))
  index <- match(panel$series, series, nomatch = 1)
  # A small sideways shift keeps equal results from hiding each other.
  shift <- (index - (max(1, length(series)) + 1) / 2) * diff(xlim) / 60
  x <- place(panel$x) + shift
  graphics::segments(
    x, clamp(panel$y - panel$margin), x, clamp(panel$y + panel$margin),
    col = style$colour[index]
  )
  for (i in unique(index)) {
    own <- which(index == i)[order(x[index == i])]
    graphics::lines(x[own], panel$y[own],
      type = if (named) "p" else "o", col = style$colour[i],
      pch = style$symbol[i]
    )
  }
}

#' Lines of margin below a panel: more when its labels must stand upright
#' @param x Numeric vector or factor, the horizontal coordinates.
#' @param columns Count of panels side by side.
#' @noRd
axis_depth <- function(x, columns) {
  line <- graphics::par("cin")[2] * graphics::par("cex")
  widest <- max(0, graphics::strwidth(levels(x), "inches"))
  room <- graphics::par("din")[1] / columns - 5 * line
  if ((widest + line) * nlevels(x) > max(room, 0)) 2.1 + widest / line else 2
}

#' The rows and columns of a legend that fits the device's width
#' @param series Character vector, or `NULL` for no legend.
#' @noRd
legend_shape <- function(series) {
  entry <- max(graphics::strwidth(paste0(series, "MMMM"), "inches"))
  columns <- max(1, min(length(series), graphics::par("din")[1] %/% entry))
  list(columns = columns, rows = ceiling(length(series) / columns))
}

#' Draw the legend in the outer margin, above the panels
#' @param series Character vector, or `NULL` for no legend.
#' @param columns Count.
#' @noRd
draw_study_legend <- function(series, columns) {
  if (is.null(series)) {
    return(invisible())
  }
  style <- series_style(length(series))
  graphics::legend(
    graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(1, "ndc"), series,
    col = style$colour, pch = style$symbol, ncol = columns,
    text.width = max(graphics::strwidth(paste0(series, "M"))),
    xjust = 0.5, bty = "n", xpd = NA
  )
}
