#include "residual.h"

#include <math.h>

#include "noise_edge.h"

static size_t count_blocks(const block_model *model) {
  return (size_t)model->groups[SENDERS].k * model->groups[RECEIVERS].k;
}

/* 1 / sqrt(n - 1) for one complete layer of one mode, as in the paper. */
static double paper_scale(const layer_set *layers, int view) {
  const int left_out = layers->one_mode ? 1 : 0;
  double shared = 0, stacked = 0;
  for (int l = 0; l < layers->count; l++) {
    const layer *const one = &layers->at[l];
    shared = fmax(shared, filled_share(one) * (one->nodes[view] - left_out));
    stacked += filled_share(one) * (one->nodes[1 - view] - left_out);
  }
  return 2 / (sqrt(shared) + sqrt(stacked));
}

/* Each cell over its own standard deviation. With weights that must be a
 * product, so the variance is taken as it is where edges are rare. */
static block_matrix standardised(context *ctx, const layer *one,
                                 const cell_law *law, const block_model *model,
                                 double scale) {
  const bool weighted = model->weight[SENDERS] != NULL;
  double *const weight = NEW(ctx, double, count_blocks(model));
  double *const shift = NEW(ctx, double, count_blocks(model));
  for (size_t b = 0; b < count_blocks(model); b++) {
    const double mean = model->mean[b];
    const double variance =
        mean * law->dispersion(weighted ? 0 : mean, factor_at(model->value, b));
    weight[b] = variance > 0 ? scale / sqrt(variance) : 0;
    shift[b] = mean * weight[b];
  }
  block_matrix m = {.net = &one->net,
                    .groups = {model->groups[0], model->groups[1]},
                    .edge_weight = weight,
                    .shift = shift,
                    .shift_scale = {one->observed[0], one->observed[1]}};
  for (int s = 0; weighted && s < 2; s++) {
    const int n = one->net.side[s].n;
    double *const root = NEW(ctx, double, n);
    double *const inverse = NEW(ctx, double, n);
    for (int i = 0; i < n; i++) {
      root[i] = sqrt(model->weight[s][i]) * factor_at(one->observed[s], i);
      inverse[i] = root[i] > 0 ? 1 / root[i] : 0;
    }
    m.shift_scale[s] = root;
    m.edge_scale[s] = inverse;
  }
  return m;
}

/* The mean weight of the node at the end of an edge, in each group. */
static double *weights_by_edge(context *ctx, int n, partition groups,
                               const double *weight) {
  double *const sum = NEW_ZEROS(ctx, double, groups.k);
  double *const mean = NEW_ZEROS(ctx, double, groups.k);
  for (int i = 0; i < n; i++) {
    sum[groups.label[i]] += factor_at(weight, i);
    mean[groups.label[i]] += factor_at(weight, i) * factor_at(weight, i);
  }
  for (int g = 0; g < groups.k; g++)
    mean[g] = sum[g] > 0 ? mean[g] / sum[g] : 0;
  return mean;
}

/* Each cell over the root of its two nodes' degrees, each raised by the mean
 * degree, so that no single edge can stand out. W is left to the caller. */
static block_matrix regularised(context *ctx, const layer *one,
                                const cell_law *law, const block_model *model,
                                noise_profile *noise) {
  block_matrix m = {.net = &one->net,
                    .groups = {model->groups[0], model->groups[1]}};
  const double *typical[2];
  for (int s = 0; s < 2; s++) {
    const int n = one->net.side[s].n;
    const double *const scale = degree_scale(ctx, one, s);
    double *const shift = NEW(ctx, double, n);
    double *const variance = NEW(ctx, double, n);
    for (int i = 0; i < n; i++) {
      shift[i] = scale[i] * factor_at(model->weight[s], i) *
                 factor_at(one->observed[s], i);
      variance[i] = shift[i] * scale[i];
    }
    m.edge_scale[s] = scale;
    m.shift_scale[s] = shift;
    noise->groups[s] = model->groups[s];
    noise->node[s] = variance;
    typical[s] = weights_by_edge(ctx, n, model->groups[s], model->weight[s]);
  }
  const size_t kr = (size_t)model->groups[RECEIVERS].k;
  double *const variance = NEW(ctx, double, count_blocks(model));
  for (size_t b = 0; b < count_blocks(model); b++) {
    const double mean =
        model->mean[b] * typical[SENDERS][b / kr] * typical[RECEIVERS][b % kr];
    /* Hubs can put that mean past 1, though their block still varies. */
    const double least = law->dispersion(0, factor_at(model->value, b)) / 10;
    variance[b] =
        model->mean[b] * filled_share(one) *
        fmax(law->dispersion(mean, factor_at(model->value, b)), least);
  }
  noise->block = variance;
  return m;
}

block_matrix *residual_matrices(context *ctx, const layer_set *layers,
                                model_spec spec, const block_model *models,
                                int view) {
  block_matrix *const m = NEW(ctx, block_matrix, layers->count);
  noise_profile *const noise = NEW(ctx, noise_profile, layers->count);
  for (int l = 0; l < layers->count; l++)
    m[l] =
        spec.regularised
            ? regularised(ctx, &layers->at[l], spec.law, &models[l], &noise[l])
            : standardised(ctx, &layers->at[l], spec.law, &models[l],
                           paper_scale(layers, view));
  if (!spec.regularised)
    return m;
  const double edge = noise_edge(ctx, layers->count, noise, layers->n, view);
  for (int l = 0; l < layers->count; l++) {
    double *const weight = NEW(ctx, double, count_blocks(&models[l]));
    double *const shift = NEW(ctx, double, count_blocks(&models[l]));
    for (size_t b = 0; b < count_blocks(&models[l]); b++) {
      weight[b] = edge > 0 ? 2 / edge : 1;
      shift[b] = weight[b] * models[l].mean[b];
    }
    m[l].edge_weight = weight;
    m[l].shift = shift;
  }
  return m;
}

linear_operator residual_operator(context *ctx, const layer_set *layers,
                                  model_spec spec, const block_model *models,
                                  int view) {
  const block_matrix *const m =
      residual_matrices(ctx, layers, spec, models, view);
  return layers_operator(ctx, layers, view, m, m, NULL);
}

/* The views' matrices differ by one factor, which their weights show. */
operator_pair residual_operators(context *ctx, const layer_set *layers,
                                 model_spec spec, const block_model *models) {
  const block_matrix *m[2];
  double total[2] = {0, 0};
  for (int view = 0; view < 2; view++) {
    m[view] = residual_matrices(ctx, layers, spec, models, view);
    for (int l = 0; l < layers->count; l++)
      for (size_t b = 0; b < count_blocks(&models[l]); b++)
        total[view] += m[view][l].edge_weight[b];
  }
  return layers_operators(ctx, layers, m[SENDERS],
                          total[SENDERS] > 0 ? total[RECEIVERS] / total[SENDERS]
                                             : 1);
}

void residual_svd(context *ctx, const layer_set *layers, model_spec spec,
                  const block_model *models, solver_settings settings, int d,
                  truncated_svd svd[2]) {
  for (int view = 0; view < count_views(layers); view++) {
    const linear_operator op =
        residual_operator(ctx, layers, spec, models, view);
    svd_grow(ctx, &op, settings, d, &svd[view]);
  }
}
