/* Layers added up, cell by cell. Groups that are alike in L layers grow by L in
 * their sum and its noise by the root of L, so it shows fainter ones than a
 * stack does. */
#ifndef DIGOF_LAYER_SUM_H
#define DIGOF_LAYER_SUM_H

#include "block_matrix.h"
#include "layers.h"
#include "operator.h"

/* The sum of the layers' edges, by receiver. It has no `start` if its cells are
 * too many to index. */
sparse_rows layers_sum(context *ctx, const layer_set *layers);

/* (q + mean q)^(-1/2) for each of a side's n nodes, where q is its sum of
 * squares. By degrees, a pair that is tied in most layers would stand out. */
double *summed_scale(context *ctx, sparse_rows sum, int side, int n);

/* How many times the sum of these residuals varies more than it would if the
 * layers shared nothing; at least 1. All have one `edge_scale`, and W is 1. */
double sum_dispersion(context *ctx, const layer_set *layers, sparse_rows sum,
                      const block_matrix *residual);

/* The sum of `count` matrices, from their stack. */
linear_operator summed_operator(context *ctx, linear_operator stack, int count);

#endif
