ties <- function(i, j, n = max(i, j), x = 1) {
  Matrix::sparseMatrix(i, j, x = x, dims = rep_len(n, 2))
}

features_of <- function(A, bipartite = FALSE) {
  layer_features(A, layer_kind(A, bipartite))
}

# Ties with probability 1 - exp(-rate * a[i] * b[j]), where a and b have hubs.
with_hubs <- function(n, rate, bipartite = FALSE) {
  mean <- rate * outer(stats::rlnorm(n[1]), stats::rlnorm(n[length(n)]))
  A <- 1 * (stats::runif(length(mean)) > exp(-mean))
  if (!bipartite) diag(A) <- 0
  ties(row(A)[A > 0], col(A)[A > 0], dim(A))
}

test_that("a directed network's features are those worked by hand", {
  # A triangle 1, 2, 3 with one mutual pair, and a tail from 3 to 4.
  A <- ties(c(1, 2, 2, 1, 3), c(2, 1, 3, 3, 4))
  expect_equal(features_of(A), c(
    reciprocity = 2 / 5, transitivity = 3 / 5, in_degree_sd = 0.5,
    out_degree_sd = sqrt(11 / 12), degree_correlation = -1 / sqrt(33)
  ))
  A@x <- c(-2, 0.5, 3, 3, 1)
  expect_equal(
    features_of(A)[c(1, 6, 7)],
    c(reciprocity = 2 / 5, density = 5 / 12, weight_sd = sqrt(4.3))
  )
})

test_that("one-mode features agree with igraph, sparse or dense", {
  skip_if_not_installed("igraph")
  withr::local_seed(1)
  for (rate in c(0.003, 0.03, 0.3, 3)) {
    A <- with_hubs(300, rate)
    g <- igraph::graph_from_adjacency_matrix(A)
    degrees <- lapply(c("in", "out"), function(m) igraph::degree(g, mode = m))
    both <- sign(A + Matrix::t(A))
    u <- igraph::graph_from_adjacency_matrix(both, "max")
    expect_equal(unname(features_of(A)), c(
      igraph::reciprocity(g), igraph::transitivity(u),
      vapply(degrees, stats::sd, 0), do.call(stats::cor, degrees)
    ))
    expect_equal(features_of(both), c(
      transitivity = igraph::transitivity(u),
      degree_sd = stats::sd(igraph::degree(u)),
      assortativity = igraph::assortativity_degree(u)
    ))
  }
})

test_that("four-cycles agree with a count by hand and with matrix products", {
  # One four-cycle and a tail: four paths lie on the cycle, and two leave it.
  A <- ties(c(1, 1, 2, 2, 2), c(1, 2, 1, 2, 3), c(2, 3))
  expect_equal(features_of(A, TRUE)[["four_cycle_closure"]], 4 / 6)
  withr::local_seed(2)
  for (n in list(c(30, 70), c(70, 30), c(40, 40))) {
    A <- with_hubs(n, 0.2, TRUE)
    dense <- as.matrix(A)
    shared <- tcrossprod(dense)
    expect_equal(.Call(C_motifs, A, TRUE), c(
      mutual = 0, cycles = sum(choose(shared[upper.tri(shared)], 2)),
      paths = sum(dense * outer(rowSums(dense) - 1, colSums(dense) - 1))
    ))
  }
})

test_that("hubs need no matrix product, and their counts do not overflow", {
  n <- 2e5
  A <- ties(c(1, rep(1:2, each = n)), c(2, rep(2 + seq_len(n), 2)))
  expect_equal(
    .Call(C_motifs, A, FALSE),
    c(mutual = 0, cycles = n, paths = n * (n + 1) + n)
  )
  expect_equal(.Call(C_motifs, A, TRUE)[["cycles"]], choose(n, 2))
  expect_error(.Call(C_motifs, A[1:2, ], FALSE), class = "digof_error")
  A@i[1] <- -1L
  expect_error(.Call(C_motifs, A, FALSE), class = "digof_error")
})

test_that("what is undefined is NA, quietly", {
  ring <- expect_silent(features_of(ties(1:4, c(2:4, 1))))
  expect_identical(unname(ring), c(0, 0, 0, 0, NA))
  empty <- expect_silent(features_of(ties(integer(), integer(), 3, numeric())))
  expect_identical(unname(empty), c(NA, NA, 0, 0, NA))
  expect_true(all(is.na(draws_range(1, c(NA, NA)))))
  expect_equal(draws_range(NA, c(1, NA, 2)), c(low = 1, high = 2, p.value = NA))
})

