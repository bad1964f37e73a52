#include "search.h"

#include <math.h>

#include "moves.h"

/* A move that loses at first often wins once the other side has answered, so
 * this many of the best are refined whatever their gain. */
enum { SPLITS_TRIED = 3, MERGES_TRIED = 2 };

/* Larger spectral starts stop after this many in a row have failed. */
enum { STARTS_FAILED = 2 };

/* The search ends when this many more rounds, each as good as the last, would
 * leave it behind its rival. */
static const double ROUNDS_AHEAD = 20;

typedef struct {
  context *ctx;
  const soft_model *model;
  embedding *space;
  search_goal goal;
  soft_fit *best, trial;
  double *visited;
  int round;
} search;

static int total_groups(const soft_fit *fit) {
  return fit->side[SENDERS].k + fit->side[RECEIVERS].k;
}

static int excess(const search *at, int side) {
  return at->trial.side[side].k - at->goal.limit[side];
}

/* The evidence that the trial must pass to replace the best. Merely converging
 * further must not count as a gain. */
static double bar(const search *at) {
  int more = -total_groups(at->best);
  for (int s = 0; s < 2; s++)
    more += min_int(at->trial.side[s].k, at->goal.limit[s]);
  if (at->goal.exact && more != 0)
    return more > 0 ? -INFINITY : INFINITY;
  return at->best->evidence +
         (more < 0 ? 0 : 10 * soft_tolerance(at->model, at->best));
}

static void refine_trial(search *at) {
  soft_fit *const trial = &at->trial;
  soft_refine(at->ctx, at->model, bar(at), trial);
  if (trial->evidence > fmin(bar(at), at->best->evidence))
    soft_drop_unoccupied(at->ctx, at->model, trial);
  if (excess(at, SENDERS) > 0 || excess(at, RECEIVERS) > 0)
    return;
  double *const seen =
      at->visited + (trial->side[SENDERS].k - 1) +
      (size_t)(trial->side[RECEIVERS].k - 1) * at->goal.limit[SENDERS];
  *seen = fmax(*seen, fmin(trial->evidence, at->best->evidence));
  if (trial->evidence > bar(at))
    *seen = trial->evidence;
}

/* Makes the merges that the limit demands, and those that gain if they promise
 * an evidence above `least`. */
static bool shrink_side(search *at, int side, double least) {
  if (at->goal.exact && excess(at, side) <= 0)
    return false;
  const arena_block *const mark = at->ctx->memory->newest;
  int count = 0, wanted = 0;
  const merge *const merges =
      propose_merges(at->ctx, at->model, &at->trial, side, &count);
  double promise = at->trial.evidence;
  while (!at->goal.exact && wanted < count && merges[wanted].gain > 0)
    promise += merges[wanted++].gain;
  wanted = promise > least ? wanted : 0;
  if (excess(at, side) > 0)
    wanted = max_int(wanted, min_int(excess(at, side) / 3 + 1, count));
  if (wanted > 0)
    apply_merges(at->ctx, at->model, side, merges, wanted, &at->trial);
  arena_rewind(at->ctx->memory, mark);
  return wanted > 0;
}

/* Refines the trial, merges what it can, and keeps it if it is the best yet. A
 * trial made from the best is not merged merely to end up there again. */
static bool judge_trial(search *at, bool fresh) {
  bool kept = false;
  for (bool merged = true; merged;) {
    refine_trial(at);
    if (excess(at, SENDERS) <= 0 && excess(at, RECEIVERS) <= 0 &&
        at->trial.evidence > bar(at)) {
      soft_copy(at->ctx, at->model, &at->trial, at->best);
      kept = true;
    }
    const double least = fresh ? -INFINITY : at->best->evidence;
    merged = shrink_side(at, SENDERS, least);
    merged |= shrink_side(at, RECEIVERS, least);
  }
  return kept;
}

static bool try_spectral(search *at, int ks, int kr) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  /* Many groups make k-means dear, and refinement redraws them anyway. */
  const int n_start = pieces(at->goal.n_start, pieces(max_int(ks, kr), 5));
  partition groups[2];
  for (int s = 0; s < 2; s++) {
    const spectral_request request = {s, min_int(ks, kr),
                                      s == SENDERS ? ks : kr, n_start,
                                      at->model->spec.weighted};
    int *const label = NEW_ZEROS(ctx, int, at->model->net->side[s].n);
    groups[s].k =
        request.k == 1 ? 1 : spectral_labels(ctx, at->space, request, label);
    groups[s].label = label;
  }
  soft_start(ctx, at->model, groups, &at->trial);
  arena_rewind(ctx->memory, mark);
  return judge_trial(at, true);
}

static bool try_splits(search *at, int side) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  int count = 0, gaining = 0;
  const split *const splits =
      propose_splits(ctx, at->model, at->best, side, at->round++, &count);
  const int room = at->goal.limit[side] - at->best->side[side].k;
  while (gaining < min_int(count, room) && splits[gaining].gain > 0)
    gaining++;
  /* First all that gain, together; then the best few, one at a time. */
  bool kept = false;
  for (int s = gaining > 1 ? -1 : 0; !kept && s < min_int(count, SPLITS_TRIED);
       s++) {
    soft_copy(ctx, at->model, at->best, &at->trial);
    apply_splits(ctx, at->model, side, splits + max_int(s, 0),
                 s < 0 ? gaining : 1, &at->trial);
    kept = judge_trial(at, false);
  }
  arena_rewind(ctx->memory, mark);
  return kept;
}

static bool try_merges(search *at, int side) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  int count = 0;
  const merge *const merges =
      propose_merges(ctx, at->model, at->best, side, &count);
  bool kept = false;
  for (int m = 0; !kept && m < min_int(count, MERGES_TRIED); m++) {
    soft_copy(ctx, at->model, at->best, &at->trial);
    apply_merges(ctx, at->model, side, merges + m, 1, &at->trial);
    kept = judge_trial(at, false);
  }
  arena_rewind(ctx->memory, mark);
  return kept;
}

static bool try_moves(search *at) {
  bool kept = try_splits(at, SENDERS);
  kept |= try_splits(at, RECEIVERS);
  if (!kept && !at->goal.exact) {
    kept = try_merges(at, SENDERS);
    kept |= try_merges(at, RECEIVERS);
  }
  if (kept)
    return true;
  split_both_sides(at->ctx, at->model, at->best, &at->trial);
  return judge_trial(at, false);
}

void search_groups(context *ctx, const soft_model *model, embedding *space,
                   search_goal goal, soft_fit *best, double *visited) {
  search at = {ctx,  model, space, goal, best, {.memory = best->memory},
               NULL, 0};
  at.visited = visited;
  best->evidence = -INFINITY;
  try_spectral(&at, 1, 1);
  const int ks = goal.limit[SENDERS], kr = goal.limit[RECEIVERS];
  if (ks + kr == 2)
    return;
  if (goal.exact) {
    /* A start with groups to spare can merge its way past a poor clustering. */
    const int spare = min_int(max_int(ks, kr) + (ks == kr), MAX_GROUPS);
    try_spectral(&at, ks, kr);
    try_spectral(&at, spare, spare);
  } else {
    for (int k = 2, failed = 0; k <= max_int(ks, kr) && failed < STARTS_FAILED;
         k += 1 + k / 5)
      failed = try_spectral(&at, k, k) ? 0 : failed + 1;
  }
  for (double before = best->evidence; try_moves(&at); before = best->evidence)
    if (best->evidence + ROUNDS_AHEAD * fabs(best->evidence - before) <
        goal.rival)
      return;
}
