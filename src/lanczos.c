#include "lanczos.h"

#include <math.h>
#include <string.h>

#include "dense.h"
#include "tridiagonal.h"

/* A vector needs the basis kept; when that fills, it restarts from its best. */
enum { BASIS_DOUBLES = 1 << 25, FEWEST_KEPT = 16, MOST_KEPT = 400 };

/* Single precision moves sigma by a share of about 1e-7 at worst. Within these
 * bounds that is less than the tolerance, and less than 1e-6 outright. */
static const double ROUNDING_TOL = 1e-6, ROUNDING_SIGMA = 8;

typedef struct {
  const linear_operator *op;
  const double *known;
  int n_known;
  double negligible;
  bool may_speed_up;
  int slots; /* basis vector j is kept in slot j % slots */
  double *basis, *image;
  double *alpha, *beta;
} recurrence;

static double *slot(const recurrence *run, int j) {
  return run->basis + (size_t)(j % run->slots) * run->op->columns;
}

static void allocate_recurrence(context *ctx, recurrence *run, int max_steps) {
  run->basis = NEW(ctx, double, (size_t)run->slots * run->op->columns);
  run->image = NEW(ctx, double, run->op->rows);
  run->alpha = NEW(ctx, double, max_steps);
  run->beta = NEW(ctx, double, max_steps);
}

static void deflate(const context *ctx, const recurrence *run, double *x) {
  const size_t n = (size_t)run->op->columns;
  for (int j = 0; j < run->n_known; j++) {
    const double *const known = run->known + j * n;
    ctx->kernel->combine(n, -ctx->kernel->dot(n, known, x), known, 1, x);
  }
}

static void extend(context *ctx, const recurrence *run, int j) {
  const linear_operator *const op = run->op;
  const int n = op->columns;
  const double *const v = slot(run, j);
  double *const w = slot(run, j + 1);
  op->apply(ctx, op->matrix, false, v, run->image);
  op->apply(ctx, op->matrix, true, run->image, w);
  if (j > 0)
    ctx->kernel->combine(n, -run->beta[j - 1], slot(run, j - 1), 1, w);
  run->alpha[j] = ctx->kernel->dot(n, v, w);
  ctx->kernel->combine(n, -run->alpha[j], v, 1, w);
  deflate(ctx, run, w);
  run->beta[j] = normalise(ctx, n, w);
}

/* A value that stands clear of the rest is nearly found within a few steps. */
static bool will_be_long(int steps, double relative_residual) {
  return steps >= LONG_RUN ||
         (steps >= LONG_RUN / 3 && relative_residual > 0.01);
}

/* Runs from the unit vector in slot 0. */
static solver_result iterate(context *ctx, const recurrence *run, double tol,
                             int max_steps) {
  solver_result result = {0, 0, false};
  bool may_speed_up = run->may_speed_up;
  for (int next_test = 1; !result.converged && result.steps < max_steps;) {
    const int j = result.steps++;
    extend(ctx, run, j);
    /* The test's cost grows with the steps, so long runs on small matrices make
     * it less often; but always when the recurrence has nowhere left to go. */
    const bool exhausted = run->beta[j] <= tol * run->alpha[j];
    if (result.steps < min_int(next_test, max_steps) && !exhausted)
      continue;
    next_test =
        result.steps + 1 + result.steps / max_int(32, run->op->columns / 64);
    const double square = tridiagonal_top_value(j + 1, run->alpha, run->beta);
    const double residual =
        run->beta[j] *
        tridiagonal_last_entry(j + 1, run->alpha, run->beta, square);
    const bool zero = square + run->beta[j] < run->negligible;
    result.sigma = zero ? 0 : sqrt(fmax(square, 0));
    result.converged = zero || residual <= tol * square;
    if (may_speed_up && !result.converged && result.steps < max_steps &&
        will_be_long(result.steps, residual / square)) {
      run->op->speed_up(ctx, run->op->matrix,
                        tol >= ROUNDING_TOL && result.sigma < ROUNDING_SIGMA);
      may_speed_up = false;
    }
  }
  return result;
}

solver_result lanczos_sigma(context *ctx, const linear_operator *op,
                            solver_settings settings) {
  recurrence run = {.op = op,
                    .negligible = NEGLIGIBLE_SQUARE,
                    .may_speed_up = true,
                    .slots = 3};
  allocate_recurrence(ctx, &run, settings.max_steps);
  start_vector(ctx, 0, op->columns, run.basis);
  return iterate(ctx, &run, settings.tol, settings.max_steps);
}

solver_result lanczos_vector(context *ctx, const linear_operator *op,
                             solver_settings settings, const double *known,
                             int n_known, double negligible, double *vector) {
  const arena_block *const mark = ctx->memory->newest;
  const int n = op->columns;
  const int kept =
      min_int(min_int(max_int(BASIS_DOUBLES / n, FEWEST_KEPT), MOST_KEPT),
              settings.max_steps);
  recurrence run = {.op = op,
                    .known = known,
                    .n_known = n_known,
                    .negligible = negligible,
                    .slots = kept + 1};
  allocate_recurrence(ctx, &run, kept);
  double *const ritz = NEW_ZEROS(ctx, double, kept);
  start_vector(ctx, n_known, n, vector);
  deflate(ctx, &run, vector);

  solver_result result = {0, 0, false};
  while (!result.converged && result.steps < settings.max_steps) {
    deflate(ctx, &run, vector);
    normalise(ctx, n, vector);
    memcpy(run.basis, vector, n * sizeof(double));
    const int before = result.steps;
    result = iterate(ctx, &run, settings.tol,
                     min_int(kept, settings.max_steps - before));
    result.converged &=
        dense_top_vector(ctx, result.steps, run.alpha, run.beta, ritz);
    dense_multiply(n, result.steps, run.basis, ritz, vector);
    result.steps += before;
  }
  deflate(ctx, &run, vector);
  normalise(ctx, n, vector);
  arena_rewind(ctx->memory, mark);
  return result;
}
