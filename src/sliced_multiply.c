/* No processor gets a loop of its own: vector gathers measured slower. */
#include "sliced.h"

#include <string.h>

#include "pair.h"
#include "threads.h"

/* Loads bound these loops, so two indices come in one. */
static ALWAYS_INLINE void load_indices(const uint16_t *index, size_t at[2]) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  uint32_t both;
  memcpy(&both, index, sizeof both);
  at[0] = both & UINT16_MAX;
  at[1] = both >> 16;
#else
  at[0] = index[0];
  at[1] = index[1];
#endif
}

/* Sums of floats move to doubles before they grow long enough to lose more than
 * the rounding of x did. */
enum { LONGEST_SUM = 32 };

#define SCALAR double
#define ROUNDED false

#define NAME(name) name##_double
#define ENTRY double
#define TOTAL double
#define WIDEN
#include "sliced_loop.h"

#define NAME(name) name##_double_pair
#define ENTRY double_pair
#define TOTAL double_pair
#define WIDEN
#include "sliced_loop.h"

#undef SCALAR
#undef ROUNDED
#define SCALAR float
#define ROUNDED true

#define NAME(name) name##_float
#define ENTRY float
#define TOTAL double
#define WIDEN
#include "sliced_loop.h"

#define NAME(name) name##_float_pair
#define ENTRY float_pair
#define TOTAL double_pair
#define WIDEN widened
#include "sliced_loop.h"

void sliced_multiply(context *ctx, sliced_product job) {
  static task_function *const loop[2][2] = {
      {multiply_band_double, multiply_band_float},
      {multiply_band_double_pair, multiply_band_float_pair}};
  run_tasks(ctx, job.a->bands, 0.4 * (double)job.a->entries + job.a->rows,
            loop[job.paired][job.rounded], &job);
}

typedef struct {
  const sliced_matrix *a;
  strided x; /* two of its columns */
  const double *scale;
  double_pair *tiled;
} tiling;

static void fill_tile(context *ctx, void *data, int tile) {
  (void)ctx;
  const tiling *const job = data;
  const int width = job->a->tile_columns, first = tile * width;
  double_pair *const out = job->tiled + (size_t)tile * (width + 1);
  out[0] = (double_pair){0};
  for (int j = first; j < min_int(first + width, job->a->columns); j++) {
    const double *const x = job->x.at + j * job->x.row_step;
    out[1 + j - first] = (job->scale == NULL ? 1 : job->scale[j]) *
                         PAIR(double_pair, x[0], x[job->x.column_step]);
  }
}

double *sliced_columns(context *ctx, const sliced_matrix *a, int k, strided x,
                       const double *scale) {
  double_pair *const y = NEW(ctx, double_pair, (size_t)pieces(k, 2) * a->rows);
  const arena_block *const mark = ctx->memory->newest;
  double_pair *const tiled =
      NEW(ctx, double_pair, (size_t)a->tiles * (a->tile_columns + 1));
  const int *const one_group = NEW_ZEROS(ctx, int, a->rows);
  for (int h = 0; h < k; h += 2) {
    const strided two = {x.at + h * x.column_step, x.row_step,
                         h + 1 < k ? x.column_step : 0};
    run_tasks(ctx, a->tiles, 5.0 * a->columns, fill_tile,
              &(tiling){a, two, scale, tiled});
    sliced_multiply(ctx, (sliced_product){.a = a,
                                          .group = one_group,
                                          .paired = true,
                                          .x = tiled,
                                          .y = y + (size_t)(h / 2) * a->rows});
  }
  arena_rewind(ctx->memory, mark);
  return (double *)y;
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
