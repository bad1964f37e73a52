# The trees of merges, facing each other: senders left, receivers right.

#' Prepare the trees
#' @param fit A checked `scbm_fit`.
#' @noRd
tree_figure <- function(fit) {
  trees <- fit_trees(fit)
  top <- max(trees[[1]]$merges$total, trees[[2]]$merges$total, 1)
  # The last merges cost far more than the first, so the scale is a root.
  across <- function(total, side) (2 * side - 3) * (1.08 - sqrt(total / top))
  occupied <- occupied_groups(fit)
  sides <- lapply(1:2, function(side) {
    leaves <- intersect(trees[[side]]$order, occupied[[side]])
    at <- (seq_along(leaves) - 0.5) / length(leaves)
    joins <- tree_joins(trees[[side]]$merges, leaves, at)
    heights <- c("total", "from_a", "from_b")
    joins[heights] <- lapply(joins[heights], across, side)
    names <- as.character(shown_groups(fit, side, leaves))
    list(joins = joins, axis = axis_ticks(at, shortened(names, 24)))
  })
  marks <- unique(c(0, signif(top * c(0.08, 0.3, 0.7), 1)))
  list(
    scene = tree_scene, layout = c(1, 1), joins = lapply(sides, `[[`, "joins"),
    x = axis_ticks(
      c(across(marks, 1), across(marks, 2)), rep(cell_label(marks), 2)
    ),
    y = sides[[1]]$axis, y2 = sides[[2]]$axis,
    xlim = c(-1.1, 1.1), ylim = c(1, 0),
    col = series_style(3)$colour[c(1, 3)],
    xlab = "Nats lost so far by both sides (square-root scale)",
    ylab = group_titles,
    sub = paste0(
      "Numbers are the nats that each merge loses",
      if (fit$roles == "same") "; the sides merge as one"
    )
  )
}

#' Where each merge joins its two branches
#' @param merges Data frame from `greedy_merges()`.
#' @param leaves Integer vector, the groups from top to bottom.
#' @param at Numeric vector, their places.
#' @return `merges`, with each branch's place and the total at which it starts.
#' @noRd
tree_joins <- function(merges, leaves, at) {
  from <- 0 * at
  ends <- matrix(0, nrow(merges), 4)
  colnames(ends) <- c("at_a", "at_b", "from_a", "from_b")
  for (step in seq_len(nrow(merges))) {
    pair <- match(c(merges$a[step], merges$b[step]), leaves)
    ends[step, ] <- c(at[pair], from[pair])
    at[pair[1]] <- mean(at[pair])
    from[pair[1]] <- merges$total[step]
  }
  cbind(merges, ends)
}

#' The marks of the trees
#' @param figure List from `tree_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
tree_scene <- function(figure, inches) {
  joins <- do.call(rbind, figure$joins)
  side <- rep(1:2, vapply(figure$joins, nrow, 0))
  # A line of small type, and one of its characters, on the axes.
  unit <- c(0.065, 0.13) * abs(c(diff(figure$xlim), diff(figure$ylim))) /
    pmax(inches - 1.5, 1)
  text <- data.frame(
    x = joins$total, y = (joins$at_a + joins$at_b) / 2,
    label = cell_label(round(joins$loss, 1))
  )
  # Each number lies inside its fork, if the fork can hold it.
  wide <- unit[1] * (nchar(text$label) + 0.6)
  text$x <- text$x + (2 * side - 3) * wide / 2
  roomy <- abs(joins$at_a - joins$at_b) > unit[2] &
    abs(text$x) + wide / 2 < 1.1
  kept <- apart_labels(text, wide, unit[2], intersect(
    order(-joins$loss), which(roomy)
  ))
  for (axis in c("y", "y2")) {
    room <- (inches[2] - 1.5) / length(figure[[axis]]$at) / label_pitch()
    figure[[axis]]$size <- min(max(0.98 * room, 0.5), 0.85)
  }
  figure$marks <- list(
    mark("vline", x = 0, colour = "grey85"),
    mark("segment",
      x = c(joins$from_a, joins$from_b, joins$total), xend = joins$total,
      y = c(joins$at_a, joins$at_b, joins$at_a),
      yend = c(joins$at_a, joins$at_b, joins$at_b),
      colour = rep_len(figure$col, 2)[side]
    ),
    mark("text",
      x = text$x[kept], y = text$y[kept], label = text$label[kept], size = 0.7
    )
  )
  figure
}
