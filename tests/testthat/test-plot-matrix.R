# Four nodes, which both sides order as c, d, a, b.
small_simulation <- function() {
  groups <- c(2, 2, 1, 1)
  sim <- simulate_scbm(4, B = diag(2), sender = groups, receiver = groups)
  dimnames(sim$A) <- rep(list(c("ann", "bob", "cyd", "dee")), 2)
  sim
}

with_layers <- function() {
  sim <- small_simulation()
  signed <- gaps <- sim$A
  signed@x <- c(-4, 1, 2, 4)
  gaps[1, 3] <- NA
  attr(gaps, "unobserved_rows") <- 4L
  sim$A <- list(liking = signed, advice = gaps)
  sim$B <- array(c(3, 0, 0, -1.5, 1, NA, 0, 1), c(2, 2, 2))
  sim
}

test_that("nodes are named when they fit or when asked, in order", {
  sim <- small_simulation()
  figure <- staged(simulation_figure(sim), c(7, 7))
  expect_identical(figure$y$label, c("cyd", "dee", "ann", "bob"))
  expect_identical(figure$x2$label, c("1", "2"))
  expect_drawn(drawn_by_both(sim), rownames(sim$A))
  expect_drawn(drawn_by_both(sim, labels = FALSE), "Edge", "ann")
  renamed <- drawn_by_both(sim, labels = c(bob = "Bo"))
  expect_drawn(renamed, c("Bo", "ann"), "bob")

  A <- planted_network(c(60, 40), c(50, 30, 20))
  dimnames(A) <- rep(list(paste0("n", 1:100)), 2)
  fit <- planted(select_scbm, A = A)
  expect_drawn(drawn_by_both(fit, "matrix"), "Edge", rownames(A))
  texts <- drawn_by_both(fit, labels = TRUE)
  expect_drawn(texts["base"], rownames(A))
  expect_drawn(texts, "n1")
})

test_that("0/1 cells have two swatches, and only other values a colour bar", {
  legend <- function(x) staged(x, c(7, 7))[c("scale", "swatches")]
  wide <- simulate_scbm(c(20, 700), B = matrix(0.5))
  plain <- legend(simulation_figure(wide))
  expect_null(plain[[1]])
  expect_identical(plain$swatches$label, c("Edge", "No edge"))
  counts <- legend(fit_figure(planted_counts()))
  expect_null(counts[[2]])
  expect_identical(counts$scale$marks, round(counts$scale$marks))
})

test_that("known classes are matched by name, sort nodes and fill strips", {
  sim <- small_simulation()
  known <- c(dee = "x", ann = "y", cyd = "y", stranger = "z")
  figure <- simulation_figure(sim, known = known)
  expect_identical(figure$sides[[1]]$names, c("dee", "cyd", "ann", "bob"))
  strips <- marks_of(figure, "rect")
  expect_equal(strips[[1]]$ymax, c(1, 3, 4))
  expect_equal(strips[[2]]$xmin, c(0, 1, 3))
  expect_identical(strips[[1]]$fill, c(class_colours(2), unknown_colour()))
  expect_drawn(drawn_by_both(sim, known = known), c("x", "y", "No class"), "z")
  table <- data.frame(class = known, node = names(known))
  for (same in list(table, c("y", NA, "y", "x"), factor(known))) {
    expect_identical(simulation_figure(sim, known = same)$sides, figure$sides)
  }
})

test_that("classes go to the side of a two-mode network that they describe", {
  view <- list(nodes = list(c("a", "b"), c("u", "v", "w")), bipartite = TRUE)
  sides <- function(x) lapply(known_classes(x, view), as.integer)
  expect_identical(sides(2:1), list(2:1, integer()))
  expect_identical(sides(c(w = 5, u = 7)), list(integer(), c(2L, NA, 1L)))
  expect_identical(sides(c(1, 2, 3, 3, 1)), list(1:2, c(3L, 3L, 1L)))
  expect_identical(sides(list(receiver = 1:3)), list(integer(), 1:3))
  view$nodes[[2]] <- c("a", "b")
  for (unclear in list(1:2, c(a = 1), 1:3)) {
    expect_error(sides(unclear), "Cannot tell", class = "digof_error")
  }
})

