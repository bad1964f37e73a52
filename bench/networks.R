# The public networks that the benchmarks share, read as 0/1.

twelve <- c(
  "lazega_advice", "ukfaculty", "physicians", "highschool", "faculty_cs",
  "drosophila_left", "residence_hall", "celegans", "filmtrust",
  "email_eu_core", "polblogs", "openflights"
)

# A list of the matrix `A` and, where its creators published classes, `known`.
public_network <- function(name) {
  file <- function(...) shared("data", ...)
  read <- function(path, ...) quietly(read_network(path, ...))
  trimmed <- function(name) quietly(trim_network(read(file("paper", name))))
  classes <- function(name, ...) {
    utils::read.delim(
      file("labelled", name), ...,
      colClasses = "character", strip.white = TRUE, quote = ""
    )
  }
  network <- switch(name,
    physicians = list(A = trimmed("out.moreno_innovation_innovation")),
    filmtrust = list(A = trimmed("filmtrust-trust.librec.txt")),
    openflights = list(A = trimmed("inf-openflights.edges")),
    residence_hall = list(A = read(file("formats", "out.moreno_oz_oz"))),
    celegans = list(A = read(file("formats", "celegansneural.gml"))),
    highschool = list(
      A = read(
        file("labelled", "highschool_Friendship-network_data_2013.csv.gz")
      ),
      known = classes("highschool_metadata_2013.txt", header = FALSE)[1:2]
    ),
    faculty_cs = list(
      A = read(file("labelled", "faculty_CS_edgelist.txt"), columns = 1:2),
      known = classes("faculty_CS_vertexlist.txt")[c(1, 5)]
    ),
    list(
      A = read(
        file("labelled", paste0(name, "_edges.csv")),
        bipartite = startsWith(name, "bip_")
      ),
      known = if (name != "bip_memmott1999") {
        classes(paste0(name, "_labels.csv"), sep = ",")[1:2]
      }
    )
  )
  network$A@x[] <- 1
  if (!is.null(network$known)) {
    ids <- gsub("\"", "", network$known[[1]])
    network$known <- network$known[[2]][match(rownames(network$A), ids)]
  }
  network
}

# Hides a tenth of the linked pairs, in both directions, and draws as many cells
# from pairs that were never linked.
hide_pairs <- function(A) {
  one_mode <- !isTRUE(attr(A, "bipartite"))
  cells <- as.matrix(A)
  linked <- if (one_mode) cells + t(cells) > 0 else cells > 0
  pairs <- which(linked & (!one_mode | upper.tri(linked)))
  hidden <- array(FALSE, dim(A))
  hidden[sample(pairs, length(pairs) %/% 10)] <- TRUE
  if (one_mode) {
    hidden <- hidden | t(hidden)
    diag(linked) <- TRUE
  }
  edges <- which(hidden & cells > 0)
  empty <- sample(which(!linked), length(edges))
  cells[edges] <- 0
  list(
    A = quietly(as_adjacency(cells, bipartite = !one_mode)),
    pairs = arrayInd(c(edges, empty), dim(A)),
    is_edge = rep(c(TRUE, FALSE), each = length(edges))
  )
}

area_under_roc <- function(score, is_edge) {
  (mean(rank(score)[is_edge]) - (sum(is_edge) + 1) / 2) / sum(!is_edge)
}
