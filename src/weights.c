#include "weights.h"

#include <string.h>

#include "node_rows.h"
#include "special.h"
#include "threads.h"

/* Always from the model's own prior, so that the result depends on the groups
 * and not on the way to them. */
enum { EM_STEPS = 2 };

enum { PART_NODES = 1024 };

/* A node whose weight lags by more than this has run out of room. */
static const double SATURATED_LAG = 1.5;

/* Weights that lag are hastened only if no more than this share of them do.
 * Together they would move the rates that they go by, and swing to and fro. */
static const double MOST_HASTENED = 0.25;

/* The evidence takes a borrowed count back out, so it must not drown the rest
 * in rounding. A smaller one only widens the weight's law. */
static const double MOST_BORROWED = 1e8;

/* Of a node that has no holes. */
static double mean_degree(const soft_model *model, int l, int side) {
  const layer *const data = model->layer[l].data;
  return (model->spec.law->valued ? data->net.total : data->net.n_edges) /
         data->nodes[side] * (1 + count_holes(data) / data->cells);
}

static double degree_of(const soft_model *model, int l, int side, int i) {
  const network_side *const own = &model->layer[l].data->net.side[side];
  return model->spec.law->valued
             ? own->degree[i]
             : own->edges.start[i + 1] - own->edges.start[i];
}

/* The edges that a node would have if no two could share a cell, given its
 * seen_share(). */
static double uncrowded(const soft_model *model, int l, int side, double degree,
                        double share) {
  const cell_law *const law = model->spec.law;
  const double cells = share * model->layer[l].data->nodes[1 - side] + 1.5;
  return law->bound == NULL || law->bend > 0 || !model->tunes
             ? degree
             : -cells * log1p(-degree / cells);
}

static double node_count(sparse_rows a, int i) {
  double count = a.value == NULL ? a.start[i + 1] - a.start[i] : 0;
  for (int e = a.start[i]; a.value != NULL && e < a.start[i + 1]; e++)
    count += a.value[e];
  return count;
}

static void set_weight(const soft_model *model, const layer_tuning *tuning,
                       int l, int side, int i, double mean, double cube) {
  const double observed = factor_at(model->layer[l].data->observed[side], i);
  tuning->side[side].mean[i] = mean;
  tuning->side[side].scale[i] = observed * mean;
  tuning->side[side].cube[i] = observed * cube;
}

double weight_spread(const layer_tuning *tuning, int side, int i) {
  const double mean = tuning->side[side].mean[i];
  const double root = tuning->side[side].aim[i];
  const double cube =
      (tuning->side[side].scale[i] > 0 ? tuning->side[side].cube[i]
                                       : root * root * root) /
      (mean * mean * mean);
  return at_least(sqrt(1 + 8 * cube) - 3, 1e-6) / 4;
}

void scale_weight(const layer_tuning *tuning, int side, int i, double by) {
  tuning->side[side].mean[i] *= by;
  tuning->side[side].scale[i] *= by;
  tuning->side[side].aim[i] *= by;
  tuning->side[side].cube[i] *= by * by * by;
}

int count_lagging(const soft_model *model, const soft_fit *fit, int l) {
  const layer_tuning tuning = tuning_of(model, fit, l);
  int count = 0;
  for (int s = 0; s < 2 && model->spec.weighted && model->layer[l].bounded; s++)
    for (int i = 0; i < model->layers->n[s]; i++)
      count += is_lagging(&tuning, s, i);
  return count;
}

void start_weights(const soft_model *model, soft_fit *fit) {
  for (int l = 0; l < model->layers->count; l++) {
    const layer_tuning tuning = tuning_of(model, fit, l);
    for (int s = 0; s < 2; s++) {
      for (int i = 0; i < model->layers->n[s]; i++) {
        const double share = seen_share(model->layer[l].data, s, i);
        const double mean =
            uncrowded(model, l, s, degree_of(model, l, s, i) + 1, share) /
            uncrowded(model, l, s, share * mean_degree(model, l, s) + 1, share);
        set_weight(model, &tuning, l, s, i, mean, mean * mean * mean);
        tuning.side[s].aim[i] = mean;
        tuning.side[s].lag[i] = 1;
      }
    }
  }
}

typedef struct {
  node_rows rows;
  group_table table;
  group_scores scores;
  double *gauge;     /* for each layer: a row of the scores' width */
  weight_slot *slot; /* of each layer */
  double **edges;    /* likewise: the count, before the cubic term joins it */
} measuring;

