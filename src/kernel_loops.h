/* The loops that every instruction set shares. A kernel file defines `vec`,
 * LANES, TARGET and the vec_ operations, and then includes this one. */
#include <math.h>

/* Independent sums that hide the latency of an addition. */
enum { CHAINS = 4 };

TARGET static double dot(size_t n, const double *x, const double *y) {
  const size_t step = (size_t)CHAINS * LANES;
  vec sum[CHAINS];
  UNROLLED for (int c = 0; c < CHAINS; c++) sum[c] = vec_splat(0);
  size_t i = 0;
  for (; i + step <= n; i += step) {
    UNROLLED for (size_t c = 0; c < CHAINS; c++) {
      const size_t at = i + c * LANES;
      sum[c] = vec_fma(vec_load(x + at), vec_load(y + at), sum[c]);
    }
  }
  double total = vec_sum((sum[0] + sum[1]) + (sum[2] + sum[3]));
  for (; i < n; i++)
    total += x[i] * y[i];
  return total;
}

TARGET static void combine(size_t n, double a, const double *x, double b,
                           double *y) {
  size_t i = 0;
  for (; i + LANES <= n; i += LANES)
    vec_store(y + i, vec_fma(vec_splat(a), vec_load(x + i),
                             vec_splat(b) * vec_load(y + i)));
  for (; i < n; i++)
    y[i] = a * x[i] + b * y[i];
}

TARGET static void add_scaled(size_t n, const double *x, double a,
                              const double *y, double *out) {
  for (size_t i = 0; i < n; i += LANES)
    vec_store(out + i, vec_fma(vec_splat(a), vec_load(y + i), vec_load(x + i)));
}

TARGET static double sum_gaps(size_t n, const double *x, const double *y) {
  vec sum = vec_splat(0);
  for (size_t i = 0; i < n; i += LANES)
    sum += vec_load(x + i) - vec_load(y + i);
  return vec_sum(sum);
}

/* Squared distances from CHAINS vectors of points to one centre. */
TARGET static inline void distances(const point_set *points, size_t first,
                                    const double *centre, vec *squared) {
  UNROLLED for (int c = 0; c < CHAINS; c++) squared[c] = vec_splat(0);
  const double *coordinate = points->at + first;
  for (int j = 0; j < points->dim; j++) {
    const vec to = vec_splat(centre[j]);
    UNROLLED for (size_t c = 0; c < CHAINS; c++) {
      const vec gap =
          vec_load(coordinate + j * points->stride + c * LANES) - to;
      squared[c] = vec_fma(gap, gap, squared[c]);
    }
  }
}

TARGET static double claim_points(const point_set *points, const double *centre,
                                  double group, double *distance,
                                  double *label) {
  vec total = vec_splat(0);
  for (size_t i = 0; i < points->stride; i += (size_t)CHAINS * LANES) {
    vec squared[CHAINS];
    distances(points, i, centre, squared);
    UNROLLED for (size_t c = 0; c < CHAINS; c++) {
      const size_t at = i + c * LANES;
      const vec before = vec_load(distance + at);
      const vec_mask nearer = vec_less(squared[c], before);
      const vec after = vec_choose(nearer, squared[c], before);
      vec_store(distance + at, after);
      vec_store(label + at,
                vec_choose(nearer, vec_splat(group), vec_load(label + at)));
      total += after;
    }
  }
  return vec_sum(total);
}

