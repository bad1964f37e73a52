/* A 0/1 matrix at one bit a cell, for networks dense enough to gain by it. */
#ifndef DIGOF_PACKED_H
#define DIGOF_PACKED_H

#include "context.h"

/* Word w of row i is word[w * rows + i]. */
typedef struct {
  int rows, n_words;
  uint32_t *word;
} packed_matrix;

/* Neighbouring rows of one group: one call of the kernel. */
typedef struct {
  int group, first, rows;
} packed_run;

/* The same matrix with its rows sorted by group, because the rows that share a
 * vector must read the same copy of x. Runs are padded to whole vectors. */
typedef struct {
  int rows, n_words, n_runs;
  packed_run *run;
  int *position;  /* of each original row */
  uint32_t *word; /* run by run, each laid out like a packed_matrix */
  double *sums;
} grouped_matrix;

packed_matrix packed_build(context *ctx, const sparse_rows *source);

grouped_matrix packed_group(context *ctx, const packed_matrix *a,
                            const int *group, int k);

/* y = A x, where row i reads the copy of x that starts at its group * stride.
 * Copies are padded with zeros to whole words. */
void packed_multiply(context *ctx, const grouped_matrix *a, const double *x,
                     size_t stride, double *y);

#endif
