#include "embedding.h"

#include <math.h>

#include "block_matrix.h"
#include "kmeans.h"

void embedding_grow(context *ctx, embedding *space, int d) {
  if (space->svd.found >= d)
    return;
  const arena_block *const mark = ctx->memory->newest;
  const network *const net = space->net;
  const double one = 1;
  block_matrix m = {.net = net, .edge_weight = &one};
  for (int s = 0; s < 2; s++) {
    const network_side *const side = &net->side[s];
    m.groups[s] = (partition){1, NEW_ZEROS(ctx, int, side->n)};
    if (!space->even_degrees)
      continue;
    double *const scale = NEW(ctx, double, side->n);
    for (int i = 0; i < side->n; i++)
      scale[i] = 1 / sqrt(side->degree[i] + net->total / side->n);
    m.edge_scale[s] = scale;
  }
  const linear_operator op = block_operator(ctx, &m);
  svd_grow(ctx, &op, space->settings, d, &space->svd);
  arena_rewind(ctx->memory, mark);
}

/* Rows that are zero but for the solver's error have no direction. */
static const double *unit_rows(context *ctx, const double *x, size_t n, int d) {
  double *const unit = NEW(ctx, double, n *d);
  const double least = 1e-10 / (double)n;
  for (size_t i = 0; i < n; i++) {
    double square = 0;
    for (int j = 0; j < d; j++)
      square += x[j * n + i] * x[j * n + i];
    const double scale = square > least ? 1 / sqrt(square) : 0;
    for (int j = 0; j < d; j++)
      unit[j * n + i] = x[j * n + i] * scale;
  }
  return unit;
}

int spectral_labels(context *ctx, embedding *space, spectral_request request,
                    int *label) {
  const int n = space->net->side[request.side].n;
  embedding_grow(ctx, space, request.d);
  const arena_block *const mark = ctx->memory->newest;
  const double *points = space->svd.vectors[request.side];
  /* A single coordinate would be left with nothing but its sign. */
  if (request.unit_rows && request.d > 1)
    points = unit_rows(ctx, points, n, request.d);
  const int groups =
      kmeans(ctx, points, n, request.d, request.k, request.n_start, label);
  arena_rewind(ctx->memory, mark);
  return groups;
}
