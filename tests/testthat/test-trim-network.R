trim_by_definition <- function(x) {
  while (!all(kept <- rowSums(x) > 0 & colSums(x) > 0)) {
    x <- x[kept, kept, drop = FALSE]
  }
  reach <- x + t(x) + diag(nrow(x)) > 0
  for (step in 1:5) {
    reach <- reach %*% reach > 0
  }
  kept <- reach[which.max(rowSums(reach)), ]
  x[kept, kept]
}

test_that("trimming agrees with its definition", {
  set.seed(1)
  for (draw in 1:50) {
    x <- matrix(stats::rpois(900, 0.04), 30, dimnames = list(1:30, 1:30))
    x[29, 30] <- x[30, 29] <- 1
    diag(x) <- 0
    expect_equal(as.matrix(quietly(trim_network(x))), trim_by_definition(x))
  }
})

test_that("a two-mode network keeps its largest component", {
  A <- network_of(1:3, 1, 1, 1, 2, 2, 5, 2, 3, 1, 3, 3, 2, receivers = 1:4)
  core <- network_of(2:3, 1, 1, 5, 1, 2, 1, 2, 2, 2, receivers = 2:3)
  expect_network(trim_network(A), core)
  expect_said(trim_network(A), trim_network(data.frame(from = 1:2, to = 2:3)))
})

test_that("a long tail is trimmed", {
  n <- 50000L
  edges <- data.frame(from = c(3L, seq_len(n - 1)), to = seq_len(n))
  expect_network(trim_network(edges), cycle_of())
})

test_that("the paper's networks trim to its sizes", {
  sizes <- list(
    out.moreno_hens_hens = c(31, 465),
    out.moreno_innovation_innovation = c(95, 458),
    "filmtrust-trust.librec.txt" = c(347, 1254),
    "inf-openflights.edges" = c(2868, 30404)
  )
  for (name in names(sizes)) {
    A <- quietly(trim_network(read_network(shared_file("data/paper", name))))
    expect_equal(c(nrow(A), length(A@x)), sizes[[name]], label = name)
  }
})
