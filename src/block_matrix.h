/* The one matrix that the solvers ever see, never stored:
 *
 *   M[i,j] = a[i] W[g(i), h(j)] b[j] A[i,j] - u[i] C[g(i), h(j)] v[j],
 *
 * with a zero diagonal in a one-mode network. The adjacency matrix, its
 * regularised form and every model's residual are settings of it. A product
 * costs O(edges + nodes * groups). */
#ifndef DIGOF_BLOCK_MATRIX_H
#define DIGOF_BLOCK_MATRIX_H

#include "labels.h"
#include "network.h"
#include "operator.h"

typedef struct {
  const network *net;
  partition groups[2];
  const double *edge_weight;    /* W, by rows */
  const double *shift;          /* C, by rows; NULL for none */
  const double *edge_scale[2];  /* a and b; NULL for ones */
  const double *shift_scale[2]; /* u and v; NULL for ones */
} block_matrix;

linear_operator block_operator(context *ctx, const block_matrix *m);

/* u[i] C[g(i), h(j)] v[j] */
double block_shift(const block_matrix *m, int sender, int receiver);

/* Writes M out in full, by columns. */
void block_dense(context *ctx, const block_matrix *m, double *dense);

#endif
