/* Soft groups by variational Bayes. The two sides take turns as a mixture (see
 * mixture.h) until the evidence settles: a lower bound on log P(A, ks, kr). */
#ifndef DIGOF_REFINE_H
#define DIGOF_REFINE_H

#include "rng.h"
#include "soft_model.h"

/* Fits one group, with the simplest prior of weights. Every other fit takes its
 * tuning from this one or its heirs. */
void soft_first(context *ctx, soft_model *model, soft_fit *fit);

/* Learns the model's prior of weights in full, from this fit. */
void soft_learn_prior(context *ctx, soft_model *model, soft_fit *fit);

/* Gives a tuned fit these groups. For the same roles, the senders' serve. */
void soft_start(context *ctx, const soft_model *model,
                const partition groups[2], soft_fit *fit);

/* Groups with, unless they are NULL, the n x k memberships behind them. Where
 * nodes are unsure, these spare the many sweeps that would find them again. */
typedef struct {
  partition groups[2];
  const double *member[2];
} soft_groups;

/* soft_start(), from those. */
void soft_resume(context *ctx, const soft_model *model, const soft_groups *from,
                 soft_fit *fit);

/* Counts memberships that were set by hand. */
void soft_restart(context *ctx, const soft_model *model, soft_fit *fit);

/* assign_side(), after which the same roles are made the same again. */
void soft_assign(context *ctx, const soft_model *model, int side,
                 const group_table *table, soft_fit *fit);

/* Renews weights, bounds and priors for the present memberships. Returns false
 * if nothing changed. */
bool soft_tune(context *ctx, const soft_model *model, soft_fit *fit);

/* A change of evidence too small to matter, for a fit of this size. */
double soft_tolerance(const soft_model *model, const soft_fit *fit);

/* What a fit may gain by merely converging further. */
static inline double soft_margin(const soft_model *model, const soft_fit *fit) {
  return 10 * soft_tolerance(model, fit);
}

/* Sweeps and tunes until the evidence settles, or until it plainly cannot reach
 * `bar`. A fit far past its bar will be moved on from, so it is left `hasty`.
 */
void soft_refine(context *ctx, const soft_model *model, double bar,
                 soft_fit *fit);

/* So many sweeps, with no tuning. This many serve for a first look. */
enum { QUICK_SWEEPS = 2 };
void soft_sweep(context *ctx, const soft_model *model, int sweeps,
                soft_fit *fit);

/* Loose sweeps (turn.h), or fewer if they settle. This many free the nodes of a
 * start. */
enum { LOOSE_SWEEPS = 10 };
void soft_loosen(context *ctx, const soft_model *model, int sweeps,
                 soft_fit *fit);

/* Whether each group is some node's most likely one. */
bool soft_is_occupied(context *ctx, const soft_model *model,
                      const soft_fit *fit);

/* Removes the groups that are not, refining after each.
 */
void soft_drop_unoccupied(context *ctx, const soft_model *model, soft_fit *fit);

/* Refines an empty fit from these groups, without splits or merges. */
void soft_from_labels(context *ctx, soft_model *model,
                      const partition groups[2], soft_fit *fit);

#endif
