#include "r_engine.h"

#include <limits.h>

#include "r_arguments.h"
#include "r_entries.h"

/* The columns of a dgCMatrix, checked again here: C must never trust that a
 * saved or edited object went through the validator. */
static sparse_rows as_columns(SEXP slots, bool one_mode) {
  SEXP start = element(slots, "p"), index = element(slots, "i");
  SEXP value = element(slots, "x");
  const int most = INT_MAX / 2;
  sparse_rows a = {as_int(element(slots, "columns"), 1, most, "matrix"),
                   as_int(element(slots, "rows"), 1, most, "matrix"), NULL,
                   NULL, NULL};
  if (TYPEOF(start) != INTSXP || XLENGTH(start) != a.rows + 1 ||
      TYPEOF(index) != INTSXP || (one_mode && a.rows != a.columns))
    reject("matrix");
  a.start = INTEGER(start);
  a.index = INTEGER(index);
  bool broken = a.start[0] != 0 || a.start[a.rows] != XLENGTH(index) ||
                XLENGTH(index) == 0;
  for (int j = 0; j < a.rows; j++)
    broken |= a.start[j] > a.start[j + 1];
  for (int j = 0; j < a.rows && !broken; j++) {
    const int diagonal = one_mode ? j : -1;
    int previous = -1;
    for (int e = a.start[j]; e < a.start[j + 1]; previous = a.index[e++])
      broken |= (a.index[e] <= previous) | (a.index[e] == diagonal);
    broken |= previous >= a.columns;
  }
  if (broken)
    reject("matrix");
  if (Rf_isNull(value))
    return a;
  a.value = as_doubles(value, XLENGTH(index), 1, "matrix");
  /* Far larger counts would overflow the evidence. */
  for (int e = 0; e < a.start[a.rows]; e++)
    if (a.value[e] > 0x1p53)
      reject("matrix");
  return a;
}

SEXP r_open(SEXP slots, SEXP control) {
  const bool one_mode = as_flag(element(slots, "one_mode"), "matrix");
  const sparse_rows columns = as_columns(slots, one_mode);
  const int layout =
      as_int(element(control, "layout"), LAYOUT_AUTO, LAYOUT_PACKED, "layout");
  SEXP handle = PROTECT(new_owner());
  R_SetExternalPtrProtected(handle, PROTECT(Rf_list2(control, slots)));
  context ctx = new_context(control, owner_arena(handle, SCRATCH));
  engine *const made = NEW(&ctx, engine, 1);
  network_build(&ctx, &columns, one_mode, (network_layout)layout, &made->net);
  const truncated_svd empty = {.memory = owner_arena(handle, KEPT)};
  made->exact = (embedding){
      &made->net, as_flag(element(control, "even_degrees"), "model"),
      as_solver_settings(element(control, "embedding")), empty};
  made->coarse = (embedding){&made->net, true, {0.005, 60}, empty};
  owner_contents(handle)->root = made;
  UNPROTECT(2);
  return handle;
}

engine *enter_engine(SEXP handle, SEXP owner, context *ctx) {
  const owned *const memory = owner_contents(handle);
  if (memory == NULL || memory->root == NULL)
    reject("network handle");
  *ctx = new_context(CAR(R_ExternalPtrProtected(handle)),
                     owner_arena(owner, SCRATCH));
  return memory->root;
}

SEXP r_close(SEXP handle) {
  release_owner(handle);
  return R_NilValue;
}

block_model as_model_of(context *ctx, const engine *core, SEXP model) {
  const int n[2] = {core->net.side[SENDERS].n, core->net.side[RECEIVERS].n};
  const block_model given = as_block_model(ctx, model, n);
  if (max_int(given.groups[0].k, given.groups[1].k) > MAX_GROUPS)
    reject("set of labels");
  return given;
}

block_model complete_model(context *ctx, const engine *core, block_model given,
                           bool weighted) {
  if (given.mean != NULL && (!weighted || given.weight[0] != NULL))
    return given;
  block_model estimate =
      blocks_estimate(ctx, &core->net, given.groups, weighted);
  if (given.mean != NULL)
    estimate.mean = given.mean;
  return estimate;
}
