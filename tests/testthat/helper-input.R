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

# Archives are built byte by byte, so that the tests need no outside program.
tar_of <- function(files) {
  entry <- function(name, bytes) {
    header <- raw(512)
    header[seq_len(nchar(name))] <- charToRaw(name)
    header[125:135] <- charToRaw(sprintf("%011o", length(bytes)))
    header[c(157, 258:262)] <- charToRaw("0ustar")
    c(header, bytes, raw(-length(bytes) %% 512))
  }
  c(unlist(Map(entry, names(files), files), use.names = FALSE), raw(1024))
}

zip_of <- function(files) {
  number <- function(x, size) {
    writeBin(as.integer(x), raw(), size = size, endian = "little")
  }
  body <- directory <- raw()
  for (name in names(files)) {
    bytes <- files[[name]]
    facts <- c(
      number(c(10, 0, 0, 0, 33), 2), crc32(bytes),
      number(rep(length(bytes), 2), 4), number(c(nchar(name), 0), 2)
    )
    directory <- c(
      directory, charToRaw("PK\1\2"), number(10, 2), facts, raw(10),
      number(length(body), 4), charToRaw(name)
    )
    body <- c(body, charToRaw("PK\3\4"), facts, charToRaw(name), bytes)
  }
  c(
    body, directory, charToRaw("PK\5\6"), raw(4),
    number(rep(length(files), 2), 2),
    number(c(length(directory), length(body)), 4), raw(2)
  )
}

graphml_of <- function(..., keys = NULL, default = "directed") {
  c(
    "<?xml version='1.0' encoding='UTF-8'?>",
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>", keys,
    sprintf("<graph edgedefault='%s'>", default), ..., "</graph>", "</graphml>"
  )
}

# The lines of a one-mode network's file, in every format.
file_forms <- function(A) {
  cells <- Matrix::summary(A)
  n <- nrow(A)
  names <- rownames(A)
  from <- names[cells$i]
  to <- names[cells$j]
  dense <- as.matrix(A)
  rows <- function(x, separator) apply(x, 1, paste, collapse = separator)
  vertices <- c(paste("*Vertices", n), sprintf("%d \"%s\"", 1:n, names))
  triples <- paste(cells$i, cells$j, cells$x)
  forms <- list(
    spaces = paste(from, to, cells$x),
    csv = c("Weight,Target,Source", paste(cells$x, to, from, sep = ",")),
    snap = c("# FromNodeId\tToNodeId\tW", paste(from, to, cells$x, sep = "\t")),
    konect = c("% asym posweighted", paste("%", nrow(cells), n, n), triples),
    matrix = rows(cbind(c("", names), rbind(names, dense)), ","),
    blanks = rows(replace(dense, dense == 0, ""), ";"),
    mtx = c(
      "%%MatrixMarket matrix coordinate real general",
      paste(n, n, nrow(cells)), triples
    ),
    array = c("%%MatrixMarket matrix array real general", paste(n, n), dense),
    pajek = c(vertices, "*Arcs", triples),
    pajek_matrix = c(vertices, "*Matrix", rows(dense, " ")),
    gml = c(
      "graph [ directed 1", sprintf("node [ id %d label \"%s\" ]", 1:n, names),
      sprintf(
        "edge [ source %d target %d value %g ]", cells$i, cells$j, cells$x
      ), "]"
    ),
    graphml = graphml_of(
      sprintf("<node id='%s'/>", names),
      sprintf(
        "<edge source='%s' target='%s'><data key='w'>%g</data></edge>",
        from, to, cells$x
      ),
      keys = "<key id='w' for='edge' attr.name='weight'/>"
    )
  )
  forms[names(forms) != "graphml" | requireNamespace("xml2", quietly = TRUE)]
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
