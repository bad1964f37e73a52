/* Node effects on the order of weights. Each edge has a hidden score: its two
 * nodes' effects, plus standard normal noise. Its weight is an unknown
 * increasing function of that score, so equal weights say only that their
 * scores lie in one interval. The function and the effects are estimated in
 * turn. */
#ifndef DIGOF_NODE_EFFECTS_H
#define DIGOF_NODE_EFFECTS_H

#include "network.h"

enum { SCALE_POINTS = 256 };

typedef struct {
  double *effect[2];
  /* The law of all scores together: the log odds of being below each. */
  double score[SCALE_POINTS], log_odds[SCALE_POINTS];
  /* Each edge's noise lies between these; they are equal unless it is tied. */
  double *low, *high;
  /* Of the tied edges' intervals, by Laplace's method. */
  double evidence;
  /* Whether the effects leave next to nothing for the noise. */
  bool exhaustive;
} node_effects;

/* `edges` has a row for each receiver. Its values number the distinct weights
 * from 1 to `values`, lightest first. */
node_effects fit_node_effects(context *ctx, sparse_rows edges, int values);

#endif
