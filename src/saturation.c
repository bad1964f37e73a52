#include "saturation.h"

#include <math.h>
#include <string.h>

enum { FEWEST_KNOTS = 3, MOST_KNOTS = 48, MOST_ROUNDS = 30, SWEEPS = 4 };

/* The squared misses of all degrees and totals, in units of their noise. */
static const double SETTLED = 0.01;

/* Keeps the step of a row that is full, and so has no slope, finite. */
static const double DAMPING = 1e-3;

static const double LEAST_DISPERSION = 0.02;

typedef struct {
  knot_side nodes;
  int *group;
  double *weight; /* in the product */
  double *mass;   /* the nodes' shares, summed */
  double *square; /* the same for products of shares: own, and with the next */
} knot_grid;

typedef struct {
  knot_grid grid[2];
  size_t k[2];
  const double *ceiling; /* of a cell's mean in each block; NULL for 1 */
  /* The unknowns: the senders' knots, the receivers', and then the blocks. */
  size_t first[3], unknowns;
  double *start, *wanted;
} margins;

static size_t table_cells(const margins *all) {
  return (size_t)all->grid[0].nodes.knots * all->grid[1].nodes.knots;
}

/* The mean level of an edge. */
static double *block_ceilings(context *ctx, const layer *one,
                              const block_model *product) {
  sparse_rows edges = one->net.side[SENDERS].edges;
  double *const level = block_totals(ctx, &edges, product->groups);
  edges.value = NULL;
  const double *const count = block_totals(ctx, &edges, product->groups);
  for (int b = 0; b < product->groups[0].k * product->groups[1].k; b++)
    level[b] = count[b] > 0 ? level[b] / count[b] : 1;
  return level;
}

/* Knots are evenly spaced in the root of the degree, about one standard
 * deviation from each node, unless the table would outweigh the edges. */
static knot_grid place_knots(context *ctx, const layer *one,
                             const block_model *product, int side) {
  const partition groups = product->groups[side];
  const double *const weight = product->weight[side];
  const int n = one->net.side[side].n;
  double low[MAX_GROUPS], high[MAX_GROUPS] = {0}, degree[MAX_GROUPS] = {0};
  for (int g = 0; g < groups.k; g++)
    low[g] = 1;
  for (int i = 0; i < n; i++) {
    const int g = groups.label[i];
    low[g] = weight[i] < low[g] ? weight[i] : low[g];
    high[g] = weight[i] > high[g] ? weight[i] : high[g];
    if (one->net.side[side].degree[i] > degree[g])
      degree[g] = one->net.side[side].degree[i];
  }
  const double room =
      fmin(sqrt(one->net.n_edges + 1e3) / 2 / groups.k, MOST_KNOTS);
  int first[MAX_GROUPS + 1] = {0};
  for (int g = 0; g < groups.k; g++) {
    low[g] = sqrt(low[g]);
    high[g] = fmax(sqrt(high[g]), low[g] + 1e-6);
    const double wanted = 2 + sqrt(degree[g]) * (1 - low[g] / high[g]);
    first[g + 1] = first[g] + max_int((int)fmin(wanted, room), FEWEST_KNOTS);
  }

  const int knots = first[groups.k];
  int *const below = NEW(ctx, int, n);
  double *const share = NEW(ctx, double, 2 * (size_t)n), step[MAX_GROUPS];
  const knot_grid grid = {{n, knots, below, share},
                          NEW(ctx, int, knots),
                          NEW(ctx, double, knots),
                          NEW_ZEROS(ctx, double, knots),
                          NEW_ZEROS(ctx, double, 2 * (size_t)knots)};
  for (int g = 0; g < groups.k; g++) {
    step[g] = (high[g] - low[g]) / (first[g + 1] - first[g] - 1);
    for (int c = first[g]; c < first[g + 1]; c++) {
      const double root = low[g] + (c - first[g]) * step[g];
      grid.group[c] = g;
      grid.weight[c] = root * root;
    }
  }
  for (size_t i = 0; i < (size_t)n; i++) {
    const int g = groups.label[i];
    const size_t c = below[i] =
        min_int(first[g] + (int)((sqrt(weight[i]) - low[g]) / step[g]),
                first[g + 1] - 2);
    const double seen = factor_at(one->observed[side], i);
    const double upper = share[2 * i + 1] =
        seen * (weight[i] - grid.weight[c]) /
        (grid.weight[c + 1] - grid.weight[c]);
    const double lower = share[2 * i] = seen - upper;
    grid.mass[c] += lower;
    grid.mass[c + 1] += upper;
    grid.square[2 * c] += lower * lower;
    grid.square[2 * c + 1] += lower * upper;
    grid.square[2 * c + 2] += upper * upper;
  }
  return grid;
}

/* Sums a table for each unknown: over the other side's nodes for a knot, and
 * over its cells for a block. */
