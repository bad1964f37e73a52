#include "search.h"

#include <math.h>

#include "kicks.h"

/* The work, as in soft_model.h, that an effort of 1 adds to the first climb. */
static const double UNIT_EFFORT = 1e9;

/* Runs that end this close in evidence agree; R/fit-uncertainty.R says so too.
 */
static const double AGREED = 3, IDENTICAL = 0.3;

/* The neighbours of the answer are refined if they are this close to it. */
static const double NEIGHBOURS = 8;

enum { MOST_FAILED_KICKS = 8 };

static void climb_and_kick(climb *at) {
  climb_on(at);
  const int groups = at->best->side[SENDERS].k + at->best->side[RECEIVERS].k;
  bool moved = false;
  for (int failed = 0, turn = 0;
       failed < min_int(groups / 2, MOST_FAILED_KICKS) && !is_spent(at);
       turn++) {
    const double before = at->best->evidence;
    moved |= try_kick(at, turn);
    failed = at->best->evidence > before + 1 ? 0 : failed + 1;
  }
  if (moved)
    climb_on(at);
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
         (found->runs >= wanted &&
          count_agreeing(found, IDENTICAL) == found->runs);
}

static void run_more(climb *at, double effort, search_result *found) {
  const soft_model *const model = at->model;
  /* A large network gets at least fifty sweeps. */
  at->until =
      *model->work +
      effort * fmax(UNIT_EFFORT, 100 * turn_work(model, &found->best, SENDERS));
  const int most = (int)fmin(ceil(12 * effort), MOST_RUNS);
  soft_fit *const best = &found->best, parent = {.memory = best->memory};
  climb_and_kick(at);
  found->run = NEW_ZEROS(at->ctx, soft_fit, MOST_RUNS);
  found->run->memory = best->memory;
  soft_copy(at->ctx, model, best, &found->run[found->runs++]);
  while (found->runs < most && !is_spent(at) &&
         !(found->runs > 1 && is_settled(found, effort))) {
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
  at->slack = NEIGHBOURS;
  at->until += effort * UNIT_EFFORT / 8;
  if (!at->goal.exact)
    climb_on(at);
}

/* The prior of centred weights depends on the groups, which may have merged. */
static void relearn_prior(climb *at, soft_model *model) {
  soft_copy(at->ctx, model, at->best, &at->trial);
  soft_learn_prior(at->ctx, model, &at->trial);
  at->best->evidence = -INFINITY;
  judge_trial(at, true);
}

void search_groups(context *ctx, soft_model *model, embedding *space,
                   search_plan plan, search_result *found) {
  climb at = {.ctx = ctx,
              .model = model,
              .space = space,
              .goal = plan.goal,
              .best = &found->best,
              .trial = {.memory = found->best.memory},
              .visited = found->visited,
              .until = INFINITY,
              .stream = rng_stream(ctx->seed, FOR_RUN, 0)};
  model->work_for_nat *= 1 + 3 * plan.effort;
  soft_first(ctx, model, &at.trial);
  if (model->spec.centred && plan.n_given > 0)
    soft_start(ctx, model, plan.given, &at.trial);
  soft_learn_prior(ctx, model, &at.trial);
  found->best.evidence = -INFINITY;
  judge_trial(&at, true);
  if (plan.goal.limit[SENDERS] + plan.goal.limit[RECEIVERS] == 2)
    return;
  if (model->spec.centred && is_in_reach(&at))
    relearn_prior(&at, model);
  at.borrowed = true;
  for (size_t g = model->spec.centred; g < (size_t)plan.n_given; g++)
    try_groups(&at, plan.given + 2 * g);
  at.borrowed = false;
  if (plan.spectral)
    try_spectral_starts(&at);
  if (plan.effort > 0)
    run_more(&at, plan.effort, found);
  else if (plan.spectral || (!plan.goal.exact && is_in_reach(&at)))
    climb_on(&at);
}
