test_that("an increasing transform of the weights changes no ordinal fit", {
  set.seed(1)
  design <- dense_design(2, "holes", "ordinal", hubs = TRUE)
  answers <- function(transform, corrected) {
    design$A <- lapply(design$A, function(A) ifelse(A == 0, 0, transform(A)))
    set.seed(2)
    fit <- on_design(
      fit_scbm, design, 2, 3,
      degree_correction = corrected, effort = 0
    )
    list(fit[c("sender", "B", "evidence", "statistic")], logLik(fit))
  }
  for (corrected in c(FALSE, TRUE)) {
    plain <- answers(identity, corrected)
    expect_identical(answers(exp, corrected), plain)
    expect_identical(answers(function(x) x^3 - 1e3, corrected), plain)
  }
})

test_that("equal weights share a level, and constant ones say nothing", {
  expect_identical(thirds(c(5, 5, 5, 5, 9, 8, 7, 6)), c(1, 1, 1, 1, 3, 3, 2, 2))
  expect_identical(thirds(c(-1, 4, -1)), c(1, 2, 1))
  set.seed(3)
  A <- simulate_scbm(60, 2, 2, 0.6)$A
  fits <- Map(function(A, family) {
    set.seed(4)
    fit_scbm(A, 2, 2, family = family, roles = "separate", effort = 0)
  }, list(A, -2.5 * A), c("bernoulli", "ordinal"))
  for (field in c("sender", "B", "evidence", "statistic")) {
    expect_equal(fits[[2]][[field]], fits[[1]][[field]], tolerance = 1e-6)
  }
})

test_that("levels are the most even of all cuts, whichever way a scale runs", {
  set.seed(5)
  for (draw in 1:200) {
    k <- sample(4:9, 1)
    x <- rep(seq_len(k), 1 + stats::rnbinom(k, 0.7, mu = 2000))
    squares <- utils::combn(k - 1, 2, function(cut) {
      sum(tabulate(1 + (x > cut[1]) + (x > cut[2]))^2)
    })
    expect_true(
      sum(tabulate(thirds(x))^2) == min(squares) &&
        identical(thirds(-x), 4 - thirds(x))
    )
  }
  expect_identical(tabulate(thirds(rep(1:4, 5))), c(5L, 10L, 5L))
})

test_that("node effects on weights are found, and make no groups", {
  set.seed(5)
  n <- 70
  effect <- list(rnorm(n), rnorm(n))
  A <- exp(outer(effect[[1]], effect[[2]], "+") + rnorm(n^2)) *
    (runif(n^2) < 0.4) * !diag(n)
  cut <- weight_levels(list(A = methods::as(A, "CsparseMatrix")), TRUE)
  expect_gt(cor(cut$sender, effect[[1]]), 0.95)
  expect_gt(cor(cut$receiver, effect[[2]]), 0.95)
  fit <- select_scbm(A, family = "ordinal", effort = 0)
  expect_identical(pair_of(fit), c(1L, 1L))
  expect_true(fit$degree_correction)
  means <- predict(fit, type = "response")
  expect_gt(cor(log(means[A > 0]), log(A[A > 0])), 0.75)
})

wide_means <- rbind(c(4, 1, 2), c(1, 4, 0.5))

test_that("groups are found in overdispersed and in negative weights", {
  set.seed(6)
  sender <- random_labels(90, 2)
  receiver <- random_labels(90, 3)
  mean <- wide_means[sender, receiver]
  weights <- list(rnbinom(8100, size = 1, mu = mean), rnorm(8100, mean - 3, 2))
  for (x in weights) {
    fit <- select_scbm(x * !diag(90), family = "ordinal", effort = 0)
    expect_identical(pair_of(fit), 2:3)
    expect_gt(adjusted_rand(fit$receiver, receiver), 0.9)
  }
})

test_that("overdispersed counts get a warning, and Poisson counts none", {
  set.seed(7)
  mean <- wide_means[random_labels(70, 2), random_labels(70, 3)] * !diag(70)
  counts <- function(x, ...) {
    fit_scbm(matrix(x, 70), ..., family = "poisson", effort = 0)
  }
  expect_warning(
    counts(rnbinom(4900, size = 2, mu = mean), 2, 3),
    "ordinal",
    class = "digof_overdispersion_warning"
  )
  for (scale in c(0.03, 1, 1000)) {
    expect_no_warning(counts(rpois(4900, scale * mean), 2, 3))
    # Too few groups are not overdispersion.
    expect_no_warning(counts(rpois(4900, scale * mean), 1, 1))
    hubs <- rpois(4900, scale * mean * outer(rlnorm(70), rlnorm(70)))
    expect_no_warning(counts(hubs, 2, 3, degree_correction = TRUE))
  }
})

