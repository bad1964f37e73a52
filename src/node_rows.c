#include "node_rows.h"

#include <string.h>

static scaled_rows edge_sum(const soft_model *model, int l, int side,
                            const double *value) {
  scaled_rows sum = {model->layer[l].data->net.side[side].edges,
                     model->layer[l].power,
                     {NULL, NULL}};
  sum.rows.value = value;
  return sum;
}

/* Where the law has a bound, an edge takes a share of its cell away. */
static stretch cell_sum(context *ctx, const node_rows *rows, int l, int part,
                        int others) {
  const soft_model *const model = rows->model;
  const layer *const data = model->layer[l].data;
  const layer_tuning tuning = tuning_of(model, rows->fit, l);
  const double *const discount = tuning.side[rows->side].discount;
  stretch sum = {
      edge_sum(model, l, rows->side, discount),
      {data->holes[rows->side], -model->layer[l].power, {NULL, NULL}},
      model->layer[l].power,
      NEW_ZEROS(ctx, double, row_width(ctx, others)),
      NULL};
  sum.edges.factor *= model->spec.law->bound == NULL ? 0
                      : discount == NULL             ? -0.5
                                                     : -1;
  for (int end = 0; end < 2; end++) {
    const int s = end == 0 ? rows->side : 1 - rows->side;
    const double *const weight =
        part == CUBES ? tuning.side[s].cube : tuning.side[s].scale;
    sum.edges.scale[end] = weight;
    sum.holes.scale[end] = weight != NULL ? weight : data->observed[s];
  }
  return sum;
}

static void add_layer(context *ctx, node_rows *rows, int l, int others) {
  const soft_model *const model = rows->model;
  const soft_layer *const own = &model->layer[l];
  const cell_law *const law = model->spec.law;
  const layer_tuning tuning = tuning_of(model, rows->fit, l);
  const int side = rows->side;
  stretch *part = rows->part + model->mix.prior[own->channel].first_part;
  const double *count = tuning.side[side].count;
  if (law->valued)
    count = own->data->net.side[side].edges.value;
  else if (law->bend == 0 && *tuning.returned == 0)
    count = NULL;
  part++->edges = edge_sum(model, l, side, count);
  for (int p = CELLS; p < law->parts; p++)
    *part++ = cell_sum(ctx, rows, l, p, others);
  for (int level = 1; level < own->levels; level++) {
    part++->edges = edge_sum(model, l, side, own->reached[side][level]);
    part++->edges = edge_sum(model, l, side, own->reached[side][level - 1]);
  }
}

node_rows node_rows_of(context *ctx, const soft_model *model,
                       const soft_fit *fit, int side, int others) {
  node_rows rows = {model, fit, side, mixture_of(model, fit, side),
                    NEW_ZEROS(ctx, stretch, model->mix.parts)};
  for (int l = 0; l < model->layers->count; l++)
    add_layer(ctx, &rows, l, others);
  return rows;
}

/* Memberships that overflow the cache are read faster tile by tile, two groups
 * at a time, if the groups are few. */
static bool is_worth_tiling(const network *net, const soft_side *other,
                            const scaled_rows *edges) {
  static const double CACHED_NODES = 3e4, EDGES_BY_NODE = 10;
  enum { MOST_TILED_GROUPS = 6 };
  const double n = edges->rows.columns;
  return edges->factor != 0 && edges->rows.value == NULL && !net->packed &&
         !net->counts && n > CACHED_NODES && net->n_edges > EDGES_BY_NODE * n &&
         other->k > 1 && other->k <= MOST_TILED_GROUPS;
}

static void sum_by_tiles(context *ctx, const node_rows *rows, int l) {
  const soft_model *const model = rows->model;
  const network *const net = &model->layer[l].data->net;
  const soft_side *const other = &rows->fit->side[1 - rows->side];
  stretch *const part =
      rows->part + model->mix.prior[model->layer[l].channel].first_part;
  for (int p = 0; p < model->spec.law->parts; p++)
    if (is_worth_tiling(net, other, &part[p].edges))
      part[p].summed = sliced_columns(
          ctx, &net->side[rows->side].sliced, other->k,
          (strided){other->member.at, other->width, 1}, part[p].edges.scale[1]);
}

static node_rows rows_against(context *ctx, const soft_model *model,
                              const soft_fit *fit, int side, bool cells_only) {
  const soft_side *const other = &fit->side[1 - side];
  const node_rows rows = node_rows_of(ctx, model, fit, side, other->k);
  for (int p = 0; p < rows.mix.parts; p++) {
    const double *const scale = rows.part[p].holes.scale[1];
    if (rows.part[p].all == NULL && cells_only)
      rows.part[p].edges.factor = 0;
    if (rows.part[p].all != NULL && scale == NULL)
      memcpy(rows.part[p].all, other->size, other->k * sizeof(double));
    else if (rows.part[p].all != NULL)
      ctx->kernel->add_product(1, model->layers->n[1 - side], other->width,
                               (strided){scale, 0, 1}, other->member.at,
                               rows.part[p].all);
  }
  for (int l = 0; l < model->layers->count; l++)
    sum_by_tiles(ctx, &rows, l);
  return rows;
}

node_rows node_rows_new(context *ctx, const soft_model *model,
                        const soft_fit *fit, int side) {
  return rows_against(ctx, model, fit, side, false);
}

node_rows node_cells_new(context *ctx, const soft_model *model,
                         const soft_fit *fit, int side) {
  return rows_against(ctx, model, fit, side, true);
}

group_table rows_table(context *ctx, const node_rows *rows, int k, int room) {
  return table_new(ctx, &rows->mix, k, room, rows->fit->side[1 - rows->side].k);
}

