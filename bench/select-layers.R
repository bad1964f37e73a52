# select_scbm() with its defaults on layers, unobserved rows and weights.
source("bench/common.R")
draws <- 20

paper <- 0.2 + 0.7 * diag(1, 2, 3)

# A matrix whose cells are drawn, with their blocks' means, by `law`.
with_law <- function(n, means, law) {
  n <- rep_len(n, 2)
  labels <- Map(sample, dim(means), n, replace = TRUE)
  A <- matrix(law(means[labels[[1]], labels[[2]]]), n[1])
  list(A = A, B = means, family = "ordinal")
}
negative_binomial <- function(size, kept = 1) {
  function(mean) {
    stats::rnbinom(mean, size, mu = mean) * (stats::runif(mean) < kept)
  }
}
with_effects <- function(n, sd, law) {
  effects <- outer(stats::rnorm(n, 0, sd), stats::rnorm(n, 0, sd), "+")
  list(A = matrix(law(effects), n), B = matrix(1), family = "ordinal")
}
# Weights of a few values, from a score with effects of nodes and of blocks.
rated <- function(n, cuts, density) {
  with_law(n, 2 * diag(1, 2, 3) - 1, function(block) {
    effects <- outer(stats::rnorm(n, 0, 0.7), stats::rnorm(n, 0, 0.7), "+")
    score <- stats::rnorm(block, block + effects)
    (findInterval(score, cuts) + 1) * (stats::runif(block) < density)
  })
}

designs <- alist(
  "two layers whose sum has no groups" =
    simulate_scbm(200, B = array(0.2 * c(paper, 1.1 - paper), c(2, 3, 2))),
  "20 layers, each too faint alone" =
    simulate_scbm(200, B = array(planted(2, 0.022, 0.012), c(2, 2, 20))),
  "one of those layers alone" =
    simulate_scbm(200, B = planted(2, 0.022, 0.012)),
  "a quarter of the rows missing" =
    simulate_scbm(300, 2, 3, 0.2, nonresponse = 0.25),
  "(2,3), negative binomial, size 3" =
    with_law(200, 3 * paper, negative_binomial(3)),
  "(2,3), negative binomial, size 1" =
    with_law(200, 3 * paper, negative_binomial(1)),
  "(2,3), zero-inflated" =
    with_law(200, 10 * paper, negative_binomial(1e6, 0.3)),
  "no groups, negative binomial, 25 x 79" =
    with_law(c(25, 79), matrix(2), negative_binomial(0.5)),
  "(2,3), log-normal, only weights differ" = simulate_scbm(
    200,
    B = 0 * paper + 0.3, log_weight = paper, family = "ordinal"
  ),
  "no groups, node effects on log-normal weights, complete" =
    with_effects(100, 1, function(effect) stats::rlnorm(effect, effect)),
  "the same, sparse, with those effects on presence" =
    with_effects(200, 0.7, function(effect) {
      present <- stats::runif(effect) < 0.08 * exp(effect)
      stats::rlnorm(effect, effect) * present
    }),
  "no groups, negative binomial with node effects" =
    with_effects(100, 0.7, function(x) negative_binomial(2)(2 * exp(x))),
  "no groups, signed weights" = with_law(150, matrix(0), function(mean) {
    stats::rt(mean, 3) * (stats::runif(mean) < 0.3)
  }),
  "no groups, signs with node effects" = with_effects(120, 0.7, function(x) {
    sign(stats::rnorm(x, x + 0.8)) * (stats::runif(x) < 0.3)
  }),
  "no groups, three-point ratings with node effects, complete" =
    with_effects(200, 1, function(x) {
      findInterval(stats::rnorm(x, x), -1:0) + 1
    }),
  "(2,3), hubs, one group with heavy edges" = simulate_scbm(
    200,
    B = rbind(c(0.3, 0.13, 0.3), c(0.13, 0.3, 0.3)), family = "ordinal",
    log_weight = matrix(1:0, 2, 3), sender_weight = stats::runif(200, 0.3, 1.7),
    receiver_weight = stats::runif(200, 0.3, 1.7)
  ),
  "(2,3), signs with node effects" = rated(200, 0, 0.3),
  "(2,3), the same, mean degree 30" = rated(600, 0, 0.05),
  "(2,3), five-point ratings with node effects" = rated(150, -2:1, 0.4),
  "(2,2), weights with node effects, blocks far apart" =
    with_law(150, 6 * diag(2), function(block) {
      effects <- outer(stats::rnorm(150), stats::rnorm(150), "+")
      stats::rnorm(block, block + effects)
    }),
  "(6,6), one layer beside 20 without groups" = simulate_scbm(
    150,
    B = array(c(planted(6, 0.5, 0.03), rep(0.1, 36 * 20)), c(6, 6, 21))
  ),
  "(3,3), one layer beside five waves without groups" = local({
    sim <- simulate_scbm(150, B = planted(3, 0.25, 0.05))
    cells <- function(chance) matrix(stats::runif(150^2) < chance, 150)
    common <- cells(0.15)
    waves <- replicate(5, ifelse(cells(0.9), common, cells(0.15)), FALSE)
    replace(sim, "A", list(c(list(unname(as.matrix(sim$A))), waves)))
  }),
  "20 layers, each of mean degree 0.5" =
    simulate_scbm(400, B = array(planted(2, 0.002, 0.0005), c(2, 2, 20)))
)

save_result(by_row(names(designs), name = "select-layers", function(name) {
  right <- replicate(draws, {
    sim <- eval(designs[[name]])
    is_right(quietly(select_scbm(sim$A, family = sim$family)), sim)
  })
  data.frame(design = name, draws, accuracy = mean(right))
}), "select-layers")
