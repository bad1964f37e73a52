#include "soft_model.h"

#include <string.h>

#include "blocks.h"
#include "edge_bounds.h"
#include "special.h"

enum { WEIGHT_ARRAYS = 5 };

static block_prior new_prior(const cell_law *law, double edges, double cells,
                             mixture *mix) {
  const double rate = law->prior_rate(edges, cells);
  /* A Beta parameter far below 1 would hold nodes in groups that are full. */
  const bool rare = law->even && rate < 1;
  mix->channels++;
  mix->parts += law->parts;
  return (block_prior){law,
                       mix->parts - law->parts,
                       {rare ? 1 / rate : 1, rare ? 1 : rate},
                       0,
                       rare,
                       false};
}

/* Each spread has smaller parameters than the one before. */
static void spread_priors(const context *ctx, int channels,
                          block_prior *prior) {
  for (int at = 0; at < SPREADS * channels; at++) {
    if (at >= channels)
      prior[at] = prior[at - channels];
    if (at >= channels && !prior[at].flat) {
      prior[at].parameter[prior[at].rare] *= 0.6;
      prior[at].parameter[1 - prior[at].rare] *= 0.5;
    }
    static const double none[MOST_PARTS * MOST_LANES] = {0};
    double empty[MOST_LANES];
    prior[at].law->evidence(prior[at].law, ctx->kernel, prior[at].parameter,
                            (block_row){none, ctx->kernel->lanes, 1}, empty);
    prior[at].constant = -empty[0];
  }
}

static int highest_level(model_spec spec, const layer *one) {
  double most = 1;
  for (int e = 0; has_levels(spec, one) && e < one->net.n_edges; e++)
    most = fmax(most, one->net.side[SENDERS].edges.value[e]);
  return (int)most;
}

/* Each level is reached or not by the edges that reached the one before. */
static void add_levels(context *ctx, soft_layer *own, block_prior *prior,
                       mixture *mix) {
  const network *const net = &own->data->net;
  for (int s = 0; s < 2; s++)
    own->reached[s] = NEW_ZEROS(ctx, double *, own->levels);
  double before = net->n_edges;
  for (int level = 1; level < own->levels; level++) {
    double reached = 0;
    for (int s = 0; s < 2; s++) {
      double *const is = own->reached[s][level] =
          NEW(ctx, double, net->n_edges);
      for (int e = 0; e < net->n_edges; e++)
        reached += 0.5 * (is[e] = net->side[s].edges.value[e] > level);
    }
    prior[own->channel + level] =
        new_prior(&law_bernoulli, reached, before, mix);
    before = reached;
  }
}

static size_t count_tuned(const soft_model *model, const soft_layer *own) {
  const size_t nodes = (size_t)model->layers->n[0] + model->layers->n[1];
  const size_t edges = own->bounded ? 2 * (size_t)own->data->net.n_edges : 0;
  return 1 + (model->spec.weighted ? WEIGHT_ARRAYS * nodes : 0) +
         edges * (model->spec.law->bound == NULL ? 1 : 2);
}

/* The bound at rate 0 loses the square of an edge's rate over 24, which is next
 * to nothing in a large network whose degrees give small rates. Past some size,
 * there is no room for more. */
static bool needs_bounds(const layer_set *layers, const network *net) {
  static const double LARGE = 5e4, MOST_EDGES = 2e7, SMALL_RATE = 3e-3;
  double rate = 1 / net->total;
  for (int s = 0; s < 2; s++) {
    double squares = 0;
    for (int i = 0; i < layers->n[s]; i++)
      squares += net->side[s].degree[i] * net->side[s].degree[i];
    rate *= squares / net->total;
  }
  return layers->edges <= MOST_EDGES &&
         (net->n_edges < LARGE || rate > SMALL_RATE);
}

/* Among many nodes a nat matters less, and work leaves the cache. */
static double work_for_nat(const layer_set *layers) {
  const double nodes = (double)layers->n[SENDERS] + layers->n[RECEIVERS];
  return 3e6 / fmin(fmax(nodes / 5000 - 1, 1), 16);
}

