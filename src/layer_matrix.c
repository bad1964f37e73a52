#include "layer_matrix.h"

#include <string.h>

typedef struct {
  linear_operator whole;
  sparse_rows holes[2]; /* with their values; `start` is NULL for none */
} filled_layer;

typedef struct {
  int count, view, shared, other; /* the sizes of the two sides */
  filled_layer *layer;
  const double *diagonal;
  double *product;
} stack;

static sparse_rows filled_holes(context *ctx, const layer *one, int side,
                                const block_matrix *fill) {
  sparse_rows holes = one->holes[side];
  double *const value = NEW(ctx, double, holes.start[holes.rows]);
  for (int i = 0; i < holes.rows; i++)
    for (int e = holes.start[i]; e < holes.start[i + 1]; e++)
      value[e] = side == SENDERS ? block_shift(fill, i, holes.index[e])
                                 : block_shift(fill, holes.index[e], i);
  holes.value = value;
  return holes;
}

static void apply_layer(context *ctx, const void *matrix, bool transposed,
                        const double *x, double *y) {
  const filled_layer *const one = matrix;
  one->whole.apply(ctx, one->whole.matrix, transposed, x, y);
  const sparse_rows holes = one->holes[transposed];
  for (int i = 0; holes.start != NULL && i < holes.rows; i++) {
    double sum = 0;
    for (int e = holes.start[i]; e < holes.start[i + 1]; e++)
      sum += holes.value[e] * x[holes.index[e]];
    y[i] += sum;
  }
}

static void speed_up_layer(context *ctx, void *matrix, bool may_round) {
  const filled_layer *const one = matrix;
  one->whole.speed_up(ctx, one->whole.matrix, may_round);
}

static void apply_stack(context *ctx, const void *matrix, bool transposed,
                        const double *x, double *y) {
  const stack *const all = matrix;
  const size_t other = (size_t)all->other, below = other * all->count;
  if (transposed)
    memset(y, 0, all->shared * sizeof(double));
  for (int l = 0; l < all->count; l++) {
    if (transposed) {
      apply_layer(ctx, &all->layer[l], all->view == RECEIVERS, x + l * other,
                  all->product);
      ctx->kernel->combine(all->shared, 1, all->product, 1, y);
    } else {
      apply_layer(ctx, &all->layer[l], all->view == SENDERS, x, y + l * other);
    }
  }
  for (int i = 0; all->diagonal != NULL && i < all->shared; i++) {
    if (transposed)
      y[i] += all->diagonal[i] * x[below + i];
    else
      y[below + i] = all->diagonal[i] * x[i];
  }
}

static void speed_up_stack(context *ctx, void *matrix, bool may_round) {
  const stack *const all = matrix;
  for (int l = 0; l < all->count; l++)
    speed_up_layer(ctx, &all->layer[l], may_round);
}

linear_operator layers_operator(context *ctx, const layer_set *layers, int view,
                                const block_matrix *matrix,
                                const block_matrix *fill,
                                const double *diagonal) {
  filled_layer *const filled = NEW_ZEROS(ctx, filled_layer, layers->count);
  for (int l = 0; l < layers->count; l++) {
    filled[l].whole = block_operator(ctx, &matrix[l]);
    for (int s = 0; s < 2 && has_holes(&layers->at[l]); s++)
      filled[l].holes[s] = filled_holes(ctx, &layers->at[l], s, &fill[l]);
  }
  if (layers->count == 1 && !has_holes(layers->at))
    return filled->whole;
  if (layers->count == 1)
    return (linear_operator){.rows = layers->n[SENDERS],
                             .columns = layers->n[RECEIVERS],
                             .matrix = filled,
                             .apply = apply_layer,
                             .speed_up = speed_up_layer};
  const int shared = layers->n[view], other = layers->n[1 - view];
  stack *const all = NEW(ctx, stack, 1);
  *all = (stack){layers->count,           view, shared, other, filled, diagonal,
                 NEW(ctx, double, shared)};
  return (linear_operator){.rows = other * layers->count +
                                   (diagonal == NULL ? 0 : shared),
                           .columns = shared,
                           .matrix = all,
                           .apply = apply_stack,
                           .speed_up = speed_up_stack};
}
