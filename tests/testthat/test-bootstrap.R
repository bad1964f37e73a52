recipe_for <- function(fit, statistic = "regularised") {
  recipe <- null_recipe(fit, null_facts(fit))
  recipe$settings$statistic <- recipe$spec$statistic <- statistic
  c(with_leads(recipe, fit$network), refit = TRUE)
}

test_that("draws made in C and in R have one law", {
  skip_if_brief()
  set.seed(1)
  B <- array(c(0.3, 0.1, 0.1, 0.3, 0.1, 0.2, 0.3, 0.1), c(2, 2, 2))
  sims <- list(
    simulate_scbm(80, 2, 2, 0.3, reciprocity = 0.6, roles = "same"),
    simulate_scbm(c(50, 90), 2, 2, 0.5, degree_correction = TRUE),
    simulate_scbm(60, B = B),
    simulate_scbm(60, B = B, nonresponse = 0.3)
  )
  holed <- as.matrix(sims[[1]]$A)
  holed[stats::runif(length(holed)) < 0.3] <- NA
  sims[[5]] <- sims[[1]]
  sims[[5]]$A <- quietly(as_adjacency(holed, missing = "unobserved"))
  for (sim in sims) {
    recipe <- recipe_for(quietly(fit_scbm(
      sim, 2, 2,
      degree_correction = !is.null(sim$sender_weight), effort = 0
    )))
    in_r <- withr::with_preserve_seed(
      score_draws(1:200, recipe, draw_statistic)
    )
    in_c <- binary_statistics(1:400, recipe)
    expect_gt(stats::ks.test(in_r, in_c)$p.value, 0.001)
  }
})

test_that("a draw depends on its seed alone, not on threads or other draws", {
  set.seed(2)
  sim <- simulate_scbm(300, 2, 2, 0.2, degree_correction = TRUE)
  fit <- fit_scbm(sim, 2, 2, degree_correction = TRUE, effort = 0)
  recipe <- recipe_for(fit)
  draws <- function(seeds, threads) {
    withr::local_options(digof.threads = threads)
    binary_statistics(seeds, recipe)
  }
  gc()
  before <- .Call(C_capabilities)$live_bytes
  alone <- draws(1:12, 1)
  expect_identical(draws(1:12, 2), alone)
  expect_identical(draws(c(7L, 3L), 2), alone[c(7, 3)])
  expect_identical(.Call(C_capabilities)$live_bytes, before)
})

test_that("a draw in which a layer is empty is scaled as the others alone", {
  set.seed(3)
  sim <- simulate_scbm(60, B = array(0.2, c(1, 1, 2)), nonresponse = 0.3)
  both <- recipe_for(quietly(fit_scbm(sim, 1, 1, effort = 0)), "paper")
  both$models[[2]]$B[] <- 0
  alone <- both
  for (field in c("models", "specs", "blanks", "tied", "lead", "led")) {
    alone[[field]] <- both[[field]][1]
  }
  expect_near(binary_statistics(1:5, both), binary_statistics(1:5, alone), 1e-5)
})

test_that("a draw without edges has the least statistic", {
  A <- Matrix::sparseMatrix(1, 2, x = 1, dims = c(5, 5))
  set.seed(3)
  draws <- quietly(gof_test(A, 1, 1, n_boot = 40))$draws
  expect_identical(min(draws), -2)
  expect_gt(max(draws), -2)
})

test_that("the regularised statistic is near 0 however few the edges", {
  set.seed(4)
  for (degree in c(3, 6, 20)) {
    sim <- simulate_scbm(2000, B = matrix(degree / 2000))
    for (corrected in c(FALSE, TRUE)) {
      found <- gof_stat(
        sim, 1, 1,
        degree_correction = corrected, statistic = "regularised"
      )
      expect_near(found, 0, 0.1)
    }
  }
})

test_that("tied counts keep their means, and are returned", {
  set.seed(5)
  B <- matrix(c(3, 1, 4, 2), 2)
  sim <- simulate_scbm(
    200,
    B = B, family = "poisson", roles = "same", reciprocity = 1
  )
  A <- as.matrix(sim$A)
  expect_true(methods::validObject(sim$A))
  cells <- block_cells(sim[c("sender", "receiver", "B")], FALSE)
  totals <- block_totals(sim$A, sim$sender, sim$sender, c(2, 2))
  expect_near(totals / cells, B, 0.1)
  first <- sim$sender == 1
  expect_true(isSymmetric(unname(A[first, first])))
  expect_true(all(A[!first, first] <= t(A[first, !first])))
})

