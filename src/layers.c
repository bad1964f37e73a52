#include "layers.h"

#include <math.h>

#include "labels.h"
#include "threads.h"

double count_holes(const layer *one) {
  const sparse_rows *const holes = &one->holes[RECEIVERS];
  return has_holes(one) ? holes->start[holes->rows] : 0;
}

double seen_share(const layer *one, int side, int node) {
  const double observed = factor_at(one->observed[side], node);
  if (!has_holes(one))
    return observed;
  const int *const start = one->holes[side].start + node;
  const double cells =
      one->nodes[1 - side] -
      (one->net.one_mode ? factor_at(one->observed[1 - side], node) : 0);
  return observed * fmax(1 - (start[1] - start[0]) / fmax(cells, 1), 0);
}

void layer_finish(context *ctx, layer *made) {
  made->ties = allocate_zeros(ctx, 1, sizeof *made->ties);
  if (has_holes(made) && made->holes[SENDERS].start == NULL)
    made->holes[SENDERS] = sparse_transpose(ctx, &made->holes[RECEIVERS]);
  for (int s = 0; s < 2; s++) {
    made->nodes[s] = 0;
    for (int i = 0; i < made->net.side[s].n; i++)
      made->nodes[s] += factor_at(made->observed[s], i);
  }
  for (int s = 0; s < 2; s++) {
    int seen = 0;
    for (int i = 0; has_holes(made) && i < made->net.side[s].n; i++)
      seen += seen_share(made, s, i) > 0;
    made->seen[s] = seen > 0 ? seen : made->nodes[s];
  }
  made->cells =
      made->nodes[SENDERS] * made->nodes[RECEIVERS] - count_holes(made);
  for (int i = 0; made->net.one_mode && i < made->net.side[SENDERS].n; i++)
    made->cells -= factor_at(made->observed[SENDERS], i) *
                   factor_at(made->observed[RECEIVERS], i);
}

static double build_ns(const layer *one) {
  const sparse_rows *const a = &one->net.side[RECEIVERS].edges;
  return 10.0 * a->start[a->rows] + 50.0 * a->rows + 50.0 * a->columns;
}

static double total_build_ns(const layer_set *layers) {
  double ns = 0;
  for (int l = 0; l < layers->count; l++)
    ns += build_ns(&layers->at[l]);
  return ns;
}

bool layers_share_evenly(const context *ctx, const layer_set *layers) {
  double longest = 0;
  for (int l = 0; l < layers->count; l++)
    longest = fmax(longest, build_ns(&layers->at[l]));
  return 2 * longest * ctx->threads <= total_build_ns(layers);
}

typedef struct {
  layer_set *layers;
  network_layout layout;
} building;

static void build_layer(context *ctx, void *data, int l) {
  const building *const job = data;
  layer *const made = &job->layers->at[l];
  const sparse_rows edges = made->net.side[RECEIVERS].edges;
  network_build(ctx, &edges, job->layers->one_mode, job->layout, &made->net);
  layer_finish(ctx, made);
}

void layers_build(context *ctx, layer_set *layers, network_layout layout) {
  building job = {layers, layout};
  const bool even = layers_share_evenly(ctx, layers);
  if (even)
    run_building_tasks(ctx, layers->count, total_build_ns(layers), build_layer,
                       &job);
  for (int l = 0; l < layers->count; l++) {
    if (!even)
      build_layer(ctx, &job, l);
    layers->edges += layers->at[l].net.n_edges;
  }
}

double *degree_scale(context *ctx, const layer *one, int side, bool levelled) {
  const network_side *const own = &one->net.side[side];
  double *const scale = NEW(ctx, double, own->n);
  const double mean = one->net.total / one->seen[side];
  const double level = levelled ? sqrt(sqrt(mean) * mean / (mean + 1)) : 1;
  for (int i = 0; i < own->n; i++)
    scale[i] = level / sqrt(own->degree[i] + mean);
  return scale;
}

bool is_observed(const layer_set *layers, int side, int node) {
  for (int l = 0; l < layers->count; l++)
    if (factor_at(layers->at[l].observed[side], node) > 0)
      return true;
  return false;
}

int *find_components(context *ctx, const layer_set *layers, int side) {
  int *const parent = NEW(ctx, int, layers->n[side]);
  for (int i = 0; i < layers->n[side]; i++)
    parent[i] = i;
  for (int l = 0; l < layers->count; l++) {
    const sparse_rows a = layers->at[l].net.side[1 - side].edges;
    for (int j = 0; j < a.rows; j++) {
      for (int e = a.start[j]; e < a.start[j + 1]; e++)
        join_sets(parent, a.index[a.start[j]], a.index[e]);
      work_done(ctx, 2.0 * (a.start[j + 1] - a.start[j]) + 2);
    }
  }
  for (int i = 0; i < layers->n[side]; i++)
    parent[i] = find_root(parent, i);
  return parent;
}

double layers_product_ns(const context *ctx, const layer_set *layers) {
  double ns = 0;
  for (int l = 0; l < layers->count; l++)
    ns += network_product_ns(ctx, &layers->at[l].net) +
          count_holes(&layers->at[l]);
  return ns;
}
