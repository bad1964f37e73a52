# What all plots share. A plot is first prepared as a "figure", a list of plain
# data with its titles, which base graphics and ggplot2 then only draw.

#' Colours and symbols that colour-blind readers can tell apart
#' @param count Count of series; 0 means one unnamed series.
#' @noRd
series_style <- function(count) {
  colour <- if (count <= 8) {
    grDevices::palette.colors(9, "Okabe-Ito")[c(6, 7, 4, 8, 2, 3, 1, 9)]
  } else {
    grDevices::hcl.colors(count + 1, "viridis")
  }
  list(
    colour = unname(colour),
    symbol = rep_len(c(16, 17, 15, 18, 1, 2, 0, 5), length(colour))
  )
}

#' Colours that tell classes apart
#' @param count Count of classes.
#' @noRd
class_colours <- function(count) {
  if (count <= 6) {
    return(series_style(count)$colour[c(6, 5, 3, 4, 1, 2)][seq_len(count)])
  }
  # Neighbours are far apart in hue, and differ in lightness.
  grDevices::hcl(137.5 * seq_len(count), 70, rep_len(c(45, 80, 62), count))
}

#' Shades for a heat map, light to dark, that also read in grey
#' @param signed Flag: run from red through white to blue?
#' @noRd
heat_colours <- function(signed = FALSE) {
  if (signed) {
    return(replace(grDevices::hcl.colors(63, "RdBu"), 32, "#FFFFFF"))
  }
  c("#FFFFFF", grDevices::hcl.colors(63, "YlGnBu", rev = TRUE))
}

#' The colour of cells that were not observed, which no shade comes near
#' @noRd
unobserved_colour <- function() {
  "#A6A6A6"
}

#' The colour of nodes with no known class
#' @noRd
unknown_colour <- function() {
  "#E0E0E0"
}

#' Black or white, whichever reads better on each colour
#' @param fill Character vector of colours.
#' @noRd
ink_on <- function(fill) {
  light <- c(c(0.3, 0.6, 0.1) %*% grDevices::col2rgb(fill))
  ifelse(light < 140, "white", "black")
}

#' Set the house style
#' @param layout Integer vector of rows and columns; or `NULL`, to take the next
#'   place in the user's own layout.
#' @param settings Named list of further graphical parameters.
#' @return The parameters to restore.
#' @noRd
start_panels <- function(layout, settings = list()) {
  several <- !is.null(layout)
  # In this order, because setting `mfrow` resets `cex` and `mex`.
  old <- graphics::par(unique(c(
    if (several) c("mfrow", "cex", "mex", "oma"),
    "mar", "mgp", "tcl", "las", "xpd", names(settings)
  )))
  if (several) {
    graphics::par(mfrow = layout)
  }
  graphics::par(mgp = c(2.2, 0.6, 0), tcl = -0.3, las = 1, xpd = FALSE)
  old
}

#' Apply the user's graphical arguments to a figure
#' @param figure List, a prepared figure.
#' @param given List of the user's arguments.
#' @param base Flag: are those of `par()` allowed too?
#' @noRd
customised <- function(figure, given, base = TRUE) {
  own <- c("main", "sub", "xlab", "ylab", "xlim", "ylim", "col")
  own <- c(own, intersect("log", names(figure)))
  parameters <- if (base) {
    c(
      outer(c("cex", "col", "font"), c("axis", "lab", "main", "sub"), paste,
        sep = "."
      ),
      "cex", "family", "las", "lty", "lwd", "mar", "mgp", "pch", "tcl"
    )
  }
  names <- names(given) %||% character(length(given))
  do.call(check_dots_empty, given[!names %in% c(own, parameters)], quote = TRUE)
  check_graphical(given)
  figure[intersect(names, own)] <- given[intersect(names, own)]
  figure$par <- given[names %in% parameters]
  figure
}

