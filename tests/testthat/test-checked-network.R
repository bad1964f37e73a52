test_that("weights become edges or stay counts", {
  signed <- cycle_of(weights = c(2, -1, 1))
  expect_network(checked_network(signed), list(
    A = cycle_of(), family = "bernoulli", bipartite = FALSE, symmetric = FALSE
  ))
  counts <- cycle_of(weights = 1:3)
  expect_identical(checked_network(counts, "poisson")$A, counts)
})

test_that("symmetry is of the pattern or of the counts", {
  symmetric <- function(...) quietly(checked_network(...))$symmetric
  A <- network_of(1:3, 1, 2, 1, 2, 1, 2)
  expect_true(symmetric(A))
  expect_false(symmetric(A, "poisson"))
  expect_false(symmetric(A, bipartite = TRUE))
  set.seed(1)
  for (draw in 1:100) {
    x <- matrix(stats::rbinom(16, 1, 0.4), 4)
    x[1, 2] <- 1
    x <- replace(pmax(x, t(x)), sample(16, 1), 1)
    expect_identical(symmetric(x), all(x == t(x)))
  }
})

test_that("all notes come in one message, and none leaks", {
  edges <- data.frame(from = c(1, 1, 2, 3, 3), to = c(2, 2, 1, 3, 3))
  seen <- list()
  withCallingHandlers(checked_network(edges), condition = function(condition) {
    seen <<- c(seen, class(condition)[1])
    invokeRestart("muffleMessage")
  })
  expect_identical(seen, list("digof_input_message"))
  expect_said(checked_network(edges), checked_network(-cycle_of()))
  expect_silent(checked_network(cycle_of()))
})

test_that("a clean matrix is not copied", {
  set.seed(1)
  A <- Matrix::rsparsematrix(2000, 2001, nnz = 1e6, rand.x = function(n) 1)
  checked_network(A)
  before <- gc(reset = TRUE)["Vcells", "max used"]
  checked_network(A)
  expect_lt(gc()["Vcells", "max used"] - before, length(A@x) / 10)
})

test_that("unusable networks get a clear error", {
  analyse <- function(A, ...) checked_network(A, ...)
  expect_said(
    analyse(),
    analyse(cycle_of(), "normal"),
    analyse(cycle_of(), kmax = 3),
    analyse(1 - diag(2)),
    analyse(matrix(1, 1, 5)),
    analyse(diag(3)),
    analyse(cycle_of(weights = c(1, 2.5, -1)), "poisson")
  )
})

test_that("edited slots give an error, not a crash", {
  edited <- function(slot, value, A = cycle_of()) `attr<-`(A, slot, value)
  for (edit in list(
    list("i", c(2L, 0L, 3L)), list("i", c(-1L, 0L, 1L)), list("i", c(2, 0, 1)),
    list("i", c(NA, 0L, 1L)), list("i", 1L), list("i", NULL),
    list("p", c(0L, 2L, 2L, 3L)), list("p", c(0L, 9L, 2L, 3L)),
    list("p", c(1L, 1L, 2L, 3L)), list("p", 0:2), list("p", c(0:2, 9L)),
    list("x", 1:3), list("x", 1), list("Dim", c(3L, NA)), list("Dim", 3L),
    list("Dimnames", list("a", NULL)), list("Dimnames", "a")
  )) {
    expect_error(
      checked_network(edited(edit[[1]], edit[[2]])), "corrupt",
      class = "digof_error"
    )
  }
  triplets <- edited("j", 7:9, methods::as(cycle_of(), "TsparseMatrix"))
  expect_error(checked_network(triplets), "corrupt", class = "digof_error")
  expect_said(checked_network(edited("x", 1)))
  expect_error(.Call(C_trim, 1, 1, FALSE, FALSE), "sound")
  expect_error(.Call(C_check_text, "a"), "raw")
  expect_error(.Call(C_split_rows, raw(1), 1, "", 0, 1, FALSE), "strings")
})

test_that("sizes past a limit stop at once", {
  expect_identical(check_limit(1e6, "nodes"), 1e6)
  expect_identical(check_limit(1e8, "edges"), 1e8)
  huge <- methods::new("dgTMatrix", Dim = c(2e9L, 2e9L))
  expect_error(as_adjacency(huge), class = "digof_limit_error")
  expect_said(
    as_adjacency(huge),
    check_limit(1e10, "dense_cells", "The residual has", "Use fewer nodes."),
    read_lines("*Vertices 2000000000/*Arcs"),
    read_lines("% asym unweighted/% 1 3 99999999999/1 2"),
    read_lines("%%MatrixMarket matrix array real general/1000000 1000000")
  )
})

test_that("a simulation brings its family, unless another is given", {
  set.seed(1)
  sim <- simulate_scbm(60, 2, 2, 40, family = "poisson")
  expect_identical(pair_of(digof(sim)), c(2L, 2L))
  expect_identical(fit_scbm(sim, 2, 2)$family, "poisson")
  given <- gof_test(sim, sender = sim$sender, receiver = sim$receiver)
  expect_identical(given$fit$family, "poisson")
  expect_message(gof_stat(sim, 1, 1, family = "bernoulli"), "Ignored")
})

test_that("counts too large to add up are refused, in R and in C", {
  set.seed(2)
  A <- simulate_scbm(30, 2, 2, 0.5)$A
  A@x[1] <- 1e14
  fit <- select_scbm(A, family = "poisson")
  expect_true(is.finite(fit$evidence))
  A@x[1] <- 1e306
  expect_said(fit_scbm(A, 2, 2, family = "poisson"))
  fit$network$A <- A
  expect_error(residuals(fit), "invalid matrix", class = "digof_error")
})
