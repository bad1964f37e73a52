# Draws the figures of plot-scene.R with base graphics.

#' Draw a figure
#' @param figure List, a prepared figure.
#' @param ... The user's graphical arguments.
#' @noRd
draw_figure <- function(figure, ...) {
  prepared <- customised(figure, list(...))
  figure <- staged(prepared, graphics::par("fin"))
  several <- figure$panels > 1
  if (several && any(graphics::par("fin") != graphics::par("din"))) {
    figure <- staged(prepared, graphics::par("din"))
  }
  old <- start_panels(if (several) figure$layout, figure$par)
  on.exit(graphics::par(old))
  if (several) {
    graphics::par(cex = if (prod(figure$layout) > 6) 0.8 else 1)
  }
  graphics::par(figure$par)
  around <- scene_margins(figure)
  if (several) {
    # Panels share their axes, but for a numeric one in each column.
    own <- if (!is.null(figure$ranges)) around[2] else 0
    graphics::par(oma = around - c(0, own, 0, 0))
    graphics::par(mar = c(0.3, max(own, 0.3), 0.3 + top_lines(figure), 0.3))
  } else {
    graphics::par(mar = around + c(0, 0, top_lines(figure), 0))
  }
  graphics::par(figure$par)
  if (any(graphics::par("pin") < 0.2)) {
    what <- if (several) count_of(figure$panels, "panel") else "this plot"
    abort(c(
      paste0("The device is too small for ", what, "."),
      figure$advice %||% "Open a larger one."
    ))
  }
  for (i in seq_len(figure$panels)) {
    draw_panel(figure, i)
  }
  draw_surround(figure, several)
}

#' The lines of margin that a figure's labels and legend need on each side
#' @param figure List from `staged()`.
#' @noRd
scene_margins <- function(figure) {
  titled <- function(label) 1.4 * (length(label) > 0)
  c(
    axis_lines(figure[["x"]], 1) + titled(figure$xlab) + 0.3,
    left_lines(figure) + titled(figure$ylab) + 0.3,
    0.4 + 1.3 * (length(figure$main) > 0) + 1.3 * (length(figure[["sub"]]) > 0),
    right_lines(figure) + 0.8 + legend_lines(figure)
  )
}

#' The lines above a panel that its axis and its title take
#' @param figure List from `staged()`.
#' @noRd
top_lines <- function(figure) {
  axis <- if (is.null(figure$x2)) 0 else axis_lines(figure$x2, 3)
  axis + 1.1 * !is.null(figure$titles)
}

#' The lines that the right axis and its title take
#' @param figure List from `staged()`.
#' @noRd
right_lines <- function(figure) {
  if (is.null(figure$y2)) {
    return(0)
  }
  axis_lines(figure$y2, 4) + 1.1 * (length(figure$ylab) > 1)
}

#' The width of the widest text, in lines of margin
#' @param text Character vector.
#' @param size Number, as `cex`.
#' @noRd
text_lines <- function(text, size) {
  max(0, graphics::strwidth(text, "inches", size)) / line_inches()
}

#' The height of a line of margin
#' @noRd
line_inches <- function() {
  graphics::par("cin")[2] * graphics::par("cex") * graphics::par("mex")
}

#' The lines that an axis's labels take
#' @param ticks List from `axis_ticks()`, or `NULL`.
#' @param side Integer, as in `axis()`.
#' @noRd
axis_lines <- function(ticks, side) {
  if (is.null(ticks)) {
    return(0.3)
  }
  size <- ticks$size * graphics::par("cex.axis")
  upright <- side %% 2 == 0 || ticks$upright
  0.8 + if (upright) text_lines(ticks$label, size) else 0.8 * size
}

#' The lines that the left axis takes
#' @param figure List from `staged()`.
#' @noRd
left_lines <- function(figure) {
  if (is.null(figure$ranges)) {
    return(axis_lines(figure[["y"]], 2))
  }
  at <- unlist(lapply(figure$ranges, numeric_ticks, figure$log))
  axis_lines(axis_ticks(at, number_label(at)), 2)
}

#' Round values for a numeric axis
#' @param limits Numeric vector, its ends.
#' @param log `"y"` for a logarithmic one.
#' @noRd
numeric_ticks <- function(limits, log) {
  if (identical(log, "y")) {
    grDevices::axisTicks(sort(log10(limits)), TRUE, nint = 4)
  } else {
    pretty(limits, 4)
  }
}

#' Draw one panel
#' @param figure List from `staged()`.
#' @param i Integer, the panel.
#' @noRd
draw_panel <- function(figure, i) {
  graphics::plot.new()
  graphics::plot.window(figure$xlim, figure$ranges[[i]] %||% figure$ylim,
    log = figure$log %||% "", xaxs = "i", yaxs = "i"
  )
  if (!is.null(figure$ranges)) {
    at <- numeric_ticks(figure$ranges[[i]], figure$log)
    figure$y <- axis_ticks(at, number_label(at))
    graphics::abline(h = at, col = "grey92", lty = 1)
  }
  for (mark in figure$marks) {
    own <- mark$data$panel == i
    if (any(own)) {
      draw_mark(mark$shape, if (all(own)) mark$data else mark$data[own, ])
    }
  }
  if (!isFALSE(figure$frame)) {
    graphics::box(col = "grey40", lty = 1)
  }
  draw_axes(figure, i)
  if (!is.null(figure$titles)) {
    room <- graphics::par("pin")[1] / line_inches()
    size <- min(0.9, room / text_lines(figure$titles, 1))
    graphics::mtext(figure$titles[i], 3, top_lines(figure) - 0.9,
      cex = size * graphics::par("cex")
    )
  }
}

