/* A cell scores 0 or its level, so more edges can make up for lighter ones, and
 * where edges are few, which cells have one drowns what they weigh. These
 * layers hold the weights alone: a contrast of each edge's level, less its mean
 * over the block's edges. They are scaled as counts would be, with the squares
 * of those values for counts. */
#ifndef DIGOF_CENTRED_LEVELS_H
#define DIGOF_CENTRED_LEVELS_H

#include "blocks.h"

modelled_layers centred_levels(context *ctx, const layer_set *levels,
                               const partition groups[2],
                               contrast_kind contrast);

#endif
