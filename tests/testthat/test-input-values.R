# Classes whose storage is not what they mean, and ids that look like cells.

cells <- matrix(
  c(0, 3, NA, 1, -2, 0, 0, 5, 1, 0, 0, 2, 0, 4, 1, 0), 4,
  dimnames = rep(list(letters[1:4]), 2)
)
read <- function(x, ...) quietly(as_adjacency(x, missing = "unobserved", ...))
wide <- function(x, f) {
  list2DF(c(list(id = rownames(x)), lapply(as.data.frame(x), f)))
}

test_that("what SPSS declares missing is missing in any column", {
  # As readRDS() gives it, with no methods unless haven is loaded.
  spss <- function(x, ...) {
    structure(x, ..., class = c("haven_labelled_spss", "haven_labelled"))
  }
  coded <- replace(cells, is.na(cells), 98)
  for (declared in list(list(na_values = 98), list(na_range = c(90, 99)))) {
    table <- wide(coded, function(x) do.call(spss, c(list(x), declared)))
    expect_identical(read(table), read(cells))
    expect_error(as_adjacency(table), "1 missing cell")
  }
  edges <- edges_of(c(1, 2, 3, 1), c(2, 3, 1, 3))
  nameless <- edges
  nameless$to <- spss(c(2, 3, 1, 99), na_values = 99)
  expect_error(as_adjacency(nameless), "missing id")
  expect_network(as_adjacency(nameless, missing = "absent"), cycle_of())
  edges$layer <- spss(c(1, 1, 2, 9), na_values = 9)
  expect_named(quietly(as_layers(edges, missing = "absent")), c("1", "2"))
  labels <- spss(c(1, 2, 9), na_values = 9)
  expect_error(
    gof_stat(cycle_of(), sender = labels, receiver = 1:3), "1 missing label"
  )
})

test_that("64-bit integers are read by value in any shape", {
  skip_if_not_installed("bit64")
  long <- function(x) {
    structure(bit64::as.integer64(c(x)), dim = dim(x), dimnames = dimnames(x))
  }
  expect_identical(read(wide(cells, long)), read(cells))
  expect_identical(read(long(cells)), read(cells))
  stack <- array(c(cells, t(cells)), c(4, 4, 2))
  layers <- function(x) quietly(as_layers(x, missing = "unobserved"))
  expect_identical(layers(long(stack)), layers(stack))
  for (ids in list(c("2", "3", "4"), paste0("900719925474099", 3:5))) {
    pairs <- long(cbind(from = ids, to = ids[c(2, 3, 1)]))
    expect_network(as_adjacency(pairs), cycle_of(ids))
  }
  huge <- replace(cells, 2, 2^60)
  expect_identical(suppressWarnings(read(wide(huge, long))), read(huge))
})

test_that("a matrix's first column of numeric ids names its rows", {
  set.seed(1)
  counts <- matrix(stats::rpois(60, 1), 12, dimnames = list(NULL, LETTERS[1:5]))
  named <- function(x, ids) read(`rownames<-`(x, ids), bipartite = TRUE)
  shuffled <- sample(101:112)
  binary <- data.frame(person = shuffled, sign(counts))
  expect_message(as_adjacency(binary), "\"person\" as the rows' names")
  expect_identical(read(binary), named(sign(counts), shuffled))
  lines <- utils::capture.output(utils::write.csv(binary, row.names = FALSE))
  expect_identical(read(quietly(read_text(lines))), read(binary))
  expect_identical(
    read(data.frame(site = shuffled^2, counts / 3), format = "matrix"),
    named(counts / 3, shuffled^2)
  )
  expect_identical(
    read(data.frame(counts, site_id = shuffled), format = "matrix"),
    named(counts, shuffled)
  )
  firsts <- list(list(a = 0:11), list(a = shuffled), list(from = shuffled^2))
  for (first in firsts) {
    expect_identical(
      read(data.frame(first, counts), format = "matrix"),
      named(counts, first[[1]])
    )
  }
  # Nobody names node 14, so the table is square with its ids.
  cast <- stats::setNames(
    data.frame(11:14, c(0, 0, 2, 1), c(1, 0, 0, 0), c(0, 3, 0, 0)),
    c("who", 11:13)
  )
  expect_network(
    as_adjacency(cast, format = "matrix", bipartite = FALSE),
    network_of(11:14, 3, 1, 2, 4, 1, 1, 1, 2, 1, 2, 3, 3)
  )
})

