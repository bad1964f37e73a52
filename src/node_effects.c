#include "node_effects.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 12, SCALE_POINTS = 256 };

/* Rounds end when the effects move by less than this, in units of the noise. */
static const double SETTLED = 0.02;

/* The most that the effects may spread, likewise, and grow in one round. */
static const double STRONGEST = 30, MOST_STRETCH = 3;

/* A node whose weights are all the lightest has a wide error, but only
 * downward. Taken both ways in full, it would raise the cut above them, and so
 * the effects and their errors, without end. */
static const double MOST_DOUBT = 1;

/* Blocks have effects too, and are treated as the nodes of a third side. */
enum { BLOCKS = 2 };

/* Effects scatter around a trend in `size`, the log of a node's degree, since
 * hubs often have heavy edges. */
typedef struct {
  int n;
  const int *node; /* of each edge */
  double *size, *effect, *variance;
  double *sum, *weight; /* of each node's edges */
  double spread;        /* the variance around the trend */
  double cost;          /* in nats, of knowing the effects */
} side_effects;

typedef struct {
  int edges, values;
  const double *value;
  int *count; /* of each value */
  /* Three for each value: the log odds of being below its low end, its middle
   * and its high end; and the scores that have them. */
  double *log_odds, *score;
  int sides, sender_groups;
  side_effects side[3];
  double *shift, *mean, *weight; /* of each edge's score, and of its noise */
} estimation;

/* The law of all scores together: the log odds of being below each. */
typedef struct {
  double score[SCALE_POINTS], log_odds[SCALE_POINTS];
} score_scale;

static double normal_below(double x) {
  return 0.5 * erfc(-x * sqrt(0.5));
}

static double normal_density(double x) {
  return 0.3989422804014327 * exp(-0.5 * x * x);
}

static side_effects new_side(context *ctx, const int *node, int n) {
  side_effects side = {.n = n, .node = node, .spread = 0.25};
  double **const arrays[] = {&side.size, &side.effect, &side.variance,
                             &side.sum, &side.weight};
  for (int a = 0; a < 5; a++)
    *arrays[a] = NEW_ZEROS(ctx, double, n);
  return side;
}

static void set_sizes(const double *degree, int edges, int others,
                      side_effects *side) {
  for (int e = 0; e < edges; e++)
    side->weight[side->node[e]]++;
  double mean = 0;
  for (int i = 0; i < side->n; i++) {
    const double share = (fmin(degree[i], others) + 0.5) / (others + 1.0);
    side->size[i] = log(-log1p(-share));
    mean += side->size[i] * side->weight[i] / edges;
  }
  for (int i = 0; i < side->n; i++)
    side->size[i] -= mean;
}

static void rank_values(context *ctx, estimation *job) {
  job->count = NEW_ZEROS(ctx, int, job->values);
  job->log_odds = NEW(ctx, double, 3 * (size_t)job->values);
  job->score = NEW(ctx, double, 3 * (size_t)job->values);
  for (int e = 0; e < job->edges; e++)
    job->count[(int)job->value[e] - 1]++;
  double before = 0;
  for (size_t v = 0; v < (size_t)job->values; before += job->count[v++])
    for (size_t end = 0; end < 3; end++) {
      const double below = before + 0.5 * (double)end * job->count[v];
      job->log_odds[3 * v + end] = log(below / (job->edges - below));
    }
}

static double of_side(const estimation *job, int s, int e, bool variance) {
  const side_effects *const side = &job->side[s];
  return s < job->sides
             ? (variance ? side->variance : side->effect)[side->node[e]]
             : 0;
}

/* An edge's effects together, or their variances. */
static double summed(const estimation *job, int e, bool variance) {
  return of_side(job, SENDERS, e, variance) +
         of_side(job, RECEIVERS, e, variance) +
         of_side(job, BLOCKS, e, variance);
}

