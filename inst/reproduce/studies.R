# The paper's simulations, each as the arguments of scbm_study().

paper_seed <- 1

# Every pair of group numbers, crossed with sizes and densities.
crossed <- function(ks, kr, n, rho) {
  grid <- expand.grid(rho = rho, n = n, pair = seq_along(ks))
  data.frame(ks = ks[grid$pair], kr = kr[grid$pair], grid[c("n", "rho")])
}

# DiGoF at each epsilon and RDiGoF at each tau, named like "rdigof 4". A rule
# reads the longest path so far, and walks again only if that ends too soon.
fits_by_threshold <- function(network, epsilon, tau) {
  method <- rep(c("rdigof", "digof"), c(length(tau), length(epsilon)))
  setting <- c(sort(tau, decreasing = TRUE), sort(epsilon, decreasing = TRUE))
  choose <- function(i, x) {
    suppressWarnings(classes = "digof_none_accepted", switch(method[i],
      digof = digof(x, epsilon = setting[i]),
      rdigof = rdigof(x, tau = setting[i])
    ))
  }
  # With one seed for all walks, a longer path continues the shorter one.
  seed <- sample.int(1e9, 1)
  longest <- NULL
  fits <- list()
  for (i in seq_along(method)) {
    fit <- if (i > 1) choose(i, longest$path)
    if (i == 1 || (!fit$accepted && longest$accepted)) {
      set.seed(seed)
      fit <- longest <- choose(i, network)
    }
    fits[[paste(method[i], setting[i])]] <- fit
  }
  fits
}

# T for every pair up to `most`, named like "2 3".
statistics_up_to <- function(network, most) {
  path <- gof_path(network, k_max = max(most))
  kept <- path$ks <= most[1] & path$kr <= most[2]
  stats::setNames(path$statistic, paste(path$ks, path$kr))[kept]
}

two_by_four <- data.frame(n = c(600, 1200))
two_by_four$B <- rep(
  list(0.5 * rbind(c(0.1, 0.9, 0.4, 0.1), c(0.7, 0.1, 0.6, 0.3))), 2
)

paper_studies <- list(
  null = list(
    design = crossed(
      ks = c(1, 2, 2, 2, 3, 3), kr = c(2, 2, 3, 4, 4, 5),
      n = seq(200, 2000, 200), rho = c(0.05, 0.1)
    ),
    estimators = list(statistic = function(network) {
      gof_stat(network, nrow(network$B), ncol(network$B))
    }),
    reps = 200
  ),
  rejection = list(
    design = crossed(ks = c(2, 3, 3), kr = c(3, 3, 4), n = 1000, rho = 0.1),
    estimators = list(statistic = function(network) {
      statistics_up_to(network, dim(network$B))
    }),
    reps = 200
  ),
  accuracy = list(
    design = crossed(
      ks = c(1, 1, 2, 3, 3, 5), kr = c(1, 2, 3, 3, 4, 4),
      n = seq(200, 1000, 200), rho = 1:4 / 10
    ),
    estimators = list(fit = function(network) {
      fits_by_threshold(network, epsilon = 0.2, tau = c(3, 4, 5, 7, 10))
    }),
    reps = 100
  ),
  thresholds = list(
    design = two_by_four,
    estimators = list(fit = function(network) {
      fits_by_threshold(network, epsilon = 1:20 / 20, tau = 2 * 1:10)
    }),
    reps = 100
  ),
  paths = list(
    design = two_by_four,
    estimators = list(statistic = function(network) {
      statistics_up_to(network, c(8, 8))
    }),
    reps = 1
  ),
  # Not in the paper: how much the peak of its one path varies between draws.
  peaks = list(
    design = two_by_four,
    estimators = list(ratio = function(network) {
      abs(gof_stat(network, 1, 5) / gof_stat(network, 2, 4))
    }),
    reps = 100
  )
)

# Runs a study, or those of its cells that match the data frame `cells`. A
# draw depends only on its cell and number, so a part agrees with the whole.
run_paper_study <- function(study, cells = NULL, reps = study$reps, ...) {
  design <- if (is.null(cells)) study$design else merge(study$design, cells)
  scbm_study(design, study$estimators, reps, seed = paper_seed, ...)
}
