#include "blocks.h"

#include <math.h>
#include <string.h>

#include "threads.h"

enum { PARTS = 16, BIN_SETS = 4 };

/* With cells left out, weights and block means depend on each other. Heavy
 * loops need them closely, since large counts have little noise. */
enum { HOLE_TURNS = 20, LOOP_TURNS = 400 };
static const double SETTLED = 1e-9;

/* A bias stands out from noise once its square passes 1, in these units;
 * R/gof-null.R says so too. */
static const double HEAVY_LOOPS = 0.25;

/* Loops that add this share of the variance lower T by about as much. */
static const double LOOP_VARIANCE = 0.05;

typedef struct {
  const sparse_rows *edges;
  const partition *groups;
  int parts;
  double *totals; /* a matrix for each part */
} tally;

/* Counts a row's edges into at most 8 groups, a byte for each in one word. */
static void count_row(const int *index, int length, partition groups,
                      double *bins) {
  static const uint64_t one[8] = {1,          1ULL << 8,  1ULL << 16,
                                  1ULL << 24, 1ULL << 32, 1ULL << 40,
                                  1ULL << 48, 1ULL << 56};
  while (length > 0) {
    const int count = min_int(length, UINT8_MAX);
    uint64_t bytes = 0;
    int e = 0;
    for (; e + 4 <= count; e += 4) {
      UNROLLED for (int t = 0; t < 4; t++) bytes +=
          one[groups.label[index[e + t]]];
    }
    for (; e < count; e++)
      bytes += one[groups.label[index[e]]];
    for (int h = 0; h < groups.k; h++, bytes >>= 8)
      bins[(size_t)h * BIN_SETS] += (int)(bytes & UINT8_MAX);
    index += count;
    length -= count;
  }
}

static void tally_part(context *ctx, void *data, int part) {
  const tally *const job = data;
  const sparse_rows a = *job->edges;
  const partition senders = job->groups[SENDERS];
  const partition receivers = job->groups[RECEIVERS];
  const size_t blocks = (size_t)senders.k * receivers.k;
  /* Several bins to a block, so that like edges do not wait for each other. */
  double *const bins = NEW_ZEROS(ctx, double, blocks *BIN_SETS);
  const int end = part_start(a.rows, job->parts, part + 1);
  for (int i = part_start(a.rows, job->parts, part); i < end; i++) {
    double *const row =
        bins + (size_t)senders.label[i] * receivers.k * BIN_SETS;
    const int length = a.start[i + 1] - a.start[i];
    if (a.value == NULL && receivers.k <= 8 && length > 2 * receivers.k) {
      count_row(a.index + a.start[i], length, receivers, row);
      continue;
    }
    const size_t last = (size_t)a.start[i + 1];
    for (size_t e = (size_t)a.start[i]; e < last; e++)
      row[(size_t)receivers.label[a.index[e]] * BIN_SETS + e % BIN_SETS] +=
          a.value == NULL ? 1 : a.value[e];
  }
  for (size_t b = 0; b < blocks * BIN_SETS; b++)
    job->totals[part * blocks + b / BIN_SETS] += bins[b];
}

double *block_totals(context *ctx, const sparse_rows *edges,
                     const partition groups[2]) {
  const size_t blocks = (size_t)groups[SENDERS].k * groups[RECEIVERS].k;
  const int n_edges = edges->start[edges->rows];
  tally job = {edges, groups, min_int(1 + (n_edges >> 16), PARTS), NULL};
  job.totals = NEW_ZEROS(ctx, double, blocks *job.parts);
  run_tasks(ctx, job.parts, n_edges, tally_part, &job);
  for (size_t b = 0; b < blocks; b++)
    for (int part = 1; part < job.parts; part++)
      job.totals[b] += job.totals[part * blocks + b];
  return job.totals;
}

static double *group_sums(context *ctx, const layer *one, int side,
                          partition groups, const double *x) {
  double *const sum = NEW_ZEROS(ctx, double, groups.k);
  for (int i = 0; i < one->net.side[side].n; i++)
    sum[groups.label[i]] += factor_at(x, i) * factor_at(one->observed[side], i);
  return sum;
}

/* Scales them to mean 1 in each group. */
static double *as_weights(context *ctx, const layer *one, int side,
                          partition groups, const double *x) {
  const double *const size = group_sums(ctx, one, side, groups, NULL);
  const double *const total = group_sums(ctx, one, side, groups, x);
  double *const weight = NEW(ctx, double, one->net.side[side].n);
  for (int i = 0; i < one->net.side[side].n; i++) {
    const int g = groups.label[i];
    weight[i] = total[g] > 0 && factor_at(one->observed[side], i) > 0
                    ? x[i] * size[g] / total[g]
                    : 1;
  }
  return weight;
}

