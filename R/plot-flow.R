# Sender groups on the left, receiver groups on the right, and ribbons between.

#' Prepare the flow between a fit's groups
#' @param fit A checked `scbm_fit`.
#' @noRd
flow_figure <- function(fit) {
  flow <- if (fit$bipartite) {
    block_totals(fit$network$A, fit$sender, fit$receiver, dim(fit$B))
  } else {
    block <- fit$sender + fit$ks * (fit$receiver - 1)
    matrix(tabulate(block, length(fit$B)), fit$ks)
  }
  # Each receiver group goes beside its main source, so few wide ribbons cross.
  places <- order(max.col(t(flow), "first"))
  left <- flow_bars(rowSums(flow), seq_len(fit$ks))
  right <- flow_bars(colSums(flow), places)
  links <- data.frame(
    sender = c(row(flow)), receiver = c(col(flow)), amount = c(flow)
  )[c(flow) > 0, ]
  links <- links[order(links$sender, match(links$receiver, places)), ]
  links$height <- links$amount / sum(flow)
  start <- function(bars, group) {
    bars$top[match(group, bars$label)] +
      stats::ave(links$height, group, FUN = cumsum) - links$height
  }
  links$from <- start(left, links$sender)
  links$to <- start(right, links$receiver)
  list(
    kind = "flow", layout = c(1, 1), mar = c(1, 3.6, 0.3, 3.6),
    links = links, left = left, right = right,
    xlim = c(-0.04, 1.04), ylim = c(max(left$bottom, right$bottom), 0),
    ylab = c("Sender group", "Receiver group"),
    sub = if (fit$bipartite) {
      "Ribbons are as wide as the edges between two groups"
    } else {
      "Ribbons are as wide as the nodes that two groups share"
    },
    # Reused in turn, since neighbours matter more than far groups.
    col = series_style(min(fit$ks, 8))$colour
  )
}

#' Stack one side's groups, with gaps between them
#' @param totals Numeric vector, one for each group.
#' @param places Integer vector: the groups from top to bottom.
#' @noRd
flow_bars <- function(totals, places) {
  label <- places[totals[places] > 0]
  height <- totals[label] / sum(totals)
  gaps <- length(label) - 1
  bottom <- cumsum(height) + if (gaps > 0) 0.12 * (0:gaps) / gaps else 0.06
  data.frame(label, top = bottom - height, at = bottom - height / 2, bottom)
}

#' The outline of every ribbon and bar, in the order of drawing
#' @param figure List from `flow_figure()`.
#' @return A data frame of `shape`, `x`, `y` and `fill`.
#' @noRd
flow_shapes <- function(figure) {
  links <- figure$links[order(figure$links$amount), ]
  colour <- rep_len(figure$col, max(links$sender))
  x <- c(0:24, 24:0) / 24
  link <- rep(seq_len(nrow(links)), each = length(x))
  rise <- (1 - cos(pi * x)) / 2
  ribbons <- data.frame(
    shape = link, x,
    y = links$from[link] * (1 - rise) + links$to[link] * rise +
      links$height[link] * rep(0:1, each = length(x) / 2),
    fill = grDevices::adjustcolor(colour, 0.6)[links$sender[link]]
  )
  bars <- function(bars, x, fill, before) {
    data.frame(
      shape = before + rep(seq_len(nrow(bars)), each = 4), x = x[c(1, 2, 2, 1)],
      y = c(rbind(bars$top, bars$top, bars$bottom, bars$bottom)),
      fill = rep(fill, each = 4)
    )
  }
  rbind(
    ribbons,
    bars(figure$left, c(-0.04, 0), colour[figure$left$label], nrow(links)),
    bars(figure$right, c(1, 1.04), "grey35", nrow(links) + nrow(figure$left))
  )
}

#' Draw the flow
#' @param figure List from `flow_figure()`.
#' @noRd
draw_flow <- function(figure) {
  graphics::plot.new()
  graphics::plot.window(figure$xlim, figure$ylim, xaxs = "i")
  shapes <- flow_shapes(figure)
  outlines <- function(x) unlist(lapply(split(x, shapes$shape), c, NA))
  graphics::polygon(outlines(shapes$x), outlines(shapes$y),
    col = shapes$fill[!duplicated(shapes$shape)], border = NA
  )
  draw_ticks(2, figure$left)
  draw_ticks(4, figure$right)
  graphics::title(xlab = figure$xlab, line = 0)
  for (i in 1:2) {
    graphics::mtext(panel_label(figure$ylab, i) %||% "", 2 * i, 2.2,
      las = 0, cex = graphics::par("cex") * graphics::par("cex.lab")
    )
  }
}
