# Networks whose collection, or whose fullness, once misled the package.

planted <- function(labels, B) {
  n <- length(labels)
  (matrix(stats::runif(n^2), n) < B[labels, labels]) * !diag(n)
}

complement <- function(A) (1 - A) * !diag(nrow(A))

three <- rep(1:3, 50)

test_that("a nearly full network has its complement's groups and evidence", {
  skip_if_brief()
  set.seed(1)
  for (draw in 1:8) {
    A <- planted(three, planted_blocks(3, 0.999, 0.94))
    fits <- lapply(list(A, complement(A)), function(A) {
      select_scbm(A, degree_correction = FALSE, effort = 0)
    })
    expect_identical(pair_of(fits[[1]]), c(3L, 3L))
    expect_near(fits[[1]]$evidence, fits[[2]]$evidence, 1)
  }
})

test_that("strata of a mostly full network are named as such", {
  set.seed(11)
  odds <- 2 + outer(stats::rnorm(100, 0, 1.3), stats::rnorm(100, 0, 1.3), "+")
  A <- (stats::runif(100^2) < stats::plogis(odds)) * !diag(100)
  A[1:5, ] <- NA
  A[6:9, 90:99] <- NA
  network <- quietly(as_adjacency(A, missing = "unobserved"))
  wanted <- quietly(as_adjacency(complement(A), missing = "unobserved"))
  expect_identical(
    observed_layer(sparser_form(network, FALSE)), observed_layer(wanted)
  )
  expect_warning(
    fit <- select_scbm(network, effort = 0), "need only \\(1, 1\\)",
    class = "digof_design_warning"
  )
  expect_match(glance(fit)$caveat, "strata")
  expect_match(complement_caveat(fit)[2], "name its `nonrespondents` again")
  other <- expect_silent(select_scbm(wanted, effort = 0))
  expect_near(fit$complement$gain, other$evidence - fit$evidence, 3)
  expect_silent(select_scbm(planted(three, planted_blocks(3, 0.9, 0.6))))
})

test_that("an empty diagonal hides no group among large counts or top marks", {
  set.seed(2)
  counts <- stats::rpois(150^2, planted_blocks(3, 414, 400)[three, three])
  fit <- digof(counts * !diag(150), 4, family = "poisson")
  expect_identical(pair_of(fit), c(3L, 3L))
  marks <- (2 + planted(three, planted_blocks(3, 0.97, 0.8))) * !diag(150)
  for (statistic in c("paper", "regularised")) {
    fit <- digof(marks, 4, family = "ordinal", statistic = statistic)
    expect_identical(pair_of(fit), c(3L, 3L))
  }
})

test_that("a reversed scale of marks has the same statistic", {
  set.seed(3)
  marks <- sample(3, 100^2, TRUE, c(0.02, 0.13, 0.85)) * !diag(100)
  score <- function(A, ...) gof_stat(A, 1, 1, family = "ordinal", ...)
  reversed <- (4 - marks) * !diag(100)
  cells <- marks[marks > 0]
  z <- (marks - mean(cells)) / sqrt(mean((cells - mean(cells))^2))
  wanted <- svd(z * !diag(100))$d[1] / sqrt(99) - 2
  expect_near(c(score(marks), score(reversed)), wanted, 1e-6)
  for (A in list(marks, reversed)) {
    expect_near(score(A, statistic = "regularised"), wanted, 0.05)
  }
})

test_that("the regularised T of a nearly full network sees, and keeps calm", {
  set.seed(4)
  score <- function(A) gof_stat(A, 1, 1, statistic = "regularised")
  for (missed in c(0.5, 3, 6, 20)) {
    expect_lt(score(planted(rep(1, 400), matrix(1 - missed / 400))), 400^-0.2)
  }
  A <- planted(rep(1:2, 200), planted_blocks(2, 0.99, 0.955))
  expect_gt(score(A), 400^-0.2)
})

test_that("draws keep what the design fixed, on either side", {
  set.seed(5)
  circle <- 1 * outer(1:60, 1:60, function(i, j) (j - i) %% 60 %in% 1:3)
  choices <- replicate(80, tabulate(sample(50, 3), 50))
  tokens <- t(stats::rmultinom(80, 6, rep(1, 50)))
  sparse <- matrix(stats::rbinom(20 * 300, 1, 0.05), 20)
  lonely <- planted(rep(1, 300), matrix(1 / 300))
  linked <- rowSums(lonely) + colSums(lonely) > 0
  designs <- list(
    list(A = circle, held = 1:2), list(A = choices, held = 2),
    list(A = tokens, held = 1, family = "poisson"),
    list(A = sparse[, colSums(sparse) > 0], held = 2),
    list(A = lonely[linked, linked], held = 1:2),
    list(A = sparse, held = integer()), list(A = lonely, held = integer())
  )
  for (design in designs) {
    fit <- fit_scbm(design$A, 1, 1, family = design$family %||% "bernoulli")
    recipe <- null_recipe(fit, null_facts(fit))
    expect_equal(which(lengths(recipe$held[[1]]) > 0), design$held)
    drawn <- score_draw(1, recipe, function(engine, recipe) engine$layers)
    for (side in design$held) {
      wanted <- apply(design$A, side, sum)
      expect_gt(mean(node_degrees(drawn)[[side]] == wanted), 0.95)
    }
  }
})

