# Time and memory, beyond the input, on the largest networks. The real ones also
# go to the last release.
source("bench/common.R")
source("bench/release.R")

real <- function(file) {
  bquote(A <- quietly(read_network(.(shared("data", "large", file)))))
}
million <- quote(A <- with_degree(1e6, 2, 3, 100)$A)

run <- function(network, setup, code, version = "digof") {
  paths <- if (version == "digof") .libPaths() else release_paths()
  found <- measured_alone(setup, code, libpath = paths, quote(list(
    pair = pair_text(value$ks, value$kr), evidence = c(value$evidence, NA)[1]
  )))
  data.frame(network, call = deparse(code), version, found)
}

beside_release <- function(network) {
  do.call(rbind, lapply(c("digof", "0.1.0"), function(version) {
    run(network, real(paste0(network, ".txt")), quote(select_scbm(A)), version)
  }))
}

table <- rbind(
  beside_release("Wiki-Vote"), beside_release("p2p-Gnutella31"),
  run("A million nodes", million, quote(digof(A))),
  run("A million nodes", million, quote(select_scbm(A)))
)
table$evidence <- round(table$evidence)
save_result(table, "large")
