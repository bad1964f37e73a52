#include "block_matrix.h"

#include <string.h>

#include "threads.h"

/* Sums by group go to this many sets of bins in turn, so that neighbours in one
 * group do not wait for each other. */
enum { BIN_SETS = 4 };

/* More doubles than this, in all copies of x or in one, crowd the cache. */
enum { ROOMY_COPIES = 1 << 17, ROOMY_COPY = 1 << 15 };

enum { FINISHED_ROWS = 8192 }; /* by one task */

/* The product that has the nodes of one side as its rows.
 *
 * W reaches the edges in one of two ways. Either x is copied once for each row
 * group, scaled by that group's row of W, and the kernel reads no values; or,
 * for counts and where the copies would outweigh the edges, every edge gets its
 * value in advance and one plain copy serves. */
typedef struct {
  const block_matrix *m;
  int side;
  double *weight, *shift; /* W and C, with this side's groups as rows */
  const double *values;
  int copies, tile_columns, tiles,
      lead; /* a tile of x has `lead` zeros first */
  size_t stride;
  double *scaled, *bins, *offset;
  float *single; /* in place of `scaled`, once rounding is allowed */
  const double *diagonal;
  grouped_matrix grouped;
  sliced_matrix sliced;
  const int *row_group; /* in the order of `sliced` */
  double *sums;         /* likewise */
  const int
      *place; /* of each node in that order; NULL if it is the nodes' own */
} direction;

static double scale_at(const double *scale, int i) {
  return scale == NULL ? 1 : scale[i];
}

static size_t block_at(const block_matrix *m, int sender, int receiver) {
  return (size_t)m->groups[SENDERS].label[sender] * m->groups[RECEIVERS].k +
         m->groups[RECEIVERS].label[receiver];
}

double block_shift(const block_matrix *m, int sender, int receiver) {
  return m->shift[block_at(m, sender, receiver)] *
         scale_at(m->shift_scale[SENDERS], sender) *
         scale_at(m->shift_scale[RECEIVERS], receiver);
}

static double *oriented(context *ctx, const block_matrix *m, int side,
                        const double *by_rows) {
  const size_t ks = (size_t)m->groups[SENDERS].k;
  const size_t kr = (size_t)m->groups[RECEIVERS].k;
  double *const copy = NEW(ctx, double, ks *kr);
  for (size_t g = 0; g < ks; g++)
    for (size_t h = 0; h < kr; h++)
      copy[side == SENDERS ? g * kr + h : h * ks + g] = by_rows[g * kr + h];
  return copy;
}

static void allocate_copies(context *ctx, direction *way, bool single) {
  if (!way->m->net->packed) {
    way->tiles = way->sliced.tiles;
    way->tile_columns = way->sliced.tile_columns;
  }
  way->stride = (size_t)way->tiles * (way->tile_columns + way->lead);
  /* Floats fit where the doubles were. */
  if (single)
    way->single =
        memset(way->scaled, 0, way->stride * way->copies * sizeof(float));
  else
    way->scaled = NEW_ZEROS(ctx, double, way->stride * way->copies);
}

static direction prepare(context *ctx, const block_matrix *m, int side) {
  const network *const net = m->net;
  const network_side *const own = &net->side[side];
  const partition rows = m->groups[side], columns = m->groups[1 - side];
  const int n_columns = net->side[1 - side].n;
  direction way = {.m = m, .side = side, .copies = rows.k};
  way.weight = oriented(ctx, m, side, m->edge_weight);
  if (net->packed) {
    way.grouped = packed_group(ctx, &own->packed, rows.label, rows.k);
    way.tiles = 1;
    way.tile_columns = round_up(n_columns, WORD_BITS);
  } else {
    way.sliced = own->sliced;
    way.row_group = rows.label;
    way.lead = 1;
    if (net->counts || 3.0 * (rows.k - 1) * n_columns > net->n_edges) {
      way.values = sliced_weighted_values(ctx, &own->sliced, rows.label,
                                          columns.label, columns.k, way.weight);
      way.copies = 1;
    }
  }
  allocate_copies(ctx, &way, false);
  if (m->shift != NULL) {
    way.shift = oriented(ctx, m, side, m->shift);
    way.bins = NEW(ctx, double, (size_t)BIN_SETS *columns.k);
    way.offset = NEW(ctx, double, rows.k);
  }
  return way;
}

