/* Draws the edges of a co-block model in time O(edges + nodes * groups). */
#ifndef DIGOF_SAMPLE_H
#define DIGOF_SAMPLE_H

#include "blocks.h"
#include "law.h"

typedef struct {
  int group, node;
  double weight;
} receiver;

typedef struct {
  block_model model;
  int n[2];
  bool one_mode;
  const cell_law *cell;
  const receiver *sorted; /* by group, and then by falling weight */
  const int *first;       /* of each group there */
} edge_law;

/* Completes a law for drawing. */
void sort_receivers(context *ctx, edge_law *law);

/* The edges of one draw, sender by sender. */
typedef struct edge_chunk edge_chunk;
typedef struct {
  int *sent; /* by each sender */
  edge_chunk *first;
} drawn_edges;

/* Draws from the context's seed, and fills the n + 1 column starts. Returns
 * false if they would overflow. */
bool sample_starts(context *ctx, const edge_law *law, int *start,
                   drawn_edges *drawn);

/* Fills the sorted row indices of that draw. */
void sample_indices(context *ctx, const edge_law *law, const drawn_edges *drawn,
                    const int *start, int *index);

#endif
