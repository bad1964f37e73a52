/* Entry points for singular vectors and k-means. */
#include "r_entries.h"

#include <limits.h>
#include <math.h>

#include "kmeans.h"
#include "r_arguments.h"
#include "r_engine.h"
#include "residual.h"
#include "threads.h"

static bool has_converged(const truncated_svd svd[2]) {
  return !svd[0].failed && !svd[1].failed;
}

/* Of two views, the values are those of the one with the largest. */
static SEXP new_triplets(const layer_set *layers, const truncated_svd svd[2],
                         int d) {
  const char *names[] = {"u", "v", "d", "steps", "converged", ""};
  SEXP triplets = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int s = 0; s < 2; s++) {
    const strided vectors = {side_vectors(layers, svd, s), 1, layers->n[s]};
    SET_VECTOR_ELT(triplets, s, new_matrix(layers->n[s], d, vectors));
  }
  const int view = count_views(layers) > 1 && *svd[1].sigma > *svd[0].sigma;
  SET_VECTOR_ELT(triplets, 2, new_doubles(d, svd[view].sigma));
  SET_VECTOR_ELT(triplets, 3, Rf_ScalarInteger(svd[0].steps + svd[1].steps));
  SET_VECTOR_ELT(triplets, 4, Rf_ScalarLogical(has_converged(svd)));
  UNPROTECT(1);
  return triplets;
}

SEXP r_embedding(SEXP handle, SEXP d) {
  const int wanted = as_int(d, 1, MAX_GROUPS, "number of vectors");
  SEXP owner = PROTECT(new_owner());
  context ctx;
  engine *const core = enter_engine(handle, owner, &ctx);
  embedding_serve(&ctx, &core->exact, 1, &(spectral_request){.d = wanted});
  SEXP result = PROTECT(new_triplets(&core->layers, core->exact.svd, wanted));
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

SEXP r_residual_svd(SEXP handle, SEXP model, SEXP spec, SEXP d) {
  const int wanted = as_int(d, 1, MAX_GROUPS, "number of vectors");
  SEXP owner = PROTECT(new_owner());
  context ctx;
  const engine *const core = enter_engine(handle, owner, &ctx);
  const modelled_layers data =
      complete_models(&ctx, core, as_models_of(&ctx, core, model),
                      as_statistic_of(core->layers.count, spec));
  const truncated_svd empty = {.memory = owner_arena(owner, KEPT)};
  truncated_svd svd[2] = {empty, empty};
  residual_svd(&ctx, data, core->exact.settings, wanted, svd);
  SEXP result = PROTECT(new_triplets(data.layers, svd, wanted));
  release_owner(owner);
  UNPROTECT(2);
  return result;
}

typedef struct {
  embedding *space;
  spectral_request *request;
  int **label;
} labelling;

static void label_one(context *ctx, void *data, int index) {
  const labelling *const job = data;
  const spectral_request request = job->request[index];
  int *const label = job->label[index];
  spectral_labels(ctx, job->space, request, label);
  for (int i = 0; i < job->space->layers->n[request.side]; i++)
    label[i]++;
}

/* `requests` has a column of side, d, k and most_d for each set of labels. */
SEXP r_spectral_labels(SEXP handle, SEXP requests, SEXP n_start) {
  const int starts = as_int(n_start, 1, INT_MAX, "number of starts");
  if (TYPEOF(requests) != INTSXP || XLENGTH(requests) % 4 != 0)
    reject("request for labels");
  const int count = Rf_length(requests) / 4;
  SEXP labels = PROTECT(Rf_allocVector(VECSXP, count));
  SEXP owner = PROTECT(new_owner());
  context ctx;
  engine *const core = enter_engine(handle, owner, &ctx);
  labelling job = {&core->exact, NEW(&ctx, spectral_request, count),
                   NEW(&ctx, int *, count)};
  double ns = 0;
  for (int r = 0; r < count; r++) {
    const int *const asked = INTEGER(requests) + (size_t)4 * r;
    if (asked[0] < 1 || asked[0] > 2 || asked[1] < 1 || asked[1] > asked[2] ||
        asked[2] > MAX_GROUPS || asked[3] > asked[2] ||
        (asked[3] > asked[1] && core->layers.count == 1))
      reject("request for labels");
    const int n = core->layers.n[asked[0] - 1];
    job.request[r] = (spectral_request){
        asked[0] - 1, asked[1], asked[2], starts, core->exact.form.even_degrees,
        asked[3]};
    job.label[r] =
        INTEGER(SET_VECTOR_ELT(labels, r, Rf_allocVector(INTSXP, n)));
    ns += kmeans_ns(&ctx, n, asked[1], asked[2], starts);
  }
  embedding_serve(&ctx, &core->exact, count, job.request);
  run_tasks(&ctx, count, ns, label_one, &job);
  Rf_setAttrib(labels, Rf_install("converged"),
               Rf_ScalarLogical(has_converged(core->exact.svd)));
  release_owner(owner);
  UNPROTECT(2);
  return labels;
}

SEXP r_kmeans(SEXP points, SEXP k, SEXP n_start, SEXP control) {
  if (!Rf_isMatrix(points) || XLENGTH(points) == 0)
    reject("set of points");
  const int n = Rf_nrows(points);
  const double *const x =
      as_doubles(points, XLENGTH(points), -INFINITY, "set of points");
  SEXP owner = PROTECT(new_owner());
  context ctx = new_context(control, owner_arena(owner, SCRATCH));
  int *const label = NEW(&ctx, int, n);
  kmeans(&ctx, x, n, Rf_ncols(points), as_int(k, 1, MAX_GROUPS, "group count"),
         as_int(n_start, 1, INT_MAX, "number of starts"), label);
  SEXP result = PROTECT(new_labels(n, label));
  release_owner(owner);
  UNPROTECT(2);
  return result;
}
