/* What a cell holds, given its rate: its block's entry of B times its two
 * nodes' weights. The model asks a law and never inspects it. Each law is a
 * file law_*.c, listed in law.c, and has a twin in R/law-*.R. */
#ifndef DIGOF_LAW_H
#define DIGOF_LAW_H

#include <stdbool.h>

#include "kernel.h"

/* A block's log likelihood is linear in up to three totals: its edges, its
 * cells by their weights, and its cells by the cubes of their weights. */
enum { EDGES, CELLS, CUBES, MOST_PARTS };

/* The `count` blocks of one group. Each part has `width` entries, a multiple of
 * the kernel's lanes, and those past the count are 0. */
typedef struct {
  const double *at;
  size_t width;
  int count;
} block_row;

static inline const double *row_part(block_row blocks, int part) {
  return blocks.at + part * blocks.width;
}

/* For all x, an edge's log odds are at least
 * count * log x + discount * hazard(x) + constant. */
typedef struct {
  double log_odds, count, discount, constant;
  /* About log x: what the edge says, and what its bound seems to say. */
  double information, curvature;
} edge_bound;

typedef struct cell_law cell_law;
struct cell_law {
  const char *name;
  bool valued; /* it counts the values of edges */
  bool even;   /* it treats edges and their absence alike */
  int parts;   /* 0 if it has no evidence */
  double bend; /* the hazard, -log P(no edge), is x + bend * x^3 */

  /* The variance over the mean. `value` is the mean square over the mean. */
  double (*dispersion)(double mean, double value);
  /* The chance that a cell is occupied. */
  double (*chance)(const cell_law *law, double rate);
  /* -log(1 - chance); NULL where the chance is the cheaper of the two. */
  double (*hazard)(const cell_law *law, double rate);
  /* The chance's derivative in the log of the rate, for cells that can fill up.
   */
  double (*slope)(const cell_law *law, double rate, double chance);

  /* The second parameter of a block's prior over its first, for a prior that is
   * centred on this density. */
  double (*prior_rate)(double edges, double cells);
  /* Each block's log marginal likelihood, but for the prior's constant. */
  void (*evidence)(const cell_law *law, const kernel_set *kernel,
                   const double prior[2], block_row blocks, double *evidence);
  /* The expected log likelihood that one more of each total adds, laid out like
   * them, and then the posterior mean of B. */
  void (*scores)(const cell_law *law, const kernel_set *kernel,
                 const double prior[2], block_row blocks, double *scores);
  /* The bound that is exact where the score of an edge is `log_rate`. NULL if
   * the log odds are that score itself. */
  edge_bound (*bound)(const cell_law *law, double log_rate);
};

/* How a node's sender and receiver group are related. */
typedef enum { SEPARATE, LINKED, SAME } role_kind;

/* Whole cells; or among edges, their levels, or whether that is the middle. */
typedef enum { OF_CELLS, OF_LEVELS, OF_MIDDLE } contrast_kind;

typedef struct {
  const cell_law *law;
  bool weighted;    /* nodes have weights */
  bool centred;     /* on 1 in each group; see weights.h */
  bool regularised; /* the residual's scaling */
  role_kind roles;
  /* Of the likelihood: one for all layers, or one for each. */
  const double *power;
  int powers;
  /* Whether each layer's blocks are all one; NULL if no layer's are. */
  const int *flat;
  int flats;
  contrast_kind contrast; /* of which the residual is taken */
  int only_layer;         /* likewise, from 1; 0 for all together */
  bool summed;            /* the residuals of all layers are added up */
  bool keeps_loops;       /* in every mean of counts, as version 0.1.0 did */
} model_spec;

extern const cell_law law_bernoulli, law_capped, law_poisson, law_cloglog,
    law_cubic;

/* NULL if there is no such law. */
const cell_law *law_named(const char *name);

/* Shared by the laws of 0/1 cells. */
double binary_dispersion(double mean, double value);

/* Shared by the laws whose blocks have a Gamma prior. */
void gamma_evidence(const cell_law *law, const kernel_set *kernel,
                    const double prior[2], block_row blocks, double *evidence);
void gamma_scores(const cell_law *law, const kernel_set *kernel,
                  const double prior[2], block_row blocks, double *scores);

#endif
