#include "retuning.h"

#include <math.h>
#include <string.h>

#include "weights.h"

typedef struct {
  const soft_layer *data;
  layer_tuning tuning;
  int first_part;
  double shape;   /* of the posterior of the node's weight */
  double divisor; /* of that weight, in the step that is planned */
} retuned_layer;

struct retuning {
  const proposer *guide;
  const hard_side *hard;
  int side, layers;
  retuned_layer *layer;
  bool weighted;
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
                     .weighted = model->spec.weighted,
                     .gain = NEW(ctx, double, guide->scores[side].width),
                     .row = NEW(ctx, double, hard->table.length)};
  for (int l = 0; model->spec.law->bend == 0 && l < model->layers->count; l++) {
    const soft_layer *const data = &model->layer[l];
    const layer_tuning tuning = tuning_of(model, fit, l);
    if (node->weighted || *tuning.returned > 0)
      node->layer[node->layers++] = (retuned_layer){
          data, tuning, model->mix.prior[data->channel].first_part, 0, 1};
  }
  return node;
}

/* Of the Gamma law that has this mean and mean cube. */
static double gamma_shape(double mean, double cube) {
  const double root = sqrt(1 + 8 * cube / (mean * mean * mean));
  return 4 / at_least(root - 3, 1e-6);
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
  own->shape = gamma_shape(own->tuning.side[node->side].mean[i],
                           own->tuning.side[node->side].cube[i]);
  ctx->kernel->add_weight_gains(node->guide->scores[node->side].width,
                                own->shape, score[node->hard->label[i]], score,
                                node->gain);
}

/* A pair of edges at odds o has the likelihood o (o + 2 returned), and each
 * edge takes half of its log. The tuning holds the tangent to that in log o,
 * which this takes away. The odds are about x + x^2 / 2, for a hazard x. */
static void score_ties(const context *ctx, const retuning *node,
                       const retuned_layer *own) {
  const int side = node->side, i = node->hard->node;
  const hard_fit *const fit = node->guide->fit;
  const group_scores *const scores = &node->guide->scores[side];
  const int *const index = own->data->data->net.side[side].edges.index;
  const double weight = factor_at(own->tuning.side[side].mean, i);
  tie_batch ties;
  ties.bonus = 0.5 / *own->tuning.returned;
  ties.factor = 0.5 * fit->model->spec.power;
  const int end = own->data->tie_start[i + 1];
  for (int first = own->data->tie_start[i]; first < end; first += TIE_BATCH) {
    ties.count = min_int(TIE_BATCH, end - first);
    for (int t = 0; t < ties.count; t++) {
      const int e = own->data->tie_edge[side][first + t], j = index[e];
      ties.row[t] = fit->side[1 - side].label[j];
      ties.scale[t] = weight * factor_at(own->tuning.side[1 - side].mean, j);
      ties.excess[t] = 2 * own->tuning.side[side].count[e] - 1;
    }
    const group_table *const table = &node->hard->table;
    ctx->kernel->add_tie_gains(
        &ties, scores_part(scores, table, own->first_part + EDGES, 0),
        scores_part(scores, table, own->first_part + CELLS, 0), scores->width,
        node->gain);
  }
}

void retuning_score(const context *ctx, retuning *node) {
  if (node->layers == 0)
    return;
  const int width = node->guide->scores[node->side].width;
  memset(node->gain, 0, width * sizeof(double));
  for (int l = 0; l < node->layers; l++) {
    if (node->weighted)
      score_weight(ctx, node, &node->layer[l]);
    if (*node->layer[l].tuning.returned > 0)
      score_ties(ctx, node, &node->layer[l]);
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
  if (!node->weighted)
    return gain;
  const size_t width = (size_t)hard->table.width;
  in->row[node->side] =
      memcpy(node->row, hard->row, hard->table.length * sizeof(double));
  for (int l = 0; l < node->layers; l++) {
    retuned_layer *const own = &node->layer[l];
    const double *const score = cell_scores(node, own);
    double *const cells = node->row + (own->first_part + CELLS) * width;
    own->divisor = weight_divisor(own->shape, score[from], score[to]);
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
