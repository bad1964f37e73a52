abc <- c("a", "b", "c")
two <- list(
  advice = network_of(abc, 1, 2, 2, 2, 3, -1.5),
  friend = network_of(abc, 1, 2, 1, 3, 1, 1)
)
ties <- data.frame(
  kind = c("friend", "advice", "advice", "friend"),
  from = c("a", "a", "b", "c"), to = c("b", "b", "c", "a"),
  weight = c(1, 2, -1.5, 1)
)
expect_layers <- function(code, expected = two) {
  expect_identical(suppressMessages(code), expected)
}
layers_in <- function(text, ...) read_lines(text, ..., reader = read_layers)

test_that("layers in every form give one list", {
  cube <- simplify2array(lapply(two, as.matrix))
  frames <- split(ties[-1], ties$kind)
  simulation <- structure(list(A = two), class = "scbm_simulation")
  for (x in list(two, cube, aperm(cube, c(3, 1, 2)), frames, simulation)) {
    expect_true(is_layers(x))
    expect_layers(as_layers(x))
  }
  expect_layers(as_layers(aperm(cube, c(1, 3, 2)), layer = 2))
  expect_layers(as_layers(list(advice = two[[1]], friend = two[[2]][3:1, ])))
  expect_layers(as_layers(ties))
  expect_layers(
    as_layers(stats::setNames(ties, c("k", "u", "v", "w")), layer = 1)
  )
  expect_layers(as_layers(cbind(ties[-1], why = ties$kind)))
  expect_layers(as_layers(unname(two)), stats::setNames(two, 1:2))
  ties$kind <- factor(ties$kind, c("friend", "unused", "advice"))
  expect_layers(as_layers(ties, layer = "kind"), rev(two))
  for (x in list(ties, two[[1]], cube[, , 1], planted(digof))) {
    expect_false(is_layers(x))
  }
})

test_that("sparse layers are matched by name unless none has names", {
  A <- Matrix::sparseMatrix(1:2, 2:3, x = 1, dims = c(3, 3))
  turned <- A
  dimnames(turned) <- list(3:1, 3:1)
  expect_identical(rownames(as_layers(list(A, A))[[2]]), c("1", "2", "3"))
  layers <- quietly(as_layers(list(`dimnames<-`(A, list(1:3, 1:3)), turned)))
  expect_equal(as.matrix(layers[[2]]), t(as.matrix(layers[[1]])))
})

test_that("an edge attribute parts a graph into layers", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  graph <- igraph::graph_from_data_frame(ties[c(2:4, 1)])
  expect_false(is_layers(graph))
  expect_layers(as_layers(graph, layer = "kind"))
  graph <- network::as.network(ties[c(2:4, 1)], multiple = TRUE)
  expect_layers(as_layers(graph))
})

test_that("layers in every kind of file give one list", {
  rows <- do.call(paste, ties)
  numbered <- stats::setNames(two, 1:2)
  multiplex <- paste(c(2, 1, 1, 2), do.call(paste, ties[-1]))
  expect_layers(read_text(c("layer i j weight", rows), reader = read_layers))
  expect_layers(read_text(rows, reader = read_layers))
  expect_layers(read_text(multiplex, reader = read_layers), numbered)
  expect_layers(
    layers_in("a 2 b 2 1/a 1 b 1 2/b 1 c 1 -1.5/c 2 a 2 1"), numbered
  )
  expect_layers(layers_in(paste0(
    "*Vertices 3/1 a/2 b/3 c/*Arcs :7 \"friend\"/1 2/*Arcs :2 \"advice\"/",
    "1 2 2/*Arcs/7: 3 1/2: 2 3 -1.5"
  )))
  expect_layers(layers_in(paste0(
    "dl n=3 nm=2/labels: a,b,c/matrix labels: advice friend/data:/",
    "0 2 0 0 0 -1.5 0 0 0/0 1 0 0 0 0 1 0 0"
  )))
  files <- list(
    x_multiplex.edges = multiplex,
    x_layers.txt = c("layerID layerLabel", "1 advice", "2 friend"),
    advice.csv = c("a,b,2", "b,c,-1.5"),
    friend.txt.gz = packed(text_bytes(c("a b", "c a")))
  )
  files$all.zip <- zip_of(lapply(files[1:2], text_bytes))
  files$both.tar <- tar_of(
    list(advice = text_bytes(files[[3]]), friend = files[[4]])
  )
  in_folder(files, {
    expect_layers(read_layers("x_multiplex.edges"))
    expect_layers(read_layers("all.zip"))
    expect_layers(read_layers(names(files)[3:4]))
    partly <- stats::setNames(names(files)[3:4], c("", "other"))
    expect_named(read_layers(partly), c(names(two)[1], "other"))
    expect_layers(read_layers("both.tar", member = names(two)))
  })
})