test_that("groups that differ only in their weights are found", {
  set.seed(1)
  sim <- simulate_scbm(
    200,
    B = matrix(0.3, 2, 3), log_weight = 0.7 * diag(1, 2, 3), family = "ordinal"
  )
  fit <- select_scbm(sim, degree_correction = FALSE, effort = 0)
  expect_identical(pair_of(fit), 2:3)
})

test_that("node effects are found on their true scale, however weights tie", {
  set.seed(8)
  n <- 150
  effect <- list(rnorm(n, 0, 0.8), rnorm(n, 0, 1.5))
  noise <- rnorm(n^2)
  score <- outer(effect[[1]], effect[[2]], "+") + noise
  weights <- list(exp(score), findInterval(score, -1:2) + 1, sign(score))
  # Fewer values say less of the noise.
  least_cor <- c(0.97, 0.7, 0.3)
  for (w in 1:3) {
    A <- methods::as(weights[[w]] * !diag(n), "CsparseMatrix")
    cut <- weight_levels(list(A = A), TRUE)
    slopes <- mapply(
      function(found, true) cov(found, true) / var(true),
      cut[c("sender", "receiver")], effect
    )
    expect_near(slopes, 1, 0.07)
    expect_near(sd(cut$score), 1, 0.03)
    expect_gt(cor(cut$score, noise[!diag(n)]), least_cor[w])
  }
})

test_that("the evidence of node effects is that of a normal integral", {
  set.seed(9)
  n <- c(60, 40)
  signs <- sign(rnorm(n[1], 0.3, 0.8) + matrix(rnorm(prod(n)), n[1]))
  # Only senders have effects, so each is one integral.
  marginal <- function(prior) {
    grid <- seq(-5, 5, 0.05)
    chance <- pnorm(prior[1] + exp(prior[2]) * grid)
    up <- rowSums(signs > 0)
    likely <- outer(up, chance, function(up, p) p^up * (1 - p)^(n[2] - up))
    sum(log(likely %*% proportions(dnorm(grid))))
  }
  best <- optim(c(0, 0), marginal, control = list(fnscale = -1))$value
  found <- node_effects(
    list(A = methods::as(signs, "CsparseMatrix")), (signs + 3) / 2
  )
  # Each side is charged the log of its nodes for its prior.
  expect_near(found$evidence + sum(log(n)), best, 3)
})

test_that("ratings with node effects make no groups", {
  skip_if_brief()
  set.seed(10)
  n <- 120
  score <- function(sd) {
    outer(rnorm(n, 0, 0.7), rnorm(n, 0, sd), "+") + rnorm(n^2)
  }
  present <- matrix(runif(n^2) < 0.3, n)
  ratings <- list(
    sign(score(0.7) + 0.8) * present, findInterval(score(0), -1:2) + 1,
    findInterval(score(1.5), c(-1, 1)) + 1, present / rowSums(present)
  )
  for (A in ratings) {
    fit <- select_scbm(A * !diag(n), family = "ordinal", effort = 0)
    expect_identical(pair_of(fit), c(1L, 1L))
  }
})

test_that("runs agree on a complete network with node effects", {
  set.seed(11)
  mass <- rlnorm(60)
  group <- rep(1:3, 20)
  A <- outer(mass, mass) * exp(outer(group, group, "==") + rnorm(60^2))
  fit <- select_scbm(A * !diag(60), family = "ordinal")
  expect_identical(pair_of(fit), c(3L, 3L))
  expect_near(fit$runs, fit$evidence, 0.5)
  expect_near(mean(predict(fit, type = "posterior")), mean(fitted(fit)), 0.01)
})

# Weights of a few values, from a score with node and block effects.
rated <- function(n, block, cuts, density) {
  labels <- Map(random_labels, n, dim(block))
  score <- block[labels[[1]], labels[[2]]] + rnorm(n^2) +
    outer(rnorm(n, 0, 0.7), rnorm(n, 0, 0.7), "+")
  A <- (findInterval(score, cuts) + 1) * (runif(n^2) < density) * !diag(n)
  list(A = A, sender = labels[[1]], receiver = labels[[2]])
}

