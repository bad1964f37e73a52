/* Dense linear algebra, by R's LAPACK and BLAS. Those may be the reference
 * builds, so nothing here belongs in a loop that runs at every step. They need
 * not be reentrant, so threads take turns. */
#ifndef DIGOF_DENSE_H
#define DIGOF_DENSE_H

#include <stdbool.h>

#include "context.h"

/* The unit eigenvector of the largest eigenvalue of the symmetric tridiagonal
 * matrix with diagonal `alpha` and off-diagonal `beta`. False if it failed. */
bool dense_top_vector(context *ctx, int n, const double *alpha,
                      const double *beta, double *vector);

/* y = A x, for A stored by columns. */
void dense_multiply(int rows, int columns, const double *a, const double *x,
                    double *y);

#endif
