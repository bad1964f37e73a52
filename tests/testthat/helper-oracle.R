# The method written densely, from the paper, with nothing shared with src/.

oracle_residual <- function(A, sender, receiver, B = NULL, poisson = FALSE,
                            corrected = FALSE, bipartite = nrow(A) != ncol(A)) {
  A <- unname(as.matrix(A))
  totals <- t(rowsum(t(rowsum(A, sender)), receiver))
  if (corrected) {
    scaled <- totals / outer(rowSums(totals), colSums(totals))
    means <- outer(rowSums(A), colSums(A)) * scaled[sender, receiver]
  } else {
    if (is.null(B)) B <- totals / outer(tabulate(sender), tabulate(receiver))
    means <- B[sender, receiver]
  }
  variance <- if (poisson || corrected) means else means * (1 - means)
  z <- unname((A - means) / sqrt(variance))
  z[!is.finite(z)] <- 0
  if (bipartite) {
    return(2 * z / sum(sqrt(dim(A))))
  }
  diag(z) <- 0
  z / sqrt(nrow(A) - 1)
}

oracle_statistic <- function(...) svd(oracle_residual(...), 0, 0)$d[1] - 2

# Every one of k labels occurs.
random_labels <- function(n, k) sample(c(seq_len(k), sample(k, n - k, TRUE)))

kernels <- function() .Call(C_capabilities)$kernels

# Runs `code` under every kernel and layout that this processor has.
for_each_backend <- function(code) {
  code <- substitute(code)
  for (kernel in kernels()) {
    for (layout in c("sliced", "packed")) {
      withr::with_options(
        list(digof.kernel = kernel, digof.layout = layout),
        eval(code, parent.frame())
      )
    }
  }
}

with_engine <- function(A, use, ..., family = "bernoulli") {
  engine <- open_engine(quietly(checked_network(A, family)), new_settings(...))
  on.exit(close_engine(engine))
  use(engine)
}

pair_of <- function(fit) c(fit$ks, fit$kr)

planted_blocks <- function(k, inside, outside) {
  outside + (inside - outside) * diag(k)
}

adjusted_rand <- function(a, b) {
  pairs <- function(counts) sum(choose(counts, 2))
  chance <- pairs(table(a)) * pairs(table(b)) / choose(length(a), 2)
  best <- (pairs(table(a)) + pairs(table(b))) / 2
  (pairs(table(a, b)) - chance) / (best - chance)
}

expect_near <- function(found, wanted, within) {
  gaps <- abs(found - wanted)
  # `NULL` would otherwise be near anything.
  testthat::expect_lte(if (length(gaps) > 0) max(gaps) else Inf, within)
}

paper_network <- function(file) {
  quietly(trim_network(read_network(shared_file("data", "paper", file))))
}
