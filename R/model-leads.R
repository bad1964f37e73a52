# How draws copy the edges that 0/1 layers share. The layers form a tree, and
# each follows its lead there in a share of its cells; see src/ties.h.

#' How closely each two layers are tied
#' @inheritParams layer_correlations
#' @param specs List of each layer's spec.
#' @return A list of symmetric matrices: the `share` of tied cells that explains
#'   the common edges, 0 where chance does; and the `most` correlation that the
#'   layers' means allow, which a share of 1 gives.
#' @noRd
layer_ties <- function(models, layers, specs) {
  count <- length(layers)
  excess <- most <- variance <- z <- matrix(0, count, count)
  for (lead in seq_len(count * (count > 1))) {
    at <- some_edges(layers[lead], max(40000 %/% count, 500))
    means <- function(l) cell_means(models[[l]], law_of(specs[[l]]), at$i, at$j)
    leading <- means(lead)
    for (l in seq_len(count)[-lead]) {
      seen <- !is_unobserved(at$i, at$j, layers[[l]]$unobserved)
      own <- means(l) * seen
      over <- (cell_values(layers[[l]]$A, at$i, at$j) != 0) - own
      excess[l, lead] <- sum(over)
      most[l, lead] <- sum(pmin(own / leading, 1) - own, na.rm = TRUE)
      variance[l, lead] <- sum((1 - leading) * seen)
      z[l, lead] <- sum(over) / sqrt(sum(over^2) + 1)
    }
  }
  share <- pmin(pmax(excess + t(excess), 0) / pmax(most + t(most), 1e-9), 1)
  most <- pmin(pmax(most, 0) / pmax(variance, 1e-9), 1)
  list(share = share * (pmax(z, t(z)) > 3), most = sqrt(most * t(most)))
}

#' Join the layers by their strongest correlations, in whatever order they came
#'
#' This is the tree of Chow and Liu (1968). Layers with a common cause follow in
#' the same cells. Waves of a panel each follow in cells of their own, so that
#' their overlap fades.
#' @param ties List from `layer_ties()`.
#' @return A list: the layers in the `turn` in which they are drawn; for each in
#'   turn, the earlier turn of its `lead`, or 0 for none, and the share of cells
#'   `led`; whether `same_cells` explain the correlations the better; and the
#'   flag `short`, if draws still lack much of them.
#' @noRd
layer_leads <- function(ties) {
  cor <- ties$share * ties$most
  turn <- strongest_turns(cor)
  cor <- cor[turn, turn, drop = FALSE] * lower.tri(cor)
  lead <- max.col(cor, "first") * (rowSums(cor) > 0)
  link <- cbind(turn, turn[pmax(lead, 1)])
  led <- ties$share[link] * (lead > 0)
  most <- along_tree(lead, ties$most[link], `*`)
  same <- most * along_tree(lead, led, pmin)
  own <- most * along_tree(lead, led, `*`)
  same_cells <- sum((same - cor)^2) < sum((own - cor)^2) - 1e-9
  drawn <- if (same_cells) same else own
  list(
    turn = turn, lead = lead, led = led, same_cells = same_cells,
    short = top_eigenvalue(cor) > least_redundancy * top_eigenvalue(drawn)
  )
}

#' An order in which each layer is the one most tied to any before it
#' @param cor Symmetric matrix.
#' @noRd
strongest_turns <- function(cor) {
  turn <- 1L
  pull <- cor[, 1]
  while (length(turn) < nrow(cor)) {
    turn <- c(turn, which.max(replace(pull, turn, -1)))
    pull <- pmax(pull, cor[, turn[length(turn)]])
  }
  turn
}

#' Combine the values on the path between each two layers of a tree
#' @param lead Integer vector: each layer's earlier neighbour, or 0.
#' @param value Numeric vector, of the link to it.
#' @param combine Function of two vectors.
#' @return A matrix, filled below its diagonal; 0 where there is no path.
#' @noRd
along_tree <- function(lead, value, combine) {
  paths <- diag(length(lead))
  for (l in which(lead > 0)) {
    before <- seq_len(l - 1)
    paths[l, before] <- combine(paths[lead[l], before], value[l])
    paths[before, l] <- paths[l, before]
  }
  paths * lower.tri(paths)
}
