/* The prior of node weights, learned from the network. A node falls in one of a
 * few classes, and given that, each of its weights (a slot: one side in one
 * layer) is Gamma around the class's own mean. This bends to any law of hubs,
 * and lets a node that is a hub in one slot be one in the others for free. */
#ifndef DIGOF_WEIGHT_PRIOR_H
#define DIGOF_WEIGHT_PRIOR_H

#include "mixture.h"

enum { MOST_CLASSES = 16 };

/* As in gamma_weights, with zeros up to a multiple of BATCH. */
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

/* The classes of up to BATCH nodes. */
typedef struct {
  const weight_prior *prior;
  int first, count;
  double share[MOST_CLASSES][BATCH];
} classed_nodes;

/* Their weights in one slot, were they all of one class. */
gamma_weights class_weights(const context *ctx, weight_data data,
                            const classed_nodes *nodes, int slot, int c);

/* Called for each batch, on any thread. Its value is added to the evidence. */
typedef struct {
  double (*visit)(const context *ctx, const void *job,
                  const classed_nodes *nodes);
  const void *job;
} class_visitor;

/* Some steps of EM from `start`. Then the visitor, if any, sees every node. */
weight_prior weight_prior_fit(context *ctx, weight_data data,
                              const weight_prior *start, int steps,
                              const class_visitor *visitor);

#endif
