#include "hard_fit.h"

#include <math.h>
#include <string.h>

static double *evidence_row(const hard_side *own, int g) {
  return own->evidence + (size_t)g * own->table.width;
}

static void add_by_label(const scaled_rows *a, int node, const int *label,
                         double *out) {
  const double factor = a->factor * factor_at(a->scale[0], node);
  const double *const value = a->rows.value, *const scale = a->scale[1];
  const int *const index = a->rows.index, end = a->rows.start[node + 1];
  int e = a->rows.start[node];
  for (; value == NULL && scale == NULL && e < end; e++)
    out[label[index[e]]] += factor;
  for (; e < end; e++)
    out[label[index[e]]] +=
        factor * factor_at(value, e) * factor_at(scale, index[e]);
}

void hard_describe(const context *ctx, hard_fit *fit, int side, int node) {
  hard_side *const own = &fit->side[side];
  const int *const label = fit->side[1 - side].label;
  const int width = own->table.width, parts = own->rows.mix.parts;
  double *const row = own->row, *const value = own->value;
  int *const entry = own->entry, listed = 0;
  memset(row, 0, own->table.classes_at * sizeof(double));
  for (int p = 0; p < parts; p++) {
    const stretch *const part = &own->rows.part[p];
    double *const out = row + (size_t)p * width;
    const bool holes = part->holes.rows.start != NULL;
    if (part->edges.factor != 0)
      add_by_label(&part->edges, node, label, out);
    if (holes)
      add_by_label(&part->holes, node, label, out);
    const double scale = part->power * factor_at(part->holes.scale[0], node);
    if (part->all != NULL && fit->model->layers->one_mode)
      out[label[node]] -= scale * factor_at(part->holes.scale[1], node);
    for (int h = 0; h < own->table.others; h++) {
      entry[listed] = p * width + h;
      value[listed] = out[h];
      listed += out[h] != 0;
    }
    if (part->all != NULL) {
      ctx->kernel->combine(width, scale, part->all, 1, out);
      entry[listed] = own->table.length + p;
      value[listed++] = scale;
    }
    own->start[p + 1] = listed;
  }
  own->node = node;
  const size_t classes = (size_t)(own->table.length - own->table.classes_at);
  if (classes > 0)
    memcpy(row + own->table.classes_at,
           own->rows.fit->side[side].node_classes.at + node * classes,
           classes * sizeof(double));
}

/* The evidence of one group's blocks, were its totals these. */
static void weigh_blocks(const context *ctx, const hard_side *own,
                         const double *totals, double *evidence) {
  const mixture *const mix = &own->rows.mix;
  const size_t width = (size_t)own->table.width;
  bool first = true;
  for (int c = 0; c < mix->channels; c++) {
    const block_prior *const prior = &mix->prior[c];
    double more[MAX_GROUPS];
    if (prior->flat)
      continue;
    prior->law->evidence(prior->law, ctx->kernel, prior->parameter,
                         (block_row){totals + prior->first_part * width, width,
                                     own->table.others},
                         first ? evidence : more);
    if (!first)
      ctx->kernel->combine(width, 1, more, 1, evidence);
    first = false;
  }
  if (first)
    memset(evidence, 0, width * sizeof(double));
}

/* What the node's classes add to a group, by the midpoint rule. */
static double classes_gain(const context *ctx, const hard_fit *fit, int side,
                           int g, double sign) {
  const hard_side *const own = &fit->side[side];
  const int classes = own->rows.mix.classes, n = row_width(ctx, classes + 1);
  const double *const node = own->row + own->table.classes_at;
  const double *const count = table_row(&own->table, g) + own->table.classes_at;
  double logs[BATCH], sum = 0, gain = 0;
  for (int c = 0; c < classes; c++)
    sum += logs[c] = fit->class_prior[side][c] + count[c] + sign * node[c] / 2;
  for (int c = classes; c < n; c++)
    logs[c] = sum;
  ctx->kernel->log(n, logs);
  for (int c = 0; c < classes; c++)
    gain += node[c] * (logs[c] - logs[classes] - fit->class_log_share[side][c]);
  return sign * gain;
}

static double hubs_gain(const soft_model *model, const hard_side *own, int g,
                        double sign) {
  const double size = own->table.size[g], edges = own->groups.edges[g];
  const double mean = own->groups.mean_degree;
  return hub_doubt(model, size, edges, mean) -
         hub_doubt(model, size + sign, edges + sign * own->degree[own->node],
                   mean);
}

/* A step on the other side reaches group g in one block. */
static void add_crossing(const hard_fit *fit, int side, int g,
                         const hard_step *step, double *totals) {
  const hard_side *const own = &fit->side[side], *other = &fit->side[1 - side];
  const int h = step->group[1 - side];
  for (int p = 0; h != STAYS && p < own->rows.mix.parts; p++)
    totals[p * own->table.width + h] +=
        step->sign * step->row[1 - side][p * other->table.width + g];
}

void hard_weigh(const context *ctx, const hard_fit *fit, const hard_step *after,
                hard_step *step) {
  step->gain = 0;
  for (int s = 0; s < 2; s++) {
    const hard_side *const own = &fit->side[s];
    const int g = step->group[s], h = step->group[1 - s];
    if (g == STAYS)
      continue;
    double *const totals = table_row(&own->table, own->table.k);
    ctx->kernel->add_scaled(own->table.classes_at, table_row(&own->table, g),
                            step->sign, step->row[s], totals);
    add_crossing(fit, s, g, step, totals);
    const double *const before = evidence_row(own, g);
    if (after != NULL && after->group[1 - s] != STAYS) {
      add_crossing(fit, s, g, after, totals);
      step->gain += before[after->group[1 - s]] - after->evidence[1 - s][g];
    }
    weigh_blocks(ctx, own, totals, step->evidence[s]);
    step->gain +=
        ctx->kernel->sum_gaps(own->table.width, step->evidence[s], before);
    if (s == RECEIVERS && h != STAYS)
      step->gain -= step->evidence[s][h] - before[h];
    if (own->rows.mix.class_strength > 0)
      step->gain += classes_gain(ctx, fit, s, g, step->sign);
    step->gain += hubs_gain(fit->model, own, g, step->sign);
  }
}

