# The main job. Arguments: the PNG to write and, optionally, a network's file.
library(digof)
args <- commandArgs(trailingOnly = TRUE)
options(warn = 1)

demo_network <- function(file) {
  if (!is.na(file)) {
    return(read_network(file))
  }
  needed <- c("igraph", "igraphdata")
  if (all(vapply(needed, requireNamespace, NA, quietly = TRUE))) {
    cat("Friendships in a university faculty (Nepusz et al. 2008).\n")
    source("tools/demo-files.R")
    return(read_network("build/friends.csv"))
  }
  cat(
    "The real network needs igraph and igraphdata, so this one is simulated,",
    "with 2 sender groups and 3 receiver groups.",
    sep = "\n"
  )
  simulate_scbm(n = 600, ks = 2, kr = 3, rho = 0.3)
}

run <- function(call) {
  cat("\n>", deparse(substitute(call)), "\n")
  print(call)
  invisible(call)
}

fit_sentence <- function(fit) {
  ends <- confint(fit, c("ks", "kr"))
  side <- function(k, role, ends) {
    sprintf(
      "%d %s %s (95%% interval %s)", k, role, ngettext(k, "group", "groups"),
      paste(unique(ends), collapse = " to ")
    )
  }
  roles <- c(
    separate = "separate roles", linked = "linked roles",
    same = "the same groups in both roles"
  )
  sprintf(
    "By variational evidence, the network has %s and %s, under a %s %s.",
    side(fit$ks, "sender", ends["ks", ]),
    side(fit$kr, "receiver", ends["kr", ]),
    if (fit$degree_correction) "degree-corrected" else "plain",
    paste("co-block model with", roles[[fit$roles]])
  )
}

search_sentence <- function(fit) {
  if (length(fit$runs) > 0 && sum(fit$evidence - fit$runs < 3) < 2) {
    "No two runs of the search reached this fit, so it is one of several."
  }
}

test_sentence <- function(test) {
  draws <- length(test$draws)
  sprintf(
    paste(
      "A spectral test %s this model at the 5%% level (p = %.2g, %s; the same",
      "data chose the model). The strongest pattern left is %.2f times what",
      "noise gives."
    ),
    if (test$p.value <= 0.05) "rejects" else "does not reject", test$p.value,
    if (draws > 0) paste(draws, "bootstrap draws") else "Tracy-Widom",
    test$misfit
  )
}

check_sentence <- function(check) {
  table <- tidy(check)
  outside <- table$observed < table$low | table$observed > table$high
  off <- table[which(outside), ]
  if (nrow(off) == 0) {
    return("Networks drawn from it match every feature that was checked.")
  }
  misses <- sprintf(
    "%s (%.3g observed, %.3g to %.3g drawn)",
    chartr("_", " ", off$statistic), off$observed, off$low, off$high
  )
  paste0("Networks drawn from it miss the ", toString(misses), ".")
}

set.seed(1)
network <- demo_network(args[2])
fit <- run(select_scbm(network))
test <- run(gof_test(fit))
check <- run(check_scbm(fit))

cat("\nIn short\n")
sentences <- c(
  fit_sentence(fit), search_sentence(fit), test_sentence(test),
  check_sentence(check)
)
writeLines(strwrap(paste(sentences, collapse = " "), 78, 2, 2))

grDevices::png(args[1], width = 1200, height = 1000, res = 150)
plot(fit, type = "matrix")
invisible(grDevices::dev.off())
cat("\nWrote", args[1], "\n")
