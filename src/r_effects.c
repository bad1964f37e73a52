/* The entry point that takes node effects out of weights. */
#include "r_entries.h"

#include "node_effects.h"
#include "r_arguments.h"
#include "r_context.h"
#include "r_inspect.h"
#include "tie_shares.h"

/* The values of `matrix` number its distinct weights from 1. `labels` may be
 * NULL. */
SEXP r_effects(SEXP matrix, SEXP degrees, SEXP labels, SEXP control) {
  column_view a;
  if (view_columns(matrix, &a) != NULL || a.value == NULL ||
      a.start[a.columns] == 0)
    reject("matrix");
  const int edges = a.start[a.columns];
  int values = 1;
  for (int e = 0; e < edges; e++) {
    if (!(a.value[e] >= 1 && a.value[e] <= edges))
      reject("matrix");
    values = max_int(values, (int)a.value[e]);
  }
  const double *const degree[] = {
      as_doubles(element(degrees, "sender"), a.rows, 0, "set of degrees"),
      as_doubles(element(degrees, "receiver"), a.columns, 0, "set of degrees")};
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  const sparse_rows ranks = {a.columns, a.rows, a.start, a.index, a.value};
  const partition *const groups =
      Rf_isNull(labels)
          ? NULL
          : as_block_models(&ctx, labels, (int[]){a.rows, a.columns}, 1)
                ->groups;
  if (groups != NULL && max_int(groups[0].k, groups[1].k) > MAX_GROUPS)
    reject("set of labels");
  const node_effects found =
      fit_node_effects(&ctx, ranks, values, degree, groups);

  const char *names[] = {
      "sender",     "receiver", "low",   "high",        "evidence",
      "exhaustive", "share",    "block", "information", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, new_doubles(a.rows, found.effect[SENDERS]));
  SET_VECTOR_ELT(result, 1, new_doubles(a.columns, found.effect[RECEIVERS]));
  SET_VECTOR_ELT(result, 2, new_doubles(edges, found.low));
  SET_VECTOR_ELT(result, 3, new_doubles(edges, found.high));
  SET_VECTOR_ELT(result, 4, Rf_ScalarReal(found.evidence));
  SET_VECTOR_ELT(result, 5, Rf_ScalarLogical(found.exhaustive));
  if (values < edges)
    SET_VECTOR_ELT(result, 6, new_doubles(edges, tie_shares(&ctx, ranks)));
  for (int t = 0; groups != NULL && t < 2; t++) {
    const strided blocks = {t == 0 ? found.effect[2] : found.information, 1,
                            groups[0].k};
    SET_VECTOR_ELT(result, 7 + t, new_matrix(groups[0].k, groups[1].k, blocks));
  }
  release_owner(owner);
  UNPROTECT(2);
  return result;
}