/* What scales each group's rates so that its weights add up to its uncrowded
 * degrees over the mean or, if centred, to its nodes. A node that has run out
 * of room has no such weight, and little say. */
static void find_gauge(context *ctx, const measuring *job, int l,
                       double *gauge) {
  const soft_model *const model = job->rows.model;
  const int side = job->rows.side, n = model->layers->n[side];
  const soft_side *const own = &job->rows.fit->side[side];
  const layer_tuning tuning = tuning_of(model, job->rows.fit, l);
  double *const degree = NEW(ctx, double, 2 * (size_t)n), *const scale =
                                                              degree + n;
  double *const edges = NEW_ZEROS(ctx, double, own->width);
  const double mean = uncrowded(model, l, side, mean_degree(model, l, side), 1);
  for (int i = 0; i < n; i++) {
    const double lag = at_least(tuning.side[side].lag[i] / SATURATED_LAG, 1);
    const double say = 1 / (lag * lag * lag * lag);
    const double share = seen_share(model->layer[l].data, side, i);
    scale[i] = say * share * tuning.side[side].scale[i];
    degree[i] = say * (model->spec.centred
                           ? mean * share
                           : uncrowded(model, l, side,
                                       degree_of(model, l, side, i), share));
  }
  memset(gauge, 0, own->width * sizeof(double));
  ctx->kernel->add_product(1, n, own->width, (strided){degree, 0, 1},
                           own->member.at, edges);
  ctx->kernel->add_product(1, n, own->width, (strided){scale, 0, 1},
                           own->member.at, gauge);
  for (int g = 0; g < own->k; g++)
    gauge[g] = (gauge[g] * mean + 1) / (edges[g] + 1);
  arena_return(ctx->memory, degree);
}

/* The hazard of each node's cells that one part of the law gives. */
static void sum_hazards(const context *ctx, const measuring *job, int l,
                        int part, const group_table *nodes, int first,
                        double *hazard) {
  const soft_model *const model = job->rows.model;
  const soft_side *const own = &job->rows.fit->side[job->rows.side];
  const size_t width = (size_t)own->width;
  const double *const gauge = job->gauge + l * width;
  double logit[NODE_BLOCK * MAX_GROUPS];
  memset(logit, 0, nodes->k * width * sizeof(double));
  score_part(ctx, &job->scores, nodes,
             model->mix.prior[model->layer[l].channel].first_part + part,
             logit);
  for (size_t i = 0; i < (size_t)nodes->k; i++) {
    const double *const member = own->member.at + (first + i) * width;
    double sum = 0;
    for (int g = 0; g < own->k; g++)
      sum -= member[g] * logit[i * width + g] * gauge[g] *
             (part == CUBES ? gauge[g] * gauge[g] : 1);
    hazard[i] = at_least(sum, 0);
  }
}

/* The cubic term gives way to the Gamma likelihood of like slope and curvature
 * at the present weight. */
static void measure_layer(const context *ctx, const measuring *job, int l,
                          const group_table *nodes, int first) {
  const soft_model *const model = job->rows.model;
  const layer_tuning tuning = tuning_of(model, job->rows.fit, l);
  const int part = model->mix.prior[model->layer[l].channel].first_part;
  double linear[NODE_BLOCK] = {0}, cubic[NODE_BLOCK] = {0};
  sum_hazards(ctx, job, l, CELLS, nodes, first, linear);
  if (model->spec.law->parts > CUBES)
    sum_hazards(ctx, job, l, CUBES, nodes, first, cubic);
  for (int i = 0, node = first; i < nodes->k; i++, node++) {
    job->edges[l][node] = model->layer[l].power *
                          node_count(job->rows.part[part].edges.rows, node);
    const double count = job->edges[l][node] + 6 * cubic[i];
    const double exposure =
        (linear[i] + 9 * cubic[i]) / tuning.side[job->rows.side].mean[node];
    const double excess = at_least(6 * cubic[i] / MOST_BORROWED, 1);
    job->slot[l].count[node] = count / excess;
    job->slot[l].exposure[node] = exposure / excess;
  }
}

static void measure_part(context *ctx, void *data, int part) {
  const measuring *const job = data;
  const layer_set *const layers = job->rows.model->layers;
  const int end = min_int((part + 1) * PART_NODES, layers->n[job->rows.side]);
  group_table nodes = rows_table(ctx, &job->rows, 0, NODE_BLOCK);
  for (int first = part * PART_NODES; first < end; first += NODE_BLOCK) {
    nodes.k = min_int(NODE_BLOCK, end - first);
    describe_nodes(ctx, &job->rows, first, &nodes);
    for (int l = 0; l < layers->count; l++)
      measure_layer(ctx, job, l, &nodes, first);
  }
}

