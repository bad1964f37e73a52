# Edges that are present or absent, between nodes with weights. A cell of rate x
# is empty with probability exp(-H(x)), for a polynomial H, the hazard.

#' Make such a law
#' @param ... Numbers, the coefficients of x, x^2 and so on; src/law_hazard.c
#'   has the same.
#' @noRd
hazard_law <- function(...) {
  terms <- c(...)
  hazard <- function(rate) {
    total <- 0
    for (term in rev(terms)) total <- (total + term) * rate
    total
  }
  utils::modifyList(law_bernoulli, list(
    most = Inf,
    linear = FALSE,
    # Rounding would make the likeliest edges certain.
    mean = function(rate) -expm1(-pmin(hazard(rate), 34)),
    log_lik = function(rate, value, blocks) {
      all <- vapply(which(terms > 0), function(power) {
        terms[power] * sum(blocks$B^power * blocks$cells(power))
      }, 0)
      sum(stats::pexp(hazard(rate), log.p = TRUE) + hazard(rate)) - sum(all)
    }
  ))
}

# An edge is a hidden count of at least 1, so hubs fill up gradually.
law_cloglog <- hazard_law(1)

# The chance of an edge stays close to its rate until it is nearly certain.
law_cubic <- hazard_law(1, 0, 1.7)

# Closer still, by the series of -log(1 - x). It has too many terms for the
# search, but a bootstrap must fill hubs up just as the network does.
law_straight <- hazard_law(1, 1 / 2, 1 / 3, 1 / 4, 0, 0, 1)
