#include "moves.h"

#include "residual.h"
#include "svd.h"

/* Regularised noise has its top singular value near 2. */
static const double CLEAR_OF_NOISE = 2.1;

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

static void leading_pair(context *ctx, modelled_layers data,
                         truncated_svd svd[2]) {
  svd[0] = svd[1] = (truncated_svd){.memory = ctx->memory};
  residual_svd(ctx, data, (solver_settings){.tol = 0.02, .max_steps = 30}, 1,
               svd);
}

/* Of each layer's cells and contrasts of levels, the one whose residual stands
 * out most. Returns false if none does, or if there is only the whole. */
static bool find_hidden_part(context *ctx, const layer_set *layers,
                             const partition groups[2], model_spec *found) {
  model_spec part = *found;
  part.regularised = true;
  double most = CLEAR_OF_NOISE;
  for (part.only_layer = 1; part.only_layer <= layers->count;
       part.only_layer++) {
    const bool levels = has_levels(part, &layers->at[part.only_layer - 1]);
    for (int contrast = layers->count > 1 ? OF_CELLS : OF_LEVELS;
         contrast <= (levels ? OF_MIDDLE : OF_CELLS); contrast++) {
      const arena_block *const mark = ctx->memory->newest;
      part.contrast = (contrast_kind)contrast;
      truncated_svd svd[2];
      leading_pair(ctx, residual_models(ctx, layers, groups, part), svd);
      if (*svd->sigma > most) {
        most = *svd->sigma;
        *found = part;
      }
      arena_rewind(ctx->memory, mark);
    }
  }
  return most > CLEAR_OF_NOISE;
}

static bool residual_vectors(context *ctx, const soft_model *model,
                             const partition groups[2], bool hidden,
                             const double *vector[2]) {
  const layer_set *const layers = model->layers;
  model_spec spec = {model->spec.law, model->spec.weighted,
                     .regularised = model->spec.weighted};
  if (hidden && !find_hidden_part(ctx, layers, groups, &spec))
    return false;
  const modelled_layers data = hidden
                                   ? residual_models(ctx, layers, groups, spec)
                                   : modelled(ctx, layers, groups, spec, false);
  truncated_svd svd[2];
  leading_pair(ctx, data, svd);
  for (int s = 0; s < 2; s++)
    vector[s] = side_vectors(data.layers, svd, s);
  return true;
}

bool split_both_sides(context *ctx, const soft_model *model,
                      const soft_fit *from, residual_look look, soft_fit *to) {
  const arena_block *const mark = ctx->memory->newest;
  int *label[2];
  partition groups[2];
  for (int s = 0; s < 2; s++) {
    label[s] = soft_labels(ctx, model, from, s);
    groups[s] = (partition){from->side[s].k, label[s]};
  }
  const double *vector[2] = {NULL, NULL};
  const bool found =
      look == SMALL_BLOCK
          ? block_vectors(ctx, model, groups, vector)
          : residual_vectors(ctx, model, groups, look == HIDDEN_PART, vector);
  if (found) {
    for (int s = 0; s < 2; s++)
      split_by_vector(model->layers->n[s], vector[s], label[s], &groups[s].k);
    soft_copy_tuning(ctx, model, from, to);
    soft_start(ctx, model, groups, to);
  }
  arena_rewind(ctx->memory, mark);
  return found;
}
