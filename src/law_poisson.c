/* Counts, with a Gamma prior on each block. */
#include "law.h"

#include "special.h"

static double dispersion(double mean) {
  (void)mean;
  return 1;
}

static double chance(double rate) {
  return -expm1(-rate);
}

static double capped(double rate) {
  return rate < 1 ? rate : 1;
}

static double prior(double edges, double cells) {
  return cells / edges;
}

static double evidence(double b, double edges, double cells) {
  return log_gamma(1 + edges) - (1 + edges) * log(b + fmax(cells, 0));
}

static void scores(double b, double edges, double cells, double score[2]) {
  b += fmax(cells, 0);
  score[0] = log_gamma_slope(1 + edges) - log(b);
  score[1] = -(1 + edges) / b;
}

const cell_law law_poisson = {"poisson", dispersion, chance,
                              prior,     evidence,   scores};
const cell_law law_capped = {"capped", dispersion, capped,
                             prior,    evidence,   scores};
