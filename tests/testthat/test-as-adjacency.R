test_that("special Matrix classes keep their meaning", {
  upper <- network_of(1:3, 1, 2, 2, 2, 3, 5)
  both <- network_of(1:3, 1, 2, 2, 2, 3, 5, 2, 1, 2, 3, 2, 5)
  expect_network(as_adjacency(Matrix::forceSymmetric(upper, "U")), both)
  expect_network(as_adjacency(Matrix::forceSymmetric(both, "L")), both)
  expect_network(as_adjacency(Matrix::triu(both)), upper)
  dense <- Matrix::Matrix(as.matrix(both), sparse = FALSE)
  expect_network(as_adjacency(Matrix::pack(dense)), both)
  expect_network(as_adjacency(Matrix::Diagonal(3)), network_of(1:3))
  permutation <- methods::as(c(2L, 3L, 1L), "pMatrix")
  expect_network(as_adjacency(permutation), cycle_of())
  repeats <- Matrix::sparseMatrix(c(1:3, 1), c(2, 3, 1, 2), x = 1, repr = "T")
  expect_network(as_adjacency(repeats), cycle_of(weights = c(2, 1, 1)))
  repeats <- methods::new(
    "lgTMatrix",
    i = repeats@i, j = repeats@j, x = rep(TRUE, 4), Dim = c(3L, 3L)
  )
  expect_network(as_adjacency(repeats), cycle_of())
})

test_that("a nearly symmetric matrix stays as it is", {
  x <- matrix(c(0, 1, 1 + 1e-15, 0), 2)
  expect_identical(as_adjacency(x)@x, c(1, 1 + 1e-15))
})

test_that("a sparse matrix too large to be dense is read", {
  n <- 1e5
  x <- Matrix::sparseMatrix(c(1, n), c(n, n), dims = c(n, n), repr = "T")
  expect_network(as_adjacency(x), network_of(seq_len(n), 1, n, 1))
})

test_that("zeros, loops and missing cells are dropped as documented", {
  A <- network_of(1:3, 1, 2, 1, 2, 3, 1, 3, 1, 1, 1, 3, 0, 2, 2, 4, 3, 3, NA)
  expect_network(as_adjacency(A), cycle_of())
  edges <- edges_of(c(1:3, 1, NA, 2), c(2, 3, 1, 2, 1, 1), w = c(1:3, NA, 1, 0))
  expect_network(as_adjacency(edges, missing = "absent"), cycle_of(1:3, 1:3))
  expect_said(as_adjacency(A), as_adjacency(edges, missing = "absent"))
})

test_that("an edge whose weights cancel stays", {
  edges <- edges_of(c(1:3, 1), c(2, 3, 1, 2), weight = c(2, 1, 1, -2))
  expect_network(as_adjacency(edges), cycle_of(weights = c(-2, 1, 1)))
  expect_said(as_adjacency(edges), checked_network(edges, "poisson"))
})

test_that("ids are names, in an order that ignores the order of rows", {
  named <- function(ids) {
    rownames(quietly(as_adjacency(edges_of(ids, ids[c(2, 3, 1)]))))
  }
  expect_identical(named(c(10L, 0L, 2L)), c("0", "2", "10"))
  expect_identical(named(c(2e9, -1L, 1e5)), c("-1", "100000", "2000000000"))
  expect_identical(named(c(2^53, 0.1, -0)), c("0", "0.1", "9007199254740992"))
  expect_length(named(c(0.3, 0.1 + 0.2, 1)), 3)
  expect_identical(named(c("v10", " v2 ", "a")), c("a", "v2", "v10"))
  expect_identical(named(c("10", "9", "007")), c("007", "9", "10"))
  expect_identical(named(c("{x}", "b", "B")), c("B", "b", "{x}"))
  mixed <- edges_of(c(1e5, 2, 3), factor(c("2", "3", "100000")))
  expect_network(as_adjacency(mixed), cycle_of(c(2L, 3L, 100000L)))
  levels <- edges_of(factor(1:3, 3:1), factor(c(2, 3, 1), c(9, 1:3)))
  expect_network(as_adjacency(levels), cycle_of())
})

