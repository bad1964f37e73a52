# How often gof_test() rejects a true model at the 5% level, under "auto" and
# with estimated labels. A bootstrap of 19 draws gives a test of the same size
# as a longer one, and only less power.
source("bench/common.R")

# Networks come in rounds, until a cell's rate is a standard error inside the
# band, or its 95% interval is wholly outside, or it has had the most.
band <- c(0.03, 0.07)
round_draws <- 300
most_draws <- 1800

interval <- function(p) stats::binom.test(sum(p <= 0.05), length(p))$conf.int

is_settled <- function(p) {
  error <- sqrt(band * (1 - band) / length(p))
  size <- mean(p <= 0.05)
  (size > band[1] + error[1] && size < band[2] - error[2]) ||
    interval(p)[2] < band[1] || interval(p)[1] > band[2] ||
    length(p) >= most_draws
}

hubs <- function(...) simulate_scbm(..., degree_correction = TRUE)
counts <- function(...) simulate_scbm(..., family = "poisson")
sharp <- function(n, k, degree) {
  simulate_scbm(n, B = planted(k, 20, 1) * degree * k / n / (19 + k))
}

cells <- alist(
  "(1,1), n 100, degree 8" = with_degree(100, 1, 1, 8),
  "(1,1), n 100, degree 50" = with_degree(100, 1, 1, 50),
  "(1,1), n 300, degree 8" = with_degree(300, 1, 1, 8),
  "(1,1), n 300, degree 27" = with_degree(300, 1, 1, 27),
  "(1,1), n 300, degree 240" = with_degree(300, 1, 1, 240),
  "(1,1), n 1000, degree 20" = with_degree(1000, 1, 1, 20),
  "(1,1), n 1000, degree 45" = with_degree(1000, 1, 1, 45),
  "(1,1), n 2000, degree 8" = with_degree(2000, 1, 1, 8),
  "(1,1), n 2000, degree 100" = with_degree(2000, 1, 1, 100),
  "(1,2), n 200, degree 22" = with_degree(200, 1, 2, 22),
  "(2,2), n 100, degree 28" = with_degree(100, 2, 2, 28),
  "(2,2), n 500, degree 8" = sharp(500, 2, 8),
  "(2,2), n 1000, degree 165" = with_degree(1000, 2, 2, 165),
  "(2,3), n 100, degree 35" = with_degree(100, 2, 3, 35),
  "(2,3), n 200, degree 17" = with_degree(200, 2, 3, 17.3),
  "(2,3), n 200, degree 43" = with_degree(200, 2, 3, 43),
  "(2,3), n 600, degree 26" = with_degree(600, 2, 3, 26),
  "(2,3), n 600, degree 52" = with_degree(600, 2, 3, 52),
  "(3,3), n 1000, degree 12" = sharp(1000, 3, 12),
  "(3,4), n 200, degree 60" = with_degree(200, 3, 4, 60),
  "(3,4), n 400, degree 45" = with_degree(400, 3, 4, 45),
  "(3,4), n 1000, degree 38" = with_degree(1000, 3, 4, 37.5),
  "(3,4), n 2000, degree 150" = with_degree(2000, 3, 4, 150),
  "bipartite (1,1), 150 x 1200" = simulate_scbm(c(150, 1200), B = matrix(0.1)),
  "bipartite (2,3), 600 x 200" = simulate_scbm(c(600, 200), 2, 3, 0.5),
  "bipartite (2,2), 60 x 400" = simulate_scbm(c(60, 400), 2, 2, 0.5),
  "counts (1,1), n 100" = counts(100, B = matrix(1)),
  "counts (2,3), n 300" = counts(300, 2, 3, 1),
  "counts (2,2), n 300, degree 16" = counts(300, 2, 2, 0.1),
  "bipartite counts (3,2), 120 x 400" = counts(c(120, 400), 3, 2, 3),
  "corrected (1,1), n 200" = hubs(200, 1, 1, 0.1),
  "corrected (2,2), n 300" = hubs(300, 2, 2, 0.2),
  "corrected (2,3), n 400" = hubs(400, 2, 3, 0.2),
  "corrected (2,2), n 200, dense" = hubs(200, 2, 2, 0.6),
  "corrected counts (2,2), n 200" = hubs(200, 2, 2, 0.6, family = "poisson"),
  "symmetric (1,1), n 200" = symmetric(200, matrix(0.15)),
  "symmetric (2,2), n 200" = symmetric(200, planted(2, 0.3, 0.08)),
  "(2,2), n 400, a small block at 0.003" = small_block(0.003),
  "(2,2), n 400, a small block at 0.025" = small_block(0.025),
  "corrected (1,1), n 400, degree 8" = hubs(400, B = matrix(0.02)),
  "log-normal hubs (1,1), n 300" = with_hubs(300, matrix(0.04), lognormal(0.8)),
  "log-normal hubs (2,2), n 300" =
    with_hubs(300, planted(2, 0.12, 0.02), lognormal(0.8)),
  "heavy Pareto hubs (1,1), n 400" = with_hubs(400, matrix(0.03), pareto(1.8)),
  "Pareto hubs (1,1), n 1000, degree 5" = hubs(1000, B = matrix(0.005)),
  "(1,1), n 1000, degree 5" = with_degree(1000, 1, 1, 5),
  "(2,2), n 600, degree 5" = sharp(600, 2, 5),
  "two layers (2,2), n 150" = simulate_scbm(150, B = opposed),
  "two corrected layers (2,2), n 150" = hubs(150, B = opposed),
  "three layers that share edges (2,2), n 150" = overlapping(150, 0.5),
  "four waves (2,2), n 150" = waves(150, 0.5),
  "a quarter of rows missing (2,3), n 200" =
    simulate_scbm(200, 2, 3, 0.4, nonresponse = 0.25),
  "a tenth of cells missing (2,2), n 150" =
    with_holes(simulate_scbm(150, 2, 2, 0.3), 0.1),
  "weights (2,2), n 120" = simulate_scbm(
    120,
    B = matrix(0.4, 2, 2), log_weight = diag(2), family = "ordinal"
  ),
  "corrected counts (1,1), 100 x 200" = hubs(
    c(100, 200),
    B = matrix(0.15), family = "poisson"
  ),
  "shared edges, a fifth of rows missing (2,2), n 150" =
    with_silent_rows(overlapping(150, 0.5), 0.2),
  "a dense and a sparse layer (2,2), n 150" = simulate_scbm(
    150,
    B = array(c(planted(2, 0.25, 0.04), rep(0.003, 4)), c(2, 2, 2))
  ),
  "five choices each (1,1), n 150" = choices(150, 5),
  "ratings with node effects (1,1), n 60" = ratings(60),
  "signs with node effects (2,2), n 60" = ratings(60, 2 * diag(2) - 1, 0),
  "a corner of cells missing (2,2), n 150" =
    with_holes(simulate_scbm(150, 2, 2, 0.3), outer(1:150, 1:150, pmax) <= 90),
  "corrected, a third of columns missing (2,2), n 150" =
    with_holes(hubs(150, B = planted(2, 0.3, 0.06)), col(diag(150)) <= 50),
  "counts near 1,000 (2,2), n 200" = counts(200, B = planted(2, 1000, 900)),
  "corrected counts near 20 (4,4), n 60" =
    with_hubs(60, planted(4, 20, 1), lognormal(0.7), family = "poisson"),
  "three choices in each column (1,1), n 100" =
    as_cell(t(choices(100, 3)$A)),
  "ten tokens each (1,1), 100 x 80" =
    as_cell(t(stats::rmultinom(100, 10, rep(1, 80))), "poisson"),
  "an edge list (1,1), 20 x 500" =
    as_cell(listed(matrix(stats::rbinom(1e4, 1, 0.05), 20))),
  "mostly top marks (1,1), n 60" = as_cell(
    sample(3, 3600, TRUE, c(0.02, 0.13, 0.85)) * !diag(60), "ordinal"
  ),
  "a one-mode edge list (1,1), n 200, degree 1.5" =
    as_cell(without_isolates(simulate_scbm(200, B = matrix(1.5 / 200))$A)),
  "sparse weights (2,2), n 200, degree 12" = simulate_scbm(
    200,
    B = matrix(0.06, 2, 2), log_weight = 2 * diag(2), family = "ordinal"
  ),
  "a tenth of signs negative (1,1), n 150" = as_cell(
    sample(-1:1, 150^2, TRUE, c(0.01, 0.9, 0.09)) * !diag(150), "ordinal"
  ),
  "sparse ratings with node effects (1,1), n 80" = thinned(ratings(80), 0.25),
  "returned weights (1,1), n 100" = simulate_scbm(
    100,
    B = matrix(0.15), family = "ordinal", reciprocity = 0.5
  ),
  "ten earlier nodes cited (1,1), n 100" = citations(100, 10),
  "three of ten ranked (1,1), 200 x 10" = as_cell(
    t(replicate(200, replace(numeric(10), sample(10, 3), 1:3))), "ordinal"
  ),
  "two layers of weights (2,2), n 100" = simulate_scbm(
    100,
    B = opposed, family = "ordinal"
  ),
  "three thresholds, in any order (2,2), n 150" = nested(150, TRUE),
  "a layer and two parts of it, in any order (2,2), n 150" = nested(150, FALSE),
  "ten sparse layers (2,2), n 150" =
    simulate_scbm(150, B = array(planted(2, 0.03, 0.003), c(2, 2, 10))),
  "six corrected layers (1,1), n 100" = hubs(100, B = array(0.03, c(1, 1, 6))),
  "eight near copies (2,2), n 100" = overlapping(100, 0.8, 8)
)