test_that("one network is never a part of several, unannounced", {
  merged <- network_of(abc, 1, 2, 3, 2, 3, -1.5, 3, 1, 1)
  names(ties)[1] <- "layer"
  expect_message(A <- as_adjacency(ties), "Merged 2 layers")
  expect_identical(A, merged)
  multiplex <- "1 1 2 2/1 2 3 -1.5/2 1 2 1/2 3 1 1"
  expect_message(A <- read_lines(multiplex), "Merged 2 layers")
  expect_identical(A@x, merged@x)
  expect_message(read_lines("1 1 2 1/1 2 3 1/2 1 3 1"), "Merged 2 layers")
  for (fourth in list(2001:2005, letters[1:5])) {
    rows <- paste(c(1, 1, 2, 2, 3), c(2, 4, 3, 5, 1), c(4, 2, 5, 3, 4), fourth)
    expect_identical(sum(quietly(read_text(rows))), 18)
  }
  expect_network(read_lines("1 2 1 7/2 3 1 8/3 1 1 9"), cycle_of())
})

test_that("two-mode layers share both sets of nodes", {
  visits <- list(
    may = edges_of("a", "p"), june = edges_of(c("a", "b"), c("q", "p"))
  )
  expect_layers(as_layers(visits, bipartite = TRUE), list(
    may = network_of(c("a", "b"), 1, 1, 1, receivers = c("p", "q")),
    june = network_of(c("a", "b"), 1, 2, 1, 2, 1, 1, receivers = c("p", "q"))
  ))
})

test_that("each layer has its own nonrespondents", {
  layers <- quietly(as_layers(ties, nonrespondents = list(advice = "c")))
  expect_identical(
    lapply(layers, attr, "unobserved_rows"), list(advice = 3L, friend = NULL)
  )
  expect_identical(expect_silent(as_layers(layers)), layers)
  wider <- as_layers(layers, nodes = c("z", abc))
  expect_identical(attr(wider$advice, "unobserved_rows"), 4L)
})

test_that("bad layers get a clear error or a note", {
  expect_said(
    as_layers(list()),
    as_layers(list(two[[1]], "b")),
    as_layers(list(cycle_of(), cycle_of(abc))),
    as_layers(list(1 - diag(3), 1 - diag(4))),
    as_layers(list(cycle_of(), matrix(1, 3, 4))),
    as_layers(list(cycle_of(), cycle_of(2:4))),
    as_layers(list(cycle_of(), none = network_of(1:3))),
    as_layers(list(matrix(1, 3, 3), diag(3) + 1)),
    as_layers(list(cycle_of(), matrix(NA, 3, 3)), missing = "unobserved"),
    as_layers(edges_of(1:4, c(2, 1, 4, 3), layer = c(1, 1, 2, 2))),
    as_layers(edges_of(1:2, 2:1, layer = c(1, NA))),
    as_layers(edges_of(1:2, 2:1)),
    as_layers(ties, layer = "wave"),
    as_layers(two[[1]], layer = "wave"),
    as_layers(two, nonrespondents = list("a")),
    as_adjacency(two),
    layers_in("1 1 2 1 1/2 2 3 2 1/1 1 1 2 1"),
    read_layers(character())
  )
})

