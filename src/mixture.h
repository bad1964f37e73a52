/* With the other side's memberships held still, one side of a co-block model is
 * a plain mixture. Each node is described by two rows, with an entry for each
 * group of the other side: the edges that it has there, and the cells in which
 * it could have them. This file is variational Bayes for that mixture.
 *
 * The number of groups has a Poisson(1) prior, and their proportions a flat
 * Dirichlet one. A block's mean has a prior
 * centred on the network's density: Beta(1, b), or Gamma(1, b) for Poisson. */
#ifndef DIGOF_MIXTURE_H
#define DIGOF_MIXTURE_H

#include "context.h"
#include "law.h"

/* Nodes are taken this many at a time, which keeps their rows in cache. */
enum { NODE_BLOCK = 32 };

typedef struct {
  const cell_law *law;
  double b, log_b;
} block_prior;

/* Expected totals for k groups against `others` groups of the other side. */
typedef struct {
  int k, others, width; /* rows are `width` long */
  double *size, *edges, *cells;
} group_table;

/* What a table says about a node: its log weight for group g is
 * offset[g] + edges . per_edge[, g] + cells . per_cell[, g]. */
typedef struct {
  int k, others, width;
  double *offset, *per_edge, *per_cell;
} group_scores;

/* The length of a row that holds k numbers. */
static inline int row_width(const context *ctx, int k) {
  return round_up(k, ctx->kernel->lanes);
}

/* All zero, with room for `room` groups. */
group_table table_new(context *ctx, int k, int room, int others);
void table_clear(group_table *table);
void table_add_row(group_table *to, int g, const group_table *from, int h);
void table_copy_row(group_table *to, int g, const group_table *from, int h);
/* The last group takes the place of g. */
void table_remove_row(group_table *table, int g);

/* Log marginal likelihoods: of group g's blocks, and of a side's group sizes.
 * The k! ways to number the groups cancel the prior on k, which is 1 / k!. */
double row_evidence(block_prior prior, const group_table *table, int g);
double sizes_evidence(int k, const double *size);

/* What going from k to k + 1 groups of n nodes takes from sizes_evidence(),
 * apart from the groups' own terms. */
double group_cost(int n, int k);

group_scores scores_new(context *ctx, int k, int others);
void scores_set(block_prior prior, const group_table *table,
                group_scores *scores);

/* Moves `scores` on by a multiple of their change since `last`, and keeps a
 * copy in `last`. They stay put if a group has gone since. */
void scores_overshoot(const context *ctx, double multiple, group_scores *last,
                      group_scores *scores);

/* Memberships for up to NODE_BLOCK nodes; returns their summed log normaliser.
 */
double assign_nodes(const context *ctx, const group_scores *scores,
                    const group_table *nodes, double *member);
/* Adds those nodes to `totals`, each by its memberships. */
void count_nodes(const context *ctx, const group_table *nodes,
                 const double *member, group_table *totals);

/* The entropy of the memberships that `scores` gave and `totals` counted. */
double assigned_entropy(const group_scores *scores, const group_table *totals,
                        double log_normaliser);

#endif
