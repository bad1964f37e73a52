/* One operator for the matrices of all layers.
 *
 * A single layer is seen as it is, and so is a sum. Otherwise several are seen
 * twice, once from each side: stacked so that the nodes of that side, which
 * they share, are the columns. */
#ifndef DIGOF_LAYER_MATRIX_H
#define DIGOF_LAYER_MATRIX_H

#include "block_matrix.h"
#include "layers.h"
#include "svd.h"

static inline int count_views(const layer_set *layers) {
  return layers->count == 1 || layers->summed ? 1 : 2;
}

/* A layer's holes by the nodes of one side, each with the shift of `fill` for
 * its value. It has no rows if there are none. */
sparse_rows filled_holes(context *ctx, const layer *one, int side,
                         const block_matrix *fill);

/* y += factor holes x. */
void add_holes(sparse_rows holes, double factor, const double *x, double *y);

/* `matrix` and `fill` have an entry for each layer. Each hole gets the shift of
 * `fill` added. Of several layers, the receivers' view is times `factor`, and
 * each view's `diagonal`, unless NULL, is stacked under it. */
operator_views layers_views(context *ctx, const layer_set *layers,
                            const block_matrix *matrix,
                            const block_matrix *fill, double factor,
                            const double *const diagonal[2]);

/* The singular vectors of one side's nodes, from the SVD of each view. */
static inline const double *side_vectors(const layer_set *layers,
                                         const truncated_svd svd[2], int side) {
  return count_views(layers) == 1 ? svd[0].vectors[side] : svd[side].vectors[1];
}

#endif
