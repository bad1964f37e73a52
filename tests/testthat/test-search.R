# Groupings that a climb by single moves does not reach.

searched <- function(A, spec, ...) {
  with_engine(A, function(engine) {
    search_model(engine, spec, pmin(dim(A), 256L), FALSE, ...)
  })
}

plain_roles <- function(roles) respec(new_spec("bernoulli"), roles = roles)

groups_found <- function(search) dim(search$best$rate)[1:2]

test_that("many groups that keep to themselves are all found", {
  set.seed(1)
  labels <- rep(1:24, 15)
  B <- planted_blocks(24, 0.6, 0.01)
  for (roles in role_kinds) {
    A <- simulate_scbm(B = B, sender = labels, receiver = labels)$A
    found <- searched(A, plain_roles(roles))
    expect_identical(groups_found(found), c(24L, 24L))
    expect_length(unique(paste(found$best$sender$label, labels)), 24)
  }
})

test_that("so are those of a two-mode network", {
  set.seed(2)
  sim <- simulate_scbm(
    B = planted_blocks(22, 0.6, 0.01),
    sender = rep(1:22, 12), receiver = rep(1:22, 18)
  )
  spec <- plain_roles("separate")
  found <- searched(sim$A, spec)
  # A few nodes may stray enough to have more evidence as a group of their own.
  truth <- with_engine(sim$A, function(x) refine_model(x, sim, spec))
  expect_gt(found$evidence, truth$evidence - 0.1)
  expect_true(all(groups_found(found) >= 22))
})

test_that("one node unlike all others gets a group, among many groups", {
  set.seed(3)
  labels <- c(rep(1:9, 20), 10L)
  B <- planted_blocks(10, 0.5, 0.02)
  B[10, ] <- B[, 10] <- rep(c(0.95, 0.01), 5)
  A <- simulate_scbm(B = B, sender = labels, receiver = labels)$A
  found <- searched(A, plain_roles("same"), effort = 1)
  expect_identical(groups_found(found), c(10L, 10L))
  expect_identical(which(found$best$sender$label == 10), 181L)
})

test_that("a search reaches the evidence of the true groups on every seed", {
  set.seed(4)
  sim <- simulate_scbm(240, B = planted_blocks(10, 0.3, 0.02), roles = "same")
  spec <- plain_roles("same")
  truth <- with_engine(sim$A, function(x) refine_model(x, sim, spec))
  for (seed in 1:4) {
    set.seed(seed)
    expect_gt(searched(sim$A, spec, effort = 1)$evidence, truth$evidence - 1)
  }
})

test_that("groups that are strata of degree give way to weights", {
  set.seed(5)
  weight <- replicate(2, runif(600, 0.3, 1.7), simplify = FALSE)
  sim <- simulate_scbm(
    600,
    B = planted_blocks(3, 0.2, 0.04),
    sender_weight = weight[[1]], receiver_weight = weight[[2]]
  )
  state <- list2env(list(goal = list(most = c(256L, 256L), exact = FALSE)))
  specs <- candidate_specs("bernoulli", "auto")
  with_engine(sim$A, function(engine) {
    state$engines <- list(engine)
    expect_false(plain_suffices(state, specs[[3]], specs[[1]]))
  })
  expect_identical(groups_found(ranked_searches(state)[[1]]), c(3L, 3L))
})

test_that("a node that fills its row needs no group of its own", {
  set.seed(6)
  sim <- simulate_scbm(
    600,
    B = planted_blocks(2, 0.06, 0.01), degree_correction = TRUE
  )
  A <- as.matrix(sim$A)
  A[1, -1] <- 1
  fit <- select_scbm(A, degree_correction = TRUE, roles = "separate")
  expect_identical(pair_of(fit), c(2L, 2L))
})

test_that("draws keep nodes whose edges are all but certain in their groups", {
  skip_if_brief()
  spec <- respec(candidate_specs("bernoulli", TRUE)[[1]], roles = "same")
  labels <- rep_len(1:4, 120)
  truth <- list(list(sender = labels, receiver = labels))
  lead <- vapply(1:8, function(seed) {
    set.seed(seed)
    weight <- stats::rlnorm(120, 0, 1.3)
    B <- matrix(stats::rlnorm(16, 0.4, 0.6), 4)
    chance <- 1 - exp(-weight %o% weight * B[labels, labels])
    A <- (stats::runif(120^2) < chance) * !diag(120)
    searched(A, spec, effort = 1)$evidence -
      searched(A, spec, truth, spectral = FALSE)$evidence
  }, 0)
  # About 5, or -30 if a move earns both a new weight and new bounds.
  expect_gt(mean(lead), -10)
})

