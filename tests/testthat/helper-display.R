# Networks here are drawn by R alone and their groups are far apart. Numbers
# that a snapshot shows are set by hand, so no change of solver can move them.

planted_network <- function(senders = c(70, 50), receivers = c(55, 40, 25),
                            draw = function(mean) stats::runif(mean) < mean) {
  B <- rbind(c(0.8, 0.1, 0.1), c(0.1, 0.8, 0.1))
  mean <- B[rep(1:2, senders), rep(1:3, receivers)]
  A <- withr::with_seed(1, matrix(as.numeric(draw(mean)), nrow(mean)))
  if (nrow(A) == ncol(A)) {
    diag(A) <- 0
  }
  A
}

planted <- function(make, ..., A = planted_network()) {
  withr::local_options(digof.threads = 1)
  withr::with_seed(1, quietly(make(A, ...)))
}

planted_counts <- function() {
  A <- planted_network(c(40, 20), draw = function(mean) {
    stats::rpois(length(mean), 4 * mean)
  })
  planted(fit_scbm, 2, 3, family = "poisson", bipartite = TRUE, A = A)
}

# A path whose first candidates have these statistics.
path_with <- function(statistic, k_max = 3) {
  path <- planted(gof_path, k_max)[seq_along(statistic), ]
  path$statistic <- statistic
  path$ratio <- statistic_ratios(statistic)
  path
}

falling_path <- function() {
  path_with(c(8, 4, 5, 4, 1, 4, -0.02, 1, 0.01))
}

level_selection <- function() {
  fit <- digof(falling_path())
  fit[c("threshold", "epsilon")] <- NULL
  fit$level <- 0.05
  fit$path$p_value <- c(0, 0, 0, 0, 0, 0, 0.4, 0, 0)
  fit
}

evidence_selection <- function() {
  fit <- planted(select_scbm)
  fit$statistic <- 0.01
  fit$evidence <- -5000
  fit$evidence_by_model <- c(plain = -5000, corrected = -5040)
  fit$evidence_by_roles <- c(separate = -5012, linked = -5000, same = NA)
  fit$runs <- c(-5000, -5001, -5007)
  fit$path <- data.frame(
    ks = c(2L, 2L, 3L, 1L), kr = c(3L, 3L, 3L, 1L),
    degree_correction = c(FALSE, TRUE, TRUE, FALSE),
    evidence = c(-5000, -5040, -5045.5, -9000)
  )
  fit
}

test_with <- function(..., A = planted_network()) {
  fit <- planted(fit_scbm, 2, 3, A = A)
  fit$statistic <- 0.01
  test <- quietly(gof_test(fit, method = "tracy-widom"))
  fields <- list(
    z = -0.5, p.value = 0.3, null_edge = c(-0.06, -0.02, 0.03),
    reason = "the network is large and dense enough"
  )
  utils::modifyList(test, utils::modifyList(fields, list(...)))
}

sixty_groups <- function() {
  groups <- rep(1:60, 2)
  planted(gof_test, sender = groups, receiver = groups, n_boot = 1)$fit
}

# The strings that base graphics write while `code` runs.
drawn_text <- function(code, width = 7) {
  file <- withr::local_tempfile()
  withr::with_pdf(file, code, width, compress = FALSE, useKerning = FALSE)
  lines <- readLines(file, warn = FALSE)
  lines <- grep(" Tj$", lines, value = TRUE, useBytes = TRUE)
  gsub("\\", "", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines), fixed = TRUE)
}

# A figure's marks of one shape, as a back end gets them.
marks_of <- function(figure, shape, inches = c(7, 7)) {
  marks <- staged(figure, inches)$marks
  lapply(Filter(function(mark) mark$shape == shape, marks), `[[`, "data")
}

# The strings that each back end writes.
drawn_by_both <- function(...) {
  texts <- list(base = drawn_text(plot(...)))
  if (requireNamespace("ggplot2", quietly = TRUE)) {
    texts$ggplot <- drawn_text(print(ggplot2::autoplot(...)))
  }
  texts
}

expect_drawn <- function(texts, present, absent = NULL) {
  for (text in texts) {
    testthat::expect_identical(setdiff(present, text), character())
    testthat::expect_false(any(absent %in% text))
  }
}
