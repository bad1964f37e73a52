#include "refine.h"

#include <string.h>

#include "special.h"
#include "threads.h"

enum { MAX_SWEEPS = 300, FIRST_SWEEPS = 3 };

/* A fit is given up when this many more sweeps, each as good as the last, would
 * still leave it short. */
static const double PATIENCE = 30;

/* Over-relaxation converges only below 1. */
static const double MOST_OVERSHOOT = 0.85;

/* A group that holds less than this much of a node is dropped. */
static const double LEAST_SIZE = 0.1;

soft_model soft_model_new(context *ctx, const network *net, model_spec spec) {
  const double rows = net->side[SENDERS].n, columns = net->side[RECEIVERS].n;
  const double cells = rows * columns - (net->one_mode ? rows : 0);
  const double b = spec.law->prior(net->total, cells);
  soft_model model = {.net = net, .spec = spec, .prior = {spec.law, b, log(b)}};
  for (int s = 0; s < 2; s++) {
    const network_side *const side = &net->side[s];
    double *const weight = NEW(ctx, double, side->n);
    for (int i = 0; i < side->n; i++) {
      weight[i] = spec.weighted ? side->degree[i] * side->n / net->total : 1;
      if (spec.weighted && weight[i] > 0)
        model.constant += side->degree[i] * log(weight[i]);
    }
    model.weight[s] = weight;
  }
  for (int e = 0; net->counts && e < net->n_edges; e++)
    model.constant -= log_gamma(1 + net->side[SENDERS].edges.value[e]);
  return model;
}

/* Makes room, without keeping what was there. */
static void reserve(const context *ctx, arena *memory, size_t needed,
                    size_t *room, double **array) {
  if (needed <= *room)
    return;
  context keeper = *ctx;
  keeper.memory = memory;
  arena_return(memory, *array);
  *array = NEW(&keeper, double, needed);
  *room = needed;
}

static soft_side *resize_side(const context *ctx, const soft_model *model,
                              int side, int k, soft_fit *fit) {
  soft_side *const own = &fit->side[side];
  own->k = k;
  own->width = row_width(ctx, k);
  reserve(ctx, fit->memory, (size_t)model->net->side[side].n * own->width,
          &own->room, &own->member);
  return own;
}

static size_t count_blocks(const soft_fit *fit) {
  return (size_t)fit->side[SENDERS].k * fit->side[RECEIVERS].k;
}

static size_t block_index(const soft_fit *fit, int side, size_t g, size_t l) {
  const size_t kr = (size_t)fit->side[RECEIVERS].k;
  return side == SENDERS ? g * kr + l : l * kr + g;
}

void soft_copy(context *ctx, const soft_model *model, const soft_fit *from,
               soft_fit *to) {
  for (int s = 0; s < 2; s++) {
    const soft_side *const source = &from->side[s];
    soft_side *const own = resize_side(ctx, model, s, source->k, to);
    memcpy(own->member, source->member,
           sizeof(double) * model->net->side[s].n * own->width);
    memcpy(own->size, source->size, own->k * sizeof(double));
    memcpy(own->weight, source->weight, own->k * sizeof(double));
    own->entropy = source->entropy;
  }
  reserve(ctx, to->memory, 2 * count_blocks(to), &to->room, &to->blocks);
  memcpy(to->blocks, from->blocks, 2 * count_blocks(to) * sizeof(double));
  to->next_side = from->next_side;
  to->evidence = from->evidence;
}

group_table soft_table(context *ctx, const soft_fit *fit, int side) {
  const int k = fit->side[side].k;
  const group_table table = table_new(ctx, k, 2 * k, fit->side[1 - side].k);
  for (size_t g = 0; g < (size_t)k; g++) {
    table.size[g] = fit->side[side].size[g];
    for (size_t l = 0; l < (size_t)table.others; l++) {
      const double *const block = fit->blocks + block_index(fit, side, g, l);
      table.edges[g * table.width + l] = block[0];
      table.cells[g * table.width + l] = block[count_blocks(fit)];
    }
  }
  return table;
}

static void store_table(const context *ctx, int side, const group_table *table,
                        soft_fit *fit) {
  reserve(ctx, fit->memory, 2 * count_blocks(fit), &fit->room, &fit->blocks);
  for (size_t g = 0; g < (size_t)table->k; g++) {
    fit->side[side].size[g] = table->size[g];
    for (size_t l = 0; l < (size_t)table->others; l++) {
      double *const block = fit->blocks + block_index(fit, side, g, l);
      block[0] = table->edges[g * table->width + l];
      block[count_blocks(fit)] = table->cells[g * table->width + l];
    }
  }
  fit->next_side = 1 - side;
}

