# The means; with `loops`, the diagonal counts as empty cells. Weights come from
# iterative scaling, which is the maximum of the Poisson likelihood.
dense_moments <- function(A, design, corrected, loops) {
  seen <- data_cells(A, design$bipartite)
  counted <- if (loops) !is.na(A) & rowSums(seen) > 0 else seen
  A <- zero_filled(A)
  total <- function(x) over_block(x, design$sender, design$receiver)
  ratio <- function(a, b) ifelse(a > 0, a / b, 0)
  mean <- counted * ratio(total(A), total(counted))
  for (turn in seq_len(30 * corrected)) {
    mean <- mean * ratio(rowSums(A), rowSums(mean))
    mean <- t(t(mean) * ratio(colSums(A), colSums(mean)))
    mean <- mean * ratio(total(A), total(mean))
  }
  square <- ratio(total(A^2), total(A))
  list(
    A = A, seen = seen, residual = seen * (A - mean), mean = mean,
    variance = if (design$family == "poisson") mean else mean * (square - mean),
    rare_variance = if (design$family == "poisson") mean else mean * square
  )
}

# The layers side by side, and one above another.
both_views <- function(layers) {
  list(do.call(cbind, layers), do.call(cbind, lapply(layers, t)))
}

top_value <- function(x) svd(x, 0, 0)$d[1]

dense_paper <- function(layers, design, corrected) {
  z <- lapply(layers, function(layer) {
    variance <- if (corrected) layer$rare_variance else layer$variance
    ifelse(variance > 0, layer$residual / sqrt(variance), 0)
  })
  loop <- !design$bipartite
  seen <- lapply(layers, function(layer) {
    (layer$seen | loop & row(layer$A) == col(layer$A)) & rowSums(layer$seen) > 0
  })
  nodes <- vapply(seen, function(x) c(sum(rowSums(x) > 0), ncol(x)), numeric(2))
  edge <- function(n) sqrt(apply(n, 1, max)) + sqrt(rev(rowSums(n)))
  edges <- edge(nodes - loop)
  if (!all(unlist(seen))) {
    edges <- edges * vapply(both_views(seen), lehner_edge, 0) / edge(nodes)
  }
  max(2 * vapply(both_views(z), top_value, 0) / edges) - 2
}

# The spectral edge of noise, from its variances S, by Lehner's formula:
# the least number that bounds 1 / x + S x at every node, for some positive x.
lehner_edge <- function(noise) {
  rows <- seq_len(nrow(noise))
  times <- function(x) c(noise %*% x[-rows], crossprod(noise, x[rows]))
  at <- rep(-log(max(rowSums(noise))) / 2, sum(dim(noise)))
  for (sharpness in c(30, 300, 3000)) {
    parts <- function(at) {
      bound <- exp(-at) + times(exp(at))
      list(bound = bound, share = proportions((bound / max(bound))^sharpness))
    }
    at <- optim(at, function(at) {
      p <- parts(at)
      log(max(p$bound)) - log(max(p$share)) / sharpness
    }, function(at) {
      p <- parts(at)
      exp(at) * times(p$share / p$bound) - exp(-at) * p$share / p$bound
    }, method = "L-BFGS-B", control = list(factr = 1e3, maxit = 1000))$par
  }
  p <- parts(at)
  sum(p$share * p$bound)
}

degree_factors <- function(layer) {
  out <- rowSums(layer$A)
  into <- colSums(layer$A)
  mean <- c(mean(out[rowSums(layer$seen) > 0]), mean(into))
  prod(mean^1.5 / (mean + 1)) / outer(out + mean[1], into + mean[2])
}

# What few edges leave of that edge, in each view.
sparse_shares <- function(layers, design, corrected) {
  edges <- sum(vapply(layers, function(layer) {
    sum(if (design$family == "poisson") layer$A else layer$A > 0)
  }, 0))
  nodes <- vapply(layers, function(layer) {
    c(sum(rowSums(layer$seen) > 0), ncol(layer$seen))
  }, numeric(2))
  degree <- edges / sqrt(apply(nodes, 1, max) * rev(rowSums(nodes)))
  (degree / (degree + 1))^(1 - corrected / 2)
}

