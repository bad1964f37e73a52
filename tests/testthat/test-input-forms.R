object_forms <- function(A) {
  dense <- as.matrix(A)
  cells <- Matrix::summary(A)[sample(length(A@x)), ]
  edges <- data.frame(from = cells$i, to = cells$j, weight = cells$x)
  nodes <- seq_len(nrow(A))
  forms <- list(
    dense = dense, nameless = unname(dense), logical = dense > 0,
    integer = `storage.mode<-`(dense, "integer"),
    shuffled = dense[, sample(nodes)], frame = as.data.frame(dense),
    labelled = data.frame(id = nodes, dense),
    numbered = data.frame(row = nodes, as.data.frame(unname(dense))),
    table = table(edges$from, edges$to),
    xtabs = stats::xtabs(weight ~ from + to, edges),
    pattern = methods::as(A, "nMatrix"), flags = A > 0,
    triplets = methods::as(A, "TsparseMatrix"),
    rows = methods::as(A, "RsparseMatrix"),
    unpacked = methods::as(A, "unpackedMatrix"),
    edges = edges, edge_matrix = unname(as.matrix(edges)),
    repeats = edges[rep(seq_along(cells$x), cells$x), 1:2],
    factors = data.frame(lapply(edges[2:1], function(x) factor(paste(x)))),
    data_table = data.table::as.data.table(edges),
    simulation = structure(
      list(A = A, bipartite = FALSE),
      class = "scbm_simulation"
    )
  )
  if (requireNamespace("tibble", quietly = TRUE)) {
    forms$tibble <- tibble::as_tibble(edges)
  }
  if (requireNamespace("igraph", quietly = TRUE)) {
    forms$igraph <- igraph::graph_from_data_frame(edges, vertices = nodes)
  }
  if (requireNamespace("network", quietly = TRUE)) {
    forms$network <- network::network(
      dense,
      ignore.eval = FALSE, names.eval = "weight"
    )
  }
  forms
}

test_that("one network in every form gives one matrix and one statistic", {
  set.seed(1)
  for (n in c(5, 12, 40)) {
    A <- random_network(n)
    forms <- c(object_forms(A), quietly(lapply(file_forms(A), read_text)))
    unweighted <- c(
      "logical", "table", "pattern", "flags", "factors", "adjlist", "sif",
      "survey", "dl_nodes"
    )
    pattern <- A
    pattern@x[] <- 1
    statistic <- function(x) withr::with_seed(1, quietly(gof_stat(x, 2, 3)))
    for (name in names(forms)) {
      expect_identical(statistic(forms[[name]]), statistic(A), label = name)
      counts <- quietly(checked_network(forms[[name]], "poisson"))$A
      expected <- if (name %in% unweighted) pattern else A
      expect_identical(counts, expected, label = name)
      edges <- quietly(checked_network(forms[[name]]))$A
      expect_identical(edges, pattern, label = name)
    }
  }
})

test_that("every format reads the same when compressed or in an archive", {
  set.seed(1)
  for (form in file_forms(random_network(5))) {
    A <- quietly(read_text(form))
    bytes <- if (is.raw(form)) form else text_bytes(form)
    expect_identical(quietly(read_text(packed(bytes))), A)
    expect_identical(quietly(read_text(form, weights = FALSE))@x, sign(A@x))
    if (!is_zip(bytes) || is_workbook(bytes)) {
      expect_identical(quietly(read_text(zip_of(list(a = bytes)))), A)
    }
  }
})

test_that("every format obeys the limits, also when compressed", {
  set.seed(1)
  forms <- file_forms(random_network(6))
  usual <- limits
  withr::defer(utils::assignInNamespace("limits", usual, "digof"))
  for (limit in list(c(nodes = 5), c(edges = 5), c(file_bytes = 30))) {
    lowered <- utils::modifyList(usual, as.list(limit))
    for (name in names(forms)) {
      form <- forms[[name]]
      bytes <- packed(if (is.raw(form)) form else text_bytes(form))
      utils::assignInNamespace("limits", lowered, "digof")
      expect_error(read_text(bytes), class = "digof_limit_error", label = name)
    }
  }
})

