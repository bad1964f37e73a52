/* A product with a block matrix: copy x, sum over the edges, finish the rows.
 */
#include "block_direction.h"

#include <string.h>

#include "pair.h"
#include "threads.h"

/* Sums by group go to this many sets of bins in turn, so that neighbours in one
 * group do not wait for each other. */
enum { BIN_SETS = 4 };

enum { FINISHED_ROWS = 8192 }; /* by one task */
enum { CHUNK = 256 }; /* entries of x, which stay in cache for all copies */

/* Where the parts of a product's workspace start, in doubles. */
typedef struct {
  size_t bins, sums, copies, end;
} workspace_plan;

static size_t bins_in_tile(const direction *way) {
  return (size_t)BIN_SETS * way->m->groups[1 - way->side].k;
}

static workspace_plan plan_workspace(const direction *way, int width) {
  const int rows = way->m->net->side[way->side].n;
  const size_t entries = way->stride * way->copies * width;
  workspace_plan at = {.bins = (size_t)2 *
                               round_up(way->m->groups[way->side].k, 4)};
  at.sums = at.bins + 2 * bins_in_tile(way) * way->tiles;
  at.copies = at.sums + (size_t)round_up(rows, 8) * width;
  at.end = at.copies + (way->rounded ? entries / 2 + 1 : entries);
  return at;
}

size_t block_workspace(const prepared_matrix *m) {
  const size_t forth = plan_workspace(&m->way[SENDERS], m->width).end;
  const size_t back = plan_workspace(&m->way[RECEIVERS], m->width).end;
  return forth > back ? forth : back;
}

/* The loops below work on pairs. Their `paired` is a constant, and when it is
 * false they carry one vector in both halves and store only the first. */
typedef struct {
  const direction *way;
  vector_set vectors;
  double_pair *offset; /* what the shift takes from the rows of each group */
  double_pair *bins;   /* sums of x by group, for each tile */
  double *sums;        /* over edges */
  void *copies;
} product;

static ALWAYS_INLINE double_pair x_at(bool paired, const vector_set *v, int j) {
  return PAIR(double_pair, v->x[0][j], v->x[paired][j]);
}

/* Writes w[label[j]] x[j] from entry `at` of the copies. */
static ALWAYS_INLINE void write_copy(bool paired, const product *job, size_t at,
                                     int n, const double *w, const int *label,
                                     const double_pair *x) {
  if (paired && job->way->rounded) {
    float_pair *const copy = (float_pair *)job->copies + at;
    UNROLLED for (int j = 0; j < n; j++) copy[j] = rounded(w[label[j]] * x[j]);
  } else if (paired) {
    double_pair *const copy = (double_pair *)job->copies + at;
    UNROLLED for (int j = 0; j < n; j++) copy[j] = w[label[j]] * x[j];
  } else if (job->way->rounded) {
    float *const copy = (float *)job->copies + at;
    UNROLLED for (int j = 0; j < n; j++) copy[j] =
        (float)(w[label[j]] * HALF(x[j], 0));
  } else {
    double *const copy = (double *)job->copies + at;
    UNROLLED for (int j = 0; j < n; j++) copy[j] = w[label[j]] * HALF(x[j], 0);
  }
}

/* Takes n <= CHUNK entries of x from `first`, into the bins and from entry `at`
 * of each copy. */
static ALWAYS_INLINE void read_chunk(bool paired, const product *job, int first,
                                     int n, double_pair *bins, size_t at) {
  static const int one_group[CHUNK] = {0};
  static const double one = 1;
  const direction *const way = job->way;
  const vector_set vectors = job->vectors;
  const partition columns = way->m->groups[1 - way->side];
  const double *const scale = way->m->edge_scale[1 - way->side];
  const double *const v = way->m->shift_scale[1 - way->side];
  const int *const label = columns.label + first;
  double_pair x[CHUNK];
  int j = 0;
  for (; way->shift != NULL && v == NULL && j + BIN_SETS <= n; j += BIN_SETS) {
    UNROLLED for (int set = 0; set < BIN_SETS; set++) {
      bins[(size_t)label[j + set] * BIN_SETS + set] += x[j + set] =
          x_at(paired, &vectors, first + j + set);
    }
  }
  for (; j < n; j++) {
    x[j] = x_at(paired, &vectors, first + j);
    if (way->shift != NULL)
      bins[(size_t)label[j] * BIN_SETS + (unsigned)j % BIN_SETS] +=
          scale_at(v, first + j) * x[j];
  }
  for (j = 0; scale != NULL && j < n; j++)
    x[j] *= scale[first + j];
  if (way->values != NULL)
    write_copy(paired, job, at, n, &one, one_group, x);
  for (size_t g = 0; way->values == NULL && g < (size_t)way->copies; g++)
    write_copy(paired, job, at + g * way->stride, n,
               way->weight + g * columns.k, label, x);
}

static void read_tile(context *ctx, void *data, int tile) {
  (void)ctx;
  const product *const job = data;
  const direction *const way = job->way;
  const int first = tile * way->tile_columns;
  const int n =
      min_int(way->tile_columns, way->m->net->side[1 - way->side].n - first);
  const size_t start = (size_t)tile * (way->tile_columns + way->lead);
  const size_t size =
      job->vectors.count * (way->rounded ? sizeof(float) : sizeof(double));
  for (size_t g = 0; g < (size_t)way->copies; g++) {
    char *const copy = (char *)job->copies + (g * way->stride + start) * size;
    memset(copy, 0, way->lead * size);
    memset(copy + (way->lead + n) * size, 0, (way->tile_columns - n) * size);
  }
  double_pair *const bins = job->bins + tile * bins_in_tile(way);
  memset(bins, 0, bins_in_tile(way) * sizeof(double_pair));
  for (int j = 0; j < n; j += CHUNK) {
    const int count = min_int(CHUNK, n - j);
    if (job->vectors.count == 2)
      read_chunk(true, job, first + j, count, bins, start + way->lead + j);
    else
      read_chunk(false, job, first + j, count, bins, start + way->lead + j);
  }
}

