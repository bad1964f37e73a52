abcd <- letters[1:4]
star <- network_of(abcd, 1, 2, 1, 1, 3, 1, 1, 4, 1, 2, 3, 1, 3, 1, 1)

test_that("adjacency lists are found by name, header or content", {
  for (text in c(
    "a b c d/b c/c a/d", "a,b,c,d/b,c/c,a/d", "a: b c d/b: c/c: a/d:"
  )) {
    expect_network(read_lines(text), star)
  }
  numbers <- network_of(1:3, 1, 2, 1, 1, 3, 1, 2, 3, 1, 2, 1, 1)
  expect_network(read_lines("1 2 3/2 3 1", name = "a.adjlist"), numbers)
  expect_network(read_lines("1 2 3/2 3 1", format = "adjlist"), numbers)
  expect_network(read_lines("1 2 3/3/2 3 1"), numbers)
  expect_network(
    read_lines("a 3/b {}/c {}/d {}/b 1/c {}/d 0/c 1/a {'k': [1, 2]}"), star
  )
})

test_that("SIF names its relations, and counts an interaction once", {
  expect_network(read_lines("a pd b c d/b pd c/c pd a/d"), star)
  expect_network(
    read_lines("a 1 b c d/b 1 c/c 1 a/b 1 c", name = "a.sif"), star
  )
  layers <- read_lines(
    "A b\tpp\tc\t/c\tpd\tA b/z", name = "a.sif", reader = read_layers
  )
  nodes <- c("A b", "c", "z")
  expect_identical(
    layers,
    list(pd = network_of(nodes, 2, 1, 1), pp = network_of(nodes, 1, 2, 1))
  )
  expect_said(
    read_lines("a pd b c/b pd c/c"), read_lines("a b", format = "sif")
  )
})

test_that("a dictionary's own keys give the weights", {
  A <- cycle_of(c("a", "b", "c"), c(2, 0.5, 1))
  for (last in c("{}", "{'weight': None}", "{'k': {'weight': 9}}")) {
    for (separator in c(" ", ",", "\t")) {
      expect_network(read_text(paste(
        c("a", "b", "c"), c("b", "c", "a"),
        c(
          "{'k': \"x, 'weight': 7\", 'weight': 2}",
          "{\"weight\": np.float64(5e-1), 'pos': (1, 2)}", last
        ),
        sep = separator
      )), A)
    }
  }
  expect_identical(
    rownames(read_lines("(0, 1) (1, 1) {}")), c("(0, 1)", "(1, 1)")
  )
  expect_said(
    read_lines("a b {}/b c {'weight': 2"),
    read_lines("a b {'weight': 2}/b c {}")
  )
})

test_that("some rows may leave out their weight", {
  expect_network(read_lines("1 2 4/2 3/3 1"), cycle_of(weights = c(4, 1, 1)))
  expect_network(read_lines("1 2/2 3 4/3 1 5"), cycle_of(weights = c(1, 4, 5)))
  A <- quietly(read_text(paste(1:500, 2:501, rep(c("", 3), c(498, 2)))))
  expect_identical(sum(A@x), 504)
})

test_that("a list of nodes may be a file", {
  nodes <- c("Di Yu", "Cy", "Bo Li", "Ann")
  edges <- edges_of(c("Ann", "Bo Li"), c("Bo Li", "Cy"))
  files <- list(
    bare = nodes, headed = c("name", nodes), remark = c("# people", nodes),
    table = c("age;person", paste0(1:4, ";", nodes)),
    both = c("id,name", paste0(1:4, ",", nodes))
  )
  for (name in names(files)) {
    A <- in_folder(files, quietly(as_adjacency(edges, nodes = name)))
    expect_identical(rownames(A), nodes, label = name)
  }
  files <- list(
    net = c("007 7", "7 8"), ids = c("nodeID x", "9 1", "007 1", "7 2", "8 2")
  )
  A <- in_folder(files, quietly(read_network("net", nodes = "ids")))
  expect_identical(rownames(A), c("9", "007", "7", "8"))
  expect_said(as_adjacency(edges, nodes = "no such file"))
})

test_that("a Netzschleuder archive gives direction and isolated nodes", {
  archive <- function(...) {
    zip_of(lapply(list(
      edges.csv = c("# source, target", "1,0"),
      nodes.csv = c("# index, _pos", paste0(0:2, ",\"array([1, 2])\"")),
      gprops.csv = c("# prop_name, value", "name,\"a, \\\"b\\\"\"", ...)
    ), text_bytes))
  }
  for (word in c("0.0", "False")) {
    expect_network(
      read_text(archive(paste0("directed,", word))),
      network_of(0:2, 1, 2, 1, 2, 1, 1)
    )
  }
  expect_network(read_text(archive("directed,1.0")), network_of(0:2, 2, 1, 1))
  expect_said(read_text(archive()))
})