test_that("published files read at their listed sizes", {
  expected <- utils::read.csv(shared_file("data/expected.csv"))
  skip_if_not_installed("xml2")
  for (k in seq_len(nrow(expected))) {
    A <- quietly(read_network(shared_file("data", expected$file[k])))
    expect_equal(
      c(dim(A), length(A@x)), unlist(expected[k, 2:4], use.names = FALSE),
      label = expected$file[k]
    )
  }
})

mutate_bytes <- function(bytes) {
  at <- sample(length(bytes), 1)
  span <- at:min(length(bytes), at + stats::rgeom(1, 0.2))
  tokens <- c(
    "\"", "\n", "\r", " ", "\t", ",", ";", "#", "%", "*", "[", "]", "<", ">",
    "{", "&", "-", ".", "0", "NA", "Inf", "1e999", "99999999999", "\u00e9", "\\"
  )
  switch(sample(6, 1, prob = c(1, 3, 2, 1, 4, 2)),
    bytes[seq_len(at)],
    c(bytes[-span], charToRaw("\n")),
    append(bytes, bytes[span], sample(length(bytes), 1)),
    replace(bytes, at, as.raw(sample(0:255, 1))),
    append(bytes, charToRaw(sample(tokens, 1)), at),
    replace(bytes, at, sample(bytes, 1))
  )
}

test_that("a mutated file gives a network or a digof_error", {
  set.seed(as.integer(Sys.getenv("DIGOF_FUZZ_SEED", "1")))
  seeds <- lapply(c(file_forms(random_network(5)), list(
    words = c("Title", "who;whom;n", "\"A b\";c;1,5", "c;d;2", "d;\"A b\";3"),
    lists = c("*Vertices 4 2", "1 a", "*Edgeslist", "1 3 4", "*Arcs", "2 3"),
    half = c("%%MatrixMarket matrix array real symmetric", "2 2", 0, 1, 0),
    relations = c(
      "*Vertices 3", "*Arcs :1 \"a\"", "1 2", "*Arcslist", "2: 2 -3"
    ),
    multiplex = c("1 1 2 1", "1 2 3 1", "2 3 1 2", "2 1 3 1"),
    labels = c(
      "dl n=3 nm=2 format=lowerhalf", "labels embedded", "level labels: p q",
      "data:", rep(c("a b c", "a 0", "b 1 0", "c 0 2 0"), 2)
    )
  )), function(form) if (is.raw(form)) form else text_bytes(form))
  seeds <- c(seeds, list(
    gz = packed(seeds$csv), bz2 = packed(seeds$csv, bzfile),
    xz = packed(seeds$csv, xzfile), zip = zip_of(seeds["csv"]),
    sheet = text_bytes(sheet_of(c("from,to", "a,b", "b,3"))),
    tar = tar_of(seeds["csv"])[1:700],
    utf16 = iconv(list(seeds$words), "UTF-8", "UTF-16LE", toRaw = TRUE)[[1]]
  ))
  outcome <- function(bytes) {
    tryCatch(
      {
        read <- if (stats::runif(1) < 0.7) read_network else read_layers
        A <- c(suppressMessages(read_text(bytes, reader = read)))[[1]]
        found <- inspect(A)
        if (found[["unusable"]] == 0 && !anyNA(unlist(dimnames(A)))) "" else "?"
      },
      digof_error = function(error) "",
      condition = function(other) {
        paste(conditionMessage(other), "on", paste(bytes, collapse = ""))
      }
    )
  }
  for (name in names(seeds)) {
    faults <- replicate(as.integer(Sys.getenv("DIGOF_FUZZ_RUNS", "30")), {
      bytes <- seeds[[name]]
      for (step in seq_len(sample(3, 1))) {
        bytes <- mutate_bytes(bytes)
      }
      # A checksum would stop any change to the workbook itself.
      outcome(if (name == "sheet") workbook_of(list(a = bytes)) else bytes)
    })
    expect_identical(faults[nzchar(faults)], character(), label = name)
  }
})
