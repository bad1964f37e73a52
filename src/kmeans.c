#include "kmeans.h"

#include <math.h>
#include <string.h>

#include "rng.h"
#include "threads.h"

/* Points closer than this share of the largest coordinate differ only by the
 * error of the solver that made them. */
static const double RESOLUTION = 1e-7;

/* A run ends when a sweep gains less than this share of the sum of squares. */
static const double LEAST_GAIN = 1e-5;
enum { MAX_SWEEPS = 100 };

typedef struct {
  point_set points;
  int k;
  double resolution;
  double *squares; /* of each start */
  uint8_t *labels; /* of each start; k is at most 256 */
} contest;

typedef struct {
  const point_set *points;
  centre_set centres;
  int *size;
  double *label; /* doubles, for the vector kernels to compare */
  double squares;
} clustering;

static double coordinate(const point_set *points, int i, int j) {
  return points->at[j * points->stride + i];
}

static double *centre(const clustering *run, int group) {
  return run->centres.at + (size_t)group * run->points->dim;
}

/* The point at which the running sum of the distances passes `target`. */
static int point_at_sum(const double *distance, int n, double target) {
  int i = 0;
  for (; i + 4 < n; i += 4) {
    const double four =
        (distance[i] + distance[i + 1]) + (distance[i + 2] + distance[i + 3]);
    if (four >= target)
      break;
    target -= four;
  }
  for (; i + 1 < n && distance[i] < target; i++)
    target -= distance[i];
  return i;
}

/* The first point from i that is no copy of a seed, or -1. */
static int next_distinct(const double *distance, int n, int i, double least) {
  for (int tried = 0; tried < n; tried++, i = i + 1 < n ? i + 1 : 0)
    if (distance[i] > least)
      return i;
  return -1;
}

/* Even starts are k-means++, which draws seeds by squared distance. That spends
 * centres on outliers, at times wrongly, so odd starts draw uniformly. */
static void seed_centres(context *ctx, const contest *job, int start,
                         clustering *run) {
  const point_set *const points = run->points;
  const int n = points->n;
  double *const distance = NEW(ctx, double, points->stride);
  for (size_t i = 0; i < points->stride; i++)
    distance[i] = i < (size_t)n ? INFINITY : 0;
  rng stream = rng_stream(ctx->seed, FOR_KMEANS, start);
  while (run->centres.k < job->k) {
    const int drawn =
        run->centres.k == 0 || start % 2 == 1
            ? rng_below(&stream, n)
            : point_at_sum(distance, n, run->squares * rng_uniform(&stream));
    const int seed =
        next_distinct(distance, n, drawn, job->resolution * job->resolution);
    if (seed < 0)
      return;
    const int group = run->centres.k++;
    for (int j = 0; j < points->dim; j++)
      centre(run, group)[j] = coordinate(points, seed, j);
    run->squares = ctx->kernel->claim_points(points, centre(run, group), group,
                                             distance, run->label);
  }
}

/* The last point of a group gains nothing by leaving, so none ever empties. */
static void set_size(clustering *run, int group, int size) {
  run->size[group] = size;
  run->centres.join[group] = size / (size + 1.0);
  run->centres.leave[group] = size > 1 ? size / (size - 1.0) : 0;
}

static void move_centres_to_means(context *ctx, clustering *run) {
  const point_set *const points = run->points;
  const size_t dim = (size_t)points->dim;
  double *const sum = NEW_ZEROS(ctx, double, run->centres.k *dim);
  for (int i = 0; i < points->n; i++) {
    const int group = (int)run->label[i];
    run->size[group]++;
    for (int j = 0; j < points->dim; j++)
      sum[group * dim + j] += coordinate(points, i, j);
  }
  for (int group = 0; group < run->centres.k; group++) {
    set_size(run, group, run->size[group]);
    for (size_t j = 0; j < dim; j++) {
      const double mean = sum[group * dim + j] / run->size[group];
      const double shift = mean - centre(run, group)[j];
      run->squares -= run->size[group] * shift * shift;
      centre(run, group)[j] = mean;
    }
  }
}

