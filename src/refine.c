#include "refine.h"

#include <math.h>
#include <string.h>

#include "damped.h"
#include "edge_bounds.h"
#include "hub_groups.h"
#include "roles.h"
#include "turn.h"
#include "weights.h"

enum {
  MAX_SWEEPS = 300,
  FIRST_SWEEPS = 3,
  FIRST_TUNINGS = 2,
  MAX_TUNINGS = 12
};

/* A fit is given up when this many more sweeps, each as good as the last, would
 * still leave it short. */
static const double PATIENCE = 30;

/* Once a fit clearly leads its bar, a sweep must add this share of the rest of
 * its lead. */
static const double CLEAR_LEAD = 20, HASTE = 0.03;

/* What a move's first tuning may well add, in nats, and for each of many groups
 * besides. All later ones together may add so many times what the last did. */
static const double TUNING_GAIN = 5, TUNING_GAIN_BY_GROUP = 3, LATER_GAIN = 3;

/* A move leaves the weights that lag far from where they will settle. */
static const double GAIN_BY_LAGGING = 1;

/* Over-relaxation converges only below 1. */
static const double MOST_OVERSHOOT = 0.85;

/* A group that holds less than this much of a node is dropped. */
static const double LEAST_SIZE = 0.1;

/* Loose sweeps end once no group gains or loses this much of a node. */
static const double SETTLED_SIZE = 0.02;

/* The memberships stand in for likelihoods. */
void soft_restart(context *ctx, const soft_model *model, soft_fit *fit) {
  count_anew(ctx, model, fit);
  for (int s = 0; s < 2 && model->spec.roles != SEPARATE; s++) {
    const soft_side *const own = &fit->side[s];
    for (size_t at = 0; at < (size_t)model->layers->n[s] * own->width; at++)
      own->likelihood.at[at] = own->member.at[at] + 1e-3;
  }
}

/* The priors other than the first have little weight. */
static double spread_evidence(int spread) {
  return spread == 0 ? 0 : -5;
}

static int best_spread(const context *ctx, const soft_model *model, mixture mix,
                       const group_table *table) {
  double most = -INFINITY;
  int best = 0;
  for (int spread = 0; spread < SPREADS && spread <= best + 2; spread++) {
    double by_group[MAX_GROUPS] = {0}, evidence = spread_evidence(spread);
    mix.prior = model->priors + (size_t)spread * mix.channels;
    add_blocks_evidence(ctx, &mix, table, by_group);
    for (int g = 0; g < table->k; g++)
      evidence += by_group[g];
    best = evidence > most ? spread : best;
    most = fmax(evidence, most);
  }
  return best;
}

/* Returns whether the prior of the blocks or of the roles changed. */
static bool tune_priors(context *ctx, const soft_model *model, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  const int spread = fit->spread;
  const double role_prior = fit->role_prior;
  for (int s = 0; s < 2 && model->spec.weighted; s++)
    tune_class_strength(ctx, model, s, fit);
  const mixture mix = mixture_of(model, fit, SENDERS);
  const group_table table = soft_table(ctx, model, fit, SENDERS);
  fit->spread = best_spread(ctx, model, mix, &table);
  if (model->spec.roles == LINKED)
    fit->role_prior =
        best_role_prior(ctx, mix, &table, model->layers->n[SENDERS]);
  arena_rewind(ctx->memory, mark);
  return fit->spread != spread || fit->role_prior != role_prior;
}

void soft_resume(context *ctx, const soft_model *model, const soft_groups *from,
                 soft_fit *fit) {
  for (int s = 0; s < 2; s++) {
    const int lead = model->spec.roles == SAME ? SENDERS : s;
    const partition given = from->groups[lead];
    /* Linked roles would take the two sides' doubts as independent, and never
     * find the few pairs of groups that hold most nodes. */
    const double *const member =
        model->spec.roles == LINKED ? NULL : from->member[lead];
    soft_side *const own = resize_side(ctx, model, s, given.k, fit);
    const size_t n = (size_t)model->layers->n[s];
    memset(own->member.at, 0, n * own->width * sizeof(double));
    for (size_t i = 0; i < n; i++) {
      double *const row = own->member.at + i * own->width;
      row[given.label[i]] = 1;
      for (size_t g = 0; member != NULL && g < (size_t)given.k; g++)
        row[g] = member[g * n + i];
    }
  }
  fit->next_side = SENDERS;
  fit->damping = 0;
  soft_restart(ctx, model, fit);
  tune_priors(ctx, model, fit);
}

