# When a change to the code fails these tests, and is meant, `make reproduce`
# renews the stored tables.

scripts <- new.env()
for (script in c("studies.R", "tables.R", "networks.R", "results.R",
                 "compare.R")) {
  sys.source(system.file("reproduce", script, package = "digof"), scripts)
}

# Some cells of a table, computed now, beside their stored rows.
rerun <- function(name, cells, keys = names(cells)) {
  study <- scripts$run_paper_study(scripts$paper_studies[[name]], cells)
  fresh <- scripts$paper_tables[[name]](study)
  stored <- scripts$read_result(name)
  both <- merge(fresh, stored, keys, suffixes = c("", "_was"))
  testthat::expect_equal(nrow(both), nrow(fresh))
  both
}

test_that("stored means under the null match the code", {
  both <- rerun("null", data.frame(ks = 2, kr = 3, n = 200, rho = 0.1))
  # Rounding may move a node to another group in a few draws. Other draws would
  # move the mean by its Monte Carlo error, thirty times this.
  expect_near(both$mean, both$mean_was, 1e-4)
  expect_near(both$mc_error, both$mc_error_was, 1e-4)
})

test_that("stored accuracies match the code", {
  # In this cell the rules are often right and often wrong, so a change shows.
  cell <- data.frame(ks = 2, kr = 3, n = 200, rho = 0.2)
  both <- rerun("accuracy", cell, c(names(cell), "method", "setting"))
  # Rounding may tip a draw that lies on a threshold.
  expect_lte(max(abs(both$correct - both$correct_was)), 1)
  expect_lte(max(abs(both$early - both$early_was)), 1)
})

test_that("the stored path matches the code up to the true pair", {
  both <- rerun("paths", data.frame(n = 600), c("n", "m", "ks", "kr"))
  # With groups to spare, k-means splits noise, and rounding may tip a split.
  firm <- both$ks <= 2 & both$kr <= 4
  expect_near(both$statistic[firm], both$statistic_was[firm], 1e-4)
})

test_that("the first draw of every study matches the code", {
  stored <- scripts$read_result("first-draws")
  for (name in names(scripts$paper_studies)) {
    study <- scripts$paper_studies[[name]]
    study$design <- study$design[1, ]
    fresh <- scripts$first_draw(scripts$run_paper_study(study, reps = 1))
    expect_equal(
      fresh, stored[stored$study == name, names(fresh)],
      tolerance = 0.01, ignore_attr = TRUE, label = name
    )
  }
})

test_that("rules that share a path choose as they would alone", {
  set.seed(1)
  network <- simulate_scbm(200, 2, 3, rho = 0.15)
  seeded <- function(code) withr::with_seed(2, code)
  shared <- seeded(scripts$fits_by_threshold(network, c(0.05, 1), c(1.1, 3)))
  for (name in names(shared)) {
    rule <- strsplit(name, " ")[[1]]
    alone <- seeded({
      set.seed(sample.int(1e9, 1))
      quietly(get(rule[1])(network, NULL, as.numeric(rule[2])))
    })
    expect_equal(pair_of(shared[[name]]), pair_of(alone), label = name)
  }
})

test_that("the stored tables cover the published cells in full", {
  accuracy <- scripts$read_result("accuracy")
  cell <- c("ks", "kr", "n", "rho", "reps")
  expect_equal(nrow(merge(accuracy, qing2025$accuracy, cell)), 6 * 120)
  rejection <- merge(scripts$read_result("rejection"), qing2025$rejection)
  expect_equal(nrow(rejection), 27)
  expect_equal(scripts$read_result("null")$reps, rep(200, 120))
  expect_equal(scripts$read_result("thresholds")$reps, rep(100, 60))
  expect_equal(unique(scripts$read_result("runs")$seed), scripts$paper_seed)
  expect_equal(candidate_pairs(c(8, 8)), as.list(qing2025$candidates[-1]))
})

test_that("a cell differs only by more than both sides' error", {
  # Against an exact 0.5, 62 of 100 would differ.
  compared <- scripts$compare_rates(c(62, 66, 95, 100), 100, rep(0.5, 4), 100)
  expect_equal(compared$differs, c(FALSE, TRUE, TRUE, TRUE))
  expect_equal(compared$differs_holm, c(FALSE, FALSE, TRUE, TRUE))
})

test_that("the data set agrees with a separate copy of the paper's tables", {
  for (name in c("accuracy", "rejection")) {
    copy <- read.csv(shared_file("paper", paste0(name, ".csv")))
    expect_equal(qing2025[[name]][seq_along(copy)], copy, ignore_attr = TRUE)
  }
  copy <- read.csv(shared_file("paper", "real-networks.csv"))
  expect_equal(qing2025$networks[-7], copy, ignore_attr = TRUE)
})

test_that("a stored real network matches the code", {
  network <- scripts$paper_networks[2, ]
  folder <- dirname(shared_file("data", "paper", network$file))
  fresh <- scripts$network_tables(network, folder, scripts$paper_seed)$pairs
  stored <- merge(scripts$read_result("networks"), fresh[c("network", "seed")])
  stored <- stored[names(fresh)]
  expect_equal(fresh, stored, tolerance = 1e-3, ignore_attr = TRUE)
})
