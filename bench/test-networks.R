# The corrected test of one group on each public network, and the edges that
# draws from its corrected fit have, as a share of its own.
source("bench/common.R")
source("bench/networks.R")

save_result(by_row(twelve, name = "test-networks", function(name) {
  A <- public_network(name)$A
  test <- quietly(gof_test(A, 1, 1, degree_correction = TRUE, n_boot = 49))
  fit <- quietly(select_scbm(A, degree_correction = TRUE, effort = 0))
  edges <- vapply(simulate(fit, 100), function(draw) sum(draw$A), 0)
  data.frame(
    network = name, p_one_group = test$p.value, misfit = test$misfit,
    edges_drawn = mean(edges) / sum(A)
  )
}), "test-networks")
