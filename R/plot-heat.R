# The three heat maps: the ordered matrix, the block means, and the evidence.

#' Prepare the adjacency matrix, ordered by groups
#' @param fit A checked `scbm_fit`.
#' @param most Count: the most bins along a side.
#' @noRd
matrix_figure <- function(fit, most = 300) {
  A <- fit$network$A
  width <- ceiling(A@Dim / most)
  bin <- function(labels, weight, width) {
    ordered <- order(labels, -(weight %||% labels))
    ceiling(order(ordered) / width)
  }
  rows <- bin(fit$sender, fit$sender_weight, width[1])
  columns <- bin(fit$receiver, fit$receiver_weight, width[2])
  density <- block_totals(A, rows, columns, c(max(rows), max(columns))) /
    outer(tabulate(rows), tabulate(columns))
  # A few bins of hubs would otherwise leave all the others pale.
  top <- stats::quantile(density[density > 0], 0.99, names = FALSE, type = 1)
  figure <- heat_figure(list(density), shade_scale(density, top), width)
  figure$x <- group_ticks(tabulate(fit$receiver, fit$kr))
  figure$y <- group_ticks(tabulate(fit$sender, fit$ks))
  figure$xlim <- c(0, ncol(A))
  figure$ylim <- c(nrow(A), 0)
  figure$borders <- grDevices::adjustcolor(
    accent_colour(), if (fit$ks + fit$kr > 20) 0.35 else 1
  )
  figure$sub <- paste0(
    if (fit$family == "poisson") "Counts" else "Edges",
    if (any(width > 1)) {
      paste(
        " per cell, in bins of", big_number(width[1]), "by",
        big_number(width[2]), "nodes"
      )
    },
    ", ordered by group"
  )
  figure
}

#' Prepare the block means
#' @param fit A checked `scbm_fit`.
#' @noRd
blocks_figure <- function(fit) {
  figure <- heat_figure(list(fit$B), shade_scale(fit$B))
  figure$text <- function(value) number_label(value, 2)
  figure$sub <- "Block means, B"
  figure
}

#' Prepare the evidence of the visited pairs, a panel for each model
#' @param fit A checked selection from `select_scbm()`.
#' @noRd
evidence_figure <- function(fit) {
  path <- fit$path
  behind <- max(path$evidence) - path$evidence
  models <- sort(unique(path$degree_correction))
  values <- lapply(models, function(corrected) {
    own <- path$degree_correction == corrected
    grid <- matrix(NA_real_, max(path$ks), max(path$kr))
    replace(grid, cbind(path$ks, path$kr)[own, , drop = FALSE], behind[own])
  })
  names(values) <- model_label(models)
  # Near rivals matter most, so shades go by orders of magnitude.
  top <- max(behind, 10)
  marks <- c(0, 10^seq_len(floor(log10(top))))
  figure <- heat_figure(values, list(
    shade = function(value) 1 - 0.9 * log1p(value) / log1p(top),
    marks = marks, labels = big_number(marks)
  ))
  figure$text <- big_number
  figure$mark <- list(
    panel = match(fit$degree_correction, models),
    x = fit$kr - 0.5, y = fit$ks - 0.5
  )
  figure$xlab <- "Receiver groups, kr"
  figure$ylab <- "Sender groups, ks"
  # On a large grid, the rivals would shrink to a speck.
  near <- function(k, most) {
    c(0, min(most, 21)) + max(0, min(k - 11, most - 21))
  }
  figure$xlim <- near(fit$kr, max(path$kr))
  figure$ylim <- near(fit$ks, max(path$ks))
  figure$sub <- paste0(
    "Nats behind the best",
    if (max(path$ks, path$kr) > 21) " (zoomed in)",
    "; blank pairs were not visited",
    if (length(models) == 1) paste0(" (", names(values), " model)")
  )
  figure
}

#' Shades by square root, which keeps small means apart from zero
#' @param values Numeric matrix, at least 0.
#' @param top Number: the value of the darkest shade.
#' @return A list: `shade()`, onto 0 to 1; and the key's `marks` and `labels`.
#' @noRd
shade_scale <- function(values, top = max(values)) {
  top <- if (top > 0) top else 1
  marks <- c(0, 1 / 9, 4 / 9, 1) * top
  marks[2:3] <- signif(marks[2:3], 1)
  labels <- number_label(signif(marks, 2))
  labels[4] <- paste0(labels[4], if (max(values) > top) "+")
  list(
    shade = function(value) sqrt(pmin(value / top, 1)),
    marks = marks, labels = labels
  )
}

