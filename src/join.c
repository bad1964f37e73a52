/* Makes the merges that src/merges.c proposes. */
#include "moves.h"

#include <string.h>

#include "weights.h"

enum { MERGE_TUNINGS = 6 };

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

static void join_side(context *ctx, const soft_model *model, int side, int left,
                      const int *into, soft_fit *fit) {
  const group_table table = soft_table(ctx, model, fit, side);
  const mixture mix = mixture_of(model, fit, side);
  group_table joined = table_new(ctx, &mix, left, left, table.others);
  double share[MAX_GROUPS];
  for (int g = 0; g < table.k; g++)
    table_add_row(&joined, into[g], &table, g);
  for (int g = 0; g < table.k; g++)
    share[g] = (table.size[g] + 1e-9) / (joined.size[into[g]] + 1e-9);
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
  start_weights(model, fit);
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
      join_side(ctx, model, s, left, into, fit);
  }
  if (merges->bold)
    centre_again(ctx, model, fit);
}