test_that("columns are found by name, else by position", {
  to <- c(2, 3, 1)
  weighted <- cycle_of(weights = 4:6)
  for (x in list(
    data.frame(Receiver = to, N = 4:6, SENDER = 1:3),
    data.frame(target_id = to, source_id = 1:3, calls = 4:6),
    data.frame(weight = 4:6, a = 1:3, b = to, c = "x"),
    data.frame(X = 1:3, a = 1:3, b = to, weight = c("4", "5", "6")),
    cbind(to, from = 1:3, weight = 4:6)
  )) {
    expect_network(as_adjacency(x), weighted)
  }
  expect_network(as_adjacency(edges_of(1:3, to, year = 0:2)), cycle_of())
  expect_network(as_adjacency(cbind(1:3, to)), cycle_of())
  gephi <- edges_of(1:2, 2:3, Type = c("Undirected", "Directed"))
  mixed <- network_of(1:3, 1, 2, 1, 2, 1, 1, 2, 3, 1)
  expect_network(as_adjacency(gephi), mixed)
})

test_that("a node list keeps isolated nodes and sets the order", {
  expected <- network_of(c(9, 3:1), 4, 3, 1, 3, 2, 1, 2, 4, 1)
  edges <- edges_of(1:3, c(2, 3, 1))
  nodes <- data.frame(age = 4:1, Name = c(9, 3:1))
  expect_network(as_adjacency(edges, nodes = nodes), expected)
  expect_network(as_adjacency(cycle_of(), nodes = c(9, 3:1)), expected)
  expect_network(
    as_adjacency(edges_of(1, 1), nodes = list(2:1, 1:3)),
    network_of(2:1, 2, 1, 1, receivers = 1:3)
  )
})

test_that("rows and columns are aligned by name", {
  A <- cycle_of(c("a b", "c", "2"))
  expect_network(as_adjacency(A[, 3:1]), A)
  expect_network(as_adjacency(data.frame(as.matrix(A))), A)
  expect_network(as_adjacency(`colnames<-`(A, paste0("V", 1:3))), A)
  expect_network(as_adjacency(`rownames<-`(as.matrix(A), NULL)), A)
  path <- network_of(1:4, 1, 2, 1, 2, 3, 1, 3, 4, 1)
  expect_network(as_adjacency(table(1:3, 2:4)), path)
  expect_network(as_adjacency(path[1:3, ], bipartite = FALSE), path)
})

test_that("the two-mode mark of a square matrix survives", {
  A <- as_adjacency(matrix(1, 3, 3), bipartite = TRUE)
  expect_length(A@x, 9)
  expect_identical(unserialize(serialize(A, NULL)), A)
  expect_identical(as_adjacency(A), A)
  expect_identical(trim_network(A), A)
  expect_identical(read_lines("1 1 1/1 1 1/1 1 1", bipartite = TRUE), A)
  expect_false(is_bipartite(quietly(as_adjacency(A, bipartite = FALSE))))
  simulation <- list(A = mark_bipartite(A, FALSE), bipartite = TRUE)
  expect_identical(as_adjacency(`class<-`(simulation, "scbm_simulation")), A)
})

test_that("tables are told apart from edge lists", {
  counts <- network_of(
    c("a", "b"), 1, 1, 2, 2, 2, 3, 1, 3, 1,
    receivers = c("p", "q", "r")
  )
  frame <- as.data.frame(as.matrix(counts))
  expect_network(as_adjacency(frame), counts)
  expect_network(as_adjacency(cbind(plant = c("a", "b"), frame * 0 + 1)), {
    counts[] <- 1
    mark_bipartite(methods::as(counts, "CsparseMatrix"))
  })
  ratings <- data.frame(u = c("a", "a", "b"), m = 7:9, r = 0.5, t = 1:3)
  expect_identical(dim(quietly(as_adjacency(ratings, bipartite = TRUE))), 2:3)
  text <- matrix(as.character(as.matrix(cycle_of())), 3)
  expect_network(as_adjacency(text), cycle_of())
  expect_network(as_adjacency(cbind(c("1", "2", "3"), c(2, 3, 1))), cycle_of())
})

