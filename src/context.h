/* What every computation gets from its host: memory, threads, vector kernels,
 * a seed, and a place to be interrupted. */
#ifndef DIGOF_CONTEXT_H
#define DIGOF_CONTEXT_H

#include <stdbool.h>
#include <stdint.h>

#include "arena.h"
#include "kernel.h"

typedef struct {
  arena *memory;
  arena *lasting; /* for what a task must keep while it rewinds `memory` */
  const kernel_set *kernel;
  uint64_t seed;
  int threads;
  void *host;
  void (*poll)(void *host);          /* may not return; NULL in a worker */
  void (*out_of_memory)(void *host); /* never returns */
  double unpolled_ns;
} context;

/* Arrays from the context's arena. Neither returns NULL. */
void *allocate(context *ctx, size_t count, size_t size);
void *allocate_zeros(context *ctx, size_t count, size_t size);
#define NEW(ctx, type, count) ((type *)allocate(ctx, count, sizeof(type)))
#define NEW_ZEROS(ctx, type, count)                                            \
  ((type *)allocate_zeros(ctx, count, sizeof(type)))

/* Reports work done, as a rough time, and polls the host once enough of it has
 * gone by. Such estimates steer polling and threading, and never a result. */
void work_done(context *ctx, double ns);

static inline bool is_worker(const context *ctx) {
  return ctx->poll == NULL;
}

static inline int min_int(int a, int b) {
  return a < b ? a : b;
}

static inline int max_int(int a, int b) {
  return a > b ? a : b;
}

/* fmax() minds NaN, and so is a call. */
static inline double at_least(double x, double least) {
  return x > least ? x : least;
}

/* How many pieces of this size cover n. */
static inline int pieces(int n, int size) {
  return n / size + (n % size != 0);
}

static inline int round_up(int n, int multiple) {
  return pieces(n, multiple) * multiple;
}

/* Where part `index` starts when n items are cut into even parts. */
static inline int part_start(int n, int parts, int index) {
  return (int)((int64_t)n * index / parts);
}

#endif
