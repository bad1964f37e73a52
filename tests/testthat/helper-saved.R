# What a saved fit must keep giving; the scripts in fixtures/ store it.
kept_values <- function(fit) {
  rows <- function(x) utils::head(x, 4)
  list(
    coef = coef(fit), blocks = tidy(fit), nodes = as.data.frame(fit),
    fitted = rows(fitted(fit)),
    response = rows(predict(fit, type = "response")),
    residuals = rows(residuals(fit)),
    pearson = rows(residuals(fit, type = "pearson")),
    log_lik = logLik(fit),
    intervals = confint(fit),
    posterior = if (!is.null(fit[["soft"]])) {
      rows(predict(fit, type = "posterior"))
    }
  )
}

# The path of a fixture that is yet to be written, from the top of the checkout.
new_fixture <- function(name) {
  file <- file.path("tests/testthat/fixtures", name)
  if (file.exists(file)) {
    stop(file, " exists. A new format gets a new fixture.", call. = FALSE)
  }
  file
}
