# Rewrites the tables in docs/ and the README from inst/measured/. Each stands
# between the comments <!-- name --> and <!-- end -->.
source("bench/common.R")
source("inst/measured/figures.R")

result <- function(name) utils::read.csv(result_file(name))
fixed <- function(x, digits) {
  ifelse(is.na(x), "", formatC(x, digits, format = "f", big.mark = ","))
}
whole <- function(x) fixed(x, 0)
times <- function(x) paste0(fixed(x, 1), "×")
duration <- function(x) {
  x <- signif(x, 3)
  ifelse(x < 1, paste(1000 * x, "ms"), paste(x, "s"))
}
code <- function(x) gsub("([a-z_]+[(]A?[)])", "`\\1`", x)

mean_row <- function(table) {
  means <- lapply(table, function(x) {
    if (is.numeric(x)) mean(x, na.rm = TRUE) else ""
  })
  rbind(table, replace(means, 1, "Mean"))
}

one_mode_networks <- function() {
  table <- result("peer-networks")
  mean_row(table[!startsWith(table$network, "bip_"), ])
}

# Each is evaluated among the columns of the result named by its first word.
tables <- alist(
  speed = list(
    Work = code(work), Baseline = duration(baseline_s),
    "Version 0.1.0" = duration(release_s), digof = duration(digof_s),
    "Faster than the baseline" = times(times_faster),
    "On one thread" = duration(one_thread_s)
  ),
  textbook = list(
    Work = code(work), Textbook = duration(textbook_s),
    "digof is faster by" = paste0(whole(times_faster), "×")
  ),
  kernels = c(
    list(Nodes = whole(n), Edges = whole(edges)),
    lapply(result("kernels")[-(1:2)], fixed, 3)
  ),
  scaling = list(
    Function = code(paste0(call, "()")), "20,000 nodes" = duration(large_s),
    Growth = times(time_growth),
    Steps = ifelse(is.na(growth_per_step), "", paste(
      small_steps, "to", large_steps
    )),
    "Peak MB" = whole(large_mb)
  ),
  read = list(
    Edges = whole(edges), Time = duration(seconds),
    "Ratio to bare" = times(time_ratio), "Peak MB" = whole(mb),
    "Its ratio" = times(memory_ratio)
  ),
  dense = list(
    Work = work, Size = whole(n), Routine = paste0("`", routine, "`"),
    "Own, µs" = fixed(own_us, 2), "Library, µs" = fixed(library_us, 2)
  ),
  "peer-layers" = list(
    Peer = peer, Draws = draws, "digof right" = fixed(digof_right, 2),
    "Peer right" = fixed(peer_right, 2), "digof's ARI" = fixed(digof_ari, 2),
    "Peer's ARI" = fixed(peer_ari, 2), digof = duration(digof_s),
    "Peer's time" = duration(peer_s),
    Faster = paste0(whole(peer_s / digof_s), "×")
  ),
  "peer-networks prediction" = with(one_mode_networks(), list(
    Network = network, "digof's AUC" = fixed(digof_auc, 3),
    "graph-tool's" = fixed(graph_tool_auc, 3), "greed's" = fixed(greed_auc, 3),
    "digof's ARI" = fixed(digof_ari, 2), "greed's ARI" = fixed(greed_ari, 2)
  )),
  "peer-networks time" = list(
    Network = network, digof = duration(digof_s),
    "With `effort = 0`" = duration(one_climb_s),
    "graph-tool" = ifelse(is.na(graph_tool_s), "", duration(graph_tool_s)),
    greed = duration(greed_s)
  ),
  large = list(
    Network = network, Call = code(call), Version = version,
    Time = duration(seconds), "Peak MB" = whole(peak_mb), Groups = pair,
    Evidence = whole(evidence)
  ),
  "test-speed" = list(
    Model = work, "Version 0.1.0" = duration(release_s),
    digof = duration(digof_s), Faster = times(times_faster),
    "On one thread" = duration(one_thread_s)
  ),
  "select-seeds" = list(
    Network = network, Nodes = whole(nodes), Seeds = seeds,
    "Sender groups" = ks, "Within 3 nats" = fixed(within_3, 2),
    "Median shortfall" = fixed(shortfall, 1),
    "0.1.0: within 3" = fixed(release_within_3, 2),
    "Its median" = fixed(release_shortfall, 1)
  ),
  "layers-growth" = list(
    Function = code(paste0(call, "()")), "Mean degree" = whole(degree),
    "One layer" = duration(one_s),
    "Ten take" = times(time_growth), "Peak MB" = whole(one_mb),
    "Ten need" = times(memory_growth)
  ),
  "select-layers" = list(Design = design, Right = fixed(accuracy, 2)),
  "real-layers" = list(
    Network = network, Family = family, Nodes = whole(nodes), Layers = layers,
    Edges = whole(edges), "Unobserved cells" = whole(unobserved),
    Groups = pair_text(ks, kr), Roles = roles
  ),
  "real-larva" = local({
    index <- rbind(
      fine.senders, fine.receivers, coarse.senders, coarse.receivers
    )
    list(
      Groups = paste0(
        c("Sender", "Receiver"), rep(c(", as chosen", ", coarsened"), each = 2)
      ),
      "Four layers" = fixed(index[, form == "layers"], 3),
      "Their sum" = fixed(index[, form == "sum"], 3),
      Better = form[max.col(index, "first")]
    )
  }),
  "select-roles" = list(
    Design = design, Draws = draws, Right = fixed(accuracy, 2)
  ),
  "test-networks" = list(
    Network = network, "p-value" = fixed(p_one_group, 2),
    Misfit = fixed(misfit, 2), "Edges drawn" = fixed(edges_drawn, 3)
  ),
  "test-refit" = list(
    Cell = sprintf("(%d,%d), n %d, degree %d", ks, kr, n, degree),
    Draws = whole(draws), "Labels refined" = fixed(refitted, 3),
    "Labels held" = fixed(labels_held, 3)
  ),
  "test-ties" = list(
    "Share of pairs tied" = fixed(share, 2), Draws = whole(draws),
    "The formula" = fixed(formula, 3), '`"auto"`' = fixed(auto, 3)
  ),
  "test-roles" = list(
    Cell = cell, Draws = draws, Rejected = fixed(rejected, 3)
  ),
  "select-accuracy intervals" = local({
    hard <- pmin(digof, rdigof) < 0.95
    means <- function(x) fixed(c(mean(x[hard]), mean(x[!hard])), 3)
    list(
      Cells = c("Hard", "Easy"), "Intervals cover the truth" = means(covered),
      "Are one pair" = means(single),
      "Missed, though the truth had more evidence" = means(truth_ahead)
    )
  }),
  "select-accuracy headline" = local({
    hard <- pmin(digof, rdigof) < 0.95
    right <- function(x) paste0(whole(100 * mean(x[hard])), "%")
    auc <- function(name) fixed(utils::tail(one_mode_networks()[[name]], 1), 3)
    list(
      Measure = c(
        "Both numbers right, where the paper's own rules often fail",
        "Mean AUC for hidden edges, on twelve public networks"
      ),
      "`select_scbm()`" = c(right(select_scbm), auc("digof_auc")),
      Others = c(
        paste0("DiGoF ", right(digof), ", RDiGoF ", right(rdigof)),
        paste0(
          "graph-tool ", auc("graph_tool_auc"), ", greed ", auc("greed_auc")
        )
      )
    )
  }),
  "select-accuracy" = accuracy_summary(result("select-accuracy")),
  "select-designs" = list(
    Design = design, Right = fixed(accuracy, 2),
    "Too many" = fixed(too_many, 2), "Chose correction" = fixed(corrected, 2)
  ),
  "test-size" = list(
    Cell = cell, Draws = whole(draws), "By formula" = fixed(by_formula, 2),
    Rejected = fixed(size, 3),
    "95% interval" = paste(fixed(low, 3), "to", fixed(high, 3))
  ),
  "test-power" = list(
    Networks = c("The paper's 24 cells", "n 5000, degree 5, (1,2) for (2,3)"),
    Draws = c(tapply(draws, n, sum)),
    Rejected = fixed(tapply(power, n, mean), 2)
  ),
  "test-looks" = list(
    "Two groups" = cell, Draws = draws, Rejected = fixed(all, 2),
    "By the main look alone" = fixed(main, 2)
  )
)

markdown <- function(columns) {
  row <- function(...) paste("|", paste(..., sep = " | "), "|")
  c(
    do.call(row, as.list(names(columns))),
    paste0("|---", strrep("|--:", length(columns) - 1), "|"),
    do.call(row, unname(as.list(columns)))
  )
}

for (page in c("README.md", "docs/performance.md", "docs/accuracy.md")) {
  lines <- readLines(page, encoding = "UTF-8")
  for (name in names(tables)) {
    start <- match(sprintf("<!-- %s -->", name), lines)
    origin <- sub(" .*", "", name)
    if (is.na(start) || !file.exists(result_file(origin))) next
    end <- start + match("<!-- end -->", lines[-seq_len(start)])
    table <- markdown(eval(tables[[name]], result(origin)))
    lines <- c(lines[seq_len(start)], table, lines[end:length(lines)])
  }
  writeLines(lines, page, useBytes = TRUE)
}

grDevices::png("docs/figures/quantiles.png", 750, 750, res = 150)
plot_quantiles(result("test-quantiles"))
invisible(grDevices::dev.off())
