# Related roles: what select_scbm() finds, and how often role_test() rejects at
# the 5% level.
source("bench/common.R")

same <- function(...) simulate_scbm(..., roles = "same")
three <- planted(3, 0.15, 0.03)
noise <- function(share, ...) {
  simulate_scbm(200, B = matrix(0.05), reciprocity = share, ...)
}

designs <- alist(
  "four groups, n 2000, degree 2.5" =
    same(2000, B = planted(4, 3.2, 0.8 / 3) * 2.5 / 2000),
  "noise, 30% of pairs tied" = noise(0.3),
  "noise, 60% of pairs tied" = noise(0.6),
  "noise, symmetric" = noise(1),
  "noise with hubs, 60% of pairs tied" = {
    weight <- 0.6 * pareto(2.5)(200)
    noise(0.6, sender_weight = weight, receiver_weight = weight)
  },
  "three groups, 60% of pairs tied" = same(240, B = three, reciprocity = 0.6),
  "three groups, symmetric" = same(240, B = three, reciprocity = 1)
)
save_result(by_row(names(designs), name = "select-roles", function(name) {
  draws <- if (grepl("2000", name)) 20 else 100
  right <- replicate(draws, {
    sim <- eval(designs[[name]])
    is_right(quietly(select_scbm(sim)), sim)
  })
  data.frame(design = name, draws, accuracy = mean(right))
}), "select-roles")

changed <- function(...) {
  sender <- sample(3, 240, replace = TRUE)
  receiver <- replace(sender, 1:36, sender[1:36] %% 3 + 1)
  simulate_scbm(B = three, sender = sender, receiver = receiver, ...)
}
cells <- alist(
  "same roles" = same(240, B = three),
  "same roles, half of pairs tied" = same(240, B = three, reciprocity = 0.5),
  "same roles, hubs" = same(240, B = three, degree_correction = TRUE),
  "same roles, hubs and ties" =
    same(240, B = three, degree_correction = TRUE, reciprocity = 0.5),
  "15% change group" = changed(),
  "15% change group, hubs" = changed(degree_correction = TRUE),
  "two groups, unrelated roles" = simulate_scbm(240, 2, 2, rho = 0.3),
  "two groups, unrelated roles, hubs" =
    simulate_scbm(240, 2, 2, rho = 0.3, degree_correction = TRUE)
)
save_result(by_row(names(cells), name = "test-roles", function(name) {
  draws <- if (startsWith(name, "same")) 600 else 60
  rejected <- replicate(draws, {
    sim <- eval(cells[[name]])
    rejection(function(n_boot) {
      role_test(
        sim,
        k = nrow(sim$B), degree_correction = !is.null(sim$sender_weight),
        effort = 0, n_boot = n_boot
      )
    })$p.value <= 0.05
  })
  data.frame(cell = name, draws, rejected = mean(rejected))
}), "test-roles")
