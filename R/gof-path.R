#' The statistic along the paper's order of candidates
#'
#' Computes [gof_stat()] for every pair up to `k_max`, ordered by `ks + kr` and
#' then by `ks`. [digof()] and [rdigof()] take the result in place of a network,
#' so thresholds can be tried at no further cost.
#'
#' @inheritParams gof_stat
#' @param k_max Whole number, at most 256: the most groups on either side.
#'   `NULL` means the paper's `floor(sqrt(n / log(n)))`, capped at 20, where `n`
#'   counts the smaller side.
#' @return A data frame of class `gof_path`, with a row for each candidate: its
#'   place `m`, `ks`, `kr`, `statistic`, and `ratio`, which is
#'   \eqn{r_m = |T(m - 1) / T(m)|}. The ratio is `NA` in the first row and where
#'   both statistics are 0.
#' @inherit gof_stat references
#' @seealso [scbm_models] for the models and statistics.
#' @examples
#' set.seed(1)
#' sim <- simulate_scbm(400, ks = 2, kr = 3, rho = 0.3)
#' path <- gof_path(sim, k_max = 4)
#' summary(path)
#' plot(path)
#' rdigof(path, tau = 4)
#' @export
gof_path <- function(A, k_max = 8, ..., degree_correction = FALSE,
                     family = c("bernoulli", "poisson", "ordinal"),
                     bipartite = NULL,
                     refine = FALSE, solver = c("lanczos", "power"),
                     tol = 1e-6, n_start = 10, max_steps = NULL,
                     statistic = c("paper", "regularised", "auto")) {
  network <- checked_network(A, family, bipartite, ...)
  settings <- new_settings(
    degree_correction, refine, solver, tol, n_start, max_steps, statistic
  )
  engine <- open_walk(network, settings, k_max)
  on.exit(close_engine(engine), add = TRUE)
  walk_path(engine)
}

#' The paper's order of candidates
#' @param most Integer vector: the most groups on each side.
#' @noRd
candidate_pairs <- function(most) {
  ks <- rep(seq_len(most[1]), each = most[2])
  kr <- rep.int(seq_len(most[2]), most[1])
  place <- order(ks + kr, ks, method = "radix")
  list(ks = ks[place], kr = kr[place])
}

#' The paper's default `k_max`
#'
#' Without the cap, a million nodes that fit no candidate would walk 72,000.
#' @param n Number of nodes.
#' @noRd
default_k_max <- function(n) {
  min(floor(sqrt(n / log(n))), 20)
}

#' An engine that knows how far its path may go
#' @param network List from `checked_network()`.
#' @param settings List from `new_settings()`.
#' @param k_max Any object.
#' @param env Environment of the call that owns the progress bar.
#' @noRd
open_walk <- function(network, settings, k_max, env = parent.frame()) {
  dims <- first_layer(network)@Dim
  most <- check_k_max(k_max %||% default_k_max(min(dims)), dims)
  progress <- new_progress("Trying candidates", prod(most), env)
  c(open_engine(network, settings, progress), list(most = most))
}

#' Walk the candidates until a rule picks one
#' @param engine List from `open_walk()`.
#' @param rule Function of the path's columns so far that returns the place
#'   chosen, or `NA` to go on. `NULL` walks to the end.
#' @param test `NULL`, or a function of a candidate's fit that returns its
#'   `p_value`. It needs refined labels, which come one candidate at a time.
#' @noRd
walk_path <- function(engine, rule = NULL, test = NULL) {
  pairs <- candidate_pairs(engine$most)
  total <- length(pairs$ks)
  stride <- walk_stride(engine, stops = !is.null(rule))
  walked <- list()
  end <- NA
  done <- 0
  while (is.na(end) && done < total) {
    m <- seq.int(done + 1, min(done + stride, total))
    models <- candidate_models(engine, pairs$ks[m], pairs$kr[m])
    solved <- solve_models(engine, models)
    walked$models[m] <- models
    walked$statistic[m] <- solved$statistic
    walked$converged[m] <- solved$converged
    if (!is.null(test)) {
      fitted <- paper_models(engine, models[[1]])
      walked$p_value[m] <- test(new_fit(engine, fitted, solved$statistic))
    }
    done <- max(m)
    engine$progress$set(done)
    end <- if (is.null(rule)) NA else rule(walked)
  }
  kept <- seq_len(min(end, total, na.rm = TRUE))
  check_converged(walked$converged[kept], engine$settings)
  new_path(
    lapply(c(pairs, walked), `[`, kept),
    engine[c("network", "settings", "most")]
  )
}

#' How many candidates to take at once
#'
#' Threads share a large network's products, but take a small one's candidates
#' side by side. Any that lie past the rule's choice are thrown away.
#' @param engine List from `open_walk()`.
#' @param stops Flag: may a rule end the path early?
#' @noRd
walk_stride <- function(engine, stops) {
  sizes <- vapply(engine$layers, function(layer) {
    length(layer$A@i) + 5 * sum(layer$A@Dim)
  }, 0)
  if (sum(sizes) > 5e5 || engine$settings$refine) {
    return(1)
  }
  engine$threads * if (stops) 1 else 8
}

#' The ratios of successive statistics
#' @param statistic Numeric vector.
#' @noRd
statistic_ratios <- function(statistic) {
  ratio <- abs(c(NA, statistic[-length(statistic)]) / statistic)
  replace(ratio, is.na(ratio), NA_real_)
}

#' Make a path
#' @param walked List of equally long `ks`, `kr`, `statistic` and `models`, and
#'   perhaps `p_value`.
#' @param origin List of the `network`, `settings` and `most` behind it.
#' @noRd
new_path <- function(walked, origin) {
  m <- seq_along(walked$ks)
  columns <- list(
    m = m, ks = walked$ks, kr = walked$kr, statistic = walked$statistic,
    ratio = statistic_ratios(walked$statistic)
  )
  columns$p_value <- walked$p_value
  origin$models <- walked$models
  origin$format_version <- stored_format
  attributes(columns) <- list(
    names = names(columns), row.names = c(NA, -length(m)), origin = origin,
    class = c("gof_path", "data.frame")
  )
  columns
}

#' Some candidates of a path, as a path of their own
#' @param path A `gof_path`.
#' @param rows Integer vector.
#' @param most Integer vector: the most groups on each side.
#' @noRd
sub_path <- function(path, rows, most = attr(path, "origin")$most) {
  origin <- attr(path, "origin")
  origin$most <- most
  new_path(lapply(c(as.list(path), origin["models"]), `[`, rows), origin)
}

# Ratios and rules mean something only for candidates in order from the first,
# so any other part of a path is a plain data frame.
#' @export
`[.gof_path` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  rows <- seq_len(nrow(part))
  if (identical(names(part), names(x)) && identical(part$m, rows) &&
    nrow(part) > 0) {
    origin <- attr(x, "origin")
    origin$models <- origin$models[rows]
    return(structure(part, origin = origin))
  }
  structure(part, origin = NULL, class = "data.frame")
}
