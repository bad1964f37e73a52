/* The prior on labels. Separate roles have flat Dirichlet proportions on each
 * side; the same roles have one such set for both; linked roles have a
 * Dirichlet table of (sender group, receiver group). The k! ways to number a
 * side's groups cancel the prior on k, which is 1 / k!. */
#ifndef DIGOF_ROLES_H
#define DIGOF_ROLES_H

#include "mixture.h"

/* The log probability of the labels of a table's side, which for related roles
 * covers both sides, is a term for each group plus one for their number. */
void add_labels_evidence(const context *ctx, const mixture *mix,
                         const group_table *table, double *evidence);
double count_evidence(const mixture *mix, int n, int k, int others);

/* Each group's terms of the evidence: blocks, classes and labels. */
void add_groups_evidence(const context *ctx, const mixture *mix,
                         const group_table *table, double *evidence);

/* What going from k to k + 1 groups of n nodes costs, apart from those. */
static inline double group_cost(const mixture *mix, int n, int k, int others) {
  return count_evidence(mix, n, k, others) -
         count_evidence(mix, n, k + 1, others);
}

/* Adds the labels' part to `scores`, given each node's other role. */
void score_labels(const context *ctx, const mixture *mix,
                  const group_table *table, group_scores *scores);

/* The prior of linked roles that gives this table the most evidence. */
double best_role_prior(context *ctx, mixture mix, const group_table *table,
                       int n);

/* The other side's group that goes with each of the table's: by nodes in common
 * or, for separate roles, by edges over or under those that degrees give. */
void find_partners(const mixture *mix, const group_table *table, int *partner);

/* The weight of each pair of groups, with a row for each of the other side. */
double *role_weights(context *ctx, const mixture *mix,
                     const group_table *table);

typedef struct {
  int k, others;
  const double *weights; /* from role_weights() */
  double *pairs;         /* k rows; see link_nodes() */
  double log_normaliser, surprise;
} role_link;

/* Memberships of up to NODE_BLOCK nodes, from the likelihood of each of their
 * groups on this side and on the other. Adds to the link's sums: `pairs` times
 * the weights are the expected nodes with each pair of groups, and `surprise`
 * is -E log(likelihood) on this side. */
void link_nodes(const context *ctx, int count, const double *likelihood,
                const double *other, double *member, role_link *link);

/* Puts those expected nodes in the table, and returns the rest of the entropy
 * of the pairs, apart from the two sides' surprise. */
double count_pairs(context *ctx, const role_link *link, group_table *table);

#endif
