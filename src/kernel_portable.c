/* Plain C: the fallback, and the reference for the other kernels. */
#include "kernel.h"

typedef double vec;
typedef int vec_mask;
#define LANES 1
#define TARGET
#define vec_load(at) (*(at))
#define vec_store(at, x) (*(at) = (x))
#define vec_splat(x) ((double)(x))
#define vec_fma(a, b, c) ((a) * (b) + (c))
#define vec_max(a, b) ((a) > (b) ? (a) : (b))
#define vec_sum(x) (x)
#define vec_top(x) (x)
#define vec_less(a, b) ((a) < (b))
#define vec_equal(a, b) ((a) == (b))
#define vec_choose(mask, yes, no) ((mask) ? (yes) : (no))
#define vec_bits(mask) ((uint32_t)(mask))

#include "kernel_loops.h"

/* Four bits of a row pick one of the 16 sums of four entries of x. */
void add_packed_portable(int rows, int n_words, const uint32_t *words,
                         size_t stride, const double *x, double *y) {
  for (size_t w = 0; w < (size_t)n_words; w++) {
    double sums[8][16];
    for (int t = 0; t < 8; t++) {
      sums[t][0] = 0;
      for (int bit = 0; bit < 4; bit++, x++)
        for (int lower = 0; lower < 1 << bit; lower++)
          sums[t][(1 << bit) + lower] = sums[t][lower] + *x;
    }
    for (int r = 0; r < rows; r++) {
      const uint32_t word = words[w * stride + r];
      double sum = y[r];
      UNROLLED for (int t = 0; t < 8; t++) {
        sum += sums[t][(word >> (4 * t)) & 15];
      }
      y[r] = sum;
    }
  }
}

const kernel_set kernel_portable = {.name = "portable",
                                    .packed_density = 0.4,
                                    .add_packed = add_packed_portable,
                                    SHARED_LOOPS};
