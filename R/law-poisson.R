# Counts, with node weights or without.

law_poisson <- list(
  most = Inf,
  valued = TRUE,
  linear = TRUE,
  mean = function(rate) rate,
  variance = function(mean) mean,
  cumulant = function(mean) 1 / mean,
  log_lik = function(rate, value, blocks) {
    sum(value * log(rate) - lgamma(value + 1)) -
      sum(blocks$B * blocks$cells(1))
  },
  # One event at its first arrival, and then those of the time that is left.
  values = function(rate) {
    left <- rate + log1p(stats::runif(length(rate)) * expm1(-rate))
    1 + stats::rpois(length(rate), pmax(left, 0))
  }
)

# Edges that are present or absent, scored as if they were counts, with means
# cut off at 1. The paper's functions correct for degree in this way.
law_capped <- utils::modifyList(
  law_poisson, law_bernoulli[c("valued", "mean", "values")]
)