design_moments <- function(design, corrected, loops = TRUE) {
  A <- design$A
  if (design$family == "ordinal") {
    A <- lapply(A, dense_levels)
  }
  if (design$family == "ordinal" && corrected) {
    # Node effects, which test-levels.R checks, move edges between levels.
    A <- lapply(design$A, function(A) {
      layer <- observed_layer(methods::as(A, "CsparseMatrix"))
      replace(A, which(A != 0), weight_levels(layer, TRUE)$level)
    })
  }
  lapply(A, dense_moments, design, corrected, loops)
}

set.seed(1)
designs <- list(
  plain = dense_design(),
  hubs = dense_design(hubs = TRUE),
  counts = dense_design(family = "poisson", hubs = TRUE),
  "two modes" = dense_design(dims = c(24, 45)),
  layers = dense_design(3),
  "wide layers" = dense_design(2, dims = c(18, 60), family = "poisson"),
  "tall layers" = dense_design(2, dims = c(60, 18)),
  rows = dense_design(hidden = "rows"),
  holes = dense_design(hidden = "holes"),
  levels = dense_design(family = "ordinal"),
  "hidden counts" = dense_design(2, c("rows", "holes"), "poisson"),
  "hidden layers" = dense_design(2, c("rows", "holes"), dims = c(30, 41)),
  everything = dense_design(3, c("rows", "holes"), "ordinal", hubs = TRUE)
)

test_that("the paper's statistic is the dense one under every backend", {
  for (name in names(designs)) {
    design <- designs[[name]]
    for (corrected in c(FALSE, TRUE)) {
      layers <- design_moments(design, corrected)
      wanted <- dense_paper(layers, design, corrected)
      for_each_backend(expect_equal(
        on_design(
          gof_stat, design,
          sender = design$sender, receiver = design$receiver,
          degree_correction = corrected
        ) + 2, wanted + 2,
        tolerance = 1e-6, label = paste(name, corrected)
      ))
    }
  }
})

test_that("long runs on wide layers keep the statistic, on any threads", {
  # Both views read x in single precision; with 18 groups, from sorted rows.
  set.seed(3)
  design <- dense_design(4, dims = c(34, 8300), density = 0.5)
  withr::local_options(digof.layout = "sliced")
  planted <- design$sender
  within <- stats::ave(planted, planted, FUN = seq_along)
  for (parts in c(1, 9)) {
    design$sender <- as.integer(factor(planted + 2 * (within %% parts)))
    wanted <- dense_paper(design_moments(design, FALSE), design, FALSE)
    found <- function(A, sender, receiver, tol = 1e-6, threads = 2) {
      withr::local_options(digof.threads = threads)
      withr::with_seed(
        1, gof_stat(A, sender = sender, receiver = receiver, tol = tol)
      )
    }
    score <- function(...) found(design$A, design$sender, design$receiver, ...)
    rounded <- score()
    expect_near(rounded, wanted, 1e-7)
    expect_identical(score(threads = 1), rounded)
    expect_near(score(tol = 1e-10), wanted, 1e-12)
    turned <- found(lapply(design$A, t), design$receiver, design$sender)
    expect_near(turned, wanted, 1e-7)
  }
})

test_that("a view that cannot win is left unfinished, and changes nothing", {
  # Senders keep their groups in all layers; receivers get new ones in each.
  set.seed(4)
  design <- list(
    sender = rep(1L, 150), receiver = rep(1L, 150), family = "bernoulli",
    bipartite = FALSE
  )
  steps <- vapply(c(0, 0.01, 0.015, 0.02, 0.06), function(effect) {
    design$A <- replicate(12, simplify = FALSE, {
      signs <- outer(rep(c(-1, 1), 75), sample(c(-1, 1), 150, TRUE))
      (runif(150^2) < 0.2 + effect * signs) * !diag(150)
    })
    wanted <- dense_paper(design_moments(design, FALSE), design, FALSE)
    steps <- vapply(list(design$A, lapply(design$A, t)), function(A) {
      engine <- open_engine(checked_network(A), new_settings())
      on.exit(close_engine(engine))
      solved <- solve_models(engine, list(design[c("sender", "receiver")]))
      expect_near(solved$statistic, wanted, 1e-8)
      solved$steps
    }, 0)
    max(steps)
  }, 0)
  # Each view takes half of the first count to finish in noise.
  expect_lt(steps[5], steps[1] / 3)
})

