#include "null_draws.h"

#include <math.h>

#include "refine.h"
#include "residual.h"
#include "threads.h"
#include "ties.h"

typedef struct {
  const null_model *null;
  layer_set blank; /* with no edges */
  const int *seeds;
  solver_result *found;
} drawing;

/* By receiver; `start` is NULL if it would overflow. */
static sparse_rows draw_layer(context *ctx, const edge_law *law, double tied) {
  int *const start = NEW(ctx, int, (size_t)law->n[RECEIVERS] + 1);
  drawn_edges drawn;
  if (!sample_starts(ctx, law, start, &drawn))
    return (sparse_rows){0};
  int *const index = NEW(ctx, int, start[law->n[RECEIVERS]]);
  sample_indices(ctx, law, &drawn, start, index);
  const sparse_rows edges = {law->n[RECEIVERS], law->n[SENDERS], start, index,
                             NULL};
  return tied > 0 ? tie_pairs(ctx, law, edges, tied, NULL) : edges;
}

static sparse_rows observed_edges(context *ctx, sparse_rows all,
                                  const layer *blank) {
  const double *const observed = blank->observed[SENDERS];
  if (observed == NULL && !has_holes(blank))
    return all;
  const sparse_rows holes = blank->holes[RECEIVERS];
  int *const start = NEW_ZEROS(ctx, int, (size_t)all.rows + 1);
  int *const index = NEW(ctx, int, all.start[all.rows]);
  for (int j = 0, at = 0; j < all.rows; start[++j] = at) {
    int hole = has_holes(blank) ? holes.start[j] : 0;
    const int end = has_holes(blank) ? holes.start[j + 1] : 0;
    for (int e = all.start[j]; e < all.start[j + 1]; e++) {
      const int i = all.index[e];
      while (hole < end && holes.index[hole] < i)
        hole++;
      if (factor_at(observed, i) > 0 && (hole == end || holes.index[hole] > i))
        index[at++] = i;
    }
  }
  return (sparse_rows){all.rows, all.columns, start, index, NULL};
}

static void refine_labels(context *ctx, const layer_set *layers,
                          model_spec spec, partition groups[2]) {
  soft_model model = soft_model_new(ctx, layers, spec, false);
  soft_fit fit = {.memory = ctx->lasting};
  soft_from_labels(ctx, &model, groups, &fit);
  for (int s = 0; s < 2; s++)
    groups[s] = (partition){fit.side[s].k, soft_labels(ctx, &model, &fit, s)};
  arena_rewind(ctx->lasting, NULL);
}

static void draw_one(context *host, void *data, int index) {
  const drawing *const job = data;
  const null_model *const null = job->null;
  rng seeds = rng_stream((uint64_t)job->seeds[index], FOR_EDGES, 0);
  context ctx = *host;
  layer_set layers = job->blank;
  layers.count = 0;
  layers.at = NEW(&ctx, layer, null->layers);
  drawn_layer *const drawn = NEW(&ctx, drawn_layer, null->layers);
  int *const place =
      NEW_ZEROS(&ctx, int, (size_t)null->layers + 1); /* from 1 */
  solver_result *const found = job->found + (size_t)index * null->looks;
  for (int look = 0; look < null->looks; look++)
    found[look] = (solver_result){.sigma = 0, .converged = true};
  for (int l = 0; l < null->layers; l++) {
    ctx.seed = rng_next(&seeds);
    drawn[l] = (drawn_layer){&null->law[l],
                             draw_layer(&ctx, &null->law[l], null->tied[l])};
    if (null->lead[l] > 0 && drawn[l].edges.start != NULL)
      drawn[l].edges =
          tie_layers(&ctx, drawn[null->lead[l] - 1], drawn[l], null->led[l],
                     null->same_cells ? (uint64_t)job->seeds[index] : ctx.seed);
    if (drawn[l].edges.start == NULL) {
      found->sigma = NAN;
      return;
    }
    const sparse_rows edges =
        observed_edges(&ctx, drawn[l].edges, &null->blank[l]);
    if (edges.start[edges.rows] == 0) {
      /* A layer less changes the scale. */
      layers.paper_scale[SENDERS] = layers.paper_scale[RECEIVERS] = 0;
      continue;
    }
    layer *const made = &layers.at[layers.count++];
    place[l + 1] = layers.count;
    *made = job->blank.at[l];
    made->left_out = l + 1 - layers.count;
    made->net.side[RECEIVERS].edges = edges;
  }
  if (layers.count == 0)
    return;
  layers_build(&ctx, &layers, null->layout);
  partition groups[2] = {null->law->model.groups[0],
                         null->law->model.groups[1]};
  if (null->refit != NULL)
    refine_labels(&ctx, &layers, *null->refit, groups);
  for (int look = 0; look < null->looks; look++) {
    model_spec spec = null->statistic[look];
    if (spec.only_layer > 0 && place[spec.only_layer] == 0)
      continue;
    spec.only_layer = place[spec.only_layer];
    const arena_block *const mark = ctx.memory->newest;
    found[look] =
        residual_sigma(&ctx, residual_models(&ctx, &layers, groups, spec),
                       null->solver, false);
    arena_rewind(ctx.memory, mark);
  }
}

static layer_set blank_layers(context *ctx, const null_model *null) {
  layer_set blank = {.count = null->layers,
                     .n = {null->law->n[0], null->law->n[1]},
                     .one_mode = null->law->one_mode,
                     .at = NEW(ctx, layer, null->layers)};
  for (int l = 0; l < blank.count; l++) {
    blank.at[l] = null->blank[l];
    blank.at[l].net = (network){.one_mode = blank.one_mode,
                                .side = {{.n = blank.n[0]}, {.n = blank.n[1]}}};
    layer_finish(ctx, &blank.at[l]);
  }
  residual_prepare(ctx, &blank, *null->statistic);
  return blank;
}

void draw_statistics(context *ctx, const null_model *null, int count,
                     const int *seeds, solver_result *found) {
  const partition *const groups = null->law->model.groups;
  const double nodes =
      (double)null->layers * (null->law->n[0] + null->law->n[1]);
  const double ns = null->edges * (150.0 + 5 * (groups[0].k + groups[1].k)) +
                    nodes * (500.0 + 10 * groups[0].k * groups[1].k);
  drawing job = {null, blank_layers(ctx, null), seeds, found};
  run_tasks(ctx, count, ns * count, draw_one, &job);
}
