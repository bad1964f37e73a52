#include "climb.h"

#include <math.h>

#include "kicks.h"
#include "moves.h"

/* A move that loses at first often wins once the other side has answered, so
 * this many of the best are refined whatever their gain. */
enum { SPLITS_TRIED = 3, MERGES_TRIED = 4 };

/* What a first round of moves may gain: in all, for each of a few groups, and
 * at best for each of many. */
static const double FIRST_GAIN = 10, GAIN_BY_FEW = 3, GAIN_BY_GROUP = 2;

/* About what a round costs. */
static const double ROUND_TURNS = 60;

/* The climb ends when this many more rounds, each as good as the last, would
 * leave it behind its rival. */
static const double ROUNDS_AHEAD = 8, BULK_ROUNDS_AHEAD = 2;

/* A round of moves in bulk gains about this share of what the last one did, and
 * must promise so much for each group. */
static const double BULK_DECAY = 0.3, LEAST_BY_GROUP = 0.5;

static bool try_splits(climb *at, int side) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  int count = 0, gaining = 0;
  const split *const splits =
      propose_splits(ctx, at->model, at->best, side, at->round++, &count);
  const int room = at->goal.limit[side] - at->best->side[side].k;
  while (gaining < min_int(count, room) && splits[gaining].gain > 0)
    gaining++;
  const bool twins = at->model->spec.roles == LINKED;
  /* First all that gain, together; then the best few, one at a time. */
  bool kept = false;
  for (int s = gaining > 1 ? -1 : 0;
       !kept && s < min_int(count, long_shots(at, SPLITS_TRIED)); s++) {
    for (int twin = 0; !kept && twin <= twins; twin++) {
      soft_copy(ctx, at->model, at->best, &at->trial);
      kept = apply_splits(ctx, at->model, side, splits + max_int(s, 0),
                          s < 0 ? gaining : 1, twin, &at->trial) &&
             judge_trial(at, false);
    }
  }
  arena_rewind(ctx->memory, mark);
  return kept;
}

static bool try_merges(climb *at) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  int count = 0;
  const merge *const merges = propose_merges(
      ctx, at->model, at->best, (bool[]){true, true}, true, &count);
  bool kept = false;
  for (int m = 0; !kept && m < min_int(count, long_shots(at, MERGES_TRIED));
       m++) {
    soft_copy(ctx, at->model, at->best, &at->trial);
    apply_merges(ctx, at->model, merges + m, 1, &at->trial);
    kept = judge_trial(at, false);
  }
  arena_rewind(ctx->memory, mark);
  return kept;
}

static bool try_nodes(climb *at) {
  if (are_large(at, total_groups(at->best)))
    return false;
  soft_copy(at->ctx, at->model, at->best, &at->trial);
  soft_loosen(at->ctx, at->model, LOOSE_SWEEPS, &at->trial);
  return judge_trial(at, false);
}

static bool is_unfilled(const climb *at) {
  return at->goal.exact &&
         total_groups(at->best) <
             at->goal.limit[SENDERS] + at->goal.limit[RECEIVERS];
}

static bool moves_in_bulk(const climb *at) {
  return are_many(total_groups(at->best)) && at->slack == 0 && !is_unfilled(at);
}

/* Strata of degree may give way to weights only all at once, or only a few. */
static bool try_bold_merges(climb *at) {
  soft_copy(at->ctx, at->model, at->best, &at->trial);
  at->bold = true;
  bool kept = judge_trial(at, true);
  at->bold = false;
  while (try_merges(at))
    kept = true;
  return kept;
}

static bool try_bulk(climb *at) {
  const bool merged =
      at->model->spec.centred && !at->goal.exact && try_bold_merges(at);
  return try_growth(at) || merged;
}

static bool try_moves(climb *at) {
  if (is_spent(at))
    return false;
  if (moves_in_bulk(at))
    return try_bulk(at);
  bool kept = try_splits(at, SENDERS);
  kept |= try_splits(at, RECEIVERS);
  kept |= try_nodes(at);
  if (!kept && !at->goal.exact)
    kept = try_merges(at);
  if (kept || is_spent(at))
    return kept;
  for (int look = WHOLE; !kept && look < LOOKS; look++)
    kept = split_both_sides(at->ctx, at->model, at->best, (residual_look)look,
                            &at->trial) &&
           judge_trial(at, false);
  return kept;
}

bool is_in_reach(const climb *at) {
  const int groups = total_groups(at->best);
  const double base =
      FIRST_GAIN + GAIN_BY_FEW * min_int(groups, FEW_GROUPS_IN_ALL);
  const double likely = base + LEAST_BY_GROUP * groups;
  const double hope = are_many(groups) ? base + GAIN_BY_GROUP * groups : likely;
  const bool worthwhile = likely * at->model->work_for_nat >
                          ROUND_TURNS * turn_work(at->model, at->best, SENDERS);
  /* Dear rounds go only to a model that is plainly ahead already. */
  return at->best->evidence + (worthwhile ? hope : -likely) > at->goal.rival;
}

static bool is_worth_another(const climb *at, double gain, double work) {
  const bool bulk = moves_in_bulk(at);
  const double next = bulk ? BULK_DECAY * gain : gain;
  const double ahead = bulk ? BULK_ROUNDS_AHEAD : ROUNDS_AHEAD;
  return next * at->model->work_for_nat > work &&
         next > bulk * LEAST_BY_GROUP * total_groups(at->best) &&
         at->best->evidence + ahead * gain >= at->goal.rival;
}

void climb_on(climb *at) {
  for (bool worthwhile = true; worthwhile;) {
    const double before = at->best->evidence, work = *at->model->work;
    worthwhile = try_moves(at) &&
                 (is_unfilled(at) ||
                  is_worth_another(at, fabs(at->best->evidence - before),
                                   *at->model->work - work));
  }
}