/* Scores spread around their shifts by the noise and by the effects' errors. */
static void find_scale(estimation *job, score_scale *scale) {
  double least = INFINITY, most = -INFINITY, doubt = 0;
  for (int e = 0; e < job->edges; e++) {
    job->shift[e] = summed(job, e, false);
    least = job->shift[e] < least ? job->shift[e] : least;
    most = at_least(job->shift[e], most);
    doubt += summed(job, e, true);
  }
  const double sd = sqrt(1 + fmin(doubt / job->edges, MOST_DOUBT)),
               first = least - 6 * sd;
  const double step = (most + 6 * sd - first) / (SCALE_POINTS - 1);
  double mass[SCALE_POINTS] = {0}, below[2 * SCALE_POINTS];
  for (int e = 0; e < job->edges; e++)
    mass[(int)((job->shift[e] - first) / step + 0.5)]++;
  for (int gap = 0; gap < 2 * SCALE_POINTS; gap++)
    below[gap] = normal_below((gap - SCALE_POINTS) * step / sd);
  for (int p = 0; p < SCALE_POINTS; p++) {
    double under = 0, over = 0;
    for (int q = 0; q < SCALE_POINTS; q++) {
      under += mass[q] * below[SCALE_POINTS + p - q];
      over += mass[q] * below[SCALE_POINTS + q - p];
    }
    scale->score[p] = first + p * step;
    scale->log_odds[p] = log(under / over);
  }
}

static void read_scale(estimation *job, const score_scale *scale) {
  const double *const odds = scale->log_odds, *const score = scale->score;
  int p = 0;
  for (size_t at = 0; at < 3 * (size_t)job->values; at++) {
    while (p < SCALE_POINTS - 2 && odds[p + 1] < job->log_odds[at])
      p++;
    const double part = (job->log_odds[at] - odds[p]) / (odds[p + 1] - odds[p]);
    job->score[at] =
        score[p] + (score[p + 1] - score[p]) * fmin(at_least(part, 0), 1);
  }
}

/* Sets the mean of each edge's noise, and its weight: 1 less its variance. */
static void find_noise(estimation *job, node_effects *found) {
  double chances = 1;
  found->evidence = 0;
  for (int e = 0; e < job->edges; e++) {
    const size_t v = (size_t)job->value[e] - 1, tied = job->count[v] > 1;
    const double low = job->score[3 * v + 1 - tied] - job->shift[e];
    const double high = job->score[3 * v + 1 + tied] - job->shift[e];
    found->low[e] = job->mean[e] = low;
    found->high[e] = high;
    job->weight[e] = 1;
    if (!tied)
      continue;
    /* Mirrored into the lower tail, where small chances keep their digits. */
    const double near = at_least(low + high < 0 ? high : -low, -20);
    const double far = near - at_least(high - low, 1e-4);
    const double chance = normal_below(near) - normal_below(far);
    const double inner = normal_density(near), outer = normal_density(far);
    const double mean = (outer - inner) / chance;
    const double weight = mean * mean + (near * inner - far * outer) / chance;
    job->mean[e] = low + high < 0 ? mean : -mean;
    job->weight[e] = weight < 1 ? at_least(weight, 0) : 1;
    chances *= chance;
    if (chances < 1e-100) {
      found->evidence += log(chances);
      chances = 1;
    }
  }
  found->evidence += log(chances) - job->side[0].cost - job->side[1].cost;
}

/* One step of Newton's method is a weighted regression. */
static void regress(estimation *job, int s) {
  side_effects *const own = &job->side[s];
  memset(own->sum, 0, own->n * sizeof(double));
  memset(own->weight, 0, own->n * sizeof(double));
  for (int e = 0; e < job->edges; e++) {
    const double rest = job->shift[e] - of_side(job, (s + 1) % 3, e, false) -
                        of_side(job, (s + 2) % 3, e, false);
    own->sum[own->node[e]] += job->mean[e] + job->weight[e] * rest;
    own->weight[own->node[e]] += job->weight[e];
  }
  double rise = 0, run = 1e-9, squares = 0, learned = 1e-9;
  for (int i = 0; i < own->n; i++) {
    own->variance[i] = 1 / (own->weight[i] + 1 / own->spread);
    rise += own->size[i] * own->sum[i] * own->variance[i];
    run += own->size[i] * own->size[i] * own->weight[i] * own->variance[i];
  }
  own->cost = log(own->n);
  for (int i = 0; i < own->n; i++) {
    const double trend = own->size[i] * rise / run;
    const double gap =
        (own->sum[i] - own->weight[i] * trend) * own->variance[i];
    own->effect[i] = trend + gap;
    own->cost +=
        (gap * gap / own->spread + log1p(own->weight[i] * own->spread)) / 2;
    squares += gap * gap;
    learned += own->weight[i] * own->variance[i];
  }
  own->spread = at_least(squares / learned, 1e-6);
}

/* What a whole group adds is left to its nodes. Otherwise groups that were
 * strata of effects would keep those effects, and so confirm themselves. */
