/* The inner loops, once for each instruction set. All sets give the same
 * results up to rounding. */
#ifndef DIGOF_KERNEL_H
#define DIGOF_KERNEL_H

#include <stddef.h>
#include <stdint.h>

/* Not on Windows, where GCC spills wide registers to a misaligned stack. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) &&            \
    !defined(DIGOF_NO_SIMD)
#define DIGOF_X86_KERNELS
#endif

#if defined(__aarch64__) && defined(__GNUC__) && !defined(DIGOF_NO_SIMD)
#define DIGOF_ARM_KERNELS
#endif

#if defined(__clang__)
#define UNROLLED _Pragma("unroll")
#elif defined(__GNUC__) && __GNUC__ >= 8
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define UNROLLED
#endif

#ifdef __GNUC__
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
/* Stops the compiler from redoing, inside a loop, the sum behind a pointer. */
#define KEEP_IN_REGISTER(pointer) __asm__("" : "+r"(pointer))
#else
#define PREFETCH(address) ((void)(address))
#define KEEP_IN_REGISTER(pointer) ((void)(pointer))
#define ALWAYS_INLINE inline
#endif

enum {
  MOST_LANES = 8,
  WORD_BITS = 32,  /* columns in one word of a bit-packed row */
  PACKED_ROWS = 8, /* bit-packed rows come in multiples of this */
  POINT_BLOCK = 32 /* arrays of points are padded to a multiple of this */
};

/* Rows of a sparse matrix. `value` is NULL when every entry is 1. */
typedef struct {
  int rows, columns;
  const int *start, *index;
  const double *value;
} sparse_rows;

/* Those rows, with entry (i, j) times factor * scale[0][i] * scale[1][j]. A
 * NULL scale is all ones. */
typedef struct {
  sparse_rows rows;
  double factor;
  const double *scale[2];
} scaled_rows;

/* Entry (i, j) is at[i * row_step + j * column_step]. */
typedef struct {
  const double *at;
  size_t row_step, column_step;
} strided;

/* Coordinate j of point i is at[j * stride + i]. */
typedef struct {
  const double *at;
  size_t stride;
  int n, dim;
} point_set;

/* Centres by rows. Moving a point changes the sum of squares by its squared
 * distance times `join` of its new group, less that times `leave` of its old.
 */
typedef struct {
  int k;
  double *at, *join, *leave;
} centre_set;

/* Weights of one Gamma law. The likelihood of node i's weight a is
 * a^count[i] exp(-a exposure[i]), and n is a multiple of the lanes. */
typedef struct {
  size_t n;
  const double *count, *exposure;
  double shape, mean;
} gamma_weights;

/* Sums over such nodes, each by its precision. */
typedef struct {
  double count, exposure;
  double excess, scale; /* of the variance of counts, over Poisson's */
} weight_moments;

/* What divides a weight whose Gamma posterior has this shape, if its cells go
 * from one score to another. The floor guards against poor scores. */
#define LEAST_DIVISOR 0.25
static inline double weight_divisor(double shape, double now, double score) {
  const double divisor = 1 + (now - score) / shape;
  return divisor > LEAST_DIVISOR ? divisor : LEAST_DIVISOR;
}

/* So few that a product over them cannot overflow. */
enum { EDGE_BATCH = 12 };
typedef struct {
  int count, row[EDGE_BATCH];
  double bonus, factor, scale[EDGE_BATCH], excess[EDGE_BATCH];
} edge_batch;