TARGET static uint32_t find_moves(const point_set *points, int first,
                                  const centre_set *centres,
                                  const double *label, double *target) {
  uint32_t movers = 0;
  for (size_t i = 0; i < POINT_BLOCK; i += (size_t)CHAINS * LANES) {
    vec own[CHAINS], cost[CHAINS], best[CHAINS], squared[CHAINS];
    UNROLLED for (size_t c = 0; c < CHAINS; c++) {
      own[c] = best[c] = vec_load(label + first + i + c * LANES);
      cost[c] = vec_splat(INFINITY);
    }
    for (int g = 0; g < centres->k; g++) {
      distances(points, first + i, centres->at + (size_t)g * points->dim,
                squared);
      const vec group = vec_splat(g), join = vec_splat(centres->join[g]),
                leave = vec_splat(centres->leave[g]);
      UNROLLED for (int c = 0; c < CHAINS; c++) {
        const vec here =
            squared[c] * vec_choose(vec_equal(own[c], group), leave, join);
        const vec_mask cheaper = vec_less(here, cost[c]);
        cost[c] = vec_choose(cheaper, here, cost[c]);
        best[c] = vec_choose(cheaper, group, best[c]);
      }
    }
    UNROLLED for (size_t c = 0; c < CHAINS; c++) {
      vec_store(target + i + c * LANES, best[c]);
      const uint32_t stays = vec_bits(vec_equal(best[c], own[c]));
      movers |= (~stays & ((1U << LANES) - 1)) << (i + c * LANES);
    }
  }
  return movers;
}

#include "kernel_neighbours.h"

/* `rows` and `vectors` are constants at each call, so the sums stay in
 * registers. */
TARGET static ALWAYS_INLINE void add_tile(size_t rows, size_t vectors,
                                          int inner, size_t width, strided a,
                                          const double *b, double *c) {
  vec sum[12];
  UNROLLED for (size_t at = 0; at < rows * vectors; at++) {
    sum[at] = vec_load(c + at / vectors * width + at % vectors * LANES);
  }
  for (int t = 0; t < inner; t++) {
    const double *const column = a.at + t * a.column_step;
    UNROLLED for (size_t at = 0; at < rows * vectors; at++) {
      sum[at] =
          vec_fma(vec_splat(column[at / vectors * a.row_step]),
                  vec_load(b + t * width + at % vectors * LANES), sum[at]);
    }
  }
  UNROLLED for (size_t at = 0; at < rows * vectors; at++) {
    vec_store(c + at / vectors * width + at % vectors * LANES, sum[at]);
  }
}

TARGET static ALWAYS_INLINE void add_strip(size_t tall, size_t vectors,
                                           size_t rows, int inner, size_t width,
                                           strided a, const double *b,
                                           double *c) {
  for (size_t r = 0; r < rows;) {
    const strided part = {a.at + r * a.row_step, a.row_step, a.column_step};
    if (rows - r >= tall) {
      add_tile(tall, vectors, inner, width, part, b, c + r * width);
      r += tall;
    } else if (rows - r >= 4) {
      add_tile(4, vectors, inner, width, part, b, c + r * width);
      r += 4;
    } else if (rows - r >= 2) {
      add_tile(2, vectors, inner, width, part, b, c + r * width);
      r += 2;
    } else {
      add_tile(1, vectors, inner, width, part, b, c + r * width);
      r += 1;
    }
  }
}

TARGET static void add_product(int rows, int inner, int width, strided a,
                               const double *b, double *c) {
  int j = 0;
  for (; width - j >= 3 * LANES && width - j != 4 * LANES; j += 3 * LANES)
    add_strip(4, 3, rows, inner, width, a, b + j, c + j);
  for (; width - j >= 2 * LANES; j += 2 * LANES)
    add_strip(4, 2, rows, inner, width, a, b + j, c + j);
  if (j < width)
    add_strip(8, 1, rows, inner, width, a, b + j, c + j);
}

TARGET static void leave_one_out(int rows, int width, const double *scale,
                                 const double *total, const double *own,
                                 const double *x, double *out, size_t step) {
  for (size_t i = 0; i < (size_t)rows; i++) {
    for (int j = 0; j < width; j += LANES) {
      vec rest = vec_load(total + j);
      if (own != NULL)
        rest -= vec_splat(own[i]) * vec_load(x + i * width + j);
      vec_store(out + i * step + j, vec_splat(scale[i]) * rest);
    }
  }
}

/* exp(x) for x <= 0. The floor keeps later products clear of subnormal
 * numbers, which are slow. */
