/* Makes the merges that src/merges.c proposes. */
#include "moves.h"

#include <string.h>

#include "turn.h"
#include "weights.h"

enum { MERGE_TUNINGS = 2 };

/* Gives each group its number after the merges, and returns how many remain. */
static int renumber(const merge *merges, int count, int side, int k,
                    int *into) {
  for (int g = 0; g < k; g++)
    into[g] = g;
  for (int m = 0; m < count; m++)
    if (merges[m].group[side] != STAYS)
      into[merges[m].with[side]] = merges[m].group[side];
  int left = 0;
  for (int g = 0; g < k; g++)
    into[g] = into[g] == g ? left++ : into[into[g]];
  return left;
}

/* Adds up columns in place, each by its share. The rows become `to` wide. */
static void join_columns(size_t rows, int k, size_t from, size_t to,
                         const int *into, const double *share, double *x) {
  for (size_t i = 0; i < rows; i++) {
    double row[MAX_GROUPS];
    memset(row, 0, to * sizeof(double));
    for (int g = 0; g < k; g++)
      row[into[g]] += factor_at(share, g) * x[i * from + g];
    memcpy(x + i * to, row, to * sizeof(double));
  }
}

/* Each group's edges in one layer, by the node. */
static void find_degrees(const group_table *table, int part, double *degree) {
  for (int g = 0; g < table->k; g++) {
    degree[g] = 0.5;
    for (int h = 0; h < table->others; h++)
      degree[g] += table_part(table, g, part)[h];
    degree[g] /= table->size[g] + 1e-9;
  }
}

/* The weights take up what the merged groups differed by in degree. */
static void carry_degrees(const soft_model *model, int side, const int *into,
                          const group_table *apart, const group_table *joined,
                          soft_fit *fit) {
  const soft_side *const own = &fit->side[side];
  for (int l = 0; l < model->layers->count; l++) {
    const int part = model->mix.prior[model->layer[l].channel].first_part;
    const layer_tuning tuning = tuning_of(model, fit, l);
    double ratio[MAX_GROUPS], after[MAX_GROUPS];
    find_degrees(apart, part, ratio);
    find_degrees(joined, part, after);
    for (int g = 0; g < apart->k; g++)
      ratio[g] /= after[into[g]];
    for (int i = 0; i < model->layers->n[side]; i++) {
      const double *const member = own->member.at + (size_t)i * own->width;
      double by = 0;
      for (int g = 0; g < apart->k; g++)
        by += member[g] * ratio[g];
      scale_weight(&tuning, side, i, by);
    }
  }
}

static void join_side(context *ctx, const soft_model *model, int side, int left,
                      const int *into, bool bold, soft_fit *fit) {
  const group_table table = soft_table(ctx, model, fit, side);
  const mixture mix = mixture_of(model, fit, side);
  group_table joined = table_new(ctx, &mix, left, left, table.others);
  double share[MAX_GROUPS];
  for (int g = 0; g < table.k; g++)
    table_add_row(&joined, into[g], &table, g);
  for (int g = 0; g < table.k; g++)
    share[g] = (table.size[g] + 1e-9) / (joined.size[into[g]] + 1e-9);
  if (bold)
    carry_degrees(model, side, into, &table, &joined, fit);
  soft_side *const own = &fit->side[side];
  const size_t n = (size_t)model->layers->n[side], from = (size_t)own->width;
  resize_side(ctx, model, side, left, fit);
  join_columns(n, table.k, from, own->width, into, NULL, own->member.at);
  if (model->spec.roles != SEPARATE)
    join_columns(n, table.k, from, own->width, into, share, own->likelihood.at);
  store_table(ctx, side, &joined, fit);
  work_done(ctx, 2.0 * (double)n * table.k);
}

/* Centred weights change with the groups, and must follow before a node moves.
 */
static void centre_again(context *ctx, const soft_model *model, soft_fit *fit) {
  soft_recount(ctx, model, fit);
  for (int t = 0; t < MERGE_TUNINGS; t++)
    soft_tune(ctx, model, fit);
}

void apply_merges(context *ctx, const soft_model *model, const merge *merges,
                  int count, soft_fit *fit) {
  for (int s = 0; s < 2; s++) {
    int into[MAX_GROUPS];
    const int left = renumber(merges, count, s, fit->side[s].k, into);
    if (left < fit->side[s].k)
      join_side(ctx, model, s, left, into, merges->bold, fit);
  }
  if (merges->bold)
    centre_again(ctx, model, fit);
}