test_that("the weights of draws spread as the true ones do", {
  set.seed(6)
  mean <- 4 * stats::rgamma(5000, 6, 6)
  likely <- likely_degrees(stats::rpois(5000, mean), rep(1L, 5000))
  # Degrees give 2.5 here, and posterior means 0.4.
  expect_near(var(likely) / var(mean), 1, 0.15)
})

test_that("layers that share edges are held against draws that do", {
  skip_if_brief()
  set.seed(7)
  B <- array(c(0.2, 0.05, 0.05, 0.2, 0.1, 0.1, 0.3, 0.05), c(2, 2, 2))
  labels <- rep(1:2, 75)
  # Tied cells are drawn from one random number.
  draw <- function(share) {
    first <- matrix(stats::runif(150^2), 150)
    second <- ifelse(stats::runif(150^2) < share, first, stats::runif(150^2))
    lapply(1:2, function(l) {
      (list(first, second)[[l]] < B[labels, labels, l]) * (1 - diag(150))
    })
  }
  for (share in c(0, 0.6)) {
    direct <- replicate(100, {
      gof_stat(draw(share), sender = labels, receiver = labels)
    })
    test <- gof_test(draw(share), sender = labels, receiver = labels)
    expect_near(recipe_for(test$fit)$led, c(0, share), 0.05)
    expect_near(mean(test$draws), mean(direct), sd(direct) / 2)
  }
})

test_that("a common cause of layers is told from waves that fade", {
  leads <- function(share) {
    layer_leads(list(share = share * !diag(4), most = 1 - diag(4)))
  }
  expect_true(leads(matrix(0.5, 4, 4))$same_cells)
  wave <- c(1, 3, 4, 2)
  expect_identical(leads(0.5^abs(outer(wave, wave, "-"))), list(
    turn = order(wave), lead = 0:3, led = c(0, 0.5, 0.5, 0.5),
    same_cells = FALSE, short = FALSE
  ))
})

test_that("nested layers are held against draws like them, in any order", {
  skip_if_brief()
  set.seed(10)
  coin <- function(p) (matrix(stats::runif(100^2), 100) < p) * !diag(100)
  one <- rep(1, 100)
  designs <- list(
    function() Reduce(`*`, lapply(rep(0.5, 3), coin), accumulate = TRUE),
    function(all = coin(0.3)) list(all, all * coin(0.5), all * coin(0.5))
  )
  for (draw in designs) {
    direct <- replicate(100, gof_stat(draw(), sender = one, receiver = one))
    for (order in list(1:3, 3:1, c(1, 3, 2))) {
      test <- gof_test(draw()[order], 1, 1, statistic = "paper", n_boot = 99)
      expect_near(mean(test$draws), mean(direct), stats::sd(direct) / 2)
    }
  }
})

test_that("a layer keeps its look when draws take the layers in another turn", {
  set.seed(11)
  coin <- function(p) (matrix(stats::runif(60^2), 60) < p) * !diag(60)
  first <- coin(0.4)
  layers <- list(first, replace(0 * first, 2, 1), first * coin(0.8))
  fit <- fit_scbm(layers, 1, 1)
  expect_identical(recipe_for(fit)$turn, c(1L, 3L, 2L))
  null <- null_facts(fit)
  looks <- test_looks(fit, null, "auto", "auto")
  empty <- matrix(bootstrap_statistics(fit, null, 40, looks), 5) == -2
  expect_identical(rowSums(empty) > 0, looks$layer == 2)
})

test_that("shared edges are drawn beside unobserved cells too", {
  skip_if_brief()
  set.seed(8)
  labels <- rep(1:2, 75)
  means <- planted_blocks(2, 0.2, 0.05)[labels, labels] * (1 - diag(150))
  hidden <- list(row(means) <= 30, stats::runif(150^2) < 0.3)
  draw <- function() {
    first <- stats::runif(150^2)
    second <- ifelse(stats::runif(150^2) < 0.6, first, stats::runif(150^2))
    layers <- Map(replace, list(first < means, second < means), hidden, NA)
    quietly(as_layers(layers, missing = "unobserved"))
  }
  direct <- replicate(100, gof_stat(draw(), sender = labels, receiver = labels))
  expect_silent(test <- gof_test(draw(), sender = labels, receiver = labels))
  expect_near(recipe_for(test$fit)$led, c(0, 0.6), 0.05)
  expect_near(mean(test$draws), mean(direct), sd(direct) / 2)
})

