# The evidence of the pairs that a search visited, as a heat map.

#' Prepare the evidence of the visited pairs, a panel for each model
#' @param fit A checked selection from `select_scbm()`.
#' @noRd
evidence_figure <- function(fit) {
  path <- fit$path
  behind <- max(path$evidence) - path$evidence
  models <- sort(unique(path$degree_correction))
  values <- lapply(models, function(corrected) {
    own <- path$degree_correction == corrected
    grid <- matrix(NA_real_, max(path$ks), max(path$kr))
    replace(grid, cbind(path$ks, path$kr)[own, , drop = FALSE], behind[own])
  })
  names(values) <- model_label(models)
  # Near rivals matter most, so shades go by orders of magnitude.
  top <- max(behind, 10)
  marks <- c(0, 10^seq_len(floor(log10(top))))
  figure <- heat_figure(values, list(
    shade = function(value) 1 - 0.9 * log1p(value) / log1p(top),
    marks = marks, labels = big_number(marks), colours = heat_colours()
  ))
  figure$scene <- evidence_scene
  figure$text <- function(value) {
    # One long number would cost a whole panel its numbers.
    thousands <- value >= 999.5 & value < 9999.5
    ifelse(
      thousands, paste0(round(value / 1000), "k"),
      cell_label(round(value, value < 1))
    )
  }
  other <- which(path$roles != fit$roles & path$ks + path$kr > 2)
  figure$other_roles <- path[other, ]
  figure$choice <- list(
    model = model_label(fit$degree_correction),
    x = fit$kr - 0.5, y = fit$ks - 0.5
  )
  figure$xlab <- "Receiver groups, kr"
  figure$ylab <- "Sender groups, ks"
  # On a large grid, the rivals would shrink to a speck.
  near <- function(k, most) {
    c(0, min(most, 13)) + max(0, min(k - 7, most - 13))
  }
  window <- list(
    xlim = near(fit$kr, max(path$kr)), ylim = near(fit$ks, max(path$ks))
  )
  shown <- in_view(path$kr - 0.5, path$ks - 0.5, window)
  figure$xlim <- range(fit$kr, path$kr[shown]) - 1:0
  figure$ylim <- range(fit$ks, path$ks[shown]) - 1:0
  figure$sub <- paste0(
    "Nats behind the best",
    if (!all(shown)) " (zoomed in)",
    "; blank pairs were not visited"
  )
  figure
}

#' The marks of the evidence; a model with no pair in view gets words only
#' @param figure List from `evidence_figure()`.
#' @param inches Numeric vector: the figure's width and height.
#' @noRd
evidence_scene <- function(figure, inches) {
  seen <- vapply(figure$values, function(grid) {
    any(!is.na(grid) & in_view(col(grid) - 0.5, row(grid) - 0.5, figure))
  }, NA)
  seen <- seen | !any(seen)
  best <- vapply(figure$values[!seen], min, 0, na.rm = TRUE)
  figure$values <- figure$values[seen]
  figure <- heat_scene(figure, inches, blank = TRUE)
  figure$titles <- paste(figure$titles, "model")
  figure$titles[1] <- paste(collapse = "; ", c(
    figure$titles[1],
    sprintf("%s is %s behind at best", names(best), big_number(best))
  ))
  panel <- which(names(figure$values) == figure$choice$model)
  figure$marks <- c(
    figure$marks,
    list(mark("rect",
      panel = panel, fill = NA, border = accent_colour(),
      xmin = figure$choice$x - 0.5, xmax = figure$choice$x + 0.5,
      ymin = figure$choice$y - 0.5, ymax = figure$choice$y + 0.5
    ))
  )
  with_role_marks(figure)
}

#' A mark in the corner of each pair whose roles are not those of the choice
#' @param figure List from `heat_scene()`, for the evidence.
#' @return The figure, with the marks and their legend.
#' @noRd
with_role_marks <- function(figure) {
  pairs <- figure$other_roles
  panel <- match(model_label(pairs$degree_correction), names(figure$values))
  shown <- !is.na(panel) & in_view(pairs$kr - 0.5, pairs$ks - 0.5, figure)
  roles <- pairs$roles[shown]
  fills <- c(separate = "white", linked = "black", same = accent_colour())
  figure$marks <- c(figure$marks, list(mark("point",
    panel = panel[shown], symbol = 21, fill = unname(fills[roles]), size = 0.6,
    x = pairs$kr[shown] - 0.18, y = pairs$ks[shown] - 0.84
  )))
  kinds <- intersect(role_kinds, roles)
  figure$swatches <- swatches(
    sprintf("%s roles", kinds), unname(fills[kinds]), 21
  )
  figure
}
