/* Draws the edges of a co-block model in time O(edges + nodes * groups). */
#ifndef DIGOF_SAMPLE_H
#define DIGOF_SAMPLE_H

#include "blocks.h"
#include "law.h"

typedef struct {
  block_model model;
  int n[2];
  bool one_mode;
  const cell_law *cell;
} edge_law;

/* Both calls make the same draw from the context's seed. The first fills the
 * n + 1 column starts, and returns false if they would overflow; the second
 * fills the sorted row indices. */
bool sample_starts(context *ctx, const edge_law *law, int *start);
void sample_indices(context *ctx, const edge_law *law, const int *start,
                    int *index);

#endif
