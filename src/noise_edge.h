/* The top singular value of a large matrix of independent noise, from its
 * variances S. It is the maximum, over unit vectors u and v, of
 *
 *   sum_i u[i] sqrt((S v^2)[i]) + sum_j v[j] sqrt((S' u^2)[j]),
 *
 * which is 2 when S is 1 / n throughout. */
#ifndef DIGOF_NOISE_EDGE_H
#define DIGOF_NOISE_EDGE_H

#include "knots.h"
#include "labels.h"

/* S[i,j] = node[0][i] block[g(i), h(j)] node[1][j]. */
typedef struct {
  partition groups[2];
  const double *block; /* by rows */
  const double *node[2];
  const knot_product *knots; /* in place of all those; NULL for none */
} noise_profile;

/* For `count` matrices of n[0] x n[1], stacked so as to share side `view`. */
double noise_edge(context *ctx, int count, const noise_profile *profile,
                  const int n[2], int view);

#endif
