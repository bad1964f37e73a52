abc <- c("a", "b", "c")
dl <- function(text, ...) read_lines(paste("DL", text), ...)

test_that("every DL format gives the network that it describes", {
  A <- network_of(abc, 1, 2, 2, 2, 3, 1, 3, 1, 1)
  for (text in c(
    "N=3/LABELS:/a,b,c/DATA:/0 2 0 0/0 1 1 0 0",
    paste(
      "n = 3, format = fullmatrix diagonal absent/labels: a b c/data:/2 0/0",
      "1/1 0"
    ),
    "n 3/labels embedded/data:/c b a/a 0 2 0/b 1 0 0/c 0 0 1",
    paste(
      "nr=3 nc=3/row labels embedded/col labels: a b c/data:/a 0 2 0/b 0 0 1/c",
      "1 0 0"
    ),
    "n=3 format=edgelist1/labels:/\"a\" \"b\"/c/data:/1,2,2/2 3/3 1 1",
    "n=3 format=el1/labels embedded:/data:/a b 2/B c/c A",
    "n=3/format = nodelist1/labels embedded/data:/a b b/b c/c a",
    "n=3 format=nodelist1b/labels:a,b,c/data:/2 2 2/1 3/1 1"
  )) {
    expect_identical(quietly(dl(text)), A, label = text)
  }
  both <- network_of(1:3, 1, 2, 4, 2, 1, 4, 2, 3, 5, 3, 2, 5)
  expect_network(dl("n=3 format=lowerhalf/data:/0/4 0/0 5 0"), both)
  expect_network(dl("n=3 format=upperhalf diagonal=absent/data:/4 0/5"), both)
  modes <- network_of(c("A b", "c"), 1, 1, 1, 2, 2, 1, receivers = c("p", "q"))
  expect_network(
    dl("nr=2 nc=2 format=nodelist2/labels embedded/data:/\"A b\" p/c q"), modes
  )
  expect_identical(dim(dl("nr=2, nc=3/data:/1 0 1/0 1 1")), 2:3)
  expect_true(is.na(dl("n=2/data:/0 1E38 1 0", missing = "unobserved")[1, 2]))
})

test_that("several DL matrices are layers", {
  layers <- list(p = network_of(abc, 1, 2, 2), q = network_of(abc, 3, 1, 1))
  for (text in c(
    "format=edgelist1/labels: a b c/matrix labels: p q/data:/1 2 2/!/3 1",
    "format=edgearray1/labels: a b c/level labels: p q/data:/1 2 2 0/3 1 0 1",
    paste0(
      "labels embedded/matrix labels: p q/data:/a b c/a 0 2 0/b 0 0 0/c 0 0 0/",
      c("a b c/", ""), "a 0 0 0/b 0 0 0/c 1 0 0"
    )
  )) {
    expect_identical(
      quietly(dl(paste("n=3 nm=2", text), reader = read_layers)), layers
    )
  }
})

test_that("a malformed DL file gets a clear error", {
  expect_said(
    dl("n=3/datafile = other.txt"),
    dl("format=edgelist1/data:/1 2"),
    dl("n=3 format=blockmatrix/data:"),
    dl("n=2/data:/0 1/1"),
    dl("n=2/labels: a b c/data:/0 1 1 0"),
    dl("n=2 format=el1/data:/1 3"),
    dl("n=2 format=el1/labels embedded/data:/a b/b c"),
    dl("n=2 format=el1/data:/1 2/!/2 1"),
    dl("n=1000000/data:/0"),
    dl("n=3 nm=99999999/data:/0")
  )
})
