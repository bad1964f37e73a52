/* Counts, with a Gamma prior on each block. */
#include "law.h"

#include <math.h>
#include <string.h>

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

/* Turns the parts into the posterior's shape and rate, and the rate's log. */
static void posterior(const kernel_set *kernel, const double prior[2],
                      block_batch *blocks) {
  for (int i = 0; i < blocks->n; i++) {
    const double cells = blocks->part[CELLS][i];
    blocks->part[0][i] += prior[0];
    blocks->part[1][i] = blocks->part[2][i] =
        prior[1] + (cells > 0 ? cells : 0);
  }
  kernel->log(blocks->n, blocks->part[2]);
}

void gamma_evidence(const cell_law *law, const kernel_set *kernel,
                    const double prior[2], block_batch *blocks) {
  (void)law;
  posterior(kernel, prior, blocks);
  memcpy(blocks->result, blocks->part[0], blocks->n * sizeof(double));
  kernel->log_gamma(blocks->n, blocks->result);
  for (int i = 0; i < blocks->n; i++)
    blocks->result[i] -= blocks->part[0][i] * blocks->part[2][i];
}

void gamma_scores(const cell_law *law, const kernel_set *kernel,
                  const double prior[2], block_batch *blocks) {
  (void)law;
  posterior(kernel, prior, blocks);
  for (int i = 0; i < blocks->n; i++) {
    blocks->result[i] = blocks->part[0][i] / blocks->part[1][i];
    blocks->part[CELLS][i] = -blocks->result[i];
  }
  kernel->digamma(blocks->n, blocks->part[EDGES]);
  kernel->combine(blocks->n, -1, blocks->part[2], 1, blocks->part[EDGES]);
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