test_that("choices in columns, and a sparse edge list, keep the size", {
  skip_if_brief()
  set.seed(6)
  designs <- list(
    function() replicate(150, tabulate(sample(100, 3), 100)),
    function() {
      A <- matrix(stats::rbinom(20 * 1000, 1, 0.05), 20)
      A[, colSums(A) > 0]
    }
  )
  for (draw in designs) {
    p <- replicate(8, gof_test(draw(), 1, 1, n_boot = 19)$p.value)
    # Without held degrees nearly all are 0.05.
    expect_gt(mean(p), 0.2)
  }
})

test_that("sharp blocks are not taken for a fixed number of choices", {
  set.seed(7)
  A <- planted(rep(1:2, 150), planted_blocks(2, 0.9, 0.1))
  expect_identical(gof_test(A, 2, 2)$calibration, "tracy-widom")
})

test_that("an order among the nodes is named, and its remedy works", {
  set.seed(8)
  A <- planted(rep(1, 150), matrix(0.15))
  expect_warning(
    fit <- select_scbm(A * lower.tri(A), effort = 0), "next to no cycles",
    class = "digof_design_warning"
  )
  expect_match(glance(fit)$caveat, "next to no cycles")
  expect_warning(
    suppressMessages(select_scbm(
      replace(A * lower.tri(A), 2, NA),
      missing = "unobserved", effort = 0
    )),
    "next to no cycles"
  )
  expect_no_warning(fit <- suppressMessages(
    select_scbm(replace(A, upper.tri(A), NA), missing = "unobserved")
  ))
  expect_identical(pair_of(fit), c(1L, 1L))
  # Blocks that allow no cycle explain their absence.
  chain <- planted(three, 0.3 * upper.tri(diag(3)))
  expect_length(design_caveats(select_scbm(chain, effort = 0)), 0)
})

test_that("fixed choices among a few options are named", {
  set.seed(9)
  picks <- replicate(600, tabulate(sample(10, 1, prob = 1 / 1:10), 10))
  for (A in list(picks, t(picks))) {
    expect_warning(
      select_scbm(A, effort = 0), "among a few options",
      class = "digof_design_warning"
    )
  }
  tastes <- matrix(c(0.9, 0.1, 0.5, 0.1, 0.9, 0.5, 0.1, 0.1), 2)
  free <- matrix(stats::rbinom(2400, 1, tastes[rep(1:2, 300), ]), 600)
  expect_no_warning(select_scbm(free, effort = 0))
})

test_that("nodes that are absent from a layer are counted", {
  set.seed(10)
  slices <- function(absent) {
    lapply(1:3, function(l) {
      A <- planted(three, planted_blocks(3, 0.3, 0.05))
      gone <- 10 * l + 1:10
      replace(A, row(A) %in% gone | col(A) %in% gone, absent)
    })
  }
  line <- function(...) absence_line(quietly(fit_scbm(..., effort = 0)))
  expect_match(line(slices(0), 3, 3), "^30 nodes have no edge in some layer")
  expect_null(line(slices(NA), 3, 3, missing = "unobserved"))
})

test_that("isolates are named when no candidate passes", {
  set.seed(11)
  A <- planted(three, planted_blocks(3, 0.3, 0.05))
  padded <- Matrix::bdiag(A, matrix(0, 30, 30))
  expect_warning(digof(padded, 2), "30 nodes have no edge")
  expect_null(isolates_line(quietly(digof(A, 2))))
})

test_that("nodes that were never observed leave the threshold alone", {
  set.seed(12)
  A <- planted(three, planted_blocks(3, 0.5, 0.05))
  padded <- matrix(NA_real_, 250, 250)
  padded[1:150, 1:150] <- A
  fit <- quietly(digof(padded, 3, missing = "unobserved"))
  expect_equal(fit$threshold, 150^-0.2)
})

test_that("numbered groups follow the dimnames of a given B", {
  set.seed(14)
  B <- matrix(c(0.5, 0.1, 0.2, 0.3), 2, dimnames = list(1:2, 1:2))
  sim <- simulate_scbm(80, B = B)
  given <- function(B) {
    gof_stat(sim, sender = sim$sender, receiver = sim$receiver, B = B)
  }
  expect_near(given(B[2:1, 2:1]), given(unname(B)), 1e-6)
})

