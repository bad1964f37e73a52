# Columns of bars with ribbons between: sender groups and receiver groups, or
# either beside known classes.

#' Prepare the flow between groups, or between groups and classes
#' @param view List from `groups_view()`.
#' @param classes List from `known_classes()`.
#' @noRd
flow_figure <- function(view, classes = NULL) {
  k <- dim(view$B)[1:2]
  figure <- list(
    scene = flow_scene, frame = FALSE, layout = c(1, 1),
    ylab = group_titles
  )
  names <- lapply(1:2, function(i) view$groups[[i]] %||% seq_len(k[i]))
  if (!is.null(classes)) {
    return(class_flow(figure, view$members, names, classes))
  }
  flow <- if (view$bipartite) {
    Reduce(`+`, lapply(view$layers, function(A) {
      A <- observed_part(A)
      if (!view$counts) A@x[] <- 1
      block_totals(A, view$members[[1]], view$members[[2]], k)
    }))
  } else {
    cross_counts(view$members[[1]], view$members[[2]], k)
  }
  if (sum(flow) == 0) {
    abort("There is no edge to draw a flow of.")
  }
  # Each receiver group goes beside its main source, so few wide ribbons cross.
  left <- flow_bars(rowSums(flow) / sum(flow), seq_len(k[1]), names[[1]])
  right <- flow_bars(colSums(flow) / sum(flow), by_source(flow), names[[2]])
  figure$sub <- if (view$bipartite) {
    amount <- if (view$counts) "counts" else "edges"
    paste("Ribbons are as wide as the", amount, "between two groups")
  } else {
    paste0(
      "Ribbons are as wide as the nodes that two groups share",
      if (identical(view$roles, "linked")) "; roles are linked",
      if (identical(view$roles, "same")) "; roles are the same"
    )
  }
  # Reused in turn, since neighbours matter more than far groups.
  figure$col <- series_style(min(k[1], 8))$colour
  with_columns(figure, left, list(flow_links(flow, left, right)), list(right))
}

#' Set each side's groups beside the known classes
#' @param figure List, as begun by `flow_figure()`.
#' @param members List of two integer vectors, the group of each node.
#' @param names List of two vectors, the name of each group.
#' @param classes List from `known_classes()`.
#' @noRd
class_flow <- function(figure, members, names, classes) {
  sides <- which(lengths(classes) > 0)
  key <- class_swatches(classes)
  flows <- lapply(sides, function(side) {
    class <- as.integer(classes[[side]])
    class[is.na(class)] <- nrow(key)
    cross_counts(class, members[[side]], c(nrow(key), length(names[[side]])))
  })
  shares <- lapply(flows, function(flow) rowSums(flow) / sum(flow))
  hub <- flow_bars(do.call(pmax, shares), seq_len(nrow(key)), key$label)
  groups <- Map(function(flow, names) {
    flow_bars(colSums(flow) / sum(flow), by_source(flow), names)
  }, flows, names[sides])
  figure$sub <- "Ribbons are as wide as the nodes that a group and class share"
  figure$col <- key$colour
  figure$mirrored <- TRUE
  if (length(sides) == 1) {
    figure$ylab <- c(figure$ylab[sides], "Known class")
  }
  with_columns(figure, hub, Map(flow_links, flows, list(hub), groups), groups)
}

#' Give a flow its columns and limits
#' @param figure List, as begun by `flow_figure()`.
#' @param hub Data frame from `flow_bars()`: the bars that colour the ribbons.
#' @param links List of one or two data frames from `flow_links()`.
#' @param others List of as many from `flow_bars()`, where those ribbons end.
#' @noRd
with_columns <- function(figure, hub, links, others) {
  bottom <- max(hub$bottom, unlist(lapply(others, `[[`, "bottom")))
  c(figure, list(
    hub = hub, links = links, others = others,
    xlim = c(-0.04, 1.04), ylim = c(bottom, 0) + c(0.015, -0.015)
  ))
}

#' Order a table's columns by their main row, and then by their mean row
#' @param flow Numeric matrix.
#' @noRd
by_source <- function(flow) {
  order(max.col(t(flow), "first"), colSums(flow * row(flow)) / colSums(flow))
}

#' Stack one column's bars, with gaps between them
#' @param shares Numeric vector, the height of each.
#' @param places Integer vector: the bars from top to bottom.
#' @param names Vector, the label of each.
#' @noRd
flow_bars <- function(shares, places, names) {
  id <- places[shares[places] > 0]
  height <- shares[id]
  gaps <- length(id) - 1
  bottom <- cumsum(height) + if (gaps > 0) 0.12 * (0:gaps) / gaps else 0.06
  data.frame(
    id,
    label = names[id], top = bottom - height, at = bottom - height / 2, bottom
  )
}

