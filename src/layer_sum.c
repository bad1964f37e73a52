#include "layer_sum.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Moves each receiver's `end` on for each sender that it has in any layer, and
 * writes them unless `index` is NULL. Senders come in order. */
static void add_layers(context *ctx, const layer_set *layers, int *end,
                       int *index, double *value) {
  int *const seen = NEW_ZEROS(ctx, int, layers->n[RECEIVERS]);
  for (int i = 0; i < layers->n[SENDERS]; i++)
    for (int l = 0; l < layers->count; l++) {
      const sparse_rows a = layers->at[l].net.side[SENDERS].edges;
      for (int e = a.start[i]; e < a.start[i + 1]; e++) {
        const int j = a.index[e];
        end[j] += seen[j] <= i;
        seen[j] = i + 1;
        if (index != NULL) {
          index[end[j] - 1] = i;
          value[end[j] - 1] += factor_at(a.value, e);
        }
      }
    }
}

sparse_rows layers_sum(context *ctx, const layer_set *layers) {
  const int n = layers->n[RECEIVERS];
  int *const start = NEW_ZEROS(ctx, int, (size_t)n + 1);
  add_layers(ctx, layers, start + 1, NULL, NULL);
  for (int j = 0; j < n; j++) {
    if (start[j + 1] > INT_MAX - start[j])
      return (sparse_rows){0};
    start[j + 1] += start[j];
  }
  int *const end = memcpy(NEW(ctx, int, n), start, n * sizeof(int));
  int *const index = NEW(ctx, int, start[n]);
  double *const value = NEW_ZEROS(ctx, double, start[n]);
  add_layers(ctx, layers, end, index, value);
  return (sparse_rows){n, layers->n[SENDERS], start, index, value};
}

double *summed_scale(context *ctx, sparse_rows sum, int side, int n) {
  double *const scale = NEW_ZEROS(ctx, double, n);
  double total = 0;
  for (int j = 0; j < sum.rows; j++)
    for (int e = sum.start[j]; e < sum.start[j + 1]; e++) {
      const double square = sum.value[e] * sum.value[e];
      scale[side == SENDERS ? sum.index[e] : j] += square;
      total += square;
    }
  for (int i = 0; i < n; i++)
    scale[i] = 1 / sqrt(scale[i] + fmax(total, 1) / n);
  return scale;
}

static double scaled_edge(const block_matrix *m, sparse_rows a, int j, int e) {
  return m->edge_scale[SENDERS][a.index[e]] * m->edge_scale[RECEIVERS][j] *
         factor_at(a.value, e);
}

/* The sum of x[i] P[i, j] over the senders that `cells` lists for receiver j.
 */
static double times_means(const block_matrix *m, sparse_rows cells, int j,
                          const double *x) {
  double total = 0;
  for (int e = cells.start[j]; e < cells.start[j + 1]; e++)
    total += x[cells.index[e]] * block_shift(m, cells.index[e], j);
  return total;
}

/* A residual is all but orthogonal to its means. So its sum of squares is that
 * of A (A - P), to which empty cells add nothing. */
double sum_dispersion(context *ctx, const layer_set *layers, sparse_rows sum,
                      const block_matrix *residual) {
  double *const column = NEW_ZEROS(ctx, double, layers->n[SENDERS]);
  double together = 0, apart = 0;
  for (int j = 0; j < sum.rows; j++) {
    for (int e = sum.start[j]; e < sum.start[j + 1]; e++) {
      const double x = column[sum.index[e]] = scaled_edge(residual, sum, j, e);
      together += x * x;
    }
    for (int l = 0; l < layers->count; l++) {
      const layer *const one = &layers->at[l];
      together -= times_means(&residual[l], sum, j, column);
      if (has_holes(one))
        together += times_means(&residual[l], one->holes[RECEIVERS], j, column);
      const sparse_rows a = one->net.side[RECEIVERS].edges;
      for (int e = a.start[j]; e < a.start[j + 1]; e++) {
        const double x = scaled_edge(residual, a, j, e);
        apart += x * (x - block_shift(&residual[l], a.index[e], j));
      }
    }
    for (int e = sum.start[j]; e < sum.start[j + 1]; e++)
      column[sum.index[e]] = 0;
    work_done(ctx, 5.0 * layers->count * (sum.start[j + 1] - sum.start[j] + 1));
  }
  return apart > 0 ? fmax(together / apart, 1) : 1;
}

typedef struct {
  linear_operator stack;
  int count;
  size_t rows;   /* of each matrix */
  double *terms; /* a vector for the stack's rows */
} summed_stack;

static void apply_sum(context *ctx, const void *matrix, bool transposed,
                      const double *x, double *y) {
  const summed_stack *const sum = matrix;
  if (transposed) {
    for (int l = 0; l < sum->count; l++)
      memcpy(sum->terms + l * sum->rows, x, sum->rows * sizeof(double));
    sum->stack.apply(ctx, sum->stack.matrix, true, sum->terms, y);
    return;
  }
  sum->stack.apply(ctx, sum->stack.matrix, false, x, sum->terms);
  memcpy(y, sum->terms, sum->rows * sizeof(double));
  for (int l = 1; l < sum->count; l++)
    ctx->kernel->combine(sum->rows, 1, sum->terms + l * sum->rows, 1, y);
}

static void speed_up_sum(context *ctx, void *matrix, bool may_round) {
  const summed_stack *const sum = matrix;
  sum->stack.speed_up(ctx, sum->stack.matrix, may_round);
}

linear_operator summed_operator(context *ctx, linear_operator stack,
                                int count) {
  summed_stack *const sum = NEW(ctx, summed_stack, 1);
  const int rows = stack.rows / count;
  *sum = (summed_stack){stack, count, rows, NEW(ctx, double, stack.rows)};
  return (linear_operator){rows, stack.columns, sum, apply_sum, speed_up_sum};
}
