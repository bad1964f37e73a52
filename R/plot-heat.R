# Heat maps, and that of the block means.

group_titles <- c("Sender group", "Receiver group")

#' Prepare the block means, a panel for each layer
#' @param view List from `groups_view()`.
#' @noRd
blocks_figure <- function(view) {
  shape <- dim(view$B)[1:2]
  values <- asplit(array(view$B, c(shape, length(view$layers))), 3)
  names(values) <- names(view$layers)
  figure <- heat_figure(values, shade_scale(view$B))
  figure$x <- group_axis(rep(1, shape[2]), view$groups[[2]])
  figure$y <- group_axis(rep(1, shape[1]), view$groups[[1]])
  figure$text <- cell_label
  figure$sub <- view$entries
  figure
}

#' Write values in few characters, to two digits at least
#' @param x Numeric vector.
#' @noRd
cell_label <- function(x) {
  unit <- findInterval(abs(x), c(9999.5, 999500, 999500000))
  scaled <- x / 1000^unit
  digits <- ifelse(
    abs(scaled) >= 100, big_number(scaled), number_label(scaled, 2)
  )
  paste0(digits, c("", "k", "M", "G")[unit + 1])
}

#' Shades by a root, which keeps small values apart from zero
#'
#' It is the square root, or a higher one if that would leave most values pale.
#' If any value is negative, zero is the middle shade.
#' @param values Numeric array, perhaps with `NA`.
#' @param share Number: the quantile of the sizes that gets the darkest shade.
#' @return A list: `shade()`, onto 0 to 1; its `colours`; and the colour bar's
#'   `marks` and `labels`.
#' @noRd
shade_scale <- function(values, share = 1) {
  values <- values[!is.na(values) & values != 0]
  signed <- any(values < 0)
  sizes <- if (length(values) > 0) abs(values) else 1
  top <- stats::quantile(sizes, share, names = FALSE, type = 1)
  root <- max(2, log(stats::median(sizes) / top) / log(0.15))
  inner <- signif(top * (if (signed) 1 / 2 else 1:2 / 3)^root, 1)
  if (all(sizes == round(sizes))) {
    inner <- round(inner)
  }
  marks <- unique(c(0, inner[inner < top], top))
  if (signed) {
    marks <- c(-rev(marks[-1]), marks)
  }
  beyond <- (marks == top & any(values > top)) +
    2 * (marks == -top & any(values < -top))
  list(
    shade = function(value) {
      depth <- pmin(abs(value) / top, 1)^(1 / root)
      if (signed) (1 + sign(value) * depth) / 2 else depth
    },
    colours = heat_colours(signed), marks = marks,
    labels = paste0(cell_label(marks), c("", "+", " or less")[beyond + 1])
  )
}

#' Prepare a heat map with a row for each sender group
#' @param values List of numeric matrices of one shape, one a panel. Its names
#'   are the panels' titles.
#' @param scale List like that of `shade_scale()`.
#' @param width Numeric vector: the extent of a row, and of a column.
#' @noRd
heat_figure <- function(values, scale, width = c(1, 1)) {
  shape <- dim(values[[1]])
  list(
    scene = heat_scene, values = values, scale = scale, width = width,
    x = group_axis(rep(1, shape[2])), y = group_axis(rep(1, shape[1])),
    xlim = c(0, shape[2]), ylim = c(shape[1], 0),
    xlab = group_titles[2], ylab = group_titles[1], col = scale$colours
  )
}

#' The marks of a heat map
#' @param figure List from `heat_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @param blank Flag: leave out cells with no value, rather than show them as
#'   unobserved?
#' @param shape String, `"tile"` or `"raster"`.
#' @noRd
heat_scene <- function(figure, inches, blank = FALSE, shape = "tile") {
  panels <- seq_along(figure$values)
  cells <- do.call(rbind, lapply(panels, heat_cells, figure = figure))
  known <- !is.na(cells$value)
  if (blank) {
    cells <- cells[known, ]
  } else if (!all(known)) {
    figure$swatches <- swatches("Unobserved", unobserved_colour())
  }
  cells[c("height", "width")] <- as.list(figure$width)
  figure$marks <- list(do.call(mark, c(shape, cells)))
  # Numbers in more cells than these would fit on no page.
  if (!is.null(figure[["text"]]) && sum(known) <= 5000) {
    cells <- cells[!is.na(cells$value) & in_view(cells$x, cells$y, figure), ]
    figure$marks[2] <- list(mark("text",
      panel = cells$panel, x = cells$x, y = cells$y, width = 1, height = 1,
      label = figure$text(cells$value), colour = ink_on(cells$fill), size = 0.85
    ))
  }
  figure$titles <- names(figure$values)
  figure$layout <- panel_grid(length(panels))
  figure
}

#' Which places lie within a figure's limits?
#' @param x,y Numeric vectors of one length.
#' @param figure List with `xlim` and `ylim`.
#' @noRd
in_view <- function(x, y, figure) {
  within <- function(at, limits) at > min(limits) & at < max(limits)
  within(x, figure$xlim) & within(y, figure$ylim)
}

#' One panel's cells: their middle, value, shade and colour
#' @param figure List from `heat_figure()`.
#' @param i Integer, the panel.
#' @noRd
heat_cells <- function(figure, i) {
  values <- figure$values[[i]]
  cells <- data.frame(
    panel = i, x = (c(col(values)) - 0.5) * figure$width[2],
    y = (c(row(values)) - 0.5) * figure$width[1], value = c(values),
    shade = figure$scale$shade(c(values)), fill = unobserved_colour()
  )
  known <- !is.na(cells$value)
  rgb <- grDevices::colorRamp(figure$col)(cells$shade[known])
  cells$fill[known] <- grDevices::rgb(rgb, maxColorValue = 255)
  cells
}
