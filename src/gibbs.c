#include "gibbs.h"

#include <math.h>
#include <string.h>

#include "retuning.h"
#include "roles.h"

/* Proposals go by posterior means, and so do small groups no justice. This
 * share of them is wild: a much hotter one or, for a part of those, a new
 * group. */
static const double WILD_SHARE = 0.2, BIRTH_SHARE = 0.05, WILD_HEAT = 4;

/* A node sits sweeps out if it is sure of its group, or has few edges. */
static const double SURE_LEAD = 2, WAIT_BY_NAT = 1.5, LONGEST_WAIT = 8;

/* The sweeps of all nodes that end a local draw. */
enum { CLOSING_SWEEPS = 6 };

typedef struct {
  proposer guide;
  hard_fit *fit;
  retuning *retuned[2];
  double temperature;
  unsigned char *wait[BOTH + 1]; /* sweeps until each node's next visit */
  const bool *held[2];           /* NULL if no node is */
  double visits, weighed;
} sampler;

/* What the numbers of groups add, if a step out and in changes them. */
static double count_gain(const hard_fit *fit, const hard_step *out,
                         const hard_step *in) {
  const hard_side *const side = fit->side;
  int k[2];
  for (int s = 0; s < 2; s++) {
    const double *const size = side[s].table.size;
    k[s] = side[s].occupied;
    if (out->group[s] != STAYS)
      k[s] += (size[in->group[s]] == 0) - (size[out->group[s]] == 1);
  }
  if (k[0] == side[0].occupied && k[1] == side[1].occupied)
    return 0;
  const int s = out->group[SENDERS] == STAYS, n = fit->model->layers->n[s];
  mixture mix = side[s].rows.mix;
  mix.roles = fit->model->spec.roles;
  return count_evidence(&mix, n, k[s], k[1 - s]) -
         count_evidence(&mix, n, side[s].occupied, side[1 - s].occupied);
}

static bool find_empty(const hard_fit *fit, const int from[2], int to[2]) {
  for (int s = 0; s < 2; s++) {
    to[s] = STAYS;
    if (from[s] == STAYS)
      continue;
    if (fit->side[s].occupied == fit->side[s].table.k)
      return false;
    for (to[s] = 0; fit->side[s].table.size[to[s]] > 0;)
      to[s]++;
  }
  return true;
}

/* Staying is weighed exactly, and competes with the proposals. The winner is
 * then weighed exactly too, and taken by how far that bears the proposal out.
 * Returns how far the node's own groups lead the rest. */
static double visit(const context *ctx, sampler *at, int sides, int node) {
  proposer *const guide = &at->guide;
  hard_step out, in;
  out.sign = -1;
  in.sign = 1;
  for (int s = 0; s < 2; s++) {
    const bool moves = sides == BOTH || sides == s;
    out.group[s] = moves ? at->fit->side[s].label[node] : STAYS;
    out.row[s] = at->fit->side[s].row;
    if (moves) {
      take_node(ctx, guide, s, node);
      retuning_score(ctx, at->retuned[s]);
    }
  }
  hard_weigh(ctx, at->fit, NULL, &out);
  const double stay =
      guide->log_count[hard_company(at->fit, out.group, node) - 1] - out.gain;
  const double luck = rng_uniform(&guide->stream), heat = at->temperature;
  proposal to = propose(guide, sides, node, out.group,
                        luck < WILD_SHARE ? WILD_HEAT : heat);
  const double lead = stay - to.top;
  const int first = sides == RECEIVERS;
  const bool direct = luck < WILD_SHARE ||
                      at->fit->side[first].table.size[out.group[first]] == 1;
  if ((luck < BIRTH_SHARE && !find_empty(at->fit, out.group, to.group)) ||
      to.group[first] == STAYS ||
      (!direct && to.noisy < stay + heat * *gumbel_noise(guide)))
    return lead;
  memcpy(in.group, to.group, sizeof in.group);
  double retuned = 0;
  for (int s = 0; s < 2; s++)
    retuned += retuning_plan(ctx, at->retuned[s], &in);
  hard_weigh(ctx, at->fit, &out, &in);
  at->weighed++;
  const double go = guide->log_count[hard_company(at->fit, in.group, node)] +
                    in.gain + retuned + count_gain(at->fit, &out, &in);
  const double gain = go - (direct ? stay : to.logit);
  if (gain < 0 && gain < heat * log(rng_uniform(&guide->stream)))
    return lead;
  hard_take_step(ctx, at->fit, node, &out);
  for (int s = 0; s < 2; s++)
    retuning_make(at->retuned[s], &in);
  hard_take_step(ctx, at->fit, node, &in);
  return 0;
}

