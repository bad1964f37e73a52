# Rewrites the tables in docs/ from inst/measured/. Each stands between the
# comments <!-- name --> and <!-- end -->.
source("bench/common.R")
source("inst/measured/figures.R")

result <- function(name) utils::read.csv(result_file(name))
fixed <- function(x, digits) {
  ifelse(is.na(x), "", formatC(x, digits, format = "f", big.mark = ","))
}
whole <- function(x) fixed(x, 0)
times <- function(x) paste0(fixed(x, 1), "×")
duration <- function(x) {
  ifelse(x < 1, paste(signif(1000 * x, 3), "ms"), paste(signif(x, 3), "s"))
}
code <- function(x) gsub("([a-z_]+[(]A?[)])", "`\\1`", x)
bold_if <- function(text, flag) ifelse(flag, paste0("**", text, "**"), text)

mean_row <- function(table) {
  means <- lapply(table, function(x) {
    if (is.numeric(x)) mean(x, na.rm = TRUE) else ""
  })
  rbind(table, replace(means, 1, "Mean"))
}

# Each is evaluated among the columns of the result with its name.
tables <- alist(
  speed = list(
    Work = code(work), Baseline = duration(baseline_s),
    Release = duration(release_s), digof = duration(digof_s),
    "Faster than the baseline" = times(times_faster),
    "One thread" = duration(one_thread_s),
    "Gain from two" = fixed(thread_gain, 2)
  ),
  textbook = list(
    Work = code(work), Textbook = duration(textbook_s),
    digof = duration(digof_s), Faster = paste0(whole(times_faster), "×")
  ),
  kernels = c(
    list(Nodes = whole(n), Edges = whole(edges)),
    lapply(result("kernels")[-(1:2)], fixed, 3)
  ),
  dense = list(
    Work = work, Size = whole(n), Routine = paste0("`", routine, "`"),
    "Own, µs" = fixed(own_us, 2), "Library, µs" = fixed(library_us, 2)
  ),
  scaling = list(
    Function = code(paste0(call, "()")), "10,000 nodes" = duration(small_s),
    "100,000 nodes" = duration(large_s), Growth = times(time_growth),
    Steps = ifelse(small_steps > 0, paste(small_steps, "to", large_steps), ""),
    "Growth per step" = ifelse(small_steps > 0, times(growth_per_step), ""),
    "Peak MB" = whole(large_mb), "Its growth" = times(memory_growth),
    "Release's time" = duration(release_s), "Release's MB" = whole(release_mb)
  ),
  large = list(
    Network = network, Nodes = whole(nodes), Edges = whole(edges),
    Call = code(call), Result = ifelse(accepted, pair, "none accepted"),
    Time = duration(seconds), "Peak MB" = whole(peak_mb),
    "Input MB" = whole(input_mb)
  ),
  read = list(
    Edges = whole(edges), Time = duration(seconds),
    "Ratio to bare" = times(time_ratio), "Peak MB" = whole(mb),
    "Its ratio" = times(memory_ratio)
  ),
  "peer-blockmodels" = list(
    Truth = pair_text(ks, kr), n = n, rho = rho, Draws = draws,
    "digof right" = fixed(digof_right, 1),
    "blockmodels right" = fixed(blockmodels_right, 1),
    "gdim's rank right" = fixed(gdim_rank_right, 1),
    digof = duration(digof_s), blockmodels = duration(blockmodels_s),
    gdim = duration(gdim_s),
    "Faster than blockmodels" = paste0(whole(times_faster), "×")
  ),
  "peer-greed" = with(mean_row(result("peer-greed")), list(
    Network = network, "digof's pair" = digof_pair, "greed's" = greed_pair,
    "digof's AUC" = fixed(digof_auc, 3), "plug-in" = fixed(plug_in_auc, 3),
    "greed's" = fixed(greed_auc, 3),
    "digof's ARI" = fixed(digof_ari, 2), "greed's" = fixed(greed_ari, 2),
    digof = duration(digof_s), greed = duration(greed_s),
    Faster = paste0(whole(greed_s / digof_s), "×")
  )),
  "select-accuracy" = accuracy_summary(result("select-accuracy")),
  "select-designs" = list(
    Design = design, Right = fixed(accuracy, 2),
    "Too many" = fixed(too_many, 2), "Chose correction" = fixed(corrected, 2)
  ),
  "test-size" = list(
    Cell = cell, Draws = whole(draws), "By formula" = fixed(by_formula, 2),
    Rejected = bold_if(fixed(size, 3), size < 0.03 | size > 0.07),
    "95% interval" = paste(fixed(low, 3), "to", fixed(high, 3)),
    Missed = ifelse(missed, "yes", "")
  ),
  "test-power" = list(
    Cells = length(power), "Draws a cell" = draws[1],
    "Lowest power" = fixed(min(power), 2)
  ),
  "test-refit" = list(
    Truth = pair_text(ks, kr), n = n, "Mean degree" = degree,
    "Labels refined" = fixed(refitted, 3), "Labels held" = fixed(labels_held, 3)
  ),
  "test-ties" = list(
    "Share of pairs tied" = share, Formula = fixed(formula, 3),
    "`\"auto\"`" = fixed(auto, 3)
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

for (page in c("docs/performance.md", "docs/accuracy.md")) {
  lines <- readLines(page, encoding = "UTF-8")
  for (name in names(tables)) {
    start <- match(sprintf("<!-- %s -->", name), lines)
    if (is.na(start)) next
    end <- start + match("<!-- end -->", lines[-seq_len(start)])
    table <- markdown(eval(tables[[name]], result(name)))
    lines <- c(lines[seq_len(start)], table, lines[end:length(lines)])
  }
  writeLines(lines, page, useBytes = TRUE)
}

grDevices::png("docs/figures/quantiles.png", 750, 750, res = 150)
plot_quantiles(result("test-quantiles"))
invisible(grDevices::dev.off())
