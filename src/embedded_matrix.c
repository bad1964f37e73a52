#include "embedded_matrix.h"

#include <math.h>

/* A mean hides groups once it is this share of the noise's spectral edge. */
static const double HIDING_MEAN = 0.1;

/* For each node of a one-mode layer, the squared scales of its cells, less the
 * holes. */
static double *cell_squares(context *ctx, const layer *one, int side,
                            const double *scale) {
  const int n = one->net.side[side].n;
  const sparse_rows holes = one->holes[side];
  double *const sum = NEW(ctx, double, n), all = 0;
  for (int j = 0; j < n; j++)
    all += pow(factor_at(scale, j), 2);
  for (int i = 0; i < n; i++) {
    sum[i] = all - pow(factor_at(scale, i), 2);
    const int end = has_holes(one) ? holes.start[i + 1] : 0;
    for (int e = has_holes(one) ? holes.start[i] : 0; e < end; e++)
      sum[i] -= pow(factor_at(scale, holes.index[e]), 2);
  }
  return sum;
}

/* Stacked under the layers, this makes the diagonal of their product constant,
 * which does to its eigenvectors what taking the diagonal away would. */
static double *evening_diagonal(context *ctx, const layer_set *layers, int view,
                                const block_matrix *m, const double *lowered,
                                raising *raised) {
  const int n = layers->n[view];
  double *const square = NEW_ZEROS(ctx, double, n), most = 0;
  for (int l = 0; l < layers->count; l++) {
    const sparse_rows a = layers->at[l].net.side[view].edges;
    const double *const scale = m[l].edge_scale[1 - view];
    const double *const shift = m[l].shift_scale[1 - view];
    const double *const cells =
        lowered[l] > 0 ? cell_squares(ctx, &layers->at[l], view, shift) : NULL;
    for (int i = 0; i < n; i++) {
      const double own = factor_at(m[l].edge_scale[view], i);
      const double by = lowered[l] * factor_at(m[l].shift_scale[view], i);
      const bool ones = a.value == NULL && scale == NULL && by == 0;
      double sum = ones ? own * own * (a.start[i + 1] - a.start[i]) : 0;
      for (int e = a.start[i]; !ones && e < a.start[i + 1]; e++) {
        const int j = a.index[e];
        const double value = own * factor_at(a.value, e) * factor_at(scale, j);
        sum += value * (value - 2 * by * factor_at(shift, j));
      }
      square[i] += pow(*m[l].edge_weight, 2) *
                   at_least(sum + by * by * factor_at(cells, i), 0);
      most = fmax(most, square[i]);
    }
  }
  double logs = 0, linked = 0;
  for (int i = 0; i < n; i++) {
    logs += square[i] > 0 ? log(most / square[i]) : 0;
    linked += square[i] > 0;
    square[i] = sqrt(most - square[i]);
  }
  *raised = (raising){most, exp(logs / linked)};
  return square;
}

/* Left empty, rows that other layers did observe would cluster together. */
static void fill_unobserved_rows(context *ctx, const layer *one,
                                 block_matrix *m) {
  static const double added = -1;
  const network_side *const side = one->net.side;
  double *const row = NEW(ctx, double, side[SENDERS].n);
  double *const column = NEW(ctx, double, side[RECEIVERS].n);
  /* Their scale is that of no degree, and should be that of the mean one. */
  const double *const scale = m->edge_scale[SENDERS];
  for (int i = 0; i < side[SENDERS].n; i++)
    row[i] = (1 - one->observed[SENDERS][i]) *
             (scale == NULL ? 1 : scale[i] / sqrt(2));
  for (int j = 0; j < side[RECEIVERS].n; j++)
    column[j] = factor_at(m->edge_scale[RECEIVERS], j) *
                side[RECEIVERS].degree[j] / one->nodes[SENDERS];
  m->shift = &added;
  m->shift_scale[SENDERS] = row;
  m->shift_scale[RECEIVERS] = column;
}

static double cell_variance(const layer *one) {
  const double *const value = one->net.side[SENDERS].edges.value;
  const double mean = one->net.total / one->cells;
  if (value == NULL)
    return mean * (1 - mean);
  double squares = (one->cells - one->net.n_edges) * mean * mean;
  for (int e = 0; e < one->net.n_edges; e++)
    squares += pow(value[e] - mean, 2);
  return squares / one->cells;
}

/* Gives a layer's cells a variance of 1, so that the noise of one layer drowns
 * no other; or less, if its nodes have only an edge or so. */
static void standardise(context *ctx, const layer *one, block_matrix *m,
                        block_matrix *fill) {
  const double n = sqrt(one->nodes[SENDERS] * one->nodes[RECEIVERS]);
  const double by = 1 / sqrt(cell_variance(one) + 1 / n);
  const double **const terms[] = {&m->edge_weight, &m->shift, &fill->shift};
  double *const scaled = NEW(ctx, double, 3);
  for (int t = 0; t < 3; t++) {
    if (*terms[t] != NULL) {
      scaled[t] = by * **terms[t];
      *terms[t] = &scaled[t];
    }
  }
}

/* An empty diagonal takes the mean from every eigenvalue, which hides those of
 * groups where cells vary little. Lowering all other cells by this much undoes
 * that. It turns a 0/1 layer into its complement, and leaves other values
 * enough of a mean to keep a level vector clear of the noise's edge. */
