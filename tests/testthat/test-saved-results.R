# The fixture holds one result of each kind, saved by digof 0.1.0. Never write
# it again: a new format gets a new fixture beside it.
saved <- readRDS(test_path("fixtures", "results-1.rds"))
saved_fits <- Filter(function(x) inherits(x, "scbm_fit"), saved)

test_that("saved fits still print and plot", {
  expect_named(
    saved_fits, c("digof", "rdigof", "none", "select_scbm", "fit_scbm")
  )
  for (fit in saved_fits) {
    expect_output(print(fit), paste(length(fit$sender)))
    expect_equal(unname(summary(fit)$sender_sizes), tabulate(fit$sender))
    for (type in c("matrix", "blocks", "flow")[c(TRUE, TRUE, !fit$bipartite)]) {
      text <- drawn_text(plot(fit, type = type))
      expect_match(text, "[Ss]ender", all = FALSE)
    }
  }
  expect_true("(2,2)" %in% gsub(" ", "", drawn_text(plot(saved$digof))))
})

test_that("saved fits still give their residuals, labels and test", {
  set.seed(1)
  for (fit in saved_fits) {
    expect_near(svd(residuals(fit))$d[1] - 2, fit$statistic, 1e-6)
    labels <- stats::na.omit(quietly(augment(fit))$.sender)
    expect_equal(as.vector(labels), unname(fit$sender))
    expect_identical(glance(fit)$statistic, fit$statistic)
    test <- gof_test(fit, n_boot = 19, statistic = "paper")
    expect_near(test$statistic, fit$statistic, 1e-6)
  }
  expect_identical(gof_test(saved$none, n_boot = 19)$p.value, 0.05)
  expect_named(saved$digof$sender, paste0("v", 1:40))
})

test_that("a saved path, test, simulation and study are still whole", {
  expect_identical(digof(saved$path)$sender, saved$digof$sender)
  expect_output(print(summary(saved$path)), "tau")
  expect_output(print(saved$test), "bootstrap")
  expect_near(
    summary(saved$test)$singular_values[1] - 2, saved$test$statistic, 1e-6
  )
  expect_near(gof_stat(saved$simulation, 2, 2), saved$digof$statistic, 1e-6)
  expect_equal(
    summary(saved$study)$accuracy,
    as.vector(tapply(saved$study$correct, saved$study$cell, mean))
  )
})

# More results of digof 0.1.0, with what its methods gave for their first six
# rows and for those of the fits above. Never write it again either.
released <- readRDS(test_path("fixtures", "methods-1.rds"))

test_that("saved fits keep their means, residuals and log likelihood", {
  fits <- c(released$fits, saved_fits)
  fits$from_path <- quietly(rdigof(released$path, tau = 1e9))
  expect_named(fits, names(released$values))
  for (name in names(fits)) {
    fit <- fits[[name]]
    wanted <- released$values[[name]]
    found <- list(
      fitted = fitted(fit)[1:6, ],
      posterior = if (!is.null(wanted$posterior)) {
        predict(fit, type = "posterior")[1:6, ]
      },
      residuals = residuals(fit)[1:6, ], log_lik = quietly(logLik(fit))
    )
    expect_equal(found, wanted, tolerance = 1e-10, label = name)
  }
})

test_that("saved corrected results go through the newer functions", {
  set.seed(2)
  values <- summary(released$test)$singular_values
  expect_near(values, released$test_values, 1e-5)
  expect_output(print(released$test), "bootstrap")
  for (fit in released$fits) {
    test <- quietly(gof_test(fit, n_boot = 3))
    expect_true(is.finite(test$misfit))
    expect_identical(dim(simulate(fit)[[1]]$A), dim(fit$network$A))
    expect_s3_class(quietly(check_scbm(fit, nsim = 2)), "scbm_check")
    if (!fit$bipartite) {
      expect_lte(quietly(role_test(fit, n_boot = 2))$p.value, 1)
    }
  }
})

test_that("a saved fit of large counts keeps its residual, and tests anew", {
  # Also from digof 0.1.0, whose means counted the empty diagonal.
  counts <- readRDS(test_path("fixtures", "counts-1.rds"))
  fit <- counts$test$fit
  expect_equal(residuals(fit)[1:4, ], counts$residuals, tolerance = 1e-10)
  expect_near(summary(counts$test)$singular_values, counts$values, 1e-5)
  set.seed(3)
  test <- gof_test(fit, statistic = "paper", n_boot = 3, method = "bootstrap")
  anew <- gof_stat(
    fit$network$A,
    sender = fit$sender, receiver = fit$receiver, family = "poisson"
  )
  expect_gt(abs(anew - fit$statistic), 0.01)
  expect_near(test$statistic, anew, 1e-5)
  expect_near(summary(test)$singular_values[1] - 2, anew, 1e-5)
})

# Results of format 2 with their values, from fixtures/make-2.R.
second <- readRDS(test_path("fixtures", "results-2.rds"))

