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

static bool is_in_noise(const truncated_svd *svd) {
  return svd->skim_noise && svd->crowded_runs >= RUNS_TO_SHOW_NOISE;
}

static vector_search search_after(const linear_operator *op,
                                  solver_settings settings,
                                  const truncated_svd *svd, int j) {
  if (is_in_noise(svd))
    settings.max_steps = STEPS_IN_NOISE;
  /* M'M cannot resolve values far under sigma_1 times the root of epsilon. */
  const double negligible =
      NEGLIGIBLE_SQUARE + (j > 0 ? 1e-13 * svd->sigma[0] * svd->sigma[0] : 0);
  const bool past_rank =
      j >= min_int(op->rows, op->columns) || (j > 0 && svd->sigma[j - 1] == 0);
  return (vector_search){.settings = settings,
                         .known = svd->locked,
                         .n_known = j,
                         .negligible = negligible,
                         .vector = svd->locked + (size_t)j * op->columns,
                         .result.converged = past_rank};
}

/* A product magnifies the solver's error along the vectors of larger values. */
static void take_image(context *ctx, const linear_operator *op,
                       const truncated_svd *svd, bool transposed,
                       const double *x, double *y) {
  const int n = transposed ? op->columns : op->rows;
  op->apply(ctx, op->matrix, transposed, x, y);
  project_out(ctx, n, svd->vectors[transposed], svd->found, y);
  normalise(ctx, n, y);
}

static void add_triplet(context *ctx, const linear_operator *op,
                        const vector_search *search, truncated_svd *svd) {
  const size_t j = (size_t)svd->found;
  double *const u = svd->vectors[0] + j * op->rows;
  double *const v = svd->vectors[1] + j * op->columns;
  double *const locked = search->vector;
  const solver_result result = search->result;
  svd->crowded_runs =
      is_in_noise(svd) || search->crowded ? svd->crowded_runs + 1 : 0;
  if (result.sigma == 0) {
    memset(u, 0, op->rows * sizeof(double));
    memset(v, 0, op->columns * sizeof(double));
  } else {
    double sum = 0;
    for (int i = 0; i < op->columns; i++)
      sum += locked[i];
    ctx->kernel->combine(op->columns, 0, locked, sum < 0 ? -1 : 1, locked);
    /* As products, the vectors give equal rows or columns equal coordinates. */
    take_image(ctx, op, svd, false, locked, u);
    take_image(ctx, op, svd, true, u, v);
  }
  svd->sigma[j] = result.sigma;
  svd->steps += result.steps;
  svd->failed |= !result.converged;
  svd->found++;
}

static void make_room(context *ctx, const linear_operator *op, int d,
                      truncated_svd *svd) {
  if (d <= svd->capacity)
    return;
  enlarge(ctx, svd, 1, d, &svd->sigma);
  enlarge(ctx, svd, op->rows, d, &svd->vectors[0]);
  enlarge(ctx, svd, op->columns, d, &svd->vectors[1]);
  enlarge(ctx, svd, op->columns, d, &svd->locked);
  svd->capacity = d;
}

void svd_grow(context *ctx, const operator_views *views,
              solver_settings settings, int d, truncated_svd *svd) {
  for (int v = 0; v < views->count; v++)
    make_room(ctx, &views->op[v], d, &svd[v]);
  while (svd->found < d) {
    vector_search search[2];
    for (int v = 0; v < views->count; v++)
      search[v] = search_after(&views->op[v], settings, &svd[v], svd[v].found);
    lanczos_vectors(ctx, views, search);
    for (int v = 0; v < views->count; v++)
      add_triplet(ctx, &views->op[v], &search[v], &svd[v]);
  }
}

bool svd_stands_out(context *ctx, const linear_operator *op,
                    const truncated_svd *svd, int j) {
  return lanczos_stands_out(ctx, op,
                            search_after(op, (solver_settings){0}, svd, j));
}
