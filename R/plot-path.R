# The paper's figure: |T| above, the ratio below.

#' Prepare the figure of a path, with both rules at their defaults
#' @param path A `gof_path`.
#' @noRd
path_figure <- function(path) {
  check_path(path)
  rules <- default_rules(path)
  chosen <- c(rules$digof, rules$rdigof)
  figure <- rule_figure(path, c(rules$threshold, rules$tau), chosen)
  pairs <- ifelse(is.na(chosen), "none accepted", pair_label(path)[chosen])
  figure$main <- paste0(c("DiGoF: ", "RDiGoF: "), pairs, collapse = "; ")
  figure
}

#' Prepare the figure of the path behind a selection
#' @param fit A checked selection from `digof()` or `rdigof()`.
#' @noRd
selection_figure <- function(fit) {
  chosen <- if (fit$accepted) chosen_row(fit) else NA_integer_
  thresholds <- c(fit$threshold %||% NA, fit$tau %||% NA)
  figure <- rule_figure(fit$path, thresholds, c(chosen, chosen))
  if (!is.null(fit$level)) {
    figure$sub <- paste("Rule:", rule_label(fit, 3))
  }
  figure
}

#' Prepare a path with thresholds and choices
#' @param path A `gof_path`.
#' @param thresholds Numeric vector: one for each panel, or `NA`.
#' @param chosen Integer vector: the row to circle in each panel, or `NA`.
#' @noRd
rule_figure <- function(path, thresholds, chosen) {
  panel <- rep(1:2, each = nrow(path))
  points <- data.frame(
    panel,
    m = path$m,
    value = c(abs(path$statistic), statistic_ratios(path$statistic)),
    negative = panel == 1 & path$statistic < 0
  )
  points$chosen <- !is.na(chosen[panel]) & points$m == chosen[panel]
  points <- points[!is.na(points$value), ]
  peaked <- function(i) {
    y <- c(points$value[points$panel == i], thresholds[i])
    y <- y[is.finite(y) & y > 0]
    length(y) > 1 &&
      max(y) > 10 * min(stats::median(y), thresholds[i], na.rm = TRUE)
  }
  lines <- paste(c("T =", "tau ="), number_label(thresholds))
  lines <- lines[!is.na(thresholds)]
  list(
    kind = "path", layout = c(2, 1), mar = c(0.6, 5, 0.3, 1),
    oma = c(4.4, 0, 0, 0),
    points = points, thresholds = thresholds,
    ticks = data.frame(at = path$m, label = pair_label(path)),
    chosen = unique(chosen[!is.na(chosen)]),
    log = if (peaked(1) || peaked(2)) "y" else "",
    sub = paste("Dashed:", paste(lines, collapse = " and ")),
    xlab = "Candidate (ks, kr)",
    ylab = expression(group("|", T[n](m), "|"), r[m]), # nolint: T_and_F.
    xlim = c(0.5, nrow(path) + 0.5), col = series_style(1)$colour[1]
  )
}

#' One panel's points, with those off the scale moved to its edge
#' @param figure List from `rule_figure()`.
#' @param i Integer, the panel.
#' @return A list of `points`, with their `y` and `symbol`, and `ylim`.
#' @noRd
path_panel <- function(figure, i) {
  points <- figure$points[figure$points$panel == i, ]
  logged <- figure$log == "y"
  y <- c(points$value, figure$thresholds[i], if (!logged) 0)
  y <- y[is.finite(y) & (y > 0 | !logged)]
  if (length(unique(y)) < 2) {
    y <- c(y, 1, if (logged) 10)
  }
  # Leave room for an infinite ratio above all others, and for a zero below.
  room <- c(1 - 0.5 * any(points$value == 0), 1 + any(points$value == Inf))
  ylim <- figure$ylim %||% (range(y) * room)
  if (logged && min(ylim) <= 0) {
    abort(c(
      "On a log scale, {.arg ylim} must be above 0.",
      "Raise it, or use {.code log = \"\"}."
    ))
  }
  points$y <- pmin(pmax(points$value, min(ylim)), max(ylim))
  points$symbol <- ifelse(points$negative, 21, figure$par$pch %||% 16)
  points$symbol[points$value > points$y] <- 24
  points$symbol[points$value < points$y] <- 25
  list(points = points, ylim = ylim)
}

#' Draw a path
#' @param figure List from `rule_figure()`.
#' @noRd
draw_path <- function(figure) {
  for (i in 1:2) {
    panel <- path_panel(figure, i)
    points <- panel$points
    graphics::plot.new()
    padded <- if (figure$log == "y") {
      exp(grDevices::extendrange(log(panel$ylim)))
    } else {
      grDevices::extendrange(panel$ylim)
    }
    graphics::plot.window(figure$xlim, padded, log = figure$log)
    at <- graphics::axTicks(2)
    graphics::abline(h = at, col = "grey92", lty = 1)
    graphics::abline(h = figure$thresholds[i], col = accent_colour(), lty = 2)
    graphics::lines(points$m, points$y, col = figure$col)
    graphics::points(points$m, points$y,
      pch = points$symbol, col = figure$col, bg = "white",
      cex = if (nrow(figure$ticks) > 100) 0.5 else 0.9
    )
    draw_circle(points$m[points$chosen], points$y[points$chosen])
    graphics::axis(2, at, number_label(at))
    graphics::box(col = "grey40", lty = 1)
    graphics::title(ylab = panel_label(figure$ylab, i), line = 3.3)
    if (nrow(points) == 0) {
      graphics::mtext("No ratio is defined", line = -2)
    }
  }
  draw_ticks(1, figure$ticks, figure$chosen, upright = TRUE)
  graphics::title(xlab = figure$xlab, line = 3.7, xpd = NA)
}

#' One panel's axis title, from one for each panel or one for all
#' @param labels Character vector, expression, call or `NULL`.
#' @param i Integer, the panel.
#' @noRd
panel_label <- function(labels, i) {
  if (is.vector(labels)) labels[min(i, length(labels))] else labels
}
