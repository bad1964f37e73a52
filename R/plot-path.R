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
  if (!is.null(fit[["level"]])) {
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
  # A single candidate has no ratio, and gets no panel for one.
  if (!any(points$panel == 2)) {
    thresholds[2] <- NA
  }
  peaked <- function(i) {
    y <- c(points$value[points$panel == i], thresholds[i])
    y <- y[is.finite(y) & y > 0]
    length(y) > 1 &&
      max(y) > 10 * min(stats::median(y), thresholds[i], na.rm = TRUE)
  }
  lines <- paste(c("T =", "tau ="), number_label(thresholds))
  lines <- lines[!is.na(thresholds)]
  list(
    scene = path_scene, points = points, thresholds = thresholds,
    x = axis_ticks(path$m, pair_label(path),
      upright = TRUE, bold = unique(chosen[!is.na(chosen)])
    ),
    log = if (peaked(1) || peaked(2)) "y" else "",
    sub = if (length(lines) > 0) {
      paste("Dashed:", paste(lines, collapse = " and "))
    },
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

#' The marks of a path
#' @param figure List from `rule_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
path_scene <- function(figure, inches) {
  panels <- lapply(unique(figure$points$panel), path_panel, figure = figure)
  points <- do.call(rbind, lapply(panels, `[[`, "points"))
  joined <- points[points$panel %in% points$panel[duplicated(points$panel)], ]
  chosen <- points[points$chosen, ]
  figure$ranges <- lapply(panels, function(panel) {
    if (figure$log == "y") {
      exp(grDevices::extendrange(log(panel$ylim), f = 0.09))
    } else {
      grDevices::extendrange(panel$ylim, f = 0.09)
    }
  })
  figure$xlim <- grDevices::extendrange(figure$xlim, f = 0.02)
  figure$layout <- c(length(panels), 1)
  figure$marks <- list(
    mark("hline",
      panel = 1:2, y = figure$thresholds, colour = accent_colour(),
      dashed = TRUE
    ),
    mark("line",
      panel = joined$panel, x = joined$m, y = joined$y, group = joined$panel,
      colour = figure$col[1]
    ),
    mark("point",
      panel = points$panel, x = points$m, y = points$y, symbol = points$symbol,
      colour = figure$col, size = if (max(points$m) > 100) 0.5 else 0.9
    ),
    mark("point",
      panel = chosen$panel, x = chosen$m, y = chosen$y, symbol = 1, size = 2.6,
      stroke = 2, colour = accent_colour()
    )
  )
  figure
}
