set.seed(1)
sims <- list(
  plain = simulate_scbm(60, 2, 3, 0.9),
  counts = simulate_scbm(c(30, 50), 2, 2, 2, family = "poisson"),
  hubs = simulate_scbm(80, 2, 2, 0.4, degree_correction = TRUE)
)
fits <- list(
  plain = fit_scbm(sims$plain, 2, 3),
  counts = fit_scbm(sims$counts, 2, 2, family = "poisson"),
  hubs = fit_scbm(sims$hubs, 2, 2, degree_correction = TRUE)
)

dense_means <- function(fit) {
  fit[names(fit$rates)] <- fit$rates
  mean <- fit$B[fit$sender, fit$receiver]
  if (fit$degree_correction) {
    mean <- mean * unname(outer(fit$sender_weight, fit$receiver_weight))
  }
  bend <- c(cloglog = 0, cubic = 1.7)[fit$spec$law]
  if (isTRUE(bend >= 0)) mean <- 1 - exp(-mean - bend * mean^3)
  if (!fit$bipartite) diag(mean) <- 0
  mean
}

test_that("residuals are the oracle's, and give the statistic", {
  for (fit in fits) {
    expect_equal(unname(residuals(fit)), oracle_residual(
      fit$network$A, fit$sender, fit$receiver, NULL, fit$family == "poisson",
      fit$degree_correction
    ))
    expect_near(svd(residuals(fit))$d[1] - 2, fit$statistic, 1e-6)
    expect_identical(rownames(residuals(fit)), names(fit$sender))
  }
})

test_that("fitted means and the likelihood agree with dense sums", {
  for (fit in fits) {
    mean <- dense_means(fit)
    A <- as.matrix(fit$network$A)
    expect_identical(unname(coef(fit)), fit$B)
    expect_equal(unname(fitted(fit)), mean)
    pairs <- cbind(c(1, 5, 7), c(2, 5, 3))
    expect_equal(predict(fit, pairs), mean[pairs])
    expect_equal(sum(mean), sum(A), tolerance = 1e-3)
    poisson <- fit$family == "poisson"
    expect_equal(c(logLik(fit)), sum(
      log(if (poisson) dpois(A, mean) else dbinom(A, 1, mean))
    ))
  }
  expect_equal(BIC(fits$plain), -2 * c(logLik(fits$plain)) + 6 * log(60 * 59))
  expect_equal(attr(logLik(fits$hubs), "df"), 4 + 2 * 78)
  expect_equal(nobs(fits$counts), 1500)
})

test_that("pairs are found by name, and numbers are names where names are", {
  set.seed(2)
  A <- sims$plain$A
  dimnames(A) <- rep(list(59:0), 2)
  fit <- fit_scbm(A, 2, 3)
  wanted <- fitted(fit)["0", c("7", "21")]
  expect_equal(
    predict(fit, data.frame(to = c(7, 21), from = 0)), unname(wanted)
  )
  expect_equal(fitted(fit, data.frame("0", factor(c(7, 21)))), unname(wanted))
  dimnames(A) <- rep(list(paste0("n", 1:60)), 2)
  fit <- fit_scbm(A, 2, 3)
  expect_identical(predict(fit, cbind(4, 9)), fitted(fit)["n4", "n9"])
})

test_that("posterior means are near the truth, and never zero", {
  mean <- predict(fits$plain, type = "posterior")
  expect_near(mean, dense_means(fits$plain), 0.03)
  set.seed(3)
  sim <- simulate_scbm(400, 2, 2, 0.04, degree_correction = TRUE)
  fit <- fit_scbm(sim, 2, 2, degree_correction = TRUE)
  truth <- pmin(dense_means(c(sim, degree_correction = TRUE)), 1)
  mean <- predict(fit, type = "posterior")
  expect_gt(min(mean + diag(400)), 0)
  expect_lt(sum((mean - truth)^2), 0.8 * sum((fitted(fit) - truth)^2))
})

test_that("simulate() draws from the fit and keeps the random stream", {
  set.seed(4)
  before <- .Random.seed
  draws <- simulate(fits$counts, 200, seed = 1)
  expect_identical(.Random.seed, before)
  expect_identical(simulate(fits$counts, seed = 1)[[1]], draws[[1]])
  mean <- as.matrix(Reduce(`+`, lapply(draws, `[[`, "A"))) / 200
  expect_near(mean, fitted(fits$counts), 5 * sqrt(max(fits$counts$B) / 200))
  expect_identical(dimnames(mean), dimnames(fitted(fits$counts)))
})

test_that("bad requests are named", {
  set.seed(5)
  fit <- fits$plain
  large <- quietly(digof(simulate_scbm(21000, B = matrix(1e-5)), 1))
  expect_said(
    predict(fit, 1:2),
    predict(fit, cbind("1", "nobody")),
    predict(fit, new_data = cbind(1, 2)),
    predict(large, cbind(1, 2), type = "posterior"),
    fitted(large),
    residuals(large),
    simulate(fit, nsim = 0)
  )
})

test_that("pairs and nodes are found under the names that input takes", {
  set.seed(20)
  fit <- fit_scbm(simulate_scbm(60, 2, 3, 0.9), 2, 3)
  expect_identical(
    predict(fit, data.frame(Target = 31:60, Source = 1:30)),
    unname(fitted(fit)[cbind(1:30, 31:60)])
  )
  for (key in c("id", "Name", "node")) {
    nodes <- stats::setNames(data.frame(60:1), key)
    expect_equal(augment(fit, nodes)$.sender, rev(unname(fit$sender)))
  }
  both <- data.frame(id = 101:160, name = 60:1)
  expect_equal(augment(fit, both)$.sender, rev(unname(fit$sender)))
})

