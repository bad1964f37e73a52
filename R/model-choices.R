# In a fixed-choice survey everyone names the same number of others, or at most
# so many. Out-degrees then vary far less than any block model's, and draws that
# let them vary would make a true model look wrong.

#' A layer's out-degrees, if they are too even for chance; or `NULL`
#' @param layer List from `scored_layers()`.
#' @param spec List.
#' @param network List from `checked_network()`.
#' @noRd
fixed_choices <- function(layer, spec, network) {
  A <- layer$A
  if (law_of(spec)$valued || network$symmetric) {
    return(NULL)
  }
  if (spec$levels) {
    A@x[] <- 1
  }
  degree <- unname(Matrix::rowSums(A))
  # Those who named nobody have often not answered.
  named <- degree[degree > 0]
  share <- mean(named) / (ncol(A) - !network$bipartite)
  # Without its zeros, a count of small mean varies little by itself.
  by_chance <- (mean(named) - 1) * (1 - share)
  even <- min(0.6, 1 - 3 * sqrt(2 / length(named)))
  lone <- mean(degree > 0) > 0.8 && all(named == 1) && even > 0
  if (lone || isTRUE(stats::var(named) < even * by_chance)) degree
}

#' Drop and add edges of a draw until each sender has its given number
#'
#' Returned ties are dropped last, so the draw keeps its reciprocity.
#' @param A A dgCMatrix of ones or levels, drawn from `model`.
#' @param model A model of one layer.
#' @param degree Numeric vector.
#' @param unobserved List from `unobserved_cells()`.
#' @noRd
with_out_degrees <- function(A, model, degree, unobserved) {
  one_mode <- !is_bipartite(A)
  at <- c(edge_ends(A), list(x = A@x))
  returned <- if (one_mode) cell_values(A, at$j, at$i) != 0 else FALSE
  at <- lapply(at, `[`, order(stats::runif(length(at$i)) - returned))
  # A few senders may never fill up, if the model leaves them too few cells.
  for (round in 0:20) {
    open <- !duplicated(at$i + as.double(nrow(A)) * at$j) &
      !(one_mode & at$i == at$j) & !is_unobserved(at$i, at$j, unobserved)
    at <- lapply(at, `[`, open)
    place <- order(order(at$i)) - c(0, cumsum(tabulate(at$i, nrow(A))))[at$i]
    at <- lapply(at, `[`, place <= degree[at$i])
    lacking <- degree - tabulate(at$i, nrow(A))
    if (round == 20 || all(lacking == 0)) break
    senders <- rep(seq_along(degree), 2 * lacking)
    at <- Map(c, at, further_choices(model, senders))
  }
  drawn <- sparse_cells(at$i, at$j, at$x, A@Dim)
  A@p <- drawn@p
  A@i <- drawn@i
  A@x <- drawn@x
  A
}

#' Draw a receiver for each of some senders
#' @inheritParams with_out_degrees
#' @param i Integer vector of senders.
#' @return A list of the edges' `i`, `j` and value `x`.
#' @noRd
further_choices <- function(model, i) {
  j <- i
  for (own in split(seq_along(i), model$sender[i])) {
    rate <- model$B[model$sender[i[own[1]]], model$receiver] *
      (model$receiver_weight %||% 1)
    j[own] <- sample.int(length(rate), length(own), TRUE, rate + 1e-300)
  }
  at <- list(i = i, j = j)
  levels <- !is.null(model[["level_shares"]])
  c(at, list(x = if (levels) draw_levels(model, at) else rep(1, length(i))))
}