test_that("a value is outside the range exactly if its p-value is 5% or less", {
  expect_equal(draws_range(0, 1:199), c(low = 5, high = 195, p.value = 0.01))
  expect_equal(draws_range(3, rep(3, 50))[["p.value"]], 1)
  for (n in c(39, 60, 199)) {
    values <- seq(0, n + 1, 0.5)
    found <- vapply(values, draws_range, numeric(3), seq_len(n), bias = 1.1)
    outside <- values < found["low", ] | values > found["high", ]
    expect_identical(outside, found["p.value", ] <= 0.05)
  }
})

test_that("unobserved cells are left out of each layer and of its draws", {
  full <- ties(row(diag(4))[!diag(4)], col(diag(4))[!diag(4)])
  seen <- full
  seen[1, 2] <- NA
  attr(seen, "unobserved_rows") <- 4L
  layers <- list(gaps = seen, whole = 2 * full)
  draw <- function() list(full, 2 * full)
  table <- compare_with_draws(layers, draw, 3, FALSE, FALSE)$table
  expect_identical(table$layer, rep(c("gaps", "whole"), each = 5))
  expect_identical(table$low, table$observed)
  expect_equal(table$observed[1:4], c(1, 1, stats::sd(c(2, 1, 2, 3)), 3^-0.5))
  expect_identical(observed_cells(seen, layer_kind(seen, FALSE)), 8)
})

test_that("the draws are those of simulate(), and a seed fixes them", {
  fit <- planted(fit_scbm, 2, 3)
  check <- withr::with_seed(3, check_scbm(fit, 5))
  expect_identical(withr::with_seed(3, check_scbm(fit, 5)), check)
  A <- as.matrix(simulate(fit, seed = 3)[[1]]$A)
  expect_equal(check$draws[[1, "reciprocity"]], sum(A * t(A)) / sum(A))
  expect_named(
    tidy(check), c("statistic", "observed", "low", "high", "p.value")
  )
})

test_that("true models pass, and returned ties and hubs are found", {
  skip_if_brief()
  withr::local_seed(4)
  missed <- function(A, ...) {
    table <- tidy(check_scbm(quietly(fit_scbm(A, 1, 1, ...)), 39))
    stats::setNames(table$p.value <= 0.05, table$statistic)
  }
  even <- function() simulate_scbm(300, B = matrix(0.03))$A
  hubs <- function() {
    weights <- function() stats::runif(300, 0.3, 1.7)
    mean <- 0.03 * outer(weights(), weights())
    1 * (stats::runif(length(mean)) < mean) * !diag(300)
  }
  false_alarms <- replicate(4, c(
    missed(even(), degree_correction = FALSE),
    missed(mirrored(even()), degree_correction = FALSE),
    missed(hubs(), degree_correction = TRUE)
  ))
  expect_lt(mean(false_alarms), 0.12)
  expect_true(all(missed(hubs(), degree_correction = FALSE)[3:4]))
  A <- sign(even() + mirrored(even()))
  expect_true(missed(A, degree_correction = TRUE)[["reciprocity"]])
})

test_that("two-mode counts have statistics of their own", {
  table <- tidy(withr::with_seed(5, check_scbm(planted_counts(), 9)))
  expect_identical(table$statistic, c(
    "four_cycle_closure", "in_degree_sd", "out_degree_sd", "assortativity",
    "density", "weight_sd"
  ))
  expect_false(anyNA(table))
})

test_that("bad arguments and edited checks are refused", {
  fit <- planted(fit_scbm, 2, 3)
  expect_error(check_scbm(diag(3)), "must be a fit", class = "digof_error")
  expect_error(check_scbm(), "missing", class = "digof_error")
  expect_error(check_scbm(fit, 0), "nsim", class = "digof_error")
  expect_error(check_scbm(fit, nsims = 9), "nsims", class = "digof_error")
  expect_warning(
    check <- check_scbm(planted(digof, 1), 1), "No candidate",
    class = "digof_warning"
  )
  check$table$low <- NULL
  expect_error(print(check), "invalid check", class = "digof_error")
})

