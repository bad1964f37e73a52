/* Climbs the evidence over groupings: spectral starts first, then splits and
 * merges until none helps. */
#ifndef DIGOF_SEARCH_H
#define DIGOF_SEARCH_H

#include "embedding.h"
#include "refine.h"

typedef struct {
  int limit[2]; /* most groups on each side */
  bool exact;   /* aim at the limits themselves, not at any pair within them */
  int n_start;  /* of k-means */
  double rival; /* the evidence of another model, which this one must beat */
} search_goal;

/* Leaves the best fit in `best`, whose `memory` must be set, and must not be
 * the context's. `visited` has limit[0] x limit[1] entries by columns; each is
 * raised to the best evidence seen for its pair. */
void search_groups(context *ctx, const soft_model *model, embedding *space,
                   search_goal goal, soft_fit *best, double *visited);

#endif
