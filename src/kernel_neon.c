#include "kernel.h"

#ifdef DIGOF_ARM_KERNELS
#include <arm_neon.h>

typedef float64x2_t vec;
typedef uint64x2_t vec_mask;
#define LANES 2
#define TARGET
#define vec_load vld1q_f64
#define vec_store vst1q_f64
#define vec_splat vdupq_n_f64
#define vec_fma(a, b, c) vfmaq_f64(c, a, b)
#define vec_max vmaxnmq_f64
#define vec_sum vaddvq_f64
#define vec_top vmaxnmvq_f64
#define vec_less vcltq_f64
#define vec_equal vceqq_f64
#define vec_choose vbslq_f64
#define vec_round vrndnq_f64

static inline uint32_t vec_bits(vec_mask mask) {
  return (uint32_t)((vgetq_lane_u64(mask, 0) & 1) |
                    (vgetq_lane_u64(mask, 1) & 2));
}

static inline vec vec_ldexp(vec x, vec power) {
  const int64x2_t exponent = vshlq_n_s64(vcvtq_s64_f64(power), 52);
  return vreinterpretq_f64_s64(vaddq_s64(vreinterpretq_s64_f64(x), exponent));
}

#include "kernel_loops.h"

/* A look-up among NEON's registers serves two rows and three bits, which is
 * little more than the one row and four bits of a plain load. */
const kernel_set kernel_neon = {.name = "neon",
                                .packed_density = 0.4,
                                .add_packed = add_packed_portable,
                                SHARED_LOOPS};
#endif