test_that("a first column of cells stays one, though its numbers differ", {
  set.seed(2)
  tables <- list(
    abs(outer(1:9, 1:9, "-")), matrix(1:45, 9),
    cbind(sample(50, 9), matrix(stats::rpois(36, 2), 9))
  )
  for (x in tables) {
    expect_identical(read(as.data.frame(x), format = "matrix")@Dim, dim(x))
  }
  sorted <- data.frame(a = (1:9)^2, matrix(stats::rpois(36, 2), 9))
  expect_message(A <- as_adjacency(sorted, format = "matrix"), "\"a\" as cells")
  expect_identical(sum(A), sum(sorted))
  hollow <- as.data.frame(matrix(sample(500, 36), 6) * !diag(6))
  expect_identical(dim(read(stats::setNames(hollow, c("HQ", 1:5)))), c(6L, 6L))
  expect_identical(dim(read(data.frame(a = 2:9, b = 1, weight = 1))), c(9L, 9L))
})

test_that("nodes may be named as ends are", {
  for (names in list(c("COL", "ROW"), c("head", "tail"), c("from", "to"))) {
    x <- abs(outer(1:4, 1:4, "-"))
    dimnames(x) <- rep(list(c(names, "c", "d")), 2)
    lines <- utils::capture.output(utils::write.csv(x))
    expect_identical(read(as.data.frame(x)), read(x))
    expect_identical(read(quietly(read_text(lines))), read(x))
  }
})

test_that("a name that only contains 'time' or 'date' can hold weights", {
  weights <- function(name) {
    edges <- edges_of(1:3, c(2, 3, 1))
    sum(read(replace(edges, name, list(c(2, 3, 4)))))
  }
  for (name in c("sentiment", "candidates", "updates", "times", "n_times")) {
    expect_identical(weights(name), 9)
  }
  for (name in c("time", "timestamp", "start_time_ms", "endDateNum")) {
    expect_identical(weights(name), 3)
  }
})

test_that("totals are pointed out at either end, by their usual names", {
  for (name in c("All", "(all)", "Row Total")) {
    for (names in list(c(name, 1:3), c(1:3, name))) {
      x <- matrix(1, 4, 4, dimnames = list(names, names))
      expect_message(as_adjacency(x), "holds totals")
    }
  }
})

test_that("totals are known by their sums, in any form and by any name", {
  set.seed(1)
  counts <- matrix(rpois(64, 3), 8, dimnames = rep(list(letters[1:8]), 2))
  rows <- rbind(counts, World = colSums(counts))
  both <- cbind(rows, World = rowSums(rows))
  long <- function(x) as.data.frame(as.table(x), stringsAsFactors = FALSE)
  said <- function(x) paste(capture_messages(as_layers(x)), collapse = "")
  rounded <- transform(long(both), Freq = round(Freq * 100 / 7, 1))
  forms <- list(
    both, long(both), long(rows), long(t(rows)), long(both)[-81, ], rounded,
    list(counts, both)
  )
  for (x in forms) {
    expect_match(said(x), "World.*holds totals")
  }
  hub <- rbind(counts, World = 30)
  ring <- edges_of(c(1:8, rep(9, 8)), c(2:8, 1, 1:8))
  for (x in list(counts, long(hub), long(t(hub)), cbind(ring, weight = 2))) {
    expect_no_match(said(x), "holds totals")
  }
})

test_that("a flat table's count under NA has a missing id", {
  from <- c("a", "b", "c", NA)
  counts <- table(from, to = c("b", "c", "a", "a"), useNA = "ifany")
  expect_error(as_adjacency(ftable(counts)), "1 filled cell with a missing id")
  expect_identical(
    quietly(as_adjacency(ftable(counts), missing = "absent")),
    as_adjacency(edges_of(c("a", "b", "c"), c("b", "c", "a")))
  )
  expect_message(as_adjacency(ftable(UCBAdmissions)), "joined names")
})

