# Layers, unobserved cells and levels written densely. A network here is a list
# of base matrices, with NA where a cell was not observed.

# Two planted groups of senders and three of receivers.
dense_design <- function(layers = 1, hidden = character(), family = "bernoulli",
                         dims = 36, hubs = FALSE, density = 1) {
  n <- rep_len(dims, 2)
  sender <- random_labels(n[1], 2)
  receiver <- random_labels(n[2], 3)
  A <- replicate(layers, simplify = FALSE, {
    B <- density * matrix(sample(c(0.1, 0.2, 0.3, 0.5, 0.6, 0.7)), 2)
    rate <- B[sender, receiver]
    if (hubs) {
      rate <- rate * outer(rlnorm(n[1], -0.2, 0.5), rlnorm(n[2], -0.2, 0.5))
    }
    present <- runif(length(rate)) < rate
    rate[] <- switch(family,
      bernoulli = present,
      poisson = rpois(length(rate), 3 * rate),
      ordinal = present * rnorm(length(rate), sender - 1.5)
    )
    if ("rows" %in% hidden) rate[sample(n[1], n[1] / 6), ] <- NA
    if ("holes" %in% hidden) rate[sample(length(rate), length(rate) / 9)] <- NA
    if (length(dims) == 1) diag(rate) <- 0
    rate
  })
  list(
    A = A, sender = sender, receiver = receiver, family = family,
    bipartite = length(dims) == 2
  )
}

# Calls one of the package's functions on a design.
on_design <- function(f, design, ...) {
  A <- if (length(design$A) == 1) design$A[[1]] else design$A
  quietly(f(A, ..., family = design$family, missing = "unobserved"))
}

# Which cells are data: not NA, and off the diagonal of one mode.
data_cells <- function(A, bipartite) {
  !is.na(A) & (bipartite | row(A) != col(A))
}

zero_filled <- function(A) replace(A, is.na(A), 0)

# Thirds of the distinct weights; a spare edge or two go to the end levels.
dense_levels <- function(A) {
  edges <- which(A != 0)
  place <- rank(A[edges])
  low <- round(length(edges) / 3)
  high <- (low + length(edges)) %/% 2
  replace(A, edges, 1 + (place > low) + (place > high))
}

# One value for each cell: the sum of `x` over the cell's block.
over_block <- function(x, sender, receiver) {
  unname(t(rowsum(t(rowsum(x + 0, sender)), receiver))[sender, receiver])
}

layer_matrices <- function(x) {
  if (is.matrix(x)) list(unname(x)) else lapply(asplit(x, 3), unname)
}
