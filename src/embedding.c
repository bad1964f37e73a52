#include "embedding.h"

#include <math.h>
#include <string.h>

#include "kmeans.h"

/* Vectors with this tolerance serve only as a start. */
static const double ROUGH_TOL = 1e-3;

/* A tolerance is a share of an eigenvalue, which the evening diagonal raises by
 * its largest entry. It is tightened where that is over so many times a typical
 * one, as far as rounding allows. */
static const double MOST_RAISED = 100, FINEST_TOL = 1e-15;

/* A vector that has less than this square in a component belongs to others. */
static const double STRAY_SQUARE = 1e-4;

/* An embedding's matrix, which is built when it is first needed. */
typedef struct {
  embedding *space;
  operator_views views;
  solver_settings settings;
} opened;

static void open_matrix(context *ctx, opened *at) {
  embedding *const space = at->space;
  const layer_set *const layers = space->layers;
  if (at->views.count > 0)
    return;
  const double tol = space->settings.tol;
  if (space->form.even_degrees && tol < ROUGH_TOL &&
      space->component[RECEIVERS] == NULL) {
    context keeper = *ctx;
    keeper.memory = space->svd->memory;
    for (int s = 0; s < 2; s++)
      space->component[s] = find_components(&keeper, layers, s);
  }
  at->views = embedded_matrix(ctx, layers, space->form, space->raised);
  const double raised =
      fmax(space->raised[0].times_typical, space->raised[1].times_typical);
  const double share = fmin(MOST_RAISED / raised, 1);
  at->settings = (solver_settings){fmax(share * tol, fmin(FINEST_TOL, tol)),
                                   space->settings.max_steps};
  space->svd->failed |= share * ROUGH_TOL < FINEST_TOL;
  /* On smaller networks, even rough vectors cost too little to economise. */
  const bool large = layers->edges > 1e6;
  space->svd[0].skim_noise = space->svd[1].skim_noise =
      large && at->settings.tol >= ROUGH_TOL;
  if (large && at->settings.tol >= ROUNDING_TOL)
    at->views.op->speed_up(ctx, at->views.op->matrix, true);
}

static void grow(context *ctx, opened *at, int d) {
  if (at->space->svd[count_views(at->space->layers) - 1].found >= d)
    return;
  open_matrix(ctx, at);
  svd_grow(ctx, &at->views, at->settings, d, at->space->svd);
}

/* Of a side's vector after the first j. */
static bool stands_out(context *ctx, opened *at, int side, int j) {
  embedding *const space = at->space;
  if (space->verdict[side][j] == NOT_LOOKED_AT) {
    open_matrix(ctx, at);
    space->verdict[side][j] =
        svd_stands_out(ctx, &at->views.op[side], &space->svd[side], j)
            ? STANDS_OUT
            : IN_NOISE;
  }
  return space->verdict[side][j] == STANDS_OUT;
}

void embedding_serve(context *ctx, embedding *space, int count,
                     const spectral_request *requests) {
  const arena_block *const mark = ctx->memory->newest;
  opened at = {.space = space};
  for (int r = 0; r < count; r++) {
    const spectral_request one = requests[r];
    grow(ctx, &at, one.d);
    for (int d = one.d; d < one.most_d && stands_out(ctx, &at, one.side, d);)
      grow(ctx, &at, ++d);
  }
  arena_rewind(ctx->memory, mark);
}

/* A served request's points, whose dimension becomes its `d`. Further vectors
 * are scaled to have no more noise than the last one that was asked for. */
static const double *side_points(context *ctx, const embedding *space,
                                 spectral_request *request) {
  const int side = request->side, asked = request->d;
  const double *const vectors = side_vectors(space->layers, space->svd, side);
  while (request->d < request->most_d &&
         space->verdict[side][request->d] == STANDS_OUT)
    request->d++;
  if (request->d == asked)
    return vectors;
  const size_t n = (size_t)space->layers->n[side];
  const double *const sigma = space->svd[side].sigma;
  const double raised = space->raised[side].by;
  const double last = pow(sigma[asked - 1], 2) - raised;
  double *const points = NEW_ZEROS(ctx, double, n * request->d);
  memcpy(points, vectors, n * asked * sizeof(double));
  for (int j = asked; j < request->d && pow(sigma[j], 2) > raised; j++)
    ctx->kernel->combine(n, sqrt((pow(sigma[j], 2) - raised) / last),
                         vectors + j * n, 0, points + j * n);
  return points;
}

/* Rows that are zero but for the solver's error have no direction. Where the
 * values of two components nearly tie, that error is far over the tolerance. */
static const double *unit_rows(context *ctx, const double *x, size_t n, int d,
                               const int *component) {
  double *const unit = NEW(ctx, double, n *d);
  double *const square = NEW_ZEROS(ctx, double, n);
  double *const in_component = NEW_ZEROS(ctx, double, n);
  for (size_t i = 0; i < n; i++) {
    for (int j = 0; j < d; j++)
      square[i] += x[j * n + i] * x[j * n + i];
    in_component[component == NULL ? 0 : component[i]] += square[i];
  }
  for (size_t i = 0; i < n; i++) {
    const bool stray =
        square[i] <= 1e-10 / (double)n ||
        (component != NULL && in_component[component[i]] < STRAY_SQUARE);
    const double scale = stray ? 0 : 1 / sqrt(square[i]);
    for (int j = 0; j < d; j++)
      unit[j * n + i] = x[j * n + i] * scale;
  }
  return unit;
}

static const double *both_sides(context *ctx, const embedding *space,
                                size_t entries) {
  double *const both = NEW(ctx, double, 2 * entries);
  for (int s = 0; s < 2; s++)
    memcpy(both + s * entries, side_vectors(space->layers, space->svd, s),
           entries * sizeof(double));
  return both;
}

static int cluster_observed(context *ctx, const layer_set *layers,
                            spectral_request request, const double *points,
                            int *label) {
  const int n = layers->n[request.side % 2];
  int *const node = NEW(ctx, int, n), count = 0;
  for (int i = 0; i < n; i++)
    if (request.side == BOTH_SIDES || is_observed(layers, request.side, i))
      node[count++] = i;
  if (count == n)
    return kmeans(ctx, points, n, request.d, request.k, request.n_start, label);
  double *const kept = NEW(ctx, double, (size_t)count *request.d);
  for (size_t j = 0; j < (size_t)request.d; j++)
    for (int i = 0; i < count; i++)
      kept[j * count + i] = points[j * n + node[i]];
  int *const found = NEW(ctx, int, count);
  const int groups =
      kmeans(ctx, kept, count, request.d, request.k, request.n_start, found);
  memset(label, 0, n * sizeof(int));
  for (int i = 0; i < count; i++)
    label[node[i]] = found[i];
  return groups;
}

int spectral_labels(context *ctx, embedding *space, spectral_request request,
                    int *label) {
  const size_t n = (size_t)space->layers->n[request.side % 2];
  embedding_serve(ctx, space, 1, &request);
  const arena_block *const mark = ctx->memory->newest;
  const double *points = NULL;
  if (request.side == BOTH_SIDES) {
    points = both_sides(ctx, space, n * request.d);
    request.d *= 2;
  } else {
    points = side_points(ctx, space, &request);
  }
  /* A single coordinate would be left with nothing but its sign. */
  if (request.unit_rows && request.d > 1)
    points = unit_rows(ctx, points, n, request.d,
                       space->component[request.side % 2]);
  const int groups =
      cluster_observed(ctx, space->layers, request, points, label);
  arena_rewind(ctx->memory, mark);
  return groups;
}
