# Real networks return ties, which a co-block model does not. Here a share of
# all pairs is "tied": the two directions of such a pair are drawn from one
# random number, so they agree as far as their means allow, and every cell keeps
# its mean.

#' The share of tied pairs that explains the returned edges
#' @param fit An `scbm_fit`.
#' @return A list: `share`, from 0 to 1; and `matters`, a flag.
#' @noRd
excess_reciprocity <- function(fit) {
  if (fit$bipartite || fit$network$symmetric) {
    return(list(share = as.numeric(!fit$bipartite), matters = FALSE))
  }
  A <- fit$network$A
  # Every so-many-th edge is plenty to estimate one share.
  edges <- seq.int(1L, length(A@i), by = length(A@i) %/% 20000L + 1L)
  i <- A@i[edges] + 1L
  j <- findInterval(edges - 1L, A@p)
  forth <- cell_rates(fit, i, j)
  back <- cell_rates(fit, j, i)
  # Each is the reverse cell's value, summed over edges: as found, as chance
  # would have it, and as it would be if all pairs were tied.
  weight <- A@x[edges]
  found <- sum(weight * cell_values(A, j, i))
  chance <- sum(weight * back)
  most <- sum(weight * pmin(back / forth, 1)) +
    if (fit$family == "poisson") chance else 0
  share <- if (most > chance) (found - chance) / (most - chance) else 0
  share <- min(max(share, 0), 1)
  surprise <- (found - chance) / sqrt(2 * sum(weight^2 * back) + 1)
  list(share = share, matters = share > 0.1 && surprise > 3)
}

#' Means of cells, capped at 1 for a 0/1 network
#' @param model A model with a `family`.
#' @param i,j Integer vectors of one length.
#' @noRd
cell_rates <- function(model, i, j) {
  law_of(new_spec(model$family))$mean(cell_means(model, i, j))
}

#' Look cells up by bisection, which copies nothing of the matrix
#' @param A A dgCMatrix.
#' @param i,j Integer vectors of one length.
#' @noRd
cell_values <- function(A, i, j) {
  before <- A@p[j]
  end <- A@p[j + 1L]
  for (step in as.integer(2^(floor(log2(max(end - before, 1))):0))) {
    probe <- pmin.int(before + step, end)
    passed <- A@i[pmax.int(probe, 1L)] < i
    before[passed] <- probe[passed]
  }
  at <- pmax.int(before, 1L)
  A@x[at] * (before > A@p[j] & A@i[at] == i - 1L)
}

#' Tie a share of the pairs of a drawn network
#'
#' In a tied pair the likelier direction keeps its draw, and the other becomes a
#' thinned copy of it.
#' @param A A dgCMatrix drawn from `model`.
#' @param model A model with a `family`.
#' @param share Number from 0 to 1.
#' @noRd
tie_pairs <- function(A, model, share) {
  at <- edge_ends(A)
  pair <- pmin(at$i, at$j) + as.double(nrow(A)) * pmax(at$i, at$j)
  tied <- stats::runif(length(pair))[match(pair, pair)] < share
  forth <- cell_rates(model, at$i, at$j)
  back <- cell_rates(model, at$j, at$i)
  leads <- tied & (forth > back | (forth == back & at$i < at$j))
  copy <- stats::rbinom(sum(leads), A@x[leads], (back / forth)[leads])
  kept <- !tied | leads
  Matrix::sparseMatrix(
    c(at$i[kept], at$j[leads][copy > 0]), c(at$j[kept], at$i[leads][copy > 0]),
    x = c(A@x[kept], copy[copy > 0]), dims = dim(A)
  )
}
