#include "r_engine.h"

#include <limits.h>

#include "layer_sum.h"
#include "r_arguments.h"
#include "r_entries.h"
#include "residual.h"

/* The columns of a dgCMatrix, checked again here: C must never trust that a
 * saved or edited object went through the validator. */
static sparse_rows as_columns(SEXP slots, const layer_set *layers) {
  SEXP start = element(slots, "p"), index = element(slots, "i");
  SEXP value = element(slots, "x");
  sparse_rows a = {layers->n[RECEIVERS], layers->n[SENDERS], NULL, NULL, NULL};
  if (TYPEOF(start) != INTSXP || XLENGTH(start) != a.rows + 1 ||
      TYPEOF(index) != INTSXP)
    reject("matrix");
  a.start = INTEGER(start);
  a.index = INTEGER(index);
  bool broken = a.start[0] != 0 || a.start[a.rows] != XLENGTH(index) ||
                XLENGTH(index) == 0;
  for (int j = 0; j < a.rows; j++)
    broken |= a.start[j] > a.start[j + 1];
  for (int j = 0; j < a.rows && !broken; j++) {
    const int diagonal = layers->one_mode ? j : -1;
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

void read_unobserved(SEXP slots, const layer_set *layers, layer *made) {
  SEXP holes = element(slots, "holes"), observed = element(slots, "observed");
  if (!Rf_isNull(holes))
    made->holes[RECEIVERS] = as_columns(holes, layers);
  if (!Rf_isNull(observed))
    made->observed[SENDERS] =
        as_doubles(observed, layers->n[SENDERS], 0, "matrix");
}

static layer_set as_layers(context *ctx, SEXP given, network_layout layout) {
  SEXP slots = element(given, "layers");
  const int most = INT_MAX / 2;
  layer_set layers = {
      .count = Rf_length(slots),
      .n = {as_int(element(given, "rows"), 1, most, "matrix"),
            as_int(element(given, "columns"), 1, most, "matrix")},
      .one_mode = as_flag(element(given, "one_mode"), "matrix")};
  if (TYPEOF(slots) != VECSXP || layers.count == 0 ||
      (layers.one_mode && layers.n[0] != layers.n[1]) ||
      (double)layers.count * max_int(layers.n[0], layers.n[1]) > most)
    reject("matrix");
  layers.at = NEW_ZEROS(ctx, layer, layers.count);
  for (int l = 0; l < layers.count; l++) {
    SEXP own = VECTOR_ELT(slots, l);
    layers.at[l].net.side[RECEIVERS].edges = as_columns(own, &layers);
    read_unobserved(own, &layers, &layers.at[l]);
  }
  layers_build(ctx, &layers, layout);
  for (int l = 0; l < layers.count; l++)
    if (layers.at[l].cells < layers.at[l].net.n_edges)
      reject("matrix");
  return layers;
}

SEXP r_open(SEXP given, SEXP control) {
  const int layout =
      as_int(element(control, "layout"), LAYOUT_AUTO, LAYOUT_PACKED, "layout");
  SEXP handle = PROTECT(new_owner());
  R_SetExternalPtrProtected(handle, PROTECT(Rf_list2(control, given)));
  context ctx = new_context(control, owner_arena(handle, SCRATCH));
  engine *const made = NEW(&ctx, engine, 1);
  made->layers = as_layers(&ctx, given, (network_layout)layout);
  const truncated_svd empty = {.memory = owner_arena(handle, KEPT)};
  made->exact = (embedding){
      .layers = &made->layers,
      .form.even_degrees = as_flag(element(control, "even_degrees"), "model"),
      .form.papers = true,
      .settings = as_solver_settings(element(control, "embedding")),
      .svd = {empty, empty}};
  made->coarse = (embedding){.layers = &made->layers,
                             .form.even_degrees = true,
                             .settings = {.tol = 0.005, .max_steps = 60},
                             .svd = {empty, empty}};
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

SEXP r_sum(SEXP handle) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  SEXP slots = PROTECT(new_slots(layers_sum(&ctx, &core->layers)));
  release_owner(owner);
  UNPROTECT(2);
  return slots;
}

block_model *as_models_of(context *ctx, const engine *core, SEXP model) {
  block_model *const given =
      as_block_models(ctx, model, core->layers.n, core->layers.count);
  if (max_int(given->groups[0].k, given->groups[1].k) > MAX_GROUPS)
    reject("set of labels");
  return given;
}

modelled_layers complete_models(context *ctx, const engine *core,
                                const block_model *given, model_spec spec) {
  if (given->mean == NULL)
    return residual_models(ctx, &core->layers, given->groups, spec);
  block_model *const models =
      blocks_estimate(ctx, &core->layers, given->groups, spec, true);
  for (int l = 0; l < core->layers.count; l++)
    models[l].mean = given[l].mean;
  return (modelled_layers){&core->layers, spec, models, false};
}

model_spec as_statistic_of(int layers, SEXP spec) {
  const model_spec made = as_spec(spec);
  if (made.only_layer > layers)
    reject("model");
  return made;
}