#' The ribbons between two columns, and the height at which each end starts
#' @param flow Numeric matrix, with a row for each bar of `hub`.
#' @param hub,other Data frames from `flow_bars()`.
#' @noRd
flow_links <- function(flow, hub, other) {
  links <- data.frame(
    hub = c(row(flow)), other = c(col(flow)), amount = c(flow)
  )[c(flow) > 0, ]
  links <- links[order(links$hub, match(links$other, other$id)), ]
  links$height <- links$amount / sum(flow)
  start <- function(bars, id) {
    bars$top[match(id, bars$id)] +
      stats::ave(links$height, id, FUN = cumsum) - links$height
  }
  links$from <- start(hub, links$hub)
  links$to <- start(other, links$other)
  links
}

#' The outlines of ribbons, the widest last
#' @param links Data frame from `flow_links()`.
#' @param from,to Numbers: where they start and end, across the plot.
#' @param colours Character vector, one for each bar of the hub.
#' @noRd
ribbon_mark <- function(links, from, to, colours) {
  links <- links[order(links$amount), ]
  along <- c(0:24, 24:0) / 24
  link <- rep(seq_len(nrow(links)), each = length(along))
  rise <- (1 - cos(pi * along)) / 2
  mark("polygon",
    group = link, x = from + (to - from) * along,
    y = links$from[link] * (1 - rise) + links$to[link] * rise +
      links$height[link] * rep(0:1, each = length(along) / 2),
    fill = grDevices::adjustcolor(colours, 0.6)[links$hub[link]]
  )
}

#' The amount of each ribbon that is tall enough to hold it, where it starts
#' @inheritParams flow_scene
#' @inheritParams ribbon_mark
#' @noRd
ribbon_counts <- function(figure, inches, colours) {
  links <- figure$links[[1]]
  tall <- links$height / abs(diff(figure$ylim)) * (inches[2] - 1)
  links <- links[tall > 0.6 * label_pitch(), ]
  seen <- grDevices::rgb(0.4 + 0.6 * t(grDevices::col2rgb(colours)) / 255)
  mark("text",
    x = 0.01, y = links$from + links$height / 2, hjust = 0, size = 0.7,
    label = cell_label(links$amount), colour = ink_on(seen)[links$hub]
  )
}

#' The marks of a flow
#' @param figure List from `flow_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
flow_scene <- function(figure, inches) {
  hub <- figure$hub
  colours <- rep_len(figure$col, max(hub$id))
  bars <- function(bars, x, fill) {
    mark("rect",
      xmin = x[1], xmax = x[2], ymin = bars$top, ymax = bars$bottom, fill = fill
    )
  }
  left <- c(-0.04, 0)
  right <- c(1, 1.04)
  if (length(figure$others) == 2) {
    hub$label <- shortened(hub$label, 20)
    half <- (0.04 * max(nchar(hub$label, "width")) + 0.1) / (inches[1] - 1.4)
    own <- 0.5 + c(-1, 1) * min(abs(half), 0.25)
    ends <- list(c(own[1], 0), c(own[2], 1))
    columns <- figure$others
  } else if (isTRUE(figure$mirrored)) {
    own <- right
    ends <- list(1:0)
    columns <- c(figure$others, list(hub))
  } else {
    own <- left
    ends <- list(0:1)
    columns <- c(list(hub), figure$others)
  }
  figure$marks <- c(
    Map(function(links, x) {
      ribbon_mark(links, x[1], x[2], colours)
    }, figure$links, ends),
    Map(function(other, x) {
      bars(other, if (x[2] == 0) left else right, "grey35")
    }, figure$others, ends),
    list(bars(hub, own, colours[hub$id])),
    if (!isTRUE(figure$mirrored)) list(ribbon_counts(figure, inches, colours))
  )
  if (length(figure$others) == 2) {
    # A class too thin to hold its name is named in a legend.
    tall <- (hub$bottom - hub$top) / abs(diff(figure$ylim)) * (inches[2] - 1) >
      0.8 * label_pitch()
    figure$marks <- c(figure$marks, list(mark("text",
      x = 0.5, y = hub$at[tall], label = hub$label[tall], size = 0.8,
      colour = ink_on(colours[hub$id[tall]])
    )))
    figure$swatches <- swatches(hub$label[!tall], colours[hub$id[!tall]])
  }
  figure[c("y", "y2")] <- lapply(columns, function(bars) {
    # The tallest bars have the first claim on the room for labels.
    bars <- bars[order(bars$top - bars$bottom), ]
    axis_ticks(bars$at, shortened(as.character(bars$label), 28))
  })
  figure
}
