# 1 names 2 and 3, 2 names 3, 3 names 4 and 1, and 4 names 1.
named <- function(ids = 1:4) {
  network_of(ids, 1, 2, 1, 1, 3, 1, 2, 3, 1, 3, 4, 1, 3, 1, 1, 4, 1, 1)
}
survey_of <- function(..., ids = 1:4, blank = NA, stem = "friend") {
  x <- data.frame(id = ids, ..., ids[c(2, 3, 4, 1)], ids[c(3, NA, 1, NA)])
  x[is.na(x)] <- blank
  stats::setNames(x, c(utils::head(names(x), -2), paste0(stem, 1:2)))
}
as_csv <- function(x, ...) written(x, utils::write.csv, row.names = FALSE, ...)

test_that("every nomination is an edge, however the survey is laid out", {
  people <- c("Ann Lee", "Bo", "Cy", "Di")
  for (x in list(
    survey_of(), survey_of(blank = 0), survey_of(blank = -9),
    survey_of(blank = 99),
    survey_of(stem = "Q5_"), survey_of(stem = "Best friend "),
    survey_of(
      age = c(3, 3, 4, 3), close1 = c(2, 2, 1, 1), close2 = c(2, 2, 1, 1)
    ),
    survey_of()[c(2, 3, 1)], survey_of(ids = people),
    survey_of(ids = people, blank = "", sex = c("f", "m", "m", "f")),
    stats::setNames(survey_of(ids = people), c("pupil", "first", "second"))
  )) {
    expected <- named(if (any(vapply(x, is.character, NA))) people else 1:4)
    expect_network(as_adjacency(x), expected)
    expect_network(read_text(as_csv(x)), expected)
    expect_network(read_text(as_csv(x, na = "")), expected)
  }
  expect_network(read_lines("id q1 q2/1 2 3/2 3/3 4 1/4 1"), named())
  expect_network(read_lines("id,nom1,nom2/1,2,3.0/2,3,/3,4,1.0/4,1,"), named())
  expect_network(read_lines("a,b,c/b,c,/c,d,a/d,a,"), named(letters[1:4]))
  expect_network(as_adjacency(as.matrix(survey_of())), named())
  expect_network(
    read_lines("id,q1,q2/1.0,2,3/2.0,3,/3.0,4,1/4.0,1,/Total,10,4"), named()
  )
  plain <- stats::setNames(survey_of(), c("a", "b", "c"))
  expect_network(as_adjacency(plain, columns = list("a", 2:3)), named())
  expect_network(
    read_text(as_csv(plain), columns = list(1, c("b", "c"))), named()
  )
})

test_that("tables of counts and numbered edges are no surveys", {
  set.seed(1)
  counts <- matrix(
    stats::rpois(120, 2), 20, dimnames = list(NULL, paste0("E", 1:6))
  )
  A <- quietly(as_adjacency(data.frame(id = 1:20, counts)))
  expect_equal(unname(as.matrix(A)), unname(counts))
  roster <- data.frame(id = 1:3, friend = unname(as.matrix(cycle_of())))
  expect_length(quietly(as_adjacency(roster))@x, 3)
  edges <- data.frame(id = 1:3, user1 = c(3, 1, 2), user2 = c(1, 2, 3))
  expect_network(as_adjacency(edges), cycle_of())
})

test_that("questions and waves are layers", {
  x <- cbind(survey_of(), advice1 = c(4, NA, NA, 2), advice2 = c(2, NA, NA, NA))
  expect_identical(quietly(as_layers(x)), list(
    friend = named(), advice = network_of(1:4, 1, 4, 1, 1, 2, 1, 4, 2, 1)
  ))
  waves <- rbind(survey_of(wave = 1), survey_of(wave = 2)[-4, ])
  layers <- quietly(as_layers(waves, missing = "unobserved"))
  expect_identical(
    lapply(layers, attr, "unobserved_rows"), list("1" = NULL, "2" = 4L)
  )
  expect_identical(as.matrix(layers[[1]]), as.matrix(named()))
})

test_that("those with no answer stay nodes, and may be unobserved", {
  x <- data.frame(id = 1:4, friend1 = c(2, 5, NA, 0), friend2 = c(3, 1, NA, 0))
  expect_identical(dim(quietly(as_adjacency(x))), c(5L, 5L))
  A <- quietly(as_adjacency(x, missing = "unobserved"))
  expect_identical(attr(A, "unobserved_rows"), c(3L, 5L))
  expect_said(as_adjacency(x), as_adjacency(x, columns = list(1:2, 3)))
})

test_that("people whom only the user's lists know are people", {
  id <- setdiff(1:120, 99)
  survey <- data.frame(id, friend1 = id %% 120 + 1)
  survey$friend2 <- survey$friend1 %% 120 + 1
  for (known in list(list(nodes = 1:120), list(nonrespondents = 99))) {
    A <- quietly(do.call(as_adjacency, c(list(survey), known)))
    expect_identical(sum(A[, "99"]), 2)
  }
  # Nobody names 121.
  A <- quietly(as_adjacency(survey, nodes = 1:121, missing = "unobserved"))
  expect_identical(unobserved_rows(A), c(99L, 121L))
})

test_that("a survey's numbered relations are merged, not taken for nodes", {
  survey <- data.frame(
    id = c("a", "b", "c"), relation = rep(1:2, each = 3),
    friend1 = c("b", "c", "a", "c", "a", "b"), friend2 = c("c", rep(NA, 5))
  )
  A <- quietly(as_adjacency(survey))
  expect_equal(unname(as.matrix(A)), rbind(0:2, c(1, 0, 1), c(1, 1, 0)))
})
