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

/* The evidence that a group with so many nodes and edges loses. */
static inline double hub_doubt(const soft_model *model, double size,
                               double edges, double mean_degree) {
  static const double FEW_NODES = 10, HUB_DEGREE = 4, DOUBT = 30;
  const bool hubs =
      size > 0 && size < FEW_NODES && edges > HUB_DEGREE * mean_degree * size;
  return hubs && model->spec.law->bound != NULL ? DOUBT : 0;
}

#endif