test_that("guesses are announced", {
  expect_said(
    as_adjacency(cbind(1:4, c(2:4, 1))),
    as_adjacency(cbind(1:4, c(2:4, 1)), bipartite = TRUE),
    as_adjacency(data.frame(a = 1:4, b = c(2:4, 1), c = 2)),
    as_adjacency(table(1:3, 2:4)),
    as_adjacency(table(1:3, 4:6)),
    as_adjacency(table(1:3, c(2, 3, 2))),
    as_adjacency(stats::addmargins(table(1:3, c(2, 3, 1)))),
    as_adjacency(cycle_of(c("{a}", "{a}", NA))),
    as_adjacency(edges_of(1:2, 3:4)),
    as_adjacency(edges_of(c("Bo", "Cy"), c("Cy", "bo"))),
    as_adjacency(edges_of(1, 2^60))
  )
})

test_that("bad objects and options get a clear error", {
  A <- cycle_of()
  expect_said(
    as_adjacency(),
    as_adjacency("net.csv"),
    as_adjacency(matrix(1i, 3, 3)),
    as_adjacency(A, bipartit = TRUE),
    as_adjacency(A, bipartite = NA),
    as_adjacency(A, missing = "zero"),
    as_adjacency(A * NA),
    as_adjacency(cycle_of(weights = c(1, Inf, 1))),
    as_adjacency(edges_of(c(1, 1), 2, weight = 1e308)),
    as_adjacency(matrix(1, 3, 4), bipartite = FALSE),
    as_adjacency(data.frame(a = 1:3)),
    as_adjacency(edges_of(c("a", ""), "b")),
    as_adjacency(edges_of(1:2, I(list(1, 2:3)))),
    as_adjacency(edges_of(1, 2, weight = "{high}")),
    as_adjacency(data.frame(a = 0:1, b = c("p", "q")), format = "matrix"),
    as_adjacency(A, nodes = 1:2),
    as_adjacency(A, nodes = c(1:3, 3)),
    as_adjacency(A, nodes = mean),
    as_adjacency(A, nodes = 1:3, bipartite = TRUE),
    need_package("digof.absent", "This")
  )
})

test_that("igraph objects keep direction, weights and modes", {
  skip_if_not_installed("igraph")
  graph <- igraph::make_graph(c(1, 2, 2, 3), n = 4, directed = FALSE)
  expect_network(
    as_adjacency(graph), network_of(1:4, 1, 2, 1, 2, 1, 1, 2, 3, 1, 3, 2, 1)
  )
  typed <- function(ends, ...) {
    graph <- igraph::make_graph(letters[ends], ...)
    igraph::set_vertex_attr(graph, "type", value = igraph::V(graph)$name == "b")
  }
  modes <- network_of(c("a", "c"), 1, 1, 1, 2, 1, 1, receivers = "b")
  expect_network(as_adjacency(typed(c(1, 2, 2, 3), directed = FALSE)), modes)
  expect_network(as_adjacency(typed(c(1, 2, 2, 3))), modes)
  expect_network(
    as_adjacency(typed(c(2, 1, 2, 3))),
    network_of("b", 1, 1, 1, 1, 2, 1, receivers = c("a", "c"))
  )
  expect_network(
    as_adjacency(igraph::make_graph(c(1, 1, 1, 2), directed = FALSE),
      bipartite = TRUE
    ),
    network_of(1:2, 1, 1, 1, 1, 2, 1, 2, 1, 1, receivers = 1:2)
  )
  expect_said(
    as_adjacency(typed(c(1, 2, 2, 3))), as_adjacency(typed(c(1, 2, 1, 3)))
  )
})

test_that("network objects keep direction, modes and missing edges", {
  skip_if_not_installed("network")
  both <- network_of(1:3, 1, 2, 1, 2, 1, 1)
  graph <- network::network(as.matrix(both), directed = FALSE)
  expect_network(as_adjacency(graph), both)
  modes <- network_of(c("a", "b"), 1, 1, 1, 2, 2, 1, receivers = c("p", "q"))
  graph <- network::network(as.matrix(modes), bipartite = 2, directed = FALSE)
  expect_network(as_adjacency(graph), modes)
  graph <- network::network(1 - diag(3))
  network::delete.edges(graph, c(1, 4))
  graph[1, 3] <- NA
  expect_network(as_adjacency(graph, missing = "absent"), cycle_of())
  empty <- network::network.initialize(3)
  expect_network(as_adjacency(empty), network_of(1:3))
  hyper <- network::network.initialize(3, hyper = TRUE)
  expect_said(as_adjacency(graph), as_adjacency(hyper))
})

