#include "r_trim.h"

#include "labels.h"
#include "r_inspect.h"

#include <limits.h>

static int *new_ints(int n) {
  return (int *)R_alloc((size_t)n, sizeof(int));
}

/* Removes nodes with no in-edge or no out-edge until none is left. Column v of
 * side[0] lists the senders to v, and that of side[1] its receivers. An
 * unknown side counts as an edge that is never removed. */
static void peel(const column_view side[2], const int *unknown, int *kept) {
  const int n = side[0].columns;
  int *degree[2] = {new_ints(n), new_ints(n)}, *queue = new_ints(n), queued = 0;
  for (int v = 0; v < n; v++) {
    for (int s = 0; s < 2; s++)
      degree[s][v] = side[s].start[v + 1] - side[s].start[v] +
                     (unknown[(size_t)s * (size_t)n + (size_t)v] == TRUE);
    kept[v] = degree[0][v] > 0 && degree[1][v] > 0;
    if (!kept[v])
      queue[queued++] = v;
  }
  for (int done = 0; done < queued; done++) {
    const int v = queue[done];
    for (int s = 0; s < 2; s++)
      for (int k = side[s].start[v]; k < side[s].start[v + 1]; k++) {
        const int u = side[s].index[k];
        if (kept[u] && --degree[1 - s][u] == 0) {
          kept[u] = 0;
          queue[queued++] = u;
        }
      }
  }
}

/* Column j is node `offset + j`. A component's root is its first node, so the
 * earliest of equally large components wins. A lone node is no component. */
static void keep_largest(const column_view *a, int offset, int *kept) {
  const int n = offset + a->columns;
  int *parent = new_ints(n), *size = new_ints(n), best = 0;
  for (int v = 0; v < n; v++) {
    parent[v] = v;
    size[v] = 0;
  }
  for (int j = 0; j < a->columns; j++)
    for (int k = a->start[j]; k < a->start[j + 1]; k++)
      if (kept[offset + j] && kept[a->index[k]])
        join_sets(parent, a->index[k], offset + j);
  for (int v = 0; v < n; v++)
    size[find_root(parent, v)]++;
  for (int v = 0; v < n; v++)
    if (size[v] > size[best])
      best = v;
  for (int v = 0; v < n; v++)
    kept[v] = size[best] > 1 && find_root(parent, v) == best;
}

SEXP r_trim(SEXP matrix, SEXP transpose, SEXP bipartite, SEXP unknown) {
  column_view side[2];
  const int two_mode = Rf_asLogical(bipartite) == TRUE;
  if (view_columns(matrix, &side[0]) || view_columns(transpose, &side[1]) ||
      side[0].rows != side[1].columns || side[0].columns != side[1].rows ||
      side[0].rows > INT_MAX - side[0].columns || TYPEOF(unknown) != LGLSXP ||
      XLENGTH(unknown) != side[0].rows + side[0].columns ||
      (!two_mode && side[0].rows != side[0].columns))
    Rf_error("trim needs a sound dgCMatrix and its transpose");
  const int offset = two_mode ? side[0].rows : 0;
  const int n = offset + side[0].columns;
  SEXP result = PROTECT(Rf_allocVector(LGLSXP, n));
  int *kept = LOGICAL(result);
  for (int v = 0; v < n; v++)
    kept[v] = 1;
  if (!two_mode)
    peel(side, LOGICAL_RO(unknown), kept);
  keep_largest(&side[0], offset, kept);
  UNPROTECT(1);
  return result;
}
