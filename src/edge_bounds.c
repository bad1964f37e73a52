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
static void classify(const layer *data, unsigned char *kind, double count[3]) {
  const sparse_rows *const edges = &data->net.side[SENDERS].edges;
  const sparse_rows *const back = &data->net.side[RECEIVERS].edges;
  const sparse_rows *const holes = &data->holes[RECEIVERS];
  for (int i = 0; i < edges->rows; i++) {
    int at = back->start[i], hole = has_holes(data) ? holes->start[i] : 0;
    for (int e = edges->start[i]; e < edges->start[i + 1]; e++) {
      const int j = edges->index[e];
      const bool known = factor_at(data->observed[SENDERS], j) > 0 &&
                         factor_at(data->observed[RECEIVERS], i) > 0 &&
                         !(has_holes(data) && holds(holes, i, j, &hole));
      const int found = known ? holds(back, i, j, &at) : UNKNOWN;
      count[found]++;
      if (kind != NULL)
        kind[e] = (unsigned char)found;
    }
  }
}

static void list_ties(context *ctx, size_t count, soft_layer *own) {
  const sparse_rows *const edges = &own->data->net.side[SENDERS].edges;
  const sparse_rows *const back = &own->data->net.side[RECEIVERS].edges;
  own->tie_start = NEW_ZEROS(ctx, int, (size_t)edges->rows + 1);
  for (int s = 0; s < 2; s++)
    own->tie_edge[s] = NEW(ctx, int, count);
  for (int i = 0, listed = 0; i < edges->rows; i++) {
    int at = back->start[i];
    for (int e = edges->start[i]; e < edges->start[i + 1]; e++) {
      if (own->reverse[e] == RETURNED && holds(back, i, edges->index[e], &at)) {
        own->tie_edge[SENDERS][listed] = e;
        own->tie_edge[RECEIVERS][listed++] = at;
      }
    }
    own->tie_start[i + 1] = listed;
  }
}

