#include "damped.h"

#include <math.h>
#include <string.h>

#include "turn.h"

/* What becomes of the share of the way that a sweep goes. */
static const double AFTER_LOSS = 0.5, AFTER_GAIN = 1.2, LONGEST = 0.5;

/* Sides that merely converge differ in fewer nodes than this, and in ever fewer
 * after the early sweeps. */
static const double TORN_NODES = 2, TORN_SHARE = 0.01, EARLY_SWEEPS = 10;

static size_t count_members(const soft_model *model, const soft_fit *fit) {
  return (size_t)model->layers->n[SENDERS] * fit->side[SENDERS].width;
}

bool is_swinging(const context *ctx, const soft_model *model,
                 const soft_fit *fit, int sweeps) {
  if (model->spec.roles != SAME || fit->damping > 0)
    return false;
  const double *const sends = fit->side[SENDERS].member.at;
  const double *const receives = fit->side[RECEIVERS].member.at;
  const size_t all = count_members(model, fit);
  const double square = ctx->kernel->dot(all, sends, sends) +
                        ctx->kernel->dot(all, receives, receives) -
                        2 * ctx->kernel->dot(all, sends, receives);
  return square / 2 > (TORN_NODES + TORN_SHARE * model->layers->n[SENDERS]) *
                          fmin(EARLY_SWEEPS / sweeps, 1);
}

void damped_turns(context *ctx, const soft_model *model,
                  const group_table *table, soft_fit *fit) {
  const int side = fit->next_side;
  const size_t all = count_members(model, fit), bytes = all * sizeof(double);
  double *const own = fit->side[side].member.at;
  double *const other = fit->side[1 - side].member.at;
  double *const spare = memcpy(NEW(ctx, double, all), own, bytes);
  const group_table others = soft_table(ctx, model, fit, 1 - side);
  /* The first turn only renews its likelihoods, so both see one state. */
  assign_side(ctx, model, side, table, 0, NULL, fit);
  memcpy(own, spare, bytes);
  store_table(ctx, side, table, fit);
  assign_side(ctx, model, 1 - side, &others, 0, NULL, fit);
  ctx->kernel->combine(all, 1 - fit->damping, other, fit->damping, own);
  memcpy(other, own, bytes);
  count_anew(ctx, model, fit);

  for (size_t at = 0; at < all; at++)
    spare[at] = own[at] + 1e-300;
  ctx->kernel->log(all, spare);
  fit->pair_entropy = -ctx->kernel->dot(all, own, spare);
  fit->side[SENDERS].entropy = fit->side[RECEIVERS].entropy = 0;
}

void adapt_damping(double gain, soft_fit *fit) {
  const double step = (1 - fit->damping) * (gain < 0 ? AFTER_LOSS : AFTER_GAIN);
  if (fit->damping > 0)
    fit->damping = at_least(1 - step, 1 - LONGEST);
}
