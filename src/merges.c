#include "moves.h"

#include <math.h>
#include <stdlib.h>

#include "roles.h"
#include "weights.h"

enum { MERGE_TUNINGS = 6 };

/* Memberships under this add nothing that matters to a merge's entropy. */
static const double FAINT = 5e-3;

/* The entropy that merging g < h would lose, at [g * k + h]. The entropy of a
 * share p is taken as log 2 (4 p (1 - p))^(3/4), which is within 0.01 of it and
 * spares a logarithm for every pair at every node. */
static double *entropy_losses(context *ctx, const soft_side *own, int n) {
  double *const loss = NEW_ZEROS(ctx, double, (size_t)own->k * own->k);
  for (size_t i = 0; i < (size_t)n; i++) {
    const double *const q = own->member.at + i * own->width;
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

/* Centred weights differ in meaning from group to group. This counts cells as
 * if each group's weights were in proportion to its edges. */
static void uncentre(const context *ctx, const mixture *mix,
                     const cell_law *law, group_table *table) {
  for (int c = 0; c < mix->channels; c++) {
    const int part = mix->prior[c].first_part;
    double edges[MAX_GROUPS] = {0}, all = 0, nodes = 0;
    for (int g = 0; g < table->k && mix->prior[c].law == law; g++) {
      for (int h = 0; h < table->others; h++)
        edges[g] += table_part(table, g, part)[h];
      all += edges[g];
      nodes += table->size[g];
    }
    for (int g = 0; g < table->k && all > 0; g++) {
      const double scale = (edges[g] + 1) / (table->size[g] * all / nodes + 1);
      for (int p = CELLS; p < law->parts; p++) {
        double *const cells = table_part(table, g, part + p);
        ctx->kernel->combine(table->width, 0, cells,
                             p == CUBES ? scale * scale * scale : scale, cells);
      }
    }
  }
}

/* Adds to [g * k + h] what merging g < h would gain in this side's table. */
static void add_gains(context *ctx, const soft_model *model,
                      const soft_fit *fit, int side, bool labels,
                      double *gain) {
  const mixture mix = mixture_of(model, fit, side);
  group_table table = soft_table(ctx, model, fit, side);
  if (model->spec.centred)
    uncentre(ctx, &mix, model->spec.law, &table);
  group_table joined = table_new(ctx, &mix, 0, table.k, table.others);
  void (*const add_evidence)(const context *, const mixture *,
                             const group_table *, double *) =
      labels ? add_groups_evidence : add_blocks_evidence;
  double alone[MAX_GROUPS] = {0};
  add_evidence(ctx, &mix, &table, alone);
  for (int g = 0; g + 1 < table.k; g++) {
    double *const row = gain + (size_t)g * table.k;
    joined.k = table.k - g - 1;
    for (int h = g + 1; h < table.k; h++) {
      table_copy_row(&joined, h - g - 1, &table, g);
      table_add_row(&joined, h - g - 1, &table, h);
      row[h] -= alone[g] + alone[h];
    }
    add_evidence(ctx, &mix, &joined, row + g + 1);
    work_done(ctx, 5.0 * joined.k * table.length);
  }
}

merge *propose_merges(context *ctx, const soft_model *model,
                      const soft_fit *fit, int side, int *count) {
  const int k = fit->side[side].k, n = model->layers->n[side];
  const mixture mix = mixture_of(model, fit, side);
  const double saved =
      k > 1 ? group_cost(&mix, n, k - 1, fit->side[1 - side].k) : 0;
  const double *const loss = entropy_losses(ctx, &fit->side[side], n);
  double *const gain = NEW_ZEROS(ctx, double, (size_t)k *k);
  add_gains(ctx, model, fit, side, true, gain);
  if (mix.roles == SAME)
    add_gains(ctx, model, fit, 1 - side, false, gain);
  merge *const merges = NEW(ctx, merge, (size_t)k * k / 2);
  int pairs = 0;
  for (int g = 0; g < k; g++)
    for (int h = g + 1; h < k; h++)
      merges[pairs++] =
          (merge){gain[g * k + h] + saved - loss[g * k + h], g, h};
  qsort(merges, pairs, sizeof(merge), by_gain);
  *count = keep_disjoint(merges, pairs);
  return merges;
}

/* By the likeliest groups, since the weights must follow before any node moves.
 */
static void merge_labels(context *ctx, const soft_model *model, int side,
                         const merge *merges, int count, soft_fit *fit) {
  int into[MAX_GROUPS], *label[2];
  partition groups[2];
  for (int s = 0; s < 2; s++)
    groups[s] =
        (partition){fit->side[s].k, label[s] = soft_labels(ctx, model, fit, s)};
  for (int g = 0; g < groups[side].k; g++)
    into[g] = g;
  for (int m = 0; m < count; m++)
    into[merges[m].with] = merges[m].group;
  for (int i = 0; i < model->layers->n[side]; i++)
    label[side][i] = into[label[side][i]];
  groups[side].k = number_by_size(ctx, model->layers->n[side], groups[side].k,
                                  label[side], NULL);
  start_weights(model, fit);
  soft_start(ctx, model, groups, fit);
  for (int t = 0; t < MERGE_TUNINGS; t++)
    soft_tune(ctx, model, fit);
}

void apply_merges(context *ctx, const soft_model *model, int side,
                  const merge *merges, int count, soft_fit *fit) {
  if (model->spec.centred) {
    merge_labels(ctx, model, side, merges, count, fit);
    return;
  }
  group_table table = soft_table(ctx, model, fit, side);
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
