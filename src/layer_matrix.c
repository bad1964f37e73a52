#include "layer_matrix.h"

#include <stdatomic.h>
#include <string.h>

#include "layer_sum.h"
#include "threads.h"

enum { SUMMED_ROWS = 2048 }; /* by one task */

typedef struct {
  prepared_matrix *whole;
  sparse_rows holes[2]; /* from filled_holes() */
  const knot_product *knots;
} filled_layer;

/* What the views share. */
typedef struct {
  const layer_set *layers;
  filled_layer *layer;
  int workers; /* that take a layer at a time */
  size_t room; /* in each one's workspace */
  double **workspace;
  double *terms; /* each layer's product, before they are summed */
} stack;

typedef struct {
  stack *all;
  int side; /* whose nodes are the columns */
  double factor;
  const double *diagonal;
  double *scaled; /* x times the factor */
} stack_view;

sparse_rows filled_holes(context *ctx, const layer *one, int side,
                         const block_matrix *fill) {
  if (!has_holes(one))
    return (sparse_rows){0};
  sparse_rows holes = one->holes[side];
  double *const value = NEW(ctx, double, holes.start[holes.rows]);
  for (int i = 0; i < holes.rows; i++)
    for (int e = holes.start[i]; e < holes.start[i + 1]; e++)
      value[e] = side == SENDERS ? block_shift(fill, i, holes.index[e])
                                 : block_shift(fill, holes.index[e], i);
  holes.value = value;
  return holes;
}

void add_holes(sparse_rows holes, double factor, const double *x, double *y) {
  for (int i = 0; i < holes.rows; i++) {
    /* Four sums, so that none waits for the last addition. */
    double sum[4] = {0};
    int e = holes.start[i];
    for (; holes.start[i + 1] - e >= 4; e += 4) {
      UNROLLED for (int c = 0; c < 4; c++) {
        sum[c] += holes.value[e + c] * x[holes.index[e + c]];
      }
    }
    for (; e < holes.start[i + 1]; e++)
      sum[0] += holes.value[e] * x[holes.index[e]];
    y[i] += factor * ((sum[0] + sum[1]) + (sum[2] + sum[3]));
  }
}

static void multiply_layer(context *ctx, const filled_layer *one,
                           bool transposed, vector_set vectors,
                           double *workspace) {
  block_multiply(ctx, one->whole, transposed, vectors, workspace);
  for (int v = 0; one->knots != NULL && v < vectors.count; v++)
    add_knots(ctx, one->knots, transposed, -1, vectors.x[v], vectors.y[v]);
  for (int v = 0; v < vectors.count; v++)
    add_holes(one->holes[transposed], 1, vectors.x[v], vectors.y[v]);
}

static void apply_single(context *ctx, const void *matrix, bool transposed,
                         const double *x, double *y) {
  const stack *const all = ((const stack_view *)matrix)->all;
  multiply_layer(ctx, all->layer, transposed, (vector_set){1, {x}, {y}},
                 all->workspace[0]);
}

/* One pass over the layers, each taken as it is or each transposed. A view's
 * product spreads one x to all layers; its transpose sums their terms.
 *
 * Workers start from opposite ends, so that a layer's vectors tend to stay in
 * one core's cache. Each half of the layers is summed from its end inward, into
 * the terms of the outermost, in the same order whoever took them. */
typedef struct {
  const stack_view *view; /* of each vector */
  bool transposed;
  vector_set vectors;
  int summed;                              /* the vector that does so, or -1 */
  atomic_int taken, from_end[2], added[2]; /* layers */
} pass;

static int layer_at(const pass *job, int end, int place) {
  return end == 0 ? place : job->view->all->layers->count - 1 - place;
}

static int layers_in_half(const pass *job, int end) {
  return (job->view->all->layers->count + end) / 2;
}

static double *terms_at(const pass *job, int end, int place) {
  const stack *const all = job->view->all;
  return all->terms +
         (size_t)layer_at(job, end, place) * all->layers->n[job->transposed];
}

static void multiply_layers(context *ctx, void *data, int worker) {
  pass *const job = data;
  const stack *const all = job->view->all;
  const size_t rows = (size_t)all->layers->n[job->transposed];
  const size_t columns = (size_t)all->layers->n[!job->transposed];
  const int end = worker % 2;
  while (job->taken++ < all->layers->count) {
    const int place = job->from_end[end]++, l = layer_at(job, end, place);
    /* Terms whose turn has come are added at once, and so can share a place. */
    const bool in_turn = job->summed >= 0 && job->added[end] == place &&
                         place < layers_in_half(job, end);
    double *const terms =
        terms_at(job, end, in_turn ? min_int(place, 1) : place);
    vector_set own = job->vectors;
    for (int v = 0; v < own.count; v++) {
      own.x[v] += v == job->summed ? l * columns : 0;
      own.y[v] = v == job->summed ? terms : own.y[v] + l * rows;
    }
    multiply_layer(ctx, &all->layer[l], job->transposed, own,
                   all->workspace[worker]);
    if (in_turn && place > 0)
      ctx->kernel->combine(rows, 1, terms, 1, terms_at(job, end, 0));
    job->added[end] += in_turn;
  }
}

/* Adds the terms that came out of turn, and then the two halves. */
static void sum_terms(context *ctx, void *data, int part) {
  const pass *const job = data;
  const stack_view *const view = &job->view[job->summed];
  const int first = part * SUMMED_ROWS;
  const size_t rows =
      (size_t)min_int(SUMMED_ROWS, view->all->layers->n[view->side] - first);
  for (int end = 0; end < 2; end++)
    for (int place = max_int(job->added[end], 1);
         place < layers_in_half(job, end); place++)
      ctx->kernel->combine(rows, 1, terms_at(job, end, place) + first, 1,
                           terms_at(job, end, 0) + first);
  double *const y = job->vectors.y[job->summed] + first;
  memcpy(y, terms_at(job, 0, 0) + first, rows * sizeof(double));
  ctx->kernel->combine(rows, view->factor, terms_at(job, 1, 0) + first,
                       view->factor, y);
}

