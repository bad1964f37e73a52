/* Draws labels from about their posterior, node by node. Variational sweeps
 * hold a node wherever its own edges shape its group's means; these do not, and
 * they let groups be born and die. The draws only propose groups to the search,
 * so speed comes before exact balance. */
#ifndef DIGOF_GIBBS_H
#define DIGOF_GIBBS_H

#include "rng.h"
#include "soft_model.h"

/* The posterior is raised to 1 / temperature, which moves evenly from the first
 * to the last. */
typedef struct {
  int sweeps;
  double first, last;
  /* If not 0, all but the last sweeps keep to the nodes of so many groups that
   * are alike. These can then melt, while the rest of the fit holds. */
  int local_groups;
} annealing;

/* Replaces `groups` by those at the end, of which none is empty. The fit gives
 * the tuning, and its weights follow the nodes that move. */
void draw_groups(context *ctx, const soft_model *model, soft_fit *fit,
                 annealing plan, rng *stream, partition groups[2]);

#endif
