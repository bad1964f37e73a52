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

/* The block of a cell, counted by rows. */
static inline size_t block_of(const partition groups[2], int sender,
                              int receiver) {
  return (size_t)groups[0].label[sender] * groups[1].k +
         groups[1].label[receiver];
}

/* Sets of nodes, as a forest in which each set's root is its first node. */
static inline int find_root(int *parent, int node) {
  while (parent[node] != node) {
    parent[node] = parent[parent[node]];
    node = parent[node];
  }
  return node;
}

static inline void join_sets(int *parent, int a, int b) {
  const int one = find_root(parent, a), other = find_root(parent, b);
  parent[max_int(one, other)] = min_int(one, other);
}

/* Renumbers labels under k by decreasing size, ties by first member, and
 * returns how many are in use. `new_name`, unless NULL, gets the k new numbers.
 */
int number_by_size(context *ctx, int n, int k, int *label, int *new_name);

#endif
