/* What merging two groups would gain; src/join.c makes the merges. */
#include "moves.h"

#include <math.h>
#include <string.h>

#include "hub_groups.h"
#include "roles.h"
#include "special.h"

/* Memberships under this add nothing that matters to a merge's entropy. */
static const double FAINT = 5e-3;

/* A node that is spread over many groups adds little to any pair, so a sample
 * of such nodes serves, at about this many pairs a node. */
enum { PAIRS_BY_NODE = 32 };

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
      shared += q[g] > FAINT;
    }
    const int stands_for =
        1 + shared * shared / (2 * PAIRS_BY_NODE) * (n > 999);
    for (int a = 0; shared > 1 && i % stands_for == 0 && a < shared; a++) {
      power[a] = sqrt(2 * share[a] * sqrt(2 * share[a]));
      for (int b = 0; b < a; b++)
        loss[(size_t)group[b] * own->k + group[a]] += stands_for * log(2) *
                                                      power[a] * power[b] /
                                                      sqrt(share[a] + share[b]);
    }
    work_done(ctx, own->k + 4.0 * PAIRS_BY_NODE);
  }
  return loss;
}

/* Each array has an entry [g * k + h] for g < h. */
typedef struct {
  mixture mix;
  group_table table;
  double *blocks, *labels, *entropy; /* two gains and a loss */
} merging_side;

/* Centred weights differ in meaning from group to group. This counts cells as
 * if each group's weights were in proportion to its edges. */
static void uncentre(const cell_law *law, merging_side side[2]) {
  for (int c = 0; c < side->mix.channels; c++) {
    const int part = side->mix.prior[c].first_part;
    if (side->mix.prior[c].law != law)
      continue;
    double scale[2][MAX_GROUPS] = {{0}};
    for (int s = 0; s < 2; s++) {
      const group_table *const table = &side[s].table;
      double all = 0, nodes = 0;
      for (int g = 0; g < table->k; g++) {
        for (int h = 0; h < table->others; h++)
          scale[s][g] += table_part(table, g, part)[h];
        all += scale[s][g];
        nodes += table->size[g];
      }
      for (int g = 0; g < table->k; g++)
        scale[s][g] = (scale[s][g] + 1) / (table->size[g] * all / nodes + 1);
    }
    for (int s = 0; s < 2; s++) {
      const group_table *const table = &side[s].table;
      for (int b = 0; b < table->k * table->others; b++) {
        const int g = b / table->others, h = b % table->others;
        const double by = scale[s][g] * scale[1 - s][h];
        for (int p = CELLS; p < law->parts; p++)
          table_part(table, g, part + p)[h] *= p == CUBES ? by * by * by : by;
      }
    }
  }
}

typedef void evidence_function(const context *, const mixture *,
                               const group_table *, double *);

static void add_cells_evidence(const context *ctx, const mixture *mix,
                               const group_table *table, double *evidence) {
  add_blocks_evidence(ctx, mix, table, evidence);
  add_classes_evidence(ctx, mix, table, evidence);
}

static void find_gains(context *ctx, merging_side *own) {
  const group_table *const table = &own->table;
  const size_t k = (size_t)table->k;
  evidence_function *const add[] = {add_cells_evidence, add_labels_evidence};
  double *const gain[] = {own->blocks = NEW_ZEROS(ctx, double, k *k),
                          own->labels = NEW_ZEROS(ctx, double, k *k)};
  group_table joined = table_new(ctx, &own->mix, 0, table->k, table->others);
  double alone[2][MAX_GROUPS] = {{0}};
  for (int term = 0; term < 2; term++)
    add[term](ctx, &own->mix, table, alone[term]);
  for (int g = 0; g + 1 < table->k; g++) {
    joined.k = table->k - g - 1;
    for (int h = g + 1; h < table->k; h++) {
      joined.size[h - g - 1] = table->size[g] + table->size[h];
      ctx->kernel->add_scaled(table->length, table_row(table, g), 1,
                              table_row(table, h),
                              table_row(&joined, h - g - 1));
    }
    for (int term = 0; term < 2; term++) {
      double *const row = gain[term] + g * k;
      for (int h = g + 1; h < table->k; h++)
        row[h] = -alone[term][g] - alone[term][h];
      add[term](ctx, &own->mix, &joined, row + g + 1);
    }
    work_done(ctx, 3.0 * joined.k * table->length);
  }
}

