test_that("accuracy matches the paper's in its transitional cells", {
  skip_if_brief()
  published <- read.csv(shared_file("paper", "accuracy.csv"))
  cells <- merge(published, data.frame(
    ks = c(2, 2, 3, 3, 5), kr = c(3, 3, 3, 4, 4),
    n = c(200, 400, 200, 400, 400),
    rho = c(0.2, 0.1, 0.2, 0.2, 0.4)
  ))
  draws <- 60
  set.seed(1)
  for (cell in split(cells, seq_len(nrow(cells)))) {
    right <- rowSums(replicate(draws, {
      path <- gof_path(simulate_scbm(cell$n, cell$ks, cell$kr, cell$rho), 6)
      # The published RDiGoF column is matched by tau = 4, not the stated 10.
      fits <- quietly(list(digof(path), rdigof(path, tau = 4)))
      vapply(fits, function(fit) all(pair_of(fit) == c(cell$ks, cell$kr)), NA)
    }))
    theirs <- round(100 * c(cell$digof, cell$rdigof))
    for (rule in 1:2) {
      counts <- c(right[rule], theirs[rule])
      agreement <- fisher.test(cbind(counts, c(draws, 100) - counts))
      # Ten comparisons share a 5% chance of a false alarm.
      expect_gt(agreement$p.value, 0.005)
    }
  }
})

test_that("the paper's real networks give its sizes and pairs", {
  networks <- data.frame(
    file = c(
      "out.moreno_hens_hens", "out.moreno_innovation_innovation",
      "filmtrust-trust.librec.txt", "inf-openflights.edges"
    ),
    n = c(31, 95, 347, 2868), edges = c(465, 458, 1254, 30404),
    first = c(1.385270, 0.666472, 4.337018, 16.803005),
    tau = c(2, 10, 1.5, 1.5), ks = c(2, 3, 1, 1), kr = c(4, 5, 2, 2)
  )
  set.seed(2)
  for (network in split(networks, networks$file)) {
    A <- paper_network(network$file)
    path <- quietly(gof_path(A))
    expect_equal(c(nrow(A), length(A@i)), c(network$n, network$edges))
    expect_near(path$statistic[1], network$first, 1e-6)
    expect_equal(
      pair_of(rdigof(path, tau = network$tau)), c(network$ks, network$kr)
    )
  }
})

test_that("digof() runs on every published file", {
  skip_if_brief()
  files <- read.csv(shared_file("data", "expected.csv"))$file
  set.seed(3)
  for (file in files) {
    fit <- quietly(digof(read_network(shared_file("data", file)), k_max = 3))
    expect_true(all(is.finite(fit$path$statistic)), label = file)
  }
})

test_that("degree correction recovers the leaning of political blogs", {
  skip_if_brief()
  file <- function(part) {
    shared_file("data", "labelled", paste0("polblogs", part))
  }
  A <- quietly(trim_network(read_network(file("_edges.csv"))))
  blogs <- read.csv(file("_labels.csv"))
  leaning <- blogs$label[match(rownames(A), blogs$node)]
  set.seed(4)
  fit <- quietly(fit_scbm(A, 2, 2, degree_correction = TRUE))
  expect_gte(adjusted_rand(fit$sender, leaning), 0.8)
  expect_gte(adjusted_rand(fit$receiver, leaning), 0.8)
  expect_true(quietly(select_scbm(A))$degree_correction)
})

test_that("the selected model predicts hidden links between blogs", {
  skip_if_brief()
  file <- shared_file("data", "labelled", "polblogs_edges.csv")
  A <- quietly(read_network(file))
  set.seed(5)
  hidden <- sample(which(as.matrix(A) > 0), 1900)
  empty <- sample(which(as.matrix(A) == 0 & row(A) != col(A)), 1900)
  A[hidden] <- 0
  chance <- predict(quietly(select_scbm(A)), type = "posterior")
  # greed's DcLbm() reaches about 0.95; see bench/peer-networks.R.
  expect_gt(mean(outer(chance[hidden], chance[empty], ">")), 0.949)
})