test_that("groups in signs and ratings are not split by their nodes' effects", {
  skip_if_brief()
  set.seed(12)
  block <- 2 * diag(1, 2, 3) - 1
  for (cuts in list(0, c(-1, 0), -1:2)) {
    sim <- rated(130, block, cuts, 0.5)
    fit <- select_scbm(sim$A, family = "ordinal", effort = 0)
    expect_identical(pair_of(fit), 2:3)
    expect_gt(adjusted_rand(fit$sender, sim$sender), 0.9)
  }
  # Every fit of the network has the same levels to explain.
  other <- fit_scbm(
    sim$A, 1, 2,
    family = "ordinal", degree_correction = TRUE, effort = 0
  )
  expect_identical(other$network$cut_groups, fit$network$cut_groups)
})

test_that("draws keep each block's share of signs, node effects and all", {
  set.seed(16)
  sim <- rated(100, 3 * diag(2) - 1.5, 0, 0.6)
  fit <- fit_scbm(
    sim$A, 2, 2,
    family = "ordinal", degree_correction = TRUE, effort = 0
  )
  shares <- function(A) {
    total <- function(x) over_block(x, sim$sender, sim$receiver)
    total(as.matrix(A) == 2) / total(as.matrix(A) > 0)
  }
  drawn <- lapply(simulate(fit, 5), function(x) shares(x$A))
  expect_near(Reduce(`+`, drawn) / 5, shares(sim$A), 0.015)
  totals <- function(A) over_block(A, sim$sender, sim$receiver)
  expect_near(totals(predict(fit, type = "response")) / totals(sim$A), 1, 0.02)
})

test_that("the law of a sum is that of all pairs", {
  set.seed(17)
  x <- rexp(300)
  y <- c(rnorm(200), rep(4, 50))
  law <- law_of_sum(x, y)
  # Each part is rounded by at most half a step.
  step <- diff(law$at)[1]
  below <- ecdf(outer(x, y, `+`))
  expect_gte(min(law$share - below(law$at - step)), -1e-12)
  expect_lte(max(law$share - below(law$at + step)), 1e-12)
  expect_lt(step, diff(range(outer(x, y, `+`))) / 1000)
  expect_identical(range(law_of_sum(c(1, 1), c(2, 2))$share), c(0, 1))
})

test_that("node effects cost draws and predictions no extreme weights", {
  set.seed(18)
  A <- simulate_scbm(200, B = matrix(0.1))$A
  at <- edge_ends(A)
  score <- 0.7 * (rnorm(200)[at$i] + rnorm(200)[at$j]) + rnorm(length(at$i))
  for (weights in list(exp(score), 1 + rpois(length(score), exp(score - 1)))) {
    A@x <- weights
    fit <- fit_scbm(A, 1, 1, family = "ordinal", degree_correction = TRUE)
    drawn <- unlist(lapply(simulate(fit, 20), function(sim) sim$A@x))
    heavy <- quantile(weights, 0.99)
    expect_near(mean(drawn > heavy) / mean(weights > heavy), 1, 0.12)
    expect_near(sum(predict(fit, type = "response")) / sum(weights), 1, 0.04)
  }
})

test_that("a node's degree is scaled up by its unobserved cells", {
  A <- rbind(c(1, 1, NA, NA), c(1, 0, 1, 0), NA, c(0, 0, 1, 0))
  A <- as_adjacency(A, missing = "unobserved", bipartite = TRUE)
  # Half of the ten observed cells have an edge.
  expect_equal(whole_degrees(observed_layer(A)), list(
    sender = c(2 + 2 * 4 / 6, 2, 2, 1),
    receiver = c(2 + 4 / 7, 1 + 3 / 7, 2 + 2 * 4 / 6, 2 * 2 / 6)
  ))
})

test_that("unobserved nodes get the weights of their like, not the lightest", {
  set.seed(19)
  size <- rep(stats::qnorm(1:40 / 41), 3)
  score <- 0.6 * outer(size, size, `+`)
  full <- (runif(120^2) < pexp(0.3 * exp(score))) * !diag(120)
  full <- full * exp(score + rnorm(120^2, 0, 0.5))
  for (place in list(row(full), col(full))) {
    hidden <- place <= 40 & !diag(120)
    fit <- fit_scbm(
      replace(full, hidden, NA), 1, 1,
      family = "ordinal", missing = "unobserved", degree_correction = TRUE
    )
    imputed <- predict(fit, type = "response")[hidden]
    expect_near(mean(imputed) / mean(full[hidden]), 1, 0.2)
  }
})