test_that("a dependence of layers that draws lack is warned of", {
  set.seed(9)
  draw <- function() matrix(stats::rpois(80^2, 0.6), 80) * (1 - diag(80))
  test <- function(layers, ...) gof_test(layers, 1, 1, n_boot = 2, ...)
  common <- draw()
  shared <- list(common + draw(), common + draw())
  expect_warning(
    test(shared, family = "poisson"), "share many edges",
    class = "digof_dependent_layers_warning"
  )
  expect_warning(
    test(list(common == 1, common > 1)), "exclude one another",
    class = "digof_dependent_layers_warning"
  )
  # Each cause joins a row or a column of a grid, which no tree can copy.
  causes <- replicate(6, draw() > 1, simplify = FALSE)
  grid <- Map(`|`, causes[rep(1:3, 3)], causes[rep(4:6, each = 3)])
  expect_warning(test(grid), "share many edges")
  expect_silent(test(list(draw(), draw()), family = "poisson"))
  expect_silent(test(lapply(shared, `>`, 0)))
})

test_that("a sparse layer does not hide the groups of a dense one", {
  set.seed(10)
  sim <- simulate_scbm(150, B = planted_blocks(3, 0.25, 0.04))
  alone <- gof_test(sim$A, 1, 1, statistic = "regularised", n_boot = 19)
  for (edges in c(1, 50, 300)) {
    sparse <- replace(diag(0, 150), sample(which(!diag(150)), edges), 1)
    layers <- list(sim$A, sparse)
    test <- gof_test(layers, 1, 1, n_boot = 19)
    expect_identical(test$p.value, 0.05)
    expect_near(test$misfit, alone$misfit, 0.25)
    fit <- fit_scbm(layers, 3, 3, effort = 0)
    expect_gt(adjusted_rand(fit$sender, sim$sender), 0.9)
  }
})

choose_others <- function(choices) {
  n <- length(choices)
  t(vapply(seq_len(n), function(i) {
    replace(numeric(n), sample(seq_len(n)[-i], choices[i]), 1)
  }, numeric(n)))
}

test_that("draws of a fixed-choice survey are like the survey", {
  set.seed(11)
  for (choices in list(rep(5, 150), pmin(stats::rpois(150, 6), 5))) {
    direct <- replicate(60, {
      gof_stat(choose_others(choices), 1, 1, statistic = "regularised")
    })
    test <- gof_test(choose_others(choices), 1, 1, n_boot = 60)
    expect_near(mean(test$draws), mean(direct), 0.6 * sd(direct))
  }
  for (mean in c(0.5, 2, 5, 100)) {
    fit <- fit_scbm(simulate_scbm(150, B = matrix(mean / 150)), 1, 1)
    expect_false(null_facts(fit)$fixed_choice)
  }
})

test_that("held out-degrees keep groups, holes and returned ties", {
  set.seed(12)
  sim <- simulate_scbm(
    100,
    B = planted_blocks(2, 0.1, 0.01), roles = "same", reciprocity = 0.5
  )
  model <- sim[c("sender", "receiver", "B")]
  hidden <- list(rows = integer(), i = rep(1L, 60), j = 2:61)
  held <- with_degrees(sim$A, model, list(rep(6L, 100), NULL), hidden)
  expect_true(methods::validObject(held))
  A <- as.matrix(held)
  expect_identical(unname(rowSums(A)), rep(6, 100))
  expect_identical(sum(diag(A), A[1, 2:61]), 0)
  expect_near(sum(A[outer(sim$sender, sim$sender, "==")]) / 600, 10 / 11, 0.04)
  expect_near(sum(A * t(A)) / sum(sim$A * Matrix::t(sim$A)), 1, 0.15)
})

test_that("draws have their node effects taken out, as the data do", {
  set.seed(13)
  draw <- function() {
    mass <- stats::rlnorm(40, 0, 1.2)
    outer(mass, mass) * stats::rlnorm(40^2) * !diag(40)
  }
  options <- list(1, 1, family = "ordinal", degree_correction = TRUE)
  direct <- replicate(150, {
    do.call(gof_stat, c(list(draw()), options, statistic = "regularised"))
  })
  test <- do.call(gof_test, c(list(draw()), options, effort = 0, n_boot = 150))
  expect_near(mean(test$draws), mean(direct), 0.4 * sd(direct))
})
