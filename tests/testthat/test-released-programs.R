# Input that version 0.1.0 read rightly, and that later guesses must not undo.

test_that("times that repeat can be one of two modes", {
  tables <- list(
    data.frame(person = c("a", "a", "b", "c"), date = c("x", "y", "x", "z")),
    data.frame(year = c(2001, 2001, 2002, 2003), species = c(7, 8, 7, 9)),
    data.frame(user = c(10, 10, 20, 30), item = c(2, 5, 2, 7)),
    data.frame(customer = 1e9 + c(1, 1, 2, 3), product = c(7, 8, 7, 9))
  )
  wanted <- rbind(c(2, 5, 0), c(2, 0, 0), c(0, 0, 7))
  for (table in tables) {
    table$amount <- c(2, 5, 2, 7)
    found <- quietly(as_adjacency(table, bipartite = TRUE))
    expect_identical(unname(as.matrix(found)), wanted)
  }
  scored <- cbind(tables[[3]], pre = c(2, 5, 2, 7), post = c(3, 3, 4, 4))
  found <- quietly(as_adjacency(scored, bipartite = TRUE))
  expect_identical(unname(as.matrix(found)), wanted)

  visits <- data.frame(year = c(1, 1, 1, 2), who = c("a", "a", "b", "c"))
  for (last in list(list(site_id = 4:7), list(site = letters[4:7]))) {
    found <- quietly(as_adjacency(cbind(visits, last), bipartite = TRUE))
    expect_identical(rownames(found), c("a", "b", "c"))
  }
})

test_that("a letter may name the weights, unless it is part of a colour", {
  ring <- function(...) as_adjacency(edges_of(1:3, to = c(2, 3, 1), ...))
  expect_identical(sum(quietly(ring(r = c(2, 5, 7)))), 14)
  expect_identical(sum(quietly(ring(b = c(2, 5, 7)))), 14)
  expect_identical(sum(ring(r = 1:3, g = 4:6, b = 7:9)), 3)
  expect_message(timed <- ring(t = c(2, 5, 7)), "named like a time")
  expect_identical(sum(timed), 3)
})

test_that("an edge list is read whatever its file is called", {
  for (name in c("net.sif", "net.dl", "net.json")) {
    found <- quietly(read_text(c("a b 2", "b c 3", "c a 1"), name = name))
    expect_network(found, cycle_of(letters[1:3], c(2, 3, 1)))
  }
})

test_that("covariates are taken neither for ids nor for pairs", {
  set.seed(1)
  fit <- digof(simulate_scbm(90, 2, 3, 0.7))
  ages <- data.frame(age = sample(18:120, 90))
  expect_message(found <- augment(fit, ages), "row order")
  expect_identical(found$.sender, unname(fit$sender))
  scored <- data.frame(a = 1:3, b = 14:16, pre = 1, post = 2)
  found <- quietly(predict(fit, scored))
  expect_identical(found, fitted(fit)[cbind(1:3, 14:16)])
})

test_that("a graph's two modes can still be numbered from 1", {
  skip_if_not_installed("igraph")
  set.seed(2)
  cells <- unname(as.matrix(simulate_scbm(c(20, 30), 2, 2, 0.9)$A))
  edges <- which(cells > 0, arr.ind = TRUE) + rep(c(0, 20), each = sum(cells))
  graph <- igraph::make_bipartite_graph(1:50 > 20, t(edges))
  fit <- digof(graph)
  pairs <- expand.grid(1:20, 1:30)
  expect_message(found <- predict(fit, pairs), "as rows and columns")
  expect_identical(found, c(fitted(fit)))
  expect_error(predict(fit, cbind(1, 51)), "unknown node")
  receiver <- stats::setNames(fit$receiver, 1:30)
  expect_near(
    gof_stat(graph, sender = fit$sender, receiver = receiver),
    fit$statistic, 1e-6
  )
})
