# How often gof_test() rejects one group where there are two, in the weights, in
# one layer or in many: with all its looks, and by the main one alone.
source("bench/common.R")
draws <- 60

# `within` and `between` are densities; each weight is a function of whether its
# ends share a group.
halves <- function(n, within, between = within, weight = function(same) 1) {
  same <- outer(1:n, 1:n, "+") %% 2 == 0
  (stats::runif(n^2) < ifelse(same, within, between)) * weight(same) * !diag(n)
}
normal <- function(shift = 0, spread = 1) {
  function(same) shift * same + spread^same * stats::rnorm(length(same))
}
noise <- function(layers, ...) lapply(seq_len(layers), function(l) halves(...))

cells <- alist(
  "Heavier within groups, n 300, degree 15" =
    halves(300, 0.05, weight = normal(shift = 1)),
  "More spread within groups, n 120, degree 36" =
    halves(120, 0.3, weight = normal(spread = 3)),
  "Twice as many enemies as friends, n 100" =
    halves(100, 0.05, 0.1, function(same) 2 * same - 1),
  "A dense layer beside sparse noise, n 120" =
    list(halves(120, 0.9, 0.75), halves(120, 0.05)),
  "One layer of ten, n 120" =
    c(list(halves(120, 0.21, 0.09)), noise(9, 120, 0.15)),
  "Twenty layers of mean degree 0.5, n 400" = noise(20, 400, 0.002, 0.0005),
  "Denser within groups, weights alike, n 200" =
    halves(200, 0.13, 0.07, normal()),
  "Twenty faint layers that cancel, n 120" =
    c(noise(10, 120, 0.17, 0.13), noise(10, 120, 0.13, 0.17))
)

save_result(by_row(names(cells), name = "test-looks", function(cell) {
  p <- replicate(draws, {
    A <- eval(cells[[cell]])
    family <- if (is.list(A)) "bernoulli" else "ordinal"
    test <- quietly(gof_test(A, 1, 1, family = family, n_boot = 99))
    c(test$p.value, test$looks$p.value[1])
  })
  power <- rowMeans(p <= 0.05)
  data.frame(cell, draws, all = power[1], main = power[2])
}), "test-looks")