test_that("the order of layers changes neither a given B nor z", {
  set.seed(13)
  B <- array(c(0.4, 0.1, 0.1, 0.4, 0.02, 0.1, 0.1, 0.02), c(2, 2, 2))
  dimnames(B) <- list(NULL, NULL, c("x", "y"))
  sim <- simulate_scbm(100, B = B)
  given <- function(f, A, ...) {
    f(A, sender = sim$sender, receiver = sim$receiver, ...)
  }
  expect_near(
    given(gof_stat, rev(sim$A), B = B), given(gof_stat, sim$A, B = B), 1e-6
  )
  dimnames(B)[[3]] <- c("y", "X")
  expect_error(given(gof_stat, sim$A, B = B), "only some of the layers")
  z <- function(A) given(gof_test, A, n_boot = 1)$z
  expect_near(z(rev(sim$A)), z(sim$A), 1e-4)
})

test_that("a fit of given size is never behind the models that it names", {
  set.seed(14)
  for (draw in 1:20) {
    fit <- quietly(fit_scbm(planted(rep(1, 60), matrix(0.2)), 3, 3, effort = 0))
    expect_lte(max(fit$evidence_by_roles, na.rm = TRUE), fit$evidence + 0.03)
  }
})

test_that("a misfit that cannot be measured is not printed as a number", {
  test <- list(statistic = -1, null_edge = c(-2, -2, 0))
  expect_match(misfit_line(test, 3), "not measured")
})

test_that("degrees that are the signal, or that layers share, are not held", {
  set.seed(15)
  held <- function(A) null_facts(quietly(fit_scbm(A, 1, 1)))$fixed_choice
  narrow <- matrix(stats::rbinom(6000, 1, c(0.7, 0.9)), 1000)
  expect_false(held(narrow[rowSums(narrow) > 0, ]))
  sparse <- function() matrix(stats::rbinom(6000, 1, 0.1), 30)
  A <- sparse()
  linked <- colSums(A) > 0
  expect_false(held(list(A[, linked], pmax(A, sparse())[, linked])))
})

test_that("sharp blocks, chance zeros and unseen nodes draw no such remarks", {
  set.seed(16)
  B <- kronecker(planted_blocks(2, 0.95, 0.05), t(c(1, 1)))
  sharp <- matrix(stats::rbinom(800, 1, B[rep(1:2, 100), ]), 200)
  expect_no_warning(select_scbm(sharp, effort = 0))
  wide <- matrix(stats::rbinom(12000, 1, 0.1), 20)
  expect_null(isolates_line(fit_scbm(wide, 1, 1)))
  A <- planted(three, planted_blocks(3, 0.3, 0.05))
  A[1:8, ] <- A[, 1:8] <- NA
  expect_null(isolates_line(quietly(fit_scbm(A, 1, 1, missing = "unobserved"))))
})

test_that("the ties of a nearly full network make up no groups", {
  set.seed(17)
  for (draw in 1:3) {
    A <- planted(rep(1, 120), matrix(0.98))
    A[lower.tri(A)] <- t(A)[lower.tri(A)]
    expect_identical(pair_of(quietly(select_scbm(A, effort = 0))), c(1L, 1L))
  }
})

test_that("node weights hide no group among large counts", {
  set.seed(18)
  for (layers in 1:2) {
    A <- replicate(layers, simplify = FALSE, {
      weights <- outer(stats::runif(150, 0.8, 1.2), stats::runif(150, 0.8, 1.2))
      rates <- weights * planted_blocks(3, 414, 400)[three, three]
      stats::rpois(150^2, rates) * !diag(150)
    })
    fit <- digof(A, 4, family = "poisson", degree_correction = TRUE)
    expect_identical(pair_of(fit), c(3L, 3L))
  }
})

test_that("nodes with few open cells keep their numbers too", {
  set.seed(19)
  cited <- matrix(0, 60, 60)
  for (i in 2:60) cited[i, sample(i - 1, min(8, i - 1))] <- 1
  cited[upper.tri(cited)] <- NA
  most <- t(replicate(40, 1 - tabulate(sample(100, 2), 100)))
  for (A in list(cited, t(cited), most)) {
    fit <- quietly(fit_scbm(A, 1, 1, missing = "unobserved"))
    recipe <- null_recipe(fit, null_facts(fit))
    side <- which(lengths(recipe$held[[1]]) > 0)
    drawn <- score_draw(1, recipe, function(engine, recipe) engine$layers)
    expect_equal(
      unname(node_degrees(drawn)[[side]]), apply(A, side, sum, na.rm = TRUE)
    )
  }
})

