# Makes data/qing2025.rda from the LaTeX source of arXiv:2508.14816:
#   Rscript data-raw/qing2025.R path/to/paper.tex
# Tables are parsed. Figures that the paper gives only in its text are typed.

tex <- readLines(commandArgs(trailingOnly = TRUE)[1], warn = FALSE)

# The lines of the table with this label.
table_lines <- function(label) {
  start <- grep(paste0("\\label{", label, "}"), tex, fixed = TRUE)
  ends <- grep("\\end{tabular}", tex, fixed = TRUE)
  tex[start:min(ends[ends > start])]
}

# A matrix of the numbers in each line.
numbers <- function(lines) {
  found <- regmatches(lines, gregexpr("[0-9]+([.][0-9]+)?", lines))
  do.call(rbind, lapply(found, as.numeric))
}

# A table whose rows come in blocks, each headed by its true pair.
blocked_table <- function(label) {
  lines <- table_lines(label)
  is_head <- grepl("^\\\\multirow.*[(][0-9],[0-9][)]", lines)
  is_row <- grepl("^& ", lines)
  pairs <- numbers(lines[is_head])[, 2:3]
  cbind(pairs[cumsum(is_head)[is_row], ], numbers(lines[is_row]))
}

wide <- blocked_table("tab:accuracy")
row <- rep(seq_len(nrow(wide)), each = 4)
accuracy <- data.frame(
  ks = wide[row, 1], kr = wide[row, 2], n = wide[row, 3], rho = 1:4 / 10,
  digof = c(t(wide[, 4:7])), rdigof = c(t(wide[, 8:11])), reps = 100
)

rejection <- data.frame(blocked_table("tab:size_power"), 200)
names(rejection) <- c("true_ks", "true_kr", "ks", "kr", "rate", "reps")

listed <- numbers(grep("^[1-8] &", table_lines("tab:lex_order"), value = TRUE))
candidates <- data.frame(matrix(t(listed), ncol = 3, byrow = TRUE))
names(candidates) <- c("m", "ks", "kr")
candidates <- candidates[order(candidates$m), ]

sizes <- grep("&Unknown", table_lines("realdata"), value = TRUE)
sizes <- do.call(rbind, strsplit(sizes, "&"))
pairs <- numbers(grep("& [(]", table_lines("realdataKsKr"), value = TRUE))
networks <- data.frame(
  network = sizes[, 1],
  konect = c(
    "moreno_hens", "moreno_innovation", "librec-filmtrust-trust",
    "opsahl-openflights", "wikipedia_link_rue", "wikipedia_link_xal"
  ),
  n = as.numeric(sizes[, 5]), edges = as.numeric(sizes[, 6]),
  ks = pairs[, 1], kr = pairs[, 2], m = pairs[, 3],
  ratio_below = c(5, 15, 2.5, 2.5, 2.5, 2.5)
)

peaks <- data.frame(n = c(600, 1200), m = 12, ratio_above = c(400, 1500))

counts <- c("true_ks", "true_kr", "ks", "kr", "n", "m", "edges", "reps")
qing2025 <- lapply(
  mget(c("accuracy", "rejection", "candidates", "peaks", "networks")),
  function(table) {
    whole <- intersect(names(table), counts)
    table[whole] <- lapply(table[whole], as.integer)
    rownames(table) <- NULL
    table
  }
)
save(qing2025, file = file.path("data", "qing2025.rda"), compress = "xz")
