test_that("tidy() has a row for each block, and glance() one in all", {
  A <- planted_network()
  fit <- planted(fit_scbm, 2, 3)
  blocks <- tidy(fit)
  expect_identical(blocks$sender, rep(1:2, each = 3))
  expect_identical(blocks$n_receivers, rep(c(55L, 40L, 25L), 2))
  expect_identical(blocks$edges[2], sum(A[1:70, 56:95]))
  expect_equal(blocks$estimate, with(blocks, edges / n_senders / n_receivers))
  expect_identical(glance(fit), data.frame(
    ks = 2L, kr = 3L, accepted = NA, method = "fit_scbm", family = "bernoulli",
    degree_correction = FALSE, bipartite = FALSE, statistic = fit$statistic,
    evidence = fit$evidence, n_senders = 120L, n_receivers = 120L,
    edges = sum(A != 0)
  ))
  refused <- glance(planted(digof, 1))
  expect_false(refused$accepted)
  expect_identical(refused$evidence, NA_real_)
})

test_that("a fit has a row for each node, in one mode or two", {
  expect_identical(data.frame(planted(digof)), data.frame(
    node = as.character(1:120), sender = rep(1:2, c(70, 50)),
    receiver = rep(1:3, c(55, 40, 25))
  ))
  nodes <- as.data.frame(planted_counts())
  expect_identical(nodes$mode, rep(c("sender", "receiver"), c(60, 120)))
  expect_identical(nodes$sender, rep(c(1L, 2L, NA), c(40, 20, 120)))
  expect_identical(nodes$receiver, rep(c(NA, 1:3), c(60, 55, 40, 25)))
})

test_that("augment() adds what the fit has, by name or in order", {
  expect_named(augment(planted(digof)), c("node", ".sender", ".receiver"))
  fit <- planted(fit_scbm, 2, 3, degree_correction = TRUE)
  nodes <- augment(fit)
  expect_identical(nodes$.receiver_weight, unname(fit$receiver_weight))
  expect_equal(nodes$.sender_prob, unname(apply(fit$sender_membership, 1, max)))
  expect_identical(
    augment(fit, data.frame(name = c(120, 1, 999)))$.receiver, c(3L, 1L, NA)
  )
  expect_identical(augment(fit, data.frame(age = 1:120))[-1], nodes[-1])
  expect_said(
    augment(fit, 1:3),
    augment(fit, data.frame(age = 1:3)),
    augment(fit, data.frame(node = "z"))
  )
  fit$sender_membership <- diag(2)
  expect_error(augment(fit), "invalid fit", class = "digof_error")
})

test_that("labels go straight back onto an igraph object", {
  skip_if_not_installed("igraph")
  shuffle <- withr::with_seed(1, sample(120))
  A <- planted_network()[shuffle, shuffle]
  plain <- igraph::graph_from_adjacency_matrix(A)
  for (names in list(NULL, paste0("v", 120:1), as.character(shuffle))) {
    g <- plain
    if (!is.null(names)) {
      igraph::V(g)$name <- names
    }
    fit <- planted(fit_scbm, 2, 3, A = g)
    igraph::V(g)$sender <- fit$sender
    igraph::V(g)$receiver <- fit$receiver
    expect_equal(unname(igraph::V(g)$sender), rep(1:2, c(70, 50))[shuffle])
    expect_equal(
      unname(igraph::V(g)$receiver), rep(1:3, c(55, 40, 25))[shuffle]
    )
  }
})

test_that("paths and tests become plain data frames", {
  path <- falling_path()
  expect_named(attributes(tidy(path)), c("names", "class", "row.names"),
    ignore.order = TRUE
  )
  expect_identical(as.data.frame(path), tidy(path))
  expect_identical(tidy(path)$statistic, path$statistic)
  expect_identical(glance(path), data.frame(
    candidates = 9L, max_ratio = 200, digof_ks = 2L, digof_kr = 3L,
    rdigof_ks = 2L, rdigof_kr = 3L
  ))
  expect_true(all(is.na(glance(path_with(4))[-1])))
  expect_identical(glance(test_with(tied_share = 0)), data.frame(
    ks = 2L, kr = 3L, statistic = 0.01, z = -0.5, p.value = 0.3,
    calibration = "tracy-widom", tied_share = 0
  ))
})
