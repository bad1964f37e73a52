#include "r_tree.h"

#include "r_arguments.h"

#include <math.h>

typedef struct {
  double count, exposure;
} tally;

typedef struct {
  int k[2], channels;
  tally *blocks;
  int left[2], *groups[2]; /* those not yet merged away, in order */
  double *loss[2];         /* of pooling a < b, at a * k + b */
  double *corner;          /* what pooling both sides at once adds to those */
} merger;

static tally pooled(tally x, tally y) {
  return (tally){x.count + y.count, x.exposure + y.exposure};
}

static double fit(tally x) {
  return x.count > 0 && x.exposure > 0 ? x.count * log(x.count / x.exposure)
                                       : 0;
}

static tally *block(const merger *m, int side, int own, int other, int c) {
  const size_t row = (size_t)(side ? other : own);
  const size_t column = (size_t)(side ? own : other);
  return m->blocks + row +
         (size_t)m->k[0] * (column + (size_t)m->k[1] * (size_t)c);
}

/* Adds what one group of the other side contributes to a side's losses: to all
 * pairs, or if `only` is not negative, to that group's. */
static void add_losses(merger *m, int side, int other, double sign, int only) {
  const int *const group = m->groups[side], n = m->left[side];
  tally x[MAX_GROUPS];
  double own[MAX_GROUPS];
  for (int c = 0; c < m->channels; c++) {
    for (int i = 0; i < n; i++) {
      x[i] = *block(m, side, group[i], other, c);
      own[i] = fit(x[i]);
    }
    for (int i = 0; i < n; i++) {
      if (only >= 0 && group[i] != only)
        continue;
      for (int j = only < 0 ? i + 1 : 0; j < n; j++)
        m->loss[side]
               [group[i < j ? i : j] * m->k[side] + group[i < j ? j : i]] +=
            sign * (own[i] + own[j] - fit(pooled(x[i], x[j])));
    }
  }
}

/* The four blocks within a pair become one, where each side alone leaves two.
 */
static double corner_loss(const merger *m, int a, int b) {
  double loss = 0;
  for (int c = 0; c < m->channels; c++) {
    const tally aa = *block(m, 0, a, a, c), ab = *block(m, 0, a, b, c);
    const tally ba = *block(m, 0, b, a, c), bb = *block(m, 0, b, b, c);
    const tally from_a = pooled(aa, ab), from_b = pooled(ba, bb);
    loss += fit(from_a) + fit(from_b) + fit(pooled(aa, ba)) +
            fit(pooled(ab, bb)) - fit(aa) - fit(ab) - fit(ba) - fit(bb) -
            fit(pooled(from_a, from_b));
  }
  return loss;
}

static void merge(merger *m, int side, int a, int b) {
  const int other = 1 - side, k = m->k[side];
  add_losses(m, other, a, -1, -1);
  add_losses(m, other, b, -1, -1);
  for (int c = 0; c < m->channels; c++)
    for (int g = 0; g < m->k[other]; g++)
      *block(m, side, a, g, c) =
          pooled(*block(m, side, a, g, c), *block(m, side, b, g, c));
  add_losses(m, other, a, 1, -1);
  int kept = 0;
  for (int i = 0; i < m->left[side]; i++)
    if (m->groups[side][i] != b)
      m->groups[side][kept++] = m->groups[side][i];
  m->left[side] = kept;
  for (int g = 0; g < k; g++) {
    const int pair = g < a ? g * k + a : a * k + g;
    m->loss[side][pair] = 0;
    if (m->corner)
      m->corner[pair] = NAN;
  }
  for (int i = 0; i < m->left[other]; i++)
    add_losses(m, side, m->groups[other][i], 1, a);
}

static double pair_loss(merger *m, int side, int a, int b) {
  const int pair = a * m->k[side] + b;
  if (!m->corner)
    return m->loss[side][pair];
  if (isnan(m->corner[pair]))
    m->corner[pair] = corner_loss(m, a, b);
  return m->loss[0][pair] + m->loss[1][pair] + m->corner[pair];
}

static void merge_cheapest(merger *m, double *record) {
  int side = -1, a = 0, b = 0;
  double least = 0;
  for (int s = 0; s < (m->corner ? 1 : 2); s++)
    for (int i = 0; i < m->left[s]; i++)
      for (int j = i + 1; j < m->left[s]; j++) {
        const double loss = pair_loss(m, s, m->groups[s][i], m->groups[s][j]);
        if (side < 0 || loss < least) {
          least = loss;
          side = s;
          a = m->groups[s][i];
          b = m->groups[s][j];
        }
      }
  if (side < 0)
    return;
  merge(m, side, a, b);
  if (m->corner)
    merge(m, 1, a, b);
  record[0] = side + 1;
  record[1] = a + 1;
  record[2] = b + 1;
  record[3] = fmax(least, 0);
}

static double *new_pairs(int k, double value) {
  const size_t size = (size_t)k * (size_t)k;
  double *const x = (double *)R_alloc(size, sizeof(double));
  for (size_t i = 0; i < size; i++)
    x[i] = value;
  return x;
}

SEXP r_tree(SEXP count, SEXP exposure, SEXP same) {
  const char *const what = "table of blocks";
  SEXP shape = Rf_getAttrib(count, R_DimSymbol);
  if (TYPEOF(shape) != INTSXP || XLENGTH(shape) != 3)
    reject(what);
  const int *const dim = INTEGER(shape);
  merger m = {.k = {dim[0], dim[1]}, .channels = dim[2]};
  const bool as_one = as_flag(same, "same");
  const R_xlen_t size = XLENGTH(count);
  if (size == 0 || m.k[0] > MAX_GROUPS || m.k[1] > MAX_GROUPS ||
      (as_one && m.k[0] != m.k[1]))
    reject(what);
  const double *const counts = as_doubles(count, size, 0, what);
  const double *const exposures = as_doubles(exposure, size, 0, what);
  m.blocks = (tally *)R_alloc((size_t)size, sizeof(tally));
  for (R_xlen_t i = 0; i < size; i++)
    m.blocks[i] = (tally){counts[i], exposures[i]};
  m.corner = as_one ? new_pairs(m.k[0], NAN) : NULL;
  for (int s = 0; s < 2; s++) {
    m.left[s] = m.k[s];
    m.groups[s] = (int *)R_alloc((size_t)m.k[s], sizeof(int));
    for (int g = 0; g < m.k[s]; g++)
      m.groups[s][g] = g;
    m.loss[s] = new_pairs(m.k[s], 0);
    for (int g = 0; g < m.k[1 - s]; g++) {
      R_CheckUserInterrupt();
      add_losses(&m, s, g, 1, -1);
    }
  }
  const int steps = m.k[0] - 1 + (as_one ? 0 : m.k[1] - 1);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 4, steps));
  for (int step = 0; step < steps; step++) {
    R_CheckUserInterrupt();
    merge_cheapest(&m, REAL(result) + 4 * (size_t)step);
  }
  UNPROTECT(1);
  return result;
}
