test_that("a fit has a row for each node, in one mode or two", {
  expect_identical(data.frame(planted(digof)), data.frame(
    node = as.character(1:120), sender = rep(1:2, c(70, 50)),
    receiver = rep(1:3, c(55, 40, 25))
  ))
  nodes <- as.data.frame(planted_counts())
  expect_identical(nodes$mode, rep(c("sender", "receiver"), c(60, 120)))
  expect_identical(nodes$sender, rep(c(1L, 2L, NA), c(40, 20, 120)))
  expect_identical(nodes$receiver, rep(c(NA, 1:3), c(60, 55, 40, 25)))
})

test_that("augment() adds what the fit has, by name or in order", {
  expect_named(augment(planted(digof)), c("node", ".sender", ".receiver"))
  fit <- planted(fit_scbm, 2, 3, degree_correction = TRUE)
  nodes <- augment(fit)
  expect_identical(nodes$.receiver_weight, unname(fit$receiver_weight))
  expect_equal(nodes$.sender_prob, unname(apply(fit$sender_membership, 1, max)))
  expect_identical(
    augment(fit, data.frame(name = c(120, 1, 999)))$.receiver, c(3L, 1L, NA)
  )
  ages <- data.frame(age = rep(20:59, 3))
  expect_identical(quietly(augment(fit, newdata = ages))[-1], nodes[-1])
  expect_said(
    augment(fit, ages),
    augment(fit, data.frame(u = 120:1)),
    augment(fit, 1:3),
    augment(fit, data.frame(age = c(0.5, 7, 7))),
    augment(fit, data.frame(node = "z"))
  )
  fit$sender_membership <- diag(2)
  expect_error(augment(fit), "invalid fit", class = "digof_error")
})

test_that("labels go straight back onto an igraph object", {
  skip_if_not_installed("igraph")
  shuffle <- withr::with_seed(1, sample(120))
  A <- planted_network()[shuffle, shuffle]
  plain <- igraph::graph_from_adjacency_matrix(A)
  for (names in list(NULL, paste0("v", 120:1), as.character(shuffle))) {
    g <- plain
    if (!is.null(names)) {
      igraph::V(g)$name <- names
    }
    fit <- planted(fit_scbm, 2, 3, A = g)
    igraph::V(g)$sender <- fit$sender
    igraph::V(g)$receiver <- fit$receiver
    expect_equal(unname(igraph::V(g)$sender), rep(1:2, c(70, 50))[shuffle])
    expect_equal(
      unname(igraph::V(g)$receiver), rep(1:3, c(55, 40, 25))[shuffle]
    )
  }
})

test_that("a table's ids are found wherever they stand", {
  A <- planted_network()
  dimnames(A) <- rep(list(paste0("s", 1:120)), 2)
  fit <- planted(fit_scbm, 2, 3, A = A)
  order <- withr::with_seed(1, sample(120))
  ids <- rownames(A)[order]
  for (table in list(
    data.frame(school = ids, rank = 1:120),
    data.frame(rank = 1:120, region = "West", school = factor(ids)),
    data.frame(id = 1:120, name = ids),
    data.frame(rank = 1:120, row.names = ids)
  )) {
    expect_identical(
      quietly(augment(fit, table))$.sender, rep(1:2, c(70, 50))[order]
    )
  }
  counts <- planted_counts()
  nodes <- as.data.frame(counts)[180:1, ]
  expect_identical(augment(counts, nodes)$.receiver, nodes$receiver)
})

# Plants are vertices 2, 3, 5 and 8, in two groups with insects of their own.
# Vertex 4 has no edge.
plants <- seq_len(9) %in% c(2, 3, 5, 8)
visits <- cbind(c(2, 2, 3, 3, 5, 5, 8, 8), c(1, 6, 1, 6, 7, 9, 7, 9))

