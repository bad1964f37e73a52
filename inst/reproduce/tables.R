# Reduces each study of studies.R to the small table that the package stores.

# The two words after the colon in an estimator's name, as two columns.
name_parts <- function(study, names) {
  utils::read.table(text = sub(".*:", "", study$estimator), col.names = names)
}

# One row for each combination of `keys`, sorted by them.
reduce_by <- function(keys, values, reduce) {
  groups <- split(seq_len(nrow(keys)), rev(keys), drop = TRUE)
  rows <- lapply(groups, function(i) {
    data.frame(keys[i[1], ], reps = length(i), reduce(values[i, ]))
  })
  do.call(rbind, unname(rows))
}

null_table <- function(study) {
  summary(study)[c("ks", "kr", "n", "rho", "reps", "mean", "mc_error")]
}

rejection_table <- function(study) {
  keys <- data.frame(
    true_ks = study$ks, true_kr = study$kr, name_parts(study, c("ks", "kr"))
  )
  reduce_by(keys, as.data.frame(study), function(draws) {
    list(
      rejected = sum(draws$value >= draws$n^-0.2),
      lowest = min(draws$value), highest = max(draws$value)
    )
  })
}

# `early` counts the draws on which a rule stopped before the true pair.
accuracy_table <- function(study) {
  study <- as.data.frame(study)
  keys <- data.frame(
    name_parts(study, c("method", "setting")),
    study[intersect(c("ks", "kr", "n", "rho"), names(study))]
  )
  short <- study$ks_true + study$kr_true - study$ks_hat - study$kr_hat
  early <- short > 0 | (short == 0 & study$ks_hat < study$ks_true)
  reduce_by(keys, data.frame(correct = study$correct, early), function(draws) {
    lapply(draws, sum)
  })
}

paths_table <- function(study) {
  ratios <- function(x) abs(c(NA, x[-length(x)]) / x)
  data.frame(
    n = study$n, m = stats::ave(study$n, study$n, FUN = seq_along),
    name_parts(study, c("ks", "kr")), statistic = study$value,
    ratio = stats::ave(study$value, study$n, FUN = ratios)
  )
}

peaks_table <- function(study) {
  data.frame(n = study$n, replicate = study$replicate, ratio = study$value)
}

paper_tables <- list(
  null = null_table, rejection = rejection_table, accuracy = accuracy_table,
  thresholds = accuracy_table, paths = paths_table, peaks = peaks_table
)

# The first draw of the first cell, by which a costly study is checked cheaply.
first_draw <- function(study) {
  first <- as.data.frame(study)[study$cell == 1 & study$replicate == 1, ]
  data.frame(
    first[c("estimator", "ks_hat", "kr_hat")],
    value = ifelse(is.na(first$value), first$statistic, first$value)
  )
}