void soft_start(context *ctx, const soft_model *model,
                const partition groups[2], soft_fit *fit) {
  soft_resume(ctx, model, &(soft_groups){.groups = {groups[0], groups[1]}},
              fit);
}

bool soft_tune(context *ctx, const soft_model *model, soft_fit *fit) {
  if (model->tunes) {
    tune_edge_bounds(ctx, model, fit);
    if (model->spec.weighted)
      tune_weights(ctx, model, fit);
    soft_recount(ctx, model, fit);
  }
  return tune_priors(ctx, model, fit) || model->tunes;
}

void soft_learn_prior(context *ctx, soft_model *model, soft_fit *fit) {
  if (!model->tunes || !model->spec.weighted)
    return;
  for (int t = 0; t < FIRST_TUNINGS; t++)
    soft_tune(ctx, model, fit);
  choose_weight_prior(ctx, model, fit, MOST_CLASSES);
  soft_tune(ctx, model, fit);
}

void soft_first(context *ctx, soft_model *model, soft_fit *fit) {
  const int n = max_int(model->layers->n[0], model->layers->n[1]);
  const partition whole = {1, NEW_ZEROS(ctx, int, n)};
  reserve(ctx, fit, model->tuned, &fit->tuned);
  start_edge_bounds(model, fit);
  if (model->spec.weighted)
    start_weights(model, fit);
  fit->role_prior = 1;
  soft_start(ctx, model, (partition[]){whole, whole}, fit);
  if (model->tunes && model->spec.weighted)
    choose_weight_prior(ctx, model, fit, 1);
  soft_tune(ctx, model, fit);
}

void soft_assign(context *ctx, const soft_model *model, int side,
                 const group_table *table, soft_fit *fit) {
  assign_side(ctx, model, side, table, 0, NULL, fit);
  if (model->spec.roles != SAME)
    return;
  const soft_side *const other =
      resize_side(ctx, model, 1 - side, table->k, fit);
  memcpy(other->member.at, fit->side[side].member.at,
         sizeof(double) * model->layers->n[side] * other->width);
  soft_restart(ctx, model, fit);
}

static double find_evidence(context *ctx, const soft_model *model,
                            const soft_fit *fit) {
  const bool related = model->spec.roles != SEPARATE;
  double evidence = model->constant + spread_evidence(fit->spread) +
                    fit->edges_evidence + fit->weights_evidence +
                    (related ? fit->pair_entropy : 0);
  for (int s = 0; s < 2; s++) {
    const mixture mix = mixture_of(model, fit, s);
    const group_table table = soft_table(ctx, model, fit, s);
    double by_group[MAX_GROUPS];
    memset(by_group, 0, table.k * sizeof(double));
    if (s != fit->next_side) {
      add_blocks_evidence(ctx, &mix, &table, by_group);
      evidence += flat_evidence(ctx, &mix, &table);
    }
    if (s != fit->next_side || !related) {
      add_labels_evidence(ctx, &mix, &table, by_group);
      evidence +=
          count_evidence(&mix, model->layers->n[s], table.k, table.others);
    }
    add_classes_evidence(ctx, &mix, &table, by_group);
    evidence += fit->side[s].entropy;
    const group_edges own = count_group_edges(model, &table);
    for (int g = 0; g < table.k; g++)
      evidence += by_group[g] - hub_doubt(model, table.size[g], own.edges[g],
                                          own.mean_degree);
  }
  return evidence;
}

/* Removes the groups that have dwindled, and returns whether there were any. */
static bool drop_dwindled(context *ctx, const soft_model *model,
                          group_table *table, soft_fit *fit) {
  const int k = table->k;
  for (int g = k - 1; g >= 0; g--)
    if (table->size[g] < LEAST_SIZE)
      table_remove_row(table, g);
  if (table->k < k)
    soft_assign(ctx, model, fit->next_side, table, fit);
  return table->k < k;
}

