# The dense matrix that a result stands for.
spelled_out <- function(A) {
  x <- unname(as.matrix(A))
  x[attr(A, "unobserved_rows"), ] <- NA
  if (!is_bipartite(A)) diag(x) <- 0
  x
}

test_that("unobserved cells stay, and pass through again", {
  set.seed(1)
  x <- matrix(sample(c(0, 0, 1, -2.5, NA, NaN), 64, TRUE), 8)
  expected <- replace(x, is.na(x), NA)
  diag(expected) <- 0
  all <- edges_of(c(row(x)), c(col(x)), weight = c(x))
  for (A in quietly(list(
    as_adjacency(x, missing = "unobserved"),
    as_adjacency(Matrix::Matrix(x, sparse = TRUE), missing = "unobserved"),
    as_adjacency(all, missing = "unobserved"),
    as_adjacency(all[!is.na(all$weight), ], unlisted = "unobserved"),
    read_text(apply(x, 1, toString), missing = "unobserved")
  ))) {
    expect_identical(spelled_out(A), expected)
    expect_identical(attr(A, "missing"), "unobserved")
    expect_identical(expect_silent(as_adjacency(A)), A)
    expect_identical(inspect(A)[["unobserved"]], sum(is.na(expected)))
  }
  expect_identical(
    spelled_out(quietly(as_adjacency(A, missing = "absent"))),
    replace(expected, is.na(expected), 0)
  )
  expect_identical(
    spelled_out(as_adjacency(A, weights = FALSE)), 1 * (expected != 0)
  )
})

test_that("the rows of nonrespondents hold no entries", {
  n <- 1e5
  A <- as_adjacency(edges_of(1:3, 2:4), nodes = 1:n, nonrespondents = 4:n)
  expect_identical(attr(A, "unobserved_rows"), 4:n)
  expect_length(A@x, 3)
  expect_identical(as_adjacency(A), A)
  expect_identical(
    attr(as_adjacency(A, nodes = n:1), "unobserved_rows"), 1:(n - 3)
  )
  x <- rbind(c(0, 1, NA), NA, c(1, 1, 0))
  A <- quietly(as_adjacency(x, nonrespondents = 2))
  expect_identical(spelled_out(A), `diag<-`(x, 0))
  expect_length(A@x, 4)
})

test_that("unlisted pairs are unobserved in both directions and modes", {
  edges <- edges_of(1:2, 2:3, weight = 0:1, type = "Undirected")
  expect_identical(
    spelled_out(quietly(as_adjacency(edges, unlisted = "unobserved"))),
    rbind(c(0, 0, NA), c(0, 0, 1), c(NA, 1, 0))
  )
  A <- as_adjacency(
    edges_of(1, 1), nodes = list(1:2, 1:2), unlisted = "unobserved"
  )
  expect_identical(spelled_out(A), rbind(c(1, NA), NA))
  expect_identical(attr(A, "unobserved_rows"), 2L)
})

test_that("weights that cancel can be had as the zero that they are", {
  options <- replace(input_options(), "exact_weights", TRUE)
  edges <- edges_of(c(1, 1, 2), c(2, 2, 1), weight = c(2, -2, -0.25))
  expect_identical(inspected_adjacency(edges, options, "x")$A@x, -0.25)
})

test_that("trimming spares what was not observed, and joins layers", {
  # 4 did not answer; 5 named nobody; nobody named 6, which did not answer.
  edges <- edges_of(c(1:3, 1, 1), c(2, 3, 1, 4, 5))
  A <- quietly(trim_network(edges, nonrespondents = c(4, 6), nodes = 6:1))
  expect_identical(rownames(A), c("4", "3", "2", "1"))
  expect_identical(attr(A, "unobserved_rows"), 1L)
  x <- rbind(c(0, 1, 1, 1), c(1, 0, NA, 0), NA, c(NA, 0, 0, 0))
  expect_identical(
    spelled_out(quietly(trim_network(x, missing = "unobserved"))),
    `diag<-`(x[1:3, 1:3], 0)
  )
  layers <- list(
    a = network_of(1:4, 1, 2, 1, 2, 3, 1, 3, 4, 1),
    b = network_of(1:4, 1, 2, -1, 3, 1, 1)
  )
  expect_identical(
    quietly(trim_network(layers)), lapply(layers, function(A) A[1:3, 1:3])
  )
})

test_that("bad marks and options get a clear error or a note", {
  A <- as_adjacency(edges_of(1:2, 2:3), nonrespondents = 3)
  expect_said(
    as_adjacency(A, missing = "error"),
    as_adjacency(A, missing = "absent"),
    as_adjacency(`attr<-`(A, "unobserved_rows", 1L)),
    as_adjacency(cycle_of(), nonrespondents = 1),
    as_adjacency(cycle_of(), nonrespondents = "Bo"),
    as_adjacency(cycle_of(), nonrespondents = TRUE),
    as_adjacency(edges_of(1:2, 2:1), nonrespondents = "Bo"),
    as_adjacency(network_of(1:3), nonrespondents = 1:3),
    as_adjacency(cycle_of(), unlisted = "unobserved"),
    as_adjacency(edges_of(1:3e4, 3e4:1), unlisted = "unobserved")
  )
})