static void sum_cells(const context *ctx, const node_rows *rows,
                      const stretch *part, int first, int count, double *out,
                      size_t step) {
  const soft_model *const model = rows->model;
  const soft_side *const other = &rows->fit->side[1 - rows->side];
  const double *const *const scale = part->holes.scale;
  /* In a one-mode network a node has no cell with itself. */
  const bool one_mode = model->layers->one_mode;
  double own[NODE_BLOCK];
  for (int i = 0; i < count; i++)
    own[i] = part->power * factor_at(scale[0], first + i);
  ctx->kernel->leave_one_out(
      count, other->width, own, part->all,
      one_mode ? (scale[1] == NULL ? model->ones : scale[1]) + first : NULL,
      other->member.at + (one_mode ? (size_t)first * other->width : 0), out,
      step);
  if (part->holes.rows.start != NULL)
    ctx->kernel->add_neighbours(&part->holes, first, count, other->member.at,
                                other->width, out, step);
}

/* One group holds every node, so no membership need be read. */
static void sum_edges(const scaled_rows *a, int first, int count, double *out,
                      size_t step) {
  const int *const start = a->rows.start + first;
  const bool plain = a->rows.value == NULL && a->scale[1] == NULL;
  for (int i = 0; i < count; i++, out += step) {
    double sum = plain ? start[i + 1] - start[i] : 0;
    for (int e = start[i]; !plain && e < start[i + 1]; e++)
      sum += factor_at(a->rows.value, e) *
             factor_at(a->scale[1], a->rows.index[e]);
    *out += a->factor * factor_at(a->scale[0], first + i) * sum;
  }
}

static void add_summed(const stretch *part, int k, int first, int count,
                       double *out, size_t step) {
  const size_t n = (size_t)part->edges.rows.rows;
  for (size_t i = first; i < (size_t)first + count; i++, out += step) {
    const double by =
        part->edges.factor * factor_at(part->edges.scale[0], (int)i);
    for (size_t h = 0; h < (size_t)k; h++)
      out[h] += by * part->summed[(h / 2 * n + i) * 2 + h % 2];
  }
}

static bool reads_edges(const stretch *part) {
  return part->summed == NULL && part->edges.factor != 0;
}

/* Adds the sums over edges of stretch p, and of the next if that has the same
 * edges. Returns how many it took. */
static int add_edges(const context *ctx, const node_rows *rows, int p,
                     int first, const group_table *nodes) {
  const soft_side *const other = &rows->fit->side[1 - rows->side];
  const stretch *const part = &rows->part[p];
  double *const out = table_part(nodes, 0, p);
  if (part->summed != NULL)
    add_summed(part, other->k, first, nodes->k, out, nodes->length);
  if (!reads_edges(part))
    return 1;
  if (other->k == 1) {
    sum_edges(&part->edges, first, nodes->k, out, nodes->length);
    return 1;
  }
  if (p + 1 < rows->mix.parts && reads_edges(part + 1) &&
      part[1].edges.rows.index == part->edges.rows.index &&
      part[1].edges.rows.start == part->edges.rows.start) {
    ctx->kernel->add_neighbours_twice(&part->edges, &part[1].edges, first,
                                      nodes->k, other->member.at, other->width,
                                      out, nodes->length);
    return 2;
  }
  ctx->kernel->add_neighbours(&part->edges, first, nodes->k, other->member.at,
                              other->width, out, nodes->length);
  return 1;
}

static void describe_block(const context *ctx, const node_rows *rows, int first,
                           const group_table *nodes) {
  const soft_side *const own = &rows->fit->side[rows->side];
  const soft_side *const other = &rows->fit->side[1 - rows->side];
  memset(nodes->total, 0, sizeof(double) * nodes->k * nodes->length);
  for (int p = 0; p < rows->mix.parts; p++)
    if (rows->part[p].all != NULL)
      sum_cells(ctx, rows, &rows->part[p], first, nodes->k,
                table_part(nodes, 0, p), nodes->length);
  for (int p = 0; p < rows->mix.parts;)
    p += add_edges(ctx, rows, p, first, nodes);
  const size_t classes = (size_t)(nodes->length - nodes->classes_at);
  const bool related = rows->mix.roles != SEPARATE;
  for (size_t i = 0; i < (size_t)nodes->k && (related || classes > 0); i++) {
    double *const row = table_row(nodes, (int)i);
    if (related)
      memcpy(row + nodes->roles_at,
             other->member.at + (first + i) * other->width,
             other->width * sizeof(double));
    if (classes > 0)
      memcpy(row + nodes->classes_at,
             own->node_classes.at + (first + i) * classes,
             classes * sizeof(double));
  }
}

void describe_nodes(const context *ctx, const node_rows *rows, int first,
                    group_table *nodes) {
  group_table block = *nodes;
  for (int i = 0; i < nodes->k; i += NODE_BLOCK) {
    block.k = min_int(NODE_BLOCK, nodes->k - i);
    block.total = table_row(nodes, i);
    describe_block(ctx, rows, first + i, &block);
  }
}

double describe_ns(const context *ctx, const node_rows *rows) {
  const int n = rows->model->layers->n[rows->side];
  double entries = 0;
  for (int p = 0; p < rows->mix.parts; p++) {
    const scaled_rows *const edges = &rows->part[p].edges;
    entries += 2.0 * n + (edges->factor != 0 ? edges->rows.start[n] : 0);
  }
  return 0.7 * entries *
         pieces(rows->fit->side[1 - rows->side].k, ctx->kernel->lanes);
}