static void sum_table(const margins *all, const double *table, double *sum) {
  const knot_grid *const rows = &all->grid[0], *const columns = &all->grid[1];
  memset(sum, 0, all->unknowns * sizeof(double));
  for (int c = 0; c < rows->nodes.knots; c++) {
    double *const block = sum + all->first[2] + rows->group[c] * all->k[1];
    for (int d = 0; d < columns->nodes.knots;) {
      const int h = columns->group[d];
      double part = 0;
      for (; d < columns->nodes.knots && columns->group[d] == h; d++, table++) {
        part += *table * columns->mass[d];
        sum[all->first[1] + d] += *table * rows->mass[c];
      }
      sum[c] += part;
      block[h] += part * rows->mass[c];
    }
  }
}

/* The means at these unknowns, and their slopes in the log of any of them.
 * Without a law, the means are the products. */
static void fill_table(const margins *all, const cell_law *law, const double *x,
                       double *mean, double *slope) {
  const knot_grid *const rows = &all->grid[0], *const columns = &all->grid[1];
  for (int c = 0; c < rows->nodes.knots; c++)
    for (int d = 0; d < columns->nodes.knots; d++, mean++, slope++) {
      const size_t b = (size_t)rows->group[c] * all->k[1] + columns->group[d];
      *mean = *slope = x[c] * x[all->first[1] + d] * x[all->first[2] + b];
      if (law == NULL || *mean == 0)
        continue;
      const double ceiling = factor_at(all->ceiling, b), rate = *mean / ceiling;
      const double chance = law->chance(law, rate);
      *mean = ceiling * chance;
      *slope = ceiling * law->slope(law, rate, chance);
    }
}

static margins find_margins(context *ctx, const layer *one,
                            const block_model *product) {
  margins all = {.ceiling = product->value == NULL
                                ? NULL
                                : block_ceilings(ctx, one, product)};
  for (int s = 0; s < 2; s++) {
    all.grid[s] = place_knots(ctx, one, product, s);
    all.k[s] = product->groups[s].k;
    all.first[s + 1] = all.first[s] + all.grid[s].nodes.knots;
  }
  const size_t blocks = (size_t)all.k[0] * all.k[1];
  all.unknowns = all.first[2] + blocks;
  all.start = NEW(ctx, double, all.unknowns);
  all.wanted = NEW(ctx, double, all.unknowns);
  for (int s = 0; s < 2; s++)
    memcpy(all.start + all.first[s], all.grid[s].weight,
           all.grid[s].nodes.knots * sizeof(double));
  memcpy(all.start + all.first[2], product->mean, blocks * sizeof(double));
  double *const table = NEW(ctx, double, table_cells(&all));
  fill_table(&all, NULL, all.start, table, table);
  sum_table(&all, table, all.wanted);
  return all;
}

/* Newton's step in the logs of the unknowns, by sweeps of Gauss and Seidel. */
static void find_step(context *ctx, const margins *all, const double *slope,
                      const double *miss, double *step) {
  const arena_block *const mark = ctx->memory->newest;
  const knot_grid *const rows = &all->grid[0], *const columns = &all->grid[1];
  double *const own = NEW(ctx, double, all->unknowns);
  double *const made = NEW_ZEROS(ctx, double, all->unknowns);
  double *const change = NEW(ctx, double, table_cells(all));
  sum_table(all, slope, own);
  memset(step, 0, all->unknowns * sizeof(double));
  for (int turn = 0; turn < 3 * SWEEPS; turn++) {
    const int kind = 2 - turn % 3;
    const size_t end = kind == 2 ? all->unknowns : all->first[kind + 1];
    for (size_t u = all->first[kind]; u < end; u++)
      if (all->wanted[u] > 0) {
        const double next =
            step[u] + (miss[u] - made[u]) / (own[u] + DAMPING * all->wanted[u]);
        step[u] = next > 1 ? 1 : next < -1 ? -1 : next;
      }
    for (size_t c = 0, at = 0; c < (size_t)rows->nodes.knots; c++) {
      const double *const block =
          step + all->first[2] + rows->group[c] * all->k[1];
      for (int d = 0; d < columns->nodes.knots; d++, at++)
        change[at] = slope[at] * (step[c] + step[all->first[1] + d] +
                                  block[columns->group[d]]);
    }
    sum_table(all, change, made);
  }
  arena_rewind(ctx->memory, mark);
}

/* Moves the unknowns on from x. Some degrees no curve can give. Then the
 * nearest table found is kept. */
static void match_margins(context *ctx, const margins *all, const cell_law *law,
                          double *x, double *nearest) {
  const arena_block *const mark = ctx->memory->newest;
  const size_t cells = table_cells(all), count = all->unknowns;
  double *const mean = NEW(ctx, double, cells);
  double *const slope = NEW(ctx, double, cells);
  double *const miss = NEW(ctx, double, count);
  double *const step = NEW(ctx, double, count);
  double least = INFINITY, before = INFINITY, stride = 1;
  for (int round = 0; round < MOST_ROUNDS; round++) {
    fill_table(all, law, x, mean, slope);
    sum_table(all, mean, miss);
    double squares = 0;
    for (size_t u = 0; u < count; u++) {
      const int s = u >= all->first[1];
      const double nodes =
          u < all->first[2] ? all->grid[s].mass[u - all->first[s]] : 1;
      miss[u] = all->wanted[u] - miss[u];
      squares += nodes * miss[u] * miss[u] / (all->wanted[u] + 1);
    }
    if (round == 0 || squares < least) {
      memcpy(nearest, mean, cells * sizeof(double));
      least = squares;
    }
    if (squares < SETTLED || fabs(squares - before) < SETTLED * squares)
      break;
    stride = squares > before ? stride / 2 : stride;
    before = squares;
    find_step(ctx, all, slope, miss, step);
    for (size_t u = 0; u < count; u++)
      x[u] *= step[u] > 0 ? 1 + stride * step[u] : 1 / (1 - stride * step[u]);
    work_done(ctx, 50.0 * (double)cells);
  }
  arena_rewind(ctx->memory, mark);
}

