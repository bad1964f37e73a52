#include "moves.h"

#include <math.h>
#include <string.h>

enum { SPREADING_STEPS = 16 };

typedef struct {
  int count, *from, *to;
  double *degree; /* plus a little, so that loose ends do not stand out */
} inner_edges;

static inner_edges find_inner_edges(context *ctx, const layer_set *layers,
                                    const int *label, const bool *chosen) {
  const int n = layers->n[SENDERS];
  inner_edges inner = {0, NEW(ctx, int, (size_t)layers->edges),
                       NEW(ctx, int, (size_t)layers->edges),
                       NEW(ctx, double, n)};
  for (int i = 0; i < n; i++)
    inner.degree[i] = 1;
  for (int l = 0; l < layers->count; l++) {
    const sparse_rows a = layers->at[l].net.side[SENDERS].edges;
    for (int i = 0; i < n; i++) {
      for (int e = a.start[i]; chosen[label[i]] && e < a.start[i + 1]; e++) {
        if (label[a.index[e]] != label[i] || inner.count == INT32_MAX)
          continue;
        inner.degree[inner.from[inner.count] = i]++;
        inner.degree[inner.to[inner.count++] = a.index[e]]++;
      }
    }
  }
  return inner;
}

/* Random values, averaged along edges until only the weakest cuts show. */
static double *spread_values(context *ctx, const inner_edges *inner, int n,
                             partition groups, rng *stream) {
  double *const x = NEW(ctx, double, n), *const sum = NEW(ctx, double, n);
  for (int i = 0; i < n; i++)
    x[i] = rng_uniform(stream) - 0.5;
  for (int step = 0; step < SPREADING_STEPS; step++) {
    double total[MAX_GROUPS] = {0}, weight[MAX_GROUPS] = {0};
    memset(sum, 0, n * sizeof(double));
    for (int e = 0; e < inner->count; e++) {
      sum[inner->from[e]] += x[inner->to[e]];
      sum[inner->to[e]] += x[inner->from[e]];
    }
    for (int i = 0; i < n; i++) {
      x[i] = 0.3 * x[i] + sum[i] / inner->degree[i];
      total[groups.label[i]] += x[i] * inner->degree[i];
      weight[groups.label[i]] += inner->degree[i];
    }
    for (int i = 0; i < n; i++)
      x[i] -= total[groups.label[i]] / weight[groups.label[i]];
    work_done(ctx, 3.0 * inner->count + 5.0 * n);
  }
  return x;
}

/* Gives the nodes that left sender group g a new receiver group, in place of
 * the one that most of them had. */
static void follow(int n, const int *sender, int g, int *label, int *k) {
  int votes[MAX_GROUPS] = {0}, most = 0;
  for (int i = 0; i < n; i++)
    if (sender[i] == g && ++votes[label[i]] > votes[most])
      most = label[i];
  for (int i = 0; i < n; i++)
    if (sender[i] == g && label[i] == most)
      label[i] = *k;
  ++*k;
}

void split_inside(context *ctx, const soft_model *model, const soft_fit *fit,
                  double share, rng *stream, partition groups[2]) {
  const int n = model->layers->n[SENDERS], k = fit->side[SENDERS].k;
  int *label[2];
  for (int s = 0; s < 2; s++) {
    label[s] = soft_labels(ctx, model, fit, s);
    groups[s] = (partition){fit->side[s].k, label[s]};
  }
  const arena_block *const mark = ctx->memory->newest;
  bool chosen[MAX_GROUPS];
  for (int g = 0; g < k; g++)
    chosen[g] = rng_uniform(stream) < share;
  chosen[rng_below(stream, k)] = true;
  const inner_edges inner =
      find_inner_edges(ctx, model->layers, label[SENDERS], chosen);
  const double *const x =
      spread_values(ctx, &inner, n, groups[SENDERS], stream);
  double farthest[MAX_GROUPS] = {0};
  for (int i = 0; i < n; i++)
    if (fabs(x[i]) > fabs(farthest[label[SENDERS][i]]))
      farthest[label[SENDERS][i]] = x[i];
  for (int g = 0; g < k && max_int(groups[0].k, groups[1].k) < MAX_GROUPS;
       g++) {
    if (!chosen[g] || farthest[g] == 0)
      continue;
    const double cut = 0.5 * rng_uniform(stream);
    for (int i = 0; i < n; i++)
      if (label[SENDERS][i] == g && x[i] / farthest[g] > cut)
        label[SENDERS][i] = groups[SENDERS].k;
    follow(n, label[SENDERS], groups[SENDERS].k++, label[RECEIVERS],
           &groups[RECEIVERS].k);
  }
  arena_rewind(ctx->memory, mark);
}
