# Edges that are present or absent, between nodes with weights. A cell of rate x
# is empty with probability exp(-x - bend x^3), whose exponent is the hazard.

#' Make such a law
#' @param name String: its name in src/law_hazard.c, which holds the bend.
#' @noRd
hazard_law <- function(name) {
  bend <- function() .Call(C_bend, name)
  hazard <- function(rate) rate * (1 + bend() * rate * rate)
  utils::modifyList(law_bernoulli, list(
    most = Inf,
    linear = FALSE,
    # Rounding would make the likeliest edges certain.
    mean = function(rate) -expm1(-pmin(hazard(rate), 34)),
    log_lik = function(rate, value, blocks) {
      total <- function(power) sum(blocks$B^power * blocks$cells(power))
      sum(stats::pexp(hazard(rate), log.p = TRUE) + hazard(rate)) - total(1) -
        if (bend() > 0) bend() * total(3) else 0
    }
  ))
}

# An edge is a hidden count of at least 1, so hubs fill up gradually.
law_cloglog <- hazard_law("cloglog")

# The chance of an edge stays close to its rate until it is nearly certain.
law_cubic <- hazard_law("cubic")
