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
/* With `twins`, a group of the other side that has much the same nodes is split
 * in the same way. Returns false if that was asked for and there was none. */
bool apply_splits(context *ctx, const soft_model *model, int side,
                  const split *splits, int count, bool twins, soft_fit *fit);

/* All cells; or a part that the rest may drown: one layer or its levels alone,
 * or one small block. */
typedef enum { WHOLE, HIDDEN_PART, SMALL_BLOCK, LOOKS } residual_look;

/* Splits one group on each side, by a residual's leading singular vectors.
 * This finds structure inside a block, which neither side can see alone.
 * Returns false if no part stands out. */
bool split_both_sides(context *ctx, const soft_model *model,
                      const soft_fit *from, residual_look look, soft_fit *to);

/* The leading vectors of the small block that stands out most, if one does. */
bool block_vectors(context *ctx, const soft_model *model,
                   const partition groups[2], const double *vector[2]);

/* The fit's groups, with about this share of them cut in two where few of their
 * own edges cross; or, if they avoid their like, where most do. */
void split_inside(context *ctx, const soft_model *model, const soft_fit *fit,
                  double share, rng *stream, partition groups[2]);

/* On one side, or on both at once. */
typedef struct {
  double gain;
  int group[2], with[2];
  bool bold;
} merge;

/* Merges on the sides allowed, of which no two share a group. A `bold` one lets
 * centred weights take up any difference in degree. Its gain leaves out what
 * their prior charges for that, so it is a hope and no bound. */
merge *propose_merges(context *ctx, const soft_model *model,
                      const soft_fit *fit, const bool allowed[2], bool bold,
                      int *count);
void apply_merges(context *ctx, const soft_model *model, const merge *merges,
                  int count, soft_fit *fit);

#endif
