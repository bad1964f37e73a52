#include "power.h"

#include <math.h>

solver_result power_sigma(context *ctx, const linear_operator *op,
                          solver_settings settings) {
  const int n = op->columns;
  double *const v = NEW(ctx, double, n), *const w = NEW(ctx, double, n);
  double *const image = NEW(ctx, double, op->rows);
  start_vector(ctx, 0, n, v);

  solver_result result = {0, 0, false};
  while (!result.converged && result.steps < settings.max_steps) {
    if (result.steps == LONG_RUN)
      op->speed_up(ctx, op->matrix, false);
    op->apply(ctx, op->matrix, false, v, image);
    op->apply(ctx, op->matrix, true, image, w);
    const double square = ctx->kernel->dot(op->rows, image, image);
    /* v becomes the residual, and then the next iterate. */
    ctx->kernel->combine(n, 1, w, -square, v);
    const double residual = sqrt(ctx->kernel->dot(n, v, v));
    ctx->kernel->combine(n, 1, w, 0, v);
    normalise(ctx, n, v);
    result = (solver_result){sqrt(square), result.steps + 1,
                             residual <= settings.tol * square ||
                                 square < NEGLIGIBLE_SQUARE};
  }
  return result;
}
