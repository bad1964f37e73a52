set.seed(1)
noise <- function(n, p) matrix(rbinom(n^2, 1, p), n) * !diag(n)
one_edge <- function(n) replace(matrix(0, n, n), n + 1, 1)
hide <- function(A, i, j) {
  A[i, j] <- NA
  replace(A, nrow(A) == ncol(A) & row(A) == col(A), 0)
}
cycle <- diag(3)[c(2, 3, 1), ]
cliques <- kronecker(diag(2), matrix(1, 6, 6)) - diag(12)
mutual <- noise(12, 0.3)
mutual <- pmax(mutual, t(mutual))
awkward <- list(
  "three nodes" = list(hide(cycle, 1, 3), t(cycle)),
  "complete, and one edge" = list(1 - diag(8), one_edge(8)),
  "complete where observed" = hide(hide(1 - diag(8), 1:2, 3:5), 8, 1:8),
  "an unobserved block" = hide(cliques, 1:6, 1:6),
  "unobserved senders" = hide(cliques, 1:6, 1:12),
  "unobserved receivers" = hide(cliques, 1:12, 1:6),
  "symmetric with holes" = hide(hide(mutual, 1:3, 5:7), 5:7, 1:3),
  "one observed cell" = replace(hide(matrix(0, 4, 4), 1:4, 1:4), 5, 1),
  "no cell in common" = list(hide(mutual, 1:6, 1:12), hide(mutual, 7:12, 1:12)),
  "two senders" = list(hide(matrix(1, 2, 9), 1, 1:9), matrix(1:18 %% 5, 2)),
  "huge counts" = list(1e11 * noise(9, 0.5), noise(9, 0.6) * c(1, 1e12, 3)),
  "extreme weights" = noise(12, 0.6) * c(-1e308, 1e-308, 1e308)
)

# What every function makes of a network, as one vector.
all_numbers <- function(A, family, corrected) {
  run <- function(f, ...) {
    f(
      A, ...,
      family = family, degree_correction = corrected, missing = "unobserved"
    )
  }
  fits <- list(
    run(digof, 2, statistic = "auto"), run(select_scbm, effort = 0)
  )
  n <- length(fits[[1]]$sender)
  test <- run(gof_test, n, 2, n_boot = 2, effort = 0)
  check_scbm(fits[[2]], nsim = 1)
  simulate(fits[[2]])
  c(
    test$p.value, summary(test)$singular_values, fits[[2]]$evidence,
    if (!fits[[1]]$bipartite) role_test(fits[[2]], k = 2, n_boot = 1)$statistic,
    predict(fits[[2]], type = "posterior"),
    unlist(lapply(fits, function(fit) {
      # Only a block with no observed cell may go without a prediction.
      known <- !anyNA(coef(fit)) | !is.na(residuals(fit, type = "pearson"))
      response <- predict(fit, type = "response")[known]
      c(fit$B, logLik(fit), residuals(fit), response)
    }))
  )
}

test_that("awkward layers and holes give finite answers in every function", {
  # The models take turns, so that each meets several networks.
  models <- expand.grid(family = families, corrected = c(TRUE, FALSE))
  for (at in seq_along(awkward)) {
    for (m in (at + c(-1, 3)) %% 6 + 1) {
      family <- as.character(models$family[m])
      if (family == "poisson" && names(awkward)[at] == "extreme weights") {
        expect_error(all_numbers(awkward[[at]], family, TRUE), "ordinal")
        next
      }
      corrected <- models$corrected[m]
      numbers <- quietly(all_numbers(awkward[[at]], family, corrected))
      expect_true(all(is.finite(numbers)), label = names(awkward)[at])
    }
  }
})

test_that("the most groups that there may be are scored and fitted", {
  set.seed(2)
  B <- array(c(0.05, 0.03), c(1, 1, 2))
  sim <- simulate_scbm(260, B = B, nonresponse = 0.1, family = "ordinal")
  labels <- list(sender = c(1:256, 1:4), receiver = c(1:4, 1:256))
  engine <- open_engine(
    quietly(checked_network(sim)), new_settings(TRUE, statistic = "regularised")
  )
  withr::defer(close_engine(engine))
  expect_true(is.finite(model_statistic(engine, labels)))
  spec <- respec(engine$spec, law = "cubic", roles = "linked")
  soft <- refine_model(engine, labels, spec, quick = TRUE)
  expect_true(is.finite(soft$evidence))
  expect_true(all(soft$rate > 0))
})

test_that("data from which nothing can be learned are refused", {
  refused <- function(A, why) {
    expect_error(
      quietly(select_scbm(A, missing = "unobserved")), why,
      class = "digof_error"
    )
  }
  refused(list(0 * cycle, 0 * cycle), "no edges")
  refused(hide(cycle, 1:3, 1:3), "observed|no edges")
  refused(list(1 - diag(2), 1 - diag(2)), "3 nodes")
})
