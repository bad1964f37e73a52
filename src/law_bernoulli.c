/* Edges that are present or absent, with a Beta prior on each block. */
#include "law.h"

#include <math.h>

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

/* Turns the parts into the posterior's two parameters and their sum, and then
 * applies `f`. Rounding can leave a full block with more edges than cells. */
static void posterior(void (*f)(size_t, double *), const double prior[2],
                      block_batch *blocks) {
  for (int i = 0; i < blocks->n; i++) {
    const double edges = blocks->part[EDGES][i];
    const double absent = blocks->part[CELLS][i] - edges;
    blocks->part[0][i] = prior[0] + edges;
    blocks->part[1][i] = prior[1] + (absent > 0 ? absent : 0);
    blocks->part[2][i] = blocks->part[0][i] + blocks->part[1][i];
    blocks->result[i] = blocks->part[0][i] / blocks->part[2][i];
  }
  for (int p = 0; p < 3; p++)
    f(blocks->n, blocks->part[p]);
}

static void evidence(const cell_law *law, const kernel_set *kernel,
                     const double prior[2], block_batch *blocks) {
  (void)law;
  posterior(kernel->log_gamma, prior, blocks);
  for (int i = 0; i < blocks->n; i++)
    blocks->result[i] =
        blocks->part[0][i] + (blocks->part[1][i] - blocks->part[2][i]);
}

static void scores(const cell_law *law, const kernel_set *kernel,
                   const double prior[2], block_batch *blocks) {
  (void)law;
  posterior(kernel->digamma, prior, blocks);
  for (int i = 0; i < blocks->n; i++) {
    blocks->part[EDGES][i] = blocks->part[0][i] - blocks->part[1][i];
    blocks->part[CELLS][i] = blocks->part[1][i] - blocks->part[2][i];
  }
}

#define BERNOULLI                                                              \
  .parts = 2, .dispersion = binary_dispersion, .chance = chance,               \
  .slope = chance_slope, .prior_rate = prior_rate, .evidence = evidence,       \
  .scores = scores

const cell_law law_bernoulli = {.name = "bernoulli", BERNOULLI};

/* The same cells under the weights of the paper's functions. */
const cell_law law_capped = {.name = "capped", BERNOULLI};