test_that("names and classes that would be lost or misread are refused", {
  sim <- small_simulation()
  refused <- function(pattern, ...) {
    expect_error(plot(...), pattern, class = "digof_error")
  }
  refused("3 values, for 4 nodes", sim, known = 1:3)
  refused("names no node", sim, known = c(eve = 1))
  refused("\"ann\" twice", sim, known = c(ann = 1, ann = 2))
  refused("two columns", sim, known = data.frame(a = 1:4, b = 1, c = 1))
  refused("name its parts", sim, known = list(rows = 1:4))
  refused("not 0", sim, known = rep(NA, 4))
  refused("not 120", planted(fit_scbm, 2, 3), known = 1:120)
  refused("TRUE or FALSE", sim, labels = NA)
  refused("does not use `known`", sim, "blocks", known = 1:4)
  refused("does not use `labels`", sim, "flow", labels = TRUE)
  refused("vector of colours", sim, col = "blurple")
  refused("needs a fit", sim, "path")
  sim$B <- array(0, c(2, 2, 2))
  refused("invalid", sim)
})

test_that("a flow sets the groups of each side beside the classes", {
  fit <- planted(fit_scbm, 2, 3)
  known <- rep(c("early", "late"), c(60, 60))
  figure <- fit_figure(fit, "flow", known = known)
  expect_equal(figure$links[[1]]$amount, c(60, 10, 50))
  expect_equal(figure$links[[2]]$amount, c(55, 5, 35, 25))
  expect_drawn(
    drawn_by_both(fit, "flow", known = known), c(known, "Receiver group")
  )
  expect_drawn(
    drawn_by_both(fit, "flow", known = list(sender = known)),
    c(known, "Sender group", "Known class"), "Receiver group"
  )
  rare <- replace(known, 1, NA)
  expect_drawn(drawn_by_both(fit, "flow", known = rare), "No class")
})

test_that("groups with names keep them", {
  sim <- small_simulation()
  dimnames(sim$B) <- list(c("coast", "inland"), c("north", "south"))
  for (type in c("matrix", "blocks", "flow")) {
    expect_drawn(drawn_by_both(sim, type), unlist(dimnames(sim$B)))
  }
})

test_that("each layer has a panel, with unobserved and negative cells apart", {
  sim <- with_layers()
  cells <- marks_of(simulation_figure(sim), "raster")[[1]]
  advice <- matrix(cells$fill[cells$panel == 2] == unobserved_colour(), 4)
  expect_identical(which(advice), c(2L, 3L, 6L, 10L, 14L))
  liking <- cells[cells$panel == 1, ]
  expect_identical(sign(liking$shade - 0.5), sign(liking$value))
  expect_identical(unique(liking$fill[liking$value == 0]), "#FFFFFF")
  shown <- c("liking", "advice", "Unobserved")
  expect_drawn(drawn_by_both(sim), c(shown, "-4"))
  expect_drawn(drawn_by_both(sim, "blocks"), c(shown, "-1.5"))
})

test_that("a bin is the mean of its observed cells", {
  gaps <- with_layers()$A$advice
  bins <- rep(list(c(1, 1, 2, 2)), 2)
  expect_equal(binned_means(gaps, bins, FALSE), rbind(c(0.5, 0), c(0, 0.5)))
  gaps[2, 3:4] <- gaps[1, 4] <- gaps[3, 4] <- NA
  attr(gaps, "unobserved_rows") <- 4L
  expect_equal(binned_means(gaps, bins, FALSE), rbind(c(0.5, NA), c(0, NA)))
})

test_that("a simulation with no edge is drawn", {
  expect_drawn(drawn_by_both(simulate_scbm(5, B = matrix(0))), "No edge")
  expect_error(
    plot(simulate_scbm(c(4, 5), B = matrix(0)), "flow"), "no edge",
    class = "digof_error"
  )
})

test_that("one mode is named on both sides or neither, and the axes say so", {
  sim <- simulate_scbm(40, 2, 2)
  titles <- function(inches, ...) {
    figure <- staged(customised(simulation_figure(sim), list(...)), inches)
    c(figure$ylab, figure$xlab)
  }
  expect_identical(titles(c(9, 4)), c("Sender group", "Receiver group"))
  expect_identical(titles(c(9, 9), xlab = "To"), c("Senders, by group", "To"))
})