test_that("columns overrides the guesses about an edge list", {
  edges <- data.frame(a = 1:3, b = c(2, 3, 1), age = c(NA, 0, 7), w = 4:6)
  cycle <- diag(3)[c(2, 3, 1), ]
  cells <- function(...) unname(as.matrix(as_adjacency(...)))
  expect_identical(cells(edges, columns = 1:2), cycle)
  expect_identical(cells(edges, columns = c("b", "a", "w")), t(cycle * 4:6))
  expect_identical(cells(as.matrix(edges[1:3]), columns = 2:1), t(cycle))
  expect_near(gof_stat(edges, 1, 1, columns = 1:2), gof_stat(cycle, 1, 1), 1e-6)
  expect_said(
    as_adjacency(edges[1:3]),
    as_adjacency(edges, columns = c("a", "to")),
    as_adjacency(Matrix::Matrix(cycle, sparse = TRUE), columns = 1:2)
  )
})

test_that("64-bit ids that no double tells apart stay separate nodes", {
  skip_if_not_installed("bit64")
  text <- paste0("900719925474099", 2:4)
  ids <- bit64::as.integer64(text)
  A <- as_adjacency(data.frame(from = ids, to = ids[c(2, 3, 1)]))
  expect_identical(rownames(A), text)
  expect_identical(unname(as.matrix(A)), diag(3)[c(2, 3, 1), ])
})

test_that("loose names for the ends give way to better columns before them", {
  ids <- list(c("A", "B", "C"), c("B", "C", "A"))
  read <- function(x, ...) as.matrix(quietly(as_adjacency(x, ...)))
  ring <- read(data.frame(from = ids[[1]], to = ids[[2]]))
  scores <- list(c(3, 4, 5), c(4, 5, 5))
  loose <- list(c("pre", "post"), c("send", "receive"), c("node1", "node2"))
  for (names in loose) {
    table <- setNames(data.frame(ids, scores), c("pupil", "peer", names))
    expect_identical(read(table, weights = FALSE), ring)
    table <- setNames(data.frame(2020, "x", ids), c("year", "good", names))
    expect_identical(read(table), ring)
  }
  trade <- data.frame(importer = ids[[2]], exporter = ids[[1]])
  expect_message(as_adjacency(trade), "\"exporter\" as senders")
  expect_identical(read(trade)[ids[[1]], ids[[1]]], ring)
})

test_that("counts, signs and sums of money are weights, not nodes or layers", {
  read <- function(x, ...) unname(as.matrix(quietly(as_adjacency(x, ...))))
  visits <- data.frame(
    who = c("A", "B", "C"), date = as.Date("2020-01-01") + c(0, 0, 1), n = 5:7
  )
  expect_equal(read(visits, bipartite = TRUE), cbind(c(5, 6, 0), c(0, 0, 7)))
  ring <- cbind(1:3, c(2, 3, 1))
  table <- data.frame(from = ring[, 1], to = ring[, 2])
  for (values in list(
    list(relation = c(-1, 1, 0)), list(amount = c(1.2e9, 1.5e9, 1.1e9))
  )) {
    expect_equal(read(cbind(table, values))[ring], values[[1]])
  }
  expect_length(quietly(as_layers(cbind(table, relation = c(1, 2, 1)))), 2)
})

test_that("a two-mode list of four columns is not taken for layers", {
  set.seed(1)
  table <- unique(data.frame(
    V1 = sample(50, 2000, TRUE), V2 = sample(200, 2000, TRUE)
  ))
  table$V3 <- stats::rgeom(nrow(table), 0.015) + 1
  table$V4 <- stats::runif(nrow(table))
  A <- quietly(as_adjacency(table, bipartite = TRUE))
  expect_identical(dim(A), c(50L, 200L))
  expect_equal(sum(A), sum(table$V3))
})
