# The adjacency matrix, ordered by groups, with nodes' names and known classes.

#' Prepare the matrix, a panel for each layer
#' @param view List from `groups_view()`.
#' @param labels Any object, the user's argument.
#' @param classes List from `known_classes()`.
#' @param most Count: the most bins along a side of a square matrix.
#' @noRd
matrix_figure <- function(view, labels = NULL, classes = NULL, most = 300) {
  dims <- lengths(view$nodes)
  names <- node_labels(labels, view)
  asked <- !is.null(labels) && !isFALSE(labels)
  whole <- max(dims) <= 3 * most && (asked || prod(dims) <= most^2)
  width <- if (whole) c(1, 1) else ceiling(dims / most)
  ordered <- lapply(1:2, function(side) {
    group <- view$ranks[[side]] %||% view$members[[side]]
    order(group, classes[[side]] %||% group, -(view$weights[[side]] %||% group))
  })
  bins <- Map(function(nodes, by) ceiling(order(nodes) / by), ordered, width)
  values <- lapply(view$layers, binned_means, bins, view$bipartite)
  binary <- all(vapply(view$layers, function(A) all(A@x %in% c(1, NA)), NA))
  # A few bins of hubs would otherwise leave all the others pale.
  figure <- heat_figure(values, shade_scale(unlist(values), 0.99), width)
  figure$scene <- matrix_scene
  figure$sides <- lapply(1:2, function(side) {
    runs <- rle(view$members[[side]][ordered[[side]]])
    list(
      groups = group_axis(
        runs$lengths, view$groups[[side]][runs$values] %||% runs$values
      ),
      borders = cumsum(runs$lengths),
      names = names[[side]][ordered[[side]]],
      classes = classes[[side]][ordered[[side]]]
    )
  })
  figure$all_names <- asked
  figure$bipartite <- view$bipartite
  figure$binary <- binary && all(width == 1)
  strip <- 0.035 * dims * !vapply(2:1, function(i) is.null(classes[[i]]), NA)
  figure$xlim <- c(-strip[2], dims[2])
  figure$ylim <- c(dims[1], -strip[1])
  figure$sub <- paste0(
    if (binary) "Edges" else if (view$counts) "Counts" else "Weights",
    if (any(width > 1)) {
      paste(
        " per cell, in bins of", big_number(width[1]), "by",
        big_number(width[2]), "nodes"
      )
    },
    ", ordered by group", if (!is.null(classes)) " and class"
  )
  figure
}

#' The mean of the observed cells in each bin, or `NA` if it has none
#' @param A A dgCMatrix.
#' @param bins List of two integer vectors: the bin of each row and column.
#' @param bipartite Flag.
#' @noRd
binned_means <- function(A, bins, bipartite) {
  shape <- vapply(bins, max, 0)
  count <- function(i, j) {
    tabulate(bins[[1]][i] + shape[1] * (bins[[2]][j] - 1), prod(shape))
  }
  unobserved <- unobserved_cells(A)
  asked <- setdiff(seq_len(nrow(A)), unobserved$rows)
  all <- outer(tabulate(bins[[1]]), tabulate(bins[[2]]))
  seen <- outer(tabulate(bins[[1]][asked], shape[1]), tabulate(bins[[2]])) -
    count(unobserved$i, unobserved$j)
  loops <- if (bipartite) 0 else count(asked, asked)
  totals <- block_totals(
    observed_part(A, unobserved), bins[[1]], bins[[2]], shape
  )
  replace(totals / seen, seen < all & seen <= loops, NA)
}