test_that("the fixture of format 2 holds every kind of fit", {
  with(second$fits, {
    expect_identical(plain$format_version, 2L)
    expect_true(linked$degree_correction && linked$roles == "linked")
    expect_gt(length(linked$runs), 1)
    expect_gt(linked$returned, 0)
    expect_identical(dimnames(coef(layers))$layer, c("a", "b"))
    expect_equal(nobs(unobserved), 27 * 29 - 6)
    expect_identical(c(ordinal$family, counts$family), c("ordinal", "poisson"))
  })
})

# Format 2 showed the parameters of a curve, which are now the fit's `rates`.
with_first_rates <- function(found, wanted, fit) {
  if (law_of(spec_of(fit))$linear) {
    return(found)
  }
  rates <- checked_fit(fit)$rates
  expect_identical(rates$B, fit[["presence"]] %||% fit$B)
  expect_identical(rates[-1], fit[c("sender_weight", "receiver_weight")])
  loops <- c(t(table(fit$sender, fit$receiver)))
  cells <- found$blocks$n_senders * found$blocks$n_receivers - loops
  if (fit$family == "bernoulli") {
    expect_equal(found$blocks$estimate, found$blocks$edges / cells)
  }
  found$blocks$estimate <- wanted$blocks$estimate
  weights <- grep("weight", names(found$nodes))
  found$nodes[weights] <- wanted$nodes[weights]
  replace(found, c("coef", "intervals"), wanted[c("coef", "intervals")])
}

# The fixtures turned levels back into weights by medians, or with too few
# extreme ones.
as_first_weighed <- function(found, wanted, fit) {
  total <- sum(predict(fit, type = "response"))
  expect_near(total / sum(first_layer(fit)), 1, 0.05)
  expect_gt(stats::cor(c(found), c(wanted)), 0.99)
  wanted
}

# The fixture's intervals counted the diagonal for the paper's rules, and did
# not let levels fill a block. All others must be the same.
as_first_given <- function(found, wanted, fit) {
  if (!walks_path(fit) && fit$family != "ordinal") {
    return(found)
  }
  expect_near((found - wanted) / (wanted[, 2] - wanted[, 1]), 0, 0.2)
  wanted
}

test_that("fits of format 2 keep their values, and print, plot and draw", {
  for (name in names(second$fits)) {
    fit <- second$fits[[name]]
    wanted <- second$values[[name]]
    found <- with_first_rates(kept_values(fit), wanted, fit)
    if (length(fit[["runs"]]) > 0) {
      # How runs are averaged may improve, but it is still this fit's average.
      expect_lt(mean(abs(found$posterior - wanted$posterior)), 0.02)
      found$posterior <- wanted$posterior
    }
    found$intervals <- as_first_given(found$intervals, wanted$intervals, fit)
    if (fit$family == "ordinal") {
      found$response <- as_first_weighed(found$response, wanted$response, fit)
    }
    if (name == "unobserved") {
      # The fixture scaled its residual as if the holes were evenly spread.
      unit <- norm(wanted$residuals, "F") / norm(found$residuals, "F")
      expect_near(unit, 1, 0.002)
      found$residuals <- unit * found$residuals
    }
    expect_equal(found, wanted, tolerance = 1e-8, label = name)
    expect_output(print(fit), groups_label(fit$ks, fit$kr))
    expect_match(drawn_text(plot(fit)), method_label(fit), all = FALSE)
    drawn <- simulate(fit, seed = 1)[[1]]
    expect_identical(dim(first_layer(drawn)), dim(first_layer(fit)))
  }
})

test_that("a path and tests of format 2 keep their values", {
  path <- second$path
  expect_equal(list(tidy(path), glance(path)), second$path_values)
  expect_equal(
    kept_values(digof(path)), kept_values(second$fits$digof),
    tolerance = 1e-8
  )
  expect_equal(lapply(second$tests, tidy), second$test_values)
  for (test in second$tests) {
    expect_output(print(test), "9 draws")
    expect_near(summary(test)$singular_values[1] - 2, test$statistic, 1e-5)
  }
})

test_that("saved fits of tied weights with node effects keep their levels", {
  tied <- readRDS(test_path("fixtures", "results-2-ties.rds"))
  with(tied$fits, {
    expect_true(spec_of(blocks)$effects && spec_of(none)$effects)
    expect_identical(lengths(blocks$network$cut_groups, FALSE), c(50L, 50L))
    expect_null(none$network$cut_groups)
  })
  Map(function(fit, wanted) {
    found <- with_first_rates(kept_values(fit), wanted, fit)
    found$response <- as_first_weighed(found$response, wanted$response, fit)
    expect_equal(found, wanted, tolerance = 1e-8)
  }, tied$fits, tied$values)
})

test_that("fits of format 3 keep their values", {
  third <- readRDS(test_path("fixtures", "results-3.rds"))
  for (name in c("hubs", "layers", "ordinal")) {
    fit <- third$fits[[name]]
    expect_named(fit$rates, c("B", "sender_weight", "receiver_weight"))
    expect_equal(kept_values(fit), third$values[[name]], tolerance = 1e-8)
  }
})
