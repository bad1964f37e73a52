#include "weight_prior.h"

#include <math.h>
#include <string.h>

#include "mixture.h"
#include "special.h"

enum { SPARE_CLASSES = 2, FIRST_STEPS = 12, CHOOSING_NODES = 20000 };

/* Classes narrower than this could pass for groups of the plain model. */
static const double CLASS_SHAPE = 100, LONE_SHAPE = 1e6, LEAST_SHAPE = 0.05;

/* What one step of EM needs of a slot. Nodes count by their precision. */
typedef struct {
  double count[MOST_CLASSES], exposure[MOST_CLASSES];
  double excess, scale; /* of the variance of counts, over Poisson's */
} slot_sums;

static double assign_classes(const context *ctx, weight_data data,
                             const weight_prior *prior, const double *offset,
                             int first, int count, double *member) {
  const size_t width = (size_t)row_width(ctx, prior->classes);
  double logs[NODE_BLOCK * MOST_CLASSES], rate[MOST_CLASSES];
  memset(member, 0, count * width * sizeof(double));
  for (int s = 0; s < data.slots; s++) {
    const slot_prior *const own = &prior->slot[s];
    const weight_slot slot = data.slot[s];
    for (int c = 0; c < (int)width; c++)
      rate[c] = c < prior->classes ? own->shape / own->mean[c] : 1;
    for (size_t i = 0; i < (size_t)count; i++)
      for (size_t c = 0; c < width; c++)
        logs[i * width + c] = rate[c] + slot.exposure[first + i];
    ctx->kernel->log(count * width, logs);
    for (size_t i = 0; i < (size_t)count; i++)
      ctx->kernel->combine(width, -own->shape - slot.count[first + i],
                           logs + i * width, 1, member + i * width);
  }
  return ctx->kernel->softmax(count, (int)width, offset, member);
}

static void add_node(const slot_prior *own, int c, double mass, double count,
                     double exposure, slot_sums *sums) {
  const double mean = own->mean[c] * exposure;
  const double precision = own->shape / (own->shape + mean);
  sums->count[c] += mass * precision * count;
  sums->exposure[c] += mass * precision * exposure;
  mass *= precision * precision;
  sums->excess += mass * ((count - mean) * (count - mean) - count);
  sums->scale += mass * mean * mean;
}

static void update(weight_data data, const double *mass, const slot_sums *sums,
                   weight_prior *prior) {
  const double most = prior->classes > 1 ? CLASS_SHAPE : LONE_SHAPE;
  for (int c = 0; c < prior->classes; c++)
    prior->share[c] = (mass[c] + 1e-3) / (data.n + 1e-3 * prior->classes);
  for (int s = 0; s < data.slots; s++) {
    for (int c = 0; c < prior->classes; c++)
      if (mass[c] > 0.01 && sums[s].exposure[c] > 0)
        prior->slot[s].mean[c] =
            (sums[s].count[c] + 0.01) / sums[s].exposure[c];
    const double shape = sums[s].excess * most > sums[s].scale
                             ? sums[s].scale / sums[s].excess
                             : most;
    prior->slot[s].shape = fmax(shape, LEAST_SHAPE);
  }
}

/* Returns the part of the log marginal likelihood that classes change. With
 * `sums`, it goes on to update the prior. */
static double em_step(context *ctx, weight_data data, weight_prior *prior,
                      slot_sums *sums, double *member) {
  const size_t width = (size_t)row_width(ctx, prior->classes);
  double offset[MOST_CLASSES], mass[MOST_CLASSES] = {0}, total = 0;
  for (int c = 0; c < (int)width; c++) {
    offset[c] = c < prior->classes ? log(prior->share[c]) : -1e300;
    for (int s = 0; s < data.slots && c < prior->classes; s++)
      offset[c] += prior->slot[s].shape *
                   log(prior->slot[s].shape / prior->slot[s].mean[c]);
  }
  if (sums != NULL)
    memset(sums, 0, data.slots * sizeof *sums);
  for (int first = 0; first < data.n; first += NODE_BLOCK) {
    const int count = min_int(NODE_BLOCK, data.n - first);
    double scratch[NODE_BLOCK * MOST_CLASSES];
    double *const block = member == NULL ? scratch : member + first * width;
    total += assign_classes(ctx, data, prior, offset, first, count, block);
    for (int i = 0; sums != NULL && i < count; i++) {
      for (int c = 0; c < prior->classes; c++) {
        const double share = block[i * width + c];
        mass[c] += share;
        for (int s = 0; share > 1e-3 && s < data.slots; s++)
          add_node(&prior->slot[s], c, share, data.slot[s].count[first + i],
                   data.slot[s].exposure[first + i], &sums[s]);
      }
    }
    work_done(ctx, 5.0 * count * (double)width * data.slots);
  }
  if (sums != NULL)
    update(data, mass, sums, prior);
  return total;
}

static double evidence_apart_from_classes(const context *ctx, weight_data data,
                                          const weight_prior *prior) {
  double total = 0;
  for (int s = 0; s < data.slots; s++) {
    const double shape = prior->slot[s].shape, alone = log_gamma(shape);
    for (int first = 0; first < data.n; first += BATCH) {
      double terms[BATCH];
      const int count = min_int(BATCH, data.n - first);
      for (int i = 0; i < BATCH; i++)
        terms[i] = shape + (i < count ? data.slot[s].count[first + i] : 0);
      ctx->kernel->log_gamma(row_width(ctx, count), terms);
      for (int i = 0; i < count; i++)
        total += terms[i] - alone;
    }
  }
  /* Shares add up to 1; the shapes take the place of the means that B repeats.
   */
  total += 0.5 * log1p(data.n);
  for (int c = 0; c < prior->classes; c++)
    total -= 0.5 * (data.slots + 1) * log1p(prior->share[c] * data.n);
  return total;
}

weight_prior weight_prior_fit(context *ctx, weight_data data,
                              const weight_prior *start, int steps,
                              double *member) {
  weight_prior prior = *start;
  prior.slot = NEW(ctx, slot_prior, data.slots);
  memcpy(prior.slot, start->slot, data.slots * sizeof(slot_prior));
  slot_sums *const sums = NEW(ctx, slot_sums, data.slots);
  for (int step = 0; step < steps; step++)
    em_step(ctx, data, &prior, sums, NULL);
  prior.evidence = em_step(ctx, data, &prior, NULL, member) +
                   evidence_apart_from_classes(ctx, data, &prior);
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
      sums[s].count[c] += data.slot[s].count[i];
      sums[s].exposure[c] += data.slot[s].exposure[i];
    }
  }
  weight_prior prior = {.slot = NEW(ctx, slot_prior, data.slots)};
  for (int c = 0; c < classes; c++) {
    if (mass[c] == 0)
      continue;
    for (int s = 0; s < data.slots; s++) {
      prior.slot[s].shape = fmin(fmax(6 / (step * step), 1), CLASS_SHAPE);
      prior.slot[s].mean[prior.classes] =
          (sums[s].count[c] + 0.5) / (sums[s].exposure[c] + 0.5);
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
  const double *const size = log_sizes(ctx, data);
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
  return with_spare_classes(best, data);
}
