#include "tie_shares.h"

#include <stdlib.h>
#include <string.h>

#include "rng.h"

/* A node's name sums up its neighbourhood to this depth. */
enum { ROUNDS = 4 };

typedef struct {
  uint64_t name;
  int node;
} named_node;

static uint64_t hashed(uint64_t x) {
  return rng_next(&(rng){x});
}

static int compare_nodes(const void *first, const void *second) {
  const named_node *const a = first, *const b = second;
  return a->name != b->name ? (a->name > b->name) - (a->name < b->name)
                            : a->node - b->node;
}

/* Nodes with one name would get the same numbers, and so look like a group. */
static void make_distinct(context *ctx, int n, uint64_t *name) {
  named_node *const sorted = NEW(ctx, named_node, n);
  for (int i = 0; i < n; i++)
    sorted[i] = (named_node){name[i], i};
  qsort(sorted, n, sizeof *sorted, compare_nodes);
  for (int at = 0, first = 0; at < n; at++) {
    first = sorted[at].name == sorted[first].name ? first : at;
    name[sorted[at].node] = hashed(sorted[at].name + (at - first));
  }
}

double *tie_shares(context *ctx, sparse_rows a) {
  const size_t nodes = (size_t)a.rows + a.columns;
  uint64_t *const row = NEW_ZEROS(ctx, uint64_t, nodes);
  uint64_t *const column = row + a.rows;
  uint64_t *const before = NEW(ctx, uint64_t, nodes);
  for (int round = 0; round < ROUNDS; round++) {
    memcpy(before, row, nodes * sizeof(uint64_t));
    for (int i = 0; i < a.rows; i++) {
      for (int e = a.start[i]; e < a.start[i + 1]; e++) {
        const uint64_t value = (uint64_t)(int)a.value[e];
        row[i] += hashed(before[(size_t)a.rows + a.index[e]] + value);
        column[a.index[e]] += hashed(before[i] + value);
      }
    }
    work_done(ctx, 5.0 * a.start[a.rows]);
  }
  make_distinct(ctx, a.rows, row);
  make_distinct(ctx, a.columns, column);
  double *const share = NEW(ctx, double, a.start[a.rows]);
  for (int i = 0; i < a.rows; i++)
    for (int e = a.start[i]; e < a.start[i + 1]; e++)
      share[e] = rng_uniform(&(rng){row[i] + column[a.index[e]]});
  return share;
}