test_that("a full table is no design, and nonresponse hides none", {
  set.seed(20)
  means <- rbind(c(0, 2, -2, 1), c(2, 0, 1, -2))[rep(1:2, 50), ]
  fit <- select_scbm(means + stats::rnorm(400), family = "ordinal", effort = 0)
  expect_length(design_caveats(fit), 0)
  caveat <- function(A, silent) {
    A[silent, ] <- NA
    design_caveats(quietly(select_scbm(A, missing = "unobserved", effort = 0)))
  }
  expect_match(caveat(diag(4)[sample(4, 150, TRUE), ], 1:40)[1], "few options")
  A <- planted(rep(1, 200), matrix(0.3))
  expect_match(caveat(A * upper.tri(A), sample(200, 120))[1], "no cycles")
})

test_that("choosing a law does not warn of a symmetric likelihood", {
  set.seed(21)
  A <- planted(three, planted_blocks(3, 0.3, 0.05))
  expect_no_warning(suppressMessages(gof_test(
    pmax(A, t(A)),
    sender = three, receiver = three, degree_correction = TRUE, n_boot = 1
  )))
})

test_that("negative ratings that drown in their level are pointed out", {
  set.seed(22)
  A <- planted(three, matrix(0.3, 3, 3)) * sample(5, 150^2, TRUE)
  line <- function(A) rare_signs_line(fit_scbm(A, 1, 1, family = "ordinal"))
  rare <- A * sample(c(-1, 1), 150^2, TRUE, c(0.1, 0.9))
  expect_match(line(rare), "fit `sign\\(A\\)`")
  expect_null(line(sign(rare)))
  expect_null(line(A * sample(c(-1, 1), 150^2, TRUE)))
})

test_that("nodes that hand out ranks keep them in every draw", {
  set.seed(23)
  ranks <- t(replicate(300, replace(numeric(5), sample(5, 3), 1:3)))
  for (corrected in c(FALSE, TRUE)) {
    fit <- fit_scbm(
      t(ranks), 1, 1,
      family = "ordinal", degree_correction = corrected
    )
    recipe <- null_recipe(fit, null_facts(fit))
    A <- score_draw(1, recipe, function(engine, recipe) engine$network$A[[1]])
    expect_equal(unique(t(apply(as.matrix(A), 2, sort))), t(c(0, 0, 1:3)))
  }
  p <- replicate(8, {
    shuffled <- t(apply(ranks, 1, sample))
    gof_test(shuffled, 1, 1, family = "ordinal", n_boot = 19)$p.value
  })
  # Without their ranks, all are 0.05.
  expect_gt(mean(p), 0.2)
  free <- (ranks > 0) * sample(3, 1500, TRUE)
  expect_null(null_facts(fit_scbm(free, 1, 1, family = "ordinal"))$ranked[[1]])
})

test_that("ratings of 0 draw a warning, and absences among signs do not", {
  skip_if_brief()
  set.seed(41)
  effects <- function() 0.7 * outer(stats::rnorm(100), stats::rnorm(100), "+")
  score <- (effects() + stats::rnorm(1e4)) * !diag(100)
  rated <- pmin(pmax(round(score), -2), 2)
  select <- function(A) select_scbm(A, family = "ordinal", effort = 0)
  expect_warning(select(rated), "middle of", class = "digof_design_warning")
  expect_identical(pair_of(select((rated + 3) * !diag(100))), c(1L, 1L))
  camps <- rep(c(-1, 1), 50)
  present <- stats::runif(1e4) < stats::plogis(effects()) & !diag(100)
  expect_silent(fit <- select(sign(score + 2 * camps %o% camps) * present))
  expect_identical(pair_of(fit), c(2L, 2L))
  camps <- rep(c(-1, 1), c(75, 25))
  present <- stats::runif(1e4) < 0.2 + 0.1 * camps %o% camps & !diag(100)
  expect_silent(select(camps %o% camps * present))
})

test_that("sites with no observed cell between them draw a warning", {
  set.seed(42)
  labels <- rep(1:2, 60)
  B <- rbind(c(0.8, 0.1), c(0.3, 0.5))
  A <- (stats::runif(120^2) < B[labels, labels] & !diag(120)) + 0
  site <- rep(1:3, each = 40)
  fit <- function(hidden, ...) {
    A <- replace(A, hidden, NA)
    suppressMessages(fit_scbm(A, 2, 2, missing = "unobserved", effort = 0, ...))
  }
  apart <- outer(site, site, "!=")
  expect_warning(fit(apart), "joins", class = "digof_design_warning")
  expect_warning(fit(apart, bipartite = TRUE), "joins")
  expect_silent(fit(abs(row(A) - col(A)) > 10))
  expect_silent(fit(replace(apart, cbind(c(1, 41), c(41, 81)), FALSE)))
  expect_silent(fit(col(A) > 60))
})
