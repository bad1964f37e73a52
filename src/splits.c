#include "moves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "node_rows.h"
#include "operator.h"
#include "rng.h"
#include "roles.h"
#include "threads.h"

/* A proposal only has to point the way; refinement finishes it. */
enum { POWER_STEPS = 8, MIXTURE_STEPS = 8 };

enum { PART_NODES = 512 };

typedef struct {
  node_rows rows;
  int round;
  group_table nodes; /* sorted by group */
  int *place, *first;
  split *splits;
} splitting;

static group_table some_nodes(const group_table *nodes, int first, int count) {
  group_table some = *nodes;
  some.k = count;
  some.total = table_row(nodes, first);
  return some;
}

/* How far each node's edges stray from what its group expects, in a stretch for
 * each channel. */
static double *strays(context *ctx, const mixture *mix,
                      const group_table *nodes, const group_table *whole) {
  const size_t width = (size_t)nodes->width, length = mix->channels * width;
  double *const stray = NEW_ZEROS(ctx, double, nodes->k *length);
  double *const exposure = NEW_ZEROS(ctx, double, nodes->k);
  for (int c = 0; c < mix->channels; c++) {
    const int part = mix->prior[c].first_part;
    const double *const total = table_part(whole, 0, part);
    double rate[MAX_GROUPS], scale[MAX_GROUPS];
    if (mix->prior[c].flat)
      continue;
    for (int h = 0; h < nodes->others; h++) {
      rate[h] = total[width + h] > 0 ? total[h] / total[width + h] : 0;
      scale[h] = 1 / sqrt(total[h] + 1);
    }
    for (int i = 0; i < nodes->k; i++) {
      const double *const own = table_part(nodes, i, part);
      for (int h = 0; h < nodes->others; h++) {
        const double expected = rate[h] * own[width + h];
        exposure[i] += fabs(expected);
        stray[i * length + c * width + h] = (own[h] - expected) * scale[h];
      }
    }
  }
  for (int i = 0; i < nodes->k; i++)
    ctx->kernel->combine(length, 0, stray + i * length,
                         exposure[i] > 0 ? 1 / sqrt(exposure[i]) : 0,
                         stray + i * length);
  return stray;
}

/* Each node's place along the direction in which the group's edges stray most
 * from what the group expects. */
static double *leading_scores(context *ctx, const mixture *mix,
                              const group_table *nodes,
                              const group_table *whole, rng *stream) {
  const int n = nodes->k, width = mix->channels * nodes->width;
  const double *const stray = strays(ctx, mix, nodes, whole);
  double *const axis = NEW_ZEROS(ctx, double, width);
  double *const score = NEW(ctx, double, n);
  for (int at = 0; at < width; at++)
    if (at % nodes->width < nodes->others)
      axis[at] = rng_uniform(stream) - 0.5;
  for (int step = 0; step < POWER_STEPS; step++) {
    normalise(ctx, width, axis);
    for (size_t i = 0; i < (size_t)n; i++)
      score[i] = ctx->kernel->dot(width, stray + i * width, axis);
    memset(axis, 0, width * sizeof(double));
    ctx->kernel->add_product(1, n, width, (strided){score, 0, 1}, stray, axis);
    work_done(ctx, 1.0 * n * width);
  }
  return score;
}

/* Counts the nodes into `totals`: as `scores` assigns them or, without scores,
 * into the second group where score > cut. Returns the entropy. */
static double count_halves(context *ctx, const mixture *mix,
                           const group_table *nodes, const group_scores *scores,
                           const double *score, double cut,
                           group_table *totals) {
  enum { WIDEST = 8 };
  const size_t width = (size_t)row_width(ctx, totals->k);
  double log_normaliser = 0;
  table_clear(totals);
  for (int first = 0; first < nodes->k; first += NODE_BLOCK) {
    const group_table block =
        some_nodes(nodes, first, min_int(NODE_BLOCK, nodes->k - first));
    double member[NODE_BLOCK * WIDEST];
    if (scores != NULL) {
      score_nodes(ctx, mix, scores, &block, mix->roles == LINKED, member);
      log_normaliser +=
          ctx->kernel->softmax(block.k, (int)width, scores->offset, member);
    } else {
      memset(member, 0, sizeof member);
      for (int i = 0; i < block.k; i++)
        member[i * width + (score != NULL && score[first + i] > cut)] = 1;
    }
    count_nodes(ctx, &block, member, totals);
  }
  work_done(ctx, (20.0 + nodes->length) * nodes->k);
  return scores == NULL ? 0 : assigned_entropy(scores, totals, log_normaliser);
}