static void find_offsets(const product *job) {
  const direction *const way = job->way;
  const size_t rows = (size_t)way->m->groups[way->side].k;
  const size_t columns = (size_t)way->m->groups[1 - way->side].k;
  memset(job->offset, 0, rows * sizeof(double_pair));
  for (size_t h = 0; way->shift != NULL && h < columns; h++) {
    double_pair total = {0};
    for (size_t tile = 0; tile < (size_t)way->tiles; tile++) {
      const double_pair *const bin =
          job->bins + (tile * columns + h) * BIN_SETS;
      total += (bin[0] + bin[1]) + (bin[2] + bin[3]);
    }
    for (size_t g = 0; g < rows; g++)
      job->offset[g] += way->shift[g * columns + h] * total;
  }
}

/* The shift covers the diagonal too, and what it takes there is put back. */
static bool has_diagonal(const direction *way) {
  return way->shift != NULL && way->m->net->one_mode;
}

/* Turns the sums over edges into entries of the product. A constant `plain`
 * promises a diagonal, rows in their own order, and no a, u or v, as in the
 * paper's residual. */
static ALWAYS_INLINE void finish(bool paired, bool plain, const product *job,
                                 int first, int end) {
  const direction *const way = job->way;
  const vector_set vectors = job->vectors;
  const double *const scale = plain ? NULL : way->row_scale;
  const double *const u = plain ? NULL : way->m->shift_scale[way->side];
  const double *const v = plain ? NULL : way->m->shift_scale[1 - way->side];
  const double *const shift = way->shift, *const sums = job->sums;
  const partition columns = way->m->groups[1 - way->side];
  const bool diagonal = plain || has_diagonal(way);
  const double_pair *const offset = job->offset;
  const int *const label = way->m->groups[way->side].label;
  const int *const place = plain ? NULL : way->place;
  for (int i = first; i < end; i++) {
    const int at = place == NULL ? i : place[i];
    double_pair y = paired ? ((const double_pair *)sums)[at]
                           : PAIR(double_pair, sums[at], sums[at]);
    double_pair taken = offset[label[i]];
    if (diagonal)
      taken -= shift[(size_t)label[i] * columns.k + columns.label[i]] *
               scale_at(v, i) * x_at(paired, &vectors, i);
    y = scale_at(scale, i) * y - scale_at(u, i) * taken;
    vectors.y[0][i] = HALF(y, 0);
    if (paired)
      vectors.y[1][i] = HALF(y, 1);
  }
}

static void finish_rows(context *ctx, void *data, int part) {
  (void)ctx;
  const product *const job = data;
  const direction *const way = job->way;
  const int first = part * FINISHED_ROWS;
  const int end =
      first + min_int(FINISHED_ROWS, way->m->net->side[way->side].n - first);
  const bool paired = job->vectors.count == 2;
  if (way->row_scale == NULL && way->shift == NULL &&
      job->sums == job->vectors.y[0])
    return;
  const bool plain = has_diagonal(way) && way->row_scale == NULL &&
                     way->place == NULL &&
                     way->m->shift_scale[SENDERS] == NULL &&
                     way->m->shift_scale[RECEIVERS] == NULL;
  if (plain && paired)
    finish(true, true, job, first, end);
  else if (plain)
    finish(false, true, job, first, end);
  else if (paired)
    finish(true, false, job, first, end);
  else
    finish(false, false, job, first, end);
}

static void multiply(context *ctx, const direction *way, vector_set vectors,
                     double *workspace) {
  const int n = way->m->net->side[way->side].n;
  const bool direct = vectors.count == 1 && way->place == NULL;
  const workspace_plan at = plan_workspace(way, vectors.count);
  product job = {way,
                 vectors,
                 (double_pair *)workspace,
                 (double_pair *)(workspace + at.bins),
                 direct ? vectors.y[0] : workspace + at.sums,
                 workspace + at.copies};
  run_tasks(ctx, way->tiles, 0.5 * (double)way->stride * (way->copies + 1),
            read_tile, &job);
  find_offsets(&job);
  const size_t stride = way->copies == 1 ? 0 : way->stride;
  if (way->m->net->packed)
    packed_multiply(ctx, &way->grouped, job.copies, stride, job.sums);
  else
    sliced_multiply(ctx, (sliced_product){.a = &way->sliced,
                                          .value = way->values,
                                          .group = way->row_group,
                                          .regrouped = way->regrouped,
                                          .paired = vectors.count == 2,
                                          .rounded = way->rounded,
                                          .x = job.copies,
                                          .stride = stride,
                                          .y = job.sums});
  run_tasks(ctx, pieces(n, FINISHED_ROWS), n, finish_rows, &job);
  work_done(ctx, 1000);
}

void block_multiply(context *ctx, const prepared_matrix *m, bool transposed,
                    vector_set vectors, double *workspace) {
  const direction *const way = &m->way[transposed];
  if (vectors.count <= m->width) {
    multiply(ctx, way, vectors, workspace);
    return;
  }
  for (int v = 0; v < vectors.count; v++)
    multiply(ctx, way, (vector_set){1, {vectors.x[v]}, {vectors.y[v]}},
             workspace);
}
