# Each option meets each other one, in every way of making and showing a fit.
combinations <- data.frame(
  family = rep(families, each = 2), layers = c(1, 2, 2, 1, 2, 1),
  bipartite = c(TRUE, FALSE), nonresponse = c(0.1, 0, 0, 0.1, 0.1, 0),
  corrected = c(FALSE, TRUE, TRUE, FALSE, FALSE, TRUE)
)

test_that("every kind of fit prints, tidies and plots as itself", {
  set.seed(1)
  for (case in split(combinations, seq_len(nrow(combinations)))) {
    sim <- simulate_scbm(
      30,
      B = drop(array(c(0.8, 0.1, 0.1, 0.6), c(2, 2, case$layers))),
      family = case$family, bipartite = case$bipartite,
      nonresponse = case$nonresponse
    )
    fits <- quietly(list(
      digof(sim, 2, degree_correction = case$corrected),
      select_scbm(sim, degree_correction = case$corrected, effort = 0)
    ))
    edges <- sum(vapply(layers_of(sim), function(A) sum(!is.na(A@x)), 0))
    for (fit in fits) {
      expect_output(print(fit), paste(edges, "edges"))
      expect_equal(
        glance(fit)[c("family", "layers", "bipartite")],
        case[c("family", "layers", "bipartite")],
        ignore_attr = TRUE
      )
      expect_equal(sort(quietly(tidy(fit))$estimate), sort(fit$B))
      expect_identical(nrow(quietly(augment(fit))), 30L + 30L * case$bipartite)
      expect_identical(nobs(quietly(update(fit))), nobs(fit))
      for (type in list(NULL, "matrix", "blocks", "flow", "tree")) {
        text <- drawn_text(plot(fit, type))
        expect_match(text, method_label(fit), all = FALSE)
      }
    }
  }
})

test_that("the test of roles says why it refuses two modes", {
  sim <- simulate_scbm(c(10, 12), B = matrix(0.5))
  expect_error(role_test(sim), "one-mode", class = "digof_error")
})
