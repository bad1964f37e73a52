/* Where a node of a hard fit might go, by the posterior means of the blocks.
 * Those score every group at once, at the cost of the node's edges. */
#ifndef DIGOF_PROPOSALS_H
#define DIGOF_PROPOSALS_H

#include "hard_fit.h"
#include "rng.h"

/* A node moves as a sender, as a receiver, or as both at once. */
enum { BOTH = 2 };

typedef struct {
  int group[2];
  double log_count;
} used_pair;

typedef struct {
  hard_fit *fit;
  rng stream;
  /* After the rows of the scores come those of each stretch's `all`. */
  group_scores scores[2];
  double *logit[2];  /* of the node in hand; see stretch_logit() */
  double *gumbel;    /* a pool of noise */
  double *log_count; /* the prior's weight for so much company */
  int n_pairs;
  used_pair *pairs;
} proposer;

typedef struct {
  int group[2];        /* STAYS on both sides if there is nowhere to go */
  double logit, noisy; /* its log weight, without the noise and with it */
  double top;          /* the best log weight of all */
} proposal;

proposer proposer_new(context *ctx, hard_fit *fit, uint64_t seed);

/* Brings the scores up to date for a sweep. */
void renew_proposals(context *ctx, proposer *guide, int sides);

/* hard_describe(), and the node's scores. */
void take_node(const context *ctx, proposer *guide, int side, int node);

/* What one stretch of that node's row adds to its logits. */
static inline double *stretch_logit(const proposer *guide, int side, int part) {
  return guide->logit[side] + (size_t)(1 + part) * guide->scores[side].width;
}

/* Some standard Gumbel numbers. */
const double *gumbel_noise(proposer *guide);

/* Draws groups other than `from`, at this temperature. */
proposal propose(proposer *guide, int sides, int node, const int from[2],
                 double temperature);

#endif
