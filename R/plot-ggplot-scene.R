# Draws the figures of plot-scene.R with ggplot2.

#' The layers, scales and facets of a figure
#' @param figure List, a prepared and customised figure.
#' @noRd
gg_scene <- function(figure) {
  # ggplot2 learns its size only when it draws, so labels assume a small figure.
  inches <- c(6.25, 5)
  figure$resizable <- TRUE
  figure <- staged(figure, inches)
  widest <- function(labels) 0.075 * max(0, nchar(labels, "width"))
  legend <- c(figure[["scale"]]$labels, figure$swatches$label)
  beside <- widest(legend) + 0.7 * (length(legend) > 0) +
    widest(figure[["y"]]$label) * (figure[["y"]]$size %||% 1)
  room <- pmax(inches - c(0.7 + beside, 1.4), 1) / rev(figure$layout)
  ranges <- unique(figure$ranges %||% list(figure$ylim))
  ylim <- if (length(ranges) == 1) ranges[[1]]
  blank <- ggplot2::element_blank()
  c(
    lapply(figure$marks, function(mark) gg_mark(mark$shape, mark$data)),
    gg_x_axis(figure, room[1]), gg_y_axis(figure, room[2]),
    gg_legend(figure), gg_facets(figure),
    list(
      ggplot2::coord_cartesian(figure$xlim, ylim, expand = FALSE),
      ggplot2::theme(panel.grid.major.x = blank, plot.title.position = "plot"),
      if (is.null(figure$ranges)) ggplot2::theme(panel.grid.major.y = blank),
      if (isFALSE(figure$frame)) ggplot2::theme(panel.border = blank)
    )
  )
}

#' The layer of one mark
#' @param shape String.
#' @param data Data frame from `mark()`.
#' @noRd
gg_mark <- function(shape, data) {
  same <- function(...) do.call(gg_columns, sapply(c(...), list))
  dashes <- if (data$dashed[1]) 2 else 1
  shaded <- gg_columns(x = "x", y = "y", fill = "shade")
  # Groups are drawn in the order of their numbers.
  if (shape %in% c("line", "polygon")) {
    data$group <- match(data$group, unique(data$group))
  }
  switch(shape,
    point = ggplot2::geom_point(same("x", "y"), data,
      shape = data$symbol, colour = data$colour, fill = data$fill,
      size = 2 * data$size, stroke = (data$stroke %||% 1) / 2
    ),
    line = ggplot2::geom_path(same("x", "y", "group"), data,
      colour = data$colour
    ),
    polygon = ggplot2::geom_polygon(same("x", "y", "group"), data,
      fill = data$fill
    ),
    segment = ggplot2::geom_segment(same("x", "y", "xend", "yend"), data,
      colour = data$colour, linetype = dashes
    ),
    hline = ggplot2::geom_hline(gg_columns(yintercept = "y"), data,
      colour = data$colour, linetype = dashes
    ),
    vline = ggplot2::geom_vline(gg_columns(xintercept = "x"), data,
      colour = data$colour, linetype = dashes
    ),
    rect = ggplot2::geom_rect(same("xmin", "xmax", "ymin", "ymax"), data,
      fill = data$fill, colour = data$border, linewidth = 1
    ),
    text = ggplot2::layer(
      gg_text_geom(c(data$width[1], data$height[1])), "identity", data,
      same("x", "y", "label", "hjust"), "identity",
      list(colour = data$colour, size = 3.7 * data$size[1])
    ),
    tile = ggplot2::geom_tile(shaded, data,
      width = data$width[1], height = data$height[1]
    ),
    raster = ggplot2::geom_raster(shaded, data)
  )
}