static double lowering(embedded_form form, const layer *one) {
  const sparse_rows a = one->net.side[SENDERS].edges;
  if (!one->net.one_mode || 2.0 * one->net.n_edges <= one->cells ||
      (form.papers && a.value == NULL))
    return 0;
  const double mean = one->net.total / one->cells;
  const double edge = 2 * sqrt(a.rows * cell_variance(one));
  if (edge == 0 || mean <= HIDING_MEAN * edge)
    return 0;
  return a.value == NULL ? 1 : at_least(mean - 2 * edge / a.rows, 0);
}

static int node_holes(const layer *one, int side, int i) {
  const int *const start = one->holes[side].start;
  return has_holes(one) ? start[i + 1] - start[i] : 0;
}

/* The cells of a node that were observed, if it was. */
static double node_cells(const layer *one, int side, int i) {
  return one->nodes[1 - side] - node_holes(one, side, i) -
         (one->net.one_mode ? factor_at(one->observed[1 - side], i) : 0);
}

/* Filled with one mean, a node of many holes would lie apart from every group,
 * so holes follow both nodes' degrees. Scales then go by the filled degree. */
static void fill_by_degree(context *ctx, const layer *one, block_matrix *m,
                           block_matrix *fill) {
  const double mean = one->net.total / one->cells;
  for (int s = 0; s < 2; s++) {
    const network_side *const own = &one->net.side[s];
    const double typical = one->net.total / one->seen[s];
    double *const scale = NEW(ctx, double, own->n);
    double *const filling = NEW(ctx, double, own->n);
    for (int i = 0; i < own->n; i++) {
      const double seen = own->degree[i] + typical;
      const double rate =
          (own->degree[i] + 1) / (mean * node_cells(one, s, i) + 1);
      const double added = mean * rate * node_holes(one, s, i);
      scale[i] = m->edge_scale[s] == NULL
                     ? 1
                     : m->edge_scale[s][i] * sqrt(seen / (seen + added));
      filling[i] = scale[i] * rate;
    }
    m->edge_scale[s] = m->edge_scale[s] == NULL ? NULL : scale;
    fill->shift_scale[s] = filling;
  }
}

/* A 0/1 layer with the degrees and total of its empty cells. */
static layer emptiness(context *ctx, layer one) {
  for (int s = 0; s < 2; s++) {
    network_side *const own = &one.net.side[s];
    double *const degree = NEW(ctx, double, own->n);
    for (int i = 0; i < own->n; i++)
      degree[i] = at_least(node_cells(&one, s, i) - own->degree[i], 0);
    own->degree = degree;
  }
  one.net.total = one.cells - one.net.total;
  return one;
}

/* Where nodes have weights, a shift that did not follow them would add a vector
 * of degrees, in the place of a group's. */
static void lower_cells(context *ctx, const layer *one, const double *by,
                        block_matrix *m, block_matrix *fill) {
  const double mean = one->net.total / one->cells;
  m->shift = by;
  for (int s = 0; s < 2; s++) {
    const network_side *const own = &one->net.side[s];
    const bool weighted = one->net.counts && m->edge_scale[s] != NULL;
    double *const scale = NEW(ctx, double, own->n);
    for (int i = 0; i < own->n; i++) {
      const double expected = mean * at_least(node_cells(one, s, i), 1);
      scale[i] = factor_at(m->edge_scale[s], i) *
                 factor_at(one->observed[s], i) *
                 (weighted ? own->degree[i] / expected : 1);
    }
    m->shift_scale[s] = fill->shift_scale[s] = scale;
  }
}

operator_views embedded_matrix(context *ctx, const layer_set *layers,
                               embedded_form form, raising raised[2]) {
  static const double one = 1;
  const partition whole = {
      1, NEW_ZEROS(ctx, int, max_int(layers->n[0], layers->n[1]))};
  block_matrix *const m = NEW(ctx, block_matrix, layers->count);
  block_matrix *const fill = NEW(ctx, block_matrix, layers->count);
  double *const mean = NEW(ctx, double, layers->count);
  double *const lowered = NEW(ctx, double, layers->count);
  for (int l = 0; l < layers->count; l++) {
    const layer *const own = &layers->at[l];
    mean[l] = own->net.total / own->cells;
    m[l] = (block_matrix){
        .net = &own->net, .groups = {whole, whole}, .edge_weight = &one};
    fill[l] = (block_matrix){.groups = {whole, whole}, .shift = &mean[l]};
    const bool filled = layers->count > 1 && own->observed[SENDERS] != NULL;
    lowered[l] = filled ? 0 : lowering(form, own);
    const layer scaled =
        lowered[l] > 0 && !own->net.counts ? emptiness(ctx, *own) : *own;
    for (int s = 0; form.even_degrees && s < 2; s++)
      m[l].edge_scale[s] = fill[l].shift_scale[s] =
          degree_scale(ctx, &scaled, s, layers->count > 1);
    if (has_holes(own) && lowered[l] == 0)
      fill_by_degree(ctx, own, &m[l], &fill[l]);
    if (filled)
      fill_unobserved_rows(ctx, own, &m[l]);
    if (lowered[l] > 0)
      lower_cells(ctx, own, &lowered[l], &m[l], &fill[l]);
    if (layers->count > 1 && !form.even_degrees)
      standardise(ctx, own, &m[l], &fill[l]);
  }
  const double *diagonal[2] = {NULL, NULL};
  raised[0] = raised[1] = (raising){0, 1};
  for (int view = 0; layers->count > 1 && view < 2; view++)
    diagonal[view] =
        evening_diagonal(ctx, layers, view, m, lowered, &raised[view]);
  return layers_views(ctx, layers, m, fill, 1, diagonal);
}
