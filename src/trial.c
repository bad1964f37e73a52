#include "trial.h"

#include <math.h>

#include "moves.h"
#include "weights.h"

/* No climb makes up this much for each node, and so much more. */
static const double HOPELESS_BY_NODE = 0.1, HOPELESS = 200;

/* Nor do so many more tunings, each as good as the last. */
static const double TUNINGS_AHEAD = 10;

static const double LARGE_GROUP = 1000;

/* With this share of weights that lag, a draw is tuned before any sweep. */
static const double LAGGING_SHARE = 0.02;
enum { LAGGING_TUNINGS = 2 };

bool are_large(const climb *at, int groups) {
  const int *const n = at->model->layers->n;
  return (double)n[SENDERS] + n[RECEIVERS] > LARGE_GROUP * groups;
}

int long_shots(const climb *at, int wanted) {
  return are_large(at, total_groups(at->best)) ? 1 : wanted;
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
  const double margin = at->slack > 0 ? soft_tolerance(at->model, than)
                                      : soft_margin(at->model, than);
  return than->evidence + (more < 0 ? 0 : margin);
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

bool is_hopeless(const climb *at, double evidence) {
  return evidence < hopeless_evidence(at);
}

/* Groups that suited another model get no more than a look if they are far from
 * its evidence. */
static bool is_misplaced(const climb *at) {
  return at->borrowed && is_hopeless(at, at->trial.evidence);
}

static bool returns_ties(const climb *at) {
  bool any = false;
  for (int l = 0; l < at->model->layers->count; l++)
    any |= *tuning_of(at->model, &at->trial, l).returned > 0;
  return any;
}

/* Borrowed groups start with the tuning of one group, to which dense groups
 * look like returned ties. Unlearning those takes many tunings. */
static void unlearn_ties(climb *at) {
  for (double gain = INFINITY;
       is_misplaced(at) && returns_ties(at) &&
       !is_hopeless(at, at->trial.evidence + TUNINGS_AHEAD * gain);) {
    const double before = at->trial.evidence;
    soft_tune(at->ctx, at->model, &at->trial);
    soft_sweep(at->ctx, at->model, 1, &at->trial);
    gain = at->trial.evidence - before;
  }
}

static void refine_trial(climb *at) {
  soft_fit *const trial = &at->trial;
  if (at->borrowed) {
    soft_refine(at->ctx, at->model, hopeless_evidence(at), trial);
    unlearn_ties(at);
    if (is_misplaced(at) && isfinite(at->best->evidence))
      return;
  }
  if (!is_misplaced(at))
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
static bool shrink_trial(climb *at, double least) {
  const int over = max_int(excess(at, SENDERS), excess(at, RECEIVERS));
  if (at->goal.exact && over <= 0)
    return false;
  const arena_block *const mark = at->ctx->memory->newest;
  const bool allowed[] = {over <= 0 || excess(at, SENDERS) > 0,
                          over <= 0 || excess(at, RECEIVERS) > 0};
  int count = 0, wanted = 0;
  /* Of many bold merges at once, some would lose more than the rest gain. */
  const bool bold = at->bold || !are_many(total_groups(&at->trial));
  const merge *const merges =
      propose_merges(at->ctx, at->model, &at->trial, allowed, bold, &count);
  /* Among few groups, one merge changes what the next would gain. */
  count = min_int(count, max_int((total_groups(&at->trial) - 4) / 3, 1));
  double promise = at->trial.evidence;
  while (over <= 0 && wanted < count && merges[wanted].gain > 0)
    promise += merges[wanted++].gain;
  wanted = promise > least ? wanted : 0;
  if (over > 0) {
    const int fewest = allowed[0] && allowed[1]
                           ? min_int(excess(at, SENDERS), excess(at, RECEIVERS))
                           : over;
    wanted = min_int(fewest / 3 + 1, count);
  }
  if (wanted > 0)
    apply_merges(at->ctx, at->model, merges, wanted, &at->trial);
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
    merged = shrink_trial(at, fresh ? -INFINITY : at->best->evidence);
  }
  return kept;
}

void adopt_trial(climb *at) {
  at->best->evidence = -INFINITY;
  judge_trial(at, true);
}

void polish_best(climb *at) {
  if (!at->best->hasty)
    return;
  soft_copy(at->ctx, at->model, at->best, &at->trial);
  soft_refine(at->ctx, at->model, -INFINITY, &at->trial);
  const bool whole = soft_is_occupied(at->ctx, at->model, &at->trial);
  /* Until its sides agree, a fit of the same roles may overstate its evidence.
   */
  if (whole && (at->trial.evidence > at->best->evidence ||
                at->model->spec.roles == SAME))
    soft_copy(at->ctx, at->model, &at->trial, at->best);
  at->best->hasty = false;
}

static bool has_lagging(const climb *at) {
  const layer_set *const layers = at->model->layers;
  int most = 0;
  for (int l = 0; l < layers->count; l++)
    most = max_int(most, count_lagging(at->model, &at->trial, l));
  return most > LAGGING_SHARE * ((double)layers->n[0] + layers->n[1]);
}

void draw_trial(climb *at, annealing plan, partition groups[2]) {
  const int k = groups[SENDERS].k + groups[RECEIVERS].k;
  const bool large = are_large(at, k);
  if (!large)
    draw_groups(at->ctx, at->model, &at->trial, plan, &at->stream, groups);
  soft_start(at->ctx, at->model, groups, &at->trial);
  /* Under their old bounds, a sweep would send nodes of likely edges back. */
  for (int t = 0; t < LAGGING_TUNINGS && has_lagging(at); t++)
    soft_tune(at->ctx, at->model, &at->trial);
  /* Weights that were tuned to hard labels would have to be tuned again. */
  if (large || (are_many(k) && at->model->tunes))
    soft_sweep(at->ctx, at->model, large ? QUICK_SWEEPS : 1, &at->trial);
  soft_tune(at->ctx, at->model, &at->trial);
  /* Groups that will plainly merge are not worth refining apart. */
  if (are_many(k) && !large) {
    soft_sweep(at->ctx, at->model, QUICK_SWEEPS, &at->trial);
    shrink_trial(at, -INFINITY);
  }
}