static void sweep(context *ctx, const soft_model *model, double overshoot,
                  group_scores *last, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  for (int turns = 0; turns < 2; turns++) {
    const int side = fit->next_side;
    group_table table = soft_table(ctx, model, fit, side);
    if (drop_dwindled(ctx, model, &table, fit)) {
      turns = model->spec.roles == SAME ? -1 : turns;
    } else if (fit->damping > 0) {
      damped_turns(ctx, model, &table, fit);
      break;
    } else {
      assign_side(ctx, model, side, &table, overshoot,
                  last == NULL ? NULL : &last[side], fit);
    }
  }
  fit->evidence = find_evidence(ctx, model, fit);
  arena_rewind(ctx->memory, mark);
}

void soft_sweep(context *ctx, const soft_model *model, int sweeps,
                soft_fit *fit) {
  for (int done = 0; done < sweeps; done++)
    sweep(ctx, model, 0, NULL, fit);
}

/* Returns the most by which a group's size changed. */
static double turn_loosely(context *ctx, const soft_model *model,
                           soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  const int side = fit->next_side;
  group_table table = soft_table(ctx, model, fit, side);
  double change = INFINITY;
  if (!drop_dwindled(ctx, model, &table, fit)) {
    assign_loosely(ctx, model, side, &table, fit);
    change = 0;
    for (int g = 0; g < table.k; g++)
      change = fmax(change, fabs(fit->side[side].size[g] - table.size[g]));
  }
  arena_rewind(ctx->memory, mark);
  return change;
}

void soft_loosen(context *ctx, const soft_model *model, int sweeps,
                 soft_fit *fit) {
  double change = INFINITY;
  for (int done = 0; done < sweeps && change > SETTLED_SIZE; done++) {
    change = turn_loosely(ctx, model, fit);
    change = fmax(change, turn_loosely(ctx, model, fit));
  }
}

double soft_tolerance(const soft_model *model, const soft_fit *fit) {
  const int *const n = model->layers->n;
  return 1e-3 + 1e-5 * n[SENDERS] + 1e-5 * n[RECEIVERS] +
         1e-4 * fit->side[SENDERS].k * fit->side[RECEIVERS].k +
         turn_work(model, fit, SENDERS) / model->work_for_nat;
}

static double haste(const soft_fit *fit, double bar) {
  return isfinite(bar) ? HASTE * at_least(fit->evidence - bar - CLEAR_LEAD, 0)
                       : 0;
}

static void restart_damped(context *ctx, const soft_model *model,
                           partition groups, soft_fit *fit) {
  soft_start(ctx, model, (partition[]){groups, groups}, fit);
  fit->damping = FIRST_DAMPING;
  sweep(ctx, model, 0, NULL, fit);
}

/* `known` says that the fit's evidence is up to date. Returns what the last
 * sweep gained if the `most` were too few, and otherwise 0. */
static double settle(context *ctx, const soft_model *model, double bar,
                     bool known, int most, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  group_scores last[2];
  for (int s = 0; s < 2; s++) {
    const group_table table = soft_table(ctx, model, fit, s);
    last[s] = scores_new(ctx, &table);
  }
  /* A few swings wreck the groups, so damped sweeps start from these again. */
  const partition first = {
      fit->side[SENDERS].k,
      model->spec.roles == SAME ? soft_labels(ctx, model, fit, SENDERS) : NULL};
  if (!known)
    sweep(ctx, model, 0, last, fit);
  double overshoot = 0, gain = INFINITY;
  int sweeps = 2 - known;
  for (; sweeps <= most; sweeps++) {
    const double before = fit->evidence, gain_before = gain;
    sweep(ctx, model, overshoot, last, fit);
    gain = fit->evidence - before;
    const bool late = sweeps >= FIRST_SWEEPS;
    const bool still =
        fabs(gain) < soft_tolerance(model, fit) + haste(fit, bar);
    if (late && fit->evidence + PATIENCE * fabs(gain) < bar)
      break;
    if ((late || still) && is_swinging(ctx, model, fit, sweeps)) {
      restart_damped(ctx, model, first, fit);
      continue;
    }
    if (still)
      break;
    adapt_damping(gain, fit);
    /* Where sweeps creep, each goes further than the last, until one loses. */
    if (gain < 0)
      overshoot = 0;
    else if (gain > 0.4 * gain_before)
      overshoot += 0.4 * (MOST_OVERSHOOT - overshoot);
  }
  arena_rewind(ctx->memory, mark);
  return sweeps > most ? fabs(gain) : 0;
}

