#include "r_motifs.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

#include "r_arguments.h"
#include "r_inspect.h"

enum { MUTUAL, CYCLES, PATHS };

/* An undirected graph whose nodes are numbered by falling degree. Each edge is
 * listed at one of its ends, but every list has room for all its node's. */
typedef struct {
  int n;
  int **list, *length, *degree;
} graph;

static void *zeros(size_t count, size_t size) {
  return memset(R_alloc(count + 1, (int)size), 0, (count + 1) * size);
}

static void poll_after(size_t steps, size_t *unpolled) {
  *unpolled += steps + 1;
  if (*unpolled > 10000000) {
    *unpolled = 0;
    R_CheckUserInterrupt();
  }
}

/* Each node's place in the order of falling degree. */
static int *degree_ranks(int n, const int *degree) {
  int most = 0;
  for (int v = 0; v < n; v++)
    most = max_int(most, degree[v]);
  int *next = zeros((size_t)most + 1, sizeof(int));
  int *rank = zeros((size_t)n, sizeof(int));
  for (int v = 0; v < n; v++)
    next[degree[v]]++;
  for (int d = most, before = 0; d >= 0; d--) {
    const int count = next[d];
    next[d] = before;
    before += count;
  }
  for (int v = 0; v < n; v++)
    rank[v] = next[degree[v]]++;
  return rank;
}

/* Column j is node `offset + j`. An edge is listed at its earlier end if
 * `at_earlier`, else at its later one; a mutual pair is listed twice. */
static graph ranked_graph(const column_view *a, int offset, bool at_earlier) {
  const int n = offset + a->columns;
  int *degree = zeros((size_t)n, sizeof(int));
  for (int j = 0; j < a->columns; j++)
    for (int k = a->start[j]; k < a->start[j + 1]; k++)
      if (a->index[k] != offset + j) {
        degree[a->index[k]]++;
        degree[offset + j]++;
      }
  const int *rank = degree_ranks(n, degree);
  const graph g = {.n = n,
                   .list = (int **)zeros((size_t)n, sizeof(int *)),
                   .length = zeros((size_t)n, sizeof(int)),
                   .degree = zeros((size_t)n, sizeof(int))};
  int *room = zeros(2 * (size_t)a->start[a->columns], sizeof(int));
  for (int v = 0; v < n; v++) {
    g.degree[rank[v]] = degree[v];
    g.list[rank[v]] = room;
    room += degree[v];
  }
  size_t unpolled = 0;
  for (int j = 0; j < a->columns; j++) {
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
      const int u = rank[a->index[k]], v = rank[offset + j];
      const int owner = at_earlier ? min_int(u, v) : max_int(u, v);
      if (u != v)
        g.list[owner][g.length[owner]++] = owner == u ? v : u;
    }
    poll_after((size_t)(a->start[j + 1] - a->start[j]), &unpolled);
  }
  return g;
}

/* Lists each mutual pair once, and returns how many there are. */
static double merge_mutual(const graph *g) {
  int *seen_by = zeros((size_t)g->n, sizeof(int));
  double mutual = 0;
  for (int v = 0; v < g->n; v++) {
    int kept = 0;
    for (int k = 0; k < g->length[v]; k++) {
      const int u = g->list[v][k];
      if (seen_by[u] == v + 1) {
        mutual++;
        g->degree[u]--;
        g->degree[v]--;
      } else {
        seen_by[u] = v + 1;
        g->list[v][kept++] = u;
      }
    }
    g->length[v] = kept;
  }
  return mutual;
}

static int count_bits(uint64_t x) {
  x -= (x >> 1) & 0x5555555555555555U;
  x = (x & 0x3333333333333333U) + ((x >> 2) & 0x3333333333333333U);
  return (int)((((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >>
               56);
}

/* Each triangle is met at its last node, so lists hold earlier neighbours. A
 * list that is dense among the earlier nodes is also kept as a row of bits. */
static void count_triangles(const graph *g, double *found) {
  uint64_t **bits = (uint64_t **)zeros((size_t)g->n, sizeof(uint64_t *));
  unsigned char *near = zeros((size_t)g->n, 1);
  size_t unpolled = 0;
  for (int v = 0; v < g->n; v++) {
    const int *own = g->list[v], length = g->length[v];
    if (length > 3 * pieces(v, 64))
      bits[v] = zeros((size_t)pieces(v, 64), sizeof(uint64_t));
    for (int k = 0; k < length; k++) {
      near[own[k]] = 1;
      if (bits[v] != NULL)
        bits[v][own[k] / 64] |= (uint64_t)1 << (own[k] % 64);
    }
    for (int k = 0; k < length; k++) {
      const int u = own[k];
      int shared = 0;
      if (bits[v] != NULL && bits[u] != NULL)
        for (int word = 0; word < pieces(u, 64); word++)
          shared += count_bits(bits[v][word] & bits[u][word]);
      else
        for (int l = 0; l < g->length[u]; l++)
          shared += near[g->list[u][l]];
      found[CYCLES] += shared;
      poll_after((size_t)g->length[u], &unpolled);
    }
    for (int k = 0; k < length; k++)
      near[own[k]] = 0;
    found[PATHS] += g->degree[v] * (g->degree[v] - 1.0) / 2;
  }
}

/* Each four-cycle is met at its first node, as two routes to the opposite one.
 * Nodes join from the last, so a list holds only the neighbours that have. */
static void count_squares(const graph *g, double *found) {
  int *routes = zeros((size_t)g->n, sizeof(int));
  int *reached = zeros((size_t)g->n, sizeof(int));
  size_t unpolled = 0;
  for (int v = g->n - 1; v >= 0; v--) {
    int ends = 0;
    for (int k = 0; k < g->length[v]; k++) {
      const int u = g->list[v][k], length = g->length[u];
      int *far = g->list[u];
      for (int l = 0; l < length; l++)
        if (routes[far[l]]++ == 0)
          reached[ends++] = far[l];
      far[g->length[u]++] = v;
      found[PATHS] += (g->degree[u] - 1.0) * (g->degree[v] - 1.0);
      poll_after((size_t)length, &unpolled);
    }
    for (int k = 0; k < ends; k++) {
      found[CYCLES] += routes[reached[k]] * (routes[reached[k]] - 1.0) / 2;
      routes[reached[k]] = 0;
    }
  }
}

SEXP r_motifs(SEXP matrix, SEXP bipartite) {
  const bool two_mode = as_flag(bipartite, "bipartite");
  column_view a;
  if (view_columns(matrix, &a) != NULL || a.rows > INT_MAX - a.columns ||
      (!two_mode && a.rows != a.columns))
    reject("network");
  const graph g = ranked_graph(&a, two_mode ? a.rows : 0, two_mode);
  double found[3] = {0, 0, 0};
  if (two_mode) {
    count_squares(&g, found);
  } else {
    found[MUTUAL] = merge_mutual(&g);
    count_triangles(&g, found);
  }
  const char *names[] = {"mutual", "cycles", "paths", ""};
  SEXP result = Rf_mkNamed(REALSXP, names);
  memcpy(REAL(result), found, sizeof found);
  return result;
}
