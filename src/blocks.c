#include "blocks.h"

#include "threads.h"

enum { PARTS = 16, BIN_SETS = 4 };

typedef struct {
  const sparse_rows *edges;
  const partition *groups;
  int parts;
  double *totals; /* a matrix for each part */
} tally;

/* Counts a row's edges into at most 8 groups, a byte for each in one word. */
static void count_row(const int *index, int length, partition groups,
                      double *bins) {
  static const uint64_t one[8] = {1,          1ULL << 8,  1ULL << 16,
                                  1ULL << 24, 1ULL << 32, 1ULL << 40,
                                  1ULL << 48, 1ULL << 56};
  while (length > 0) {
    const int count = min_int(length, UINT8_MAX);
    uint64_t bytes = 0;
    int e = 0;
    for (; e + 4 <= count; e += 4) {
      UNROLLED for (int t = 0; t < 4; t++) bytes +=
          one[groups.label[index[e + t]]];
    }
    for (; e < count; e++)
      bytes += one[groups.label[index[e]]];
    for (int h = 0; h < groups.k; h++, bytes >>= 8)
      bins[(size_t)h * BIN_SETS] += (int)(bytes & UINT8_MAX);
    index += count;
    length -= count;
  }
}

static void tally_part(context *ctx, void *data, int part) {
  const tally *const job = data;
  const sparse_rows a = *job->edges;
  const partition senders = job->groups[SENDERS];
  const partition receivers = job->groups[RECEIVERS];
  const size_t blocks = (size_t)senders.k * receivers.k;
  /* Several bins to a block, so that like edges do not wait for each other. */
  double *const bins = NEW_ZEROS(ctx, double, blocks *BIN_SETS);
  const int end = part_start(a.rows, job->parts, part + 1);
  for (int i = part_start(a.rows, job->parts, part); i < end; i++) {
    double *const row =
        bins + (size_t)senders.label[i] * receivers.k * BIN_SETS;
    const int length = a.start[i + 1] - a.start[i];
    if (a.value == NULL && receivers.k <= 8 && length > 2 * receivers.k) {
      count_row(a.index + a.start[i], length, receivers, row);
      continue;
    }
    const size_t last = (size_t)a.start[i + 1];
    for (size_t e = (size_t)a.start[i]; e < last; e++)
      row[(size_t)receivers.label[a.index[e]] * BIN_SETS + e % BIN_SETS] +=
          a.value == NULL ? 1 : a.value[e];
  }
  for (size_t b = 0; b < blocks * BIN_SETS; b++)
    job->totals[part * blocks + b / BIN_SETS] += bins[b];
}

static double *group_sums(context *ctx, int n, partition groups,
                          const double *x) {
  double *const sum = NEW_ZEROS(ctx, double, groups.k);
  for (int i = 0; i < n; i++)
    sum[groups.label[i]] += x == NULL ? 1 : x[i];
  return sum;
}

static double *node_weights(context *ctx, const network_side *side,
                            partition groups, const double *size) {
  const double *const total = group_sums(ctx, side->n, groups, side->degree);
  double *const weight = NEW(ctx, double, side->n);
  for (int i = 0; i < side->n; i++) {
    const int g = groups.label[i];
    weight[i] = total[g] > 0 ? side->degree[i] * size[g] / total[g] : 1;
  }
  return weight;
}

block_model blocks_estimate(context *ctx, const network *net,
                            const partition groups[2], bool weighted) {
  const size_t kr = (size_t)groups[RECEIVERS].k;
  const size_t blocks = groups[SENDERS].k * kr;
  tally job = {&net->side[SENDERS].edges, groups,
               min_int(1 + (net->n_edges >> 16), PARTS), NULL};
  job.totals = NEW_ZEROS(ctx, double, blocks *job.parts);
  run_tasks(ctx, job.parts, net->n_edges, tally_part, &job);

  block_model model = {{groups[0], groups[1]}, job.totals, {NULL, NULL}};
  const double *size[2];
  for (int s = 0; s < 2; s++) {
    size[s] = group_sums(ctx, net->side[s].n, groups[s], NULL);
    if (weighted)
      model.weight[s] = node_weights(ctx, &net->side[s], groups[s], size[s]);
  }
  for (size_t b = 0; b < blocks; b++) {
    for (int part = 1; part < job.parts; part++)
      job.totals[b] += job.totals[part * blocks + b];
    const double cells = size[SENDERS][b / kr] * size[RECEIVERS][b % kr];
    job.totals[b] = cells > 0 ? job.totals[b] / cells : 0;
  }
  return model;
}
