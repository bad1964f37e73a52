/* The means of cells that can fill up, between nodes with weights.
 *
 * A product of degrees overstates the cells between hubs and understates the
 * rest of their rows, which would pass for groups. Here a cell's mean is a
 * law's curve at such a product, with weights and block rates that give nodes
 * their degrees and blocks their totals.
 *
 * Only a few degrees in each group, the knots, are solved for. A node's row
 * lies between those of two knots as its degree does, so it adds up too. */
#ifndef DIGOF_SATURATION_H
#define DIGOF_SATURATION_H

#include "blocks.h"
#include "knots.h"

typedef struct {
  const cell_law *law; /* whose curve leaves the least sum of squares */
  knot_matrix means, variances; /* 0 for nodes that were not observed */
} saturated_model;

static inline bool can_saturate(model_spec spec) {
  return spec.weighted && !spec.law->valued;
}

/* `product` has weights, and gives the degrees and totals. */
saturated_model saturate(context *ctx, const layer *one,
                         const block_model *product);

#endif
