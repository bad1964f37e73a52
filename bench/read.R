# Time and memory of read_network() on 1 and 10 million edges, as a ratio to
# bare fread() and sparseMatrix(), which check nothing and keep no names.
source("bench/common.R")
data.table::setDTthreads(2)

read_bare <- function(file) {
  edges <- data.table::fread(file, showProgress = FALSE)
  n <- max(edges[[1]], edges[[2]])
  Matrix::sparseMatrix(edges[[1]], edges[[2]], x = 1, dims = c(n, n))
}

read_digof <- function(file) {
  suppressMessages(digof::read_network(file))
}

#' Time one read, and find the peak of R's heap above its start
#' @param reader Function of a path.
#' @param file String, the path.
measure <- function(reader, file) {
  megabytes <- function(usage) sum(usage[, ncol(usage)])
  before <- megabytes(gc(reset = TRUE))
  seconds <- system.time(A <- reader(file))[["elapsed"]]
  c(seconds = seconds, mb = megabytes(gc()) - before, cells = length(A@x))
}

#' Compare the two readers on one random edge list
#' @param n_edges Number of rows; there is a node for every ten.
#' @param runs Number of alternating runs, whose median is taken.
compare <- function(n_edges, runs = 3) {
  n <- as.integer(n_edges / 10)
  from <- sample.int(n, n_edges, replace = TRUE)
  to <- (from + sample.int(n - 1L, n_edges, replace = TRUE) - 1L) %% n + 1L
  file <- tempfile()
  on.exit(unlink(file))
  data.table::fwrite(list(from, to), file, sep = "\t", col.names = FALSE)
  results <- replicate(
    runs, cbind(measure(read_digof, file), measure(read_bare, file))
  )
  medians <- apply(results, 1:2, stats::median)
  stopifnot(medians["cells", 1] == medians["cells", 2])
  data.frame(
    edges = as.integer(n_edges),
    seconds = round(medians["seconds", 1], 3),
    bare_seconds = round(medians["seconds", 2], 3),
    time_ratio = round(medians["seconds", 1] / medians["seconds", 2], 2),
    mb = round(medians["mb", 1]), bare_mb = round(medians["mb", 2]),
    memory_ratio = round(medians["mb", 1] / medians["mb", 2], 2),
    row.names = NULL
  )
}

set.seed(1)
invisible(compare(1e4, runs = 1)) # loads the packages
save_result(rbind(compare(1e6), compare(1e7)), "read")
