# The cost of ten layers against one, each with 10,000 nodes and a mean degree
# of 26. The solver's steps vary with the draw, so times are medians over draws.
source("bench/common.R")

drawing <- function(layers) {
  bquote(simulate_scbm(
    10000,
    B = array(0.006 * (0.2 + 0.7 * diag(1, 2, 3)), c(2, 3, .(layers)))
  ))
}

growth <- function(call, draws, rounds) {
  seconds <- vapply(seq_len(draws), function(draw) {
    set.seed(draw)
    on <- function(sim) {
      force(sim)
      function() eval(call, list(sim = sim))
    }
    race(on(eval(drawing(1))), on(eval(drawing(10))), rounds = rounds)
  }, numeric(2))
  seconds <- apply(seconds, 1, stats::median)
  mb <- vapply(c(1, 10), function(layers) {
    measured_alone(bquote(sim <- .(drawing(layers))), call)$peak_mb
  }, 0)
  data.frame(
    call = deparse(call[[1]]), one_s = seconds[1],
    time_growth = seconds[2] / seconds[1], one_mb = mb[1],
    memory_growth = mb[2] / mb[1]
  )
}

save_result(rbind(
  growth(quote(gof_stat(sim, 2, 3)), draws = 7, rounds = 3),
  growth(quote(select_scbm(sim)), draws = 3, rounds = 1)
), "layers-growth")
