#include "matching.h"

#include <math.h>

#include "lattice.h"

enum { MOST_ROUNDS = 24, MOST_STEPS = 60 };

/* A degree's miss, in units of its noise, at which the rounds end. */
static const double SETTLED = 1e-3;

/* The edges that a node may miss for each unit by which its log weight leaves
 * its log degree. */
static const double TIE = 3e-3;

/* A block's miss, as a share of its edges or, if fewer, of its empty cells. */
static const double ROUGH = 1e-3, FINE = 1e-8;

typedef struct {
  const wanted_sums *wanted;
  const cell_law *law;
  lattice *grid;
  matched_model model;
  double *target,
      *margin; /* of each block: its edges, and the unit of a miss */
  /* The left-out cells between nodes with edges, block by block. */
  size_t *start;
  int *end[2];
} matching;

static size_t block_at(const wanted_sums *wanted, int side, int own,
                       int other) {
  const size_t width = (size_t)wanted->groups[1].k;
  return side == 0 ? own * width + other : other * width + own;
}

static size_t block_count(const wanted_sums *wanted) {
  return (size_t)wanted->groups[0].k * wanted->groups[1].k;
}

/* The block of a left-out cell, or one past the last if its mean is 0. */
static size_t left_out_block(const wanted_sums *wanted, size_t cell) {
  const int i = wanted->end[0][cell], j = wanted->end[1][cell];
  return wanted->degree[0][i] > 0 && wanted->degree[1][j] > 0
             ? block_at(wanted, 0, wanted->groups[0].label[i],
                        wanted->groups[1].label[j])
             : block_count(wanted);
}

static void sort_left_out(context *ctx, matching *all) {
  const wanted_sums *const wanted = all->wanted;
  const size_t blocks = block_count(wanted);
  size_t *const start = all->start = NEW_ZEROS(ctx, size_t, blocks + 1);
  for (size_t cell = 0; cell < wanted->left_out; cell++)
    start[left_out_block(wanted, cell)]++;
  for (size_t b = 0; b < blocks; b++)
    start[b + 1] += start[b];
  for (int s = 0; s < 2; s++)
    all->end[s] = NEW(ctx, int, wanted->left_out);
  for (size_t cell = wanted->left_out; cell-- > 0;) {
    const size_t at = --start[left_out_block(wanted, cell)];
    for (int s = 0; s < 2; s++)
      all->end[s][at] = wanted->end[s][cell];
    work_done(ctx, 20);
  }
}

static mean_sum left_out_mean(context *ctx, const matching *all, size_t block,
                              size_t cell) {
  work_done(ctx, 30);
  return cell_mean(all->law, all->model.rate[block] *
                                 all->model.weight[0][all->end[0][cell]] *
                                 all->model.weight[1][all->end[1][cell]]);
}

/* What a full block falls short by. Less would only inflate its rate. */
static double least_empty(double cells) {
  return fmax(fmin(1e-4 * cells, 0.01), 1e-6 * cells);
}

/* Starts from the product of degrees, which is right where rates are small. */
static void start_model(context *ctx, matching *all) {
  const wanted_sums *const wanted = all->wanted;
  double *size[2];
  for (int s = 0; s < 2; s++) {
    const partition groups = wanted->groups[s];
    const double *const degree = wanted->degree[s];
    double *const sum = NEW_ZEROS(ctx, double, groups.k);
    size[s] = NEW_ZEROS(ctx, double, groups.k);
    for (int i = 0; i < wanted->n[s]; i++) {
      size[s][groups.label[i]] += degree[i] > 0;
      sum[groups.label[i]] += degree[i];
    }
    all->model.weight[s] = NEW_ZEROS(ctx, double, wanted->n[s]);
    for (int i = 0; i < wanted->n[s]; i++)
      if (degree[i] > 0)
        all->model.weight[s][i] = on_lattice(degree[i] / sum[groups.label[i]] *
                                             size[s][groups.label[i]]);
  }
  all->model.rate = NEW_ZEROS(ctx, double, block_count(wanted));
  all->target = NEW(ctx, double, block_count(wanted));
  all->margin = NEW(ctx, double, block_count(wanted));
  for (int g = 0; g < wanted->groups[0].k; g++)
    for (int h = 0; h < wanted->groups[1].k; h++) {
      const size_t b = block_at(wanted, 0, g, h);
      const double cells =
          size[0][g] * size[1][h] - (double)(all->start[b + 1] - all->start[b]);
      if (wanted->total[b] == 0 || cells <= 0)
        continue;
      const double room = all->law->valued ? INFINITY : cells;
      all->target[b] = fmin(wanted->total[b], room - least_empty(cells));
      all->margin[b] = fmin(all->target[b], room - all->target[b]);
      all->model.rate[b] = on_lattice(all->target[b] / cells);
    }
}

/* Newton's step, within a factor of 2. It is taken in x on the way up, where a
 * step in log x would overshoot a concave curve. */
static double stepped(double x, double miss, double slope) {
  const double size = fabs(miss) < slope ? fabs(miss) / slope : 1;
  return on_lattice(miss > 0 ? x * (1 + size) : x / (1 + size));
}

