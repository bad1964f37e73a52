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
      open <- blocks$cells(0) > blocks$edges
      total <- function(power) sum((blocks$B^power * blocks$cells(power))[open])
      empty <- total(1) + bend() * total(3) -
        sum(hazard(rate[open[blocks$of_edge]]))
      sum(stats::pexp(hazard(rate), log.p = TRUE)) - empty
    }
  ))
}

# An edge is a hidden count of at least 1, so hubs fill up gradually.
law_cloglog <- hazard_law("cloglog")

# The chance of an edge stays close to its rate until it is nearly certain.
law_cubic <- hazard_law("cubic")
