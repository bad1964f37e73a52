# The paper's real networks. They belong to their creators, whom
# vignette("paper-networks") credits; only statistics of them are stored.

# The paper picks its peaks by eye. Each tau is a round value under that peak.
paper_networks <- data.frame(
  network = c("Hens", "Physicians", "FilmTrust", "OpenFlights"),
  file = c(
    "out.moreno_hens_hens", "out.moreno_innovation_innovation",
    "filmtrust-trust.librec.txt", "inf-openflights.edges"
  ),
  tau = c(2, 10, 1.5, 1.5)
)

# The pair that a rule takes, or NA if it accepts none.
accepted_pair <- function(rule, path, ...) {
  fit <- suppressWarnings(rule(path, ...), classes = "digof_none_accepted")
  if (fit$accepted) c(fit$ks, fit$kr) else c(NA, NA)
}

# One network's path under the first of `seeds`, and its pairs under each: only
# the k-means starts differ between them.
network_tables <- function(network, folder, seeds) {
  A <- suppressMessages(
    trim_network(read_network(file.path(folder, network$file)))
  )
  paths <- lapply(seeds, function(seed) {
    set.seed(seed)
    gof_path(A, k_max = 8)
  })
  pairs <- t(vapply(paths, function(path) {
    c(
      accepted_pair(rdigof, path, tau = network$tau),
      accepted_pair(digof, path), max(path$ratio, na.rm = TRUE)
    )
  }, numeric(5)))
  colnames(pairs) <- c("ks", "kr", "digof_ks", "digof_kr", "largest_ratio")
  list(
    pairs = data.frame(
      network = network$network, n = nrow(A), edges = Matrix::nnzero(A),
      tau = network$tau, seed = seeds, pairs
    ),
    path = data.frame(network = network$network, as.data.frame(paths[[1]]))
  )
}