test_that("a graph with mixed modes keeps its vertex ids and order", {
  skip_if_not_installed("igraph")
  for (names in list(NULL, letters[9:1])) {
    g <- igraph::make_bipartite_graph(!plants, t(visits))
    if (!is.null(names)) {
      igraph::V(g)$name <- names
    }
    for (input in list(g, as_adjacency(g), quietly(trim_network(g)))) {
      fit <- withr::with_seed(1, fit_scbm(input, 1, 1))
      kept <- if (length(fit$sender) == 2) c(1:3, 6) else 1:9
      nodes <- as.data.frame(fit)
      expect_identical(nodes$node, (names %||% as.character(1:9))[kept])
      expect_identical(!is.na(nodes$sender), plants[kept])
      labelled <- igraph::vertex_attr(augment(fit, g))
      expect_identical(!is.na(labelled$.sender), plants & 1:9 %in% kept)
      expect_identical(!is.na(labelled$.receiver), !plants & 1:9 %in% kept)
    }
    fit <- withr::with_seed(1, fit_scbm(g, 2, 3, degree_correction = FALSE))
    expect_equal(predict(fit, igraph::as_edgelist(g)), rep(1, 8))
    expect_equal(predict(fit, rbind(visits[, 2:1], 7:8, 2:1)), rep(1, 10))
    expect_equal(predict(fit, cbind(c(2, 9), c(7, 3))), c(0, 0))
    expect_error(predict(fit, cbind(2, 3)), "must join", class = "digof_error")
  }
})

test_that("labels reach a graph that the fit was not made from", {
  skip_if_not_installed("igraph")
  x <- rbind(c(1, 1, 0), c(1, 1, 0), c(0, 0, 1), c(0, 0, 1), c(1, 1, 0))
  fit <- withr::with_seed(1, fit_scbm(Matrix::Matrix(x), 2, 2))
  ends <- which(x == 1, arr.ind = TRUE) + rep(c(0, 5), each = 8)
  g <- igraph::make_bipartite_graph(1:8 > 5, t(ends))
  expect_identical(
    igraph::V(expect_silent(augment(fit, g)))$.receiver,
    c(rep(NA, 5), 1L, 1L, 2L)
  )
  # Vertex 1 is not the node named 1 of ids that start at 0.
  fit <- fit_scbm(cycle_of(0:2), 1, 1)
  expect_said(
    augment(fit, igraph::make_ring(3)), augment(fit, igraph::make_ring(4))
  )
})

test_that("labels go onto a copy of a network object", {
  skip_if_not_installed("network")
  graph <- network::network(as.matrix(planted_network()))
  labelled <- augment(planted(fit_scbm, 2, 3, A = graph), graph)
  expect_equal(
    network::get.vertex.attribute(labelled, ".sender"), rep(1:2, c(70, 50))
  )
  expect_false(".sender" %in% network::list.vertex.attributes(graph))
})

test_that("plots take a two-mode graph's nodes in the order of its vertices", {
  skip_if_not_installed("igraph")
  g <- igraph::make_bipartite_graph(!plants, t(visits))
  for (input in list(g, quietly(trim_network(g)))) {
    fit <- withr::with_seed(1, fit_scbm(input, 1, 1))
    view <- groups_view(fit)
    expect_identical(node_labels(augment(fit)$node, view), view$nodes)
  }
})

test_that("augment() leaves nothing of an earlier fit", {
  first <- planted(fit_scbm, 2, 3, degree_correction = TRUE, effort = 0)
  second <- planted(digof)
  nodes <- data.frame(node = 1:120, .sender_age = 7)
  expect_length(augment(first, nodes), 8)
  expect_identical(
    augment(second, augment(first, nodes)), augment(second, nodes)
  )
  skip_if_not_installed("igraph")
  g <- igraph::graph_from_adjacency_matrix(planted_network())
  expect_identical(
    igraph::vertex_attr(augment(second, augment(first, g))),
    igraph::vertex_attr(augment(second, g))
  )
  skip_if_not_installed("network")
  earlier <- augment(first, network::network(planted_network()))
  later <- augment(second, earlier)
  has_prob <- function(x) ".sender_prob" %in% network::list.vertex.attributes(x)
  expect_identical(c(has_prob(earlier), has_prob(later)), c(TRUE, FALSE))
})