soft_model soft_model_new(context *ctx, const layer_set *layers,
                          model_spec spec, bool tunes) {
  soft_model model = {.layers = layers,
                      .spec = spec,
                      .layer = NEW_ZEROS(ctx, soft_layer, layers->count),
                      .mix = {.roles = spec.roles},
                      .bounds = tabulate_bounds(ctx, spec.law),
                      .tunes = tunes && spec.weighted,
                      .work_for_nat = work_for_nat(layers),
                      .work = NEW_ZEROS(ctx, double, 1)};
  int channels = 0;
  for (int l = 0; l < layers->count; l++) {
    model.layer[l].channel = channels;
    channels += model.layer[l].levels = highest_level(spec, &layers->at[l]);
  }
  block_prior *const prior = NEW(ctx, block_prior, (size_t)SPREADS * channels);
  model.priors = model.mix.prior = prior;
  for (int l = 0; l < layers->count; l++) {
    soft_layer *const own = &model.layer[l];
    const network *const net = &(own->data = &layers->at[l])->net;
    const int asked = l + own->data->left_out;
    own->power = spec.power[spec.powers > 1 ? asked : 0];
    prior[own->channel] =
        new_prior(spec.law, spec.law->valued ? net->total : net->n_edges,
                  own->data->cells, &model.mix);
    add_levels(ctx, own, prior, &model.mix);
    for (int c = 0; spec.flat != NULL && c < own->levels; c++)
      prior[own->channel + c].flat = spec.flat[asked] != 0;
    if (tunes && layers->one_mode && !net->counts)
      find_returned_edges(ctx, own);
    own->bounded = own->reverse != NULL || (tunes && spec.law->bound != NULL &&
                                            needs_bounds(layers, net));
    model.tunes |= own->bounded;
    own->first_tuned = model.tuned;
    model.tuned += count_tuned(&model, own);
    for (int e = 0; spec.law->valued && e < net->n_edges; e++)
      model.constant -=
          own->power * log_gamma(1 + net->side[SENDERS].edges.value[e]);
  }
  spread_priors(ctx, channels, prior);
  const int most = max_int(layers->n[0], layers->n[1]);
  model.ones = NEW(ctx, double, most);
  for (int i = 0; i < most; i++)
    model.ones[i] = 1;
  return model;
}

static double *take(double **next, bool wanted, size_t count) {
  *next += wanted ? count : 0;
  return wanted ? *next - count : NULL;
}

layer_tuning tuning_of(const soft_model *model, const soft_fit *fit, int l) {
  const soft_layer *const own = &model->layer[l];
  const size_t edges = (size_t)own->data->net.n_edges;
  const bool weighted = model->spec.weighted;
  double *next = fit->tuned.at + own->first_tuned;
  layer_tuning tuning = {.returned = next++};
  for (int s = 0; s < 2; s++) {
    const size_t n = (size_t)model->layers->n[s];
    tuning.side[s].mean = take(&next, weighted, n);
    tuning.side[s].scale = take(&next, weighted, n);
    tuning.side[s].cube = take(&next, weighted, n);
    tuning.side[s].aim = take(&next, weighted, n);
    tuning.side[s].lag = take(&next, weighted, n);
    tuning.side[s].count = take(&next, own->bounded, edges);
    tuning.side[s].discount =
        take(&next, own->bounded && model->spec.law->bound != NULL, edges);
  }
  return tuning;
}

mixture mixture_of(const soft_model *model, const soft_fit *fit, int side) {
  mixture mix = model->mix;
  mix.prior = model->priors + (size_t)fit->spread * mix.channels;
  mix.role_prior = fit->role_prior;
  mix.classes = fit->side[side].classes;
  mix.class_share = fit->side[side].class_share;
  mix.class_strength = fit->side[side].class_strength;
  return mix;
}

double *reserve(const context *ctx, const soft_fit *fit, size_t needed,
                buffer *array) {
  if (needed > array->room || array->at == NULL) {
    context keeper = *ctx;
    keeper.memory = fit->memory;
    arena_return(fit->memory, array->at);
    *array = (buffer){needed, NEW(&keeper, double, needed)};
  }
  return array->at;
}

static size_t member_entries(const soft_model *model, const soft_side *own,
                             int side) {
  return (size_t)model->layers->n[side] * own->width;
}

soft_side *resize_side(const context *ctx, const soft_model *model, int side,
                       int k, soft_fit *fit) {
  soft_side *const own = &fit->side[side];
  own->k = k;
  own->width = row_width(ctx, k);
  reserve(ctx, fit, member_entries(model, own, side), &own->member);
  if (model->spec.roles != SEPARATE)
    reserve(ctx, fit, member_entries(model, own, side), &own->likelihood);
  return own;
}

static void copy_buffer(const context *ctx, const soft_fit *fit, size_t count,
                        const buffer *from, buffer *to) {
  if (count > 0)
    memcpy(reserve(ctx, fit, count, to), from->at, count * sizeof(double));
}

static size_t count_blocks(const soft_fit *fit) {
  return (size_t)fit->side[SENDERS].k * fit->side[RECEIVERS].k;
}

void soft_copy_tuning(context *ctx, const soft_model *model,
                      const soft_fit *from, soft_fit *to) {
  copy_buffer(ctx, to, model->tuned, &from->tuned, &to->tuned);
  for (int s = 0; s < 2; s++) {
    const soft_side *const source = &from->side[s];
    soft_side *const own = &to->side[s];
    own->classes = source->classes;
    own->class_strength = source->class_strength;
    memcpy(own->class_share, source->class_share, sizeof own->class_share);
    copy_buffer(ctx, to,
                (size_t)model->layers->n[s] * row_width(ctx, own->classes),
                &source->node_classes, &own->node_classes);
  }
  to->spread = from->spread;
  to->role_prior = from->role_prior;
  to->edges_evidence = from->edges_evidence;
  to->weights_evidence = from->weights_evidence;
}

