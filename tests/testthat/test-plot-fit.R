test_that("each fit has its default figure, and refuses what it cannot draw", {
  fit <- planted(fit_scbm, 2, 3)
  expect_identical(fit_figure(fit)$sub, "Edges, ordered by group")
  expect_identical(fit_figure(planted(digof))$xlab, "Candidate (ks, kr)")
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
  ordered <- A[order(fit$sender), order(c(1, 3, 2)[fit$receiver])]
  figure <- fit_figure(fit)
  expect_identical(figure$values[[1]], ordered)
  expect_equal(figure$sides[[1]]$borders, c(70, 120))
  expect_equal(figure$sides[[2]]$borders, c(55, 80, 120))
  binned <- matrix_figure(groups_view(fit), most = 7)$values[[1]]
  by_number <- A[order(fit$sender), order(fit$receiver)]
  expect_equal(binned[1, 7], mean(by_number[1:18, 109:120]))
  corrected <- planted(fit_scbm, 2, 3, degree_correction = TRUE)
  heaviest <- order(-corrected$sender_weight[1:70])
  expect_equal(
    unname(rowSums(fit_figure(corrected)$values[[1]])[1:70]),
    rowSums(planted_network())[heaviest]
  )
})

test_that("100,000 nodes need no dense matrix", {
  ring <- Matrix::sparseMatrix(1:1e5, c(2:1e5, 1), x = 1)
  one <- rep(1L, 1e5)
  fit <- list(
    network = list(A = ring), sender = one, receiver = one, B = matrix(1),
    bipartite = FALSE
  )
  density <- matrix_figure(groups_view(fit))$values[[1]]
  expect_identical(dim(density), c(300L, 300L))
  expect_equal(density[1, 1:3], c(333, 1, 0) / 334^2)
  named <- staged(matrix_figure(groups_view(fit), labels = TRUE), c(7, 7))
  expect_length(named$y$label, 1000)
})

test_that("evidence is placed by pair and model, with the choice marked", {
  fit <- evidence_selection()
  figure <- fit_figure(fit)
  expect_identical(marks_of(figure, "tile")[[1]]$value, c(4000, 0, 40, 45.5))
  expect_identical(figure$values[[2]][, 3], c(NA, 40, 45.5))
  frame <- marks_of(figure, "rect")[[1]]
  expect_equal(c(frame$panel, frame$xmax, frame$ymax), c(1, 3, 2))
  fit$path <- transform(fit$path[c(1, 4), ], ks = c(2L, 50L))
  figure <- fit_figure(fit)
  expect_equal(figure$ylim, c(1, 2))
  expect_match(figure$sub, "zoomed in")
})

test_that("a model with no pair in view gets words, and no empty panel", {
  fit <- evidence_selection()
  fit$path$ks[2:3] <- 40:41
  expect_drawn(
    drawn_by_both(fit), "plain model; degree-corrected is 40 behind at best",
    "degree-corrected model"
  )
  expect_drawn(drawn_by_both(fit, ylim = c(0, 45)), "degree-corrected model")
})

test_that("numbers in cells are short, and are left out if they would touch", {
  expect_identical(
    cell_label(c(0, -0.0123, 12.3, 1234, 12345, 999999, 2.5e9)),
    c("0", "-0.012", "12", "1,234", "12k", "1M", "2.5G")
  )
  blocks <- function(k) {
    B <- matrix(0.37, k, k)
    B[1] <- 0.9
    simulate_scbm(60, B = B, sender = rep_len(1:k, 60), receiver = rep(1, 60))
  }
  expect_drawn(drawn_by_both(blocks(5), "blocks"), "0.37")
  expect_drawn(drawn_by_both(blocks(40), "blocks"), "0.9", "0.37")
})

test_that("the flow counts nodes in one mode, and edges in two", {
  figure <- fit_figure(planted(fit_scbm, 2, 3), "flow")
  expect_equal(figure$links[[1]]$amount, c(55, 15, 25, 25))
  links <- figure$links[[1]]
  expect_equal(links$from, c(0, 55, 70, 95) / 120 + c(0, 0, 0.12, 0.12))
  expect_equal(links$to, c(0, 55, 70, 95) / 120 + c(0, 0.06, 0.06, 0.12))
  expect_identical(max(marks_of(figure, "polygon")[[1]]$group), 4L)
  fit <- planted_counts()
  links <- fit_figure(fit, "flow")$links[[1]]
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

test_that("a test's plot names its outliers, and gives the misfit", {
  A <- planted_network()
  A[7, -7] <- 1
  dimnames(A) <- rep(list(paste0("v", 1:120)), 2)
  groups <- list(rep(1:2, c(70, 50)), rep(1:3, c(55, 40, 25)))
  test <- gof_test(A, sender = groups[[1]], receiver = groups[[2]], n_boot = 9)
  texts <- drawn_by_both(test)
  expect_drawn(texts, "v7", "v8")
  expect_match(texts$base, "misfit = ", all = FALSE)
})

test_that("the evidence and the runner-up show other roles", {
  fit <- evidence_selection()
  fit$roles <- fit$spec$roles <- "linked"
  fit$path$roles <- c("linked", "linked", "same", "separate")
  expect_drawn(drawn_by_both(fit), "same roles", "separate roles")
  expect_match(runner_up_line(fit), "same roles")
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

test_that("the flow of two-mode layers adds up their edges", {
  sim <- simulate_scbm(
    B = array(c(1, 0, 1, 1), c(2, 1, 2)), sender = c(1, 1, 2),
    receiver = rep(1, 4)
  )
  expect_equal(simulation_figure(sim, "flow")$links[[1]]$amount, c(16, 4))
})

test_that("evidence far behind is written as briefly as the rest", {
  text <- fit_figure(evidence_selection())$text
  expect_identical(text(c(0.44, 45.4, 2720)), c("0.4", "45", "3k"))
})

test_that("the flow of two modes counts weighted edges once", {
  A <- planted_network(c(40, 20))
  weights <- A * rep(c(10, -0.5), c(40, 20))
  groups <- list(sender = rep(1:2, c(40, 20)), receiver = rep(1:2, c(55, 65)))
  test <- quietly(gof_test(
    weights,
    sender = groups$sender, receiver = groups$receiver,
    family = "ordinal", n_boot = 1
  ))
  links <- fit_figure(test$fit, "flow")$links[[1]]
  edges <- t(rowsum(t(rowsum(A, groups$sender)), groups$receiver))
  expect_equal(links$amount, edges[cbind(links$hub, links$other)])
})