static void match_block(context *ctx, matching *all, const group_knots *rows,
                        size_t b, double tolerance) {
  double *const rate = &all->model.rate[b], low = 0, high = INFINITY;
  for (int step = 0; step < MOST_STEPS; step++) {
    mean_sum sum = block_sum(ctx, all->grid, rows, *rate);
    for (size_t cell = all->start[b]; cell < all->start[b + 1]; cell++) {
      const mean_sum lost = left_out_mean(ctx, all, b, cell);
      sum.mean -= lost.mean;
      sum.slope -= lost.slope;
    }
    const double miss = all->target[b] - sum.mean;
    if (fabs(miss) <= tolerance * all->margin[b] + 1e-12 * all->target[b])
      return;
    *(miss > 0 ? &low : &high) = *rate;
    const double next = stepped(*rate, miss, sum.slope);
    if (next == *rate)
      return;
    *rate = next > low && next < high ? next : sqrt(low * high);
  }
}

static void match_blocks(context *ctx, matching *all,
                         group_knots *const knots[2], double tolerance) {
  for (int h = 0; h < all->wanted->groups[1].k; h++) {
    face_group(all->grid, &knots[1][h]);
    for (int g = 0; g < all->wanted->groups[0].k; g++) {
      const size_t b = block_at(all->wanted, 0, g, h);
      if (all->model.rate[b] > 0)
        match_block(ctx, all, &knots[0][g], b, tolerance);
    }
  }
}

static mean_sum *expected_degrees(context *ctx, const matching *all,
                                  group_knots *const knots[2], int side) {
  const wanted_sums *const wanted = all->wanted;
  const partition groups = wanted->groups[side];
  mean_sum *const degree = NEW_ZEROS(ctx, mean_sum, wanted->n[side]);
  double **const sums = NEW(ctx, double *, groups.k);
  for (int g = 0; g < groups.k; g++)
    sums[g] = NEW_ZEROS(ctx, double, knots[side][g].count);
  for (int h = 0; h < wanted->groups[!side].k; h++) {
    face_group(all->grid, &knots[!side][h]);
    for (int g = 0; g < groups.k; g++) {
      const size_t b = block_at(wanted, side, g, h);
      if (all->model.rate[b] == 0)
        continue;
      add_knot_sums(ctx, all->grid, &knots[side][g], all->model.rate[b],
                    sums[g]);
      for (size_t cell = all->start[b]; cell < all->start[b + 1]; cell++) {
        const mean_sum lost = left_out_mean(ctx, all, b, cell);
        degree[all->end[side][cell]].mean -= lost.mean;
        degree[all->end[side][cell]].slope -= lost.slope;
      }
    }
  }
  for (int i = 0; i < wanted->n[side]; i++)
    if (all->model.weight[side][i] > 0) {
      const int g = groups.label[i];
      const mean_sum sum = node_sum(all->grid, &knots[side][g], sums[g],
                                    all->model.weight[side][i]);
      degree[i].mean += sum.mean;
      degree[i].slope += sum.slope;
    }
  return degree;
}

/* Each node's log weight over its degree, less its group's mean of that: the
 * unit of a group's weights is the rates' affair. */
static double *departures(context *ctx, const matching *all, int side) {
  const partition groups = all->wanted->groups[side];
  const double *const weight = all->model.weight[side];
  const int n = all->wanted->n[side];
  double *const away = NEW(ctx, double, n);
  double *const sum = NEW_ZEROS(ctx, double, groups.k);
  double *const size = NEW_ZEROS(ctx, double, groups.k);
  for (int i = 0; i < n; i++)
    if (weight[i] > 0) {
      away[i] = log(weight[i] / all->wanted->degree[side][i]);
      sum[groups.label[i]] += away[i];
      size[groups.label[i]]++;
    }
  for (int i = 0; i < n; i++)
    if (weight[i] > 0)
      away[i] -= sum[groups.label[i]] / size[groups.label[i]];
  return away;
}

/* Takes one step for each node of a side. Were all settled before it? */
static bool step_weights(context *ctx, matching *all,
                         group_knots *const knots[2], int side) {
  const mean_sum *const expected = expected_degrees(ctx, all, knots, side);
  const double *const away = departures(ctx, all, side);
  const double *const degree = all->wanted->degree[side];
  double *const weight = all->model.weight[side];
  bool settled = true;
  for (int i = 0; i < all->wanted->n[side]; i++)
    if (weight[i] > 0) {
      const double miss = degree[i] - expected[i].mean - TIE * away[i];
      settled &= miss * miss <= SETTLED * SETTLED * degree[i];
      weight[i] = stepped(weight[i], miss, expected[i].slope + TIE);
    }
  work_done(ctx, 60.0 * all->wanted->n[side]);
  return settled;
}

static group_knots *spread_side(context *ctx, const matching *all, int side) {
  return spread_groups(ctx, all->grid, all->wanted->n[side],
                       all->wanted->groups[side], all->model.weight[side]);
}

matched_model match_sums(context *ctx, const wanted_sums *wanted,
                         const cell_law *law) {
  matching all = {.wanted = wanted, .law = law, .grid = new_lattice(ctx, law)};
  sort_left_out(ctx, &all);
  start_model(ctx, &all);
  const arena_block *const mark = ctx->memory->newest;
  bool settled = false;
  for (int round = 0;; round++) {
    group_knots *knots[2] = {spread_side(ctx, &all, 0),
                             spread_side(ctx, &all, 1)};
    const bool last = settled || round == MOST_ROUNDS;
    match_blocks(ctx, &all, knots, last ? FINE : ROUGH);
    if (last)
      return all.model;
    settled = step_weights(ctx, &all, knots, 0);
    knots[0] = spread_side(ctx, &all, 0);
    settled &= step_weights(ctx, &all, knots, 1);
    arena_rewind(ctx->memory, mark);
  }
}