test_that("durations are weights when named so, and are pointed out if not", {
  edges <- edges_of(1:3, c(2, 3, 1))
  edges$spent <- as.difftime(c(1 / 3, 2, 1e-7), units = "mins")
  expect_message(A <- as_adjacency(edges), "spent.*holds durations")
  expect_identical(A@x, c(1, 1, 1))
  A <- as_adjacency(edges, weights = "spent")
  expect_identical(A@x, c(1e-7, 1 / 3, 2))
})

test_that("scores named as ends are do not displace the pairs to predict", {
  set.seed(4)
  A <- simulate_scbm(30, B = planted_blocks(2, 0.8, 0.1))$A
  fit <- fit_scbm(A, 2, 2, effort = 0)
  pairs <- data.frame(i = 1:29, j = 2:30)
  for (names in list(c("pre", "post"), c("row", "col"))) {
    wider <- replace(pairs, names, list(1, 2))
    expect_identical(quietly(predict(fit, wider)), predict(fit, pairs))
  }
})

test_that("augment() leaves no key or index by another fit's groups", {
  set.seed(5)
  fit <- fit_scbm(simulate_scbm(30, B = planted_blocks(2, 0.8, 0.1)), 2, 2)
  old <- data.table::data.table(node = 1:30, .sender = rep(1:2, 15))
  data.table::setindexv(data.table::setkeyv(old, ".sender"), "node")
  new <- augment(fit, old)
  expect_null(c(data.table::key(new), data.table::indices(new)))
  expect_identical(data.table::key(old), ".sender")
  by_node <- data.table::data.table(node = 1:30, key = "node")
  expect_identical(data.table::key(augment(fit, by_node)), "node")
})

test_that("the positions that which() lists are an edge list", {
  A <- as.matrix(cycle_of(letters[1:3]))
  at <- which(A > 0, arr.ind = TRUE)
  for (x in list(at, as.data.frame(at), at[, 2:1])) {
    expect_network(as_adjacency(x), cycle_of())
  }
  repeated <- matrix(c(1, 1, 2, 3, 2, 3, 3, 1), 4)
  expect_identical(read(`rownames<-`(repeated, c(1, 1, 2, 3))), read(repeated))
})

test_that("what a table counts under NA has a missing id", {
  edges <- edges_of(c(1, 2, 3, NA, 1), c(2, 3, 1, 2, NA))
  counted <- table(edges, useNA = "ifany")
  expect_error(as_adjacency(counted), "2 filled cells with a missing id")
  expect_message(as_adjacency(counted, missing = "absent"), "Dropped 2 filled")
  expect_network(as_adjacency(counted, missing = "absent"), cycle_of())
  edges <- edges[1:3, ]
  expect_network(as_adjacency(table(edges, useNA = "always")), cycle_of())
  layered <- table(cbind(edges, layer = c("a", "b", NA)), useNA = "always")
  expect_named(quietly(as_layers(layered, missing = "absent")), c("a", "b"))
})

test_that("margins that name the receiver first are pointed out", {
  edges <- edges_of(1:3, c(2, 3, 1))
  expect_message(as_adjacency(table(edges[2:1])), "rows as senders")
  expect_silent(as_adjacency(table(edges)))
})

test_that("ids that look alike across layers are pointed out", {
  edges <- edges_of(c(1e5, 2, 3), c(2, 3, 1e5))
  spelled <- edges_of(c("1e+05", 2, 3), c(2, 3, "1e+05"))
  expect_message(as_layers(list(edges, spelled)), "look alike")
})

test_that("labels in one column or row are matched by their names", {
  set.seed(3)
  A <- random_network(12)
  labels <- stats::setNames(rep(1:2, each = 6), 1:12)
  statistic <- function(x) quietly(gof_stat(A, sender = x, receiver = x))
  for (shape in c(as.matrix, t)) {
    expect_near(statistic(shape(sample(labels))), statistic(labels), 1e-9)
  }
})