/* The edges' values, shared out among pairs of knots. */
static double *edge_table(context *ctx, const layer *one, const margins *all) {
  const knot_side rows = all->grid[0].nodes, columns = all->grid[1].nodes;
  const sparse_rows a = one->net.side[SENDERS].edges;
  double *const table = NEW_ZEROS(ctx, double, table_cells(all));
  for (size_t i = 0; i < (size_t)a.rows; i++) {
    double *const row = table + (size_t)rows.below[i] * columns.knots;
    const double lower = rows.share[2 * i], upper = rows.share[2 * i + 1];
    for (int e = a.start[i]; e < a.start[i + 1]; e++) {
      const size_t j = (size_t)a.index[e];
      const double left = columns.share[2 * j] * factor_at(a.value, e);
      const double right = columns.share[2 * j + 1] * factor_at(a.value, e);
      double *const at = row + columns.below[j];
      at[0] += lower * left;
      at[1] += lower * right;
      at[columns.knots] += upper * left;
      at[columns.knots + 1] += upper * right;
    }
  }
  return table;
}

/* An entry of the knots' products of shares, times a line of the table. */
static double blurred(const knot_grid *grid, ptrdiff_t c, const double *at,
                      ptrdiff_t step) {
  return grid->square[2 * c] * at[0] +
         (c > 0 ? grid->square[2 * c - 1] * at[-step] : 0) +
         (c + 1 < grid->nodes.knots ? grid->square[2 * c + 1] * at[step] : 0);
}

/* The sum of (A - P)^2 - A^2 over the observed cells. */
static double squared_error(const layer *one, const margins *all,
                            const knot_matrix *means, const double *edges) {
  const int width = all->grid[1].nodes.knots;
  const double *at = means->table;
  double sum = 0;
  for (int c = 0; c < all->grid[0].nodes.knots; c++)
    for (int d = 0; d < width; d++, at++, edges++)
      sum += blurred(&all->grid[0], c, at, width) *
                 blurred(&all->grid[1], d, at, 1) -
             2 * *at * *edges;
  const sparse_rows holes = one->holes[SENDERS];
  for (int i = 0; i < one->net.side[SENDERS].n; i++) {
    const double own = means->hollow ? knot_entry(means, i, i) : 0;
    sum -= own * own;
    for (int e = has_holes(one) ? holes.start[i] : 0;
         has_holes(one) && e < holes.start[i + 1]; e++) {
      const double hole = knot_entry(means, i, holes.index[e]);
      sum -= hole * hole;
    }
  }
  return sum;
}

/* A full cell keeps a little, so that the noise never vanishes beside the error
 * of the knots. */
static knot_matrix cell_variances(context *ctx, const margins *all,
                                  const double *value, saturated_model model) {
  double *const table = NEW(ctx, double, table_cells(all)), *at = table;
  const double *mean = model.means.table;
  for (int c = 0; c < all->grid[0].nodes.knots; c++)
    for (int d = 0; d < all->grid[1].nodes.knots; d++, at++, mean++) {
      const double own =
          factor_at(value, (size_t)all->grid[0].group[c] * all->k[1] +
                               all->grid[1].group[d]);
      *at = *mean * fmax(model.law->dispersion(*mean, own), LEAST_DISPERSION);
    }
  model.means.table = table;
  return model.means;
}

saturated_model saturate(context *ctx, const layer *one,
                         const block_model *product) {
  /* From the sharpest curve on, each starting where the last one ended. */
  static const cell_law *const laws[] = {&law_capped, &law_cubic, &law_cloglog};
  const margins all = find_margins(ctx, one, product);
  const double *const edges = edge_table(ctx, one, &all);
  saturated_model best = {.law = NULL};
  double least = INFINITY;
  for (size_t at = 0; at < sizeof(laws) / sizeof(laws[0]); at++) {
    double *const table = NEW(ctx, double, table_cells(&all));
    match_margins(ctx, &all, laws[at], all.start, table);
    const knot_matrix means = {
        {all.grid[0].nodes, all.grid[1].nodes}, table, one->net.one_mode};
    const double error = squared_error(one, &all, &means, edges);
    if (best.law == NULL || error < least) {
      best = (saturated_model){.law = laws[at], .means = means};
      least = error;
    }
  }
  best.variances = cell_variances(ctx, &all, product->value, best);
  return best;
}
