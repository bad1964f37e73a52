#include "moves.h"

#include <stdlib.h>
#include <string.h>

#include "operator.h"
#include "rng.h"
#include "special.h"
#include "threads.h"

/* A proposal only has to point the way; refinement finishes it. */
enum { POWER_STEPS = 8, MIXTURE_STEPS = 8 };

enum { PART_NODES = 512 };

typedef struct {
  const soft_model *model;
  const soft_fit *fit;
  int side, round;
  group_table nodes; /* sorted by group */
  int *place, *first;
  split *splits;
} splitting;

static group_table some_nodes(const group_table *nodes, int first, int count) {
  const size_t skipped = (size_t)first * nodes->width;
  return (group_table){count, nodes->others,          nodes->width,
                       NULL,  nodes->edges + skipped, nodes->cells + skipped};
}

/* Each node's place along the direction in which the group's edges stray most
 * from what the group expects. */
static double *leading_scores(context *ctx, const group_table *nodes,
                              const group_table *whole, rng *stream) {
  const int n = nodes->k, width = nodes->width;
  double *const stray = NEW_ZEROS(ctx, double, (size_t)n *width);
  double *const rate = NEW(ctx, double, width), *const scale =
                                                    NEW(ctx, double, width);
  double *const axis = NEW_ZEROS(ctx, double, width);
  double *const score = NEW(ctx, double, n);
  for (int l = 0; l < nodes->others; l++) {
    rate[l] = whole->cells[l] > 0 ? whole->edges[l] / whole->cells[l] : 0;
    scale[l] = 1 / sqrt(whole->edges[l] + 1);
    axis[l] = rng_uniform(stream) - 0.5;
  }
  for (size_t i = 0; i < (size_t)n; i++) {
    const double *const cells = nodes->cells + i * width;
    double exposure = 1e-300;
    for (int l = 0; l < nodes->others; l++)
      exposure += fabs(rate[l] * cells[l]);
    const double node_scale = 1 / sqrt(exposure);
    for (int l = 0; l < nodes->others; l++)
      stray[i * width + l] =
          (nodes->edges[i * width + l] - rate[l] * cells[l]) * scale[l] *
          node_scale;
  }
  for (int step = 0; step < POWER_STEPS; step++) {
    normalise(ctx, width, axis);
    for (size_t i = 0; i < (size_t)n; i++) {
      score[i] = 0;
      for (int l = 0; l < nodes->others; l++)
        score[i] += stray[i * width + l] * axis[l];
    }
    memset(axis, 0, width * sizeof(double));
    ctx->kernel->add_product(1, n, width, (strided){score, 0, 1}, stray, axis);
    work_done(ctx, 1.0 * n * width);
  }
  return score;
}

/* Counts the nodes into `totals`: as `scores` assigns them or, without scores,
 * into the second group where score > cut. Returns the entropy. */
static double count_halves(context *ctx, const group_table *nodes,
                           const group_scores *scores, const double *score,
                           double cut, group_table *totals) {
  enum { WIDEST = 8 };
  const size_t width = (size_t)row_width(ctx, totals->k);
  double log_normaliser = 0;
  table_clear(totals);
  for (int first = 0; first < nodes->k; first += NODE_BLOCK) {
    const group_table block =
        some_nodes(nodes, first, min_int(NODE_BLOCK, nodes->k - first));
    double member[NODE_BLOCK * WIDEST];
    if (scores != NULL) {
      log_normaliser += assign_nodes(ctx, scores, &block, member);
    } else {
      memset(member, 0, sizeof member);
      for (int i = 0; i < block.k; i++)
        member[i * width + (score != NULL && score[first + i] > cut)] = 1;
    }
    count_nodes(ctx, &block, member, totals);
  }
  work_done(ctx, (20.0 + nodes->width) * nodes->k);
  return scores == NULL ? 0 : assigned_entropy(scores, totals, log_normaliser);
}

static double table_evidence(block_prior prior, const group_table *table) {
  double total = 0;
  for (int g = 0; g < table->k; g++)
    total += row_evidence(prior, table, g) + log_gamma(1 + table->size[g]);
  return total;
}

/* Where to cut the scores so that only the longer tail parts from the rest. */
static double tail_cut(const double *score, int n) {
  double farthest = 0;
  for (int i = 0; i < n; i++)
    farthest = fabs(score[i]) > fabs(farthest) ? score[i] : farthest;
  return 0.6 * farthest;
}

