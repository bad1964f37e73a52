/* What Lanczos needs to test convergence, for a symmetric tridiagonal matrix
 * with diagonal `alpha` and positive off-diagonal `beta`. The test runs at
 * nearly every step and on all threads at once, where LAPACK would cost more
 * than the step itself (bench/dense.R). */
#ifndef DIGOF_TRIDIAGONAL_H
#define DIGOF_TRIDIAGONAL_H

double tridiagonal_top_value(int n, const double *alpha, const double *beta);

/* The eigenvalue that has j above it, or 0 if that is negative. */
double tridiagonal_value(int n, const double *alpha, const double *beta, int j);

/* How many eigenvalues are larger than x. */
int tridiagonal_count_above(int n, const double *alpha, const double *beta,
                            double x);

/* The size of the last entry of that value's unit eigenvector. */
double tridiagonal_last_entry(int n, const double *alpha, const double *beta,
                              double value);

/* That pair's `residual` is not the least: this bounds that of the best vector
 * in the same space, for the same value. It is a half or less in a long run. */
double tridiagonal_least_residual(int n, const double *alpha,
                                  const double *beta, double value,
                                  double residual);

/* The most that the start vector's squared length can be along eigenvectors
 * with values of x or more. */
double tridiagonal_mass_above(int n, const double *alpha, const double *beta,
                              double x);

#endif