test_that("the blocks' effects are those of a probit regression", {
  set.seed(13)
  sim <- rated(70, rbind(c(1, -0.5), c(0, 0.5)), 0, 1)
  A <- methods::as(sim$A, "CsparseMatrix")
  at <- edge_ends(A)
  both <- sim$sender[at$i] == 1 & sim$receiver[at$j] == 1
  wanted <- coef(glm(
    A@x == 2 ~ both + factor(at$i) + factor(at$j), binomial("probit")
  ))[[2]]
  found <- node_effects(list(A = A), A@x, sim[c("sender", "receiver")])$block
  # Fixed effects for 140 nodes inflate the regression's by a few percent.
  expect_near(sum(found * c(1, -1, -1, 1)) / wanted, 0.95, 0.05)
})

test_that("tied weights get the same levels in any order of the nodes", {
  set.seed(14)
  A <- rated(50, matrix(0), 0, 0.4)$A
  levels <- function(A) {
    cut <- weight_levels(list(A = methods::as(A, "CsparseMatrix")), TRUE)
    replace(A, A != 0, cut$level)
  }
  rows <- sample(50)
  columns <- sample(50)
  expect_identical(levels(A[rows, columns]), levels(A)[rows, columns])
  # The sides' effects are estimated in turn, so a few edges may differ.
  expect_gt(mean((levels(t(A)) == t(levels(A)))[t(A) != 0]), 0.98)

  # Nodes that nothing tells apart still get levels of their own.
  alike <- levels(matrix(1:2, 40, 30))
  expect_identical(anyDuplicated(t(alike)), 0L)
})

test_that("an ordered factor serves as weights, and none at all gets a note", {
  set.seed(15)
  edges <- data.frame(edge_ends(simulate_scbm(30, 1, 1, 0.5)$A))
  names(edges) <- c("from", "to")
  rank <- sample(3, nrow(edges), TRUE)
  edges$close <- ordered(rank, labels = c("some", "much", "all"))
  expect_message(checked_network(edges, "ordinal"), "Every edge has weight 1")
  expect_message(A <- as_adjacency(edges, weights = "close"), "Numbered")
  expect_equal(A[as.matrix(edges[1:2])], rank)
  names(edges)[3] <- "weight"
  expect_error(as_adjacency(edges), "ordered words")
})

test_that("rare heavy weights send no node's effect away", {
  set.seed(30)
  for (draw in 1:12) {
    score <- outer(rnorm(60), rnorm(60), "+") + rnorm(3600)
    A <- (runif(3600) < 0.2) * (1 + (score > 2.8)) * !diag(60)
    cut <- weight_levels(list(A = methods::as(A, "CsparseMatrix")), TRUE)
    # The true effects are standard normal.
    expect_lt(max(abs(c(cut$sender, cut$receiver))), 6)
  }
})

test_that("blocks far apart on a scale with node effects give no strata", {
  set.seed(43)
  labels <- rep(1:2, 50)
  for (gap in c(4, 10)) {
    A <- gap * outer(labels, labels, "==") + stats::rnorm(1e4) +
      outer(stats::rnorm(100), stats::rnorm(100), "+")
    fit <- quietly(select_scbm(A, family = "ordinal", effort = 0))
    expect_identical(pair_of(fit), c(2L, 2L))
  }
  A <- A - gap * outer(labels, labels, "==")
  expect_false(has_far_blocks(quietly(checked_network(A, "ordinal"))))
})

test_that("criteria warn of fits that cut one network's ratings differently", {
  set.seed(41)
  sim <- simulate_scbm(
    80,
    B = matrix(0.6, 2, 2), family = "ordinal", log_weight = diag(2, 2)
  )
  A <- sim$A
  A@x <- ceiling(5 * rank(A@x) / length(A@x))
  options <- list(A, family = "ordinal", degree_correction = TRUE)
  fit <- do.call(fit_scbm, c(options, ks = 2, kr = 2, effort = 0))
  given <- do.call(fit_given_groups, c(options, fit[c("sender", "receiver")]))
  expect_warning(AIC(fit, given), "cut the weights differently")
  expect_silent(AIC(fit, update(fit, kr = 1)))
})

test_that("draws of an ordinal fit have the B that simulate_scbm() takes", {
  set.seed(42)
  sim <- simulate_scbm(60, B = matrix(0.6), family = "ordinal")
  draw <- simulate(fit_scbm(sim, 1, 1, degree_correction = FALSE))[[1]]
  expect_near(c(draw$B), length(sim$A@x) / (60 * 59), 1e-9)
})

test_that("blocks of nearly one level take the regularised statistic", {
  set.seed(43)
  sim <- simulate_scbm(60, B = matrix(1), family = "ordinal")
  fit <- digof(sim, statistic = "auto")
  expect_identical(fit$spec$statistic, "regularised")
})
