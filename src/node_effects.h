/* Node effects on the order of weights. Each edge has a hidden score: its two
 * nodes' effects, plus standard normal noise. Its weight is an unknown
 * increasing function of that score, so equal weights say only that their
 * scores lie in one interval. The function and the effects are estimated in
 * turn. */
#ifndef DIGOF_NODE_EFFECTS_H
#define DIGOF_NODE_EFFECTS_H

#include "labels.h"
#include "network.h"

typedef struct {
  double *effect[3]; /* of senders, receivers and blocks, the last by columns */
  double *information; /* on each block's effect */
  /* Each edge's noise lies between these; they are equal unless it is tied. */
  double *low, *high;
  /* Of the tied edges' intervals, by Laplace's method. */
  double evidence;
  /* Whether the effects leave next to nothing for the noise. */
  bool exhaustive;
} node_effects;

/* `edges` has a row for each receiver. Its values number the distinct weights
 * from 1 to `values`, lightest first. `degree` counts the edges that each node
 * would have if all its cells were observed. Unless `groups` is NULL, the score
 * also has an effect of its block, which averages 0 over each group. The
 * evidence is not charged for those. */
node_effects fit_node_effects(context *ctx, sparse_rows edges, int values,
                              const double *const degree[2],
                              const partition *groups);

#endif
