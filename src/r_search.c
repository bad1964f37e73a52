/* Entry points for refinement and the search by evidence. */
#include "r_entries.h"

#include <limits.h>

#include "r_arguments.h"
#include "r_engine.h"
#include "search.h"
#include "weights.h"

/* The columns of an n x k array with rows of `width`, under their new names. */
static SEXP new_columns(int n, const soft_side *own, const double *rows,
                        const int *name) {
  SEXP columns = Rf_allocMatrix(REALSXP, n, own->k);
  double *const out = REAL(columns);
  for (size_t i = 0; i < (size_t)n; i++)
    for (int g = 0; g < own->k; g++)
      out[(size_t)name[g] * n + i] = rows[i * own->width + g];
  return columns;
}

/* The posterior means or spreads, with a column for each layer. */
static SEXP new_weights(const soft_model *model, const soft_fit *fit, int side,
                        bool spread) {
  const int n = model->layers->n[side];
  SEXP weights = Rf_allocMatrix(REALSXP, n, model->layers->count);
  double *out = REAL(weights);
  for (int l = 0; l < model->layers->count; l++) {
    const layer_tuning tuning = tuning_of(model, fit, l);
    for (int i = 0; i < n; i++)
      *out++ =
          spread ? weight_spread(&tuning, side, i) : tuning.side[side].mean[i];
  }
  return weights;
}

/* `name` gets the groups' numbers by size. */
static SEXP new_side(context *ctx, const soft_model *model, const soft_fit *fit,
                     int side, bool likelihoods, int *name) {
  const char *names[] = {"label",  "membership", "weight",
                         "spread", "likelihood", ""};
  SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
  const soft_side *const own = &fit->side[side];
  const int n = model->layers->n[side];
  int *const label = soft_labels(ctx, model, fit, side);
  number_by_size(ctx, n, own->k, label, name);
  SET_VECTOR_ELT(found, 0, new_labels(n, label));
  const soft_side *const lead = model->spec.roles == SAME ? fit->side : own;
  SET_VECTOR_ELT(found, 1, new_columns(n, own, lead->member.at, name));
  for (int spread = 0; spread < 2 && model->spec.weighted; spread++)
    SET_VECTOR_ELT(found, 2 + spread, new_weights(model, fit, side, spread));
  if (model->spec.roles != SEPARATE && likelihoods)
    SET_VECTOR_ELT(found, 4, new_columns(n, own, own->likelihood.at, name));
  UNPROTECT(1);
  return found;
}

static SEXP new_rates(context *ctx, const soft_model *model,
                      const soft_fit *fit, int name[2][MAX_GROUPS]) {
  const mixture mix = mixture_of(model, fit, SENDERS);
  const group_table table = soft_table(ctx, model, fit, SENDERS);
  const int ks = table.k, kr = table.others;
  double *const rate = NEW(ctx, double, (size_t)ks *kr);
  SEXP rates = Rf_alloc3DArray(REALSXP, ks, kr, mix.channels);
  double *out = REAL(rates);
  for (int c = 0; c < mix.channels; c++, out += (size_t)ks * kr) {
    block_rates(ctx, &mix, &table, c, rate);
    for (int b = 0; b < ks * kr; b++)
      out[name[RECEIVERS][b % kr] * ks + name[SENDERS][b / kr]] = rate[b];
  }
  return rates;
}

static SEXP new_soft_fit(context *ctx, const soft_model *model,
                         const soft_fit *fit, bool likelihoods) {
  const char *names[] = {"sender",   "receiver", "rate",
                         "returned", "evidence", ""};
  SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
  int name[2][MAX_GROUPS];
  for (int s = 0; s < 2; s++)
    SET_VECTOR_ELT(found, s,
                   new_side(ctx, model, fit, s, likelihoods, name[s]));
  SET_VECTOR_ELT(found, 2, new_rates(ctx, model, fit, name));
  double *const returned = REAL(
      SET_VECTOR_ELT(found, 3, Rf_allocVector(REALSXP, model->layers->count)));
  for (int l = 0; l < model->layers->count; l++)
    returned[l] = *tuning_of(model, fit, l).returned;
  SET_VECTOR_ELT(found, 4, Rf_ScalarReal(fit->evidence));
  UNPROTECT(1);
  return found;
}

static soft_model as_soft_model(context *ctx, const engine *core, SEXP given,
                                bool tunes) {
  const model_spec spec =
      as_search_spec(given, core->layers.count, core->layers.one_mode);
  for (int l = 0; l < core->layers.count; l++) {
    const network *const net = &core->layers.at[l].net;
    bool fits = net->counts || !spec.law->valued;
    for (int e = 0; has_levels(spec, &core->layers.at[l]) && e < net->n_edges;
         e++)
      fits &= net->side[SENDERS].edges.value[e] <= MAX_GROUPS;
    if (!fits)
      reject("model");
  }
  return soft_model_new(ctx, &core->layers, spec, tunes);
}