TARGET static inline vec exp_negative(vec x) {
  x = vec_max(x, vec_splat(-100));
#if LANES == 1
  return exp(x);
#else
  static const double taylor[] = {1.0 / 3628800,
                                  1.0 / 362880,
                                  1.0 / 40320,
                                  1.0 / 5040,
                                  1.0 / 720,
                                  1.0 / 120,
                                  1.0 / 24,
                                  1.0 / 6,
                                  1.0 / 2,
                                  1,
                                  1};
  const vec power = vec_round(x * vec_splat(1.4426950408889634));
  const vec rest = vec_fma(power, vec_splat(-0.6931471805599453), x);
  vec sum = vec_splat(taylor[0]);
  UNROLLED for (int t = 1; t < 11; t++) {
    sum = vec_fma(sum, rest, vec_splat(taylor[t]));
  }
  return vec_ldexp(sum, power);
#endif
}

/* Three short loops over the rows overlap better than one long one. */
TARGET static double softmax(int rows, int width, const double *offset,
                             double *x) {
  double *const end = x + (size_t)rows * width;
  double tops = 0, normalisers = 1;
  for (double *row = x; row < end; row += width) {
    vec most = vec_splat(-INFINITY);
    for (int j = 0; j < width; j += LANES)
      most = vec_max(most, vec_load(row + j) + vec_load(offset + j));
    const double top = vec_top(most);
    for (int j = 0; j < width; j += LANES)
      vec_store(row + j,
                vec_load(row + j) + vec_load(offset + j) - vec_splat(top));
    tops += top;
  }
  for (double *at = x; at < end; at += LANES)
    vec_store(at, exp_negative(vec_load(at)));
  for (double *row = x; row < end; row += width) {
    vec sum = vec_splat(0);
    for (int j = 0; j < width; j += LANES)
      sum += vec_load(row + j);
    const double total = vec_sum(sum);
    for (int j = 0; j < width; j += LANES)
      vec_store(row + j, vec_load(row + j) * vec_splat(1 / total));
    normalisers *= total;
  }
  return tops + log(normalisers);
}

TARGET static void weigh_rows(int rows, int width, const double *x, double *y,
                              double *share, double *total) {
  for (size_t i = 0; i < (size_t)rows; i++) {
    const size_t end = (i + 1) * width;
    vec sum = vec_splat(0);
    for (size_t at = i * width; at < end; at += LANES)
      sum = vec_fma(vec_load(x + at), vec_load(y + at), sum);
    total[i] = vec_sum(sum) + 1e-300;
    for (size_t at = i * width; at < end; at += LANES) {
      const vec own = vec_load(x + at) * vec_splat(1 / total[i]);
      vec_store(share + at, own);
      vec_store(y + at, own * vec_load(y + at));
    }
  }
}

#include "kernel_special.h"

#include "kernel_retuning.h"
#include "kernel_weights.h"

#define SHARED_LOOPS                                                           \
  .lanes = LANES, .dot = dot, .combine = combine,                              \
  .claim_points = claim_points, .find_moves = find_moves,                      \
  .add_neighbours = add_neighbours,                                            \
  .add_neighbours_twice = add_neighbours_twice, .add_product = add_product,    \
  .leave_one_out = leave_one_out, .softmax = softmax,                          \
  .weigh_rows = weigh_rows, .log = log_array, .log_gamma = log_gamma_array,    \
  .digamma = digamma_array, .add_scaled = add_scaled, .sum_gaps = sum_gaps,    \
  .log_beta = log_beta, .log_gamma_integral = log_gamma_integral,              \
  .add_weight_evidence = add_weight_evidence,                                  \
  .add_weight_moments = add_weight_moments,                                    \
  .add_weight_means = add_weight_means, .softmax_columns = softmax_columns,    \
  .add_weight_gains = add_weight_gains, .add_bound_gains = add_bound_gains,    \
  .add_tie_gains = add_tie_gains
