# Other packages' fits of the public networks. They take an hour, and do not
# change with digof, so they are kept in build/bench/peers until `make clean`.

# Processor time, which other work on the machine disturbs less than the clock.
cpu_timed <- function(code) {
  seconds <- sum(system.time(value <- code, gcFirst = FALSE)[1:2])
  list(value = value, seconds = seconds)
}

kept <- function(key, code) {
  file <- file.path("build", "bench", "peers", paste0(key, ".rds"))
  if (!file.exists(file)) {
    dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
    value <- code
    saveRDS(value, file)
  }
  readRDS(file)
}

held_out <- function(name, seed) {
  network <- public_network(name)
  set.seed(seed)
  c(hide_pairs(network$A), network["known"[!is.null(network$known)]])
}

# Its degree-corrected latent block model: a cell's mean is its two degrees
# times its block's rate. `coarse` are the labels of its own cut to the number
# of published classes.
by_greed <- function(name, seed) {
  kept(paste("greed", name, seed, sep = "-"), {
    split <- held_out(name, seed)
    A <- split$A
    loadNamespace("greed")
    utils::capture.output(
      run <- cpu_timed(quietly(greed::greed(A, model = greed::DcLbm())))
    )
    fit <- run$value
    sender <- match(fit@clrow, unique(fit@clrow))
    receiver <- match(fit@clcol, unique(fit@clcol))
    totals <- t(rowsum(t(rowsum(as.matrix(A), sender)), receiver))
    rate <- totals / pmax(outer(rowSums(totals), colSums(totals)), 1)
    i <- split$pairs[, 1]
    j <- split$pairs[, 2]
    cuts <- lapply(rev(seq_len(fit@K - 2) + 1), function(k) {
      tryCatch(greed::cut(fit, k)@clrow, error = function(e) NULL)
    })
    cuts <- Filter(length, c(list(sender), cuts))
    groups <- lengths(lapply(cuts, unique))
    classes <- length(unique(stats::na.omit(split$known)))
    list(
      seconds = run$seconds, pair = pair_text(max(sender), max(receiver)),
      score = rowSums(A)[i] * colSums(A)[j] *
        rate[cbind(sender[i], receiver[j])],
      sender = sender, coarse = cuts[[which.min(abs(groups - classes))]]
    )
  })
}

# GRAPH_TOOL_PYTHON names a Python that has it; `make bench` makes one.
has_graph_tool <- function() file.exists(Sys.getenv("GRAPH_TOOL_PYTHON"))

by_graph_tool <- function(name, seed) {
  kept(paste("graph-tool", name, seed, sep = "-"), {
    split <- held_out(name, seed)
    files <- tempfile(c("edges", "cells", "scores"))
    ends <- list(which(as.matrix(split$A) > 0, arr.ind = TRUE), split$pairs)
    for (f in 1:2) write(t(ends[[f]] - 1L), files[f], 2)
    system2(
      Sys.getenv("GRAPH_TOOL_PYTHON"),
      c("bench/graph-tool.py", nrow(split$A), seed, files),
      stderr = FALSE
    )
    found <- scan(files[3], quiet = TRUE)
    list(
      seconds = found[1], groups = found[2],
      scores = matrix(found[-(1:2)], nrow(split$pairs))
    )
  })
}
