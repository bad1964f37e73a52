/* What each edge counts for in the evidence.
 *
 * A law whose log odds are not linear in its totals bounds them edge by edge
 * (law.h), at the rate that the likeliest groups give.
 *
 * Returned ties are modelled here too. Edges arise directly, as the law says,
 * and each is returned with one chance for the whole layer. Of a pair with both
 * edges, then, only one need be direct; each counts by the chance that it is.
 */
#ifndef DIGOF_EDGE_BOUNDS_H
#define DIGOF_EDGE_BOUNDS_H

#include "soft_model.h"

/* The law's bounds on a grid of log rates. */
const edge_bound *tabulate_bounds(context *ctx, const cell_law *law);

/* Sets `reverse`, and lists the ties, if more are returned than in a network
 * without groups. */
void find_returned_edges(context *ctx, soft_layer *own);

/* The bounds at rate 0, with no tie returned. */
void start_edge_bounds(const soft_model *model, soft_fit *fit);

void tune_edge_bounds(context *ctx, const soft_model *model, soft_fit *fit);

#endif
