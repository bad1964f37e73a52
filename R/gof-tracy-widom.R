# The Tracy-Widom law for beta = 1, with distribution function F. Everything
# goes through the curve g(q) = log(-log F(q)), which is smooth, decreasing,
# and holds both tails to full relative accuracy. It is computed on a grid when
# the package is built, so that a value later costs one spline look-up.

#' Upper tail of the Tracy-Widom law (beta = 1)
#' @param q Numeric vector of quantiles.
#' @param log Flag: return the logarithm? The plain value never falls below the
#'   smallest normal double, so that no p-value reads as 0.
#' @noRd
tracy_widom_tail <- function(q, log = FALSE) {
  g <- tracy_widom_curve()(q)
  tail <- -expm1(-exp(g))
  if (!log) {
    return(pmax(tail, .Machine$double.xmin))
  }
  # Below -40 the tail equals exp(g) to rounding, and would soon underflow.
  ifelse(g < -40, g, ifelse(g < 0, log(tail), log1p(-exp(-exp(g)))))
}

#' Quantiles of the Tracy-Widom law (beta = 1)
#' @param p Numeric vector of lower-tail probabilities.
#' @noRd
tracy_widom_quantile <- function(p) {
  curve <- tracy_widom_curve()
  target <- log(-log(p))
  # Bisection: every double strictly inside (0, 1) has its quantile in +-32.
  q <- numeric(length(p))
  for (step in 2^(4:-32)) {
    q <- q + step * sign(curve(q) - target)
  }
  ifelse(is.finite(target), q, -target)
}

#' Make the function g(q) = log(-log F(q)), for any q
#' @noRd
tracy_widom_curve <- function() {
  inside <- stats::splinefun(tracy_widom_grid$q, tracy_widom_grid$g)
  first <- min(tracy_widom_grid$q)
  last <- max(tracy_widom_grid$q)
  function(q) {
    g <- inside(pmin(pmax(q, first), last))
    # Each expansion continues from the grid's end, so the curve has no step.
    left <- which(q < first)
    g[left] <- log(exp(g[left]) + left_decay(-q[left]) - left_decay(-first))
    right <- which(q > last)
    g[right] <- g[right] - (right_decay(q[right]) - right_decay(last))
    g
  }
}

#' Expansion of -log F(-s) for large s, up to a constant
#' @param s Numeric vector, positive.
#' @noRd
left_decay <- function(s) {
  s^3 / 24 + s^1.5 / (3 * sqrt(2)) + log(s) / 16 + s^-1.5 / (24 * sqrt(2))
}

#' Expansion of -log(1 - F(s)) for large s, up to a constant
#' @param s Numeric vector, positive.
#' @noRd
right_decay <- function(s) {
  zeta <- 2 / 3 * s^1.5
  zeta + 0.75 * log(s) - log1p(-41 / (72 * zeta) + 9241 / (10368 * zeta^2))
}

#' Compute log F(q) as a Fredholm determinant
#'
#' F(q) = det(I - K), where K has the kernel Ai((x + y) / 2) / 2 on (q, Inf).
#' Quadrature turns K into a small symmetric matrix (Bornemann 2010, Mathematics
#' of Computation 79, 871-915).
#' @param q Number, from about -8 to 100.
#' @param rule List of `node` and `weight`, a quadrature rule on (0, 1).
#' @noRd
tracy_widom_log_cdf <- function(q, rule) {
  # Even the kernel's corner, Ai((q + end) / 2), has fallen by exp(-20) there.
  end <- 2 * (max(q, 0)^1.5 + 30)^(2 / 3) - q
  x <- q + (end - q) * rule$node
  root_weight <- sqrt((end - q) * rule$weight)
  kernel <- airy(outer(x, x, "+") / 2) / 2 * tcrossprod(root_weight)
  sum(log1p(-eigen(kernel, symmetric = TRUE, only.values = TRUE)$values))
}

#' The Airy function Ai, from Bessel functions of order 1/3
#' @param x Numeric vector or matrix.
#' @noRd
airy <- function(x) {
  # The Bessel forms are 0 times Inf at 0 itself.
  size <- pmax(abs(x), 1e-20)
  zeta <- 2 / 3 * size^1.5
  up <- x >= 0
  x[up] <- besselK(zeta[up], 1 / 3) * sqrt(3) / pi
  x[!up] <- besselJ(zeta[!up], 1 / 3) + besselJ(zeta[!up], -1 / 3)
  x * sqrt(size) / 3
}

#' Gauss-Legendre rule on (0, 1), from the eigenvectors of the Jacobi matrix
#' @param size Count of nodes.
#' @noRd
gauss_legendre <- function(size) {
  k <- seq_len(size - 1)
  jacobi <- matrix(0, size, size)
  jacobi[cbind(k + 1, k)] <- k / sqrt(4 * k^2 - 1)
  spectrum <- eigen(jacobi, symmetric = TRUE)
  list(node = (spectrum$values + 1) / 2, weight = spectrum$vectors[1, ]^2)
}

# Left of -8 the largest eigenvalue is too near 1 for log1p() to resolve.
tracy_widom_grid <- local({
  q <- c(seq(-8, 6, by = 0.1), seq(6.25, 32, by = 0.25))
  log_cdf <- vapply(q, tracy_widom_log_cdf, 0, rule = gauss_legendre(44))
  list(q = q, g = log(-log_cdf))
})
