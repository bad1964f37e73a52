/* The top eigenpair of a symmetric tridiagonal matrix with diagonal `alpha` and
 * positive off-diagonal `beta`. Lanczos needs it at nearly every step and
 * inside worker threads, where LAPACK may not be called. */
#ifndef DIGOF_TRIDIAGONAL_H
#define DIGOF_TRIDIAGONAL_H

double tridiagonal_top_value(int n, const double *alpha, const double *beta);

/* The unit eigenvector of that value. `work` holds n numbers. */
void tridiagonal_top_vector(int n, const double *alpha, const double *beta,
                            double value, double *vector, double *work);

#endif
