abc <- c("a", "b", "c")

test_that("a sheet is read as a text file is", {
  skip_if_not_installed("readxl")
  book <- workbook_of(lapply(list(
    people = c("id", abc),
    Edges = c(
      "My survey", "", ",from,to,weight", ",a,b,0.1", ",b,c,2", ",c,a,3"
    ),
    grid = c(",a,b,c", "a,,0.1", "b,,,2", "c,3"),
    faulty = c("", "from,to,weight", "#a,b,1", "b,c,many")
  ), sheet_of))
  A <- cycle_of(abc, c(0.1, 2, 3))
  expect_network(read_text(book), A)
  expect_network(read_text(book, sheet = 3), A)
  expect_network(read_text(book, sheet = "grid", format = "matrix"), A)
  expect_identical(
    quietly(read_text(book, sheet = c("Edges", "grid"), reader = read_layers)),
    list(Edges = A, grid = A)
  )
  nodes <- workbook_of(list(a = sheet_of(c("id", "z", abc))))
  listed <- in_folder(list(book = nodes), as_adjacency(A, nodes = "book"))
  expect_identical(rownames(listed), c("z", abc))
  far <- sub("A1", "XFD1000000", sheet_of("1"))
  expect_said(
    read_text(book),
    read_text(book, sheet = "faulty"),
    read_text(book, sheet = "ties"),
    read_text(workbook_of(list(a = sheet_of("from,to")))),
    read_text(workbook_of(list(a = far))),
    read_lines("1 2", sheet = 1),
    read_lines("1 2", format = "excel")
  )
  for (fault in list(c("A1", "A&1"), c("<is>", "<it>"))) {
    book <- workbook_of(list(a = sub(fault[1], fault[2], sheet_of("a,b"))))
    expect_error(read_text(book), "damaged", class = "digof_error")
  }
  old <- readxl::readxl_example("datasets.xls")
  A <- quietly(
    read_network(old, sheet = "chickwts", columns = 2:1, bipartite = TRUE)
  )
  expect_equal(Matrix::rowSums(A), c(table(datasets::chickwts$feed)))
})

test_that("Stata and SPSS files keep codes and missing values", {
  skip_if_not_installed("haven")
  survey <- data.frame(id = 1:3, friend1 = c(2, 3, 1), friend2 = c(3, NA, NA))
  survey$friend1 <- haven::labelled(survey$friend1, c(Ann = 1, Bo = 2))
  A <- network_of(1:3, 1, 2, 1, 2, 3, 1, 3, 1, 1, 1, 3, 1)
  expect_network(as_adjacency(survey), A)
  for (bytes in list(
    written(survey, haven::write_dta),
    written(survey, haven::write_dta, version = 10),
    written(survey, haven::write_sav),
    written(survey, haven::write_sav, compress = TRUE)
  )) {
    expect_network(read_text(bytes), A)
    expect_error(read_text(bytes[1:150]), "damaged", class = "digof_error")
  }
  cells <- data.frame(a = c(0, 1, 0), b = c(NA, 0, 1), c = c(1, 0, 0))
  A <- read_text(written(cells, haven::write_dta), missing = "unobserved")
  expect_identical(unname(as.matrix(A)), unname(as.matrix(cells)))
})

test_that("R's own formats are never opened", {
  saved <- function(x, path) save(x, file = path)
  for (bytes in list(
    written(1, saveRDS), written(1, saveRDS, ascii = TRUE), written(1, saved),
    written(1, saveRDS, compress = "xz", version = 2),
    serialize(1, NULL, xdr = FALSE)
  )) {
    expect_error(read_text(bytes), "readRDS", class = "digof_error")
  }
  expect_said(
    read_text(as.raw(c(0x28, 0xb5, 0x2f, 0xfd))),
    read_text(c("/* made */", "digraph {", "a -> b", "}"))
  )
})
