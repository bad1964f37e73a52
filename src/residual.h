#ifndef DIGOF_RESIDUAL_H
#define DIGOF_RESIDUAL_H

#include "block_matrix.h"
#include "blocks.h"
#include "law.h"

/* (A - P) / sd, scaled so that pure noise has its top singular value near 2.
 * The law gives the variance; cells without variance have residual 0. */
block_matrix residual_matrix(context *ctx, const network *net,
                             const cell_law *law, const block_model *model);

#endif
