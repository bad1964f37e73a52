test_that("a directed triangle gives the value worked by hand", {
  # B = 3/9, so R = (A - 1/3) / (2/3) off the diagonal: a circulant with first
  # row (0, 1, -1/2). Its eigenvalue at a cube root of 1 has modulus sqrt(7)/2.
  cycle <- diag(3)[c(2, 3, 1), ]
  for_each_backend({
    expect_equal(gof_stat(cycle, 1, 1), sqrt(7) / 2 - 2)
    expect_equal(gof_stat(cycle, 1, 1, solver = "power"), sqrt(7) / 2 - 2)
  })
})

test_that("both solvers agree with svd() under every kernel", {
  set.seed(1)
  for (case in 1:24) {
    # Sizes straddle the vector widths; blocks are empty, full and single.
    n <- c(3, 7, 9, 31, 33, 63, 65, 101)[case %% 8 + 1]
    k <- sample(min(n, 6), 2, replace = TRUE)
    sender <- random_labels(n, k[1])
    receiver <- random_labels(n, k[2])
    B <- matrix(sample(c(0, 1, runif(4)), prod(k), TRUE), k[1])
    A <- simulate_scbm(B = B, sender = sender, receiver = receiver)$A
    A[1, 2] <- 1
    wanted <- oracle_statistic(A, sender, receiver)
    score <- function(A, sender, receiver, ...) {
      quietly(gof_stat(A, sender = sender, receiver = receiver, ...))
    }
    for_each_backend({
      expect_near(score(A, sender, receiver), wanted, 1e-6)
      expect_near(score(Matrix::t(A), receiver, sender), wanted, 1e-6)
      expect_near(score(A, sender, receiver, solver = "power"), wanted, 1e-4)
      expect_near(
        score(A, sender, receiver, B = B),
        oracle_statistic(A, sender, receiver, B), 1e-6
      )
    })
  }
})

test_that("counts, weights and rectangles agree with svd() too", {
  set.seed(2)
  cases <- expand.grid(poisson = 0:1, corrected = 0:1, shape = 1:3)
  for (case in split(cases, seq_len(nrow(cases)))) {
    family <- c("bernoulli", "poisson")[case$poisson + 1]
    sim <- simulate_scbm(
      list(57, c(57, 57), c(21, 90))[[case$shape]], 2, 3, 0.3,
      degree_correction = TRUE, family = family
    )
    sim$A[3, ] <- 0
    wanted <- oracle_statistic(
      sim$A, sim$sender, sim$receiver, NULL, case$poisson, case$corrected,
      bipartite = case$shape > 1
    )
    for_each_backend(expect_near(gof_stat(
      sim,
      sender = sim$sender, receiver = sim$receiver, family = family,
      degree_correction = case$corrected == 1
    ), wanted, 1e-6))
  }
})

test_that("many bands, tiles and runs agree with svd()", {
  set.seed(3)
  sim <- simulate_scbm(c(20, 9001), 2, 3, 0.5)
  wanted <- oracle_statistic(sim$A, sim$sender, sim$receiver)
  for_each_backend(expect_near(
    gof_stat(sim, sender = sim$sender, receiver = sim$receiver), wanted, 1e-6
  ))
  wide <- simulate_scbm(c(5, 140001), 2, 2, 0.4, family = "poisson")
  expect_near(
    gof_stat(
      wide,
      sender = wide$sender, receiver = wide$receiver, family = "poisson"
    ),
    oracle_statistic(wide$A, wide$sender, wide$receiver, poisson = TRUE), 1e-6
  )
})

test_that("estimated labels are those of the paper's spectral clustering", {
  set.seed(4)
  sim <- simulate_scbm(240, 2, 3, 0.5)
  vectors <- svd(as.matrix(sim$A), 2, 2)
  wanted <- oracle_statistic(
    sim$A, kmeans(vectors$u, 2, nstart = 20)$cluster,
    kmeans(vectors$v, 3, nstart = 20)$cluster
  )
  for_each_backend(expect_near(gof_stat(sim, 2, 3), wanted, 1e-6))
})

test_that("labels of any type, in any order by name, score the same", {
  set.seed(5)
  sim <- simulate_scbm(40, 2, 2, 0.5)
  A <- sim$A
  dimnames(A) <- rep(list(paste0("n", 1:40)), 2)
  wanted <- oracle_statistic(A, sim$sender, sim$receiver)
  named <- sample(setNames(c("b", "a")[sim$sender], rownames(A)))
  expect_equal(
    gof_stat(A, sender = named, receiver = sim$receiver * 10), wanted
  )
  expect_equal(
    gof_stat(
      sim, 2, 2,
      sender = unname(named[rownames(A)]),
      receiver = setNames(factor(sim$receiver), rownames(A))
    ),
    wanted
  )
})

