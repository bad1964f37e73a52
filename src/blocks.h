/* The co-block model for given groups: the mean of cell (i, j) is
 * B[g(i), h(j)], times the two nodes' weights under degree correction. */
#ifndef DIGOF_BLOCKS_H
#define DIGOF_BLOCKS_H

#include "labels.h"
#include "network.h"

typedef struct {
  partition groups[2];
  const double *mean;      /* B, by rows */
  const double *weight[2]; /* NULL without degree correction */
} block_model;

/* B is each block's total over its cells, diagonal ones included, as in the
 * paper. A node's weight is its degree over its group's mean degree. */
block_model blocks_estimate(context *ctx, const network *net,
                            const partition groups[2], bool weighted);

#endif