void describe_nodes(const context *ctx, const soft_model *model,
                    const soft_fit *fit, int side, int first,
                    group_table *nodes) {
  const soft_side *const other = &fit->side[1 - side];
  /* In a one-mode network a node has no cell with itself. */
  const int self = model->net->one_mode ? first : 0;
  ctx->kernel->sum_neighbours(&model->net->side[side].edges, first, nodes->k,
                              other->member, other->width, nodes->edges);
  ctx->kernel->leave_one_out(
      nodes->k, other->width, model->weight[side] + first, other->weight,
      model->net->one_mode ? model->weight[1 - side] + self : NULL,
      other->member + (size_t)self * other->width, nodes->cells);
}

/* Nodes are cut into parts by their number alone, so that sums are taken in one
 * order whatever the threads. */
typedef struct {
  group_table totals;
  double *weight, log_normaliser;
} part_result;

typedef struct {
  const soft_model *model;
  const soft_fit *fit;
  const group_scores *scores; /* NULL keeps the memberships as they are */
  int side, parts;
  part_result *result;
} turn;

static void take_part(context *ctx, void *data, int part) {
  const turn *const job = data;
  const soft_side *const own = &job->fit->side[job->side];
  const int n = job->model->net->side[job->side].n;
  const int end = part_start(n, job->parts, part + 1);
  part_result result = job->result[part];
  group_table nodes = table_new(ctx, 0, NODE_BLOCK, result.totals.others);
  for (int i = part_start(n, job->parts, part); i < end; i += NODE_BLOCK) {
    double *const member = own->member + (size_t)i * own->width;
    const strided weight = {job->model->weight[job->side] + i, 0, 1};
    nodes.k = min_int(NODE_BLOCK, end - i);
    describe_nodes(ctx, job->model, job->fit, job->side, i, &nodes);
    if (job->scores != NULL)
      result.log_normaliser += assign_nodes(ctx, job->scores, &nodes, member);
    count_nodes(ctx, &nodes, member, &result.totals);
    ctx->kernel->add_product(1, nodes.k, own->width, weight, member,
                             result.weight);
    work_done(ctx, 5.0 * own->k * nodes.others);
  }
  job->result[part] = result;
}

static void take_turn(context *ctx, const soft_model *model, int side,
                      const group_scores *scores, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  soft_side *const own = &fit->side[side];
  const int n = model->net->side[side].n, others = fit->side[1 - side].k;
  turn job = {model, fit, scores, side, n < 200 ? 1 : (n < 2000 ? 2 : 8), NULL};
  job.parts *= n < 100000 ? 1 : 8;
  job.result = NEW(ctx, part_result, job.parts);
  for (int p = 0; p < job.parts; p++)
    job.result[p] = (part_result){table_new(ctx, own->k, own->k, others),
                                  NEW_ZEROS(ctx, double, own->width), 0};
  const double vectors = pieces(others, ctx->kernel->lanes);
  run_tasks(ctx, job.parts,
            vectors * (0.7 * model->net->n_edges + 1.0 * n * own->k) + 30.0 * n,
            take_part, &job);

  part_result *const all = job.result;
  for (int p = 1; p < job.parts; p++) {
    for (int g = 0; g < own->k; g++) {
      table_add_row(&all->totals, g, &all[p].totals, g);
      all->weight[g] += all[p].weight[g];
    }
    all->log_normaliser += all[p].log_normaliser;
  }
  memcpy(own->weight, all->weight, own->width * sizeof(double));
  own->entropy = scores == NULL ? 0
                                : assigned_entropy(scores, &all->totals,
                                                   all->log_normaliser);
  store_table(ctx, side, &all->totals, fit);
  arena_rewind(ctx->memory, mark);
}

void soft_start(context *ctx, const soft_model *model,
                const partition groups[2], soft_fit *fit) {
  for (int s = 0; s < 2; s++) {
    soft_side *const own = resize_side(ctx, model, s, groups[s].k, fit);
    const size_t n = (size_t)model->net->side[s].n;
    memset(own->member, 0, n * own->width * sizeof(double));
    memset(own->size, 0, sizeof own->size);
    memset(own->weight, 0, sizeof own->weight);
    for (size_t i = 0; i < n; i++) {
      own->member[i * own->width + groups[s].label[i]] = 1;
      own->size[groups[s].label[i]]++;
      own->weight[groups[s].label[i]] += model->weight[s][i];
    }
    own->entropy = 0;
  }
  take_turn(ctx, model, RECEIVERS, NULL, fit);
}

