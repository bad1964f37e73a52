#include "kernel.h"

#ifdef DIGOF_X86_KERNELS
#include <immintrin.h>

typedef __m256d vec;
typedef __m256d vec_mask;
#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define vec_load _mm256_loadu_pd
#define vec_store _mm256_storeu_pd
#define vec_splat _mm256_set1_pd
#define vec_fma _mm256_fmadd_pd
#define vec_max _mm256_max_pd
#define vec_less(a, b) _mm256_cmp_pd(a, b, _CMP_LT_OQ)
#define vec_equal(a, b) _mm256_cmp_pd(a, b, _CMP_EQ_OQ)
#define vec_choose(mask, yes, no) _mm256_blendv_pd(no, yes, mask)
#define vec_bits(mask) ((uint32_t)_mm256_movemask_pd(mask))
#define vec_round(x)                                                           \
  _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)

TARGET static inline double vec_sum(vec x) {
  const __m128d half = _mm256_castpd256_pd128(x) + _mm256_extractf128_pd(x, 1);
  return half[0] + half[1];
}

TARGET static inline double vec_top(vec x) {
  const __m128d half =
      _mm_max_pd(_mm256_castpd256_pd128(x), _mm256_extractf128_pd(x, 1));
  return half[0] > half[1] ? half[0] : half[1];
}

TARGET static inline vec vec_ldexp(vec x, vec power) {
  const __m256i whole = _mm256_cvtepi32_epi64(_mm256_cvtpd_epi32(power));
  return _mm256_castsi256_pd(
      _mm256_add_epi64(_mm256_castpd_si256(x), _mm256_slli_epi64(whole, 52)));
}

#include "kernel_loops.h"

/* Three bits of a row pick one of the 8 sums of three entries of x. AVX2 can
 * look up 32-bit values only, so each half of a double has its own table. */
TARGET static void add_packed(int rows, int n_words, const uint32_t *words,
                              size_t stride, const double *x, double *y) {
  enum { TABLES = 11 };
  for (size_t w = 0; w < (size_t)n_words; w++, x += WORD_BITS) {
    __m256 low[TABLES], high[TABLES];
    for (size_t t = 0; t < TABLES; t++) {
      const double a = x[3 * t], b = x[3 * t + 1];
      const double c = 3 * t + 2 < WORD_BITS ? x[3 * t + 2] : 0;
      const vec without_b = _mm256_setr_pd(0, a, c, a + c);
      const __m256 first = _mm256_castpd_ps(without_b);
      const __m256 second = _mm256_castpd_ps(without_b + vec_splat(b));
      low[t] = _mm256_shuffle_ps(first, second, 0x88);
      high[t] = _mm256_shuffle_ps(first, second, 0xdd);
    }
    for (int r = 0; r < rows; r += PACKED_ROWS) {
      __m256i bits = _mm256_loadu_si256((const void *)(words + w * stride + r));
      vec rows_0145 = vec_splat(0), rows_2367 = vec_splat(0);
      UNROLLED for (int t = 0; t < TABLES; t++) {
        const __m256 lo = _mm256_permutevar8x32_ps(low[t], bits);
        const __m256 hi = _mm256_permutevar8x32_ps(high[t], bits);
        rows_0145 += _mm256_castps_pd(_mm256_unpacklo_ps(lo, hi));
        rows_2367 += _mm256_castps_pd(_mm256_unpackhi_ps(lo, hi));
        bits = _mm256_srli_epi32(bits, 3);
      }
      vec_store(y + r, vec_load(y + r) +
                           _mm256_permute2f128_pd(rows_0145, rows_2367, 0x20));
      vec_store(y + r + 4,
                vec_load(y + r + 4) +
                    _mm256_permute2f128_pd(rows_0145, rows_2367, 0x31));
    }
  }
}

const kernel_set kernel_avx2 = {.name = "avx2",
                                .packed_density = 0.2,
                                .add_packed = add_packed,
                                SHARED_LOOPS};
#endif
