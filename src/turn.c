#include "turn.h"

#include <string.h>

#include "node_rows.h"
#include "roles.h"
#include "threads.h"

/* Nodes are cut into parts by their number alone, so that sums are taken in one
 * order whatever the threads. */
typedef struct {
  group_table totals;
  role_link link;
} part_result;

typedef struct {
  node_rows rows;
  const group_scores *scores; /* NULL keeps the memberships as they are */
  const group_table *loose;   /* the table behind the scores, in a loose turn */
  int parts;
  part_result *result;
} turn;

typedef struct {
  int group;
  double share;
} node_home;

static void find_homes(const soft_side *own, int first, int count,
                       node_home *home) {
  for (int i = 0; i < count; i++) {
    const double *const member =
        own->member.at + (size_t)(first + i) * own->width;
    home[i] = (node_home){0, member[0]};
    for (int g = 1; g < own->k; g++)
      if (member[g] > home[i].share)
        home[i] = (node_home){g, member[g]};
  }
}

/* Each node's likeliest group, less the node, is a row of a table of its own.
 */
static void loosen(context *ctx, const turn *job, const group_table *nodes,
                   const node_home *home, double *logit) {
  const arena_block *const mark = ctx->memory->newest;
  const size_t width = (size_t)job->scores->width;
  group_table without = rows_table(ctx, &job->rows, nodes->k, nodes->k);
  for (int i = 0; i < nodes->k; i++) {
    table_copy_row(&without, i, job->loose, home[i].group);
    double *const row = table_row(&without, i);
    const double *const node = table_row(nodes, i);
    for (int at = 0; at < nodes->length; at++)
      row[at] = row[at] > home[i].share * node[at]
                    ? row[at] - home[i].share * node[at]
                    : 0;
  }
  group_scores scores = scores_new(ctx, &without);
  scores_set(ctx, &job->rows.mix, &without, &scores);
  scores_keep_flat(&job->rows.mix, &without, job->scores, &scores);
  for (size_t i = 0; i < (size_t)nodes->k; i++) {
    const double *const node = table_row(nodes, (int)i);
    double own = 0;
    for (size_t at = 0; at < (size_t)nodes->length; at++)
      own += node[at] * scores.weight[at * scores.width + i];
    logit[i * width + home[i].group] = own;
  }
  arena_rewind(ctx->memory, mark);
}

static void assign_block(context *ctx, const turn *job, int first,
                         const group_table *nodes, role_link *link) {
  const soft_side *const own = &job->rows.fit->side[job->rows.side];
  const soft_side *const other = &job->rows.fit->side[1 - job->rows.side];
  const size_t at = (size_t)first * own->width;
  const bool related = link->weights != NULL;
  double *const logit = (related ? own->likelihood.at : own->member.at) + at;
  node_home home[NODE_BLOCK] = {0};
  if (job->loose != NULL)
    find_homes(own, first, nodes->k, home);
  score_nodes(ctx, &job->rows.mix, job->scores, nodes, false, logit);
  if (job->loose != NULL)
    loosen(ctx, job, nodes, home, logit);
  const double log_normaliser =
      ctx->kernel->softmax(nodes->k, own->width, job->scores->offset, logit);
  if (related)
    link_nodes(ctx, nodes->k, logit,
               other->likelihood.at + (size_t)first * other->width,
               own->member.at + at, link);
  else
    link->log_normaliser += log_normaliser;
}

static void take_part(context *ctx, void *data, int part) {
  const turn *const job = data;
  const soft_side *const own = &job->rows.fit->side[job->rows.side];
  const int n = job->rows.model->layers->n[job->rows.side];
  const int end = part_start(n, job->parts, part + 1);
  part_result result = job->result[part];
  group_table nodes = rows_table(ctx, &job->rows, 0, NODE_BLOCK);
  for (int i = part_start(n, job->parts, part); i < end; i += NODE_BLOCK) {
    nodes.k = min_int(NODE_BLOCK, end - i);
    describe_nodes(ctx, &job->rows, i, &nodes);
    if (job->scores != NULL)
      assign_block(ctx, job, i, &nodes, &result.link);
    count_nodes(ctx, &nodes, own->member.at + (size_t)i * own->width,
                &result.totals);
    work_done(ctx, 2.0 * own->k * nodes.length);
  }
  job->result[part] = result;
}