/* Moves point i if that still gains after the moves before it. */
static void try_move(clustering *run, int i, int to) {
  const point_set *const points = run->points;
  const int from = (int)run->label[i];
  double *const old = centre(run, from), *const new = centre(run, to);
  double to_old = 0, to_new = 0;
  for (int j = 0; j < points->dim; j++) {
    const double x = coordinate(points, i, j);
    to_old += (x - old[j]) * (x - old[j]);
    to_new += (x - new[j]) * (x - new[j]);
  }
  const double leave = run->centres.leave[from], join = run->centres.join[to];
  const double gain = leave * to_old - join * to_new;
  if (gain <= 0)
    return;
  for (int j = 0; j < points->dim; j++) {
    const double x = coordinate(points, i, j);
    old[j] -= (x - old[j]) * (leave - 1);
    new[j] += (x - new[j]) * (1 - join);
  }
  set_size(run, from, run->size[from] - 1);
  set_size(run, to, run->size[to] + 1);
  run->label[i] = to;
  run->squares -= gain;
}

static int lowest_bit(uint32_t bits) {
#ifdef __GNUC__
  return __builtin_ctz(bits);
#else
  return ilogb((double)(bits & (0 - bits)));
#endif
}

static double sweep_ns(const context *ctx, int n, int dim, int k) {
  return n * (1 + 0.3 * k * (dim + 3) / ctx->kernel->lanes);
}

double kmeans_ns(const context *ctx, int n, int dim, int k, int n_start) {
  return dim == 1 ? 40.0 * n * k : 30.0 * n_start * sweep_ns(ctx, n, dim, k);
}

static void sweep(context *ctx, clustering *run) {
  const point_set *const points = run->points;
  for (int first = 0; first < points->n; first += POINT_BLOCK) {
    double target[POINT_BLOCK];
    uint32_t movers = ctx->kernel->find_moves(points, first, &run->centres,
                                              run->label, target);
    for (; movers != 0; movers &= movers - 1) {
      const int offset = lowest_bit(movers);
      if (first + offset < points->n)
        try_move(run, first + offset, (int)target[offset]);
    }
  }
  work_done(ctx, sweep_ns(ctx, points->n, points->dim, run->centres.k));
}

static void run_start(context *ctx, void *data, int start) {
  const contest *const job = data;
  const point_set *const points = &job->points;
  clustering run = {.points = points,
                    .size = NEW_ZEROS(ctx, int, job->k),
                    .label = NEW_ZEROS(ctx, double, points->stride)};
  run.centres.at = NEW(ctx, double, (size_t)job->k * points->dim);
  run.centres.join = NEW(ctx, double, job->k);
  run.centres.leave = NEW(ctx, double, job->k);
  seed_centres(ctx, job, start, &run);
  move_centres_to_means(ctx, &run);
  for (int s = 0; s < MAX_SWEEPS; s++) {
    const double before = run.squares;
    sweep(ctx, &run);
    if (before - run.squares <= LEAST_GAIN * fabs(before))
      break;
  }
  job->squares[start] = run.squares;
  uint8_t *const label = job->labels + (size_t)start * points->n;
  for (int i = 0; i < points->n; i++)
    label[i] = (uint8_t)run.label[i];
}

static void best_of_starts(context *ctx, const double *x, contest job,
                           int n_start, int *label) {
  const size_t n = (size_t)job.points.n;
  job.points.stride = round_up(job.points.n, POINT_BLOCK);
  double *const padded =
      NEW_ZEROS(ctx, double, job.points.stride *job.points.dim);
  for (int j = 0; j < job.points.dim; j++)
    memcpy(padded + j * job.points.stride, x + j * n, n * sizeof(double));
  job.points.at = padded;
  job.squares = NEW(ctx, double, n_start);
  job.labels = NEW(ctx, uint8_t, n * n_start);
  run_tasks(ctx, n_start,
            kmeans_ns(ctx, job.points.n, job.points.dim, job.k, n_start),
            run_start, &job);

  int best = 0;
  for (int start = 1; start < n_start; start++)
    if (job.squares[start] < job.squares[best])
      best = start;
  for (size_t i = 0; i < n; i++)
    label[i] = job.labels[best * n + i];
}

int kmeans(context *ctx, const double *x, int n, int dim, int k, int n_start,
           int *label) {
  const arena_block *const mark = ctx->memory->newest;
  double largest = 0;
  for (size_t at = 0; at < (size_t)n * dim; at++)
    largest = fabs(x[at]) > largest ? fabs(x[at]) : largest;
  const contest job = {.points = {.n = n, .dim = dim},
                       .k = k,
                       .resolution = RESOLUTION * largest};
  if (k == 1)
    memset(label, 0, n * sizeof(int));
  else if (dim == 1)
    kmeans_line(ctx, x, n, k, job.resolution, label);
  else
    best_of_starts(ctx, x, job, n_start, label);
  const int groups = number_by_size(ctx, n, k, label, NULL);
  arena_rewind(ctx->memory, mark);
  return groups;
}
