#include "noise_edge.h"

#include <math.h>
#include <string.h>

#include "operator.h"

enum { MOST_STEPS = 500 };
static const double SETTLED = 1e-6;

typedef struct {
  int count, view;
  const noise_profile *profile;
  const int *n;
} stacked_noise;

/* Adds one matrix's variances times x to y, which is on this side. */
static void add_variances(const context *ctx, const noise_profile *one,
                          const int n[2], int side, const double *x,
                          double *y) {
  if (one->knots != NULL) {
    add_knots(ctx, one->knots, side == 1, 1, x, y);
    return;
  }
  const partition own = one->groups[side], other = one->groups[1 - side];
  const size_t own_step = side == 0 ? other.k : 1;
  const size_t other_step = side == 0 ? 1 : own.k;
  /* Four bins to a group, so that neighbours do not wait for each other. */
  double bins[MAX_GROUPS][4], sum[MAX_GROUPS], through[MAX_GROUPS];
  memset(bins, 0, other.k * sizeof(bins[0]));
  for (size_t j = 0; j < (size_t)n[1 - side]; j++)
    bins[other.label[j]][j % 4] += one->node[1 - side][j] * x[j];
  for (int h = 0; h < other.k; h++)
    sum[h] = (bins[h][0] + bins[h][1]) + (bins[h][2] + bins[h][3]);
  for (int g = 0; g < own.k; g++) {
    through[g] = 0;
    for (int h = 0; h < other.k; h++)
      through[g] += one->block[g * own_step + h * other_step] * sum[h];
  }
  for (int i = 0; i < n[side]; i++)
    y[i] += one->node[side][i] * through[own.label[i]];
}

/* Both products at once: a vector holds the shared side, then the others. */
static void multiply(const context *ctx, const stacked_noise *all,
                     size_t length, const double *x, double *y) {
  memset(y, 0, length * sizeof(double));
  for (int l = 0; l < all->count; l++) {
    const size_t at = all->n[all->view] + (size_t)l * all->n[1 - all->view];
    add_variances(ctx, &all->profile[l], all->n, all->view, x + at, y);
    add_variances(ctx, &all->profile[l], all->n, 1 - all->view, x, y + at);
  }
}

/* The sum is convex in u and in v, so its gradient climbs it. */
double noise_edge(context *ctx, int count, const noise_profile *profile,
                  const int n[2], int view) {
  const arena_block *const mark = ctx->memory->newest;
  const stacked_noise all = {count, view, profile, n};
  const int shared = n[view], stacked = count * n[1 - view];
  const size_t length = (size_t)shared + stacked;
  double *const u = NEW(ctx, double, length), *const x =
                                                  NEW(ctx, double, length);
  double *const root = NEW(ctx, double, length);
  double *const pull = NEW(ctx, double, length);
  for (size_t i = 0; i < length; i++)
    u[i] = 1;
  double edge = 0;
  for (int step = 0; step < MOST_STEPS; step++) {
    normalise(ctx, shared, u);
    normalise(ctx, stacked, u + shared);
    for (size_t i = 0; i < length; i++)
      x[i] = u[i] * u[i];
    multiply(ctx, &all, length, x, root);
    for (size_t i = 0; i < length; i++) {
      root[i] = sqrt(root[i]);
      x[i] = root[i] > 0 ? u[i] / root[i] : 0;
    }
    const double before = edge;
    edge = ctx->kernel->dot(length, u, root);
    if (fabs(edge - before) <= SETTLED * edge)
      break;
    multiply(ctx, &all, length, x, pull);
    for (size_t i = 0; i < length; i++)
      u[i] = root[i] + u[i] * pull[i];
    work_done(ctx, 10.0 * (double)length);
  }
  arena_rewind(ctx->memory, mark);
  return edge;
}
