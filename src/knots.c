#include "knots.h"

#include <string.h>

double knot_entry(const knot_matrix *m, int row, int column) {
  const size_t width = (size_t)m->side[1].knots;
  const double *const a = m->side[0].share + 2 * (size_t)row;
  const double *const b = m->side[1].share + 2 * (size_t)column;
  const double *const at =
      m->table + m->side[0].below[row] * width + m->side[1].below[column];
  return a[0] * (at[0] * b[0] + at[1] * b[1]) +
         a[1] * (at[width] * b[0] + at[width + 1] * b[1]);
}

knot_matrix *scaled_knots(context *ctx, knot_matrix m,
                          const double *const scale[2], double factor) {
  for (int s = 0; s < 2; s++) {
    double *const share = NEW(ctx, double, 2 * (size_t)m.side[s].n);
    for (size_t at = 0; at < 2 * (size_t)m.side[s].n; at++)
      share[at] =
          m.side[s].share[at] * scale[s][at / 2] * (s == 0 ? factor : 1);
    m.side[s].share = share;
  }
  knot_matrix *const scaled = NEW(ctx, knot_matrix, 1);
  *scaled = m;
  return scaled;
}

struct knot_product {
  knot_matrix m;
  const double *diagonal; /* NULL unless hollow */
  double *pairs, *in, *out;
};

/* Neighbours often share a knot, so they add to two sets of bins in turn. */
static void gather(const knot_side *side, const double *x, double *pairs,
                   double *sum) {
  memset(pairs, 0, 4 * sizeof(double) * side->knots);
  for (size_t j = 0; j < (size_t)side->n; j++) {
    double *const bin = pairs + 4 * (size_t)side->below[j] + 2 * (j % 2);
    const double lower = side->share[2 * j] * x[j];
    const double upper = side->share[2 * j + 1] * x[j];
    bin[0] += lower;
    bin[1] += upper;
  }
  double carried = 0;
  for (int c = 0; c < side->knots; c++, pairs += 4) {
    sum[c] = carried + pairs[0] + pairs[2];
    carried = pairs[1] + pairs[3];
  }
}

void add_knots(const context *ctx, const knot_product *product, bool transposed,
               double factor, const double *x, double *y) {
  const knot_side own = product->m.side[transposed];
  const size_t width = (size_t)product->m.side[1].knots;
  double *const in = product->in, *const out = product->out;
  gather(&product->m.side[!transposed], x, product->pairs, in);
  memset(out, 0, own.knots * sizeof(double));
  for (int c = 0; c < product->m.side[0].knots; c++) {
    const double *const row = product->m.table + c * width;
    if (transposed)
      ctx->kernel->combine(width, in[c], row, 1, out);
    else
      out[c] = ctx->kernel->dot(width, row, in);
  }
  const double *const diagonal = product->diagonal;
  for (size_t i = 0; i < (size_t)own.n; i++)
    y[i] += factor * (own.share[2 * i] * out[own.below[i]] +
                      own.share[2 * i + 1] * out[own.below[i] + 1] -
                      (diagonal == NULL ? 0 : diagonal[i] * x[i]));
}

const knot_product *knots_prepare(context *ctx, const knot_matrix *m) {
  const size_t most = (size_t)max_int(m->side[0].knots, m->side[1].knots);
  double *const diagonal = m->hollow ? NEW(ctx, double, m->side[0].n) : NULL;
  for (int i = 0; m->hollow && i < m->side[0].n; i++)
    diagonal[i] = knot_entry(m, i, i);
  knot_product *const made = NEW(ctx, knot_product, 1);
  *made = (knot_product){*m, diagonal, NEW(ctx, double, 4 * most),
                         NEW(ctx, double, most), NEW(ctx, double, most)};
  return made;
}