test_that("the regularised residual is the dense one, with its edge at 2", {
  for (name in names(designs)) {
    design <- designs[[name]]
    network <- on_design(checked_network, design)
    labels <- design[c("sender", "receiver")]
    # test-saturation.R has the corrected cells that can fill up.
    for (corrected in unique(c(FALSE, design$family == "poisson"))) {
      layers <- design_moments(design, corrected, design$family != "poisson")
      scaled <- lapply(layers, function(x) x$residual * sqrt(degree_factors(x)))
      noise <- lapply(layers, function(x) {
        pmax(x$variance, 0) * degree_factors(x)
      })
      edges <- vapply(both_views(noise), lehner_edge, 0) *
        sparse_shares(layers, design, corrected)
      wanted <- max(2 * vapply(both_views(scaled), top_value, 0) / edges)
      settings <- new_settings(corrected, statistic = "regularised")
      found <- numeric()
      for_each_backend({
        engine <- open_engine(network, settings)
        found <- c(found, model_statistic(engine, labels) + 2)
        dense <- dense_residual(engine, labels)
        close_engine(engine)
      })
      expect_near(found, found[1], 1e-6)
      expect_equal(
        found[1], wanted,
        tolerance = 0.002, label = paste(name, corrected)
      )
      unit <- sqrt(sum(unlist(dense)^2) / sum(unlist(scaled)^2))
      expect_near(unlist(dense), unit * unlist(scaled), 1e-6)
      expect_gte(found[1], top_value(both_views(dense)[[1]]) - 1e-6)
    }
  }
})

test_that("the residual of weights alone is the dense one", {
  contrasts <- list(weights = identity, spread = function(level) level == 2)
  for (case in 1:4) {
    design <- designs[[c("levels", "everything")[1 + case %% 2]]]
    statistic <- names(contrasts)[(case + 1) %/% 2]
    labels <- design[c("sender", "receiver")]
    total <- function(x) over_block(x, design$sender, design$receiver)
    centred <- lapply(design$A, function(A) {
      level <- zero_filled(dense_levels(A))
      value <- contrasts[[statistic]](level)
      (level > 0) * (value - total(value) / pmax(total(level > 0), 1))
    })
    squares <- replace(design, c("A", "family"), list(
      Map(function(x, A) x^2 + 0 * A, centred, design$A), "poisson"
    ))
    layers <- design_moments(squares, TRUE, FALSE)
    factors <- lapply(layers, degree_factors)
    scaled <- Map(function(x, factor) x * sqrt(factor), centred, factors)
    noise <- Map(function(x, factor) x$variance * factor, layers, factors)
    edges <- vapply(both_views(noise), lehner_edge, 0) *
      sparse_shares(layers, squares, TRUE)
    test <- on_design(
      gof_test, design,
      sender = design$sender, receiver = design$receiver,
      statistic = statistic, n_boot = 1
    )
    wanted <- max(2 * vapply(both_views(scaled), top_value, 0) / edges)
    expect_equal(test$statistic[["T"]] + 2, wanted, tolerance = 0.002)
    engine <- open_fit(test$fit, statistic)
    dense <- unlist(dense_residual(engine, labels))
    close_engine(engine)
    unit <- sqrt(sum(dense^2) / sum(unlist(scaled)^2))
    expect_near(dense, unit * unlist(scaled), 1e-6)
  }
})

test_that("the summed residual is the dense one, scaled for what is shared", {
  set.seed(2)
  cases <- Filter(function(design) length(design$A) > 1, designs)
  cases$copies <- dense_design(2, "holes")
  cases$copies$A <- cases$copies$A[c(1, 2, 1, 1)]
  for (name in names(cases)) {
    design <- cases[[name]]
    network <- on_design(checked_network, design)
    labels <- design[c("sender", "receiver")]
    for (corrected in c(FALSE, TRUE)) {
      found <- numeric()
      for_each_backend({
        engine <- open_engine(network, new_settings(corrected))
        engine$spec$statistic <- "sum"
        found <- c(found, model_statistic(engine, labels) + 2)
        dense <- Reduce(`+`, dense_residual(engine, labels))
        close_engine(engine)
      })
      expect_near(found, top_value(dense), 1e-6)
      if (corrected && design$family != "poisson") next
      layers <- design_moments(design, corrected, loops = FALSE)
      added <- function(f) Reduce(`+`, lapply(layers, f))
      A <- added(function(x) x$A)
      residual <- added(function(x) x$residual)
      raised <- function(q) q + mean(q)
      factor <- 1 / outer(raised(rowSums(A^2)), raised(colSums(A^2)))
      apart <- sum(factor * added(function(x) x$A * x$residual))
      dispersion <- max(sum(factor * A * residual) / apart, 1)
      expect_identical(dispersion > 1.5, name == "copies")
      seen <- vapply(layers, function(x) sum(rowSums(x$seen) > 0), 0)
      edges <- if (design$family == "poisson") A else added(function(x) x$A > 0)
      degree <- sum(edges) / sqrt(max(seen) * ncol(A))
      edge <- lehner_edge(factor * added(function(x) pmax(x$variance, 0))) *
        sqrt(dispersion) * (degree / (degree + 1))^(1 - corrected / 2)
      wanted <- 2 * residual * sqrt(factor) / edge
      expect_near(dense, wanted, 0.002 * max(wanted))
    }
  }
})

