# A fit with these labels, under any roles, that needs no search.
held_fit <- function(A, sender, receiver, ..., roles = "separate") {
  fit <- suppressMessages(
    fit_given_groups(A, sender = sender, receiver = receiver, ...)
  )
  fit$roles <- fit$spec$roles <- roles
  fit
}

is_nested <- function(fine, coarse) all(rowSums(table(fine, coarse) > 0) == 1)

test_that("each merge is the best by logLik(), in any family and form", {
  set.seed(1)
  for (case in 1:8) {
    family <- families[case %% 3 + 1]
    same <- case %in% c(2, 6, 7)
    columns <- if (case %in% 3:4) 17 else 24
    layer <- function() {
      A <- matrix(stats::rpois(24 * columns, 0.8), 24)
      replace(A, sample(length(A), 20 * (case > 4)), NA)
    }
    A <- if (case %% 2 == 0) list(a = layer(), b = layer()) else layer()
    labels <- list(rep_len(1:4, 24), sample(rep_len(1:3, columns)))
    labels <- labels[c(1, 2 - same)]
    make <- function(labels, ...) {
      held_fit(A, labels[[1]], labels[[2]],
        family = family, missing = "unobserved", ...
      )
    }
    fit <- make(labels, roles = if (same) "same" else "separate")
    trees <- fit_trees(checked_fit(fit))
    found <- c(trees[[1]]$merges$total, if (!same) trees[[2]]$merges$total)
    expected <- numeric()
    while (any(lengths(lapply(labels, unique)) > 1)) {
      moves <- list()
      for (sides in if (same) list(1:2) else 1:2) {
        groups <- unique(labels[[sides[1]]])
        pairs <- if (length(groups) > 1) utils::combn(groups, 2, NULL, FALSE)
        moves <- c(moves, lapply(pairs, function(pair) {
          replace(labels, sides, lapply(labels[sides], function(x) {
            replace(x, x == pair[2], pair[1])
          }))
        }))
      }
      fits <- vapply(moves, function(x) c(logLik(make(x))), 0)
      labels <- moves[[which.max(fits)]]
      expected <- c(expected, c(logLik(fit)) - max(fits))
    }
    expect_equal(sort(found), expected, tolerance = 1e-8)
  }
})

test_that("merging refuses tables of the wrong shape", {
  x <- array(1, c(2, 3, 1))
  expect_error(.Call(C_tree, x, x, TRUE), class = "digof_error")
  expect_error(.Call(C_tree, x, 1, FALSE), class = "digof_error")
  expect_error(.Call(C_tree, c(x), x, FALSE), class = "digof_error")
})

test_that("under degree correction, groups that differ in degree merge first", {
  set.seed(1)
  B <- kronecker(diag(2) + 0.5, tcrossprod(c(0.3, 2)))
  sim <- simulate_scbm(120, B = B, family = "poisson", roles = "same")
  cut <- function(corrected) {
    fit <- held_fit(sim, sim$sender, sim$sender, degree_correction = corrected)
    coarsen(fit, 2)$sender
  }
  expect_true(is_nested(sim$sender > 2, cut(TRUE)))
  expect_true(is_nested(sim$sender %% 2, cut(FALSE)))
})

test_that("cuts are nested, keep memberships, and say what they are", {
  set.seed(1)
  B <- kronecker(diag(2), matrix(0.25, 2, 2)) + diag(0.5, 4) + 0.02
  sim <- simulate_scbm(100, B = B, roles = "same")
  fit <- fit_scbm(sim, 4, 4, roles = "same", effort = 0)
  two <- coarsen(fit, 2)
  expect_true(is_nested(two$sender, sim$sender > 2))
  expect_identical(two$receiver, two$sender)
  expect_identical(two$merged$sender[fit$sender], unname(two$sender))
  expect_equal(
    unname(two$sender_membership),
    unname(t(rowsum(t(fit$sender_membership), two$merged$sender)))
  )
  expect_near(svd(residuals(two))$d[1] - 2, two$statistic, 1e-6)
  uneven <- coarsen(fit, 3, 1)
  expect_true(is_nested(uneven$sender, two$sender))
  expect_identical(c(two$roles, uneven$roles), c("same", "linked"))
  expect_identical(coarsen(fit, 4, 4)$sender, fit$sender)
  expect_identical(gof_test(two, n_boot = 3)$fit$sender, two$sender)
  expect_output(print(summary(two)), "Merged from \\(4, 4\\)")
  expect_match(glance(two)$caveat, "Merged from")
  expect_error(coarsen(fit, 5, 2), "cannot be coarsened", class = "digof_error")
  expect_error(coarsen(fit), "ks", class = "digof_error")
  expect_error(coarsen(sim, 2), "fit", class = "digof_error")
})

