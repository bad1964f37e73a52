#include "lanczos.h"

#include <math.h>
#include <string.h>

#include "dense.h"
#include "tridiagonal.h"

/* A vector needs the basis kept; when that fills, it restarts from its best. */
enum { BASIS_DOUBLES = 1 << 25, FEWEST_KEPT = 16, MOST_KEPT = 400 };

/* Under this, single precision moves sigma by less than 1e-6 outright. */
static const double ROUNDING_SIGMA = 8;

/* Where the top values lie a hundredth apart, the test of the residual itself
 * overlooks one with a chance of about so many times the tolerance. A run that
 * is ended for another reason risks no more, nor more than at the default. */
static const double MISS_BY_TOL = 100, MOST_MISSED = 1e-4;

/* After so few steps, the top Ritz values of noise lie under a fifth of their
 * range apart. One that lies this share above it has had time to emerge. */
enum { GLANCE_STEPS = 8 };
static const double CLEAR_GAP = 0.3;

typedef struct {
  const linear_operator *op;
  const double *known;
  int n_known;
  double negligible;
  bool value_only; /* any vector may then vouch for the value */
  int slots;       /* basis vector j is kept in slot j % slots */
  double *basis, *image;
  double *alpha, *beta;
  solver_settings settings;
  bool halfway; /* through a step: the image is made, and goes back next */
  int next_test;
  double residual; /* at the last test, as a share of sigma squared */
  solver_result result;
} recurrence;

static double *slot(const recurrence *run, int j) {
  return run->basis + (size_t)(j % run->slots) * run->op->columns;
}

static void allocate_recurrence(context *ctx, recurrence *run, int max_steps) {
  run->basis = NEW(ctx, double, (size_t)run->slots * run->op->columns);
  run->image = NEW(ctx, double, run->op->rows);
  run->alpha = NEW(ctx, double, max_steps);
  run->beta = NEW(ctx, double, max_steps);
}

static void deflate(const context *ctx, const recurrence *run, double *x) {
  project_out(ctx, run->op->columns, run->known, run->n_known, x);
}

/* Starts from the unit vector in slot 0. */
static void begin(recurrence *run, double tol, int max_steps) {
  run->settings = (solver_settings){tol, max_steps};
  run->result = (solver_result){0, 0, false};
  run->next_test = 1;
}

static bool is_running(const recurrence *run) {
  return !run->result.converged && run->result.steps < run->settings.max_steps;
}

static void extend(const context *ctx, const recurrence *run, int j) {
  const int n = run->op->columns;
  const double *const v = slot(run, j);
  double *const w = slot(run, j + 1);
  if (j > 0)
    ctx->kernel->combine(n, -run->beta[j - 1], slot(run, j - 1), 1, w);
  run->alpha[j] = ctx->kernel->dot(n, v, w);
  ctx->kernel->combine(n, -run->alpha[j], v, 1, w);
  deflate(ctx, run, w);
  run->beta[j] = normalise(ctx, n, w);
}

static void test_convergence(recurrence *run) {
  const int steps = run->result.steps;
  const double tol = run->settings.tol, beta = run->beta[steps - 1];
  /* The test's cost grows with the steps, so long runs on small matrices make
   * it less often; but always when the recurrence has nowhere left to go. */
  const bool exhausted = beta <= tol * run->alpha[steps - 1];
  if (steps < min_int(run->next_test, run->settings.max_steps) && !exhausted)
    return;
  run->next_test = steps + 1 + steps / max_int(32, run->op->columns / 64);
  const double square = tridiagonal_top_value(steps, run->alpha, run->beta);
  double residual =
      beta * tridiagonal_last_entry(steps, run->alpha, run->beta, square);
  if (run->value_only && residual > tol * square &&
      residual < 10 * tol * square)
    residual = tridiagonal_least_residual(steps, run->alpha, run->beta, square,
                                          residual);
  const bool zero = square + beta < run->negligible;
  run->result.sigma = zero ? 0 : sqrt(fmax(square, 0));
  run->result.converged = zero || residual <= tol * square;
  run->residual = zero ? 0 : residual / square;
}

