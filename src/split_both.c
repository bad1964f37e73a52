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
  const model_spec spec = {model->spec.law, model->spec.weighted,
                           .regularised = model->spec.weighted};
  truncated_svd svd[2] = {{.memory = ctx->memory}, {.memory = ctx->memory}};
  residual_svd(ctx, modelled(ctx, model->layers, groups, spec, false),
               (solver_settings){.tol = 0.02, .max_steps = 30}, 1, svd);
  for (int s = 0; s < 2; s++)
    split_by_vector(model->layers->n[s], side_vectors(model->layers, svd, s),
                    label[s], &groups[s].k);
  soft_copy_tuning(ctx, model, from, to);
  soft_start(ctx, model, groups, to);
  arena_rewind(ctx->memory, mark);
}
