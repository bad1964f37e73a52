#include "kicks.h"

#include "moves.h"

enum { INSIDE, ANNEAL, SPLIT, DISSOLVE, KINDS };

static void dissolve_group(climb *at, int side) {
  group_table table = soft_table(at->ctx, at->model, &at->trial, side);
  if (table.k == 1)
    return;
  table_remove_row(&table, rng_below(&at->stream, table.k));
  soft_assign(at->ctx, at->model, side, &table, &at->trial);
  soft_loosen(at->ctx, at->model, 1, 0, &at->stream, &at->trial);
}

/* Up to this share of the groups, the promising ones more often. */
static void split_some(climb *at, int side, double share) {
  int count = 0;
  split *const splits =
      propose_splits(at->ctx, at->model, &at->trial, side, at->round++, &count);
  const int wanted =
      min_int(count, 1 + rng_below(&at->stream, 1 + (int)(share * count)));
  for (int s = 0; s < wanted; s++) {
    const int other =
        s + rng_below(&at->stream, 1 + rng_below(&at->stream, count - s));
    const split taken = splits[other];
    splits[other] = splits[s];
    splits[s] = taken;
  }
  if (wanted > 0)
    apply_splits(at->ctx, at->model, side, splits, wanted, false, &at->trial);
}

bool try_kick(climb *at, int turn) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  const role_kind roles = at->model->spec.roles;
  const int side = rng_below(&at->stream, 2), kind = turn % KINDS;
  soft_copy(ctx, at->model, at->best, &at->trial);
  if (kind == DISSOLVE) {
    dissolve_group(at, side);
    split_some(at, side, 0);
  } else if (kind == INSIDE && roles != SEPARATE) {
    partition groups[2];
    split_inside(ctx, at->model, at->best, 0.3, &at->stream, groups);
    soft_start(ctx, at->model, groups, &at->trial);
    soft_tune(ctx, at->model, &at->trial);
  } else if (kind != ANNEAL) {
    split_some(at, side, 0.5);
    if (roles != SAME)
      split_some(at, 1 - side, 0.5);
  }
  soft_loosen(ctx, at->model, kind == ANNEAL ? 20 : 10, kind == ANNEAL ? 12 : 8,
              &at->stream, &at->trial);
  arena_rewind(ctx->memory, mark);
  return judge_trial(at, true);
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

bool try_crossing(climb *at, const soft_fit *with) {
  context *const ctx = at->ctx;
  const arena_block *const mark = ctx->memory->newest;
  partition groups[2];
  for (int s = 0; s < 2; s++)
    groups[s] = intersect(
        ctx, at->model->layers->n[s],
        (partition){at->best->side[s].k,
                    soft_labels(ctx, at->model, at->best, s)},
        (partition){with->side[s].k, soft_labels(ctx, at->model, with, s)});
  const bool kept = try_groups(at, groups);
  arena_rewind(ctx->memory, mark);
  return kept;
}