/* `last` holds the scores of this side's turn before, if it had these groups.
 * The new ones go `overshoot` times their change further. */
static void assign(context *ctx, const soft_model *model, int side,
                   const group_table *table, double overshoot,
                   group_scores *last, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  group_scores scores = scores_new(ctx, table->k, table->others);
  scores_set(model->prior, table, &scores);
  if (last != NULL)
    scores_overshoot(ctx, overshoot, last, &scores);
  resize_side(ctx, model, side, table->k, fit);
  take_turn(ctx, model, side, &scores, fit);
  arena_rewind(ctx->memory, mark);
}

void soft_assign(context *ctx, const soft_model *model, int side,
                 const group_table *table, soft_fit *fit) {
  assign(ctx, model, side, table, 0, NULL, fit);
}

static void sweep(context *ctx, const soft_model *model, double overshoot,
                  group_scores last[2], soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  for (int half = 0; half < 2; half++) {
    const int side = fit->next_side;
    group_table table = soft_table(ctx, fit, side);
    for (int g = table.k - 1; g >= 0; g--)
      if (table.size[g] < LEAST_SIZE)
        table_remove_row(&table, g);
    assign(ctx, model, side, &table, overshoot, &last[side], fit);
  }
  const group_table table = soft_table(ctx, fit, SENDERS);
  fit->evidence = model->constant;
  for (int g = 0; g < table.k; g++)
    fit->evidence += row_evidence(model->prior, &table, g);
  for (int s = 0; s < 2; s++)
    fit->evidence += sizes_evidence(fit->side[s].k, fit->side[s].size) +
                     fit->side[s].entropy;
  arena_rewind(ctx->memory, mark);
}

double soft_tolerance(const soft_model *model, const soft_fit *fit) {
  const network_side *const side = model->net->side;
  return 1e-3 + 1e-5 * side[SENDERS].n + 1e-5 * side[RECEIVERS].n +
         3e-4 * (double)count_blocks(fit);
}

void soft_refine(context *ctx, const soft_model *model, double bar,
                 soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  group_scores last[2];
  for (int s = 0; s < 2; s++)
    last[s] = scores_new(ctx, fit->side[s].k, fit->side[1 - s].k);
  sweep(ctx, model, 0, last, fit);
  double overshoot = 0, gain = INFINITY;
  for (int sweeps = 2; sweeps <= MAX_SWEEPS; sweeps++) {
    const double before = fit->evidence, gain_before = gain;
    sweep(ctx, model, overshoot, last, fit);
    gain = fit->evidence - before;
    if (fabs(gain) < soft_tolerance(model, fit) ||
        (sweeps >= FIRST_SWEEPS && fit->evidence + PATIENCE * fabs(gain) < bar))
      break;
    /* Where sweeps creep, each goes further than the last, until one loses. */
    if (gain < 0)
      overshoot = 0;
    else if (gain > 0.4 * gain_before)
      overshoot += 0.4 * (MOST_OVERSHOOT - overshoot);
  }
  arena_rewind(ctx->memory, mark);
}

int *soft_labels(context *ctx, const soft_model *model, const soft_fit *fit,
                 int side) {
  const soft_side *const own = &fit->side[side];
  const size_t n = (size_t)model->net->side[side].n;
  int *const label = NEW_ZEROS(ctx, int, n);
  for (size_t i = 0; i < n; i++) {
    const double *const member = own->member + i * own->width;
    int best = 0;
    for (int g = 1; g < own->k; g++)
      best = member[g] > member[best] ? g : best;
    label[i] = best;
  }
  return label;
}

static bool drop_from_side(context *ctx, const soft_model *model, int side,
                           soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  const int *const label = soft_labels(ctx, model, fit, side);
  bool occupied[MAX_GROUPS] = {false};
  for (int i = 0; i < model->net->side[side].n; i++)
    occupied[label[i]] = true;
  group_table table = soft_table(ctx, fit, side);
  for (int g = table.k - 1; g >= 0; g--)
    if (!occupied[g])
      table_remove_row(&table, g);
  const bool dropped = table.k < fit->side[side].k;
  if (dropped)
    soft_assign(ctx, model, side, &table, fit);
  arena_rewind(ctx->memory, mark);
  return dropped;
}

void soft_drop_unoccupied(context *ctx, const soft_model *model,
                          soft_fit *fit) {
  while (drop_from_side(ctx, model, SENDERS, fit) ||
         drop_from_side(ctx, model, RECEIVERS, fit))
    soft_refine(ctx, model, -INFINITY, fit);
}
