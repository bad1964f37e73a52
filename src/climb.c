#include "climb.h"

#include <math.h>

#include "moves.h"

/* A move that loses at first often wins once the other side has answered, so
 * this many of the best are refined whatever their gain. */
enum { SPLITS_TRIED = 3, MERGES_TRIED = 2 };

/* Loose sweeps that free the nodes of a start, or of the best. */
enum { LOOSE_SWEEPS = 10 };

/* What a first round of moves may gain, for each group and in all. */
static const double GAIN_BY_GROUP = 3, FIRST_GAIN = 10;

/* Larger spectral starts stop after this many in a row have failed, or at a
 * size from which splits are quicker. */
enum { STARTS_FAILED = 2, LARGEST_START = 20 };

/* The climb ends when this many more rounds, each as good as the last, would
 * leave it behind its rival. */
static const double ROUNDS_AHEAD = 8, STARTS_AHEAD = 5;

/* No climb makes up this much for each node, and so much more. */
static const double HOPELESS_BY_NODE = 0.1, HOPELESS = 200;

static int total_groups(const soft_fit *fit) {
  return fit->side[SENDERS].k + fit->side[RECEIVERS].k;
}

/* A move on one side of the same roles is a move on both. */
static int count_sides_of(const climb *at) {
  return at->model->spec.roles == SAME ? 1 : 2;
}

bool is_spent(const climb *at) {
  return *at->model->work > at->until;
}

static int excess(const climb *at, int side) {
  return at->trial.side[side].k - at->goal.limit[side];
}

/* The evidence that a fit must pass to replace another. Merely converging
 * further must not count as a gain. */
static double bar_for(const climb *at, const soft_fit *fit,
                      const soft_fit *than) {
  int more = -total_groups(than);
  for (int s = 0; s < 2; s++)
    more += min_int(fit->side[s].k, at->goal.limit[s]);
  if (at->goal.exact && more != 0 && isfinite(than->evidence))
    return more > 0 ? -INFINITY : INFINITY;
  return than->evidence + (more < 0 ? 0 : 10 * soft_tolerance(at->model, than));
}

static double bar(const climb *at) {
  return bar_for(at, &at->trial, at->best);
}

bool is_better(const climb *at, const soft_fit *fit, const soft_fit *than) {
  return fit->evidence > bar_for(at, fit, than);
}

static double hopeless_evidence(const climb *at) {
  const int *const n = at->model->layers->n;
  return at->goal.rival - HOPELESS - HOPELESS_BY_NODE * ((double)n[0] + n[1]);
}

static bool is_hopeless(const climb *at, double evidence) {
  return evidence < hopeless_evidence(at);
}

/* Groups that suited another model get no more than a look if they are far from
 * its evidence. */
static bool is_misplaced(const climb *at) {
  return at->borrowed && is_hopeless(at, at->trial.evidence);
}

static void refine_trial(climb *at) {
  soft_fit *const trial = &at->trial;
  if (at->borrowed) {
    soft_refine(at->ctx, at->model, hopeless_evidence(at), trial);
    if (is_misplaced(at))
      return;
  }
  soft_refine(at->ctx, at->model, bar(at) - at->slack, trial);
  if (trial->evidence > fmin(bar(at), at->best->evidence) - at->slack)
    soft_drop_unoccupied(at->ctx, at->model, trial);
  if (excess(at, SENDERS) > 0 || excess(at, RECEIVERS) > 0)
    return;
  double *const seen =
      at->visited + (trial->side[SENDERS].k - 1) +
      (size_t)(trial->side[RECEIVERS].k - 1) * at->goal.limit[SENDERS];
  if (trial->evidence > *seen && soft_is_occupied(at->ctx, at->model, trial))
    *seen = trial->evidence;
}

/* Makes the merges that the limit demands, and those that gain if they promise
 * an evidence above `least`. */
