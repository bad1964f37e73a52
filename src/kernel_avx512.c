#include "kernel.h"

#ifdef DIGOF_X86_KERNELS
#include <immintrin.h>

typedef __m512d vec;
typedef __mmask8 vec_mask;
#define LANES 8
#define TARGET __attribute__((target("avx512f,avx2,fma")))
#define vec_load _mm512_loadu_pd
#define vec_store _mm512_storeu_pd
#define vec_splat _mm512_set1_pd
#define vec_fma _mm512_fmadd_pd
#define vec_max _mm512_max_pd
#define vec_sum _mm512_reduce_add_pd
#define vec_top _mm512_reduce_max_pd
#define vec_less(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#define vec_equal(a, b) _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ)
#define vec_choose(mask, yes, no) _mm512_mask_blend_pd(mask, no, yes)
#define vec_bits(mask) ((uint32_t)(mask))
#define vec_round(x) _mm512_roundscale_pd(x, _MM_FROUND_TO_NEAREST_INT)
#define vec_ldexp _mm512_scalef_pd

#include "kernel_loops.h"

/* Four bits of a row pick one of the 16 sums of four entries of x. The tables
 * of a whole word stay in registers, and one look-up serves eight rows. */
TARGET static void add_packed(int rows, int n_words, const uint32_t *words,
                              size_t stride, const double *x, double *y) {
  enum { TABLES = 8 };
  for (size_t w = 0; w < (size_t)n_words; w++) {
    vec low[TABLES], high[TABLES];
    UNROLLED for (int t = 0; t < TABLES; t++) {
      vec sums = _mm512_maskz_mov_pd(0xaa, vec_splat(x[0]));
      sums = _mm512_mask_add_pd(sums, 0xcc, sums, vec_splat(x[1]));
      low[t] = _mm512_mask_add_pd(sums, 0xf0, sums, vec_splat(x[2]));
      high[t] = low[t] + vec_splat(x[3]);
      x += 4;
    }
    for (int r = 0; r < rows; r += PACKED_ROWS) {
      const __m512i bits = _mm512_cvtepu32_epi64(
          _mm256_loadu_si256((const void *)(words + w * stride + r)));
      vec sum = vec_load(y + r);
      UNROLLED for (unsigned t = 0; t < TABLES; t++) {
        sum += _mm512_permutex2var_pd(low[t], _mm512_srli_epi64(bits, 4 * t),
                                      high[t]);
      }
      vec_store(y + r, sum);
    }
  }
}

const kernel_set kernel_avx512 = {.name = "avx512",
                                  .packed_density = 0.055,
                                  .add_packed = add_packed,
                                  SHARED_LOOPS};
#endif