#' Text that shrinks to fit a box, once the panel's size is known
#' @param box Numeric vector: a width and height on the axes; or `NULL`.
#' @noRd
gg_text_geom <- function(box) {
  plain <- ggplot2::GeomText
  if (is.null(box)) {
    return(plain)
  }
  ggplot2::ggproto(NULL, plain, draw_panel = function(data, params, coord) {
    shares <- box / c(diff(params$x.range), diff(params$y.range))
    sized <- function() {
      inches <- function(width, height) {
        c(
          max(grid::convertWidth(width, "inches", TRUE)),
          grid::convertHeight(height, "inches", TRUE)
        )
      }
      points <- grid::get.gpar("fontsize")$fontsize
      text <- inches(grid::stringWidth(data$label), grid::stringHeight("0"))
      data$size <- 3.7 * fitted_size(
        data$size[1] / 3.7, text * 3.7 * ggplot2::.pt / points,
        inches(grid::unit(shares[1], "npc"), grid::unit(shares[2], "npc"))
      )
      if (data$size[1] == 0) {
        return(grid::nullGrob())
      }
      plain$draw_panel(data, params, coord)
    }
    grid::delayGrob(sized(), list(sized = sized))
  })
}

#' The breaks and labels of an axis, thinned to fit
#' @param ticks List from `axis_ticks()`, or `NULL`.
#' @param limits Numeric vector, the axis's ends.
#' @param inches Number, its length.
#' @param across Flag: is it horizontal?
#' @noRd
gg_breaks <- function(ticks, limits, inches, across = FALSE) {
  if (is.null(ticks)) {
    return(list(breaks = NULL))
  }
  upright <- !across || ticks$upright
  angle <- if (across && upright) 90
  # The guide thins nodes' names as it draws, so a large figure shows them all.
  if (isTRUE(ticks$nodes)) {
    return(list(
      breaks = ticks$at, labels = ticks$label,
      guide = ggplot2::guide_axis(check.overlap = TRUE, angle = angle)
    ))
  }
  wide <- if (upright) label_pitch() * ticks$size else label_inches(ticks)
  gap <- wide * abs(diff(limits)) / inches
  kept <- spaced_labels(ticks$at, gap, ticks$bold, limits)
  list(
    breaks = ticks$at[kept], labels = ticks$label[kept],
    guide = ggplot2::guide_axis(angle = angle)
  )
}

#' The text of an axis
#' @param ticks List from `axis_ticks()`, or `NULL`.
#' @param ... Further arguments of `element_text()`.
#' @noRd
gg_axis_text <- function(ticks, ...) {
  ggplot2::element_text(size = 10.4 * (ticks$size %||% 0.85), ...)
}

#' The horizontal axis
#' @param figure List from `staged()`.
#' @param inches Number, its length.
#' @noRd
gg_x_axis <- function(figure, inches) {
  ticks <- figure[["x"]]
  axis <- function(ticks) gg_breaks(ticks, figure$xlim, inches, across = TRUE)
  arguments <- axis(ticks)
  if (!is.null(figure$x2)) {
    arguments$sec.axis <- do.call(
      ggplot2::dup_axis, c(axis(figure$x2), list(name = NULL))
    )
  }
  list(
    do.call(ggplot2::scale_x_continuous, arguments),
    ggplot2::labs(x = figure$xlab),
    ggplot2::theme(
      axis.text.x.bottom = gg_axis_text(ticks),
      axis.text.x.top = gg_axis_text(figure$x2, margin = ggplot2::margin(b = 3))
    )
  )
}

#' The vertical axes
#' @inheritParams gg_x_axis
#' @noRd
gg_y_axis <- function(figure, inches) {
  if (!is.null(figure$ranges)) {
    logged <- identical(figure$log, "y")
    scale <- if (logged) ggplot2::scale_y_log10 else ggplot2::scale_y_continuous
    ends <- data.frame(
      panel = rep(seq_len(figure$panels), each = 2), y = unlist(figure$ranges)
    )
    return(list(
      ggplot2::geom_blank(gg_columns(y = "y"), ends),
      scale(labels = number_label),
      ggplot2::labs(y = if (!has_own_ylabs(figure)) panel_label(figure$ylab, 1))
    ))
  }
  arguments <- gg_breaks(figure[["y"]], figure$ylim, inches)
  if (!is.null(figure$y2)) {
    arguments$sec.axis <- do.call(ggplot2::dup_axis, quote = TRUE, c(
      gg_breaks(figure$y2, figure$ylim, inches),
      list(name = if (length(figure$ylab) > 1) figure$ylab[2])
    ))
  }
  down <- figure$ylim[1] > figure$ylim[2]
  scale <- if (down) ggplot2::scale_y_reverse else ggplot2::scale_y_continuous
  list(
    do.call(scale, arguments), ggplot2::labs(y = panel_label(figure$ylab, 1)),
    ggplot2::theme(
      axis.text.y.left = gg_axis_text(figure[["y"]]),
      axis.text.y.right = gg_axis_text(figure$y2)
    )
  )
}

