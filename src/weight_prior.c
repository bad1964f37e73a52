#include "weight_prior.h"

#include <math.h>
#include <string.h>

#include "special.h"
#include "threads.h"

enum { SPARE_CLASSES = 2, FIRST_STEPS = 12, CHOOSING_NODES = 20000 };

/* Classes narrower than this could pass for groups of the plain model. */
static const double CLASS_SHAPE = 100, LONE_SHAPE = 1e6, LEAST_SHAPE = 0.05;

/* Nodes are cut into parts by their number alone, as in turn.c. */
enum { PART_NODES = 512, MOST_PARTS_OF_NODES = 64 };

typedef struct {
  weight_moments of[MOST_CLASSES];
} slot_sums;

typedef struct {
  double evidence, mass[MOST_CLASSES];
  slot_sums *slot;
} part_sums;

typedef struct {
  weight_data data;
  weight_prior *prior;
  double offset[MOST_CLASSES];
  bool last; /* it finds the evidence, and not the sums for an update */
  const class_visitor *visitor;
  int parts;
  part_sums *sums;
} em_pass;

gamma_weights class_weights(const context *ctx, weight_data data,
                            const classed_nodes *nodes, int slot, int c) {
  const slot_prior *const own = &nodes->prior->slot[slot];
  return (gamma_weights){
      row_width(ctx, nodes->count), data.slot[slot].count + nodes->first,
      data.slot[slot].exposure + nodes->first, own->shape, own->mean[c]};
}

static double sum_of(const context *ctx, int count, const double *x) {
  static const double zeros[BATCH] = {0};
  const int whole = count - count % ctx->kernel->lanes;
  double sum = ctx->kernel->sum_gaps(whole, x, zeros);
  for (int i = whole; i < count; i++)
    sum += x[i];
  return sum;
}

/* Returns the part of the log marginal likelihood that classes change. */
static double assign_classes(const context *ctx, const em_pass *pass,
                             classed_nodes *nodes) {
  for (int c = 0; c < pass->prior->classes; c++) {
    for (int i = 0; i < BATCH; i++)
      nodes->share[c][i] = pass->offset[c];
    for (int s = 0; s < pass->data.slots; s++)
      ctx->kernel->add_weight_evidence(
          class_weights(ctx, pass->data, nodes, s, c), nodes->share[c]);
  }
  double normaliser[BATCH];
  ctx->kernel->softmax_columns(pass->prior->classes,
                               row_width(ctx, nodes->count), BATCH,
                               (double *)nodes->share, normaliser);
  return sum_of(ctx, nodes->count, normaliser);
}

static double counts_evidence(const context *ctx, weight_data data,
                              const classed_nodes *nodes) {
  double total = 0, terms[BATCH];
  for (int s = 0; s < data.slots; s++) {
    for (int i = 0; i < BATCH; i++)
      terms[i] =
          nodes->prior->slot[s].shape + data.slot[s].count[nodes->first + i];
    ctx->kernel->log_gamma(row_width(ctx, nodes->count), terms);
    total += sum_of(ctx, nodes->count, terms);
  }
  return total;
}

static void pass_part(context *ctx, void *job, int part) {
  const em_pass *const pass = job;
  const weight_data data = pass->data;
  const int batches = pieces(data.n, BATCH);
  part_sums sums = {.slot = pass->sums[part].slot};
  memset(sums.slot, 0, data.slots * sizeof(slot_sums));
  classed_nodes nodes;
  nodes.prior = pass->prior;
  for (int b = part_start(batches, pass->parts, part);
       b < part_start(batches, pass->parts, part + 1); b++) {
    nodes.first = b * BATCH;
    nodes.count = min_int(BATCH, data.n - nodes.first);
    sums.evidence += assign_classes(ctx, pass, &nodes);
    if (pass->last)
      sums.evidence += counts_evidence(ctx, data, &nodes);
    if (pass->last && pass->visitor != NULL)
      sums.evidence += pass->visitor->visit(ctx, pass->visitor->job, &nodes);
    for (int c = 0; !pass->last && c < pass->prior->classes; c++) {
      sums.mass[c] += sum_of(ctx, nodes.count, nodes.share[c]);
      for (int s = 0; s < data.slots; s++)
        ctx->kernel->add_weight_moments(class_weights(ctx, data, &nodes, s, c),
                                        nodes.share[c], &sums.slot[s].of[c]);
    }
  }
  pass->sums[part] = sums;
}

static void run_pass(context *ctx, em_pass *pass) {
  const weight_prior *const prior = pass->prior;
  for (int c = 0; c < prior->classes; c++) {
    pass->offset[c] = log(prior->share[c]);
    for (int s = 0; s < pass->data.slots; s++)
      pass->offset[c] += prior->slot[s].shape *
                         log(prior->slot[s].shape / prior->slot[s].mean[c]);
  }
  run_tasks(ctx, pass->parts,
            24.0 / ctx->kernel->lanes * pass->data.n * prior->classes *
                pass->data.slots,
            pass_part, pass);
}

static void update(const em_pass *pass) {
  weight_prior *const prior = pass->prior;
  const double most = prior->classes > 1 ? CLASS_SHAPE : LONE_SHAPE;
  double mass[MOST_CLASSES] = {0};
  for (int c = 0; c < prior->classes; c++) {
    for (int p = 0; p < pass->parts; p++)
      mass[c] += pass->sums[p].mass[c];
    prior->share[c] = (mass[c] + 1e-3) / (pass->data.n + 1e-3 * prior->classes);
  }
  for (int s = 0; s < pass->data.slots; s++) {
    double excess = 0, scale = 0;
    for (int c = 0; c < prior->classes; c++) {
      double count = 0, exposure = 0;
      for (int p = 0; p < pass->parts; p++) {
        const weight_moments part = pass->sums[p].slot[s].of[c];
        count += part.count;
        exposure += part.exposure;
        excess += part.excess;
        scale += part.scale;
      }
      /* A class may be unobserved in one slot, and then keeps its mean. */
      if (mass[c] > 0.01 && exposure > 1e-9 && count + exposure > 0.01)
        prior->slot[s].mean[c] = (count + 0.01) / exposure;
    }
    prior->slot[s].shape =
        fmax(excess * most > scale ? scale / excess : most, LEAST_SHAPE);
  }
}

