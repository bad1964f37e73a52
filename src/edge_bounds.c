#include "edge_bounds.h"

#include "special.h"

/* The grid of log rates runs from -16 to 8. */
enum { STEPS_PER_LOG = 32, LOG_ONE = 16 * STEPS_PER_LOG };
enum { GRID = LOG_ONE + 8 * STEPS_PER_LOG };

static double log_rate_at(int point) {
  return (double)(point - LOG_ONE) / STEPS_PER_LOG;
}

static int nearest_point(double log_rate) {
  const double point = log_rate * STEPS_PER_LOG + LOG_ONE + 0.5;
  return point < 0 ? 0 : (point >= GRID ? GRID - 1 : (int)point);
}

const edge_bound *tabulate_bounds(context *ctx, const cell_law *law) {
  edge_bound *const bounds = NEW(ctx, edge_bound, GRID);
  for (int point = 0; point < GRID; point++) {
    bounds[point] = law->bound == NULL
                        ? (edge_bound){log_rate_at(point), 1, 0, 0, 1, 1}
                        : law->bound(law, log_rate_at(point));
  }
  return bounds;
}

/* Whether a sorted row holds j. `at` moves on, for the next and larger j. */
static bool holds(const sparse_rows *a, int row, int j, int *at) {
  while (*at < a->start[row + 1] && a->index[*at] < j)
    ++*at;
  return *at < a->start[row + 1] && a->index[*at] == j;
}

/* Counts the edges of each kind and, unless it is NULL, fills `kind`. */
static void classify(const layer *data, int side, unsigned char *kind,
                     double count[3]) {
  const sparse_rows *const edges = &data->net.side[side].edges;
  const sparse_rows *const back = &data->net.side[1 - side].edges;
  const sparse_rows *const holes = &data->holes[1 - side];
  for (int i = 0; i < edges->rows; i++) {
    int at = back->start[i], hole = has_holes(data) ? holes->start[i] : 0;
    for (int e = edges->start[i]; e < edges->start[i + 1]; e++) {
      const int j = edges->index[e];
      const bool known = factor_at(data->observed[side], j) > 0 &&
                         factor_at(data->observed[1 - side], i) > 0 &&
                         !(has_holes(data) && holds(holes, i, j, &hole));
      const int found = known ? holds(back, i, j, &at) : UNKNOWN;
      count[found]++;
      if (kind != NULL)
        kind[e] = (unsigned char)found;
    }
  }
}

void find_returned_edges(context *ctx, soft_layer *own) {
  const layer *const data = own->data;
  double count[3] = {0};
  classify(data, SENDERS, NULL, count);
  const double chance =
      (count[NOT_RETURNED] + count[RETURNED]) * data->net.total / data->cells;
  if (count[RETURNED] < 1.1 * chance + 3 * sqrt(2 * chance) + 2)
    return;
  for (int s = 0; s < 2; s++) {
    own->reverse[s] = NEW(ctx, unsigned char, data->net.n_edges);
    classify(data, s, own->reverse[s], count);
  }
}

void start_edge_bounds(const soft_model *model, soft_fit *fit) {
  for (int l = 0; l < model->layers->count; l++) {
    const layer_tuning tuning = tuning_of(model, fit, l);
    *tuning.returned = 0;
    for (int s = 0; s < 2 && model->layer[l].bounded; s++) {
      for (int e = 0; e < model->layer[l].data->net.n_edges; e++) {
        tuning.side[s].count[e] = 1;
        if (tuning.side[s].discount != NULL)
          tuning.side[s].discount[e] = 0.5;
      }
    }
  }
  fit->edges_evidence = 0;
}

/* The log rate of any cell of one layer, by the likeliest groups. */
typedef struct {
  const edge_bound *bounds;
  const double *block; /* a row for each receiver group */
  size_t width;
  const int *label[2];
  const double *log_weight[2];
} log_rates;

