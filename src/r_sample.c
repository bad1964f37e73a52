/* The entry point that draws a network's edges. */
#include "r_entries.h"

#include "r_arguments.h"
#include "r_context.h"
#include "sample.h"

SEXP r_sample(SEXP model, SEXP one_mode, SEXP spec, SEXP control) {
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  edge_law law = {.n = {Rf_length(element(model, "sender")),
                        Rf_length(element(model, "receiver"))},
                  .one_mode = as_flag(one_mode, "model"),
                  .cell = as_spec(spec).law};
  law.model = *as_block_models(&ctx, model, law.n, 1);
  if (law.model.mean == NULL)
    reject("block matrix");

  const char *names[] = {"p", "i", ""};
  SEXP slots = PROTECT(Rf_mkNamed(VECSXP, names));
  int *const start = INTEGER(SET_VECTOR_ELT(
      slots, 0, Rf_allocVector(INTSXP, (R_xlen_t)law.n[RECEIVERS] + 1)));
  drawn_edges drawn;
  if (!sample_starts(&ctx, &law, start, &drawn))
    reject("number of edges");
  SEXP index =
      SET_VECTOR_ELT(slots, 1, Rf_allocVector(INTSXP, start[law.n[RECEIVERS]]));
  sample_indices(&ctx, &law, &drawn, start, INTEGER(index));
  release_owner(owner);
  UNPROTECT(2);
  return slots;
}