test_that("a climb seldom leaves a real network's hubs in tiny groups", {
  skip_if_brief()
  A <- quietly(read_network(
    shared_file("data", "labelled", "email_eu_core_edges.csv")
  ))
  of_hubs <- function(labels, degree) {
    sum(tabulate(labels) < 10 & tapply(degree, labels, mean) > 4 * mean(degree))
  }
  kept <- vapply(1:30, function(seed) {
    set.seed(seed)
    fit <- quietly(select_scbm(A, degree_correction = TRUE, effort = 0))
    of_hubs(fit$sender, Matrix::rowSums(A != 0)) +
      of_hubs(fit$receiver, Matrix::colSums(A != 0))
  }, 0)
  # The mean is about 1.3, and 2.4 if only the evidence knows the doubt about
  # such groups. Seeds spread by about 1.
  expect_lt(mean(kept), 1.8)
})

test_that("a close model with other groups gets the effort too", {
  skip_if_not_installed("igraphdata")
  skip_if_not_installed("igraph")
  utils::data("foodwebs", package = "igraphdata", envir = environment())
  A <- quietly(as_adjacency(foodwebs$Chesapeake))
  ends <- function(roles) {
    vapply(1:5, function(seed) {
      set.seed(seed)
      quietly(select_scbm(A, roles = roles))$evidence
    }, 0)
  }
  # Scouts often put linked roles first, which end 5 nats behind.
  expect_near(ends("auto"), max(ends("same")), agreed_nats)
})

test_that("weights that run away leave the evidence a bound", {
  # Everyone names one of four, and nobody else is named.
  named <- rep(1:4, c(116, 50, 44, 35))
  A <- matrix(0, 249, 249)
  A[cbind(seq_along(named) + 4, named)] <- 1
  spec <- respec(
    candidate_specs("bernoulli", TRUE)[[2]],
    centred = TRUE, roles = "linked"
  )
  start <- list(sender = c(1:4, named), receiver = c(1:4, rep(5L, 245)))
  for (seed in 1:5) {
    set.seed(seed)
    found <- searched(A, spec, list(start), effort = 1)
    # No model that treats nodes alike can beat the choices' own entropy.
    expect_lt(found$evidence, sum(log(proportions(tabulate(named))[named])))
  }
})

test_that("predictions hear other models, but none that found no groups", {
  set.seed(7)
  sim <- simulate_scbm(150, B = planted_blocks(3, 0.3, 0.05), roles = "same")
  fit <- select_scbm(sim, effort = 0)
  odds <- vapply(fit$rivals, `[[`, 0, "odds")
  expect_gt(length(odds), 1)
  expect_true(all(odds <= 0.5))
  expect_true(all(vapply(fit$rivals, function(x) length(x$rate), 0) > 1))

  # With no weights and no returned ties, a fit's means are one product.
  fit <- select_scbm(sim, effort = 0, degree_correction = FALSE)
  means <- lapply(c(fit$soft, fit$rivals), function(x) {
    x$sender$membership %*% x$rate[, , 1] %*% t(x$receiver$membership)
  })
  odds <- c(1, vapply(fit$rivals, `[[`, 0, "odds"))
  wanted <- Reduce(`+`, Map(`*`, means, proportions(odds))) * !diag(150)
  expect_gt(length(odds), 1)
  expect_near(unname(predict(fit, type = "posterior")), wanted, 1e-12)
})

test_that("intervals of many groups are wide until two runs agree", {
  set.seed(8)
  sim <- simulate_scbm(
    B = planted_blocks(16, 0.7, 0.02),
    sender = rep(1:16, 15), receiver = rep(1:16, 15)
  )
  ends <- function(effort) {
    fit <- select_scbm(sim, degree_correction = FALSE, effort = effort)
    unname(confint(fit, "ks")[1, ])
  }
  expect_equal(ends(0), c(14, 18))
  expect_equal(ends(3)[1], 16)
})

