/* One side's turn: its nodes are described, assigned and counted. */
#ifndef DIGOF_TURN_H
#define DIGOF_TURN_H

#include "soft_model.h"

/* A loose turn lets nodes out of groups that only their own edges hold them in:
 * it scores each against totals that leave it out, by posterior means. That is
 * fair only to groups of many nodes, and it does not give an evidence. */
void assign_loosely(context *ctx, const soft_model *model, int side,
                    const group_table *table, soft_fit *fit);

/* Gives one side the groups of `table`, and assigns its nodes to them. Splits
 * and merges are edits of the table followed by this. `last`, unless NULL,
 * holds the scores of this side's turn before; the new ones go `overshoot`
 * times their change further. */
void assign_side(context *ctx, const soft_model *model, int side,
                 const group_table *table, double overshoot, group_scores *last,
                 soft_fit *fit);

/* Counts both sides, and the pairs of roles that their memberships imply. */
void count_anew(context *ctx, const soft_model *model, soft_fit *fit);

/* Counts after a small change to memberships, likelihoods or tuning. */
void soft_recount(context *ctx, const soft_model *model, soft_fit *fit);

#endif
