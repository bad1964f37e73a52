/* Soft groups by variational Bayes. The two sides take turns as a mixture (see
 * mixture.h), and no turn lowers the evidence: a lower bound on log P(A, ks,
 * kr).
 *
 * Under degree correction the likelihood is Poisson and each node's weight is
 * fixed by its degree, so groups are told apart by where their edges go and
 * never by how many they have. */
#ifndef DIGOF_REFINE_H
#define DIGOF_REFINE_H

#include "labels.h"
#include "mixture.h"
#include "network.h"

typedef struct {
  const network *net;
  model_spec spec;
  block_prior prior;
  const double *weight[2];
  double constant; /* the part of the evidence that no grouping changes */
} soft_model;

typedef struct {
  int k, width;
  size_t room;
  double *member; /* a row of `width` for each node */
  double size[MAX_GROUPS], weight[MAX_GROUPS]; /* expected, of each group */
  double entropy;
} soft_side;

typedef struct {
  arena *memory; /* holds the arrays, which grow with the groups */
  soft_side side[2];
  size_t room;
  double *blocks; /* ks x kr by rows: expected edges, then expected cells */
  int next_side;
  double evidence;
} soft_fit;

soft_model soft_model_new(context *ctx, const network *net, model_spec spec);

void soft_start(context *ctx, const soft_model *model,
                const partition groups[2], soft_fit *fit);
void soft_copy(context *ctx, const soft_model *model, const soft_fit *from,
               soft_fit *to);

/* One side's groups as a table, with room for twice as many. */
group_table soft_table(context *ctx, const soft_fit *fit, int side);

/* Gives one side the groups of `table`, and assigns its nodes to them. Splits
 * and merges are edits of the table followed by this. */
void soft_assign(context *ctx, const soft_model *model, int side,
                 const group_table *table, soft_fit *fit);

/* A change of evidence too small to matter, for a fit of this size. */
double soft_tolerance(const soft_model *model, const soft_fit *fit);

/* Sweeps until the evidence settles, or until it plainly cannot reach `bar`. */
void soft_refine(context *ctx, const soft_model *model, double bar,
                 soft_fit *fit);

/* Removes the groups that are no node's most likely one, refining after each.
 */
void soft_drop_unoccupied(context *ctx, const soft_model *model, soft_fit *fit);

/* Each node's most likely group. */
int *soft_labels(context *ctx, const soft_model *model, const soft_fit *fit,
                 int side);

/* The two rows of a mixture for `nodes->k` nodes from `first`. */
void describe_nodes(const context *ctx, const soft_model *model,
                    const soft_fit *fit, int side, int first,
                    group_table *nodes);

#endif
