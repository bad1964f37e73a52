#include "proposals.h"

#include <math.h>
#include <string.h>

enum { NOISES = 1024, MOST_PAIRS = 2 * MAX_GROUPS };

/* A class that holds less of a node than this adds nothing to its scores. */
static const double FAINT = 0.01;

proposer proposer_new(context *ctx, hard_fit *fit, uint64_t seed) {
  const soft_model *const model = fit->model;
  proposer made = {
      .fit = fit, .stream = {seed}, .pairs = NEW(ctx, used_pair, MOST_PAIRS)};
  for (int s = 0; s < 2; s++) {
    group_table longer = fit->side[s].table;
    longer.length += model->mix.parts;
    made.scores[s] = scores_new(ctx, &longer);
    made.scores[s].length = fit->side[s].table.length;
    made.logit[s] =
        NEW(ctx, double, ((size_t)model->mix.parts + 2) * made.scores[s].width);
  }
  const int noises = NOISES + MOST_PAIRS;
  made.gumbel = NEW(ctx, double, noises);
  for (int i = 0; i < noises; i++)
    made.gumbel[i] = rng_uniform(&made.stream);
  for (int twice = 0; twice < 2; twice++) {
    ctx->kernel->log(noises, made.gumbel);
    ctx->kernel->combine(noises, 0, made.gumbel, -1, made.gumbel);
  }
  const int *const n = model->layers->n;
  const int counts = row_width(ctx, max_int(n[0], n[1]) + 1);
  const double prior =
      model->spec.roles == LINKED ? fit->side[0].rows.mix.role_prior : 1;
  made.log_count = NEW(ctx, double, counts);
  for (int i = 0; i < counts; i++)
    made.log_count[i] = i + prior;
  ctx->kernel->log(counts, made.log_count);
  return made;
}

static void renew_scores(context *ctx, const hard_side *own,
                         group_scores *scores) {
  const arena_block *const mark = ctx->memory->newest;
  const mixture mix = with_log_means(ctx, own->rows.mix);
  scores_set(ctx, &mix, &own->table, scores);
  for (int p = 0; p < mix.parts; p++) {
    double *const sum = scores_part(scores, &own->table, 0, scores->length + p);
    memset(sum, 0, scores->width * sizeof(double));
    if (own->rows.part[p].all != NULL)
      ctx->kernel->add_product(1, own->table.others, scores->width,
                               (strided){own->rows.part[p].all, 0, 1},
                               scores_part(scores, &own->table, p, 0), sum);
  }
  arena_rewind(ctx->memory, mark);
}

void renew_proposals(context *ctx, proposer *guide, int sides) {
  const hard_side *const side = guide->fit->side;
  for (int s = 0; s < 2; s++)
    if (sides == BOTH || sides == s)
      renew_scores(ctx, &side[s], &guide->scores[s]);
  guide->n_pairs = 0;
  for (int g = 0; sides == BOTH && g < side[SENDERS].table.k; g++) {
    for (int h = 0; h < side[RECEIVERS].table.k; h++) {
      const int nodes = *hard_pair(guide->fit, g, h);
      if (nodes > 0 && guide->n_pairs < MOST_PAIRS)
        guide->pairs[guide->n_pairs++] =
            (used_pair){{g, h}, guide->log_count[nodes]};
    }
  }
}

void take_node(const context *ctx, proposer *guide, int side, int node) {
  hard_describe(ctx, guide->fit, side, node);
  const hard_side *const own = &guide->fit->side[side];
  const mixture *const mix = &own->rows.mix;
  const group_scores *const scores = &guide->scores[side];
  int end = own->start[mix->parts];
  for (int c = 0; mix->class_strength > 0 && c < mix->classes; c++) {
    own->entry[end] = own->table.classes_at + c;
    own->value[end] = own->row[own->table.classes_at + c];
    end += own->value[end] > FAINT;
  }
  const int count = mix->parts + 1, width = scores->width;
  own->start[count] = end;
  const scaled_rows rows = {
      {count, 0, own->start, own->entry, own->value}, 1, {NULL, NULL}};
  double *const logit = guide->logit[side], *const parts = logit + width;
  memset(logit, 0, (count + 1) * sizeof(double) * width);
  ctx->kernel->add_neighbours(&rows, 0, count, scores->weight, width, parts,
                              width);
  ctx->kernel->add_product(1, count, width, (strided){&(double){1}, 0, 0},
                           parts, logit);
}

const double *gumbel_noise(proposer *guide) {
  return guide->gumbel + rng_below(&guide->stream, NOISES);
}

static int weigh_pairs(const proposer *guide, const int from[2],
                       double *logit) {
  for (int p = 0; p < guide->n_pairs; p++) {
    const int *const to = guide->pairs[p].group;
    logit[p] = to[0] == from[0] || to[1] == from[1]
                   ? -INFINITY
                   : guide->pairs[p].log_count + guide->logit[0][to[0]] +
                         guide->logit[1][to[1]];
  }
  return guide->n_pairs;
}

static int weigh_groups(const proposer *guide, int side, int node, int from,
                        double *logit) {
  const hard_fit *const fit = guide->fit;
  const group_table *const table = &fit->side[side].table;
  const bool linked = fit->model->spec.roles == LINKED;
  const int other = linked ? fit->side[1 - side].label[node] : 0;
  for (int g = 0; g < table->k; g++) {
    const int company = !linked           ? (int)table->size[g]
                        : side == SENDERS ? *hard_pair(fit, g, other)
                                          : *hard_pair(fit, other, g);
    logit[g] = table->size[g] == 0 || g == from
                   ? -INFINITY
                   : guide->log_count[company] + guide->logit[side][g];
  }
  return table->k;
}

proposal propose(proposer *guide, int sides, int node, const int from[2],
                 double temperature) {
  double logit[MOST_PAIRS];
  const int count = sides == BOTH
                        ? weigh_pairs(guide, from, logit)
                        : weigh_groups(guide, sides, node, from[sides], logit);
  const double *const gumbel = gumbel_noise(guide);
  proposal best = {{STAYS, STAYS}, -INFINITY, -INFINITY, -INFINITY};
  int chosen = -1;
  for (int at = 0; at < count; at++) {
    const double noisy = logit[at] + temperature * gumbel[at];
    chosen = noisy > best.noisy ? at : chosen;
    best.noisy = at_least(noisy, best.noisy);
    best.top = at_least(logit[at], best.top);
  }
  if (chosen < 0)
    return best;
  best.logit = logit[chosen];
  if (sides == BOTH)
    memcpy(best.group, guide->pairs[chosen].group, sizeof best.group);
  else
    best.group[sides] = chosen;
  return best;
}
