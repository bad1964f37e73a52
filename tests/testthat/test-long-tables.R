# Tables with a row for each pair, as as.data.frame() makes of a two-way table.

long <- as.data.frame(datasets::crimtab)

test_that("weights that `columns` leaves out are named", {
  read <- function(x, ...) as_adjacency(x, columns = 1:2, bipartite = TRUE, ...)
  expect_message(A <- read(long), "Ignored column \"Freq\"")
  expect_identical(sum(A), 924)
  expect_message(read(stats::setNames(long, c("a", "b", "men"))), "\"men\"")
  expect_message(read(long, weights = FALSE), "also where column \"Freq\"")
  expect_no_message(read(long[1:2]))
  expect_no_message(read(cbind(long[1:2], weight = 1)))
  numbered <- cbind(X = seq_len(924), long[1:2])
  expect_no_message(as_adjacency(numbered, columns = 2:3, bipartite = TRUE))
  expect_identical(sum(quietly(read(long, weights = "Freq"))), 3000)
})

test_that("ids with fractions make no matrix of three columns", {
  lines <- utils::capture.output(utils::write.csv(long, row.names = FALSE))
  expect_message(A <- read_text(lines, bipartite = TRUE), "as an edge list")
  expect_equal(as.matrix(A), unclass(datasets::crimtab), ignore_attr = TRUE)
  frame <- utils::read.csv(text = lines)
  expect_identical(quietly(as_adjacency(frame, bipartite = TRUE)), A)
  names(frame)[3] <- "men"
  expect_identical(quietly(as_adjacency(frame, bipartite = TRUE)), A)
  named <- `row.names<-`(frame, paste0("site", 1:924))
  lopsided <- data.frame(a = c(1.2, rep(0, 19)), b = 1:20 / 9, c = 1)
  for (x in list(named, lopsided, frame[c(1:3, 43:45), ])) {
    expect_identical(dim(quietly(as_adjacency(x, bipartite = TRUE))), dim(x))
  }
  # Times that differ between subjects leave it open.
  doses <- data.frame(who = rep(1:6, 5), when = 1:30 / 7, level = 30:1)
  expect_message(as_adjacency(doses), "If it is an edge list")
  expect_no_message(A <- as_adjacency(datasets::trees))
  expect_identical(dim(A), c(31L, 3L))
})

test_that("two sets that share a few ids are pointed out", {
  colours <- as.data.frame(datasets::HairEyeColor[, , 1])
  expect_message(as_adjacency(colours), "share only 1 id")
  expect_no_message(
    as_adjacency(as.data.frame(datasets::occupationalStatus)),
    message = "share only"
  )
})

test_that("predict() finds the ends by the names that they had", {
  set.seed(1)
  counts <- as.table(matrix(stats::rpois(36, 1:36), 6))
  dimnames(counts) <- list(father = 1:6, son = 1:6)
  frame <- as.data.frame(counts)
  apart <- frame[frame$father != frame$son, ]
  sparse <- stats::xtabs(Freq ~ father + son, apart, sparse = TRUE)
  forms <- list(counts, frame, sparse, list(frame, frame), list(counts, counts))
  for (A in forms) {
    fit <- quietly(fit_scbm(A, 2, 2, family = "poisson", effort = 0))
    wanted <- predict(fit, data.frame(from = 1, to = 6))
    expect_identical(predict(fit, data.frame(son = 6, father = 1)), wanted)
    expect_gt(wanted[1], 2 * predict(fit, data.frame(father = 6, son = 1))[1])
  }
  stays <- stats::setNames(apart, c("ego", "alter", "n"))
  stays[c("from", "to")] <- list(1, 2)
  fit <- fit_scbm(stays, 2, 2, columns = 1:3, family = "poisson", effort = 0)
  expect_identical(predict(fit, stays), predict(fit, stays[1:2]))
})

test_that("one end's name gives the direction", {
  turned <- list(
    c("to", "id"), c("Target", "node"), c("person", "sender"), c("id", "row"),
    c("recipient", "source")
  )
  kept <- list(c("id", "to"), c("from", "id"), c("person", "origin"))
  pairs <- data.frame(c("a", "b"), "c")
  for (names in turned) {
    expect_message(A <- as_adjacency(stats::setNames(pairs, names)), "senders")
    expect_identical(c(A["c", "a"], A["a", "c"]), c(1, 0))
  }
  file <- tempfile(fileext = ".csv")
  writeLines(c("to,id", paste0(letters, ",", c(letters[-1], "a"))), file)
  expect_message(A <- read_network(file), "senders")
  expect_identical(c(A["b", "a"], A["a", "b"], nrow(A)), c(1, 0, 26))
  for (names in kept) {
    expect_silent(A <- as_adjacency(stats::setNames(pairs, names)))
    expect_identical(c(A["c", "a"], A["a", "c"]), c(0, 1))
  }

  set.seed(2)
  fit <- fit_scbm(simulate_scbm(40, 2, 3, 0.8), 2, 3, effort = 0)
  cells <- expand.grid(1:40, 1:40)
  for (names in turned) {
    expect_message(means <- predict(fit, stats::setNames(cells, names)), "Took")
    expect_identical(means, c(t(fitted(fit))))
  }
  paired <- stats::setNames(cells, c("col", "row"))
  expect_identical(predict(fit, paired), c(t(fitted(fit))))
  expect_error(predict(fit, fit$network$A), "pairs", class = "digof_error")
})

test_that("augment() passes over names that are not the fit's ids", {
  set.seed(2)
  mail <- paste0("m", 1:40)
  A <- simulate_scbm(40, B = planted_blocks(2, 0.8, 0.1))$A
  fit <- fit_scbm(`dimnames<-`(A, list(mail, mail)), 2, 2, effort = 0)
  people <- data.frame(name = paste0("p", 1:40), mail = sample(mail))
  wanted <- unname(fit$sender[people$mail])
  expect_message(found <- augment(fit, people), "in column \"mail\"")
  expect_identical(found$.sender, wanted)
  expect_error(augment(fit, people[1:3, ]), "does not tell the nodes apart")
  skip_if_not_installed("igraph")
  graph <- igraph::make_empty_graph(40)
  igraph::vertex_attr(graph) <- as.list(people)
  expect_message(found <- augment(fit, graph), "vertex attribute \"mail\"")
  expect_identical(igraph::V(found)$.sender, wanted)
  skip_if_not_installed("network")
  graph <- network::network.initialize(40)
  network::set.vertex.attribute(graph, "mail", people$mail)
  found <- quietly(augment(fit, graph))
  expect_identical(network::get.vertex.attribute(found, ".sender"), wanted)
})
