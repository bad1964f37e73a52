#' Plot where a tested model fails
#'
#' The first panel shows the residual's largest singular values. If the model
#' holds, the first lies in the grey band nine times in ten; the dashed line is
#' its median. Each value above the band is a pattern that the groups leave out.
#'
#' The other panels show the leading singular vectors, node by node within
#' groups. A group whose nodes lie in two bands should be split; a few far
#' points are hubs. Up to five a side are named, if they lie farther out than
#' noise would put any. Of a large network, the 500 farthest nodes are drawn,
#' and an even sample of 4,000 more.
#'
#' @param x,object A result of [gof_test()].
#' @param ... Graphical arguments, as in [plot.scbm_fit()]. `xlim` and `ylim`
#'   apply to the first panel, and `xlab` titles the panels.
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
  main <- test_line(test, 3, in_full = FALSE)
  misfit <- summary(test, n_values = n_values)
  nodes <- first_layer(test$fit)@Dimnames
  values <- misfit$singular_values
  edge <- test$null_edge + 2
  list(
    scene = misfit_scene, layout = c(3, 1),
    singular_values = values, edge = edge,
    sides = list(
      loading_points(misfit$senders, nodes[[1]]),
      loading_points(misfit$receivers, nodes[[2]])
    ),
    main = main,
    sub = paste0(
      "Grey: the largest value in 90% of the model's networks (",
      calibration_label(test), ")"
    ),
    xlab = c(
      "The residual's singular values, by rank",
      paste(c("Senders", "Receivers"), "on the leading vector, by group")
    ),
    xlim = c(0.5, length(values) + 0.5), ylim = range(values, edge),
    col = series_style(3)$colour[c(1, 3)]
  )
}

#' Place one side's nodes by group
#' @param table Data frame of nodes from `summary.gof_test()`, largest first.
#' @param nodes Character vector: their names, in the network's order.
#' @return A list of the `points` to draw, with the `name` of each outlier, and
#'   the groups' `ticks`. Places run from 0 to 1.
#' @noRd
loading_points <- function(table, nodes) {
  n <- nrow(table)
  group <- as.integer(table$group)
  ticks <- group_ticks(tabulate(group) / n)
  ticks$label <- levels(table$group)[ticks$label] %||% ticks$label
  ordered <- order(group, match(table$node, nodes))
  place <- seq_len(n)
  kept <- ordered <= 500 | place %% ceiling(n / 4000) == 0
  # About the largest entry of a random unit vector.
  far <- place <= 5 & abs(table$loading) > sqrt(2 * log(n) / n)
  points <- data.frame(
    x = (place - 0.5) / n, y = table$loading[ordered], group = group[ordered],
    name = ifelse(far, shortened(as.character(table$node), 24), NA)[ordered]
  )
  list(points = points[kept, ], ticks = ticks)
}

#' The marks of a test
#'
#' Panels share their horizontal axis, so each places its marks from 0 to 1 and
#' writes its own labels along the bottom.
#' @param figure List from `misfit_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
misfit_scene <- function(figure, inches) {
  values <- figure$singular_values
  rank <- seq_along(values)
  at <- (rank - figure$xlim[1]) / diff(figure$xlim)
  spans <- c(
    list(figure$ylim), lapply(figure$sides, function(x) range(x$points$y, 0))
  )
  figure$ranges <- lapply(spans, function(span) {
    span + c(-0.32, 0.12) * if (diff(span) == 0) 1 else diff(span)
  })
  # A character's width, and a line's share of a panel's height.
  unit <- c(0.07 / max(inches[1] - 1, 1), 0.15 / max(inches[2] / 3 - 0.5, 0.5))
  foot <- function(panel, at, label) {
    label <- shortened(as.character(label), 24)
    kept <- spaced_labels(at, unit[1] * (nchar(label, "width") + 1), ends = 0:1)
    mark("text",
      panel = panel, x = at[kept], label = label[kept], size = 0.75,
      y = sum(figure$ranges[[panel]] * c(0.91, 0.09)), colour = "grey30"
    )
  }
  loadings <- lapply(2:3, function(panel) {
    side <- figure$sides[[panel - 1]]
    points <- side$points
    list(
      mark("vline", panel = panel, x = side$ticks$end, colour = "grey75"),
      mark("point",
        panel = panel, x = points$x, y = points$y, size = 0.6,
        symbol = figure$par$pch %||% 16,
        colour = rep_len(figure$col, max(points$group))[points$group]
      ),
      outlier_names(points, panel, unit * c(1, diff(figure$ranges[[panel]]))),
      foot(panel, side$ticks$at, side$ticks$label)
    )
  })
  figure$marks <- c(list(
    mark("rect",
      xmin = 0, xmax = 1, ymin = figure$edge[1], ymax = figure$edge[3],
      fill = "grey85"
    ),
    mark("hline", y = figure$edge[2], colour = accent_colour(), dashed = TRUE),
    mark("point",
      x = at, y = values, colour = figure$col[1], size = 1.3,
      symbol = figure$par$pch %||% 16
    ),
    foot(1, at, rank)
  ), unlist(loadings, FALSE))
  figure$titles <- rep_len(figure$xlab %||% "", 3)
  figure$xlab <- NULL
  figure$xlim <- 0:1
  figure
}

#' The names of a side's outliers, each on the emptier side of its point
#' @param points Data frame from `loading_points()`.
#' @param panel Integer.
#' @param unit Numeric vector: a character's width and height on the axes.
#' @noRd
outlier_names <- function(points, panel, unit) {
  far <- points[!is.na(points$name), ]
  wide <- unit[1] * (nchar(far$name, "width") + 1)
  hand <- vapply(seq_len(nrow(far)), function(i) {
    along <- points$x[abs(points$y - far$y[i]) < abs(unit[2]) / 2] - far$x[i]
    covered <- tabulate(1 + (along > 0)[abs(along) < wide[i] & along != 0], 2)
    outside <- c(far$x[i], 1 - far$x[i]) < wide[i]
    c(-1, 1)[which.min(covered + nrow(points) * outside)]
  }, 0)
  middles <- data.frame(x = far$x + hand * wide / 2, y = far$y)
  kept <- apart_labels(middles, wide, abs(unit[2]), order(-abs(far$y)))
  mark("text",
    panel = panel, x = (far$x + hand * unit[1])[kept], y = far$y[kept],
    label = far$name[kept], hjust = (1 - hand[kept]) / 2, size = 0.75
  )
}