static double table_evidence(const context *ctx, const mixture *mix,
                             const group_table *table) {
  double by_group[2] = {0, 0};
  add_groups_evidence(ctx, mix, table, by_group);
  return by_group[0] + by_group[1];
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
  const mixture *const mix = &job->rows.mix;
  const int k = job->rows.fit->side[job->rows.side].k;
  const group_table nodes =
      some_nodes(&job->nodes, job->first[group],
                 job->first[group + 1] - job->first[group]);
  if (nodes.k < 2)
    return;
  group_table whole = rows_table(ctx, &job->rows, 1, 1);
  count_halves(ctx, mix, &nodes, NULL, NULL, 0, &whole);
  const double unsplit = table_evidence(ctx, mix, &whole) +
                         group_cost(mix, job->nodes.k, k, nodes.others);
  rng stream =
      rng_stream(ctx->seed, FOR_SPLIT, job->round * MAX_GROUPS + group);
  const double *const score = leading_scores(ctx, mix, &nodes, &whole, &stream);

  split *const best = &job->splits[group];
  group_table halves = rows_table(ctx, &job->rows, 2, 2);
  group_scores scores = scores_new(ctx, &halves);
  const double cuts[] = {0, tail_cut(score, nodes.k)};
  for (int c = 0; c < 2; c++) {
    double entropy =
        count_halves(ctx, mix, &nodes, NULL, score, cuts[c], &halves);
    for (int step = 0; step < MIXTURE_STEPS; step++) {
      scores_set(ctx, mix, &halves, &scores);
      score_labels(ctx, mix, &halves, &scores);
      entropy = count_halves(ctx, mix, &nodes, &scores, NULL, 0, &halves);
    }
    const double gain = table_evidence(ctx, mix, &halves) + entropy - unsplit;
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
  group_table block =
      rows_table(ctx, &job->rows, min_int(PART_NODES, job->nodes.k - first),
                 min_int(PART_NODES, job->nodes.k));
  describe_nodes(ctx, &job->rows, first, &block);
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
  const int n = model->layers->n[side];
  const int k = fit->side[side].k;
  splitting job = {.rows = node_rows_new(ctx, model, fit, side),
                   .round = round};
  job.splits = NEW(ctx, split, k);
  for (int g = 0; g < k; g++)
    job.splits[g] = (split){-INFINITY, g, rows_table(ctx, &job.rows, 2, 2)};

  const arena_block *const mark = ctx->memory->newest;
  job.nodes = rows_table(ctx, &job.rows, n, n);
  job.place = soft_labels(ctx, model, fit, side);
  job.first = NEW_ZEROS(ctx, int, k + 2);
  for (int i = 0; i < n; i++)
    job.first[job.place[i] + 2]++;
  for (int g = 0; g < k; g++)
    job.first[g + 2] += job.first[g + 1];
  for (int i = 0; i < n; i++)
    job.place[i] = job.first[job.place[i] + 1]++;
  run_tasks(ctx, pieces(n, PART_NODES), describe_ns(ctx, &job.rows),
            describe_part, &job);
  run_tasks(ctx, k, n * (400 + 10.0 * job.nodes.length), split_group, &job);
  arena_rewind(ctx->memory, mark);

  qsort(job.splits, k, sizeof(split), by_gain);
  *count = 0;
  while (*count < min_int(k, MAX_GROUPS - k) &&
         isfinite(job.splits[*count].gain))
    ++*count;
  return job.splits;
}

/* The other side's group that shares most of its nodes with g, and g with it;
 * -1 if there is none. */
static int twin_of(const group_table *table, const soft_side *other, int g) {
  const double *const pairs = table_row(table, g) + table->roles_at;
  for (int h = 0; h < other->k; h++)
    if (pairs[h] > 0.5 * fmax(table->size[g], other->size[h]))
      return h;
  return -1;
}

/* `twin[s]` parts as the group `splits[s]` just has. */
static void split_twins(context *ctx, const soft_model *model, int side,
                        const split *splits, const int *twin, int count,
                        int twins, soft_fit *fit) {
  const size_t n = (size_t)model->layers->n[side];
  const soft_side *const own = &fit->side[side];
  const int k = fit->side[1 - side].k, width = fit->side[1 - side].width;
  double *const before = NEW(ctx, double, n *width);
  memcpy(before, fit->side[1 - side].member.at, n * width * sizeof(double));
  const soft_side *const other =
      resize_side(ctx, model, 1 - side, k + twins, fit);
  memset(other->member.at, 0, n * other->width * sizeof(double));
  for (size_t i = 0; i < n; i++) {
    const double *const halves = own->member.at + i * own->width;
    double *const member = other->member.at + i * other->width;
    memcpy(member, before + i * width, k * sizeof(double));
    for (int s = 0, added = k; s < count; s++) {
      if (twin[s] < 0)
        continue;
      const double moved = halves[own->k - count + s];
      member[added] =
          member[twin[s]] * moved / (moved + halves[splits[s].group] + 1e-200);
      member[twin[s]] -= member[added++];
    }
  }
  soft_restart(ctx, model, fit);
}

bool apply_splits(context *ctx, const soft_model *model, int side,
                  const split *splits, int count, bool twins, soft_fit *fit) {
  group_table table = soft_table(ctx, model, fit, side);
  int twin[MAX_GROUPS], found = 0;
  for (int s = 0; s < count; s++) {
    twin[s] = twins && table.others + found < MAX_GROUPS
                  ? twin_of(&table, &fit->side[1 - side], splits[s].group)
                  : -1;
    found += twin[s] >= 0;
    table_copy_row(&table, splits[s].group, &splits[s].halves, 0);
    table_copy_row(&table, table.k++, &splits[s].halves, 1);
  }
  if (twins && found == 0)
    return false;
  soft_assign(ctx, model, side, &table, fit);
  if (twins)
    split_twins(ctx, model, side, splits, twin, count, found, fit);
  return true;
}