/* What cell (i, i) counts for among the cells of its block. */
static double loop_weight(const layer *one, const block_model *model, int i) {
  return factor_at(one->observed[SENDERS], i) *
         factor_at(model->weight[SENDERS], i) *
         factor_at(model->weight[RECEIVERS], i);
}

static double *block_means(context *ctx, const layer *one,
                           const block_model *model, bool loops,
                           const double *totals) {
  const partition rows = model->groups[SENDERS];
  const partition columns = model->groups[RECEIVERS];
  const size_t kr = (size_t)columns.k;
  const double *const senders = group_sums(ctx, one, SENDERS, rows, NULL);
  const double *const receivers =
      group_sums(ctx, one, RECEIVERS, columns, NULL);
  double *const mean = NEW_ZEROS(ctx, double, rows.k *kr);
  const sparse_rows holes = one->holes[SENDERS];
  for (int i = 0; has_holes(one) && i < holes.rows; i++)
    for (int e = holes.start[i]; e < holes.start[i + 1]; e++)
      mean[rows.label[i] * kr + columns.label[holes.index[e]]] +=
          factor_at(model->weight[SENDERS], i) *
          factor_at(model->weight[RECEIVERS], holes.index[e]);
  for (int i = 0; !loops && i < one->net.side[SENDERS].n; i++)
    mean[block_of(model->groups, i, i)] += loop_weight(one, model, i);
  for (size_t b = 0; b < rows.k * kr; b++) {
    const double cells = senders[b / kr] * receivers[b % kr] - mean[b];
    mean[b] = cells > 0 ? totals[b] / cells : 0;
  }
  return mean;
}

/* Each node's degree over what a weight of 1 would give it. */
static double *degree_ratios(context *ctx, const layer *one,
                             const block_model *model, bool loops, int side) {
  const partition own = model->groups[side], other = model->groups[1 - side];
  const size_t own_step = side == SENDERS ? other.k : 1;
  const size_t other_step = side == SENDERS ? 1 : own.k;
  const double *const size = group_sums(ctx, one, 1 - side, other, NULL);
  const sparse_rows holes = one->holes[side];
  double *const ratio = NEW(ctx, double, one->net.side[side].n);
  for (int i = 0; i < one->net.side[side].n; i++) {
    const double *const mean = model->mean + own.label[i] * own_step;
    double expected = 0;
    for (int h = 0; h < other.k; h++)
      expected += mean[h * other_step] * size[h];
    const int end = has_holes(one) ? holes.start[i + 1] : 0;
    for (int e = has_holes(one) ? holes.start[i] : 0; e < end; e++)
      expected -= mean[other.label[holes.index[e]] * other_step] *
                  model->weight[1 - side][holes.index[e]];
    if (!loops)
      expected -= mean[other.label[i] * other_step] *
                  model->weight[1 - side][i] *
                  factor_at(one->observed[1 - side], i);
    ratio[i] = expected > 0 ? one->net.side[side].degree[i] / expected : 0;
  }
  return ratio;
}

static double *mean_values(context *ctx, const sparse_rows *edges,
                           const partition groups[2], const double *totals) {
  sparse_rows squares = *edges;
  double *const square = NEW(ctx, double, edges->start[edges->rows]);
  for (int e = 0; e < edges->start[edges->rows]; e++)
    square[e] = edges->value[e] * edges->value[e];
  squares.value = square;
  double *const value = block_totals(ctx, &squares, groups);
  for (int b = 0; b < groups[SENDERS].k * groups[RECEIVERS].k; b++)
    value[b] = totals[b] > 0 ? value[b] / totals[b] : 1;
  return value;
}

/* With one group on a side, the other side's degrees give the totals. */
static const double *layer_totals(context *ctx, const layer *one,
                                  const partition groups[2]) {
  const int side = groups[SENDERS].k == 1 ? RECEIVERS : SENDERS;
  if (groups[1 - side].k > 1)
    return block_totals(ctx, &one->net.side[SENDERS].edges, groups);
  double *const totals = NEW_ZEROS(ctx, double, groups[side].k);
  for (int i = 0; i < one->net.side[side].n; i++)
    totals[groups[side].label[i]] += one->net.side[side].degree[i];
  return totals;
}

/* Fits the means, and any weights from where they stand. `loops` says whether
 * the diagonal counts among the cells. */