test_that("print() and the plots say what the model gets wrong", {
  table <- data.frame(
    layer = c("advice", "advice", "advice", "work"),
    statistic = c("reciprocity", "in_degree_sd", "assortativity", "density"),
    observed = c(0.4, 2, NA, 0.25), low = c(0.1, 3, NA, 0.2),
    high = c(0.2, 4, NA, 0.3), p.value = c(0.01, 0.02, NA, 0.8)
  )
  check <- structure(class = "scbm_check", list(
    table = table, draws = matrix(0, 199, 4), ks = 2L, kr = 1L,
    degree_correction = FALSE
  ))
  text <- paste(utils::capture.output(print(check)), collapse = "\n")
  expect_match(text, "Reciprocity +0.4 +0.1 to 0.2 +0.01 +above")
  expect_match(text, "misses 2 of 2:\n. Ties are returned more often")
  expect_match(text, "Popularity varies less.*Layer work.*No statistic is")
  shown <- c("advice", "work", "Reciprocity", "0.4", "0.1 to 0.2", "undefined")
  expect_true(all(shown %in% drawn_text(plot(check))))
  skip_if_not_installed("ggplot2")
  expect_true(all(shown %in% drawn_text(print(ggplot2::autoplot(check)))))
})

test_that("a widened range of a correlation stays within its bounds", {
  set.seed(1)
  # In a tree every out-degree is 1, so all of their spread passes for noise.
  tree <- data.frame(from = 2:21, to = rep(1:4, each = 5))
  fit <- fit_scbm(tree, 1, 1, degree_correction = TRUE, effort = 0)
  table <- tidy(check_scbm(fit, 39))
  ends <- table[table$statistic == "degree_correlation", c("low", "high")]
  expect_lte(max(abs(ends)), 1)
})

test_that("the noise of degrees is allowed for in the spread of counts", {
  set.seed(31)
  weights <- replicate(2, stats::runif(40, 0.3, 1.7), simplify = FALSE)
  means <- 0.8 * outer(weights[[1]], weights[[2]])
  features <- function(A) c(mean(A > 0), stats::sd(A[A > 0]))
  found <- replicate(1000, {
    A <- matrix(stats::rpois(means, means), 40)
    again <- stats::rpois(means, outer(rowSums(A), colSums(A)) / sum(A))
    bias <- count_noise_bias(methods::as(A, "CsparseMatrix"))
    c(features(again) / features(A), bias)
  })
  moved <- rowMeans(found) - 1
  expect_near(moved[3:4] / moved[1:2], 1, 0.25)
})

test_that("a layer is symmetric if the pairs seen both ways are", {
  set.seed(21)
  counts <- matrix(stats::rpois(30^2, 0.4), 30) * upper.tri(diag(30))
  counts <- counts + t(counts)
  held <- function(A) {
    first_layer(quietly(checked_network(A, "poisson", missing = "unobserved")))
  }
  asked <- -(1:4)
  expect_equal(
    features_of(held(counts * ifelse(1:30 <= 4, NA, 1))),
    features_of(held(counts[asked, asked]))
  )
  pair <- which(counts > 0, arr.ind = TRUE)[1, ]
  one_way <- replace(counts, rbind(pair), NA)
  both_ways <- replace(counts, rbind(pair, rev(pair)), NA)
  expect_equal(features_of(held(one_way)), features_of(held(both_ways)))
  density <- (sum(counts > 0) - 2) / (30 * 29 - 2)
  expect_equal(features_of(held(one_way))[["density"]], density)
  half <- held(replace(counts, lower.tri(counts), NA))
  expect_identical(layer_kind(half, FALSE)$shape, "directed")
})

test_that("a column that was not observed gives no in-degree", {
  set.seed(22)
  A <- matrix(stats::rbinom(30^2, 1, 0.3), 30) * !diag(30)
  A[, 1:3] <- NA
  network <- quietly(checked_network(A, missing = "unobserved"))
  received <- colSums(A)[-(1:3)]
  sent <- rowSums(A, na.rm = TRUE)
  expect_equal(features_of(network$A)[3:5], c(
    in_degree_sd = stats::sd(received), out_degree_sd = stats::sd(sent),
    degree_correlation = stats::cor(sent[-(1:3)], received)
  ))
})
