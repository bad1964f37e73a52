#include "svd.h"

#include <string.h>

#include "lanczos.h"

/* One run may overlook a faint value above the noise; two seldom do. */
enum { RUNS_TO_SHOW_NOISE = 2, STEPS_IN_NOISE = 4 };

static void enlarge(context *ctx, const truncated_svd *svd, size_t length,
                    int capacity, double **columns) {
  context keeper = *ctx;
  keeper.memory = svd->memory;
  double *const larger = NEW(&keeper, double, length *capacity);
  if (svd->found > 0)
    memcpy(larger, *columns, length * svd->found * sizeof(double));
  arena_return(svd->memory, *columns);
  *columns = larger;
}

static void add_triplet(context *ctx, const linear_operator *op,
                        solver_settings settings, truncated_svd *svd) {
  const size_t j = (size_t)svd->found;
  double *const u = svd->vectors[0] + j * op->rows;
  double *const v = svd->vectors[1] + j * op->columns;
  double *const locked = svd->locked + j * op->columns;

  /* M'M cannot resolve values far under sigma_1 times the root of epsilon. */
  const double negligible =
      NEGLIGIBLE_SQUARE + (j > 0 ? 1e-13 * svd->sigma[0] * svd->sigma[0] : 0);
  const bool noise = svd->skim_noise && svd->crowded_runs >= RUNS_TO_SHOW_NOISE;
  if (noise)
    settings.max_steps = STEPS_IN_NOISE;
  solver_result result = {0, 0, true};
  bool crowded = false;
  if (svd->found < min_int(op->rows, op->columns) &&
      (j == 0 || svd->sigma[j - 1] > 0))
    result = lanczos_vector(ctx, op, settings, svd->locked, svd->found,
                            negligible, locked, &crowded);
  svd->crowded_runs = noise || crowded ? svd->crowded_runs + 1 : 0;
  if (result.sigma == 0) {
    memset(u, 0, op->rows * sizeof(double));
    memset(v, 0, op->columns * sizeof(double));
  } else {
    double sum = 0;
    for (int i = 0; i < op->columns; i++)
      sum += locked[i];
    ctx->kernel->combine(op->columns, 0, locked, sum < 0 ? -1 : 1, locked);
    /* As products, the vectors give equal rows or columns equal coordinates. */
    op->apply(ctx, op->matrix, false, locked, u);
    normalise(ctx, op->rows, u);
    op->apply(ctx, op->matrix, true, u, v);
    normalise(ctx, op->columns, v);
  }
  svd->sigma[j] = result.sigma;
  svd->steps += result.steps;
  svd->failed |= !result.converged;
  svd->found++;
}

void svd_grow(context *ctx, const linear_operator *op, solver_settings settings,
              int d, truncated_svd *svd) {
  if (d > svd->capacity) {
    enlarge(ctx, svd, 1, d, &svd->sigma);
    enlarge(ctx, svd, op->rows, d, &svd->vectors[0]);
    enlarge(ctx, svd, op->columns, d, &svd->vectors[1]);
    enlarge(ctx, svd, op->columns, d, &svd->locked);
    svd->capacity = d;
  }
  while (svd->found < d)
    add_triplet(ctx, op, settings, svd);
}
