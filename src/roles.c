#include "roles.h"

#include <string.h>

#include "labels.h"
#include "special.h"

/* Under a smaller prior, no node could enter an empty pair of groups. */
static const double ROLE_PRIORS[] = {0.01, 0.03, 0.1, 0.3, 1};
enum { N_ROLE_PRIORS = sizeof ROLE_PRIORS / sizeof *ROLE_PRIORS };

static double *pairs_of(const group_table *table, int g) {
  return table_row(table, g) + table->roles_at;
}

/* `f` of the posterior parameters of one row of the linked table. */
static void pair_posterior(const group_table *table, int g, double prior,
                           void (*f)(size_t, double *), double *out) {
  for (int h = 0; h < table->width; h++)
    out[h] = prior + pairs_of(table, g)[h];
  f(table->width, out);
}

void add_labels_evidence(const context *ctx, const mixture *mix,
                         const group_table *table, double *evidence) {
  const double empty = table->others * log_gamma(mix->role_prior);
  for (int g = 0; g < table->k; g++) {
    if (mix->roles != LINKED) {
      evidence[g] += log_gamma(1 + table->size[g]);
      continue;
    }
    double terms[MAX_GROUPS];
    pair_posterior(table, g, mix->role_prior, ctx->kernel->log_gamma, terms);
    evidence[g] -= empty;
    for (int h = 0; h < table->others; h++)
      evidence[g] += terms[h];
  }
}

double count_evidence(const mixture *mix, int n, int k, int others) {
  if (mix->roles != LINKED)
    return log_gamma(k) - log_gamma((double)n + k);
  const double all = mix->role_prior * k * others;
  return log_gamma(all) - log_gamma(n + all) - log(N_ROLE_PRIORS);
}

void add_groups_evidence(const context *ctx, const mixture *mix,
                         const group_table *table, double *evidence) {
  add_blocks_evidence(ctx, mix, table, evidence);
  add_classes_evidence(ctx, mix, table, evidence);
  add_labels_evidence(ctx, mix, table, evidence);
}

void score_labels(const context *ctx, const mixture *mix,
                  const group_table *table, group_scores *scores) {
  for (int g = 0; g < table->k; g++) {
    if (mix->roles != LINKED) {
      scores->offset[g] = log_gamma_slope(1 + table->size[g]);
      continue;
    }
    double slope[MAX_GROUPS];
    pair_posterior(table, g, fmax(mix->role_prior, 0.5), ctx->kernel->digamma,
                   slope);
    for (int h = 0; h < table->others; h++)
      scores_part(scores, table, mix->parts, h)[g] = slope[h];
  }
}

double best_role_prior(context *ctx, mixture mix, const group_table *table,
                       int n) {
  double best = 1, most = -INFINITY;
  for (int p = 0; p < N_ROLE_PRIORS; p++) {
    mix.role_prior = ROLE_PRIORS[p];
    double by_group[MAX_GROUPS] = {0};
    double evidence = count_evidence(&mix, n, table->k, table->others);
    add_labels_evidence(ctx, &mix, table, by_group);
    for (int g = 0; g < table->k; g++)
      evidence += by_group[g];
    if (evidence <= most)
      break;
    most = evidence;
    best = mix.role_prior;
  }
  return best;
}

double *role_weights(context *ctx, const mixture *mix,
                     const group_table *table) {
  const size_t width = (size_t)row_width(ctx, table->k);
  double *const weights = NEW_ZEROS(ctx, double, width * table->others);
  for (int g = 0; g < table->k; g++) {
    double row[MAX_GROUPS];
    if (mix->roles == LINKED) {
      static const double no_offset[MAX_GROUPS] = {0};
      pair_posterior(table, g, mix->role_prior, ctx->kernel->digamma, row);
      const double scale =
          exp(ctx->kernel->softmax(1, table->width, no_offset, row));
      ctx->kernel->combine(table->width, 0, row, scale, row);
    } else {
      /* Diagonal, but for the one turn that follows a split or a merge. */
      const double size = table->size[g] + 1e-12;
      const double scale = exp(log_gamma_slope(1 + size)) / size;
      for (int h = 0; h < table->others; h++)
        row[h] = scale * pairs_of(table, g)[h];
    }
    for (int h = 0; h < table->others; h++)
      weights[h * width + g] = row[h];
  }
  return weights;
}

void link_nodes(const context *ctx, int count, const double *likelihood,
                const double *other, double *member, role_link *link) {
  const kernel_set *const kernel = ctx->kernel;
  const size_t width = (size_t)row_width(ctx, link->k), all = count * width;
  const int other_width = row_width(ctx, link->others);
  double share[NODE_BLOCK * MAX_GROUPS], normaliser[NODE_BLOCK];
  memset(member, 0, all * sizeof(double));
  kernel->add_product(count, link->others, (int)width,
                      (strided){other, other_width, 1}, link->weights, member);
  for (int i = 0; i < NODE_BLOCK; i++)
    normaliser[i] = 1;
  kernel->weigh_rows(count, (int)width, likelihood, member, share, normaliser);
  kernel->add_product(link->k, count, other_width, (strided){share, 1, width},
                      other, link->pairs);
  kernel->log(NODE_BLOCK, normaliser);
  for (int i = 0; i < count; i++)
    link->log_normaliser += normaliser[i];
  memcpy(share, likelihood, all * sizeof(double));
  kernel->log(all, share);
  link->surprise -= kernel->dot(all, member, share);
}

double count_pairs(context *ctx, const role_link *link, group_table *table) {
  const size_t width = (size_t)row_width(ctx, table->k);
  double entropy = link->log_normaliser;
  for (int g = 0; g < table->k; g++) {
    double *const pairs = pairs_of(table, g), logs[MAX_GROUPS];
    for (int h = 0; h < table->width; h++) {
      const double weight =
          h < table->others ? link->weights[h * width + g] : 0;
      pairs[h] = weight * link->pairs[(size_t)g * table->width + h];
      logs[h] = weight + 1e-300;
    }
    ctx->kernel->log(table->width, logs);
    entropy -= ctx->kernel->dot(table->width, pairs, logs);
  }
  return entropy;
}

void find_partners(const mixture *mix, const group_table *table, int *partner) {
  const bool related = mix->roles != SEPARATE;
  const int part = related ? mix->parts : EDGES;
  double column[MAX_GROUPS] = {0}, row[MAX_GROUPS] = {0}, all = 1e-300;
  for (int b = 0; !related && b < table->k * table->others; b++) {
    const double edges =
        table_part(table, b / table->others, part)[b % table->others];
    row[b / table->others] += edges;
    column[b % table->others] += edges;
    all += edges;
  }
  for (int g = 0; g < table->k; g++) {
    double most = -INFINITY;
    partner[g] = 0;
    for (int h = 0; h < table->others; h++) {
      const double more =
          fabs(table_part(table, g, part)[h] - row[g] * column[h] / all);
      partner[g] = more > most ? h : partner[g];
      most = at_least(more, most);
    }
    partner[g] = mix->roles == SAME ? g : partner[g];
  }
}