void soft_refine(context *ctx, const soft_model *model, double bar,
                 soft_fit *fit) {
  double hope = model->tunes ? TUNING_GAIN : 1;
  for (int l = 0; l < model->layers->count; l++)
    hope += GAIN_BY_LAGGING * count_lagging(model, fit, l);
  int most = MAX_SWEEPS;
  /* Many groups and their weights hold each other back, so tuning starts early.
   */
  if (model->tunes && are_many(total_groups(fit))) {
    hope += TUNING_GAIN_BY_GROUP * total_groups(fit);
    most = QUICK_SWEEPS;
  }
  hope += PATIENCE * settle(ctx, model, bar - hope, false, most, fit);
  for (int t = 0; t < MAX_TUNINGS && fit->evidence + hope > bar; t++) {
    const double before = fit->evidence;
    if (!soft_tune(ctx, model, fit))
      break;
    fit->evidence = find_evidence(ctx, model, fit);
    most = min_int(2 * most, MAX_SWEEPS);
    const bool settled =
        settle(ctx, model, bar - fmin(hope, TUNING_GAIN), true, most, fit) == 0;
    const double gain = fit->evidence - before;
    hope = LATER_GAIN * gain;
    if (settled &&
        gain < 0.1 + 7.5 * (soft_tolerance(model, fit) + haste(fit, bar)))
      break;
  }
  fit->hasty = haste(fit, bar) > 0;
}

static int find_unoccupied(context *ctx, const soft_model *model,
                           const soft_fit *fit, int side, bool *occupied) {
  int *const label = soft_labels(ctx, model, fit, side);
  int unoccupied = fit->side[side].k;
  memset(occupied, 0, unoccupied * sizeof(bool));
  for (int i = 0; i < model->layers->n[side]; i++) {
    unoccupied -= !occupied[label[i]];
    occupied[label[i]] = true;
  }
  arena_return(ctx->memory, label);
  return unoccupied;
}

bool soft_is_occupied(context *ctx, const soft_model *model,
                      const soft_fit *fit) {
  bool occupied[MAX_GROUPS];
  return find_unoccupied(ctx, model, fit, SENDERS, occupied) == 0 &&
         find_unoccupied(ctx, model, fit, RECEIVERS, occupied) == 0;
}

static bool drop_from_side(context *ctx, const soft_model *model, int side,
                           soft_fit *fit) {
  bool occupied[MAX_GROUPS];
  if (find_unoccupied(ctx, model, fit, side, occupied) == 0)
    return false;
  const arena_block *const mark = ctx->memory->newest;
  group_table table = soft_table(ctx, model, fit, side);
  for (int g = table.k - 1; g >= 0; g--)
    if (!occupied[g])
      table_remove_row(&table, g);
  soft_assign(ctx, model, side, &table, fit);
  arena_rewind(ctx->memory, mark);
  return true;
}

void soft_drop_unoccupied(context *ctx, const soft_model *model,
                          soft_fit *fit) {
  while (drop_from_side(ctx, model, SENDERS, fit) ||
         drop_from_side(ctx, model, RECEIVERS, fit))
    soft_refine(ctx, model, -INFINITY, fit);
}

void soft_from_labels(context *ctx, soft_model *model,
                      const partition groups[2], soft_fit *fit) {
  soft_first(ctx, model, fit);
  if (!model->spec.centred)
    soft_learn_prior(ctx, model, fit);
  soft_start(ctx, model, groups, fit);
  soft_tune(ctx, model, fit);
  if (model->spec.centred)
    soft_learn_prior(ctx, model, fit);
  soft_refine(ctx, model, -INFINITY, fit);
  soft_drop_unoccupied(ctx, model, fit);
}
