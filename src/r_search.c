/* Entry points for refinement and the search by evidence. */
#include "r_entries.h"

#include <limits.h>

#include "r_arguments.h"
#include "r_engine.h"
#include "search.h"

/* Labels and memberships, with the groups numbered by size. */
static void set_side(context *ctx, const soft_model *model, const soft_fit *fit,
                     int side, int *name, SEXP found) {
  const soft_side *const own = &fit->side[side];
  const int n = model->net->side[side].n;
  int *const label = soft_labels(ctx, model, fit, side);
  number_by_size(ctx, n, own->k, label, name);
  SET_VECTOR_ELT(found, side, new_labels(n, label));
  double *const member =
      REAL(SET_VECTOR_ELT(found, 2 + side, Rf_allocMatrix(REALSXP, n, own->k)));
  for (size_t i = 0; i < (size_t)n; i++)
    for (int g = 0; g < own->k; g++)
      member[(size_t)name[g] * n + i] = own->member[i * own->width + g];
}

static SEXP new_soft_fit(context *ctx, const soft_model *model,
                         const soft_fit *fit, SEXP visited) {
  const char *names[] = {
      "sender",   "receiver", "sender_membership", "receiver_membership",
      "evidence", "visited",  "soft_edges",        ""};
  SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
  int name[2][MAX_GROUPS];
  for (int s = 0; s < 2; s++)
    set_side(ctx, model, fit, s, name[s], found);
  const int ks = fit->side[SENDERS].k, kr = fit->side[RECEIVERS].k;
  double *const edges =
      REAL(SET_VECTOR_ELT(found, 6, Rf_allocMatrix(REALSXP, ks, kr)));
  for (int g = 0; g < ks; g++)
    for (int h = 0; h < kr; h++)
      edges[name[RECEIVERS][h] * ks + name[SENDERS][g]] =
          fit->blocks[g * kr + h];
  SET_VECTOR_ELT(found, 4, Rf_ScalarReal(fit->evidence));
  SET_VECTOR_ELT(found, 5, visited);
  UNPROTECT(1);
  return found;
}

SEXP r_refine(SEXP handle, SEXP model, SEXP spec) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const block_model start = as_model_of(&ctx, core, model);
  const soft_model soft = soft_model_new(&ctx, &core->net, as_spec(spec));
  soft_fit fit = {.memory = owner_arena(owner, KEPT)};
  soft_start(&ctx, &soft, start.groups, &fit);
  soft_refine(&ctx, &soft, R_NegInf, &fit);
  soft_drop_unoccupied(&ctx, &soft, &fit);
  SEXP result = PROTECT(new_soft_fit(&ctx, &soft, &fit, R_NilValue));
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

SEXP r_search(SEXP handle, SEXP goal) {
  const search_goal wanted = {
      {as_int(element(goal, "ks"), 1, MAX_GROUPS, "group count"),
       as_int(element(goal, "kr"), 1, MAX_GROUPS, "group count")},
      as_flag(element(goal, "exact"), "goal"),
      as_int(element(goal, "n_start"), 1, INT_MAX, "number of starts"),
      *as_doubles(element(goal, "rival"), 1, R_NegInf, "goal")};
  SEXP visited =
      PROTECT(Rf_allocMatrix(REALSXP, wanted.limit[0], wanted.limit[1]));
  double *const evidence = REAL(visited);
  for (int pair = 0; pair < wanted.limit[0] * wanted.limit[1]; pair++)
    evidence[pair] = R_NegInf;
  SEXP owner = PROTECT(new_owner());
  context ctx;
  engine *const core = enter_engine(handle, owner, &ctx);
  const soft_model soft =
      soft_model_new(&ctx, &core->net, as_spec(element(goal, "spec")));
  soft_fit best = {.memory = owner_arena(owner, KEPT)};
  search_groups(&ctx, &soft, &core->coarse, wanted, &best, evidence);
  SEXP found = PROTECT(new_soft_fit(&ctx, &soft, &best, visited));
  release_owner(owner);
  UNPROTECT(3);
  return found;
}
