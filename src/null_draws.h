/* The statistics of networks drawn from a model of 0/1 layers. Each thread
 * takes a whole draw, since a small network's products are too short to share.
 */
#ifndef DIGOF_NULL_DRAWS_H
#define DIGOF_NULL_DRAWS_H

#include "layers.h"
#include "operator.h"
#include "sample.h"

typedef struct {
  int layers;
  const edge_law *law; /* of each layer; all have the same groups */
  const layer *blank;  /* each layer's unobserved cells, and nothing else */
  const double *tied;  /* each layer's share of tied pairs */
  const int *lead; /* the earlier layer that each follows, from 1; 0 for none */
  const double *led; /* in this share of its cells */
  bool same_cells;   /* all follow in the same cells, or each in its own */
  double edges;      /* about how many a draw has; it steers only threads */
  network_layout layout;
  const model_spec *refit; /* by which labels are refined; NULL to hold them */
  int looks;               /* statistics of each draw */
  const model_spec *statistic; /* of each look */
  solver_settings solver;
} null_model;

/* A draw depends on its seed alone. One with too many edges gives NaN. `found`
 * gets the looks of each in turn. */
void draw_statistics(context *ctx, const null_model *null, int count,
                     const int *seeds, solver_result *found);

#endif
