/* A truncated SVD that grows on demand.
 *
 * Each triplet has a Lanczos run of its own, from a fresh start that is kept
 * orthogonal to the triplets before it. One run sees a repeated singular value
 * only once; this finds every copy, and growing never changes what was found.
 * Past the rank, values and vectors are zero. */
#ifndef DIGOF_SVD_H
#define DIGOF_SVD_H

#include "operator.h"

typedef struct {
  arena *memory; /* holds the arrays below; not one that is rewound meanwhile */
  int found, capacity, steps;
  /* Once the values reach the continuum of noise, where one mixture of vectors
   * is as good as another, spend only a few steps on each. */
  bool skim_noise;
  int crowded_runs; /* in a row */
  bool failed;      /* some run did not converge */
  double *sigma;
  double *vectors[2]; /* left and right, by columns */
  double *locked;     /* the right vectors, exactly orthonormal */
} truncated_svd;

/* Makes sure of the first d triplets in each view's `svd`. Signs make each
 * right vector's sum non-negative. */
void svd_grow(context *ctx, const operator_views *views,
              solver_settings settings, int d, truncated_svd *svd);

/* Whether the value after the first j, which must have been found, stands clear
 * of the noise. This takes a few steps, where a vector of noise takes many. */
bool svd_stands_out(context *ctx, const linear_operator *op,
                    const truncated_svd *svd, int j);

#endif
