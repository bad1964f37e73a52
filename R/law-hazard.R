# Edges that are present or absent, between nodes with weights. A cell of rate x
# is empty with probability exp(-x - bend x^3).

#' Make such a law
#' @param bend Number; src/law_hazard.c has the same.
#' @noRd
hazard_law <- function(bend) {
  hazard <- function(rate) rate * (1 + bend * rate * rate)
  utils::modifyList(law_bernoulli, list(
    most = Inf,
    linear = FALSE,
    mean = function(rate) -expm1(-hazard(rate)),
    log_lik = function(rate, value, blocks) {
      sum(stats::pexp(hazard(rate), log.p = TRUE) + hazard(rate)) -
        sum(blocks$B * blocks$cells(1) + bend * blocks$B^3 * blocks$cells(3))
    }
  ))
}

# An edge is a hidden count of at least 1, so hubs fill up gradually.
law_cloglog <- hazard_law(0)

# The chance of an edge stays close to its rate until it is nearly certain.
law_cubic <- hazard_law(1.7)
