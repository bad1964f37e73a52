# The features of a network that `check_scbm()` compares.

#' What decides which features a layer and its draws have
#' @param A A dgCMatrix, an observed layer.
#' @param bipartite Flag.
#' @return A list: `shape`, a string; the flag `weighted`; `unobserved`; and the
#'   senders and receivers that were `seen` at all, as logical vectors.
#' @noRd
layer_kind <- function(A, bipartite) {
  unobserved <- unobserved_cells(A)
  A <- observed_part(A, unobserved)
  layer <- list(A = A, unobserved = unobserved)
  seen <- lapply(unseen_nodes(layer, bipartite), `!`)
  shape <- if (bipartite) "two-mode" else "directed"
  if (!bipartite && looks_symmetric(A, unobserved)) {
    shape <- "symmetric"
    seen[] <- list(seen[[1]] & seen[[2]])
  }
  list(
    shape = shape, weighted = any(A@x != 1), unobserved = unobserved,
    seen = seen
  )
}

#' The ties that count for a layer's features
#' @inheritParams layer_features
#' @noRd
counted_ties <- function(A, kind) {
  if (kind$shape == "symmetric") {
    seen_both_ways(mirrored(A), kind$unobserved)
  } else {
    observed_part(A, kind$unobserved)
  }
}

#' The features of a layer or of a draw
#' @param A A dgCMatrix.
#' @param kind List from `layer_kind()`.
#' @return A named numeric vector, with `NA` for what is undefined.
#' @noRd
layer_features <- function(A, kind) {
  A <- counted_ties(A, kind)
  two_mode <- kind$shape == "two-mode"
  motifs <- as.list(.Call(C_motifs, A, two_mode))
  closure <- (3 + two_mode) * motifs$cycles / motifs$paths
  at <- edge_ends(A)
  sent <- tabulate(at$i, nrow(A))
  received <- diff(A@p)
  spreads <- c(
    in_degree_sd = stats::sd(received[kind$seen[[2]]]),
    out_degree_sd = stats::sd(sent[kind$seen[[1]]])
  )
  both <- if (!two_mode) kind$seen[[1]] & kind$seen[[2]]
  features <- switch(kind$shape,
    directed = c(
      reciprocity = 2 * motifs$mutual /
        sum(!is_unobserved(at$j, at$i, kind$unobserved)),
      transitivity = closure, spreads,
      degree_correlation = correlation(sent[both], received[both])
    ),
    symmetric = c(
      transitivity = closure, degree_sd = spreads[["out_degree_sd"]],
      assortativity = correlation(sent[at$i], sent[at$j])
    ),
    "two-mode" = c(
      four_cycle_closure = closure, spreads,
      assortativity = correlation(sent[at$i], received[at$j])
    )
  )
  if (kind$weighted) {
    features["density"] <- length(A@i) / observed_cells(A, kind)
    features["weight_sd"] <- stats::sd(A@x)
  }
  # Rounding keeps equal values equal, whatever the order of their sums.
  replace(signif(features, 13), !is.finite(features), NA)
}

#' By what factor draws move each feature, in doubling the degrees' noise
#'
#' The noise in a degree has a variance of at most the degree. It adds to the
#' variance of degrees but not to their covariance, and closure grows with the
#' mean excess degree at each of two nodes.
#' @inheritParams layer_features
#' @param features Numeric vector from `layer_features()`.
#' @return A numeric vector like `features`, 1 where there is no such bias.
#' @param counts Flag: are its values Poisson counts?
#' @noRd
noise_bias <- function(A, kind, features, counts) {
  A <- counted_ties(A, kind)
  sent <- tabulate(A@i + 1L, nrow(A))
  received <- diff(A@p)
  ends <- list(sent, received)
  if (kind$shape == "directed") {
    ends <- list(sent + received, sent + received)
  }
  sent <- sent[kind$seen[[1]]]
  received <- received[kind$seen[[2]]]
  spread <- function(degree) sqrt(1 + mean(degree) / stats::var(degree))
  closure <- prod(vapply(ends, function(d) sum(d^2) / sum(d^2 - d), 0))
  growth <- c(
    transitivity = closure, four_cycle_closure = closure,
    in_degree_sd = spread(received), out_degree_sd = spread(sent),
    degree_sd = spread(sent),
    degree_correlation = 1 / (spread(sent) * spread(received)),
    if (counts) count_noise_bias(A)
  )[names(features)]
  unname(replace(growth, !is.finite(growth) | growth == 0, 1))
}

#' The same for the features of counts
#'
#' Noise of relative variance v in a rate adds v rate^2 to a count's mean
#' square, and takes v times the chance of a 2 from that of a tie.
#' @param A A dgCMatrix of counts.
#' @noRd
count_noise_bias <- function(A) {
  at <- edge_ends(A)
  x <- A@x
  noise <- 1 / Matrix::rowSums(A)[at$i] + 1 / Matrix::colSums(A)[at$j]
  ties <- length(x) - sum(noise[x == 2])
  variance <- sum(x^2 + x * (x - 1) * noise) / ties - (sum(x) / ties)^2
  c(
    density = ties / length(x),
    weight_sd = sqrt(max(variance, 0) / mean((x - mean(x))^2))
  )
}

#' Make a draw symmetric by keeping one cell of each pair
#'
#' The kept cells alternate, so that a node's row and column count alike.
#' @param A A square dgCMatrix.
#' @noRd
mirrored <- function(A) {
  at <- edge_ends(A)
  kept <- (at$i < at$j) == ((at$i - at$j) %% 2L == 0L)
  i <- at$i[kept]
  j <- at$j[kept]
  Matrix::sparseMatrix(c(i, j), c(j, i), x = rep(A@x[kept], 2), dims = dim(A))
}

#' The number of cells in which a tie could be seen
#' @inheritParams layer_features
#' @noRd
observed_cells <- function(A, kind) {
  hidden <- kind$unobserved
  one_mode <- kind$shape != "two-mode"
  rows <- as.double(nrow(A) - length(hidden$rows))
  if (kind$shape == "symmetric") {
    own <- hidden$i != hidden$j & !hidden$j %in% hidden$rows
    alone <- own & !is_unobserved(hidden$j, hidden$i, hidden)
    return(rows * (rows - 1) - sum(own) - sum(alone))
  }
  rows * (ncol(A) - one_mode) - sum(!one_mode | hidden$i != hidden$j)
}

#' Pearson's correlation, quietly `NA` if a variable is constant
#' @param x,y Numeric vectors of one length.
#' @noRd
correlation <- function(x, y) {
  if (all(x == x[1]) || all(y == y[1])) NA_real_ else stats::cor(x, y)
}
