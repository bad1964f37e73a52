# One description of a plot, which base graphics and ggplot2 both draw.
#
# A figure is a list of data, of what users may set (`main`, `sub`, `xlab`,
# `ylab`, `xlim`, `ylim`, `col`, `log`), and of a function `scene(figure,
# inches)`. Once the user's arguments and the size are known, that function
# returns the figure with all that a back end reads:
#
# * `layout`: the rows and columns of panels; and `titles`, one a panel.
# * `marks`: a list of `mark()`, in the order of drawing.
# * `x`, `y`, `x2`, `y2`: `axis_ticks()` for each side, or `NULL`.
# * `ranges`: in place of `y` and `ylim`, each panel's range on a numeric axis.
# * `ylab`: one for all panels or one for each; or, with `y2`, one a side.
# * `scale`: `shade_scale()` for the colour bar, which runs through `col`.
# * `swatches`: a legend, from `swatches()`.
# * `frame`: `FALSE` for panels with no border.
# * `advice`: what to do if the device is too small.
#
# A back end that can only guess `inches` sets `resizable` first.

#' Things of one shape to draw
#'
#' | Shape | Needs |
#' |---|---|
#' | `point` | `x`, `y` |
#' | `line`, `polygon` | `x`, `y`, `group` |
#' | `segment` | `x`, `y`, `xend`, `yend` |
#' | `hline`, `vline` | `y`, or `x` |
#' | `rect` | `xmin`, `xmax`, `ymin`, `ymax` |
#' | `text` | `x`, `y`, `label`; with `width` and `height`, it shrinks to fit |
#' | `tile`, `raster` | `x`, `y`, `width`, `height`, `shade`, `fill` |
#'
#' A raster is tiles that fill a grid, column by column from the top.
#' @param shape String.
#' @param ... Named vectors, recycled: those above, and any of `panel`,
#'   `colour`, `fill`, `symbol`, `size` (as `cex`), `stroke`, `dashed`, `hjust`,
#'   `border`.
#' @return A list of `shape` and `data`, less the rows that have no place; or
#'   `NULL` if none is left.
#' @noRd
mark <- function(shape, ...) {
  given <- list(...)
  if (any(lengths(given) == 0)) {
    return(NULL)
  }
  usual <- list(
    panel = 1, colour = "black", fill = "white", symbol = 16, size = 1,
    dashed = FALSE, hjust = 0.5, border = NA
  )
  columns <- c(given, usual[setdiff(names(usual), names(given))])
  data <- list2DF(lapply(columns, rep_len, max(lengths(given))))
  placed <- stats::complete.cases(data[grepl("^[xy]", names(data))])
  if (!all(placed)) {
    data <- data[placed, ]
  }
  if (nrow(data) > 0) list(shape = shape, data = data)
}

#' Repeat a mark on several panels
#' @param mark List from `mark()`, or `NULL`.
#' @param panels Integer vector.
#' @noRd
on_panels <- function(mark, panels) {
  if (!is.null(mark)) {
    rows <- nrow(mark$data)
    mark$data <- mark$data[rep(seq_len(rows), length(panels)), ]
    mark$data$panel <- rep(panels, each = rows)
  }
  mark
}

#' The rows and columns that hold some panels
#' @param count Count of panels.
#' @noRd
panel_grid <- function(count) {
  columns <- ceiling(sqrt(count))
  c(ceiling(count / columns), columns)
}

#' Entries of a legend, or `NULL` if there are none
#' @param label,colour Character vectors.
#' @param symbol Numeric vector, as `pch`; by default a filled box.
#' @noRd
swatches <- function(label, colour, symbol = 22) {
  if (length(label) > 0) {
    data.frame(label = shortened(label, 24), colour, symbol)
  }
}

#' The labels of an axis, of which a back end draws as many as fit
#' @param at Numeric vector of places.
#' @param label Vector, one for each.
#' @param upright Flag: set a horizontal axis's labels at right angles to it?
#' @param size Number, as `cex`.
#' @param bold Integer vector: those that come first, and stand out.
#' @noRd
axis_ticks <- function(at, label, upright = FALSE, size = 0.85,
                       bold = integer()) {
  list(
    at = at, label = as.character(label), upright = upright, size = size,
    bold = bold
  )
}

#' The axis of groups that lie side by side
#' @param sizes Numeric vector.
#' @param names Vector, one for each; or `NULL` to number them in turn.
#' @noRd
group_axis <- function(sizes, names = NULL) {
  ticks <- group_ticks(sizes)
  labels <- if (is.null(names)) ticks$label else names[ticks$label]
  labels <- shortened(as.character(labels), 24)
  long <- is.character(names) && sum(nchar(names, "width") + 2) > 40
  axis_ticks(ticks$at, labels, upright = long)
}

#' Stand an axis's labels upright if they would not all fit lying down
#' @param ticks List from `axis_ticks()`, evenly spaced.
#' @param inches Number, the axis's length.
#' @noRd
turned_to_fit <- function(ticks, inches) {
  ticks$upright <- max(label_inches(ticks)) * length(ticks$at) > inches
  ticks
}

#' The inches that a line of text takes at size 1
#' @noRd
label_pitch <- function() {
  1 / 6
}

#' About how many inches each label takes lying down, with a space after it
#' @param ticks List from `axis_ticks()`.
#' @noRd
label_inches <- function(ticks) {
  0.1 * ticks$size * (nchar(ticks$label, "width") + 1)
}

#' Which texts to keep so that none overlap
#' @param text Data frame with the `x` and `y` of their middles.
#' @param wide Numeric vector, the width of each on the axis.
#' @param tall Number, their height.
#' @param wanted Integer vector: those to try, the most wanted first.
#' @noRd
apart_labels <- function(text, wide, tall, wanted = seq_len(nrow(text))) {
  kept <- integer()
  for (i in wanted) {
    beside <- abs(text$x[kept] - text$x[i]) >= (wide[kept] + wide[i]) / 2
    if (all(beside | abs(text$y[kept] - text$y[i]) >= tall)) {
      kept <- c(kept, i)
    }
  }
  kept
}

#' One panel's axis title, from one for each panel or one for all
#' @param labels Character vector, expression, call or `NULL`.
#' @param i Integer, the panel.
#' @noRd
panel_label <- function(labels, i) {
  if (is.vector(labels)) labels[min(i, length(labels))] else labels
}

#' Complete a figure for drawing
#' @param figure List, a prepared and customised figure.
#' @param inches Numeric vector: its width and height.
#' @noRd
staged <- function(figure, inches) {
  figure <- figure$scene(figure, inches)
  figure$marks <- Filter(Negate(is.null), figure$marks)
  figure$panels <- max(1, length(figure$titles), length(figure$ranges))
  figure
}

#' The size at which texts fit their boxes, or 0 if they would be too small
#' @param size Number, the size that is wished for.
#' @param text,box Numeric vectors: the width and height of the largest text at
#'   size 1, and of its box.
#' @noRd
fitted_size <- function(size, text, box) {
  size <- min(size, c(0.76, 0.6) * abs(box / text))
  if (size >= 0.5) size else 0
}
