/* The one matrix that the solvers ever see, never stored:
 *
 *   M[i,j] = a[i] W[g(i), h(j)] b[j] A[i,j] - u[i] C[g(i), h(j)] v[j],
 *
 * with a zero diagonal in a one-mode network. The adjacency matrix, its
 * regularised form and every model's residual are settings of it. A product
 * costs O(edges + nodes * groups). */
#ifndef DIGOF_BLOCK_MATRIX_H
#define DIGOF_BLOCK_MATRIX_H

#include "knots.h"
#include "labels.h"
#include "network.h"

typedef struct {
  const network *net;
  partition groups[2];
  const double *edge_weight;    /* W, by rows */
  const double *shift;          /* C, by rows; NULL for none */
  const double *edge_scale[2];  /* a and b; NULL for ones */
  const double *shift_scale[2]; /* u and v; NULL for ones */
  /* In place of u C v, or NULL. Only layer_matrix.h multiplies by it. */
  const knot_matrix *knots;
} block_matrix;

/* M made ready for products with up to `width` vectors at once. */
typedef struct prepared_matrix prepared_matrix;
prepared_matrix *block_prepare(context *ctx, const block_matrix *m, int width);

/* The operator's speed_up(). It may raise the need for workspace. */
void block_speed_up(context *ctx, prepared_matrix *m, bool may_round);

/* The doubles that a product needs as workspace. Matrices that take turns
 * should share it, so that it stays in cache. */
size_t block_workspace(const prepared_matrix *m);

/* Two vectors cost little more than one, since each edge is read once. */
typedef struct {
  int count; /* 1 or 2 */
  const double *x[2];
  double *y[2];
} vector_set;

/* y = M x, or y = M' x. One matrix serves one thread at a time. */
void block_multiply(context *ctx, const prepared_matrix *m, bool transposed,
                    vector_set vectors, double *workspace);

/* u[i] C[g(i), h(j)] v[j], or what stands in its place. */
double block_shift(const block_matrix *m, int sender, int receiver);

/* Writes M out in full, by columns. */
void block_dense(context *ctx, const block_matrix *m, double *dense);

#endif