#' The marks of the matrix
#' @param figure List from `matrix_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
matrix_scene <- function(figure, inches) {
  figure <- heat_scene(figure, inches, shape = "raster")
  sides <- figure$sides
  panels <- seq_along(figure$values)
  borders <- lapply(sides, function(side) utils::head(side$borders, -1))
  ends <- vapply(sides, function(side) max(side$borders), 0)
  colour <- grDevices::adjustcolor(
    if (min(figure$scale$marks) < 0) "grey20" else accent_colour(),
    min(1, max(0.25, 14 / sum(lengths(borders))))
  )
  on_all <- function(shape, ...) on_panels(mark(shape, ...), panels)
  figure$marks <- c(figure$marks, list(
    on_all("segment",
      x = 0, xend = ends[2], y = borders[[1]], yend = borders[[1]],
      colour = colour
    ),
    on_all("segment",
      x = borders[[2]], xend = borders[[2]], y = 0, yend = ends[1],
      colour = colour
    ),
    on_panels(class_strip(sides[[1]]$classes, 1, ends[2]), panels),
    on_panels(class_strip(sides[[2]]$classes, 2, ends[1]), panels)
  ))
  figure$swatches <- rbind(
    if (figure$binary) {
      swatches(c("Edge", "No edge"), figure$col[c(length(figure$col), 1)])
    },
    figure$swatches,
    class_swatches(lapply(sides, `[[`, "classes"))
  )
  if (figure$binary) {
    figure$scale <- NULL
  }
  # Names take the left and the bottom, and send the groups to the far side.
  room <- (rev(inches) - 2.2 - 0.6 * (figure$layout - 1)) / figure$layout
  names <- lapply(1:2, function(side) {
    name_axis(
      sides[[side]]$names, figure[[c("ylim", "xlim")[side]]], room[side],
      figure$all_names,
      least = if (isTRUE(figure$resizable)) 0.45 else 0.25
    )
  })
  named <- lengths(names) > 0
  named <- named & (all(named) || figure$bipartite)
  for (side in 1:2) {
    axis <- c("y", "x")[side]
    figure[[axis]] <- sides[[side]]$groups
    if (named[side]) {
      figure[paste0(axis, c("", "2"))] <- list(names[[side]], figure[[axis]])
      title <- paste0(axis, "lab")
      if (identical(figure[[title]], group_titles[side])) {
        figure[[title]] <- c("Senders, by group", "Receivers, by group")[side]
      }
    }
  }
  figure
}

#' An axis of nodes' names, in type as large as their rows allow
#' @param names Character vector in the order of drawing, or `NULL`.
#' @param limits Numeric vector, the axis's ends.
#' @param inches Number, its length.
#' @param always Flag: name nodes even if not all fit in type that reads well?
#' @param least Number: the smallest type in which to name them all.
#' @return `axis_ticks()`, or `NULL` for no names.
#' @noRd
name_axis <- function(names, limits, inches, always, least) {
  size <- min(0.8, inches / abs(diff(limits)) / label_pitch())
  if (!is.null(names) && (always || size >= 0.45)) {
    # No page holds more than a thousand, and measuring names is slow.
    place <- seq_along(names) - 0.5
    kept <- which(place > min(limits) & place < max(limits))
    kept <- kept[(seq_along(kept) - 1) %% ceiling(length(kept) / 1000) == 0]
    ticks <- axis_ticks(
      place[kept], shortened(names[kept], 28),
      upright = TRUE, size = if (size >= least) size else 0.55
    )
    c(ticks, list(nodes = TRUE))
  }
}

#' The strip of one side's classes: a rectangle for each run of a class
#' @param classes Factor in the order of drawing, or `NULL`.
#' @param side Integer: 1 for rows, 2 for columns.
#' @param across Number of nodes on the other side.
#' @noRd
class_strip <- function(classes, side, across) {
  runs <- rle(replace(as.integer(classes), is.na(classes), 0L))
  end <- cumsum(runs$lengths)
  along <- list(end - runs$lengths, end)
  beside <- as.list(-c(0.035, 0.006) * across)
  edges <- if (side == 1) c(beside, along) else c(along, beside)
  names(edges) <- c("xmin", "xmax", "ymin", "ymax")
  fill <- c(unknown_colour(), class_colours(nlevels(classes)))[runs$values + 1]
  do.call(mark, c("rect", edges, list(fill = fill)))
}

#' The legend of the classes
#' @param classes List of two factors with the same levels, or `NULL`s.
#' @noRd
class_swatches <- function(classes) {
  levels <- unique(unlist(lapply(classes, levels)))
  if (length(levels) > 0) {
    rbind(
      swatches(levels, class_colours(length(levels))),
      if (anyNA(classes, TRUE)) swatches("No class", unknown_colour())
    )
  }
}