/* Shares add up to 1; the shapes take the place of the means that B repeats. */
static double prior_evidence(weight_data data, const weight_prior *prior) {
  double total = 0.5 * log1p(data.n);
  for (int s = 0; s < data.slots; s++)
    total -= data.n * log_gamma(prior->slot[s].shape);
  for (int c = 0; c < prior->classes; c++)
    total -= 0.5 * (data.slots + 1) * log1p(prior->share[c] * data.n);
  return total;
}

weight_prior weight_prior_fit(context *ctx, weight_data data,
                              const weight_prior *start, int steps,
                              const class_visitor *visitor) {
  weight_prior prior = *start;
  prior.slot = NEW(ctx, slot_prior, data.slots);
  memcpy(prior.slot, start->slot, data.slots * sizeof(slot_prior));
  const arena_block *const mark = ctx->memory->newest;
  em_pass pass = {.data = data,
                  .prior = &prior,
                  .visitor = visitor,
                  .parts =
                      min_int(pieces(data.n, PART_NODES), MOST_PARTS_OF_NODES)};
  pass.sums = NEW(ctx, part_sums, pass.parts);
  for (int p = 0; p < pass.parts; p++)
    pass.sums[p].slot = NEW(ctx, slot_sums, data.slots);
  for (int step = 0; step < steps; step++) {
    run_pass(ctx, &pass);
    update(&pass);
  }
  pass.last = true;
  run_pass(ctx, &pass);
  prior.evidence = prior_evidence(data, &prior);
  for (int p = 0; p < pass.parts; p++)
    prior.evidence += pass.sums[p].evidence;
  arena_rewind(ctx->memory, mark);
  return prior;
}

/* The log of each node's weight over all its slots. */
static double *log_sizes(context *ctx, weight_data data) {
  double *const size = NEW(ctx, double, data.n);
  for (int i = 0; i < data.n; i++) {
    double count = 0.5, exposure = 0.5;
    for (int s = 0; s < data.slots; s++) {
      count += data.slot[s].count[i];
      exposure += data.slot[s].exposure[i];
    }
    size[i] = log(count / exposure);
  }
  return size;
}

/* Classes of equal width in log size, less those that are empty. */
static weight_prior first_prior(context *ctx, weight_data data,
                                const double *size, int classes) {
  double least = size[0], most = size[0];
  for (int i = 0; i < data.n; i++) {
    least = fmin(least, size[i]);
    most = fmax(most, size[i]);
  }
  const double step = (most - least + 1e-6) / classes;
  double mass[MOST_CLASSES] = {0};
  slot_sums *const sums = NEW_ZEROS(ctx, slot_sums, data.slots);
  for (int i = 0; i < data.n; i++) {
    const int c = (int)((size[i] - least) / step);
    mass[c]++;
    for (int s = 0; s < data.slots; s++) {
      sums[s].of[c].count += data.slot[s].count[i];
      sums[s].of[c].exposure += data.slot[s].exposure[i];
    }
  }
  weight_prior prior = {.slot = NEW(ctx, slot_prior, data.slots)};
  for (int c = 0; c < classes; c++) {
    if (mass[c] == 0)
      continue;
    for (int s = 0; s < data.slots; s++) {
      prior.slot[s].shape = fmin(fmax(6 / (step * step), 1), CLASS_SHAPE);
      prior.slot[s].mean[prior.classes] =
          (sums[s].of[c].count + 0.5) / (sums[s].of[c].exposure + 0.5);
    }
    prior.share[prior.classes++] = mass[c] / data.n;
  }
  return prior;
}

/* Empty classes above the others, for hubs that another grouping may reveal. */
static weight_prior with_spare_classes(weight_prior prior, weight_data data) {
  if (prior.classes <= 1)
    return prior;
  for (int spare = 0; spare < SPARE_CLASSES; spare++, prior.classes++) {
    prior.share[prior.classes] = 1e-3 / data.n;
    for (int s = 0; s < data.slots; s++) {
      double *const mean = prior.slot[s].mean, top = 0;
      for (int c = 0; c < prior.classes; c++)
        top = fmax(top, mean[c]);
      mean[prior.classes] = 2.5 * top;
    }
  }
  return prior;
}

weight_prior weight_prior_choose(context *ctx, weight_data data, int most) {
  double *const size = log_sizes(ctx, data);
  const int steps = data.n > CHOOSING_NODES ? FIRST_STEPS / 3 : FIRST_STEPS;
  weight_prior best = {.evidence = -INFINITY};
  int failed = 0;
  for (int classes = 1;
       classes <= min_int(most, MOST_CLASSES - SPARE_CLASSES) && failed < 2;
       classes += 1 + (classes > 3) * (classes / 2 - 1)) {
    const weight_prior first = first_prior(ctx, data, size, classes);
    const weight_prior next = weight_prior_fit(ctx, data, &first, steps, NULL);
    failed = classes == 1 || next.evidence > best.evidence ? 0 : failed + 1;
    best = failed == 0 ? next : best;
  }
  arena_return(ctx->memory, size);
  return with_spare_classes(best, data);
}
