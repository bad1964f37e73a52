#include "starts.h"

/* Larger spectral starts stop after this many in a row have failed, or at a
 * size from which splits are quicker. */
enum { STARTS_FAILED = 2, LARGEST_START = 20 };

/* They also stop when this many more, each as good as the last, would leave no
 * hope. */
static const double STARTS_AHEAD = 2.5;

/* Groups that suited another model need less freeing than a clustering does. */
static void free_nodes(climb *at, soft_groups *start) {
  static const annealing brief = {8, 1, 1, 0};
  partition *const groups = start->groups;
  const int k = groups[SENDERS].k + groups[RECEIVERS].k;
  const bool few_and_small = !are_many(k) && !are_large(at, k);
  const bool drawn = !few_and_small && !at->borrowed;
  if (few_and_small)
    start->member[SENDERS] = start->member[RECEIVERS] = NULL;
  if (!drawn || !are_large(at, k))
    soft_resume(at->ctx, at->model, start, &at->trial);
  if (few_and_small)
    soft_loosen(at->ctx, at->model, at->borrowed ? QUICK_SWEEPS : LOOSE_SWEEPS,
                &at->trial);
  if (drawn)
    draw_trial(at, brief, groups);
  else
    soft_tune(at->ctx, at->model, &at->trial);
}

bool try_groups(climb *at, soft_groups start) {
  const arena_block *const mark = at->ctx->memory->newest;
  start.groups[RECEIVERS] = start.groups[at->model->spec.roles != SAME];
  soft_copy_tuning(at->ctx, at->model, at->best, &at->trial);
  free_nodes(at, &start);
  arena_rewind(at->ctx->memory, mark);
  return judge_trial(at, true);
}

bool try_spectral(climb *at, int ks, int kr) {
  context *const ctx = at->ctx;
  const layer_set *const layers = at->model->layers;
  const arena_block *const mark = ctx->memory->newest;
  /* Many groups make k-means dear, and refinement redraws them anyway. */
  const int n_start = pieces(at->goal.n_start, pieces(max_int(ks, kr), 5));
  const bool same = at->model->spec.roles == SAME;
  const int k[2] = {ks, kr};
  partition groups[2];
  for (int s = 0; s < 2 - same; s++) {
    const spectral_request request = {
        same ? BOTH_SIDES : s,
        min_int(min_int(k[s], k[1 - s] * layers->count),
                at->goal.exact ? MAX_GROUPS : 2 * LARGEST_START),
        k[s],
        n_start,
        at->model->spec.weighted,
        0};
    int *const label = NEW_ZEROS(ctx, int, layers->n[s]);
    groups[s].k =
        request.k == 1 ? 1 : spectral_labels(ctx, at->space, request, label);
    groups[s].label = label;
  }
  const bool kept =
      try_groups(at, (soft_groups){.groups = {groups[0], groups[1]}});
  arena_rewind(ctx->memory, mark);
  return kept;
}

bool start_spectrally(climb *at) {
  const int ks = at->goal.limit[SENDERS], kr = at->goal.limit[RECEIVERS];
  if (at->goal.exact) {
    /* A start with groups to spare can merge its way past a poor clustering. */
    const int spare = min_int(max_int(ks, kr) + (ks == kr), MAX_GROUPS);
    try_spectral(at, ks, kr);
    try_spectral(at, spare, spare);
    return true;
  }
  const int most = min_int(
      max_int(ks, kr), LARGEST_START / (1 + are_large(at, LARGEST_START / 2)));
  double gain = 0;
  for (int k = 2, failed = 0;
       k <= most && failed < long_shots(at, STARTS_FAILED); k += 1 + k / 2) {
    const double before = at->best->evidence;
    const bool kept = try_spectral(at, k, k);
    const bool enough =
        are_large(at, 2 * k) &&
        max_int(at->best->side[0].k, at->best->side[1].k) < k - k / 5;
    failed = kept && !enough ? 0 : failed + 1;
    /* One poor clustering says little of the next. */
    gain = at_least(at->best->evidence - before, k > 2 ? gain / 2 : 0);
    if (k > 5 && is_hopeless(at, at->best->evidence + STARTS_AHEAD * gain))
      return false;
  }
  return are_many(total_groups(at->best)) ||
         !is_hopeless(at, at->best->evidence);
}

static int largest(const int *size, int first, int end) {
  int best = first;
  for (int part = first; part < end; part++)
    best = size[part] > size[best] ? part : best;
  return best;
}

/* The groups of `a`, from which the largest of their other parts in `b` break
 * away, until there are twice as many. */
static partition intersect(context *ctx, int n, partition a, partition b) {
  int *const size = NEW_ZEROS(ctx, int, (size_t)a.k *b.k);
  int *const name = NEW(ctx, int, (size_t)a.k *b.k);
  int *const label = NEW(ctx, int, n);
  for (int i = 0; i < n; i++)
    size[a.label[i] * b.k + b.label[i]]++;
  for (int part = 0; part < a.k * b.k; part++)
    name[part] = part / b.k;
  for (int g = 0; g < a.k; g++)
    size[largest(size, g * b.k, (g + 1) * b.k)] = 0;
  int k = a.k;
  while (k < min_int(2 * a.k + 1, MAX_GROUPS)) {
    const int part = largest(size, 0, a.k * b.k);
    if (size[part] < 2)
      break;
    name[part] = k++;
    size[part] = 0;
  }
  for (int i = 0; i < n; i++)
    label[i] = name[a.label[i] * b.k + b.label[i]];
  return (partition){k, label};
}

static bool try_intersection(climb *at, const partition a[2],
                             const partition b[2]) {
  const arena_block *const mark = at->ctx->memory->newest;
  soft_groups start = {.member = {NULL, NULL}};
  for (int s = 0; s < 2; s++)
    start.groups[s] = intersect(at->ctx, at->model->layers->n[s], a[s], b[s]);
  const bool kept = try_groups(at, start);
  arena_rewind(at->ctx->memory, mark);
  return kept;
}

bool try_pairs(climb *at, const partition groups[2]) {
  return try_intersection(at, groups,
                          (partition[]){groups[RECEIVERS], groups[SENDERS]});
}

bool try_crossing(climb *at, const soft_fit *with) {
  const arena_block *const mark = at->ctx->memory->newest;
  partition own[2], other[2];
  soft_partitions(at->ctx, at->model, at->best, own);
  soft_partitions(at->ctx, at->model, with, other);
  const bool kept = try_intersection(at, own, other);
  arena_rewind(at->ctx->memory, mark);
  return kept;
}
