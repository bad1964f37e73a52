#include "r_inspect.h"

#include <math.h>
#include <string.h>

enum {
  LOOPS,
  UNUSABLE,
  WEIGHTED,
  NOT_COUNT,
  SAME_PATTERN,
  SAME_VALUES,
  UNOBSERVED
};

static SEXP slot(SEXP matrix, const char *name) {
  return Rf_getAttrib(matrix, Rf_install(name));
}

static int names_fit(SEXP names, const int *size) {
  if (TYPEOF(names) != VECSXP || XLENGTH(names) != 2)
    return 0;
  for (int side = 0; side < 2; side++) {
    SEXP one = VECTOR_ELT(names, side);
    if (!Rf_isNull(one) && (!Rf_isVectorAtomic(one) ||
                            (XLENGTH(one) != size[side] && XLENGTH(one) != 0)))
      return 0;
  }
  return 1;
}

static int starts_ascend(const column_view *a) {
  for (int j = 0; j < a->columns; j++)
    if (a->start[j + 1] < a->start[j])
      return 0;
  return a->start[0] == 0;
}

static int rows_ascend(const column_view *a) {
  for (int j = 0; j < a->columns; j++) {
    int previous = -1, disordered = 0;
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
      disordered |= a->index[k] <= previous;
      previous = a->index[k];
    }
    if (disordered || previous >= a->rows)
      return 0;
  }
  return 1;
}

const char *view_columns(SEXP matrix, column_view *view) {
  SEXP dim = slot(matrix, "Dim");
  if (TYPEOF(dim) != INTSXP || XLENGTH(dim) != 2)
    return "Dim";
  const int *size = INTEGER_RO(dim);
  if (size[0] < 0 || size[1] < 0)
    return "Dim";
  view->rows = size[0];
  view->columns = size[1];
  if (!names_fit(slot(matrix, "Dimnames"), size))
    return "Dimnames";

  SEXP p = slot(matrix, "p");
  if (TYPEOF(p) != INTSXP || XLENGTH(p) - 1 != view->columns)
    return "p";
  view->start = INTEGER_RO(p);
  if (!starts_ascend(view))
    return "p";
  const int stored = view->start[view->columns];

  SEXP i = slot(matrix, "i");
  if (TYPEOF(i) != INTSXP || XLENGTH(i) != stored)
    return "i";
  view->index = INTEGER_RO(i);
  if (!rows_ascend(view))
    return "i";

  SEXP x = slot(matrix, "x");
  if (TYPEOF(x) != REALSXP || XLENGTH(x) != stored)
    return "x";
  view->value = REAL_RO(x);
  return NULL;
}

/* Rows are sorted, so bisection finds a column's diagonal cell. */
static int count_loops(const column_view *a) {
  int loops = 0;
  for (int j = 0; j < a->columns; j++) {
    int low = a->start[j], high = a->start[j + 1];
    while (low < high) {
      const int middle = low + (high - low) / 2;
      if (a->index[middle] < j)
        low = middle + 1;
      else
        high = middle;
    }
    loops += low < a->start[j + 1] && a->index[low] == j;
  }
  return loops;
}

static void count_values(const column_view *a, int *found) {
  const int stored = a->start[a->columns];
  for (int k = 0; k < stored; k++) {
    const double value = a->value[k];
    if (value == 1)
      continue;
    if (isnan(value)) {
      found[R_IsNA(value) ? UNOBSERVED : UNUSABLE]++;
      continue;
    }
    found[WEIGHTED]++;
    found[UNUSABLE] += value == 0 || !isfinite(value);
    found[NOT_COUNT] += !(value > 0 && value == floor(value));
  }
}

/* Walking the columns in order meets each row's cells in order, so the mirror
 * image of cell (i, j) must be the next unvisited cell of column i. */
static void test_symmetry(const column_view *a, int *found) {
  if (a->rows != a->columns)
    return;
  const size_t n = (size_t)a->columns + 1;
  int *next = (int *)R_alloc(n, sizeof(int));
  memcpy(next, a->start, n * sizeof(int));
  int same_values = 1;
  for (int j = 0; j < a->columns; j++)
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
      const int i = a->index[k], mirror = next[i];
      if (mirror == a->start[i + 1] || a->index[mirror] != j ||
          !isnan(a->value[mirror]) != !isnan(a->value[k]))
        return;
      same_values &= a->value[mirror] == a->value[k] || isnan(a->value[k]);
      next[i]++;
    }
  found[SAME_PATTERN] = 1;
  found[SAME_VALUES] = same_values;
}

SEXP r_inspect(SEXP matrix) {
  column_view a;
  const char *unsound = view_columns(matrix, &a);
  if (unsound)
    return Rf_mkString(unsound);
  const char *names[] = {"loops",
                         "unusable",
                         "weighted",
                         "not_count",
                         "symmetric_pattern",
                         "symmetric_values",
                         "unobserved",
                         ""};
  SEXP result = PROTECT(Rf_mkNamed(INTSXP, names));
  int *found = INTEGER(result);
  memset(found, 0, (size_t)XLENGTH(result) * sizeof(int));
  found[LOOPS] = count_loops(&a);
  count_values(&a, found);
  test_symmetry(&a, found);
  UNPROTECT(1);
  return result;
}
