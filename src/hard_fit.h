/* Groups in which each node has one label. With the block means integrated out,
 * what a node's move does to the evidence is then exact, and costs one row of
 * blocks. The tuning is that of the soft fit that they came from. */
#ifndef DIGOF_HARD_FIT_H
#define DIGOF_HARD_FIT_H

#include "hub_groups.h"
#include "node_rows.h"

typedef struct {
  node_rows rows;
  group_table table; /* with a row for each group, empty ones too */
  double *evidence;  /* of each block, in rows of the table's width */
  int *label, occupied;
  group_edges groups;
  double *degree; /* of each node, as its row counts it */
  /* The node in hand: its row, and the same as a sparse row for each stretch.
   * Entry `length + p` there stands for the `all` of stretch p. */
  double *row, *value;
  int node, *entry, *start;
} hard_side;

typedef struct {
  const soft_model *model;
  hard_side side[2];
  int *pairs; /* nodes by sender and receiver group, for related roles */
  double class_prior[2][MOST_CLASSES], class_log_share[2][MOST_CLASSES];
} hard_fit;

/* The node in hand leaving or entering a group on one side, or on both. */
typedef struct {
  int group[2];
  double sign, gain;
  const double *row[2];           /* the node's, as it is in those groups */
  double evidence[2][MAX_GROUPS]; /* of the blocks that change */
} hard_step;

/* Each side has room for a few more groups. */
hard_fit hard_fit_new(context *ctx, const soft_model *model,
                      const soft_fit *fit, const partition groups[2]);

/* Takes a node in hand on one side. */
void hard_describe(const context *ctx, hard_fit *fit, int side, int node);

/* Sets the gain in the evidence of blocks and classes. A step in comes `after`
 * the step out, and shares no group with it. */
void hard_weigh(const context *ctx, const hard_fit *fit, const hard_step *after,
                hard_step *step);

/* Makes a step that was weighed. */
void hard_take_step(const context *ctx, hard_fit *fit, int node,
                    const hard_step *step);

static inline int *hard_pair(const hard_fit *fit, int sender, int receiver) {
  return fit->pairs + (size_t)sender * fit->side[RECEIVERS].table.k + receiver;
}

/* The nodes that the prior of labels counts with this one, were it in these
 * groups. */
static inline int hard_company(const hard_fit *fit, const int group[2],
                               int node) {
  const hard_side *const side = fit->side;
  const int s = group[SENDERS] == STAYS;
  if (fit->model->spec.roles != LINKED)
    return (int)side[s].table.size[group[s]];
  return *hard_pair(fit, group[0] == STAYS ? side[0].label[node] : group[0],
                    group[1] == STAYS ? side[1].label[node] : group[1]);
}

#endif
