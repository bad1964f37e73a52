/* The rows that describe a side's nodes to its mixture (see mixture.h). */
#ifndef DIGOF_NODE_ROWS_H
#define DIGOF_NODE_ROWS_H

#include "soft_model.h"

/* A stretch is a sum of the other side's memberships: over the node's edges,
 * plus, if `all` is set, over all its observed cells. */
typedef struct {
  scaled_rows edges; /* left out if its factor is 0 */
  scaled_rows holes;
  double power; /* of its layer's likelihood */
  double *all;  /* the other side's groups, by their scale */
  /* The sums over edges, if they were taken in advance; see sliced_columns().
   */
  const double *summed;
} stretch;

typedef struct {
  const soft_model *model;
  const soft_fit *fit;
  int side;
  mixture mix;
  stretch *part;
} node_rows;

/* Against so many groups of the other side, with each `all` left at 0. */
node_rows node_rows_of(context *ctx, const soft_model *model,
                       const soft_fit *fit, int side, int others);

/* Good until the other side's memberships or the tuning change. */
node_rows node_rows_new(context *ctx, const soft_model *model,
                        const soft_fit *fit, int side);

/* The same, with only the stretches that sum over cells filled in. */
node_rows node_cells_new(context *ctx, const soft_model *model,
                         const soft_fit *fit, int side);

/* An empty table with room for so many of these nodes or groups. */
group_table rows_table(context *ctx, const node_rows *rows, int k, int room);

/* Writes the rows of `nodes->k` nodes from `first`. */
void describe_nodes(const context *ctx, const node_rows *rows, int first,
                    group_table *nodes);

/* The rough time that it takes to describe them all. */
double describe_ns(const context *ctx, const node_rows *rows);

#endif
