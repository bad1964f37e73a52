#include "kicks.h"

#include "moves.h"

typedef enum { INSIDE, SPLIT, ANNEAL, MERGE, KINDS } kick_kind;

typedef struct {
  kick_kind kind;
  bool everywhere; /* or only in this share of the groups, at most */
  annealing draws; /* of no sweeps, to keep the soft groups */
} kick;

static const double KICKED_SHARE = 0.4;

/* A split that loses no more than this at first may gain once labels are drawn.
 */
static const double NEAR_MISS = 3;

/* A wanderer goes on from any fit that is this close to the best. */
static const double LEEWAY = 6;

/* Those that gain, or nearly; or, besides, some at random, the promising ones
 * more often. */
static void split_some(climb *at, int side, bool everywhere) {
  int count = 0, wanted = 0;
  split *const splits =
      propose_splits(at->ctx, at->model, &at->trial, side, at->round++, &count);
  const int room = at->goal.limit[side] - at->trial.side[side].k;
  while (wanted < min_int(count, room) &&
         splits[wanted].gain > -NEAR_MISS * everywhere)
    wanted++;
  const int more = 1 + rng_below(&at->stream, 1 + (int)(KICKED_SHARE * count));
  for (int s = 0; !everywhere && s < more && wanted < count; s++, wanted++) {
    const int other =
        wanted +
        rng_below(&at->stream, 1 + rng_below(&at->stream, count - wanted));
    const split taken = splits[other];
    splits[other] = splits[wanted];
    splits[wanted] = taken;
  }
  if (wanted > 0)
    apply_splits(at->ctx, at->model, side, splits, wanted, false, &at->trial);
}

static void merge_one(climb *at) {
  int count = 0;
  const merge *const merges = propose_merges(
      at->ctx, at->model, &at->trial, (bool[]){true, true}, true, &count);
  const int among = min_int(count, 1 + total_groups(&at->trial) / 8);
  if (count > 0)
    apply_merges(at->ctx, at->model, merges + rng_below(&at->stream, among), 1,
                 &at->trial);
}

/* Changes some groups, and then draws every label anew. */
static bool try_kick(climb *at, kick how) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  const int side = rng_below(&at->stream, 2);
  soft_copy(ctx, at->model, at->best, &at->trial);
  if (how.kind == MERGE)
    merge_one(at);
  const bool splits =
      how.kind == SPLIT || (how.kind == MERGE && at->goal.exact);
  const int sides = how.everywhere || at->model->spec.roles != SAME ? 2 : 1;
  for (int s = 0; splits && s < sides; s++)
    split_some(at, (side + s) % 2, how.everywhere);
  partition groups[2];
  if (how.kind == INSIDE) {
    split_inside(ctx, at->model, &at->trial, how.everywhere ? 1 : KICKED_SHARE,
                 &at->stream, groups);
    draw_trial(at, how.draws, groups);
  } else if (how.draws.sweeps > 0 && !are_large(at, total_groups(&at->trial))) {
    soft_partitions(ctx, at->model, &at->trial, groups);
    draw_trial(at, how.draws, groups);
  }
  arena_rewind(ctx->memory, mark);
  return judge_trial(at, true);
}

bool try_growth(climb *at) {
  static const annealing draws = {16, 1.8, 1, 0};
  const bool kept = try_kick(at, (kick){SPLIT, true, draws});
  return (!is_spent(at) && try_kick(at, (kick){INSIDE, true, draws})) || kept;
}

/* Among many groups no one kick gains much more for its work than another, so
 * they vary. Heat enough to melt groups would lose more in one part of the fit
 * than it gains in another, so it goes to one part at a time. */
static kick next_kick(climb *at) {
  const double luck = rng_uniform(&at->stream);
  const size_t turn = (size_t)at->kicks++;
  if (!are_many(total_groups(at->best)))
    return (kick){
        (kick_kind)(turn % KINDS), false, {30, 1 + 1.5 * luck, 0.6, 0}};
  const annealing none = {0, 1, 1, 0}, brief = {8, 1 + 0.6 * luck, 0.8, 0};
  const annealing warming = {30, 1 + 0.8 * luck, 0.8, 0};
  const annealing melting = {30, 2 + 2 * luck, 0.5, 3};
  const kick round[] = {{SPLIT, false, none},    {ANNEAL, false, warming},
                        {INSIDE, false, brief},  {SPLIT, false, melting},
                        {ANNEAL, false, brief},  {INSIDE, false, warming},
                        {MERGE, false, brief},   {SPLIT, false, warming},
                        {ANNEAL, false, melting}};
  return round[turn % (sizeof round / sizeof *round)];
}

void wander(climb *at, int patience) {
  soft_fit *const best = at->best, *const here = &at->wanderer;
  if (is_spent(at))
    return;
  /* One try in a large network would not repay the memory of a wanderer. */
  if (are_large(at, total_groups(best))) {
    try_kick(at, next_kick(at));
    return;
  }
  soft_copy(at->ctx, at->model, best, here);
  at->best = here;
  for (int failed = 0; failed < patience && !is_spent(at); failed++) {
    here->evidence = best->evidence - LEEWAY;
    if (try_kick(at, next_kick(at)) && is_better(at, here, best)) {
      failed = here->evidence > best->evidence + 1 ? -1 : failed;
      soft_copy(at->ctx, at->model, here, best);
    }
  }
  at->best = best;
  soft_release(here);
}