#' Do the panels' vertical axes differ in their titles?
#' @param figure List from `staged()`.
#' @noRd
has_own_ylabs <- function(figure) {
  titles <- lapply(seq_len(figure$panels), panel_label, labels = figure$ylab)
  !is.null(figure$ranges) && !all(vapply(titles, identical, NA, titles[[1]]))
}

#' The colours of shaded cells, their colour bar, and the swatches
#' @param figure List from `staged()`.
#' @noRd
gg_legend <- function(figure) {
  scale <- figure[["scale"]]
  swatches <- figure$swatches
  shapes <- vapply(figure$marks, `[[`, "", "shape")
  fill <- if (any(shapes %in% c("tile", "raster"))) {
    ggplot2::scale_fill_gradientn(
      name = NULL, colours = figure$col, limits = c(0, 1),
      breaks = if (!is.null(scale)) scale$shade(scale$marks),
      labels = scale$labels, na.value = unobserved_colour(),
      guide = if (is.null(scale)) "none" else ggplot2::guide_colorbar(order = 1)
    )
  }
  if (is.null(swatches)) {
    return(list(fill))
  }
  # Marks have fixed colours, so the legend comes from points that are not seen.
  entries <- factor(seq_len(nrow(swatches)))
  boxed <- swatches$symbol == 22
  keys <- list(
    shape = swatches$symbol, fill = swatches$colour, alpha = 1,
    colour = ifelse(swatches$symbol > 20, "grey40", swatches$colour),
    size = 2 + 2.5 * boxed
  )
  unseen <- data.frame(
    panel = 1, entries,
    x = figure$xlim[1], y = (figure$ranges[[1]] %||% figure$ylim)[1]
  )
  list(
    fill,
    ggplot2::geom_point(gg_columns(x = "x", y = "y", colour = "entries"),
      unseen,
      alpha = 0
    ),
    ggplot2::scale_colour_manual(
      name = NULL, values = swatches$colour, labels = swatches$label,
      guide = ggplot2::guide_legend(override.aes = keys, order = 2, ncol = 1)
    ),
    ggplot2::theme(legend.key.height = grid::unit(
      min(1.1, (if (is.null(scale)) 20 else 15) / (nrow(swatches) + 1)), "lines"
    ))
  )
}

#' The panels; where they have no titles, strips hold their axes' titles
#' @param figure List from `staged()`.
#' @noRd
gg_facets <- function(figure) {
  titled <- !is.null(figure$titles)
  if (!titled && figure$panels == 1) {
    return(list())
  }
  strip <- function(i) {
    label <- panel_label(figure$ylab, i)
    differ <- has_own_ylabs(figure)
    if (!titled) {
      return(if (differ) as.expression(label)[[1]] else "")
    }
    paste(c(if (differ) label, setdiff(figure$titles[i], "")), collapse = ": ")
  }
  list(
    ggplot2::facet_wrap(~panel,
      ncol = figure$layout[2], strip.position = if (titled) "top" else "left",
      scales = if (is.null(figure$ranges)) "fixed" else "free_y",
      labeller = function(panels) list(lapply(panels$panel, strip))
    ),
    ggplot2::theme(
      strip.background = ggplot2::element_blank(), strip.placement = "outside",
      strip.text.y = ggplot2::element_text(size = 11)
    )
  )
}
