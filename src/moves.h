/* Proposals to change the number of groups. Each carries the evidence that it
 * would gain at once, before anything else is refined; lists come best first.
 */
#ifndef DIGOF_MOVES_H
#define DIGOF_MOVES_H

#include "refine.h"

typedef struct {
  double gain;
  int group;
  group_table halves;
} split;

/* A split for each group that has one. `round` names the random stream. */
split *propose_splits(context *ctx, const soft_model *model,
                      const soft_fit *fit, int side, int round, int *count);
void apply_splits(context *ctx, const soft_model *model, int side,
                  const split *splits, int count, soft_fit *fit);

/* Splits one group on each side, by the residual's leading singular vectors.
 * This finds structure inside a block, which neither side can see alone. */
void split_both_sides(context *ctx, const soft_model *model,
                      const soft_fit *from, soft_fit *to);

typedef struct {
  double gain;
  int group, with;
} merge;

/* Merges of which no two share a group. */
merge *propose_merges(context *ctx, const soft_model *model,
                      const soft_fit *fit, int side, int *count);
void apply_merges(context *ctx, const soft_model *model, int side,
                  const merge *merges, int count, soft_fit *fit);

#endif
