/* The top singular value of a large matrix of independent noise, from its
 * variances S. It is the maximum, over unit vectors u and v, of
 *
 *   sum_i u[i] sqrt((S v^2)[i]) + sum_j v[j] sqrt((S' u^2)[j]),
 *
 * which is 2 when S is 1 / n throughout. */
#ifndef DIGOF_NOISE_EDGE_H
#define DIGOF_NOISE_EDGE_H

#include "layer_matrix.h"

/* For the layers, summed or stacked so as to share side `view`. Each one's S is
 * the shift of its entry of `variances`, and 0 in its holes; on a one-mode
 * diagonal too, if that entry has its `net`. The climb to the maximum ends when
 * a step gains no more than the share `tol`. */
double noise_edge(context *ctx, const layer_set *layers,
                  const block_matrix *variances, int view, double tol);

#endif
