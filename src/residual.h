/* A - P, scaled so that pure noise has its top singular value near 2. Cells
 * that were not observed, or have no variance, have residual 0. */
#ifndef DIGOF_RESIDUAL_H
#define DIGOF_RESIDUAL_H

#include "blocks.h"
#include "law.h"
#include "layer_matrix.h"

/* Keeps with the layers what all their residuals share. That saves time, and
 * depends only on which cells were observed. */
void residual_prepare(context *ctx, layer_set *layers, model_spec spec);

/* What a statistic's spec takes of the layers, with its models. A layer past
 * their count is not allowed. */
modelled_layers residual_models(context *ctx, const layer_set *layers,
                                const partition groups[2], model_spec spec);

/* A matrix for each layer's model, scaled for this view of them all. */
block_matrix *residual_matrices(context *ctx, modelled_layers data, int view);

/* The top singular value; of two views, the larger. */
solver_result residual_sigma(context *ctx, modelled_layers data,
                             solver_settings settings, bool power);

/* Grows the SVD of each view to d triplets. */
void residual_svd(context *ctx, modelled_layers data, solver_settings settings,
                  int d, truncated_svd svd[2]);

#endif
