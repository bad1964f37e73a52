#include "mixture.h"

#include <math.h>
#include <string.h>

#include "labels.h"

enum { FEW_GROUPS = 16 };
static const double FAINT = 1e-7;

group_table table_new(context *ctx, const mixture *mix, int k, int room,
                      int others) {
  group_table table = {.k = k, .others = others};
  table.width = row_width(ctx, others);
  table.roles_at = mix->parts * table.width;
  table.classes_at = table.roles_at + (mix->roles != SEPARATE) * table.width;
  table.length = table.classes_at + row_width(ctx, mix->classes);
  const size_t sizes = (size_t)row_width(ctx, room);
  table.size = NEW_ZEROS(ctx, double, sizes + (size_t)room * table.length);
  table.total = table.size + sizes;
  return table;
}

void table_clear(group_table *table) {
  memset(table->size, 0, table->k * sizeof(double));
  memset(table->total, 0, sizeof(double) * table->k * table->length);
}

void table_add_row(group_table *to, int g, const group_table *from, int h) {
  double *const target = table_row(to, g);
  const double *const source = table_row(from, h);
  to->size[g] += from->size[h];
  for (int at = 0; at < to->length; at++)
    target[at] += source[at];
}

void table_copy_row(group_table *to, int g, const group_table *from, int h) {
  to->size[g] = from->size[h];
  memmove(table_row(to, g), table_row(from, h), to->length * sizeof(double));
}

void table_remove_row(group_table *table, int g) {
  table_copy_row(table, g, table, --table->k);
}

static block_row blocks_of(const group_table *table, int g,
                           const block_prior *prior) {
  return (block_row){table_part(table, g, prior->first_part), table->width,
                     table->others};
}

/* Every group of a flat channel has this row: the sum of all blocks, in each.
 */
static block_row pooled_blocks(const group_table *table,
                               const block_prior *prior, double *pooled) {
  for (int p = 0; p < prior->law->parts; p++) {
    double sum = 0;
    for (int g = 0; g < table->k; g++)
      for (int h = 0; h < table->others; h++)
        sum += table_part(table, g, prior->first_part + p)[h];
    for (int h = 0; h < table->width; h++)
      pooled[p * table->width + h] = h < table->others ? sum : 0;
  }
  return (block_row){pooled, table->width, table->others};
}

double flat_evidence(const context *ctx, const mixture *mix,
                     const group_table *table) {
  double evidence = 0, pooled[MOST_PARTS * MAX_GROUPS], each[MAX_GROUPS];
  for (int c = 0; c < mix->channels; c++) {
    const block_prior *const prior = &mix->prior[c];
    if (!prior->flat)
      continue;
    prior->law->evidence(prior->law, ctx->kernel, prior->parameter,
                         pooled_blocks(table, prior, pooled), each);
    evidence += each[0] + prior->constant;
  }
  return evidence;
}

/* The law's scores of a group's blocks. Those of a flat channel are left as
 * they were found for the first group. */
static void score_blocks(const context *ctx, const group_table *table, int g,
                         const block_prior *prior, double *found) {
  double pooled[MOST_PARTS * MAX_GROUPS];
  if (!prior->flat || g == 0)
    prior->law->scores(prior->law, ctx->kernel, prior->parameter,
                       prior->flat ? pooled_blocks(table, prior, pooled)
                                   : blocks_of(table, g, prior),
                       found);
}

void add_blocks_evidence(const context *ctx, const mixture *mix,
                         const group_table *table, double *evidence) {
  for (int c = 0; c < mix->channels; c++) {
    const block_prior *const prior = &mix->prior[c];
    for (int g = 0; g < table->k && !prior->flat; g++) {
      double each[MAX_GROUPS], sum[2] = {0, 0};
      prior->law->evidence(prior->law, ctx->kernel, prior->parameter,
                           blocks_of(table, g, prior), each);
      for (int h = 0; h < table->others; h++)
        sum[h % 2] += each[h];
      evidence[g] += sum[0] + sum[1] + table->others * prior->constant;
    }
  }
}