/* `job` lacks only its parts. */
static void take_turn(context *ctx, turn job, const double *role_weights,
                      soft_fit *fit) {
  const soft_model *const model = job.rows.model;
  const group_scores *const scores = job.scores;
  const int side = job.rows.side;
  soft_side *const own = &fit->side[side];
  const int n = model->layers->n[side], others = fit->side[1 - side].k;
  const size_t pairs = (size_t)own->k * row_width(ctx, others);
  job.parts = n < 400 ? 1 : (n < 4000 ? 2 : 8);
  job.parts *= n < 100000 ? 1 : 8;
  job.result = NEW(ctx, part_result, job.parts);
  for (int p = 0; p < job.parts; p++)
    job.result[p] = (part_result){
        rows_table(ctx, &job.rows, own->k, own->k),
        {own->k, others, role_weights,
         role_weights == NULL ? NULL : NEW_ZEROS(ctx, double, pairs), 0, 0}};
  part_result *const all = job.result;
  const double vectors = (double)all->totals.length / ctx->kernel->lanes;
  run_tasks(ctx, job.parts,
            describe_ns(ctx, &job.rows) + n * (30 + 0.5 * vectors * own->k),
            take_part, &job);

  *model->work += turn_work(model, fit, side);

  for (int p = 1; p < job.parts; p++) {
    for (int g = 0; g < own->k; g++)
      table_add_row(&all->totals, g, &all[p].totals, g);
    all->link.log_normaliser += all[p].link.log_normaliser;
    all->link.surprise += all[p].link.surprise;
    if (role_weights != NULL)
      ctx->kernel->combine(pairs, 1, all[p].link.pairs, 1, all->link.pairs);
  }
  if (role_weights != NULL) {
    own->entropy = all->link.surprise;
    fit->pair_entropy = count_pairs(ctx, &all->link, &all->totals);
  } else if (scores != NULL) {
    own->entropy =
        assigned_entropy(scores, &all->totals, all->link.log_normaliser);
  }
  store_table(ctx, side, &all->totals, fit);
}

static void assign(context *ctx, turn job, const group_table *table,
                   double overshoot, group_scores *last, soft_fit *fit) {
  const mixture *const mix = &job.rows.mix;
  group_scores scores = scores_new(ctx, table);
  scores_set(ctx, mix, table, &scores);
  if (mix->roles == SEPARATE)
    score_labels(ctx, mix, table, &scores);
  if (last != NULL)
    scores_overshoot(ctx, overshoot, last, &scores);
  resize_side(ctx, job.rows.model, job.rows.side, table->k, fit);
  job.scores = &scores;
  take_turn(ctx, job,
            mix->roles == SEPARATE ? NULL : role_weights(ctx, mix, table), fit);
}

void assign_side(context *ctx, const soft_model *model, int side,
                 const group_table *table, double overshoot, group_scores *last,
                 soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  assign(ctx, (turn){.rows = node_rows_new(ctx, model, fit, side)}, table,
         overshoot, last, fit);
  arena_rewind(ctx->memory, mark);
}

void assign_loosely(context *ctx, const soft_model *model, int side,
                    const group_table *table, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  turn job = {.rows = node_rows_new(ctx, model, fit, side), .loose = table};
  job.rows.mix = with_log_means(ctx, job.rows.mix);
  assign(ctx, job, table, 0, NULL, fit);
  arena_rewind(ctx->memory, mark);
}

/* The turn of the other side would count the same blocks again. */
static void count_groups(const context *ctx, const soft_model *model, int side,
                         soft_fit *fit) {
  soft_side *const own = &fit->side[side];
  const int n = model->layers->n[side];
  const size_t width = (size_t)row_width(ctx, own->classes);
  double sums[MAX_GROUPS * MOST_CLASSES];
  memset(own->size, 0, sizeof own->size);
  ctx->kernel->add_product(1, n, own->width, (strided){model->ones, 0, 1},
                           own->member.at, own->size);
  if (own->classes == 0)
    return;
  memset(sums, 0, own->k * width * sizeof(double));
  ctx->kernel->add_product(own->k, n, (int)width,
                           (strided){own->member.at, 1, own->width},
                           own->node_classes.at, sums);
  double *const kept =
      reserve(ctx, fit, (size_t)own->k * own->classes, &own->group_classes);
  for (size_t g = 0; g < (size_t)own->k; g++)
    memcpy(kept + g * own->classes, sums + g * width,
           own->classes * sizeof(double));
}

static void count_sides(context *ctx, const soft_model *model, soft_fit *fit) {
  const int side = 1 - fit->next_side;
  const arena_block *const mark = ctx->memory->newest;
  count_groups(ctx, model, 1 - side, fit);
  take_turn(ctx, (turn){.rows = node_rows_new(ctx, model, fit, side)}, NULL,
            fit);
  arena_rewind(ctx->memory, mark);
}

static double *pair_counts(const soft_model *model, const soft_fit *fit) {
  return fit->blocks.at + (size_t)model->mix.parts * fit->side[SENDERS].k *
                              fit->side[RECEIVERS].k;
}

void count_anew(context *ctx, const soft_model *model, soft_fit *fit) {
  count_sides(ctx, model, fit);
  const int k = fit->side[SENDERS].k;
  for (int b = 0; b < k * k && model->spec.roles == SAME; b++)
    pair_counts(model, fit)[b] = b / k == b % k ? fit->side[0].size[b / k] : 0;
}

/* Counting would take a node's two roles as independent, so their pairs are
 * carried across. */
void soft_recount(context *ctx, const soft_model *model, soft_fit *fit) {
  const size_t pairs = model->spec.roles == SEPARATE
                           ? 0
                           : (size_t)fit->side[0].k * fit->side[1].k;
  double *const kept = NEW(ctx, double, pairs);
  memcpy(kept, pair_counts(model, fit), pairs * sizeof(double));
  count_sides(ctx, model, fit);
  memcpy(pair_counts(model, fit), kept, pairs * sizeof(double));
  arena_return(ctx->memory, kept);
}