static const edge_bound *bound_at(const log_rates *rates, int i, int j) {
  double log_rate = rates->block[rates->label[RECEIVERS][j] * rates->width +
                                 rates->label[SENDERS][i]];
  if (rates->log_weight[0] != NULL)
    log_rate += rates->log_weight[SENDERS][i] + rates->log_weight[RECEIVERS][j];
  return rates->bounds + nearest_point(log_rate);
}

/* By the mean of the two directions' log odds. */
static int pair_point(const log_rates *rates, int i, int j) {
  return nearest_point(
      (bound_at(rates, i, j)->log_odds + bound_at(rates, j, i)->log_odds) / 2);
}

typedef struct {
  double edges[3][GRID];  /* of each kind, by their log odds */
  double direct[3][GRID]; /* the chance that such an edge is direct */
  int used, point[GRID];
  double odds[GRID];
} tie_table;

static int tie_point(const log_rates *rates, int kind, int i, int j) {
  if (kind == NOT_RETURNED)
    return 0;
  return kind == RETURNED ? pair_point(rates, i, j)
                          : nearest_point(bound_at(rates, i, j)->log_odds);
}

/* The chance of return with the most likelihood, by bisection. */
static double chance_of_return(const tie_table *ties) {
  double low = 0, high = 1;
  for (int step = 0; step < 16; step++) {
    const double chance = (low + high) / 2;
    double slope = -ties->edges[NOT_RETURNED][0] / (1 - chance);
    for (int u = 0; u < ties->used; u++)
      slope +=
          ties->edges[RETURNED][ties->point[u]] / (ties->odds[u] + 2 * chance);
    *(slope > 0 ? &low : &high) = chance;
  }
  return (low + high) / 2;
}

/* Fills `direct`, and returns the evidence that the pairs add. `lost` gets what
 * the edges' smaller counts take from it. */
static double weigh_ties(double chance, tie_table *ties, double *lost) {
  double evidence = 0, returns = 0;
  for (int u = 0; u < ties->used; u++) {
    const int at = ties->point[u];
    const double odds = ties->odds[u], log_odds = log_rate_at(at);
    const double pairs = ties->edges[RETURNED][at] / 2;
    const double both = odds / (odds + 2 * chance), one = 1 - both;
    ties->direct[RETURNED][at] = (1 + both) / 2;
    returns += pairs * one;
    evidence -= pairs * (both * log(both) + one * log(one / 2));
    *lost += pairs * one * log_odds;
    if (ties->edges[UNKNOWN][at] == 0)
      continue;
    /* An unseen reverse adds its returns to the cell's own chance. That is not
     * linear in the totals, so it is matched at this rate. */
    const double own = odds / (1 + odds), any = own * (1 + chance * (1 - own));
    const double added =
        log(any / own) + (1 - any) / any * log1p(-chance * own);
    const double indirect = 1 - (ties->direct[UNKNOWN][at] = own / any);
    evidence += ties->edges[UNKNOWN][at] * (added + indirect * log_odds);
    *lost += ties->edges[UNKNOWN][at] * indirect * log_odds;
  }
  const double alone = ties->edges[NOT_RETURNED][0];
  ties->direct[NOT_RETURNED][0] = 1;
  return evidence + log_gamma(1 + returns) + log_gamma(1 + alone) -
         log_gamma(2 + returns + alone);
}

