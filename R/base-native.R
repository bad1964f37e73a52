# What every call into C is given, and how it fails.

#' Draw the seed from which C derives all its streams
#' @noRd
new_seed <- function() {
  sum(floor(stats::runif(2) * 2^26) * c(2^26, 1))
}

#' What every C computation is told
#'
#' The options `digof.kernel` and `digof.layout` override choices that affect
#' only speed and rounding.
#' @param seed Number.
#' @param tick Function of no arguments, called during long work, or `NULL`.
#' @noRd
new_control <- function(seed, tick = NULL) {
  able <- .Call(C_capabilities)
  layouts <- c("auto", "sliced", "packed")
  threads <- check_count(
    getOption("digof.threads", 2),
    arg = "options(digof.threads)"
  )
  kernel <- check_choice(
    getOption("digof.kernel", able$kernels), able$kernels,
    arg = "options(digof.kernel)"
  )
  layout <- check_choice(
    getOption("digof.layout", layouts), layouts,
    arg = "options(digof.layout)"
  )
  list(
    threads = min(threads, able$max_threads),
    kernel = match(kernel, able$kernels),
    layout = match(layout, layouts) - 1L,
    seed = seed,
    tick = tick
  )
}

#' Raise the error for something that C refused
#' @param what String that names it.
#' @noRd
abort_native <- function(what) {
  if (what == "memory") {
    abort("There is not enough memory for this network.")
  }
  abort(c(
    "Found an invalid {what}.",
    "Was a fit, a path or a matrix edited by hand? Make it again."
  ))
}
