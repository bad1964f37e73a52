#include "sample.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rng.h"

static int by_group_then_weight(const void *first, const void *second) {
  const receiver *const a = first, *const b = second;
  if (a->group != b->group)
    return a->group - b->group;
  if (a->weight != b->weight)
    return a->weight < b->weight ? 1 : -1;
  return a->node - b->node;
}

enum { CHUNK_EDGES = 1 << 14 };

struct edge_chunk {
  edge_chunk *next;
  int receiver[CHUNK_EDGES];
};

typedef struct {
  context *ctx;
  const edge_law *law;
  rng stream;
  int *received, *sent;
  edge_chunk *last, **link; /* where the next chunk is to hang */
  int64_t edges;
} draw;

static void keep_edge(draw *job, int sender, int to) {
  if (job->edges % CHUNK_EDGES == 0) {
    job->last = *job->link = NEW(job->ctx, edge_chunk, 1);
    job->link = &job->last->next;
  }
  job->last->receiver[job->edges++ % CHUNK_EDGES] = to;
  job->sent[sender]++;
  job->received[to]++;
}

/* A cell's hazard if the law has one, and otherwise its chance. */
static double cell_level(const cell_law *law, double rate) {
  return (law->hazard != NULL ? law->hazard : law->chance)(law, rate);
}

static double gap_per_log(const cell_law *law, double level) {
  return 1 / (law->hazard != NULL ? -level : log1p(-level));
}

/* Whether u is under the ratio of the two chances. That of the hazards is
 * smaller, and nearly always decides. */
static bool is_under(const cell_law *law, double u, double own, double bound) {
  return u * bound < own ||
         (law->hazard != NULL && u * expm1(-bound) > expm1(-own));
}

/* Jumps from edge to edge by geometric gaps. Weights only fall along the list,
 * so the last chance seen bounds all later ones, and a cell that is landed on
 * is kept in proportion to its own (Miller and Hagberg 2011). */
static void draw_block_row(draw *job, int sender, double rate,
                           const receiver *at, const receiver *end) {
  if (at == end)
    return;
  const cell_law *const law = job->law->cell;
  double weight = at->weight, bound = cell_level(law, rate * weight);
  double per_log = gap_per_log(law, bound);
  while (bound > 0) {
    const double gap = log(rng_uniform(&job->stream)) * per_log;
    if (!(gap < (double)(end - at)))
      return;
    at += (ptrdiff_t)gap;
    bool kept = !job->law->one_mode || at->node != sender;
    if (at->weight != weight) {
      const double own = cell_level(law, rate * at->weight);
      kept &= is_under(law, rng_uniform(&job->stream), own, bound);
      weight = at->weight;
      bound = own;
      per_log = gap_per_log(law, bound);
    }
    if (kept)
      keep_edge(job, sender, at->node);
    at++;
  }
}

void sort_receivers(context *ctx, edge_law *law) {
  const block_model *const model = &law->model;
  const int n = law->n[RECEIVERS], kr = model->groups[RECEIVERS].k;
  receiver *const sorted = NEW(ctx, receiver, n);
  int *const first = NEW_ZEROS(ctx, int, (size_t)kr + 1);
  for (int j = 0; j < n; j++) {
    sorted[j] = (receiver){model->groups[RECEIVERS].label[j], j,
                           factor_at(model->weight[RECEIVERS], j)};
    first[sorted[j].group + 1]++;
  }
  for (int h = 0; h < kr; h++)
    first[h + 1] += first[h];
  qsort(sorted, n, sizeof(receiver), by_group_then_weight);
  law->sorted = sorted;
  law->first = first;
}

static void draw_all(context *ctx, draw *job) {
  const block_model *const model = &job->law->model;
  const receiver *const sorted = job->law->sorted;
  const int *const first = job->law->first, kr = model->groups[RECEIVERS].k;
  for (int i = 0; i < job->law->n[SENDERS] && job->edges <= INT_MAX; i++) {
    const int64_t before = job->edges;
    const double *const weight = model->weight[SENDERS];
    const double *const mean =
        model->mean + (size_t)model->groups[SENDERS].label[i] * kr;
    job->stream = rng_stream(ctx->seed, FOR_EDGES, i);
    for (int h = 0; h < kr; h++)
      draw_block_row(job, i, mean[h] * (weight == NULL ? 1 : weight[i]),
                     sorted + first[h], sorted + first[h + 1]);
    work_done(ctx, 20.0 * (double)(job->edges - before + kr));
  }
}

bool sample_starts(context *ctx, const edge_law *law, int *start,
                   drawn_edges *drawn) {
  const size_t n = (size_t)law->n[RECEIVERS];
  memset(start, 0, (n + 1) * sizeof(int));
  *drawn = (drawn_edges){NEW_ZEROS(ctx, int, law->n[SENDERS]), NULL};
  draw job = {.ctx = ctx,
              .law = law,
              .received = start + 1,
              .sent = drawn->sent,
              .link = &drawn->first};
  draw_all(ctx, &job);
  if (job.edges > INT_MAX)
    return false;
  for (size_t j = 0; j < n; j++)
    start[j + 1] += start[j];
  return true;
}

/* Senders are taken in order, which leaves every column sorted. */
void sample_indices(context *ctx, const edge_law *law, const drawn_edges *drawn,
                    const int *start, int *index) {
  int *const next = NEW(ctx, int, law->n[RECEIVERS]), at = 0;
  memcpy(next, start, law->n[RECEIVERS] * sizeof(int));
  const edge_chunk *chunk = drawn->first;
  for (int i = 0; i < law->n[SENDERS]; i++) {
    for (int e = 0; e < drawn->sent[i]; e++, at++) {
      if (at == CHUNK_EDGES) {
        chunk = chunk->next;
        at = 0;
      }
      index[next[chunk->receiver[at]]++] = i;
    }
    work_done(ctx, 3.0 * drawn->sent[i]);
  }
}