#' Prepare a heat map with a row for each sender group
#' @param values List of numeric matrices of one shape, one a panel.
#' @param scale List like that of `shade_scale()`.
#' @param width Numeric vector: the extent of a row, and of a column.
#' @noRd
heat_figure <- function(values, scale, width = c(1, 1)) {
  shape <- dim(values[[1]])
  several <- length(values) > 1
  list(
    kind = "heat", layout = c(1, length(values)),
    mar = if (several) c(3.4, 3.6, 1.3, 0.2) else c(3.4, 3.6, 0.3, 5.2),
    oma = c(0, 0, 0, 5),
    values = values, scale = scale, width = width,
    x = group_ticks(rep(1, shape[2])), y = group_ticks(rep(1, shape[1])),
    xlim = c(0, shape[2]), ylim = c(shape[1], 0),
    xlab = "Receiver group", ylab = "Sender group", col = heat_colours()
  )
}

#' One panel's cells that have a value: their middle, value, shade and colours
#' @param figure List from `heat_figure()`.
#' @param i Integer, the panel.
#' @noRd
heat_cells <- function(figure, i) {
  values <- figure$values[[i]]
  cells <- data.frame(
    panel = i, x = (c(col(values)) - 0.5) * figure$width[2],
    y = (c(row(values)) - 0.5) * figure$width[1], value = c(values)
  )[!is.na(values), ]
  cells$shade <- figure$scale$shade(cells$value)
  rgb <- grDevices::colorRamp(figure$col)(cells$shade)
  cells$fill <- grDevices::rgb(rgb, maxColorValue = 255)
  cells$ink <- ifelse(c(rgb %*% c(0.3, 0.6, 0.1)) < 140, "white", "black")
  cells
}

#' Draw a heat map
#' @param figure List from `heat_figure()`.
#' @noRd
draw_heat <- function(figure) {
  for (i in seq_along(figure$values)) {
    graphics::plot.new()
    graphics::plot.window(figure$xlim, figure$ylim, xaxs = "i", yaxs = "i")
    cells <- heat_cells(figure, i)
    draw_cells(cells, figure)
    if (!is.null(figure$borders)) {
      graphics::abline(v = figure$x$end, h = figure$y$end, col = figure$borders)
    }
    if (identical(figure[["mark"]]$panel, i)) {
      draw_circle(figure$mark$x, figure$mark$y)
    }
    draw_ticks(1, figure$x)
    draw_ticks(2, figure$y)
    graphics::box(col = "grey40")
    graphics::title(xlab = figure$xlab, ylab = figure$ylab)
    if (length(figure$values) > 1) {
      graphics::title(names(figure$values)[i], font.main = 1, cex.main = 1)
    }
  }
  draw_key(figure)
}

#' Fill a panel's cells, and write their values where all fit
#' @param cells Data frame from `heat_cells()`.
#' @param figure List from `heat_figure()`.
#' @noRd
draw_cells <- function(cells, figure) {
  half <- figure$width / 2
  shape <- dim(figure$values[[1]])
  rasters <- grDevices::dev.capabilities("rasterImage")$rasterImage
  # Thousands of rectangles make a large file, and show seams.
  if (!is.null(figure$borders) && rasters %in% c("yes", "non-missing")) {
    ends <- shape * figure$width
    image <- grDevices::as.raster(matrix(cells$fill, shape[1]))
    graphics::rasterImage(image, 0, ends[1], ends[2], 0, interpolate = FALSE)
  } else {
    graphics::rect(
      cells$x - half[2], cells$y - half[1],
      cells$x + half[2], cells$y + half[1],
      col = cells$fill, border = NA
    )
  }
  if (!is.null(figure$text)) {
    text <- figure$text(cells$value)
    size <- min(
      0.85, 0.9 / max(graphics::strwidth(text)),
      0.6 / abs(graphics::strheight("0"))
    )
    if (size > 0.5) {
      graphics::text(cells$x, cells$y, text, col = cells$ink, cex = size)
    }
  }
}

#' Draw the colour key in the right margin
#' @param figure List from `heat_figure()`.
#' @noRd
draw_key <- function(figure) {
  edge <- graphics::grconvertX(1, "npc", "inches")
  line <- graphics::par("cin")[2] * graphics::par("cex")
  x <- graphics::grconvertX(edge + c(0.5, 1.2, 1.4) * line, "inches")
  y <- function(shade) graphics::grconvertY(0.15 + 0.7 * shade, "npc")
  colours <- grDevices::colorRampPalette(figure$col)(64)
  graphics::rect(x[1], y(0:63 / 64), x[2], y(1:64 / 64),
    col = colours, border = colours, xpd = NA
  )
  graphics::rect(x[1], y(0), x[2], y(1), border = "grey40", xpd = NA)
  graphics::text(
    x[3], y(figure$scale$shade(figure$scale$marks)), figure$scale$labels,
    adj = 0, cex = 0.8, xpd = NA
  )
}