test_that("refinement mends poor labels", {
  set.seed(6)
  sim <- simulate_scbm(200, 2, 2, 0.5)
  poor <- replace(sim$sender, 1:40, 1)
  score <- function(...) {
    gof_stat(sim, sender = poor, receiver = sim$receiver, ...)
  }
  truth <- oracle_statistic(sim$A, sim$sender, sim$receiver)
  expect_gt(score(), truth + 0.3)
  expect_near(score(refine = TRUE), truth, 1e-6)
  expect_near(gof_stat(sim, 2, 2, refine = TRUE), truth, 1e-6)
})

test_that("a solver that runs out of steps says so", {
  set.seed(7)
  sim <- simulate_scbm(100, 1, 1, 0.2)
  expect_said(
    found <- gof_stat(sim, 1, 1, max_steps = 3),
    path <- gof_path(sim, 2, solver = "power", max_steps = 5),
    warn_unconverged_vectors()
  )
  expect_lt(found, gof_stat(sim, 1, 1))
})

test_that("bad arguments are named", {
  A <- diag(4)[c(2, 3, 4, 1), ]
  dimnames(A) <- rep(list(letters[1:4]), 2)
  two <- c(1, 1, 2, 2)
  expect_error(gof_stat(A, 0, 1), class = "digof_error")
  expect_said(
    gof_stat(A, 1),
    gof_stat(A, 1.5, 1),
    gof_stat(A, 5, 1),
    gof_stat(A, 1, 300),
    gof_stat(A, 1, 1, solvr = "power"),
    gof_stat(A, 1, 1, 3),
    gof_stat(A, 1, 1, solver = "qr"),
    gof_stat(A, 1, 1, tol = 0),
    gof_stat(A, 1, 1, n_start = 1e6),
    gof_stat(A, 1, 1, degree_correction = "auto"),
    gof_stat(A, sender = two),
    gof_stat(A, sender = two, receiver = 1:3),
    gof_stat(A, sender = c(1, NA, 2, 2), receiver = two),
    gof_stat(A, 3, sender = two, receiver = two),
    gof_stat(A, sender = setNames(two, 1:4), receiver = two),
    gof_stat(A, sender = two, receiver = two, B = matrix(0.5)),
    gof_stat(A, sender = two, receiver = two, B = 2 * diag(2)),
    gof_stat(A, sender = two, receiver = two, B = 0.5),
    gof_stat(A, sender = two, receiver = two, B = diag(2), refine = TRUE)
  )
})

test_that("named groups find their rows and columns of B by name", {
  set.seed(20)
  sim <- simulate_scbm(60, 2, 3, 0.5)
  ideal <- oracle_statistic(sim$A, sim$sender, sim$receiver, sim$B)
  B <- `dimnames<-`(sim$B, list(c("young", "old"), c("c", "b", "a")))
  score <- function(sender, B, receiver = sim$receiver) {
    gof_stat(sim, sender = sender, receiver = receiver, B = B)
  }
  sender <- rownames(B)[sim$sender]
  expect_near(score(factor(sender), B, colnames(B)[sim$receiver]), ideal, 1e-6)
  expect_near(score(factor(sender, rownames(B)), sim$B), ideal, 1e-6)
  expect_near(score(factor(sim$sender, 2:1), sim$B), ideal, 1e-6)
  expect_said(score(toupper(sender), B))

  labels <- factor(c(2, 3, 3, 2))
  drawn <- simulate_scbm(B = diag(3), sender = labels, receiver = labels)
  expect_identical(drawn$sender, c(2L, 3L, 3L, 2L))
})

test_that("a long run on a large network keeps its answer on sorted rows", {
  # Only the side with 17 copies of 8,300 entries is laid out again.
  set.seed(21)
  B <- matrix(stats::runif(34, 0.5, 0.9), 17, 2)
  sim <- simulate_scbm(c(100, 8300), B = B, sender = rep_len(1:17, 100))
  wanted <- oracle_statistic(sim$A, sim$sender, sim$receiver)
  withr::local_options(digof.layout = "sliced")
  found <- with_engine(sim, function(engine) {
    solve_models(engine, list(sim[c("sender", "receiver")]))
  })
  expect_gt(found$steps, 24)
  expect_near(found$statistic, wanted, 1e-9)
  flipped <- gof_stat(
    Matrix::t(sim$A),
    sender = sim$receiver, receiver = sim$sender, solver = "power", tol = 1e-4
  )
  expect_near(flipped, wanted, 1e-4)
})

