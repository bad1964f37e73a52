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

# A design's first layer, matched and then summed cell by cell.
dense_match <- function(design, law, shrunk = FALSE) {
  A <- design$A[[1]]
  seen <- data_cells(A, design$bipartite)
  hidden <- which(rowSums(seen) == 0)
  holes <- which(is.na(A) & !row(A) %in% hidden)
  holes <- holes[design$bipartite | row(A)[holes] != col(A)[holes]]
  A <- zero_filled(A) * seen
  at <- which(A != 0, arr.ind = TRUE)
  layer <- list(
    A = Matrix::sparseMatrix(at[, 1], at[, 2], x = A[at], dims = dim(A)),
    unobserved = list(rows = hidden, i = row(A)[holes], j = col(A)[holes])
  )
  model <- matched_model(
    layer, design[c("sender", "receiver")],
    respec(new_spec(design$family, TRUE), law = law), design$bipartite, shrunk
  )
  rate <- model$B[design$sender, design$receiver] *
    outer(model$sender_weight, model$receiver_weight)
  mean <- seen * switch(law,
    poisson = rate,
    capped = pmin(rate, 1),
    cloglog = 1 - exp(-rate),
    cubic = 1 - exp(-rate - 1.7 * rate^3)
  )
  if (design$family == "ordinal") A <- 1 * (A != 0)
  total <- function(x) over_block(x, design$sender, design$receiver)
  list(
    model = model, hidden = hidden, mean = mean,
    degree_miss = max(abs(c(rowSums(mean - A), colSums(mean - A)))),
    block_miss = max(abs(total(mean - A)) / pmax(total(A), 1))
  )
}
