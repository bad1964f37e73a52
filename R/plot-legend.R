# The legend of base graphics: a colour bar above swatches, right of the panels.

#' The lines of margin that the legend takes
#' @param figure List from `staged()`.
#' @noRd
legend_lines <- function(figure) {
  labels <- c(figure[["scale"]]$labels, figure$swatches$label)
  if (length(labels) == 0) 0 else 1.3 + text_lines(labels, 0.8)
}

#' Draw the legend
#' @param figure List from `staged()`.
#' @param outer Flag: beside all panels, rather than the current one?
#' @noRd
draw_legend <- function(figure, outer) {
  region <- if (outer) "nic" else "npc"
  line <- line_inches()
  edge <- graphics::grconvertX(1, region, "inches") + right_lines(figure) * line
  x <- graphics::grconvertX(edge + c(0.6, 0.95, 1.3, 1.6) * line, "inches")
  ends <- graphics::grconvertY(0:1, region, "inches")
  y <- function(inches) graphics::grconvertY(inches, "inches")
  write <- function(at, labels, size = 0.8) {
    graphics::text(x[4], y(at), labels, adj = 0, cex = size, xpd = NA)
  }
  scale <- figure[["scale"]]
  swatches <- figure$swatches
  bar <- if (is.null(scale)) 0 else min(0.45 * diff(ends), 10 * line) + line
  step <- min(line, (diff(ends) - bar) / max(1, NROW(swatches)))
  top <- mean(ends) + (bar + step * NROW(swatches)) / 2
  if (!is.null(scale)) {
    at <- function(shade) top - (1 - shade) * (bar - line)
    colours <- grDevices::colorRampPalette(figure$col)(64)
    graphics::rect(x[1], y(at(0:63 / 64)), x[3], y(at(1:64 / 64)),
      col = colours, border = colours, lty = 1, xpd = NA
    )
    graphics::rect(x[1], y(at(0)), x[3], y(at(1)),
      border = "grey40", lty = 1, xpd = NA
    )
    write(at(scale$shade(scale$marks)), scale$labels)
  }
  if (!is.null(swatches)) {
    at <- top - bar - (seq_len(nrow(swatches)) - 0.5) * step
    boxed <- swatches$symbol == 22
    graphics::points(rep(x[2], length(at)), y(at),
      pch = swatches$symbol, bg = swatches$colour, xpd = NA,
      col = ifelse(swatches$symbol > 20, "grey40", swatches$colour),
      cex = ifelse(boxed, 1.9, 1) * step / line
    )
    write(at, swatches$label, min(0.8, 1.1 * step / line))
  }
}
