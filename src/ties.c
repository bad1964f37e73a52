#include "ties.h"

#include <limits.h>
#include <math.h>

#include "rng.h"

/* Rounding must not let both directions lead, or neither. */
static const double ALIKE = 1e-9;

static double cell_mean(const edge_law *law, int i, int j) {
  const block_model *const model = &law->model;
  const size_t block =
      (size_t)model->groups[SENDERS].label[i] * model->groups[RECEIVERS].k +
      model->groups[RECEIVERS].label[j];
  const double rate = model->mean[block] *
                      factor_at(model->weight[SENDERS], i) *
                      factor_at(model->weight[RECEIVERS], j);
  return law->cell->valued ? rate : law->cell->chance(law->cell, rate);
}

/* Both directions of a pair read one stream. */
static rng pair_stream(rng all, const edge_law *law, int i, int j) {
  const int first = law->one_mode ? min_int(i, j) : i;
  const int second = law->one_mode ? max_int(i, j) : j;
  return (rng){all.counter ^ ((uint64_t)first << 32) ^ (uint64_t)second};
}

typedef struct {
  int sender, receiver;
  double value;
} copied_edge;

/* The copies of each receiver, whose senders come in order already. */
static sparse_rows by_receiver(context *ctx, int n, int count,
                               const copied_edge *copy) {
  int *const start = NEW_ZEROS(ctx, int, (size_t)n + 2);
  int *const index = NEW(ctx, int, count);
  double *const value = NEW(ctx, double, count);
  for (int c = 0; c < count; c++)
    start[copy[c].receiver + 2]++;
  for (int j = 0; j < n; j++)
    start[j + 2] += start[j + 1];
  for (int c = 0; c < count; c++) {
    const int at = start[copy[c].receiver + 1]++;
    index[at] = copy[c].sender;
    value[at] = copy[c].value;
  }
  return (sparse_rows){n, n, start, index, value};
}

static sparse_rows merged(context *ctx, sparse_rows drawn, const bool *kept,
                          sparse_rows copies, size_t edges) {
  int *const start = NEW_ZEROS(ctx, int, (size_t)drawn.rows + 1);
  int *const index = NEW(ctx, int, edges + 1);
  double *const value =
      drawn.value == NULL ? NULL : NEW(ctx, double, edges + 1);
  for (int j = 0, at = 0, e = 0, c = 0; j < drawn.rows; start[++j] = at)
    while (e < drawn.start[j + 1] || c < copies.start[j + 1]) {
      if (c < copies.start[j + 1] &&
          (e == drawn.start[j + 1] || copies.index[c] < drawn.index[e])) {
        if (value != NULL)
          value[at] = copies.value[c];
        index[at++] = copies.index[c++];
        continue;
      }
      /* Written whether or not it is kept, since a branch would mispredict. */
      if (value != NULL)
        value[at] = drawn.value[e];
      index[at] = drawn.index[e];
      at += kept[e++];
    }
  return (sparse_rows){drawn.rows, drawn.columns, start, index, value};
}

sparse_rows tie_pairs(context *ctx, const edge_law *law, sparse_rows drawn,
                      double share, count_thinner *thin) {
  bool *const kept = NEW(ctx, bool, drawn.start[drawn.rows]);
  copied_edge *const copy = NEW(ctx, copied_edge, drawn.start[drawn.rows]);
  const rng all = rng_stream(ctx->seed, FOR_EDGES, -1);
  int copies = 0;
  size_t edges = 0;
  for (int j = 0; j < drawn.rows; j++) {
    for (int e = drawn.start[j]; e < drawn.start[j + 1]; edges += kept[e++]) {
      const int i = drawn.index[e];
      rng pair = pair_stream(all, law, i, j);
      kept[e] = rng_uniform(&pair) >= share;
      if (kept[e])
        continue;
      const double ratio = cell_mean(law, j, i) / cell_mean(law, i, j);
      kept[e] = fabs(ratio - 1) < ALIKE ? i < j : ratio < 1;
      if (!kept[e])
        continue;
      const double chance = ratio + ALIKE < 1 ? ratio + ALIKE : 1;
      const double own = factor_at(drawn.value, e);
      const double value = law->cell->valued
                               ? thin(own, chance)
                               : own * (rng_uniform(&pair) < chance);
      if (value > 0)
        copy[copies++] = (copied_edge){j, i, value};
    }
    work_done(ctx, 20.0 * (drawn.start[j + 1] - drawn.start[j]));
  }
  if (edges + copies > INT_MAX)
    return (sparse_rows){0};
  return merged(ctx, drawn, kept, by_receiver(ctx, drawn.rows, copies, copy),
                edges + copies);
}

/* The lead's edge is thinned to the cell's own mean. Where that is the larger,
 * the cell's own edge is thinned to make up the rest. */
static bool follows(double u, bool led, double lead_mean, double own_mean) {
  return led ? u * lead_mean < own_mean
             : u * (1 - lead_mean) * own_mean < own_mean - lead_mean;
}

sparse_rows tie_layers(context *ctx, drawn_layer lead, drawn_layer own,
                       double share, uint64_t choice) {
  const sparse_rows a = lead.edges, b = own.edges;
  const size_t most = (size_t)a.start[a.rows] + b.start[b.rows];
  if (most > INT_MAX)
    return (sparse_rows){0};
  int *const start = NEW_ZEROS(ctx, int, (size_t)b.rows + 1);
  int *const index = NEW(ctx, int, most);
  const rng chosen = rng_stream(choice, FOR_EDGES, -2);
  const rng thinned = rng_stream(ctx->seed, FOR_EDGES, -3);
  for (int j = 0, at = 0, e = 0, f = 0; j < b.rows; start[++j] = at) {
    while (e < a.start[j + 1] || f < b.start[j + 1]) {
      const int first = e < a.start[j + 1] ? a.index[e] : INT_MAX;
      const int second = f < b.start[j + 1] ? b.index[f] : INT_MAX;
      const int i = min_int(first, second);
      e += first == i;
      f += second == i;
      rng tied = pair_stream(chosen, own.law, i, j);
      rng kept = pair_stream(thinned, own.law, i, j);
      if (rng_uniform(&tied) < share
              ? follows(rng_uniform(&kept), first == i,
                        cell_mean(lead.law, i, j), cell_mean(own.law, i, j))
              : second == i)
        index[at++] = i;
    }
    work_done(ctx, 40.0 * (at - start[j]));
  }
  return (sparse_rows){b.rows, b.columns, start, index, NULL};
}
