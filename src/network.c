#include "network.h"

#include "threads.h"

/* Each task takes a range of the new rows, so no two write to one place. */
typedef struct {
  const sparse_rows *source;
  int parts, *next, *index;
  double *value;
} transposition;

static int first_at_least(const sparse_rows *a, int row, int column) {
  int first = a->start[row], count = a->start[row + 1] - first;
  if (column == 0 || column == a->columns)
    return column == 0 ? first : first + count;
  while (count > 0) {
    const int half = count / 2;
    const bool below = a->index[first + half] < column;
    first += below ? count - half : 0;
    count = half;
  }
  return first;
}

/* Counts the entries of each new row or, once `index` is there, places them. */
static void transpose_part(context *ctx, void *data, int part) {
  (void)ctx;
  const transposition job = *(const transposition *)data;
  const sparse_rows a = *job.source;
  const int low = part_start(a.columns, job.parts, part);
  const int high = part_start(a.columns, job.parts, part + 1);
  for (int i = 0; i < a.rows; i++) {
    const int end = first_at_least(&a, i, high);
    for (int e = first_at_least(&a, i, low); e < end; e++) {
      const int at = job.next[a.index[e]]++;
      if (job.index != NULL)
        job.index[at] = i;
      if (job.value != NULL)
        job.value[at] = a.value[e];
    }
  }
}

sparse_rows sparse_transpose(context *ctx, const sparse_rows *a) {
  const int entries = a->start[a->rows];
  int *const start = NEW_ZEROS(ctx, int, (size_t)a->columns + 1);
  transposition job = {a, max_int(ctx->threads, entries >> 23), start + 1, NULL,
                       NULL};
  run_tasks(ctx, job.parts, entries, transpose_part, &job);
  for (int j = 0, before = 0; j < a->columns; j++) {
    const int count = job.next[j];
    job.next[j] = before;
    before += count;
  }
  job.index = NEW(ctx, int, entries);
  job.value = a->value == NULL ? NULL : NEW(ctx, double, entries);
  run_tasks(ctx, job.parts, 4.0 * entries, transpose_part, &job);
  return (sparse_rows){a->columns, a->rows, start, job.index, job.value};
}

static double *row_totals(context *ctx, const sparse_rows *a) {
  double *const total = NEW_ZEROS(ctx, double, a->rows);
  for (int i = 0; i < a->rows; i++) {
    if (a->value == NULL)
      total[i] = a->start[i + 1] - a->start[i];
    else
      for (int e = a->start[i]; e < a->start[i + 1]; e++)
        total[i] += a->value[e];
  }
  return total;
}

/* As many edges as would make the two layouts equally fast. */
static double break_even_edges(const context *ctx, const network *net) {
  return ctx->kernel->packed_density *
         round_up(net->side[SENDERS].n, WORD_BITS) *
         round_up(net->side[RECEIVERS].n, WORD_BITS);
}

void network_count(context *ctx, network *net) {
  for (int s = 0; s < 2; s++)
    net->side[s].degree = row_totals(ctx, &net->side[s].edges);
  net->total = 0;
  for (int i = 0; i < net->side[SENDERS].n; i++)
    net->total += net->side[SENDERS].degree[i];
}

void network_build(context *ctx, const sparse_rows *by_receiver, bool one_mode,
                   network_layout layout, network *net) {
  *net = (network){.one_mode = one_mode,
                   .counts = by_receiver->value != NULL,
                   .n_edges = by_receiver->start[by_receiver->rows]};
  net->side[SENDERS].n = by_receiver->columns;
  net->side[SENDERS].edges = sparse_transpose(ctx, by_receiver);
  net->side[RECEIVERS].n = by_receiver->rows;
  net->side[RECEIVERS].edges = *by_receiver;

  const bool dense = net->n_edges > break_even_edges(ctx, net);
  net->packed =
      !net->counts && (layout == LAYOUT_AUTO ? dense : layout == LAYOUT_PACKED);
  for (int s = 0; s < 2; s++) {
    network_side *const side = &net->side[s];
    if (net->packed)
      side->packed = packed_build(ctx, &side->edges);
    else
      side->sliced = sliced_build(ctx, &side->edges, NULL);
  }
  network_count(ctx, net);
}

double network_product_ns(const context *ctx, const network *net) {
  const double edges = net->packed ? break_even_edges(ctx, net) : net->n_edges;
  return 0.4 * edges + 2.0 * net->side[SENDERS].n +
         2.0 * net->side[RECEIVERS].n;
}
