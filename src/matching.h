/* Node weights and block rates under which a law's means add up to each node's
 * degree and each block's edges.
 *
 * Where a row or a block is full, only infinite ones would. So a weight is tied
 * weakly to its node's degree, and a full block is left a little short. */
#ifndef DIGOF_MATCHING_H
#define DIGOF_MATCHING_H

#include "labels.h"
#include "law.h"

typedef struct {
  int n[2];
  partition groups[2];
  const double *degree[2]; /* 0 for a node that was not observed */
  const double *total;     /* of each block, by rows */
  /* The row and the column of each cell that does not count, each cell once. */
  size_t left_out;
  const int *end[2];
} wanted_sums;

typedef struct {
  double *weight[2]; /* 0 where the degree is; in no fixed unit */
  double *rate;      /* by rows; 0 where the total is */
} matched_model;

matched_model match_sums(context *ctx, const wanted_sums *wanted,
                         const cell_law *law);

#endif