/* NULL if the groups explain the returned ties as well. */
static const tie_table *tune_ties(context *ctx, const soft_layer *own,
                                  const log_rates *rates, double *returned,
                                  double *evidence) {
  tie_table *const ties = NEW_ZEROS(ctx, tie_table, 1);
  const sparse_rows a = own->data->net.side[SENDERS].edges;
  for (int i = 0; i < a.rows; i++) {
    for (int e = a.start[i]; e < a.start[i + 1]; e++) {
      const int kind = own->reverse[SENDERS][e];
      ties->edges[kind][tie_point(rates, kind, i, a.index[e])]++;
    }
  }
  for (int at = 0; at < GRID; at++) {
    if (ties->edges[RETURNED][at] + ties->edges[UNKNOWN][at] > 0) {
      ties->odds[ties->used] = exp(log_rate_at(at));
      ties->point[ties->used++] = at;
    }
  }
  double lost = 0;
  const double chance = chance_of_return(ties);
  const double added = weigh_ties(chance, ties, &lost);
  *returned = added > lost ? chance : 0;
  *evidence += added > lost ? added : 0;
  return added > lost ? ties : NULL;
}

/* Returns the sum of the bounds' constants. */
static double bound_side(const soft_layer *own, const layer_tuning *tuning,
                         int side, const log_rates *rates,
                         const tie_table *ties) {
  const sparse_rows a = own->data->net.side[side].edges;
  double *const count = tuning->side[side].count;
  double *const discount = tuning->side[side].discount, constant = 0;
  for (int node = 0; node < a.rows; node++) {
    double information = 2, curvature = 2;
    for (int e = a.start[node]; e < a.start[node + 1]; e++) {
      const int i = side == SENDERS ? node : a.index[e];
      const int j = side == SENDERS ? a.index[e] : node;
      const edge_bound *const bound = bound_at(rates, i, j);
      const int kind = ties == NULL ? NOT_RETURNED : own->reverse[side][e];
      const double direct =
          kind == NOT_RETURNED
              ? 1
              : ties->direct[kind][tie_point(rates, kind, i, j)];
      count[e] = direct * bound->count;
      if (discount != NULL)
        discount[e] = direct * bound->discount;
      constant += direct * bound->constant;
      information += bound->information;
      curvature += bound->curvature;
    }
    if (tuning->side[side].lag != NULL)
      tuning->side[side].lag[node] = curvature / information;
  }
  return constant;
}

static double *logs_of(context *ctx, int n, const double *x) {
  if (x == NULL)
    return NULL;
  double *const logs = NEW(ctx, double, row_width(ctx, n));
  for (int i = 0; i < row_width(ctx, n); i++)
    logs[i] = i < n ? x[i] : 1;
  ctx->kernel->log(row_width(ctx, n), logs);
  return logs;
}

void tune_edge_bounds(context *ctx, const soft_model *model, soft_fit *fit) {
  const arena_block *const mark = ctx->memory->newest;
  const mixture mix = mixture_of(model, fit, SENDERS);
  const group_table table = soft_table(ctx, model, fit, SENDERS);
  group_scores scores = scores_new(ctx, &table);
  scores_set(ctx, &mix, &table, &scores);
  log_rates rates = {.bounds = model->bounds, .width = (size_t)scores.width};
  for (int s = 0; s < 2; s++)
    rates.label[s] = soft_labels(ctx, model, fit, s);
  fit->edges_evidence = 0;
  for (int l = 0; l < model->layers->count; l++) {
    const soft_layer *const own = &model->layer[l];
    if (!own->bounded)
      continue;
    const layer_tuning tuning = tuning_of(model, fit, l);
    rates.block =
        scores_part(&scores, &table, mix.prior[own->channel].first_part, 0);
    for (int s = 0; s < 2; s++)
      rates.log_weight[s] =
          logs_of(ctx, model->layers->n[s], tuning.side[s].aim);
    double pairs = 0;
    const tie_table *const ties =
        own->reverse[0] == NULL
            ? NULL
            : tune_ties(ctx, own, &rates, tuning.returned, &pairs);
    bound_side(own, &tuning, RECEIVERS, &rates, ties);
    fit->edges_evidence +=
        model->spec.power *
        (pairs + bound_side(own, &tuning, SENDERS, &rates, ties));
    work_done(ctx, 15.0 * own->data->net.n_edges);
  }
  arena_rewind(ctx->memory, mark);
}
