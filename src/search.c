#include "search.h"

#include <math.h>
#include <string.h>

#include "climb.h"
#include "kicks.h"
#include "starts.h"

/* The work, as in soft_model.h, that an effort of 1 adds to the first climb: so
 * much for each cell of each channel, up to a bound, but at least a few turns.
 */
static const double WORK_BY_CELL = 8e3, MOST_WORK = 4e8, FEWEST_TURNS = 16;

enum { MOST_PATIENCE = 48 };

/* Among no more groups than this, two runs that end alike are enough. */
enum { SIMPLE = 12 };

/* Runs that end this close in evidence agree; R/fit-uncertainty.R says so too.
 */
static const double AGREED = 3, IDENTICAL = 0.3;

/* The neighbours of the answer are refined if they are this close to it. */
static const double NEIGHBOURS = 8;

static void kick_and_climb(climb *at) {
  const double before = at->best->evidence;
  const int groups = total_groups(at->best);
  wander(at, min_int(min_int(groups * groups / 12 + 1, groups), MOST_PATIENCE));
  if (at->best->evidence > before && !are_many(groups))
    climb_on(at);
  polish_best(at);
}

static void climb_and_kick(climb *at) {
  climb_on(at);
  kick_and_climb(at);
}

/* A new run shares nothing with the best but a rough number of groups. */
static void run_afresh(climb *at, soft_fit *run) {
  soft_fit *const best = at->best;
  run->memory = best->memory;
  soft_copy(at->ctx, at->model, best, run);
  run->evidence = -INFINITY;
  at->best = run;
  at->ctx->seed = rng_next(&at->stream);
  at->goal.n_start = 1;
  const double growth = 1 + 0.3 * rng_uniform(&at->stream);
  int k[2];
  for (int s = 0; s < 2; s++)
    k[s] = min_int(1 + (int)(growth * best->side[s].k), MAX_GROUPS);
  try_spectral(at, k[SENDERS], k[RECEIVERS]);
  climb_and_kick(at);
  /* One group needs no finding. */
  if (total_groups(best) == 2 && run->evidence < best->evidence)
    soft_copy(at->ctx, at->model, best, run);
  at->best = best;
}

static int count_agreeing(const search_result *found, double within) {
  int count = 0;
  for (int r = 0; r < found->runs; r++)
    count += fabs(found->run[r].evidence - found->best.evidence) < within;
  return count;
}

static bool is_settled(const search_result *found, double effort) {
  const int wanted = (int)fmin(ceil(2 * effort), MOST_RUNS);
  return count_agreeing(found, AGREED) > wanted ||
         (found->runs >= wanted && total_groups(&found->best) <= SIMPLE &&
          count_agreeing(found, IDENTICAL) == found->runs);
}

/* The prior of weights depends on the groups, most of all if they are centred.
 */
static void relearn_prior(climb *at, soft_model *model) {
  soft_copy(at->ctx, model, at->best, &at->trial);
  soft_learn_prior(at->ctx, model, &at->trial);
  adopt_trial(at);
}