test_that("a column of layers is not taken for an end of the pairs", {
  fit <- planted(fit_scbm, 2, 3, effort = 0)
  pairs <- data.frame(layer = 1:2, a = c(100, 7), b = c(60, 3))
  expect_equal(
    quietly(predict(fit, pairs)), fitted(fit)[cbind(pairs$a, pairs$b)]
  )
})

test_that("a fit's own table gives its own pairs, or says what it guessed", {
  set.seed(21)
  sim <- simulate_scbm(30, B = array(c(0.7, 0.1, 0.4, 0.7), c(2, 2, 2)))
  edges <- do.call(rbind, lapply(1:2, function(layer) {
    data.frame(layer, edge_ends(sim$A[[layer]]))
  }))
  fit <- fit_scbm(sim, 2, 2, effort = 0)
  wanted <- predict(fit, edges[2:3])
  for (first in c("layer", "wave", "year")) {
    names(edges) <- c(first, "V2", "V3")
    expect_message(found <- predict(fit, edges), "Took columns")
    expect_identical(found, wanted)
  }
  expect_error(predict(fit, cbind(1, 5, 3)), "layers or senders")
  expect_identical(
    quietly(predict(fit, data.frame(ego = 1, other = 5, y = 3))),
    predict(fit, cbind(1, 5))
  )

  trade <- edges[edges[[1]] == 1, 3:2]
  names(trade) <- c("exporter", "importer")
  fit <- fit_scbm(trade, 2, 2, columns = 2:1, effort = 0)
  of_matrix <- fit_scbm(as.matrix(trade), 2, 2, columns = 2:1, effort = 0)
  for (fit in list(fit, update(fit, n_start = 3), of_matrix)) {
    expect_identical(predict(fit, trade), fitted(fit)[as.matrix(trade[2:1])])
  }
})

test_that("numbers find nodes by their text, then by their value", {
  set.seed(22)
  A <- simulate_scbm(20, B = matrix(c(0.9, 0.1, 0.5, 0.7), 2))$A
  named <- function(names) {
    dimnames(A) <- list(names, names)
    fit_scbm(A, 2, 2, degree_correction = TRUE, effort = 0)
  }
  fit <- named(c("007", "7", sprintf("%03d", 83:100)))
  expect_identical(predict(fit, cbind(7, 83)), fitted(fit)["7", "083"])
  expect_equal(
    augment(fit, data.frame(id = 83:100))$.sender, unname(fit$sender[-(1:2)])
  )
  two_mode <- `dimnames<-`(A[, 1:9], list(sprintf("%02d", 1:20), 1:9))
  fit <- fit_scbm(two_mode, 2, 2, degree_correction = TRUE, effort = 0)
  expect_identical(predict(fit, cbind(2, 3)), fitted(fit)["02", "3"])
  expect_error(predict(fit, cbind(3, 15)), "unknown node")
  fit <- named(c(2:20, "teacher"))
  expect_warning(
    expect_identical(predict(fit, cbind(3, 4)), fitted(fit)["4", "5"]),
    "as positions"
  )
})

test_that("the log likelihood survives rates that run to infinity", {
  set.seed(23)
  size <- stats::rexp(200)^3
  A <- 1 * (outer(size, size) > 20) * !diag(200)
  groups <- rank(size, ties.method = "first") %/% 41L + 1L
  labels <- list(sender = groups, receiver = groups)
  for (spec in candidate_specs("bernoulli", TRUE)) {
    fit <- with_engine(A, degree_correction = TRUE, function(engine) {
      likeliest_fit(engine, labels, list(spec))
    })
    rate <- with(fit$rates, {
      B[groups, groups] * sender_weight %o% receiver_weight
    })
    hazard <- rate + (spec$law == "cubic") * 1.7 * rate^3
    each <- ifelse(A == 1, stats::pexp(hazard, log.p = TRUE), -hazard)
    expect_gt(max(hazard), 1e14)
    expect_near(c(quietly(logLik(fit))), sum(each[!diag(200)]), 1e-4)
  }
})

test_that("B and the weights are means and degrees, however full hubs are", {
  set.seed(61)
  weight <- c(rep(6, 4), rep(0.5, 56))
  sim <- simulate_scbm(
    60, 2, 2, 0.7,
    sender_weight = weight, receiver_weight = weight
  )
  fit <- fit_scbm(sim, 2, 2, degree_correction = TRUE, effort = 0)
  A <- replace(as.matrix(sim$A), diag(60) == 1, NA)
  blocks <- list(fit$sender[row(A)], fit$receiver[col(A)])
  expect_equal(fit$B, unname(tapply(A, blocks, mean, na.rm = TRUE)))
  degree <- rowSums(A, na.rm = TRUE)
  relative <- degree / stats::ave(degree, fit$sender)
  expect_equal(unname(fit$sender_weight), relative)
  expect_near(sum(fitted(fit)) / sum(sim$A), 1, 0.01)

  # Programs of the first release hand these fields back.
  parts <- fit[c("sender", "receiver", "B")]
  ideal <- do.call(gof_stat, c(list(sim, degree_correction = TRUE), parts))
  expect_near(ideal, fit$statistic, 0.05)
  again <- do.call(simulate_scbm, c(parts, fit[names(fit$rates)[-1]]))
  expect_near(sum(again$A) / sum(sim$A), 1, 0.25)
  expect_identical(simulate(fit)[[1]]$B, fit$B)
  fit$sender[] <- 3L - fit$sender
  fit$B <- fit$B[2:1, ] / 2
  capped <- with(fit, B[sender, receiver] * sender_weight %o% receiver_weight)
  expect_equal(unname(fitted(fit)), unname(pmin(capped, 1) * !diag(60)))
})
