#include "retuning.h"

#include <string.h>

#include "weights.h"

/* That of an edge at a rate near 1. Below it, a bound holds well far around. */
static const double LIKELY_DISCOUNT = 0.58;

typedef struct {
  const soft_layer *data;
  layer_tuning tuning;
  int first_part;
  bool held;      /* the node keeps its weight */
  double shape;   /* of the posterior of that weight */
  double divisor; /* of that weight, in the step that is planned */
} retuned_layer;

struct retuning {
  const proposer *guide;
  const hard_side *hard;
  int side, layers;
  retuned_layer *layer;
  double *gain; /* in each group; only differences matter */
  double *row;
};

retuning *retuning_new(context *ctx, const proposer *guide, soft_fit *fit,
                       int side) {
  const soft_model *const model = guide->fit->model;
  const hard_side *const hard = &guide->fit->side[side];
  retuning *const node = NEW(ctx, retuning, 1);
  *node = (retuning){.guide = guide,
                     .hard = hard,
                     .side = side,
                     .layer = NEW(ctx, retuned_layer, model->layers->count),
                     .gain = NEW(ctx, double, guide->scores[side].width),
                     .row = NEW(ctx, double, hard->table.length)};
  if (model->spec.weighted && model->spec.law->bend == 0)
    node->layers = model->layers->count;
  for (int l = 0; l < node->layers; l++) {
    const soft_layer *const data = &model->layer[l];
    node->layer[l] = (retuned_layer){data,
                                     tuning_of(model, fit, l),
                                     model->mix.prior[data->channel].first_part,
                                     false,
                                     0,
                                     1};
  }
  return node;
}

/* Minus the hazard of all the node's cells, in each group. */
static const double *cell_scores(const retuning *node,
                                 const retuned_layer *own) {
  return stretch_logit(node->guide, node->side, own->first_part + CELLS);
}

static void score_weight(const context *ctx, const retuning *node,
                         retuned_layer *own) {
  const int i = node->hard->node;
  const double *const score = cell_scores(node, own);
  own->shape = 1 / weight_spread(&own->tuning, node->side, i);
  ctx->kernel->add_weight_gains(node->guide->scores[node->side].width,
                                own->shape, score[node->hard->label[i]], score,
                                node->gain);
}

/* Puts the node's edge e in the batch's next place. */
static void place_edge(const retuning *node, const retuned_layer *own, int e,
                       double excess, edge_batch *batch) {
  const int side = node->side;
  const int j = own->data->data->net.side[side].edges.index[e];
  batch->row[batch->count] = node->guide->fit->side[1 - side].label[j];
  batch->scale[batch->count] = own->tuning.side[side].mean[node->hard->node] *
                               own->tuning.side[1 - side].mean[j];
  batch->excess[batch->count++] = excess;
}

static const double *block_scores(const retuning *node,
                                  const retuned_layer *own, int part) {
  return scores_part(&node->guide->scores[node->side], &node->hard->table,
                     own->first_part + part, 0);
}

/* A pair of edges at odds o has the likelihood o (o + 2 returned), and each
 * edge takes half of its log. The tuning holds the tangent to that in log o,
 * which this takes away. The odds are about x + x^2 / 2, for a hazard x. */
static void score_ties(const context *ctx, const retuning *node,
                       const retuned_layer *own) {
  const double *const count = own->tuning.side[node->side].count;
  const int *const start = own->data->tie_start + node->hard->node;
  edge_batch ties;
  ties.bonus = 0.5 / *own->tuning.returned;
  ties.factor = 0.5 * own->data->power;
  for (int t = start[0]; t < start[1];) {
    for (ties.count = 0; ties.count < EDGE_BATCH && t < start[1]; t++) {
      const int e = own->data->tie_edge[node->side][t];
      place_edge(node, own, e, 2 * count[e] - 1, &ties);
    }
    ctx->kernel->add_tie_gains(
        &ties, block_scores(node, own, EDGES), block_scores(node, own, CELLS),
        node->guide->scores[node->side].width, node->gain);
  }
}

/* What the log odds of likely edges have over their bounds. */
static void score_bounds(const context *ctx, const retuning *node,
                         const retuned_layer *own) {
  const int side = node->side;
  const int *const start =
      own->data->data->net.side[side].edges.start + node->hard->node;
  edge_batch likely;
  likely.bonus = 0;
  likely.factor = own->data->power;
  for (int e = start[0]; e < start[1];) {
    for (likely.count = 0; likely.count < EDGE_BATCH && e < start[1]; e++) {
      const double discount =
          own->tuning.side[side].discount[e] / own->tuning.side[side].count[e];
      if (discount > LIKELY_DISCOUNT)
        place_edge(node, own, e, 1 - discount, &likely);
    }
    ctx->kernel->add_bound_gains(&likely, block_scores(node, own, CELLS),
                                 node->guide->scores[side].width, node->gain);
  }
}

void retuning_score(const context *ctx, retuning *node) {
  if (node->layers == 0)
    return;
  const int width = node->guide->scores[node->side].width;
  memset(node->gain, 0, width * sizeof(double));
  for (int l = 0; l < node->layers; l++) {
    retuned_layer *const own = &node->layer[l];
    /* Either undoes what likely edges lose in another group; both would count
     * that twice. */
    own->held = is_lagging(&own->tuning, node->side, node->hard->node);
    if (own->held)
      score_bounds(ctx, node, own);
    else
      score_weight(ctx, node, own);
    if (*own->tuning.returned > 0)
      score_ties(ctx, node, own);
  }
  const double now = node->gain[node->hard->label[node->hard->node]];
  double *const logit = node->guide->logit[node->side];
  for (int g = 0; g < width; g++)
    logit[g] += node->gain[g] - now;
}

/* A new group has no means to go by, and its own will suit the node. */
static bool is_retuned(const retuning *node, const hard_step *in) {
  const int g = in->group[node->side];
  return node->layers > 0 && g != STAYS && node->hard->table.size[g] > 0;
}

double retuning_plan(const context *ctx, retuning *node, hard_step *in) {
  const hard_side *const hard = node->hard;
  in->row[node->side] = hard->row;
  if (!is_retuned(node, in))
    return 0;
  const int from = hard->label[hard->node], to = in->group[node->side];
  double gain = node->gain[to] - node->gain[from];
  const size_t width = (size_t)hard->table.width;
  in->row[node->side] =
      memcpy(node->row, hard->row, hard->table.length * sizeof(double));
  for (int l = 0; l < node->layers; l++) {
    retuned_layer *const own = &node->layer[l];
    const double *const score = cell_scores(node, own);
    double *const cells = node->row + (own->first_part + CELLS) * width;
    own->divisor =
        own->held ? 1 : weight_divisor(own->shape, score[from], score[to]);
    ctx->kernel->combine(width, 0, cells, 1 / own->divisor, cells);
    /* The new row counts this much of the gain itself. */
    gain -= score[to] / own->divisor - score[to];
  }
  return gain;
}

void retuning_make(const retuning *node, const hard_step *in) {
  if (in->row[node->side] != node->row)
    return;
  for (int l = 0; l < node->layers; l++)
    scale_weight(&node->layer[l].tuning, node->side, node->hard->node,
                 1 / node->layer[l].divisor);
}
