/* One Lanczos test of convergence, and one dot product, by the package's own
 * code and by LAPACK or BLAS. */
#include "dense.c"
#include "tridiagonal.h"

#include <R_ext/Visibility.h>

attribute_visible void test_convergence(const int *library, const int *n,
                                        const double *alpha, const double *beta,
                                        const int *passes, double *last) {
  arena memory = {NULL};
  context ctx = {.memory = &memory};
  double *const vector = NEW(&ctx, double, *n);
  for (int pass = 0; pass < *passes; pass++) {
    if (*library) {
      dense_top_vector(&ctx, *n, alpha, beta, vector);
      *last = vector[*n - 1];
    } else {
      const double value = tridiagonal_top_value(*n, alpha, beta);
      *last = tridiagonal_last_entry(*n, alpha, beta, value);
    }
  }
  arena_rewind(&memory, NULL);
}

attribute_visible void dot_product(const int *library, const int *n,
                                   const double *x, const double *y,
                                   const int *passes, double *dot) {
  const int step = 1;
  for (int pass = 0; pass < *passes; pass++)
    *dot = *library ? F77_CALL(ddot)(n, x, &step, y, &step)
                    : kernel_available(0)->dot((size_t)*n, x, y);
}