/* The senders' slots, and then the receivers'. */
typedef struct {
  weight_slot *slot;
  double **edges;
} measured;

static measured measure(context *ctx, const soft_model *model,
                        const soft_fit *fit) {
  const int layers = model->layers->count;
  const measured all = {NEW(ctx, weight_slot, 2 * (size_t)layers),
                        NEW(ctx, double *, 2 * (size_t)layers)};
  for (int s = 0; s < 2; s++) {
    const int n = model->layers->n[s], first = s * layers;
    measuring job = {.rows = node_cells_new(ctx, model, fit, s),
                     .table = soft_table(ctx, model, fit, s),
                     .slot = all.slot + first,
                     .edges = all.edges + first};
    job.scores = scores_new(ctx, &job.table);
    scores_set(ctx, &job.rows.mix, &job.table, &job.scores);
    job.gauge = NEW(ctx, double, (size_t)layers *job.scores.width);
    for (int l = 0; l < layers; l++) {
      find_gauge(ctx, &job, l, job.gauge + (size_t)l * job.scores.width);
      const size_t padded = (size_t)pieces(n, BATCH) * BATCH;
      job.slot[l] = (weight_slot){NEW_ZEROS(ctx, double, padded),
                                  NEW_ZEROS(ctx, double, padded)};
      job.edges[l] = NEW(ctx, double, n);
    }
    run_tasks(ctx, pieces(n, PART_NODES), 2 * describe_ns(ctx, &job.rows),
              measure_part, &job);
  }
  return all;
}

static weight_data data_of(const soft_model *model, measured all, int side,
                           bool both) {
  const int layers = model->layers->count;
  return (weight_data){model->layers->n[side], both ? 2 * layers : layers,
                       all.slot + (both ? 0 : side * layers)};
}

void choose_weight_prior(context *ctx, soft_model *model, const soft_fit *fit,
                         int classes) {
  const measured all = measure(ctx, model, fit);
  weight_prior *const prior = model->weight_prior;
  for (int s = 0; s < 2; s++)
    prior[s] = weight_prior_choose(ctx, data_of(model, all, s, false), classes);
  model->one_prior = false;
  if (model->layers->one_mode && classes > 1) {
    const weight_prior both =
        weight_prior_choose(ctx, data_of(model, all, 0, true), classes);
    model->one_prior = both.evidence > prior[0].evidence + prior[1].evidence;
    if (model->one_prior)
      prior[0] = prior[1] = both;
  }
  for (int slot = 0; slot < 2 * model->layers->count; slot++) {
    arena_return(ctx->memory, all.slot[slot].count);
    arena_return(ctx->memory, all.slot[slot].exposure);
    arena_return(ctx->memory, all.edges[slot]);
  }
}

typedef struct {
  const soft_model *model;
  soft_fit *fit;
  measured all;
  bool *hastens; /* for each layer */
  int side;      /* the first of two, with one prior for both */
} weighing;

/* A weight that lags goes on past its mean, the way that it came. */
static double aim_ahead(double aim, double mean, double lag) {
  const double ahead = fmin(lag / 2 - 1, 8) * (mean - aim) / (mean + aim);
  return mean * exp(2 * fmax(fmin(ahead, 0.2), -0.2));
}

/* Sets some weights of one slot. Returns what they add to the evidence, beyond
 * the marginal likelihood that the prior has counted. */