/* Lays the rows out again by group, so that a band reads one copy of x. */
static void sort_rows(context *ctx, direction *way) {
  const partition rows = way->m->groups[way->side];
  const network_side *const own = &way->m->net->side[way->side];
  int *const next = NEW_ZEROS(ctx, int, (size_t)rows.k + 1);
  int *const order = NEW(ctx, int, own->n);
  int *const place = NEW(ctx, int, own->n);
  int *const group = NEW(ctx, int, own->n);
  for (int i = 0; i < own->n; i++)
    next[rows.label[i] + 1]++;
  for (int g = 0; g < rows.k; g++)
    next[g + 1] += next[g];
  for (int i = 0; i < own->n; i++) {
    place[i] = next[rows.label[i]]++;
    order[place[i]] = i;
    group[place[i]] = rows.label[i];
  }
  way->place = place;
  way->row_group = group;
  way->sliced = sliced_build(ctx, &own->edges, order);
  way->sums = NEW(ctx, double, own->n);
}

static void speed_up(context *ctx, void *matrix, bool may_round) {
  for (int side = 0; side < 2; side++) {
    direction *const way = (direction *)matrix + side;
    if (!way->m->net->packed && way->copies > 1 &&
        way->stride * way->copies > ROOMY_COPIES) {
      sort_rows(ctx, way);
      allocate_copies(ctx, way, may_round && way->stride > ROOMY_COPY);
    }
  }
}

typedef struct {
  const direction *way;
  const double *x;
  double *y;
} product;

static void copy_tile(const direction *way, const double *whole, int tile) {
  const int other = 1 - way->side, first = tile * way->tile_columns;
  const int n = min_int(way->tile_columns, way->m->net->side[other].n - first);
  const double *const x = whole + first;
  const double *const scale = way->m->edge_scale[other];
  const int *const label = way->m->groups[other].label + first;
  for (int g = 0; g < way->copies; g++) {
    const double *const w = way->weight + (size_t)g * way->m->groups[other].k;
    const size_t at = g * way->stride + first + (size_t)(tile + 1) * way->lead;
    if (way->single != NULL) {
      float *const copy = way->single + at;
      if (scale == NULL) {
        UNROLLED for (int j = 0; j < n; j++) copy[j] =
            (float)(w[label[j]] * x[j]);
      }
      for (int j = 0; scale != NULL && j < n; j++)
        copy[j] = (float)(w[label[j]] * x[j] * scale[first + j]);
      continue;
    }
    double *const copy = way->scaled + at;
    if (way->values != NULL) {
      memcpy(copy, x, n * sizeof(double));
    } else {
      UNROLLED for (int j = 0; j < n; j++) copy[j] = w[label[j]] * x[j];
    }
    for (int j = 0; scale != NULL && j < n; j++)
      copy[j] *= scale[first + j];
  }
}

/* What the shift takes from the rows of each group. */
static void find_offsets(const direction *way, const double *x) {
  const block_matrix *const m = way->m;
  const int other = 1 - way->side;
  const partition rows = m->groups[way->side], columns = m->groups[other];
  const double *const v = m->shift_scale[other];
  const size_t n = (size_t)m->net->side[other].n;
  double *const bins = way->bins, *const offset = way->offset;
  memset(bins, 0, sizeof(double) * BIN_SETS * columns.k);
  size_t j = 0;
  for (; v == NULL && j + BIN_SETS <= n; j += BIN_SETS) {
    UNROLLED for (size_t set = 0; set < BIN_SETS; set++) {
      bins[(size_t)columns.label[j + set] * BIN_SETS + set] += x[j + set];
    }
  }
  for (; j < n; j++)
    bins[(size_t)columns.label[j] * BIN_SETS + j % BIN_SETS] +=
        v == NULL ? x[j] : v[j] * x[j];
  memset(offset, 0, rows.k * sizeof(double));
  for (int h = 0; h < columns.k; h++) {
    const double *const bin = bins + (size_t)h * BIN_SETS;
    const double total = (bin[0] + bin[1]) + (bin[2] + bin[3]);
    for (int g = 0; g < rows.k; g++)
      offset[g] += way->shift[(size_t)g * columns.k + h] * total;
  }
}

