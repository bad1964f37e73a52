/* Edges that are present or absent, between nodes with weights. A cell of rate
 * x is empty with probability exp(-x - bend x^3), so empty cells cost nothing
 * to sum. Without a bend, an edge is a Poisson count of at least 1. With it,
 * the chance of an edge stays within 0.03 of x up to 0.85. */
#include "law.h"

#include <math.h>
#include <string.h>

static double hazard(const cell_law *law, double rate) {
  return rate * (1 + law->bend * rate * rate);
}

static double chance(const cell_law *law, double rate) {
  return -expm1(-hazard(law, rate));
}

static double chance_slope(const cell_law *law, double rate, double chance) {
  return (1 - chance) * rate * (1 + 3 * law->bend * rate * rate);
}

static double prior_rate(double edges, double cells) {
  return -1 / log1p(-edges / (cells + 1));
}

/* The log odds are log x + log(1 + bend x^2) + log((e^H - 1) / H). The second
 * term is convex in log x and the third in the hazard H, so each lies above
 * its tangent. */
static edge_bound bound(const cell_law *law, double log_rate) {
  const double rate = exp(log_rate), total = hazard(law, rate);
  const double present = -expm1(-total);
  edge_bound at = {.log_odds = total + log(present),
                   .count = 3 - 2 * rate / total,
                   .discount = 1 / present - 1 / total};
  at.constant = at.log_odds - at.count * log_rate - at.discount * total;
  const double slope = at.count * total;
  at.information = slope * slope * exp(-total) / (present * present);
  at.curvature = at.count + (1 - at.discount) * 6 * (total - rate);
  return at;
}

/* The cubic term leaves B no exact posterior. This Gamma has its mode and
 * curvature in log B. */
typedef struct {
  double shape[BATCH], log_rate[BATCH], cube[BATCH];
} gamma_batch;

static void posterior(const cell_law *law, const kernel_set *kernel,
                      const double prior[2], block_batch *blocks,
                      gamma_batch *q) {
  for (int i = 0; i < blocks->n; i++) {
    const double edges = blocks->part[EDGES][i] += prior[0];
    const double cells = prior[1] + fmax(blocks->part[CELLS][i], 0);
    const double cubes = law->bend * fmax(blocks->part[CUBES][i], 0);
    blocks->part[CELLS][i] = cells;
    blocks->part[CUBES][i] = cubes;
    /* The root of cells * mean + 3 cubes * mean^3 = edges, from above. */
    const double alone = edges / cells,
                 bent = 3 * cubes * alone * alone / cells;
    double share = bent > 1 ? 1 / cbrt(bent) : 1;
    for (int step = 0; step < 4; step++)
      share = (1 + 2 * bent * share * share * share) /
              (1 + 3 * bent * share * share);
    const double mean = blocks->result[i] = alone * share;
    const double shape = q->shape[i] = edges + 6 * cubes * mean * mean * mean;
    q->log_rate[i] = shape / mean;
    q->cube[i] = mean * mean * mean * (1 + (3 + 2 / shape) / shape);
  }
  kernel->log(blocks->n, q->log_rate);
}

static void cubic_evidence(const cell_law *law, const kernel_set *kernel,
                           const double prior[2], block_batch *blocks) {
  gamma_batch q;
  posterior(law, kernel, prior, blocks, &q);
  double slope[BATCH], gamma[BATCH];
  memcpy(slope, q.shape, blocks->n * sizeof(double));
  memcpy(gamma, q.shape, blocks->n * sizeof(double));
  kernel->digamma(blocks->n, slope);
  kernel->log_gamma(blocks->n, gamma);
  for (int i = 0; i < blocks->n; i++)
    blocks->result[i] = blocks->part[EDGES][i] * (slope[i] - q.log_rate[i]) -
                        blocks->part[CELLS][i] * blocks->result[i] -
                        blocks->part[CUBES][i] * q.cube[i] + gamma[i] +
                        q.shape[i] * (1 - slope[i]);
}

static void cubic_scores(const cell_law *law, const kernel_set *kernel,
                         const double prior[2], block_batch *blocks) {
  gamma_batch q;
  posterior(law, kernel, prior, blocks, &q);
  kernel->digamma(blocks->n, q.shape);
  for (int i = 0; i < blocks->n; i++) {
    blocks->part[EDGES][i] = q.shape[i] - q.log_rate[i];
    blocks->part[CELLS][i] = -blocks->result[i];
    blocks->part[CUBES][i] = -law->bend * q.cube[i];
  }
}

#define HAZARD                                                                 \
  .dispersion = binary_dispersion, .chance = chance, .hazard = hazard,         \
  .slope = chance_slope, .prior_rate = prior_rate, .bound = bound

const cell_law law_cloglog = {.name = "cloglog",
                              .parts = 2,
                              .evidence = gamma_evidence,
                              .scores = gamma_scores,
                              HAZARD};
const cell_law law_cubic = {.name = "cubic",
                            .parts = 3,
                            .bend = 1.7,
                            .evidence = cubic_evidence,
                            .scores = cubic_scores,
                            HAZARD};
