# One description of a plot, which base graphics and ggplot2 both draw.
#
# A figure is a list of data, of what users may set (`main`, `sub`, `xlab`,
# `ylab`, `xlim`, `ylim`, `col`, `log`), and of a function `scene(figure,
# inches)`. Once the user's arguments and the size are known, that function
# returns the figure with all that a back end reads:
#
# * `layout`: the rows and columns of panels; and `titles`, one a panel.
# * `marks`: a list of `mark()`, in the order of drawing.
# * `x`, `y`, `y2`: `axis_ticks()` for the bottom, left and right; or `NULL`.
# * `ylims`: in place of `y` and `ylim`, each panel's range on a numeric axis.
# * `ylab`: one for all panels or one for each; with `y2`, one for each side.
# * `scale`: `shade_scale()` for the colour bar, which runs through `col`.
# * `swatches`: a legend, as a data frame of `label`, `colour` and `symbol`.
# * `frame`: `FALSE` for panels with no border.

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
#'   `colour`, `fill`, `symbol`, `size` (as `cex`), `dashed`, `hjust`.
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
    dashed = FALSE, hjust = 0.5
  )
  columns <- c(given, usual[setdiff(names(usual), names(given))])
  data <- list2DF(lapply(columns, rep_len, max(lengths(given))))
  placed <- stats::complete.cases(data[grepl("^[xy]", names(data))])
  if (!all(placed)) {
    data <- data[placed, ]
  }
  if (nrow(data) > 0) list(shape = shape, data = data)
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

#' Complete a figure for drawing
#' @param figure List, a prepared and customised figure.
#' @param inches Numeric vector: its width and height.
#' @noRd
staged <- function(figure, inches) {
  figure <- figure$scene(figure, inches)
  figure$marks <- Filter(Negate(is.null), figure$marks)
  figure$panels <- max(1, length(figure$titles), length(figure$ylims))
  figure
}

#' The size at which texts fit their boxes, or 0 if they would be too small
#' @param size Number, the size that is wished for.
#' @param text,box Numeric vectors: the width and height of the largest text at
#'   size 1, and of its box.
#' @noRd
fitted_size <- function(size, text, box) {
  size <- min(size, c(0.82, 0.6) * abs(box / text))
  if (size >= 0.5) size else 0
}