test_that("the trees order the matrix, and many groups are shown coarsened", {
  set.seed(1)
  B <- kronecker(matrix(0.25, 2, 2), diag(2)) + diag(0.5, 4) + 0.02
  sim <- simulate_scbm(100, B = B, sender = rep(1:4, 4:1 * 10), roles = "same")
  fit <- fit_scbm(sim, 4, 4, effort = 0)
  axis <- function(...) fit_figure(fit, "matrix", ...)$sides[[1]]$groups$label
  expect_identical(axis(), c("1", "3", "2", "4"))
  expect_identical(axis(max_groups = 2), c("1", "2"))
  blocks <- fit_figure(fit, "blocks", max_groups = 2)
  expect_equal(c(blocks$values[[1]]), c(coarsen(fit, 2)$B))
  expect_match(blocks$main, "(4, 4), coarsened to (2, 2)", fixed = TRUE)
  lost <- c(logLik(coarsen(fit, 2))) - c(logLik(coarsen(fit, 1)))
  expect_drawn(drawn_by_both(fit, "tree"), cell_label(lost))
  expect_drawn(drawn_by_both(coarsen(fit, 1), "tree"), "Sender group")
  expect_error(plot(fit, "tree", max_groups = 2), class = "digof_error")
})

test_that("every method takes every kind of fit, saved ones too", {
  set.seed(1)
  layers <- replicate(2, simplify = FALSE, {
    A <- planted_network(c(20, 16), c(14, 12, 10), function(mean) {
      stats::rpois(length(mean), 3 * mean)
    })
    replace(A, c(5, 80), NA)
  })
  names(layers) <- c("a", "b")
  fits <- lapply(families, function(family) {
    quietly(fit_scbm(layers, 2, 2,
      family = family, degree_correction = TRUE, effort = 0,
      missing = "unobserved"
    ))
  })
  saved <- readRDS(test_path("fixtures", "results-1.rds"))
  saved <- saved[c("digof", "rdigof", "select_scbm", "fit_scbm")]
  for (fit in c(fits, saved)) {
    coarse <- coarsen(fit, 1, fit$kr)
    expect_true(is_nested(coarse$receiver, fit$receiver))
    expect_output(print(summary(coarse)), "Coarsened")
    ends <- quietly(confint(fit))
    expect_true(all(ends[, 1] <= c(fit$B) & c(fit$B) <= ends[, 2]))
    expect_identical(rownames(quietly(vcov(fit))), rownames(ends))
    again <- quietly(update(fit))
    same <- c("method", "network", "degree_correction")
    expect_equal(again[same], fit[same])
    for (type in c("matrix", "tree")) {
      expect_match(drawn_text(plot(fit, type)), "^Sender", all = FALSE)
    }
  }
})

test_that("a coarser fit still returns ties", {
  set.seed(32)
  sim <- simulate_scbm(100, 3, 3, rho = 0.3, roles = "same", reciprocity = 0.7)
  returned <- function(A) sum(A * Matrix::t(A)) / sum(A)
  coarse <- coarsen(fit_scbm(sim, 3, 3, effort = 0), 2, 2)
  expect_near(returned(simulate(coarse)[[1]]$A), returned(sim$A), 0.05)
})

test_that("one tree that mixes up separate roles gets a message", {
  set.seed(31)
  sim <- simulate_scbm(120, B = planted_blocks(2, 0.4, 0.12))
  fit <- fit_scbm(sim, 4, 4, roles = "same")
  expect_no_message(coarsen(fit, 2, 2))
  fit$asked$roles <- "auto"
  expect_message(coarsen(fit, 2, 2), "Merged apart")
  expect_no_message(coarsen(fit, 4, 4))
})

test_that("given labels stay given in the bootstrap once they are coarsened", {
  set.seed(32)
  group <- rep(1:3, c(40, 35, 25))
  sim <- simulate_scbm(100, B = matrix(0.08))
  fit <- gof_test(sim, sender = group, receiver = group, n_boot = 1)$fit
  draws <- function(fit) withr::with_seed(1, gof_test(fit, n_boot = 9)$draws)
  expect_identical(draws(coarsen(fit, 3, 3)), draws(fit))
})

test_that("a cut is no surer of a label than the runs behind it", {
  set.seed(21)
  fit <- fit_scbm(simulate_scbm(60, 2, 2, 0.8), 2, 2)
  other <- fit$soft[[1]]
  other$sender$membership[1, ] <- 0.5
  fit$soft <- list(fit$soft[[1]], other)
  expect_near(augment(fit)$.sender_prob[1], 0.75, 0.01)
  expect_equal(
    augment(coarsen(fit, 2, 2))$.sender_prob, augment(fit)$.sender_prob
  )
})
