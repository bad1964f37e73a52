/* The state of a search, and how it judges a trial against its best fit. */
#ifndef DIGOF_TRIAL_H
#define DIGOF_TRIAL_H

#include "embedding.h"
#include "gibbs.h"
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
  soft_fit *best, trial, wanderer;
  /* limit[0] x limit[1] entries by columns. Each is raised to the best evidence
   * seen for its pair, with no group empty. */
  double *visited;
  double slack;  /* a trial this far behind is still refined to the end */
  double until;  /* the work after which no more moves are tried */
  bool borrowed; /* the trial has the groups of another model */
  bool bold;     /* its merges are bold (moves.h) even among many groups */
  int round, kicks;
  rng stream;
} climb;

/* In a large group no node is held by its own edges, so labels need no drawing;
 * and a move either gains much or nothing. */
bool are_large(const climb *at, int groups);

/* How many of these tries, which seldom win, are worth their cost. */
int long_shots(const climb *at, int wanted);

bool is_spent(const climb *at);

/* Whether no climb from this evidence will pass the rival. */
bool is_hopeless(const climb *at, double evidence);

/* Whether a fit is better for the goal than another. */
bool is_better(const climb *at, const soft_fit *fit, const soft_fit *than);

/* Gives the trial these groups, once their labels have been drawn anew. */
void draw_trial(climb *at, annealing plan, partition groups[2]);

/* Refines the trial, merges what it can, and returns whether it became the
 * best. Unless `fresh`, it comes from the best, and is not merged merely to end
 * up there again. */
bool judge_trial(climb *at, bool fresh);

/* The trial replaces the best, whatever their evidence. */
void adopt_trial(climb *at);

/* Finishes the refinement of the best, if that was cut short. */
void polish_best(climb *at);

#endif
