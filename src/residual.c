#include "residual.h"

#include <math.h>

#include "centred_levels.h"
#include "lanczos.h"
#include "layer_sum.h"
#include "noise_edge.h"
#include "power.h"
#include "saturation.h"

static size_t count_blocks(const block_model *model) {
  return (size_t)model->groups[SENDERS].k * model->groups[RECEIVERS].k;
}

/* How closely noise_edge() is found: for variances that are estimates, and for
 * those that are known. */
static const double ROUGH_EDGE = 1e-6, EXACT_EDGE = 1e-9;

static const double MOST_FLOOR = 0.1; /* under a full block's variance */

/* The edge of noise that has variance 1 in each observed cell. */
static double observed_edge(context *ctx, const layer_set *layers, int view) {
  static const double one = 1;
  const partition whole = {
      1, NEW_ZEROS(ctx, int, max_int(layers->n[0], layers->n[1]))};
  block_matrix *const seen = NEW(ctx, block_matrix, layers->count);
  for (int l = 0; l < layers->count; l++) {
    const double *const *const observed = layers->at[l].observed;
    seen[l] = (block_matrix){.groups = {whole, whole},
                             .shift = &one,
                             .shift_scale = {observed[0], observed[1]}};
  }
  return noise_edge(ctx, layers, seen, view, EXACT_EDGE);
}

/* 1 / sqrt(n - 1) for one complete layer of one mode, as in the paper. Cells
 * that are unobserved lower the edge the less, the more they are bunched. */
static double paper_scale(context *ctx, const layer_set *layers, int view) {
  if (layers->paper_scale[view] > 0)
    return layers->paper_scale[view];
  const int left_out = layers->one_mode ? 1 : 0;
  double shared = 0, stacked = 0;
  bool complete = true;
  for (int l = 0; l < layers->count; l++) {
    const layer *const one = &layers->at[l];
    shared = fmax(shared, one->nodes[view]);
    stacked += one->nodes[1 - view];
    complete &= one->observed[SENDERS] == NULL && !has_holes(one);
  }
  const double scale =
      2 / (sqrt(shared - left_out) + sqrt(stacked - layers->count * left_out));
  return complete ? scale
                  : scale * (sqrt(shared) + sqrt(stacked)) /
                        observed_edge(ctx, layers, view);
}

void residual_prepare(context *ctx, layer_set *layers, model_spec spec) {
  for (int view = 0; !spec.regularised && view < count_views(layers); view++)
    layers->paper_scale[view] = paper_scale(ctx, layers, view);
}