#' Check the values of limits, colours and `log`
#' @param given Named list of the user's arguments.
#' @noRd
check_graphical <- function(given) {
  names <- names(given)
  for (limit in intersect(c("xlim", "ylim"), names)) {
    range <- given[[limit]]
    finite <- if (is.numeric(range)) is.finite(range)
    if (!identical(unname(finite), c(TRUE, TRUE))) {
      abort_argument(range, limit, "two finite numbers")
    }
  }
  colours <- try(grDevices::col2rgb(given[["col"]]), silent = TRUE)
  if ("col" %in% names && length(colours) < 3) {
    abort_argument(given[["col"]], "col", "a vector of colours")
  }
  if ("log" %in% names) {
    check_choice(given$log, c("y", ""), "log")
  }
}

#' Write a title or a subtitle above the panels, shrunk to fit
#' @param text String, expression or `NULL`.
#' @param part String, `"main"` or `"sub"`.
#' @param line Number, the line of the margin.
#' @param outer Flag: above all panels?
#' @noRd
draw_heading <- function(text, part, line, outer) {
  if (length(text) == 0) {
    return(invisible())
  }
  style <- unname(graphics::par(paste0(c("cex.", "col.", "font."), part)))
  room <- if (outer) graphics::par("din")[1] else graphics::par("pin")[1] + 0.8
  width <- max(graphics::strwidth(text, "inches", font = style[[3]]))
  graphics::mtext(text, 3, line, outer,
    cex = min(style[[1]], 0.95 * room / width) * graphics::par("cex"),
    col = style[[2]], font = style[[3]], las = 1
  )
}

#' Which labels to keep so that none overlap
#' @param at Numeric vector of places.
#' @param gap Numeric vector: the room that each label takes, or that all do.
#' @param first Integer vector: those with the first claim on the room.
#' @param ends Numeric vector: labels beyond these are dropped.
#' @return Their indices, in order.
#' @noRd
spaced_labels <- function(at, gap, first = integer(), ends = range(at)) {
  gap <- rep_len(gap, length(at))
  inside <- which(at >= min(ends) & at <= max(ends))
  kept <- integer()
  for (i in intersect(c(first, seq_along(at)), inside)) {
    if (all(abs(at[kept] - at[i]) >= (gap[kept] + gap[i]) / 2)) {
      kept <- c(kept, i)
    }
  }
  sort(kept)
}

#' Label an axis with as many labels as there is room for
#' @param side Integer, as in `axis()`.
#' @param ticks Data frame with `at` and `label`.
#' @param bold Integer vector: rows that come first, and stand out.
#' @param upright Flag: set labels at right angles to the axis?
#' @param size Number, as `cex`.
#' @noRd
draw_ticks <- function(side, ticks, bold = integer(), upright = side != 1,
                       size = 0.85) {
  size <- graphics::par("cex.axis") * size
  inches <- if (upright) {
    size * label_pitch() * graphics::par("cex") * graphics::par("ps") / 12
  } else {
    graphics::strwidth(paste0(ticks$label, "m"), "inches", size)
  }
  axis <- 2 - side %% 2
  ends <- range(graphics::par("usr")[2 * axis - 1:0])
  gap <- inches * diff(ends) / graphics::par("pin")[axis]
  place <- if (axis == 2 && graphics::par("ylog")) log10(ticks$at) else ticks$at
  kept <- spaced_labels(place, gap, bold, ends)
  if (length(kept) == 0) {
    return(invisible())
  }
  graphics::axis(side, ticks$at[kept], FALSE, lwd = 0, lwd.ticks = min(size, 1))
  # Unlike axis(), mtext() never drops a label of its own accord.
  graphics::mtext(ticks$label[kept], side, 0.5,
    at = ticks$at[kept], las = 1 + upright, cex = size * graphics::par("cex"),
    font = ifelse(kept %in% bold, 2, graphics::par("font.axis")),
    col = graphics::par("col.axis")
  )
}

#' Where groups of these sizes lie when set side by side
#' @param sizes Numeric vector.
#' @return A data frame of each occupied group's middle `at`, `label` and `end`.
#' @noRd
group_ticks <- function(sizes) {
  end <- cumsum(sizes)
  data.frame(at = end - sizes / 2, label = seq_along(sizes), end)[sizes > 0, ]
}

#' The colour of choices and thresholds
#' @noRd
accent_colour <- function() {
  series_style(2)$colour[2]
}
