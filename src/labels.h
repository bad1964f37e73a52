#ifndef DIGOF_LABELS_H
#define DIGOF_LABELS_H

#include "context.h"

/* So that a label fits in a byte. */
enum { MAX_GROUPS = 256 };

/* In place of a group, on a side that a move leaves alone. */
enum { STAYS = -1 };

/* The groups of one side's nodes, from 0 to k - 1. */
typedef struct {
  int k;
  const int *label;
} partition;

/* Renumbers labels under k by decreasing size, ties by first member, and
 * returns how many are in use. `new_name`, unless NULL, gets the k new numbers.
 */
int number_by_size(context *ctx, int n, int k, int *label, int *new_name);

#endif