static void add_hub_gains(const soft_model *model, merging_side *own) {
  const double *const size = own->table.size;
  const group_edges all = count_group_edges(model, &own->table);
  const double *const edges = all.edges, mean = all.mean_degree;
  for (int g = 0; g < own->table.k; g++)
    for (int h = g + 1; h < own->table.k; h++)
      own->blocks[g * own->table.k + h] +=
          hub_doubt(model, size[g], edges[g], mean) +
          hub_doubt(model, size[h], edges[h], mean) -
          hub_doubt(model, size[g] + size[h], edges[g] + edges[h], mean);
}

/* The four blocks where a merge of senders meets one of receivers become one.
 * Each merge alone has counted them as becoming two; this puts that right. */
static double corner_gain(const context *ctx, const merging_side *senders,
                          const merge *both, group_table corner[2]) {
  const group_table *const table = &senders->table;
  const int g[2] = {both->group[SENDERS], both->with[SENDERS]};
  const int h[2] = {both->group[RECEIVERS], both->with[RECEIVERS]};
  for (int p = 0; p < table->classes_at / table->width; p++) {
    double *const gained = table_part(&corner[0], 0, p);
    double *const lost = table_part(&corner[1], 0, p);
    for (int b = 0; b < 4; b++)
      gained[b] = table_part(table, g[b / 2], p)[h[b % 2]];
    for (int half = 0; half < 2; half++) {
      lost[half] = gained[half] + gained[2 + half];
      lost[2 + half] = gained[2 * (size_t)half] + gained[2 * (size_t)half + 1];
    }
    gained[4] = lost[0] + lost[1];
  }
  double evidence[2] = {0, 0};
  for (int c = 0; c < 2; c++) {
    add_blocks_evidence(ctx, &senders->mix, &corner[c], &evidence[c]);
    if (senders->mix.roles == LINKED)
      add_labels_evidence(ctx, &senders->mix, &corner[c], &evidence[c]);
  }
  return evidence[0] - evidence[1];
}

/* What the smaller numbers of groups save. */
static double count_saving(const soft_model *model, const merging_side side[2],
                           const bool merged[2]) {
  const int ks = side[SENDERS].table.k, kr = side[RECEIVERS].table.k;
  const int *const n = model->layers->n;
  const mixture *const mix = &side->mix;
  double saved = count_evidence(mix, n[0], ks - merged[0], kr - merged[1]) -
                 count_evidence(mix, n[0], ks, kr);
  if (mix->roles == SEPARATE && merged[RECEIVERS])
    saved += group_cost(mix, n[RECEIVERS], kr - 1, ks);
  return saved;
}

static int list_alone(const soft_model *model, const merging_side side[2],
                      int s, merge *merges) {
  const merging_side *const own = &side[s];
  const int k = own->table.k;
  const double saved = count_saving(model, side, (bool[]){s == 0, s == 1});
  int count = 0;
  for (int g = 0; g < k; g++) {
    for (int h = g + 1, at = g * k + h; h < k; h++, at++) {
      merge *const one = &merges[count++];
      *one = (merge){.gain = own->blocks[at] + own->labels[at] -
                             own->entropy[at] + saved,
                     .group = {STAYS, STAYS},
                     .with = {STAYS, STAYS}};
      one->group[s] = g;
      one->with[s] = h;
    }
  }
  return count;
}

/* The two groups of the other side toward which the rates of two groups differ
 * most, by chi-squared. */
static void find_contrast(const merging_side *own, int g, int with, int h[2]) {
  const group_table *const table = &own->table;
  const int width = table->width;
  double apart[MAX_GROUPS];
  memset(apart, 0, table->others * sizeof(double));
  for (int c = 0; c < own->mix.channels; c++) {
    const int part = own->mix.prior[c].first_part;
    const double *const a = table_part(table, g, part);
    const double *const b = table_part(table, with, part);
    for (int at = 0; at < table->others; at++) {
      const double gap = a[at] * b[width + at] - b[at] * a[width + at];
      apart[at] += gap * gap /
                   (fabs(a[width + at] * b[width + at]) * (a[at] + b[at]) + 1);
    }
  }
  for (int place = 0; place < 2; place++) {
    h[place] = 0;
    for (int at = 1; at < table->others; at++)
      h[place] = apart[at] > apart[h[place]] ? at : h[place];
    apart[h[place]] = -1;
  }
}

/* Two groups that differ only toward two of the other side, as a block that
 * was cut along its noise does, merge on both sides or not at all. */
