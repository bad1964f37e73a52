# Compares a rate of ours with a published one.

# Both rates are estimates, so the two counts are compared by Fisher's exact
# test. `differs` judges each cell alone; `differs_holm` allows for how many
# there are.
compare_rates <- function(count, reps, published, published_reps) {
  theirs <- round(published * published_reps)
  p_value <- mapply(function(...) {
    stats::fisher.test(matrix(c(...), 2), conf.int = FALSE)$p.value
  }, count, reps - count, theirs, published_reps - theirs)
  data.frame(
    published = published, ours = count / reps, differs = p_value < 0.05,
    differs_holm = stats::p.adjust(p_value, "holm") < 0.05
  )
}

# One rule of our accuracy table beside its published column, in that order.
compare_accuracy <- function(accuracy, method, setting) {
  published <- digof::qing2025$accuracy
  cell <- c("ks", "kr", "n", "rho")
  ours <- accuracy[accuracy$method == method & accuracy$setting == setting, ]
  ours <- ours[match(
    do.call(paste, published[cell]), do.call(paste, ours[cell])
  ), ]
  data.frame(
    published[cell],
    compare_rates(ours$correct, ours$reps, published[[method]], published$reps)
  )
}