static const double *next_factor(const recurrence *run) {
  return run->halfway ? run->image : slot(run, run->result.steps);
}

static double *next_product(const recurrence *run) {
  return run->halfway ? slot(run, run->result.steps + 1) : run->image;
}

static void take_product(const context *ctx, recurrence *run) {
  run->halfway = !run->halfway;
  if (run->halfway)
    return;
  extend(ctx, run, run->result.steps++);
  test_convergence(run);
}

/* Half a step of each run that goes on; says whether any did. Half a step
 * ahead, the second reads the edges the same way as the first. */
static bool advance(context *ctx, const operator_views *views,
                    recurrence run[2]) {
  if (is_running(&run[0]) && is_running(&run[1]) &&
      run[0].halfway != run[1].halfway) {
    const double *const x[2] = {next_factor(&run[0]), next_factor(&run[1])};
    double *const y[2] = {next_product(&run[0]), next_product(&run[1])};
    views->apply_both(ctx, views->op[0].matrix, run[0].halfway, x, y);
    take_product(ctx, &run[0]);
    take_product(ctx, &run[1]);
    return true;
  }
  recurrence *const one = &run[is_running(&run[1])];
  if (!is_running(one))
    return false;
  one->op->apply(ctx, one->op->matrix, one->halfway, next_factor(one),
                 next_product(one));
  take_product(ctx, one);
  return true;
}

/* A value that stands clear of the rest is nearly found within a few steps. */
static bool will_be_long(const recurrence *run) {
  const int steps = run->result.steps;
  return is_running(run) &&
         (steps >= LONG_RUN ||
          (steps >= LONG_RUN / 6 && run->residual * steps > 0.08));
}

/* Says whether it did. `sigma` is the largest that the products will serve. */
static bool speed_up_if_long(context *ctx, const recurrence *run,
                             double sigma) {
  if (!will_be_long(run))
    return false;
  run->op->speed_up(ctx, run->op->matrix,
                    run->settings.tol >= ROUNDING_TOL &&
                        sigma < ROUNDING_SIGMA);
  return true;
}

static recurrence value_recurrence(context *ctx, const linear_operator *op,
                                   solver_settings settings) {
  recurrence run = {.op = op,
                    .negligible = NEGLIGIBLE_SQUARE,
                    .value_only = true,
                    .slots = 3};
  allocate_recurrence(ctx, &run, settings.max_steps);
  start_vector(ctx, 0, op->columns, run.basis);
  begin(&run, settings.tol, settings.max_steps);
  return run;
}

/* Ends a run that cannot pass `sigma`, unless its random start all but missed
 * the top vector. A start has a square under c^2 / n along a given direction
 * with a chance below c. */
static void end_if_beaten(recurrence *run, double sigma) {
  const double chance = fmin(MISS_BY_TOL * run->settings.tol, MOST_MISSED);
  if (is_running(run) && !run->halfway && run->result.sigma < sigma)
    run->result.converged =
        tridiagonal_mass_above(run->result.steps, run->alpha, run->beta,
                               sigma * sigma) <
        chance * chance / run->op->columns;
}

solver_result lanczos_sigma(context *ctx, const operator_views *views,
                            solver_settings settings) {
  recurrence run[2] = {{0}, {0}};
  for (int v = 0; v < views->count; v++)
    run[v] = value_recurrence(ctx, &views->op[v], settings);
  for (bool fast = false; advance(ctx, views, run);) {
    const double sigma = fmax(run[0].result.sigma, run[1].result.sigma);
    for (int v = 0; v < views->count; v++) {
      end_if_beaten(&run[v], sigma);
      fast = fast || speed_up_if_long(ctx, &run[v], sigma);
    }
  }
  return views->count == 1 ? run->result
                           : larger_result(run[0].result, run[1].result);
}