test_that("a model that was dropped early is given no margin", {
  set.seed(9)
  weight <- rep(c(0.2, 0.5, 1, 2.3), 50)
  sim <- simulate_scbm(
    200,
    B = matrix(0.1), sender_weight = weight, receiver_weight = weight
  )
  fit <- select_scbm(sim, k_max = 1) |> quietly()
  expect_gt(diff(fit$evidence_by_model), 100)
  expect_output(print(fit), "plain model fell far behind")
})

test_that("once plain groups have lost, centring needs a large gain", {
  skip_if_brief()
  A <- quietly(read_network(
    shared_file("data", "labelled", "lazega_advice_edges.csv")
  ))
  # Its gain here is near the lower bar, so that would part the seeds.
  evidence <- vapply(1:15, function(seed) {
    set.seed(seed)
    asked <- select_scbm(A, degree_correction = TRUE)
    set.seed(seed)
    c(asked$evidence, select_scbm(A)$evidence)
  }, numeric(2))
  expect_lt(diff(range(evidence)), 3)
})

test_that("runs with centred weights end near one another among many groups", {
  skip_if_brief()
  A <- quietly(read_network(
    shared_file("data", "labelled", "drosophila_left_edges.csv")
  ))
  A@x[] <- 1
  spec <- respec(
    plain_roles("linked"),
    law = "cloglog", weighted = TRUE, centred = TRUE
  )
  behind <- unlist(lapply(1:4, function(seed) {
    set.seed(seed)
    start <- groups_of(searched(A, plain_roles("linked")))
    found <- searched(A, spec, start, spectral = FALSE, effort = 0.6)
    found$evidence - vapply(found$runs[-1], `[[`, 0, "evidence")
  }))
  # About 10 nats, and 60 if bold merges are made in bulk after every kick.
  expect_gte(length(behind), 4)
  expect_lt(mean(behind), 30)
})

test_that("centred weights hold no node in its group, under any kernel", {
  A <- quietly(read_network(
    shared_file("data", "labelled", "drosophila_left_edges.csv")
  ))
  A@x[] <- 1
  spec <- respec(
    plain_roles("same"),
    law = "cloglog", weighted = TRUE, centred = TRUE
  )
  evidence <- unlist(Map(function(seed, kernel) {
    withr::local_options(digof.kernel = kernel)
    set.seed(seed)
    start <- groups_of(searched(A, plain_roles("same")))
    searched(A, spec, start, spectral = FALSE, effort = 0.5)$evidence
  }, 1:6, rep_len(kernels(), 6)))
  # About 5 nats, and about 10 if a node that is drawn keeps its weights.
  expect_lt(max(evidence) - stats::median(evidence), 8)
})

test_that("the losing model gets another look once the best has gained", {
  set.seed(12)
  sim <- simulate_scbm(200, B = planted_blocks(3, 0.3, 0.05))
  specs <- candidate_specs("bernoulli", "auto")
  with_engine(sim$A, function(engine) {
    state <- list2env(list(
      engines = list(engine), goal = list(most = c(1L, 1L), exact = FALSE)
    ))
    run_search(state, plain_roles("separate"), list(), list(), TRUE)
    scout_counterpart(state, specs, "separate")
    state$goal$most <- c(9L, 9L)
    best <- run_search(state, plain_roles("separate"), list(), list(), TRUE)
    margin <- function() best$evidence - ranked_searches(state)[[2]]$evidence
    expect_gt(margin(), 500)
    scout_counterpart(state, specs, "separate", renew = TRUE)
    expect_lt(margin(), 20)
  })
})

test_that("the same roles start from the pairs of many separate groups", {
  set.seed(11)
  labels <- rep(1:16, 15)
  sender <- (labels - 1L) %/% 2L + 1L
  receiver <- (labels - 1L) %% 8L + 1L
  B <- planted_blocks(8, 0.7, 0.05)
  A <- simulate_scbm(B = B, sender = sender, receiver = receiver)$A
  start <- list(sender = sender, receiver = receiver)
  # A rival out of reach spares the climb, so the start alone must find them.
  found <- searched(A, plain_roles("same"), list(start), FALSE, rival = 0)
  expect_identical(groups_found(found), c(16L, 16L))
  expect_length(unique(paste(found$best$sender$label, labels)), 16)
})

