/* The search of one model: several climbs from different starts, each crossed
 * with the best so far, until they agree or the effort is spent. */
#ifndef DIGOF_SEARCH_H
#define DIGOF_SEARCH_H

#include "trial.h"

enum { MOST_RUNS = 64 };

typedef struct {
  search_goal goal;
  int n_given;
  const soft_groups *given;
  bool spectral; /* the first climb takes spectral starts too */
  double effort; /* 0 for one climb */
} search_plan;

typedef struct {
  soft_fit best;
  int runs;
  soft_fit *run;   /* where each ended; a lone one is `best` itself */
  double *visited; /* see trial.h */
} search_result;

/* `best.memory` and `visited` must be set; the memory is not the context's. */
void search_groups(context *ctx, soft_model *model, embedding *space,
                   search_plan plan, search_result *found);

#endif