static bool is_open(const vector_search *search) {
  return !search->result.converged &&
         search->result.steps < search->settings.max_steps;
}

static recurrence vector_recurrence(context *ctx, const linear_operator *op,
                                    const vector_search *search) {
  const int room = max_int(BASIS_DOUBLES / op->columns, FEWEST_KEPT);
  const int kept =
      min_int(min_int(room, MOST_KEPT), search->settings.max_steps);
  recurrence run = {.op = op,
                    .known = search->known,
                    .n_known = search->n_known,
                    .negligible = search->negligible,
                    .slots = kept + 1};
  allocate_recurrence(ctx, &run, kept);
  start_vector(ctx, search->n_known, op->columns, search->vector);
  /* Twice is enough to make it orthogonal to rounding error. */
  deflate(ctx, &run, search->vector);
  deflate(ctx, &run, search->vector);
  normalise(ctx, op->columns, search->vector);
  return run;
}

static void restart(recurrence *run, const vector_search *search) {
  memcpy(run->basis, search->vector, run->op->columns * sizeof(double));
  const int left = search->settings.max_steps - search->result.steps;
  begin(run, search->settings.tol, min_int(run->slots - 1, left));
}

static void take_best_vector(context *ctx, const recurrence *run,
                             vector_search *search) {
  const int steps = run->result.steps, before = search->result.steps;
  const double sigma = run->result.sigma;
  const double nearby = (1 - 3 * run->settings.tol) * sigma * sigma;
  if (before == 0)
    search->crowded =
        tridiagonal_count_above(steps, run->alpha, run->beta, nearby) > 1;
  double *const ritz = NEW_ZEROS(ctx, double, steps);
  const bool solved = dense_top_vector(ctx, steps, run->alpha, run->beta, ritz);
  dense_multiply(run->op->columns, steps, run->basis, ritz, search->vector);
  deflate(ctx, run, search->vector);
  normalise(ctx, run->op->columns, search->vector);
  search->result =
      (solver_result){sigma, before + steps, run->result.converged && solved};
}

void lanczos_vectors(context *ctx, const operator_views *views,
                     vector_search *search) {
  const arena_block *const mark = ctx->memory->newest;
  recurrence run[2] = {{0}, {0}};
  for (int v = 0; v < views->count; v++)
    if (is_open(&search[v]))
      run[v] = vector_recurrence(ctx, &views->op[v], &search[v]);
  while (is_open(search) || is_open(&search[views->count - 1])) {
    for (int v = 0; v < views->count; v++)
      if (is_open(&search[v]))
        restart(&run[v], &search[v]);
    while (advance(ctx, views, run))
      continue;
    for (int v = 0; v < views->count; v++)
      if (is_open(&search[v]))
        take_best_vector(ctx, &run[v], &search[v]);
  }
  arena_rewind(ctx->memory, mark);
}

bool lanczos_stands_out(context *ctx, const linear_operator *op,
                        vector_search search) {
  if (search.result.converged)
    return false;
  const arena_block *const mark = ctx->memory->newest;
  search.settings = (solver_settings){ROUNDING_TOL, GLANCE_STEPS};
  search.vector = NEW(ctx, double, op->columns);
  recurrence run[2] = {vector_recurrence(ctx, op, &search), {0}};
  restart(run, &search);
  while (advance(ctx, &(operator_views){.count = 1}, run))
    continue;
  const int steps = run->result.steps;
  double value[GLANCE_STEPS];
  for (int j = 0; j < steps; j++)
    value[j] = tridiagonal_value(steps, run->alpha, run->beta, j);
  bool clear = false;
  /* Further down, the values under a gap are too few to show their range. */
  for (int j = 1; j < min_int(GLANCE_STEPS - 2, steps); j++)
    clear |= value[j - 1] - value[j] >
             CLEAR_GAP * (value[j < 3 ? j : 0] - value[steps - 1]);
  arena_rewind(ctx->memory, mark);
  return clear;
}
