# One edge list as a data frame, as graphs and as files.
edge_forms <- function(...) {
  edges <- edges_of(1:3, c(2:3, 1L), ...)
  extra <- names(edges)[-(1:2)]
  each <- function(template) {
    do.call(paste, lapply(extra, function(name) {
      sprintf(template, name, format(edges[[name]], scientific = FALSE))
    }))
  }
  files <- list(
    csv = c(toString(names(edges)), do.call(paste, c(edges, sep = ","))),
    dictionary = paste(
      edges$from, edges$to, sprintf("{%s}", each("'%s': '%s',"))
    ),
    gml = c(
      "graph [ directed 1", sprintf("node [ id %d ]", 1:3),
      paste("edge [ source", 1:3, "target", edges$to, each("%s \"%s\""), "]"),
      "]"
    )
  )
  forms <- lapply(files, function(lines) function(...) read_text(lines, ...))
  objects <- list(frame = edges)
  if (requireNamespace("igraph", quietly = TRUE)) {
    objects$igraph <- igraph::graph_from_data_frame(edges)
  }
  if (requireNamespace("network", quietly = TRUE)) {
    objects$network <- network::as.network(edges)
  }
  c(forms, lapply(objects, function(x) function(...) as_adjacency(x, ...)))
}

weighted <- cycle_of(weights = 4:6)

test_that("one rule guesses the weights of every form, and says what it took", {
  for (name in c("Weight", "x", "calls", "total_flow")) {
    columns <- stats::setNames(list(c("p", "q", "r"), 4:6), c("note", name))
    for (read in do.call(edge_forms, columns)) {
      expect_message(A <- read(), sprintf("\"%s\" as weights", name))
      expect_identical(A, weighted)
    }
  }
  for (read in edge_forms(age = 7:9, weight = 4:6)) {
    expect_identical(expect_silent(read()), weighted)
    expect_identical(read(weights = "age"), cycle_of(weights = 7:9))
    expect_identical(read(weights = FALSE), cycle_of())
    expect_error(read(weights = "size"), "no .*size", class = "digof_error")
  }
})

test_that("a guess takes no times, and removes no edge", {
  for (read in edge_forms(sent = 1.7e9 + 1:3)) {
    expect_message(A <- read(), "Unix times")
    expect_identical(A, cycle_of())
    expect_identical(read(weights = "sent")@x, 1.7e9 + c(3, 1, 2))
  }
  for (read in edge_forms(note = c("p", "q", "r"), stops = 0:2)) {
    expect_message(A <- read(), "stops")
    expect_identical(A, cycle_of())
  }
  expect_network(
    read_lines("1 2 1700000000001/2 3 1700000000002/3 1 1700000000003"),
    cycle_of()
  )
  large <- c(1e9, 2e9, 9e9)
  expect_network(read_text(paste(1:3, c(2, 3, 1), large)), cycle_of(1:3, large))
})

test_that("times, row numbers and relations are no ends", {
  to <- c(2, 3, 1)
  for (x in list(
    data.frame(sent = 1.7e9 + 1:3, a = 1:3, b = to),
    data.frame(t = c(20, 40, 60), i = 1:3, j = to),
    data.frame(on = as.Date("2020-01-01") + 1:3, a = 1:3, b = to),
    data.frame(a = 1:3, timestamp = 4:6, b = to),
    data.frame(begin = 1:3 / 10, stop = 1:3 / 10, a = 1:3, b = to),
    data.frame(edge = 7:9, person1 = 1:3, person2 = to),
    data.frame(a = 1:3, verb = "likes", b = to)
  )) {
    expect_network(as_adjacency(x, format = "edgelist"), cycle_of())
    lines <- c(toString(names(x)), do.call(paste, c(x, sep = ",")))
    expect_network(read_text(lines, format = "edgelist"), cycle_of())
  }
  expect_network(read_text(paste(1.7e9 + 1:4, c(1:3, 3), c(to, 3))), cycle_of())
  expect_network(read_lines("20 1 2/40 2 3/80 3 1/80 3 3"), cycle_of())
  phones <- 2125550100 + 1:3
  expect_network(
    as_adjacency(data.frame(a = phones, b = phones[to], minutes = 4:6)),
    cycle_of(sprintf("%.0f", phones), 4:6)
  )
})

test_that("a matrix's weights can be ignored, but not named", {
  expect_identical(as_adjacency(weighted, weights = FALSE), cycle_of())
  expect_said(
    as_adjacency(weighted, weights = "calls"),
    as_adjacency(weighted, weights = 4:6),
    as_adjacency(edges_of(1, 2, n = 3), columns = 1:3, weights = FALSE)
  )
})

test_that("edge lists of network and sna keep their size, names and modes", {
  sized <- function(ends, ...) structure(ends, ...)
  expect_network(
    as_adjacency(sized(cbind(1:2, 2:3, 4:5), n = 4, vnames = letters[4:1])),
    network_of(letters[4:1], 1, 2, 4, 2, 3, 5)
  )
  modes <- network_of(1:2, 1, 1, 1, receivers = 3:4)
  expect_network(
    as_adjacency(sized(cbind(c(1, 3), c(3, 1), 1), n = 4, bipartite = 2)), modes
  )
  expect_error(as_adjacency(sized(cbind(1, 5), n = 4)), class = "digof_error")
  skip_if_not_installed("network")
  graph <- network::network.initialize(4, directed = FALSE)
  graph <- network::add.edge(graph, 1, 3)
  for (output in c("matrix", "tibble")) {
    expect_network(
      as_adjacency(network::as.edgelist(graph, output = output)),
      network_of(1:4, 1, 3, 1, 3, 1, 1)
    )
  }
})

test_that("a pair that is listed as having no tie is never silently an edge", {
  pairs <- data.frame(from = c(1, 2, 3), to = c(2, 3, 1))
  with_tie <- function(tie, ...) as_adjacency(cbind(pairs, tie), ...)
  expect_identical(quietly(with_tie(c(TRUE, FALSE, TRUE)))@x, c(1, 1))
  expect_message(as_adjacency(cbind(tie = c(1, 0, 1), pairs)), "has zeros")
  described <- cbind(pairs, mutual = c(TRUE, NA, FALSE))
  expect_message(A <- as_adjacency(described), "Ignored column")
  expect_identical(A, as_adjacency(pairs))
  written <- list(
    c("yes", "no", "yes"), c("1,5", "0", "2"), c("12%", "0%", "3%"),
    c("$12", "$0", "$3")
  )
  for (tie in written) {
    expect_message(with_tie(tie), "Ignored column")
  }
  pairs$weight <- c(1, 0, NA)
  expect_message(as_adjacency(pairs, weights = FALSE), "zero or missing")
})

test_that("a flat table keeps its names", {
  counts <- table(from = c("a", "b", "c"), to = c("b", "c", "a"))
  expect_identical(as_adjacency(stats::ftable(counts)), as_adjacency(counts))
})

test_that("a weight that SPSS declares missing is missing", {
  skip_if_not_installed("haven")
  pairs <- data.frame(from = 1:3, to = c(2, 3, 1))
  pairs$weight <- haven::labelled_spss(c(1, 99, 2), na_values = 99)
  expect_identical(as_adjacency(pairs, missing = "unobserved")@x, c(2, 1, NA))
})