#' Draw the axes that a panel does not leave to its neighbours
#' @inheritParams draw_panel
#' @noRd
draw_axes <- function(figure, i) {
  columns <- figure$layout[2]
  numeric <- !is.null(figure$ranges)
  outermost <- c(
    i + columns > figure$panels, numeric | (i - 1) %% columns == 0, TRUE,
    i %% columns == 0 | i == figure$panels
  )
  for (side in which(outermost)) {
    ticks <- figure[[c("x", "y", "x2", "y2")[side]]]
    if (!is.null(ticks)) {
      upright <- side %% 2 == 0 || ticks$upright
      draw_ticks(side, ticks, ticks$bold, upright, tick_size(ticks, side))
    }
  }
  if (numeric) {
    draw_label(panel_label(figure$ylab, i), 2, left_lines(figure))
  }
}

#' The type of an axis, smaller if long names left nodes a little short of room
#' @inheritParams axis_lines
#' @noRd
tick_size <- function(ticks, side) {
  axis <- 2 - side %% 2
  span <- abs(diff(graphics::par("usr")[2 * axis - 1:0]))
  room <- 0.99 * graphics::par("pin")[axis] / span / label_pitch()
  tight <- isTRUE(ticks$nodes) && room > 0.8 * ticks$size
  if (tight) min(ticks$size, room) else ticks$size
}

#' Write an axis's title
#' @param text String, expression or `NULL`.
#' @param side,line,outer As in `mtext()`.
#' @noRd
draw_label <- function(text, side, line, outer = FALSE) {
  if (length(text) > 0) {
    graphics::mtext(text, side, line + 0.1, outer,
      las = 0, cex = graphics::par("cex") * graphics::par("cex.lab"),
      col = graphics::par("col.lab"), font = graphics::par("font.lab")
    )
  }
}

#' Draw what all panels share: titles and the legend
#' @param figure List from `staged()`.
#' @param outer Flag: are there several panels?
#' @noRd
draw_surround <- function(figure, outer) {
  draw_label(figure$xlab, 1, axis_lines(figure[["x"]], 1) - 0.3 * outer, outer)
  if (is.null(figure$ranges)) {
    draw_label(panel_label(figure$ylab, 1), 2, left_lines(figure), outer)
  }
  if (!is.null(figure$y2) && length(figure$ylab) > 1) {
    draw_label(panel_label(figure$ylab, 2), 4, axis_lines(figure$y2, 4), outer)
  }
  line <- 0.3 + if (outer) 0 else top_lines(figure)
  draw_heading(figure[["sub"]], "sub", line, outer)
  line <- line + 1.2 * (length(figure[["sub"]]) > 0)
  draw_heading(figure$main, "main", line, outer)
  draw_legend(figure, outer)
}

#' Draw one panel's marks of one shape
#' @param shape String.
#' @param data Data frame from `mark()`.
#' @noRd
draw_mark <- function(shape, data) {
  dashes <- if (data$dashed[1]) 2 else 1
  groups <- function() split(data, factor(data$group, unique(data$group)))
  switch(shape,
    point = graphics::points(data$x, data$y,
      pch = data$symbol, col = data$colour, bg = data$fill, cex = data$size,
      lwd = data$stroke %||% graphics::par("lwd")
    ),
    line = for (own in groups()) {
      graphics::lines(own$x, own$y, col = own$colour[1])
    },
    polygon = for (own in groups()) {
      graphics::polygon(own$x, own$y, col = own$fill[1], border = NA)
    },
    segment = graphics::segments(data$x, data$y, data$xend, data$yend,
      col = data$colour, lty = dashes
    ),
    hline = graphics::abline(h = data$y, col = data$colour, lty = dashes),
    vline = graphics::abline(v = data$x, col = data$colour, lty = dashes),
    rect = graphics::rect(data$xmin, data$ymin, data$xmax, data$ymax,
      col = data$fill, border = data$border, lty = 1, lwd = 3
    ),
    text = draw_text(data),
    draw_tiles(data, shape == "raster")
  )
}

#' Write texts, shrunk to fit their boxes if they have any
#' @param data Data frame from `mark()`.
#' @noRd
draw_text <- function(data) {
  size <- data$size[1]
  if (!is.null(data$width)) {
    text <- c(max(graphics::strwidth(data$label)), graphics::strheight("0"))
    size <- fitted_size(size, text, c(data$width[1], data$height[1]))
  }
  if (size > 0) {
    shift <- (0.5 - data$hjust) * graphics::strwidth(data$label, cex = size)
    graphics::text(data$x + shift, data$y, data$label,
      col = data$colour, cex = size
    )
  }
}

#' Fill cells
#' @param data Data frame from `mark()`.
#' @param grid Flag: do they fill a grid?
#' @noRd
draw_tiles <- function(data, grid) {
  left <- data$x - data$width / 2
  right <- data$x + data$width / 2
  top <- data$y - data$height / 2
  bottom <- data$y + data$height / 2
  rasters <- grDevices::dev.capabilities("rasterImage")$rasterImage
  # Thousands of rectangles make a large file, and show seams.
  if (grid && rasters %in% c("yes", "non-missing")) {
    image <- grDevices::as.raster(matrix(data$fill, length(unique(data$y))))
    graphics::rasterImage(image, min(left), max(bottom), max(right), min(top),
      interpolate = FALSE
    )
  } else {
    graphics::rect(left, top, right, bottom, col = data$fill, border = NA)
  }
}
