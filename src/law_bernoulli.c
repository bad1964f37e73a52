/* Edges that are present or absent, with a Beta prior on each block. */
#include "law.h"

#include <math.h>
#include <string.h>

#include "labels.h"

/* Levels that are all alike leave rounding error, which is no variance. */
double binary_dispersion(double mean, double value) {
  return value - mean > 1e-13 ? value - mean : 0;
}

static double chance(const cell_law *law, double rate) {
  (void)law;
  return rate < 1 ? rate : 1;
}

static double chance_slope(const cell_law *law, double rate, double chance) {
  (void)law;
  return rate < 1 ? chance : 0;
}

/* A complete network would otherwise get b = 0. */
static double prior_rate(double edges, double cells) {
  return fmax(cells / edges - 1, 1 / cells);
}

static void evidence(const cell_law *law, const kernel_set *kernel,
                     const double prior[2], block_row blocks,
                     double *evidence) {
  (void)law;
  kernel->log_beta(blocks.width, prior, row_part(blocks, EDGES),
                   row_part(blocks, CELLS), evidence);
}

/* Rounding can leave a full block with more edges than cells. */
static void scores(const cell_law *law, const kernel_set *kernel,
                   const double prior[2], block_row blocks, double *scores) {
  (void)law;
  const size_t n = blocks.width;
  double *const present = scores, *const absent = scores + n;
  double *const all = scores + 2 * n, mean[MAX_GROUPS];
  for (size_t h = 0; h < n; h++) {
    const double edges = row_part(blocks, EDGES)[h];
    present[h] = prior[0] + edges;
    absent[h] = prior[1] + at_least(row_part(blocks, CELLS)[h] - edges, 0);
    all[h] = present[h] + absent[h];
    mean[h] = present[h] / all[h];
  }
  kernel->digamma(3 * n, scores);
  kernel->combine(n, -1, absent, 1, present);
  kernel->combine(n, -1, all, 1, absent);
  memcpy(all, mean, n * sizeof(double));
}

#define BERNOULLI                                                              \
  .even = true, .parts = 2, .dispersion = binary_dispersion, .chance = chance, \
  .slope = chance_slope, .prior_rate = prior_rate, .evidence = evidence,       \
  .scores = scores

const cell_law law_bernoulli = {.name = "bernoulli", BERNOULLI};

/* The same cells under the weights of the paper's functions. */
const cell_law law_capped = {.name = "capped", BERNOULLI};
