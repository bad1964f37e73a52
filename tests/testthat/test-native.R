# Interrupts, memory, and C's own checks of what it is given.

test_that("an interrupt stops a solve of hours, and leaks nothing", {
  ready <- withr::local_tempfile()
  child <- in_fresh_r(run = callr::r_bg, args = list(ready), function(ready) {
    sim <- digof::simulate_scbm(20000, 1, 1, 0.002)
    live <- function() {
      gc()
      .Call(asNamespace("digof")$C_capabilities)$live_bytes
    }
    # The bar first shows from inside C, so the interrupt is sure to land there.
    options(cli.progress_show_after = 0.2)
    outcome <- tryCatch(
      withCallingHandlers(
        digof::gof_stat(
          sim, 1, 1,
          solver = "power", tol = 1e-300, max_steps = 1e7
        ),
        message = function(bar) if (!file.exists(ready)) file.create(ready)
      ),
      interrupt = function(condition) "interrupted"
    )
    list(outcome, live())
  })
  withr::defer(child$kill())
  for (wait in 1:600) if (!file.exists(ready)) Sys.sleep(0.1)
  skip_if(ignores_interrupts(child$get_pid()), "run as a background job")
  # One that lands while cli is drawing the bar may be lost there.
  for (attempt in 1:4) {
    Sys.sleep(0.5)
    if (child$is_alive()) child$interrupt()
    child$wait(15000)
  }
  expect_identical(child$get_result(), list("interrupted", 0))
})

test_that("finished calls and errors inside C leave no memory behind", {
  live <- function() .Call(C_capabilities)$live_bytes
  set.seed(2)
  sim <- simulate_scbm(3000, 2, 2, 0.05)
  gc()
  before <- live()
  residuals(select_scbm(simulate_scbm(50, 2, 2, 0.5)))
  digof(sim)
  expect_identical(live(), before)

  engine <- open_engine(checked_network(sim), new_settings())
  expect_gt(live(), before)
  close_engine(engine)
  failing <- list(tick = function() stop("from the progress bar"))
  expect_error(
    search_model(
      open_engine(checked_network(sim), new_settings(), failing),
      new_spec("bernoulli"), c(9L, 9L), FALSE
    ),
    "from the progress bar"
  )
  gc()
  expect_identical(live(), before)
})

test_that("a long call shows a bar that suppressMessages() silences", {
  withr::local_options(cli.progress_show_after = 0, cli.dynamic = FALSE)
  set.seed(3)
  sim <- simulate_scbm(100, 2, 2, 0.4)
  shown <- capture_messages(gof_path(sim, 3))
  expect_match(shown, "Trying candidates", all = FALSE)
  expect_silent(suppressMessages(gof_path(sim, 3)))
})

