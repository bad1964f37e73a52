# Reaches every .Call entry point on small networks, for valgrind to watch.
# With the argument "gctorture", R collects garbage at every allocation inside
# each of those calls, which exposes any object that C left unprotected.
namespace <- asNamespace("digof")
torture <- "gctorture" %in% commandArgs(trailingOnly = TRUE)
reached <- character()

# Torturing the R code around the calls too would take hours and test only R.
watched_call <- function(entry, ...) {
  reached <<- union(reached, entry$name)
  arguments <- list(entry, ...)
  gctorture(torture)
  on.exit(gctorture(FALSE))
  do.call(base::.Call, arguments)
}
watched <- list2env(list(.Call = watched_call), parent = namespace)
for (name in ls(namespace)) {
  original <- namespace[[name]]
  if (is.function(original) && ".Call" %in% all.names(body(original))) {
    # Byte code has .Call built in; setting the body discards it.
    body(original) <- body(original)
    environment(original) <- watched
    utils::assignInNamespace(name, original, namespace)
  }
}
library(digof)

quietly <- function(code) suppressWarnings(suppressMessages(code))
kernels <- watched_call(namespace$C_capabilities)$kernels

exercise <- function(sim, ..., effort = 0) {
  digof(sim, k_max = 2, ...)
  gof_stat(sim, 2, 2, solver = "power", tol = 1e-3, statistic = "auto", ...)
  fit <- select_scbm(sim, k_max = 3, ..., effort = effort)
  residuals(fit)
  check_scbm(fit, nsim = 1)
  summary(gof_test(fit, method = "bootstrap", n_boot = 1))
  fit
}

set.seed(1)
for (layout in c("sliced", "packed")) {
  for (kernel in if (torture) kernels[1] else kernels) {
    options(digof.layout = layout, digof.kernel = kernel)
    quietly(exercise(simulate_scbm(67, 2, 2, 0.6)))
  }
}
options(digof.layout = NULL, digof.kernel = NULL)
counts <- simulate_scbm(
  c(33, 50), 2, 2, 2,
  family = "poisson", degree_correction = TRUE
)
invisible(quietly(
  exercise(counts, family = "poisson", degree_correction = TRUE)
))

# Enough groups for moves in bulk, and effort for kicks.
many <- simulate_scbm(56, B = 0.02 + 0.9 * diag(8), roles = "same")
for (roles in if (torture) "same" else c("separate", "linked", "same")) {
  quietly(select_scbm(many, roles = roles, effort = 0.1))
}

# Layers with whole rows and single cells unobserved, and returned ties.
for (family in c("bernoulli", "ordinal")) {
  layers <- simulate_scbm(
    41,
    B = array(c(0.7, 0.1, 0.1, 0.5), c(2, 2, 2)), family = family,
    degree_correction = TRUE, roles = "same", reciprocity = 0.6
  )$A
  layers <- lapply(layers, function(A) {
    A <- as.matrix(A)
    A[sample(41, 4), ] <- A[sample(41^2, 60)] <- NA
    A
  })
  fit <- quietly(exercise(
    layers,
    family = family, degree_correction = TRUE, missing = "unobserved",
    effort = if (family == "bernoulli") 1 else 0
  ))
  invisible(quietly(role_test(fit, k = 2, n_boot = 1)))
}
# Weights and rates are matched around a full row and a full block.
full <- quietly(as_adjacency(1 * (outer(1:12, 1:12, "+") < 15)))
for (law in c("capped", "cloglog", "cubic")) {
  namespace$matched_model(
    list(A = full, unobserved = namespace$unobserved_cells(full)),
    list(sender = rep(1:2, each = 6), receiver = rep(1:2, each = 6)),
    namespace$respec(namespace$new_spec("bernoulli", TRUE), law = law), FALSE
  )
}
invisible(quietly(gof_test(
  counts,
  sender = counts$sender, receiver = counts$receiver, degree_correction = TRUE,
  n_boot = 1
)))
invisible(quietly(gof_test(
  simulate_scbm(41, 2, 2, 0.5, degree_correction = TRUE, reciprocity = 0.8),
  2, 2,
  degree_correction = TRUE, effort = 0, n_boot = 2
)))

for (roles in c("separate", "same")) {
  fit <- fit_scbm(simulate_scbm(30, 3, 3, 1), 3, 3, roles = roles, effort = 0)
  invisible(coarsen(fit, 1))
}

file <- tempfile()
writeLines(c("# title", "from,to", "a,b", "b,\"c\"", "", "c,a", "c,d"), file)
stopifnot(nrow(quietly(trim_network(read_network(file)))) == 3)

# Only the tests call the first of these.
engine <- namespace$open_engine(
  namespace$checked_network(counts, "poisson"), namespace$new_settings()
)
invisible(watched_call(namespace$C_embedding, engine$handle, 2L))
invisible(namespace$close_engine(engine))
invisible(
  watched_call(namespace$C_kmeans, diag(5), 2L, 2L, namespace$new_control(1))
)

# A law calls this one from a closure, which is not watched.
invisible(watched_call(namespace$C_bend, "cubic"))

missed <- setdiff(names(getDLLRegisteredRoutines("digof")$.Call), reached)
if (length(missed) > 0) stop("Never called: ", toString(missed))
cat("Called all", length(reached), "entry points\n")