test_that("published layers read at their listed sizes", {
  expected <- utils::read.csv(shared_file("data/expected-more.csv"))
  for (package in c("readxl", "xml2")) skip_if_not_installed(package)
  for (k in seq_len(nrow(expected))) {
    edges <- as.integer(strsplit(expected$edges[k], ";")[[1]])
    path <- shared_file("data", expected$file[k])
    read <- if (length(edges) > 1) read_layers else read_network
    layers <- c(quietly(read(path, missing = "unobserved")))
    found <- vapply(layers, function(A) sum(!is.na(A@x)), 0L, USE.NAMES = FALSE)
    expect_identical(
      c(dim(layers[[1]]), found),
      c(expected$senders[k], expected$receivers[k], edges),
      label = expected$file[k]
    )
  }
})

test_that("an array's layers are found by its margins' names and nodes", {
  set.seed(33)
  x <- array(rbinom(72, 1, 0.5), c(2, 6, 6), list(c("x", "y"), 1:6, 1:6))
  wanted <- quietly(as_layers(x, layer = 1))
  titled <- x
  names(dimnames(titled)) <- c("wave", "from", "to")
  for (array in list(x[, , 6:1], titled, aperm(titled, c(2, 1, 3)))) {
    expect_identical(quietly(as_layers(array)), wanted)
  }
  for (names in list(NULL, paste0("X", 1:6))) {
    dimnames(x)[3] <- list(names)
    expect_named(quietly(as_layers(x)), c("x", "y"))
  }
  visits <- array(1, c(4, 5, 5), list(letters[1:4], LETTERS[1:5], NULL))
  expect_identical(dim(quietly(as_layers(visits))[[5]]), 4:5)
  ids <- c("caf\xe9", "b", "c")
  waves <- array(1, c(3, 3, 2), list(person = ids, relation = ids, 1:2))
  expect_length(quietly(as_layers(waves)), 2)
})

test_that("a column of layers may stand first, and may not be blank", {
  ties <- data.frame(layer = c(1, 1, 2, 2), p = c(1:3, 1), q = c(2, 3, 1, 3))
  wanted <- quietly(as_layers(ties))
  expect_identical(quietly(as_layers(split(ties, ties$layer))), wanted)
  for (name in c("wave", "type", "network")) {
    names(ties)[1] <- name
    expect_identical(quietly(as_layers(ties)), wanted)
  }
  uses <- data.frame(
    person = c("a", "b"), type = c("bus", "car"), year = c(1, 1, 2, 2)
  )
  found <- quietly(as_layers(uses, bipartite = TRUE))
  expect_identical(colnames(found[[2]]), c("bus", "car"))
  names(uses)[2:3] <- c("period", "hours")
  found <- quietly(as_adjacency(uses, bipartite = TRUE))
  expect_identical(colnames(found), c("bus", "car"))
  blanks <- list(
    factor(c("y", "y", "x", "")), addNA(c("y", "y", "x", NA)), c(1, 1, 2, "NA")
  )
  for (layer in blanks) {
    expect_error(as_layers(cbind(ties[-1], layer)), "layerless")
  }
})

test_that("each layer's nonrespondents keep their own ids", {
  ties <- edges_of(c(1, 2, 3, 1), c(2, 3, 1, 4e5), layer = c(1, 1, 2, 2))
  for (id in list(4e5, factor("400000"))) {
    layers <- quietly(as_layers(ties, nonrespondents = list(id, character())))
    expect_identical(rownames(layers[[1]]), c("1", "2", "3", "400000"))
    expect_identical(unobserved_rows(layers[[1]]), 4L)
  }
  expect_error(
    as_layers(ties, nonrespondents = list(`1` = 4e5, `1` = 3)),
    class = "digof_error"
  )
})