/* Adds the node in hand to a group's row, and to what the other side sees. */
static void add_node(const context *ctx, hard_fit *fit, int side, int g,
                     double sign, const double *row) {
  hard_side *const own = &fit->side[side];
  own->occupied -= own->table.size[g] > 0;
  own->table.size[g] += sign;
  own->groups.edges[g] += sign * own->degree[own->node];
  own->occupied += own->table.size[g] > 0;
  ctx->kernel->combine(own->table.length, sign, row, 1,
                       table_row(&own->table, g));
}

static void add_scale(hard_fit *fit, int side, int node, int g, double sign) {
  const node_rows *const other = &fit->side[1 - side].rows;
  for (int p = 0; p < other->mix.parts; p++)
    if (other->part[p].all != NULL)
      other->part[p].all[g] +=
          sign * factor_at(other->part[p].holes.scale[1], node);
}

/* Both sides hold every block, so that either reads a group in one piece. */
static void mirror_group(hard_fit *fit, int side, int g) {
  const hard_side *const own = &fit->side[side], *other = &fit->side[1 - side];
  const size_t length = (size_t)other->table.length;
  const size_t width = (size_t)other->table.width, k = (size_t)other->table.k;
  for (int p = 0; p < own->rows.mix.parts; p++) {
    const double *const from = table_part(&own->table, g, p);
    double *const to = table_part(&other->table, 0, p) + g;
    for (size_t h = 0; h < k; h++)
      to[h * length] = from[h];
  }
  const double *const from = evidence_row(own, g);
  double *const to = other->evidence + g;
  for (size_t h = 0; h < k; h++)
    to[h * width] = from[h];
}

void hard_take_step(const context *ctx, hard_fit *fit, int node,
                    const hard_step *step) {
  for (int s = 0; s < 2; s++) {
    hard_side *const own = &fit->side[s];
    const int g = step->group[s];
    if (g == STAYS)
      continue;
    add_node(ctx, fit, s, g, step->sign, step->row[s]);
    add_scale(fit, s, node, g, step->sign);
    memcpy(evidence_row(own, g), step->evidence[s],
           own->table.width * sizeof(double));
    mirror_group(fit, s, g);
    own->label[node] = g;
  }
  if (fit->pairs != NULL)
    *hard_pair(fit, fit->side[0].label[node], fit->side[1].label[node]) +=
        (int)step->sign;
}

static hard_side new_side(context *ctx, const soft_model *model,
                          const soft_fit *fit, int side, const int room[2]) {
  hard_side own = {.rows = node_rows_of(ctx, model, fit, side, room[1 - side])};
  own.rows.mix.roles = SEPARATE;
  own.table =
      table_new(ctx, &own.rows.mix, room[side], room[side] + 1, room[1 - side]);
  own.evidence = NEW(ctx, double, (size_t)room[side] * own.table.width);
  own.label = NEW(ctx, int, model->layers->n[side]);
  own.degree = NEW(ctx, double, model->layers->n[side]);
  own.row = NEW(ctx, double, own.table.length);
  own.value = NEW(ctx, double, (size_t)own.table.length + model->mix.parts);
  own.entry = NEW(ctx, int, (size_t)own.table.length + model->mix.parts);
  own.start = NEW_ZEROS(ctx, int, (size_t)model->mix.parts + 2);
  return own;
}

static void count_groups(context *ctx, hard_fit *fit) {
  for (int s = 0; s < 2; s++) {
    hard_side *const own = &fit->side[s];
    for (int i = 0; i < fit->model->layers->n[s]; i++) {
      hard_describe(ctx, fit, s, i);
      own->degree[i] = row_edges(fit->model, &own->table, own->row);
      add_node(ctx, fit, s, own->label[i], 1, own->row);
    }
    own->groups = count_group_edges(fit->model, &own->table);
    for (int g = 0; g < own->table.k; g++)
      weigh_blocks(ctx, own, table_row(&own->table, g), evidence_row(own, g));
    work_done(ctx, fit->model->layers->edges);
  }
}

hard_fit hard_fit_new(context *ctx, const soft_model *model,
                      const soft_fit *fit, const partition groups[2]) {
  hard_fit made = {.model = model};
  int room[2];
  for (int s = 0; s < 2; s++)
    room[s] = min_int(round_up(groups[s].k + 1, 4), MAX_GROUPS);
  for (int s = 0; s < 2; s++)
    made.side[s] = new_side(ctx, model, fit, s, room);
  for (int s = 0; s < 2; s++) {
    const mixture *const mix = &made.side[s].rows.mix;
    for (int i = 0; i < model->layers->n[s]; i++)
      add_scale(&made, s, i, made.side[s].label[i] = groups[s].label[i], 1);
    for (int c = 0; c < mix->classes; c++) {
      made.class_prior[s][c] = class_prior(mix, c);
      made.class_log_share[s][c] = log(mix->class_share[c]);
    }
  }
  if (model->spec.roles != SEPARATE) {
    made.pairs = NEW_ZEROS(ctx, int, (size_t)room[0] * room[1]);
    for (int i = 0; i < model->layers->n[SENDERS]; i++)
      ++*hard_pair(&made, groups[0].label[i], groups[1].label[i]);
  }
  count_groups(ctx, &made);
  return made;
}
