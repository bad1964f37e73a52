/* The entry points that draw networks, and that tell R by which law. */
#include "r_entries.h"

#include "null_draws.h"
#include "r_arguments.h"
#include "r_engine.h"
#include "r_inspect.h"
#include "sample.h"
#include "saturation.h"
#include "ties.h"

#include <R_ext/Random.h>
#include <Rmath.h>
#include <limits.h>

SEXP r_bend(SEXP law) {
  return Rf_ScalarReal(as_law(law)->bend);
}

/* The name of the law by which each layer's hubs fill up. */
SEXP r_curves(SEXP handle, SEXP model, SEXP spec) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const model_spec own = as_spec(spec);
  const block_model *const models = blocks_estimate(
      &ctx, &core->layers, as_models_of(&ctx, core, model)->groups, own, true);
  SEXP names = PROTECT(Rf_allocVector(STRSXP, core->layers.count));
  for (int l = 0; l < core->layers.count; l++) {
    const cell_law *const law =
        can_saturate(own) ? saturate(&ctx, &core->layers.at[l], &models[l]).law
                          : own.law;
    SET_STRING_ELT(names, l, Rf_mkChar(law->name));
  }
  release_owner(owner);
  UNPROTECT(2);
  return names;
}

static edge_law as_edge_law(context *ctx, SEXP model, bool one_mode,
                            SEXP spec) {
  edge_law law = {.n = {Rf_length(element(model, "sender")),
                        Rf_length(element(model, "receiver"))},
                  .one_mode = one_mode,
                  .cell = as_spec(spec).law};
  law.model = *as_block_models(ctx, model, law.n, 1);
  if (law.model.mean == NULL)
    reject("block matrix");
  return law;
}

SEXP r_sample(SEXP model, SEXP one_mode, SEXP spec, SEXP control) {
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  edge_law law = as_edge_law(&ctx, model, as_flag(one_mode, "model"), spec);
  sort_receivers(&ctx, &law);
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

SEXP r_tie(SEXP matrix, SEXP model, SEXP spec, SEXP share, SEXP control) {
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  const edge_law law = as_edge_law(&ctx, model, true, spec);
  const int n = law.n[SENDERS];
  column_view a;
  if (view_columns(matrix, &a) != NULL || a.value == NULL || a.rows != n ||
      a.columns != n || law.n[RECEIVERS] != n)
    reject("matrix");
  const double part = *as_doubles(share, 1, 0, "model");
  GetRNGstate();
  const sparse_rows tied = tie_pairs(
      &ctx, &law, (sparse_rows){n, n, a.start, a.index, a.value}, part, rbinom);
  PutRNGstate();
  SEXP slots = PROTECT(new_slots(tied));
  release_owner(owner);
  UNPROTECT(2);
  return slots;
}

static edge_law *as_layer_laws(context *ctx, SEXP recipe, int layers) {
  SEXP models = element(recipe, "models"), specs = element(recipe, "specs");
  if (TYPEOF(models) != VECSXP || TYPEOF(specs) != VECSXP || layers == 0 ||
      Rf_length(specs) != layers)
    reject("list of models");
  const bool one_mode = as_flag(element(recipe, "one_mode"), "model");
  edge_law *const laws = NEW(ctx, edge_law, layers);
  for (int l = 0; l < layers; l++) {
    edge_law *const law = &laws[l];
    *law =
        as_edge_law(ctx, VECTOR_ELT(models, l), one_mode, VECTOR_ELT(specs, l));
    if (law->cell->valued || law->n[0] != laws->n[0] ||
        law->n[1] != laws->n[1] || (one_mode && law->n[0] != law->n[1]) ||
        (double)layers * max_int(law->n[0], law->n[1]) > INT_MAX / 2 ||
        max_int(law->model.groups[0].k, law->model.groups[1].k) > MAX_GROUPS)
      reject("model");
    sort_receivers(ctx, law);
  }
  return laws;
}

static layer *as_blanks(context *ctx, SEXP slots, const edge_law *law,
                        int layers) {
  if (TYPEOF(slots) != VECSXP || Rf_length(slots) != layers)
    reject("list of models");
  const layer_set shape = {.n = {law->n[0], law->n[1]},
                           .one_mode = law->one_mode};
  layer *const blank = NEW_ZEROS(ctx, layer, layers);
  for (int l = 0; l < layers; l++) {
    SEXP own = VECTOR_ELT(slots, l);
    if (TYPEOF(own) != VECSXP || Rf_length(own) == 0)
      reject("matrix");
    read_unobserved(own, &shape, &blank[l]);
  }
  return blank;
}

static const int *as_leads(SEXP lead, int layers) {
  if (TYPEOF(lead) != INTSXP || XLENGTH(lead) != layers)
    reject("model");
  for (int l = 0; l < layers; l++)
    if (INTEGER(lead)[l] < 0 || INTEGER(lead)[l] > l)
      reject("model");
  return INTEGER(lead);
}

/* Sigma, and whether it converged, for each seed. */
SEXP r_null_draws(SEXP recipe, SEXP seeds, SEXP control) {
  if (TYPEOF(seeds) != INTSXP || XLENGTH(seeds) == 0)
    reject("seed");
  const int count = Rf_length(seeds);
  for (int d = 0; d < count; d++)
    if (INTEGER(seeds)[d] == NA_INTEGER)
      reject("seed");
  SEXP specs = element(recipe, "looks");
  const int looks = Rf_length(specs);
  if (TYPEOF(specs) != VECSXP || looks == 0 || count > INT_MAX / looks)
    reject("model");
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 2, count * looks));
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  ctx.lasting = owner_arena(owner, KEPT);
  const int layers = Rf_length(element(recipe, "models"));
  const edge_law *const laws = as_layer_laws(&ctx, recipe, layers);
  const model_spec refit =
      as_search_spec(element(recipe, "refit_spec"), layers, laws->one_mode);
  model_spec *const statistic = NEW(&ctx, model_spec, looks);
  for (int look = 0; look < looks; look++)
    statistic[look] = as_statistic_of(layers, VECTOR_ELT(specs, look));
  const null_model null = {
      .layers = layers,
      .law = laws,
      .blank = as_blanks(&ctx, element(recipe, "blanks"), laws, layers),
      .tied = as_doubles(element(recipe, "tied"), layers, 0, "model"),
      .lead = as_leads(element(recipe, "lead"), layers),
      .led = as_doubles(element(recipe, "led"), layers, 0, "model"),
      .same_cells = as_flag(element(recipe, "same_cells"), "model"),
      .edges = *as_doubles(element(recipe, "edges"), 1, 0, "model"),
      .layout = (network_layout)as_int(element(control, "layout"), LAYOUT_AUTO,
                                       LAYOUT_PACKED, "layout"),
      .refit = as_flag(element(recipe, "refit"), "model") ? &refit : NULL,
      .looks = looks,
      .statistic = statistic,
      .solver = as_solver_settings(element(recipe, "settings"))};
  bool tied = false;
  for (int l = 0; l < layers; l++)
    tied |= null.tied[l] > 0;
  if (refit.law->valued || (tied && !laws->one_mode))
    reject("model");

  solver_result *const found = NEW(&ctx, solver_result, (size_t)count * looks);
  draw_statistics(&ctx, &null, count, INTEGER(seeds), found);
  for (size_t d = 0; d < (size_t)count * looks; d++) {
    if (ISNAN(found[d].sigma))
      reject("number of edges");
    REAL(result)[2 * d] = found[d].sigma;
    REAL(result)[2 * d + 1] = found[d].converged;
  }
  release_owner(owner);
  UNPROTECT(2);
  return result;
}
