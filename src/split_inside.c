#include "moves.h"

#include <math.h>
#include <string.h>

#include "roles.h"

enum { SPREADING_STEPS = 16 };

/* The ends of edges that lie inside a cluster. With related roles an end is a
 * node, and a cluster is a sender group. Otherwise the senders' ends come
 * first, and a cluster is a sender group with the receiver group that it
 * favours. */
typedef struct {
  int ends, first_receiver;
  int *cluster; /* of each end, or STAYS */
  int count, *from, *to;
  double *degree; /* plus a little, so that loose ends do not stand out */
} inner_edges;

static void join_ends(context *ctx, const layer_set *layers,
                      inner_edges *inner) {
  for (int l = 0; l < layers->count; l++) {
    const sparse_rows a = layers->at[l].net.side[SENDERS].edges;
    for (int i = 0; i < a.rows; i++) {
      const int own = inner->cluster[i];
      for (int e = a.start[i]; own != STAYS && e < a.start[i + 1]; e++) {
        const int j = inner->first_receiver + a.index[e];
        if (inner->cluster[j] != own || inner->count == INT32_MAX)
          continue;
        inner->degree[inner->from[inner->count] = i]++;
        inner->degree[inner->to[inner->count++] = j]++;
      }
    }
    work_done(ctx, a.start[a.rows]);
  }
}

static inner_edges find_inner_edges(context *ctx, const soft_model *model,
                                    const soft_fit *fit, int *const label[2],
                                    bool *chosen) {
  const int *const n = model->layers->n;
  const int first = model->spec.roles == SEPARATE ? n[SENDERS] : 0;
  const int ends = first + n[RECEIVERS];
  const size_t edges = (size_t)model->layers->edges;
  inner_edges inner = {ends,
                       first,
                       NEW(ctx, int, ends),
                       0,
                       NEW(ctx, int, edges),
                       NEW(ctx, int, edges),
                       NEW(ctx, double, ends)};
  if (first > 0) {
    const group_table table = soft_table(ctx, model, fit, SENDERS);
    int partner[MAX_GROUPS], owner[MAX_GROUPS];
    find_partners(&model->mix, &table, partner);
    for (int h = 0; h < table.others; h++)
      owner[h] = STAYS;
    for (int g = 0; g < table.k; g++)
      if ((chosen[g] &= owner[partner[g]] == STAYS))
        owner[partner[g]] = g;
    for (int j = 0; j < n[RECEIVERS]; j++)
      inner.cluster[first + j] = owner[label[RECEIVERS][j]];
  }
  for (int i = 0; i < n[SENDERS]; i++)
    inner.cluster[i] = chosen[label[SENDERS][i]] ? label[SENDERS][i] : STAYS;
  for (int i = 0; i < ends; i++)
    inner.degree[i] = 1;
  join_ends(ctx, model->layers, &inner);
  return inner;
}

/* For each cluster, after a place for the ends that stay: 1 if it holds more
 * edges than its degrees would give, and -1 if fewer. */
static double *leanings(context *ctx, const layer_set *layers,
                        const inner_edges *inner) {
  double *const leaning = NEW_ZEROS(ctx, double, 1 + MAX_GROUPS);
  double degree[2][1 + MAX_GROUPS] = {{0}};
  for (int l = 0; l < layers->count; l++)
    for (int s = 0; s < 2; s++) {
      const int *const start = layers->at[l].net.side[s].edges.start;
      const int *const cluster =
          inner->cluster + (s ? inner->first_receiver : 0);
      for (int i = 0; i < layers->n[s]; i++)
        degree[s][1 + cluster[i]] += start[i + 1] - start[i];
    }
  for (int e = 0; e < inner->count; e++)
    leaning[1 + inner->cluster[inner->from[e]]] += layers->edges;
  for (int c = 0; c <= MAX_GROUPS; c++)
    leaning[c] = leaning[c] < degree[0][c] * degree[1][c] ? -1 : 1;
  return leaning;
}

/* Takes each cluster's mean out of the values of some ends. */
static void centre(const inner_edges *inner, int first, int end, double *x) {
  double total[1 + MAX_GROUPS] = {0}, weight[1 + MAX_GROUPS] = {0};
  for (int i = first; i < end; i++) {
    total[1 + inner->cluster[i]] += x[i] * inner->degree[i];
    weight[1 + inner->cluster[i]] += inner->degree[i];
  }
  for (int i = first; i < end; i++)
    x[i] -= total[1 + inner->cluster[i]] / weight[1 + inner->cluster[i]];
}

/* Random values, averaged along edges until only the weakest cuts show. Nodes
 * that avoid their like take the opposite of their neighbours instead. */
static double *spread_values(context *ctx, const layer_set *layers,
                             const inner_edges *inner, rng *stream) {
  const int n = inner->ends, *const cluster = inner->cluster;
  const double *const leaning = leanings(ctx, layers, inner);
  double *const x = NEW(ctx, double, n), *const sum = NEW(ctx, double, n);
  for (int i = 0; i < n; i++)
    x[i] = rng_uniform(stream) - 0.5;
  for (int step = 0; step < SPREADING_STEPS; step++) {
    memset(sum, 0, n * sizeof(double));
    for (int e = 0; e < inner->count; e++) {
      sum[inner->from[e]] += x[inner->to[e]];
      sum[inner->to[e]] += x[inner->from[e]];
    }
    for (int i = 0; i < n; i++)
      x[i] = 0.3 * x[i] + leaning[1 + cluster[i]] * sum[i] / inner->degree[i];
    centre(inner, 0, inner->first_receiver, x);
    centre(inner, inner->first_receiver, n, x);
    work_done(ctx, 3.0 * inner->count + 5.0 * n);
  }
  return x;
}

/* Gives the nodes that left a sender group a new receiver group, in place of
 * the one that most of them had. */
static void follow(int n, const int *sender, int g, int *label, int new_group) {
  int votes[MAX_GROUPS] = {0}, most = 0;
  for (int i = 0; i < n; i++)
    if (sender[i] == g && ++votes[label[i]] > votes[most])
      most = label[i];
  for (int i = 0; i < n; i++)
    if (sender[i] == g && label[i] == most)
      label[i] = new_group;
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
  const inner_edges inner = find_inner_edges(ctx, model, fit, label, chosen);
  const double *const x = spread_values(ctx, model->layers, &inner, stream);
  double farthest[1 + MAX_GROUPS] = {0};
  for (int i = 0; i < inner.ends; i++)
    if (fabs(x[i]) > fabs(farthest[1 + inner.cluster[i]]))
      farthest[1 + inner.cluster[i]] = x[i];
  for (int g = 0; g < k && max_int(groups[0].k, groups[1].k) < MAX_GROUPS;
       g++) {
    if (!chosen[g] || farthest[1 + g] == 0)
      continue;
    const double cut = 0.5 * rng_uniform(stream);
    for (int i = 0; i < inner.ends; i++)
      if (inner.cluster[i] == g && x[i] / farthest[1 + g] > cut)
        label[i >= n][i < n ? i : i - n] = groups[i >= n].k;
    if (inner.first_receiver == 0)
      follow(n, label[SENDERS], groups[SENDERS].k, label[RECEIVERS],
             groups[RECEIVERS].k);
    groups[SENDERS].k++;
    groups[RECEIVERS].k++;
  }
  arena_rewind(ctx->memory, mark);
}