static int list_joint(context *ctx, const soft_model *model,
                      const merging_side side[2], merge *merges) {
  const int ks = side[SENDERS].table.k, kr = side[RECEIVERS].table.k;
  const double saved = count_saving(model, side, (bool[]){true, true});
  group_table corner[] = {table_new(ctx, &side->mix, 1, 1, 5),
                          table_new(ctx, &side->mix, 1, 1, 4)};
  int partner[MAX_GROUPS] = {0}, count = 0;
  if (model->spec.roles != SEPARATE)
    find_partners(&side->mix, &side->table, partner);
  for (int b = 0; b < ks * ks; b++) {
    if (b / ks >= b % ks)
      continue;
    int h[2] = {partner[b / ks], partner[b % ks]};
    if (h[0] == h[1])
      find_contrast(side, b / ks, b % ks, h);
    merge *const both = &merges[count++];
    *both = (merge){.gain = saved,
                    .group = {b / ks, min_int(h[0], h[1])},
                    .with = {b % ks, max_int(h[0], h[1])}};
    const int other = both->group[RECEIVERS] * kr + both->with[RECEIVERS];
    const double lost[] = {side[0].entropy[b], side[1].entropy[other]};
    both->gain += side[0].blocks[b] + side[1].blocks[other] +
                  side[0].labels[b] +
                  (model->spec.roles == SAME ? 0 : side[1].labels[other]) +
                  corner_gain(ctx, side, both, corner) -
                  (model->spec.roles == SEPARATE ? lost[0] + lost[1]
                                                 : at_least(lost[0], lost[1]));
  }
  work_done(ctx, 100.0 * count);
  return count;
}

static bool overlap(const merge *a, const merge *b) {
  bool shared = false;
  for (int s = 0; s < 2; s++)
    shared |= (a->group[s] != STAYS) &
              ((a->group[s] == b->group[s]) | (a->group[s] == b->with[s]) |
               (a->with[s] == b->group[s]) | (a->with[s] == b->with[s]));
  return shared;
}

/* Moves the best to the front, and drops those that overlap it, again and
 * again. Few are kept, so this is quicker than a sort. */
static int keep_disjoint(merge *merges, int count) {
  int kept = 0;
  for (; kept < count; kept++) {
    int best = kept;
    for (int m = kept + 1; m < count; m++)
      best = merges[m].gain > merges[best].gain ? m : best;
    const merge chosen = merges[best];
    merges[best] = merges[kept];
    merges[kept] = chosen;
    int left = kept + 1;
    for (int m = left; m < count; m++) {
      const merge next = merges[m];
      merges[left] = next;
      left += !overlap(&chosen, &next);
    }
    count = left;
  }
  return kept;
}

merge *propose_merges(context *ctx, const soft_model *model,
                      const soft_fit *fit, const bool allowed[2], bool bold,
                      int *count) {
  const size_t ks = (size_t)fit->side[SENDERS].k, kr = fit->side[RECEIVERS].k;
  merge *const merges = NEW(ctx, merge, ks * ks + kr * kr / 2);
  const arena_block *const mark = ctx->memory->newest;
  const bool same = model->spec.roles == SAME;
  merging_side side[2];
  for (int s = 0; s < 2; s++)
    side[s] = (merging_side){.mix = mixture_of(model, fit, s),
                             .table = soft_table(ctx, model, fit, s)};
  bold &= model->spec.centred;
  if (bold)
    uncentre(model->spec.law, side);
  int listed = 0;
  for (int s = 0; s < 2; s++) {
    if (!allowed[s] || fit->side[s].k == 1)
      continue;
    find_gains(ctx, &side[s]);
    add_hub_gains(model, &side[s]);
    side[s].entropy =
        same && s == RECEIVERS
            ? side[SENDERS].entropy
            : entropy_losses(ctx, &fit->side[s], model->layers->n[s]);
    listed += same ? 0 : list_alone(model, side, s, merges + listed);
  }
  if (side[SENDERS].blocks != NULL && side[RECEIVERS].blocks != NULL)
    listed += list_joint(ctx, model, side, merges + listed);
  arena_rewind(ctx->memory, mark);
  *model->work += (double)(ks * kr * (ks + kr)) * model->mix.parts / 2;
  *count = keep_disjoint(merges, listed);
  for (int m = 0; m < *count; m++)
    merges[m].bold = bold;
  return merges;
}