test_that("cells that fill up give one residual, by products and in full", {
  for (name in names(designs)) {
    design <- designs[[name]]
    network <- on_design(checked_network, design)
    labels <- design[c("sender", "receiver")]
    # Only the senders' view is written out.
    sides <- if (length(design$A) == 1) expect_near else function(a, b, tol) {
      expect_gte(a, b - tol)
    }
    found <- numeric()
    for_each_backend({
      engine <- open_engine(network, new_settings(TRUE, statistic = "auto"))
      found <- c(found, model_statistic(engine, labels) + 2)
      dense <- dense_residual(engine, labels)
      close_engine(engine)
    })
    expect_near(found, found[1], 1e-6)
    sides(found[1], top_value(both_views(dense)[[1]]), 1e-6)
    expect_near(found[1], 2, 0.5)
  }
})

test_that("one layer, or nothing missing, is the plain call exactly", {
  A <- designs$hubs$A[[1]]
  answers <- function(A, ...) {
    set.seed(2)
    fit <- quietly(select_scbm(A, ..., effort = 0))
    list(
      fit[c("sender", "receiver", "B", "evidence", "statistic")],
      quietly(gof_path(A, 2, ...))$statistic,
      quietly(gof_test(A, 2, 3, ..., n_boot = 3, effort = 0))$draws
    )
  }
  plain <- answers(A)
  expect_identical(answers(list(A)), plain)
  expect_identical(answers(array(A, c(dim(A), 1))), plain)
  expect_identical(answers(list(A, 0 * A)), plain)
  expect_identical(answers(A, missing = "unobserved"), plain)
})

test_that("the order of layers, and a turn of them all, change no statistic", {
  design <- designs$layers
  for (statistic in c("paper", "regularised")) {
    score <- function(A, sender = design$sender, receiver = design$receiver) {
      gof_stat(A, sender = sender, receiver = receiver, statistic = statistic)
    }
    expect_near(score(rev(design$A)), score(design$A), 1e-6)
    expect_near(
      score(lapply(design$A, t), design$receiver, design$sender),
      score(design$A), 1e-6
    )
  }
})

test_that("a true model has T near 0 wherever its unobserved cells lie", {
  set.seed(5)
  sim <- simulate_scbm(300, B = matrix(c(0.4, 0.1, 0.15, 0.3), 2))
  A <- as.matrix(sim$A)
  early <- list(row(A) <= 150, col(A) <= 150)
  patterns <- list(
    columns = early[[2]], nodes = early[[1]] | early[[2]],
    thin_rows = early[[1]] & runif(300^2) < 0.9,
    corner = row(A) <= 210 & col(A) <= 210, triangle = lower.tri(A)
  )
  for (hidden in patterns) {
    score <- function(...) {
      quietly(gof_stat(
        replace(A, hidden, NA), ...,
        sender = sim$sender, receiver = sim$receiver, missing = "unobserved"
      ))
    }
    found <- c(
      score(), score(statistic = "regularised"),
      score(statistic = "regularised", degree_correction = TRUE)
    )
    # Each is 0.2 or more from 0 if the cells are taken as evenly spread.
    expect_near(found, 0, 0.1)
  }
  # Without its unobserved columns, the network has the same statistic.
  A <- A[1:200, ]
  score <- function(A, receiver) {
    gof_stat(
      A,
      sender = sim$sender[1:200], receiver = receiver, missing = "unobserved"
    )
  }
  expect_near(
    quietly(score(replace(A, col(A) <= 150, NA), sim$receiver)),
    score(A[, 151:300], sim$receiver[151:300]), 1e-6
  )
})