static void fit_means(context *ctx, const layer *one, bool loops,
                      const double *totals, double *const weight[2],
                      block_model *model) {
  double *const mean = block_means(ctx, one, model, loops, totals);
  model->mean = mean;
  const size_t blocks =
      (size_t)model->groups[SENDERS].k * model->groups[RECEIVERS].k;
  const int turns = loops ? HOLE_TURNS * has_holes(one) : LOOP_TURNS;
  const arena_block *const mark = ctx->memory->newest;
  for (int turn = 0, settled = 0;
       weight[SENDERS] != NULL && turn < turns && settled < 2; turn++) {
    const int s = turn % 2, n = one->net.side[s].n;
    const double *const next =
        as_weights(ctx, one, s, model->groups[s],
                   degree_ratios(ctx, one, model, loops, s));
    settled++;
    for (int i = 0; i < n; i++) {
      settled *= fabs(next[i] - weight[s][i]) <= SETTLED * next[i];
      weight[s][i] = next[i];
    }
    memcpy(mean, block_means(ctx, one, model, loops, totals),
           blocks * sizeof(double));
    arena_rewind(ctx->memory, mark);
    work_done(ctx, 20.0 * n);
  }
}

/* What the empty diagonal takes from a block's mean, or from a node's weight,
 * is a bias of rank one. Could it pass for misfit? */
static bool has_heavy_loops(context *ctx, const layer *one,
                            const block_model *model, const double *totals) {
  const int n = one->net.side[SENDERS].n;
  double *const lost =
      NEW_ZEROS(ctx, double,
                (size_t)model->groups[SENDERS].k * model->groups[RECEIVERS].k);
  for (int i = 0; i < n; i++) {
    const size_t b = block_of(model->groups, i, i);
    const double mean = model->mean[b] * loop_weight(one, model, i);
    const double degree = fmin(one->net.side[SENDERS].degree[i],
                               one->net.side[RECEIVERS].degree[i]);
    lost[b] += mean;
    if (lost[b] * lost[b] > HEAVY_LOOPS * n * totals[b] ||
        (model->weight[SENDERS] != NULL &&
         mean * mean > HEAVY_LOOPS * n * degree))
      return true;
  }
  return false;
}

/* Where most cells have a high level, the diagonal's zeros are much of the
 * variance, and so would hide groups. */
static bool loops_add_variance(const layer *one, const block_model *model,
                               const double *totals) {
  double squares = 0, added = 0;
  for (int b = 0; b < model->groups[SENDERS].k * model->groups[RECEIVERS].k;
       b++)
    squares += totals[b] * (model->value[b] - model->mean[b]);
  for (int i = 0; i < one->net.side[SENDERS].n; i++) {
    const double mean = model->mean[block_of(model->groups, i, i)];
    added += factor_at(one->observed[SENDERS], i) * mean * mean;
  }
  return added > LOOP_VARIANCE * squares;
}

static bool omits_loops(context *ctx, const layer *one, model_spec spec,
                        const block_model *model, const double *totals) {
  if (spec.summed)
    return true;
  if (model->value != NULL)
    return loops_add_variance(one, model, totals);
  return spec.law->valued && !spec.keeps_loops &&
         (spec.regularised || has_heavy_loops(ctx, one, model, totals));
}

static block_model estimate_layer(context *ctx, const layer *one,
                                  const partition groups[2], model_spec spec,
                                  bool scored) {
  const sparse_rows *const edges = &one->net.side[SENDERS].edges;
  const double *const totals = layer_totals(ctx, one, groups);
  block_model model = {.groups = {groups[0], groups[1]}};
  double *weight[2] = {NULL, NULL};
  for (int s = 0; spec.weighted && s < 2; s++)
    model.weight[s] = weight[s] =
        as_weights(ctx, one, s, groups[s], one->net.side[s].degree);
  fit_means(ctx, one, true, totals, weight, &model);
  if (has_levels(spec, one))
    model.value = mean_values(ctx, edges, groups, totals);
  if (scored && one->net.one_mode &&
      omits_loops(ctx, one, spec, &model, totals))
    fit_means(ctx, one, false, totals, weight, &model);
  return model;
}

block_model *blocks_estimate(context *ctx, const layer_set *layers,
                             const partition groups[2], model_spec spec,
                             bool scored) {
  block_model *const models = NEW(ctx, block_model, layers->count);
  for (int l = 0; l < layers->count; l++)
    models[l] = estimate_layer(ctx, &layers->at[l], groups, spec, scored);
  return models;
}
