/* One climb of the evidence over groupings: from some starts, by splits, merges
 * and moves of single nodes, until none helps. */
#ifndef DIGOF_CLIMB_H
#define DIGOF_CLIMB_H

#include "embedding.h"
#include "refine.h"

typedef struct {
  int limit[2]; /* most groups on each side */
  bool exact;   /* aim at the limits themselves, not at any pair within them */
  int n_start;  /* of k-means */
  double rival; /* the evidence of another model, which this one must beat */
} search_goal;

typedef struct {
  context *ctx;
  const soft_model *model;
  embedding *space;
  search_goal goal;
  /* `best` needs a tuning, and an evidence of -Inf if it is to be ignored. */
  soft_fit *best, trial;
  /* limit[0] x limit[1] entries by columns. Each is raised to the best evidence
   * seen for its pair, with no group empty. */
  double *visited;
  double slack;  /* a trial this far behind is still refined to the end */
  double until;  /* the work after which no more moves are tried */
  bool borrowed; /* the trial has the groups of another model */
  int round;
  rng stream;
} climb;

bool is_spent(const climb *at);

/* Whether a fit is better for the goal than another. */
bool is_better(const climb *at, const soft_fit *fit, const soft_fit *than);

/* Each of these returns whether it found a better fit. This one refines the
 * trial and merges what it can. Unless `fresh`, it comes from the best, and is
 * not merged merely to end up there again. */
bool judge_trial(climb *at, bool fresh);
bool try_groups(climb *at, const partition groups[2]);
bool try_spectral(climb *at, int ks, int kr);
bool try_moves(climb *at);

/* Spectral starts of growing size, or for an exact goal, of its size. */
void try_spectral_starts(climb *at);

/* Whether moves from groups that suited another model may pass the rival. */
bool is_in_reach(const climb *at);

/* Moves until none helps enough, or the rival is out of reach. */
void climb_on(climb *at);

#endif
