/* A fit's tuning suits the groups that its nodes are in, and so would hold them
 * there. This gives a drawn node what it would gain if its own tuning followed
 * it to another group. Its returned ties are counted at their new odds, and so
 * are its edges if many are near certain; otherwise its weight is integrated
 * out.
 *
 * The cubic law keeps its tuning. So does the plain model, where the odds in
 * small, dense groups are too rough for this to help. */
#ifndef DIGOF_RETUNING_H
#define DIGOF_RETUNING_H

#include "proposals.h"

/* Of the node that is in hand on one side. */
typedef struct retuning retuning;

retuning *retuning_new(context *ctx, const proposer *guide, soft_fit *fit,
                       int side);

/* After take_node(), adds each group's gain to the node's logits. */
void retuning_score(const context *ctx, retuning *node);

/* Gives a step in the row of the node's new weights. Returns what must be added
 * to the gain that hard_weigh() then finds. */
double retuning_plan(const context *ctx, retuning *node, hard_step *in);

/* Writes those weights into the fit, between the step out and the step in. */
void retuning_make(const retuning *node, const hard_step *in);

#endif
