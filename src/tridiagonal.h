/* What Lanczos needs to test convergence, for a symmetric tridiagonal matrix
 * with diagonal `alpha` and positive off-diagonal `beta`. The test runs at
 * nearly every step and on all threads at once, where LAPACK would cost more
 * than the step itself (bench/dense.R). */
#ifndef DIGOF_TRIDIAGONAL_H
#define DIGOF_TRIDIAGONAL_H

double tridiagonal_top_value(int n, const double *alpha, const double *beta);

/* The size of the last entry of that value's unit eigenvector. */
double tridiagonal_last_entry(int n, const double *alpha, const double *beta,
                              double value);

#endif
