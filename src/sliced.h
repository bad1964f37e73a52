/* A sparse matrix laid out for fast products.
 *
 * Bands of rows and tiles of columns cut it into cells, so that indices take 16
 * bits and the part of x in use stays in cache. Within a cell the rows are
 * sorted by length and interleaved eight at a time: eight sums run at once, and
 * the ends of loops are predictable. Short rows are padded with index 0, so
 * every tile of x starts with a zero. */
#ifndef DIGOF_SLICED_H
#define DIGOF_SLICED_H

#include <stdbool.h>

#include "context.h"

/* Indices are fetched this far ahead, so their array is this much longer. */
enum { SLICE_ROWS = 8, LOOK_AHEAD = 1024 };

typedef struct {
  uint16_t length, row[SLICE_ROWS];
} slice;

typedef struct {
  int n_slices;
  size_t first_slice, first_entry;
} sliced_cell;

typedef struct {
  int rows, columns, band_rows, tile_columns, bands, tiles;
  size_t entries;
  const int *order;  /* the source's row at each place; NULL if unchanged */
  sliced_cell *cell; /* band by band */
  slice *slices;
  uint16_t *index;
  double *value; /* NULL when every entry is 1 */
} sliced_matrix;

/* With `order`, which must outlive the matrix, the rows are laid out in that
 * order. `group` and `y` below then follow it too. */
sliced_matrix sliced_build(context *ctx, const sparse_rows *source,
                           const int *order);

/* Brings the rows of each group together within every cell, for a matrix of
 * ones. No row's sum changes, but entries move: values laid out before, and an
 * earlier regrouping, no longer hold. */
void sliced_regroup(context *ctx, const sliced_matrix *a, const int *group,
                    int groups);

/* y = A x, where row i reads the copy of x that starts at entry group[i] *
 * stride. With `value`, which is laid out like `index`, all rows read the first
 * copy, which may not be rounded. */
typedef struct {
  const sliced_matrix *a;
  const double *value;
  const int *group;
  bool regrouped; /* by `group` */
  bool paired;    /* x and y each interleave two vectors; see pair.h */
  bool rounded;   /* x holds floats */
  const void *x;
  size_t stride;
  void *y;
} sliced_product;

void sliced_multiply(context *ctx, sliced_product job);

/* A diag(scale) x, where x has k columns and a NULL scale is all ones. Each two
 * columns of the result are interleaved, and those pairs follow one another. */
double *sliced_columns(context *ctx, const sliced_matrix *a, int k, strided x,
                       const double *scale);

/* The entries of A times weight[row_group[i] * column_groups +
 * column_group[j]]. */
double *sliced_weighted_values(context *ctx, const sliced_matrix *a,
                               const int *row_group, const int *column_group,
                               int column_groups, const double *weight);

#endif
