/* A prepared matrix, as block_matrix.c makes it and block_product.c reads it.
 */
#ifndef DIGOF_BLOCK_DIRECTION_H
#define DIGOF_BLOCK_DIRECTION_H

#include "block_matrix.h"

/* The product that has the nodes of one side as its rows.
 *
 * W reaches the edges in one of two ways. Either x is copied once for each row
 * group, scaled by that group's row of W, and the kernel reads no values; or,
 * for counts and where the copies would outweigh the edges, every edge gets its
 * value in advance and one plain copy serves. One copy also serves if the rows
 * of W are all alike, or if W is one column and so only scales the rows. */
typedef struct {
  const block_matrix *m;
  int side;
  double *weight, *shift; /* W and C, with this side's groups as rows */
  const double *row_scale, *values;
  int copies, tile_columns, tiles;
  int lead; /* the zeros at the start of each tile of x */
  size_t stride;
  bool rounded, regrouped;
  grouped_matrix grouped;
  sliced_matrix sliced;
  const int *row_group; /* in the order of `sliced` */
  const int *place;     /* of each node in that order; NULL if unchanged */
} direction;

struct prepared_matrix {
  block_matrix m;
  int width;
  direction way[2];
};

static inline double scale_at(const double *scale, int i) {
  return scale == NULL ? 1 : scale[i];
}

#endif
