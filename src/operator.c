#include "operator.h"

#include <math.h>

#include "rng.h"

solver_result larger_result(solver_result a, solver_result b) {
  return (solver_result){fmax(a.sigma, b.sigma), a.steps + b.steps,
                         a.converged && b.converged};
}

void start_vector(context *ctx, int index, int n, double *x) {
  rng stream = rng_stream(ctx->seed, FOR_START_VECTOR, index);
  for (int i = 0; i < n; i++)
    x[i] = rng_uniform(&stream) - 0.5;
  normalise(ctx, n, x);
}

double normalise(const context *ctx, int n, double *x) {
  const double length = sqrt(ctx->kernel->dot(n, x, x));
  if (length > 0)
    ctx->kernel->combine(n, 0, x, 1 / length, x);
  return length;
}

void project_out(const context *ctx, int n, const double *known, int count,
                 double *x) {
  for (int j = 0; j < count; j++, known += n)
    ctx->kernel->combine(n, -ctx->kernel->dot(n, known, x), known, 1, x);
}
