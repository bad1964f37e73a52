#include "block_matrix.h"

#include <string.h>

#include "block_direction.h"

/* Copies of x with more doubles than this are worth rounding, or sorting by. */
enum { WORTH_ROUNDING = 1 << 14, WORTH_SORTING = 1 << 17 };

enum { WORTH_REGROUPING = 1 << 13 }; /* the same, within one tile */

double block_shift(const block_matrix *m, int sender, int receiver) {
  if (m->shift == NULL)
    return m->knots == NULL ? 0 : knot_entry(m->knots, sender, receiver);
  return m->shift[block_of(m->groups, sender, receiver)] *
         scale_at(m->shift_scale[SENDERS], sender) *
         scale_at(m->shift_scale[RECEIVERS], receiver);
}

static double *oriented(context *ctx, const block_matrix *m, int side,
                        const double *by_rows) {
  const size_t ks = (size_t)m->groups[SENDERS].k;
  const size_t kr = (size_t)m->groups[RECEIVERS].k;
  double *const copy = NEW(ctx, double, ks *kr);
  for (size_t g = 0; g < ks; g++)
    for (size_t h = 0; h < kr; h++)
      copy[side == SENDERS ? g * kr + h : h * ks + g] = by_rows[g * kr + h];
  return copy;
}

static void use_sliced(direction *way, sliced_matrix sliced) {
  way->sliced = sliced;
  way->tiles = sliced.tiles;
  way->tile_columns = sliced.tile_columns;
  way->lead = 1;
  way->stride = (size_t)way->tiles * (way->tile_columns + 1);
}

static void scale_rows_by_weight(context *ctx, direction *way) {
  const partition rows = way->m->groups[way->side];
  const int n = way->m->net->side[way->side].n;
  double *const scale = NEW(ctx, double, n);
  for (int i = 0; i < n; i++)
    scale[i] = way->weight[rows.label[i]] * scale_at(way->row_scale, i);
  way->row_scale = scale;
  for (int g = 0; g < rows.k; g++)
    way->weight[g] = 1;
}

static direction prepare(context *ctx, const block_matrix *m, int side) {
  const network *const net = m->net;
  const network_side *const own = &net->side[side];
  const partition rows = m->groups[side], columns = m->groups[1 - side];
  const int n_columns = net->side[1 - side].n;
  direction way = {.m = m, .side = side, .row_scale = m->edge_scale[side]};
  way.weight = oriented(ctx, m, side, m->edge_weight);
  if (columns.k == 1 && rows.k > 1)
    scale_rows_by_weight(ctx, &way);
  const bool alike = memcmp(way.weight, way.weight + columns.k,
                            sizeof(double) * (rows.k - 1) * columns.k) == 0;
  way.copies = alike ? 1 : rows.k;
  if (net->packed) {
    way.grouped = packed_group(ctx, &own->packed, rows.label, rows.k);
    way.tiles = 1;
    way.tile_columns = round_up(n_columns, WORD_BITS);
    way.stride = (size_t)way.tile_columns;
  } else {
    use_sliced(&way, own->sliced);
    way.row_group = rows.label;
    if (net->counts || 3.0 * (way.copies - 1) * n_columns > net->n_edges) {
      way.values = sliced_weighted_values(ctx, &own->sliced, rows.label,
                                          columns.label, columns.k, way.weight);
      way.copies = 1;
    }
  }
  if (m->shift != NULL)
    way.shift = oriented(ctx, m, side, m->shift);
  return way;
}

/* Lays the rows out again by group, so that a band reads one copy of x. */
static void sort_rows(context *ctx, direction *way) {
  const partition rows = way->m->groups[way->side];
  const network_side *const own = &way->m->net->side[way->side];
  int *const next = NEW_ZEROS(ctx, int, (size_t)rows.k + 1);
  int *const order = NEW(ctx, int, own->n);
  int *const place = NEW(ctx, int, own->n);
  int *const group = NEW(ctx, int, own->n);
  for (int i = 0; i < own->n; i++)
    next[rows.label[i] + 1]++;
  for (int g = 0; g < rows.k; g++)
    next[g + 1] += next[g];
  for (int i = 0; i < own->n; i++) {
    place[i] = next[rows.label[i]]++;
    order[place[i]] = i;
    group[place[i]] = rows.label[i];
  }
  way->place = place;
  way->row_group = group;
  use_sliced(way, sliced_build(ctx, &own->edges, order));
}

/* Rows of one group read one copy of x, so it pays to take them together. A
 * worker may not move the entries of a layout that others could be reading. */
static void gather_groups(context *ctx, direction *way, size_t width) {
  const size_t in_tile = (size_t)way->tile_columns * way->copies * width;
  if (way->stride * way->copies * width > WORTH_SORTING) {
    sort_rows(ctx, way);
  } else if (in_tile > WORTH_REGROUPING && !is_worker(ctx)) {
    sliced_regroup(ctx, &way->sliced, way->row_group, way->copies);
    way->regrouped = true;
  }
}

prepared_matrix *block_prepare(context *ctx, const block_matrix *m, int width) {
  prepared_matrix *const made = NEW(ctx, prepared_matrix, 1);
  made->m = *m;
  made->width = m->net->packed ? 1 : width;
  for (int side = 0; side < 2; side++)
    made->way[side] = prepare(ctx, &made->m, side);
  return made;
}

void block_speed_up(context *ctx, prepared_matrix *m, bool may_round) {
  for (int side = 0; side < 2 && !m->m.net->packed; side++) {
    direction *const way = &m->way[side];
    if (way->copies > 1 && way->place == NULL && !way->regrouped)
      gather_groups(ctx, way, m->width);
    const size_t in_use = way->stride * (way->place == NULL ? way->copies : 1);
    way->rounded =
        may_round && way->values == NULL && in_use * m->width > WORTH_ROUNDING;
  }
}

void block_dense(context *ctx, const block_matrix *m, double *dense) {
  const sparse_rows *const a = &m->net->side[RECEIVERS].edges;
  for (int j = 0; j < a->rows; j++, dense += a->columns) {
    for (int i = 0; i < a->columns; i++)
      dense[i] = -block_shift(m, i, j);
    for (int e = a->start[j]; e < a->start[j + 1]; e++) {
      const int i = a->index[e];
      dense[i] += scale_at(a->value, e) *
                  m->edge_weight[block_of(m->groups, i, j)] *
                  scale_at(m->edge_scale[SENDERS], i) *
                  scale_at(m->edge_scale[RECEIVERS], j);
    }
    if (m->net->one_mode)
      dense[j] = 0;
    work_done(ctx, 3.0 * a->columns);
  }
}
