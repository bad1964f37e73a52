/* A matrix whose rows, and columns, lie between those of a small table:
 *
 *   K[i,j] = sum over a, b in {0, 1} of
 *            share[i][a] table[below[i] + a, below[j] + b] share[j][b].
 *
 * A product costs O(nodes + the table's cells). */
#ifndef DIGOF_KNOTS_H
#define DIGOF_KNOTS_H

#include <stdbool.h>

#include "context.h"

typedef struct {
  int n, knots;
  const int *below;    /* each node's lower knot; the upper one is next */
  const double *share; /* two for each node */
} knot_side;

typedef struct {
  knot_side side[2];
  const double *table; /* by rows */
  bool hollow;         /* products leave the diagonal out */
} knot_matrix;

double knot_entry(const knot_matrix *m, int row, int column);

/* Row i times scale[0][i], column j times scale[1][j], and all by a factor. */
knot_matrix *scaled_knots(context *ctx, knot_matrix m,
                          const double *const scale[2], double factor);

/* K made ready for products. One serves one thread at a time. */
typedef struct knot_product knot_product;
const knot_product *knots_prepare(context *ctx, const knot_matrix *m);

/* y += factor K x, or the same with K'. */
void add_knots(const context *ctx, const knot_product *product, bool transposed,
               double factor, const double *x, double *y);

#endif
