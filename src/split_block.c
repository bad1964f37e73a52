/* Finds groups within one small block. The noise of all other cells hides them
 * from the whole residual, so each block gets a power iteration of its own. */
#include "moves.h"

#include <math.h>
#include <string.h>

#include "operator.h"

enum { POWER_STEPS = 12 };

/* A block with more than this share of the nodes shows in the whole. */
static const double SMALL_SHARE = 0.25;

/* Cut by sign, pure noise gains 2 / pi^2 times its top singular value squared.
 */
static const double NOISE_GAIN = 0.21;

/* One side of a block. */
typedef struct {
  int n, *end; /* of each edge, by its place in the group */
  double *degree, *x;
} block_side;

typedef struct {
  int edges;
  double *value, total;
  block_side side[2];
} small_block;

typedef struct {
  const partition *groups;
  int *place[2], size[2][MAX_GROUPS];
  int most_nodes;
} block_index;

static block_index index_blocks(context *ctx, const int n[2],
                                const partition groups[2]) {
  block_index index = {.groups = groups,
                       .most_nodes =
                           (int)(SMALL_SHARE * ((double)n[0] + n[1]))};
  for (int s = 0; s < 2; s++) {
    index.place[s] = NEW(ctx, int, n[s]);
    for (int i = 0; i < n[s]; i++)
      index.place[s][i] = index.size[s][groups[s].label[i]]++;
  }
  return index;
}

static bool is_small(const block_index *index, int g, int h) {
  const int rows = index->size[SENDERS][g], columns = index->size[RECEIVERS][h];
  return min_int(rows, columns) >= 4 && rows + columns <= index->most_nodes;
}

/* Counts the edges from group g into its small blocks, and lists them in those
 * that have room. */
static void gather(const block_index *index, sparse_rows a, bool valued, int g,
                   small_block *block) {
  for (int i = 0; i < a.rows; i++) {
    if (index->groups[SENDERS].label[i] != g)
      continue;
    for (int e = a.start[i]; e < a.start[i + 1]; e++) {
      const int node[2] = {i, a.index[e]};
      small_block *const own = &block[index->groups[RECEIVERS].label[node[1]]];
      const int at = own->edges++;
      if (own->value == NULL)
        continue;
      own->total += own->value[at] = valued ? factor_at(a.value, e) : 1;
      for (int s = 0; s < 2; s++) {
        own->side[s].end[at] = index->place[s][node[s]];
        own->side[s].degree[own->side[s].end[at]] += own->value[at];
      }
    }
  }
}

static small_block *blocks_of(context *ctx, const block_index *index,
                              sparse_rows a, bool valued, int g) {
  const int kr = index->groups[RECEIVERS].k;
  small_block *const block = NEW_ZEROS(ctx, small_block, kr);
  gather(index, a, valued, g, block);
  for (int h = 0; h < kr; h++) {
    const int edges = block[h].edges, group[2] = {g, h};
    block[h].edges = 0;
    if (edges == 0 || !is_small(index, g, h))
      continue;
    block[h].value = NEW(ctx, double, edges);
    for (int s = 0; s < 2; s++) {
      const int n = index->size[s][group[s]];
      block[h].side[s] =
          (block_side){n, NEW(ctx, int, edges), NEW_ZEROS(ctx, double, n),
                       NEW(ctx, double, n)};
    }
  }
  gather(index, a, valued, g, block);
  return block;
}

/* Each node takes the mean of its neighbours, less what degrees would give. The
 * mean degree is added to its own, so that loose ends do not stand out. */
static void spread(const context *ctx, const small_block *block, int side) {
  const block_side to = block->side[side], from = block->side[1 - side];
  const double mean =
      ctx->kernel->dot(from.n, from.degree, from.x) / block->total;
  memset(to.x, 0, to.n * sizeof(double));
  for (int e = 0; e < block->edges; e++)
    to.x[to.end[e]] += block->value[e] * (from.x[from.end[e]] - mean);
  for (int i = 0; i < to.n; i++)
    to.x[i] /= to.degree[i] + block->total / to.n;
  normalise(ctx, to.n, to.x);
}

/* Roughly the log likelihood that a cut by sign gains, beyond that of noise. */
static double cut_gain(const small_block *block, bool valued) {
  const block_side *const side = block->side;
  double part[2][2] = {{0}}, gain = 0;
  for (int e = 0; e < block->edges; e++)
    part[side[0].x[side[0].end[e]] > 0][side[1].x[side[1].end[e]] > 0] +=
        block->value[e];
  for (int g = 0; g < 2; g++)
    for (int h = 0; h < 2; h++)
      if (part[g][h] > 0)
        gain += part[g][h] *
                log(part[g][h] * block->total / (part[g][0] + part[g][1]) /
                    (part[0][h] + part[1][h]));
  const double empty = 1 - block->edges / (side[0].n * (side[1].n + 1.0));
  const double edge = sqrt(side[0].n) + sqrt(side[1].n);
  return gain / (valued ? 1 : empty) - NOISE_GAIN * edge * edge;
}

typedef struct {
  double gain;
  int group[2];
  double *x[2]; /* by place in the group */
} block_cut;

static void cut_blocks(context *ctx, const block_index *index, sparse_rows a,
                       bool valued, int g, block_cut *best) {
  const arena_block *const mark = ctx->memory->newest;
  const small_block *const blocks = blocks_of(ctx, index, a, valued, g);
  for (int h = 0; h < index->groups[RECEIVERS].k; h++) {
    const small_block *const block = &blocks[h];
    if (block->value == NULL)
      continue;
    start_vector(ctx, 0, block->side[RECEIVERS].n, block->side[RECEIVERS].x);
    for (int step = 0; step < 2 * POWER_STEPS; step++)
      spread(ctx, block, step % 2);
    work_done(ctx, 4.0 * POWER_STEPS * block->edges);
    const double gain = cut_gain(block, valued);
    if (gain <= best->gain)
      continue;
    *best = (block_cut){gain, {g, h}, {best->x[0], best->x[1]}};
    for (int s = 0; s < 2; s++)
      memcpy(best->x[s], block->side[s].x, block->side[s].n * sizeof(double));
  }
  arena_rewind(ctx->memory, mark);
}

bool block_vectors(context *ctx, const soft_model *model,
                   const partition groups[2], const double *vector[2]) {
  const layer_set *const layers = model->layers;
  const block_index index = index_blocks(ctx, layers->n, groups);
  block_cut best = {0};
  for (int s = 0; s < 2; s++)
    best.x[s] = NEW(ctx, double, layers->n[s]);
  for (int g = 0; g < groups[SENDERS].k; g++) {
    bool any = false;
    for (int h = 0; h < groups[RECEIVERS].k; h++)
      any |= is_small(&index, g, h);
    for (int l = 0; any && l < layers->count; l++)
      cut_blocks(ctx, &index, layers->at[l].net.side[SENDERS].edges,
                 model->spec.law->valued, g, &best);
  }
  for (int s = 0; s < 2 && best.gain > 0; s++) {
    double *const x = NEW_ZEROS(ctx, double, layers->n[s]);
    for (int i = 0; i < layers->n[s]; i++)
      if (groups[s].label[i] == best.group[s])
        x[i] = best.x[s][index.place[s][i]];
    vector[s] = x;
  }
  return best.gain > 0;
}
