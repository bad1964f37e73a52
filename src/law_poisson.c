/* Counts, with a Gamma prior on each block. */
#include "law.h"

#include <math.h>

#include "context.h"

static double dispersion(double mean, double value) {
  (void)mean;
  (void)value;
  return 1;
}

static double chance(const cell_law *law, double rate) {
  (void)law;
  return -expm1(-rate);
}

static double hazard(const cell_law *law, double rate) {
  (void)law;
  return rate;
}

static double prior_rate(double edges, double cells) {
  return cells / edges;
}

void gamma_evidence(const cell_law *law, const kernel_set *kernel,
                    const double prior[2], block_row blocks, double *evidence) {
  (void)law;
  kernel->log_gamma_integral(blocks.width, prior, row_part(blocks, EDGES),
                             row_part(blocks, CELLS), evidence);
}

void gamma_scores(const cell_law *law, const kernel_set *kernel,
                  const double prior[2], block_row blocks, double *scores) {
  (void)law;
  const size_t n = blocks.width;
  double *const shape = scores, *const rate = scores + n;
  double *const mean = scores + 2 * n;
  for (size_t h = 0; h < n; h++) {
    shape[h] = prior[0] + row_part(blocks, EDGES)[h];
    rate[h] = prior[1] + at_least(row_part(blocks, CELLS)[h], 0);
    mean[h] = shape[h] / rate[h];
  }
  kernel->digamma(n, shape);
  kernel->log(n, rate);
  kernel->combine(n, -1, rate, 1, shape);
  kernel->combine(n, -1, mean, 0, rate);
}

const cell_law law_poisson = {.name = "poisson",
                              .valued = true,
                              .parts = 2,
                              .dispersion = dispersion,
                              .chance = chance,
                              .hazard = hazard,
                              .prior_rate = prior_rate,
                              .evidence = gamma_evidence,
                              .scores = gamma_scores};
