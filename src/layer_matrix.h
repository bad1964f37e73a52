/* One operator for the matrices of all layers.
 *
 * A single layer is seen as it is. Several are seen twice, once from each side:
 * stacked so that the nodes of that side, which they share, are the columns. */
#ifndef DIGOF_LAYER_MATRIX_H
#define DIGOF_LAYER_MATRIX_H

#include "block_matrix.h"
#include "layers.h"
#include "svd.h"

static inline int count_views(const layer_set *layers) {
  return layers->count == 1 ? 1 : 2;
}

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
  return layers->count == 1 ? svd[0].vectors[side] : svd[side].vectors[1];
}

#endif
