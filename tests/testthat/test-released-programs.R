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

test_that("a matrix with no corner keeps a first row of distinct numbers", {
  names <- c("ann", "bob", "cy", "di", "ed")
  cells <- matrix(1:25, 5, dimnames = list(names, names)) * !diag(5)
  for (separator in c(" ", "\t", ",")) {
    lines <- utils::capture.output(utils::write.table(cells, sep = separator))
    expect_equal(as.matrix(quietly(read_text(lines))), cells)
  }
})

test_that("later columns do not push out the two modes", {
  sides <- function(table, ...) dim(quietly(as_adjacency(table, ...)))
  bought <- expand.grid(customer = 1:30, product = c("milk", "tea", "jam"))
  bought$quantity <- 1:5
  expect_identical(sides(bought, bipartite = TRUE), c(30L, 3L))
  expect_identical(sides(bought), c(33L, 33L))
  seen <- expand.grid(species = letters[1:8], year = 1991:2000)
  seen <- cbind(seen, count = 1:80, observer = c("AB", "CD"))
  expect_identical(sides(seen, bipartite = TRUE), c(8L, 10L))
  seen$observer <- as.Date("2020-01-01") + 1:80
  expect_identical(sides(seen, bipartite = TRUE), c(8L, 10L))
  dated <- paste0(c("a,b", "b,c", "c,a"), ",2020-01-02,", 2001:2003)
  expect_identical(sum(quietly(read_text(dated))), 3)
  taken <- expand.grid(student = 1012340000 + 37 * 1:30, course = letters[1:8])
  taken$term <- "fall"
  expect_identical(sides(taken, bipartite = TRUE), c(30L, 8L))
})

test_that("flags remove no more edges from a file than from a data frame", {
  edges <- edges_of(1:4, c(2:4, 1), mutual = c(TRUE, FALSE), calls = 2:5)
  for (table in list(edges, edges[1:3])) {
    lines <- utils::capture.output(utils::write.csv(table, row.names = FALSE))
    found <- quietly(read_text(lines))
    expect_identical(found, quietly(as_adjacency(table)))
    expect_length(found@x, 4)
  }
})

test_that("weights before the ends, and a head before its tail, are noted", {
  ring <- data.frame(amount = c(2, 2, 7), from = 1:3, to = c(2, 3, 1))
  expect_message(as_adjacency(ring), "stands before the ends")
  triples <- data.frame(head = letters[1:3], tail = letters[c(2, 3, 1)])
  expect_message(as_adjacency(triples), "\"tail\" as senders")
})