static void keep_interactions(estimation *job) {
  const side_effects *const blocks = &job->side[BLOCKS];
  const int k[2] = {job->sender_groups, blocks->n / job->sender_groups};
  const int step[2] = {1, k[0]};
  for (int turn = 0; turn < 8; turn++) {
    const int s = turn % 2;
    for (int g = 0; g < k[s]; g++) {
      double sum = 0, weight = 1e-9;
      for (int h = 0, b = g * step[s]; h < k[1 - s]; h++, b += step[1 - s]) {
        sum += blocks->weight[b] * blocks->effect[b];
        weight += blocks->weight[b];
      }
      for (int h = 0, b = g * step[s]; h < k[1 - s]; h++, b += step[1 - s])
        blocks->effect[b] -= sum / weight;
    }
  }
}

/* Strong effects would take many rounds to outgrow the noise by themselves, so
 * they are stretched until its variance is 1. Returns how far they have moved
 * in this round. */
static double stretch(estimation *job, node_effects *found) {
  double noise = 0, moves = 0, sum = 0, squares = 0, of_blocks = 0;
  for (int e = 0; e < job->edges; e++) {
    const double shift = summed(job, e, false), moved = shift - job->shift[e];
    const double mean = job->mean[e] - job->weight[e] * moved;
    noise += mean * mean + 1 - job->weight[e] * (1 - summed(job, e, true));
    moves += moved * moved;
    sum += shift;
    squares += shift * shift;
    of_blocks +=
        of_side(job, BLOCKS, e, false) * of_side(job, BLOCKS, e, false);
  }
  const double n = job->edges;
  const double size = sqrt(at_least(squares - sum * sum / n, 1e-12) / n);
  const double by = fmin(fmin(sqrt(n / noise), STRONGEST / size), MOST_STRETCH);
  for (int s = 0; s < job->sides; s++) {
    job->side[s].spread *= by * by;
    for (int i = 0; i < job->side[s].n; i++)
      job->side[s].effect[i] *= by;
  }
  found->exhaustive =
      by * sqrt(at_least(size * size - of_blocks / n, 0)) > STRONGEST / 3;
  return sqrt(moves / n) + fabs(by - 1) * size;
}

static void add_blocks(context *ctx, const partition groups[2],
                       estimation *job) {
  int *const block = NEW(ctx, int, job->edges);
  job->sender_groups = groups[SENDERS].k;
  for (int e = 0; e < job->edges; e++)
    block[e] = groups[SENDERS].label[job->side[SENDERS].node[e]] +
               job->sender_groups *
                   groups[RECEIVERS].label[job->side[RECEIVERS].node[e]];
  const int n = job->sender_groups * groups[RECEIVERS].k;
  job->side[job->sides++] = new_side(ctx, block, n);
}

node_effects fit_node_effects(context *ctx, sparse_rows edges, int values,
                              const double *const degree[2],
                              const partition *groups) {
  const int count = edges.start[edges.rows];
  int *const receiver = NEW(ctx, int, count);
  for (int j = 0; j < edges.rows; j++)
    for (int e = edges.start[j]; e < edges.start[j + 1]; e++)
      receiver[e] = j;
  estimation job = {.edges = count,
                    .values = values,
                    .value = edges.value,
                    .sides = 2,
                    .shift = NEW(ctx, double, count),
                    .mean = NEW(ctx, double, count),
                    .weight = NEW(ctx, double, count)};
  job.side[SENDERS] = new_side(ctx, edges.index, edges.columns);
  job.side[RECEIVERS] = new_side(ctx, receiver, edges.rows);
  for (int s = 0; s < 2; s++)
    set_sizes(degree[s], count, job.side[1 - s].n, &job.side[s]);
  if (groups != NULL)
    add_blocks(ctx, groups, &job);
  node_effects found = {.effect = {job.side[0].effect, job.side[1].effect,
                                   job.side[BLOCKS].effect},
                        .information = job.side[BLOCKS].weight,
                        .low = NEW(ctx, double, count),
                        .high = NEW(ctx, double, count)};
  rank_values(ctx, &job);
  double moved = INFINITY;
  for (int round = 0;; round++) {
    score_scale scale;
    find_scale(&job, &scale);
    read_scale(&job, &scale);
    find_noise(&job, &found);
    if (round == MOST_ROUNDS || (round > 2 && moved < SETTLED))
      return found;
    if (groups != NULL) {
      regress(&job, BLOCKS);
      keep_interactions(&job);
    }
    for (int turn = 0; turn < 4; turn++)
      regress(&job, turn % 2);
    moved = stretch(&job, &found);
    work_done(ctx, 100.0 * count);
  }
}
