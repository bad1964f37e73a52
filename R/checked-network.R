#' The one door through which a network reaches an analysis
#'
#' A clean dgCMatrix is read once, in C, and not copied.
#' @param A Anything that `as_adjacency()` takes, possibly a missing argument.
#' @param family String, `"bernoulli"` or `"poisson"`; both if none was chosen.
#' @param bipartite `NULL` or a flag.
#' @param ... The other options of `as_adjacency()`.
#' @return A list: `A`, a dgCMatrix of ones or of counts; `family`; and the
#'   flags `bipartite` and `symmetric`.
#' @noRd
checked_network <- function(A, family = families, bipartite = NULL, ...) {
  if (identical(family, families) && !missing(A) && is_simulation(A)) {
    family <- A[["family"]] %||% family
  }
  family <- check_choice(family, families)
  options <- input_options(..., bipartite = bipartite)
  with_one_message({
    network <- inspected_adjacency(A, options, "A")
    A <- network$A
    bipartite <- is_bipartite(A)
    check_network_size(A, bipartite)
    if (family == "poisson") {
      check_edge_counts(A, network$found[["not_count"]])
      mirrored <- network$found[["symmetric_values"]]
    } else {
      A <- without_weights(A, network$found[["weighted"]])
      mirrored <- network$found[["symmetric_pattern"]]
    }
    symmetric <- !bipartite && mirrored == 1
    if (symmetric) {
      note(
        "The network is symmetric (undirected), so nodes send and receive",
        "alike."
      )
    }
    list(A = A, family = family, bipartite = bipartite, symmetric = symmetric)
  })
}

#' Stop if a network is too small to analyse
#' @param A A dgCMatrix.
#' @param bipartite Flag.
#' @noRd
check_network_size <- function(A, bipartite) {
  if (bipartite && min(A@Dim) < 2) {
    abort(paste(
      "A two-mode {.arg A} must have at least 2 nodes on each side,",
      "not {A@Dim[1]} and {A@Dim[2]}."
    ))
  }
  if (!bipartite && A@Dim[1] < 3) {
    abort("{.arg A} must have at least 3 nodes, not {A@Dim[1]}.")
  }
  if (length(A@i) == 0) {
    abort(c("{.arg A} has no edges.", "Zeros and self-loops do not count."))
  }
}

#' Stop unless every weight is a count
#' @param A A dgCMatrix.
#' @param n_bad Integer, how many weights are not.
#' @noRd
check_edge_counts <- function(A, n_bad) {
  if (n_bad > 0) {
    abort(c(
      paste(
        "{.code family = \"poisson\"} needs positive whole numbers, but",
        "{.arg A} has {count_of(n_bad, 'other weight')}, such as",
        "{format(A@x[A@x < 0 | A@x != floor(A@x)][1], digits = 17)}."
      ),
      "Give counts, or use {.code family = \"bernoulli\"} to ignore weights."
    ))
  }
  check_limit(
    sum(A@x), "total_count", "The counts add up to", "Use a larger unit."
  )
}

#' Set every weight to 1
#' @param A A dgCMatrix.
#' @param n_weighted Integer, how many weights are not 1.
#' @noRd
without_weights <- function(A, n_weighted) {
  if (n_weighted > 0) {
    negative <- sum(A@x < 0)
    note(
      "Ignored the weights of {count_of(n_weighted, 'edge')}",
      if (negative > 0) "({big_number(negative)} negative) so" else "so",
      "that every edge counts once."
    )
    A@x <- rep(1, length(A@x))
  }
  A
}
