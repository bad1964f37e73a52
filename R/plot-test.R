#' Plot where a tested model fails
#'
#' The first panel shows the residual's largest singular values. If the model
#' holds, the first lies in the grey band nine times in ten; the dashed line is
#' its median. Each value above the band is a pattern that the groups leave out.
#'
#' The other panels show the leading singular vectors, node by node within
#' groups. A group whose nodes lie in two bands should be split; a few far
#' points are hubs. Of a large network, the 500 farthest nodes are drawn, and an
#' even sample of 4,000 more.
#'
#' @param x,object A result of [gof_test()].
#' @param ... Graphical arguments, as in [plot.scbm_fit()]. `xlim` and `ylim`
#'   apply to the first panel, and only in `plot()`.
#' @param n_values Whole number of singular values to draw.
#' @return `plot()` returns `x`, invisibly. `autoplot()` returns a ggplot.
#' @seealso [summary.gof_test()] for the numbers.
#' @inherit gof_test references
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(300, ks = 2, kr = 3, rho = 0.5)
#' plot(gof_test(sim, 2, 2))
#' @export
plot.gof_test <- function(x, ..., n_values = 6) {
  draw_figure(misfit_figure(x, n_values), ...)
  invisible(x)
}

#' Prepare the figure of a test
#' @param test A `gof_test`.
#' @param n_values Any object, the user's argument.
#' @noRd
misfit_figure <- function(test, n_values) {
  main <- test_line(test, 3)
  misfit <- summary(test, n_values = n_values)
  nodes <- first_layer(test$fit)@Dimnames
  values <- misfit$singular_values
  edge <- test$null_edge + 2
  list(
    kind = "misfit", layout = c(3, 1), mar = c(3.4, 4.8, 0.6, 1),
    singular_values = values, edge = edge,
    sides = list(
      loading_points(misfit$senders, nodes[[1]]),
      loading_points(misfit$receivers, nodes[[2]])
    ),
    main = main,
    sub = "Grey: where the model puts the largest value, nine times in ten",
    xlab = c("Rank", "Senders, by group", "Receivers, by group"),
    ylab = c("Singular value", "Left vector", "Right vector"),
    xlim = c(0.5, length(values) + 0.5), ylim = range(values, edge),
    col = series_style(3)$colour[c(1, 3)]
  )
}

#' Place one side's nodes by group
#' @param table Data frame of nodes from `summary.gof_test()`, largest first.
#' @param nodes Character vector: their names, in the network's order.
#' @return A list of the `points` to draw, and the groups' `ticks`.
#' @noRd
loading_points <- function(table, nodes) {
  ticks <- group_ticks(tabulate(table$group))
  ordered <- order(table$group, match(table$node, nodes))
  place <- seq_along(ordered)
  kept <- ordered <= 500 | place %% ceiling(length(place) / 4000) == 0
  points <- data.frame(
    x = place - 0.5, y = table$loading[ordered], group = table$group[ordered]
  )
  list(points = points[kept, ], ticks = ticks)
}

#' The colour of each group: neighbours differ
#' @param figure List from `misfit_figure()`.
#' @param group Integer vector.
#' @noRd
group_colours <- function(figure, group) {
  rep_len(figure$col, max(group))[group]
}

#' Draw a test
#' @param figure List from `misfit_figure()`.
#' @noRd
draw_misfit <- function(figure) {
  finish <- function(i, ticks) {
    draw_ticks(1, ticks)
    graphics::axis(2)
    graphics::box(col = "grey40")
    graphics::title(xlab = panel_label(figure$xlab, i), line = 1.9)
    graphics::title(ylab = panel_label(figure$ylab, i), line = 3.5)
  }
  symbol <- figure$par$pch %||% 16
  rank <- seq_along(figure$singular_values)
  graphics::plot.new()
  graphics::plot.window(figure$xlim, grDevices::extendrange(figure$ylim))
  across <- graphics::par("usr")
  graphics::rect(across[1], figure$edge[1], across[2], figure$edge[3],
    col = "grey85", border = NA
  )
  graphics::abline(h = figure$edge[2], col = accent_colour(), lty = 2)
  graphics::points(rank, figure$singular_values,
    pch = symbol, cex = 1.5, col = figure$col[1]
  )
  finish(1, data.frame(at = rank, label = rank))

  for (i in 1:2) {
    points <- figure$sides[[i]]$points
    ticks <- figure$sides[[i]]$ticks
    graphics::plot.new()
    graphics::plot.window(c(0, max(ticks$end)), range(points$y, 0), xaxs = "i")
    graphics::abline(h = 0, v = ticks$end, col = "grey80")
    graphics::points(points$x, points$y,
      pch = symbol, cex = 0.7, col = group_colours(figure, points$group)
    )
    finish(i + 1, ticks)
  }
}
