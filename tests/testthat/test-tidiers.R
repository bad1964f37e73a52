test_that("tidy() has a row for each block, and glance() one in all", {
  A <- planted_network()
  fit <- planted(fit_scbm, 2, 3)
  blocks <- tidy(fit)
  expect_identical(blocks$sender, rep(1:2, each = 3))
  expect_identical(blocks$n_receivers, rep(c(55L, 40L, 25L), 2))
  expect_identical(blocks$edges[2], sum(A[1:70, 56:95]))
  loops <- c(t(table(fit$sender, fit$receiver)))
  expect_equal(
    blocks$estimate, with(blocks, edges / (n_senders * n_receivers - loops))
  )
  expect_identical(glance(fit), data.frame(
    ks = 2L, kr = 3L, accepted = NA, method = "fit_scbm", family = "bernoulli",
    degree_correction = FALSE, bipartite = FALSE, statistic = fit$statistic,
    evidence = fit$evidence, n_senders = 120L, n_receivers = 120L,
    edges = sum(A != 0), roles = "linked", layers = 1L, caveat = NA_character_
  ))
  refused <- glance(planted(digof, 1))
  expect_false(refused$accepted)
  expect_identical(refused$evidence, NA_real_)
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
    calibration = "tracy-widom", tied_share = 0,
    misfit = (0.01 + 2) / (2 - 0.02), statistic_name = "paper"
  ))
})

test_that("tidiers ignore the arguments that broom's callers pass", {
  fit <- planted(fit_scbm, 2, 3)
  for (x in list(fit, falling_path(), test_with(tied_share = 0))) {
    expect_identical(tidy(x, conf.int = FALSE, conf.level = 0.9), tidy(x))
    expect_identical(glance(x, effects = "fixed"), glance(x))
  }
  expect_identical(augment(fit, se_fit = FALSE), augment(fit))
  expect_identical(as.data.frame(fit, check.names = FALSE), data.frame(fit))
})
