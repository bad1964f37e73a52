/* Logarithms and Stirling's series on vectors, for kernel_loops.h. */

TARGET static ALWAYS_INLINE vec vec_log(vec x) {
#if LANES == 1
  return log(x);
#else
  typedef uint64_t bits __attribute__((vector_size(sizeof(vec))));
  /* x = 2^power * m, with m between the roots of 1/2 and 2. */
  const uint64_t root_half = UINT64_C(0x3fe6a09e667f3bcd);
  const uint64_t one = UINT64_C(0x3ff0000000000000);
  const uint64_t two_to_52 = UINT64_C(0x4330000000000000);
  const bits biased = ((bits)x + (one - root_half)) >> 52;
  const vec m = (vec)((bits)x - (biased << 52) + one);
  const vec power = (vec)(biased | two_to_52) - vec_splat(0x1p52 + 1023);
  const vec s = (m - vec_splat(1)) / (m + vec_splat(1)), square = s * s;
  vec sum = vec_splat(2.0 / 19);
  UNROLLED for (int odd = 17; odd > 0; odd -= 2) {
    sum = vec_fma(sum, square, vec_splat(2.0 / odd));
  }
  return vec_fma(power, vec_splat(0.6931471805599453), sum * s);
#endif
}

TARGET static void log_array(size_t n, double *x) {
  for (size_t i = 0; i < n; i += LANES)
    vec_store(x + i, vec_log(vec_load(x + i)));
}

/* The series hold from 8 on, so smaller numbers climb there in eight steps.
 * Their product multiplies `rising`, whose log the caller must take away. */
TARGET static ALWAYS_INLINE vec stirling(vec given, vec *rising) {
  const vec_mask small = vec_less(given, vec_splat(8));
  const vec y = vec_choose(small, given + 8.0, given);
  const vec r = 1.0 / y, s = r * r, ends = given * (given + 7.0);
  *rising *=
      vec_choose(small, ends * (ends + 6.0) * ((ends + 10.0) * (ends + 12.0)),
                 vec_splat(1));
  return (y - 0.5) * vec_log(y) - y + 0.9189385332046728 +
         r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680))));
}

TARGET static void log_gamma_array(size_t n, double *x) {
  for (size_t i = 0; i < n; i += LANES) {
    vec rising = vec_splat(1);
    const vec sum = stirling(vec_load(x + i), &rising);
    vec_store(x + i, sum - vec_log(rising));
  }
}

TARGET static void log_beta(size_t n, const double prior[2],
                            const double *count, const double *all,
                            double *out) {
  for (size_t i = 0; i < n; i += LANES) {
    const vec some = vec_load(count + i), a = some + prior[0];
    const vec b = vec_max(vec_load(all + i) - some, vec_splat(0)) + prior[1];
    vec above = vec_splat(1), below = vec_splat(1);
    const vec sum =
        stirling(a, &above) + (stirling(b, &above) - stirling(a + b, &below));
    vec_store(out + i, sum - vec_log(above / below));
  }
}

TARGET static void log_gamma_integral(size_t n, const double prior[2],
                                      const double *count, const double *all,
                                      double *out) {
  for (size_t i = 0; i < n; i += LANES) {
    const vec shape = vec_load(count + i) + prior[0];
    const vec rate = vec_max(vec_load(all + i), vec_splat(0)) + prior[1];
    vec rising = vec_splat(1);
    const vec sum = stirling(shape, &rising) - shape * vec_log(rate);
    vec_store(out + i, sum - vec_log(rising));
  }
}

TARGET static void digamma_array(size_t n, double *x) {
  for (size_t i = 0; i < n; i += LANES) {
    const vec given = vec_load(x + i);
    const vec_mask small = vec_less(given, vec_splat(8));
    const vec y = vec_choose(small, given + 8.0, given);
    const vec r = 1.0 / y, s = r * r;
    const vec ends = given * (given + 7.0);
    const vec low = ends * (ends + 6.0), high = (ends + 10.0) * (ends + 12.0);
    const vec steps = (given * 2.0 + 7.0) *
                      ((ends * 2.0 + 6.0) * high + (ends * 2.0 + 22.0) * low) /
                      (low * high);
    const vec series =
        s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240))));
    vec_store(x + i, vec_log(y) - r * 0.5 - series -
                         vec_choose(small, steps, vec_splat(0)));
  }
}
