#include "moves.h"

#include <stdlib.h>

#include "special.h"

/* Memberships under this add nothing that matters to a merge's entropy. */
static const double FAINT = 5e-3;

/* The entropy that merging g < h would lose, at [g * k + h]. The entropy of a
 * share p is taken as log 2 (4 p (1 - p))^(3/4), which is within 0.01 of it and
 * spares a logarithm for every pair at every node. */
static double *entropy_losses(context *ctx, const soft_side *own, int n) {
  double *const loss = NEW_ZEROS(ctx, double, (size_t)own->k * own->k);
  for (size_t i = 0; i < (size_t)n; i++) {
    const double *const q = own->member + i * own->width;
    int group[MAX_GROUPS], shared = 0;
    double share[MAX_GROUPS], power[MAX_GROUPS];
    for (int g = 0; g < own->k; g++) {
      group[shared] = g;
      share[shared] = q[g];
      if (q[g] > FAINT)
        shared++;
    }
    for (int a = 0; shared > 1 && a < shared; a++) {
      power[a] = sqrt(2 * share[a] * sqrt(2 * share[a]));
      for (int b = 0; b < a; b++)
        loss[(size_t)group[b] * own->k + group[a]] +=
            log(2) * power[a] * power[b] / sqrt(share[a] + share[b]);
    }
    work_done(ctx, own->k + 2.0 * shared * shared);
  }
  return loss;
}

static int by_gain(const void *first, const void *second) {
  const merge *const a = first, *const b = second;
  if (a->gain != b->gain)
    return a->gain < b->gain ? 1 : -1;
  return a->group != b->group ? a->group - b->group : a->with - b->with;
}

static int keep_disjoint(merge *merges, int count) {
  bool taken[MAX_GROUPS] = {false};
  int kept = 0;
  for (int m = 0; m < count; m++) {
    if (taken[merges[m].group] || taken[merges[m].with])
      continue;
    taken[merges[m].group] = taken[merges[m].with] = true;
    merges[kept++] = merges[m];
  }
  return kept;
}

merge *propose_merges(context *ctx, const soft_model *model,
                      const soft_fit *fit, int side, int *count) {
  const int k = fit->side[side].k, n = model->net->side[side].n;
  const group_table table = soft_table(ctx, fit, side);
  const double *const loss = entropy_losses(ctx, &fit->side[side], n);
  double *const alone = NEW(ctx, double, k);
  for (int g = 0; g < k; g++)
    alone[g] =
        row_evidence(model->prior, &table, g) + log_gamma(1 + table.size[g]);

  group_table joined = table_new(ctx, 1, 1, table.others);
  merge *const merges = NEW(ctx, merge, (size_t)k * k / 2);
  int pairs = 0;
  for (int g = 0; g + 1 < k; g++) {
    for (int h = g + 1; h < k; h++) {
      table_copy_row(&joined, 0, &table, g);
      table_add_row(&joined, 0, &table, h);
      const double gain = row_evidence(model->prior, &joined, 0) +
                          log_gamma(1 + joined.size[0]) - alone[g] - alone[h] +
                          group_cost(n, k - 1) - loss[(size_t)g * k + h];
      merges[pairs++] = (merge){gain, g, h};
    }
    work_done(ctx, 30.0 * k * table.others);
  }
  qsort(merges, pairs, sizeof(merge), by_gain);
  *count = keep_disjoint(merges, pairs);
  return merges;
}

void apply_merges(context *ctx, const soft_model *model, int side,
                  const merge *merges, int count, soft_fit *fit) {
  group_table table = soft_table(ctx, fit, side);
  bool absorbed[MAX_GROUPS] = {false};
  for (int m = 0; m < count; m++) {
    table_add_row(&table, merges[m].group, &table, merges[m].with);
    absorbed[merges[m].with] = true;
  }
  for (int g = table.k - 1; g >= 0; g--)
    if (absorbed[g])
      table_remove_row(&table, g);
  soft_assign(ctx, model, side, &table, fit);
}