static void run_more(climb *at, soft_model *model, double effort,
                     search_result *found) {
  const double cells =
      (double)model->layers->n[0] * model->layers->n[1] * model->mix.channels;
  const double turn = turn_work(model, &found->best, SENDERS);
  const double budget =
      effort * fmax(fmin(WORK_BY_CELL * cells, MOST_WORK), FEWEST_TURNS * turn);
  const double began = *model->work;
  at->until = began + budget;
  const int most = (int)fmin(ceil(12 * effort), MOST_RUNS);
  soft_fit *const best = &found->best, parent = {.memory = best->memory};
  /* Among a few small groups the scout has tried every move, and the end does
   * so again. */
  const int groups = total_groups(best);
  if (are_many(groups) || are_large(at, groups) || at->goal.exact)
    climb_on(at);
  kick_and_climb(at);
  if (model->spec.centred)
    relearn_prior(at, model);
  found->run = best;
  found->runs = 1;
  /* A run that is cut short says nothing of where runs end. */
  while (found->runs < most &&
         at->until - *model->work > (*model->work - began) / found->runs / 2 &&
         !(found->runs > 1 && is_settled(found, effort))) {
    if (found->runs == 1) {
      found->run = NEW_ZEROS(at->ctx, soft_fit, MOST_RUNS);
      found->run->memory = best->memory;
      soft_copy(at->ctx, model, best, found->run);
    }
    soft_fit *const run = &found->run[found->runs++];
    run_afresh(at, run);
    const double gap = fabs(run->evidence - best->evidence);
    const bool better = is_better(at, run, best);
    soft_copy(at->ctx, model, better ? best : run, &parent);
    if (better)
      soft_copy(at->ctx, model, run, best);
    if (gap > IDENTICAL && try_crossing(at, &parent))
      climb_and_kick(at);
  }
  soft_release(&parent);
  at->slack = NEIGHBOURS;
  at->until += budget / 8;
  if (!at->goal.exact)
    climb_on(at);
  polish_best(at);
}

/* The same roles start from the senders' groups, which among many groups loses
 * much of what set the receivers apart. */
static bool wants_pairs(const climb *at, const partition given[2]) {
  const int groups = total_groups(at->best);
  return at->model->spec.roles == SAME && !at->goal.exact && are_many(groups) &&
         !are_large(at, groups) && at->best->evidence < at->goal.rival &&
         memcmp(given[SENDERS].label, given[RECEIVERS].label,
                at->model->layers->n[SENDERS] * sizeof(int)) != 0;
}

/* Returns whether a climb from these starts may pass the rival. */
static bool start(climb *at, soft_model *model, search_plan plan) {
  soft_first(at->ctx, model, &at->trial);
  /* Centred weights are learned within the first of the given groups. */
  const bool centring = model->spec.centred && plan.n_given > 0;
  if (centring)
    soft_resume(at->ctx, model, plan.given, &at->trial);
  soft_learn_prior(at->ctx, model, &at->trial);
  at->borrowed = centring;
  adopt_trial(at);
  at->borrowed = false;
  if (plan.goal.limit[SENDERS] + plan.goal.limit[RECEIVERS] == 2)
    return false;
  if (model->spec.centred && is_in_reach(at))
    relearn_prior(at, model);
  at->borrowed = true;
  for (int g = centring; g < plan.n_given; g++)
    try_groups(at, plan.given[g]);
  at->borrowed = false;
  if (plan.n_given > 0 && wants_pairs(at, plan.given->groups))
    try_pairs(at, plan.given->groups);
  /* Among few groups, haste can hide more than a first round would gain. */
  if (plan.n_given > 0 && !are_many(total_groups(at->best)) &&
      !is_hopeless(at, at->best->evidence))
    polish_best(at);
  if (!plan.spectral)
    return !plan.goal.exact && is_in_reach(at);
  /* Many given groups leave no faint ones for a spectral start to find. */
  if (are_many(total_groups(at->best)))
    return !is_hopeless(at, at->best->evidence);
  return start_spectrally(at);
}

void search_groups(context *ctx, soft_model *model, embedding *space,
                   search_plan plan, search_result *found) {
  climb at = {.ctx = ctx,
              .model = model,
              .space = space,
              .goal = plan.goal,
              .best = &found->best,
              .trial = {.memory = found->best.memory},
              .wanderer = {.memory = found->best.memory},
              .visited = found->visited,
              .until = INFINITY,
              .stream = rng_stream(ctx->seed, FOR_RUN, 0)};
  model->work_for_nat *= 1 + 3 * plan.effort;
  const bool promising = start(&at, model, plan);
  if (plan.effort > 0 &&
      plan.goal.limit[SENDERS] + plan.goal.limit[RECEIVERS] > 2) {
    run_more(&at, model, plan.effort, found);
  } else {
    if (promising)
      climb_on(&at);
    if (is_in_reach(&at))
      polish_best(&at);
  }
  soft_release(&at.trial);
}