static void split_group(context *ctx, void *data, int group) {
  const splitting *const job = data;
  const block_prior prior = job->model->prior;
  const group_table nodes =
      some_nodes(&job->nodes, job->first[group],
                 job->first[group + 1] - job->first[group]);
  if (nodes.k < 2)
    return;
  group_table whole = table_new(ctx, 1, 1, nodes.others);
  count_halves(ctx, &nodes, NULL, NULL, 0, &whole);
  const double unsplit = table_evidence(prior, &whole) +
                         group_cost(job->nodes.k, job->fit->side[job->side].k);
  rng stream =
      rng_stream(ctx->seed, FOR_SPLIT, job->round * MAX_GROUPS + group);
  const double *const score = leading_scores(ctx, &nodes, &whole, &stream);

  split *const best = &job->splits[group];
  group_table halves = table_new(ctx, 2, 2, nodes.others);
  group_scores scores = scores_new(ctx, 2, nodes.others);
  const double cuts[] = {0, tail_cut(score, nodes.k)};
  for (int c = 0; c < 2; c++) {
    double entropy = count_halves(ctx, &nodes, NULL, score, cuts[c], &halves);
    for (int step = 0; step < MIXTURE_STEPS; step++) {
      scores_set(prior, &halves, &scores);
      entropy = count_halves(ctx, &nodes, &scores, NULL, 0, &halves);
    }
    const double gain = table_evidence(prior, &halves) + entropy - unsplit;
    if (gain > best->gain && fmin(halves.size[0], halves.size[1]) > 0.5) {
      best->gain = gain;
      for (int half = 0; half < 2; half++)
        table_copy_row(&best->halves, half, &halves, half);
    }
  }
}

static void describe_part(context *ctx, void *data, int part) {
  splitting *const job = data;
  const int first = part * PART_NODES;
  group_table block = table_new(ctx, min_int(PART_NODES, job->nodes.k - first),
                                PART_NODES, job->nodes.others);
  describe_nodes(ctx, job->model, job->fit, job->side, first, &block);
  for (int i = 0; i < block.k; i++)
    table_copy_row(&job->nodes, job->place[first + i], &block, i);
}

static int by_gain(const void *first, const void *second) {
  const split *const a = first, *const b = second;
  if (a->gain != b->gain)
    return a->gain < b->gain ? 1 : -1;
  return a->group - b->group;
}

split *propose_splits(context *ctx, const soft_model *model,
                      const soft_fit *fit, int side, int round, int *count) {
  const int n = model->net->side[side].n;
  const int k = fit->side[side].k, others = fit->side[1 - side].k;
  splitting job = {.model = model, .fit = fit, .side = side, .round = round};
  job.splits = NEW(ctx, split, k);
  for (int g = 0; g < k; g++)
    job.splits[g] = (split){-INFINITY, g, table_new(ctx, 2, 2, others)};

  const arena_block *const mark = ctx->memory->newest;
  job.nodes = table_new(ctx, n, n, others);
  job.place = soft_labels(ctx, model, fit, side);
  job.first = NEW_ZEROS(ctx, int, k + 2);
  for (int i = 0; i < n; i++)
    job.first[job.place[i] + 2]++;
  for (int g = 0; g < k; g++)
    job.first[g + 2] += job.first[g + 1];
  for (int i = 0; i < n; i++)
    job.place[i] = job.first[job.place[i] + 1]++;
  const double vectors = pieces(others, ctx->kernel->lanes);
  run_tasks(ctx, pieces(n, PART_NODES), vectors * model->net->n_edges,
            describe_part, &job);
  run_tasks(ctx, k, n * (400 + 20.0 * others), split_group, &job);
  arena_rewind(ctx->memory, mark);

  qsort(job.splits, k, sizeof(split), by_gain);
  *count = 0;
  while (*count < min_int(k, MAX_GROUPS - k) &&
         isfinite(job.splits[*count].gain))
    ++*count;
  return job.splits;
}

void apply_splits(context *ctx, const soft_model *model, int side,
                  const split *splits, int count, soft_fit *fit) {
  group_table table = soft_table(ctx, fit, side);
  for (int s = 0; s < count; s++) {
    table_copy_row(&table, splits[s].group, &splits[s].halves, 0);
    table_copy_row(&table, table.k++, &splits[s].halves, 1);
  }
  soft_assign(ctx, model, side, &table, fit);
}
