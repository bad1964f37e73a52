#include "context.h"

#include <string.h>

static const double POLL_INTERVAL_NS = 5e6;

void *allocate(context *ctx, size_t count, size_t size) {
  void *const memory = arena_take(ctx->memory, count, size);
  if (memory == NULL)
    ctx->out_of_memory(ctx->host);
  return memory;
}

void *allocate_zeros(context *ctx, size_t count, size_t size) {
  void *const memory = allocate(ctx, count, size);
  return memory == NULL ? NULL : memset(memory, 0, count * size);
}

void work_done(context *ctx, double ns) {
  ctx->unpolled_ns += ns;
  if (ctx->unpolled_ns < POLL_INTERVAL_NS || is_worker(ctx))
    return;
  ctx->unpolled_ns = 0;
  ctx->poll(ctx->host);
}