thinned <- function(sim, share) {
  replace(sim, "A", list(sim$A * (stats::runif(length(sim$A)) < share)))
}

# No node can cite a later one, so those cells are unobserved.
citations <- function(n, each) {
  A <- matrix(0, n, n)
  for (i in 2:n) A[i, sample(i - 1, min(each, i - 1))] <- 1
  with_holes(as_cell(A), upper.tri(A))
}

as_cell <- function(A, family = "bernoulli") {
  list(A = A, B = matrix(1), family = family)
}

listed <- function(A) A[rowSums(A) > 0, colSums(A) > 0]

without_isolates <- function(A) {
  linked <- rowSums(A) + colSums(A) > 0
  A[linked, linked]
}

opposed <- array(c(planted(2, 0.2, 0.05), planted(2, 0.05, 0.2)), c(2, 2, 2))

# In a share of its cells, each layer is a copy of one hidden network.
overlapping <- function(n, share, count = 3) {
  sim <- simulate_scbm(n, B = array(planted(2, 0.2, 0.05), c(2, 2, count + 1)))
  layers <- lapply(sim$A, as.matrix)
  sim$A <- lapply(layers[-1], function(A) {
    copied <- stats::runif(n^2) < share
    replace(A, copied, layers[[1]][copied])
  })
  sim$B <- sim$B[, , -1]
  sim
}

