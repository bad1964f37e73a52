#include "noise_edge.h"

#include <math.h>
#include <string.h>

#include "operator.h"

enum { MOST_STEPS = 500 };

typedef struct {
  const block_matrix *variances;
  const knot_product *knots;
  sparse_rows holes[2];
  double *loops; /* the variances to take off the diagonal, or NULL */
} noise_profile;

typedef struct {
  int count, view;
  const noise_profile *profile;
  const int *n;
  size_t step; /* from one layer's own nodes to the next one's */
} stacked_noise;

static void add_blocks(const block_matrix *one, const int n[2], int side,
                       const double *x, double *y) {
  const partition own = one->groups[side], other = one->groups[1 - side];
  const size_t own_step = side == 0 ? other.k : 1;
  const size_t other_step = side == 0 ? 1 : own.k;
  /* Four bins to a group, so that neighbours do not wait for each other. */
  double bins[MAX_GROUPS][4], sum[MAX_GROUPS], through[MAX_GROUPS];
  memset(bins, 0, other.k * sizeof(bins[0]));
  for (size_t j = 0; j < (size_t)n[1 - side]; j++)
    bins[other.label[j]][j % 4] +=
        factor_at(one->shift_scale[1 - side], j) * x[j];
  for (int h = 0; h < other.k; h++)
    sum[h] = (bins[h][0] + bins[h][1]) + (bins[h][2] + bins[h][3]);
  for (int g = 0; g < own.k; g++) {
    through[g] = 0;
    for (int h = 0; h < other.k; h++)
      through[g] += one->shift[g * own_step + h * other_step] * sum[h];
  }
  for (int i = 0; i < n[side]; i++)
    y[i] += factor_at(one->shift_scale[side], i) * through[own.label[i]];
}

/* Adds one matrix's variances times x to y, which is on this side. */
static void add_variances(const context *ctx, const noise_profile *one,
                          const int n[2], int side, const double *x,
                          double *y) {
  if (one->knots != NULL)
    add_knots(ctx, one->knots, side == 1, 1, x, y);
  else
    add_blocks(one->variances, n, side, x, y);
  add_holes(one->holes[side], -1, x, y);
  for (int i = 0; one->loops != NULL && i < n[side]; i++)
    y[i] -= one->loops[i] * x[i];
}

/* Both products at once: a vector holds the shared side, then the others. */
static void multiply(const context *ctx, const stacked_noise *all,
                     size_t length, const double *x, double *y) {
  memset(y, 0, length * sizeof(double));
  for (int l = 0; l < all->count; l++) {
    const size_t at = all->n[all->view] + l * all->step;
    add_variances(ctx, &all->profile[l], all->n, all->view, x + at, y);
    add_variances(ctx, &all->profile[l], all->n, 1 - all->view, x, y + at);
  }
}

static const noise_profile *profiles_of(context *ctx, const layer_set *layers,
                                        const block_matrix *variances) {
  noise_profile *const made = NEW_ZEROS(ctx, noise_profile, layers->count);
  for (int l = 0; l < layers->count; l++) {
    made[l].variances = &variances[l];
    if (variances[l].knots != NULL)
      made[l].knots = knots_prepare(ctx, variances[l].knots);
    for (int s = 0; s < 2; s++)
      made[l].holes[s] = filled_holes(ctx, &layers->at[l], s, &variances[l]);
    if (variances[l].net == NULL || !layers->one_mode)
      continue;
    made[l].loops = NEW(ctx, double, layers->n[SENDERS]);
    for (int i = 0; i < layers->n[SENDERS]; i++)
      made[l].loops[i] = block_shift(&variances[l], i, i);
  }
  return made;
}

/* The sum is convex in u and in v, so its gradient climbs it. */
double noise_edge(context *ctx, const layer_set *layers,
                  const block_matrix *variances, int view, double tol) {
  const arena_block *const mark = ctx->memory->newest;
  const int shared = layers->n[view], own = layers->n[1 - view];
  const int stacked = layers->summed ? own : layers->count * own;
  const stacked_noise all = {layers->count, view,
                             profiles_of(ctx, layers, variances), layers->n,
                             layers->summed ? 0 : own};
  const size_t length = (size_t)shared + stacked;
  double *const u = NEW(ctx, double, length), *const x =
                                                  NEW(ctx, double, length);
  double *const root = NEW(ctx, double, length);
  double *const pull = NEW(ctx, double, length);
  for (size_t i = 0; i < length; i++)
    u[i] = 1;
  double edge = 0, holes = 0;
  for (int l = 0; l < layers->count; l++)
    holes += count_holes(&layers->at[l]);
  for (int step = 0; step < MOST_STEPS; step++) {
    normalise(ctx, shared, u);
    normalise(ctx, stacked, u + shared);
    for (size_t i = 0; i < length; i++)
      x[i] = u[i] * u[i];
    multiply(ctx, &all, length, x, root);
    for (size_t i = 0; i < length; i++) {
      /* Holes that fill a row leave a trace of either sign. */
      root[i] = root[i] > 0 ? sqrt(root[i]) : 0;
      x[i] = root[i] > 0 ? u[i] / root[i] : 0;
    }
    const double before = edge;
    edge = ctx->kernel->dot(length, u, root);
    if (fabs(edge - before) <= tol * edge)
      break;
    multiply(ctx, &all, length, x, pull);
    for (size_t i = 0; i < length; i++)
      u[i] = root[i] + u[i] * pull[i];
    work_done(ctx, 10.0 * (double)length + 4 * holes);
  }
  arena_rewind(ctx->memory, mark);
  return edge;
}