modelled_layers residual_models(context *ctx, const layer_set *layers,
                                const partition groups[2], model_spec spec) {
  if (spec.only_layer > 0) {
    layer_set *const alone = NEW(ctx, layer_set, 1);
    layer *const at = &layers->at[spec.only_layer - 1];
    *alone = (layer_set){.count = 1,
                         .n = {layers->n[0], layers->n[1]},
                         .one_mode = layers->one_mode,
                         .at = at,
                         .edges = at->net.n_edges};
    layers = alone;
  } else if (spec.summed && layers->count > 1) {
    layer_set *const sum = NEW(ctx, layer_set, 1);
    *sum = *layers;
    sum->summed = true;
    layers = sum;
  }
  return spec.contrast == OF_CELLS
             ? modelled(ctx, layers, groups, spec, true)
             : centred_levels(ctx, layers, groups, spec.contrast);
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

/* Each cell over the root of its two nodes' degrees, each raised by the mean
 * degree, so that no single edge can stand out. W is left to the caller. */
static block_matrix regularised(context *ctx, const layer *one, model_spec spec,
                                const block_model *model,
                                const double *const scales[2],
                                block_matrix *noise) {
  block_matrix m = {.net = &one->net,
                    .groups = {model->groups[0], model->groups[1]}};
  for (int s = 0; s < 2; s++) {
    const int n = one->net.side[s].n;
    const double *const scale = scales[s];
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
    noise->shift_scale[s] = variance;
  }
  double *const variance = NEW(ctx, double, count_blocks(model));
  /* Where nearly all cells are alike, the node with most exceptions sets the
   * edge, as if each had about log n of them. */
  const double n = sqrt(one->seen[SENDERS] * one->seen[RECEIVERS]);
  const double least = fmin(log1p(n) / n, MOST_FLOOR);
  for (size_t b = 0; b < count_blocks(model); b++) {
    const double mean = model->mean[b];
    variance[b] =
        fmax(mean * spec.law->dispersion(mean, factor_at(model->value, b)),
             fmin(mean, 1) * least);
  }
  noise->shift = variance;
  /* These are fitted without the diagonal, so a hub's mean there is unbounded.
   */
  noise->net = spec.law->valued || spec.summed ? &one->net : NULL;
  return m;
}

/* The same where hubs fill up. The groups are in the knots, so the edges need
 * none. The means are left to be scaled with W. */
static block_matrix saturated(context *ctx, const layer *one,
                              const block_model *model,
                              const double *const scales[2],
                              block_matrix *noise) {
  const saturated_model cells = saturate(ctx, one, model);
  knot_matrix *const means = NEW(ctx, knot_matrix, 1);
  *means = cells.means;
  block_matrix m = {.net = &one->net, .knots = means};
  const double *squares[2];
  for (int s = 0; s < 2; s++) {
    const int n = one->net.side[s].n;
    m.groups[s] = (partition){1, NEW_ZEROS(ctx, int, n)};
    m.edge_scale[s] = scales[s];
    double *const square = NEW(ctx, double, n);
    for (int i = 0; i < n; i++)
      square[i] = m.edge_scale[s][i] * m.edge_scale[s][i];
    squares[s] = square;
  }
  noise->knots = scaled_knots(ctx, cells.variances, squares, 1);
  return m;
}

/* What few edges leave of that edge. A walk that leaves a node cannot go back
 * the way it came, as in the law of Kesten and McKay. Without weights as much
 * goes again, since the nodes that are scaled down are those with more edges.
 * Below one edge a node, the network is in small pieces, whose singular values
 * stay as they are while the edge of the noise grows as the degree's root. */
static double sparse_share(const layer_set *layers, model_spec spec, int view) {
  double total = 0, shared = 0, stacked = 0;
  for (int l = 0; l < layers->count; l++) {
    const layer *const one = &layers->at[l];
    const double edges = spec.law->valued ? one->net.total : one->net.n_edges;
    total += edges;
    shared = fmax(shared, one->seen[view]);
    /* A layer that is all but empty must count for next to nothing. */
    stacked = layers->summed
                  ? fmax(stacked, one->seen[1 - view])
                  : stacked + fmin(one->seen[1 - view],
                                   layers->count > 1 ? edges : INFINITY);
  }
  const double degree = fmax(total, 1) / sqrt(shared * fmax(stacked, 1));
  const double share = fmax(degree / (degree + 1), 0.5);
  return spec.weighted ? sqrt(share) : share * sqrt(fmin(degree, 1));
}

/* Regularised matrices, completed with this W in every block. */
static block_matrix *weighted(context *ctx, modelled_layers data,
                              const block_matrix *bare, double factor) {
  block_matrix *const m = NEW(ctx, block_matrix, data.layers->count);
  for (int l = 0; l < data.layers->count; l++) {
    const block_model *const model = &data.models[l];
    double *const weight = NEW(ctx, double, count_blocks(model));
    double *const shift = NEW(ctx, double, count_blocks(model));
    for (size_t b = 0; b < count_blocks(model); b++) {
      weight[b] = factor;
      shift[b] = factor * model->mean[b];
    }
    m[l] = bare[l];
    m[l].edge_weight = weight;
    if (m[l].knots == NULL)
      m[l].shift = data.of_squares ? NULL : shift;
    else
      m[l].knots = scaled_knots(ctx, *m[l].knots, m[l].edge_scale, factor);
  }
  return m;
}

block_matrix *residual_matrices(context *ctx, modelled_layers data, int view) {
  const layer_set *const layers = data.layers;
  const model_spec spec = data.spec;
  const block_model *const models = data.models;
  block_matrix *const m = NEW(ctx, block_matrix, layers->count);
  if (!spec.regularised) {
    const double scale = paper_scale(ctx, layers, view);
    for (int l = 0; l < layers->count; l++)
      m[l] = standardised(ctx, &layers->at[l], spec.law, &models[l], scale);
    return m;
  }
  block_matrix *const noise = NEW_ZEROS(ctx, block_matrix, layers->count);
  const sparse_rows sum =
      layers->summed ? layers_sum(ctx, layers) : (sparse_rows){0};
  const double *scales[2] = {NULL, NULL};
  for (int s = 0; layers->summed && s < 2; s++)
    scales[s] = summed_scale(ctx, sum, s, layers->n[s]);
  for (int l = 0; l < layers->count; l++) {
    const layer *const one = &layers->at[l];
    for (int s = 0; !layers->summed && s < 2; s++)
      scales[s] = degree_scale(ctx, one, s, true);
    m[l] = can_saturate(spec)
               ? saturated(ctx, one, &models[l], scales, &noise[l])
               : regularised(ctx, one, spec, &models[l], scales, &noise[l]);
  }
  double edge = noise_edge(ctx, layers, noise, view, ROUGH_EDGE) *
                sparse_share(layers, spec, view);
  if (layers->summed)
    edge *= sqrt(sum_dispersion(ctx, layers, sum, weighted(ctx, data, m, 1)));
  return weighted(ctx, data, m, edge > 0 ? 2 / edge : 1);
}

/* The views' matrices differ by one factor, which their weights show. */
static operator_views residual_views(context *ctx, modelled_layers data) {
  const block_matrix *m[2] = {NULL, NULL};
  double total[2] = {0, 0};
  for (int view = 0; view < count_views(data.layers); view++) {
    m[view] = residual_matrices(ctx, data, view);
    for (int l = 0; l < data.layers->count; l++)
      for (size_t b = 0; b < count_blocks(&data.models[l]); b++)
        total[view] += m[view][l].edge_weight[b];
  }
  return layers_views(ctx, data.layers, m[SENDERS], m[SENDERS],
                      total[SENDERS] > 0 ? total[RECEIVERS] / total[SENDERS]
                                         : 1,
                      (const double *[]){NULL, NULL});
}

solver_result residual_sigma(context *ctx, modelled_layers data,
                             solver_settings settings, bool power) {
  const operator_views views = residual_views(ctx, data);
  if (!power)
    return lanczos_sigma(ctx, &views, settings);
  solver_result result = {0, 0, true};
  for (int v = 0; v < views.count; v++)
    result = larger_result(result, power_sigma(ctx, &views.op[v], settings));
  return result;
}

void residual_svd(context *ctx, modelled_layers data, solver_settings settings,
                  int d, truncated_svd svd[2]) {
  const operator_views views = residual_views(ctx, data);
  svd_grow(ctx, &views, settings, d, svd);
}