# Each layer keeps a share of the cells of the one before.
waves <- function(n, share) {
  sim <- simulate_scbm(n, B = array(planted(2, 0.2, 0.05), c(2, 2, 4)))
  sim$A <- Reduce(function(before, A) {
    kept <- stats::runif(n^2) < share
    replace(A, kept, before[kept])
  }, lapply(sim$A, as.matrix), accumulate = TRUE)
  sim
}

# A layer, half of its edges, and half of those or of the first again.
nested <- function(n, in_turn) {
  sim <- simulate_scbm(n, B = planted(2, 0.3, 0.1))
  half <- thinned(sim, 0.5)
  third <- thinned(if (in_turn) half else sim, 0.5)
  replace(sim, "A", list(sample(list(sim$A, half$A, third$A))))
}

# `share` is the chance of a hole, for all cells or for each.
with_holes <- function(sim, share) {
  A <- as.matrix(sim$A)
  A[stats::runif(length(A)) < share] <- NA
  sim$A <- quietly(as_adjacency(A, missing = "unobserved"))
  sim
}

with_silent_rows <- function(sim, share) {
  silent <- stats::runif(length(sim$sender)) < share
  sim$A <- quietly(as_layers(
    lapply(sim$A, function(A) replace(A, silent, NA)),
    missing = "unobserved"
  ))
  sim
}

choices <- function(n, each) {
  named <- lapply(seq_len(n), function(i) sample(seq_len(n)[-i], each))
  senders <- rep(seq_len(n), each = each)
  as_cell(sparseMatrix(senders, unlist(named), dims = c(n, n)))
}

ratings <- function(n, B = matrix(0), cuts = c(-2, -1, 1, 2)) {
  labels <- rep_len(seq_len(nrow(B)), n)
  score <- outer(stats::rnorm(n), stats::rnorm(n), "+") + stats::rnorm(n^2)
  A <- (findInterval(score + B[labels, labels], cuts) + 1) * (1 - diag(n))
  list(A = A, B = B, sender_weight = 1, family = "ordinal")
}

small_block <- function(density) {
  labels <- rep(1:2, c(365, 35))
  B <- matrix(c(0.3, 0.5, 0.5, density), 2)
  simulate_scbm(B = B, sender = labels, receiver = labels)
}

symmetric <- function(n, B) {
  labels <- sample(nrow(B), n, replace = TRUE)
  sim <- simulate_scbm(B = B, sender = labels, receiver = labels)
  sim$A <- forceSymmetric(sim$A)
  sim
}

one_test <- function(cell) {
  sim <- eval(cell)
  fit <- quietly(fit_scbm(
    sim$A, nrow(sim$B), ncol(sim$B),
    family = sim$family,
    degree_correction = !is.null(sim$sender_weight), effort = 0
  ))
  test <- rejection(function(n_boot) gof_test(fit, n_boot = n_boot))
  c(p = test$p.value, formula = test$calibration != "bootstrap")
}

tests <- by_row(names(cells), name = "test-size", function(cell) {
  found <- NULL
  while (is.null(found) || !is_settled(found[, "p"])) {
    found <- rbind(found, t(replicate(round_draws, one_test(cells[[cell]]))))
  }
  data.frame(cell, found)
})

by_cell <- split(tests, factor(tests$cell, names(cells)))
save_result(do.call(rbind, lapply(by_cell, function(cell) {
  size <- mean(cell$p <= 0.05)
  range <- interval(cell$p)
  data.frame(
    cell = cell$cell[1], draws = nrow(cell), by_formula = mean(cell$formula),
    size, low = range[1], high = range[2]
  )
})), "test-size")

# For the Q-Q plot: quantiles of the formula's p-values, cell by cell.
levels <- c(0.005, 0.01, 0.025, seq(0.05, 0.95, by = 0.05))
by_formula <- Filter(function(cell) all(cell$formula == 1), by_cell)
save_result(do.call(rbind, lapply(by_formula, function(cell) {
  p <- stats::quantile(cell$p, levels, names = FALSE)
  data.frame(cell = cell$cell[1], level = levels, p)
})), "test-quantiles", show = FALSE)
