# The cost of ten layers against one, each with 10,000 nodes. The solver's steps
# vary with the draw, so times are medians over draws.
source("bench/common.R")

growth <- function(call, rho, draws, rounds) {
  B <- rho * (0.2 + 0.7 * diag(1, 2, 3))
  drawing <- function(layers) {
    bquote(simulate_scbm(10000, B = array(.(B), c(2, 3, .(layers)))))
  }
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
    call = deparse(call[[1]]), degree = 10000 * mean(B), one_s = seconds[1],
    time_growth = seconds[2] / seconds[1], one_mb = mb[1],
    memory_growth = mb[2] / mb[1]
  )
}

save_result(rbind(
  growth(quote(gof_stat(sim, 2, 3)), 0.006, draws = 21, rounds = 5),
  growth(quote(gof_stat(sim, 2, 3)), 0.024, draws = 11, rounds = 3),
  growth(quote(select_scbm(sim)), 0.006, draws = 5, rounds = 1)
), "layers-growth")
