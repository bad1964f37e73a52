/* One read-only pass over a dgCMatrix that R code cannot be trusted with. */
#ifndef DIGOF_R_INSPECT_H
#define DIGOF_R_INSPECT_H

#include "r_api.h"

/* Column j holds rows index[start[j]] to index[start[j + 1] - 1], from 0. */
typedef struct {
  int rows, columns;
  const int *start, *index;
  const double *value;
} column_view;

/* Points `view` at the slots of `matrix`. Returns NULL if they are sound
 * (types, lengths, order, bounds), else the name of a slot that is not. */
const char *view_columns(SEXP matrix, column_view *view);

/* Returns the name of an unsound slot, or a named integer vector: counts of
 * `loops`, `unusable` (zero or not finite), `weighted` (not 1) and `not_count`
 * (not a positive whole number), then the flags `symmetric_pattern` and
 * `symmetric_values`, then the count of NA entries as `unobserved`; those are
 * in no other count of values. Allocates at most one int a column. */
SEXP r_inspect(SEXP matrix);

#endif
