# A law says what a cell holds, given its rate: its block's entry of `B` times
# its two nodes' weights. Each is a list named `law_` and its name, with a twin
# in src/law_*.c:
#
# - `most`: the largest entry that `B` may have.
# - `valued`: do edges carry a value?
# - `linear`: is a cell's mean its rate, so that `B` is a ratio of totals?
# - `mean(rate)`: a cell's mean.
# - `variance(mean)`, `cumulant(mean)`: a cell's variance, and its fourth
#   cumulant once it is standardised.
# - `log_lik(rate, value, blocks)`: the log likelihood of a network, from the
#   rates and values of its edges. `blocks` has `B`, each block's `edges`, the
#   block `of_edge`, and `cells(power)`, which counts each cell by that power of
#   its weights.
# - `values(rate)`: draws the values of cells that are known to be occupied.

law_bernoulli <- list(
  most = 1,
  valued = FALSE,
  linear = TRUE,
  mean = function(rate) pmin(rate, 1),
  variance = function(mean) mean * (1 - mean),
  cumulant = function(mean) 1 / (mean * (1 - mean)) - 6,
  log_lik = function(rate, value, blocks) {
    absent <- blocks$cells(1) - blocks$edges
    sum(log(rate)) + sum((absent * log1p(-blocks$B))[absent > 0.5])
  },
  values = function(rate) rep(1, length(rate))
)
