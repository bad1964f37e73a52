#include "moves.h"

#include "residual.h"
#include "svd.h"

/* The group that carries most of the vector parts by its sign. */
static void split_by_vector(int n, const double *vector, int *label, int *k) {
  double mass[MAX_GROUPS] = {0};
  for (int i = 0; i < n; i++)
    mass[label[i]] += vector[i] * vector[i];
  int heaviest = 0;
  for (int g = 1; g < *k; g++)
    heaviest = mass[g] > mass[heaviest] ? g : heaviest;
  if (*k == MAX_GROUPS)
    return;
  for (int i = 0; i < n; i++)
    if (label[i] == heaviest && vector[i] > 0)
      label[i] = *k;
  ++*k;
}

void split_both_sides(context *ctx, const soft_model *model,
                      const soft_fit *from, soft_fit *to) {
  const arena_block *const mark = ctx->memory->newest;
  int *label[2];
  partition groups[2];
  for (int s = 0; s < 2; s++) {
    label[s] = soft_labels(ctx, model, from, s);
    groups[s] = (partition){from->side[s].k, label[s]};
  }
  const block_model blocks =
      blocks_estimate(ctx, model->net, groups, model->spec.weighted);
  const block_matrix residual =
      residual_matrix(ctx, model->net, model->spec.law, &blocks);
  const linear_operator op = block_operator(ctx, &residual);
  truncated_svd svd = {.memory = ctx->memory};
  svd_grow(ctx, &op, (solver_settings){0.02, 30}, 1, &svd);
  for (int s = 0; s < 2; s++)
    split_by_vector(model->net->side[s].n, svd.vectors[s], label[s],
                    &groups[s].k);
  soft_start(ctx, model, groups, to);
  arena_rewind(ctx->memory, mark);
}
