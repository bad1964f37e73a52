/* The prior of node weights, learned from the network. A node falls in one of a
 * few classes, and given that, each of its weights (a slot: one side in one
 * layer) is Gamma around the class's own mean. This bends to any law of hubs,
 * and lets a node that is a hub in one slot be one in the others for free. */
#ifndef DIGOF_WEIGHT_PRIOR_H
#define DIGOF_WEIGHT_PRIOR_H

#include "context.h"

enum { MOST_CLASSES = 16 };

/* The likelihood of node i's weight a is a^count[i] exp(-a exposure[i]). */
typedef struct {
  double *count, *exposure;
} weight_slot;

typedef struct {
  int n, slots;
  const weight_slot *slot;
} weight_data;

typedef struct {
  double shape, mean[MOST_CLASSES];
} slot_prior;

typedef struct {
  int classes;
  double share[MOST_CLASSES];
  slot_prior *slot;
  /* The log marginal likelihood, less half a log of the nodes that determine
   * each of the numbers above. */
  double evidence;
} weight_prior;

/* With as many classes, up to `most`, as have the most evidence. */
weight_prior weight_prior_choose(context *ctx, weight_data data, int most);

/* Some steps of EM from `start`. `member` gets each node's classes, in rows of
 * whole vectors. */
weight_prior weight_prior_fit(context *ctx, weight_data data,
                              const weight_prior *start, int steps,
                              double *member);

#endif