/* The offsets need only x, so they are found beside the copies. */
static void read_x(context *ctx, void *data, int task) {
  (void)ctx;
  const product *const job = data;
  if (task > 0)
    copy_tile(job->way, job->x, task - 1);
  else if (job->way->shift != NULL)
    find_offsets(job->way, job->x);
}

/* Turns the sums over edges into entries of the product. */
static void finish_rows(context *ctx, void *data, int part) {
  (void)ctx;
  const product *const job = data;
  const direction *const way = job->way;
  const block_matrix *const m = way->m;
  const int first = part * FINISHED_ROWS;
  const int end =
      first + min_int(FINISHED_ROWS, m->net->side[way->side].n - first);
  const double *const scale = m->edge_scale[way->side], *const x = job->x;
  double *const y = job->y;
  for (int i = first; way->place != NULL && i < end; i++)
    y[i] = way->sums[way->place[i]];
  for (int i = first; scale != NULL && i < end; i++)
    y[i] *= scale[i];
  if (way->shift == NULL)
    return;
  const double *const diagonal = way->diagonal, *const offset = way->offset;
  const double *const u = m->shift_scale[way->side];
  const int *const label = m->groups[way->side].label;
  if (u == NULL && diagonal != NULL) {
    for (int i = first; i < end; i++)
      y[i] += diagonal[i] * x[i] - offset[label[i]];
    return;
  }
  for (int i = first; i < end; i++)
    y[i] += (diagonal == NULL ? 0 : diagonal[i] * x[i]) -
            offset[label[i]] * scale_at(u, i);
}

static void apply(context *ctx, const void *matrix, bool transposed,
                  const double *x, double *y) {
  const direction *const way = (const direction *)matrix + transposed;
  const int n = way->m->net->side[way->side].n;
  product job = {way, x, y};
  run_tasks(ctx, 1 + way->tiles, 0.5 * (double)way->stride * way->copies,
            read_x, &job);
  if (way->m->net->packed)
    packed_multiply(ctx, &way->grouped, way->scaled, way->stride, y);
  else if (way->single != NULL)
    sliced_multiply_single(ctx, &way->sliced, way->row_group, way->single,
                           way->stride, way->place == NULL ? y : way->sums);
  else
    sliced_multiply(ctx, &way->sliced, way->values, way->row_group, way->scaled,
                    way->stride, way->place == NULL ? y : way->sums);
  run_tasks(ctx, pieces(n, FINISHED_ROWS), n, finish_rows, &job);
  work_done(ctx, 1000);
}

linear_operator block_operator(context *ctx, const block_matrix *m) {
  const int rows = m->net->side[SENDERS].n;
  /* The shift covers the diagonal too; this puts back what it takes there. */
  double *diagonal = NULL;
  if (m->shift != NULL && m->net->one_mode) {
    diagonal = NEW(ctx, double, rows);
    for (int i = 0; i < rows; i++)
      diagonal[i] = block_shift(m, i, i);
  }
  block_matrix *const kept = NEW(ctx, block_matrix, 1);
  *kept = *m;
  direction *const ways = NEW(ctx, direction, 2);
  for (int side = 0; side < 2; side++) {
    ways[side] = prepare(ctx, kept, side);
    ways[side].diagonal = diagonal;
  }
  return (linear_operator){rows, m->net->side[RECEIVERS].n, ways, apply,
                           speed_up};
}

void block_dense(context *ctx, const block_matrix *m, double *dense) {
  const sparse_rows *const a = &m->net->side[RECEIVERS].edges;
  for (int j = 0; j < a->rows; j++, dense += a->columns) {
    for (int i = 0; i < a->columns; i++)
      dense[i] = m->shift == NULL ? 0 : -block_shift(m, i, j);
    for (int e = a->start[j]; e < a->start[j + 1]; e++) {
      const int i = a->index[e];
      dense[i] += scale_at(a->value, e) * m->edge_weight[block_at(m, i, j)] *
                  scale_at(m->edge_scale[SENDERS], i) *
                  scale_at(m->edge_scale[RECEIVERS], j);
    }
    if (m->net->one_mode)
      dense[j] = 0;
    work_done(ctx, 3.0 * a->columns);
  }
}
