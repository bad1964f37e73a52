# How many tiny groups of hubs one climb leaves in a real network. Seeds spread
# by about one group, so it takes hundreds to judge the mean.
source("bench/common.R")
A <- quietly(read_network(
  shared("data", "labelled", "email_eu_core_edges.csv")
))

of_hubs <- function(labels, degree) {
  sum(tabulate(labels) < 10 & tapply(degree, labels, mean) > 4 * mean(degree))
}

kept <- by_row(seq_len(200), name = "select-hubs", function(draw) {
  fit <- quietly(select_scbm(A, degree_correction = TRUE, effort = 0))
  data.frame(
    groups = of_hubs(fit$sender, rowSums(A != 0)) +
      of_hubs(fit$receiver, colSums(A != 0))
  )
})$groups

print(c(mean = mean(kept), error = stats::sd(kept) / sqrt(length(kept))))
