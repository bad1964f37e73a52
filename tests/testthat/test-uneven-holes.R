# What a fit says where the unobserved cells lie together.

hub_rates <- function(labels, B, shape = 3) {
  weight <- function() stats::rgamma(length(labels), shape, shape)
  outer(weight(), weight()) * B[labels, labels] * !diag(length(labels))
}
counts_at <- function(rate) array(stats::rpois(rate, rate), dim(rate))
edges_at <- function(rate) pmin(counts_at(rate), 1)
halves <- rep(1:2, each = 100)

test_that("models that lost by far have no say in bunched holes", {
  set.seed(1)
  for (draw in 1:3) {
    rate <- hub_rates(halves, planted_blocks(2, 1.3, 0.12))
    A <- counts_at(rate)
    A[1:50, 1:100] <- NA
    fit <- quietly(
      select_scbm(A, family = "poisson", missing = "unobserved", effort = 0)
    )
    imputed <- predict(fit, type = "posterior")[is.na(A)]
    expect_near(mean(imputed) / mean(rate[is.na(A)]), 1, 0.15)
  }
  bunched <- function(hidden) {
    A <- replace(counts_at(rate), hidden, NA)
    has_bunched_holes(observed_layer(as_adjacency(A, missing = "unobserved")))
  }
  expect_false(quietly(bunched(stats::runif(200^2) < 0.5)))
  expect_false(quietly(bunched(row(A) <= 40 | col(A) > 150)))
})

test_that("a group that one layer missed whole is imputed like the others", {
  skip_if_brief()
  set.seed(2)
  labels <- rep(1:3, each = 40)
  for (draw in 1:4) {
    weights <- hub_rates(labels, matrix(1, 3, 3))
    a <- edges_at(weights * planted_blocks(3, 0.45, 0.05)[labels, labels])
    b <- edges_at(0.2 * weights)
    b[labels == 1, ] <- NA
    fit <- quietly(select_scbm(list(a, b), missing = "unobserved", effort = 0))
    imputed <- predict(fit, type = "posterior")[labels == 1, , 2]
    expect_near(mean(imputed) / mean(b, na.rm = TRUE), 1, 0.25)
  }
})

test_that("a group with one respondent gets a wide interval", {
  skip_if_brief()
  set.seed(3)
  labels <- rep(1:2, c(80, 40))
  covered <- replicate(30, {
    rate <- hub_rates(labels, planted_blocks(2, 1.35, 0.15), shape = 2)
    layers <- list(a = counts_at(rate), b = counts_at(rate))
    layers$b[82:120, ] <- NA
    fit <- quietly(fit_scbm(
      layers, 2, 2,
      family = "poisson", degree_correction = TRUE, missing = "unobserved",
      effort = 0
    ))
    ends <- confint(fit, "B[2,2,b]")
    findInterval(sum(rate[81:120, 81:120]) / (40 * 39), ends) == 1
  })
  expect_gte(mean(covered), 0.8)
})

test_that("a weight allows for the blocks in which a node's holes lie", {
  set.seed(4)
  A <- edges_at(hub_rates(halves, planted_blocks(2, 0.4, 0.04), shape = 10))
  A[1:50, 1:100] <- NA
  fit <- quietly(fit_scbm(
    A, 2, 2,
    degree_correction = TRUE, missing = "unobserved", roles = "same"
  ))
  expect_near(mean(fit$sender_weight[1:50]), 1, 0.2)
})

test_that("printed sizes say how many labels are guesses", {
  set.seed(5)
  B <- planted_blocks(2, 0.6, 0.1)
  A <- matrix(stats::runif(6000) < B[rep(1:2, c(55, 45)), rep(1:2, 30)], 100)
  A[sample(100, 40), ] <- NA
  fit <- quietly(select_scbm(A, missing = "unobserved", effort = 0))
  expect_output(print(fit), "guesses for 40 senders with no observed cell")
  A <- edges_at(B[halves, halves] * !diag(200))
  A[1:20 * 10, ] <- NA
  placed <- quietly(select_scbm(A, missing = "unobserved", effort = 0))
  expect_no_match(capture_output(print(placed)), "guesses")
})