test_that("every entry point refuses arguments of the wrong shape", {
  set.seed(4)
  sim <- simulate_scbm(20, 2, 2, 0.5)
  engine <- open_engine(checked_network(sim), new_settings())
  withr::defer(close_engine(engine))
  handle <- engine$handle
  control <- c(new_control(1), list(
    even_degrees = FALSE, embedding = list(tol = 0.1, max_steps = 5L)
  ))
  model <- sim[c("sender", "receiver", "B")]
  slots <- list(
    p = sim$A@p, i = sim$A@i, x = sim$A@x, observed = rep(1, 20),
    holes = list(p = c(0L, rep(1L, 20)), i = setdiff(1:19, sim$A@i[1:19])[1])
  )
  network <- function(slots) {
    list(layers = list(slots), rows = 20L, columns = 20L, one_mode = TRUE)
  }
  spec <- respec(new_spec("bernoulli", TRUE), law = "cubic", roles = "linked")
  spec[c("levels", "effects")] <- NULL
  bare_control <- new_control(1)[c("threads", "kernel", "seed")]
  calls <- list(
    list(C_open, network(slots), control[names(control) != "tick"]),
    list(C_sum, handle),
    list(C_embedding, handle, 2L),
    list(C_spectral_labels, handle, c(1L, 2L, 2L, 2L), 3L),
    list(C_blocks, handle, model, spec),
    list(C_sigma, handle, list(model), list(
      tol = 0.1, max_steps = 5L, power = FALSE, spec = spec
    )),
    list(C_residual, handle, model, spec),
    list(C_residual_svd, handle, model, spec, 2L),
    list(C_totals, sim$A, model, 2:3, bare_control),
    list(C_refine, handle, model, list(spec = spec, quick = FALSE)),
    list(C_search, handle, list(
      ks = 2L, kr = 2L, exact = TRUE, spec = spec, n_start = 2L, rival = 0,
      starts = list(model), spectral = TRUE, effort = 1, seed = 1
    )),
    list(C_kmeans, diag(3), 2L, 2L, bare_control),
    list(C_sample, model, TRUE, spec, bare_control),
    list(C_tie, sim$A, model, spec, 0.5, bare_control),
    list(C_bend, "cubic"),
    list(
      C_effects, sim$A, whole_degrees(sim), sim[c("sender", "receiver")],
      bare_control
    ),
    list(C_curves, handle, model, spec),
    list(C_null_draws, list(
      models = list(model), specs = list(spec), one_mode = TRUE, tied = 0.5,
      lead = 0L, led = 0, same_cells = TRUE,
      blanks = list(list(observed = rep(1, nrow(sim$A)))),
      edges = 100, refit = TRUE, refit_spec = spec, looks = list(spec),
      settings = list(tol = 0.1, max_steps = 5L)
    ), 1:2, c(bare_control, layout = 0L))
  )
  # Each way to spoil one value, however deep in a list.
  spoil <- function(x) {
    if (!is.list(x)) {
      damaged <- if (is.atomic(x)) list(x[0], replace(x, 1, NA))
      return(c(list("text", list()), damaged))
    }
    unlist(lapply(seq_along(x), function(i) {
      lapply(spoil(x[[i]]), function(bad) replace(x, i, list(bad)))
    }), recursive = FALSE)
  }
  for (call in calls) {
    expect_no_error(do.call(.Call, call))
    outcomes <- vapply(spoil(call[-1]), function(arguments) {
      tryCatch(
        is.null(do.call(.Call, c(call[1], arguments))),
        digof_error = function(error) TRUE
      )
    }, NA)
    # An empty list of requests for labels is the one harmless case.
    expect_identical(
      sum(!outcomes), as.integer(call[[1]]$name == "spectral_labels")
    )
  }
  for (i in list(rev(slots$i), slots$i + 1L, replace(slots$i, 1, 0L))) {
    spoilt <- network(replace(slots, "i", list(i)))
    expect_error(.Call(C_open, spoilt, control), "matrix")
  }
  close_engine(engine)
  expect_error(.Call(C_embedding, handle, 1L), "handle", class = "digof_error")
})

test_that("an edited fit gives an error, not a crash", {
  set.seed(5)
  fit <- fit_scbm(simulate_scbm(30, 2, 2, 0.8), 2, 2, degree_correction = TRUE)
  edited <- function(...) utils::modifyList(fit, list(...))
  broken <- fit$network$A
  broken@i[1] <- 99L
  expect_said(
    residuals(edited(sender = fit$sender + 5L)),
    residuals(edited(receiver = 1:3)),
    residuals(edited(B = "dense")),
    residuals(edited(sender_weight = 1)),
    residuals(edited(network = list(A = broken))),
    residuals(edited(settings = NULL)),
    residuals(edited(settings = list(seed = "one"))),
    residuals(edited(format_version = 99L)),
    abort_native("memory")
  )
})

test_that("options are checked", {
  A <- diag(3)[c(2, 3, 1), ]
  expect_said(
    withr::with_options(list(digof.threads = 0), gof_stat(A, 1, 1)),
    withr::with_options(list(digof.layout = "dense"), gof_stat(A, 1, 1))
  )
  withr::local_options(digof.kernel = "neon")
  expect_error(gof_stat(A, 1, 1), "digof.kernel", class = "digof_error")
})
