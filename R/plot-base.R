# Draws the figures of plot-scene.R with base graphics.

#' Draw a figure
#' @param figure List, a prepared and customised figure.
#' @noRd
draw_scene <- function(figure) {
  several <- prod(figure$layout) > 1
  old <- start_panels(if (several) figure$layout, figure$par)
  on.exit(graphics::par(old))
  if (several) {
    graphics::par(cex = if (prod(figure$layout) > 6) 0.8 else 1)
  }
  graphics::par(figure$par)
  figure <- staged(figure, graphics::par(if (several) "din" else "fin"))
  around <- scene_margins(figure)
  if (several) {
    # Panels share their axes, but for a numeric one in each column.
    own <- if (!is.null(figure$ylims)) around[2] else 0
    titled <- 1.1 * !is.null(figure$titles)
    graphics::par(oma = around - c(0, own, 0, 0))
    graphics::par(mar = c(0.3, max(own, 0.3), 0.3 + titled, 0.3))
  } else {
    graphics::par(mar = around + c(0, 0, 1.1 * !is.null(figure$titles), 0))
  }
  graphics::par(figure$par)
  if (any(graphics::par("pin") < 0.2)) {
    what <- if (several) count_of(figure$panels, "panel") else "this plot"
    abort(c(
      paste0("The device is too small for ", what, "."), "Open a larger one."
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
  right <- if (is.null(figure$y2)) {
    0.8
  } else {
    axis_lines(figure$y2, 4) + titled(figure$ylab) + 0.3
  }
  c(
    axis_lines(figure[["x"]], 1) + titled(figure$xlab) + 0.3,
    left_lines(figure) + titled(figure$ylab) + 0.3,
    3, right + legend_lines(figure)
  )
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
  0.8 + if (side != 1 || ticks$upright) text_lines(ticks$label, size) else size
}

#' The lines that the left axis takes
#' @param figure List from `staged()`.
#' @noRd
left_lines <- function(figure) {
  if (is.null(figure$ylims)) {
    return(axis_lines(figure[["y"]], 2))
  }
  at <- unlist(lapply(figure$ylims, numeric_ticks, figure$log))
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

#' Draw one panel, and the axes that it does not leave to its neighbours
#' @param figure List from `staged()`.
#' @param i Integer, the panel.
#' @noRd
draw_panel <- function(figure, i) {
  columns <- figure$layout[2]
  numeric <- !is.null(figure$ylims)
  graphics::plot.new()
  graphics::plot.window(figure$xlim, figure$ylims[[i]] %||% figure$ylim,
    log = figure$log %||% "", xaxs = "i", yaxs = "i"
  )
  left <- figure[["y"]]
  if (numeric) {
    at <- numeric_ticks(figure$ylims[[i]], figure$log)
    left <- axis_ticks(at, number_label(at))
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
  if (i + columns > figure$panels) {
    draw_axis(1, figure[["x"]])
  }
  if (numeric || (i - 1) %% columns == 0) {
    draw_axis(2, left)
  }
  draw_axis(4, figure$y2)
  if (numeric) {
    draw_label(panel_label(figure$ylab, i), 2, left_lines(figure))
  }
  if (!is.null(figure$titles)) {
    room <- graphics::par("pin")[1] / line_inches()
    size <- min(0.9, room / text_lines(figure$titles, 1))
    graphics::mtext(figure$titles[i], 3, 0.2, cex = size * graphics::par("cex"))
  }
}

#' Draw an axis
#' @inheritParams axis_lines
#' @noRd
draw_axis <- function(side, ticks) {
  if (!is.null(ticks)) {
    draw_ticks(side, ticks, ticks$bold, side != 1 || ticks$upright, ticks$size)
  }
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
  if (is.null(figure$ylims)) {
    draw_label(panel_label(figure$ylab, 1), 2, left_lines(figure), outer)
  }
  if (!is.null(figure$y2)) {
    draw_label(panel_label(figure$ylab, 2), 4, axis_lines(figure$y2, 4), outer)
  }
  draw_heading(figure$main, "main", 1.5, outer)
  draw_heading(figure[["sub"]], "sub", 0.3, outer)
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
      col = data$fill, border = NA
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