typedef struct {
  const char *name;
  int lanes;             /* doubles in a vector; every `width` is a multiple */
  double packed_density; /* above it, bit-packed rows beat lists of indices */

  double (*dot)(size_t n, const double *x, const double *y);
  /* y = a x + b y */
  void (*combine)(size_t n, double a, const double *x, double b, double *y);

  /* out = x + a y, and the sum of x - y; n is a multiple of `lanes`. */
  void (*add_scaled)(size_t n, const double *x, double a, const double *y,
                     double *out);
  double (*sum_gaps)(size_t n, const double *x, const double *y);

  /* y[r] += the entries of x whose bits are set in words[w * stride + r]. */
  void (*add_packed)(int rows, int n_words, const uint32_t *words,
                     size_t stride, const double *x, double *y);

  /* Gives `group` to the points that are nearer to `centre` than their squared
   * `distance`, lowers that, and returns its total. */
  double (*claim_points)(const point_set *points, const double *centre,
                         double group, double *distance, double *label);
  /* For POINT_BLOCK points from `first`: a mask of those that would gain by a
   * move, and the best group for each in `target`. */
  uint32_t (*find_moves)(const point_set *points, int first,
                         const centre_set *centres, const double *label,
                         double *target);

  /* Adds rows [first, first + count) of a, times the rows of x, to rows of
   * `sums` that lie `step` apart. */
  void (*add_neighbours)(const scaled_rows *a, int first, int count,
                         const double *x, int width, double *sums, size_t step);
  /* The same for two matrices with one pattern, reading x once. The sums of b
   * follow those of a. */
  void (*add_neighbours_twice)(const scaled_rows *a, const scaled_rows *b,
                               int first, int count, const double *x, int width,
                               double *sums, size_t step);
  /* c += a b, where a is rows x inner and b and c have rows of `width`. */
  void (*add_product)(int rows, int inner, int width, strided a,
                      const double *b, double *c);
  /* Row i of out = scale[i] * (total - own[i] * row i of x), in rows that lie
   * `step` apart. A NULL `own` is 0. */
  void (*leave_one_out)(int rows, int width, const double *scale,
                        const double *total, const double *own, const double *x,
                        double *out, size_t step);
  /* Turns each row of x + offset from logits into probabilities, and returns
   * the sum of the logs of the normalisers. At most 64 rows. */
  double (*softmax)(int rows, int width, const double *offset, double *x);
  /* For each row: total = x . y, share = x / total, and y becomes y * share. */
  void (*weigh_rows)(int rows, int width, const double *x, double *y,
                     double *share, double *total);

  /* In place, on positive numbers; n is a multiple of `lanes`. The last two are
   * log Gamma and its derivative, good to 1e-11. */
  void (*log)(size_t n, double *x);
  void (*log_gamma)(size_t n, double *x);
  void (*digamma)(size_t n, double *x);
  /* The log integral over a Beta or Gamma law, whose parameters are the prior's
   * plus `count` and what is left of `all`, or all of it. */
  void (*log_beta)(size_t n, const double prior[2], const double *count,
                   const double *all, double *out);
  void (*log_gamma_integral)(size_t n, const double prior[2],
                             const double *count, const double *all,
                             double *out);

  /* Adds the part of each node's log marginal likelihood that has its exposure
   * in it. */
  void (*add_weight_evidence)(gamma_weights nodes, double *logit);
  /* These two take each node by its `share`. The second adds posterior means:
   * of the weight, its cube and, unless that is NULL, the log of its scale. */
  void (*add_weight_moments)(gamma_weights nodes, const double *share,
                             weight_moments *sums);
  void (*add_weight_means)(gamma_weights nodes, const double *share,
                           double *mean, double *cube, double *log_scale);
  /* As softmax, for n columns of rows that lie `step` apart. */
  void (*softmax_columns)(int rows, size_t n, size_t step, double *x,
                          double *log_normaliser);

  /* Adds shape (t - 1 - log t), where t is the weight_divisor() of each score.
   */
  void (*add_weight_gains)(size_t n, double shape, double now,
                           const double *score, double *gain);
  /* Adds, for each tie, log(1 + bonus (x + x^2 / 2)) - excess * its row of
   * `edges`, all times `factor`; x is -scale times its row of `cells`. */
  void (*add_tie_gains)(const edge_batch *ties, const double *edges,
                        const double *cells, int width, double *gain);
  /* Likewise log((1 - exp(-x)) / x) + excess * x, for each edge. */
  void (*add_bound_gains)(const edge_batch *edges, const double *cells,
                          int width, double *gain);
} kernel_set;

extern const kernel_set kernel_portable;
#ifdef DIGOF_X86_KERNELS
extern const kernel_set kernel_avx2, kernel_avx512;
#endif
#ifdef DIGOF_ARM_KERNELS
extern const kernel_set kernel_neon;
#endif

void add_packed_portable(int rows, int n_words, const uint32_t *words,
                         size_t stride, const double *x, double *y);

/* The sets that this processor can run, fastest first; NULL past the last. */
const kernel_set *kernel_available(int rank);

#endif