SEXP r_refine(SEXP handle, SEXP model, SEXP settings) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const block_model *const start = as_models_of(&ctx, core, model);
  soft_model soft = as_soft_model(&ctx, core, element(settings, "spec"),
                                  !as_flag(element(settings, "quick"), "goal"));
  soft_fit fit = {.memory = owner_arena(owner, KEPT)};
  soft_from_labels(&ctx, &soft, start->groups, &fit);
  SEXP result = PROTECT(new_soft_fit(&ctx, &soft, &fit, true));
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

static soft_groups as_start(context *ctx, const engine *core, SEXP start) {
  static const char *const names[] = {"sender_membership",
                                      "receiver_membership"};
  const partition *const groups = as_models_of(ctx, core, start)->groups;
  soft_groups made = {.groups = {groups[SENDERS], groups[RECEIVERS]}};
  for (int s = 0; s < 2; s++) {
    SEXP member = element(start, names[s]);
    if (!Rf_isNull(member))
      made.member[s] =
          as_doubles(member, (R_xlen_t)core->layers.n[s] * groups[s].k, 0,
                     "set of memberships");
  }
  return made;
}

static search_plan as_plan(context *ctx, const engine *core, SEXP goal) {
  SEXP starts = element(goal, "starts");
  if (TYPEOF(starts) != VECSXP)
    reject("list of models");
  soft_groups *const given = NEW(ctx, soft_groups, Rf_length(starts));
  for (int at = 0; at < Rf_length(starts); at++)
    given[at] = as_start(ctx, core, VECTOR_ELT(starts, at));
  return (search_plan){
      {{as_int(element(goal, "ks"), 1, MAX_GROUPS, "group count"),
        as_int(element(goal, "kr"), 1, MAX_GROUPS, "group count")},
       as_flag(element(goal, "exact"), "goal"),
       as_int(element(goal, "n_start"), 1, INT_MAX, "number of starts"),
       *as_doubles(element(goal, "rival"), 1, R_NegInf, "goal")},
      Rf_length(starts),
      given,
      as_flag(element(goal, "spectral"), "goal"),
      *as_doubles(element(goal, "effort"), 1, 0, "goal")};
}

/* A row for each pair that was seen: ks, kr and the evidence. */
static SEXP new_visited(const double *visited, const int limit[2]) {
  int count = 0;
  for (int pair = 0; pair < limit[0] * limit[1]; pair++)
    count += visited[pair] > R_NegInf;
  SEXP table = Rf_allocMatrix(REALSXP, count, 3);
  double *const column[] = {REAL(table), REAL(table) + count,
                            REAL(table) + 2 * (size_t)count};
  for (int pair = 0, row = 0; pair < limit[0] * limit[1]; pair++) {
    if (visited[pair] == R_NegInf)
      continue;
    const int ks = pair % limit[0] + 1, kr = pair / limit[0] + 1;
    column[0][row] = ks;
    column[1][row] = kr;
    column[2][row++] = visited[pair];
  }
  return table;
}

SEXP r_search(SEXP handle, SEXP goal) {
  const char *names[] = {"best", "runs", "visited", "margin", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP owner = PROTECT(new_owner());
  context ctx;
  engine *const core = enter_engine(handle, owner, &ctx);
  ctx.seed = as_seed(element(goal, "seed"));
  const search_plan plan = as_plan(&ctx, core, goal);
  const int *const limit = plan.goal.limit;
  soft_model soft = as_soft_model(&ctx, core, element(goal, "spec"), true);
  if (soft.spec.roles == SAME && limit[0] != limit[1])
    reject("goal");
  search_result found = {.best = {.memory = owner_arena(owner, KEPT)},
                         .visited =
                             NEW(&ctx, double, (size_t)limit[0] * limit[1])};
  for (int pair = 0; pair < limit[0] * limit[1]; pair++)
    found.visited[pair] = R_NegInf;
  search_groups(&ctx, &soft, &core->coarse, plan, &found);
  SEXP best =
      SET_VECTOR_ELT(result, 0, new_soft_fit(&ctx, &soft, &found.best, false));
  SET_VECTOR_ELT(result, 2, new_visited(found.visited, limit));
  SET_VECTOR_ELT(result, 3, Rf_ScalarReal(soft_margin(&soft, &found.best)));
  soft_release(&found.best);
  SEXP ends = SET_VECTOR_ELT(result, 1, Rf_allocVector(VECSXP, found.runs));
  for (int r = 0; r < found.runs; r++) {
    SET_VECTOR_ELT(ends, r,
                   found.runs == 1
                       ? best
                       : new_soft_fit(&ctx, &soft, &found.run[r], false));
    soft_release(&found.run[r]);
  }
  release_owner(owner);
  UNPROTECT(2);
  return result;
}
