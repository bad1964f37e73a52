#include "packed.h"

#include <string.h>

#include "threads.h"

/* Long enough to repay the kernel's tables, short enough to share out. */
enum { RUN_ROWS = 512 };

typedef struct {
  const sparse_rows *source;
  packed_matrix *target;
} packing;

static void pack_rows(context *ctx, void *data, int part) {
  (void)ctx;
  const packing *const job = data;
  const sparse_rows *const a = job->source;
  const size_t rows = (size_t)a->rows;
  const int first = part * RUN_ROWS;
  for (int i = first; i < first + min_int(RUN_ROWS, a->rows - first); i++) {
    uint32_t *const word = job->target->word + i;
    uint32_t bits = 0, previous = 0;
    for (int e = a->start[i]; e < a->start[i + 1]; e++) {
      const uint32_t j = (uint32_t)a->index[e], w = j / WORD_BITS;
      bits = (w == previous ? bits : 0) | UINT32_C(1) << (j % WORD_BITS);
      word[w * rows] = bits;
      previous = w;
    }
  }
}

packed_matrix packed_build(context *ctx, const sparse_rows *source) {
  packed_matrix a = {source->rows, pieces(source->columns, WORD_BITS), NULL};
  a.word = NEW_ZEROS(ctx, uint32_t, (size_t)a.rows * a.n_words);
  packing job = {source, &a};
  run_tasks(ctx, pieces(a.rows, RUN_ROWS), source->start[a.rows], pack_rows,
            &job);
  return a;
}

typedef struct {
  const packed_matrix *source;
  const int *row_at; /* row 0 stands in for padding, whose sums nobody reads */
  grouped_matrix *target;
} grouping;

static void copy_run(context *ctx, void *data, int index) {
  (void)ctx;
  const grouping *const job = data;
  const packed_run run = job->target->run[index];
  const size_t n_words = (size_t)job->source->n_words;
  const int *const row = job->row_at + run.first;
  uint32_t *to = job->target->word + run.first * n_words;
  for (size_t w = 0; w < n_words; w++, to += run.rows) {
    const uint32_t *const from = job->source->word + w * job->source->rows;
    for (int r = 0; r < run.rows; r += PACKED_ROWS) {
      UNROLLED for (int t = 0; t < PACKED_ROWS; t++) to[r + t] =
          from[row[r + t]];
    }
  }
}

grouped_matrix packed_group(context *ctx, const packed_matrix *a,
                            const int *group, int k) {
  grouped_matrix sorted = {.rows = a->rows, .n_words = a->n_words};
  int *const next = NEW_ZEROS(ctx, int, k);
  for (int i = 0; i < a->rows; i++)
    next[group[i]]++;

  sorted.run = NEW(ctx, packed_run, a->rows / RUN_ROWS + k);
  int padded = 0;
  for (int g = 0; g < k; g++) {
    const int size = next[g], runs = pieces(size, RUN_ROWS);
    const int blocks = pieces(size, PACKED_ROWS);
    next[g] = padded;
    for (int r = 0; r < runs; r++) {
      const int rows = PACKED_ROWS * (part_start(blocks, runs, r + 1) -
                                      part_start(blocks, runs, r));
      sorted.run[sorted.n_runs++] = (packed_run){g, padded, rows};
      padded += rows;
    }
  }

  int *const row_at = NEW_ZEROS(ctx, int, padded);
  sorted.position = NEW(ctx, int, a->rows);
  for (int i = 0; i < a->rows; i++) {
    sorted.position[i] = next[group[i]]++;
    row_at[sorted.position[i]] = i;
  }
  sorted.word = NEW(ctx, uint32_t, (size_t)padded * a->n_words);
  sorted.sums = NEW(ctx, double, padded);
  grouping job = {a, row_at, &sorted};
  run_tasks(ctx, sorted.n_runs, 0.4 * padded * a->n_words, copy_run, &job);
  return sorted;
}

typedef struct {
  const grouped_matrix *a;
  const double *x;
  size_t stride;
} multiplication;

static void multiply_run(context *ctx, void *data, int index) {
  const multiplication *const job = data;
  const grouped_matrix *const a = job->a;
  const packed_run run = a->run[index];
  memset(a->sums + run.first, 0, run.rows * sizeof(double));
  ctx->kernel->add_packed(
      run.rows, a->n_words, a->word + (size_t)run.first * a->n_words, run.rows,
      job->x + run.group * job->stride, a->sums + run.first);
}

void packed_multiply(context *ctx, const grouped_matrix *a, const double *x,
                     size_t stride, double *y) {
  multiplication job = {a, x, stride};
  const double word_ns = 0.3 * WORD_BITS * ctx->kernel->packed_density;
  run_tasks(ctx, a->n_runs, word_ns * a->rows * a->n_words, multiply_run, &job);
  for (int i = 0; i < a->rows; i++)
    y[i] = a->sums[a->position[i]];
}
