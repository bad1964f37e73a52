/* The entry point that matches a model's means to degrees and block totals. */
#include "r_entries.h"

#include "matching.h"
#include "r_arguments.h"
#include "r_context.h"

static const int *as_nodes(context *ctx, SEXP nodes, size_t count, int n) {
  if (TYPEOF(nodes) != INTSXP || (size_t)XLENGTH(nodes) != count)
    reject("matrix");
  const int *const given = INTEGER(nodes);
  int *const node = NEW(ctx, int, count);
  for (size_t at = 0; at < count; at++) {
    if (given[at] < 1 || given[at] > n)
      reject("matrix");
    node[at] = given[at] - 1;
  }
  return node;
}

/* `sums` is like a model, with degrees for weights and block totals for `B`.
 * `left_out` has the `i` and `j` of the cells that do not count. */
SEXP r_match(SEXP sums, SEXP left_out, SEXP law, SEXP control) {
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  wanted_sums wanted = {.n = {Rf_length(element(sums, "sender")),
                              Rf_length(element(sums, "receiver"))},
                        .left_out = (size_t)Rf_xlength(element(left_out, "i"))};
  const block_model *const given = as_block_models(&ctx, sums, wanted.n, 1);
  if (given->mean == NULL || given->weight[SENDERS] == NULL)
    reject("model");
  wanted.total = given->mean;
  for (int s = 0; s < 2; s++) {
    wanted.groups[s] = given->groups[s];
    wanted.degree[s] = given->weight[s];
    wanted.end[s] = as_nodes(&ctx, element(left_out, s == SENDERS ? "i" : "j"),
                             wanted.left_out, wanted.n[s]);
  }
  const matched_model found = match_sums(&ctx, &wanted, as_law(law));

  const char *names[] = {"sender_weight", "receiver_weight", "B", ""};
  SEXP model = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int s = 0; s < 2; s++)
    SET_VECTOR_ELT(model, s, new_doubles(wanted.n[s], found.weight[s]));
  const int kr = wanted.groups[RECEIVERS].k;
  SET_VECTOR_ELT(model, 2,
                 new_matrix(wanted.groups[SENDERS].k, kr,
                            (strided){found.rate, (size_t)kr, 1}));
  release_owner(owner);
  UNPROTECT(2);
  return model;
}