/* The mean degree over the node's own. */
static double smallness(const layer_set *layers, int sides, int node) {
  double degree = 0.5, mean = 0;
  for (int s = sides % 2; s <= min_int(sides, RECEIVERS); s++) {
    mean += layers->edges / layers->n[s];
    for (int l = 0; l < layers->count; l++) {
      const int *const start = layers->at[l].net.side[s].edges.start + node;
      degree += start[1] - start[0];
    }
  }
  return mean / degree;
}

static void sweep(context *ctx, sampler *at, int sides) {
  const layer_set *const layers = at->fit->model->layers;
  renew_proposals(ctx, &at->guide, sides);
  const bool *const held = at->held[sides % 2];
  for (int node = 0; node < layers->n[sides % 2]; node++) {
    if (held != NULL && held[node])
      continue;
    unsigned char *const wait = at->wait[sides] + node;
    if (*wait > 0) {
      --*wait;
      continue;
    }
    const double lead = visit(ctx, at, sides, node) / at->temperature;
    const double rest = at_least(WAIT_BY_NAT * (lead - SURE_LEAD),
                                 smallness(layers, sides, node));
    *wait = (unsigned char)(rest < LONGEST_WAIT ? rest : LONGEST_WAIT);
    at->visits += 1 + (sides == BOTH);
    work_done(ctx, 100 + 5.0 * at->fit->side[sides % 2].table.length);
  }
}

/* All nodes but those of one group, and of the groups that they might go to. */
static const bool *hold_unlike(context *ctx, sampler *at, int side,
                               int groups) {
  enum { TRIES_BY_GROUP = 20 };
  proposer *const guide = &at->guide;
  const int n = at->fit->model->layers->n[side];
  const int *const label = at->fit->side[side].label;
  bool freed[MAX_GROUPS] = {false};
  renew_proposals(ctx, guide, side);
  freed[label[rng_below(&guide->stream, n)]] = true;
  for (int left = groups - 1, tries = 0;
       left > 0 && tries < TRIES_BY_GROUP * groups; tries++) {
    int node = rng_below(&guide->stream, n);
    while (!freed[label[node]])
      node = rng_below(&guide->stream, n);
    take_node(ctx, guide, side, node);
    const int from[] = {label[node], label[node]};
    const int to = propose(guide, side, node, from, WILD_HEAT).group[side];
    if (to != STAYS && !freed[to]) {
      freed[to] = true;
      left--;
    }
  }
  bool *const held = NEW(ctx, bool, n);
  for (int i = 0; i < n; i++)
    held[i] = !freed[label[i]];
  return held;
}

void draw_groups(context *ctx, const soft_model *model, soft_fit *fit,
                 annealing plan, rng *stream, partition groups[2]) {
  const int *const n = model->layers->n;
  int *const label[] = {NEW(ctx, int, n[SENDERS]), NEW(ctx, int, n[RECEIVERS])};
  const arena_block *const mark = ctx->memory->newest;
  hard_fit hard = hard_fit_new(ctx, model, fit, groups);
  sampler at = {.guide = proposer_new(ctx, &hard, rng_next(stream)),
                .fit = &hard};
  for (int sides = 0; sides <= BOTH; sides++)
    at.wait[sides] = NEW_ZEROS(ctx, unsigned char, n[sides % 2]);
  for (int s = 0; s < 2; s++)
    at.retuned[s] = retuning_new(ctx, &at.guide, fit, s);
  const role_kind roles = model->spec.roles;
  for (int s = 0; s < 2 && plan.local_groups > 0; s++)
    at.held[s] = s == RECEIVERS && roles != SEPARATE
                     ? at.held[SENDERS]
                     : hold_unlike(ctx, &at, s, plan.local_groups);
  for (int done = 0; done < plan.sweeps; done++) {
    if (done == plan.sweeps - CLOSING_SWEEPS)
      at.held[SENDERS] = at.held[RECEIVERS] = NULL;
    at.temperature =
        plan.first + (plan.last - plan.first) * (done + 1) / plan.sweeps;
    if (roles == SAME || (roles == LINKED && done % 2 == 0)) {
      sweep(ctx, &at, BOTH);
    } else {
      sweep(ctx, &at, SENDERS);
      sweep(ctx, &at, RECEIVERS);
    }
  }
  for (int s = 0; s < 2; s++) {
    memcpy(label[s], hard.side[s].label, n[s] * sizeof(int));
    groups[s] = (partition){
        number_by_size(ctx, n[s], hard.side[s].table.k, label[s], NULL),
        label[s]};
  }
  const double row = 2.0 * (groups[0].k + groups[1].k) * model->mix.parts;
  const double degree = 2 * model->layers->edges / ((double)n[0] + n[1]);
  *model->work += at.visits * (60 + 2 * degree + row) + 2 * at.weighed * row;
  arena_rewind(ctx->memory, mark);
}
