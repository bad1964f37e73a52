test_that("each fit has its default figure, and refuses what it cannot draw", {
  fit <- planted(fit_scbm, 2, 3)
  expect_identical(fit_figure(fit)$sub, "Edges, ordered by group")
  expect_identical(fit_figure(planted(digof))$kind, "path")
  expect_named(
    fit_figure(evidence_selection())$values, c("plain", "degree-corrected")
  )
  expect_identical(
    fit_figure(planted(digof, 1), "blocks")$main,
    "DiGoF accepted no candidate; this is the last, (1, 1)"
  )
  withr::local_pdf(NULL)
  expect_said(
    plot(fit, type = "path"),
    plot(fit, type = "evidence"),
    plot(fit, type = "pie"),
    plot(fit, mian = "Title"),
    plot(fit, xlim = 1),
    plot(falling_path(), log = "x"),
    plot(falling_path(), ylim = c(0, 1)),
    withr::with_pdf(NULL, plot(fit), width = 1, height = 1)
  )
})

test_that("the matrix is ordered by groups, and binned by density", {
  shuffle <- withr::with_seed(1, sample(120))
  A <- planted_network()[shuffle, shuffle]
  fit <- planted(fit_scbm, 2, 3, A = A)
  ordered <- A[order(fit$sender), order(fit$receiver)]
  figure <- fit_figure(fit)
  expect_identical(figure$values[[1]], ordered)
  expect_equal(figure$y$end, c(70, 120))
  expect_equal(figure$x$end, c(55, 95, 120))
  binned <- matrix_figure(fit, most = 7)$values[[1]]
  expect_equal(binned[1, 7], mean(ordered[1:18, 109:120]))
  corrected <- planted(fit_scbm, 2, 3, degree_correction = TRUE)
  expect_false(is.unsorted(-rowSums(fit_figure(corrected)$values[[1]])[1:70]))
})

test_that("100,000 nodes need no dense matrix", {
  ring <- Matrix::sparseMatrix(1:1e5, c(2:1e5, 1), x = 1)
  one <- rep(1L, 1e5)
  fit <- list(
    network = list(A = ring), sender = one, receiver = one, ks = 1, kr = 1,
    family = "poisson"
  )
  density <- matrix_figure(fit)$values[[1]]
  expect_identical(dim(density), c(300L, 300L))
  expect_equal(density[1, 1:3], c(333, 1, 0) / 334^2)
})

test_that("evidence is placed by pair and model, with the choice marked", {
  fit <- evidence_selection()
  figure <- fit_figure(fit)
  expect_identical(heat_cells(figure, 1)$value, c(4000, 0))
  expect_identical(figure$values[[2]][, 3], c(NA, 40, 45.5))
  expect_identical(figure$mark, list(panel = 1L, x = 2.5, y = 1.5))
  fit$path <- transform(fit$path[c(1, 4), ], ks = c(2L, 50L))
  figure <- fit_figure(fit)
  expect_identical(figure$ylim, c(0, 21))
  expect_match(figure$sub, "zoomed in.*plain model")
})

test_that("the flow counts nodes in one mode, and edges in two", {
  figure <- fit_figure(planted(fit_scbm, 2, 3), "flow")
  expect_equal(figure$links$amount, c(55, 15, 25, 25))
  expect_equal(figure$links$from, c(0, 55, 70, 95) / 120 + c(0, 0, 0.12, 0.12))
  expect_equal(figure$links$to, c(0, 55, 70, 95) / 120 + c(0, 0.06, 0.06, 0.12))
  expect_identical(max(flow_shapes(figure)$shape), 9L)
  fit <- planted_counts()
  links <- fit_figure(fit, "flow")$links
  expect_equal(sort(links$amount), sort(tidy(fit)$edges))
})

test_that("a test's figure has the singular values and the vectors by group", {
  test <- planted(gof_test, 2, 2, method = "tracy-widom")
  figure <- misfit_figure(test, 3)
  exact <- svd(residuals(test$fit))
  expect_equal(figure$singular_values, exact$d[1:3], tolerance = 1e-4)
  expect_identical(figure$edge, test$null_edge + 2)
  expect_equal(
    abs(figure$sides[[2]]$points$y), abs(exact$v[order(test$fit$receiver), 1]),
    tolerance = 1e-3
  )
  many <- data.frame(node = 1:1e5, group = 1:2, loading = 1e5:1)
  points <- loading_points(many, 1:1e5)$points
  expect_lte(nrow(points), 4500)
  expect_true(all(99501:1e5 %in% points$y))
})

test_that("every plot takes a title, returns its input and restores par()", {
  fit <- evidence_selection()
  calls <- list(
    list(falling_path(), log = ""), list(planted(digof)), list(test_with()),
    list(fit), list(fit, "matrix"), list(fit, "blocks"), list(fit, "flow"),
    list(planted(fit_scbm, 1, 1), "flow"), list(sixty_groups(), "blocks")
  )
  settings <- c("mfrow", "cex", "mar", "oma", "mgp", "las", "tcl", "lwd", "xpd")
  for (call in calls) {
    text <- drawn_text({
      graphics::par(mfrow = c(1, 2), cex = 0.9, mar = c(3, 3, 1, 1))
      before <- graphics::par(settings)
      call <- c(call, list(main = "Mine", sub = NULL, xlab = "Across", lwd = 2))
      expect_identical(expect_invisible(do.call(plot, call)), call[[1]])
      expect_identical(graphics::par(settings), before)
    })
    expect_true(all(c("Mine", "Across") %in% text))
  }
})

test_that("one panel takes its place in the user's layout, and shows B", {
  fit <- planted(fit_scbm, 2, 3)
  text <- drawn_text(width = 12, {
    graphics::par(mfrow = c(1, 2))
    plot(fit, "blocks")
    expect_identical(graphics::par("mfg"), c(1L, 1L, 1L, 2L))
  })
  expect_true(all(number_label(fit$B, 2) %in% text))
})