static void multiply_diagonal(const stack_view *view, bool transposed,
                              const double *x, double *y) {
  const layer_set *const layers = view->all->layers;
  const size_t below = (size_t)layers->n[1 - view->side] * layers->count;
  for (int i = 0; view->diagonal != NULL && i < layers->n[view->side]; i++) {
    if (transposed)
      y[i] += view->diagonal[i] * x[below + i];
    else
      y[below + i] = view->diagonal[i] * x[i];
  }
}

/* The product with the first view, and with the second the other way round. */
static void multiply_views(context *ctx, const stack_view *view,
                           bool transposed, vector_set vectors) {
  const layer_set *const layers = view->all->layers;
  pass job = {.view = view,
              .transposed = transposed == (view->side == RECEIVERS),
              .vectors = vectors,
              .summed = -1};
  for (int v = 0; v < vectors.count; v++) {
    if (transposed == (v == 0)) {
      job.summed = v;
    } else if (view[v].scaled != NULL) {
      for (int i = 0; i < layers->n[view[v].side]; i++)
        view[v].scaled[i] = view[v].factor * vectors.x[v][i];
      job.vectors.x[v] = view[v].scaled;
    }
  }
  run_tasks(ctx, view->all->workers, layers_product_ns(ctx, layers),
            multiply_layers, &job);
  const int rows = layers->n[job.transposed];
  if (job.summed >= 0)
    run_tasks(ctx, pieces(rows, SUMMED_ROWS),
              0.5 * rows * (layers->count + 1 - job.added[0] - job.added[1]),
              sum_terms, &job);
  for (int v = 0; v < vectors.count; v++)
    multiply_diagonal(&view[v], v == job.summed, vectors.x[v], vectors.y[v]);
}

static void apply_view(context *ctx, const void *matrix, bool transposed,
                       const double *x, double *y) {
  multiply_views(ctx, matrix, transposed, (vector_set){1, {x}, {y}});
}

static void apply_views(context *ctx, const void *matrix, bool transposed,
                        const double *const x[2], double *const y[2]) {
  multiply_views(ctx, matrix, transposed,
                 (vector_set){2, {x[0], x[1]}, {y[0], y[1]}});
}

static void provide_workspace(context *ctx, stack *all) {
  const size_t before = all->room;
  for (int l = 0; l < all->layers->count; l++) {
    const size_t room = block_workspace(all->layer[l].whole);
    all->room = room > all->room ? room : all->room;
  }
  for (int w = 0; all->room > before && w < all->workers; w++)
    all->workspace[w] = NEW(ctx, double, all->room);
}

static void speed_up(context *ctx, void *matrix, bool may_round) {
  stack *const all = ((stack_view *)matrix)->all;
  for (int l = 0; l < all->layers->count; l++)
    block_speed_up(ctx, all->layer[l].whole, may_round);
  provide_workspace(ctx, all);
}

static stack *new_stack(context *ctx, const layer_set *layers,
                        const block_matrix *matrix, const block_matrix *fill) {
  stack *const all = NEW(ctx, stack, 1);
  *all =
      (stack){.layers = layers,
              .layer = NEW_ZEROS(ctx, filled_layer, layers->count),
              .workers = layers_share_evenly(ctx, layers) ? ctx->threads : 1};
  for (int l = 0; l < layers->count; l++) {
    all->layer[l].whole = block_prepare(ctx, &matrix[l], count_views(layers));
    if (matrix[l].knots != NULL)
      all->layer[l].knots = knots_prepare(ctx, matrix[l].knots);
    for (int s = 0; s < 2; s++)
      all->layer[l].holes[s] = filled_holes(ctx, &layers->at[l], s, &fill[l]);
  }
  all->workspace = NEW(ctx, double *, all->workers);
  provide_workspace(ctx, all);
  if (layers->count > 1)
    all->terms =
        NEW(ctx, double,
            (size_t)layers->count *max_int(layers->n[0], layers->n[1]));
  return all;
}

static linear_operator as_operator(stack_view *view) {
  const layer_set *const layers = view->all->layers;
  if (layers->count == 1)
    return (linear_operator){layers->n[SENDERS], layers->n[RECEIVERS], view,
                             apply_single, speed_up};
  const int shared = layers->n[view->side];
  const int rows = layers->n[1 - view->side] * layers->count +
                   (view->diagonal == NULL ? 0 : shared);
  return (linear_operator){rows, shared, view, apply_view, speed_up};
}

operator_views layers_views(context *ctx, const layer_set *layers,
                            const block_matrix *matrix,
                            const block_matrix *fill, double factor,
                            const double *const diagonal[2]) {
  operator_views made = {.count = count_views(layers),
                         .apply_both = apply_views};
  stack *const all = new_stack(ctx, layers, matrix, fill);
  stack_view *const view = NEW(ctx, stack_view, made.count);
  for (int s = 0; s < made.count; s++) {
    view[s] =
        (stack_view){all, layers->summed ? RECEIVERS : s, 1, diagonal[s], NULL};
    if (s == RECEIVERS && factor != 1) {
      view[s].factor = factor;
      view[s].scaled = NEW(ctx, double, layers->n[s]);
    }
    made.op[s] = as_operator(&view[s]);
  }
  if (layers->summed)
    made.op[0] = summed_operator(ctx, made.op[0], layers->count);
  return made;
}