static double set_slot(const context *ctx, const weighing *job, int l, int side,
                       const classed_nodes *nodes) {
  const soft_model *const model = job->model;
  const int at = side * model->layers->count + l,
            slot = model->one_prior ? at : l;
  const weight_data data = data_of(model, job->all, side, model->one_prior);
  const bool borrows = model->spec.law->parts > CUBES;
  double mean[BATCH] = {0}, cube[BATCH] = {0}, log_scale[BATCH] = {0};
  for (int c = 0; c < nodes->prior->classes; c++)
    ctx->kernel->add_weight_means(class_weights(ctx, data, nodes, slot, c),
                                  nodes->share[c], mean, cube,
                                  borrows ? log_scale : NULL);
  const layer_tuning tuning = tuning_of(model, job->fit, l);
  double evidence = 0;
  for (int i = 0, node = nodes->first; i < nodes->count; i++, node++) {
    set_weight(model, &tuning, l, side, node, mean[i], cube[i]);
    double *const aim = &tuning.side[side].aim[node];
    /* A bound is closest at the mean hazard. Below it, the bounds of a hub's
     * full cells would pull its weight down. An unobserved node has no bounds,
     * and its aim keeps the cube that it leaves out of all sums. */
    const bool unobserved = tuning.side[side].scale[node] == 0;
    const double centre = borrows || unobserved ? cbrt(cube[i]) : mean[i];
    *aim = job->hastens[l] && is_lagging(&tuning, side, node)
               ? aim_ahead(*aim, centre, tuning.side[side].lag[node])
               : centre;
    evidence += data.slot[slot].exposure[node] * mean[i];
    const double count = data.slot[slot].count[node];
    if (borrows)
      evidence -= (count - job->all.edges[at][node]) *
                  (log_scale[i] +
                   log_gamma_slope(nodes->prior->slot[slot].shape + count));
  }
  return evidence;
}

/* Related roles would count a node's class twice, so each takes half. */
static void keep_classes(const context *ctx, const weighing *job, int side,
                         const classed_nodes *nodes) {
  const soft_side *const own = &job->fit->side[side];
  const size_t width = (size_t)row_width(ctx, own->classes);
  const double part = job->model->spec.roles == SEPARATE ? 1 : 0.5;
  double *const kept = own->node_classes.at + nodes->first * width;
  memset(kept, 0, nodes->count * width * sizeof(double));
  for (int c = 0; c < own->classes; c++)
    for (int i = 0; i < nodes->count; i++)
      kept[i * width + c] = part * nodes->share[c][i];
}

static double weigh_nodes(const context *ctx, const void *data,
                          const classed_nodes *nodes) {
  const weighing *const job = data;
  double evidence = 0;
  for (int s = job->side; s <= job->side + job->model->one_prior; s++) {
    for (int l = 0; l < job->model->layers->count; l++)
      evidence += set_slot(ctx, job, l, s, nodes);
    keep_classes(ctx, job, s, nodes);
  }
  return evidence;
}

void tune_weights(context *ctx, const soft_model *model, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  weighing job = {model, fit, measure(ctx, model, fit),
                  NEW(ctx, bool, model->layers->count), SENDERS};
  const double nodes = (double)model->layers->n[0] + model->layers->n[1];
  for (int l = 0; l < model->layers->count; l++)
    job.hastens[l] = count_lagging(model, fit, l) < MOST_HASTENED * nodes;
  for (int s = 0; s < 2; s++) {
    soft_side *const own = &fit->side[s];
    const int classes = model->weight_prior[s].classes;
    own->classes = classes > 1 && !model->spec.centred ? classes : 0;
    reserve(ctx, fit,
            (size_t)model->layers->n[s] * row_width(ctx, own->classes),
            &own->node_classes);
  }
  fit->weights_evidence = 0;
  for (; job.side < 2 - model->one_prior; job.side++) {
    const weight_prior prior = weight_prior_fit(
        ctx, data_of(model, job.all, job.side, model->one_prior),
        &model->weight_prior[job.side], EM_STEPS,
        &(class_visitor){weigh_nodes, &job});
    fit->weights_evidence += prior.evidence;
    for (int s = job.side; s <= job.side + model->one_prior; s++)
      memcpy(fit->side[s].class_share, prior.share, sizeof prior.share);
  }
  arena_rewind(ctx->memory, mark);
}

void tune_class_strength(context *ctx, const soft_model *model, int side,
                         soft_fit *fit) {
  static const double strengths[] = {0.1, 4, 16, 64};
  const arena_block *const mark = ctx->memory->newest;
  mixture mix = mixture_of(model, fit, side);
  const group_table table = soft_table(ctx, model, fit, side);
  double most = 0;
  fit->side[side].class_strength = 0;
  for (int s = 0; s < 4 && mix.classes > 0 && table.k > 1; s++) {
    double by_group[MAX_GROUPS] = {0}, evidence = 0;
    mix.class_strength = strengths[s];
    add_classes_evidence(ctx, &mix, &table, by_group);
    for (int g = 0; g < table.k; g++)
      evidence += by_group[g];
    if (evidence > most) {
      most = evidence;
      fit->side[side].class_strength = strengths[s];
    }
  }
  arena_rewind(ctx->memory, mark);
}
