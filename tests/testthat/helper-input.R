# A dgCMatrix as the input layer returns it, from triples (row, column, weight).
network_of <- function(senders, ..., receivers = NULL) {
  cells <- matrix(as.double(c(...)), ncol = 3, byrow = TRUE)
  names <- list(senders, if (is.null(receivers)) senders else receivers)
  A <- Matrix::sparseMatrix(
    cells[, 1], cells[, 2],
    x = cells[, 3], dims = lengths(names),
    dimnames = lapply(names, as.character)
  )
  mark_bipartite(A, !is.null(receivers))
}

cycle_of <- function(names = 1:3, weights = c(1, 1, 1)) {
  network_of(names, rbind(1:3, c(2, 3, 1), weights))
}

text_bytes <- function(lines, ending = "\n") {
  charToRaw(enc2utf8(paste0(lines, ending, collapse = "")))
}

# Reads lines or bytes from a file named "net", so messages hold no real path.
read_text <- function(content, ..., name = "net", reader = read_network) {
  in_folder(stats::setNames(list(content), name), reader(name, ...))
}

# Runs code in a folder of files, each given as lines or bytes.
in_folder <- function(files, code) {
  folder <- tempfile()
  dir.create(folder)
  home <- setwd(folder)
  on.exit({
    setwd(home)
    unlink(folder, recursive = TRUE)
  })
  for (name in names(files)) {
    content <- files[[name]]
    writeBin(if (is.raw(content)) content else text_bytes(content), name)
  }
  code
}

# Lines in one string, with "/" between them.
read_lines <- function(text, ...) {
  read_text(strsplit(text, "/", fixed = TRUE)[[1]], ...)
}

packed <- function(bytes, open = gzfile) {
  path <- tempfile()
  on.exit(unlink(path))
  write_all(bytes, open(path, "wb"))
  readBin(path, "raw", file.size(path))
}

expect_network <- function(code, expected) {
  A <- suppressMessages(code)
  testthat::expect_identical(`attr<-`(A, "vertices", NULL), expected)
}

# Every node has an edge, so that forms with no node list can hold the network.
random_network <- function(n) {
  x <- matrix(stats::rpois(n^2, 0.25), n, dimnames = list(1:n, 1:n))
  x[cbind(1:n, c(2:n, 1))] <- 1
  diag(x) <- 0
  cells <- which(x > 0, arr.ind = TRUE)
  network_of(1:n, t(cbind(cells, x[cells])))
}

edges_of <- function(from, to, ...) data.frame(from = from, to = to, ...)
