/* Two numbers that one instruction loads or adds. Every 64-bit processor has
 * such instructions, so these need no kernel of their own. */
#ifndef DIGOF_PAIR_H
#define DIGOF_PAIR_H

#ifdef __GNUC__
typedef double double_pair __attribute__((vector_size(16)));
typedef float float_pair __attribute__((vector_size(8)));
#define PAIR(type, first, second) ((type){first, second})
#define HALF(pair, which) ((pair)[which])
#else
/* Complex numbers add, and multiply by a real one, in just the same way. */
#include <complex.h>
typedef double complex double_pair;
typedef float complex float_pair;
#define PAIR(type, first, second) ((type)CMPLX(first, second))
#define HALF(pair, which) ((which) == 0 ? creal(pair) : cimag(pair))
#endif

static inline double_pair widened(float_pair x) {
  return PAIR(double_pair, HALF(x, 0), HALF(x, 1));
}

static inline float_pair rounded(double_pair x) {
  return PAIR(float_pair, (float)HALF(x, 0), (float)HALF(x, 1));
}

#endif