void soft_copy(context *ctx, const soft_model *model, const soft_fit *from,
               soft_fit *to) {
  const bool related = model->spec.roles != SEPARATE;
  soft_copy_tuning(ctx, model, from, to);
  for (int s = 0; s < 2; s++) {
    const soft_side *const source = &from->side[s];
    soft_side *const own = resize_side(ctx, model, s, source->k, to);
    const size_t entries = member_entries(model, own, s);
    copy_buffer(ctx, to, entries, &source->member, &own->member);
    copy_buffer(ctx, to, related * entries, &source->likelihood,
                &own->likelihood);
    copy_buffer(ctx, to, (size_t)own->k * own->classes, &source->group_classes,
                &own->group_classes);
    memcpy(own->size, source->size, own->k * sizeof(double));
    own->entropy = source->entropy;
  }
  copy_buffer(ctx, to, (model->mix.parts + related) * count_blocks(to),
              &from->blocks, &to->blocks);
  to->next_side = from->next_side;
  to->pair_entropy = from->pair_entropy;
  to->evidence = from->evidence;
  to->damping = from->damping;
  to->hasty = from->hasty;
}

void soft_release(soft_fit *fit) {
  for (int s = 0; s < 2; s++) {
    const soft_side *const own = &fit->side[s];
    arena_return(fit->memory, own->member.at);
    arena_return(fit->memory, own->likelihood.at);
    arena_return(fit->memory, own->node_classes.at);
    arena_return(fit->memory, own->group_classes.at);
  }
  arena_return(fit->memory, fit->blocks.at);
  arena_return(fit->memory, fit->tuned.at);
  *fit = (soft_fit){.memory = fit->memory};
}

/* Copies between a side's table and the fit, in either direction. */
static void exchange(const soft_fit *fit, int side, const group_table *table,
                     bool storing) {
  const soft_side *const own = &fit->side[side];
  const size_t kr = (size_t)fit->side[RECEIVERS].k;
  const size_t own_step = side == SENDERS ? kr : 1;
  const size_t other_step = side == SENDERS ? 1 : kr;
  for (int g = 0; g < table->k; g++) {
    for (int p = 0; p < table->classes_at / table->width; p++) {
      double *const row = table_part(table, g, p);
      double *const block =
          fit->blocks.at + p * count_blocks(fit) + g * own_step;
      for (int h = 0; storing && h < table->others; h++)
        block[h * other_step] = row[h];
      for (int h = 0; !storing && h < table->others; h++)
        row[h] = block[h * other_step];
    }
    if (own->classes == 0)
      continue;
    double *const row = table_row(table, g) + table->classes_at;
    double *const kept = own->group_classes.at + (size_t)g * own->classes;
    memcpy(storing ? kept : row, storing ? row : kept,
           own->classes * sizeof(double));
  }
}

group_table soft_table(context *ctx, const soft_model *model,
                       const soft_fit *fit, int side) {
  const int k = fit->side[side].k;
  const mixture mix = mixture_of(model, fit, side);
  const group_table table =
      table_new(ctx, &mix, k, 2 * k, fit->side[1 - side].k);
  memcpy(table.size, fit->side[side].size, k * sizeof(double));
  exchange(fit, side, &table, false);
  return table;
}

void store_table(const context *ctx, int side, const group_table *table,
                 soft_fit *fit) {
  soft_side *const own = &fit->side[side];
  reserve(ctx, fit, table->classes_at / table->width * count_blocks(fit),
          &fit->blocks);
  reserve(ctx, fit, (size_t)own->k * own->classes, &own->group_classes);
  memcpy(own->size, table->size, table->k * sizeof(double));
  exchange(fit, side, table, true);
  fit->next_side = 1 - side;
}

double turn_work(const soft_model *model, const soft_fit *fit, int side) {
  const double n = model->layers->n[side], parts = model->mix.parts;
  const double others = fit->side[1 - side].k;
  return 2000 + (model->layers->edges + 10 * n * parts) * (1 + others / 8) +
         (20 + n / 10) * parts * fit->side[side].k * others;
}

int *soft_labels(context *ctx, const soft_model *model, const soft_fit *fit,
                 int side) {
  /* The two sides' memberships agree only once they have converged. */
  const soft_side *const own =
      &fit->side[model->spec.roles == SAME ? SENDERS : side];
  const size_t n = (size_t)model->layers->n[side];
  int *const label = NEW(ctx, int, n);
  for (size_t i = 0; i < n; i++) {
    const double *const member = own->member.at + i * own->width;
    int best = 0;
    double most = member[0];
    for (int g = 1; g < own->k; g++) {
      best = member[g] > most ? g : best;
      most = member[g] > most ? member[g] : most;
    }
    label[i] = best;
  }
  return label;
}

void soft_partitions(context *ctx, const soft_model *model, const soft_fit *fit,
                     partition groups[2]) {
  for (int s = 0; s < 2; s++)
    groups[s] = (partition){fit->side[s].k, soft_labels(ctx, model, fit, s)};
}