static bool shrink_side(climb *at, int side, double least) {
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

bool judge_trial(climb *at, bool fresh) {
  if (!fresh && is_spent(at))
    return false;
  bool kept = false;
  for (bool merged = true; merged;) {
    refine_trial(at);
    if (excess(at, SENDERS) <= 0 && excess(at, RECEIVERS) <= 0 &&
        at->trial.evidence > bar(at) &&
        (!is_misplaced(at) ||
         soft_is_occupied(at->ctx, at->model, &at->trial))) {
      soft_copy(at->ctx, at->model, &at->trial, at->best);
      kept = true;
    }
    if (is_misplaced(at))
      break;
    const double least = fresh ? -INFINITY : at->best->evidence;
    merged = shrink_side(at, SENDERS, least);
    merged |= count_sides_of(at) > 1 && shrink_side(at, RECEIVERS, least);
  }
  return kept;
}

bool try_groups(climb *at, const partition groups[2]) {
  soft_copy_tuning(at->ctx, at->model, at->best, &at->trial);
  soft_start(at->ctx, at->model, groups, &at->trial);
  soft_loosen(at->ctx, at->model, at->borrowed ? 2 : LOOSE_SWEEPS, 0,
              &at->stream, &at->trial);
  soft_tune(at->ctx, at->model, &at->trial);
  return judge_trial(at, true);
}

bool try_spectral(climb *at, int ks, int kr) {
  context *const ctx = at->ctx;
  const layer_set *const layers = at->model->layers;
  const arena_block *const mark = ctx->memory->newest;
  /* Many groups make k-means dear, and refinement redraws them anyway. */
  const int n_start = pieces(at->goal.n_start, pieces(max_int(ks, kr), 5));
  const int k[2] = {ks, kr};
  partition groups[2];
  for (int s = 0; s < count_sides_of(at); s++) {
    const spectral_request request = {
        count_sides_of(at) == 1 ? BOTH_SIDES : s,
        min_int(min_int(k[s], k[1 - s] * layers->count),
                at->goal.exact ? MAX_GROUPS : 2 * LARGEST_START),
        k[s], n_start, at->model->spec.weighted};
    int *const label = NEW_ZEROS(ctx, int, layers->n[s]);
    groups[s].k =
        request.k == 1 ? 1 : spectral_labels(ctx, at->space, request, label);
    groups[s].label = label;
  }
  const bool kept = try_groups(at, groups);
  arena_rewind(ctx->memory, mark);
  return kept;
}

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
  for (int s = gaining > 1 ? -1 : 0; !kept && s < min_int(count, SPLITS_TRIED);
       s++) {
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

static bool try_merges(climb *at, int side) {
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

static bool try_nodes(climb *at) {
  soft_copy(at->ctx, at->model, at->best, &at->trial);
  soft_loosen(at->ctx, at->model, LOOSE_SWEEPS, 0, &at->stream, &at->trial);
  return judge_trial(at, false);
}

bool try_moves(climb *at) {
  if (is_spent(at))
    return false;
  bool kept = try_splits(at, SENDERS);
  kept |= try_splits(at, RECEIVERS);
  kept |= try_nodes(at);
  for (int s = 0; !kept && !at->goal.exact && s < count_sides_of(at); s++)
    kept = try_merges(at, s);
  if (kept || is_spent(at))
    return kept;
  split_both_sides(at->ctx, at->model, at->best, &at->trial);
  return judge_trial(at, false);
}

void try_spectral_starts(climb *at) {
  const int ks = at->goal.limit[SENDERS], kr = at->goal.limit[RECEIVERS];
  if (at->goal.exact) {
    /* A start with groups to spare can merge its way past a poor clustering. */
    const int spare = min_int(max_int(ks, kr) + (ks == kr), MAX_GROUPS);
    try_spectral(at, ks, kr);
    try_spectral(at, spare, spare);
    return;
  }
  const int most = min_int(max_int(ks, kr), LARGEST_START);
  for (int k = 2, failed = 0; k <= most && failed < STARTS_FAILED;
       k += 1 + k / 2) {
    const double before = at->best->evidence;
    failed = try_spectral(at, k, k) ? 0 : failed + 1;
    if (k > 5 &&
        is_hopeless(at, at->best->evidence +
                            STARTS_AHEAD * (at->best->evidence - before)))
      return;
  }
}

bool is_in_reach(const climb *at) {
  return at->best->evidence + FIRST_GAIN +
             GAIN_BY_GROUP * total_groups(at->best) >
         at->goal.rival;
}

void climb_on(climb *at) {
  for (bool worthwhile = true; worthwhile;) {
    const double before = at->best->evidence, work = *at->model->work;
    const bool kept = try_moves(at);
    const double gain = fabs(at->best->evidence - before);
    const bool filling = at->goal.exact &&
                         total_groups(at->best) < at->goal.limit[SENDERS] +
                                                      at->goal.limit[RECEIVERS];
    worthwhile =
        kept && (filling ||
                 (gain * at->model->work_for_nat > *at->model->work - work &&
                  at->best->evidence + ROUNDS_AHEAD * gain >= at->goal.rival));
  }
}
