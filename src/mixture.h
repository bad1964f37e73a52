/* With the other side's memberships held still, one side of a co-block model is
 * a plain mixture. This file is variational Bayes for that mixture.
 *
 * A node is described by a row of stretches. Each channel (a layer, or a level
 * of weight) has a stretch for each of its law's parts, with an entry for each
 * group of the other side: the edges that the node has there, and the cells in
 * which it could have them. Then come its own group on the other side, if roles
 * are related, and the class of its weights, if it has any.
 *
 * The number of groups has a Poisson(1) prior. A block's mean has a prior
 * centred on its channel's density: a Gamma law of shape 1, or a Beta law whose
 * smaller parameter is 1; or less than 1, if the blocks differ so much that
 * this has more evidence. */
#ifndef DIGOF_MIXTURE_H
#define DIGOF_MIXTURE_H

#include "context.h"
#include "law.h"

/* Nodes are taken this many at a time, which keeps their rows in cache. */
enum { NODE_BLOCK = 32 };

/* Room for a short row of numbers, in whole vectors. */
enum { BATCH = 64 };

typedef struct {
  const cell_law *law;
  int first_part;
  double parameter[2], constant;
  int rare;  /* the parameter that is 1 at first */
  bool flat; /* all its blocks are one */
} block_prior;

typedef struct {
  int channels, parts;
  const block_prior *prior; /* of each channel */
  role_kind roles;
  double role_prior; /* Dirichlet, of the table of linked roles */
  int classes;
  const double *class_share;
  /* How firmly a group's classes follow those shares; 0 means exactly. */
  double class_strength;
} mixture;

/* Expected totals for k groups against `others` groups of the other side. */
typedef struct {
  int k, others;
  int width, roles_at, classes_at, length; /* of a stretch, and within a row */
  double *size, *total;
} group_table;

/* What a table says about a node: its log weight for group g is
 * offset[g] + its row . weight[, g]. */
typedef struct {
  int k, others, width, length;
  double *offset, *weight;
} group_scores;

/* The Dirichlet parameter of a class in any group. The half keeps a rare class
 * possible. */
static inline double class_prior(const mixture *mix, int c) {
  return 0.5 + mix->class_strength * mix->class_share[c];
}

/* The length of a row that holds k numbers. */
static inline int row_width(const context *ctx, int k) {
  return round_up(k, ctx->kernel->lanes);
}

static inline double *table_row(const group_table *table, int g) {
  return table->total + (size_t)g * table->length;
}

static inline double *table_part(const group_table *table, int g, int part) {
  return table_row(table, g) + (size_t)part * table->width;
}

/* The scores of the k groups for one entry of one stretch. */
static inline double *scores_part(const group_scores *scores,
                                  const group_table *table, int part, int h) {
  return scores->weight + ((size_t)part * table->width + h) * scores->width;
}

/* All zero, with room for `room` groups. */
group_table table_new(context *ctx, const mixture *mix, int k, int room,
                      int others);
void table_clear(group_table *table);
void table_add_row(group_table *to, int g, const group_table *from, int h);
void table_copy_row(group_table *to, int g, const group_table *from, int h);
/* The last group takes the place of g. */
void table_remove_row(group_table *table, int g);

/* Adds each group's log marginal likelihood to `evidence`: of its blocks, or of
 * its classes against the shares of all nodes. */
void add_blocks_evidence(const context *ctx, const mixture *mix,
                         const group_table *table, double *evidence);
void add_classes_evidence(const context *ctx, const mixture *mix,
                          const group_table *table, double *evidence);

/* What the flat channels add, which no group has a part in. */
double flat_evidence(const context *ctx, const mixture *mix,
                     const group_table *table);

/* The posterior mean of each block of one channel, by rows. */
void block_rates(const context *ctx, const mixture *mix,
                 const group_table *table, int channel, double *rate);

/* A mixture whose scores are about those of the posterior means. */
mixture with_log_means(context *ctx, mixture mix);

/* Scores for blocks and classes; roles.h adds those of the labels. */
group_scores scores_new(context *ctx, const group_table *table);
void scores_set(const context *ctx, const mixture *mix,
                const group_table *table, group_scores *scores);

/* Takes the scores of flat channels `from` a table that held every group. */
void scores_keep_flat(const mixture *mix, const group_table *table,
                      const group_scores *from, group_scores *scores);

/* Moves `scores` on by a multiple of their change since `last`, and keeps a
 * copy in `last`. They stay put if a group has gone since. */
void scores_overshoot(const context *ctx, double multiple, group_scores *last,
                      group_scores *scores);

/* Adds what one stretch of their rows scores to these nodes' logits. */
void score_part(const context *ctx, const group_scores *scores,
                const group_table *nodes, int part, double *logit);
/* All of it but the offset. `roles` says whether that stretch counts. */
void score_nodes(const context *ctx, const mixture *mix,
                 const group_scores *scores, const group_table *nodes,
                 bool roles, double *logit);
/* Adds up to NODE_BLOCK such nodes to `totals`, each by its memberships. */
void count_nodes(const context *ctx, const group_table *nodes,
                 const double *member, group_table *totals);

/* The entropy of the memberships that `scores` gave and `totals` counted. */
double assigned_entropy(const group_scores *scores, const group_table *totals,
                        double log_normaliser);

#endif
