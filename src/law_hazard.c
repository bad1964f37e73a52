/* Edges that are present or absent, between nodes with weights. A cell of rate
 * x is empty with probability exp(-x - bend x^3), so empty cells cost nothing
 * to sum. Without a bend, an edge is a Poisson count of at least 1. With it,
 * the chance of an edge stays within 0.03 of x up to 0.85. */
#include "law.h"

#include <math.h>
#include <string.h>

#include "labels.h"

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

/* Less `count` times log x, the log odds lie above their tangent in the hazard.
 * The least count for which they do gives the closest bound: never over 4/3,
 * and 1 where an edge is either unlikely or all but certain. */
static edge_bound bound(const cell_law *law, double log_rate) {
  const double rate = exp(log_rate), total = hazard(law, rate);
  const double present = -expm1(-total), slope = 3 * total - 2 * rate;
  edge_bound at = {.log_odds = total + log(present),
                   .count =
                       fmin(fmin(slope / total, 4.0 / 3), fmax(1.6 / rate, 1))};
  at.discount = 1 / present - at.count / slope;
  at.constant = at.log_odds - at.count * log_rate - at.discount * total;
  at.information = slope * slope * exp(-total) / (present * present);
  at.curvature = at.count + (1 - at.discount) * 6 * (total - rate);
  return at;
}

/* The cubic term leaves B no exact posterior. This Gamma has its mode and
 * curvature in log B. */
typedef struct {
  double shape[MAX_GROUPS], log_rate[MAX_GROUPS];
  double mean[MAX_GROUPS], cube[MAX_GROUPS];
} gamma_row;

static void posterior(const cell_law *law, const kernel_set *kernel,
                      const double prior[2], block_row blocks, gamma_row *q) {
  for (size_t h = blocks.count; h < blocks.width; h++)
    q->shape[h] = q->log_rate[h] = q->mean[h] = q->cube[h] = 1;
  for (int h = 0; h < blocks.count; h++) {
    const double edges = prior[0] + row_part(blocks, EDGES)[h];
    const double cells = prior[1] + at_least(row_part(blocks, CELLS)[h], 0);
    const double cubes = law->bend * at_least(row_part(blocks, CUBES)[h], 0);
    /* The root of cells * mean + 3 cubes * mean^3 = edges, from above. */
    const double alone = edges / cells,
                 bent = 3 * cubes * alone * alone / cells;
    double share = bent > 1 ? 1 / cbrt(bent) : 1;
    for (int step = 0; step < 4; step++)
      share = (1 + 2 * bent * share * share * share) /
              (1 + 3 * bent * share * share);
    const double mean = q->mean[h] = alone * share;
    const double shape = q->shape[h] = edges + 6 * cubes * mean * mean * mean;
    q->log_rate[h] = shape / mean;
    q->cube[h] = law->bend * mean * mean * mean * (1 + (3 + 2 / shape) / shape);
  }
  kernel->log(blocks.width, q->log_rate);
}

static void cubic_evidence(const cell_law *law, const kernel_set *kernel,
                           const double prior[2], block_row blocks,
                           double *evidence) {
  gamma_row q;
  posterior(law, kernel, prior, blocks, &q);
  double slope[MAX_GROUPS];
  memcpy(slope, q.shape, blocks.width * sizeof(double));
  memcpy(evidence, q.shape, blocks.width * sizeof(double));
  kernel->digamma(blocks.width, slope);
  kernel->log_gamma(blocks.width, evidence);
  for (int h = 0; h < blocks.count; h++)
    evidence[h] +=
        (prior[0] + row_part(blocks, EDGES)[h]) * (slope[h] - q.log_rate[h]) -
        (prior[1] + at_least(row_part(blocks, CELLS)[h], 0)) * q.mean[h] -
        at_least(row_part(blocks, CUBES)[h], 0) * q.cube[h] +
        q.shape[h] * (1 - slope[h]);
}

static void cubic_scores(const cell_law *law, const kernel_set *kernel,
                         const double prior[2], block_row blocks,
                         double *scores) {
  gamma_row q;
  posterior(law, kernel, prior, blocks, &q);
  kernel->digamma(blocks.width, q.shape);
  for (size_t h = 0; h < blocks.width; h++) {
    scores[EDGES * blocks.width + h] = q.shape[h] - q.log_rate[h];
    scores[CELLS * blocks.width + h] = -q.mean[h];
    scores[CUBES * blocks.width + h] = -q.cube[h];
    scores[MOST_PARTS * blocks.width + h] = q.mean[h];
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
