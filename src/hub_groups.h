/* No curve fills hubs up just as the network does, and the bound is loosest for
 * their edges, so a few hubs can pass for a group. The prior is wary of that.
 * Merges and draws must know it too, or they would keep such groups. */
#ifndef DIGOF_HUB_GROUPS_H
#define DIGOF_HUB_GROUPS_H

#include "soft_model.h"

/* The edges of all layers, in a row that is laid out like the table's. */
static inline double row_edges(const soft_model *model,
                               const group_table *table, const double *row) {
  double edges = 0;
  for (int l = 0; l < model->layers->count; l++) {
    const int part = model->mix.prior[model->layer[l].channel].first_part;
    for (int h = 0; h < table->others; h++)
      edges += row[part * table->width + h];
  }
  return edges;
}

typedef struct {
  double edges[MAX_GROUPS]; /* of each group */
  double mean_degree;
} group_edges;

static inline group_edges count_group_edges(const soft_model *model,
                                            const group_table *table) {
  group_edges found = {{0}, 0};
  double all = 0, nodes = 0;
  for (int g = 0; g < table->k; g++) {
    all += found.edges[g] = row_edges(model, table, table_row(table, g));
    nodes += table->size[g];
  }
  found.mean_degree = all / nodes;
  return found;
}

/* Goes evenly from 0 to 1 as x goes from `none` to `full`. */
static inline double ramp(double x, double none, double full) {
  const double way = (x - none) / (full - none);
  return way > 0 ? (way < 1 ? way : 1) : 0;
}

/* The evidence that a group with so many nodes and edges loses. Sweeps do not
 * heed it, so it has no step that one could fall down. */
static inline double hub_doubt(const soft_model *model, double size,
                               double edges, double mean_degree) {
  static const double DOUBT = 30, FEW_NODES = 9, MANY_NODES = 15;
  static const double USUAL_DEGREE = 3, HUB_DEGREE = 4; /* times the mean */
  if (size <= 0 || size >= MANY_NODES || model->spec.law->bound == NULL)
    return 0;
  return DOUBT * ramp(size, MANY_NODES, FEW_NODES) *
         ramp(edges / (mean_degree * size), USUAL_DEGREE, HUB_DEGREE);
}

#endif