test_that("a search from soft groups loses none of their evidence", {
  set.seed(10)
  sim <- simulate_scbm(800, B = planted_blocks(8, 0.07, 0.006))
  first <- searched(sim$A, plain_roles("separate"))
  start <- groups_of(first)
  # A rival out of reach leaves it only the first look.
  look <- function(start) {
    searched(sim$A, first$spec, start, spectral = FALSE, rival = 0)$evidence
  }
  expect_gt(look(start), first$evidence - 0.5)
  expect_lt(look(list(hard_labels(first$best))), look(start))
  start[[1]]$sender_membership <- start[[1]]$sender_membership[-1, ]
  expect_error(look(start), "memberships")
})

test_that("small groups that only their own block shows are found", {
  set.seed(31)
  sender <- rep(1:4, c(250, 250, 20, 20))
  for (family in c("bernoulli", "poisson")) {
    sim <- simulate_scbm(
      B = planted_blocks(4, 0.01, 0.5), sender = sender,
      receiver = sample(sender), family = family
    )
    fit <- select_scbm(sim, effort = 0)
    expect_identical(pair_of(fit), c(4L, 4L))
    expect_gt(adjusted_rand(fit$receiver, sim$receiver), 0.99)
  }
})

test_that("node weights swallow no group that differs in degree", {
  set.seed(32)
  with_hubs <- function(B, groups) {
    weight <- function() stats::rlnorm(length(groups), -0.18, 0.6)
    chance <- 1 - (1 - B[groups, groups])^(weight() %o% weight())
    (stats::runif(length(chance)) < chance) & !diag(length(groups))
  }
  designs <- list(
    list(B = 0.005 + diag(c(0.25, 0)), groups = rep(1:2, c(240, 60))),
    list(B = 0.005 + 0.4 * upper.tri(diag(6)), groups = rep(1:6, each = 40))
  )
  for (design in designs) {
    fit <- quietly(select_scbm(do.call(with_hubs, design), effort = 0))
    expect_identical(pair_of(fit), dim(design$B))
    expect_identical(fit$roles, "same")
    expect_gt(adjusted_rand(fit$sender, design$groups), 0.95)
  }
})

test_that("node effects do not merge the raters who give all high or all low", {
  set.seed(33)
  high <- rbind(1, 0, diag(3)[1:2, ], c(1, 0, 1), c(0, 1, 1))
  groups <- rep(1:6, each = 33)
  score <- 2 + 2.5 * high[groups, (groups - 1) %% 3 + 1] + stats::rnorm(198^2)
  A <- pmin(pmax(round(score), 1), 5) * (stats::runif(198^2) < 0.4)
  fit <- quietly(select_scbm(A, family = "ordinal", effort = 0))
  expect_identical(pair_of(fit), c(6L, 3L))
  expect_identical(fit$roles, "linked")
})

test_that("two modes with mild hubs get no strata", {
  B <- ifelse(outer(1:4, 1:4, "+") <= 5, 0.85, 0.01)
  set.seed(34)
  for (draw in 1:4) {
    weight <- function(n) n * proportions(stats::runif(n)^-0.5)
    empty <- 1 - B[rep(1:4, each = 10), rep(1:4, each = 125)]
    A <- stats::runif(2e4) > empty^(weight(40) %o% weight(500))
    fit <- quietly(select_scbm(A, effort = 0))
    expect_identical(pair_of(fit), c(4L, 4L))
  }
})

test_that("clumps are cut only where they are clear", {
  set.seed(35)
  x <- c(stats::rnorm(30), stats::rnorm(8, 9))
  expect_identical(upper_clump(x), 1:38 > 30)
  for (even in list(stats::rnorm(200), stats::runif(200), rep(1, 20), 1:9)) {
    expect_false(any(upper_clump(even)))
  }
})

test_that("a block that was cut along its noise is merged on both sides", {
  skip_if_brief()
  set.seed(36)
  pairs <- replicate(12, pair_of(select_scbm(
    simulate_scbm(1000, B = planted_blocks(3, 0.63, 0.03)),
    degree_correction = FALSE, roles = "separate", effort = 0
  )))
  expect_identical(unique(c(pairs)), 3L)
})

test_that("thirty groups that avoid their like are all found", {
  skip_if_brief()
  set.seed(37)
  sender <- rep(1:30, 15)
  for (receiver in list(sender, sample(sender))) {
    B <- planted_blocks(30, 0.1, 0.9)
    sim <- simulate_scbm(B = B, sender = sender, receiver = receiver)
    fit <- quietly(select_scbm(sim, degree_correction = FALSE))
    expect_identical(pair_of(fit), c(30L, 30L))
  }
})
