/* The co-block model for given groups: the mean of cell (i, j) is
 * B[g(i), h(j)], times the two nodes' weights under degree correction. */
#ifndef DIGOF_BLOCKS_H
#define DIGOF_BLOCKS_H

#include "labels.h"
#include "law.h"
#include "layers.h"

typedef struct {
  partition groups[2];
  const double *mean;      /* B, by rows */
  const double *weight[2]; /* NULL without degree correction */
  const double *value;     /* each block's squares over its total; NULL for 1 */
} block_model;

typedef struct {
  const layer_set *layers;
  model_spec spec;
  const block_model *models; /* one for each layer */
  bool of_squares; /* values have mean 0, and the models are of their squares */
} modelled_layers;

/* Values that the law does not count are levels of weight, from 1. */
static inline bool has_levels(model_spec spec, const layer *one) {
  return one->net.counts && !spec.law->valued;
}

/* The sum of each block's values, by rows. */
double *block_totals(context *ctx, const sparse_rows *edges,
                     const partition groups[2]);

/* A model for each layer. B is each block's total over its observed cells,
 * diagonal ones included, as in the paper. A node's weight is its degree over
 * its group's mean degree, or over what is left of that where there are holes.
 *
 * A model of counts that is to be `scored` leaves the diagonal out: always for
 * the regularised residual, and for the paper's where counts are so large that
 * it would pass for misfit. So does one of levels, if they vary little, and any
 * whose residuals are summed, since the bias would add up. */
block_model *blocks_estimate(context *ctx, const layer_set *layers,
                             const partition groups[2], model_spec spec,
                             bool scored);

static inline modelled_layers modelled(context *ctx, const layer_set *layers,
                                       const partition groups[2],
                                       model_spec spec, bool scored) {
  return (modelled_layers){
      layers, spec, blocks_estimate(ctx, layers, groups, spec, scored), false};
}

#endif
