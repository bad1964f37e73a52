/* Entry points for block estimates, the residual and its top singular value. */
#include "r_entries.h"

#include "lanczos.h"
#include "power.h"
#include "r_arguments.h"
#include "r_engine.h"
#include "residual.h"
#include "threads.h"

SEXP r_blocks(SEXP handle, SEXP model, SEXP spec) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const block_model blocks = complete_model(
      &ctx, core, as_model_of(&ctx, core, model), as_spec(spec).weighted);
  const int ks = blocks.groups[SENDERS].k, kr = blocks.groups[RECEIVERS].k;
  const char *names[] = {"sender_weight", "receiver_weight", "B", ""};
  SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int s = 0; s < 2; s++)
    SET_VECTOR_ELT(found, s,
                   new_doubles(core->net.side[s].n, blocks.weight[s]));
  SET_VECTOR_ELT(found, 2, new_matrix(ks, kr, (strided){blocks.mean, kr, 1}));
  release_owner(owner);
  UNPROTECT(2);
  return found;
}

typedef struct {
  const engine *core;
  const block_model *model;
  solver_settings settings;
  bool power;
  model_spec spec;
  double *result; /* sigma, steps and convergence for each model */
} solving;

static void solve_one(context *ctx, void *data, int index) {
  const solving *const job = data;
  const block_model blocks =
      complete_model(ctx, job->core, job->model[index], job->spec.weighted);
  const block_matrix residual =
      residual_matrix(ctx, &job->core->net, job->spec.law, &blocks);
  const linear_operator op = block_operator(ctx, &residual);
  const solver_result found =
      (job->power ? power_sigma : lanczos_sigma)(ctx, &op, job->settings);
  double *const result = job->result + (size_t)3 * index;
  result[0] = found.sigma;
  result[1] = found.steps;
  result[2] = found.converged;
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
  const engine *const core = enter_engine(handle, owner, &ctx);
  block_model *const model = NEW(&ctx, block_model, count);
  for (int m = 0; m < count; m++)
    model[m] = as_model_of(&ctx, core, VECTOR_ELT(models, m));
  solving job = {core,
                 model,
                 as_solver_settings(settings),
                 as_flag(element(settings, "power"), "solver"),
                 as_spec(element(settings, "spec")),
                 REAL(result)};
  /* The most steps that are likely: a task among threads cannot be stopped. */
  const double steps = job.power ? job.settings.max_steps : 300;
  run_tasks(&ctx, count,
            2 * steps * count * network_product_ns(&ctx, &core->net), solve_one,
            &job);
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

SEXP r_residual(SEXP handle, SEXP model, SEXP spec) {
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const block_model blocks = complete_model(
      &ctx, core, as_model_of(&ctx, core, model), as_spec(spec).weighted);
  const block_matrix residual =
      residual_matrix(&ctx, &core->net, as_spec(spec).law, &blocks);
  SEXP dense = PROTECT(Rf_allocMatrix(REALSXP, core->net.side[SENDERS].n,
                                      core->net.side[RECEIVERS].n));
  block_dense(&ctx, &residual, REAL(dense));
  release_owner(owner);
  UNPROTECT(2);
  return dense;
}
