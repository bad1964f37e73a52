#include "centred_levels.h"

/* The total of a layer whose levels never vary, so that it can be scaled. */
static const double NO_SQUARES = 1e-100;

static void centre_values(context *ctx, const partition groups[2],
                          contrast_kind contrast, network *net) {
  const partition turned[] = {groups[RECEIVERS], groups[SENDERS]};
  sparse_rows a = net->side[RECEIVERS].edges, ones = a;
  ones.value = NULL;
  double *const value = NEW(ctx, double, net->n_edges);
  for (int e = 0; e < net->n_edges; e++) {
    const double level = factor_at(a.value, e);
    value[e] = contrast == OF_MIDDLE ? level == 2 : level;
  }
  a.value = value;
  const double *const totals = block_totals(ctx, &a, turned);
  const double *const edges = block_totals(ctx, &ones, turned);
  for (int j = 0; j < a.rows; j++) {
    for (int e = a.start[j]; e < a.start[j + 1]; e++) {
      const size_t b = block_of(turned, j, a.index[e]);
      value[e] -= totals[b] / edges[b];
    }
  }
  network_build(ctx, &a, net->one_mode, LAYOUT_SLICED, net);
}

static void square_values(context *ctx, network *net) {
  for (int s = 0; s < 2; s++) {
    sparse_rows *const a = &net->side[s].edges;
    double *const square = NEW(ctx, double, net->n_edges);
    for (int e = 0; e < net->n_edges; e++)
      square[e] = a->value[e] * a->value[e];
    a->value = square;
  }
  network_count(ctx, net);
  net->total += NO_SQUARES;
}

modelled_layers centred_levels(context *ctx, const layer_set *levels,
                               const partition groups[2],
                               contrast_kind contrast) {
  layer_set *const layers = NEW(ctx, layer_set, 1);
  *layers = *levels;
  layers->at = NEW(ctx, layer, layers->count);
  network *const centred = NEW(ctx, network, layers->count);
  for (int l = 0; l < layers->count; l++) {
    layers->at[l] = levels->at[l];
    centre_values(ctx, groups, contrast, &layers->at[l].net);
    centred[l] = layers->at[l].net;
    square_values(ctx, &layers->at[l].net);
  }
  const model_spec spec = {&law_poisson, .weighted = true, .regularised = true};
  modelled_layers made = modelled(ctx, layers, groups, spec, true);
  made.of_squares = true;
  /* The degrees stay those of the squares. */
  for (int l = 0; l < layers->count; l++)
    for (int s = 0; s < 2; s++)
      layers->at[l].net.side[s].edges = centred[l].side[s].edges;
  return made;
}
