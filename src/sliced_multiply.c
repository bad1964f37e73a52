/* These loops are scalar on every processor: vector gathers measured slower. */
#include "sliced.h"

#include <stdbool.h>
#include <string.h>

#include "threads.h"

typedef struct {
  const sliced_matrix *a;
  const double *value, *x;
  const float *single; /* in place of x */
  const int *group;
  size_t stride;
  double *y;
} multiplication;

typedef struct {
  size_t first, second;
} index_pair;

/* Loads bound these loops, so two indices come in one. */
static ALWAYS_INLINE index_pair load_pair(const uint16_t *index) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  uint32_t both;
  memcpy(&both, index, sizeof both);
  return (index_pair){both & UINT16_MAX, both >> 16};
#else
  return (index_pair){index[0], index[1]};
#endif
}

/* A constant `stride` of 0 compiles to a shorter loop. */
static ALWAYS_INLINE void add_indexed(const slice *part, int n_slices,
                                      const uint16_t *index, const int *group,
                                      const double *x, size_t stride,
                                      double *y) {
  for (const slice *const end = part + n_slices; part < end; part++) {
    const double *copy[SLICE_ROWS];
    double sum[SLICE_ROWS];
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
      copy[r] = x + group[part->row[r]] * stride;
      if (stride != 0)
        KEEP_IN_REGISTER(copy[r]);
      sum[r] = 0;
    }
    for (int t = part->length; t > 0; t--, index += SLICE_ROWS) {
      /* A non-temporal hint here halves the speed on Intel's servers. */
      PREFETCH(index + LOOK_AHEAD);
      UNROLLED for (int r = 0; r < SLICE_ROWS; r += 2) {
        const index_pair at = load_pair(index + r);
        sum[r] += copy[r][at.first];
        sum[r + 1] += copy[r + 1][at.second];
      }
    }
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) y[part->row[r]] += sum[r];
  }
}

/* The same in single precision. Sums move to doubles before they grow long
 * enough to lose more than the rounding of x did. */
static ALWAYS_INLINE void add_single(const slice *part, int n_slices,
                                     const uint16_t *index, const int *group,
                                     const float *x, size_t stride, double *y) {
  enum { LONGEST_SUM = 32 };
  for (const slice *const end = part + n_slices; part < end; part++) {
    const float *copy[SLICE_ROWS];
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
      copy[r] = x + group[part->row[r]] * stride;
      if (stride != 0)
        KEEP_IN_REGISTER(copy[r]);
    }
    for (int left = part->length; left > 0; left -= LONGEST_SUM) {
      float sum[SLICE_ROWS];
      UNROLLED for (int r = 0; r < SLICE_ROWS; r++) sum[r] = 0;
      for (int t = min_int(left, LONGEST_SUM); t > 0;
           t--, index += SLICE_ROWS) {
        PREFETCH(index + LOOK_AHEAD);
        UNROLLED for (int r = 0; r < SLICE_ROWS; r += 2) {
          const index_pair at = load_pair(index + r);
          sum[r] += copy[r][at.first];
          sum[r + 1] += copy[r + 1][at.second];
        }
      }
      UNROLLED for (int r = 0; r < SLICE_ROWS; r++) y[part->row[r]] += sum[r];
    }
  }
}

static void add_valued(const slice *part, int n_slices, const uint16_t *index,
                       const double *value, const double *x, double *y) {
  for (const slice *const end = part + n_slices; part < end; part++) {
    double sum[SLICE_ROWS];
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) sum[r] = 0;
    for (int t = part->length; t > 0; t--) {
      UNROLLED for (int r = 0; r < SLICE_ROWS; r += 2) {
        const index_pair at = load_pair(index + r);
        sum[r] += value[r] * x[at.first];
        sum[r + 1] += value[r + 1] * x[at.second];
      }
      index += SLICE_ROWS;
      value += SLICE_ROWS;
    }
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) y[part->row[r]] += sum[r];
  }
}

static void multiply_band(context *ctx, void *data, int band) {
  (void)ctx;
  const multiplication *const job = data;
  const sliced_matrix *const a = job->a;
  const int first = band * a->band_rows;
  double *const y = job->y + first;
  const size_t rows = (size_t)min_int(a->band_rows, a->rows - first);
  const int *const group = job->group + first;
  const bool one_group =
      memcmp(group, group + 1, (rows - 1) * sizeof(int)) == 0;
  memset(y, 0, rows * sizeof(double));
  for (int tile = 0; tile < a->tiles; tile++) {
    const sliced_cell cell = a->cell[(size_t)band * a->tiles + tile];
    const slice *const part = a->slices + cell.first_slice;
    const uint16_t *const index = a->index + cell.first_entry;
    const size_t at = (size_t)tile * (a->tile_columns + 1);
    const size_t shared = at + *group * job->stride;
    const int n = cell.n_slices;
    if (job->value != NULL)
      add_valued(part, n, index, job->value + cell.first_entry, job->x + at, y);
    else if (job->single != NULL && one_group)
      add_single(part, n, index, group, job->single + shared, 0, y);
    else if (job->single != NULL)
      add_single(part, n, index, group, job->single + at, job->stride, y);
    else if (one_group)
      add_indexed(part, n, index, group, job->x + shared, 0, y);
    else
      add_indexed(part, n, index, group, job->x + at, job->stride, y);
  }
}

static void multiply(context *ctx, multiplication job) {
  run_tasks(ctx, job.a->bands, 0.4 * (double)job.a->entries + job.a->rows,
            multiply_band, &job);
}

void sliced_multiply(context *ctx, const sliced_matrix *a, const double *value,
                     const int *group, const double *x, size_t stride,
                     double *y) {
  multiply(ctx, (multiplication){a, value, x, NULL, group, stride, y});
}

void sliced_multiply_single(context *ctx, const sliced_matrix *a,
                            const int *group, const float *x, size_t stride,
                            double *y) {
  multiply(ctx, (multiplication){a, NULL, NULL, x, group, stride, y});
}

typedef struct {
  const sliced_matrix *a;
  const int *row_group, *column_group;
  size_t column_groups;
  const double *weight;
  double *value;
} weighting;

static void weigh_band(context *ctx, void *data, int band) {
  (void)ctx;
  const weighting *const job = data;
  const sliced_matrix *const a = job->a;
  const int *const row_group = job->row_group + (size_t)band * a->band_rows;
  for (int tile = 0; tile < a->tiles; tile++) {
    const sliced_cell cell = a->cell[(size_t)band * a->tiles + tile];
    const int *const group = job->column_group + (size_t)tile * a->tile_columns;
    size_t e = cell.first_entry;
    for (int s = 0; s < cell.n_slices; s++) {
      const slice *const part = a->slices + cell.first_slice + s;
      const double *weight[SLICE_ROWS];
      UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
        weight[r] = job->weight + row_group[part->row[r]] * job->column_groups;
      }
      for (int t = 0; t < part->length; t++, e += SLICE_ROWS) {
        /* Padding multiplies a zero of x, so any finite weight will do. */
        UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
          const double w = weight[r][group[max_int(a->index[e + r], 1) - 1]];
          job->value[e + r] = a->value == NULL ? w : w * a->value[e + r];
        }
      }
    }
  }
}

double *sliced_weighted_values(context *ctx, const sliced_matrix *a,
                               const int *row_group, const int *column_group,
                               int column_groups, const double *weight) {
  weighting job = {a,
                   row_group,
                   column_group,
                   (size_t)column_groups,
                   weight,
                   NEW(ctx, double, a->entries)};
  run_tasks(ctx, a->bands, (double)a->entries, weigh_band, &job);
  return job.value;
}
