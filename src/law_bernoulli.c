/* Edges that are present or absent, with a Beta prior on each block. */
#include "law.h"

#include "special.h"

static double dispersion(double mean) {
  return 1 - mean;
}

static double chance(double rate) {
  return rate < 1 ? rate : 1;
}

/* A complete network would otherwise get b = 0. */
static double prior(double edges, double cells) {
  return fmax(cells / edges - 1, 1 / cells);
}

/* Rounding can leave a full block with slightly more edges than cells. */
static double posterior_b(double b, double edges, double cells) {
  return b + (cells > edges ? cells - edges : 0);
}

static double evidence(double b, double edges, double cells) {
  b = posterior_b(b, edges, cells);
  return log_gamma(1 + edges) + (log_gamma(b) - log_gamma(1 + edges + b));
}

static void scores(double b, double edges, double cells, double score[2]) {
  b = posterior_b(b, edges, cells);
  score[0] = log_gamma_slope(1 + edges) - log_gamma_slope(b);
  score[1] = log_gamma_slope(b) - log_gamma_slope(1 + edges + b);
}

const cell_law law_bernoulli = {"bernoulli", dispersion, chance,
                                prior,       evidence,   scores};