void block_rates(const context *ctx, const mixture *mix,
                 const group_table *table, int channel, double *rate) {
  const block_prior *const prior = &mix->prior[channel];
  double found[(MOST_PARTS + 1) * MAX_GROUPS];
  for (int g = 0; g < table->k; g++, rate += table->others) {
    score_blocks(ctx, table, g, prior, found);
    memcpy(rate, found + (size_t)prior->law->parts * table->width,
           table->others * sizeof(double));
  }
}

/* Half an edge more turns an expected log into about the log of the mean. */
mixture with_log_means(context *ctx, mixture mix) {
  block_prior *const prior = NEW(ctx, block_prior, mix.channels);
  for (int c = 0; c < mix.channels; c++) {
    prior[c] = mix.prior[c];
    prior[c].parameter[prior[c].rare] += 0.5;
  }
  mix.prior = prior;
  mix.role_prior += 0.3;
  return mix;
}

/* `f` of the Dirichlet parameters of a group's classes, and last of their sum.
 */
static void class_posterior(const context *ctx, const mixture *mix,
                            const double *count, void (*f)(size_t, double *),
                            double out[BATCH]) {
  const int n = row_width(ctx, mix->classes + 1);
  double sum = 0;
  for (int c = 0; c < mix->classes; c++)
    sum += out[c] = class_prior(mix, c) + (count == NULL ? 0 : count[c]);
  for (int c = mix->classes; c < n; c++)
    out[c] = sum;
  f(n, out);
}

static void log_shares(const context *ctx, const mixture *mix,
                       double out[BATCH]) {
  const int n = row_width(ctx, mix->classes);
  for (int c = 0; c < n; c++)
    out[c] = c < mix->classes ? mix->class_share[c] : 1;
  ctx->kernel->log(n, out);
}

void add_classes_evidence(const context *ctx, const mixture *mix,
                          const group_table *table, double *evidence) {
  if (mix->class_strength == 0)
    return;
  double before[BATCH], after[BATCH], log_share[BATCH];
  log_shares(ctx, mix, log_share);
  class_posterior(ctx, mix, NULL, ctx->kernel->log_gamma, before);
  for (int g = 0; g < table->k; g++) {
    const double *const count = table_row(table, g) + table->classes_at;
    class_posterior(ctx, mix, count, ctx->kernel->log_gamma, after);
    evidence[g] -= after[mix->classes] - before[mix->classes];
    for (int c = 0; c < mix->classes; c++)
      evidence[g] += after[c] - before[c] - count[c] * log_share[c];
  }
}

group_scores scores_new(context *ctx, const group_table *table) {
  const int width = row_width(ctx, table->k);
  double *const all =
      NEW_ZEROS(ctx, double, ((size_t)table->length + 1) * width);
  for (int g = table->k; g < width; g++)
    all[g] = -1e300;
  return (group_scores){table->k,      table->others, width,
                        table->length, all,           all + width};
}

void scores_set(const context *ctx, const mixture *mix,
                const group_table *table, group_scores *scores) {
  for (int c = 0; c < mix->channels; c++) {
    const block_prior *const prior = &mix->prior[c];
    double found[(MOST_PARTS + 1) * MAX_GROUPS];
    for (int g = 0; g < table->k; g++) {
      score_blocks(ctx, table, g, prior, found);
      for (int p = 0; p < prior->law->parts; p++) {
        double *const out =
            scores_part(scores, table, prior->first_part + p, 0) + g;
        const double *const own = found + (size_t)p * table->width;
        for (size_t h = 0; h < (size_t)table->others; h++)
          out[h * scores->width] = own[h];
      }
    }
  }
  if (mix->class_strength == 0)
    return;
  double slope[BATCH], log_share[BATCH];
  log_shares(ctx, mix, log_share);
  for (int g = 0; g < table->k; g++) {
    class_posterior(ctx, mix, table_row(table, g) + table->classes_at,
                    ctx->kernel->digamma, slope);
    for (int c = 0; c < mix->classes; c++)
      scores_part(scores, table, 0, table->classes_at + c)[g] =
          slope[c] - slope[mix->classes] - log_share[c];
  }
}