void find_returned_edges(context *ctx, soft_layer *own) {
  const layer *const data = own->data;
  double count[3] = {0};
  if (*data->ties == NOT_COUNTED) {
    classify(data, NULL, count);
    const double edges = count[NOT_RETURNED] + count[RETURNED];
    const double chance = edges * data->net.total / data->cells;
    /* A nearly full network has little room for more. */
    const double rarer = fmin(chance, at_least(edges - chance, 0));
    const bool few =
        count[RETURNED] < chance + 0.1 * rarer + 3 * sqrt(2 * rarer) + 2;
    *data->ties = few ? FEW_RETURNED : MANY_RETURNED;
  }
  if (*data->ties == FEW_RETURNED)
    return;
  own->reverse = NEW(ctx, unsigned char, data->net.n_edges);
  count[RETURNED] = 0;
  classify(data, own->reverse, count);
  own->any_unknown = count[UNKNOWN] > 0;
  list_ties(ctx, (size_t)count[RETURNED], own);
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

static inline int point_at(const log_rates *rates, int i, int j) {
  double log_rate = rates->block[rates->label[RECEIVERS][j] * rates->width +
                                 rates->label[SENDERS][i]];
  if (rates->log_weight[0] != NULL)
    log_rate += rates->log_weight[SENDERS][i] + rates->log_weight[RECEIVERS][j];
  return nearest_point(log_rate);
}

typedef struct {
  double edges[3][GRID];  /* of each kind, by their log odds */
  double direct[3][GRID]; /* the chance that such an edge is direct */
  int used, point[GRID];
  double odds[GRID];
  uint16_t *of_edge; /* its point, in the senders' order */
} tie_table;

static double log_odds_at(const log_rates *rates, int i, int j) {
  return rates->bounds[point_at(rates, i, j)].log_odds;
}

static void place_edge(int kind, int e, double log_odds, tie_table *ties) {
  ties->of_edge[e] = (uint16_t)nearest_point(log_odds);
  ties->edges[kind][ties->of_edge[e]]++;
}

/* A returned tie goes by the mean of its two directions' log odds. Crediting
 * the likelier direction would tighten the bound, but real networks then get
 * more groups and worse predictions. The edges that are not returned all stay
 * at point 0. */
static void place_edges(const soft_layer *own, const log_rates *rates,
                        tie_table *ties) {
  const sparse_rows a = own->data->net.side[SENDERS].edges;
  int placed = own->tie_start[a.rows];
  for (int i = 0; i < a.rows; i++) {
    for (int t = own->tie_start[i]; t < own->tie_start[i + 1]; t++) {
      const int e = own->tie_edge[SENDERS][t], j = a.index[e];
      place_edge(RETURNED, e,
                 (log_odds_at(rates, i, j) + log_odds_at(rates, j, i)) / 2,
                 ties);
    }
    for (int e = a.start[i]; own->any_unknown && e < a.start[i + 1]; e++) {
      if (own->reverse[e] == UNKNOWN) {
        place_edge(UNKNOWN, e, log_odds_at(rates, i, a.index[e]), ties);
        placed++;
      }
    }
  }
  ties->edges[NOT_RETURNED][0] = a.start[a.rows] - placed;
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
  ties->of_edge = NEW_ZEROS(ctx, uint16_t, own->data->net.n_edges);
  place_edges(own, rates, ties);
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

/* A node's edges so far. */
typedef struct {
  double information, curvature;
  int next; /* its place in that side's order */
} edge_sums;

static inline void add_edge(const layer_tuning *tuning, int side,
                            const edge_bound *bound, double direct,
                            edge_sums *node) {
  if (tuning->side[side].discount != NULL)
    tuning->side[side].discount[node->next] = direct * bound->discount;
  tuning->side[side].count[node->next++] = direct * bound->count;
  node->information += bound->information;
  node->curvature += bound->curvature;
}

/* The senders' order meets each receiver's edges in their own order, so one
 * pass serves both sides. Returns the sum of the bounds' constants. */
static double bound_edges(context *ctx, const soft_layer *own,
                          layer_tuning tuning, const log_rates *rates,
                          const tie_table *ties) {
  const sparse_rows a = own->data->net.side[SENDERS].edges;
  const int *const start = own->data->net.side[RECEIVERS].edges.start;
  edge_sums *const receiver = NEW(ctx, edge_sums, a.columns);
  for (int j = 0; j < a.columns; j++)
    receiver[j] = (edge_sums){2, 2, start[j]};
  const bool weighted = tuning.side[SENDERS].lag != NULL;
  double constant = 0;
  for (int i = 0; i < a.rows; i++) {
    edge_sums sender = {2, 2, a.start[i]};
    for (int e = a.start[i]; e < a.start[i + 1]; e++) {
      const edge_bound bound = rates->bounds[point_at(rates, i, a.index[e])];
      const double direct =
          ties == NULL ? 1 : ties->direct[own->reverse[e]][ties->of_edge[e]];
      add_edge(&tuning, SENDERS, &bound, direct, &sender);
      add_edge(&tuning, RECEIVERS, &bound, direct, &receiver[a.index[e]]);
      constant += direct * bound.constant;
    }
    if (weighted)
      tuning.side[SENDERS].lag[i] = sender.curvature / sender.information;
  }
  for (int j = 0; weighted && j < a.columns; j++)
    tuning.side[RECEIVERS].lag[j] =
        receiver[j].curvature / receiver[j].information;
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
        own->reverse == NULL
            ? NULL
            : tune_ties(ctx, own, &rates, tuning.returned, &pairs);
    fit->edges_evidence +=
        own->power * (pairs + bound_edges(ctx, own, tuning, &rates, ties));
    work_done(ctx, 15.0 * own->data->net.n_edges);
  }
  arena_rewind(ctx->memory, mark);
}
