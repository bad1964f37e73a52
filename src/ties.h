/* Ties cells of drawn networks together: a cell and its reverse, or one cell in
 * two layers. Tied cells agree as far as their means allow, and every cell
 * keeps its mean. */
#ifndef DIGOF_TIES_H
#define DIGOF_TIES_H

#include "sample.h"

/* Draws how many of a count are kept, each with this chance. */
typedef double count_thinner(double count, double chance);

/* In this share of pairs, chosen by the context's seed, the likelier direction
 * keeps its draw and the other becomes a thinned copy. Both matrices have a row
 * for each receiver, and sorted indices. Only counts need `thin`. `start` is
 * NULL in the result if it would overflow. */
sparse_rows tie_pairs(context *ctx, const edge_law *law, sparse_rows drawn,
                      double share, count_thinner *thin);

typedef struct {
  const edge_law *law;
  sparse_rows edges; /* by receiver, without values */
} drawn_layer;

/* The edges of `own`, once this share of its cells follow `lead`. Layers with
 * one `choice` follow in the same cells, as far as their shares allow. `start`
 * is NULL on overflow. */
sparse_rows tie_layers(context *ctx, drawn_layer lead, drawn_layer own,
                       double share, uint64_t choice);

#endif
