/* Entry points for block estimates, the residual and its top singular value. */
#include "r_entries.h"

#include "r_arguments.h"
#include "r_engine.h"
#include "r_inspect.h"
#include "residual.h"
#include "threads.h"

SEXP r_totals(SEXP matrix, SEXP labels, SEXP groups, SEXP control) {
  column_view a;
  if (view_columns(matrix, &a) != NULL || TYPEOF(groups) != INTSXP ||
      XLENGTH(groups) != 2)
    reject("matrix");
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  const block_model *const model =
      as_block_models(&ctx, labels, (int[]){a.rows, a.columns}, 1);
  partition turned[2];
  for (int s = 0; s < 2; s++) {
    turned[1 - s] = (partition){INTEGER(groups)[s], model->groups[s].label};
    if (turned[1 - s].k < model->groups[s].k ||
        turned[1 - s].k > 16 * MAX_GROUPS)
      reject("set of labels");
  }
  const sparse_rows columns = {a.columns, a.rows, a.start, a.index, a.value};
  const strided totals = {block_totals(&ctx, &columns, turned), 1, turned[1].k};
  SEXP result = PROTECT(new_matrix(turned[1].k, turned[0].k, totals));
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

SEXP r_blocks(SEXP handle, SEXP model, SEXP spec) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const block_model *const models = blocks_estimate(
      &ctx, &core->layers, as_models_of(&ctx, core, model)->groups,
      as_spec(spec), false);
  const int ks = models->groups[SENDERS].k, kr = models->groups[RECEIVERS].k;
  const char *names[] = {"sender_weight", "receiver_weight", "B", ""};
  SEXP layers = PROTECT(Rf_allocVector(VECSXP, core->layers.count));
  for (int l = 0; l < core->layers.count; l++) {
    SEXP found = SET_VECTOR_ELT(layers, l, Rf_mkNamed(VECSXP, names));
    for (int s = 0; s < 2; s++)
      SET_VECTOR_ELT(found, s,
                     new_doubles(core->layers.n[s], models[l].weight[s]));
    SET_VECTOR_ELT(found, 2,
                   new_matrix(ks, kr, (strided){models[l].mean, kr, 1}));
  }
  release_owner(owner);
  UNPROTECT(2);
  return layers;
}

typedef struct {
  const engine *core;
  block_model **models;
  solver_settings settings;
  bool power;
  model_spec spec;
  double *result; /* sigma, steps and convergence for each model */
} solving;

static void solve_one(context *ctx, void *data, int index) {
  const solving *const job = data;
  const solver_result all = residual_sigma(
      ctx, complete_models(ctx, job->core, job->models[index], job->spec),
      job->settings, job->power);
  double *const result = job->result + (size_t)3 * index;
  result[0] = all.sigma;
  result[1] = all.steps;
  result[2] = all.converged;
}

/* On a small network a product is too short to share, so threads take a model
 * each instead. */
SEXP r_sigma(SEXP handle, SEXP models, SEXP settings) {
  if (TYPEOF(models) != VECSXP)
    reject("list of models");
  const int count = Rf_length(models);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 3, count));
  SEXP owner = PROTECT(new_owner());
  context ctx;
  engine *const core = enter_engine(handle, owner, &ctx);
  block_model **const model = NEW(&ctx, block_model *, count);
  for (int m = 0; m < count; m++)
    model[m] = as_models_of(&ctx, core, VECTOR_ELT(models, m));
  solving job = {core,
                 model,
                 as_solver_settings(settings),
                 as_flag(element(settings, "power"), "solver"),
                 as_statistic_of(core->layers.count, element(settings, "spec")),
                 REAL(result)};
  residual_prepare(&ctx, &core->layers, job.spec);
  /* The most steps that are likely: a task among threads cannot be stopped. */
  const double steps = job.power ? job.settings.max_steps : 300;
  run_tasks(&ctx, count,
            2 * steps * count * layers_product_ns(&ctx, &core->layers),
            solve_one, &job);
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

/* A matrix for each layer, scaled for the senders' view; holes are left in. */
SEXP r_residual(SEXP handle, SEXP model, SEXP spec) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const modelled_layers data =
      complete_models(&ctx, core, as_models_of(&ctx, core, model),
                      as_statistic_of(core->layers.count, spec));
  const layer_set *const layers = data.layers;
  const block_matrix *const residual = residual_matrices(&ctx, data, SENDERS);
  SEXP dense = PROTECT(Rf_allocVector(VECSXP, layers->count));
  for (int l = 0; l < layers->count; l++)
    block_dense(
        &ctx, &residual[l],
        REAL(SET_VECTOR_ELT(
            dense, l, Rf_allocMatrix(REALSXP, layers->n[0], layers->n[1]))));
  release_owner(owner);
  UNPROTECT(2);
  return dense;
}
