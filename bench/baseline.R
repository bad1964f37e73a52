# The paper's method as an expert would write it in plain R: Matrix, RSpectra on
# the implicit residual, one shared SVD, and cached stats::kmeans with 10
# starts. RSpectra's tolerance means what digof's does, and is the same.

baseline_statistic <- function(A, sender, receiver, tol = 1e-6) {
  n <- nrow(A)
  zs <- Matrix::sparseMatrix(seq_len(n), sender, x = 1)
  zr <- Matrix::sparseMatrix(seq_len(n), receiver, x = 1)
  B <- as.matrix(Matrix::crossprod(zs, A %*% zr)) /
    outer(tabulate(sender), tabulate(receiver))
  weight <- ifelse(B > 0 & B < 1, 1 / sqrt((n - 1) * B * (1 - B)), 0)
  shift <- B * weight
  diagonal <- shift[cbind(sender, receiver)]
  A@x <- weight[cbind(sender[A@i + 1L], rep.int(receiver, diff(A@p)))]
  RSpectra::svds(
    function(x, args) {
      as.vector(A %*% x) + diagonal * x -
        (shift %*% as.vector(Matrix::crossprod(zr, x)))[sender]
    },
    Atrans = function(x, args) {
      as.vector(Matrix::crossprod(A, x)) + diagonal * x -
        crossprod(shift, as.vector(Matrix::crossprod(zs, x)))[receiver]
    },
    k = 1, nu = 0, nv = 0, dim = dim(A), opts = list(tol = tol)
  )$d - 2
}

# A function of (ks, kr) that returns the statistic.
baseline_scorer <- function(A, tol = 1e-6, dimensions = 1) {
  vectors <- NULL
  cache <- list()
  labels <- function(side, d, k) {
    key <- paste(side, d, k)
    if (k == 1) {
      return(rep(1L, nrow(A)))
    }
    if (is.null(vectors) || ncol(vectors$u) < d) {
      vectors <<- RSpectra::svds(A, max(d, dimensions), opts = list(tol = tol))
    }
    if (is.null(cache[[key]])) {
      points <- vectors[[side]][, seq_len(d)]
      cache[[key]] <<- stats::kmeans(points, k, 50, nstart = 10)$cluster
    }
    cache[[key]]
  }
  function(ks, kr) {
    d <- min(ks, kr)
    baseline_statistic(A, labels("u", d, ks), labels("v", d, kr), tol)
  }
}

# The statistics up to the first under `threshold`.
walk_candidates <- function(score, k_max, threshold = -Inf) {
  pairs <- expand.grid(ks = seq_len(k_max), kr = seq_len(k_max))
  pairs <- pairs[order(pairs$ks + pairs$kr, pairs$ks), ]
  statistic <- numeric()
  for (m in seq_len(nrow(pairs))) {
    statistic[m] <- score(pairs$ks[m], pairs$kr[m])
    if (statistic[m] < threshold) break
  }
  statistic
}

baseline_digof <- function(A) {
  walk_candidates(baseline_scorer(A), 12, nrow(A)^-0.2)
}

baseline_path <- function(A, k_max = 8) {
  walk_candidates(baseline_scorer(A, dimensions = k_max), k_max)
}