test_that("rows regrouped for one model serve the next, bit for bit", {
  set.seed(23)
  for (layers in c(1, 4)) {
    B <- array(stats::runif(20 * layers, 0.006, 0.01), c(4, 5, layers))
    sim <- simulate_scbm(c(3000, 2500), B = B)
    # The first two move the entries; the last keeps a value for each.
    models <- lapply(list(c(4, 5), c(5, 4), c(40, 40)), function(k) {
      list(
        sender = random_labels(3000, k[1]), receiver = random_labels(2500, k[2])
      )
    })
    in_turn <- function(models, layout = "sliced", threads = 2) {
      withr::local_options(digof.layout = layout, digof.threads = threads)
      withr::with_seed(1, with_engine(sim, function(engine) {
        vapply(models, function(model) {
          solve_models(engine, list(model))$statistic
        }, 0)
      }))
    }
    found <- in_turn(models)
    expect_near(found[1:2], in_turn(models[1:2], "packed"), 1e-7)
    expect_identical(rev(in_turn(rev(models), threads = 1)), found)
  }
})

test_that("single precision serves a wide network, within the tolerance", {
  set.seed(22)
  B <- matrix(stats::runif(10, 0.2, 0.4), 5, 2)
  sim <- simulate_scbm(c(60, 33000), B = B, sender = rep_len(1:5, 60))
  withr::local_options(digof.layout = "sliced")
  for (corrected in c(FALSE, TRUE)) {
    wanted <- oracle_statistic(
      sim$A, sim$sender, sim$receiver,
      corrected = corrected
    )
    found <- function(tol, threads = 2) {
      withr::local_options(digof.threads = threads)
      withr::with_seed(1, gof_stat(
        sim,
        sender = sim$sender, receiver = sim$receiver, tol = tol,
        degree_correction = corrected
      ))
    }
    rounded <- found(1e-6)
    expect_near(rounded, wanted, 1e-7)
    expect_identical(found(1e-6, threads = 1), rounded)
    expect_near(found(1e-10), wanted, 1e-12)
  }
})

test_that("labels that are not taken by their names or numbers say so", {
  set.seed(7)
  sim <- simulate_scbm(40, 2, 2, 0.5)
  score <- function(sender) {
    gof_stat(sim$A, sender = sender, receiver = sim$receiver)
  }
  wanted <- oracle_statistic(sim$A, sim$sender, sim$receiver)
  expect_warning(
    found <- score(setNames(sim$sender, 2:41)), "only 39 of the 40",
    class = "digof_warning"
  )
  expect_equal(found, wanted)
  expect_equal(expect_silent(score(setNames(sim$sender, 101:140))), wanted)
  test <- function(sender) {
    gof_test(sim$A, sender = sender, receiver = sim$receiver, n_boot = 19)
  }
  expect_message(test(sim$sender - 1), "Numbered the groups from 1")
  kept <- expect_silent(test(factor(sim$sender - 1)))
  expect_identical(rownames(coef(kept$fit)), c("0", "1"))
})

test_that("large counts are scored against means that skip the diagonal", {
  set.seed(23)
  n <- 24
  sender <- rep(1:2, each = n / 2)
  receiver <- rep(1:2, c(8, n - 8))
  hubs <- outer(exp(stats::rnorm(n, 0, 0.7)), exp(stats::rnorm(n, 0, 0.7)))
  A <- matrix(stats::rpois(n^2, 500 * hubs), n) * (1 - diag(n))
  off <- row(A) != col(A)
  cells <- data.frame(
    count = A[off], i = factor(row(A)[off]), j = factor(col(A)[off]),
    block = interaction(sender[row(A)[off]], receiver[col(A)[off]])
  )
  for (corrected in c(FALSE, TRUE)) {
    terms <- if (corrected) count ~ i + j + block else count ~ block
    fit <- stats::glm(terms, stats::poisson, cells)
    z <- replace(0 * A, off, stats::residuals(fit, "pearson")) / sqrt(n - 1)
    test <- gof_test(
      A,
      sender = sender, receiver = receiver, family = "poisson",
      degree_correction = corrected, statistic = "paper", n_boot = 1
    )
    expect_near(test$statistic, svd(z)$d[1] - 2, 1e-5)
    expect_near(fitted(test$fit)[off] / fitted(fit), 1, 1e-4)
  }
})

test_that("noise has one law of z, however large its counts", {
  skip_if_brief()
  set.seed(24)
  one <- rep(1, 100)
  for (mean in c(20, 30, 1e5)) {
    z <- replicate(150, {
      A <- matrix(stats::rpois(1e4, mean), 100) * (1 - diag(100))
      gof_test(A, sender = one, receiver = one, family = "poisson")$z
    })
    # The Tracy-Widom mean, within three standard errors.
    expect_near(mean(z), -1.2065, 3 * 1.268 / sqrt(150))
  }
})

test_that("a given B that the network contradicts gets a warning", {
  set.seed(25)
  sim <- simulate_scbm(40, B = rbind(c(1, 0), c(0.3, 0.5)))
  score <- function(B) {
    gof_stat(sim, sender = sim$sender, receiver = sim$receiver, B = B)
  }
  expect_no_warning(score(sim$B))
  expect_warning(score(replace(sim$B, 2, 0)), "in 1 block,")
  expect_warning(score(rbind(c(0, 0), c(0.3, 1))), "in 2 blocks")
})
