# Time and memory, beyond the input, on the largest networks.
source("bench/common.R")

real <- function(file) {
  bquote(A <- quietly(read_network(.(shared("data", "large", file)))))
}
million <- quote(A <- with_degree(1e6, 2, 3, 100)$A)

run <- function(network, setup, code) {
  data.frame(network, call = deparse(code), measured_alone(setup, code, quote(
    list(
      nodes = nrow(value$network$A), edges = length(value$network$A@i),
      input_mb = 12 * length(value$network$A@i) / 2^20,
      pair = pair_text(value$ks, value$kr), accepted = value$accepted
    )
  )))
}

save_result(rbind(
  run("Wiki-Vote", real("Wiki-Vote.txt"), quote(digof(A))),
  run("Wiki-Vote", real("Wiki-Vote.txt"), quote(select_scbm(A))),
  run("p2p-Gnutella31", real("p2p-Gnutella31.txt"), quote(select_scbm(A))),
  run("simulated (2,3)", million, quote(digof(A))),
  run("simulated (2,3)", million, quote(select_scbm(A)))
), "large")
