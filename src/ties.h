/* Returns ties in a drawn network. In a tied pair the likelier direction keeps
 * its draw, and the other becomes a thinned copy of it, so every cell keeps its
 * mean. */
#ifndef DIGOF_TIES_H
#define DIGOF_TIES_H

#include "sample.h"

/* Draws how many of a count are kept, each with this chance. */
typedef double count_thinner(double count, double chance);

/* Ties this share of pairs, by the context's seed. Both matrices have a row for
 * each receiver, and sorted indices. Only counts need `thin`. `start` is NULL
 * in the result if it would overflow. */
sparse_rows tie_pairs(context *ctx, const edge_law *law, sparse_rows drawn,
                      double share, count_thinner *thin);

#endif