void scores_keep_flat(const mixture *mix, const group_table *table,
                      const group_scores *from, group_scores *scores) {
  for (int c = 0; c < mix->channels; c++) {
    const block_prior *const prior = &mix->prior[c];
    for (int p = 0; prior->flat && p < prior->law->parts; p++) {
      const int part = prior->first_part + p;
      for (int b = 0; b < table->k * table->others; b++)
        scores_part(scores, table, part, b / table->k)[b % table->k] =
            *scores_part(from, table, part, 0);
    }
  }
}

void scores_overshoot(const context *ctx, double multiple, group_scores *last,
                      group_scores *scores) {
  const size_t all = ((size_t)scores->length + 1) * scores->width;
  if (last->k == scores->k && last->others == scores->others)
    ctx->kernel->combine(all, -multiple, last->offset, 1 + multiple,
                         scores->offset);
  memcpy(last->offset, scores->offset, all * sizeof(double));
  last->k = scores->k;
  last->others = scores->others;
}

static void score_entries(const context *ctx, const group_scores *scores,
                          const group_table *nodes, int first, int count,
                          double *logit) {
  ctx->kernel->add_product(nodes->k, count, scores->width,
                           (strided){nodes->total + first, nodes->length, 1},
                           scores_part(scores, nodes, 0, first), logit);
}

void score_part(const context *ctx, const group_scores *scores,
                const group_table *nodes, int part, double *logit) {
  score_entries(ctx, scores, nodes, part * nodes->width, nodes->others, logit);
}

void score_nodes(const context *ctx, const mixture *mix,
                 const group_scores *scores, const group_table *nodes,
                 bool roles, double *logit) {
  memset(logit, 0, sizeof(double) * nodes->k * scores->width);
  for (int p = 0; p < mix->parts + roles; p++)
    score_part(ctx, scores, nodes, p, logit);
  if (mix->class_strength > 0)
    score_entries(ctx, scores, nodes, nodes->classes_at, mix->classes, logit);
}

void count_nodes(const context *ctx, const group_table *nodes,
                 const double *member, group_table *totals) {
  const double one = 1;
  const int width = row_width(ctx, totals->k);
  const strided by_group = {member, 1, width}, ones = {&one, 0, 0};
  ctx->kernel->add_product(1, nodes->k, width, ones, member, totals->size);
  /* Among many groups, a node has a real share in few. */
  uint16_t real[NODE_BLOCK * MAX_GROUPS + 1];
  int count = 0;
  for (int i = 0; totals->k > FEW_GROUPS && i < nodes->k; i++) {
    for (int g = 0; g < totals->k; g++) {
      real[count] = (uint16_t)(i * MAX_GROUPS + g);
      count += member[i * width + g] > FAINT;
    }
  }
  if (totals->k <= FEW_GROUPS || 4 * count > nodes->k * totals->k) {
    ctx->kernel->add_product(totals->k, nodes->k, totals->length, by_group,
                             nodes->total, totals->total);
    return;
  }
  for (int at = 0; at < count; at++) {
    const int i = real[at] / MAX_GROUPS, g = real[at] % MAX_GROUPS;
    ctx->kernel->combine(totals->length, member[i * width + g],
                         table_row(nodes, i), 1, table_row(totals, g));
  }
}

/* log q = score - log normaliser, and the scores are linear in the totals. */
double assigned_entropy(const group_scores *scores, const group_table *totals,
                        double log_normaliser) {
  double expected = 0;
  for (int g = 0; g < totals->k; g++) {
    const double *const total = table_row(totals, g);
    expected += scores->offset[g] * totals->size[g];
    for (size_t at = 0; at < (size_t)totals->length; at++)
      expected += scores->weight[at * scores->width + g] * total[at];
  }
  return log_normaliser - expected;
}
