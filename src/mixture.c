#include "mixture.h"

#include <string.h>

#include "special.h"

group_table table_new(context *ctx, int k, int room, int others) {
  const int width = row_width(ctx, others);
  const size_t sizes = (size_t)row_width(ctx, room),
               cells = (size_t)room * width;
  double *const all = NEW_ZEROS(ctx, double, sizes + 2 * cells);
  return (group_table){k, others, width, all, all + sizes, all + sizes + cells};
}

void table_clear(group_table *table) {
  memset(table->size, 0, table->k * sizeof(double));
  memset(table->edges, 0, sizeof(double) * table->k * table->width);
  memset(table->cells, 0, sizeof(double) * table->k * table->width);
}

void table_add_row(group_table *to, int g, const group_table *from, int h) {
  const size_t target = (size_t)g * to->width, source = (size_t)h * from->width;
  to->size[g] += from->size[h];
  for (int l = 0; l < to->others; l++) {
    to->edges[target + l] += from->edges[source + l];
    to->cells[target + l] += from->cells[source + l];
  }
}

void table_copy_row(group_table *to, int g, const group_table *from, int h) {
  const size_t target = (size_t)g * to->width, source = (size_t)h * from->width;
  to->size[g] = from->size[h];
  memmove(to->edges + target, from->edges + source,
          to->others * sizeof(double));
  memmove(to->cells + target, from->cells + source,
          to->others * sizeof(double));
}

void table_remove_row(group_table *table, int g) {
  table_copy_row(table, g, table, --table->k);
}

double row_evidence(block_prior prior, const group_table *table, int g) {
  const size_t row = (size_t)g * table->width;
  double total = table->others * prior.log_b;
  for (int l = 0; l < table->others; l++)
    total += prior.law->evidence(prior.b, table->edges[row + l],
                                 table->cells[row + l]);
  return total;
}

double sizes_evidence(int k, const double *size) {
  double n = 0, total = log_gamma(k);
  for (int g = 0; g < k; g++) {
    n += size[g];
    total += log_gamma(1 + size[g]);
  }
  return total - log_gamma(n + k);
}

double group_cost(int n, int k) {
  return log(((double)n + k) / k);
}

group_scores scores_new(context *ctx, int k, int others) {
  const int width = row_width(ctx, k);
  const size_t entries = (size_t)others * width;
  double *const all = NEW_ZEROS(ctx, double, width + 2 * entries);
  for (int g = k; g < width; g++)
    all[g] = -1e300;
  return (group_scores){k,   others,      width,
                        all, all + width, all + width + entries};
}

void scores_set(block_prior prior, const group_table *table,
                group_scores *scores) {
  for (size_t g = 0; g < (size_t)table->k; g++) {
    scores->offset[g] = log_gamma_slope(1 + table->size[g]);
    for (size_t l = 0; l < (size_t)table->others; l++) {
      const size_t from = g * table->width + l, to = l * scores->width + g;
      double score[2];
      prior.law->scores(prior.b, table->edges[from], table->cells[from], score);
      scores->per_edge[to] = score[0];
      scores->per_cell[to] = score[1];
    }
  }
}

void scores_overshoot(const context *ctx, double multiple, group_scores *last,
                      group_scores *scores) {
  const size_t all = (2 * (size_t)scores->others + 1) * scores->width;
  if (last->k == scores->k && last->others == scores->others)
    ctx->kernel->combine(all, -multiple, last->offset, 1 + multiple,
                         scores->offset);
  memcpy(last->offset, scores->offset, all * sizeof(double));
  last->k = scores->k;
  last->others = scores->others;
}

double assign_nodes(const context *ctx, const group_scores *scores,
                    const group_table *nodes, double *member) {
  const kernel_set *const kernel = ctx->kernel;
  const strided edges = {nodes->edges, nodes->width, 1};
  const strided cells = {nodes->cells, nodes->width, 1};
  memset(member, 0, sizeof(double) * nodes->k * scores->width);
  kernel->add_product(nodes->k, nodes->others, scores->width, edges,
                      scores->per_edge, member);
  kernel->add_product(nodes->k, nodes->others, scores->width, cells,
                      scores->per_cell, member);
  return kernel->softmax(nodes->k, scores->width, scores->offset, member);
}

void count_nodes(const context *ctx, const group_table *nodes,
                 const double *member, group_table *totals) {
  const kernel_set *const kernel = ctx->kernel;
  const double one = 1;
  const int width = row_width(ctx, totals->k);
  const strided by_group = {member, 1, width}, ones = {&one, 0, 0};
  kernel->add_product(1, nodes->k, width, ones, member, totals->size);
  kernel->add_product(totals->k, nodes->k, totals->width, by_group,
                      nodes->edges, totals->edges);
  kernel->add_product(totals->k, nodes->k, totals->width, by_group,
                      nodes->cells, totals->cells);
}

/* log q = score - log normaliser, and the scores are linear in the totals. */
double assigned_entropy(const group_scores *scores, const group_table *totals,
                        double log_normaliser) {
  double expected = 0;
  for (size_t g = 0; g < (size_t)totals->k; g++) {
    expected += scores->offset[g] * totals->size[g];
    for (size_t l = 0; l < (size_t)totals->others; l++) {
      const size_t from = g * totals->width + l, to = l * scores->width + g;
      expected += scores->per_edge[to] * totals->edges[from] +
                  scores->per_cell[to] * totals->cells[from];
    }
  }
  return log_normaliser - expected;
}
